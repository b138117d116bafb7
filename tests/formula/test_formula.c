#include "base/text.h"
#include "formula/polynomial.h"
#include "support/operator_text.h"

static const spt_place place = {"f", 3, 10, false};

static double complex value_at(const char *text, double complex t)
{
    spt_error error;
    spt_formula formula;
    CHECK_OK(spt_formula_parse(text, 't', place, &formula, &error));
    const double complex value = spt_formula_value(&formula, t);
    spt_formula_free(&formula);
    return value;
}

typedef struct meaning {
    const char *text;
    double complex value;
} meaning;

static void formulas_mean_what_c_says(void **state)
{
    (void)state;
    const double complex t = CMPLX(0.6, 0.8);
    const meaning cases[] = {
        {"-t^2", -(t * t)},
        {"t^-2", 1 / (t * t)},
        {"2**3^2", 512},
        {"1 - 2 - 3 + 8/4/2", -3},
        {"1/2i", -0.5 * I},
        {"2i^2", -4},
        {"3t", 3 * t},
        {"(1+i)t^2", (1 + I) * t * t},
        {"t^2(1 + j)*2im", t * t * (1 + I) * 2 * I},
        {"2im(t) + re(t)", 2.2},
        {"2e-1t + 2e - t", 0.2 * t + 2 * M_E - t},
        {"2pi + .5 + 5.", 2 * M_PI + 5.5},
        {"EXP(T) * Sin(PI*T)", cexp(t) * csin(M_PI * t)},
        {"sqrt(-1) + log(-1) + (-8)^(1/3)", I + M_PI * I + cpow(-8, 1.0 / 3)},
        {"abs(3t) conj(t) + arg(t)", 3 * conj(t) + carg(t)},
        {"3/sech(t)^2 + sech(1)", 3 * ccosh(t) * ccosh(t) + 1 / cosh(1)},
        {"factorial(5) + gamma(0.5)", 120 + sqrt(M_PI)},
        {u8"\u2212t \u2013 2\u03C0\u00A0\u00D7 1e\u22121", -t - 0.2 * M_PI},
    };
    for (size_t i = 0; i < SPT_COUNT(cases); i++) {
        CHECK_THAT(cabs(value_at(cases[i].text, t) - cases[i].value) < 1e-13, "%s", cases[i].text);
    }
}

static void i_multiplies_the_name_that_it_touches(void **state)
{
    (void)state;
    spt_formula formula;
    spt_error error;
    CHECK_OK(spt_formula_parse("exp(-2ik) + ik^2", 'k', (spt_place){0}, &formula, &error));
    CHECK(cabs(spt_formula_value(&formula, 3) - cexp(-6 * I) - 9 * I) < 1e-14);
    spt_formula_free(&formula);
    CHECK(spt_formula_parse("e^-ik", 'k', (spt_place){0}, &formula, &error) == SPT_BAD_INPUT);
}

static void integer_powers_are_exact(void **state)
{
    (void)state;
    CHECK(value_at("0^0", 0) == 1);
    CHECK(value_at("i^1000001", 0) == I);
    CHECK(value_at("(1+i)^t", -20) == -1.0 / 1024);
    CHECK(value_at("(-1)^t", 1e15 + 1) == -1);
}

static void overflow_never_passes_for_zero(void **state)
{
    (void)state;
    CHECK(value_at("1/factorial(t)", 200) == 0);
    CHECK(value_at("t^2/(1 + 2^t)", 2000) == 0);
    CHECK(isnan(creal(value_at("2^t/2.01^t", 1020))));
    CHECK(isnan(creal(value_at("1/log(exp(t))", 1000))));
}

