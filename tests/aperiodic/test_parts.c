/* Sequences, factors, phases, enclosures and the tests on strips and draws, each against a closed
 * form or brute force. */
#include "aperiodic/factors.h"
#include "aperiodic/numerical_range.h"
#include "aperiodic/phases.h"
#include "aperiodic/riccati.h"
#include "aperiodic/strip_lanes.h"
#include "base/side.h"
#include "support/jobs.h"
#include "support/operator_text.h"
#include "support/oracle.h"

static const char *const substitutions[] = {
    "{a: ab, b: a}, values: {a: 0, b: 1}",
    "{0: 01, 1: 10}",
    "{0: 01, 1: 00}",
    "{0: 10, 1: 0}", /* no letter starts its own image */
    "{0: 01, 1: 02, 2: 0}",
    "{0: 01, 1: 02, 2: 31, 3: 32}",
    "{0: 1, 1: 2, 2: 01}",
};

static spt_operator *substitution_operator(size_t which)
{
    return operator_of("sequences: {s: {substitution: %s}}\ndiagonals: {0: s}",
                       substitutions[which]);
}

static int term(const spt_operator *op, int64_t n)
{
    double complex values[SPT_MAX_SEQUENCES];
    spt_sequences_at(&op->sequences, n, values);
    return (int)creal(values[0]);
}

static void substitutions_have_their_closed_forms(void **state)
{
    (void)state;
    spt_operator *fibonacci = substitution_operator(0);
    spt_operator *thue_morse = substitution_operator(1);
    const double alpha = (3 - sqrt(5)) / 2;
    for (int64_t n = 0; n < 3000; n++) {
        const int64_t far = SPT_MAX_POSITION - 977 * n;
        CHECK(term(fibonacci, n) ==
              floor((double)(n + 2) * alpha) - floor((double)(n + 1) * alpha));
        CHECK(term(thue_morse, n) == __builtin_popcountll((uint64_t)n) % 2);
        CHECK(term(thue_morse, far) == __builtin_popcountll((uint64_t)far) % 2);
    }
    spt_operator_free(fibonacci);
    spt_operator_free(thue_morse);
}

static bool occurs_in(const spt_factors *factors, const uint8_t *word, int64_t length,
                      int64_t residue, int64_t period)
{
    for (size_t s = 0; s < factors->count; s++) {
        const spt_factor_strip *strip = &factors->at[s];
        for (int64_t i = 0; i + length <= strip->length; i++) {
            if ((strip->residue + i) % period == residue &&
                memcmp(strip->letters + i, word, (size_t)length) == 0) {
                return true;
            }
        }
    }
    return false;
}

/* Every factor of the sequence is in a strip, also across index 0, and every strip is a factor. */
static void strips_hold_exactly_the_factors(void **state)
{
    (void)state;
    enum { BEFORE = 600, HALF = 600, LONG = 60000 };
    spt_error error;
    uint8_t *text = spt_allocate(BEFORE + LONG, 1);
    CHECK(text != NULL);
    for (size_t which = 0; which < SPT_COUNT(substitutions); which++) {
        spt_operator *op = substitution_operator(which);
        for (int64_t n = -BEFORE; n < LONG; n++) {
            text[BEFORE + n] = (uint8_t)term(op, n);
        }
        const spt_factors whole = {&(spt_factor_strip){text, BEFORE + LONG, 0}, .count = 1};
        for (int64_t period = 1; period <= 3; period++) {
            const int64_t length = 25 - 7 * period;
            spt_factors factors;
            CHECK_OK(spt_factors_make(&op->sequences.at->substitution, period, length, &factors,
                                      &error));
            for (int64_t i = 0; i < BEFORE + HALF; i++) {
                CHECK_THAT(occurs_in(&factors, text + i, length, i % period, period),
                           "%s lacks the factor at %d", substitutions[which], (int)(i - BEFORE));
            }
            for (size_t s = 0; s < factors.count; s++) {
                const spt_factor_strip *strip = &factors.at[s];
                CHECK_THAT(occurs_in(&whole, strip->letters, strip->length, strip->residue, period),
                           "%s has a false strip", substitutions[which]);
            }
            spt_factors_free(&factors);
        }
        spt_operator_free(op);
    }
    free(text);
}

