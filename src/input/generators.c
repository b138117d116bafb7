/* The usual test matrices. docs/matrix-files.md defines each. */
#include "base/memory.h"
#include "base/text.h"
#include "formula/characters.h"
#include "formula/formula.h"
#include "input/matrices.h"

#include <string.h>

enum { MOST_ARGUMENTS = 4, FULL = SPT_MAX_ORDER, LONGEST_CALL = 1000 };

/* Entry (i, j), counted from 1. a[0] is the order. */
typedef double complex (*entry_fn)(double i, double j, const double complex *a);

typedef struct generator {
    const char *name;
    const char *usage;
    entry_fn entry;
    int lower, upper; /* bandwidths; a negative one is given by the second argument */
    size_t most;      /* arguments */
    double defaults[MOST_ARGUMENTS];
} generator;

typedef struct call {
    const generator *kind;
    double complex arguments[MOST_ARGUMENTS];
    int64_t order, lower, upper;
    double entries;
} call;

static double complex grcar(double i, double j, const double complex *a)
{
    (void)a;
    return i > j ? -1 : 1;
}

static double complex jordan(double i, double j, const double complex *a)
{
    return i == j ? a[1] : 1;
}

static double complex tridiag(double i, double j, const double complex *a)
{
    return a[(int)(2 + j - i)];
}

static double complex kahan(double i, double j, const double complex *a)
{
    return pow(sin(creal(a[1])), i - 1) * (i == j ? 1 : -cos(creal(a[1])));
}

static double complex frank(double i, double j, const double complex *a)
{
    return a[0] + 1 - fmax(i, j);
}

static double complex clement(double i, double j, const double complex *a)
{
    return i == j ? 0 : i < j ? i : a[0] - j;
}

static double complex lesp(double i, double j, const double complex *a)
{
    (void)a;
    return i == j ? -(2 * i + 3) : i < j ? j : 1 / i;
}

static double complex wilkinson(double i, double j, const double complex *a)
{
    return i == j ? fabs((creal(a[0]) + 1) / 2 - i) : 1;
}

static double complex triw(double i, double j, const double complex *a)
{
    return i == j ? 1 : a[1];
}

static double complex parter(double i, double j, const double complex *a)
{
    (void)a;
    return 1 / (i - j + 0.5);
}

static double complex hilbert(double i, double j, const double complex *a)
{
    (void)a;
    return 1 / (i + j - 1);
}

static double complex constant(double i, double j, const double complex *a)
{
    (void)i;
    (void)j;
    return a[1];
}

/* Uniform with variance 1/n, so that the eigenvalues fill the unit disc. */
static double complex uniform(double i, double j, const double complex *a)
{
    uint64_t state = (uint64_t)creal(a[1]);
    state = (uint64_t)(spt_random(&state) * 0x1p53) + (uint64_t)(i * FULL + j);
    state = (uint64_t)(spt_random(&state) * 0x1p53);
    return (2 * spt_random(&state) - 1) * sqrt(3 / creal(a[0]));
}

static const generator generators[] = {
    {"grcar", "grcar(n, k = 3)", grcar, 1, -1, 2, {0, 3}},
    {"jordan", "jordan(n, lambda = 0)", jordan, 0, 1, 2, {0}},
    {"tridiag", "tridiag(n, below = -1, main = 2, above = -1)", tridiag, 1, 1, 4, {0, -1, 2, -1}},
    {"kahan", "kahan(n, theta = 1.2)", kahan, 0, FULL, 2, {0, 1.2}},
    {"frank", "frank(n)", frank, 1, FULL, 1, {0}},
    {"clement", "clement(n)", clement, 1, 1, 1, {0}},
    {"lesp", "lesp(n)", lesp, 1, 1, 1, {0}},
    {"wilkinson", "wilkinson(n)", wilkinson, 1, 1, 1, {0}},
    {"triw", "triw(n, alpha = -1)", triw, 0, FULL, 2, {0, -1}},
    {"parter", "parter(n)", parter, FULL, FULL, 1, {0}},
    {"hilbert", "hilbert(n)", hilbert, FULL, FULL, 1, {0}},
    {"random", "random(n, seed = 1)", uniform, FULL, FULL, 2, {0, 1}},
    {"identity", "identity(n)", constant, 0, 0, 1, {0, 1}},
    {"eye", "eye(n)", constant, 0, 0, 1, {0, 1}},
    {"ones", "ones(n)", constant, FULL, FULL, 1, {0, 1}},
    {"zeros", "zeros(n)", constant, 0, 0, 1, {0}},
};

static size_t name_length(const char *text)
{
    size_t length = 0;
    while (spt_is_letter(text[length])) {
        length++;
    }
    return length;
}

bool spt_is_generator(const char *text)
{
    const size_t length = name_length(text);
    const char *last = text + strlen(text) - (length > 0);
    return length > 0 && *spt_skip_blanks(text + length) == '(' && strchr(text, '\n') == NULL &&
           (*last == ')' || strchr(text, '.') == NULL);
}