static void mistakes_are_named_and_placed(void **state)
{
    (void)state;
    static const refusal cases[] = {
        {"1 + sine(t)", "f:3:14: unknown function 'sine'; did you mean 'sin'?"},
        {u8"\u2212\u03C0 + z", "f:3:15: unknown name 'z'; the variable here is 't'"},
        {"exp(it)", "names need a *"},
        {"2*(t + 1", "f:3:12: this '(' is never closed"},
        {"t)", "closes nothing"},
        {"t +", "the formula ends"},
        {"2 3", "expected an operator"},
        {"0,5*t", "decimals take a point"},
        {"|t|", "abs(x)"},
        {"sin t", "in brackets"},
        {"1/2t", "part of the divisor"},
        {"2^2t", "part of the exponent"},
        {"1.0D+00*t", "exponent with e"},
        {"t + 1/0", "no finite value"},
        {"1e999", "no finite value"},
        {"NaN", "not a finite number"},
    };
    for (size_t i = 0; i < SPT_COUNT(cases); i++) {
        spt_error error;
        spt_formula formula;
        CHECK_REFUSED(spt_formula_parse(cases[i].text, 't', place, &formula, &error),
                      cases[i].words);
    }
}

static void nesting_is_limited_but_length_is_not(void **state)
{
    (void)state;
    spt_text text = {0};
    for (int i = 0; i < 100000; i++) {
        spt_text_add(&text, "+t");
    }
    CHECK(value_at(text.data, 2) == 200000);
    for (int depth = SPT_MAX_FORMULA_NESTING - 1; depth <= SPT_MAX_FORMULA_NESTING; depth++) {
        text.length = 0;
        for (int i = 0; i < 2 * depth; i++) {
            spt_text_add(&text, i < depth ? "t+t*(" : i == depth ? "t)" : ")");
        }
        spt_error error;
        spt_formula formula;
        if (depth < SPT_MAX_FORMULA_NESTING) {
            CHECK(value_at(text.data, 1) == depth + 1);
        } else {
            CHECK_REFUSED(spt_formula_parse(text.data, 't', place, &formula, &error), "nested");
        }
    }
    spt_text_free(&text);
}

static void write_polynomial(spt_text *text, int depth, uint64_t *seed)
{
    static const char *const leaves[] = {"t", "t^-1", "0.5", "0.3i", "(t/2)^2"};
    static const char *const forms[] = {"(#+#)", "(#-#)", "#*#",   "(-#)",     "conj(#)",
                                        "re(#)", "im(#)", "(#)^2", "abs(#)^2", "(#/(2t))"};
    if (depth == 0) {
        spt_text_add(text, leaves[(size_t)(spt_random(seed) * 1000) % SPT_COUNT(leaves)]);
        return;
    }
    for (const char *at = forms[(size_t)(spt_random(seed) * 1000) % SPT_COUNT(forms)]; *at != '\0';
         at++) {
        if (*at == '#') {
            write_polynomial(text, depth - 1, seed);
        } else {
            spt_text_append(text, at, 1);
        }
    }
}

static void random_polynomials_are_multiplied_out(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (int trial = 0; trial < 500; trial++) {
        spt_text text = {0};
        write_polynomial(&text, 1 + trial % 4, &seed);
        spt_error error;
        spt_formula formula;
        spt_expansion expansion = {0};
        CHECK_OK(spt_formula_parse(text.data, 't', place, &formula, &error));
        CHECK_OK(spt_expansion_add(&expansion, &formula, 1, place, &error));
        const double angle = 7 * spt_random(&seed);
        double complex gap = spt_formula_value(&formula, cexp(I * angle));
        for (size_t i = 0; i < expansion.polynomial.count; i++) {
            const spt_monomial *term = &expansion.polynomial.terms[i];
            gap -= term->coefficient * cexp(I * angle * (double)term->degree);
        }
        CHECK_THAT(expansion.rest_count == 0 && cabs(gap) < 1e-11, "%s", text.data);
        spt_expansion_free(&expansion);
        spt_formula_free(&formula);
        spt_text_free(&text);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(formulas_mean_what_c_says),
        cmocka_unit_test(i_multiplies_the_name_that_it_touches),
        cmocka_unit_test(integer_powers_are_exact),
        cmocka_unit_test(overflow_never_passes_for_zero),
        cmocka_unit_test(mistakes_are_named_and_placed),
        cmocka_unit_test(nesting_is_limited_but_length_is_not),
        cmocka_unit_test(random_polynomials_are_multiplied_out),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
