/* A result as JSON. */
#include "base/error.h"
#include "base/unicode.h"
#include "result/schema.h"

#include <inttypes.h>

static void print_value(spt_text *text, const spt_json_field *field, const void *base, int depth);

static void print_string(spt_text *text, const char *string)
{
    if (string == NULL) {
        spt_text_add(text, "null");
        return;
    }
    spt_text_add(text, "\"");
    while (*string != '\0') {
        const uint32_t code = spt_utf8_next(&string);
        if (code == '\n') {
            spt_text_add(text, "\\n");
        } else if (spt_is_control(code)) {
            spt_text_printf(text, "\\u%04" PRIx32, code);
        } else {
            spt_text_add(text, code == '"' || code == '\\' ? "\\" : "");
            spt_utf8_append(text, code);
        }
    }
    spt_text_add(text, "\"");
}

static void print_real(spt_text *text, double value)
{
    if (isfinite(value)) {
        spt_text_number(text, value);
    } else {
        spt_text_add(text, "null");
    }
}

static void new_line(spt_text *text, const char *after, int depth)
{
    spt_text_printf(text, "%s\n%*s", after, 2 * depth, "");
}

/* `opening` comes before the first member. */
static void print_members(spt_text *text, const char *opening, const spt_json_field *fields,
                          const void *record, int depth)
{
    for (const spt_json_field *field = fields; field != NULL && field->name != NULL; field++) {
        new_line(text, field == fields ? opening : ",", depth + 1);
        spt_text_printf(text, "\"%s\": ", field->name);
        print_value(text, field, record, depth + 1);
    }
}

static void print_record(spt_text *text, const spt_json_field *fields, const void *record,
                         int depth)
{
    print_members(text, "{", fields, record, depth);
    new_line(text, "", depth);
    spt_text_add(text, "}");
}

static void print_result(spt_text *text, const spt_result *result, int depth)
{
    if (result == NULL) {
        spt_text_add(text, "null");
        return;
    }
    print_members(text, "{", spt_result_schema.fields, result, depth);
    print_members(text, ",", result->job->fields, spt_job_fields_base(result), depth);
    new_line(text, "", depth);
    spt_text_add(text, "}");
}

static void print_tuple(spt_text *text, const spt_json_field *fields, const void *record, int depth)
{
    for (const spt_json_field *field = fields; field->name != NULL; field++) {
        spt_text_add(text, field == fields ? "[" : ", ");
        print_value(text, field, record, depth);
    }
    spt_text_add(text, "]");
}

/* Records and notes take a line each; points and samples share one. */
static void print_list(spt_text *text, const spt_json_field *list, const void *base, int depth)
{
    const size_t count = spt_json_field_count(list, base);
    const spt_json_field_kind kind = list->fields->kind;
    const bool tall = count > 0 && (kind == SPT_FIELD_RECORD || kind == SPT_FIELD_TEXT);
    spt_text_add(text, "[");
    for (size_t i = 0; i < count && !text->failed; i++) {
        if (tall) {
            new_line(text, i > 0 ? "," : "", depth + 1);
        } else if (i > 0) {
            spt_text_add(text, ", ");
        }
        print_value(text, list->fields, spt_json_field_item(list, base, i), depth + 1);
    }
    if (tall) {
        new_line(text, "", depth);
    }
    spt_text_add(text, "]");
}

static void print_value(spt_text *text, const spt_json_field *field, const void *base, int depth)
{
    const void *value = (const char *)base + field->offset;
    switch (field->kind) {
    case SPT_FIELD_FORMAT:
        spt_text_printf(text, "%d", SPT_RESULT_FORMAT);
        break;
    case SPT_FIELD_JOB:
        print_string(text, ((const spt_result *)base)->job->info.name);
        break;
    case SPT_FIELD_BOOL:
        spt_text_add(text, *(const bool *)value ? "true" : "false");
        break;
    case SPT_FIELD_INT:
    case SPT_FIELD_SIGNED:
        spt_text_printf(text, "%d", *(const int *)value);
        break;
    case SPT_FIELD_INT64:
    case SPT_FIELD_SITE:
        spt_text_printf(text, "%" PRId64, *(const int64_t *)value);
        break;
    case SPT_FIELD_FINITE:
    case SPT_FIELD_REAL:
    case SPT_FIELD_BOUND:
        print_real(text, *(const double *)value);
        break;
    case SPT_FIELD_IF_FINITE:
        spt_text_add(text, isfinite(*(const double *)value) ? "true" : "null");
        break;
    case SPT_FIELD_DERIVED:
        print_real(text, field->derive(base));
        break;
    case SPT_FIELD_OPTIONAL:
        if (*(const bool *)value) {
            print_value(text, field->fields, value, depth);
        } else {
            spt_text_add(text, "null");
        }
        break;
    case SPT_FIELD_CHOICE:
        print_string(text, field->names[*(const int *)value]);
        break;
    case SPT_FIELD_TEXT:
        print_string(text, *(char *const *)value);
        break;
    case SPT_FIELD_RESULT:
        print_result(text, *(spt_result *const *)value, depth);
        break;
    case SPT_FIELD_RECORD:
        print_record(text, field->fields, value, depth);
        break;
    case SPT_FIELD_TUPLE:
        print_tuple(text, field->fields, value, depth);
        break;
    default:
        print_list(text, field, base, depth);
    }
}

spt_status spt_result_json(const spt_result *result, char **text, spt_error *error)
{
    if (text != NULL) {
        *text = NULL;
    }
    if (result == NULL || text == NULL) {
        return SPT_FAIL(error, SPT_BAD_INPUT, "spt_result_json: an argument is NULL");
    }
    spt_text json = {0};
    print_result(&json, result, 0);
    spt_text_add(&json, "\n");
    *text = spt_text_take(&json);
    return *text != NULL ? SPT_OK : SPT_OUT_OF_MEMORY(error);
}
