/* Matrix Market, tables and generators. */
#include "base/text.h"
#include "input/decode.h"
#include "input/matrices.h"
#include "support/operator_text.h"

#define BANNER "%%MatrixMarket matrix "

static spt_status read_bytes(const char *bytes, size_t length, spt_matrix *matrix, spt_error *error)
{
    char *text = NULL;
    SPT_TRY(spt_decode(bytes, length, "m", &text, error));
    const spt_status status =
        spt_read_matrix(text, (spt_place){.file = "m", .line = 1}, matrix, error);
    free(text);
    return status;
}

/* `rows` is the matrix as an operator file writes it. */
static void check_bytes(const char *bytes, size_t length, const char *rows)
{
    spt_error error;
    spt_matrix matrix;
    CHECK_THAT(read_bytes(bytes, length, &matrix, &error) == SPT_OK, "%s\n%s", bytes,
               error.message);
    spt_operator *op = operator_of("matrix: %s", rows);
    const spt_matrix *wanted = spt_operator_matrix(op);
    CHECK_THAT(matrix.order == wanted->order && matrix.rows == wanted->rows &&
                   matrix.count == wanted->count,
               "%s", bytes);
    for (size_t i = 0; i < matrix.count; i++) {
        const spt_entry *entry = &matrix.entries[i];
        CHECK_THAT(entry->value == entry_of(op, entry->row, entry->column), "%s", bytes);
    }
    spt_operator_free(op);
    spt_matrix_free(&matrix);
}

static void check_reads(const char *text, const char *rows)
{
    check_bytes(text, strlen(text), rows);
}

static void check_refusals(const refusal *cases, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        spt_error error = {.message = "none"};
        spt_matrix matrix;
        CHECK_REFUSED(read_bytes(cases[i].text, strlen(cases[i].text), &matrix, &error),
                      cases[i].words);
    }
}

static void market_is_read_in_every_variety(void **state)
{
    (void)state;
    check_reads(BANNER "array real general\n2 2\n1\n2\n3\n4\n", "[[1, 3], [2, 4]]");
    check_reads(BANNER "array real general\n1 2\n1\n2\n", "[[1, 2]]");
    check_reads(BANNER "coordinate real general\n3 2 2\n3 1 5\n1 2 4\n",
                "[[0, 4], [0, 0], [5, 0]]");
    check_reads(BANNER "array integer symmetric\n2 2\n1\n2\n3", "[[1, 2], [2, 3]]");
    check_reads(BANNER "array real skew-symmetric\n3 3\n1\n2\n3\n",
                "[[0, -1, -2], [1, 0, -3], [2, 3, 0]]");
    check_reads(BANNER "array complex hermitian\n2 2\n1 0\n2 3\n4 0\n", "[[1, 2-3i], [2+3i, 4]]");
    check_reads(BANNER "coordinate complex symmetric\n2 2 1\n2 1 2 3\n", "[[0, 2+3i], [2+3i, 0]]");
    check_reads(BANNER "coordinate complex hermitian\n2 2 1\n1 2 2 3\n", "[[0, 2+3i], [2-3i, 0]]");
    check_reads(BANNER "coordinate pattern symmetric\n2 2 2\n2 2\n2 1\n", "[[0, 1], [1, 1]]");
    check_reads(BANNER "coordinate pattern general\n99 99 3\n9 7\n1 7\n5 2\n",
                "|\n " BANNER "coordinate real general\n 99 99 3\n 5 2 1\n 1 7 1\n 9 7 1");
    check_reads(BANNER "coordinate real general\n1 1 0\n", "[[0]]");
    check_reads("\n%%matrixmarket MATRIX Coordinate REAL General\r\n% note\r\n\r\n 2\t2 2\r\n"
                "2 1 1.5D+01\r\n%\r\n\r\n1 2 -.25d0 % last\r\n",
                "[[0, -0.25], [15, 0]]");
}

static void bad_market_files_are_refused(void **state)
{
    (void)state;
    static const refusal cases[] = {
        {BANNER "coordinate real\n", "m:1:38: the banner needs general"},
        {BANNER "array pattern general\n", "cannot be an array"},
        {BANNER "array real general\n", "cut short"},
        {BANNER "array real symmetric\n2 3\n", "m:2:1: the matrix is 2 x 3"},
        {BANNER "array real general\n2 2\n1\n2\n3\n", "m:5:2: the file is cut short"},
        {BANNER "array real general\n2 2\n1.25e+01\n1.25e+01\n1.25e-01\n1.25", "cut short"},
        {BANNER "array real general\n1 1\n1\n2\n", "m:4:1: there are more than"},
        {BANNER "array real general\n1 1\n1 2\n", "m:3:3: '2' is more"},
        {BANNER "array real general\n1 1\nNaN\n", "m:3:1: an entry is NaN"},
        {BANNER "array real general\n1 1\n1e999\n", "overflows"},
        {BANNER "array complex general\n1 1\n1", "imaginary part; the file seems cut short"},
        {BANNER "array complex hermitian\n1 1\n1 1\n", "is real"},
        {BANNER "array real general\n100000 100000\n", "limit"},
        {BANNER "coordinate real general\n99999999999999999999 99999999999999999999 1\n", "limit"},
        {BANNER "coordinate real general\n9 9 999999999999\n", "limit"},
        {BANNER "coordinate real general\n2 2 1\n0 1 5\n", "m:3:1: the row must be"},
        {BANNER "coordinate real general\n2 2 1\n1 3 5\n", "m:3:3: the column must be"},
        {BANNER "coordinate real general\n2 2 3\n1 2 5\n1 1 1\n1 2 -5\n",
         "m:5:1: duplicate entry: line 3"},
        {BANNER "coordinate real symmetric\n2 2 2\n1 2 5\n2 1 5\n", "one triangle"},
        {BANNER "coordinate real skew-symmetric\n2 2 1\n1 1 5\n", "is zero"},
    };
    check_refusals(cases, SPT_COUNT(cases));
}

