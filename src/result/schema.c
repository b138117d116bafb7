#include "result/schema.h"

#include "base/memory.h"

#include <string.h>

_Static_assert(sizeof(spt_job) == sizeof(int) && sizeof(spt_bound) == sizeof(int),
               "a choice is stored as an int");

#define FIELD(key, how, type, member)                                                              \
    .name = (key), .kind = SPT_FIELD_##how, .offset = offsetof(type, member)
#define LIST(key, type, member, counter, item)                                                     \
    FIELD(key, LIST, type, member), .count_offset = offsetof(type, counter), .fields = &(item),    \
                                    .item_size = sizeof *((type *)NULL)->member
#define REQUIRED .required = true
#define ONLY(job) .jobs = 1U << (job)

static const spt_field COMPLEX[] = {
    {"re", 0, .kind = SPT_FIELD_FINITE},
    {"im", sizeof(double), .kind = SPT_FIELD_FINITE},
    {0},
};
static const spt_field Z = {.kind = SPT_FIELD_TUPLE, .fields = COMPLEX};

static const spt_field NUMBER = {.kind = SPT_FIELD_BOUND};

static const spt_field BOX[] = {
    {FIELD("x0", FINITE, spt_box, x0)},
    {FIELD("x1", FINITE, spt_box, x1)},
    {FIELD("y0", FINITE, spt_box, y0)},
    {FIELD("y1", FINITE, spt_box, y1)},
    {0},
};

static const spt_field CURVE_FIELDS[] = {
    {FIELD("hole", BOOL, spt_curve, hole)},
    {FIELD("clipped", BOOL, spt_curve, clipped)},
    {LIST("points", spt_curve, points.at, points.count, Z), REQUIRED},
    {0},
};
static const spt_field CURVE = {.kind = SPT_FIELD_RECORD, .fields = CURVE_FIELDS};

static const spt_field SET[] = {
    {FIELD("level", REAL, spt_set, level), REQUIRED},
    {FIELD("certainty", CHOICE, spt_set, certainty), .names = spt_certainty_names},
    {FIELD("slack", REAL, spt_set, slack)},
    {FIELD("area", REAL, spt_set, area), REQUIRED},
    {FIELD("undecided_area", REAL, spt_set, undecided_area)},
    {FIELD("unsafe_area", REAL, spt_set, unsafe_area)},
    {LIST("curves", spt_set, curves.at, curves.count, CURVE), REQUIRED},
    {LIST("lines", spt_set, lines.at, lines.count, CURVE)},
    {LIST("dots", spt_set, dots.at, dots.count, Z)},
    {LIST("undecided", spt_set, undecided.at, undecided.count, Z)},
    {LIST("triangles", spt_set, triangles.at, triangles.count, Z)},
    {0},
};

static const spt_field END_FIELDS[] = {
    {FIELD("lower", FINITE, spt_enclosure, lower)},
    {FIELD("upper", BOUND, spt_enclosure, upper)},
    {0},
};
static const spt_field ENDS = {.kind = SPT_FIELD_TUPLE, .fields = END_FIELDS};

static double exp_growth(const void *level)
{
    return spt_level_exp_growth(level);
}

static double power_growth(const void *level)
{
    return spt_level_power_growth(level);
}

static const spt_field LEVEL_FIELDS[] = {
    {FIELD("eps", FINITE, spt_level, eps), REQUIRED},
    {FIELD("linear_level", REAL, spt_level, linear_level)},
    {FIELD("quadratic_level", REAL, spt_level, quadratic_level)},
    {FIELD("step", FINITE, spt_level, step)},
    {FIELD("tol", FINITE, spt_level, tol)},
    {FIELD("abscissa", OPTIONAL, spt_level, abscissa), .fields = &ENDS},
    {FIELD("radius", OPTIONAL, spt_level, radius), .fields = &ENDS},
    {"exp_growth", .kind = SPT_FIELD_DERIVED, .derive = exp_growth},
    {"power_growth", .kind = SPT_FIELD_DERIVED, .derive = power_growth},
    {FIELD("inner", RECORD, spt_level, inner), .fields = SET, REQUIRED},
    {FIELD("outer", RECORD, spt_level, outer), .fields = SET, REQUIRED},
    {0},
};
static const spt_field LEVEL = {.kind = SPT_FIELD_RECORD, .fields = LEVEL_FIELDS};

