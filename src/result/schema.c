#include "result/schema.h"

#include "base/memory.h"

#include <string.h>

_Static_assert(sizeof(spt_bound) == sizeof(int), "a choice is stored as an int");

const spt_json_field spt_complex_parts[] = {
    {"re", 0, .kind = SPT_FIELD_FINITE},
    {"im", sizeof(double), .kind = SPT_FIELD_FINITE},
    {0},
};
const spt_json_field spt_complex_item = {.kind = SPT_FIELD_TUPLE, .fields = spt_complex_parts};

const spt_json_field spt_number_item = {.kind = SPT_FIELD_BOUND};

static const spt_json_field BOX[] = {
    {SPT_FIELD("x0", FINITE, spt_box, x0)},
    {SPT_FIELD("x1", FINITE, spt_box, x1)},
    {SPT_FIELD("y0", FINITE, spt_box, y0)},
    {SPT_FIELD("y1", FINITE, spt_box, y1)},
    {0},
};

static const spt_json_field CURVE_FIELDS[] = {
    {SPT_FIELD("hole", BOOL, spt_curve, hole)},
    {SPT_FIELD("clipped", BOOL, spt_curve, clipped)},
    {SPT_LIST("points", spt_curve, points.at, points.count, spt_complex_item), .required = true},
    {0},
};
const spt_json_field spt_curve_item = {.kind = SPT_FIELD_RECORD, .fields = CURVE_FIELDS};

static double hole_count(const void *set)
{
    return (double)spt_set_holes(set);
}

static double piece_count(const void *set)
{
    return (double)((const spt_set *)set)->curves.count - hole_count(set);
}

static const spt_json_field SET[] = {
    {SPT_FIELD("level", REAL, spt_set, level), .required = true},
    {SPT_FIELD("certainty", CHOICE, spt_set, certainty), .names = spt_certainty_names},
    {SPT_FIELD("slack", REAL, spt_set, slack)},
    {SPT_FIELD("area", REAL, spt_set, area), .required = true},
    {"pieces", .kind = SPT_FIELD_DERIVED, .derive = piece_count},
    {"holes", .kind = SPT_FIELD_DERIVED, .derive = hole_count},
    {SPT_FIELD("undecided_area", REAL, spt_set, undecided_area)},
    {SPT_FIELD("unsafe_area", REAL, spt_set, unsafe_area)},
    {SPT_LIST("curves", spt_set, curves.at, curves.count, spt_curve_item), .required = true},
    {SPT_LIST("lines", spt_set, lines.at, lines.count, spt_curve_item)},
    {SPT_LIST("dots", spt_set, dots.at, dots.count, spt_complex_item)},
    {SPT_LIST("undecided", spt_set, undecided.at, undecided.count, spt_complex_item)},
    {SPT_LIST("triangles", spt_set, triangles.at, triangles.count, spt_complex_item)},
    {0},
};

static const spt_json_field END_FIELDS[] = {
    {SPT_FIELD("lower", FINITE, spt_enclosure, lower)},
    {SPT_FIELD("upper", BOUND, spt_enclosure, upper)},
    {0},
};
const spt_json_field spt_enclosure_item = {.kind = SPT_FIELD_TUPLE, .fields = END_FIELDS};

static double exp_growth(const void *level)
{
    return spt_level_exp_growth(level);
}

static double power_growth(const void *level)
{
    return spt_level_power_growth(level);
}

const spt_json_field spt_level_fields[] = {
    {SPT_FIELD("eps", FINITE, spt_level, eps), .required = true},
    {SPT_FIELD("linear_level", REAL, spt_level, linear_level)},
    {SPT_FIELD("quadratic_level", REAL, spt_level, quadratic_level)},
    {SPT_FIELD("step", FINITE, spt_level, step)},
    {SPT_FIELD("tol", FINITE, spt_level, tol)},
    {SPT_FIELD("abscissa", OPTIONAL, spt_level, abscissa), .fields = &spt_enclosure_item},
    {SPT_FIELD("radius", OPTIONAL, spt_level, radius), .fields = &spt_enclosure_item},
    {"exp_growth", .kind = SPT_FIELD_DERIVED, .derive = exp_growth},
    {"power_growth", .kind = SPT_FIELD_DERIVED, .derive = power_growth},
    {SPT_FIELD("inner", RECORD, spt_level, inner), .fields = SET, .required = true},
    {SPT_FIELD("outer", RECORD, spt_level, outer), .fields = SET, .required = true},
    {0},
};
static const spt_json_field LEVEL = {.kind = SPT_FIELD_RECORD, .fields = spt_level_fields};

static const spt_json_field COUNTS[] = {
    {SPT_FIELD("triangles", INT64, spt_counts, triangles)},
    {SPT_FIELD("vertices", INT64, spt_counts, vertices)},
    {SPT_FIELD("section_tests", INT64, spt_counts, section_tests)},
    {SPT_FIELD("qh_windows", INT64, spt_counts, qh_windows)},
    {0},
};

static const spt_json_field SETTING_FIELDS[] = {
    {SPT_FIELD("name", TEXT, spt_setting, name), .required = true},
    {SPT_FIELD("value", TEXT, spt_setting, value), .required = true},
    {0},
};
static const spt_json_field SETTING = {.kind = SPT_FIELD_TUPLE, .fields = SETTING_FIELDS};
static const spt_json_field NOTE = {.kind = SPT_FIELD_TEXT, .required = true};