static void tables_are_read_in_every_dialect(void **state)
{
    (void)state;
    static const char *const real[] = {
        "1.5,-2\n0,40",
        "1.5, -2\r\n0, 4e1\r\n",
        "1.5,-2\r0,40\r",
        "1,5;-2\n0;40,0\n",
        "1.5\t-2\n0\t40\n",
        "1,5\t-2\n0\t40\n",
        "  1,5  -2,0\n  0,0  40,0\n",
        "1.5 -2;\n0 40;\n",
        "\"1,5\",\"-2\"\n\"0\",\"40\"\n",
        "\xEF\xBB\xBFsep=;\n1,5;-2;\n;;\n0;40;\n",
        "Table 2; run 3, again\n\n1.5,-2\n\n,\n0,40\n\n",
        "Gr\366\337e,b\n1.5,\2262\n0,4.0D+01\n",
        "# written by savetxt\n1.500e+00 -2.000e+00 # first\n0.000e+00 4.000e+01\n",
        u8"1.5,\u22122\n0,\u00A040\n",
        ",,\n,1.5,-2\n,0,40\n",
        "0,1\n1.5,-2\n0,40\n",
        ",0,1\n0,1.5,-2\n1,0,40\n",
        "\t0\t1\n0\t1.5\t-2\n1\t0\t40\n",
        ",a,b\n1,1.5,-2\n2,0,40\n",
        "\"\",\"V1\",\"V2\"\n\"x\",1.5,-2\n\"y\",0,40\n",
    };
    static const char *const complex_ones[] = {
        "1+2i,-3i\n4,0.5-1e-1i\n",
        " (1+2j) (-0-3j)\n (4+0j) (5e-01+-1e-01j)\n",
        "(1+2j),-3j\n(4+0j),(0.5-0.1j)\n",
        "1 + 2im\t0 - 3im\n4 + 0im\t0.5 - 0.1im\n",
        "1 + 2im, 0 - 3im\n4 + 0im, 0.5 - 0.1im\n",
        "1 + 2im,0 - 3im\n4 + 0im,0.5 - 0.1im\n",
        "1+2i -3i\n4 0.5-0.1i\n",
        "1+2i;-3i\n4;0,5-0,1i\n",
    };
    for (size_t i = 0; i < SPT_COUNT(real); i++) {
        check_reads(real[i], "[[3/2, -(2)], [0, 4*10]]");
    }
    for (size_t i = 0; i < SPT_COUNT(complex_ones); i++) {
        check_reads(complex_ones[i], "[[1+i*2, -i*3], [4, 1/2-i/10]]");
    }
    check_reads("1,2,3\n4,5,6\n", "[[1, 2, 3], [4, 5, 6]]");
    check_reads("1,2\n3,4\n5,-6\n", "[[1, 2], [3, 4], [5, -6]]");
    check_reads("7", "[[7]]");
    check_reads("0,1\n2,3\n", "[[0, 1], [2, 3]]");
    check_reads("1 -2i\ni -i\n", "[[1, -i*2], [i*1, -i*1]]");
}

static void doubtful_tables_are_refused(void **state)
{
    (void)state;
    static const refusal cases[] = {
        {"", "no row of numbers"},
        {"1,2\n3,4,5\n", "m:2:1: ragged rows"},
        {"1,2,3\n4,5,6\n7,8", "cut short"},
        {"a,b\n1", "cut short"},
        {"1.2500,1.2500,1.2500\n1.2500,1.2500,1.2500\n1.2500,1.2500,1.2", "cut short"},
        {"1,2,3\n4,,6\n7,8,9\n", "m:2:3: a cell is empty"},
        {"1,2x\n3,4\n", "m:1:3: '2x' is not a number"},
        {"1,2\n#DIV/0!,4\n", "'#DIV/0!' is not a number"},
        {"1,2\n(3),4\n", "'(3)' is not a number"},
        {"1 2\n(3,1) 4\n", "'(3,1)' is not a number"},
        {"1,2\n0x10,4\n", "not a number"},
        {"nan,2\n3,4\n", "m:1:1: an entry is NaN"},
        {"1,2\n3,-Inf\n", "m:2:3: an entry is too large"},
        {"1,234\t2\n3\t4\n", "m:1:1: '1,234' is ambiguous"},
        {"1.234;2,5\n3;4\n", "group thousands"},
        {"\x1F\x8B\x08", "gunzip"},
    };
    check_refusals(cases, SPT_COUNT(cases));
}

