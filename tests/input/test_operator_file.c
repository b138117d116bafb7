/* The operator file: what it means, how people type it, and how it is refused. */
#include "base/text.h"
#include "input/load.h"
#include "support/operator_text.h"
#include "support/scratch.h"

#include <glob.h>
#include <sys/stat.h>
#include <unistd.h>

static void every_example_reads_and_its_source_reproduces_it(void **state)
{
    (void)state;
    glob_t found;
    CHECK(glob(SPT_SOURCE_DIR "/examples/*.yaml", 0, NULL, &found) == 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        spt_error error;
        spt_operator *op = NULL;
        CHECK_OK(spt_operator_read(found.gl_pathv[i], &op, &error));
        check_source_reproduces(op);
        spt_operator_free(op);
    }
    globfree(&found);
}

static void the_fish_has_its_entries(void **state)
{
    (void)state;
    spt_operator *op = example_operator("fish");
    for (int j = -6; j < 14; j++) {
        for (int i = j - 6; i <= j + 6; i++) {
            const int k = i - j;
            double complex want = k > 0   ? pow(0.5, k) + 1.1 * cpow(-0.5 * I, k)
                                  : k < 0 ? cpow(0.5 * I, -k)
                                          : 3.1;
            if (i >= 0 && i < 10 && j >= 0 && j < 10) {
                want += 1.1 * ((k <= 0 && k >= -3) - (k == 1)) - (k == 0);
            }
            CHECK_NEAR(cabs(entry_of(op, i, j) - want), 0, 1e-15);
        }
    }
    spt_operator_free(op);
}

static void lists_go_by_column_and_integer_keys_win(void **state)
{
    (void)state;
    spt_operator *op =
        operator_of("diagonals:\n  k>0: [2^-k, 0]\n  1: [5, 6, 7]\n  -2: 3k\n  k<0: 0");
    CHECK(entry_of(op, 1, 0) == 5 && entry_of(op, 0, -1) == 7 && entry_of(op, 5, 4) == 6);
    CHECK(entry_of(op, 1, -2) == 0.125 && entry_of(op, 2, -1) == 0 && entry_of(op, 0, 2) == -6);
    check_source_reproduces(op);
    spt_operator_free(op);
}

static void sides_meet_at_column_zero(void **state)
{
    (void)state;
    spt_operator *op = operator_of("singular-integral: {c: 3t + 1/t, e: t}");
    spt_operator *same = operator_of("left: {symbol: 2t + 1/t}\nright: {diagonals: {1: 4, -1: 1}}");
    CHECK(entry_of(op, 0, -1) == 2 && entry_of(op, 1, 0) == 4);
    check_same_operator(op, same);
    spt_operator_free(op);
    spt_operator_free(same);

    op = operator_of("domain: Half_Line\nsymbol: 2t + 1/t");
    CHECK(entry_of(op, -1, 0) == 0 && entry_of(op, 0, -1) == 0 && entry_of(op, 0, 1) == 1);
    spt_operator_free(op);
}

static void other_spellings_give_the_clean_operator(void **state)
{
    (void)state;
    static const char *const spellings[] = {
        "\xEF\xBB\xBFName: \xC3\xA9\r\nDIAGONALS:\r\n  K > 0: 2^-K\r\n  -1: -PI\r\n",
        "name: \xE9\rdiagonals:\r  'k>0': \"2**-k\"\r  \x96"
        "1: \x96pi\r",
        u8"name:\u00A0\u00E9\ndiagonals:\n\u00A0\u00A0k>0: 2^\u2212k\n\u00A0\u00A0\u22121: "
        u8"\u2212\u03C0",
        "---\n{name: \"\\xe9\", diagonals: {k>0: !!str 2^-k, -1: [-pi, -pi]}}\n---\n",
        "name: \xE9\ndiagonals:\n  -1: -3.141592653589793D+00\n  k>0: >\n    2^\n    -k\n",
    };
    spt_operator *clean = operator_of("diagonals: {k>0: 2^-k, -1: -pi}");
    for (size_t i = 0; i < SPT_COUNT(spellings); i++) {
        spt_operator *op = operator_of("%s", spellings[i]);
        assert_string_equal(spt_operator_name(op), u8"\u00E9");
        check_same_operator(clean, op);
        spt_operator_free(op);
    }
    spt_operator_free(clean);
}

