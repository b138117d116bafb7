/* Values along rows of points, and answers near them, for windows of every length. With
 * SPECTRACE_LONG set, the random parts run thirty times as long and print their counts. */
#include "support/oracle.h"
#include "window/workspace.h"

#include <stdio.h>

#define ENDLESS (INT64_C(1) << 57)
enum { ROW = 6 };

typedef struct rig {
    spt_model model;
    spt_window_workspace work;
} rig;

static void set_up(rig *r, const random_operator *op, spt_windows windows)
{
    spt_error error;
    spt_band band = random_band(op);
    CHECK_OK(spt_model_make(&band, 0, &r->model, &error));
    CHECK_OK(spt_model_set_windows(&r->model, &windows, &error));
    CHECK(spt_window_workspace_allocate(&r->work, &r->model));
    spt_band_free(&band);
}

static void tear_down(rig *r)
{
    spt_window_workspace_free(&r->work);
    spt_model_free(&r->model);
}

static int rounds(int usual)
{
    return getenv("SPECTRACE_LONG") != NULL ? 30 * usual : usual;
}

static spt_values values_at(rig *r, double complex z)
{
    spt_values values;
    spt_window_values(&r->work, &z, 1, &(spt_request){.precision = 1e-11}, &values);
    return values;
}

/* Every claim of an answer agrees with the truth, and the side is found outside the slack,
 * unless very many windows tie. */
static void check_answers(rig *r, double complex z, const spt_values *truth, uint64_t *seed)
{
    for (int k = 0; k < 8; k++) {
        const spt_value *value = &truth->of[k % 2];
        const spt_query query = {.z = z,
                                 .tau = value->high *
                                        exp(pow(1e-9, spt_random(seed)) * (k % 4 < 2 ? 2 : -2)),
                                 .function = k % 2 == 0 ? SPT_F_L : SPT_F_U,
                                 .sought = spt_random(seed) < 0.5 ? SPT_BELOW : SPT_ABOVE,
                                 .precision = pow(1e-9, spt_random(seed)),
                                 .expect_below = k < 4};
        const int64_t before = r->work.sections.tests;
        const spt_answer answer = spt_window_compare(&r->work, &query);
        const double slack = spt_level_slack(&r->model, cabs(z), query.tau, query.precision);
        CHECK(answer.low <= value->high && value->low <= answer.high);
        const double room =
            query.sought == SPT_BELOW ? query.tau - value->high : value->low - query.tau;
        const bool tie = r->work.sections.tests - before > 512;
        CHECK(answer.side == query.sought || room <= slack || tie);
        CHECK(!(hypot(answer.witness.residual, cabs(z - answer.witness.centre)) < value->low));
    }
}

static void check_row(rig *r, const double complex *points, const spt_values *truth, int k,
                      uint64_t *seed)
{
    const double precisions[] = {1e-2, 1e-4, 1e-4, 1e-9};
    const spt_request request = {precisions[k % 4], k % 3 == 0 ? 1e-7 : 0, k % 4 == 1};
    spt_values values[ROW];
    spt_window_values(&r->work, points, ROW, &request, values);
    for (int i = 0; i < 2 * ROW; i++) {
        const spt_value *found = &values[i / 2].of[i % 2];
        const spt_value *expected = &truth[i / 2].of[i % 2];
        CHECK(found->low <= expected->high && expected->low <= found->high);
        /* Only long windows can tie in such numbers that a value loses digits. */
        const double doubt = r->model.n > 4096 ? found->high - found->low : 0;
        CHECK_NEAR(found->value, expected->value,
                   doubt + request.precision * expected->high +
                       2 * (expected->high - expected->low) +
                       (found->value == 0 ? request.floor : 0));
    }
    for (int i = 0; i < ROW; i++) {
        check_answers(r, points[i], &truth[i], seed);
    }
}

