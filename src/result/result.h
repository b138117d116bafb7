/* What a job found. Jobs fill it in; this layer stores it, and the plot layer draws it. */
#ifndef SPT_RESULT_RESULT_H
#define SPT_RESULT_RESULT_H

#include "job/table.h"
#include "options/options.h"

/* The parameters that a job settled on. For a finite matrix d is its bandwidth, b and N are 1,
 * and eta and delta are 0. In a comparison they are those of the tightest row. */
typedef struct spt_heading {
    int d, b;
    int64_t blocks; /* N */
    bool endless;   /* -N inf: `blocks` is the length that stood in for it */
    int offset;     /* -1 for all */
    int64_t order;  /* of a finite matrix; 0 for an infinite one */
    int64_t rows;   /* of a rectangular matrix, which has `order` columns; else 0 */
    double step, tol;
    spt_bound bound;
    spt_truncation truncation;
    spt_method method;
    double eta;
    spt_eta_kind eta_kind;
    double delta;        /* the published delta, whichever bound is in use */
    double norm;         /* an upper bound on ||B|| */
    spt_box region;      /* where the job looked */
    bool clipped;        /* the user chose the region */
    bool no_outer_bound; /* only the inner sets and the lower ends of enclosures hold */
} spt_heading;

/* lower <= a quantity <= upper, where upper may be INFINITY. Unless `known`, it is null. */
typedef struct spt_enclosure {
    bool known;
    double lower, upper;
} spt_enclosure;

/* The Fredholm index of A - z. Unless `known`, it is null: there is none, or none was found. */
typedef struct spt_fredholm_index {
    bool known;
    int value;
} spt_fredholm_index;

/* In a grid result the curves are interpolated from the grid, and carry no guarantee. */
typedef struct spt_level {
    double eps;
    spt_set inner, outer;
    double linear_level;            /* eps + eta + delta */
    double quadratic_level;         /* the outer level that --bound quadratic gives */
    double step, tol;               /* 0 if they are the heading's */
    spt_enclosure abscissa, radius; /* the largest Re z and |z| in the pseudospectrum */
} spt_level;

/* Lower bounds on sup ||exp(tA)|| over t >= 0, and on sup ||A^k|| over k >= 0. They follow from
 * the abscissa and the radius, and are NAN where those are unknown. */
double spt_level_exp_growth(const spt_level *level);
double spt_level_power_growth(const spt_level *level);

/* Its other curves are its pieces. */
size_t spt_set_holes(const spt_set *set);

static inline double spt_level_gap(const spt_level *level)
{
    return level->outer.level - level->inner.level;
}

typedef struct spt_point {
    double complex z;
    double lower, upper;        /* F_l and F_u */
    double norm_low, norm_high; /* enclose ||(A - z)^-1||; either may be INFINITY */
    spt_fredholm_index index;
} spt_point;

/* Point (ix, iy) is at index iy * nx + ix, and the corners are those of the heading's region. */
typedef struct spt_samples {
    int nx, ny;
    double floor;          /* smaller values are not resolved, and are stored as 0 */
    double *lower, *upper; /* F_l and F_u */
} spt_samples;

/* One pair (d, N) of a comparison, under one bound. */
typedef struct spt_row {
    int d;
    int64_t blocks;
    bool endless;
    spt_bound bound;
    double eta, delta;
    spt_eta_kind eta_kind;
    spt_level level;  /* the gap is outer.level - inner.level */
    double hausdorff; /* between the two sets; NAN if one is empty or was not traced */
    double seconds;
    bool traced;  /* false if the pair was refused; then the areas mean nothing */
    char *remark; /* NULL, or why the row lacks something */
} spt_row;

/* The gap falls like N^-order at the largest d, or like d^-order at the largest N. */
typedef struct spt_fit {
    spt_bound bound;
    bool against_d;
    double fixed;        /* the d or the N that is held */
    double order, scale; /* gap = scale * x^-order ... */
    double from, to;     /* ... fitted for x in this range */
} spt_fit;

enum { SPT_MAX_FITS = 6 };

typedef struct spt_comparison {
    spt_row *rows;
    size_t row_count;
    bool complete; /* false while rows are still to come */
    spt_fit fits[SPT_MAX_FITS];
    size_t fit_count;
    bool d_is_limit; /* in the tightest row, eta makes up more of the gap than the window does */
} spt_comparison;

typedef struct spt_counts {
    int64_t triangles, vertices, section_tests, qh_windows;
} spt_counts;

struct spt_result {
    const spt_job_type *job;
    void *own; /* the job's own fields, if its row gives them a size */
    char *name;
    char *source;      /* the operator, as spt_operator_source gives it */
    char *description; /* NULL, or one line on what operator was understood */
    char *proviso;     /* NULL, or one line on what the bounds rest on besides eta */
    char *swept;       /* NULL, or "NAME=VALUE" in an entry of a sweep */
    spt_settings options;
    spt_heading heading;
    spt_counts counts;
    char **notes;
    size_t note_count;

    spt_level *levels; /* trace and grid; info fills in only the levels' numbers */
    size_t level_count;
    spt_point *points; /* eval */
    size_t point_count;
    spt_samples grid;
    spt_comparison comparison;

    spt_curves symbol;      /* the spectra of the tails; here each curve is an open polyline */
    spt_points eigenvalues; /* of a finite matrix */
    spt_points section;     /* the eigenvalues of the finite section, for --section */
    spt_doubles eigenvalue_errors, section_errors; /* empty, or an estimate for each */
};

/* An empty result that remembers the name, the operator and the options, all copied. */
spt_status spt_result_new(const spt_job_type *job, const char *name, const char *source,
                          const spt_settings *options, spt_result **result, spt_error *error);

/* Gives a result that has none its job, and room for that job's own fields. False if memory runs
 * out. */
bool spt_result_set_job(spt_result *result, const spt_job_type *job);

/* Adds a note, unless it is there already. */
spt_status spt_result_add_note(spt_result *result, spt_error *error, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Says a thing once for all levels: "at eps = 0.1, 0.01: " and the text. A later call with the
 * same text adds its eps to the list. */
spt_status spt_result_add_level_note(spt_result *result, double eps, const char *text,
                                     spt_error *error);

/* Replaces the description or the proviso by a copy of `line`; NULL or "" removes it. A proviso is
 * a phrase without a capital or a full stop, such as "the bounds hold almost surely". */
spt_status spt_result_set_description(spt_result *result, const char *line, spt_error *error);
spt_status spt_result_set_proviso(spt_result *result, const char *line, spt_error *error);

/* A level or, in a comparison, the level of a row; NULL past the last. */
const spt_level *spt_result_level(const spt_result *result, size_t index);

/* The point to which the grid's sample (ix, iy) belongs. */
double complex spt_result_grid_point(const spt_result *result, int ix, int iy);

/* Reads the text of a result.json, which need not end in NUL. `place` names it in messages. */
spt_status spt_result_parse(const char *text, size_t length, const char *place, spt_result **result,
                            spt_error *error);

/* Removes what spt_result_write put in the folder, and the folder if that empties it. */
void spt_result_remove(const char *folder);

#endif
