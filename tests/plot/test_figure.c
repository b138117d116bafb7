/* Draws with the real gnuplot, and reads the images back with Poppler and LaTeX. */
#include "base/text.h"
#include "plot/frame.h"
#include "support/samples.h"
#include "support/scratch.h"

#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

static void save(spt_result *result, spt_options *options, const char *folder)
{
    spt_error error;
    CHECK_OK(spt_result_save(result, options, folder, &error));
    spt_result_free(result);
    spt_options_free(options);
}

static void typeset(void)
{
    file_write("paper.tex", "\\documentclass{article}\\usepackage{gnuplot-lua-tikz}\n"
                            "\\begin{document}\\input{figure.tikz}\\end{document}\n");
    CHECK(RUN("latex.txt", "pdflatex", "-halt-on-error", "-no-shell-escape", "paper.tex"));
    CHECK(RUN("paper.txt", "pdftotext", "paper.pdf", "-"));
}

static void every_kind_is_drawn_in_every_format(void **state)
{
    (void)state;
    static const struct {
        const spt_job_type *job;
        size_t levels;
        const char *words;
    } kinds[] = {{&spt_trace_job, 3, "between the bounds"},
                 {&spt_trace_job, 10, "log"},
                 {&spt_grid_job, 1, "inner set"},
                 {&spt_grid_job, 0, "log"},
                 {&spt_compare_job, 0, "quadratic, order"}};
    for (size_t i = 0; i < SPT_COUNT(kinds); i++) {
        save(sample_result(kinds[i].job, kinds[i].levels),
             OPTIONS("format", "png,pdf,svg,tikz", "dpi", "60"), ".");
        CHECK(file_has("figure.png", "PNG") && file_has("figure.svg", kinds[i].words));
        CHECK(RUN("figure.txt", "pdftotext", "figure.pdf", "-") &&
              file_has("figure.txt", kinds[i].words));
        typeset();
        CHECK(file_has("paper.txt", kinds[i].words));
    }
}

/* The greys met from the figure's middle rightwards, ignoring runs of a few pixels. */
static size_t greys_outwards(const char *pdf, int *greys, size_t room)
{
    CHECK(RUN("figure.pgm", "pdftoppm", "-gray", "-r", "200", pdf));
    char *image = file_read("figure.pgm");
    char *at = image + strlen("P5");
    const long width = strtol(at, &at, 10);
    const long height = strtol(at, &at, 10);
    const unsigned char *row =
        (unsigned char *)strchr(at + 1, '\n') + 1 + width * (height * 45 / 100);
    size_t count = 0;
    for (long x = width * 55 / 100, run = 0; x < width * 96 / 100 && count < room; x++) {
        run = row[x] == row[x - 1] ? run + 1 : 0;
        if (run == 6) {
            greys[count++] = row[x];
        }
    }
    free(image);
    return count;
}

static void holes_stay_open_and_the_band_is_lighter(void **state)
{
    (void)state;
    save(sample_result(&spt_trace_job, 1), OPTIONS("format", "pdf", "symbol", "no"), ".");
    int greys[8] = {0};
    CHECK(greys_outwards("figure.pdf", greys, SPT_COUNT(greys)) == 5);
    CHECK(greys[0] == 255 && greys[4] == 255 && greys[1] == greys[3]);
    CHECK(greys[2] + 40 < greys[1] && greys[1] + 25 < 255);
}

static void undecided_area_is_shown_whether_vast_or_tiny(void **state)
{
    (void)state;
    uint64_t seed = 6;
    spt_result *result = sample_result(&spt_trace_job, 1);
    for (int triangle = 0; triangle < 20000; triangle++) {
        const double x = spt_random(&seed);
        const double complex centre = CMPLX(0.1 + x, spt_random(&seed));
        for (int i = 0; i < 3; i++) {
            CHECK(spt_points_add(&result->levels[0].inner.undecided,
                                 centre + 0.02 * cexp(CMPLX(0, 2 * i))));
        }
    }
    for (int i = 0; i < 3; i++) {
        CHECK(spt_points_add(&result->levels[0].outer.undecided, -0.5 + 1e-9 * cexp(CMPLX(0, i))));
    }
    spt_error error;
    spt_options *options = OPTIONS("format", "none");
    CHECK_OK(spt_result_plot(result, options, ".", &error));
    char *data = file_read("figure.dat");
    CHECK(strlen(data) < 50000 && strstr(data, "undecided\n-0.") != NULL);
    CHECK(file_has("figure.gp", "with lines lw 0.3 "));
    free(data);
    spt_options_free(options);
    spt_result_free(result);
}