static const spt_field ENCLOSURE[] = {
    {FIELD("low", BOUND, spt_point, norm_low)},
    {FIELD("high", BOUND, spt_point, norm_high)},
    {0},
};
static const spt_field POINT_FIELDS[] = {
    {FIELD("z", TUPLE, spt_point, z), .fields = COMPLEX, REQUIRED},
    {FIELD("F_l", BOUND, spt_point, lower), REQUIRED},
    {FIELD("F_u", BOUND, spt_point, upper), REQUIRED},
    {"resolvent_norm", .kind = SPT_FIELD_TUPLE, .fields = ENCLOSURE, REQUIRED},
    {FIELD("invertible", IF_FINITE, spt_point, norm_high)},
    {0},
};
static const spt_field POINT = {.kind = SPT_FIELD_RECORD, .fields = POINT_FIELDS};

#define SAMPLES(key, member)                                                                       \
    FIELD(key, SAMPLES, spt_samples, member), .fields = &NUMBER, .item_size = sizeof(double)
static const spt_field GRID[] = {
    {FIELD("nx", INT, spt_samples, nx), REQUIRED},
    {FIELD("ny", INT, spt_samples, ny), REQUIRED},
    {FIELD("floor", FINITE, spt_samples, floor)},
    {SAMPLES("F_l", lower), REQUIRED},
    {SAMPLES("F_u", upper), REQUIRED},
    {0},
};

static const spt_field ROW_FIELDS[] = {
    {FIELD("d", INT, spt_row, d), REQUIRED},
    {FIELD("N", INT64, spt_row, blocks), REQUIRED},
    {FIELD("N_inf", BOOL, spt_row, endless)},
    {FIELD("bound", CHOICE, spt_row, bound), .names = spt_bound_names},
    {FIELD("eta", REAL, spt_row, eta)},
    {FIELD("eta_kind", CHOICE, spt_row, eta_kind), .names = spt_eta_kind_names},
    {FIELD("delta", REAL, spt_row, delta)},
    {FIELD("hausdorff", REAL, spt_row, hausdorff)},
    {FIELD("seconds", REAL, spt_row, seconds)},
    {FIELD("traced", BOOL, spt_row, traced)},
    {FIELD("remark", TEXT, spt_row, remark)},
    {FIELD("level", RECORD, spt_row, level), .fields = LEVEL_FIELDS, REQUIRED},
    {0},
};
static const spt_field ROW = {.kind = SPT_FIELD_RECORD, .fields = ROW_FIELDS};

static const spt_field FIT_FIELDS[] = {
    {FIELD("bound", CHOICE, spt_fit, bound), .names = spt_bound_names},
    {FIELD("against_d", BOOL, spt_fit, against_d)},
    {FIELD("fixed", BOUND, spt_fit, fixed)},
    {FIELD("order", REAL, spt_fit, order)},
    {FIELD("scale", REAL, spt_fit, scale)},
    {FIELD("from", REAL, spt_fit, from)},
    {FIELD("to", REAL, spt_fit, to)},
    {0},
};
static const spt_field FIT = {.kind = SPT_FIELD_RECORD, .fields = FIT_FIELDS};

static const spt_field COMPARISON[] = {
    {FIELD("complete", BOOL, spt_comparison, complete)},
    {FIELD("d_is_limit", BOOL, spt_comparison, d_is_limit)},
    {FIELD("fits", FIXED_LIST, spt_comparison, fits), .fields = &FIT, .item_size = sizeof(spt_fit),
     .count_offset = offsetof(spt_comparison, fit_count), .room = SPT_MAX_FITS},
    {LIST("rows", spt_comparison, rows, row_count, ROW), REQUIRED},
    {0},
};

static const spt_field COUNTS[] = {
    {FIELD("triangles", INT64, spt_counts, triangles)},
    {FIELD("vertices", INT64, spt_counts, vertices)},
    {FIELD("section_tests", INT64, spt_counts, section_tests)},
    {FIELD("qh_windows", INT64, spt_counts, qh_windows)},
    {0},
};

static const spt_field SETTING_FIELDS[] = {
    {FIELD("name", TEXT, spt_setting, name), REQUIRED},
    {FIELD("value", TEXT, spt_setting, value), REQUIRED},
    {0},
};
static const spt_field SETTING = {.kind = SPT_FIELD_TUPLE, .fields = SETTING_FIELDS};
static const spt_field NOTE = {.kind = SPT_FIELD_TEXT, REQUIRED};

