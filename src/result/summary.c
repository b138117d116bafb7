/* The summary that people read: it answers first, and qualifies after. */
#include "result/summary.h"

#include "base/error.h"
#include "base/unicode.h"

#include <inttypes.h>

/* A bound on growth is far from sharp, so more digits would say nothing. */
enum { GROWTH_DIGITS = 3 };

typedef struct topology {
    size_t pieces, holes;
} topology;

static topology topology_of(const spt_set *set)
{
    const size_t holes = spt_set_holes(set);
    return (topology){set->curves.count - holes, holes};
}

static void add_topology(spt_text *text, topology shape)
{
    spt_text_count(text, shape.pieces, "piece");
    spt_text_add(text, ", ");
    spt_text_count(text, shape.holes, "hole");
}

/* As in "2 pieces, 1 hole, 1 line and 3 dots". */
static void add_parts(spt_text *text, const spt_set *set)
{
    const size_t start = text->length;
    if (set->curves.count > 0) {
        add_topology(text, topology_of(set));
    }
    if (set->lines.count > 0) {
        spt_text_add(text, text->length > start ? ", " : "");
        spt_text_count(text, set->lines.count, "line");
    }
    if (set->dots.count > 0) {
        spt_text_add(text, text->length > start ? ", " : "");
        spt_text_count(text, set->dots.count, "dot");
    }
    spt_text_add(text, text->length > start ? "" : "nothing");
}

static void add_area(spt_text *text, double inner, double outer)
{
    if (inner > 0) {
        spt_text_add(text, "area ");
        spt_text_range(text, fmin(inner, outer), fmax(inner, outer));
    } else {
        spt_text_add(text, "area at most ");
        spt_text_rounded(text, outer, GROWTH_DIGITS, true);
    }
}

/* One count of pieces and holes if the two sets agree; otherwise each set has its own. */
static void add_shape(spt_text *text, const spt_level *level, bool bounded)
{
    const topology inner = topology_of(&level->inner);
    const topology outer = topology_of(&level->outer);
    const bool thin = level->inner.lines.count + level->inner.dots.count > 0;
    if (!bounded) {
        spt_text_add(text, "holds an inner set of ");
        add_parts(text, &level->inner);
        spt_text_add(text, ", area ");
        spt_text_rounded(text, level->inner.area, GROWTH_DIGITS + 1, false);
    } else if (outer.pieces == 0 && inner.pieces == 0 && !thin) {
        spt_text_add(text, "empty");
    } else if (!thin && inner.pieces == outer.pieces && inner.holes == outer.holes) {
        add_topology(text, outer);
        spt_text_add(text, ", ");
        add_area(text, level->inner.area, level->outer.area);
    } else {
        spt_text_add(text, "within ");
        add_topology(text, outer);
        spt_text_add(text, ", ");
        add_area(text, level->inner.area, level->outer.area);
        spt_text_add(text, thin ? "\n  partly too thin to enter; known to lie inside: "
                                : "\n  known to lie inside: ");
        add_parts(text, &level->inner);
    }
    spt_text_add(text, "\n");
}

static void add_reach(spt_text *text, const char *what, spt_enclosure reach)
{
    if (reach.known) {
        spt_text_printf(text, "  %s = ", what);
        spt_text_range(text, reach.lower, reach.upper);
        spt_text_add(text, "\n");
    }
}

/* Only the best of the levels' bounds, and only if it is above the trivial one. */
static void add_growth(spt_text *text, const spt_result *result, const char *what,
                       double (*growth)(const spt_level *level))
{
    const spt_level *best = NULL;
    for (size_t i = 0; i < result->level_count; i++) {
        if (growth(&result->levels[i]) > (best != NULL ? growth(best) : 1)) {
            best = &result->levels[i];
        }
    }
    if (best != NULL) {
        spt_text_printf(text, "%s grows to at least ", what);
        spt_text_rounded(text, growth(best), GROWTH_DIGITS, false);
        if (result->level_count > 1) {
            spt_text_printf(text, ", by eps = %.15g", best->eps);
        }
        spt_text_add(text, ".\n");
    }
}

void spt_summarise_levels(spt_text *text, const spt_result *result)
{
    for (size_t i = 0; i < result->level_count; i++) {
        const spt_level *level = &result->levels[i];
        spt_text_printf(text, "eps = %.15g: ", level->eps);
        add_shape(text, level, spt_result_has_outer_bound(result));
        add_reach(text, "rightmost point: Re z", level->abscissa);
        add_reach(text, "farthest point: |z|", level->radius);
    }
    add_growth(text, result, "||exp(tA)||", spt_level_exp_growth);
    add_growth(text, result, "||A^k||", spt_level_power_growth);
}

static void add_summary(spt_text *text, const spt_result *result)
{
    spt_text_add_line(text, result->name[0] != '\0' ? result->name : "An unnamed operator");
    if (result->swept != NULL) {
        spt_text_add(text, ", with ");
        spt_text_add_line(text, result->swept);
    }
    if (result->description != NULL) {
        spt_text_add(text, "\n  ");
        spt_text_add_line(text, result->description);
    }
    spt_text_add(text, "\n");
    result->job->answer(text, result);
    result->job->guarantee(text, result);
}

static void add_details(spt_text *text, const spt_result *result)
{
    if (result->job->answer == spt_summarise_method) {
        return;
    }
    spt_text_add(text, "Method:\n");
    if (spt_job_takes(result->job, "N")) {
        spt_summarise_method(text, result);
    }
    if (result->job->details != NULL) {
        result->job->details(text, result);
    }
    const spt_counts *counts = &result->counts;
    spt_text_printf(text,
                    "  work: %" PRId64 " points, %" PRId64 " triangles, %" PRId64
                    " section tests, %" PRId64 " windows by QH-shift\n",
                    counts->vertices, counts->triangles, counts->section_tests, counts->qh_windows);
}

static spt_status compose(spt_describe_fn *add, const char *caller, const spt_result *result,
                          char **text, spt_error *error)
{
    if (text != NULL) {
        *text = NULL;
    }
    if (result == NULL || text == NULL) {
        return SPT_FAIL(error, SPT_BAD_INPUT, "%s: an argument is NULL", caller);
    }
    spt_text lines = {0};
    add(&lines, result);
    *text = spt_text_take(&lines);
    return *text != NULL ? SPT_OK : SPT_OUT_OF_MEMORY(error);
}

spt_status spt_result_summary(const spt_result *result, char **text, spt_error *error)
{
    return compose(add_summary, __func__, result, text, error);
}

spt_status spt_result_details(const spt_result *result, char **text, spt_error *error)
{
    return compose(add_details, __func__, result, text, error);
}
