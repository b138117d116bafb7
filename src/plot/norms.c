/* The figure of a sweep of eval: the enclosure of the resolvent's norm at each point, against the
 * parameter. */
#include "plot/figures.h"
#include "plot/graphs.h"

/* With more points than this the legend names only the first and the last; and with more values
 * than this their marks would run together. */
enum { MOST_NAMED = 8, MOST_MARKED = 40 };

/* Norms that span more than this factor get a logarithmic axis. */
static const double WIDEST_LINEAR = 100;

/* An infinite bound is drawn at the top, with this share of the finite ones' range below it. */
static const double HEADROOM = 0.1;

typedef struct curve {
    const spt_graphs *graphs;
    size_t point;
    spt_ordinate axis;
} curve;

typedef enum end { LOWER, UPPER } end;

static const spt_point *point_at(const spt_graphs *graphs, size_t entry, size_t point)
{
    const spt_result *result = entry < graphs->count ? graphs->entries[entry]->result : NULL;
    return result != NULL && point < result->point_count ? &result->points[point] : NULL;
}

static spt_ordinate choose_axis(const spt_graphs *graphs, size_t points, bool *unbounded)
{
    spt_ordinate axis = {"$||(A - z)^{-1}||$", INFINITY, 0, false};
    for (size_t k = 0; k < graphs->count * points; k++) {
        const spt_point *point = point_at(graphs, k / points, k % points);
        for (end e = LOWER; point != NULL && e <= UPPER; e++) {
            const double norm = e == LOWER ? point->norm_low : point->norm_high;
            *unbounded = *unbounded || isinf(norm);
            if (norm > 0 && norm <= SPT_MAX_MAGNITUDE) {
                axis.low = fmin(axis.low, norm);
                axis.high = fmax(axis.high, norm);
            }
        }
    }
    axis.decades = axis.high > WIDEST_LINEAR * axis.low;
    if (axis.decades) {
        axis.low = log10(axis.low);
        axis.high = log10(axis.high);
    }
    axis.high += *unbounded && axis.low < axis.high ? HEADROOM * (axis.high - axis.low) : 0;
    return axis;
}

static void write_end(spt_text *block, const curve *c, size_t entry, end e)
{
    const spt_point *point = point_at(c->graphs, entry, c->point);
    const double norm = e == LOWER ? point->norm_low : point->norm_high;
    const double y = c->axis.decades ? log10(fmax(norm, DBL_MIN)) : norm;
    spt_graphs_write(block, c->graphs->entries[entry]->value,
                     fmin(fmax(y, c->axis.low), c->axis.high));
}

typedef enum part { BAND, EDGES, MARKS } part;

/* The entries from `first` up to `last` all have the point. */
static void write_run(spt_text *block, const curve *c, part what, size_t first, size_t last)
{
    if (what == MARKS ? first < last && c->graphs->count > MOST_MARKED : first == last) {
        return;
    }
    spt_text_add(block, block->length > 0 ? "\n" : "");
    for (size_t i = first; i <= last; i++) {
        write_end(block, c, i, LOWER);
    }
    spt_text_add(block, what == EDGES ? "\n" : "");
    for (size_t i = last + 1; i-- > first;) {
        write_end(block, c, i, UPPER);
    }
}

static spt_pen pen_of(part what, size_t point, size_t points, bool grey)
{
    const spt_colour colour =
        spt_line_palette(points > 1 ? (double)point / (double)(points - 1) : 0.25, grey);
    return what == BAND    ? (spt_pen){SPT_FILL, spt_colour_mix(colour, SPT_WHITE, 0.78), 0, 0}
           : what == EDGES ? (spt_pen){SPT_LINE_PEN, colour, 0.7, SPT_SOLID}
                           : (spt_pen){SPT_POINT_PEN, colour, 2.2, SPT_DISC};
}

/* A value without a result breaks the curve. */
static void draw_part(const curve *c, part what, const spt_pen *pen, spt_page *page)
{
    static const char *const names[] = {"an enclosure", "its two ends", "the computed values"};
    spt_text block = {0};
    for (size_t first = 0, i = 0; i <= c->graphs->count; i++) {
        if (point_at(c->graphs, i, c->point) == NULL) {
            if (first < i) {
                write_run(&block, c, what, first, i - 1);
            }
            first = i + 1;
        }
    }
    spt_page_draw(page, names[what], &block, pen);
}

static void name_points(spt_legend *legend, const spt_result *first, bool grey)
{
    const size_t points = first->point_count;
    for (size_t k = 0; k < points; k++) {
        if (points > MOST_NAMED && k > 0 && k + 1 < points) {
            continue;
        }
        spt_words words = {0};
        spt_words_printf(&words, "%s", points <= MOST_NAMED ? "" : k == 0 ? "from " : "to ");
        spt_words_point(&words, first->points[k].z);
        const spt_pen band = pen_of(BAND, k, points, grey);
        const spt_pen edge = pen_of(EDGES, k, points, grey);
        spt_legend_add(legend, &words, &band, &edge);
    }
}

void spt_norms_sweep_figure(const spt_result *result, const spt_options *options, spt_page *page)
{
    const spt_result *first = spt_sweep_first(spt_sweep_of(result));
    const size_t points = first->point_count;
    const bool grey = options->style.grey;
    spt_graphs graphs;
    spt_graphs_start(&graphs, result, &options->style);
    bool unbounded = false;
    const spt_ordinate wanted = choose_axis(&graphs, points, &unbounded);
    spt_legend legend = {0};
    name_points(&legend, first, grey);
    if (unbounded) {
        legend.line_break = legend.count;
        spt_legend_say(&legend, "at the top edge: no finite upper bound", NULL);
    }
    spt_graphs_begin(&graphs, 1, &legend, page);
    const spt_ordinate axis = spt_graphs_axes(&graphs, 0, wanted, page);
    for (part what = BAND; what <= MARKS; what++) {
        for (size_t k = 0; k < points; k++) {
            const spt_pen pen = pen_of(what, k, points, grey);
            draw_part(&(curve){&graphs, k, axis}, what, &pen, page);
        }
    }
    spt_page_plot(page);
    spt_page_end(page);
}
