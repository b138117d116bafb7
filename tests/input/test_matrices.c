/* Matrices in each text format, and generators. test_files.py has the binary formats. */
#include "base/text.h"
#include "input/matrices.h"
#include "support/operator_text.h"

#define BANNER "%%MatrixMarket matrix "

static spt_status read_bytes(const char *bytes, size_t length, spt_matrix *matrix, spt_error *error)
{
    spt_text notes = {0};
    spt_import in = {.place = {.file = "m", .line = 1}, .notes = &notes, .error = error};
    const spt_status status = spt_import_bytes(&in, (spt_bytes){bytes, length}, matrix);
    spt_text_free(&notes);
    return status;
}

/* With no `words`, there must be no note. */
static void check_note(const char *text, const char *words)
{
    spt_text notes = {0};
    spt_error error;
    spt_matrix matrix;
    spt_import in = {.place = {.file = "folder/m", .line = 1}, .notes = &notes, .error = &error};
    CHECK_OK(spt_import_text(&in, text, &matrix));
    CHECK_THAT(words == NULL ? notes.length == 0
                             : notes.length > 0 &&
                                   memmem(notes.data, notes.length, words, strlen(words)) != NULL,
               "%s", text);
    spt_matrix_free(&matrix);
    spt_text_free(&notes);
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
    check_reads(BANNER "array unsigned-integer general% counts\n1 2\n1\n7\n", "[[1, 7]]");
    check_reads(BANNER "array real skew-symmetric\n3 3\n0\n1\n2\n0\n3\n0\n",
                "[[0, -1, -2], [1, 0, -3], [2, 3, 0]]");
    check_reads(BANNER "coordinate real skew-symmetric\n2 2 2\n1 1 0\n2 1 4\n",
                "[[0, -4], [4, 0]]");
    check_reads(BANNER "coordinate real general\n2 2 4\n1 1 1\n1 2 2\n1 2 0.5\n2 2 -3\n",
                "[[1, 2.5], [0, -3]]");
    check_reads(BANNER "coordinate real symmetric\n2 2 2\n2 1 1\n2 1 2\n", "[[0, 3], [3, 0]]");
    check_reads(BANNER "coordinate real symmetric\n3 3 2\n2 1 1\n2 3 2\n",
                "[[0, 1, 0], [1, 0, 2], [0, 2, 0]]");
    check_note(BANNER "coordinate real general\n2 2 2\n1 2 2\n1 2 1\n",
               "added, as at row 1, column 2");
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
        {BANNER "coordinate real symmetric\n2 2 2\n1 2 5\n2 1 5\n",
         "m:4:1: duplicate entry: line 3"},
        {BANNER "array real skew-symmetric\n2 2\n0\n1\n2\n", "is zero"},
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
        {"1,2x\n3,4\n5,6\n7,8\n", "'2x' is not a number"},
        {"   0  1  ...  9\n0  1  2  ...  4\n", "output was cut short"},
        {"BZh91AY\x01", "bunzip2"},
    };
    check_refusals(cases, SPT_COUNT(cases));
}

static void tables_say_what_was_left_out(void **state)
{
    (void)state;
    check_note("1,2,3\n4,5,6\n7,8,9\n", NULL);
    check_note("1,2\n3,4\n5,-6\n", "m:1: the first row was taken as entries");
    check_note("1,2\n3,4\n5,-6\n", "m: read as a 3 x 2 matrix");
    check_note("0,1\n3,4\n5,-6\n", "m:1: the first row was taken as a header");
    check_note("0,1,2\n3,4,5\n6,7,8\n", "the first row was taken as entries");
    check_note("a,b\n3,4\n5,-6\n", "m:1: this line was taken as a header");
    check_note("Run 3\na,b\n3,4\n5,-6\n", "m:3: the matrix starts here; the 2 lines");
    check_note("1 1 2.5\n2 1 3\n1 2 4\n2 2 5\n", "if it lists row, column and value");
    check_note("x,3,4\ny,5,-6\n", "taken as the rows' names");
    check_note(",0,1\n0,3,4\n1,5,6\n", "taken as the rows' numbers");
    check_note(",a,b\n10,3,4\n20,5,6\n", "the first column was taken as entries");
    check_reads("0.0,1.0\n3,4\n5,-6\n", "[[0, 1], [3, 4], [5, -6]]");
    check_reads(",0,1\n0,3,4\n1,5,6\n2,7,8\n", "[[3, 4], [5, 6], [7, 8]]");
    check_reads(",0,1,2\n0,3,4,5\n1,6,7,8\n", "[[3, 4, 5], [6, 7, 8]]");
    check_reads("name,0,1\nx,3,4\ny,5,6\n", "[[3, 4], [5, 6]]");
    check_reads("A =\n1,2\n3,4\n", "[[1, 2], [3, 4]]");
    check_reads("[Run 3]\nColumn 1\tColumn 2\n1\t2\n3\t4\n", "[[1, 2], [3, 4]]");
}