/* Read in this order: "format" decides whether to go on, and "job" which fields to expect. */
static const spt_field RESULT[] = {
    {"format", .kind = SPT_FIELD_FORMAT, REQUIRED},
    {FIELD("job", CHOICE, spt_result, job), .names = spt_job_names},
    {FIELD("name", TEXT, spt_result, name), REQUIRED},
    {FIELD("description", TEXT, spt_result, description)},
    {FIELD("d", INT, spt_result, heading.d), REQUIRED},
    {FIELD("b", INT, spt_result, heading.b), REQUIRED},
    {FIELD("N", INT64, spt_result, heading.blocks), REQUIRED},
    {FIELD("N_inf", BOOL, spt_result, heading.endless)},
    {FIELD("offset", INT, spt_result, heading.offset)},
    {FIELD("order", INT64, spt_result, heading.order)},
    {FIELD("rows", INT64, spt_result, heading.rows)},
    {FIELD("step", REAL, spt_result, heading.step)},
    {FIELD("tol", REAL, spt_result, heading.tol)},
    {FIELD("bound", CHOICE, spt_result, heading.bound), .names = spt_bound_names, REQUIRED},
    {FIELD("truncation", CHOICE, spt_result, heading.truncation), .names = spt_truncation_names},
    {FIELD("method", CHOICE, spt_result, heading.method), .names = spt_method_names},
    {FIELD("eta", REAL, spt_result, heading.eta), REQUIRED},
    {FIELD("eta_kind", CHOICE, spt_result, heading.eta_kind), .names = spt_eta_kind_names,
     REQUIRED},
    {FIELD("delta", REAL, spt_result, heading.delta), REQUIRED},
    {FIELD("norm", REAL, spt_result, heading.norm)},
    {FIELD("region", TUPLE, spt_result, heading.region), .fields = BOX},
    {FIELD("clipped", BOOL, spt_result, heading.clipped)},
    {FIELD("no_outer_bound", BOOL, spt_result, heading.no_outer_bound)},
    {FIELD("proviso", TEXT, spt_result, proviso)},
    {LIST("notes", spt_result, notes, note_count, NOTE)},
    {FIELD("counts", RECORD, spt_result, counts), .fields = COUNTS},
    {LIST("options", spt_result, options.at, options.count, SETTING)},
    {FIELD("operator", TEXT, spt_result, source)},
    {LIST("levels", spt_result, levels, level_count, LEVEL)},
    {LIST("points", spt_result, points, point_count, POINT), ONLY(SPT_JOB_EVAL), REQUIRED},
    {FIELD("grid", RECORD, spt_result, grid), .fields = GRID, ONLY(SPT_JOB_GRID), REQUIRED},
    {FIELD("comparison", RECORD, spt_result, comparison), .fields = COMPARISON,
     ONLY(SPT_JOB_COMPARE), REQUIRED},
    {LIST("symbol", spt_result, symbol.at, symbol.count, CURVE)},
    {LIST("eigenvalues", spt_result, eigenvalues.at, eigenvalues.count, Z)},
    {LIST("eigenvalue_errors", spt_result, eigenvalue_errors.at, eigenvalue_errors.count, NUMBER)},
    {LIST("section", spt_result, section.at, section.count, Z)},
    {LIST("section_errors", spt_result, section_errors.at, section_errors.count, NUMBER)},
    {0},
};
_Static_assert(SPT_COUNT(RESULT) <= SPT_MAX_FIELDS, "the reader has a slot for each field");

const spt_field spt_result_schema = {.kind = SPT_FIELD_RECORD, .fields = RESULT};

bool spt_field_is_list(const spt_field *field)
{
    return field->kind == SPT_FIELD_LIST || field->kind == SPT_FIELD_FIXED_LIST ||
           field->kind == SPT_FIELD_SAMPLES;
}

bool spt_field_present(const spt_field *field, const void *base)
{
    return field->jobs == 0 || (field->jobs >> ((const spt_result *)base)->job & 1U) != 0;
}

size_t spt_field_count(const spt_field *list, const void *base)
{
    if (list->kind == SPT_FIELD_SAMPLES) {
        const spt_samples *grid = base;
        return grid->nx > 0 && grid->ny > 0 ? (size_t)grid->nx * (size_t)grid->ny : 0;
    }
    return *(const size_t *)((const char *)base + list->count_offset);
}

const void *spt_field_item(const spt_field *list, const void *base, size_t index)
{
    const char *items = (const char *)base + list->offset;
    if (list->kind != SPT_FIELD_FIXED_LIST) {
        memcpy(&items, (const char *)base + list->offset, sizeof(const char *));
    }
    return items + index * list->item_size;
}