static void mistakes_are_named_and_placed(void **state)
{
    (void)state;
    static const refusal cases[] = {
        {"# nothing\n", "empty"},
        {"symbol:t", "a space after the colon"},
        {"name: x", "gives no operator"},
        {"symbol:", "value is missing"},
        {"name: x\nsymbl: t", "2:1: unknown key 'symbl'; did you mean 'symbol'?"},
        {"symbol: t\nSymbol: t", "2:1: duplicate key 'symbol': line 1"},
        {"diagonals:\n  1: 2\n  +1: 3", "3:3: duplicate key '+1': line 2"},
        {"diagonals:\n  k>1: 2", "an integer, 'k>0' or 'k<0'"},
        {"diagonals:\n  1: []", "0 values"},
        {"diagonals:\n  1: .nan", "2:6: an entry is NaN"},
        {"diagonals:\n  1: 1e101", "too large"},
        {"diagonals:\n  1: 0,5", "decimals take a point"},
        {"diagonals:\n\t1: 2", "2:1: this is not valid YAML"},
        {"name: x\nsymbol: \"t + sine(t)\"", "2:14: unknown function 'sine'"},
        {"symbol: t\ndiagonals: {1: 1}", "2:1: 'diagonals' cannot go with 'symbol'"},
        {"symbol: t\nmatrix: [[1]]", "under 'impurity'"},
        {"matrix: [[1]]\ntail: 1", "stands alone"},
        {"left: {symbol: t}", "needs 'right'"},
        {"left: {symbol: t}\nright: {symbol: t}\ndomain: half-line", "no columns j < 0"},
        {"singular-integral: {c: t}", "lacks the symbol 'e'"},
        {"symbol: t\ndomain: circle", "'line' or 'half-line'"},
        {"symbol: t\nimpurity: {scale: 2}", "no 'matrix'"},
        {"symbol: t\nimpurity: {matrix: [[1]], at: 0.5}", "must be an integer"},
        {"symbol: t\nimpurity: {matrix: [[1]], at: 1e13}", "beyond the limit"},
        {"symbol: t\nimpurity: {matrix: [[1e99]], scale: 1e99}", "too large"},
        {"symbol: t\ndomain: half-line\nimpurity: {matrix: [[1]], at: -1}",
         "outside the half-line"},
        {"matrix: [[1, 2],\n  [3]]", "2:3: ragged rows"},
        {"symbol: t\nimpurity: {matrix: [[1, 2]]}", "square"},
        {"matrix: [[1, 2], [3, 4", "cut short"},
        {"matrix: |\n  1 2\n  3 x\n", "operator:3: 'x' is not a number"},
        {"matrix: grcra(5)", "did you mean 'grcar'?"},
        {"matrix: grcar(2.5)", "whole number"},
        {"matrix: frank(2, 1)", "too many arguments"},
        {"matrix: a.csv", "no folder"},
        {"symbol: t\n---\nsymbol: t", "3:1: a second document"},
        {"symbol: &a [*a]", "no finished anchor"},
    };
    check_operators_refused(cases, SPT_COUNT(cases));
}

