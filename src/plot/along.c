/* The figures that go along an operator: a mode, on linear and logarithmic scales, and a profile.
 */
#include "result/along.h"
#include "base/box.h"
#include "plot/figure.h"
#include "plot/figures.h"
#include "plot/graphs.h"

enum {
    MOST_NAMED = 8,   /* with more points, the legend names only the first and the last */
    MOST_MARKED = 60, /* with more sites than this, their marks would run together */
    COLUMNS = 1500    /* across a graph; a longer line keeps the extremes in each */
};

/* A mode's entries below this share of the largest are only rounding. */
static const double FAINTEST = 1e-16;
/* A profile that spans more than this factor gets a logarithmic axis. */
static const double WIDEST_LINEAR = 30;
/* Sites further out than this are counted from the first one shown. */
static const double FARTHEST = 1e7;

/* Values at consecutive sites: numbers, or a part of complex ones. */
typedef struct site_series {
    double first;
    size_t count;
    const double *numbers;
    const double complex *vector;
    double (*part)(double complex);
} site_series;

typedef struct site_axis {
    spt_graphs graphs;
    double origin;
    char name[80];
} site_axis;

static double value_at(const site_series *series, size_t i)
{
    return series->part != NULL ? series->part(series->vector[i]) : series->numbers[i];
}

static void set_sites(site_axis *axis, const char *name, double first, double last)
{
    const double margin = fmax(0.5, 0.01 * (last - first));
    axis->origin = fabs(first) > FARTHEST ? first : 0;
    axis->graphs.x0 = first - axis->origin - margin;
    axis->graphs.x1 = last - axis->origin + margin;
    axis->graphs.whole = true;
    axis->graphs.across = axis->name;
    (void)spt_format(axis->name, sizeof axis->name, "%s", name);
    if (axis->origin != 0) {
        (void)spt_format(axis->name, sizeof axis->name, "%s, counted from %.0f", name, first);
    }
}

static void write_site(spt_text *block, const site_axis *axis, const site_series *series, size_t i,
                       const spt_ordinate *y, const spt_pen *pen)
{
    const double value = value_at(series, i);
    const double height = y->decades ? log10(fmax(value, DBL_MIN)) : value;
    if (height >= y->low || pen->kind != SPT_POINT_PEN) {
        spt_graphs_write(block, series->first - axis->origin + (double)i,
                         fmin(fmax(height, y->low), y->high));
    }
}

static void draw_series(const site_axis *axis, const site_series *series, const spt_ordinate *y,
                        const char *name, const spt_pen *pen, spt_page *page)
{
    const double across = axis->graphs.x1 - axis->graphs.x0;
    const size_t step = (size_t)fmin(ceil(across / COLUMNS), (double)series->count);
    const double before = floor(axis->graphs.x0 + axis->origin - series->first);
    const double beyond = fmin(before + across + 2, (double)series->count);
    spt_text block = {0};
    for (size_t lo = (size_t)fmax(before, 0); (double)lo < beyond; lo += step) {
        size_t low = lo;
        size_t high = lo;
        for (size_t i = lo; i < lo + step && i < series->count; i++) {
            low = value_at(series, i) < value_at(series, low) ? i : low;
            high = value_at(series, i) > value_at(series, high) ? i : high;
        }
        write_site(&block, axis, series, low < high ? low : high, y, pen);
        if (low != high) {
            write_site(&block, axis, series, low < high ? high : low, y, pen);
        }
    }
    spt_page_draw(page, name, &block, pen);
}

/* Whether the values jump at many sites, as those of a mode on one sublattice do. */
static bool is_jagged(const site_series *series)
{
    const double dip = 0.8; /* of both neighbours */
    const size_t share = 5; /* one site in so many */
    size_t dips = 0;
    size_t seen = 0;
    for (size_t i = 1; i + 1 < series->count; i++) {
        const double beside = fmin(value_at(series, i - 1), value_at(series, i + 1));
        seen += beside > FAINTEST || value_at(series, i) > FAINTEST;
        dips += beside > FAINTEST && value_at(series, i) < dip * beside;
    }
    return dips * share > seen;
}

/* A line, with marks if there are few sites. Dots take the place of a line that would fill an area.
 */
