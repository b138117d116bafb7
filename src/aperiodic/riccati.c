/* Looking for the matrices of the Riccati inequality, by iterating it.
 *
 * Each new X is lowered by s I beyond what the inequality asks. If a period's rows then move no X
 * by more than s, the X that the period started with will do again at its end, and so for ever. */
#include "aperiodic/riccati.h"

#include <lapacke.h>

#include <string.h>

#define INLINE static inline __attribute__((always_inline))

#define UNROLL _Pragma("GCC unroll 3")

/* At the edge of a band, the change after k rows is about (speed / k)^2. A stage is given this many
 * times the k at which that is s. No bound depends on it. */
enum { ROW_FACTOR = 2, LEAST_ROWS = 16 };

/* After this part of its rows, a stage is kept from circling. */
enum { CIRCLING_SHARE = 4 };

/* Matrices are stored whole, by rows. */
typedef struct iteration {
    const spt_riccati *riccati;
    double complex z;
    double level, slack; /* tau^2 with the rounding margin, and s */
    double square;       /* g = (||B|| + |z|)^2 */
    int64_t most_rows;
    int older;                          /* the contexts with one digit less */
    bool backwards;                     /* rows and columns are taken in reverse order */
    double complex *now, *next, *start; /* one X for each context */
    double complex *step, *spare;       /* for one step, and for lower_to */
} iteration;

/* A row, the first row of M beyond its corner, the image, and the X that is being lowered. */
#define STEP_LENGTH(w) ((w) + 1 + (w) + 2 * (w) * (w))

/* The difference, zheev's complex work, its real work, and the eigenvalues. */
static size_t spare_length(size_t w)
{
    return w * w + 2 * w + 2 * w + w;
}

size_t spt_riccati_scratch(const spt_riccati *riccati)
{
    const size_t w = (size_t)riccati->width;
    return 3 * (size_t)riccati->contexts * w * w + STEP_LENGTH(w) + spare_length(w);
}

double spt_riccati_step_cost(int width)
{
    return width <= 2 ? 0.02 : 0.25 * width * width;
}

/* conj(a) b */
INLINE double complex conjugate_times(double complex a, double complex b)
{
    return CMPLX(creal(a) * creal(b) + cimag(a) * cimag(b),
                 creal(a) * cimag(b) - cimag(a) * creal(b));
}

/* With M = X + r* r, less tau^2 in its corner, the image is the Schur complement of that corner. */
INLINE bool eliminate(ptrdiff_t w, const iteration *it, const double complex *x,
                      double complex *step)
{
    const double complex *r = step;
    double complex *first = step + w + 1;
    double complex *image = first + w;
    const double pivot = creal(x[0]) + spt_abs2(r[0]) - it->level;
    const double inverse = 1 / pivot;
    UNROLL
    for (ptrdiff_t j = 0; j < w; j++) {
        first[j] = conjugate_times(r[0], r[j + 1]);
        first[j] = j + 1 < w ? first[j] + x[j + 1] : first[j];
    }
    UNROLL
    for (ptrdiff_t i = 0; i < w; i++) {
        UNROLL
        for (ptrdiff_t j = i; j < w; j++) {
            double complex entry =
                conjugate_times(r[i + 1], r[j + 1]) - conjugate_times(first[i], first[j]) * inverse;
            entry = j + 1 < w ? entry + x[(i + 1) * w + j + 1] : entry;
            image[j * w + i] = conj(entry);
            image[i * w + j] = i == j ? creal(entry) - it->slack : entry;
        }
    }
    return pivot > DBL_MIN;
}

/* D = X - Y has the eigenvalues t + r and t - r. If they differ in sign, its positive part is
 * (t + r) / (2 r) (D - (t - r) I). */
INLINE void lower_two_by_two(double complex *x, const double complex *y)
{
    const double a = creal(x[0]) - creal(y[0]);
    const double b = creal(x[3]) - creal(y[3]);
    const double complex c = x[1] - y[1];
    const double t = (a + b) / 2;
    const double r = sqrt((a - t) * (a - t) + spt_abs2(c));
    const double share = t >= r ? 1 : t <= -r ? 0 : (t + r) / (2 * r);
    const double least = t >= r ? 0 : t - r;
    x[0] = creal(x[0]) - share * (a - least);
    x[3] = creal(x[3]) - share * (b - least);
    x[1] -= share * c;
    x[2] = conj(x[1]);
}

/* LAPACK reads the transpose of D, so its eigenvectors are the conjugates of D's. */
static bool lower_by_eigenvalues(ptrdiff_t w, double complex *x, const double complex *y,
                                 double complex *spare)
{
    double complex *work = spare + w * w;
    double *real_work = (double *)(work + 2 * w);
    double *values = real_work + 4 * w;
    for (ptrdiff_t i = 0; i < w * w; i++) {
        spare[i] = x[i] - y[i];
    }
    const lapack_int n = (lapack_int)w;
    if (LAPACKE_zheev_work(LAPACK_COL_MAJOR, 'V', 'L', n, spare, n, values, work, 2 * n,
                           real_work) != 0) {
        return false;
    }
    for (ptrdiff_t k = 0; k < w; k++) {
        for (ptrdiff_t i = 0; i < w * w && values[k] > 0; i++) {
            x[i] -= values[k] * conjugate_times(spare[k * w + i / w], spare[k * w + i % w]);
        }
    }
    return true;
}

