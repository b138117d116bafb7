/* A sweep runs one job for each value of a parameter. Its result holds all of theirs. */
#ifndef SPT_SWEEP_SWEEP_H
#define SPT_SWEEP_SWEEP_H

#include "result/result.h"

/* A column of sweep.csv, by the path of its number in a result. With a list, there is a column
 * NAME_K for the K-th item of that list, and the path starts from the item. */
typedef struct spt_sweep_column {
    const char *name;
    const char *list;
    const char *path;
} spt_sweep_column;

/* What the row of a job adds so that the job can be swept. */
typedef struct spt_sweep_type {
    const spt_sweep_column *columns; /* ended by a NULL name */
    void (*figure)(const spt_result *sweep, const spt_options *options, struct spt_page *page);
} spt_sweep_type;

/* One value. Once it is done, it has either a result or the reason why the job refused it. */
typedef struct spt_sweep_entry {
    double value;
    spt_result *result;
    char *remark;
} spt_sweep_entry;

/* The own fields of a result of spt_sweep_job. At least one entry has a result. */
typedef struct spt_sweep_results {
    char *parameter;
    spt_sweep_entry *entries;
    size_t count;
} spt_sweep_results;

/* NULL unless the result is that of a sweep. */
const spt_sweep_results *spt_sweep_of(const spt_result *result);

/* The first result among the entries, or NULL. All are of one job. */
const spt_result *spt_sweep_first(const spt_sweep_results *sweep);

/* The k-th of `some` evenly spread indices below `count`, from the first to the last. */
static inline size_t spt_evenly_chosen(size_t k, size_t some, size_t count)
{
    return some > 1 ? (k * (count - 1) + (some - 1) / 2) / (some - 1) : 0;
}

/* Runs `job` for each value of options->sweep. With a folder, results are saved there as they
 * finish, and those found there are not computed again. */
spt_status spt_sweep_run(const spt_job_type *job, const spt_operator *op,
                         const spt_options *options, const char *folder, spt_result **result,
                         spt_error *error);

/* Gives a finished sweep its entries' description and notes, the sum of their counts, and the
 * heading of the one with the loosest bounds. */
spt_status spt_sweep_sum_up(spt_result *result, spt_error *error);

/* For its row: the text of sweep.csv, and the parts of its summary. */
spt_describe_fn spt_sweep_csv, spt_sweep_answer, spt_sweep_guarantee;

#endif