/* A short row that starts near the right tail's curve if that has period 1. */
static void random_row(const rig *r, const random_operator *op, double step, uint64_t *seed,
                       double complex points[ROW])
{
    const double angle = 7 * spt_random(seed);
    double complex z = 0;
    for (int k = -op->d; k <= op->d; k++) {
        z += op->tails[1][0][RANDOM_D + k] * cexp(I * (k * angle));
    }
    const double complex way = step * random_complex(seed);
    for (int i = 0; i < ROW; i++) {
        points[i] = spt_inward(&r->model.units, z + (i - 2.2) * way);
    }
}

/* At these lengths the values near a curve depend on where the window starts. */
static void rows_agree_with_a_visit_to_every_window(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (int k = 0; k < rounds(4 * CLASSES); k++) {
        const int d = 1 + k % 5 % 3;
        const random_operator op = random_operator_make((operator_class)(k % CLASSES), d, &seed);
        const int b = d + k % 7 % 3;
        spt_windows windows = {b, 1 + (int64_t)(120 * spt_random(&seed)) / b,
                               k % 11 == 5 ? b - 1 : -1, SPT_QR};
        rig r;
        set_up(&r, &op, windows);
        double complex points[ROW];
        spt_values truth[ROW];
        random_row(&r, &op, pow(0.01, spt_random(&seed)), &seed, points);
        spt_window_values(&r.work, points, ROW, &(spt_request){0}, truth);
        tear_down(&r);
        windows.method = SPT_AUTO;
        set_up(&r, &op, windows);
        check_row(&r, points, truth, k / CLASSES + k, &seed);
        tear_down(&r);
    }
}

/* Longer windows are no higher, and by the quadratic bound not much lower. */
static void check_between(const rig *shorter, const spt_values *at_shorter,
                          const spt_values *values)
{
    const spt_quadratic bound = shorter->model.every_offset;
    CHECK(values->of[SPT_F_U].low <= at_shorter->of[SPT_F_L].high);
    CHECK(values->of[SPT_F_L].high >= spt_quadratic_floor(bound, at_shorter->of[SPT_F_U].low));
}

static void long_windows_follow_from_shorter_ones(void **state)
{
    (void)state;
    uint64_t seed = 2;
    int64_t most = 0;
    for (int k = 0; k < rounds(5 * CLASSES); k++) {
        const int d = 1 + k % 5 % 3;
        const random_operator op = random_operator_make((operator_class)(k % CLASSES), d, &seed);
        const int64_t blocks = (int64_t)pow(1e11, spt_random(&seed));
        rig shorter;
        rig r;
        set_up(&shorter, &op, (spt_windows){d, blocks, -1, SPT_AUTO});
        set_up(&r, &op, (spt_windows){d, k % 4 == 0 ? ENDLESS / d : 3 * blocks, -1, SPT_AUTO});
        double complex points[ROW];
        spt_values values[ROW];
        random_row(&r, &op, pow((double)blocks, -spt_random(&seed)), &seed, points);
        for (int i = 0; i < ROW; i++) {
            const int64_t before = r.work.sections.tests;
            const spt_values at_shorter = values_at(&shorter, points[i]);
            values[i] = values_at(&r, points[i]);
            most = spt_max(most, r.work.sections.tests - before);
            check_between(&shorter, &at_shorter, &values[i]);
        }
        check_row(&r, points, values, k / CLASSES + k, &seed);
        tear_down(&shorter);
        tear_down(&r);
    }
    if (rounds(1) > 1) {
        printf("%d points; the dearest took %lld tests\n", ROW * rounds(5 * CLASSES),
               (long long)most);
    }
}

/* The chain with hopping 1 and one site at v has the spectrum [-2, 2] and sqrt(4 + v^2), and is
 * normal. A weak impurity binds a state that is a million sites wide. */
