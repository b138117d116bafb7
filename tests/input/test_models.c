/* Parameters, angles, matrix symbols, the column n and sizes, against entries written out here. */
#include "support/jobs.h"
#include "support/operator_text.h"
#include "support/scratch.h"

static const char ssh[] = "parameters: {t1: 0.2, t2: 1, gamma: 4/3}\n"
                          "domain: half-line\n"
                          "symbol:\n"
                          "  - [0, t1 + gamma/2 + t2*exp(-i*k)]\n"
                          "  - [t1 - gamma/2 + t2*exp(i*k), 0]\n";

static void check_entry(const spt_operator *op, int64_t i, int64_t j, double complex expected)
{
    const double complex entry = entry_of(op, i, j);
    CHECK_THAT(cabs(entry - expected) <= 1e-14, "entry (%lld, %lld) is %g%+gi, not %g%+gi",
               (long long)i, (long long)j, creal(entry), cimag(entry), creal(expected),
               cimag(expected));
}

/* The same entries near 0 and the same bandwidth; and the first one's source gives it again. */
static void check_same_entries(const char *text, const char *written_out)
{
    spt_operator *op = operator_of("%s", text);
    spt_operator *other = operator_of("%s", written_out);
    CHECK_THAT(spt_operator_bandwidth(op) == spt_operator_bandwidth(other), "%s", text);
    CHECK(!spt_operator_varies(op));
    for (int64_t i = 0; i < 7; i++) {
        for (int64_t j = 0; j < 7; j++) {
            check_entry(op, i, j, entry_of(other, i, j));
        }
    }
    if (spt_operator_bandwidth(op) >= 0) {
        check_source_reproduces(op);
    }
    spt_operator_free(other);
    spt_operator_free(op);
}

static void forms_of_one_operator_agree(void **state)
{
    (void)state;
    static const char *const pairs[][2] = {
        {ssh, "domain: half-line\ndiagonals: {1: [0.2 - 2/3, 1], -1: [1, 0.2 + 2/3]}"},
        {"symbol: 2*cos(theta)", "symbol: t + 1/t"},
        {"symbol: exp(i*k) + 3*e^(-2i*k)", "symbol: 1/t + 3*t^2"},
        {"symbol: 2*sin(k)", "symbol: i*t - i/t"},
        {"symbol: 2*cos(k - 0.5i)", "symbol: exp(-0.5)*t + exp(0.5)/t"},
        {"symbol: cosh(i*\u03B8) * exp(i*(theta + pi/2))", "symbol: i*(t^2 + 1)/2"},
        {"symbol: 4*sin(theta/2)^2", "symbol: 2 - t - 1/t"},
        {"symbol: 1/(2 - exp(i*theta))", "symbol: 1/(2 - t)"},
        {"symbol: [[t]]", "symbol: t"},
        {"symbol: [[1, 2*t^2], [3/t, 4*t]]",
         "diagonals: {0: [1, 0], 3: [0, 2], -1: [3, 0], 2: [0, 4]}"},
        {"parameters: {t: 3, J: 2, e: 5}\nsymbol: 2t*cos(k) + 2J + e + 2j + 1e1",
         "symbol: 3*t + 3/t + 19 + 2i"},
        {"parameters: {J: 2, t_1: J^2, \u03B3: 3}\ndiagonals: {0: J, 1: 2J, 2: t_1, 3: i\u03B3}",
         "diagonals: {0: 2, 1: 4, 2: 4, 3: 3i}"},
        {"diagonals: {0: (-1)^n, 1: 2*cos(2*pi*n/3), 2: [i^n, k]}",
         "diagonals: {0: [1, -1], 1: [2, -1, -1], 2: [1, 2, -1, 2]}"},
        {"parameters: {m: 3, s: 2}\nsymbol: 0\nimpurity: {matrix: jordan(m), scale: s, at: m}",
         "symbol: 0\nimpurity: {matrix: jordan(3), scale: 2, at: 3}"}};
    for (size_t i = 0; i < SPT_COUNT(pairs); i++) {
        check_same_entries(pairs[i][0], pairs[i][1]);
    }
}

/* theta^2 has the coefficients pi^2/3 and 2 (-1)^k / k^2. */
static void an_angle_runs_from_minus_pi_to_pi(void **state)
{
    (void)state;
    spt_operator *op = operator_of("symbol: theta^2 + sin(k/2)*k");
    CHECK_NEAR(creal(entry_of(op, 0, 0)), M_PI * M_PI / 3 + 4 / M_PI, 1e-8);
    spt_operator_free(op);
}

