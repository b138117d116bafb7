/* Single questions and values near an operator's curves, and the jobs at a tiny eps. */
#include "bench/bench.h"

#include "base/memory.h"
#include "base/text.h"
#include "family/family.h"

/* On the line, where its set is a thin strip. */
#define HATANO_NELSON "symbol: exp(0.5)*t + exp(-0.5)/t"

#define BULLS_HEAD "{domain: half-line, symbol: 2i/t + t^2 + 0.7t^3}"
#define BURIED_JORDAN "{symbol: 4 + 0.3t + 0.3/t, impurity: {matrix: 'tridiag(40, -0.3, -4, 0.7)'}}"

enum { POINTS = 32 };

typedef struct probes {
    spt_workspace *workspace;
    double complex points[POINTS];
    double tau;
} probes;

static void ask(void *context)
{
    const probes *p = context;
    for (size_t i = 0; i < POINTS; i++) {
        const spt_query query = {
            .z = p->points[i], .tau = p->tau, .sought = SPT_ABOVE, .precision = 1e-4};
        spt_answer answer;
        p->workspace->family->type->compare(p->workspace, &query, 1, &answer);
    }
}

static void evaluate(void *context)
{
    const probes *p = context;
    for (size_t i = 0; i < POINTS; i++) {
        spt_values values;
        p->workspace->family->type->values(p->workspace, &p->points[i], 1,
                                           &(spt_request){.precision = 1e-2, .floor = p->tau / 10},
                                           &values);
    }
}

/* The points are spread along the curves, each `distance` away in some direction. The operator is
 * freed. */
static void time_probes(const bench_setup *setup, const char *name, spt_operator *op,
                        spt_choice choice, double eps, double distance)
{
    spt_error error;
    spt_options *options = NULL;
    spt_family *family = NULL;
    spt_landmarks marks = {0};
    bench_check(spt_options_new(&options, &error), &error);
    const spt_brief brief = {.op = op,
                             .options = options,
                             .eps = {.at = {eps}, .count = 1},
                             .choice = choice,
                             .use = SPT_USE_CURVES};
    bench_check(spt_family_make(&brief, &family, &error), &error);
    const double scale = family->units.scale;
    bench_check(family->type->landmarks(family, distance * scale, &marks, &error), &error);
    probes p = {.workspace = family->type->new_workspace(family), .tau = eps * scale};
    bench_need(p.workspace != NULL && marks.curves.count > 0);
    for (size_t i = 0; i < POINTS; i++) {
        const spt_points *curve = &marks.curves.at[i % marks.curves.count].points;
        p.points[i] = curve->at[i * curve->count / POINTS] + distance * scale * cexp(I * (double)i);
    }
    char what[100];
    const double unit = POINTS * setup->yardstick / 1000;
    (void)spt_format(what, sizeof what, "1,000 questions near the curves of %s, eps = %g", name,
                     eps);
    bench_report(what, bench_best(ask, &p, 1, 20) / unit, "T", 0);
    bench_report("  1,000 values there, to 1e-2", bench_best(evaluate, &p, 1, 5) / unit, "T", 0);
    family->type->free_workspace(p.workspace);
    spt_landmarks_free(&marks);
    spt_family_free(family);
    spt_options_free(options);
    spt_operator_free(op);
}

void bench_probes(const bench_setup *setup)
{
    const spt_choice usual = {0, 0, SPT_QUADRATIC};
    time_probes(setup, "Hatano-Nelson", bench_parse(HATANO_NELSON), usual, 1e-10, 3e-3);
    time_probes(setup, "the bull's head", bench_parse(BULLS_HEAD), usual, 1e-10, 5e-3);
    time_probes(setup, "the SSH chain", bench_example("ssh"), usual, 1e-10, 3e-3);
    time_probes(setup, "the fish", bench_example("fish"), usual, 0.1, 0.15);
    time_probes(setup, "it at d = 15, N = 200", bench_example("fish"),
                (spt_choice){15, 200, SPT_LINEAR}, 0.1, 0.15);
}

static void time_thin_set(const bench_setup *setup, const char *name, spt_operator *op)
{
    const char *const levels[] = {"1e-4", "1e-6", "1e-8", "1e-10"};
    char what[100];
    double slowest = 0;
    for (size_t i = 0; i < SPT_COUNT(levels); i++) {
        slowest = fmax(slowest, BENCH_JOB(2, spt_trace, op, "eps", levels[i]).seconds);
    }
    (void)spt_format(what, sizeof what, "%s, the slowest eps from 1e-4 to 1e-10", name);
    bench_report(what, slowest / setup->yardstick, "T", 500);
    const char *ten = "1e-1,1e-2,1e-3,1e-4,1e-5,1e-6,1e-7,1e-8,1e-9,1e-10";
    bench_report("  ten levels from 1e-1 to 1e-10",
                 BENCH_JOB(2, spt_trace, op, "eps", ten).seconds / setup->yardstick, "T", 2000);
    spt_operator_free(op);
}

void bench_tiny_levels(const bench_setup *setup)
{
    time_thin_set(setup, "Hatano-Nelson", bench_parse(HATANO_NELSON));
    time_thin_set(setup, "the bull's head", bench_parse(BULLS_HEAD));
    spt_operator *op = bench_parse(BURIED_JORDAN);
    const bench_measurement m =
        BENCH_JOB(2, spt_trace, op, "eps", "1e-12", "region", "-1,1,-1,1", "tol", "2e-4");
    bench_report("a Jordan block in a chain, at 1e-12", m.seconds / setup->yardstick, "T", 2000);
    spt_operator_free(op);
}
