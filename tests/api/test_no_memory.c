/* Fails the library's allocations one at a time. The linker sends them here, by --wrap. */
#include "support/samples.h"
#include "support/scratch.h"

#include <execinfo.h>
#include <stdatomic.h>

enum { DEPTH = 5, SLOTS = 1 << 14 };

/* Each run fails the first allocation whose call stack has not failed yet, so that a loop costs
 * one run and not thousands. */
static struct {
    atomic_bool armed;
    bool struck;
    uintptr_t tried[SLOTS];
    size_t tried_count;
} saboteur;

static bool strikes(void)
{
    if (!saboteur.armed) {
        return false;
    }
    void *frames[DEPTH + 2] = {NULL};
    uintptr_t stack = 1;
    for (int i = backtrace(frames, SPT_COUNT(frames)); i-- > 0;) {
        stack = stack * 1000003 + (uintptr_t)frames[i];
    }
    size_t slot = stack % (SLOTS - 3);
    while (saboteur.tried[slot] != 0 && saboteur.tried[slot] != stack) {
        slot = (slot + 1) % SLOTS;
    }
    if (saboteur.tried[slot] == stack) {
        return false;
    }
    saboteur.tried[slot] = stack;
    saboteur.tried_count++;
    saboteur.armed = false;
    saboteur.struck = true;
    return true;
}

#define WRAP(name, parameters, arguments)                                                          \
    void *__real_##name parameters;                                                                \
    void *__wrap_##name parameters;                                                                \
    void *__wrap_##name parameters                                                                 \
    {                                                                                              \
        return strikes() ? NULL : __real_##name arguments;                                         \
    }

WRAP(malloc, (size_t size), (size))
WRAP(calloc, (size_t count, size_t size), (count, size))
WRAP(realloc, (void *block, size_t size), (block, size))
WRAP(aligned_alloc, (size_t alignment, size_t size), (alignment, size))
WRAP(strdup, (const char *string), (string))
WRAP(strndup, (const char *string, size_t length), (string, length))

typedef spt_status action_fn(const void *subject, char **json, spt_error *error);

/* A failure must be reported as such, or else change nothing. LeakSanitizer checks the rest. */
static void fail_each(action_fn *action, const void *subject)
{
    spt_error error;
    char *expected = NULL;
    CHECK_OK(action(subject, &expected, &error));
    do {
        char *json = NULL;
        saboteur.struck = false;
        saboteur.armed = true;
        const spt_status status = action(subject, &json, &error);
        saboteur.armed = false;
        CHECK(saboteur.tried_count < SLOTS / 2);
        if (status == SPT_OK) {
            CHECK(expected == NULL || (json != NULL && strcmp(json, expected) == 0));
        } else {
            CHECK_THAT(saboteur.struck && status == SPT_NO_MEMORY && error.status == status, "%s",
                       error.message);
        }
        free(json);
    } while (saboteur.struck);
    free(expected);
}

typedef struct job {
    const spt_job_type *kind;
    const char *source;
    const char *options[12];
} job;

static spt_status run_job(const void *subject, char **json, spt_error *error)
{
    const job *task = subject;
    spt_operator *op = NULL;
    spt_options *options = NULL;
    spt_result *result = NULL;
    bool failed = spt_operator_parse(task->source, strlen(task->source), NULL, &op, error) ||
                  spt_options_new(&options, error) ||
                  spt_options_set(options, "threads", "1", error);
    for (const char *const *pair = task->options; !failed && *pair != NULL; pair += 2) {
        failed = spt_options_set(options, pair[0], pair[1], error) != SPT_OK;
    }
    failed = failed || spt_run(task->kind->info.name, op, options, NULL, &result, error);
    /* The times of a comparison differ from run to run, so it gives no text to check. */
    failed = failed || (task->kind != &spt_compare_job && spt_result_json(result, json, error));
    spt_result_free(result);
    spt_options_free(options);
    spt_operator_free(op);
    return failed ? error->status : (spt_status)SPT_OK;
}

