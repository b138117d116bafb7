/* Traces the inner and the outer set of one level, of which it sees only yes-or-no answers at
 * points, and proves where it can that no piece or hole is missed. docs/tracer.md has the method.
 */
#ifndef SPT_TRACE_TRACER_H
#define SPT_TRACE_TRACER_H

#include "base/landmarks.h"
#include "spectrace.h"
#include "trace/outline.h"

typedef enum spt_probe_kind {
    SPT_PROBE_INSIDE,  /* is z in the set? */
    SPT_PROBE_WITNESS, /* a disc in the pseudospectrum; unless it holds z, the above too */
    /* A yes at the corners of a triangle that fits into a circle of radius `radius` puts all of it
     * outside the pseudospectrum. */
    SPT_PROBE_CORNER
} spt_probe_kind;

typedef struct spt_probe {
    spt_probe_kind kind;
    double complex z;
    double radius;
    bool deep; /* z is likely to be well inside the set */
} spt_probe;

typedef struct spt_reply {
    bool yes;
    double rise;           /* a guess at log(F(z) / level), or NAN */
    double complex centre; /* of a witness's disc */
    double radius;         /* negative if there is none */
    double time;           /* the microseconds that it took by a fixed model, if that is known */
} spt_reply;

typedef struct spt_field {
    /* Answers a batch about one set. `done` guesses how much of the level's tracing is over. */
    spt_status (*answer)(void *context, spt_which which, const spt_probe *probes, size_t count,
                         double done, spt_reply *replies, spt_error *error);
    /* May be NULL: whether z lies in a region that the spectrum fills up to the landmarks' curves.
     */
    bool (*fills)(const void *context, double complex z);
    void *context;
} spt_field;

/* The outer set holds all within this many tol of the landmarks, however low its level is. With the
 * landmarks' error and a bracket's width, its curves are then within tol of the spectrum. */
#define SPT_TUBE_RADIUS 0.7

/* The landmarks' curves must be this many tol from the truth, at most. */
#define SPT_LANDMARK_ERROR 0.125

/* A witness costs about this many other probes. */
#define SPT_WITNESS_COST 2

typedef struct spt_plan {
    spt_box box;  /* all beyond it counts as outside */
    bool clipped; /* the box may cut the sets */
    double step, tol;
    double finest;     /* no triangle is smaller: positions are rounded on this scale */
    double extent;     /* roughly, the sets' diameter */
    double levels[2];  /* by spt_which; a set whose level is 0 is not traced */
    double least_disc; /* the outer set holds such a disc in each piece of the pseudospectrum */
    const spt_landmarks *landmarks;
    const spt_outline
        *proved;         /* NULL, or outer curves of a higher level, with nothing beyond them */
    double seed_spacing; /* the least, along their curves */
    size_t proof_budget; /* witnesses, or triangles to clear, besides a few for each curve point */
    size_t proof_limit;  /* the most probes for either proof, however many curve points there are */
    double witness_time; /* the most for all of them */
    size_t cell_budget;  /* triangles of one set */
    bool keep_triangles;
} spt_plan;

typedef struct spt_outcome {
    bool exhausted; /* the curves need more triangles than the budget, and the sets are not valid */
    /* The outer set is `sampled`, and what stays open is strips and specks. At a level of
     * SPT_TUBE_RADIUS * tol, they could be traced. */
    bool open_strips;
    int64_t triangles;
} spt_outcome;

/* Fills all of the two sets, which start zeroed, but their levels and slack. The caller frees them,
 * also after a failure. */
spt_status spt_trace_level(const spt_field *field, const spt_plan *plan, spt_set *inner,
                           spt_set *outer, spt_outcome *outcome, spt_error *error);

#endif