/* What every result has. "format" is read first, since it decides whether to go on. */
static const spt_json_field RESULT[] = {
    {"format", .kind = SPT_FIELD_FORMAT, .required = true},
    {"job", .kind = SPT_FIELD_JOB},
    {SPT_FIELD("name", TEXT, spt_result, name), .required = true},
    {SPT_FIELD("description", TEXT, spt_result, description)},
    {SPT_FIELD("swept", TEXT, spt_result, swept)},
    {SPT_FIELD("d", INT, spt_result, heading.d), .required = true},
    {SPT_FIELD("b", INT, spt_result, heading.b), .required = true},
    {SPT_FIELD("N", INT64, spt_result, heading.blocks), .required = true},
    {SPT_FIELD("N_inf", BOOL, spt_result, heading.endless)},
    {SPT_FIELD("offset", INT, spt_result, heading.offset)},
    {SPT_FIELD("order", INT64, spt_result, heading.order)},
    {SPT_FIELD("rows", INT64, spt_result, heading.rows)},
    {SPT_FIELD("step", REAL, spt_result, heading.step)},
    {SPT_FIELD("tol", REAL, spt_result, heading.tol)},
    {SPT_FIELD("bound", CHOICE, spt_result, heading.bound), .names = spt_bound_names,
     .required = true},
    {SPT_FIELD("truncation", CHOICE, spt_result, heading.truncation),
     .names = spt_truncation_names},
    {SPT_FIELD("method", CHOICE, spt_result, heading.method), .names = spt_method_names},
    {SPT_FIELD("eta", REAL, spt_result, heading.eta), .required = true},
    {SPT_FIELD("eta_kind", CHOICE, spt_result, heading.eta_kind), .names = spt_eta_kind_names,
     .required = true},
    {SPT_FIELD("delta", REAL, spt_result, heading.delta), .required = true},
    {SPT_FIELD("norm", REAL, spt_result, heading.norm)},
    {SPT_FIELD("region", TUPLE, spt_result, heading.region), .fields = BOX},
    {SPT_FIELD("clipped", BOOL, spt_result, heading.clipped)},
    {SPT_FIELD("no_outer_bound", BOOL, spt_result, heading.no_outer_bound)},
    {SPT_FIELD("proviso", TEXT, spt_result, proviso)},
    {SPT_LIST("notes", spt_result, notes, note_count, NOTE)},
    {SPT_FIELD("counts", RECORD, spt_result, counts), .fields = COUNTS},
    {SPT_LIST("options", spt_result, options.at, options.count, SETTING)},
    {SPT_FIELD("operator", TEXT, spt_result, source)},
    {SPT_LIST("levels", spt_result, levels, level_count, LEVEL)},
    {SPT_LIST("symbol", spt_result, symbol.at, symbol.count, spt_curve_item)},
    {SPT_LIST("eigenvalues", spt_result, eigenvalues.at, eigenvalues.count, spt_complex_item)},
    {SPT_LIST("eigenvalue_errors", spt_result, eigenvalue_errors.at, eigenvalue_errors.count,
              spt_number_item)},
    {SPT_LIST("section", spt_result, section.at, section.count, spt_complex_item)},
    {SPT_LIST("section_errors", spt_result, section_errors.at, section_errors.count,
              spt_number_item)},
    {0},
};
_Static_assert(SPT_COUNT(RESULT) <= SPT_MAX_FIELDS, "the reader has a slot for each field");

const spt_json_field spt_result_schema = {.kind = SPT_FIELD_RECORD, .fields = RESULT};

bool spt_json_field_is_list(const spt_json_field *field)
{
    return field->kind == SPT_FIELD_LIST || field->kind == SPT_FIELD_FIXED_LIST ||
           field->kind == SPT_FIELD_SAMPLES;
}

size_t spt_json_field_count(const spt_json_field *list, const void *base)
{
    if (list->kind == SPT_FIELD_SAMPLES) {
        const spt_samples *grid = base;
        return grid->nx > 0 && grid->ny > 0 ? (size_t)grid->nx * (size_t)grid->ny : 0;
    }
    return *(const size_t *)((const char *)base + list->count_offset);
}

const void *spt_json_field_item(const spt_json_field *list, const void *base, size_t index)
{
    const char *items = (const char *)base + list->offset;
    if (list->kind != SPT_FIELD_FIXED_LIST) {
        memcpy(&items, (const char *)base + list->offset, sizeof(const char *));
    }
    return items + index * list->item_size;
}

const void *spt_job_fields_base(const spt_result *result)
{
    return result->own != NULL ? result->own : result;
}

static void free_value(const spt_json_field *field, char *base)
{
    char *value = base + field->offset;
    char *block = NULL;
    if (field->kind == SPT_FIELD_TEXT || field->kind == SPT_FIELD_LIST ||
        field->kind == SPT_FIELD_SAMPLES) {
        memcpy(&block, value, sizeof block);
    }
    if (field->kind == SPT_FIELD_RECORD || field->kind == SPT_FIELD_TUPLE) {
        spt_json_fields_free(field->fields, value);
    } else if (field->kind == SPT_FIELD_RESULT) {
        spt_result_free(*(spt_result **)(void *)value);
    } else if (field->kind == SPT_FIELD_OPTIONAL) {
        free_value(field->fields, value);
    } else if (spt_json_field_is_list(field)) {
        char *items = field->kind == SPT_FIELD_FIXED_LIST ? value : block;
        for (size_t i = 0; items != NULL && i < spt_json_field_count(field, base); i++) {
            free_value(field->fields, items + i * field->item_size);
        }
    }
    free(block);
}

void spt_json_fields_free(const spt_json_field *fields, void *record)
{
    for (; fields != NULL && fields->name != NULL; fields++) {
        free_value(fields, record);
    }
}
