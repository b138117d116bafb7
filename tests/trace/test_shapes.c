/* The tracer on sets with a closed form: all within some distance of a few points, circles and
 * segments. The distance is 1-Lipschitz and its square less |z|^2 is concave, like F_l. */
#include "base/geometry.h"
#include "support/jobs.h"
#include "support/oracle.h"
#include "trace/outline.h"
#include "trace/tracer.h"

/* The circle of this radius about `from`, or the segment from there to `to`. */
typedef struct stroke {
    double complex from, to;
    double radius;
} stroke;

typedef struct shape {
    stroke strokes[12];
    size_t count;
    double level;
    bool witnesses; /* whether the field gives any */
    size_t probes;
} shape;

static double complex foot_on(const stroke *k, double complex z)
{
    if (k->radius == 0) {
        return spt_segment_foot(&(spt_segment){k->from, k->to, 0}, z);
    }
    return k->from + k->radius * (z != k->from ? (z - k->from) / cabs(z - k->from) : 1);
}

static double complex foot(const shape *s, double complex z)
{
    double complex nearest = foot_on(&s->strokes[0], z);
    for (size_t i = 1; i < s->count; i++) {
        const double complex other = foot_on(&s->strokes[i], z);
        nearest = spt_abs2(other - z) < spt_abs2(nearest - z) ? other : nearest;
    }
    return nearest;
}

static double distance(const shape *s, double complex z)
{
    return spt_length(foot(s, z) - z);
}

static spt_status answer(void *context, spt_which which, const spt_probe *probes, size_t count,
                         double done, spt_reply *replies, spt_error *error)
{
    (void)error;
    (void)which;
    shape *s = context;
    CHECK(done >= 0 && done <= 1);
    s->probes += count;
    for (size_t i = 0; i < count; i++) {
        const spt_probe *p = &probes[i];
        const double f = distance(s, p->z);
        const bool yes =
            p->kind == SPT_PROBE_CORNER ? f >= hypot(s->level, p->radius) : f < s->level;
        const bool witness = p->kind == SPT_PROBE_WITNESS && s->witnesses;
        replies[i] = (spt_reply){yes, NAN, foot(s, p->z), witness ? s->level : -1, 0};
    }
    return SPT_OK;
}

static const spt_landmarks no_landmarks = {.complete = false};

static spt_plan plan_for(const shape *s, double step)
{
    return (spt_plan){.box = {-3, 3, -3, 3},
                      .step = step,
                      .tol = step / 100,
                      .finest = 1e-14,
                      .extent = 4,
                      .levels = {s->level, s->level},
                      .least_disc = s->level,
                      .landmarks = &no_landmarks,
                      .proof_budget = 20000,
                      .proof_limit = 1000000,
                      .witness_time = 1,
                      .cell_budget = 300000};
}

/* The strokes themselves, as the spectrum. */
static spt_landmarks landmarks_of(const shape *s)
{
    enum { SIDES = 512 };
    spt_landmarks marks = {.certain = true, .complete = true};
    for (size_t i = 0; i < s->count; i++) {
        const stroke *k = &s->strokes[i];
        spt_curve line = {0};
        for (int j = 0; j <= SIDES && k->radius > 0; j++) {
            CHECK(
                spt_points_add(&line.points, k->from + k->radius * cexp(2 * M_PI * I * j / SIDES)));
        }
        if (k->from != k->to) {
            CHECK(spt_points_add(&line.points, k->from) && spt_points_add(&line.points, k->to));
        }
        CHECK(line.points.count > 0 ? spt_curves_add(&marks.curves, &line)
                                    : spt_points_add(&marks.points, k->from));
    }
    return marks;
}

static void check_curve(const shape *s, spt_which which, double tol, const spt_points *points)
{
    for (size_t i = 0; i < points->count; i++) {
        const double complex chord = points->at[(i + 1) % points->count] - points->at[i];
        CHECK((distance(s, points->at[i]) < s->level) == (which == SPT_INNER));
        for (int k = 0; k < 8; k++) {
            CHECK_NEAR(distance(s, points->at[i] + k * chord / 8), s->level, tol);
        }
    }
}

typedef struct traced {
    spt_set sets[2];
    spt_outcome outcome;
} traced;