static void thin_parts_stay_open_and_doubts_stand_apart(void **state)
{
    (void)state;
    spt_result *result = sample_result(&spt_trace_job, 1);
    spt_set *inner = &result->levels[0].inner;
    spt_curve line = {0};
    CHECK(spt_points_add(&line.points, -1) && spt_points_add(&line.points, I) &&
          spt_points_add(&line.points, 1) && spt_curves_add(&inner->lines, &line));
    CHECK(spt_points_add(&inner->dots, 0.5));
    for (int k = 0; k < 2; k++) {
        CHECK(spt_points_add(&result->eigenvalues, 0.25 + k) &&
              spt_doubles_add(&result->eigenvalue_errors, k == 0 ? 1e-9 : 0.1));
        CHECK(spt_points_add(&result->section, 0.125 + k) &&
              spt_doubles_add(&result->section_errors, k == 0 ? INFINITY : 0));
    }
    save(result, OPTIONS("format", "svg"), ".");
    CHECK(file_has("figure.dat", "strips of an inner set\n-1.000000 0.000000\n0.000000 1.000000\n"
                                 "1.000000 0.000000\n\n"));
    CHECK(file_has("figure.dat", "tiny pieces of an inner set\n0.500000 0.000000\n\n"));
    CHECK(file_has("figure.dat", ": eigenvalues\n0.250000 0.000000\n\n"));
    CHECK(file_has("figure.dat", "from rounding\n1.250000 0.000000\n\n"));
    CHECK(file_has("figure.dat", "doubtful eigenvalues\n0.125000 0.000000\n\n"));
    CHECK(file_has("figure.svg", "too thin to fill") && file_has("figure.svg", "in doubt"));
}

static void the_users_text_stays_text(void **state)
{
    (void)state;
    static const char title[] = "`touch x` \"a\" it's b_c^d @e &#x $f %g {\\}\n#1 é ε 中 \\";
    static const char folder[] = "it's `touch x` \"a\"\nb";
    save(sample_result(&spt_trace_job, 1),
         OPTIONS("format", "pdf,svg,tikz", "figure-size", "15", "title", title, "mark",
                 "0:'; system 'touch x"),
         folder);
    CHECK(!file_exists("x") && rename(folder, "moved") == 0 && chdir("moved") == 0);
    CHECK(remove("figure.pdf") == 0 && RUN("log", "gnuplot", "figure.gp") && !file_exists("x"));
    CHECK(RUN("figure.txt", "pdftotext", "figure.pdf", "-"));
    CHECK(file_has("figure.txt", "`touch x` \"a\" it's b_c^d @e &"));
    CHECK(file_has("figure.txt", "#x $f %g {\\} #1 é ε") &&
          file_has("figure.txt", "'; system 'touch x"));
    CHECK(file_has("figure.svg", "b_c^d @e &amp;") && !file_has("figure.svg", "&#x "));
    typeset();
    CHECK(file_has("paper.txt", "@e &#x $f %g"));
}

static void stored_options_yield_to_new_ones(void **state)
{
    (void)state;
    spt_error error;
    spt_result *result = sample_result(&spt_trace_job, 1);
    CHECK(spt_settings_add(&result->options, "format", "pdf") &&
          spt_settings_add(&result->options, "title", "Old"));
    spt_options *options = OPTIONS("triangles", "yes");
    CHECK_REFUSED(spt_result_plot(result, options, ".", &error), "trace it again");
    spt_options_free(options);
    save(result, OPTIONS("title", "New", "figure-size", "4in,3in"), ".");
    CHECK(!file_exists("figure.png") && !file_has("figure.gp", "Old") &&
          file_has("figure.gp", "New"));
    CHECK(RUN("about.txt", "pdfinfo", "figure.pdf") && file_has("about.txt", "288 x 216 pts"));
}

static void extreme_views_and_sizes_are_drawn(void **state)
{
    (void)state;
    static const char *const cases[][2] = {{"zoom", "1.2999999,1.3000001,-1e-7,1e-7"},
                                           {"zoom", "-1e100,1e100,0,1e-100"},
                                           {"zoom", "50,60,50,60"},
                                           {"figure-size", "3,3"},
                                           {"figure-size", "100,3"},
                                           {"font-size", "72"},
                                           {"mark", "1e100i"}};
    for (size_t i = 0; i < 3 * SPT_COUNT(cases); i++) {
        static const spt_job_type *const jobs[] = {&spt_trace_job, &spt_grid_job, &spt_compare_job};
        const spt_job_type *job = jobs[i % 3];
        save(sample_result(job, job == &spt_trace_job ? 4 : 0),
             OPTIONS("format", "svg", cases[i / 3][0], cases[i / 3][1]), ".");
    }
    spt_result *empty = sample_result(&spt_trace_job, 0);
    spt_curves_free(&empty->symbol);
    save(empty, OPTIONS("format", "svg"), ".");
}

