/* A number or a text of a result by its path in result.json, found in the result itself. */
#include "base/error.h"
#include "result/schema.h"

#include <string.h>

typedef struct location {
    const spt_json_field *field;
    const void *base;
} location;

static size_t member_count(const spt_json_field *fields)
{
    size_t count = 0;
    while (fields[count].name != NULL) {
        count++;
    }
    return count;
}

static bool parse_index(const char *word, size_t length, size_t count, size_t *index)
{
    *index = 0;
    for (size_t i = 0; i < length; i++) {
        if (word[i] < '0' || word[i] > '9' || *index >= count) {
            return false;
        }
        *index = 10 * *index + (size_t)(word[i] - '0');
    }
    return length > 0 && *index < count;
}

static bool descend_in_result(location *at, const spt_result *result, const char *word,
                              size_t length);

/* Moves to the member or item that `word` names. */
static bool descend(location *at, const char *word, size_t length)
{
    const spt_json_field *field = at->field;
    const void *value = (const char *)at->base + field->offset;
    size_t index = 0;
    if (spt_json_field_is_list(field) &&
        parse_index(word, length, spt_json_field_count(field, at->base), &index)) {
        *at = (location){field->fields, spt_json_field_item(field, at->base, index)};
        return true;
    }
    if (field->kind == SPT_FIELD_TUPLE &&
        parse_index(word, length, member_count(field->fields), &index)) {
        *at = (location){&field->fields[index], value};
        return true;
    }
    if (field->kind == SPT_FIELD_RESULT) {
        return descend_in_result(at, *(spt_result *const *)value, word, length);
    }
    if (field->kind == SPT_FIELD_RECORD) {
        for (const spt_json_field *member = field->fields; member->name != NULL; member++) {
            if (strlen(member->name) == length && memcmp(member->name, word, length) == 0) {
                *at = (location){member, value};
                return true;
            }
        }
    }
    return false;
}

/* A result's members are the common fields, and then its job's. */
static bool descend_in_result(location *at, const spt_result *result, const char *word,
                              size_t length)
{
    if (result == NULL) {
        return false;
    }
    const spt_json_field of_job = {.kind = SPT_FIELD_RECORD, .fields = result->job->fields};
    location inside[] = {{&spt_result_schema, result}, {&of_job, spt_job_fields_base(result)}};
    for (int i = 0; i < 2 && inside[i].field->fields != NULL; i++) {
        if (descend(&inside[i], word, length)) {
            *at = inside[i];
            return true;
        }
    }
    return false;
}

/* What an optional field holds, if it is not null. */
static location unwrapped(location at)
{
    const void *value = (const char *)at.base + at.field->offset;
    const bool holds = at.field->kind == SPT_FIELD_OPTIONAL && *(const bool *)value;
    return holds ? (location){at.field->fields, value} : at;
}

/* NAN if what is there is no number. */
static double number_at(location at)
{
    const void *value = (const char *)at.base + at.field->offset;
    switch (at.field->kind) {
    case SPT_FIELD_FORMAT:
        return SPT_RESULT_FORMAT;
    case SPT_FIELD_BOOL:
        return *(const bool *)value;
    case SPT_FIELD_INT:
    case SPT_FIELD_SIGNED:
        return *(const int *)value;
    case SPT_FIELD_INT64:
    case SPT_FIELD_SITE:
        return (double)*(const int64_t *)value;
    case SPT_FIELD_FINITE:
    case SPT_FIELD_REAL:
    case SPT_FIELD_BOUND:
        return isfinite(*(const double *)value) ? *(const double *)value : INFINITY;
    case SPT_FIELD_IF_FINITE:
        return isfinite(*(const double *)value) ? 1 : INFINITY;
    case SPT_FIELD_DERIVED:
        return isnan(at.field->derive(at.base)) ? INFINITY : at.field->derive(at.base);
    case SPT_FIELD_OPTIONAL:
        return INFINITY;
    case SPT_FIELD_TUPLE:
        return (double)member_count(at.field->fields);
    default:
        return spt_json_field_is_list(at.field) ? (double)spt_json_field_count(at.field, at.base)
                                                : NAN;
    }
}

