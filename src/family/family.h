/* A family of windows: all that a job knows of an operator A.
 *
 * With nu(z) = 1 / ||(A - z)^-1||, the pseudospectrum is {nu < eps}. A family offers two functions
 * F_l <= F_u of z, which are least singular values of windows, and for each eps the levels at which
 * they enclose that set. Both are 1-Lipschitz. A finite matrix is its own window, and then
 * F_l = F_u = nu.
 *
 * Each kind of matrix is one file that defines an spt_family_type, and one row in family.c. Its own
 * struct starts with an spt_family, and its workspace with an spt_workspace.
 *
 * Points and values are in the family's units, unless a comment says "user's units". */
#ifndef SPT_FAMILY_FAMILY_H
#define SPT_FAMILY_FAMILY_H

#include "base/landmarks.h"
#include "base/query.h"
#include "base/units.h"
#include "operator/operator.h"
#include "result/result.h"

/* ---- What a family is made from ---- */

/* A d or N of 0 is chosen as the options say. */
typedef struct spt_choice {
    int d;
    int64_t blocks;
    spt_bound bound;
} spt_choice;

/* What the job is going to ask, which decides how much one answer may cost. */
typedef enum spt_use {
    SPT_USE_NUMBERS,    /* nothing; it reports the levels that curves would have */
    SPT_USE_POINTS,     /* values at a few points */
    SPT_USE_GRID,       /* values at thousands */
    SPT_USE_CURVES,     /* sides at tens of thousands */
    SPT_USE_EIGENVALUES /* nothing but all the eigenvalues; only of a finite matrix */
} spt_use;

typedef struct spt_brief {
    const spt_operator *op;
    const spt_options *options;
    spt_reals eps; /* the levels that will be asked about; may be empty */
    spt_choice choice;
    spt_use use;
    spt_result *notes; /* takes the notes; may be NULL */
} spt_brief;

/* Adds a note if the brief takes notes. */
#define SPT_NOTE(brief, error, ...)                                                                \
    ((brief)->notes != NULL ? spt_result_add_note((brief)->notes, (error), __VA_ARGS__)            \
                            : (spt_status)SPT_OK)

typedef struct spt_eps_range {
    double least, most;
} spt_eps_range;

/* The brief's levels. If it has none, a level that is small beside an operator with this centre
 * and this norm about it. All in the user's units. */
spt_eps_range spt_brief_eps(const spt_brief *brief, double norm, double complex centre);

/* ---- What it answers with ---- */

/* Those of a finite matrix: complete, unless there are no eigenvalues. */
spt_status spt_landmarks_from(const spt_points *eigenvalues, spt_landmarks *landmarks,
                              spt_error *error);

typedef struct spt_family_type spt_family_type;
struct spt_band_columns; /* columns.h */

/* What all threads share. It does not change once it is made. */
typedef struct spt_family {
    const spt_family_type *type;
    spt_units units;
    spt_box box;         /* at a distance r from it, F_l >= r; the numerical range's box will do */
    spt_eps_range eps;   /* the levels that it was laid out for, in the user's units */
    double least_norm;   /* a lower bound on the norm, in the family's units */
    double noise;        /* by which rounding may move a value near the box */
    size_t lanes;        /* it answers this many queries at once for about the price of one */
    spt_heading heading; /* d, N, eta and the like; the region, step and tol are the job's */
    /* NULL, or the operator that it was made from in place of the brief's, and which it owns. */
    struct spt_frozen *stand_in;
} spt_family;

enum { SPT_MAX_LANES = 32 };

/* One thread's scratch. No answer may depend on what a workspace was asked before. */
typedef struct spt_workspace {
    const spt_family *family;
    int64_t section_tests, qh_windows;
    bool out_of_memory; /* once set, answers mean nothing */
} spt_workspace;

struct spt_family_type {
    const char *name;
    bool has_windows; /* so that -d, -N and --section mean something */

    /* Whether this family is the one for the operator. The first row that says yes is taken. */
    bool (*takes)(const spt_brief *brief);
    /* Gives a whole family or none. */
    spt_status (*make)(const spt_brief *brief, spt_family **family, spt_error *error);
    void (*free)(spt_family *family);
    /* NULL if memory runs out. */
    spt_workspace *(*new_workspace)(const spt_family *family);
    void (*free_workspace)(spt_workspace *workspace);

