#include "cli/arguments.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

const spt_job_info cli_plot = {
    .name = "plot", .usage = "DIR", .help = "draw a stored result again", .has_figure = true};

const spt_job_info *cli_command_at(size_t index)
{
    const spt_job_info *job = spt_job_at(index);
    return job == NULL && spt_job_at(index - 1) != NULL ? &cli_plot : job;
}

typedef struct reader {
    char *const *next;
    char *const *end;
} reader;

spt_status cli_fail(spt_error *error, spt_status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    error->status = status;
    return status;
}

bool cli_option_applies(const spt_option_info *option, const spt_job_info *command)
{
    const size_t length = strlen(command->name);
    for (const char *word = option->commands; *word != '\0'; word += strspn(word, " ")) {
        if (strcspn(word, " ") == length && strncmp(word, command->name, length) == 0) {
            return true;
        }
        word += strcspn(word, " ");
    }
    return false;
}

bool cli_writes(const cli_request *request)
{
    return request->command->has_figure || request->sweeps;
}

/* `plot` takes it, and a command that only prints does not. */
static bool is_figure_option(const spt_option_info *option)
{
    static const spt_job_info prints = {.name = "info"};
    return cli_option_applies(option, &cli_plot) && !cli_option_applies(option, &prints);
}

static const char *long_name(const char *name)
{
    static const char *const letters[][2] = {
        {"o", "output"}, {"q", "quiet"}, {"h", "help"}, {"V", "version"}};
    for (size_t i = 0; i < sizeof letters / sizeof letters[0]; i++) {
        if (strcmp(name, letters[i][0]) == 0) {
            return letters[i][1];
        }
    }
    return name;
}

/* Finds the option in --name, --name=value, --no-name, -x or -xvalue. */
static spt_status find_option(const char *word, const spt_option_info **option, const char **value,
                              spt_error *error)
{
    const char *start = word + (word[1] == '-' ? 2 : 1);
    size_t length = strcspn(start, "=");
    *value = start[length] == '=' ? start + length + 1 : NULL;
    if (word[1] != '-' && length > 1 &&
        (start[0] == 'o' || (start[1] >= '0' && start[1] <= '9') || strcmp(start, "Ninf") == 0)) {
        length = 1;
        *value = start + 1;
    }
    char name[64];
    (void)snprintf(name, sizeof name, "%.*s", (int)(length < sizeof name ? length : sizeof name),
                   start);
    if (strncmp(name, "no-", 3) == 0 && *value == NULL &&
        spt_option_find(name + 3, option, NULL) == SPT_OK && (*option)->value == NULL) {
        *value = "no";
        return SPT_OK;
    }
    return spt_option_find(long_name(name), option, error);
}

/* The switches that the command keeps to itself. */
static bool *own_switch(cli_request *request, const char *name)
{
    return strcmp(name, "json") == 0      ? &request->json
           : strcmp(name, "verbose") == 0 ? &request->verbose
           : strcmp(name, "quiet") == 0   ? &request->quiet
           : strcmp(name, "help") == 0    ? &request->help
           : strcmp(name, "version") == 0 ? &request->version
                                          : NULL;
}

static spt_status refuse_misplaced(const spt_option_info *option, const char *word,
                                   const spt_job_info *command, spt_error *error)
{
    const bool figure = strcmp(option->name, "size") == 0 && command->has_figure;
    return cli_fail(error, SPT_BAD_INPUT, "%.60s means nothing to %s; it is an option of: %s%s",
                    word, command->name, option->commands,
                    figure ? "; did you mean '--figure-size'?" : "");
}