static void draws_are_even_independent_and_seeded(void **state)
{
    (void)state;
    enum { COUNT = 20000 };
    const char *const text = "sequences: {v: {random: [-1, 1]}, u: {uniform: [-1, 1]}}\n"
                             "diagonals: {0: v + u}\nseed: %d";
    spt_operator *first = operator_of(text, 1);
    spt_operator *second = operator_of(text, 2);
    double sums[6] = {0};
    for (int64_t n = -COUNT / 2; n < COUNT / 2; n++) {
        double complex x[2], next[2], other[2];
        spt_sequences_at(&first->sequences, n, x);
        spt_sequences_at(&first->sequences, n + 1, next);
        spt_sequences_at(&second->sequences, n, other);
        CHECK(cabs(x[0]) == 1 && cabs(x[1]) <= 1);
        const double complex terms[6] = {x[0],           x[1],        x[1] * x[1] - 1.0 / 3,
                                         x[0] * next[0], x[0] * x[1], x[0] * other[0]};
        for (int i = 0; i < 6; i++) {
            sums[i] += creal(terms[i]);
        }
    }
    for (int i = 0; i < 6; i++) {
        CHECK_NEAR(sums[i], 0, 4 * sqrt(COUNT));
    }
    spt_operator_free(first);
    spt_operator_free(second);
}

static void a_size_gives_a_sample(void **state)
{
    (void)state;
    spt_operator *op = operator_of("sequences: {f: {substitution: {a: ab, b: a}, values: {a: 2, b: "
                                   "3}}, v: {random: [5, 7]}}\ndiagonals: {0: f, 1: v}\nsize: 8");
    for (int64_t n = 0; n < 7; n++) {
        double complex x[2];
        spt_sequences_at(&op->sequences, n, x);
        CHECK(entry_of(op, n, n) == ("abaababa"[n] == 'a' ? 2 : 3));
        CHECK(entry_of(op, n + 1, n) == x[1]);
    }
    check_source_reproduces(op);
    spt_operator_free(op);
}

static void bad_sequences_are_refused(void **state)
{
    (void)state;
#define WITH(sequence) "diagonals: {0: v}\nsequences: {v: " sequence "}"
    static const refusal cases[] = {
        {"diagonals: {0: 1}\nsequences: [1]", "needs indented names"},
        {"diagonals: {0: 1}\nseed: 1.5", "whole number"},
        {"diagonals: {0: 1}\nseed: -1", "whole number"},
        {WITH("{random: []}"), "list of values"},
        {WITH("{random: 3}"), "list of values"},
        {WITH("{random: [1/0]}"), "2:"},
        {WITH("{randm: [1]}"), "did you mean 'random'"},
        {WITH("{uniform: [1, 2, 3]}"), "two ends"},
        {WITH("{uniform: [1, 2], random: [1]}"), "exactly one"},
        {WITH("{random: [1], values: {a: 1}}"), "goes with 'substitution'"},
        {WITH("{substitution: ab}"), "a word for each letter"},
        {WITH("{substitution: {ab: a}}"), "no letter"},
        {WITH("{substitution: {a: aa, a: aa}}"), "duplicate"},
        {WITH("{substitution: {a: ac, b: a}}"), "no rule"},
        {WITH("{substitution: {a: ab, b: }}"), "needs a word"},
        {WITH("{substitution: {a: ab, b: a}}"), "has no value"},
        {WITH("{substitution: {a: ab, b: a}, values: [1, 2]}"), "a number for each"},
        {WITH("{substitution: {a: ab, b: a}, values: {a: 1, c: 2}}"), "no rule"},
        {WITH("{substitution: {0: 01, 1: 1}}"), "not primitive"},
        {WITH("{substitution: {0: 1, 1: 0}}"), "not primitive"},
        {WITH("{substitution: {0: 0}}"), "does not grow"},
    };
#undef WITH
    check_operators_refused(cases, SPT_COUNT(cases));
}

