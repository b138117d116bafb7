/* Rectangles in the complex plane. */
#ifndef SPT_BASE_BOX_H
#define SPT_BASE_BOX_H

#include "base/shapes.h"

/* Holds nothing. */
#define SPT_NO_BOX ((spt_box){INFINITY, -INFINITY, INFINITY, -INFINITY})

/* Grows a box to hold the points. */
void spt_box_include(spt_box *box, const double complex *points, size_t count);

spt_box spt_box_widen(spt_box box, double by);

/* The longer side. */
double spt_box_size(spt_box box);

double complex spt_box_centre(spt_box box);

/* The largest |Re| or |Im| in the box. */
double spt_box_reach(spt_box box);

bool spt_box_contains(const spt_box *box, double complex z);

/* Point k of a sequence that fills the box evenly, however many are taken. */
double complex spt_box_spread(spt_box box, int k);

/* 0 inside. */
double spt_box_distance(spt_box box, double complex z);

#endif
