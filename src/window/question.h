/* The search for windows below a level, which the files of this layer share. */
#ifndef SPT_WINDOW_QUESTION_H
#define SPT_WINDOW_QUESTION_H

#include "window/workspace.h"

typedef struct spt_question {
    spt_window_workspace *work;
    spt_function function;
    double complex z;
    double tau;
    bool squared; /* the answer may be off by the square margin, not just by the noise */

    /* Set while it is being answered. */
    spt_kind kind;
    int missing; /* offsets that must still be found below */
    int64_t tests;
    bool unsure; /* an evaluator failed, so "not below" does not mean "above" */
    bool tail_above[SPT_MAX_PATTERNS]; /* the windows within a tail of period 1, which are alike */
} spt_question;

/* Whether the function is below tau, counting the workspace's relevant offsets only. */
bool spt_question_answer(spt_question *q);

/* Makes all the model's offsets relevant. */
void spt_window_workspace_reset(spt_window_workspace *work);

/* Notes that these columns are below tau, and so is every window that contains them. */
void spt_question_found(spt_question *q, spt_range columns);

static inline bool spt_question_wants(const spt_question *q, int64_t start)
{
    return q->work->pending[spt_mod(start, q->work->model->windows.b)];
}

/* The two ways through a run of windows: one by one, or by interlacing. */
void spt_question_sweep(spt_question *q, spt_range starts);
void spt_question_screen(spt_question *q, spt_range starts);

/* Tries the short cores, with a little of the tails round them, which needs no doubling. */
void spt_question_try_cores(spt_question *q);

/* Takes an evaluator to these columns. False if memory runs out. */
bool spt_lazy_visit(spt_window_workspace *work, spt_lazy_evaluator *evaluator, spt_kind kind,
                    double complex z, spt_range columns, bool same_pencil);

/* A square matrix has the singular values of its adjoint. */
static inline int spt_model_kinds(const spt_model *model)
{
    return model->order > 0 ? 1 : SPT_KINDS;
}

static inline bool spt_model_screened(const spt_model *model)
{
    return model->windows.method == SPT_AUTO;
}

#endif