static int by_value(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void the_widest_gap_is_that_of_the_sorted_phases(void **state)
{
    (void)state;
    enum { MOST = 700 };
    uint64_t seed = 1;
    for (int trial = 0; trial < 60; trial++) {
        const double alpha = trial == 0 ? 0.375 : 6 * spt_random(&seed) - 3;
        const double gap = 0.004 + 0.05 * spt_random(&seed);
        const spt_phases phases = trial % 2 == 0 ? spt_phases_in_one_run(alpha, gap, MOST)
                                                 : spt_phases_in_copies(alpha, gap, MOST, 5);
        const int64_t count = phases.count * phases.copies;
        double sorted[MOST + 1];
        CHECK(count <= MOST && (trial % 2 == 0 || phases.gap <= gap));
        for (int64_t i = 0; i < count; i++) {
            const int64_t copy = i / phases.count;
            const double phase = (double)(i % phases.count) * alpha + (double)copy * phases.gap;
            sorted[i] = phase - floor(phase);
        }
        sorted[count] = 1;
        qsort(sorted, (size_t)count, sizeof *sorted, by_value);
        double widest = 0;
        for (int64_t i = 0; i < count; i++) {
            widest = fmax(widest, sorted[i + 1] - sorted[i]);
        }
        CHECK_NEAR(phases.gap, widest, 1e-12);
    }
}

/* The box of diagonal 0 for the columns from `from` on. */
static spt_box far_box(const spt_dependence *dependence, int64_t column, double from)
{
    spt_error error;
    spt_box box = spt_box_point(0);
    const spt_column_site site = {column, from, 1e-9, -1, NULL, 0};
    CHECK_OK(spt_dependence_add(dependence, &site, &box, &error));
    return box;
}

/* A box holds the values at many columns beyond its start, whatever the class. */
static void check_enclosed(const spt_dependence *dependence, const char *text, uint64_t *seed)
{
    const spt_formula *formula = dependence->terms->formula;
    for (int trial = 0; trial < 60; trial++) {
        const double from = floor(pow(300, spt_random(seed))) * (trial % 2 == 0 ? 1 : -1);
        const double n = trunc(from * pow(30, fmax(2 * spt_random(seed) - 1, 0)));
        const double complex value = spt_formula_value(formula, n);
        const spt_box box = far_box(dependence, (int64_t)n, from);
        CHECK_THAT(!spt_is_finite(value) ||
                       spt_box_distance(box, value) <= 1e-9 * (1 + cabs(value)),
                   "%s at %g is outside its box from %g", text, n, from);
    }
}

static void limits_and_classes_are_recognised(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        spt_ordering ordering;
        int period;
        double right, left; /* the real parts of the limits in even columns, or NAN for none */
    } cases[] = {
        {"2i/(1+n^2)", SPT_BY_RESIDUE, 1, 0, 0},
        {"tanh(n/10)", SPT_BY_RESIDUE, 1, 1, -1},
        {"n/(1+abs(n))", SPT_BY_RESIDUE, 1, 1, -1},
        {"n/sqrt(1+n^2)", SPT_BY_RESIDUE, 1, 1, -1},
        {"(2*n^2+1)/(n^2+3)", SPT_BY_RESIDUE, 1, 2, 2},
        {"(n+i)/(n-i)", SPT_BY_RESIDUE, 1, 1, 1},
        {"n^3*exp(-n^2/50)", SPT_BY_RESIDUE, 1, 0, 0},
        {"n*2^(-abs(n-3))", SPT_BY_RESIDUE, 1, 0, 0},
        {"1/cosh(n/3+i)^2", SPT_BY_RESIDUE, 1, 0, 0},
        {"exp(n+1)/(1+exp(n+1))", SPT_BY_RESIDUE, 1, 1, 0},
        {"1/(1+exp(n-1000))", SPT_BY_RESIDUE, 1, 0, 1},
        {"sinh(n)/cosh(n)", SPT_BY_RESIDUE, 1, 1, -1},
        {"atan(n)/pi + sign(n)", SPT_BY_RESIDUE, 1, 1.5, -1.5},
        {"sin(n)/(1+abs(n))^0.6", SPT_BY_RESIDUE, 1, 0, 0},
        {"exp((0.3i-0.1)*abs(n))", SPT_BY_RESIDUE, 1, 0, 0},
        {"(-1)^n*tanh(n) + 1/factorial(abs(n)+1)", SPT_BY_RESIDUE, 2, 1, -1},
        {"cos(2*pi*n/3 + 1/(1+n^2))", SPT_BY_RESIDUE, 3, 1, 1},
        {"2*cos(2*pi*n*(sqrt(5)-1)/2 + 0.8i)", SPT_BY_PHASE, 1, NAN, NAN},
        {"cos(n)*sin(3*(n+1)/2) + (-1)^n", SPT_BY_PHASE, 2, NAN, NAN},
        {"tan(n + 0.5i) + exp(2i)^n*tanh(n)", SPT_BY_PHASE, 1, NAN, NAN},
    };
    spt_error error;
    uint64_t seed = 2;
    for (size_t i = 0; i < SPT_COUNT(cases); i++) {
        spt_operator *op = operator_of("diagonals: {0: \"%s\"}", cases[i].text);
        spt_dependence dependence;
        CHECK_OK(spt_dependence_make(op, &dependence, &error));
        CHECK_THAT(dependence.ordering == cases[i].ordering &&
                       dependence.period == cases[i].period && dependence.noise < 1e-12,
                   "%s: class %d, period %d, noise %g", cases[i].text, dependence.ordering,
                   (int)dependence.period, dependence.noise);
        if (!isnan(cases[i].right)) {
            CHECK_NEAR(far_box(&dependence, 0, SPT_REMOTE).x0, cases[i].right, 1e-12);
            CHECK_NEAR(far_box(&dependence, 0, -SPT_REMOTE).x1, cases[i].left, 1e-12);
        }
        check_enclosed(&dependence, cases[i].text, &seed);
        spt_dependence_free(&dependence);
        spt_operator_free(op);
    }
}

