/* The figure of a sweep of spectra: the real part, the imaginary part and the modulus of the
 * essential spectrum, of the regions of nonzero index and of the eigenvalues, against the
 * parameter. */
#include "base/memory.h"
#include "plot/figures.h"
#include "plot/graphs.h"
#include "plot/scene.h"
#include "result/spectrum.h"

/* A coordinate is left out if it stays below this share of the largest modulus. */
static const double NEGLIGIBLE = 1e-9;

/* The least height of a bar, as a share of its graph's, so that a flat band shows. */
static const double THINNEST = 0.004;

enum { MOST_LARGE_MARKS = 60 }; /* values; with more, the eigenvalues' marks are smaller */

typedef struct coordinate {
    const char *name;
    double (*of)(double complex z);
} coordinate;

enum { RE, IM, MODULUS, COORDINATES };
static const coordinate COORDINATE[] = {{"Re $z$", creal}, {"Im $z$", cimag}, {"$|z|$", cabs}};

typedef struct range {
    double low, high;
} range;

static const range NO_RANGE = {INFINITY, -INFINITY};

static range range_with(range r, const spt_points *points, const coordinate *c)
{
    for (size_t i = 0; i < points->count; i++) {
        const double y = fmin(fmax(c->of(points->at[i]), -SPT_MAX_MAGNITUDE), SPT_MAX_MAGNITUDE);
        r = (range){fmin(r.low, y), fmax(r.high, y)};
    }
    return r;
}

static range whole_range(const spt_graphs *graphs, const coordinate *c)
{
    range r = NO_RANGE;
    for (size_t i = 0; i < graphs->count; i++) {
        const spt_result *result = graphs->entries[i]->result;
        for (size_t k = 0; result != NULL && k < result->symbol.count; k++) {
            r = range_with(r, &result->symbol.at[k].points, c);
        }
        r = result != NULL ? range_with(r, &result->eigenvalues, c) : r;
    }
    return r;
}

static int by_low(const void *a, const void *b)
{
    return (((const range *)a)->low > ((const range *)b)->low) -
           (((const range *)a)->low < ((const range *)b)->low);
}

/* A bar reaches half way to the neighbouring values, and no further than a usual step would. */
static range bar_across(const spt_graphs *graphs, size_t i)
{
    const double x = graphs->entries[i]->value;
    const double usual = (graphs->x1 - graphs->x0) / (double)graphs->count / 2;
    const double before = i > 0 ? (x - graphs->entries[i - 1]->value) / 2 : usual;
    const double after = i + 1 < graphs->count ? (graphs->entries[i + 1]->value - x) / 2 : usual;
    return (range){fmax(x - fmin(before, 1.05 * usual), graphs->x0),
                   fmin(x + fmin(after, 1.05 * usual), graphs->x1)};
}

static void write_bar(spt_text *block, range x, range y, double least)
{
    const double extra = fmax(least - (y.high - y.low), 0) / 2;
    spt_text_add(block, block->length > 0 ? "\n" : "");
    spt_graphs_write(block, x.low, y.low - extra);
    spt_graphs_write(block, x.high, y.low - extra);
    spt_graphs_write(block, x.high, y.high + extra);
    spt_graphs_write(block, x.low, y.high + extra);
}

/* Each curve is connected, so its coordinate fills an interval. Those that overlap are one bar. */
static void write_bars(spt_text *block, const spt_curves *curves, const coordinate *c, range across,
                       double least)
{
    range *ranges = spt_allocate(curves->count, sizeof *ranges);
    if (ranges == NULL) {
        block->failed = true;
        return;
    }
    for (size_t k = 0; k < curves->count; k++) {
        ranges[k] = range_with(NO_RANGE, &curves->at[k].points, c);
    }
    qsort(ranges, curves->count, sizeof *ranges, by_low);
    for (size_t k = 0; k < curves->count && isfinite(ranges[k].low);) {
        range bar = ranges[k];
        for (; k < curves->count && ranges[k].low <= bar.high; k++) {
            bar.high = fmax(bar.high, ranges[k].high);
        }
        write_bar(block, across, bar, least);
    }
    free(ranges);
}

/* By the parity of the border's crossings of the positive real axis. */
static bool holds_origin(const spt_curves *border)
{
    bool inside = false;
    for (size_t k = 0; k < border->count; k++) {
        const spt_points *points = &border->at[k].points;
        for (size_t i = 0; i < points->count; i++) {
            const double complex a = points->at[i];
            const double complex b = points->at[(i + 1) % points->count];
            if ((cimag(a) > 0) != (cimag(b) > 0)) {
                inside ^= (cimag(conj(a) * b) > 0) == (cimag(b) > 0);
            }
        }
    }
    return inside;
}

/* A coordinate takes its extremes over a region on the border, but for a modulus of 0. */
static range range_of_region(const spt_index_region *region, const coordinate *c)
{
    range r = NO_RANGE;
    for (size_t k = 0; k < region->border.count; k++) {
        r = range_with(r, &region->border.at[k].points, c);
    }
    r.low = c == &COORDINATE[MODULUS] && holds_origin(&region->border) ? 0 : r.low;
    return r;
}