/* X <- X - (the positive part of X - Y), which is below both. */
INLINE bool lower_to(ptrdiff_t w, const iteration *it, double complex *x, const double complex *y)
{
    if (w == 1) {
        x[0] = creal(y[0]) < creal(x[0]) ? y[0] : x[0];
    } else if (w == 2) {
        lower_two_by_two(x, y);
    }
    return w <= 2 || lower_by_eigenvalues(w, x, y, it->spare);
}

/* An X that serves is at least -g I, and none exceeds 2 w g in trace. So past this trace there is
 * no hope, and short of it every X has a norm of at most 4 w g, on which the margin relies. */
INLINE bool is_moderate(ptrdiff_t w, const iteration *it, const double complex *x)
{
    double trace = 0;
    for (ptrdiff_t i = 0; i < w; i++) {
        trace += creal(x[i * w + i]);
    }
    return trace > -2 * (double)w * it->square;
}

/* One row of a course, for all letters. */
typedef struct course_row {
    const spt_riccati_course *course;
    const double complex *entries;
    double complex z;
} course_row;

INLINE void load_row(ptrdiff_t w, const iteration *it, const course_row *row, int context,
                     int letter, double complex *r)
{
    const spt_riccati_course *course = row->course;
    const int letters = it->riccati->letters;
    UNROLL
    for (ptrdiff_t place = 0; place <= w; place++) {
        const ptrdiff_t e = it->backwards ? w - place : place;
        const int lags = it->backwards ? course->longest_lag - course->lags[e] : course->lags[e];
        int own = letter;
        for (int lag = 0, rest = context; lag < lags; lag++, rest /= letters) {
            own = rest % letters;
        }
        r[place] = row->entries[e * letters + own] - (e == course->diagonal ? row->z : 0);
    }
}

INLINE void copy_matrix(ptrdiff_t w, double complex *to, const double complex *from)
{
    UNROLL
    for (ptrdiff_t i = 0; i < w; i++) {
        UNROLL
        for (ptrdiff_t j = 0; j < w; j++) {
            to[i * w + j] = from[i * w + j];
        }
    }
}

/* Sets `x` below the images, under the letters of one class, of the contexts that end in `shared`.
 */
INLINE bool bound_images(ptrdiff_t w, const iteration *it, const course_row *row, int shared,
                         spt_range letters, double complex *step, double complex *x)
{
    const int older = it->older;
    double complex *image = step + 2 * w + 1;
    double complex *bound = image + w * w;
    for (int letter = (int)letters.lo; letter < letters.hi; letter++) {
        for (int before = shared; before < it->riccati->contexts; before += older) {
            if (before == shared || row->course->longest_lag > 0) {
                load_row(w, it, row, before, letter, step);
            }
            if (!eliminate(w, it, it->now + before * w * w, step)) {
                return false;
            }
            if (letter == letters.lo && before == shared) {
                copy_matrix(w, bound, image);
            } else if (!lower_to(w, it, bound, image)) {
                return false;
            }
        }
    }
    copy_matrix(w, x, bound);
    return is_moderate(w, it, x);
}

/* A context is a number whose digits are classes of letters, the latest last. It can follow those
 * that have its other digits last. */
INLINE bool advance(ptrdiff_t w, iteration *it, const course_row *row, double complex *step)
{
    const int classes = it->riccati->classes;
    const int all = it->riccati->letters;
    for (int latest = 0; latest < classes; latest++) {
        const spt_range letters = {latest * all / classes, (latest + 1) * all / classes};
        for (int shared = 0; shared < it->older; shared++) {
            double complex *x = it->next + (shared * classes + latest) * w * w;
            if (!bound_images(w, it, row, shared, letters, step, x)) {
                return false;
            }
        }
    }
    double complex *spent = it->now;
    it->now = it->next;
    it->next = spent;
    return true;
}

/* Tridiagonal operators get code with the loops unrolled, and a step that stays in registers. */
static bool advance_by_row(iteration *it, const course_row *row)
{
    double complex step[STEP_LENGTH(2)] = {0};
    return it->riccati->width == 2 ? advance(2, it, row, step)
                                   : advance(it->riccati->width, it, row, it->step);
}

static bool has_settled(const iteration *it)
{
    const ptrdiff_t size = (ptrdiff_t)it->riccati->width * it->riccati->width;
    for (ptrdiff_t context = 0; context < it->riccati->contexts; context++) {
        double change = 0;
        for (ptrdiff_t i = context * size; i < (context + 1) * size; i++) {
            change += spt_abs2(it->now[i] - it->start[i]);
        }
        if (!(change <= it->slack * it->slack)) {
            return false;
        }
    }
    return true;
}