/* Each of these is 0 or 1 in floating point far out, and yet tends elsewhere. */
static void rounding_gives_no_false_limit(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        double limit;
    } cases[] = {{"(1+1/n)^n", M_E},
                 {"n*(exp(1/n)-1)", 1},
                 {"n^2*(1-cos(1/n))", 0.5},
                 {"n*(sqrt(n^2+2)-n)", 1},
                 {"atan(exp(n-2000))", M_PI / 2}};
    spt_error error;
    for (size_t i = 0; i < SPT_COUNT(cases); i++) {
        spt_operator *op = operator_of("diagonals: {0: \"%s\"}", cases[i].text);
        spt_dependence dependence;
        CHECK_OK(spt_dependence_make(op, &dependence, &error));
        CHECK_THAT(spt_box_distance(far_box(&dependence, 0, SPT_REMOTE), cases[i].limit) < 1e-12,
                   "%s", cases[i].text);
        spt_dependence_free(&dependence);
        spt_operator_free(op);
    }
}

static void add_random_formula(spt_text *text, int depth, uint64_t *seed)
{
    static const char *const leaves[] = {"n",   "n", "n",        "abs(n)", "2",
                                         "0.3", "i", "(1-0.5i)", "(n+3)"};
    static const char *const infixes[] = {"+", "-", "*", "/", "/", "^"};
    static const char *const powers[] = {"2", "3", "(-1)", "0.5", "(-1.5)"};
    static const char *const functions[] = {
        "exp",   "log",  "sqrt", "abs",   "conj", "re",   "im",   "arg",   "sin",
        "cos",   "tan",  "cot",  "atan",  "sinh", "cosh", "tanh", "asinh", "sign",
        "floor", "ceil", "log2", "log10", "asin", "acos", "-",    "acosh"};
    const double kind = depth > 0 ? spt_random(seed) : 0;
    const double pick = spt_random(seed);
#define PICK(list) (list)[(size_t)(pick * 1000) * SPT_COUNT(list) / 1000]
    spt_text_printf(text, "(%s", kind < 0.1 ? PICK(leaves) : kind < 0.45 ? PICK(functions) : "");
    if (kind >= 0.1) {
        add_random_formula(text, depth - 1, seed);
    }
    if (kind >= 0.9) {
        spt_text_printf(text, "^%s", PICK(powers));
    } else if (kind >= 0.45) {
        spt_text_add(text, PICK(infixes));
        add_random_formula(text, depth - 1, seed);
    }
#undef PICK
    spt_text_add(text, ")");
}