static traced trace(shape *s, const spt_plan *plan)
{
    spt_error error;
    traced t = {0};
    const spt_field field = {.answer = answer, .context = s};
    CHECK_OK(
        spt_trace_level(&field, plan, &t.sets[SPT_INNER], &t.sets[SPT_OUTER], &t.outcome, &error));
    CHECK(!t.outcome.exhausted);
    for (spt_which which = SPT_INNER; which <= SPT_OUTER; which++) {
        const spt_curves *curves = &t.sets[which].curves;
        for (size_t c = 0; c < curves->count && !plan->clipped; c++) {
            check_curve(s, which, plan->tol, &curves->at[c].points);
        }
        check_simple(&t.sets[which]);
    }
    return t;
}

static void traced_free(traced *t)
{
    spt_set_free(&t->sets[SPT_INNER]);
    spt_set_free(&t->sets[SPT_OUTER]);
}

/* With and without landmarks, both sets must be proved, have these pieces and holes, and have this
 * area but for their boundary's length. */
static void check_shape(shape s, double step, size_t pieces, size_t holes, double area,
                        double length)
{
    spt_landmarks marks = landmarks_of(&s);
    s.witnesses = true;
    for (int known = 0; known < 2; known++) {
        spt_plan plan = plan_for(&s, step);
        plan.landmarks = known == 1 ? &marks : &no_landmarks;
        traced t = trace(&s, &plan);
        for (int which = 0; which < 2; which++) {
            check_pieces(&t.sets[which], pieces, holes);
            CHECK_NEAR(t.sets[which].area, area, length * plan.tol / 2);
            CHECK(t.sets[which].undecided_area == 0 && t.sets[which].certainty == SPT_PROVED);
        }
        traced_free(&t);
    }
    spt_landmarks_free(&marks);
}

#define SHAPE(level_, ...)                                                                         \
    ((shape){.strokes = {__VA_ARGS__},                                                             \
             .count = sizeof((stroke[]){__VA_ARGS__}) / sizeof(stroke),                            \
             .level = (level_)})

static void a_disc_an_annulus_and_a_tiny_hole(void **state)
{
    (void)state;
    check_shape(SHAPE(1, {0, 0, 0}), 0.1, 1, 0, M_PI, 2 * M_PI);
    check_shape(SHAPE(0.3, {0, 0, 1}), 0.1, 1, 1, 4 * M_PI * 0.3, 4 * M_PI);
    check_shape(SHAPE(0.99, {0, 0, 1}), 0.3, 1, 1, 4 * M_PI * 0.99, 4 * M_PI);
}

static void a_strip_much_thinner_than_the_step_comes_out_whole(void **state)
{
    (void)state;
    check_shape(SHAPE(0.004, {0, 0, 0.5}), 0.2, 1, 1, 2 * M_PI * 0.004, 2 * M_PI);
    check_shape(SHAPE(0.003, {-1 - I, 1, 0}), 0.25, 1, 0, 0.006 * sqrt(5), 5);
}

static void thin_sets_are_lines_and_dots_at_one_cost(void **state)
{
    (void)state;
    size_t first = 0;
    for (int k = 4; k <= 12; k += 4) {
        shape s = SHAPE(pow(10, -k), {0.1, 0.1, 0.4}, {-1 - I, 1 - 0.7 * I, 0}, {2 * I, 2 * I, 0});
        spt_landmarks marks = landmarks_of(&s);
        spt_plan plan = plan_for(&s, 0.5);
        plan.landmarks = &marks;
        traced t = trace(&s, &plan);
        const spt_set *inner = &t.sets[SPT_INNER];
        check_pieces(&t.sets[SPT_OUTER], 3, 1);
        CHECK(inner->curves.count == 0 && inner->lines.count == 2 && inner->dots.count == 1);
        CHECK(inner->lines.at[1].points.count == 2 && inner->dots.at[0] == 2 * I);
        CHECK(inner->certainty == SPT_PROVED && t.sets[SPT_OUTER].certainty == SPT_PROVED);
        for (int j = 0; j <= 2000; j++) {
            CHECK(
                spt_curves_contain(&t.sets[SPT_OUTER].curves, foot(&s, 1.5 * cexp(0.01 * I * j))));
        }
        first = first > 0 ? first : s.probes;
        CHECK(s.probes == first);
        traced_free(&t);
        spt_landmarks_free(&marks);
    }
}

