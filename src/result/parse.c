/* result.json into a result. A record is passed once to find its members, which are then read in
 * the schema's order. The schema is a few levels deep, so the time is linear in the text. */
#include "base/error.h"
#include "base/memory.h"
#include "result/json.h"
#include "result/schema.h"

#include <inttypes.h>
#include <limits.h>
#include <string.h>

static bool read_value(spt_json *json, const spt_json_field *field, char *base);
static bool read_result(spt_json *json, spt_result **made);

static bool read_format(spt_json *json)
{
    int64_t format = 0;
    if (!spt_json_integer(json, 1, INT_MAX, &format)) {
        return false;
    }
    return format <= SPT_RESULT_FORMAT ||
           spt_json_fail(json,
                         "this result has format %" PRId64 ", and spectrace %s reads only format "
                         "%d; use a newer spectrace",
                         format, spt_version(), SPT_RESULT_FORMAT);
}

static bool read_bool(spt_json *json, bool *value)
{
    *value = spt_json_accept(json, "true");
    return *value || spt_json_accept(json, "false") ||
           spt_json_fail(json, "expected true or false");
}

static bool read_int(spt_json *json, int least, int *value)
{
    int64_t wide = 0;
    const bool good = spt_json_integer(json, least, INT_MAX, &wide);
    *value = good ? (int)wide : 0;
    return good;
}

static bool read_real(spt_json *json, spt_json_field_kind kind, double *value)
{
    if (kind != SPT_FIELD_FINITE && spt_json_accept(json, "null")) {
        *value = kind == SPT_FIELD_BOUND ? INFINITY : NAN;
        return true;
    }
    return spt_json_number(json, value);
}

static bool read_text(spt_json *json, char **string)
{
    spt_text text = {0};
    if (!spt_json_string(json, &text)) {
        spt_text_free(&text);
        return false;
    }
    *string = text.data;
    return true;
}

static bool read_choice(spt_json *json, const spt_json_field *field, int *choice)
{
    char *word = NULL;
    if (!read_text(json, &word)) {
        return false;
    }
    int index = 0;
    while (field->names[index] != NULL && strcmp(field->names[index], word) != 0) {
        index++;
    }
    free(word);
    if (field->names[index] == NULL) {
        return spt_json_fail(json, "unknown value of \"%s\"", field->name);
    }
    *choice = index;
    return true;
}

static bool read_job(spt_json *json, spt_result *result)
{
    char *name = NULL;
    if (!read_text(json, &name)) {
        return false;
    }
    size_t i = 0;
    while ((result->job = spt_stored_type_at(i)) != NULL &&
           strcmp(result->job->info.name, name) != 0) {
        i++;
    }
    free(name);
    return result->job != NULL || spt_json_fail(json, "unknown value of \"job\"");
}

/* Passes one member of an object, and notes where its value starts if the schema knows it. */
static bool find_member(spt_json *json, const spt_json_field *fields, const char **starts)
{
    char *key = NULL;
    if (!read_text(json, &key)) {
        return false;
    }
    size_t i = 0;
    while (fields[i].name != NULL && strcmp(fields[i].name, key) != 0) {
        i++;
    }
    free(key);
    if (!spt_json_expect(json, ":")) {
        return false;
    }
    if (fields[i].name != NULL) {
        if (starts[i] != NULL) {
            return spt_json_fail(json, "duplicate key \"%s\"", fields[i].name);
        }
        starts[i] = json->at;
    }
    return spt_json_skip(json);
}

static bool read_record(spt_json *json, const spt_json_field *fields, char *record)
{
    const char *starts[SPT_MAX_FIELDS] = {NULL};
    if (!spt_json_expect(json, "{")) {
        return false;
    }
    spt_json member = *json;
    const char *opening = json->at - 1;
    if (spt_json_peek(json) != '}') {
        do {
            if (!find_member(json, fields, starts)) {
                return false;
            }
        } while (spt_json_accept(json, ","));
    }
    bool good = spt_json_expect(json, "}");
    for (size_t i = 0; good && fields[i].name != NULL; i++) {
        member.at = starts[i] != NULL ? starts[i] : opening;
        if (starts[i] != NULL) {
            good = read_value(&member, &fields[i], record);
        } else if (fields[i].required) {
            good = spt_json_fail(&member, "\"%s\" is missing, so this is no spectrace result",
                                 fields[i].name);
        }
    }
    return good;
}

static bool read_tuple(spt_json *json, const spt_json_field *fields, char *record)
{
    for (const spt_json_field *field = fields; field->name != NULL; field++) {
        if (!spt_json_expect(json, field == fields ? "[" : ",") ||
            !read_value(json, field, record)) {
            return false;
        }
    }
    return spt_json_expect(json, "]");
}

/* Makes room for item `index` and zeroes it. NULL on failure. */
static char *new_item(spt_json *json, const spt_json_field *list, char *base, size_t index,
                      size_t *capacity)
{
    char *items = base + list->offset;
    if (list->kind != SPT_FIELD_FIXED_LIST) {
        memcpy(&items, base + list->offset, sizeof items);
        items = spt_grow(items, capacity, index + 1, list->item_size);
        memcpy(base + list->offset, &items, sizeof items);
        if (items == NULL || *capacity <= index) {
            (void)spt_json_no_memory(json);
            return NULL;
        }
    } else if (index == list->room) {
        (void)spt_json_fail(json, "\"%s\" has more than %zu items", list->name, list->room);
        return NULL;
    }
    return memset(items + index * list->item_size, 0, list->item_size);
}