static void an_impurity_meets_its_closed_form(void **state)
{
    (void)state;
    for (int k = 0; k < 4; k++) {
        random_operator op = {.d = 1, .lower = 1, .upper = 1, .periods = {1, 1}, .impurities = 1};
        for (int side = 0; side < 2; side++) {
            op.tails[side][0][RANDOM_D + 1] = op.tails[side][0][RANDOM_D - 1] = 1;
        }
        const double v = pow(0.01, k);
        op.cores[0][0][0] = v;
        rig r;
        set_up(&r, &op, (spt_windows){1, k % 2 == 0 ? ENDLESS : 1000000000000, -1, SPT_AUTO});
        for (int digits = 1; digits < 14; digits += 3) {
            const double complex z = hypot(2, v) + pow(0.1, digits) * CMPLX(0.6, 0.8);
            const spt_value value = values_at(&r, spt_inward(&r.model.units, z)).of[SPT_F_L];
            const double distance = cabs(z - hypot(2, v)) * r.model.units.scale;
            CHECK(value.low <= distance && distance <= value.high);
            CHECK_NEAR(value.value, distance, 1e-11 * distance + 5e-16);
        }
        tear_down(&r);
    }
}

/* The outer diagonals are small, so that both narrower models are made. */
static void narrower_bands_change_no_answer(void **state)
{
    (void)state;
    uint64_t seed = 3;
    for (int k = 0; k < rounds(2 * CLASSES); k++) {
        random_operator op = random_operator_make((operator_class)(k % CLASSES), 1, &seed);
        op.d = op.lower = op.upper = 4;
        for (int i = 0; i < 2 * RANDOM_PERIOD; i++) {
            double complex *column = op.tails[i % 2][i / 2] + RANDOM_D;
            column[2] = column[-2] = 1e-5;
            column[4] = column[-4] = 1e-7 * I;
        }
        spt_error error;
        rig r;
        set_up(&r, &op, (spt_windows){4, k % 5 < 2 ? 50 : ENDLESS / 4, -1, SPT_AUTO});
        spt_window_workspace_free(&r.work);
        CHECK_OK(spt_model_add_narrower(&r.model, &error));
        CHECK(spt_window_workspace_allocate(&r.work, &r.model));
        CHECK(r.model.tails.whole || (r.work.narrower[0] != NULL && r.work.narrower[1] != NULL));
        double complex points[ROW];
        random_row(&r, &op, pow(1e-7, spt_random(&seed)), &seed, points);
        for (int i = 0; i < ROW; i++) {
            const spt_values truth = values_at(&r, points[i]);
            const spt_query tiny = {.z = points[i], .tau = 1e-10, .sought = SPT_ABOVE};
            CHECK((spt_window_compare(&r.work, &tiny).side == SPT_ABOVE) ==
                  (truth.of[SPT_F_L].value > 1e-10));
            check_answers(&r, points[i], &truth, &seed);
        }
        tear_down(&r);
    }
}

/* Inside the circle, the shift on the half-line has index -1. */
static void the_index_needs_no_test(void **state)
{
    (void)state;
    random_operator shift = {.d = 1, .lower = 1, .half_line = true, .periods = {1, 1}};
    shift.tails[0][0][RANDOM_D + 1] = shift.tails[1][0][RANDOM_D + 1] = 1;
    rig r;
    set_up(&r, &shift, (spt_windows){1, ENDLESS, -1, SPT_AUTO});
    spt_query query = {
        .z = spt_inward(&r.model.units, 0.999999 * I), .tau = 1e-13, .sought = SPT_BELOW};
    CHECK(spt_window_compare(&r.work, &query).side == SPT_BELOW && r.work.sections.tests == 0);
    query.z = spt_inward(&r.model.units, 1.000001 * I);
    CHECK(spt_window_compare(&r.work, &query).side == SPT_ABOVE);
    tear_down(&r);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rows_agree_with_a_visit_to_every_window),
        cmocka_unit_test(long_windows_follow_from_shorter_ones),
        cmocka_unit_test(an_impurity_meets_its_closed_form),
        cmocka_unit_test(narrower_bands_change_no_answer),
        cmocka_unit_test(the_index_needs_no_test),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