static void printed_matrices_are_read(void **state)
{
    (void)state;
    static const char *const real[] = {
        ">> A\n\nA =\n\n    1.5000   -2.0000\n         0   40.0000\n\n>> ",
        "A =\n\n   1.0e+02 *\n\n    0.0150   -0.0200\n         0    0.4000\n",
        "A =\n\n Common scale factor is 10\n\n   0.15  -0.2\n   0   4\n",
        u8"A = 2\u00D72\n10^1 \u00D7\n   0.15  -0.2\n   0   4\n",
        "ans =\n  1.0e+01 *\n  Column 1\n  0.15\n  0\n  Column 2\n  -0.2\n  4\n",
        "octave:2> A\nA =\n\n Columns 1 and 2:\n\n   1.5  -2\n   0   40\n",
        "A =\n  3/2   -2\n  0   40\n",
        "n = 2\nA =\n  1.5   -2\n  0   40\ntol = 1e-3\n",
        "A = [1.5 -2; 0 40];",
        "A = [\n 1.5, ...\n -2 % first\n 0, 40;\n];\n",
        "A = 10 * [0.15 -0.2\n 0 4]",
        "[[1.5 -2]; [0 40]]",
        "[[ 1.5 -2. ]\n [ 0.  40. ]]\n",
        "[[ 1.5e+00\n  -2.e+00]\n [ 0.e+00\n   4.e+01]]\n",
        "In [1]: A\nOut[1]: \narray([[ 1.5, -2. ],\n       [ 0. , 40. ]],\n      dtype=float32)\n",
        "import numpy as np\nA = np.array(\n  [[1.5, -2],\n   [0, 40],]\n)\n",
        "{{3/2, -2}, {0, 40}}",
        u8"julia> A\n2\u00D72 Matrix{Float64}:\n 1.5  -2.0\n 0.0  40.0\n",
        u8"2\u00D72 SparseMatrixCSC with 3 stored entries:\n 1.5 -2.0\n \u22C5 40.0\n",
        "Rational{Int64}[3//2 -2//1; 0//1 40//1]",
        "Float32[1.5f0 -2.0; 0.0 4.0f1]",
        "S =\n   (1,1)   1.5\n   (1,2)   -2\n   (2,2)   40\n",
        "  (0, 0)\t1.5\n  (0, 1)\t-2.0\n  (1, 1)\t40.0\n",
    };
    static const char *const complex_ones[] = {
        "A =\n   1.0000 + 0.0000i   2.0000 + 1.0000i\n  -3.5000 + 0.0000i   0.0000 - 4.0000i\n",
        "A =\n   1 +  0i   2 +  1i\n  -3.5 +  0i  -0 -  4i\n",
        "A = [1 2+1i; -3.5 -4i];",
        "[[1, 2+1j],\n [-3.5, -4j]]",
        "[[(1+0j), (2+1j)], [(-3.5+0j), -4j]]",
        "[[ 1. +0.j  2. +1.j]\n [-3.5+0.j -0. -4.j]]",
        "array([[ 1. +0.j,  2. +1.j],\n       [-3.5+0.j, -0. -4.j]])",
        u8"2\u00D72 Matrix{ComplexF64}:\n  1.0+0.0im  2.0+1.0im\n -3.5+0.0im  0.0-4.0im\n",
        "ComplexF64[1.0 + 0.0im 2.0 + 1.0im; -3.5 + 0.0im 0.0 - 4.0im]",
    };
    for (size_t i = 0; i < SPT_COUNT(real); i++) {
        check_reads(real[i], "[[3/2, -(2)], [0, 4*10]]");
    }
    for (size_t i = 0; i < SPT_COUNT(complex_ones); i++) {
        check_reads(complex_ones[i], "[[1, 2+i], [-7/2, -i*4]]");
    }
    check_reads("B =\n Columns 1 through 2\n 1 2\n 4 5\n Column 3\n 3\n 6\n",
                "[[1, 2, 3], [4, 5, 6]]");
    check_reads("D =\n\nDiagonal Matrix\n\n 1 0\n 0 2\n", "[[1, 0], [0, 2]]");
    check_reads("[[ True False]\n [False  True]]", "[[1, 0], [0, 1]]");
    check_reads("S =\nCompressed Column Sparse (rows = 2, cols = 3, nnz = 1 [17%])\n (2, 1) -> 5\n",
                "[[0, 0, 0], [5, 0, 0]]");
    check_reads("<Compressed Sparse Row sparse matrix of dtype 'complex128'\n\twith 1 stored "
                "elements and shape (2, 3)>\n  Coords\tValues\n  (1, 0)\t(5+1j)\n",
                "[[0, 0, 0], [5+i, 0, 0]]");
    check_note("A =\n 1e3 *\n 1 2\n 3 4\n", "m:2: the entries were multiplied by 1000");
    check_note("S =\n (3,1) 2\n", "took 3 x 3");
}

