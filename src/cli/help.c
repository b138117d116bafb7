#include "cli/help.h"

#include <stdio.h>
#include <string.h>

enum { INDENT = 26, WIDTH = 80 };

/* Continues a line that has `column` characters. */
static void print_wrapped(const char *text, int column)
{
    if (column > INDENT - 2) {
        column = 0;
        (void)putchar('\n');
    }
    while (*text != '\0') {
        const int length = (int)strcspn(text, " ");
        if (column + 1 + length > WIDTH) {
            column = 0;
            (void)putchar('\n');
        }
        column += printf("%*s%.*s", column < INDENT ? INDENT - column : 1, "", length, text);
        text += length + (text[length] == ' ');
    }
    (void)putchar('\n');
}

static void print_option(const spt_option_info *option)
{
    const char *name = option->name;
    const char *dashes = name[1] == '\0'                                  ? "-"
                         : strcmp(name, "output") == 0                    ? "-o, --"
                         : strstr(option->help, "(default: yes)") != NULL ? "--[no-]"
                                                                          : "--";
    const bool valued = option->value != NULL;
    print_wrapped(option->help, printf("  %s%s%s%s", dashes, name, valued ? " " : "",
                                       valued ? option->value : ""));
}

static void print_overview(void)
{
    (void)puts("Usage: spectrace COMMAND FILE [OPTION...]\n"
               "Draws the pseudospectra of an infinite matrix, with error bounds.\n\n"
               "Commands:");
    const spt_job_info *command = NULL;
    for (size_t i = 0; (command = cli_command_at(i)) != NULL; i++) {
        (void)printf("  %s %s\n      %s\n", command->name, command->usage, command->help);
    }
    (void)puts("\nFILE is an operator in YAML, or a finite matrix: .mat, .npy, .npz, .mtx, .rua,\n"
               "a table or a printout, also with gzip; - is standard input.\n"
               "'spectrace COMMAND --help' lists only that command's options.");
}

void cli_print_help(const spt_job_info *command)
{
    if (command == NULL) {
        print_overview();
    } else {
        (void)printf("Usage: spectrace %s %s\n  %s\n", command->name, command->usage,
                     command->help);
    }
    (void)puts("\nOptions:");
    const spt_option_info *option = NULL;
    for (size_t i = 0; (option = spt_option_at(i)) != NULL; i++) {
        if (command == NULL || cli_option_applies(option, command)) {
            print_option(option);
        }
    }
    (void)puts("\nExit status: 0 done, 2 bad usage or input, 1 any other failure.\n"
               "Example: spectrace trace examples/fish.yaml --eps 0.1 -o out");
}