static void every_job_survives(void **state)
{
    (void)state;
    static const char chain[] = "symbol: t + 0.5/t\nimpurity: {matrix: [[2i]]}";
    static const job jobs[] = {
        {&spt_info_job, "symbol: 1/(3 - t)", {"eps", "0.1", "gap", "0.01"}},
        {&spt_eval_job, chain, {"at", "2", "N", "6", "method", "qh-restart"}},
        {&spt_eval_job, chain, {"at", "2", "N", "6", "method", "svd"}},
        {&spt_trace_job,
         chain,
         {"eps", "0.5", "N", "8", "step", "1", "tol", "0.1", "triangles", "yes"}},
        {&spt_trace_job, "matrix: grcar(4)", {"eps", "0.5", "step", "1", "tol", "0.1"}},
        {&spt_eval_job,
         "parameters: {g: 1}\nsymbol: t/g",
         {"at", "2", "N", "4", "sweep", "g=0:1:3"}},
        {&spt_eval_job,
         "parameters: {g: 1}\nsymbol: [[g*cos(k), J], [1, 0]]\nsize: 1e6\ndomain: ring\n"
         "impurity: {matrix: [[1]]}",
         {"at", "3", "set", "g=2"}},
        {&spt_eval_job, "diagonals: {0: n + k, 1: (-1)^n, k<0: 1/(n + 1)}\nsize: 4", {"at", "9"}},
        {&spt_grid_job, "symbol: t\nsize: 600", {"size", "2,2"}},
        {&spt_grid_job, chain, {"eps", "0.5", "N", "8", "size", "6,5", "section", "4"}},
        {&spt_spectrum_job, "symbol: t\nimpurity: {matrix: [[0, 0], [-1, 2]]}", {"tol", "0.02"}},
        {&spt_spectrum_job, "domain: half-line\ndiagonals: {1: [1, 2]}", {"tol", "0.04"}},
        {&spt_eval_job, "domain: half-line\nsymbol: t", {"at", "0"}},
        {&spt_mode_job, chain, {"at", "2", "N", "6"}},
        {&spt_mode_job, "symbol: t\nsize: 600\ndomain: ring", {"at", "0.99"}},
        {&spt_profile_job, "diagonals: {0: cos(n), 1: 1}", {"at", "2", "N", "4", "sites", "0,3"}},
        {&spt_info_job, "diagonals: {0: tanh(n), 1: 1}", {"eps", "1"}},
        {&spt_info_job, "diagonals: {0: 2^n, 1: 1}", {"eps", "1"}},
        {&spt_trace_job,
         "sequences: {f: {substitution: {0: 01, 1: 0}}}\ndiagonals: {0: f, 1: 1}\ndomain: "
         "half-line",
         {"eps", "2", "N", "4", "step", "3", "tol", "0.3", "section", "3"}},
        {&spt_grid_job,
         "sequences: {v: {random: [0, 1]}}\ndiagonals: {0: v, 1: 1}\ndomain: half-line",
         {"size", "2,2", "N", "4", "method", "qr"}},
        {&spt_compare_job,
         "symbol: t",
         {"eps", "1.5", "d", "1", "N", "4,8", "step", "1.5", "tol", "0.2"}},
    };
    for (size_t i = 0; i < SPT_COUNT(jobs); i++) {
        fail_each(run_job, &jobs[i]);
    }
}

static spt_status store_and_draw(const void *subject, char **text, spt_error *error)
{
    spt_options *options = NULL;
    spt_result *copy = NULL;
    const bool failed = spt_options_new(&options, error) ||
                        spt_options_set(options, "format", "none", error) ||
                        spt_options_set(options, "mark", "0:é", error) ||
                        spt_result_save(subject, options, ".", error) ||
                        spt_result_read(".", &copy, error) || spt_result_summary(copy, text, error);
    spt_result_free(copy);
    spt_options_free(options);
    return failed ? error->status : (spt_status)SPT_OK;
}

/* Keeps every fortieth point, since the test writes the result hundreds of times. */
static void coarsen(spt_curves *curves)
{
    for (size_t c = 0; c < curves->count; c++) {
        spt_points *points = &curves->at[c].points;
        points->count /= 40;
        for (size_t i = 0; i < points->count; i++) {
            points->at[i] = points->at[40 * i];
        }
    }
}

static void storing_and_drawing_survive(void **state)
{
    (void)state;
    static const spt_job_type *const kinds[] = {&spt_trace_job, &spt_grid_job, &spt_compare_job};
    for (size_t k = 0; k < SPT_COUNT(kinds); k++) {
        const spt_job_type *kind = kinds[k];
        spt_result *result = sample_result(kind, kind == &spt_trace_job);
        coarsen(&result->symbol);
        for (size_t i = 0; i < result->level_count + result->comparison.row_count; i++) {
            spt_level *level =
                kind == &spt_compare_job ? &result->comparison.rows[i].level : &result->levels[i];
            coarsen(&level->inner.curves);
            coarsen(&level->outer.curves);
        }
        fail_each(store_and_draw, result);
        CHECK(!file_exists(".spectrace-new"));
        spt_result_free(result);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_job_survives),
        SCRATCH_TEST(storing_and_drawing_survive),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