static void small_texts_cannot_ask_for_much(void **state)
{
    (void)state;
    spt_text laughs = {0};
    spt_text_add(&laughs, "a0: &a0 [1, 1]\n");
    for (int i = 1; i < 60; i++) {
        spt_text_printf(&laughs, "a%d: &a%d [*a%d, *a%d]\n", i, i, i - 1, i - 1);
    }
    const refusal cases[] = {
        {laughs.data, "aliases written out"},
        {"symbol: [[[[[[[[[[[[[[[[[[[[1]]]]]]]]]]]]]]]]]]]]", "nested deeper"},
        {"matrix: grcar(1e18)", "above the limit"},
        {"matrix: hilbert(5001)", "above the limit"},
        {"symbol: t\nimpurity: [&a {matrix: ones(4000)}, *a]", "above the limit"},
        {"symbol: t\nimpurity: [&a {matrix: zeros(1e6), shift: 1}, *a, *a, *a, *a, *a, *a, *a, *a, "
         "*a,"
         " *a, *a, *a, *a, *a, *a, *a, *a, *a, *a, *a, *a, *a, *a, *a, *a]",
         "above the limit"},
    };
    check_operators_refused(cases, SPT_COUNT(cases));
    spt_text_free(&laughs);
}

static void matrix_files_are_found_beside_the_operator(void **state)
{
    (void)state;
    CHECK(mkdir("in", 0700) == 0);
    file_write("in/m (1).csv", "1;2\n3;4,5\n");
    file_write("in/a.yaml", "symbol: 0\nimpurity: {matrix: m (1).csv, at: -1, shift: i}\n");
    spt_error error;
    spt_operator *op = NULL;
    CHECK_OK(spt_operator_read("in/a.yaml", &op, &error));
    CHECK(entry_of(op, -1, 0) == 2 && entry_of(op, 0, 0) == CMPLX(4.5, 1));
    assert_string_equal(spt_operator_name(op), "a");
    check_source_reproduces(op);
    spt_operator_free(op);

    CHECK_OK(spt_operator_read("in/m (1).csv", &op, &error));
    CHECK(spt_operator_matrix(op) != NULL && entry_of(op, 1, 0) == 3);
    spt_operator_free(op);

    file_write("in/m (1).csv", "1;2\n3\n");
    CHECK_REFUSED(spt_operator_read("in/a.yaml", &op, &error), "in/m (1).csv:2:1: ragged");
    CHECK(unlink("in/m (1).csv") == 0);
    CHECK_REFUSED(spt_operator_read("in/a.yaml", &op, &error), "a.yaml:2:20: cannot read");
    CHECK(mkfifo("in/m (1).csv", 0600) == 0);
    CHECK_REFUSED(spt_operator_read("in/a.yaml", &op, &error), "not an ordinary file");
}

static void unreadable_files_are_refused(void **state)
{
    (void)state;
    spt_error error;
    spt_operator *op = NULL;
    CHECK_REFUSED(spt_operator_read("missing.yaml", &op, &error), "cannot read 'missing.yaml'");
    CHECK_REFUSED(spt_operator_read(".", &op, &error), "cannot read '.'");
    file_write("plain.MTX", "2 2 1\n1 1 1\n");
    CHECK_REFUSED(spt_operator_read("plain.MTX", &op, &error), "no Matrix Market banner");
    file_write("big.csv", "");
    CHECK(truncate("big.csv", SPT_MAX_FILE_BYTES) == 0);
    CHECK_REFUSED(spt_operator_read("big.csv", &op, &error), "not text");
    CHECK(truncate("big.csv", SPT_MAX_FILE_BYTES + 1) == 0);
    CHECK_REFUSED(spt_operator_read("big.csv", &op, &error), "larger than the limit");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_example_reads_and_its_source_reproduces_it),
        cmocka_unit_test(the_fish_has_its_entries),
        cmocka_unit_test(lists_go_by_column_and_integer_keys_win),
        cmocka_unit_test(sides_meet_at_column_zero),
        cmocka_unit_test(other_spellings_give_the_clean_operator),
        cmocka_unit_test(mistakes_are_named_and_placed),
        cmocka_unit_test(small_texts_cannot_ask_for_much),
        SCRATCH_TEST(matrix_files_are_found_beside_the_operator),
        SCRATCH_TEST(unreadable_files_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
