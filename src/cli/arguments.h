/* The command line. */
#ifndef SPT_CLI_ARGUMENTS_H
#define SPT_CLI_ARGUMENTS_H

#include <spectrace.h>

#include <stdbool.h>

/* The one command that is no job of the library. */
extern const spt_job_info cli_plot;

/* The jobs, and then `plot`; NULL past that. */
const spt_job_info *cli_command_at(size_t index);

typedef struct cli_request {
    const spt_job_info *command; /* NULL if none is named, as in `spectrace --help` */
    const char *input;           /* the operator's file or, for plot, the result's folder */
    const char *output;          /* NULL unless given */
    const char *figure_option;   /* the first option of the folder or the figure, as it was typed */
    bool sweeps;
    bool json, verbose, quiet, help, version;
    spt_options *options; /* the caller frees these, also after a failure */
} cli_request;

spt_status cli_parse(int count, char *const *words, cli_request *request, spt_error *error);

/* Whether the command writes a result and its figure. */
bool cli_writes(const cli_request *request);

/* Whether an option means something to a command. */
bool cli_option_applies(const spt_option_info *option, const spt_job_info *command);

/* Fills in `error`, and returns `status`. */
spt_status cli_fail(spt_error *error, spt_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#endif
