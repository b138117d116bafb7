#include "screen/laurent.h"

#include "base/geometry.h"
#include "base/memory.h"
#include "bounds/window_error.h"

/* No bound depends on these. */
enum {
    /* A curve of degree d turns up to d times, and Newton's method needs a start within a small
     * part of a turn. */
    ARCS_PER_DEGREE = 16,
    NEWTON_STEPS = 6,
    /* Enough to follow several branches down to rounding. It ends the work where the curve stalls
     * at z, as that of (t - 1)^8 does at 0. */
    MOST_SPLITS = 256
};
/* A step in the angle below this leaves an error of about its square. */
#define LAST_STEP 1e-8
/* An arc stands for its chord once its sag is this share of its distance. */
#define FLAT_ENOUGH 0.005

static double complex direction(double complex t)
{
    return t * (1 / spt_length(t));
}

/* p(t), and the sums of k p_k t^k and of k^2 p_k t^k. */
typedef struct jet {
    double complex value, first, second;
} jet;

static inline jet evaluate(spt_laurent_polynomial p, double complex t)
{
    jet sum = {p.at[0], 0, 0};
    double complex power = 1;
    for (int k = 1; k <= p.lower || k <= p.upper; k++) {
        power = spt_times(power, t);
        const double complex ahead = k <= p.lower ? spt_times(p.at[k], power) : 0;
        const double complex behind = k <= p.upper ? spt_times(p.at[-k], conj(power)) : 0;
        sum.value += ahead + behind;
        sum.first += (double)k * (ahead - behind);
        sum.second += (double)(k * k) * (ahead + behind);
    }
    return sum;
}

/* With |t| off by 3u and each product by 3u more, t^k is off by 6ku, and a sum adds a roundoff for
 * each of its terms. Bounds rest on these errors. */
static void set_coefficients(spt_laurent *laurent, const double complex *a, int64_t n)
{
    const int lower = laurent->a.lower;
    const int upper = laurent->a.upper;
    const int width = lower + upper;
    double sum = 0;
    double speed = 0;
    double bend = 0;
    for (int k = -upper; k <= lower; k++) {
        laurent->a.at[k] = a[k];
        laurent->e.at[k] = k == 0 ? 0 : a[k] * (spt_squared_shift(n, abs(k)) / 2);
        sum += cabs(a[k]);
        speed += abs(k) * cabs(a[k]);
        bend += k * k * cabs(a[k]);
        for (int j = -upper; j <= lower; j++) {
            laurent->g.at[k - j] += spt_times(a[k], conj(a[j]));
        }
    }
    double largest = 0; /* of the e_k */
    for (int k = -width; k <= width; k++) {
        const double e = k == 0 ? 0 : spt_squared_shift(n, abs(k)) / 2;
        laurent->g.at[k] *= e;
        largest = fmax(largest, e);
    }
    const double rounding = (16 * (double)width + 64) * SPT_ROUNDOFF;
    laurent->a_error = SPT_ROUNDOFF * (6 * speed + (width + 6) * sum);
    laurent->error = laurent->a_error + rounding * largest * sum;
    laurent->square_error = 4 * rounding * largest * sum * sum;
    /* On an angle h, a curve stays within h^2 / 8 times its second derivative of its chord. The
     * spare hundredth is for angles that are not quite equal. */
    const double h = 2 * M_PI / laurent->arcs;
    laurent->sag = 1.01 * bend * h * h / 8;
    laurent->longest_chord = 1.01 * speed * h;
}

bool spt_laurent_make(const spt_band *band, const spt_span *span, int64_t n, spt_laurent *laurent)
{
    const double complex *a = spt_band_column(band, spt_span_sample(span).lo);
    int lower = band->lower;
    int upper = band->upper;
    while (lower > 0 && a[lower] == 0) {
        lower--;
    }
    while (upper > 0 && a[-upper] == 0) {
        upper--;
    }
    const int width = lower + upper;
    const ptrdiff_t terms = width + 1;
    *laurent = (spt_laurent){.arcs = ARCS_PER_DEGREE * (1 + (int)spt_max(lower, upper)),
                             .storage = spt_allocate(4 * (size_t)terms, sizeof *laurent->storage)};
    if (laurent->storage == NULL || !spt_planar_allocate(&laurent->circle, laurent->arcs + 1) ||
        !spt_planar_allocate(&laurent->curve, laurent->arcs + 1)) {
        return false;
    }
    laurent->a = (spt_laurent_polynomial){laurent->storage + upper, lower, upper};
    laurent->e = (spt_laurent_polynomial){laurent->storage + terms + upper, lower, upper};
    laurent->g = (spt_laurent_polynomial){laurent->storage + 2 * terms + width, width, width};
    set_coefficients(laurent, a, n);
    for (int i = 0; i <= laurent->arcs; i++) {
        const double angle = 2 * M_PI * (i % laurent->arcs) / laurent->arcs;
        const double complex t = CMPLX(cos(angle), sin(angle));
        spt_planar_set(laurent->circle, i, t);
        spt_planar_set(laurent->curve, i, evaluate(laurent->a, t).value);
    }
    return true;
}