static void the_corners_of_a_square_hole_are_kept(void **state)
{
    (void)state;
    shape s = SHAPE(0.25, {1, I, 0}, {I, -1, 0}, {-1, -I, 0}, {-I, 1, 0});
    check_shape(s, 0.2, 1, 1, 2 * sqrt(2) + (M_PI - 4) / 16, 12);
    const spt_plan plan = plan_for(&s, 0.2);
    traced t = trace(&s, &plan);
    for (int k = 0; k < 8; k++) {
        CHECK(distance_to_curves(&t.sets[k / 4], (1 - 0.25 * sqrt(2)) * cpow(I, k)) < plan.tol);
    }
    traced_free(&t);
}

static void discs_that_overlap_a_little_meet_in_cusps(void **state)
{
    (void)state;
    check_shape(SHAPE(1, {-0.999, -0.999, 0}, {0.999, 0.999, 0}), 0.2, 1, 0, 2 * M_PI, 13);
    check_shape(SHAPE(1, {-1.005, -1.005, 0}, {1.005, 1.005, 0}), 0.2, 2, 0, 2 * M_PI, 13);
}

/* What `proved` promises. */
static void check_side(const traced *t, const shape *s, double complex z, double tol)
{
    const double excess = distance(s, z) - s->level;
    CHECK_THAT(excess < tol || !spt_curves_contain(&t->sets[SPT_INNER].curves, z),
               "a hole at %g%+gi is missed", creal(z), cimag(z));
    CHECK_THAT(excess > -tol || spt_curves_contain(&t->sets[SPT_OUTER].curves, z),
               "a piece at %g%+gi is missed", creal(z), cimag(z));
}

/* The island is a disc beside a segment's strip. No landmark gives it away. */
static void islands_of_every_size_and_distance_are_found(void **state)
{
    (void)state;
    const double tol = 0.004;
    uint64_t seed = 3;
    for (int size = 0; size < 4; size++) {
        for (int gap = -1; gap < 5; gap++) {
            const double level = 1.05 * tol * pow(3, size);
            const double apart = gap < 0 ? -level / 2 : 1.5 * tol * pow(3, gap);
            const double complex turn = cexp(7 * I * spt_random(&seed));
            const double complex at = turn * CMPLX(0.2 * spt_random(&seed), 2 * level + apart);
            shape s = SHAPE(level, {-0.3 * turn, 0.3 * turn, 0}, {at, at, 0});
            s.witnesses = true;
            const spt_plan plan = plan_for(&s, 100 * tol);
            traced t = trace(&s, &plan);
            CHECK(t.sets[SPT_OUTER].certainty == SPT_PROVED);
            check_pieces(&t.sets[SPT_OUTER], gap < 0 ? 1 : 2, 0);
            CHECK(spt_curves_contain(&t.sets[SPT_OUTER].curves, at));
            traced_free(&t);
        }
    }
}

/* The pinhole is the middle of a circle a little wider than the level, or of three points, which
 * leave it next to the outside. */
static void pinholes_of_every_size_and_distance_are_found(void **state)
{
    (void)state;
    const double tol = 0.002;
    uint64_t seed = 4;
    for (int size = 0; size < 3; size++) {
        for (int far = 0; far < 8; far++) {
            const double radius = 0.55 * tol * pow(3, size);
            const double level = 12 * radius * pow(1.9, floor(far / 2.0));
            const double complex at = 0.3 * random_complex(&seed);
            const double complex arm = (level + radius) * cexp(7 * I * spt_random(&seed));
            const double complex third = cexp(2 * M_PI * I / 3);
            shape s = far % 2 == 0 ? SHAPE(level, {at, at, level + radius})
                                   : SHAPE(level, {at + arm, at + arm, 0},
                                           {at + arm * third, at + arm * third, 0},
                                           {at + arm / third, at + arm / third, 0});
            s.witnesses = true;
            const spt_plan plan = plan_for(&s, 100 * tol);
            traced t = trace(&s, &plan);
            CHECK(t.sets[SPT_INNER].certainty == SPT_PROVED);
            CHECK_THAT(!spt_curves_contain(&t.sets[SPT_INNER].curves, at), "size %d, %d", size,
                       far);
            traced_free(&t);
        }
    }
}