static void doubtful_printouts_are_refused(void **state)
{
    (void)state;
    static const refusal cases[] = {
        {"[[1. 0. ... 0.]\n [0. 1. ... 0.]]", "m:1:9: the output was cut short"},
        {"array([[1, 0],\n       ...,\n       [0, 1]])", "m:2:8: the output was cut short"},
        {u8"9\u00D79 Matrix{Int64}:\n 1 2 \u2026 3\n \u22EE \u22F1\n", "output was cut short"},
        {u8"3\u00D72 Matrix{Int64}:\n 1 2\n 3 4\n", "its heading says 3 x 2"},
        {"[[1, 2],\n [3, 4]", "not closed"},
        {"[1 2; 3]", "row 2 has 1 entries"},
        {"[[[1, 2]], [[3, 4]]]", "expected a number"},
        {"[1; 2;; 3; 4]", "one semicolon"},
        {"A = [1 2; 3 4]';", "m:1:15: expected nothing more"},
        {"A = [1 2; 3 4];\nn = 2;\nA(1,1) = 5;\n", "(A, n, A)"},
        {"A = [1 2; 3 4];\nA = A';\n", "several variables"},
        {"A = [1 2; 3 4] * 2", "nothing more"},
        {"[1 - 2; 3 - 4]", "expected a number"},
        {"[1 pi; 3 4]", "operator file"},
        {"[1 NaN; 3 4]", "m:1:4: an entry is NaN"},
        {"A =\n 1 2\n 3 4\nB =\n 5 6\n 7 8\n", "(A, B); pick one with --variable"},
        {"A =\n Columns 3 through 4\n 1 2\n 3 4\n", "should start with column 1"},
        {"A =\n Column 1\n 1\n 2\n Column 2\n 3\n", "has 1 rows, but the first has 2"},
        {u8"A =\n103 \u00D7\n 1 2\n 3 4\n", "power of ten"},
        {"Compressed Column Sparse (rows = 2, cols = 2, nnz = 2)\n (2, 1) -> 5\n", "cut short"},
        {"A(:,:,1) =\n 1 2\n 3 4\nA(:,:,2) =\n 1 2\n 3 4\n", "several variables"},
    };
    check_refusals(cases, SPT_COUNT(cases));
}

#define OCTAVE "# Created by Octave 7.3.0\n# name: A\n# type: "
#define TWO_BY_THREE "# rows: 2\n# columns: 3\n"

static void octave_text_is_read(void **state)
{
    (void)state;
    check_reads(OCTAVE "matrix\n" TWO_BY_THREE " 1 2 3\n 4 5 6\n\n\n", "[[1, 2, 3], [4, 5, 6]]");
    check_reads(OCTAVE "int32 matrix\n# ndims: 2\n 2 3\n  1\n  4\n  2\n  5\n  3\n  6\n",
                "[[1, 2, 3], [4, 5, 6]]");
    check_reads(OCTAVE "complex matrix\n# rows: 2\n# columns: 2\n (1,0) (2,1)\n (-3,0) (4,0)\n",
                "[[1, 2+i], [-3, 4]]");
    check_reads(OCTAVE "sparse complex matrix\n# nnz: 2\n" TWO_BY_THREE "2 1 (1,-2)\n1 3 (5,0)\n",
                "[[0, 0, 5], [1-2i, 0, 0]]");
    check_reads(OCTAVE "diagonal matrix\n" TWO_BY_THREE "7\n8\n", "[[7, 0, 0], [0, 8, 0]]");
    check_reads(OCTAVE "permutation matrix\n# size: 3\n# orient: c\n2\n3\n1\n",
                "[[0, 0, 1], [1, 0, 0], [0, 1, 0]]");
    check_reads(OCTAVE "permutation matrix\n# size: 3\n# orient: r\n2\n3\n1\n",
                "[[0, 1, 0], [0, 0, 1], [1, 0, 0]]");
    check_reads(OCTAVE "complex scalar\n(1,2)\n", "[[1+2i]]");
    check_reads(
        OCTAVE
        "string\n# elements: 1\n# length: 2\nhi\n\n\n# name: B\n# type: matrix\n" TWO_BY_THREE
        " 1 2 3\n 4 5 6\n\n\n# name: n\n# type: scalar\n3\n",
        "[[1, 2, 3], [4, 5, 6]]");
    static const refusal cases[] = {
        {OCTAVE "matrix\n" TWO_BY_THREE " 1 2 3\n", "cut short"},
        {OCTAVE "matrix\n" TWO_BY_THREE " 1 2 3\n 4 5 6\n 7 8 9\n", "m:8:2: there are more"},
        {OCTAVE "matrix\n# ndims: 3\n 1 1 2\n 1\n 2\n", "not a two-dimensional"},
        {OCTAVE "matrix\n# rows: 99999\n# columns: 99999\n", "limit"},
        {OCTAVE "sparse matrix\n# nnz: 1\n" TWO_BY_THREE "3 1 5\n", "not in a 2 x 3"},
    };
    check_refusals(cases, SPT_COUNT(cases));
}

