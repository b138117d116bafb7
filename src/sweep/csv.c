/* sweep.csv: a line for each value, with the columns that the job's row names. */
#include "base/memory.h"
#include "result/files.h"
#include "sweep/sweep.h"

#include <string.h>

enum { LONGEST_PATH = 128 };

/* NAN where the result has no such number. */
static double number_at(const spt_result *result, const char *path)
{
    double value = NAN;
    return result != NULL && spt_result_number(result, path, &value, NULL) == SPT_OK ? value : NAN;
}

static size_t longest_list(const spt_sweep_results *sweep, const char *list)
{
    double longest = 0;
    for (size_t i = 0; i < sweep->count; i++) {
        longest = fmax(longest, number_at(sweep->entries[i].result, list));
    }
    return (size_t)longest;
}

static void add_cell(spt_text *line, const spt_result *result, const char *path)
{
    const double value = number_at(result, path);
    spt_text_add(line, isinf(value) ? ",inf" : ",");
    if (isfinite(value)) {
        spt_text_number(line, value);
    }
}

/* Appends a cell to the heading, which is line 0, and to the line of each entry. */
static void add_column(spt_text *lines, const spt_sweep_results *sweep,
                       const spt_sweep_column *column, size_t item)
{
    char path[LONGEST_PATH];
    if (column->list == NULL) {
        spt_text_printf(lines, ",%s", column->name);
        (void)spt_format(path, sizeof path, "%s", column->path);
    } else {
        spt_text_printf(lines, ",%s_%zu", column->name, item + 1);
        (void)spt_format(path, sizeof path, "%s/%zu/%s", column->list, item, column->path);
    }
    for (size_t i = 0; i < sweep->count; i++) {
        add_cell(&lines[i + 1], sweep->entries[i].result, path);
    }
}

static void add_columns(spt_text *lines, const spt_sweep_results *sweep)
{
    const spt_sweep_column *columns = spt_sweep_first(sweep)->job->sweep->columns;
    bool more = true;
    for (size_t item = 0; more; item++) {
        more = false;
        for (const spt_sweep_column *column = columns; column->name != NULL; column++) {
            if (item < (column->list != NULL ? longest_list(sweep, column->list) : 1)) {
                add_column(lines, sweep, column, item);
                more = true;
            }
        }
    }
}

static void add_remarks(spt_text *lines, const spt_sweep_results *sweep)
{
    bool any = false;
    for (size_t i = 0; i < sweep->count; i++) {
        any = any || sweep->entries[i].remark != NULL;
    }
    spt_text_add(lines, any ? ",note" : "");
    for (size_t i = 0; any && i < sweep->count; i++) {
        spt_text_add(&lines[i + 1], ",");
        if (sweep->entries[i].remark != NULL) {
            spt_csv_add_text(&lines[i + 1], sweep->entries[i].remark);
        }
    }
}

void spt_sweep_csv(spt_text *text, const spt_result *result)
{
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_";
    const spt_sweep_results *sweep = spt_sweep_of(result);
    spt_text *lines = spt_allocate(sweep->count + 1, sizeof *lines);
    if (lines == NULL) {
        text->failed = true;
        return;
    }
    const char *name = sweep->parameter;
    (name[strspn(name, plain)] == '\0' ? spt_text_add : spt_csv_add_text)(lines, name);
    for (size_t i = 0; i < sweep->count; i++) {
        spt_text_number(&lines[i + 1], sweep->entries[i].value);
    }
    add_columns(lines, sweep);
    add_remarks(lines, sweep);
    for (size_t i = 0; i <= sweep->count; i++) {
        spt_text_add(&lines[i], "\n");
        spt_text_append(text, lines[i].data, lines[i].length);
        text->failed = text->failed || lines[i].failed;
        spt_text_free(&lines[i]);
    }
    free(lines);
}
