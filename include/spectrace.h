/* spectrace: pseudospectra of infinite matrices, with error bounds.
 *
 * Make an operator, set options, run a job, then read, write or draw its result.
 *
 * The library never prints, exits or keeps global state. Any number of threads may share an
 * operator, options or a result as long as none of them changes it. A function that returns
 * spt_status leaves its outputs NULL on failure and explains why in `error`, which may be NULL.
 * Every *_free accepts NULL. */
#ifndef SPECTRACE_H
#define SPECTRACE_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define SPT_API __attribute__((visibility("default")))
#else
#define SPT_API
#endif

/* ---- Status ---- */

/* Later releases may add codes; treat an unknown one as SPT_FAILED. */
typedef enum spt_status {
    SPT_OK = 0,
    SPT_BAD_INPUT = 1, /* a file, an option or an argument is wrong, or past a limit */
    SPT_NO_MEMORY = 2,
    SPT_IO = 3,         /* a result could not be written */
    SPT_CANCELLED = 4,  /* by the progress callback */
    SPT_NO_GNUPLOT = 5, /* the script and its data were written, but not the image */
    SPT_FAILED = 6
} spt_status;

typedef struct spt_error {
    spt_status status;
    char message[1020]; /* UTF-8: the place, the cause and the cure */
} spt_error;

/* Laid out like C's double complex and C++'s std::complex<double>. */
typedef struct spt_complex {
    double re;
    double im;
} spt_complex;

SPT_API const char *spt_version(void);
SPT_API const char *spt_status_text(spt_status status);

/* ---- Operators ---- */

typedef struct spt_operator spt_operator;

typedef enum spt_domain { SPT_LINE = 0, SPT_HALF_LINE = 1 } spt_domain;

/* The columns j < 0, the columns j >= 0, or both. */
typedef enum spt_columns { SPT_LEFT = 1, SPT_RIGHT = 2, SPT_BOTH = 3 } spt_columns;

/* Reads an operator file, or a finite matrix from a file in any format of docs/matrix-files.md.
 * The path "-" is standard input. */
SPT_API spt_status spt_operator_read(const char *path, spt_operator **op, spt_error *error);

/* Reads the text of an operator file. Paths in it are relative to `folder`; if that is NULL,
 * the text may name no file. */
SPT_API spt_status spt_operator_parse(const char *text, size_t length, const char *folder,
                                      spt_operator **op, spt_error *error);

/* Makes the zero operator, to be filled by the next two functions. */
SPT_API spt_status spt_operator_new(spt_domain domain, spt_operator **op, spt_error *error);

/* Sets A[j + k, j] = values[j mod period] in the given columns. */
SPT_API spt_status spt_operator_set_diagonal(spt_operator *op, spt_columns columns, int k,
                                             const spt_complex *values, size_t period,
                                             spt_error *error);

/* Adds a square matrix, stored by rows, with its first entry at row and column `at`. */
SPT_API spt_status spt_operator_add_impurity(spt_operator *op, int64_t at,
                                             const spt_complex *entries, size_t order,
                                             spt_error *error);

/* Makes the operator finite: its rows and columns from 0 to size - 1, or that many cells of a
 * matrix symbol. If `ring` is not 0, indices wrap round. A periodic operator may have a size up to
 * 1e12. */
SPT_API spt_status spt_operator_set_size(spt_operator *op, int64_t size, int ring,
                                         spt_error *error);

/* The name of one of the file's parameters, in their order, or NULL past the last. The name belongs
 * to the operator. `value` may be NULL. spt_operator_set_diagonal fixes the parameters for good. */
SPT_API const char *spt_operator_parameter(const spt_operator *op, size_t index,
                                           spt_complex *value);

/* Makes a copy in which parameters have other values, and all that depends on them follows. A
 * setting is NAME=FORMULA, as for --set. */
SPT_API spt_status spt_operator_with(const spt_operator *op, const char *const *settings,
                                     size_t count, spt_operator **copy, spt_error *error);
SPT_API spt_status spt_operator_with_parameter(const spt_operator *op, const char *name,
                                               spt_complex value, spt_operator **copy,
                                               spt_error *error);

/* Makes a finite square matrix from its entries, stored by rows. */
SPT_API spt_status spt_operator_from_matrix(const spt_complex *entries, size_t order,
                                            spt_operator **op, spt_error *error);

/* The same for a matrix of any shape. */
SPT_API spt_status spt_operator_from_dense(const spt_complex *entries, size_t rows, size_t columns,
                                           spt_operator **op, spt_error *error);

/* Makes a finite matrix with values[k] at (row[k], column[k]), counted from 0, for k < count.
 * They may come in any order, and values at one position are summed. */