    /* Is F_l, or F_u, below tau at z? There are at most `lanes` queries. */
    void (*compare)(spt_workspace *workspace, const spt_query *queries, size_t count,
                    spt_answer *answers);
    /* How far from tau an answer may be unsure, for |z| up to `modulus`. */
    double (*slack)(const spt_family *family, double modulus, double tau, double precision);
    /* A rough time for one query, in microseconds. It must not depend on the processor or the
     * method, so that the tracer's budgets, and with them the curves, do not either. */
    double (*cost)(const spt_family *family, double tau);
    /* May be NULL: the like for a value of this size to many digits, if that can be far more. */
    double (*value_cost)(const spt_family *family, double value);

    /* What are their values? Each point is next to the one before. */
    void (*values)(spt_workspace *workspace, const double complex *points, size_t count,
                   const spt_request *request, spt_values *values);

    /* Where to look? The landmarks arrive zeroed, and need hold only to within `tol`. */
    spt_status (*landmarks)(const spt_family *family, double tol, spt_landmarks *landmarks,
                            spt_error *error);
    /* May be NULL: whether the whole triangle is known to lie in the spectrum of B. */
    bool (*fills)(const spt_family *family, const double complex corners[3]);

    /* May be NULL: the Fredholm index of A - z. It arrives unknown, and may stay so. */
    spt_status (*index)(const spt_family *family, double complex z, spt_fredholm_index *index,
                        spt_error *error);
    /* May be NULL: fills in the heading, the curves, the eigenvalues and the own fields of a result
     * of `spectrum`, for an infinite operator. It needs no windows, and so no family. */
    spt_status (*spectrum)(const spt_brief *brief, spt_result *result, spt_error *error);

    /* What does that prove? Both are in the user's units. */
    spt_levels (*levels)(const spt_family *family, double eps);
    spt_interval (*enclose_nu)(const spt_family *family, const spt_values *values);

    /* Adds what a figure shows beside the sets: symbol curves, eigenvalues and the section. */
    spt_status (*decorate)(const spt_family *family, const spt_brief *brief, spt_result *result,
                           spt_error *error);

    /* The operator's own columns, for mode and profile; no family need be made. NULL if the
     * operator is a stored matrix, which gives them by itself. */
    spt_status (*columns)(const spt_brief *brief, struct spt_band_columns *columns,
                          spt_error *error);
};

extern const spt_family_type spt_family_infinite_band;
extern const spt_family_type spt_family_aperiodic;
extern const spt_family_type spt_family_finite;
extern const spt_family_type spt_family_periodic_matrix;

/* The row that takes the brief's operator. */
const spt_family_type *spt_family_find(const spt_brief *brief);

/* Makes the family that takes the brief's operator. Freeing NULL is safe. */
spt_status spt_family_make(const spt_brief *brief, spt_family **family, spt_error *error);
void spt_family_free(spt_family *family);

/* The largest |z| that a job will meet near the set of this eps, which is in the user's units. */
double spt_family_reach(const spt_units *units, spt_box box, double eps);

/* The size for spt_units_make: the brief's largest level plus eta, or 0 if it has none. */
double spt_brief_size(const spt_brief *brief, double eta);

/* For a family that is its own window, so that F_l = F_u = nu but for eta: its `levels`, its
 * `enclose_nu`, and the heading of a square matrix. */
spt_levels spt_exact_levels(const spt_family *family, double eps);
spt_interval spt_exact_enclosure(const spt_family *family, const spt_values *values);
spt_heading spt_exact_heading(const spt_brief *brief, const spt_units *units, int64_t order,
                              int bandwidth);

/* The end of a `make`: hands over what was built, or releases it if that failed. */
spt_status spt_family_keep(spt_status status, spt_family *built, void (*release)(spt_family *),
                           spt_family **family);

/* The least level that rounding leaves any meaning, in the user's units. */
double spt_family_floor(const spt_family *family);

/* Appends the points, taken to the user's units. False if memory runs out. */
bool spt_family_export(const spt_family *family, const spt_points *from, spt_points *to);

#endif
