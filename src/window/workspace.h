/* One thread's questions about F_l and F_u, in a model's units. */
#ifndef SPT_WINDOW_WORKSPACE_H
#define SPT_WINDOW_WORKSPACE_H

#include "base/query.h"
#include "qh/slide.h"
#include "screen/section.h"
#include "window/model.h"

/* Consecutive columns of B - z, or of its adjoint. */
typedef struct spt_section {
    spt_kind kind;
    spt_range columns;
} spt_section;

typedef struct spt_window_workspace {
    const spt_model *model;
    spt_sections sections; /* for `auto` */
    spt_slide slide;       /* for the other methods */
    bool *relevant;        /* by offset: those that a question about F_u counts */
    bool *pending;         /* after it, those with no window found below the level */
    /* After an answer "below": the columns that were last found below, and the first column of a
     * window that holds them. The columns are empty if the symbols gave the answer. */
    spt_section below;
    int64_t below_start;
    struct spt_window_workspace *narrower[SPT_NARROWER_MODELS]; /* where the model has them */
    bool out_of_memory;                                         /* once set, answers mean nothing */
} spt_window_workspace;

/* False if memory runs out; spt_window_workspace_free is safe either way. */
bool spt_window_workspace_allocate(spt_window_workspace *work, const spt_model *model);
void spt_window_workspace_free(spt_window_workspace *work);

/* One search settles the side that the query seeks, in spite of rounding. It may miss that side
 * within spt_level_slack of tau: that is twice the noise, and at most `precision` * tau more.
 * Only where thousands of windows tie with tau can the answer's own interval show more doubt. */
spt_answer spt_window_compare(spt_window_workspace *work, const spt_query *query);
double spt_level_slack(const spt_model *model, double modulus, double tau, double precision);

/* F_l and F_u. The work is least if the points follow one another in equal, short steps. */
void spt_window_values(spt_window_workspace *work, const double complex *points, size_t count,
                       const spt_request *request, spt_values *values);

#endif
