/* Runs a sweep. Whole values are shared out, since they need no waiting between batches of points;
 * only when there are too few do all threads, or all members, work on one value at a time. */
#include "base/error.h"
#include "base/limits.h"
#include "base/memory.h"
#include "base/threads.h"
#include "operator/operator.h"
#include "sweep/folders.h"
#include "sweep/team.h"

#include <omp.h>
#include <stdatomic.h>
#include <string.h>

/* A team stops to exchange and save its results after about so many values for each thread. More
 * would even out the load better, and lose more to an interruption. */
enum { VALUES_PER_ROUND = 4 };

enum { LONGEST_SETTING = SPT_MAX_LABEL + 32 }; /* bytes of "NAME=VALUE" */

typedef struct runner {
    const spt_job_type *job;
    const spt_operator *op;
    const spt_options *asked;
    spt_options options; /* of every entry; it borrows from `asked` all but `given` */
    int threads;
    spt_sweep_store store;
    spt_sweep_results *sweep;
    atomic_size_t done;
    atomic_bool stopped;
    double reported; /* the last fraction; only the thread that started the sweep uses it */
} runner;

/* The work on one value. */
typedef struct task {
    runner *run;
    int threads;
    bool in_team; /* all members work on it */
    bool reports; /* it runs on the thread that started the sweep */
} task;

typedef spt_status entry_step(task *t, size_t index, spt_error *error);

static int report(const char *stage, double fraction, void *user)
{
    (void)stage;
    const task *t = user;
    runner *run = t->run;
    if (t->reports && run->asked->progress != NULL) {
        const double whole =
            ((double)atomic_load(&run->done) + fraction) / (double)run->sweep->count;
        run->reported = fmin(fmax(run->reported, whole), 1);
        if (run->asked->progress("sweeping", run->reported, run->asked->progress_user) != 0) {
            atomic_store(&run->stopped, true);
        }
    }
    return atomic_load(&run->stopped);
}

/* ---- One value ---- */

/* The operator at one value. */
typedef struct variant {
    char setting[LONGEST_SETTING];
    spt_operator *op;
} variant;

static spt_status make_variant(const runner *run, size_t index, variant *v, spt_error *error)
{
    const double value = run->sweep->entries[index].value;
    spt_text text = {0};
    spt_text_printf(&text, "%s=", run->sweep->parameter);
    spt_text_number(&text, value);
    const bool failed = text.failed;
    (void)spt_format(v->setting, sizeof v->setting, "%s", failed ? "" : text.data);
    spt_text_free(&text);
    v->op = NULL;
    return failed ? SPT_OUT_OF_MEMORY(error)
                  : spt_operator_with_parameter(run->op, run->sweep->parameter,
                                                (spt_complex){value, 0}, &v->op, error);
}

static spt_status mark_swept(spt_result *result, const variant *v, spt_error *error)
{
    result->swept = strdup(v->setting);
    return result->swept != NULL ? SPT_OK : SPT_OUT_OF_MEMORY(error);
}

static spt_status find_stored(const runner *run, size_t index, const variant *v, spt_error *error)
{
    char *source = NULL;
    spt_result *wanted = NULL;
    spt_status status = spt_operator_source(v->op, &source, error);
    if (status == SPT_OK) {
        status = spt_result_new(run->job, spt_operator_name(v->op), source, &run->options.given,
                                &wanted, error);
    }
    if (status == SPT_OK) {
        status = mark_swept(wanted, v, error);
    }
    if (status == SPT_OK) {
        status = spt_sweep_store_find(&run->store, index, wanted,
                                      &run->sweep->entries[index].result, error);
    }
    spt_result_free(wanted);
    free(source);
    return status;
}

/* Takes the entry from an earlier run, if that left it. */
static spt_status recall(task *t, size_t index, spt_error *error)
{
    if (t->run->store.folder == NULL) {
        return SPT_OK;
    }
    variant v;
    spt_status status = make_variant(t->run, index, &v, error);
    if (status == SPT_OK) {
        status = find_stored(t->run, index, &v, error);
    }
    spt_operator_free(v.op);
    return status == SPT_BAD_INPUT ? SPT_OK : status;
}