static void draw_marked(const site_axis *axis, const site_series *series, const spt_ordinate *y,
                        const char *name, const spt_pen *pen, spt_page *page)
{
    const bool few = axis->graphs.x1 - axis->graphs.x0 <= MOST_MARKED || series->count == 1;
    const bool dotted = !few && series->part != NULL && is_jagged(series);
    if (!dotted) {
        draw_series(axis, series, y, name, pen, page);
    }
    if (few || dotted) {
        const spt_pen mark = {SPT_POINT_PEN, pen->colour, few ? 2.2 : 1.5, SPT_DISC};
        draw_series(axis, series, y, name, &mark, page);
    }
}

static spt_pen pen_of(size_t point, size_t points, int dash, bool grey)
{
    const double position = points > 1 ? (double)point / (double)(points - 1) : 0.25;
    return (spt_pen){SPT_LINE_PEN, spt_line_palette(position, grey), 0.8, dash};
}

/* Starts a point's item of the legend. False if it is to have none. */
static bool name_point(spt_words *words, size_t k, size_t points, double complex z)
{
    if (points > MOST_NAMED && k > 0 && k + 1 < points) {
        return false;
    }
    spt_words_printf(words, "%s", points <= MOST_NAMED ? "" : k == 0 ? "from " : "to ");
    spt_words_point(words, z);
    return true;
}

static void begin(site_axis *axis, size_t rows, int64_t window, spt_legend *legend, spt_page *page)
{
    const spt_style *style = axis->graphs.style;
    const spt_heading *heading = &axis->graphs.result->heading;
    if (!style->legend) {
        spt_legend_free(legend);
    }
    legend->line_break = legend->count;
    if (style->caption && window == 0) {
        spt_caption_add_windows(legend, heading, "");
    } else if (style->caption) {
        spt_caption_add(legend, "columns in a window: ", (double)window, DBL_DIG);
        spt_caption_add(legend, "$d = $", heading->d, DBL_DIG);
        if (heading->eta > 0) {
            spt_caption_add(legend, "$H = $", heading->eta, 3);
        }
    }
    /* The caption is set as part of the legend, and must stay if that is switched off. */
    spt_style shown = *style;
    shown.legend = true;
    axis->graphs.style = &shown;
    spt_graphs_begin(&axis->graphs, rows, legend, page);
    axis->graphs.style = style;
}

/* ---- Modes ---- */

static site_series part_of(const spt_pseudomode *mode, double (*part)(double complex))
{
    return (site_series){(double)mode->first, mode->vector.count, NULL, mode->vector.at, part};
}

static double real_part(double complex x)
{
    return creal(x);
}

static double imaginary_part(double complex x)
{
    return cimag(x);
}

/* The sites across, and the moduli up, that are more than rounding. */
static spt_box visible(const spt_modes *modes)
{
    spt_box box = SPT_NO_BOX;
    for (const spt_pseudomode *mode = modes->at; mode < modes->at + modes->count; mode++) {
        for (size_t i = 0; i < mode->vector.count; i++) {
            const double complex point =
                CMPLX((double)mode->first + (double)i, fmin(cabs(mode->vector.at[i]), 1));
            spt_box_include(&box, &point, cimag(point) > FAINTEST ? 1 : 0);
        }
    }
    return box.x0 <= box.x1 ? box : (spt_box){0, 0, FAINTEST, 1};
}

static void name_modes(spt_legend *legend, const spt_modes *modes, bool grey)
{
    for (size_t k = 0; k < modes->count; k++) {
        spt_words words = {0};
        if (name_point(&words, k, modes->count, modes->at[k].z)) {
            spt_words_printf(&words, "%s, residual ", modes->at[k].adjoint ? ", adjoint" : "");
            spt_words_number(&words, modes->at[k].residual, 3);
            const spt_pen pen = pen_of(k, modes->count, SPT_SOLID, grey);
            spt_legend_add(legend, &words, &pen, NULL);
        }
    }
}

