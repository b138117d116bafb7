/* The summary's last line: what the enclosure rests on. */
#include "result/summary.h"

#include "base/unicode.h"

static const char *claim(const spt_result *result)
{
    switch (result->job) {
    case SPT_JOB_INFO:
        return "these levels give a proved enclosure";
    case SPT_JOB_EVAL:
        return "proved up to rounding";
    case SPT_JOB_GRID:
        return "proved at the grid points to a relative 1e-4";
    default:
        return "proved up to tol and rounding (next to the curves, by sampling)";
    }
}

void spt_summarise_guarantee(spt_text *text, const spt_result *result)
{
    const spt_heading *heading = &result->heading;
    spt_eta_kind kind = heading->eta_kind;
    bool some_unbounded = false;
    bool all_unbounded = heading->bound == SPT_NO_BOUND;
    for (size_t i = 0; i < result->comparison.row_count; i++) {
        const spt_row *row = &result->comparison.rows[i];
        kind = row->eta_kind > kind ? row->eta_kind : kind;
        some_unbounded = some_unbounded || row->bound == SPT_NO_BOUND;
        all_unbounded = all_unbounded && row->bound == SPT_NO_BOUND;
    }
    if (all_unbounded && heading->order == 0) {
        spt_text_add(text, "No enclosure: --bound none drops delta, so the outer bound may miss "
                           "part of the pseudospectrum.\n");
        return;
    }
    spt_text_printf(text, "%s: %s",
                    heading->no_outer_bound ? "No outer bound; the inner one" : "Enclosure",
                    claim(result));
    if (result->proviso != NULL) {
        spt_text_add(text, "; ");
        spt_text_add_line(text, result->proviso);
    }
    if (kind == SPT_ETA_GIVEN) {
        spt_text_add(text, ", provided that the operator file's `tail` is right");
    } else if (kind == SPT_ETA_ESTIMATED) {
        spt_text_add(text, ", provided that the estimated eta is large enough");
    }
    if (heading->clipped && result->job != SPT_JOB_EVAL) {
        spt_text_add(text, "; only inside --region");
    }
    if (result->job == SPT_JOB_GRID && result->level_count > 0) {
        spt_text_add(text, "; the curves are only interpolated");
    }
    double unsafe = 0;
    const spt_level *level = NULL;
    for (size_t i = 0; (level = spt_result_level(result, i)) != NULL; i++) {
        unsafe = fmax(unsafe, level->inner.unsafe_area + level->outer.unsafe_area);
    }
    if (unsafe > 0) {
        spt_text_printf(
            text, "; not in an undecided area of %.3g, which may hide a piece or a hole", unsafe);
    }
    spt_text_add(text, some_unbounded ? "; rows with bound none are no enclosure.\n" : ".\n");
}
