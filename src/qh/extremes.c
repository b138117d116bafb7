/* F_l and F_u from a sliding window. Each window has an interval round its singular value, and only
 * those that can still decide F_l or F_u are narrowed: a few by their values, and the others by
 * unions at the levels that those values give. */
#include "qh/slide.h"

#include "base/memory.h"

typedef struct window_record {
    const spt_window_run *run;
    int64_t start;
    int offset;
    bool valued;
    spt_interval sigma;
} window_record;

typedef struct extremes_search {
    spt_slide *slide;
    window_record *windows; /* run by run, in order */
    ptrdiff_t count;
    spt_interval *minima; /* by offset */
    int b;
    double noise;
    const spt_window_run *aimed; /* the run that the slide is on */
} extremes_search;

enum { ANY_OFFSET = -1 };

/* Values this close count as equal. */
static double tie(const extremes_search *s, double value)
{
    return fmax(SPT_VALUE_PRECISION * value, s->noise);
}

static void aim(extremes_search *s, const window_record *window, double level)
{
    if (s->aimed != window->run || s->slide->tau != level) {
        s->aimed = window->run;
        spt_slide_aim(s->slide, &window->run->pencil, level);
    }
}

static void narrow(extremes_search *s, window_record *window, double low, double high)
{
    window->sigma.low = fmax(window->sigma.low, low);
    window->sigma.high = fmin(window->sigma.high, high);
    s->minima[window->offset].high = fmin(s->minima[window->offset].high, high);
}

/* From a fresh factor, which has no drift. */
static void find_value(extremes_search *s, window_record *window)
{
    s->aimed = NULL;
    aim(s, window, 0);
    if (!window->valued && spt_slide_visit(s->slide, window->start)) {
        const spt_interval value = s->slide->type->value(s->slide->state, s->noise);
        narrow(s, window, value.low, value.high);
    }
    window->valued = true;
}

/* False also if that cannot be told. */
static bool is_below(extremes_search *s, window_record *window, double level)
{
    if (window->sigma.low < level && level < window->sigma.high) {
        aim(s, window, level);
        const spt_side side = spt_slide_test(s->slide, window->start);
        narrow(s, window, side == SPT_ABOVE ? level : 0, side == SPT_BELOW ? level : INFINITY);
    }
    return window->sigma.high <= level && window->sigma.low < level;
}

/* The paper's pass: each window is factored, and a step of inverse iteration bounds it from above.
 * The vector is carried along, and so converges wherever the windows share a mode. Returns the
 * window with the least bound. */
static ptrdiff_t bound_all(extremes_search *s)
{
    ptrdiff_t best = 0;
    for (ptrdiff_t i = 0; i < s->count; i++) {
        aim(s, &s->windows[i], 0);
        if (spt_slide_visit(s->slide, s->windows[i].start)) {
            narrow(s, &s->windows[i], 0, spt_slide_bound(s->slide));
        }
        best = s->windows[i].sigma.high < s->windows[best].sigma.high ? i : best;
    }
    return best;
}

static bool has_offset(const extremes_search *s, ptrdiff_t i, int offset)
{
    return i >= 0 && i < s->count && (offset == ANY_OFFSET || s->windows[i].offset == offset);
}

/* Whether window i is clearly lower than the best one. If so it is valued, and takes its place. */
static bool improves(extremes_search *s, ptrdiff_t i, ptrdiff_t *best)
{
    const double least = s->windows[*best].sigma.high;
    if (!isfinite(least) || !is_below(s, &s->windows[i], least - tie(s, least))) {
        return false;
    }
    find_value(s, &s->windows[i]);
    *best = i;
    return true;
}

/* Goes downhill to a local minimum, in steps that double while they gain and then halve. */
static void descend(extremes_search *s, int offset, ptrdiff_t *best)
{
    const ptrdiff_t least_step = offset == ANY_OFFSET ? 1 : s->b;
    bool growing = true;
    for (ptrdiff_t step = least_step; step >= least_step; step = growing ? 2 * step : step / 2) {
        const bool gained =
            (has_offset(s, *best + step, offset) && improves(s, *best + step, best)) ||
            (has_offset(s, *best - step, offset) && improves(s, *best - step, best));
        growing = growing && gained;
    }
}

/* Finds the lowest window of this offset, from a guess, and shows that no other is lower. */
static ptrdiff_t minimize(extremes_search *s, int offset, ptrdiff_t best)
{
    find_value(s, &s->windows[best]);
    for (ptrdiff_t i = 0; i < s->count; i++) {
        if (has_offset(s, i, offset) && improves(s, i, &best)) {
            descend(s, offset, &best);
        }
    }
    return best;
}

