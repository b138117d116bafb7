/* The table of jobs. A job is one command: its row says what it takes, how it runs, and how its
 * result is stored, summed up and drawn. Nothing else asks which job it has.
 *
 * A new job is a file here that defines its row, a file in plot/ if it has a figure, and its name
 * at the end of this file and in table.c. */
#ifndef SPT_JOB_TABLE_H
#define SPT_JOB_TABLE_H

#include "base/text.h"
#include "options/options.h"

struct spt_json_field; /* result/schema.h */
struct spt_page;       /* plot/page.h */
struct spt_sweep_type; /* sweep/sweep.h */

/* The options that choose the windows, for a row's `options`. */
#define SPT_WINDOW_OPTIONS "d N b offset bound truncation method"

/* Appends whole lines about a result. */
typedef void spt_describe_fn(spt_text *text, const spt_result *result);

typedef struct spt_job_type {
    spt_job_info info; /* its name and its help */

    /* The names of its options, between spaces. Those of every job come by themselves, and so do
     * those of a figure if it has one. */
    const char *options;
    bool takes_lists; /* of -d, -N and --bound */

    /* Refuses options that are missing or do not go together. May be NULL. */
    spt_status (*check)(const spt_options *options, spt_error *error);

    /* The whole job, which goes through spt_job_run or spt_job_run_on_brief. A job that saves as it
     * goes has `run_in` instead, whose folder may be NULL. */
    spt_status (*run)(const spt_operator *op, const spt_options *options, spt_result **result,
                      spt_error *error);
    spt_status (*run_in)(const spt_operator *op, const spt_options *options, const char *folder,
                         spt_result **result, spt_error *error);

    /* The fields that it adds to result.json; NULL for none. If own_size is not 0, result->own is a
     * zeroed struct of that size, the fields' offsets count from it, and their lists and texts are
     * freed with the result. Otherwise they count from the result itself. */
    const struct spt_json_field *fields;
    size_t own_size;

    /* What a stored result lacks that the functions below rely on, or NULL. May be NULL. */
    const char *(*fault)(const spt_result *result);

    bool has_curves;       /* its levels have sets, which go to inner-K.dat and outer-K.dat */
    spt_describe_fn *data; /* the text of info.data_file, if it names one */

    spt_describe_fn *answer;    /* the summary, in the user's words */
    spt_describe_fn *guarantee; /* what is proved, and on what that rests. Never NULL. */
    spt_describe_fn *details;   /* what it adds to the method and the counts. May be NULL. */

    /* Fills in a page whose formats are set. NULL exactly if info.has_figure is 0. */
    void (*figure)(const spt_result *result, const spt_options *options, struct spt_page *page);

    /* Its table and its figure under --sweep; NULL if it cannot be swept. It needs `run`. */
    const struct spt_sweep_type *sweep;
} spt_job_type;

/* In the order of the command's help; NULL past the last. */
const spt_job_type *spt_job_type_at(size_t index);

/* The rows that a stored result may name: the same, and then that of a sweep. */
const spt_job_type *spt_stored_type_at(size_t index);

/* NULL if no job has that name. */
const spt_job_type *spt_job_named(const char *name);

/* Whether the row names this option. */
bool spt_job_takes(const spt_job_type *job, const char *option);

extern const spt_job_type spt_trace_job;
extern const spt_job_type spt_eval_job;
extern const spt_job_type spt_grid_job;
extern const spt_job_type spt_spectrum_job;
extern const spt_job_type spt_compare_job;
extern const spt_job_type spt_mode_job;
extern const spt_job_type spt_profile_job;
extern const spt_job_type spt_info_job;
extern const spt_job_type spt_sweep_job;

typedef const spt_job_type *spt_job;

#endif
