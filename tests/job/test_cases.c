/* Traces of operators whose pseudospectra are known, and which plain continuation gets wrong. */
#include "base/text.h"
#include "support/jobs.h"
#include "support/oracle.h"

static const spt_set *set_of(const spt_result *result, int which)
{
    return which == SPT_INNER ? &result->levels[0].inner : &result->levels[0].outer;
}

static void an_island_far_smaller_than_the_step_is_found(void **state)
{
    (void)state;
    spt_result *result = job_run(spt_trace, "island", "eps 0.01 N 2000 step 0.25");
    for (int which = 0; which < 2; which++) {
        const spt_set *set = set_of(result, which);
        check_pieces(set, 2, 0);
        CHECK(spt_curves_contain(&(spt_curves){&set->curves.at[1], 1, 1}, I * sqrt(5)));
        CHECK(set->undecided_area == 0);
    }
    spt_result_free(result);
}

/* The eigenvalue -1/1.2 lies within the symbol's loop, where no finite section shows it, and the
 * far impurity makes the step longer than its distance from the loop. */
static void an_island_next_to_a_curve_is_found_without_a_seed(void **state)
{
    (void)state;
    spt_result *result =
        job_run(spt_trace,
                "symbol: t\nimpurity:\n- {matrix: [[0, 0, 0], [0, 0, 0], [1.2, 0, 0]]}\n"
                "- {at: 100, matrix: [[16]]}",
                "eps 5e-4 N inf step 0.4 region -1.1,-0.7,-0.1,0.1");
    for (int which = 0; which < 2; which++) {
        CHECK(spt_curves_contain(&set_of(result, which)->curves, -1 / 1.2));
    }
    spt_result_free(result);
}

/* With n columns, F^2 = 1 + r^2 - 2 r cos(pi / (n + 1)) for the shift. */
static void check_annulus(const spt_result *result)
{
    const double angle = M_PI / ((double)result->heading.blocks + 1);
    for (int which = 0; which < 2; which++) {
        const spt_set *set = set_of(result, which);
        const double half = sqrt(set->level * set->level - sin(angle) * sin(angle));
        check_pieces(set, 1, 1);
        CHECK(set->undecided_area == 0);
        for (size_t c = 0; c < 2; c++) {
            const spt_points *points = &set->curves.at[c].points;
            const double radius = cos(angle) + (c == 0 ? half : -half);
            for (size_t i = 0; i < points->count; i++) {
                const double complex next = points->at[(i + 1) % points->count];
                CHECK((fabs(cabs(points->at[i]) - cos(angle)) < half) == (which == SPT_INNER));
                CHECK_NEAR(cabs(points->at[i]), radius, result->heading.tol);
                CHECK_NEAR(cabs(points->at[i] + next) / 2, radius, result->heading.tol);
            }
        }
    }
}

static void a_small_hole_and_a_thin_annulus_come_out_whole(void **state)
{
    (void)state;
    const char *const runs[] = {"eps 0.98 step 0.3", "eps 0.005 step 0.1"};
    for (size_t k = 0; k < SPT_COUNT(runs); k++) {
        spt_result *result = job_run(spt_trace, "shift", "N 2000 %s", runs[k]);
        check_annulus(result);
        check_simple(&result->levels[0].inner);
        spt_result_free(result);
    }
}

static void endless_windows_leave_only_tol(void **state)
{
    (void)state;
    for (int k = 3; k <= 5; k++) {
        const double tol = pow(10, -k);
        spt_result *result = job_run(spt_trace, "shift", "eps 0.25 N inf step 0.1 tol %g", tol);
        check_annulus(result);
        CHECK_NEAR(result->levels[0].inner.area, M_PI, 2 * M_PI * tol);
        CHECK_NEAR(result->levels[0].outer.area, M_PI, 2 * M_PI * tol);
        spt_result_free(result);
    }
    spt_result *result = job_run(spt_trace, "shift", "eps 0.25 N 1e9 step 0.1 bound quadratic");
    check_annulus(result);
    spt_result_free(result);
}

static void the_shift_attains_the_quadratic_bound_outside_the_circle(void **state)
{
    (void)state;
    spt_result *result = job_run(spt_eval, "shift", "N 50 at 1.25 at -3i at 0.5");
    CHECK_NEAR(result->points[0].norm_high, 4, 1e-9);
    CHECK_NEAR(result->points[1].norm_high, 0.5, 1e-10);
    CHECK(result->points[2].norm_low < 2 && 2 < result->points[2].norm_high);
    spt_result_free(result);
}

static random_operator whale(void)
{
    const double complex diagonals[] = {-1, -3 - 2 * I, I, 1, 0, 10, 3 + I, 4, I};
    random_operator r = {.d = 4, .lower = 4, .upper = 4, .half_line = true, .periods = {1, 1}};
    memcpy(&r.tails[1][0][RANDOM_D - 4], diagonals, sizeof diagonals);
    return r;
}

