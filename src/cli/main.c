/* The spectrace command. It uses the library through its public header only. */
#include "cli/arguments.h"
#include "cli/help.h"
#include "cli/report.h"
#include "cli/team.h"
#include "cli/terminal.h"

#include <cblas.h>

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* Without a folder, only prints. */
static spt_status deliver(const cli_request *request, const spt_result *result, const char *folder,
                          spt_error *error)
{
    const spt_status saved = folder != NULL
                                 ? spt_result_save(result, request->options, folder, error)
                                 : (spt_status)SPT_OK;
    const spt_status printed = cli_report(result, request, error);
    if (printed != SPT_OK) {
        return printed;
    }
    if (folder != NULL && !request->json && (saved == SPT_OK || saved == SPT_NO_GNUPLOT)) {
        cli_report_files(folder, result);
    }
    if (saved == SPT_NO_GNUPLOT) {
        cli_say("note: ", error->message);
        return SPT_OK;
    }
    return saved;
}

static spt_status run_job(const cli_request *request, char *const *words, spt_error *error)
{
    const bool writes = cli_writes(request);
    const char *folder = !writes ? NULL : request->output != NULL ? request->output : "out";
    const bool prepares = writes && cli_team_leads();
    const bool fresh_folder = prepares && access(folder, F_OK) != 0;
    spt_operator *op = NULL;
    spt_result *result = NULL;
    spt_status status = spt_operator_read_with(request->input, request->options, &op, error);
    if (status == SPT_OK && prepares) {
        status = spt_folder_prepare(folder, error);
    }
    if (status == SPT_OK) {
        status = cli_team_join(request->options, words, request->input, error);
    }
    if (status == SPT_OK) {
        if (!request->quiet && cli_team_leads() && isatty(STDERR_FILENO)) {
            spt_options_on_progress(request->options, cli_show_progress, NULL);
        }
        status = spt_run(request->command->name, op, request->options, folder, &result, error);
        cli_clear_progress();
    }
    if (status == SPT_OK && cli_team_leads()) {
        status = deliver(request, result, folder, error);
    }
    if (status != SPT_OK && fresh_folder) {
        (void)rmdir(folder); /* only if it is still empty */
    }
    spt_result_free(result);
    spt_operator_free(op);
    return status;
}

static spt_status run_plot(const cli_request *request, spt_error *error)
{
    const bool copies = request->output != NULL;
    const char *folder = copies ? request->output : request->input;
    spt_result *result = NULL;
    spt_status status = spt_result_read(request->input, &result, error);
    if (status == SPT_OK) {
        status =
            (copies ? spt_result_save : spt_result_plot)(result, request->options, folder, error);
    }
    if (status == SPT_OK) {
        cli_report_files(folder, copies ? result : NULL);
    }
    spt_result_free(result);
    return status;
}

static spt_status run(const cli_request *request, char *const *words, spt_error *error)
{
    if (!request->help && !request->version && request->command != &cli_plot) {
        return run_job(request, words, error);
    }
    if (!cli_team_leads()) {
        return SPT_OK;
    }
    if (request->help) {
        cli_print_help(request->command);
    } else if (request->version) {
        (void)printf("spectrace %s\n", spt_version());
    } else {
        return run_plot(request, error);
    }
    return SPT_OK;
}

int main(int argc, char **argv)
{
    cli_team_start();
    cli_catch_signals();
    /* OpenBLAS's own threads would fight the library's. Its OpenMP build has none, and there this
     * call would hold ours to one as well. */
    if (openblas_get_parallel() == OPENBLAS_THREAD) {
        openblas_set_num_threads(1);
    }

    spt_error error = {.status = SPT_OK};
    cli_request request;
    spt_status status = cli_parse(argc, argv, &request, &error);
    if (status == SPT_OK) {
        status = run(&request, argv + 1, &error);
    }
    if ((fflush(stdout) != 0 || ferror(stdout)) && status == SPT_OK) {
        status = cli_fail(&error, SPT_IO, "cannot write to standard output: %s", strerror(errno));
    }
    spt_options_free(request.options);
    return cli_team_finish(status, &error);
}
