/* The bounded faces into which the symbol's polylines cut the plane. */
#ifndef SPT_SPECTRUM_FACES_H
#define SPT_SPECTRUM_FACES_H

#include "bounds/symbol.h"

typedef struct spt_face {
    double complex point; /* well inside it */
    double clearance;     /* the point's distance from the polylines */
    spt_curves border;    /* its outline, and then those of its holes */
} spt_face;

typedef struct spt_faces {
    spt_face *at;
    size_t count, capacity;
    bool complete; /* false if the curves were too tangled; there are then no faces */
} spt_faces;

/* Those that hold a point with more than this clearance. False if memory runs out; free them either
 * way. */
bool spt_faces_find(const spt_symbol *symbol, double least_clearance, spt_faces *faces);
void spt_faces_free(spt_faces *faces);

#endif