static void random_shapes_are_enclosed(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (int trial = 0; trial < 24; trial++) {
        shape s = {.count = 2 + (size_t)trial % 10,
                   .level = 0.02 + 0.4 * spt_random(&seed) * spt_random(&seed),
                   .witnesses = true};
        for (size_t i = 0; i < s.count; i++) {
            const double complex from = 1.3 * random_complex(&seed);
            s.strokes[i] = (stroke){from, from + (i % 3 == 0 ? random_complex(&seed) : 0),
                                    i % 3 == 1 ? spt_random(&seed) : 0};
        }
        spt_landmarks marks = landmarks_of(&s);
        spt_plan plan = plan_for(&s, 0.1 + 0.2 * spt_random(&seed));
        plan.landmarks = trial % 2 == 0 ? &marks : &no_landmarks;
        traced t = trace(&s, &plan);
        const spt_set *set = &t.sets[trial / 2 % 2];
        CHECK(t.sets[SPT_INNER].certainty == SPT_PROVED &&
              t.sets[SPT_OUTER].certainty == SPT_PROVED);
        spt_outline outline;
        CHECK(spt_outline_make(&set->curves, &outline));
        for (int k = 0; k < 5000; k++) {
            const double complex z = 2.5 * random_complex(&seed);
            const bool inside = spt_outline_contains(&outline, z);
            CHECK_THAT(inside == (distance(&s, z) < s.level) ||
                           spt_outline_distance(&outline, z, NULL) <= plan.tol,
                       "trial %d is wrong at %g%+gi", trial, creal(z), cimag(z));
            if (k < 20) {
                check_side(&t, &s, z, plan.tol);
                CHECK_NEAR(spt_outline_distance(&outline, z, NULL), distance_to_curves(set, z),
                           1e-14);
            }
        }
        spt_outline_free(&outline);
        traced_free(&t);
        spt_landmarks_free(&marks);
    }
}

static void a_region_closes_the_curves_along_its_border(void **state)
{
    (void)state;
    shape s = SHAPE(1, {0, 0, 0}, {2.99 + 2 * I, 2.99 + 2 * I, 0});
    spt_landmarks marks = landmarks_of(&s);
    for (int known = 0; known < 2; known++) {
        spt_plan plan = plan_for(&s, 0.1);
        plan.box = (spt_box){0, 2, 0, 3};
        plan.clipped = true;
        plan.landmarks = known == 1 ? &marks : &no_landmarks;
        traced t = trace(&s, &plan);
        for (int which = 0; which < 2; which++) {
            const spt_set *set = &t.sets[which];
            check_pieces(set, 2, 0);
            CHECK(set->curves.at[0].clipped);
            CHECK_NEAR(spt_curve_area(&set->curves.at[0]), M_PI / 4, 1e-3);
            CHECK(distance_to_curves(set, 0.5) == 0 && distance_to_curves(set, 0) < plan.tol);
        }
        traced_free(&t);
    }
    spt_landmarks_free(&marks);
}

static void what_is_not_proved_is_called_sampled(void **state)
{
    (void)state;
    shape s = SHAPE(1e-9, {0, 0, 1});
    spt_plan plan = plan_for(&s, 0.1);
    plan.proof_budget = 3000;
    traced t = trace(&s, &plan);
    const spt_set *set = &t.sets[SPT_OUTER];
    CHECK(set->curves.count == 0 && set->certainty == SPT_SAMPLED && t.outcome.open_strips);
    CHECK(set->undecided_area > 0 && set->undecided_area < 1 && set->undecided.count > 0);
    CHECK(set->unsafe_area == set->undecided_area);
    traced_free(&t);

    s = SHAPE(0.9, {0, 0, 1});
    plan = plan_for(&s, 0.1);
    t = trace(&s, &plan);
    CHECK(t.sets[SPT_INNER].certainty == SPT_SAMPLED);
    check_pieces(&t.sets[SPT_INNER], 1, 1);
    traced_free(&t);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_disc_an_annulus_and_a_tiny_hole),
        cmocka_unit_test(a_strip_much_thinner_than_the_step_comes_out_whole),
        cmocka_unit_test(thin_sets_are_lines_and_dots_at_one_cost),
        cmocka_unit_test(the_corners_of_a_square_hole_are_kept),
        cmocka_unit_test(discs_that_overlap_a_little_meet_in_cusps),
        cmocka_unit_test(islands_of_every_size_and_distance_are_found),
        cmocka_unit_test(pinholes_of_every_size_and_distance_are_found),
        cmocka_unit_test(random_shapes_are_enclosed),
        cmocka_unit_test(a_region_closes_the_curves_along_its_border),
        cmocka_unit_test(what_is_not_proved_is_called_sampled),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
