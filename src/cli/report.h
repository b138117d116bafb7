/* What the command prints about a result. */
#ifndef SPT_CLI_REPORT_H
#define SPT_CLI_REPORT_H

#include "cli/arguments.h"

/* The summary or the JSON on standard output, and the notes on standard error. */
spt_status cli_report(const spt_result *result, const cli_request *request, spt_error *error);

/* Names the files that were just written: the figure's, and those of `result` if there is one. */
void cli_report_files(const char *folder, const spt_result *result);

#endif
