/* Traces one level for every d, N and bound of the lists. */
#include "compare/compare.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/text.h"
#include "job/problem.h"

#include <omp.h>
#include <string.h>

typedef struct comparer {
    const spt_operator *op;
    const spt_options *options;
    spt_result *result;
    spt_integers d, blocks, bounds; /* in increasing order */
    size_t total;
    spt_checkpoint checkpoint;
} comparer;

static int by_value(const void *a, const void *b)
{
    return (*(const int64_t *)a > *(const int64_t *)b) -
           (*(const int64_t *)a < *(const int64_t *)b);
}

/* An empty list stands for the default, which 0 asks for. */
static spt_integers sorted(spt_integers list)
{
    list.at[0] = list.count > 0 ? list.at[0] : 0;
    list.count += list.count == 0;
    qsort(list.at, list.count, sizeof *list.at, by_value);
    return list;
}

static spt_choice choice_of(const comparer *s, size_t index)
{
    const size_t pair = index % (s->d.count * s->blocks.count);
    return (spt_choice){(int)s->d.at[pair / s->blocks.count], s->blocks.at[pair % s->blocks.count],
                        (spt_bound)s->bounds.at[index / (s->d.count * s->blocks.count)]};
}

static spt_brief brief_of(const comparer *s, spt_choice choice, spt_result *notes)
{
    return (spt_brief){s->op, s->options, s->options->eps, choice, SPT_USE_CURVES, notes};
}

/* The heading is that of the tightest pair that is not refused. If all are, so is the comparison.
 */
static spt_status set_heading(comparer *s, spt_error *error)
{
    const size_t pairs = s->d.count * s->blocks.count;
    const size_t last_bound = s->bounds.count - 1;
    const bool none_last = last_bound > 0 && s->bounds.at[last_bound] == SPT_NO_BOUND;
    spt_status status = SPT_BAD_INPUT;
    for (size_t k = pairs; k > 0 && status == SPT_BAD_INPUT; k--) {
        spt_problem problem;
        const spt_brief brief =
            brief_of(s, choice_of(s, (last_bound - none_last) * pairs + k - 1), s->result);
        if (!spt_family_find(&brief)->has_windows) {
            return SPT_FAIL(error, SPT_BAD_INPUT,
                            "a finite matrix has no d or N to compare; use trace on it");
        }
        status = spt_problem_make(&brief, &problem, error);
        if (status == SPT_OK) {
            s->result->heading = problem.heading;
            s->d.at[0] = s->d.at[0] > 0 ? s->d.at[0] : problem.heading.d;
            s->blocks.at[0] = s->blocks.at[0] > 0 ? s->blocks.at[0] : problem.heading.blocks;
            status = spt_problem_decorate(&problem, s->result, error);
        }
        spt_problem_free(&problem);
    }
    return status;
}

static spt_status remark(spt_row *row, const char *words, spt_error *error)
{
    spt_text text = {0};
    spt_text_add(&text, words);
    row->remark = spt_text_take(&text);
    return row->remark != NULL ? SPT_OK : SPT_OUT_OF_MEMORY(error);
}

static spt_status measure(const spt_problem *problem, spt_row *row, spt_error *error)
{
    const spt_level *level = &row->level;
    const double tol = level->tol;
    if (level->inner.curves.count == 0 || level->outer.curves.count == 0) {
        const bool thin = level->inner.lines.count + level->inner.dots.count > 0;
        return remark(row, thin ? "the inner set is thinner than tol" : "the inner set is empty",
                      error);
    }
    if (!spt_hausdorff(&level->outer.curves, &level->inner.curves, tol, &row->hausdorff)) {
        return SPT_OUT_OF_MEMORY(error);
    }
    if (level->outer.level > spt_problem_level(problem, level->eps).outer.level) {
        return remark(row, "the outer level was raised, to widen strips too thin to follow", error);
    }
    if (level->inner.undecided_area + level->outer.undecided_area > 0) {
        return remark(row, "some area is undecided; a larger --effort searches further", error);
    }
    return row->hausdorff < 3 * tol
               ? remark(row, "the curves are within about tol; a smaller --tol tells them apart",
                        error)
               : SPT_OK;
}

