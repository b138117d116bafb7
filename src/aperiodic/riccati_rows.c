/* Listing the rows of a random operator for the Riccati inequality, for every letter. */
#include "aperiodic/riccati.h"

#include "aperiodic/draws.h"
#include "base/memory.h"

/* No bound depends on these. Up to FEW_LETTERS, each letter is a class; more share two classes. A
 * uniform sequence is cut into cells, which leave room for at least LEAST_CONTEXTS. */
enum { FEW_LETTERS = 4, LEAST_CONTEXTS = 4, MOST_LETTERS = 128, MOST_STEPS = 1 << 10 };

/* A tridiagonal operator with this share of its hopping in excess on one side is taken one way
 * only. */
#define CLEAR_LEAN 0.4

typedef struct listing {
    spt_column_source *source;
    const spt_units *units;
    spt_riccati *riccati;
    spt_alphabet alphabet;
    int lower, upper;
    bool leans_down; /* the diagonals below the main one outweigh those above */
    int64_t radius;
    spt_range *near;
    size_t near_count;
    spt_deviation deviation;
    double complex *centres; /* of one column */
} listing;

/* Rows of the operator if `from` is 0, else the far rows with these residues. */
typedef struct row_range {
    spt_range rows;
    double from;
    int64_t repeats;
} row_range;

/* Column j of B gives row j of the adjoint, and one entry to each of w + 1 rows of B. */
static void scatter_column(const listing *job, const spt_riccati_course *course, row_range range,
                           int64_t j, int letter, double complex *entries)
{
    const bool line = range.from != 0 || job->source->dependence->op->domain == SPT_LINE;
    for (int k = -job->upper; k <= job->lower; k++) {
        const double complex value =
            (job->centres[job->source->d + k] - (k == 0 ? job->units->shift : 0)) *
            job->units->scale;
        const int64_t row = course->adjoint ? j : j + k;
        const int64_t e = course->diagonal + (course->adjoint ? k : -k);
        if (row >= range.rows.lo && row < range.rows.hi && (line || j + k >= 0)) {
            const int64_t at = (row - range.rows.lo) * (job->riccati->width + 1) + e;
            entries[at * job->riccati->letters + letter] = course->adjoint ? conj(value) : value;
        }
    }
}

static spt_status add_stage(listing *job, spt_riccati_course *course, row_range range,
                            spt_error *error)
{
    spt_column_source *source = job->source;
    const spt_riccati *riccati = job->riccati;
    const int64_t rows = range.rows.hi - range.rows.lo;
    const int64_t absent =
        range.rows.lo < 0 && source->dependence->op->domain != SPT_LINE ? -range.rows.lo : 0;
    spt_riccati_stage *stage = &course->stages[course->count++];
    *stage =
        (spt_riccati_stage){spt_allocate((size_t)(rows * (riccati->width + 1) * riccati->letters),
                                         sizeof *stage->entries),
                            rows, range.repeats, absent};
    if (stage->entries == NULL) {
        return SPT_OUT_OF_MEMORY(error);
    }
    /* Any phase and any letter of a substitution may come with a draw. */
    const double drift = source->dependence->ordering == SPT_BY_PHASE && range.from != 0 ? 1 : 0;
    const bool line = range.from != 0 || source->dependence->op->domain == SPT_LINE;
    for (int64_t j = line ? range.rows.lo - source->d : spt_max(range.rows.lo - source->d, 0);
         j < range.rows.hi + source->d; j++) {
        for (int a = 0; a < riccati->letters; a++) {
            const spt_column_site site = {
                j, range.from, drift, -1, spt_letter(&job->alphabet, (size_t)a), 0};
            SPT_TRY(spt_column_enclose(source, &site, error));
            spt_column_centres(source, job->centres);
            spt_deviation_include(&job->deviation, source, job->centres);
            scatter_column(job, course, range, j, a, stage->entries);
        }
    }
    return SPT_OK;
}

/* Near parts are cut to whole periods, which their margin allows for. The half-line starts with the
 * row that would bring in entry 0 of x. */
static spt_status add_stages(listing *job, spt_riccati_course *course, spt_error *error)
{
    const spt_dependence *dependence = job->source->dependence;
    const int64_t period = dependence->period;
    const double from = job->radius > 0 ? (double)job->radius : SPT_REMOTE;
    int64_t reached = -SPT_FAR;
    for (size_t i = 0; i < job->near_count; i++) {
        spt_range rows = {spt_round_up(job->near[i].lo, period),
                          job->near[i].hi - spt_mod(job->near[i].hi, period)};
        if (i == 0 && dependence->op->domain == SPT_HALF_LINE) {
            rows.lo = course->diagonal - job->riccati->width;
        } else {
            const int64_t repeats = i == 0 ? SPT_FAR : (rows.lo - reached) / period;
            SPT_TRY(add_stage(
                job, course, (row_range){{0, period}, rows.lo > 0 ? from : -from, repeats}, error));
        }
        SPT_TRY(add_stage(job, course, (row_range){rows, 0, 1}, error));
        reached = rows.hi;
    }
    return add_stage(job, course, (row_range){{0, period}, from, SPT_FAR}, error);
}

static bool is_drawn(const spt_dependence *dependence, int k)
{
    for (size_t t = 0; t < dependence->count; t++) {
        for (size_t i = 0; i < dependence->op->sequences.count; i++) {
            if (dependence->terms[t].diagonal->k == k && dependence->random[i] &&
                spt_term_uses(&dependence->terms[t], i)) {
                return true;
            }
        }
    }
    return false;
}

/* A row of the adjoint has one letter. Entry e of row i of B is from column i - lower + e, and so
 * its letter lags behind that of the last entry that is drawn. Returns the largest lag. */