/* A value that is refused, such as a pole of a formula, costs only its own result. */
static spt_status compute(task *t, size_t index, spt_error *error)
{
    const runner *run = t->run;
    spt_sweep_entry *entry = &run->sweep->entries[index];
    spt_options options = run->options;
    options.threads = t->threads;
    options.team = t->in_team ? run->asked->team : (spt_team){0};
    spt_options_on_progress(&options, report, t);
    variant v;
    spt_status status = make_variant(run, index, &v, error);
    if (status == SPT_OK) {
        status = run->job->run(v.op, &options, &entry->result, error);
    }
    if (status == SPT_OK) {
        status = mark_swept(entry->result, &v, error);
    }
    spt_operator_free(v.op);
    if (status == SPT_BAD_INPUT) {
        entry->remark = strdup(error->message);
        return entry->remark != NULL ? SPT_OK : SPT_OUT_OF_MEMORY(error);
    }
    return status;
}

static spt_status keep(task *t, size_t index, spt_error *error)
{
    const spt_result *result = t->run->sweep->entries[index].result;
    return result != NULL ? spt_sweep_store_keep(&t->run->store, index, result, error) : SPT_OK;
}

static spt_status recall_or_compute(task *t, size_t index, spt_error *error)
{
    SPT_TRY(recall(t, index, error));
    if (t->run->sweep->entries[index].result == NULL) {
        SPT_TRY(compute(t, index, error));
        SPT_TRY(keep(t, index, error));
    }
    atomic_fetch_add(&t->run->done, 1);
    return SPT_OK;
}

/* ---- Many values ---- */

typedef struct indices {
    size_t at[SPT_MAX_SWEEP];
    size_t count;
} indices;

static spt_status step_unless_stopped(entry_step *step, task t, size_t index, spt_error *error)
{
    return report(NULL, 0, &t) != 0 ? SPT_FAIL(error, SPT_CANCELLED, "cancelled")
                                    : step(&t, index, error);
}

static spt_status for_each(runner *run, entry_step *step, const size_t *at, size_t count,
                           spt_error *error)
{
    if (count < (size_t)run->threads || run->threads == 1) {
        for (size_t i = 0; i < count; i++) {
            const task t = {run, run->threads, .reports = true};
            SPT_TRY(step_unless_stopped(step, t, at[i], error));
        }
        return SPT_OK;
    }
    spt_status first = SPT_OK;
#pragma omp parallel for schedule(dynamic) num_threads(run->threads)
    for (size_t i = 0; i < count; i++) {
        spt_error own;
        const task t = {run, 1, .reports = omp_get_thread_num() == 0};
        const spt_status status = step_unless_stopped(step, t, at[i], &own);
        if (status != SPT_OK) {
#pragma omp critical(spt_sweep_failure)
            if (first == SPT_OK) {
                first = status;
                *error = own;
            }
            atomic_store(&run->stopped, true);
        }
    }
    return first;
}

static spt_status compute_claimed(runner *run, const indices *missing, spt_error *error)
{
    const spt_team *team = &run->asked->team;
    const size_t threads = (size_t)run->threads;
    const size_t part = missing->count >= (size_t)team->members * threads ? threads : 1;
    for (size_t first = 0; (first = team->claim(part, team->user)) < missing->count;) {
        const size_t left = missing->count - first;
        SPT_TRY(for_each(run, compute, missing->at + first, left < part ? left : part, error));
    }
    return SPT_OK;
}

/* Only the first member has a store. */
static spt_status round_in_team(runner *run, const indices *round, spt_error *error)
{
    const spt_team *team = &run->asked->team;
    spt_sweep_entry *entries = &run->sweep->entries[round->at[0]];
    bool wanted[SPT_MAX_SWEEP];
    memset(wanted, true, sizeof wanted);
    SPT_TRY(spt_team_agree(team, for_each(run, recall, round->at, round->count, error), error));
    SPT_TRY(spt_team_share(team, entries, wanted, round->count, error));
    indices missing = {0};
    for (size_t i = 0; i < round->count; i++) {
        missing.at[missing.count] = round->at[i];
        missing.count += wanted[i];
    }
    task together = {run, run->threads, .in_team = true, .reports = true};
    const bool few = missing.count < (size_t)team->members;
    if (!few) {
        SPT_TRY(spt_team_agree(team, compute_claimed(run, &missing, error), error));
        SPT_TRY(spt_team_share(team, entries, wanted, round->count, error));
    }
    for (size_t i = 0; i < missing.count; i++) {
        spt_status status = few ? compute(&together, missing.at[i], error) : SPT_OK;
        status = status == SPT_OK ? keep(&together, missing.at[i], error) : status;
        SPT_TRY(spt_team_agree(team, status, error));
    }
    atomic_fetch_add(&run->done, round->count);
    return SPT_OK;
}

/* If the job is left to choose its levels, the first result's serve all, so that they compare. */
static bool lacks_levels(const runner *run)
{
    return run->job->has_curves && run->options.eps.count == 0;
}