static spt_status trace_row(const comparer *s, const spt_problem *problem, spt_row *row,
                            spt_error *error)
{
    if (row->level.inner.level <= 0) {
        return remark(row, "eps <= eta, so the inner set is empty; use a larger d", error);
    }
    const double done = (double)(s->result->comparison.row_count - 1);
    SPT_TRY(spt_problem_trace(problem, &row->level, 1, done / (double)s->total,
                              (done + 1) / (double)s->total, &s->result->counts, error));
    row->traced = true;
    return measure(problem, row, error);
}

static spt_status compute_row(const comparer *s, spt_choice choice, spt_row *row, spt_error *error)
{
    const double began = omp_get_wtime();
    spt_error why = {0};
    spt_problem problem;
    const spt_brief brief = brief_of(s, choice, NULL);
    spt_status status = spt_problem_make(&brief, &problem, &why);
    row->level.eps = s->options->eps.at[0];
    if (status == SPT_OK) {
        row->eta = problem.heading.eta;
        row->eta_kind = problem.heading.eta_kind;
        row->blocks = problem.heading.blocks;
        row->delta = problem.heading.delta;
        row->level = spt_problem_level(&problem, row->level.eps);
        status = trace_row(s, &problem, row, &why);
    }
    spt_problem_free(&problem);
    row->seconds = omp_get_wtime() - began;
    if (status == SPT_BAD_INPUT) {
        return remark(row, why.message, error);
    }
    return status == SPT_OK ? SPT_OK : SPT_FAIL(error, status, "%s", why.message);
}

/* Only the first member of a team touches files, so the others learn from it how that went. */
static unsigned from_leader(const comparer *s, unsigned value)
{
    const spt_team *team = &s->options->team;
    if (team->members > 1) {
        value = team->member == 0 ? value : 0;
        team->merge(&value, sizeof value, team->user);
    }
    return value;
}

static spt_status agreed(const comparer *s, spt_status status, spt_error *error)
{
    const spt_status leader = (spt_status)from_leader(s, status);
    return leader == status ? status
                            : SPT_FAIL(error, leader, "the first member of the team failed");
}

static spt_status add_row(comparer *s, spt_error *error)
{
    spt_comparison *comparison = &s->result->comparison;
    const spt_choice choice = choice_of(s, comparison->row_count);
    spt_row *row = &comparison->rows[comparison->row_count++];
    *row = (spt_row){.d = choice.d,
                     .blocks = choice.blocks,
                     .endless = choice.blocks == SPT_INFINITE,
                     .bound = choice.bound,
                     .hausdorff = NAN};
    const bool saved = from_leader(s, spt_checkpoint_take(&s->checkpoint, row)) != 0;
    if (!saved) {
        SPT_TRY(compute_row(s, choice, row, error));
    }
    comparison->complete = comparison->row_count == s->total;
    spt_comparison_fit(comparison);
    return saved && !comparison->complete
               ? SPT_OK
               : agreed(s, spt_checkpoint_save(&s->checkpoint, s->result, error), error);
}

static spt_status run(comparer *s, const char *folder, spt_error *error)
{
    const spt_team *team = &s->options->team;
    SPT_TRY(set_heading(s, error));
    s->result->comparison.rows = spt_allocate(s->total, sizeof *s->result->comparison.rows);
    if (s->result->comparison.rows == NULL) {
        return SPT_OUT_OF_MEMORY(error);
    }
    const bool leader = team->members < 2 || team->member == 0;
    SPT_TRY(agreed(s, spt_checkpoint_open(leader ? folder : NULL, s->result, &s->checkpoint, error),
                   error));
    while (!s->result->comparison.complete) {
        SPT_TRY(add_row(s, error));
    }
    return SPT_OK;
}

spt_status spt_compare(const spt_operator *op, const spt_options *options, const char *folder,
                       spt_result **result, spt_error *error)
{
    if (spt_options_vary_operator(options)) {
        return spt_run("compare", op, options, folder, result, error);
    }
    SPT_TRY(spt_job_begin(&spt_compare_job, op, options, result, error));
    comparer s = {.op = op,
                  .options = options,
                  .result = *result,
                  .d = sorted(options->d),
                  .blocks = sorted(options->blocks),
                  .bounds = sorted(options->bounds)};
    s.total = s.d.count * s.blocks.count * s.bounds.count;
    const spt_status status = run(&s, folder, error);
    spt_checkpoint_free(&s.checkpoint);
    if (status != SPT_OK) {
        spt_result_free(*result);
        *result = NULL;
    }
    return status;
}
