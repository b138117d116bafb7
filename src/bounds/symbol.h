/* The spectra of the periodic tails, which are the essential spectrum of B. They are the
 * eigenvalues of the tails' Floquet matrices, as the angle goes round the circle. The band's norm
 * should be at most about 1. */
#ifndef SPT_BOUNDS_SYMBOL_H
#define SPT_BOUNDS_SYMBOL_H

#include "base/shapes.h"
#include "operator/band.h"

/* A few chords of a polyline, which a search can pass over by their box. */
typedef struct spt_symbol_arc {
    const double complex *points;
    size_t chords;
    bool left; /* of the left tail */
    spt_box box;
} spt_symbol_arc;

typedef struct spt_symbol {
    /* Open polylines, as many for a tail as its period. Each ends where one of them starts. */
    spt_curves curves;
    size_t right_curves;   /* the rest are those of the left tail, if it differs */
    spt_doubles angles[2]; /* at which the right and the left tail's points were taken */
    spt_symbol_arc *arcs;
    size_t arc_count;
    /* B - z can have a nonzero Fredholm index, and the curves are good enough to find it. */
    bool gives_index;
    /* At each angle, the true curves are this near to the polylines. For period 1 it is a bound,
     * and otherwise some four times an estimate. INFINITY if a tail is only sketched, or left out.
     */
    double error;
} spt_symbol;

/* Sets the right tail and the left one. Returns how many differ: 1 on the half-line, and 0 for a
 * finite matrix. */
int spt_band_tails(const spt_band *band, const spt_span *tails[2]);

/* To within tol, if that takes at most about `most_work` complex multiplications. */
spt_status spt_symbol_trace(const spt_band *band, double tol, double most_work, spt_symbol *symbol,
                            spt_error *error);

/* Finely enough for a figure. */
spt_status spt_symbol_make(const spt_band *band, spt_symbol *symbol, spt_error *error);
void spt_symbol_free(spt_symbol *symbol);

/* The tail on one period, acting on sequences that gain the phase `angle` over each period. */
void spt_floquet_matrix(const spt_band *band, const spt_span *tail, double angle,
                        double complex *matrix);

/* From the polylines; `limit` if that is less. */
double spt_symbol_distance(const spt_symbol *symbol, double complex z, double limit);

/* That of B - z, if z is further than `error` from the polylines; 0 unless they give one. */
int spt_symbol_index(const spt_symbol *symbol, double complex z);

/* Whether the index shows that the whole triangle lies in the spectrum of B. */
bool spt_symbol_fills(const spt_symbol *symbol, const double complex corners[3]);

#endif
