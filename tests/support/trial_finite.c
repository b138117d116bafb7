/* Trials that are matrices given by their entries. */
#include "support/trial_kinds.h"

static void begin_dense(trial *t, int rows, int columns)
{
    t->form = TRIAL_DENSE;
    t->rows = rows;
    t->columns = columns;
    t->dense = spt_allocate((size_t)rows * (size_t)columns, sizeof *t->dense);
    CHECK(t->dense != NULL);
}

static double complex *at(const trial *t, int i, int j)
{
    return &t->dense[j * t->rows + i];
}

static void begin_entries(trial *t, int rows, int columns, int count)
{
    spt_text_printf(&t->text,
                    "matrix: |\n  %%%%MatrixMarket matrix coordinate complex general\n  %d %d %d\n",
                    rows, columns, count);
}

static void write_entry(trial *t, int i, int j, double complex value)
{
    value = t->scale * value + (i == j ? t->shift : 0);
    spt_text_printf(&t->text, "  %d %d %.17g %.17g\n", i + 1, j + 1, creal(value), cimag(value));
}

/* Marks the eigenvalues, of the top square if the matrix is tall. */
static void finish_dense(trial *t)
{
    const int n = t->columns;
    double complex *square = spt_allocate((size_t)n * (size_t)(n + 1), sizeof *square);
    CHECK(square != NULL);
    int count = 0;
    for (int e = 0; e < t->rows * n; e++) {
        count += t->dense[e] != 0 || e % t->rows == e / t->rows;
        t->norm = hypot(t->norm, cabs(t->dense[e]));
    }
    begin_entries(t, t->rows, n, count);
    for (int j = 0; j < n; j++) {
        memcpy(&square[(size_t)j * (size_t)n], at(t, 0, j), (size_t)n * sizeof *square);
        for (int i = 0; i < t->rows; i++) {
            if (*at(t, i, j) != 0 || i == j) {
                write_entry(t, i, j, *at(t, i, j));
            }
        }
    }
    dense_eigenvalues(square, n, &t->marks);
    free(square);
}

/* Entries on the diagonals up to `lower`. */
static void draw_dense(trial *t, uint64_t *seed, int rows, int columns, int lower)
{
    const bool real = one_in(seed, 3);
    begin_dense(t, rows, columns);
    for (int j = 0; j < columns; j++) {
        for (int i = 0; i < rows && i <= j + lower; i++) {
            const double complex entry = random_complex(seed) / sqrt(columns);
            *at(t, i, j) = real ? creal(entry) : entry;
        }
    }
}

/* A similarity by plane rotations, which fills the matrix and changes no singular value. */
static void rotate(trial *t, uint64_t *seed)
{
    const int n = t->columns;
    for (int turn = 0; turn < 3 * n && n > 1; turn++) {
        const int p = turn % n;
        const int q = (p + random_int(seed, 1, n - 1)) % n;
        const double complex way = random_direction(seed);
        for (int side = 0; side < 2; side++) {
            for (int k = 0; k < n; k++) {
                double complex *x = side == 0 ? at(t, p, k) : at(t, k, p);
                double complex *y = side == 0 ? at(t, q, k) : at(t, k, q);
                const double complex turned = creal(way) * *x + cimag(way) * *y;
                *y = creal(way) * *y - cimag(way) * *x;
                *x = turned;
            }
        }
    }
}

void trial_dense(trial *t, uint64_t *seed)
{
    const int n = (int)random_magnitude(seed, 1, 32);
    draw_dense(t, seed, n, n, one_in(seed, 2) ? n : random_int(seed, 0, 1));
    finish_dense(t);
}

/* A matrix far from normal, and one eigenvalue so far to its left that the rest is a speck. */
static void draw_stiff(trial *t, uint64_t *seed)
{
    const int n = random_int(seed, 4, 12);
    draw_dense(t, seed, n, n, 0);
    for (int j = 1; j < n; j++) {
        for (int i = 0; i < j; i++) {
            *at(t, i, j) *= i > 0 ? 10 : 0;
        }
    }
    *at(t, 0, 0) = -random_magnitude(seed, 100, 1e5);
    t->eps = random_magnitude(seed, 1e-6, 0.1);
    finish_dense(t);
}

/* D A D^-1 or D A, with a graded diagonal D. */
void trial_badly_scaled(trial *t, uint64_t *seed)
{
    const int n = random_int(seed, 2, 12);
    if (n < 5) {
        draw_stiff(t, seed);
        return;
    }
    const double ratio = pow(random_magnitude(seed, 10, 1e8), 1.0 / (n - 1));
    const bool similar = one_in(seed, 2);
    draw_dense(t, seed, n, n, n);
    for (int j = 0; j < n; j++) {
        for (int i = 0; i < n; i++) {
            *at(t, i, j) *= pow(ratio, similar ? i - j : i);
        }
    }
    finish_dense(t);
    t->eps *= one_in(seed, 2) ? t->norm / 2 : 1;
}

/* Jordan blocks. */
void trial_defective(trial *t, uint64_t *seed)
{
    const int n = random_int(seed, 2, 24);
    const double above = random_magnitude(seed, 0.1, 10);
    begin_dense(t, n, n);
    for (int j = 0; j < n; j++) {
        if (j == 0 || one_in(seed, 5)) {
            *at(t, j, j) = random_complex(seed);
        } else {
            *at(t, j, j) = *at(t, j - 1, j - 1);
            *at(t, j - 1, j) = above;
        }
    }
    if (one_in(seed, 2)) {
        rotate(t, seed);
    }
    finish_dense(t);
}