/* A single mode shows its real and imaginary parts too, within the envelope of its modulus. */
void spt_mode_figure(const spt_result *result, const spt_options *options, spt_page *page)
{
    const spt_modes *modes = result->own;
    const bool grey = options->style.grey;
    const bool alone = modes->count == 1;
    const spt_pen pens[] = {
        {SPT_LINE_PEN, spt_colour_for(SPT_VERMILION, grey), 0.4, SPT_SOLID},
        {SPT_LINE_PEN, spt_colour_mix(SPT_BLACK, SPT_WHITE, 0.65), 0.4, SPT_SOLID}};
    const spt_box box = visible(modes);
    site_axis axis = {.graphs = {.result = result, .style = &options->style}};
    set_sites(&axis, "site j", box.x0, box.x1);
    spt_legend legend = {0};
    name_modes(&legend, modes, grey);
    if (alone) {
        spt_legend_say(&legend, "Re", &pens[0]);
        spt_legend_say(&legend, "Im", &pens[1]);
    }
    begin(&axis, 2, modes->whole ? 0 : (int64_t)modes->at->vector.count, &legend, page);
    const spt_ordinate scales[] = {
        {alone ? "$x_j$ and $|x_j|$" : "$|x_j|$", alone ? -box.y1 : 0, box.y1, false},
        {"$|x_j|$", floor(log10(box.y0)), ceil(log10(box.y1)), true}};
    for (size_t row = 0; row < 2; row++) {
        const spt_ordinate y = spt_graphs_axes(&axis.graphs, row, scales[row], page);
        if (row == 0 && alone) {
            const site_series parts[] = {part_of(modes->at, real_part),
                                         part_of(modes->at, imaginary_part)};
            draw_series(&axis, &parts[1], &y, "the imaginary part", &pens[1], page);
            draw_series(&axis, &parts[0], &y, "the real part", &pens[0], page);
        }
        for (size_t k = 0; k < modes->count; k++) {
            const site_series modulus = part_of(&modes->at[k], cabs);
            const spt_pen pen = pen_of(k, modes->count, SPT_SOLID, grey);
            draw_marked(&axis, &modulus, &y, "the modulus", &pen, page);
        }
        spt_page_plot(page);
    }
    spt_page_end(page);
}

/* ---- Profiles ---- */

/* The starts across, and the values up; those that are only rounding count as that. */
static spt_box extent(const spt_profile_lines *lines)
{
    spt_box box = SPT_NO_BOX;
    for (const spt_profile_line *line = lines->at; line < lines->at + lines->count; line++) {
        const double least = fmax(line->rounding, 1 / SPT_MAX_MAGNITUDE / SPT_MAX_MAGNITUDE);
        for (size_t i = 0; i < 2 * line->sigma[0].count; i++) {
            const size_t start = i / 2;
            const double value = fmax(line->sigma[i % 2].at[start], least);
            const double complex point = CMPLX((double)line->first + (double)start,
                                               fmin(value, SPT_MAX_MAGNITUDE * SPT_MAX_MAGNITUDE));
            spt_box_include(&box, &point, 1);
        }
    }
    return box;
}

void spt_profile_figure(const spt_result *result, const spt_options *options, spt_page *page)
{
    const spt_profile_lines *lines = result->own;
    const bool grey = options->style.grey;
    const spt_box box = extent(lines);
    site_axis axis = {.graphs = {.result = result, .style = &options->style}};
    set_sites(&axis, "first column of the window", box.x0, box.x1);
    spt_legend legend = {0};
    for (size_t k = 0; k < lines->count; k++) {
        spt_words words = {0};
        if (name_point(&words, k, lines->count, lines->at[k].z)) {
            const spt_pen pen = pen_of(k, lines->count, SPT_SOLID, grey);
            spt_legend_add(&legend, &words, &pen, NULL);
        }
    }
    spt_legend_say(&legend, "adjoint", &(spt_pen){SPT_LINE_PEN, SPT_BLACK, 0.8, SPT_DASHED});
    const double window = (double)result->heading.blocks * result->heading.b;
    begin(&axis, 1, (int64_t)fmin(fmax(window, 1), SPT_MAX_BAND_ENTRIES), &legend, page);
    const bool decades = box.y1 > WIDEST_LINEAR * box.y0;
    const spt_ordinate wanted = {"least singular value", decades ? log10(box.y0) : box.y0,
                                 decades ? log10(box.y1) : box.y1, decades};
    const spt_ordinate y = spt_graphs_axes(&axis.graphs, 0, wanted, page);
    for (size_t k = 0; k < 2 * lines->count; k++) {
        const spt_profile_line *line = &lines->at[k / 2];
        const spt_doubles *sigma = &line->sigma[k % 2];
        const site_series series = {(double)line->first, sigma->count, sigma->at, NULL, NULL};
        const spt_pen pen = pen_of(k / 2, lines->count, k % 2 == 0 ? SPT_SOLID : SPT_DASHED, grey);
        draw_marked(&axis, &series, &y, k % 2 == 0 ? "sigma" : "sigma_adjoint", &pen, page);
    }
    spt_page_plot(page);
    spt_page_end(page);
}
