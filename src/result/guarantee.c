/* The summary's last lines: what is proved, and on what that rests. */
#include "result/summary.h"

#include "base/unicode.h"

/* A tolerance is a bound, so it is rounded up; and two digits say all that matters of it. */
enum { TOL_DIGITS = 2 };

/* A finite matrix has no delta for --bound none to drop. */
static bool drops_delta(const spt_heading *heading)
{
    return heading->bound == SPT_NO_BOUND && heading->order == 0;
}

bool spt_result_has_outer_bound(const spt_result *result)
{
    return !result->heading.no_outer_bound && !drops_delta(&result->heading);
}

void spt_guarantee_provisos(spt_text *text, const spt_result *result)
{
    if (result->heading.no_outer_bound) {
        spt_text_add(text, "No outer bound: the pseudospectrum may be larger than this shows.\n");
    } else if (drops_delta(&result->heading)) {
        spt_text_add(text, "No enclosure: --bound none drops delta, so the outer bound may miss "
                           "part of the pseudospectrum.\n");
    }
    spt_eta_kind kind = result->heading.eta_kind;
    for (size_t i = 0; i < result->comparison.row_count; i++) {
        const spt_eta_kind of_row = result->comparison.rows[i].eta_kind;
        kind = of_row > kind ? of_row : kind;
    }
    if (kind == SPT_ETA_GIVEN) {
        spt_text_add(text, "This holds provided that the operator file's `tail` is right.\n");
    } else if (kind == SPT_ETA_ESTIMATED) {
        spt_text_add(text, "This holds provided that the estimated eta, the size of the dropped "
                           "diagonals, is large enough.\n");
    }
    if (result->proviso != NULL) {
        spt_text_add(text, "Proviso: ");
        spt_text_add_line(text, result->proviso);
        spt_text_add(text, ".\n");
    }
}

/* An empty inner set claims nothing, and nor does a row of a comparison that was refused. */
static bool is_sampled(const spt_result *result, const spt_level *level, spt_which which)
{
    const spt_set *set = which == SPT_INNER ? &level->inner : &level->outer;
    const bool claims = which == SPT_INNER ? set->curves.count > 0
                                           : spt_result_has_outer_bound(result) && set->level > 0;
    return claims && set->certainty != SPT_PROVED;
}

static size_t count_sampled(const spt_result *result, spt_which which)
{
    size_t count = 0;
    const spt_level *level = NULL;
    for (size_t i = 0; (level = spt_result_level(result, i)) != NULL; i++) {
        count += is_sampled(result, level, which);
    }
    return count;
}

/* Names the levels unless it is all of them. */
static void add_sampled(spt_text *text, const spt_result *result, spt_which which)
{
    spt_text_add(text, which == SPT_INNER ? "that no hole is missed" : "that no piece is missed");
    const char *lead = " at eps = ";
    const bool some = count_sampled(result, which) < result->level_count;
    for (size_t i = 0; some && i < result->level_count; i++) {
        if (is_sampled(result, &result->levels[i], which)) {
            spt_text_printf(text, "%s%g", lead, result->levels[i].eps);
            lead = ", ";
        }
    }
}

void spt_guarantee_curves(spt_text *text, const spt_result *result)
{
    double tol = 0;
    double unsafe = 0;
    const spt_level *level = NULL;
    for (size_t i = 0; (level = spt_result_level(result, i)) != NULL; i++) {
        tol = fmax(tol, level->tol > 0 ? level->tol : result->heading.tol);
        unsafe = fmax(unsafe, level->inner.unsafe_area + level->outer.unsafe_area);
    }
    const bool holes = count_sampled(result, SPT_INNER) > 0;
    const bool pieces = count_sampled(result, SPT_OUTER) > 0;
    const bool whole = !holes && !pieces && unsafe == 0;
    if (spt_result_has_outer_bound(result)) {
        spt_text_add(text, whole ? "Proved" : "The curves are proved");
    } else {
        spt_text_add(text, whole ? "The inner set is proved" : "The inner curves are proved");
    }
    if (tol > 0) {
        spt_text_add(text, ", to within ");
        spt_text_rounded(text, tol, TOL_DIGITS, true);
        spt_text_add(text, " in z");
    }
    spt_text_add(text, result->heading.clipped ? ", and only inside --region.\n" : ".\n");
    if (holes || pieces) {
        spt_text_add(text, "Only sampled: ");
        if (pieces) {
            add_sampled(text, result, SPT_OUTER);
        }
        spt_text_add(text, holes && pieces ? "; and " : "");
        if (holes) {
            add_sampled(text, result, SPT_INNER);
        }
        spt_text_add(text, ".\n");
    }
    if (unsafe > 0) {
        spt_text_printf(text, "An undecided area of %.3g may hide a piece or a hole.\n", unsafe);
    }
    spt_guarantee_provisos(text, result);
}
