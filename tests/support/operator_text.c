#include "support/operator_text.h"

#include "base/text.h"

spt_operator *operator_of(const char *format, ...)
{
    spt_text text = {0};
    va_list arguments;
    va_start(arguments, format);
    spt_text_vprintf(&text, format, arguments);
    va_end(arguments);
    spt_error error;
    spt_operator *op = NULL;
    CHECK_THAT(spt_operator_parse(text.data, text.length, NULL, &op, &error) == SPT_OK, "%s\n%s",
               text.data, error.message);
    spt_text_free(&text);
    return op;
}

spt_operator *example_operator(const char *name)
{
    char path[4096];
    (void)spt_format(path, sizeof path, "%s/examples/%s.yaml", SPT_SOURCE_DIR, name);
    spt_error error;
    spt_operator *op = NULL;
    CHECK_OK(spt_operator_read(path, &op, &error));
    return op;
}

spt_eta eta_of(const spt_operator *op, int d, spt_truncation truncation)
{
    spt_error error;
    spt_eta eta;
    CHECK_OK(spt_operator_eta(op, d, truncation, &eta, &error));
    return eta;
}

double complex entry_of(const spt_operator *op, int64_t i, int64_t j)
{
    const spt_matrix *matrix = spt_operator_matrix(op);
    double complex value = 0;
    if (matrix != NULL) {
        for (size_t n = 0; n < matrix->count; n++) {
            const spt_entry *entry = &matrix->entries[n];
            value += entry->row == i && entry->column == j ? entry->value : 0;
        }
        return value;
    }
    spt_error error;
    spt_band band;
    CHECK_OK(spt_operator_cut(op, (int)spt_max(llabs(i - j), 1), SPT_CUT, &band, &error));
    value = spt_band_entry(&band, i, j);
    spt_band_free(&band);
    return value;
}

static void check_same_matrix(const spt_matrix *a, const spt_matrix *b)
{
    CHECK(b != NULL && a->order == b->order && a->rows == b->rows && a->count == b->count);
    for (size_t n = 0; n < a->count; n++) {
        const spt_entry *x = &a->entries[n];
        const spt_entry *y = &b->entries[n];
        CHECK(x->row == y->row && x->column == y->column && x->value == y->value);
    }
}

static void check_same_cut(const spt_operator *a, const spt_operator *b, int d,
                           spt_truncation truncation)
{
    const spt_eta first = eta_of(a, d, truncation);
    const spt_eta second = eta_of(b, d, truncation);
    CHECK(first.value == second.value && first.kind == second.kind);
    spt_error error;
    spt_band x;
    spt_band y;
    CHECK_OK(spt_operator_cut(a, d, truncation, &x, &error));
    CHECK_OK(spt_operator_cut(b, d, truncation, &y, &error));
    CHECK(x.layout.count == y.layout.count && x.layout.slots == y.layout.slots);
    for (size_t i = 0; i < x.layout.count; i++) {
        CHECK(x.layout.spans[i].lo == y.layout.spans[i].lo);
    }
    assert_memory_equal(x.entries, y.entries,
                        x.layout.slots * (size_t)(2 * d + 1) * sizeof *x.entries);
    spt_band_free(&x);
    spt_band_free(&y);
}

void check_same_operator(const spt_operator *a, const spt_operator *b)
{
    const spt_matrix *matrix = spt_operator_matrix(a);
    if (matrix != NULL) {
        check_same_matrix(matrix, spt_operator_matrix(b));
        return;
    }
    CHECK(spt_operator_bandwidth(a) == spt_operator_bandwidth(b));
    check_same_cut(a, b, 2, SPT_FEJER);
    check_same_cut(a, b, 20, SPT_CUT);
}

void check_source_reproduces(const spt_operator *op)
{
    spt_error error;
    char *source = NULL;
    CHECK_OK(spt_operator_source(op, &source, &error));
    spt_operator *again = operator_of("%s", source);
    assert_string_equal(spt_operator_name(op), spt_operator_name(again));
    check_same_operator(op, again);
    spt_operator_free(again);
    free(source);
}

void check_operators_refused(const refusal *cases, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        spt_error error = {.message = "none"};
        spt_operator *op = NULL;
        const char *text = cases[i].text;
        CHECK_REFUSED(spt_operator_parse(text, strlen(text), NULL, &op, &error), cases[i].words);
        CHECK(op == NULL);
    }
}
