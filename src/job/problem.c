#include "job/problem.h"

#include "base/error.h"
#include "base/limits.h"
#include "bounds/dense.h"
#include "bounds/region.h"

/* Without --eps, a job is laid out for a level that is small beside the operator. */
static double usual_eps(double norm, double complex centre)
{
    return (norm > 0 ? norm : centre != 0 ? cabs(centre) : 1) / 100;
}

static spt_status set_eps_range(spt_problem *problem, spt_error *error)
{
    const spt_reals *eps = &problem->options->eps;
    problem->least_eps = INFINITY;
    for (size_t i = 0; i < eps->count; i++) {
        problem->least_eps = fmin(problem->least_eps, eps->at[i]);
        problem->most_eps = fmax(problem->most_eps, eps->at[i]);
    }
    if (eps->count == 0 && spt_operator_matrix(problem->op) == NULL) {
        const int64_t own = spt_operator_bandwidth(problem->op);
        spt_band band;
        SPT_TRY(spt_operator_cut(problem->op, own < 0 || own > 64 ? 16 : (int)spt_max(own, 1),
                                 SPT_CUT, &band, error));
        const double complex centre = spt_band_centre(&band);
        problem->least_eps = usual_eps(spt_band_norm(&band, centre), centre);
        problem->most_eps = problem->least_eps;
        spt_band_free(&band);
    }
    return SPT_OK;
}

static double level_size(const spt_problem *problem)
{
    return problem->options->eps.count > 0 ? problem->most_eps + problem->heading.eta : 0;
}

static bool draws(const spt_problem *problem)
{
    return problem->job != SPT_JOB_INFO && problem->job != SPT_JOB_EVAL;
}

static spt_status make_finite(spt_problem *problem, const spt_matrix *matrix, spt_error *error)
{
    const spt_options *options = problem->options;
    spt_model *model = &problem->model;
    if (matrix->rows != matrix->order) {
        return SPT_FAIL(error, SPT_BAD_INPUT,
                        "the matrix is %zu x %zu, but this job needs a square one", matrix->rows,
                        matrix->order);
    }
    if (problem->job == SPT_JOB_COMPARE) {
        return SPT_FAIL(error, SPT_BAD_INPUT,
                        "a finite matrix has no d or N to compare; use trace on it");
    }
    if (options->d.count > 0 || options->blocks.count > 0 || options->b > 0 ||
        options->has_offset || options->gap > 0 || options->truncation != SPT_CUT) {
        SPT_TRY(SPT_NOTE(problem, error, "%s",
                         "a finite matrix is taken whole, so -d, -b, -N, --offset, --gap and "
                         "--truncation have no effect"));
    }
    SPT_TRY(spt_model_make_finite(matrix, level_size(problem), options->method, draws(problem),
                                  model, error));
    problem->heading.order = model->order;
    problem->heading.d = model->bandwidth;
    problem->heading.b = 1;
    problem->heading.blocks = 1;
    problem->heading.truncation = SPT_CUT;
    problem->heading.norm = model->norm / model->scale + cabs(model->shift);
    if (options->eps.count == 0) {
        problem->least_eps = usual_eps(model->norm / model->scale, model->shift);
        problem->most_eps = problem->least_eps;
    }
    return SPT_OK;
}

static spt_status set_block_size(spt_problem *problem, spt_error *error)
{
    const spt_options *options = problem->options;
    spt_heading *heading = &problem->heading;
    heading->b = options->b > 0 ? options->b : heading->d;
    heading->offset = options->has_offset ? options->offset : -1;
    if (heading->b < heading->d) {
        return SPT_FAIL(error, SPT_BAD_INPUT,
                        "-b: a block of %d is narrower than the band; use -b %d or more",
                        heading->b, heading->d);
    }
    if (heading->offset >= heading->b) {
        return SPT_FAIL(error, SPT_BAD_INPUT,
                        "--offset: with b = %d the offsets are 0 to %d, not %d", heading->b,
                        heading->b - 1, heading->offset);
    }
    return SPT_OK;
}

