/* The search for windows below a level, which the files of this layer share. */
#ifndef SPT_WINDOW_QUESTION_H
#define SPT_WINDOW_QUESTION_H

#include "window/workspace.h"

/* Is there a window below tau: for F_l any, and for F_u one at each of the relevant offsets? */
typedef struct spt_question {
    spt_window_workspace *work;
    spt_function function;
    spt_threshold threshold;
    int offset;                  /* for F_l, the only one that counts; -1 for all */
    const spt_tails_view *tails; /* at this z */
    spt_section hint;            /* columns that fit into a window, to try first; may be empty */
    /* Beside the threshold's tolerance and the noise, the answer is in doubt this near to tau. It
     * is raised if very many windows tie with tau, and to infinity if an evaluator fails. */
    double doubt;

    /* Set while it is being answered. */
    spt_kind kind;
    int missing;                       /* offsets that must still be found below */
    int64_t tests;                     /* on the present run of windows */
    bool tail_above[SPT_MAX_PATTERNS]; /* the windows within a tail of period 1, which are alike */
} spt_question;

bool spt_question_answer(spt_question *q);

/* Makes all the model's offsets relevant. */
void spt_window_workspace_reset(spt_window_workspace *work);

/* Notes that these columns are below tau, and so is every window that contains them. */
void spt_question_found(spt_question *q, spt_range columns);

static inline bool spt_question_wants(const spt_question *q, int64_t start)
{
    return q->work->pending[spt_mod(start, q->work->model->windows.b)];
}

/* By the quadratic bound, any columns below tau put every offset below tau + excess. Windows are
 * endless if that excess is lost in rounding: the noise has room for it. */
static inline bool spt_question_is_endless(const spt_question *q)
{
    const spt_model *model = q->work->model;
    return model->order == 0 && spt_quadratic_excess(model->every_offset, q->threshold.tau) <=
                                    SPT_ROUNDOFF * model->gram.column_norm;
}

/* The two ways through a run of windows: one by one, or by interlacing. */
void spt_question_slide(spt_question *q, spt_range starts);
void spt_question_screen(spt_question *q, spt_range starts);

/* Tests columns that fit into a window, and notes them if they are below. */
void spt_question_try(spt_question *q, spt_range columns);

/* Tries the short cores, with a little of the tails round them, which needs no doubling. */
void spt_question_try_cores(spt_question *q);

/* F_l and F_u from every window in turn, each to within `width` or a relative SPT_VALUE_PRECISION.
 * The rounding of the factorizations is still to be allowed for. */
spt_values spt_window_slide_values(spt_window_workspace *work, double complex z, double width);

#endif