static int find_lags(const listing *job, int *lags)
{
    int latest = -1;
    int largest = 0;
    for (int e = job->lower + job->upper; e >= 0; e--) {
        if (is_drawn(job->source->dependence, job->lower - e)) {
            latest = latest < 0 ? e : latest;
            largest = lags[e] = latest - e;
        }
    }
    return largest;
}

/* Sets the letters, classes and contexts for about this many steps a row. Where an entry lags, a
 * context must hold its very letter. */
static bool choose_contexts(listing *job, double steps, int lag)
{
    spt_riccati *riccati = job->riccati;
    const double most = lag > 0 ? pow(steps, 1.0 / (lag + 1))
                                : fmax(steps / LEAST_CONTEXTS, fmin(steps, FEW_LETTERS));
    if (!spt_alphabet_cover(job->source->dependence, (size_t)fmax(fmin(most, MOST_LETTERS), 1),
                            &job->alphabet)) {
        return false;
    }
    riccati->letters = (int)job->alphabet.count;
    riccati->classes = lag > 0 || riccati->letters <= FEW_LETTERS ? riccati->letters : 2;
    riccati->contexts = 1;
    while (riccati->classes > 1 &&
           (double)(riccati->contexts * riccati->classes) * riccati->letters <= steps) {
        riccati->contexts *= riccati->classes;
    }
    riccati->classes = riccati->contexts > 1 ? riccati->classes : 1;
    /* Without that, there is no bound. */
    riccati->letters = riccati->contexts >= pow(riccati->letters, lag) ? riccati->letters : 1;
    return true;
}

/* With far columns alone, every sequence is a limit of periodic ones. Their operators have the same
 * lower norm as their adjoints, so the adjoint's course is enough. */
static spt_status list_rows(listing *job, spt_riccati_budget budget, spt_error *error)
{
    spt_riccati *riccati = job->riccati;
    const int kinds = job->near_count > 0 ? 2 : 1;
    int64_t near_rows = 0;
    for (size_t i = 0; i < job->near_count; i++) {
        near_rows += job->near[i].hi - job->near[i].lo;
    }
    for (int c = 0; c < kinds; c++) {
        /* It is best to eliminate the entry of x that has the larger coefficient. */
        riccati->courses[c] = (spt_riccati_course){
            .stages = spt_allocate(2 * job->near_count + 1, sizeof(spt_riccati_stage)),
            .adjoint = c == 0,
            .diagonal = c == 0 ? job->upper : job->lower,
            .lags = spt_allocate((size_t)riccati->width + 1, sizeof(int)),
            .backwards_first = job->leans_down == (c == 0)};
        if (riccati->courses[c].stages == NULL || riccati->courses[c].lags == NULL) {
            return SPT_OUT_OF_MEMORY(error);
        }
    }
    /* Long near parts and long periods leave less time for each row. */
    const double rows = (double)(near_rows + 2 * job->source->dependence->period);
    const double steps = fmin(budget.time / spt_riccati_step_cost(riccati->width), MOST_STEPS) *
                         fmin((double)budget.rows / rows, 1);
    spt_riccati_course *direct = &riccati->courses[1];
    direct->longest_lag = kinds > 1 ? find_lags(job, direct->lags) : 0;
    if (!choose_contexts(job, steps, direct->longest_lag)) {
        return SPT_OUT_OF_MEMORY(error);
    }
    for (int c = 0; c < kinds && riccati->letters > 1; c++) {
        SPT_TRY(add_stages(job, &riccati->courses[c], error));
        riccati->course_count++;
    }
    riccati->distance = spt_deviation_norm(&job->deviation);
    return SPT_OK;
}

spt_status spt_riccati_make(spt_column_source *source, const spt_box *hull, const spt_units *units,
                            spt_riccati_budget budget, spt_riccati *riccati, spt_error *error)
{
    const spt_dependence *dependence = source->dependence;
    const int d = source->d;
    listing job = {source, units, riccati,
                   .radius = spt_settling_radius(dependence, budget.decay, budget.rows / 4 + 1)};
    *riccati = (spt_riccati){.norm = units->norm, .most_rows = budget.rows};
    double lean = 0;
    for (int k = 1; k <= d; k++) {
        const double below = spt_box_radius(hull[d + k], 0);
        const double above = spt_box_radius(hull[d - k], 0);
        job.lower = below > 0 ? k : job.lower;
        job.upper = above > 0 ? k : job.upper;
        riccati->speed += k * (below + above) * units->scale;
        lean += k * (below - above);
    }
    job.leans_down = lean > 0;
    /* A diagonal matrix is taken to have a zero diagonal below. */
    job.lower += job.lower + job.upper == 0;
    riccati->width = job.lower + job.upper;
    riccati->both_ways =
        riccati->width > 2 || fabs(lean) * units->scale <= CLEAR_LEAN * riccati->speed;
    job.near = spt_near_columns(dependence, job.radius, d + dependence->period, &job.near_count);
    job.centres = spt_allocate(2 * (size_t)d + 1, sizeof *job.centres);
    const spt_status status =
        job.near != NULL && job.centres != NULL && spt_deviation_make(d, &job.deviation)
            ? list_rows(&job, budget, error)
            : SPT_OUT_OF_MEMORY(error);
    free(job.near);
    free(job.centres);
    free(job.alphabet.letters);
    free(job.deviation.radii);
    return status;
}

void spt_riccati_free(spt_riccati *riccati)
{
    for (size_t c = 0; c < SPT_COUNT(riccati->courses); c++) {
        for (size_t s = 0; s < riccati->courses[c].count; s++) {
            free(riccati->courses[c].stages[s].entries);
        }
        free(riccati->courses[c].stages);
        free(riccati->courses[c].lags);
    }
    *riccati = (spt_riccati){0};
}
