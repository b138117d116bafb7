/* What a sweep says of its entries: each one's answer, and once what they have in common. */
#include "base/error.h"
#include "base/unicode.h"
#include "sweep/sweep.h"

#include <string.h>

/* A note names at most so many of the values at which it arose. */
enum { MOST_NAMED = 6 };

/* A summary that would pass about so many lines shows only some of the values. */
enum { MOST_LINES = 48, LEAST_SHOWN = 6 };

typedef enum likeness { UNLIKE, ALIKE /* but for their numbers */, SAME } likeness;

static const char *past_number(const char *at)
{
    static const char digits[] = "0123456789";
    return strspn(at + (*at == '-'), digits) > 0 ? at + strspn(at, "0123456789.e+-") : at;
}

static likeness compare_notes(const char *a, const char *b)
{
    if (strcmp(a, b) == 0) {
        return SAME;
    }
    for (; *(a = past_number(a)) == *(b = past_number(b)); a++, b++) {
        if (*a == '\0') {
            return ALIKE;
        }
    }
    return UNLIKE;
}

static likeness nearest_note(const spt_result *result, const char *note)
{
    likeness best = UNLIKE;
    for (size_t i = 0; result != NULL && i < result->note_count; i++) {
        const likeness own = compare_notes(result->notes[i], note);
        best = own > best ? own : best;
    }
    return best;
}

/* Appends `lead` and the values that have the note to that degree, if any do; and counts them. */
static size_t add_values(spt_text *text, const char *lead, const spt_sweep_results *sweep,
                         const char *note, likeness degree)
{
    size_t count = 0;
    for (size_t i = 0; i < sweep->count; i++) {
        if (nearest_note(sweep->entries[i].result, note) != degree || count++ >= MOST_NAMED) {
            continue;
        }
        if (count == 1) {
            spt_text_printf(text, "%s%s = ", lead, sweep->parameter);
        }
        spt_text_printf(text, "%s%g", count > 1 ? ", " : "", sweep->entries[i].value);
    }
    if (count > MOST_NAMED) {
        spt_text_printf(text, " and %zu more", count - MOST_NAMED);
    }
    return count;
}

/* Passes on a note of entry `first`, unless an earlier entry has one like it. */
static spt_status pass_on(spt_result *result, size_t first, const char *note, spt_error *error)
{
    const spt_sweep_results *sweep = spt_sweep_of(result);
    for (size_t i = 0; i < first; i++) {
        if (nearest_note(sweep->entries[i].result, note) != UNLIKE) {
            return SPT_OK;
        }
    }
    spt_text text = {0};
    const bool everywhere = add_values(&text, "at ", sweep, note, SAME) == sweep->count;
    spt_text_printf(&text, ": %s", note);
    (void)add_values(&text, "; likewise at ", sweep, note, ALIKE);
    const spt_status status =
        text.failed ? SPT_OUT_OF_MEMORY(error)
                    : spt_result_add_note(result, error, "%s", everywhere ? note : text.data);
    spt_text_free(&text);
    return status;
}

static double looseness(const spt_heading *heading)
{
    return heading->no_outer_bound ? INFINITY : heading->eta + heading->delta;
}

/* The first entry's description, with its value unless it suits all. */
static spt_status describe(spt_result *result, spt_error *error)
{
    const spt_sweep_results *sweep = spt_sweep_of(result);
    const spt_result *first = spt_sweep_first(sweep);
    if (first->description == NULL) {
        return SPT_OK;
    }
    bool same = true;
    for (size_t i = 0; i < sweep->count; i++) {
        const spt_result *own = sweep->entries[i].result;
        same = same && (own == NULL || (own->description != NULL &&
                                        strcmp(own->description, first->description) == 0));
    }
    spt_text line = {0};
    if (!same) {
        spt_text_printf(&line, "at %s: ", first->swept);
    }
    spt_text_add(&line, first->description);
    result->description = spt_text_take(&line);
    return result->description != NULL ? SPT_OK : SPT_OUT_OF_MEMORY(error);
}

