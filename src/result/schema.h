/* The layout of result.json as tables, so that writing, reading and looking up a result
 * cannot disagree about its fields. */
#ifndef SPT_RESULT_SCHEMA_H
#define SPT_RESULT_SCHEMA_H

#include "result/result.h"

/* Raise this only for a change that an older reader would misread; it skips unknown fields. */
enum { SPT_RESULT_FORMAT = 1, SPT_MAX_FIELDS = 64 };

typedef enum spt_json_field_kind {
    SPT_FIELD_FORMAT,     /* SPT_RESULT_FORMAT; not stored */
    SPT_FIELD_JOB,        /* the name of the result's job */
    SPT_FIELD_BOOL,       /* bool */
    SPT_FIELD_INT,        /* int, from -1 up */
    SPT_FIELD_SIGNED,     /* int */
    SPT_FIELD_INT64,      /* int64_t, from 0 up */
    SPT_FIELD_SITE,       /* int64_t: the index of a column, of either sign */
    SPT_FIELD_FINITE,     /* double, never null */
    SPT_FIELD_REAL,       /* double; null is NAN */
    SPT_FIELD_BOUND,      /* double; null is INFINITY */
    SPT_FIELD_IF_FINITE,  /* true if the double is finite, else null; ignored on reading */
    SPT_FIELD_DERIVED,    /* what `derive` gives, or null; ignored on reading */
    SPT_FIELD_OPTIONAL,   /* a struct that starts with `bool known`: `fields`, or null */
    SPT_FIELD_CHOICE,     /* an enum, by its name */
    SPT_FIELD_TEXT,       /* char *; null is NULL, unless the field is required */
    SPT_FIELD_RESULT,     /* spt_result *, which it owns; null is NULL */
    SPT_FIELD_RECORD,     /* `fields` as an object */
    SPT_FIELD_TUPLE,      /* `fields` as an array */
    SPT_FIELD_LIST,       /* a pointer to items, and a size_t that counts them */
    SPT_FIELD_FIXED_LIST, /* an array of `room` items, and a size_t that counts them */
    SPT_FIELD_SAMPLES     /* a pointer to the nx * ny items of the spt_samples that holds it */
} spt_json_field_kind;

/* Offsets count from `base`, the start of the struct that holds the field. */
typedef struct spt_json_field {
    const char *name;
    size_t offset;
    spt_json_field_kind kind;
    bool required;
    const char *const *names; /* of a choice */
    const struct spt_json_field
        *fields; /* of a record or a tuple, ended by a NULL name; a list's item */
    size_t count_offset, item_size, room;
    double (*derive)(const void *base);
} spt_json_field;

/* The start of a field's initialiser. A list has `counter` items at `member`, each like `item`. */
#define SPT_FIELD(key, how, type, member)                                                          \
    .name = (key), .kind = SPT_FIELD_##how, .offset = offsetof(type, member)
#define SPT_LIST(key, type, member, counter, item)                                                 \
    SPT_FIELD(key, LIST, type, member), .count_offset = offsetof(type, counter),                   \
                                        .fields = &(item),                                         \
                                        .item_size = sizeof *((type *)NULL)->member

/* What a list may hold: a double complex, a double, an spt_curve; and an optional spt_enclosure. */
extern const spt_json_field spt_complex_item, spt_number_item, spt_curve_item, spt_enclosure_item;

/* The `fields` of a tuple that is a double complex, and of a record that is an spt_level. */
extern const spt_json_field spt_complex_parts[], spt_level_fields[];

/* The fields of struct spt_result that every job has. Those of the job's row follow them. */
extern const spt_json_field spt_result_schema;

/* Where the offsets of the job's fields count from. */
const void *spt_job_fields_base(const spt_result *result);

/* Frees the lists and texts of a record, but not the record. */
void spt_json_fields_free(const spt_json_field *fields, void *record);

bool spt_json_field_is_list(const spt_json_field *field);

size_t spt_json_field_count(const spt_json_field *list, const void *base);
const void *spt_json_field_item(const spt_json_field *list, const void *base, size_t index);

#endif
