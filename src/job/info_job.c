/* The row of `info`, which settles d, N, the levels and the region, and computes nothing. */
#include "result/summary.h"

static void guarantee(spt_text *text, const spt_result *result)
{
    if (spt_result_has_outer_bound(result)) {
        spt_text_add(text, "These levels give a proved enclosure.\n");
    }
    spt_guarantee_provisos(text, result);
}

const spt_job_type spt_info_job = {
    .info = {.name = "info",
             .usage = "FILE [--json]",
             .help = "print d, b, N, eta, delta and the search region"},
    .options = SPT_WINDOW_OPTIONS " eps gap step tol region",
    .run = spt_info,
    .answer = spt_summarise_method,
    .guarantee = guarantee,
};