/* Follows a path. Returns NULL, or the end of the first word that leads nowhere. */
static const char *follow(const spt_result *result, const char *path, location *at)
{
    *at = (location){&spt_result_schema, result};
    for (const char *word = path;; word++) {
        const size_t length = strcspn(word, "/");
        const bool found =
            word == path ? descend_in_result(at, result, word, length) : descend(at, word, length);
        word += length;
        if (!found || *word == '\0') {
            return found ? NULL : word;
        }
        *at = unwrapped(*at);
    }
}

static spt_status locate(const spt_result *result, const char *path, location *at, spt_error *error)
{
    const char *lost = follow(result, path, at);
    return lost == NULL ? SPT_OK
                        : SPT_FAIL(error, SPT_BAD_INPUT, "the result has no '%.*s'",
                                   (int)spt_min(lost - path, 200), path);
}

spt_status spt_result_number(const spt_result *result, const char *path, double *value,
                             spt_error *error)
{
    if (result == NULL || path == NULL || value == NULL) {
        return SPT_FAIL(error, SPT_BAD_INPUT, "spt_result_number: an argument is NULL");
    }
    *value = NAN;
    location at;
    SPT_TRY(locate(result, path, &at, error));
    *value = number_at(unwrapped(at));
    return isnan(*value) ? SPT_FAIL(error, SPT_BAD_INPUT, "'%s' is no number", path) : SPT_OK;
}

typedef struct numbers {
    double *at;
    size_t room, count;
} numbers;

/* False at anything but numbers, and lists and tuples of them. */
static bool gather(location at, numbers *found)
{
    at = unwrapped(at);
    const spt_json_field *field = at.field;
    bool good = true;
    if (spt_json_field_is_list(field)) {
        for (size_t i = 0; good && i < spt_json_field_count(field, at.base); i++) {
            good = gather((location){field->fields, spt_json_field_item(field, at.base, i)}, found);
        }
    } else if (field->kind == SPT_FIELD_TUPLE) {
        for (const spt_json_field *member = field->fields; good && member->name != NULL; member++) {
            good = gather((location){member, (const char *)at.base + field->offset}, found);
        }
    } else {
        const double value = number_at(at);
        if (found->count < found->room) {
            found->at[found->count] = value;
        }
        found->count++;
        good = !isnan(value);
    }
    return good;
}

spt_status spt_result_numbers(const spt_result *result, const char *path, double *values,
                              size_t room, size_t *count, spt_error *error)
{
    if (result == NULL || path == NULL || count == NULL || (values == NULL && room > 0)) {
        return SPT_FAIL(error, SPT_BAD_INPUT, "spt_result_numbers: an argument is NULL");
    }
    *count = 0;
    location at;
    SPT_TRY(locate(result, path, &at, error));
    numbers found = {.room = room};
    found.at = values;
    if (!gather(at, &found)) {
        return SPT_FAIL(error, SPT_BAD_INPUT, "'%s' is no number, and no list of them", path);
    }
    *count = found.count;
    return SPT_OK;
}

const char *spt_result_text(const spt_result *result, const char *path)
{
    location at;
    if (result == NULL || path == NULL || follow(result, path, &at) != NULL) {
        return NULL;
    }
    const void *value = (const char *)at.base + at.field->offset;
    if (at.field->kind == SPT_FIELD_JOB) {
        return ((const spt_result *)at.base)->job->info.name;
    }
    if (at.field->kind == SPT_FIELD_CHOICE) {
        return at.field->names[*(const int *)value];
    }
    return at.field->kind == SPT_FIELD_TEXT ? *(char *const *)value : NULL;
}