/* Two columns, with rows 1 and 2 and with row 2. */
#define BOEING(type, format) "Title\n 3 1 1 1\n" type " 2 2 3 0\n(3I1) (3I1) " format "\n134\n122\n"

static void harwell_boeing_is_read(void **state)
{
    (void)state;
    check_reads(BOEING("RUA", "(2D8.1)") "-1.5D+00-2.0D+00\n 4.0E 01\n", "[[-1.5, 0], [-2, 40]]");
    check_reads(BOEING("rsa", "(1P,3E9.1)") "  1.5E+00 -2.0-100     40.0\n",
                "[[1.5, -2e-100], [-2e-100, 4]]");
    check_reads(BOEING("RRA", "(3(1X,F4.1))") "   15 -2.0  4.0\n", "[[1.5, 0], [-2, 4]]");
    check_reads(BOEING("RZA", "(3E25.16)") " 0.0 2.0 0.0\n", "[[0, -2], [2, 0]]");
    check_reads(BOEING("CHA", "(4F4.1)") " 1.0 0.0 2.0 3.0\n 4.0 0.0\n", "[[1, 2-3i], [2+3i, 4]]");
    check_reads(BOEING("iua", "(3I2)") "10-230\n", "[[10, 0], [-2, 30]]");
    check_reads(BOEING("PSA", ""), "[[1, 1], [1, 1]]");
    check_reads(
        "\n 4 1 1 1 1\nRRA 2 1 1 0\n(2I2) (1I2) (1F4.1) (2F4.1)\nF 1 0\n 1 2\n 2\n 5.0\n 7.0 8.0\n",
        "[[0], [5]]");
    static const refusal cases[] = {
        {BOEING("RUA", "(2F4.1)") " 1.0 2.0\n", "cut short"},
        {BOEING("RUA", "(3F4.1)") " 1.0 2.0\n", "m:7:9: the line is shorter"},
        {BOEING("RUA", "(3A4)"), "m:4:13: expected a Fortran format"},
        {BOEING("RUE", "(3F4.1)"), "finite elements"},
        {BOEING("RZA", "(3F4.1)") " 1.0 2.0 3.0\n", "is zero"},
        {"T\n3\nPUA 2 2 3\n(3I1) (3I1)\n143\n122\n", "m:5:3: the column pointers"},
        {"T\n3\nPUA 2 2 3\n(3I1) (3I1)\n134\n132\n", "not in a 2 x 2"},
        {"T\n3\nPSA 2 2 3\n(3I1) (3I1)\n134\n121\n", "one triangle"},
        {"T\n3\nPUA 2 2 99999999999\n(3I1) (3I1)\n", "limit"},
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
        cmocka_unit_test(tables_say_what_was_left_out),
        cmocka_unit_test(printed_matrices_are_read),
        cmocka_unit_test(doubtful_printouts_are_refused),
        cmocka_unit_test(octave_text_is_read),
        cmocka_unit_test(harwell_boeing_is_read),
        cmocka_unit_test(wide_encodings_are_read_with_or_without_a_mark),
        cmocka_unit_test(entries_may_come_in_any_order),
        cmocka_unit_test(a_row_past_the_limit_is_refused),
        cmocka_unit_test(generators_make_the_usual_matrices),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
