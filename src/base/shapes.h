/* Points, boxes, curves and sets in the complex plane. All start zeroed. */
#ifndef SPT_BASE_SHAPES_H
#define SPT_BASE_SHAPES_H

#include "base/choices.h"
#include "base/number.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct spt_box {
    double x0, x1, y0, y1;
} spt_box;

typedef struct spt_points {
    double complex *at;
    size_t count;
    size_t capacity;
} spt_points;

typedef struct spt_doubles {
    double *at;
    size_t count;
    size_t capacity;
} spt_doubles;

/* Closed, without repeating its first point, and with its set on the left. */
typedef struct spt_curve {
    spt_points points;
    bool hole;
    bool clipped; /* runs partly along the border of the region */
} spt_curve;

typedef struct spt_curves {
    spt_curve *at;
    size_t count;
    size_t capacity;
} spt_curves;

/* An inner or an outer set. */
typedef struct spt_set {
    double level;
    double slack; /* the curves may follow a level this much further to the safe side */
    double area;
    double undecided_area; /* not cleared, and more than a step from every curve */
    double unsafe_area;    /* the part of that where a missed feature would break the bound */
    spt_curves curves;     /* largest first, so that a curve comes after those around it */
    spt_points undecided;  /* triangles, three points each, that cover the undecided area */
    spt_points triangles;  /* the walked triangles, if they were asked for */
    spt_certainty certainty;
    spt_curves lines; /* parts thinner than tol, as open polylines; they add no area */
    spt_points dots;  /* parts smaller than tol */
} spt_set;

/* These return false if memory runs out. */
bool spt_points_add(spt_points *points, double complex z);
bool spt_doubles_add(spt_doubles *doubles, double value);
bool spt_curves_add(spt_curves *curves, spt_curve *curve); /* empties `curve`, even on failure */

/* Positive for a piece, negative for a hole. */
double spt_curve_area(const spt_curve *curve);

/* Largest first. No curve may be empty. */
void spt_curves_sort(spt_curves *curves);

/* Whether z is in the set that the curves bound. */
bool spt_curves_contain(const spt_curves *curves, double complex z);

void spt_points_free(spt_points *points);
void spt_doubles_free(spt_doubles *doubles);
void spt_curves_free(spt_curves *curves);
void spt_set_free(spt_set *set);

#endif