SPT_API spt_status spt_operator_from_sparse(const int64_t *row, const int64_t *column,
                                            const spt_complex *values, size_t count, size_t rows,
                                            size_t columns, spt_operator **op, spt_error *error);

typedef spt_complex (*spt_entry_fn)(int64_t row, int64_t column, void *user);

/* Makes a band operator from a function for its entries, which is called only during this call.
 * The caller promises that entries vanish for |row - column| > bandwidth, that the columns below
 * core_first repeat with left_period, and those from core_end on with right_period. */
SPT_API spt_status spt_operator_from_callback(spt_domain domain, spt_entry_fn entry, void *user,
                                              int bandwidth, int64_t core_first, int64_t core_end,
                                              size_t left_period, size_t right_period,
                                              spt_operator **op, spt_error *error);

/* The text of an operator file that gives exactly this operator, and names no other file. Release
 * it with spt_string_free. */
SPT_API spt_status spt_operator_source(const spt_operator *op, char **text, spt_error *error);

SPT_API spt_status spt_operator_set_name(spt_operator *op, const char *name, spt_error *error);
SPT_API void spt_operator_free(spt_operator *op);

/* ---- Options ---- */

typedef struct spt_options spt_options;

SPT_API spt_status spt_options_new(spt_options **options, spt_error *error);
SPT_API void spt_options_free(spt_options *options);

/* spt_operator_read, which heeds the option "variable": the matrix to take from a file that holds
 * several. `options` may be NULL. */
SPT_API spt_status spt_operator_read_with(const char *path, const spt_options *options,
                                          spt_operator **op, spt_error *error);

/* Sets an option as the command line would, without the dashes: ("eps", "0.1,0.01"),
 * ("N", "inf"), ("grey", "yes"). "at", "mark" and "set" add to a list; the others replace. */
SPT_API spt_status spt_options_set(spt_options *options, const char *name, const char *value,
                                   spt_error *error);

/* The same with numbers, which arrive unrounded and in any locale. A point is two numbers. */
SPT_API spt_status spt_options_set_numbers(spt_options *options, const char *name,
                                           const double *values, size_t count, spt_error *error);

typedef struct spt_option_info {
    const char *name;
    const char *value;    /* what the value looks like; NULL for a switch, which takes yes or no */
    const char *commands; /* those to which it means something, separated by spaces */
    const char *help;
} spt_option_info;

/* Describes the options, in the order of the command's help; NULL past the last. */
SPT_API const spt_option_info *spt_option_at(size_t index);

/* Finds an option by its name, or suggests the nearest name. */
SPT_API spt_status spt_option_find(const char *name, const spt_option_info **info,
                                   spt_error *error);

/* Called now and then on the thread that started the job, with a fraction from 0 to 1.
 * A nonzero return cancels the job. */
typedef int (*spt_progress_fn)(const char *stage, double fraction, void *user);
SPT_API void spt_options_on_progress(spt_options *options, spt_progress_fn progress, void *user);

/* Shares jobs between processes, each of which makes the same calls with the same arguments.
 * `claim` adds `count` to a counter common to all members and returns its value before that.
 * `merge` is collective: it replaces the bytes by their bitwise OR over all members, and sets the
 * counter to zero. Both are called only on the thread that started the job. Member 0 alone
 * writes files. */
typedef uint64_t (*spt_claim_fn)(uint64_t count, void *user);
typedef void (*spt_merge_fn)(void *bytes, size_t size, void *user);
SPT_API void spt_options_set_team(spt_options *options, int member, int members, spt_claim_fn claim,
                                  spt_merge_fn merge, void *user);

/* ---- Jobs ---- */

typedef struct spt_result spt_result;

SPT_API spt_status spt_info(const spt_operator *op, const spt_options *options, spt_result **result,
                            spt_error *error);
SPT_API spt_status spt_eval(const spt_operator *op, const spt_options *options, spt_result **result,
                            spt_error *error);
SPT_API spt_status spt_trace(const spt_operator *op, const spt_options *options,
                             spt_result **result, spt_error *error);
SPT_API spt_status spt_grid(const spt_operator *op, const spt_options *options, spt_result **result,
                            spt_error *error);
/* The job `spectrum`. */
SPT_API spt_status spt_find_spectrum(const spt_operator *op, const spt_options *options,
                                     spt_result **result, spt_error *error);

/* At the points of the option "at": the unit vector with the least residual, and each window's
 * least singular value. Read them as "points/0/mode/vector" and "points/0/profile/sigma". */
SPT_API spt_status spt_mode(const spt_operator *op, const spt_options *options, spt_result **result,
                            spt_error *error);
