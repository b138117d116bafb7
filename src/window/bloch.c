/* A wave that gains the phase theta over each period is a vector x of one period, on which the tail
 * acts as its Floquet matrix M(theta). This minimises ||(M(theta) - z) x|| over both. Any wave is a
 * witness, so no bound depends on how well that is done. */
#include "window/bloch.h"

#include "bounds/symbol.h"

enum {
    P = SPT_MOST_BLOCH_PERIOD,
    SAMPLES_PER_TURN = 12, /* of the fastest entry of M */
    GOLDEN_STEPS = 14,     /* leave a thousandth of the samples' spacing */
    INVERSE_STEPS = 3
};

/* Overwrites l, by columns, with the Cholesky factor of (M - z)* (M - z). Its pivots are kept above
 * rounding, so that it can be inverted. */
static void factor(const double complex *m, int p, double complex z, double complex *l)
{
    for (int j = 0; j < p; j++) {
        for (int i = j; i < p; i++) {
            double complex sum = 0;
            for (int k = 0; k < p; k++) {
                sum += spt_times(conj(m[i * p + k] - (k == i ? z : 0)),
                                 m[j * p + k] - (k == j ? z : 0));
            }
            for (int k = 0; k < j; k++) {
                sum -= spt_times(l[k * p + i], conj(l[k * p + j]));
            }
            l[j * p + i] =
                i == j ? sqrt(fmax(creal(sum), SPT_ROUNDOFF)) : sum / creal(l[j * p + j]);
        }
    }
}

/* x <- (L L*)^-1 x, scaled to length 1. */
static void improve(const double complex *l, int p, double complex *x)
{
    for (int i = 0; i < p; i++) {
        for (int k = 0; k < i; k++) {
            x[i] -= spt_times(l[k * p + i], x[k]);
        }
        x[i] /= creal(l[i * p + i]);
    }
    double square = 0;
    for (int i = p - 1; i >= 0; i--) {
        for (int k = i + 1; k < p; k++) {
            x[i] -= spt_times(conj(l[i * p + k]), x[k]);
        }
        x[i] /= creal(l[i * p + i]);
        square += spt_abs2(x[i]);
    }
    for (int i = 0; i < p; i++) {
        x[i] /= sqrt(square);
    }
}

typedef struct wave {
    double angle;
    spt_witness witness;
    double square; /* of its residual at z */
} wave;

static wave wave_at(const spt_band *band, const spt_span *tail, double complex z, double angle)
{
    const int p = (int)tail->period;
    double complex m[P * P];
    double complex l[P * P];
    double complex x[P];
    double complex y[P];
    spt_floquet_matrix(band, tail, angle, m);
    factor(m, p, z, l);
    uint64_t seed = 1;
    for (int i = 0; i < p; i++) {
        x[i] = CMPLX(1, 4 * spt_random(&seed) - 2);
    }
    for (int step = 0; step < INVERSE_STEPS; step++) {
        improve(l, p, x);
    }
    double complex centre = 0;
    for (int i = 0; i < p; i++) {
        y[i] = 0;
        for (int j = 0; j < p; j++) {
            y[i] += spt_times(m[j * p + i], x[j]);
        }
        centre += spt_times(conj(x[i]), y[i]);
    }
    double square = 0;
    double length = 0;
    for (int i = 0; i < p; i++) {
        square += spt_abs2(y[i] - spt_times(centre, x[i]));
        length += spt_abs2(x[i]);
    }
    /* An overflow leaves no unit vector. */
    return length > 0.5 && isfinite(square)
               ? (wave){angle, {centre, sqrt(square)}, square + spt_abs2(z - centre)}
               : (wave){angle, {0, INFINITY}, INFINITY};
}

spt_witness spt_bloch_witness(const spt_band *band, const spt_span *tail, double complex z)
{
    const double golden = 0.3819660112501051; /* (3 - sqrt(5)) / 2 */
    const int64_t samples = SAMPLES_PER_TURN * ((band->d + tail->period - 1) / tail->period);
    const double spacing = 2 * M_PI / (double)samples;
    wave best = {0, {0, INFINITY}, INFINITY};
    for (int64_t k = 0; k < samples; k++) {
        const wave next = wave_at(band, tail, z, (double)k * spacing);
        best = next.square < best.square ? next : best;
    }
    double low = best.angle - spacing;
    double high = best.angle + spacing;
    for (int step = 0; step < GOLDEN_STEPS; step++) {
        const bool upwards = high - best.angle > best.angle - low;
        const wave next =
            wave_at(band, tail, z, best.angle + golden * ((upwards ? high : low) - best.angle));
        if (next.square < best.square) {
            *(upwards ? &low : &high) = best.angle;
            best = next;
        } else {
            *(upwards ? &high : &low) = next.angle;
        }
    }
    return best.witness;
}
