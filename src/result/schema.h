/* The layout of result.json as tables, so that writing, reading and looking up a result
 * cannot disagree about its fields. */
#ifndef SPT_RESULT_SCHEMA_H
#define SPT_RESULT_SCHEMA_H

#include "result/result.h"

/* Raise this only for a change that an older reader would misread; it skips unknown fields. */
enum { SPT_RESULT_FORMAT = 1, SPT_MAX_FIELDS = 64 };

typedef enum spt_field_kind {
    SPT_FIELD_FORMAT,     /* SPT_RESULT_FORMAT; not stored */
    SPT_FIELD_BOOL,       /* bool */
    SPT_FIELD_INT,        /* int, from -1 up */
    SPT_FIELD_SIGNED,     /* int */
    SPT_FIELD_INT64,      /* int64_t */
    SPT_FIELD_FINITE,     /* double, never null */
    SPT_FIELD_REAL,       /* double; null is NAN */
    SPT_FIELD_BOUND,      /* double; null is INFINITY */
    SPT_FIELD_IF_FINITE,  /* true if the double is finite, else null; ignored on reading */
    SPT_FIELD_DERIVED,    /* what `derive` gives, or null; ignored on reading */
    SPT_FIELD_OPTIONAL,   /* a struct that starts with `bool known`: `fields`, or null */
    SPT_FIELD_CHOICE,     /* an enum, by its name */
    SPT_FIELD_TEXT,       /* char *; null is NULL, unless the field is required */
    SPT_FIELD_RECORD,     /* `fields` as an object */
    SPT_FIELD_TUPLE,      /* `fields` as an array */
    SPT_FIELD_LIST,       /* a pointer to items, and a size_t that counts them */
    SPT_FIELD_FIXED_LIST, /* an array of `room` items, and a size_t that counts them */
    SPT_FIELD_SAMPLES     /* a pointer to the nx * ny items of the spt_samples that holds it */
} spt_field_kind;

/* Offsets count from `base`, the start of the struct that holds the field. */
typedef struct spt_field {
    const char *name;
    size_t offset;
    spt_field_kind kind;
    bool required;
    unsigned jobs;            /* if not 0, a bit for each job whose results have the field */
    const char *const *names; /* of a choice */
    const struct spt_field
        *fields; /* of a record or a tuple, ended by a NULL name; a list's item */
    size_t count_offset, item_size, room;
    double (*derive)(const void *base);
} spt_field;

/* The record that describes struct spt_result. */
extern const spt_field spt_result_schema;

bool spt_field_is_list(const spt_field *field);

/* Whether a member of the record at `base` is part of its JSON. */
bool spt_field_present(const spt_field *field, const void *base);

size_t spt_field_count(const spt_field *list, const void *base);
const void *spt_field_item(const spt_field *list, const void *base, size_t index);

#endif