/* The windows away from the end are nearly normal, so the first one of each kind decides. */
static double whale_value(const random_operator *r, double complex z)
{
    return fmin(oracle_section(r, false, (spt_range){0, 160}, z),
                oracle_section(r, true, (spt_range){0, 160}, z));
}

static void tiny_levels_agree_with_dense_svd(void **state)
{
    (void)state;
    const random_operator r = whale();
    const double levels[] = {1e-10, 2e-12};
    for (size_t k = 0; k < SPT_COUNT(levels); k++) {
        spt_result *result =
            job_run(spt_trace, "whale-toeplitz", "eps %g N 40 step 1 effort 0.01", levels[k]);
        const spt_set *set = &result->levels[0].inner;
        CHECK(set->curves.count > 0);
        const spt_points *points = &set->curves.at[0].points;
        for (size_t i = 1; i + 1 < points->count; i += points->count / 6) {
            const double complex chord = points->at[i + 1] - points->at[i - 1];
            const double complex outward = -I * chord / cabs(chord) * result->heading.tol;
            CHECK(whale_value(&r, points->at[i]) < set->level);
            CHECK(whale_value(&r, points->at[i] + outward) > set->level - set->slack);
        }
        CHECK(set->slack < 2.5e-13);
        spt_result_free(result);
    }
    job_refused(spt_trace, "whale-toeplitz", "eps 1e-14 N 40", "lost in rounding");
}

static void scaling_and_shifting_only_move_the_picture(void **state)
{
    (void)state;
    const double moves[][2] = {{1, 0}, {1e-12, 0}, {1e12, 0}, {1, 1e6}};
    spt_result *plain = NULL;
    for (size_t k = 0; k < SPT_COUNT(moves); k++) {
        const double scale = moves[k][0];
        char text[200];
        (void)spt_format(text, sizeof text,
                         "symbol: %g + %g*(t + 0.5*t^-2)\nimpurity: {matrix: [[2.5i]], scale: %g}",
                         moves[k][1], scale, scale);
        spt_result *result =
            job_run(spt_trace, text, "eps %g N 100 step %g", 0.1 * scale, 0.2 * scale);
        plain = k == 0 ? result : plain;
        for (int which = 0; which < 2; which++) {
            const spt_set *set = set_of(result, which);
            CHECK(set->curves.count == set_of(plain, which)->curves.count);
            CHECK_NEAR(set->area / scale / scale / set_of(plain, which)->area, 1, 2e-3);
            for (size_t i = 0; i < set->curves.at[0].points.count; i++) {
                const double complex z = (set->curves.at[0].points.at[i] - moves[k][1]) / scale;
                CHECK(distance_to_curves(set_of(plain, which), z) < 0.002);
            }
        }
        spt_result_free(k > 0 ? result : NULL);
    }
    spt_result_free(plain);
}

static void methods_and_threads_do_not_change_a_curve(void **state)
{
    (void)state;
    const char *const ways[] = {"threads 3", "method qh", "method qh-restart", "method qr"};
    const char *common = "eps 3 N 2 step 2 tol 0.05 effort 0.01";
    spt_result *first = job_run(spt_trace, "periodic", "%s threads 1", common);
    for (size_t k = 0; k < SPT_COUNT(ways); k++) {
        spt_result *result = job_run(spt_trace, "periodic", "%s %s", common, ways[k]);
        check_same_curves(set_of(first, SPT_INNER), set_of(result, SPT_INNER));
        check_same_curves(set_of(first, SPT_OUTER), set_of(result, SPT_OUTER));
        CHECK((result->counts.section_tests > 0) == (k == 0));
        spt_result_free(result);
    }
    spt_result_free(first);
}

static void a_region_clips_the_sets(void **state)
{
    (void)state;
    spt_result *result = job_run(spt_trace, "shift", "eps 0.2,0.1 N inf region 0,2,0,2 step 0.1");
    for (size_t k = 0; k < 2; k++) {
        const spt_level *level = &result->levels[k];
        check_pieces(&level->inner, 1, 0);
        CHECK(level->inner.curves.at[0].clipped && level->outer.curves.at[0].clipped);
        CHECK_NEAR(level->outer.area, M_PI * level->eps, 2e-3);
        CHECK(distance_to_curves(&level->outer, 1) == 0);
    }
    spt_result_free(result);
}

/* The ellipse of the Hatano-Nelson chain, on the line and on the half-line, where it is filled. */
static void thin_sets_cost_the_same_at_every_eps(void **state)
{
    (void)state;
    const char *const files[] = {"symbol: exp(0.5)*t + exp(-0.5)/t",
                                 "symbol: exp(0.5)*t + exp(-0.5)/t\ndomain: half-line"};
    int64_t vertices = 0;
    for (int k = 0; k < 4; k++) {
        const bool filled = k >= 2;
        spt_result *result = job_run(spt_trace, files[filled], "eps %g", k % 2 == 0 ? 1e-5 : 1e-10);
        const spt_level *level = result->levels;
        const double tol = result->heading.tol;
        CHECK(tol <= 4 * cosh(0.5) / 1000 && result->note_count == 0);
        CHECK(level->inner.certainty == SPT_PROVED && level->outer.certainty == SPT_PROVED);
        check_pieces(&level->outer, 1, !filled);
        check_pieces(&level->inner, filled, 0);
        CHECK(level->inner.lines.count == !filled);
        for (int j = 0; j < 300; j++) {
            const double complex z = 2 * ccosh(CMPLX(0.5, j));
            CHECK(spt_curves_contain(&level->outer.curves, z));
            CHECK(distance_to_curves(&level->outer, z) < tol);
        }
        CHECK(k % 2 == 0 || result->counts.vertices < 1.2 * (double)vertices);
        vertices = result->counts.vertices;
        spt_result_free(result);
    }
}