/* Common lower bounds can make the iteration circle. It cannot once no X is let rise. */
static bool keep_falling(const iteration *it)
{
    const ptrdiff_t w = it->riccati->width;
    bool lowered = true;
    for (ptrdiff_t at = 0; at < it->riccati->contexts * w * w && lowered; at += w * w) {
        lowered = lower_to(w, it, it->now + at, it->start + at) && is_moderate(w, it, it->now + at);
    }
    return lowered;
}

static bool cross_stage(iteration *it, const spt_riccati_course *course,
                        const spt_riccati_stage *stage)
{
    const spt_riccati *riccati = it->riccati;
    const ptrdiff_t w = riccati->width;
    /* A long period is given two rounds: one to settle, and one to show it. */
    for (int64_t round = 0; round < 2 || round * stage->rows < it->most_rows; round++) {
        memcpy(it->start, it->now, (size_t)(riccati->contexts * w * w) * sizeof *it->now);
        for (int64_t taken = 0; taken < stage->rows; taken++) {
            const int64_t i = it->backwards ? stage->rows - 1 - taken : taken;
            const course_row row = {course, stage->entries + i * (w + 1) * riccati->letters,
                                    i < stage->absent ? 0 : it->z};
            if (!advance_by_row(it, &row)) {
                return false;
            }
        }
        if (round * stage->rows * CIRCLING_SHARE > it->most_rows && !keep_falling(it)) {
            return false;
        }
        if (round + 1 == stage->repeats || has_settled(it)) {
            return true;
        }
    }
    return false;
}

/* It starts from g I, which is at least any Schur complement. On the half-line that stands for w
 * entries before the first, which no row touches. Common lower bounds lose far less in one
 * direction than in the other, so both may be tried. */
static bool run_course(iteration *it, const spt_riccati_course *course, bool backwards)
{
    it->backwards = backwards;
    const ptrdiff_t w = it->riccati->width;
    for (ptrdiff_t i = 0; i < it->riccati->contexts * w * w; i++) {
        it->now[i] = i % (w * w) % (w + 1) == 0 ? it->square : 0;
    }
    bool crossed = true;
    for (size_t s = 0; s < course->count && crossed; s++) {
        crossed =
            cross_stage(it, course, &course->stages[it->backwards ? course->count - 1 - s : s]);
    }
    return crossed;
}

static double slack_for(const spt_riccati *riccati, double tau, double precision)
{
    const double finest = ROW_FACTOR * riccati->speed / (double)riccati->most_rows;
    return fmax(fmax(2 * precision * tau * tau / riccati->width, finest * finest), DBL_MIN);
}

static int64_t rows_for(const spt_riccati *riccati, double slack)
{
    return LEAST_ROWS + (int64_t)(ROW_FACTOR * riccati->speed / sqrt(slack));
}

double spt_riccati_cost(const spt_riccati *riccati, double tau, double precision)
{
    if (riccati->course_count == 0) {
        return 0;
    }
    const int runs = riccati->course_count * (riccati->both_ways ? 2 : 1);
    return (double)rows_for(riccati, slack_for(riccati, tau, precision)) * runs *
           riccati->contexts * riccati->letters * spt_riccati_step_cost(riccati->width);
}

/* An X comes from at most K C eliminations and lowerings, for C classes. Each is exact for matrices
 * within 16 (w + 1) u 4 w g of those it was given, and an entry of x meets w + 1 rows. Lowering
 * every X by s costs no more than raising tau^2 by w s. */
bool spt_riccati_above(const spt_riccati *riccati, double complex z, double tau, double precision,
                       double complex *scratch)
{
    const ptrdiff_t w = riccati->width;
    const ptrdiff_t all = riccati->contexts * w * w;
    const double square = (riccati->norm + cabs(z)) * (riccati->norm + cabs(z));
    const double margin = 64.0 * (riccati->letters * riccati->classes + 1) *
                          (double)((w + 1) * (w + 1) * w) * SPT_ROUNDOFF * square;
    const double slack = fmax(slack_for(riccati, tau, precision), margin);
    iteration it = {riccati, .level = tau * tau + margin, .slack = slack, .square = square,
                    .most_rows = rows_for(riccati, slack)};
    it.older = riccati->contexts / riccati->classes;
    it.now = scratch;
    it.next = it.now + all;
    it.start = it.next + all;
    it.step = it.start + all;
    it.spare = it.step + STEP_LENGTH(w);
    bool above = riccati->course_count > 0;
    for (int c = 0; c < riccati->course_count && above; c++) {
        it.z = riccati->courses[c].adjoint ? conj(z) : z;
        const bool first = riccati->courses[c].backwards_first;
        above = run_course(&it, &riccati->courses[c], first) ||
                (riccati->both_ways && run_course(&it, &riccati->courses[c], !first));
    }
    return above;
}
