/* The argument principle for a sheet of the Evans function, on the border of a box. Values are
 * remembered, since neighbouring boxes share them. */
#ifndef SPT_SPECTRUM_ARGUMENT_H
#define SPT_SPECTRUM_ARGUMENT_H

#include "base/shapes.h"
#include "spectrum/sheets.h"

typedef struct spt_evans_node spt_evans_node;
typedef struct spt_evans_sample spt_evans_sample;

typedef struct spt_evans_table {
    spt_evans *evans;
    double most_work;
    spt_evans_node *nodes; /* a hash table of points */
    size_t node_count, node_capacity;
    spt_evans_sample *samples;
    size_t sample_count, sample_capacity;
    double complex *latest; /* the multipliers that were found last */
    bool warm;              /* whether there are any */
    bool *inside;
    double work; /* beside that of the Evans function */
    bool out_of_memory;
} spt_evans_table;

/* False if memory runs out. Free it either way. */
bool spt_evans_table_make(spt_evans *evans, double most_work, spt_evans_table *table);
void spt_evans_table_free(spt_evans_table *table);

/* Once this holds, everything below fails. */
bool spt_evans_table_is_spent(const spt_evans_table *table);

/* NULL on failure. They stay until the table is freed. */
const double complex *spt_evans_table_multipliers(spt_evans_table *table, double complex z);

/* A sheet over some cell. */
typedef struct spt_branch {
    spt_evans_table *table;
    const spt_sheets *sheets;
    spt_sheet sheet;
} spt_branch;

typedef enum spt_zeros_outcome {
    SPT_ZEROS_COUNTED,
    SPT_ZEROS_EVERYWHERE, /* f is zero to rounding on the whole border, and so inside it */
    SPT_ZEROS_UNKNOWN
} spt_zeros_outcome;

typedef struct spt_zeros {
    spt_zeros_outcome outcome;
    int count;
    double complex mean; /* roughly */
} spt_zeros;

spt_zeros spt_count_zeros(const spt_branch *branch, spt_box box);

typedef struct spt_zero {
    double complex z;
    double error;
    int multiplicity;
    double gauge; /* as in spt_evans_value */
} spt_zero;

/* Locates the counted zeros, if they are all within `resolution` of one point. */
bool spt_locate_zeros(const spt_branch *branch, spt_box box, const spt_zeros *zeros,
                      double resolution, spt_zero *zero);

/* Anticlockwise from the lower left. */
static inline double complex spt_box_corner(spt_box box, int k)
{
    return CMPLX(k % 4 == 1 || k % 4 == 2 ? box.x1 : box.x0, k % 4 >= 2 ? box.y1 : box.y0);
}

#endif