void spt_laurent_free(spt_laurent *laurent)
{
    spt_planar_free(&laurent->circle);
    spt_planar_free(&laurent->curve);
    free(laurent->storage);
    *laurent = (spt_laurent){0};
}

/* A point of the circle, and a(t) - z. */
typedef struct vertex {
    double complex t, p;
} vertex;

/* A walk round the curve, which splits the arcs that pass near z. */
typedef struct walk {
    const spt_laurent *laurent;
    double complex z;
    double level;
    double error;      /* of a vertex, and of a distance that is computed from two */
    double low, high;  /* enclose the distance from the curve */
    double nearest;    /* the least distance from a chord that was not split */
    double complex at; /* a multiple of the t that belongs to that */
    int winding, splits;
} walk;

/* An arc that is nearer to its chord than z is can be moved onto it without passing z. */
static void follow(walk *w, vertex from, vertex to, double sag)
{
    const double complex chord = to.p - from.p;
    const double along = -spt_dot(from.p, chord);
    const double share = along <= 0 ? 0 : along >= spt_abs2(chord) ? 1 : along / spt_abs2(chord);
    const double distance = spt_length(from.p + share * chord);
    w->high = distance + sag < w->high ? distance + sag : w->high;
    const bool in_doubt = distance - sag - w->error < w->level && w->level < w->high;
    if (distance - sag < w->high && (sag > FLAT_ENOUGH * distance || in_doubt) && sag > w->error &&
        w->splits < MOST_SPLITS) {
        const double complex t = direction(from.t + to.t);
        const vertex middle = {t, evaluate(w->laurent->a, t).value - w->z};
        const bool backwards = share > 0.5; /* the nearer half first, which prunes the other */
        w->splits++;
        follow(w, backwards ? middle : from, backwards ? to : middle, sag / 4);
        follow(w, backwards ? from : middle, backwards ? middle : to, sag / 4);
        return;
    }
    w->winding += spt_ray_crossing(from.p, to.p);
    w->low = distance - sag < w->low ? distance - sag : w->low;
    if (distance < w->nearest) {
        w->nearest = distance;
        w->at = from.t + share * (to.t - from.t);
    }
}

/* Newton's method for the least |a - z|^2 over the angle, where a' = i first and a'' = -second. */
static double complex descend(const spt_laurent *laurent, double complex z, double complex t)
{
    const double longest = M_PI / laurent->arcs;
    double complex best = t;
    double least = INFINITY;
    for (int k = 0; k < NEWTON_STEPS; k++) {
        const jet a = evaluate(laurent->a, t);
        if (spt_abs2(a.value - z) < least) {
            least = spt_abs2(a.value - z);
            best = t;
        }
        const double slope = -spt_cross(a.value - z, a.first);
        const double bend = spt_abs2(a.first) - spt_dot(a.value - z, a.second);
        const double step =
            fabs(slope) < bend * longest ? -slope / bend : copysign(longest, -slope);
        t = direction(spt_times(t, CMPLX(1, step)));
        if (fabs(step) < LAST_STEP) {
            return t;
        }
    }
    return best;
}

static vertex vertex_at(const spt_laurent *laurent, double complex z, int i)
{
    return (vertex){spt_planar_get(laurent->circle, i), spt_planar_get(laurent->curve, i) - z};
}

static walk walk_round(const spt_laurent *laurent, double complex z, double level)
{
    double least = INFINITY;
#pragma omp simd reduction(min : least)
    for (int i = 0; i < laurent->arcs; i++) {
        const double x = laurent->curve.re[i] - creal(z);
        const double y = laurent->curve.im[i] - cimag(z);
        least = x * x + y * y < least ? x * x + y * y : least;
    }
    const double first = sqrt(least);
    walk w = {.laurent = laurent,
              .z = z,
              .level = level,
              .error = laurent->a_error + 8 * SPT_ROUNDOFF * (first + 2 * laurent->longest_chord),
              .low = first,
              .high = first,
              .nearest = INFINITY,
              .at = 1};
    /* An arc that starts further away than this comes no nearer than the nearest vertex. */
    const double reach = first + laurent->longest_chord + w.error;
    for (int i = 0; i < laurent->arcs; i++) {
        const vertex from = vertex_at(laurent, z, i);
        const vertex to = vertex_at(laurent, z, i + 1);
        if (spt_abs2(from.p) <= reach * reach) {
            follow(&w, from, to, laurent->sag);
        } else {
            w.winding += spt_ray_crossing(from.p, to.p);
        }
    }
    return w;
}

spt_laurent_view spt_laurent_look(const spt_laurent *laurent, double complex z, double level)
{
    const walk w = walk_round(laurent, z, level);
    const double complex t = descend(laurent, z, direction(w.at));
    const double complex a = evaluate(laurent->a, t).value;
    const double complex e = evaluate(laurent->e, t).value;
    const double square = 2 * spt_dot(a, e) - creal(evaluate(laurent->g, t).value) - spt_abs2(e);
    return (spt_laurent_view){fmax(w.low - w.error, 0), spt_length(a - z), w.winding, a - e,
                              sqrt(fmax(square, 0) + laurent->square_error)};
}