static void axes_are_equal_and_hold_the_content_at_any_scale(void **state)
{
    (void)state;
    uint64_t seed = 5;
    const spt_box room = {0, 12, 1, 11};
    for (int trial = 0; trial < 500; trial++) {
        const double side = pow(10, 40 * spt_random(&seed) - 20);
        const double x = side * pow(10, 8 * spt_random(&seed));
        const spt_box content = {x, x + side, -side * spt_random(&seed), side * spt_random(&seed)};
        const spt_frame frame = spt_frame_fit(content, trial % 2 == 0, &room, trial % 3 == 0, 0.3);
        const spt_box view = frame.view;
        const spt_box axes = frame.axes;
        CHECK(view.x0 <= content.x0 && view.x1 >= content.x1 && view.y0 <= content.y0 &&
              view.y1 >= content.y1);
        CHECK(axes.x0 > room.x0 && axes.x1 < room.x1 && axes.y1 < room.y1);
        CHECK_NEAR((axes.x1 - axes.x0) / (view.x1 - view.x0) * (view.y1 - view.y0),
                   axes.y1 - axes.y0, 1e-9);
        CHECK(frame.across.decimals <= 3 && fabs(view.x1 - creal(frame.origin)) / frame.unit < 1e8);
    }
}

/* Saves with the PATH holding only the current folder's bin. */
static spt_status save_with_own_path(spt_error *error)
{
    const char *old_path = getenv("PATH");
    char *path = strdup(old_path != NULL ? old_path : "");
    char *bin = realpath("bin", NULL);
    spt_result *result = sample_result(&spt_trace_job, 2);
    CHECK(path != NULL && bin != NULL && setenv("PATH", bin, 1) == 0);
    const spt_status status = spt_result_save(result, NULL, "out", error);
    CHECK(setenv("PATH", path, 1) == 0);
    spt_result_free(result);
    free(path);
    free(bin);
    return status;
}

static void gnuplots_faults_cost_only_the_image(void **state)
{
    (void)state;
    spt_error error;
    CHECK(mkdir("bin", 0777) == 0);
    CHECK(save_with_own_path(&error) == SPT_NO_GNUPLOT &&
          strstr(error.message, "apt install") != NULL);
    CHECK(file_exists("out/result.json") && file_exists("out/figure.gp") &&
          !file_exists("out/figure.png"));
    file_write("bin/gnuplot", "#!/bin/sh\necho '   no such terminal' >&2; echo; exit 1\n");
    CHECK(chmod("bin/gnuplot", 0755) == 0 && remove("out/result.json") == 0);
    CHECK(save_with_own_path(&error) == SPT_FAILED &&
          strstr(error.message, ": no such terminal") != NULL);
    CHECK(file_exists("out/result.json"));
}

static void an_image_cut_short_leaves_the_earlier_result(void **state)
{
    (void)state;
    spt_error error;
    save(sample_result(&spt_trace_job, 1), OPTIONS("format", "svg"), "out");
    CHECK(mkdir("bin", 0777) == 0);
    file_write("bin/gnuplot", "#!/bin/sh\necho PNG > figure.png\n");
    CHECK(chmod("bin/gnuplot", 0755) == 0 && save_with_own_path(&error) == SPT_IO);
    CHECK(file_exists("out/figure.svg") && !file_exists("out/figure.png") &&
          !file_exists("out/inner-2.dat"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(every_kind_is_drawn_in_every_format),
        SCRATCH_TEST(holes_stay_open_and_the_band_is_lighter),
        SCRATCH_TEST(undecided_area_is_shown_whether_vast_or_tiny),
        SCRATCH_TEST(thin_parts_stay_open_and_doubts_stand_apart),
        SCRATCH_TEST(the_users_text_stays_text),
        SCRATCH_TEST(stored_options_yield_to_new_ones),
        SCRATCH_TEST(extreme_views_and_sizes_are_drawn),
        cmocka_unit_test(axes_are_equal_and_hold_the_content_at_any_scale),
        SCRATCH_TEST(gnuplots_faults_cost_only_the_image),
        SCRATCH_TEST(an_image_cut_short_leaves_the_earlier_result),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