static void collect(extremes_search *s, spt_interval values[2])
{
    for (int c = 0; c < s->b; c++) {
        s->minima[c].low = INFINITY;
    }
    for (const window_record *window = s->windows; window < s->windows + s->count; window++) {
        s->minima[window->offset].low = fmin(s->minima[window->offset].low, window->sigma.low);
    }
    values[0] = (spt_interval){INFINITY, INFINITY};
    values[1] = (spt_interval){0, 0};
    for (const spt_interval *least = s->minima; least < s->minima + s->b; least++) {
        if (isfinite(least->low)) {
            values[0].low = fmin(values[0].low, least->low);
            values[0].high = fmin(values[0].high, least->high);
            values[1].low = fmax(values[1].low, least->low);
            values[1].high = fmax(values[1].high, least->high);
        }
    }
}

/* Of the windows within b of the lowest one, that of each offset is likely to be the lowest of it.
 * Where one is above what F_u is known to reach, its offset is minimized. The farthest come first,
 * as likely to be highest; and of two, the later, since a failed union serves earlier windows. */
static void maximize(extremes_search *s, ptrdiff_t lowest)
{
    const ptrdiff_t count = spt_min(s->b, s->count);
    const ptrdiff_t first = spt_max(spt_min(lowest - count / 2, s->count - count), 0);
    spt_interval values[2];
    collect(s, values);
    /* Near the end of a run, those may miss an offset; so all windows follow. */
    for (ptrdiff_t k = 0; k < count + s->count && isfinite(values[0].high); k++) {
        const ptrdiff_t inward = k % 2 == 0 ? count - 1 - k / 2 : k / 2;
        const ptrdiff_t i = k < count ? first + inward : k - count;
        window_record *window = &s->windows[i];
        const double level = values[1].low + 2 * tie(s, values[1].low);
        if (s->minima[window->offset].high > level && !is_below(s, window, level)) {
            minimize(s, window->offset, i);
            collect(s, values);
        }
    }
}

/* Counts the windows, and lists them if there is a list. */
static ptrdiff_t list_windows(const spt_window_run *runs, size_t run_count, int b, int offset,
                              window_record *windows)
{
    ptrdiff_t count = 0;
    for (const spt_window_run *run = runs; run < runs + run_count; run++) {
        for (int64_t start = run->starts.lo; start < run->starts.hi; start++) {
            const int c = (int)spt_mod(start, b);
            if (windows != NULL && (offset < 0 || c == offset)) {
                windows[count] = (window_record){run, start, c, false, SPT_NO_BOUNDS};
            }
            count += offset < 0 || c == offset;
        }
    }
    return count;
}

/* False if there is nothing to search; search_end is due either way. */
static bool search_begin(extremes_search *s, const spt_window_run *runs, size_t run_count,
                         int offset)
{
    s->count = list_windows(runs, run_count, s->b, offset, NULL);
    s->windows = spt_allocate((size_t)s->count, sizeof *s->windows);
    s->minima = spt_allocate((size_t)s->b, sizeof *s->minima);
    if (s->windows == NULL || s->minima == NULL) {
        s->slide->out_of_memory = true;
        return false;
    }
    for (int c = 0; c < s->b; c++) {
        s->minima[c] = SPT_NO_BOUNDS;
    }
    return list_windows(runs, run_count, s->b, offset, s->windows) > 0;
}

static void search_end(extremes_search *s)
{
    free(s->windows);
    free(s->minima);
}

void spt_slide_values(spt_slide *slide, const spt_window_run *runs, size_t run_count, int b,
                      int offset, double noise, spt_interval values[2])
{
    extremes_search s = {.slide = slide, .b = b, .noise = noise};
    values[0] = values[1] = SPT_NO_BOUNDS;
    if (search_begin(&s, runs, run_count, offset)) {
        if (s.count > 1 && slide->type->bound != NULL) {
            maximize(&s, minimize(&s, ANY_OFFSET, bound_all(&s)));
        } else {
            for (ptrdiff_t i = 0; i < s.count; i++) {
                find_value(&s, &s.windows[i]);
            }
        }
        collect(&s, values);
    }
    search_end(&s);
}

const spt_window_run *spt_slide_lowest(spt_slide *slide, const spt_window_run *runs,
                                       size_t run_count, double noise, int64_t *start)
{
    extremes_search s = {.slide = slide, .b = 1, .noise = noise};
    const spt_window_run *found = NULL;
    if (search_begin(&s, runs, run_count, ANY_OFFSET)) {
        ptrdiff_t best = -1;
        for (ptrdiff_t first = 0, length = 0; first < s.count; first += length) {
            length = s.windows[first].run->starts.hi - s.windows[first].start;
            if (best < 0) {
                best = length / 2;
                find_value(&s, &s.windows[best]);
            }
            improves(&s, first + length / 2, &best);
        }
        best = minimize(&s, ANY_OFFSET, best);
        found = slide->out_of_memory ? NULL : s.windows[best].run;
        *start = s.windows[best].start;
    }
    search_end(&s);
    return found;
}