static void a_tiny_disc_is_a_dot(void **state)
{
    (void)state;
    spt_result *result = job_run(spt_trace, "island", "eps 1e-9,1e-30");
    const spt_level *level = result->levels;
    CHECK(result->level_count == 1 && has_note(result, "1e-30: not drawn"));
    check_pieces(&level->outer, 2, 0);
    CHECK(level->inner.dots.count == 1 && cabs(level->inner.dots.at[0] - I * sqrt(5)) < 1e-9);
    CHECK(spt_curves_contain(&level->outer.curves, I * sqrt(5)));
    spt_result_free(result);
}

static void strips_too_long_for_the_effort_get_a_wider_tol(void **state)
{
    (void)state;
    spt_result *result =
        job_run(spt_trace, "shift", "eps 1e-8 region 0.9,2,-1,1 tol 1e-6 effort 0.01");
    CHECK(result->heading.tol > 1e-4 && has_note(result, "tol was raised"));
    check_pieces(&result->levels[0].outer, 1, 0);
    CHECK(spt_curves_contain(&result->levels[0].outer.curves, cexp(0.3 * I)));
    spt_result_free(result);
}

/* A normal operator shows nothing new far down, and a Jordan block does. */
static void levels_are_chosen_to_show_the_structure(void **state)
{
    (void)state;
    spt_result *normal = job_run(spt_trace, "shift", "tol 0.004");
    spt_result *jordan = job_run(
        spt_trace, "symbol: 4 + 0.3t + 0.3/t\nimpurity: {matrix: 'tridiag(12, -0.3, -4, 0.7)'}",
        "tol 0.01");
    CHECK(normal->level_count == 3 && normal->levels[0].eps == 0.1 &&
          normal->levels[2].eps == 0.01);
    CHECK(jordan->level_count >= 4 && jordan->levels[jordan->level_count - 1].eps <= 1e-4);
    spt_result_free(normal);
    spt_result_free(jordan);
}

/* Demmel's matrix has a hole at 0 for eps from 27/4 * 1e-4 up to nu(0), which is just under 0.01.
 */
static void the_resolution_follows_the_set_and_not_the_norm(void **state)
{
    (void)state;
    spt_result *result = job_run(spt_trace, "matrix: [[-1, -100, -1e4], [0, -1, -100], [0, 0, -1]]",
                                 "eps 2.51e-4,1e-3,3e-3");
    for (size_t k = 0; k < 3; k++) {
        const spt_level *level = &result->levels[k];
        check_pieces(&level->inner, 1, k > 0);
        check_pieces(&level->outer, 1, k > 0);
        CHECK(!spt_curves_contain(&level->outer.curves, 0) && level->tol < 0.003);
    }
    CHECK(result->note_count == 0 && result->heading.region.x1 < 10);
    spt_result_free(result);
}

static void far_eigenvalues_get_a_hint_at_a_region(void **state)
{
    (void)state;
    spt_result *result = job_run(
        spt_trace, "matrix: [[0, 9, 0, 0], [0, 1, 9, 0], [0, 0, 2, 0], [0, 0, 0, 500]]", "eps 0.1");
    CHECK(has_note(result, "--region -"));
    spt_result_free(result);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_island_far_smaller_than_the_step_is_found),
        cmocka_unit_test(an_island_next_to_a_curve_is_found_without_a_seed),
        cmocka_unit_test(a_small_hole_and_a_thin_annulus_come_out_whole),
        cmocka_unit_test(endless_windows_leave_only_tol),
        cmocka_unit_test(the_shift_attains_the_quadratic_bound_outside_the_circle),
        cmocka_unit_test(tiny_levels_agree_with_dense_svd),
        cmocka_unit_test(scaling_and_shifting_only_move_the_picture),
        cmocka_unit_test(methods_and_threads_do_not_change_a_curve),
        cmocka_unit_test(a_region_clips_the_sets),
        cmocka_unit_test(thin_sets_cost_the_same_at_every_eps),
        cmocka_unit_test(far_eigenvalues_get_a_hint_at_a_region),
        cmocka_unit_test(a_tiny_disc_is_a_dot),
        cmocka_unit_test(strips_too_long_for_the_effort_get_a_wider_tol),
        cmocka_unit_test(levels_are_chosen_to_show_the_structure),
        cmocka_unit_test(the_resolution_follows_the_set_and_not_the_norm),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