static void a_matrix_symbol_need_not_be_polynomial(void **state)
{
    (void)state;
    spt_operator *op = operator_of("symbol: [[0, 1/(1 - t/2)], [1/t, 1/(1 - exp(i*k)/4)]]");
    for (int64_t power = 0; power < 6; power++) {
        check_entry(op, 2 * power, 1, pow(2, -(double)power));
        check_entry(op, 1 - 2 * power, 1, pow(4, -(double)power));
    }
    check_entry(op, -1, 0, 1);
    /* At d = 9 the first entry loses t^6 on, and the last t^-5 on. */
    const double lost = pow(2, -5) + pow(4, -5) * 4 / 3;
    const spt_eta eta = eta_of(op, 9, SPT_CUT);
    CHECK(eta.kind == SPT_ETA_ESTIMATED && eta.value >= lost && eta.value < lost + 1e-12);
    spt_operator_free(op);
}

static void a_size_keeps_the_first_columns(void **state)
{
    (void)state;
    spt_operator *open = operator_of("diagonals: {-1: 1/n, 0: [n, -n], 2: sqrt(n) + k}\nsize: 6");
    spt_operator *ring = operator_of("diagonals: {-1: n + 1, 7: 10}\nsize: 5\ndomain: ring\n"
                                     "impurity: {matrix: [[0, 100], [200, 0]], at: -1}");
    spt_operator *hilbert =
        operator_of("diagonals: {0: 7, k>0: 1/(2*n+k+1), k<0: 1/(2*n+k+1)}\nsize: 6");
    spt_operator *cells = operator_of("%ssize: 3", ssh);
    CHECK(spt_operator_order(cells) == 6 && spt_operator_order(ring) == 5);
    for (int64_t i = 0; i < 6; i++) {
        for (int64_t j = 0; j < 6; j++) {
            const double n = (double)j;
            check_entry(open, i, j,
                        i == j       ? (j % 2 == 0 ? n : -n)
                        : i == j - 1 ? 1 / n
                        : i == j + 2 ? sqrt(n) + 2
                                     : 0);
            check_entry(hilbert, i, j, i == j ? 7 : 1 / (double)(i + j + 1));
            const double hops = (i == (j + 4) % 5) * (n + 1) + (i == (j + 2) % 5) * 10;
            check_entry(ring, i, j,
                        (j < 5) * hops + (i == 4 && j == 0) * 100 + (i == 0 && j == 4) * 200);
        }
    }
    spt_operator *const all[] = {open, ring, hilbert, cells};
    for (size_t i = 0; i < SPT_COUNT(all); i++) {
        check_source_reproduces(all[i]);
        spt_operator_free(all[i]);
    }
}

static void a_copy_follows_its_parameters(void **state)
{
    (void)state;
    file_write("block.csv", "1,2\n3,4\n");
    file_write("chain.yaml", "parameters: {g: 1, h: 2*g, L: 4}\nsymbol: h*t\nsize: L\n"
                             "impurity: {matrix: block.csv, scale: g}\n");
    spt_error error;
    spt_operator *op = NULL;
    spt_operator *copy = NULL;
    spt_operator *again = NULL;
    CHECK_OK(spt_operator_read("chain.yaml", &op, &error));
    file_write("block.csv", "0\n");
    CHECK_OK(spt_operator_add_impurity(op, 3, &(spt_complex){9, 0}, 1, &error));
    CHECK_OK(spt_operator_with(op, (const char *const[]){"L = 6", "g=1/2"}, 2, &copy, &error));
    CHECK(spt_operator_order(copy) == 6 && spt_operator_order(op) == 4);
    check_entry(copy, 1, 0, 1 + 1.5);
    check_entry(copy, 3, 3, 9);
    assert_string_equal(spt_operator_name(copy), "chain");
    spt_complex value;
    assert_string_equal(spt_operator_parameter(copy, 1, &value), "h");
    CHECK(value.re == 1 && spt_operator_parameter(copy, 3, NULL) == NULL);
    check_source_reproduces(copy);

    CHECK_OK(spt_operator_set_size(copy, 5, 1, &error));
    CHECK_REFUSED(spt_operator_set_size(copy, 3, 0, &error), "raise 'size'");
    CHECK_OK(spt_operator_with_parameter(copy, "h", (spt_complex){0.1, -3}, &again, &error));
    CHECK(entry_of(again, 0, 4) == CMPLX(0.1, -3));
    check_source_reproduces(again);
    CHECK_OK(spt_operator_set_diagonal(again, SPT_BOTH, -1, &(spt_complex){7, 0}, 1, &error));
    check_entry(again, 4, 0, 7);
    check_source_reproduces(again);
    spt_operator_free(again);

    CHECK_REFUSED(spt_operator_with_parameter(op, "G", value, &again, &error),
                  "chain.yaml:1:13: unknown parameter 'G'; add it here, or choose from: g, h, L");
    CHECK_REFUSED(spt_operator_with(op, (const char *const[]){"L=2.5"}, 1, &again, &error),
                  "chain.yaml:3:7: the size must be a whole number");
    CHECK(strstr(error.message, "(with L=2.5)") != NULL);
    CHECK_REFUSED(spt_operator_with(op, (const char *const[]){"g=h"}, 1, &again, &error),
                  "circular");
    CHECK_REFUSED(spt_operator_with(op, (const char *const[]){"g"}, 1, &again, &error),
                  "NAME=VALUE");
    CHECK(again == NULL);
    spt_operator_free(copy);
    spt_operator_free(op);
}