static void wide_encodings_are_read_with_or_without_a_mark(void **state)
{
    (void)state;
    static const unsigned codes[] = {0xFEFF, '1', ',', 0x2212, '2', '\r', '\n', '3', ',', '4'};
    for (size_t variety = 0; variety < 8; variety++) {
        const size_t unit = variety < 4 ? 2 : 4;
        char bytes[4 * SPT_COUNT(codes) + 1] = "";
        size_t length = 0;
        for (size_t i = variety % 2; i < SPT_COUNT(codes); i++) {
            for (size_t byte = 0; byte < unit; byte++) {
                bytes[length++] =
                    (char)(codes[i] >> 8 * (variety % 4 < 2 ? byte : unit - 1 - byte));
            }
        }
        check_bytes(bytes, length, "[[1, -2], [3, 4]]");
        spt_error error;
        spt_matrix matrix;
        CHECK_REFUSED(read_bytes(bytes, length - 1, &matrix, &error), "cut short");
    }
}

static void entries_may_come_in_any_order(void **state)
{
    (void)state;
    enum { ORDER = 300, STRIDE = 7919 };
    spt_text text = {0};
    spt_text_printf(&text, "%s%d %d %d\n", BANNER "coordinate integer general\n", ORDER, ORDER,
                    ORDER * ORDER);
    for (int i = 0; i < ORDER * ORDER; i++) {
        const int n = i * STRIDE % (ORDER * ORDER);
        spt_text_printf(&text, "%d %d %d\n", n % ORDER + 1, n / ORDER + 1, n + 1);
    }
    spt_error error;
    spt_matrix matrix;
    CHECK_OK(read_bytes(text.data, text.length, &matrix, &error));
    for (int n = 0; n < ORDER * ORDER; n++) {
        CHECK(matrix.entries[n].value == n + 1 && matrix.entries[n].row == n % ORDER);
    }
    spt_matrix_free(&matrix);
    spt_text_free(&text);
}

static void a_row_past_the_limit_is_refused(void **state)
{
    (void)state;
    spt_text text = {0};
    for (int i = 0; i < 2 * SPT_MAX_DENSE_ORDER; i++) {
        spt_text_add(&text, "1,");
    }
    const refusal long_row = {text.data, "longer than the limit"};
    check_refusals(&long_row, 1);
    spt_text_free(&text);
}

static void generators_make_the_usual_matrices(void **state)
{
    (void)state;
    check_reads("1 1 1 1 0\n-1 1 1 1 1\n0 -1 1 1 1\n0 0 -1 1 1\n0 0 0 -1 1", "grcar(5)");
    check_reads("1 1 0\n-1 1 1\n0 -1 1", "Grcar( 3, 1 )");
    check_reads("2i 1\n0 2i", "jordan(2, 2i)");
    check_reads("5 6\n4 5", "tridiag(2, 4, 5, 6)");
    check_reads("3 2 1\n2 2 1\n0 1 1", "frank(3)");
    check_reads("0 1 0\n2 0 2\n0 1 0", "clement(3)");
    check_reads("-5 2\n0.5 -7", "lesp(2)");
    check_reads("1 1 0\n1 0 1\n0 1 1", "wilkinson(3)");
    check_reads("1 -1 -1\n0 1 -1\n0 0 1", "triw(3)");
    check_reads("2 -2\n0.6666666666666666 2", "parter(2)");
    check_reads("1 0.5\n0.5 0.3333333333333333", "hilbert(2)");
    check_reads("1 0\n0 1", "identity(2)");
    check_reads("1 1\n1 1", "ones(2)");
    check_reads("0 0\n0 0", "zeros(2)");

    spt_operator *op = operator_of("matrix: kahan(3, pi/6)");
    CHECK_NEAR(cabs(entry_of(op, 1, 2) + sqrt(3) / 4) + cabs(entry_of(op, 2, 2) - 0.25), 0, 1e-15);
    spt_operator_free(op);

    op = operator_of("matrix: random(100)");
    const spt_matrix *matrix = spt_operator_matrix(op);
    double complex sum = 0;
    double squares = 0;
    for (size_t i = 0; i < matrix->count; i++) {
        sum += matrix->entries[i].value;
        squares += spt_abs2(matrix->entries[i].value);
    }
    CHECK(cabs(sum) < 40 && fabs(squares - 100) < 4);
    spt_operator_free(op);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(market_is_read_in_every_variety),
        cmocka_unit_test(bad_market_files_are_refused),
        cmocka_unit_test(tables_are_read_in_every_dialect),
        cmocka_unit_test(doubtful_tables_are_refused),
        cmocka_unit_test(wide_encodings_are_read_with_or_without_a_mark),
        cmocka_unit_test(entries_may_come_in_any_order),
        cmocka_unit_test(a_row_past_the_limit_is_refused),
        cmocka_unit_test(generators_make_the_usual_matrices),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