static spt_status find_generator(const char *text, spt_place place, call *found, spt_error *error)
{
    const char *names[SPT_COUNT(generators)];
    for (size_t i = 0; i < SPT_COUNT(generators); i++) {
        names[i] = generators[i].name;
    }
    const int index = spt_find_word(text, name_length(text), names, SPT_COUNT(names));
    if (index >= 0) {
        found->kind = &generators[index];
        return SPT_OK;
    }
    const spt_excerpt name = spt_excerpt_of(text, name_length(text));
    const char *nearest = spt_nearest_word(name.text, names, SPT_COUNT(names));
    return nearest != NULL ? SPT_REFUSE(error, place, "unknown generator '%s'; did you mean '%s'?",
                                        name.text, nearest)
                           : SPT_REFUSE(error, place,
                                        "unknown generator '%s'; there are grcar, jordan, tridiag, "
                                        "kahan, frank and others in the manual",
                                        name.text);
}

static spt_status read_arguments(const char *text, const spt_scope *scope, spt_place place,
                                 call *found, spt_error *error)
{
    char copy[LONGEST_CALL + 1];
    const size_t length = strlen(text);
    if (length > LONGEST_CALL || text[length - 1] != ')') {
        return SPT_REFUSE(error, place, "write this generator as %s", found->kind->usage);
    }
    memcpy(copy, text, length);
    copy[length - 1] = '\0';
    char *rest = copy + strcspn(text, "(") + 1;
    for (size_t i = 0; rest != NULL; i++) {
        const char *argument = strsep(&rest, ",");
        const spt_place at = spt_place_within(place, text, (size_t)(argument - copy));
        if (i == found->kind->most) {
            return SPT_REFUSE(error, at, "too many arguments for %s", found->kind->usage);
        }
        spt_formula formula;
        SPT_TRY(spt_formula_parse_in(argument, scope, at, &formula, error));
        found->arguments[i] = spt_formula_value(&formula, 0);
        spt_formula_free(&formula);
    }
    return SPT_OK;
}

static bool is_count(double complex value)
{
    return spt_is_integer(value) && creal(value) >= 0;
}

static spt_status read_call(const char *text, const spt_scope *scope, spt_place place, call *found,
                            spt_error *error)
{
    SPT_TRY(find_generator(text, place, found, error));
    const generator *kind = found->kind;
    for (size_t i = 0; i < MOST_ARGUMENTS; i++) {
        found->arguments[i] = kind->defaults[i];
    }
    SPT_TRY(read_arguments(text, scope, place, found, error));
    const double complex second = found->arguments[1];
    SPT_TRY(spt_check_size(fmax(creal(found->arguments[0]), 1), 0, place, error));
    if (!is_count(found->arguments[0] - 1)) {
        return SPT_REFUSE(error, place, "n in %s must be a whole number from 1", kind->usage);
    }
    if ((kind->upper < 0 || kind->entry == uniform) && !is_count(second)) {
        return SPT_REFUSE(error, place, "%s takes whole numbers from 0", kind->usage);
    }
    if (kind->entry == kahan && cimag(second) != 0) {
        return SPT_REFUSE(error, place, "%s takes a real angle", kind->usage);
    }
    const int64_t n = (int64_t)creal(found->arguments[0]);
    const int64_t lower = spt_min(kind->lower, n - 1);
    const int64_t upper = spt_min(kind->upper < 0 ? (int64_t)creal(second) : kind->upper, n - 1);
    const int64_t corners = (lower * (lower + 1) + upper * (upper + 1)) / 2;
    found->order = n;
    found->lower = lower;
    found->upper = upper;
    found->entries = (double)(n * (lower + upper + 1) - corners);
    return spt_check_size((double)n, found->entries, place, error);
}

spt_status spt_generator_size(const char *text, const spt_scope *scope, spt_place place,
                              double *entries, spt_error *error)
{
    call found = {0};
    SPT_TRY(read_call(text, scope, place, &found, error));
    *entries = found.entries;
    return SPT_OK;
}

spt_status spt_generate(const char *text, const spt_scope *scope, spt_place place,
                        spt_matrix *matrix, spt_error *error)
{
    call found = {0};
    *matrix = (spt_matrix){0};
    SPT_TRY(read_call(text, scope, place, &found, error));
    spt_builder builder = {0};
    for (int64_t j = 0; j < found.order; j++) {
        const int64_t end = spt_min(j + found.lower + 1, found.order);
        for (int64_t i = spt_max(j - found.upper, 0); i < end; i++) {
            spt_builder_add(&builder, (size_t)i, (size_t)j,
                            found.kind->entry((double)(i + 1), (double)(j + 1), found.arguments));
        }
    }
    return spt_builder_finish(&builder, (size_t)found.order, place, matrix, error);
}