SPT_API spt_status spt_profile(const spt_operator *op, const spt_options *options,
                               spt_result **result, spt_error *error);

/* With a folder, rows are saved there as they finish and rows found there are not computed again.
 * `folder` may be NULL. */
SPT_API spt_status spt_compare(const spt_operator *op, const spt_options *options,
                               const char *folder, spt_result **result, spt_error *error);

typedef struct spt_job_info {
    const char *name;
    const char *usage; /* what follows the name on a command line */
    const char *help;
    const char *data_file; /* the table that it writes beside result.json, or NULL */
    int has_figure;
} spt_job_info;

/* Describes the jobs, in the order of the command's help; NULL past the last. */
SPT_API const spt_job_info *spt_job_at(size_t index);

/* Runs any job by its name. `folder` is as for spt_compare; most jobs ignore it.
 *
 * With the option "sweep", it runs the job for each value, and gives one result that holds them
 * all. They are saved in `folder` as they finish, and not computed again if they are found there;
 * spt_result_save or spt_result_write then adds the table of them. */
SPT_API spt_status spt_run(const char *job, const spt_operator *op, const spt_options *options,
                           const char *folder, spt_result **result, spt_error *error);

/* ---- Results ---- */

typedef enum spt_which { SPT_INNER = 0, SPT_OUTER = 1 } spt_which;

/* A number by its path in result.json, such as "eta", "levels/0/inner/area" or "points/2/F_l".
 * A path to a list gives its length, true and false give 1 and 0, and null gives infinity. */
SPT_API spt_status spt_result_number(const spt_result *result, const char *path, double *value,
                                     spt_error *error);

/* All numbers at and below a path, in the order of result.json: "grid/F_l" gives the samples, and
 * "eigenvalues" the real and the imaginary part of each. `count` gets how many there are, and
 * `values` the first `room` of them; so ask with no room first. */
SPT_API spt_status spt_result_numbers(const spt_result *result, const char *path, double *values,
                                      size_t room, size_t *count, spt_error *error);

/* A text by its path, such as "description" or "levels/0/outer/certainty". It belongs to the
 * result. NULL if the result has null there, or no text. */
SPT_API const char *spt_result_text(const spt_result *result, const char *path);

/* The points of one closed curve, which has its set on the left; NULL if there is no such curve.
 * They belong to the result. */
SPT_API const spt_complex *spt_result_curve(const spt_result *result, size_t level, spt_which which,
                                            size_t curve, size_t *count);

/* The same for the parts of a set that are thinner than tol: one open polyline, and all dots. */
SPT_API const spt_complex *spt_result_line(const spt_result *result, size_t level, spt_which which,
                                           size_t line, size_t *count);
SPT_API const spt_complex *spt_result_dots(const spt_result *result, size_t level, spt_which which,
                                           size_t *count);

/* The result for one value of a sweep, to which it belongs. NULL past the last, and for a value
 * that was refused. The path "sweep/entries" gives their number. */
SPT_API const spt_result *spt_result_entry(const spt_result *result, size_t index);

/* Warnings and remarks that belong with the result; NULL past the last. */
SPT_API const char *spt_result_note(const spt_result *result, size_t index);

/* The result as JSON; as a summary for people; or the method and the counts, which the summary
 * leaves out. Release the text with spt_string_free. */
SPT_API spt_status spt_result_json(const spt_result *result, char **text, spt_error *error);
SPT_API spt_status spt_result_summary(const spt_result *result, char **text, spt_error *error);
SPT_API spt_status spt_result_details(const spt_result *result, char **text, spt_error *error);
SPT_API void spt_string_free(char *text);

/* Makes the folder if need be, and checks that files can be written in it. */
SPT_API spt_status spt_folder_prepare(const char *folder, spt_error *error);

/* Writes result.json and the data files. On failure an earlier result there stays whole. */
SPT_API spt_status spt_result_write(const spt_result *result, const char *folder, spt_error *error);
SPT_API spt_status spt_result_read(const char *folder, spt_result **result, spt_error *error);

/* Writes figure.gp with its data, and runs gnuplot on it. `options` may be NULL; the figure
 * options that it sets override those stored in the result. */
SPT_API spt_status spt_result_plot(const spt_result *result, const spt_options *options,
                                   const char *folder, spt_error *error);

/* spt_result_write and spt_result_plot as one step: the earlier result stays until the new one has
 * its figure. If gnuplot is missing (SPT_NO_GNUPLOT) or refuses the script (SPT_FAILED), all but
 * the images is written. */
SPT_API spt_status spt_result_save(const spt_result *result, const spt_options *options,
                                   const char *folder, spt_error *error);
SPT_API void spt_result_free(spt_result *result);

#ifdef __cplusplus
}
#endif
#endif