static spt_status read_option(reader *words, cli_request *request, spt_error *error)
{
    const char *word = *words->next++;
    const spt_option_info *option = NULL;
    const char *value = NULL;
    const spt_status found = find_option(word, &option, &value, error);
    if (found != SPT_OK) {
        return found;
    }
    bool *flag = own_switch(request, option->name);
    if (request->command == NULL && flag != &request->help && flag != &request->version) {
        return cli_fail(error, SPT_BAD_INPUT,
                        "name a command before '%.60s'; see 'spectrace --help'", word);
    }
    if (request->command != NULL && !cli_option_applies(option, request->command)) {
        return refuse_misplaced(option, word, request->command, error);
    }
    request->sweeps = request->sweeps || strcmp(option->name, "sweep") == 0;
    if (request->figure_option == NULL && is_figure_option(option)) {
        request->figure_option = word;
    }
    if (flag != NULL) {
        *flag = true;
        return value == NULL
                   ? SPT_OK
                   : cli_fail(error, SPT_BAD_INPUT, "%.60s: --%s is only given or left out", word,
                              option->name);
    }
    if (value == NULL && option->value != NULL) {
        if (words->next == words->end || strncmp(*words->next, "--", 2) == 0) {
            return cli_fail(error, SPT_BAD_INPUT, "%.60s needs a value: %s", word, option->value);
        }
        value = *words->next++;
    }
    if (strcmp(option->name, "output") == 0) {
        request->output = value;
        return SPT_OK;
    }
    return spt_options_set(request->options, option->name, value != NULL ? value : "yes", error);
}

static spt_status read_command(const char *word, cli_request *request, spt_error *error)
{
    if (strcmp(word, "help") == 0) {
        request->help = true;
        return SPT_OK;
    }
    char names[sizeof error->message / 2] = "";
    const spt_job_info *command = NULL;
    for (size_t i = 0; (command = cli_command_at(i)) != NULL; i++) {
        if (strcmp(word, command->name) == 0) {
            request->command = command;
            return SPT_OK;
        }
        const size_t used = strlen(names);
        const char *before = command == &cli_plot ? " or " : i > 0 ? ", " : "";
        (void)snprintf(names + used, sizeof names - used, "%s%s", before, command->name);
    }
    return cli_fail(error, SPT_BAD_INPUT, "unknown command '%.200s'; choose %s", word, names);
}

static spt_status read_operand(const char *word, cli_request *request, spt_error *error)
{
    if (request->command == NULL) {
        return read_command(word, request, error);
    }
    if (request->input != NULL) {
        return cli_fail(error, SPT_BAD_INPUT,
                        "unexpected '%.200s' after '%.200s'; name one input, and write a list with "
                        "commas and no spaces",
                        word, request->input);
    }
    request->input = word;
    return SPT_OK;
}

spt_status cli_parse(int count, char *const *words, cli_request *request, spt_error *error)
{
    *request = (cli_request){0};
    spt_status status = spt_options_new(&request->options, error);
    reader rest = {words + 1, words + count};
    bool options_ended = false;
    while (status == SPT_OK && rest.next < rest.end) {
        const char *word = *rest.next;
        if (options_ended || word[0] != '-' || word[1] == '\0') {
            status = read_operand(*rest.next++, request, error);
        } else if (strcmp(word, "--") == 0) {
            options_ended = true;
            rest.next++;
        } else {
            status = read_option(&rest, request, error);
        }
    }
    if (status != SPT_OK || request->help || request->version) {
        return status;
    }
    if (request->command == NULL) {
        return cli_fail(
            error, SPT_BAD_INPUT,
            "name a command, as in 'spectrace trace FILE --eps 0.1'; see 'spectrace --help'");
    }
    if (request->input == NULL) {
        const spt_job_info *command = request->command;
        return cli_fail(error, SPT_BAD_INPUT, "no %s is named; usage: spectrace %s %s",
                        request->command == &cli_plot ? "folder" : "operator file", command->name,
                        command->usage);
    }
    if (request->figure_option != NULL && !cli_writes(request)) {
        return cli_fail(error, SPT_BAD_INPUT,
                        "%.60s means nothing to %s without --sweep; --json prints the whole result",
                        request->figure_option, request->command->name);
    }
    return SPT_OK;
}