spt_status spt_problem_cut(spt_problem *problem, spt_choice choice, spt_error *error)
{
    spt_heading *heading = &problem->heading;
    spt_model *model = &problem->model;
    spt_model_free(model);
    SPT_TRY(spt_problem_choose_d(problem, choice.d, error));
    SPT_TRY(set_block_size(problem, error));
    spt_band band;
    SPT_TRY(spt_operator_cut(problem->op, heading->d, heading->truncation, &band, error));
    heading->norm = spt_band_norm(&band, 0);
    /* The model of a wide band takes a while, so what is sure to be refused is refused first. */
    const int64_t least = spt_min(spt_max(choice.blocks, 1), SPT_MAX_BLOCKS);
    spt_status status =
        spt_windows_check(&(spt_windows){heading->b, least, -1, heading->method, 0}, &band, error);
    if (status == SPT_OK) {
        status = spt_model_make(&band, level_size(problem), model, error);
    }
    spt_band_free(&band);
    SPT_TRY(status);
    SPT_TRY(spt_block_coupling(&model->bands[SPT_DIRECT], heading->b, heading->offset,
                               &problem->coupling, error));
    return spt_problem_choose_blocks(problem, choice.blocks, error);
}

static spt_status make_infinite(spt_problem *problem, spt_choice choice, spt_error *error)
{
    const spt_model *model = &problem->model;
    SPT_TRY(spt_problem_cut(problem, choice, error));
    if (problem->options->gap > 0) {
        SPT_TRY(spt_problem_meet_gap(problem, choice, error));
    }
    return draws(problem) ? spt_symbol_make(&model->bands[SPT_DIRECT], &problem->symbol, error)
                          : SPT_OK;
}

spt_status spt_problem_make(const spt_operator *op, const spt_options *options, spt_job job,
                            spt_choice choice, spt_result *notes, spt_problem *problem,
                            spt_error *error)
{
    *problem = (spt_problem){.op = op, .options = options, .job = job, .notes = notes};
    problem->heading = (spt_heading){.offset = -1,
                                     .bound = choice.bound,
                                     .truncation = options->truncation,
                                     .method = options->method};
    SPT_TRY(set_eps_range(problem, error));
    const spt_matrix *matrix = spt_operator_matrix(op);
    SPT_TRY(matrix != NULL ? make_finite(problem, matrix, error)
                           : make_infinite(problem, choice, error));
    SPT_TRY(spt_problem_check_levels(problem, error));
    return spt_problem_set_region(problem, error);
}

void spt_problem_free(spt_problem *problem)
{
    spt_model_free(&problem->model);
    spt_symbol_free(&problem->symbol);
}

static bool copy_outward(const spt_model *model, const spt_points *from, spt_points *to)
{
    bool copied = true;
    for (size_t i = 0; i < from->count && copied; i++) {
        copied = spt_points_add(to, spt_model_outward(model, from->at[i]));
    }
    return copied;
}

/* The section is that of A itself, as far as a band can hold it, and not of B. */
static spt_status add_section(const spt_problem *problem, spt_points *values, spt_error *error)
{
    const int order = problem->options->section;
    if (problem->model.order > 0) {
        return SPT_NOTE(problem, error, "%s", "--section has no effect on a finite matrix");
    }
    const int64_t own = spt_operator_bandwidth(problem->op);
    const int64_t d = spt_min(spt_min(own < 0 ? order : own, order), SPT_MAX_BANDWIDTH);
    spt_band band;
    SPT_TRY(spt_operator_cut(problem->op, (int)spt_max(d, 1), SPT_CUT, &band, error));
    const int64_t first = spt_max(-order / 2, band.layout.domain.lo);
    const spt_status status =
        spt_section_eigenvalues(&band, (spt_range){first, first + order}, values, error);
    spt_band_free(&band);
    return status;
}

spt_status spt_problem_decorate(const spt_problem *problem, spt_result *result, spt_error *error)
{
    const spt_model *model = &problem->model;
    bool copied = copy_outward(model, &model->eigenvalues, &result->eigenvalues);
    for (size_t c = 0; c < problem->symbol.curves.count && copied; c++) {
        copied =
            spt_curves_add(&result->symbol, &(spt_curve){0}) &&
            copy_outward(model, &problem->symbol.curves.at[c].points, &result->symbol.at[c].points);
    }
    if (!copied) {
        return SPT_OUT_OF_MEMORY(error);
    }
    return problem->options->section > 0 ? add_section(problem, &result->section, error) : SPT_OK;
}