/* The rows below the square are of about the size of eps, or the set would be empty. */
void trial_rectangular(trial *t, uint64_t *seed)
{
    const int n = random_int(seed, 1, 14);
    const int rows = n + random_int(seed, 1, 3);
    draw_dense(t, seed, rows, n, one_in(seed, 2) ? rows : 1);
    t->eps = fmax(t->eps, 1e-7);
    const double size = fmin(t->eps * random_magnitude(seed, 0.3, 30), 1);
    for (int j = 0; j < n; j++) {
        for (int i = n; i < rows; i++) {
            *at(t, i, j) *= size;
        }
    }
    finish_dense(t);
}

/* A band with noise and a slope on it, perhaps with its indices shuffled. */
void trial_banded(trial *t, uint64_t *seed)
{
    enum { MOST = 300 };
    trial_draw_tails(t, seed, 1, 2);
    trial_band *band = &t->band;
    const int n = (int)random_magnitude(seed, 20, MOST);
    const double noise = random_magnitude(seed, 1e-3, 1);
    const double complex slope = one_in(seed, 2) ? 0 : random_complex(seed) / n;
    const bool shuffled = one_in(seed, 2);
    int place[MOST] = {0};
    band->first = 0;
    band->end = n;
    t->has_windows = false;
    t->norm *= 1 + noise;
    trial_add_table(t, 0, n);
    int count = 0;
    for (int j = 0; j < n; j++) {
        const int other = shuffled ? random_int(seed, 0, j) : j;
        place[j] = place[other];
        place[other] = j;
        for (int k = -band->upper; k <= band->lower; k++) {
            band->table[j].at[TRIAL_D + k] = noise * random_complex(seed) + (k == 0) * j * slope;
            count += j + k >= 0 && j + k < n;
        }
    }
    begin_entries(t, n, n, count);
    for (int j = 0; j < n; j++) {
        for (int k = -(int)spt_min(band->upper, j); k <= band->lower && j + k < n; k++) {
            write_entry(t, place[j + k], place[j], trial_entry(band, k, j, 0));
        }
    }
}

/* a S + b T on a square grid, where S and T are its two directions' sums of neighbours. It is
 * normal, and no order of its indices makes it a narrow band. */
static void draw_grid(trial *t, uint64_t *seed)
{
    const int m = random_int(seed, 6, 14);
    const double complex a = random_complex(seed);
    const double complex b = random_complex(seed);
    t->form = TRIAL_NORMAL;
    t->columns = m * m;
    t->norm = 2 * (cabs(a) + cabs(b));
    begin_entries(t, m * m, m * m, m * m + 4 * m * (m - 1));
    for (int j = 0; j < m * m; j++) {
        const int x = j % m;
        const int y = j / m;
        trial_mark(t,
                   2 * a * cos(M_PI * (x + 1) / (m + 1)) + 2 * b * cos(M_PI * (y + 1) / (m + 1)));
        write_entry(t, j, j, 0);
        if (x > 0) {
            write_entry(t, j, j - 1, a);
            write_entry(t, j - 1, j, a);
        }
        if (y > 0) {
            write_entry(t, j, j - m, b);
            write_entry(t, j - m, j, b);
        }
    }
}

void trial_sparse(trial *t, uint64_t *seed)
{
    if (one_in(seed, 2)) {
        draw_grid(t, seed);
        return;
    }
    const int n = random_int(seed, 10, 40);
    begin_dense(t, n, n);
    for (int e = random_int(seed, n, 3 * n); e > 0; e--) {
        const int position = random_int(seed, 0, n * n - 1);
        t->dense[position] = random_complex(seed);
    }
    finish_dense(t);
}

/* Rings of discs, each just too wide to close its middle; and beside each a disc that just fails to
 * touch it. */
void trial_pinholes(trial *t, uint64_t *seed)
{
    enum { RINGS = 4 };
    t->eps = random_magnitude(seed, 0.01, 0.4);
    double complex centres[RINGS];
    spt_points values = {0};
    for (int r = 0; r < RINGS; r++) {
        const double radius = t->eps + fmin(random_magnitude(seed, 2e-4, 1e-2), t->eps / 8);
        const double complex way = random_direction(seed);
        const int count = random_int(seed, 3, 5);
        /* The wall between the first two discs may be very thin. */
        const double first = 2 * (asin(t->eps / radius) - random_magnitude(seed, 1e-3, 0.5));
        centres[r] = random_complex(seed);
        for (int k = 0; k < count; k++) {
            const double angle = first + (2 * M_PI - first) * k / (count - 1);
            CHECK(spt_points_add(&values, centres[r] + radius * way *
                                                           cexp(I * (k + 1 < count ? angle : 0))));
        }
        const double gap = random_magnitude(seed, 1e-4, 0.1);
        CHECK(spt_points_add(&values, centres[r] + way * (radius + 2 * t->eps + gap)));
    }
    const int n = (int)values.count;
    begin_dense(t, n, n);
    for (int j = 0; j < n; j++) {
        *at(t, j, j) = values.at[j];
    }
    if (one_in(seed, 2)) {
        rotate(t, seed);
    }
    finish_dense(t);
    t->form = TRIAL_NORMAL;
    for (int r = 0; r < RINGS; r++) {
        trial_mark(t, centres[r]);
    }
    spt_points_free(&values);
}