static void random_formulas_stay_in_their_boxes(void **state)
{
    (void)state;
    spt_error error;
    uint64_t seed = 3;
    int bounded = 0;
    for (int trial = 0; trial < 2000; trial++) {
        spt_text text = {0};
        spt_text_add(&text, "diagonals:\n  0: ");
        add_random_formula(&text, 1 + trial % 4, &seed);
        spt_operator *op = NULL;
        if (spt_operator_parse(text.data, text.length, NULL, &op, &error) == SPT_OK &&
            spt_operator_varies(op)) {
            spt_dependence dependence;
            CHECK_OK(spt_dependence_make(op, &dependence, &error));
            bounded += isfinite(dependence.noise);
            check_enclosed(&dependence, text.data, &seed);
            spt_dependence_free(&dependence);
        }
        spt_operator_free(op);
        spt_text_free(&text);
    }
    CHECK(bounded > 300);
}

/* The largest tau that the Riccati inequality shows, in the user's units. */
static double riccati_bound(const spt_operator *op, double complex z)
{
    const spt_box any = {-1.5, 1.5, -1.5, 1.5};
    const spt_box none = {0, 0, 0, 0};
    const spt_box hull[5] = {none, any, any, any, spt_operator_bandwidth(op) > 1 ? any : none};
    const spt_units units = {0.25, 0.5, 5};
    spt_error error;
    spt_dependence dependence;
    spt_column_source source;
    spt_riccati riccati;
    CHECK_OK(spt_dependence_make(op, &dependence, &error));
    CHECK_OK(spt_column_source_make(&dependence, 2, SPT_CUT, &source, &error));
    const double time = 32 * spt_riccati_step_cost(spt_operator_bandwidth(op) > 1 ? 3 : 2);
    CHECK_OK(spt_riccati_make(&source, hull, &units, (spt_riccati_budget){time, 300, 0.01},
                              &riccati, &error));
    double complex *scratch = spt_allocate(spt_riccati_scratch(&riccati), sizeof *scratch);
    CHECK(riccati.course_count > 0 && scratch != NULL);
    spt_interval tau = {0, 4};
    while (tau.high - tau.low > 0.002) {
        const double middle = (tau.low + tau.high) / 2;
        const bool above = spt_riccati_above(&riccati, spt_inward(&units, z), middle * units.scale,
                                             0.002, scratch);
        *(above ? &tau.low : &tau.high) = middle;
    }
    const double bound = tau.low - riccati.distance;
    free(scratch);
    spt_riccati_free(&riccati);
    spt_column_source_free(&source);
    spt_dependence_free(&dependence);
    return bound;
}

/* The bound is for all draws, so no sample may fall below it; and as a rule some come close. */
static void the_riccati_bound_is_below_every_sample(void **state)
{
    (void)state;
    static const char *const texts[] = {
        "diagonals: {1: 1.4, 0: v, -1: 0.3i}",
        "diagonals: {1: 0.2, 0: v, -1: 1 + v/2}\ndomain: half-line",
        "diagonals: {1: [1, 0.3 + v/3], 0: v/2, -1: [0.2, 1]}\ndomain: half-line",
        ("diagonals: {1: v, -1: 0.5}\n"
         "impurity: [{matrix: [[1.4i]], at: -40}, {matrix: [[-1]], at: 9}]"),
        "left: {symbol: t}\nright: {diagonals: {1: v/4, 0: u/4, -1: 1 + v/4}}",
        "diagonals: {1: 1, 0: v/3 + i*exp(-n^2/4), -1: 0.4}",
        "diagonals: {2: 0.3, 1: 1, 0: v/2, -1: v/4}\ndomain: half-line",
    };
    uint64_t seed = 4;
    int close = 0;
    for (size_t i = 0; i < 4 * SPT_COUNT(texts); i++) {
        const double complex z = (i % 4 == 0 ? 0.2 : 1.8) * random_complex(&seed);
        double least = INFINITY;
        double bound = 0;
        for (int sample = 1; sample <= 2; sample++) {
            spt_operator *op =
                operator_of("sequences: {v: {random: [0.7, -0.4i, 0.7]}, u: {uniform: [0, 1]}}\n"
                            "seed: %d\n%s",
                            sample, texts[i / 4]);
            spt_result *result = job_run_on(spt_grid, op, "size 2,2 region %.17g,9,%.17g,9 eps 1",
                                            creal(z), cimag(z));
            least = fmin(least, result->grid.upper[0] * 1.001 + 1e-3);
            bound = sample == 1 ? riccati_bound(op, z) : bound;
            spt_result_free(result);
            spt_operator_free(op);
        }
        CHECK_THAT(bound <= least, "%s at %g%+gi: %g > %g", texts[i / 4], creal(z), cimag(z), bound,
                   least);
        close += bound > 0.85 * least;
    }
    CHECK_THAT(close >= 10, "only %d come close", close);
}