/* From the bottom up. */
enum { REGIONS, CURVES, EIGENVALUES, DOUBTFUL, LAYERS };

typedef struct layers {
    const char *names[LAYERS];
    spt_pen pens[LAYERS];
    double least_doubt; /* the error from which an eigenvalue is in doubt */
} layers;

static int layer_of_eigenvalue(const layers *l, const spt_result *result, size_t k)
{
    const spt_doubles *errors = &result->eigenvalue_errors;
    return k < errors->count && !(errors->at[k] <= l->least_doubt) ? DOUBTFUL : EIGENVALUES;
}

static void draw_graph(const spt_graphs *graphs, size_t row, const coordinate *c, const layers *l,
                       spt_page *page)
{
    const range r = whole_range(graphs, c);
    const double low = c == &COORDINATE[MODULUS] ? 0 : r.low;
    const spt_ordinate axis =
        spt_graphs_axes(graphs, row, (spt_ordinate){c->name, low, r.high, false}, page);
    const double least = THINNEST * (axis.high - axis.low);
    spt_text blocks[LAYERS] = {0};
    for (size_t i = 0; i < graphs->count; i++) {
        const spt_result *result = graphs->entries[i]->result;
        if (result == NULL) {
            continue;
        }
        const spt_spectrum_fields *fields = result->own;
        for (size_t k = 0; k < fields->region_count; k++) {
            const range y = range_of_region(&fields->regions[k], c);
            if (y.low <= y.high) {
                write_bar(&blocks[REGIONS], bar_across(graphs, i), y, least);
            }
        }
        write_bars(&blocks[CURVES], &result->symbol, c, bar_across(graphs, i), least);
        for (size_t k = 0; k < result->eigenvalues.count; k++) {
            spt_graphs_write(&blocks[layer_of_eigenvalue(l, result, k)], graphs->entries[i]->value,
                             c->of(result->eigenvalues.at[k]));
        }
    }
    for (int k = 0; k < LAYERS; k++) {
        spt_page_draw(page, l->names[k], &blocks[k], &l->pens[k]);
    }
    spt_page_plot(page);
}

static void name_layers(const spt_graphs *graphs, const layers *l, spt_legend *legend)
{
    bool used[LAYERS] = {false};
    for (size_t i = 0; i < graphs->count; i++) {
        const spt_result *result = graphs->entries[i]->result;
        if (result == NULL) {
            continue;
        }
        used[REGIONS] |= ((const spt_spectrum_fields *)result->own)->region_count > 0;
        used[CURVES] |= result->symbol.count > 0;
        for (size_t k = 0; k < result->eigenvalues.count; k++) {
            used[layer_of_eigenvalue(l, result, k)] = true;
        }
    }
    for (int k = 0; k < LAYERS; k++) {
        if (used[k]) {
            spt_legend_say(legend, l->names[k], &l->pens[k]);
        }
    }
}

static layers layers_of(const spt_graphs *graphs, double radius)
{
    const bool grey = graphs->style->grey;
    const bool finite = graphs->result->heading.order > 0;
    const double size = finite || graphs->count > MOST_LARGE_MARKS ? 1.6 : 2.6;
    return (layers){{"filled regions", "essential spectrum",
                     finite ? "eigenvalues" : "isolated eigenvalues", "in doubt from rounding"},
                    {{.kind = SPT_FILL, .colour = spt_colour_for(0xF8E3B4, grey)},
                     {.kind = SPT_FILL, .colour = spt_colour_for(0x8DB4DA, grey)},
                     {SPT_POINT_PEN, SPT_BLACK, size, SPT_DISC},
                     {SPT_POINT_PEN, grey ? 0x505050 : SPT_VERMILION, size + 1, SPT_RING}},
                    SPT_DOUBTFUL_SHARE * 2 * radius};
}

void spt_spectra_sweep_figure(const spt_result *result, const spt_options *options, spt_page *page)
{
    spt_graphs graphs;
    spt_graphs_start(&graphs, result, &options->style);
    const double radius = whole_range(&graphs, &COORDINATE[MODULUS]).high;
    const layers l = layers_of(&graphs, radius);
    bool shown[COORDINATES];
    for (int c = RE; c <= IM; c++) {
        const range r = whole_range(&graphs, &COORDINATE[c]);
        shown[c] = fmax(-r.low, r.high) > NEGLIGIBLE * radius;
    }
    shown[MODULUS] = shown[RE] && shown[IM];
    shown[RE] = shown[RE] || !shown[IM];
    spt_legend legend = {0};
    name_layers(&graphs, &l, &legend);
    spt_graphs_begin(&graphs, shown[MODULUS] ? COORDINATES : 1, &legend, page);
    for (size_t c = RE, row = 0; c < COORDINATES; c++) {
        if (shown[c]) {
            draw_graph(&graphs, row++, &COORDINATE[c], &l, page);
        }
    }
    spt_page_end(page);
}