/* The ring's eigenvalues are a + b i^j. */
static void a_result_holds_the_operator_that_was_set(void **state)
{
    (void)state;
    spt_result *result = job_run(
        spt_eval, "parameters: {a: 0, b: 1}\ndiagonals: {0: a + k, 1: b}\nsize: 4\ndomain: ring",
        "at 10 set a=1 set b=2*a set a=3");
    CHECK_NEAR(result->points[0].lower, 1, 1e-12);
    CHECK(has_note(result, "write n") && strstr(result->description, "a = 3, b = 6") != NULL);
    spt_result *again = job_run(spt_eval, result->source, "at 10");
    CHECK(again->points[0].lower == result->points[0].lower);
    spt_result_free(again);
    spt_result_free(result);
    job_refused(spt_eval, "shift", "at 1 set g=1", "unknown parameter 'g'");
}

static void likely_slips_get_a_note(void **state)
{
    (void)state;
    static const refusal cases[] = {
        {"symbol: 2*cos(t)", "write theta"},
        {"symbol: exp(2i*t) + 1", "write theta"},
        {"symbol: e^(-i*t)", "write theta"},
        {"symbol: [[0, abs(t)], [1, 0]]", "write theta"},
        {"diagonals: {0: 2*cos(2*pi*0.618034*j)}", "write n"},
        {"diagonals: {0: cos(0.6*i + 1)}", "write n"},
        {"diagonals: {0: [1, (-1)^j]}", "write n"},
        {"diagonals: {0: 1/(2 + j)}", "write n"},
        {"diagonals: {0: exp(2*pi*i*0.3*j)}", "write n"},
        {"diagonals: {0: 0.1*j}\nsize: 9", "write n"},
        {"diagonals: {0: 3/(abs(k)+1)}", "write n"},
        {"symbol: [[0, 2*cos(k/2)], [1, 0]]", "the period in k is not 2 pi"},
        {"symbol: abs(sin(k/2)) + sin(3*k/2)^2", NULL},
        {"diagonals: {1: J}", "'parameters'"},
        {"symbol: E + 2*cos(k)", "'parameters'"},
        {"parameters: {t: 1}\nsymbol: t + 1/t", "'t' is a parameter"},
        {"symbol: exp(t) + i*t + abs(1 - t) + E^2", NULL},
        {"parameters: {t: 1, J: 2}\nsymbol: J*cos(t) + cos(k)", NULL},
        {"diagonals: {0: 1+2j, 1: exp(j*pi/3), 2: 0.5*j, 3: 1/(1+i), k<0: (i/2)^-k}", NULL},
        {"diagonals: {0: cos(n + 0.8*i)/(1 + k)}\nsize: 9", NULL}};
    for (size_t i = 0; i < SPT_COUNT(cases); i++) {
        spt_operator *op = operator_of("%s", cases[i].text);
        const char *note = spt_operator_note(op, 0);
        CHECK_THAT(cases[i].words == NULL ? note == NULL
                                          : note != NULL && strstr(note, cases[i].words) != NULL,
                   "%s: %s", cases[i].text, note != NULL ? note : "no note");
        spt_operator_free(op);
    }
    spt_operator *op = operator_of("diagonals: {0: 2*cos(2*j), 2: 3/(abs(k)+1)}");
    check_entry(op, 0, 0, 2 * cosh(2));
    check_entry(op, 2, 0, 1);
    spt_operator_free(op);
}