static spt_status adopt_levels(runner *run, const spt_result *result, spt_error *error)
{
    if (!lacks_levels(run) || result == NULL || result->level_count == 0) {
        return SPT_OK;
    }
    double eps[SPT_MAX_LIST];
    for (size_t i = 0; i < result->level_count; i++) {
        eps[i] = result->levels[i].eps;
    }
    return spt_options_set_numbers(&run->options, "eps", eps, result->level_count, error);
}

/* The members of a team must agree on their rounds, though their threads may differ. */
static size_t round_size(const runner *run)
{
    const spt_team *team = &run->asked->team;
    if (team->members < 2) {
        return SPT_MAX_SWEEP;
    }
    unsigned threads = team->member == 0 ? (unsigned)run->threads : 0;
    team->merge(&threads, sizeof threads, team->user);
    return VALUES_PER_ROUND * (size_t)team->members * threads;
}

static spt_status run_rounds(runner *run, const char *folder, spt_error *error)
{
    const spt_team *team = &run->asked->team;
    const bool alone = team->members < 2;
    const spt_status opened =
        spt_sweep_store_open(alone || team->member == 0 ? folder : NULL, &run->store, error);
    SPT_TRY(alone ? opened : spt_team_agree(team, opened, error));
    const size_t most = round_size(run);
    for (size_t next = 0; next < run->sweep->count;) {
        indices round = {0};
        while (next < run->sweep->count && round.count < (lacks_levels(run) ? 1 : most)) {
            round.at[round.count++] = next++;
        }
        SPT_TRY(alone ? for_each(run, recall_or_compute, round.at, round.count, error)
                      : round_in_team(run, &round, error));
        SPT_TRY(adopt_levels(run, run->sweep->entries[next - 1].result, error));
    }
    return spt_sweep_first(run->sweep) != NULL
               ? SPT_OK
               : SPT_FAIL(error, SPT_BAD_INPUT, "%s", run->sweep->entries[0].remark);
}

/* ---- The whole ---- */

static spt_status begin(runner *run, spt_result **result, spt_error *error)
{
    const spt_parameter_values *asked = &run->asked->sweep;
    char *source = NULL;
    SPT_TRY(spt_operator_source(run->op, &source, error));
    const spt_status status = spt_result_new(&spt_sweep_job, spt_operator_name(run->op), source,
                                             &run->asked->given, result, error);
    free(source);
    SPT_TRY(status);
    spt_sweep_results *sweep = run->sweep = (*result)->own;
    sweep->parameter = strdup(asked->name);
    sweep->entries = spt_allocate(asked->values.count, sizeof *sweep->entries);
    bool good = sweep->parameter != NULL && sweep->entries != NULL;
    for (; good && sweep->count < asked->values.count; sweep->count++) {
        sweep->entries[sweep->count].value = asked->values.at[sweep->count];
    }
    for (size_t i = 0; good && i < run->asked->given.count; i++) {
        const spt_setting *setting = &run->asked->given.at[i];
        /* An entry's operator already has these two. */
        good = strcmp(setting->name, "sweep") == 0 || strcmp(setting->name, "set") == 0 ||
               spt_settings_add(&run->options.given, setting->name, setting->value);
    }
    return good ? SPT_OK : SPT_OUT_OF_MEMORY(error);
}

spt_status spt_sweep_run(const spt_job_type *job, const spt_operator *op,
                         const spt_options *options, const char *folder, spt_result **result,
                         spt_error *error)
{
    if (op == NULL || result == NULL) {
        return SPT_FAIL(error, SPT_BAD_INPUT, "spt_run: an argument is NULL");
    }
    if (job->sweep == NULL) {
        return SPT_FAIL(error, SPT_BAD_INPUT, "--sweep means nothing to %s", job->info.name);
    }
    runner run = {job, op, options, *options, .threads = spt_thread_count(options->threads)};
    run.options.given = (spt_settings){0};
    run.options.sweep = (spt_parameter_values){0};
    spt_error why = {0};
    spt_status status = begin(&run, result, &why);
    if (status == SPT_OK) {
        status = run_rounds(&run, folder, &why);
    }
    if (status == SPT_OK) {
        status = spt_sweep_sum_up(*result, &why);
    }
    spt_settings_free(&run.options.given);
    if (status != SPT_OK) {
        spt_result_free(*result);
        *result = NULL;
        return SPT_FAIL(error, status, "%s", why.message);
    }
    return SPT_OK;
}