spt_status spt_sweep_sum_up(spt_result *result, spt_error *error)
{
    const spt_sweep_results *sweep = spt_sweep_of(result);
    result->heading = spt_sweep_first(sweep)->heading;
    for (size_t i = 0; i < sweep->count; i++) {
        const spt_sweep_entry *entry = &sweep->entries[i];
        const spt_result *own = entry->result;
        if (own == NULL) {
            SPT_TRY(spt_result_add_note(result, error, "%s = %g has no result: %s",
                                        sweep->parameter, entry->value, entry->remark));
            continue;
        }
        for (size_t k = 0; k < own->note_count; k++) {
            SPT_TRY(pass_on(result, i, own->notes[k], error));
        }
        if (looseness(&own->heading) > looseness(&result->heading)) {
            result->heading = own->heading;
        }
        result->counts.triangles += own->counts.triangles;
        result->counts.vertices += own->counts.vertices;
        result->counts.section_tests += own->counts.section_tests;
        result->counts.qh_windows += own->counts.qh_windows;
    }
    return describe(result, error);
}

static bool guarantees_agree(const spt_sweep_results *sweep)
{
    const spt_result *first = spt_sweep_first(sweep);
    spt_text common = {0};
    first->job->guarantee(&common, first);
    bool same = common.data != NULL && !common.failed;
    for (size_t i = 0; same && i < sweep->count; i++) {
        const spt_result *result = sweep->entries[i].result;
        if (result != NULL) {
            spt_text own = {0};
            result->job->guarantee(&own, result);
            same = own.data != NULL && !own.failed && strcmp(own.data, common.data) == 0;
            spt_text_free(&own);
        }
    }
    spt_text_free(&common);
    return same;
}

/* One line follows the value directly, and several stand indented below it. Frees the lines. */
static void add_lines(spt_text *text, spt_text *lines)
{
    const char *line = lines->data != NULL ? lines->data : "";
    const bool lone = strcspn(line, "\n") + 1 >= lines->length;
    while (*line != '\0') {
        const size_t length = strcspn(line, "\n");
        spt_text_add(text, lone ? " " : "\n  ");
        spt_text_append(text, line, length);
        line += length + (line[length] == '\n');
    }
    spt_text_add(text, "\n");
    text->failed = text->failed || lines->failed;
    spt_text_free(lines);
}

static spt_text lines_of(const spt_result *result, bool with_guarantee)
{
    spt_text lines = {0};
    if (result == NULL) {
        spt_text_add(&lines, "no result\n");
        return lines;
    }
    result->job->answer(&lines, result);
    if (with_guarantee) {
        result->job->guarantee(&lines, result);
    }
    return lines;
}

/* As many values as fit, if they are like the first. */
static size_t count_shown(const spt_sweep_results *sweep, bool with_guarantee)
{
    spt_text lines = lines_of(spt_sweep_first(sweep), with_guarantee);
    size_t each = 0;
    for (size_t i = 0; i < lines.length; i++) {
        each += lines.data[i] == '\n';
    }
    spt_text_free(&lines);
    const size_t room = each > 1 ? MOST_LINES / (each + 1) : MOST_LINES;
    return (size_t)spt_min((int64_t)sweep->count, spt_max((int64_t)room, LEAST_SHOWN));
}

void spt_sweep_answer(spt_text *text, const spt_result *result)
{
    const spt_sweep_results *sweep = spt_sweep_of(result);
    const bool differ = !guarantees_agree(sweep);
    const size_t shown = count_shown(sweep, differ);
    for (size_t k = 0; k < shown; k++) {
        const spt_sweep_entry *entry = &sweep->entries[spt_evenly_chosen(k, shown, sweep->count)];
        spt_text lines = lines_of(entry->result, differ);
        spt_text_add_line(text, sweep->parameter);
        spt_text_printf(text, " = %.10g:", entry->value);
        add_lines(text, &lines);
    }
    if (shown < sweep->count) {
        spt_text_printf(text, "These are %zu of %zu values; sweep.csv has all%s.\n", shown,
                        sweep->count, differ ? ", and each result has its own guarantee" : "");
    }
}

/* Guarantees that differ stand with their answers. */
void spt_sweep_guarantee(spt_text *text, const spt_result *result)
{
    const spt_sweep_results *sweep = spt_sweep_of(result);
    const spt_result *first = spt_sweep_first(sweep);
    if (guarantees_agree(sweep)) {
        first->job->guarantee(text, first);
    }
    spt_text_add(text, "Nothing is claimed between the values.\n");
}