static bool read_list(spt_json *json, const spt_json_field *list, char *base)
{
    if (!spt_json_expect(json, "[")) {
        return false;
    }
    size_t count = 0;
    size_t capacity = 0;
    if (spt_json_peek(json) != ']') {
        do {
            char *item = new_item(json, list, base, count++, &capacity);
            /* Counted before it is read, so that a half-read item is freed with the rest. */
            if (item != NULL && list->kind != SPT_FIELD_SAMPLES) {
                memcpy(base + list->count_offset, &count, sizeof count);
            }
            if (item == NULL || !read_value(json, list->fields, item)) {
                return false;
            }
        } while (spt_json_accept(json, ","));
    }
    if (list->kind == SPT_FIELD_SAMPLES && count != spt_json_field_count(list, base)) {
        return spt_json_fail(json, "\"%s\" does not hold nx * ny values", list->name);
    }
    return spt_json_expect(json, "]");
}

static bool read_value(spt_json *json, const spt_json_field *field, char *base)
{
    void *value = base + field->offset;
    switch (field->kind) {
    case SPT_FIELD_FORMAT:
        return read_format(json);
    case SPT_FIELD_JOB:
        return read_job(json, value);
    case SPT_FIELD_BOOL:
        return read_bool(json, value);
    case SPT_FIELD_INT:
        return read_int(json, -1, value);
    case SPT_FIELD_SIGNED:
        return read_int(json, -INT_MAX, value);
    case SPT_FIELD_INT64:
        return spt_json_integer(json, 0, INT64_MAX, value);
    case SPT_FIELD_SITE:
        /* The range leaves room to add a length. */
        return spt_json_integer(json, INT64_MIN / 2, INT64_MAX / 2, value);
    case SPT_FIELD_FINITE:
    case SPT_FIELD_REAL:
    case SPT_FIELD_BOUND:
        return read_real(json, field->kind, value);
    case SPT_FIELD_IF_FINITE:
    case SPT_FIELD_DERIVED:
        return spt_json_skip(json);
    case SPT_FIELD_OPTIONAL:
        *(bool *)value = !spt_json_accept(json, "null");
        return !*(bool *)value || read_value(json, field->fields, value);
    case SPT_FIELD_CHOICE:
        return read_choice(json, field, value);
    case SPT_FIELD_TEXT:
        return (!field->required && spt_json_accept(json, "null")) || read_text(json, value);
    case SPT_FIELD_RESULT:
        return spt_json_accept(json, "null") || read_result(json, value);
    case SPT_FIELD_RECORD:
        return read_record(json, field->fields, value);
    case SPT_FIELD_TUPLE:
        return read_tuple(json, field->fields, value);
    default:
        return read_list(json, field, base);
    }
}

/* What the writers and the figures rely on, beyond each field's own type. */
static const char *inconsistency(const spt_result *result)
{
    const char *fault = result->job->fault != NULL ? result->job->fault(result) : NULL;
    if (fault != NULL) {
        return fault;
    }
    const size_t errors[] = {result->eigenvalue_errors.count, result->section_errors.count};
    if ((errors[0] > 0 && errors[0] != result->eigenvalues.count) ||
        (errors[1] > 0 && errors[1] != result->section.count)) {
        return "there must be one error for each eigenvalue, or none";
    }
    return result->level_count > SPT_MAX_LIST ? "there are too many levels" : NULL;
}

/* The common fields name the job, whose own are then read from the same object. The caller frees
 * the result, also after a failure. */
static bool read_result(spt_json *json, spt_result **made)
{
    spt_result *result = *made = spt_allocate(1, sizeof *result);
    if (result == NULL) {
        return spt_json_no_memory(json);
    }
    result->job = &spt_trace_job; /* unless the text names another */
    result->heading.offset = -1;
    spt_json again = *json;
    if (!read_value(json, &spt_result_schema, (char *)result)) {
        return false;
    }
    if (!spt_result_set_job(result, result->job)) {
        return spt_json_no_memory(json);
    }
    if (result->job->fields != NULL &&
        !read_record(&again, result->job->fields, result->own != NULL ? result->own : result)) {
        return false;
    }
    const char *cause = inconsistency(result);
    if (cause != NULL) {
        spt_report(json->error, SPT_BAD_INPUT, "%.600s: %s", json->place, cause);
    }
    return cause == NULL;
}

spt_status spt_result_parse(const char *text, size_t length, const char *place, spt_result **result,
                            spt_error *error)
{
    static const char byte_order_mark[] = "\xEF\xBB\xBF";
    const size_t mark = sizeof byte_order_mark - 1;
    const size_t skipped = length >= mark && memcmp(text, byte_order_mark, mark) == 0 ? mark : 0;
    *result = NULL;
    spt_result *fresh = NULL;
    spt_error fault = {.status = SPT_OK};
    spt_json json = {text + skipped, text + skipped, text + length, place, &fault};
    if (read_result(&json, &fresh) &&
        (spt_json_peek(&json) < 0 || spt_json_fail(&json, "there is text after the result"))) {
        *result = fresh;
        return SPT_OK;
    }
    spt_result_free(fresh);
    return SPT_FAIL(error, fault.status, "%s", fault.message);
}