/* Each lane stops at the first column with which the dense SVD falls below its level. */
static void lanes_agree_with_dense_sections(void **state)
{
    (void)state;
    uint64_t seed = 5;
    for (int trial = 0; trial < 24; trial++) {
        const random_operator r =
            random_operator_make((operator_class)(trial % CLASSES), 1 + trial / 12, &seed);
        spt_band band = random_band(&r);
        const spt_range columns = {r.half_line ? 0 : -20, 20};
        spt_gram_rows rows;
        CHECK(spt_gram_rows_make(&band, columns, &rows));
        double complex z[SPT_STRIP_LANES];
        double levels[SPT_STRIP_LANES];
        int64_t passed[SPT_STRIP_LANES];
        for (int l = 0; l < SPT_STRIP_LANES; l++) {
            z[l] = 2 * random_complex(&seed);
            levels[l] = pow(oracle_section(&r, false, columns, z[l]) * (0.9 + 0.06 * l), 2) + 1e-6;
        }
        const int count = SPT_STRIP_LANES - trial % 5;
        spt_gram_rows_test(&rows, z, levels, count, passed);
        for (int l = 0; l < count; l++) {
            const int64_t end = columns.lo + passed[l];
            const double tau = sqrt(levels[l]);
            CHECK(passed[l] == 0 ||
                  oracle_section(&r, false, (spt_range){columns.lo, end}, z[l]) > tau - 1e-9);
            CHECK(end == columns.hi ||
                  oracle_section(&r, false, (spt_range){columns.lo, end + 1}, z[l]) < tau + 1e-9);
        }
        free(rows.entries);
        spt_band_free(&band);
    }
}

/* Random hopping signs have the square with corners 2, 2i, -2 and -2i. The symbol 2t + t^2 - t^-2
 * reaches Re = 2, and Im = 2 (sin x + sin 2x) at most. */
static void the_polygon_is_that_of_the_closed_forms(void **state)
{
    (void)state;
    const spt_box signs[3] = {{1, 1, 0, 0}, {0, 0, 0, 0}, {-1, 1, 0, 0}};
    const spt_box symbol[5] = {
        {-1, -1, 0, 0}, {0, 0, 0, 0}, {0, 0, -1, 1}, {2, 2, 0, 0}, {1, 1, 0, 0}};
    spt_numerical_range range;
    spt_numerical_range_make(signs, 1, &range);
    CHECK_NEAR(spt_numerical_range_distance(&range, CMPLX(2, -2)), M_SQRT2, 1e-12);
    CHECK_NEAR(spt_numerical_range_distance(&range, 3 * I), 1, 1e-12);
    CHECK(spt_numerical_range_distance(&range, CMPLX(-1, 0.99)) == 0);
    spt_numerical_range_make(symbol, 2, &range);
    const double x = acos((sqrt(33) - 1) / 8);
    const double top = 1 + 2 * (sin(x) + sin(2 * x));
    CHECK(range.box.y1 >= top && range.box.y1 < top + 1e-4);
    CHECK_NEAR(range.box.x0, -2, 1e-12);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(substitutions_have_their_closed_forms),
        cmocka_unit_test(strips_hold_exactly_the_factors),
        cmocka_unit_test(draws_are_even_independent_and_seeded),
        cmocka_unit_test(a_size_gives_a_sample),
        cmocka_unit_test(bad_sequences_are_refused),
        cmocka_unit_test(the_widest_gap_is_that_of_the_sorted_phases),
        cmocka_unit_test(limits_and_classes_are_recognised),
        cmocka_unit_test(rounding_gives_no_false_limit),
        cmocka_unit_test(random_formulas_stay_in_their_boxes),
        cmocka_unit_test(the_riccati_bound_is_below_every_sample),
        cmocka_unit_test(lanes_agree_with_dense_sections),
        cmocka_unit_test(the_polygon_is_that_of_the_closed_forms),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