static void the_description_says_what_was_understood(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"symbol: 2i*sin(theta)", "Laurent operator on the line, with symbol t - t^-1"},
        {ssh, "periodic operator on the half-line, from a 2 x 2 symbol, with diagonals -1 to 1 of "
              "period 2; t1 = 0.2, t2 = 1, gamma = 1.333"},
        {"symbol: t\nsize: 1e9\ndomain: ring",
         "1000000000 x 1000000000 circulant matrix on a ring, with symbol t"},
        {"diagonals: {0: n, 1: 1}\nsize: 3",
         "3 x 3 matrix with open ends, with diagonals 0 to 1, where diagonal 0 depends on n"},
        {"matrix: [[1, 2], [0, 0]]", "2 x 2 matrix with 2 nonzero entries, bandwidth 1"}};
    for (size_t i = 0; i < SPT_COUNT(cases); i++) {
        spt_operator *op = operator_of("%s", cases[i][0]);
        spt_error error;
        char *line = NULL;
        CHECK_OK(spt_operator_describe(op, &line, &error));
        assert_string_equal(line, cases[i][1]);
        free(line);
        spt_operator_free(op);
    }
}

static void faults_are_refused_with_their_place(void **state)
{
    (void)state;
    static const refusal cases[] = {
        {"symbol: t\nparameters: {a: b + 1, b: 2*a}", ":2:17: the parameters 'a' and 'b' are circ"},
        {"parameters: {a: 2a}\nsymbol: t", "'a' is circular"},
        {"parameters: {a: b, b: c, c: a}\nsymbol: t", "move 'b' up"},
        {"parameters: {a: 1, a: 2}\nsymbol: t", "given twice"},
        {"parameters: {2a: 1}\nsymbol: t", "cannot be a name"},
        {"parameters: {i: 1}\nsymbol: t", "imaginary unit"},
        {"parameters: [1]\nsymbol: t", "{g: 0.5"},
        {"parameters: {W: 1}\nsymbol: w*t", ":2:9: unknown name 'w'; did you mean 'W'?"},
        {"symbol: g*t", "under 'parameters'"},
        {"diagonals: {0: cos(n/N)}\nsize: 5", "unknown name 'N'"},
        {"symbol:\n- [0, t]\n- [1]", ":3:3: the matrix symbol is ragged"},
        {"symbol: [1, t]", "each row"},
        {"symbol: cos(n)", "goes under 'diagonals'"},
        {"diagonals: {0: cos(theta)}", "a variable of 'symbol'"},
        {"symbol: t\nsize: inf", "leave 'size' out"},
        {"symbol: theta", "from -pi to pi"},
        {"diagonals:\n  0: 1/(n - 3)\nsize: 9",
         ":2:6: diagonal 0 is not finite, or above 1e+100, at n = 3"},
        {"diagonals: {0: 1/(1 + j^2)}", "write n"},
        {"diagonals: {k>0: n*2^-k}", "a key of its own"},
        {"symbol: t\nsize: 2e12", ":2:7: the size 2000000000000 is above the limit of 1e+12"},
        {"diagonals: {0: n}\nsize: 2e6", ":2:7: the size 2000000 is above the limit of 1000000"},
        {"symbol: t\nsize: 0", "whole number from 1"},
        {"symbol: t\ndomain: ring", "add 'size'"},
        {"left: {symbol: t}\nright: {symbol: 1}\nsize: 4", "cannot go with 'left'"},
        {"symbol: t\nsize: 4\nimpurity: {matrix: [[1]], at: 4}", "only 0 to 3"}};
    check_operators_refused(cases, SPT_COUNT(cases));
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(forms_of_one_operator_agree),
                                       cmocka_unit_test(an_angle_runs_from_minus_pi_to_pi),
                                       cmocka_unit_test(a_matrix_symbol_need_not_be_polynomial),
                                       cmocka_unit_test(a_size_keeps_the_first_columns),
                                       SCRATCH_TEST(a_copy_follows_its_parameters),
                                       cmocka_unit_test(a_result_holds_the_operator_that_was_set),
                                       cmocka_unit_test(likely_slips_get_a_note),
                                       cmocka_unit_test(the_description_says_what_was_understood),
                                       cmocka_unit_test(faults_are_refused_with_their_place)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
