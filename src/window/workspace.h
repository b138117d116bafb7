/* One thread's questions about F_l and F_u, in a model's units. */
#ifndef SPT_WINDOW_WORKSPACE_H
#define SPT_WINDOW_WORKSPACE_H

#include "base/query.h"
#include "qh/evaluator.h"
#include "screen/screen.h"
#include "window/model.h"

/* An evaluator, allocated when it is first needed. */
typedef struct spt_lazy_evaluator {
    const spt_evaluator_type *type;
    void *state;
    ptrdiff_t columns;
} spt_lazy_evaluator;

typedef struct spt_window_workspace {
    const spt_model *model;
    spt_screen screens[2];
    spt_lazy_evaluator windows, sections;
    bool *relevant;    /* by offset: those that a question is about */
    bool *pending;     /* of them, those with no window found below the level */
    double *minima;    /* by offset */
    bool expect_below; /* short sections are worth trying first */
    /* After an answer "below": the last window that was found below. */
    spt_kind witness_kind;
    int64_t witness;
    int64_t section_tests, qh_windows;
    bool out_of_memory; /* once set, answers mean nothing */
} spt_window_workspace;

/* False if memory runs out; spt_window_workspace_free is safe either way. */
bool spt_window_workspace_allocate(spt_window_workspace *work, const spt_model *model);
void spt_window_workspace_free(spt_window_workspace *work);

/* One test settles the side that the query seeks, in spite of rounding. It may miss that side
 * within spt_level_slack of tau, which is about `precision` * tau at most, if the model can afford
 * that. */
spt_answer spt_window_compare(spt_window_workspace *work, const spt_query *query);
double spt_level_slack(const spt_model *model, double modulus, double tau, double precision);

/* F_l and F_u. `guess` is one of F_l, or negative if there is none. */
spt_values spt_window_values(spt_window_workspace *work, double complex z,
                             const spt_request *request, double guess);

#endif
