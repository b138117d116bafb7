/* The text of --help, made from the library's table of options. */
#ifndef SPT_CLI_HELP_H
#define SPT_CLI_HELP_H

#include "cli/arguments.h"

/* Prints the help for one command or, given NULL, for all. */
void cli_print_help(const spt_job_info *command);

#endif
