/* Trials that are periodic but for ends and impurities. */
#include "support/trial_kinds.h"

#include <inttypes.h>

/* Small whole numbers make cusps, flat bands, curves that are run through twice, and the like. */
typedef enum entry_style { COMPLEX, REAL, WHOLE, HERMITIAN, NEARLY_HERMITIAN } entry_style;

static double complex draw_entry(uint64_t *seed, entry_style style, int k)
{
    if (style == WHOLE) {
        const double whole = random_int(seed, -2, 2) / 2.0;
        return one_in(seed, 4) ? I * whole : whole;
    }
    const double complex value = random_complex(seed) / (1 + abs(k) / 2.0);
    return style == REAL ? creal(value) : value;
}

static void draw_side(trial_band *band, int side, uint64_t *seed, int lower, int upper)
{
    const entry_style style = one_in(seed, 3) ? COMPLEX : (entry_style)random_int(seed, 0, 4);
    const bool gaps = one_in(seed, 4);
    trial_column *tail = band->tails[side];
    for (int j = 0; j < band->period; j++) {
        for (int k = -upper; k <= lower; k++) {
            tail[j].at[TRIAL_D + k] = gaps && one_in(seed, 2) ? 0 : draw_entry(seed, style, k);
        }
    }
    const double skew = style == HERMITIAN ? 0 : random_magnitude(seed, 1e-4, 0.3);
    for (int j = 0; j < band->period && style >= HERMITIAN; j++) {
        for (int k = 0; k <= spt_min(lower, upper); k++) {
            const double complex entry = tail[j].at[TRIAL_D + k];
            tail[(j + k) % band->period].at[TRIAL_D - k] =
                k == 0 ? creal(entry) : (1 + skew) * conj(entry);
        }
    }
}

void trial_draw_tails(trial *t, uint64_t *seed, int period, int most_d)
{
    const int d = random_int(seed, 1, most_d);
    trial_band *band = &t->band;
    *band = (trial_band){
        .lower = d, .upper = d, .first = -TRIAL_FAR, .end = TRIAL_FAR, .period = period};
    if (one_in(seed, 3)) {
        const int fewer = random_int(seed, 0, d - 1);
        *(one_in(seed, 2) ? &band->lower : &band->upper) = fewer;
    }
    draw_side(band, 1, seed, band->lower, band->upper);
    memcpy(band->tails[0], band->tails[1], sizeof band->tails[0]);
    t->form = TRIAL_BAND;
    t->has_windows = true;
    for (int k = -band->upper; k <= band->lower; k++) {
        t->norm += M_SQRT2 / (1 + abs(k) / 2.0);
    }
}

void trial_add_table(trial *t, int64_t first, int64_t end)
{
    t->band.table_first = first;
    t->band.table_end = end;
    t->band.table = spt_allocate((size_t)(end - first), sizeof *t->band.table);
    CHECK(t->band.table != NULL);
}

/* It has the diagonals from -upper to lower, or as many as fit. */
static trial_impurity *new_impurity(trial *t, int64_t at, int order, int lower, int upper)
{
    trial_band *band = &t->band;
    CHECK(band->impurity_count < TRIAL_IMPURITIES);
    band->lower = (int)spt_max(band->lower, spt_min(lower, order - 1) + (band->pole != 0));
    band->upper = (int)spt_max(band->upper, spt_min(upper, order - 1));
    band->impurities[band->impurity_count] = (trial_impurity){.at = at, .order = order};
    return &band->impurities[band->impurity_count++];
}

static void draw_impurity(trial *t, uint64_t *seed, int64_t at)
{
    const int order = random_int(seed, 1, 3);
    const bool jordan = one_in(seed, 4);
    const double size = one_in(seed, 4) ? random_magnitude(seed, 0.01, 10) : 1.5;
    const double complex diagonal = 2 * random_complex(seed);
    trial_impurity *impurity = new_impurity(t, at, order, jordan ? 0 : 2, 2);
    for (int i = 0; i < order; i++) {
        for (int j = 0; j < order; j++) {
            impurity->entries[i][j] = !jordan      ? size * random_complex(seed)
                                      : i == j     ? diagonal
                                      : j == i + 1 ? size
                                                   : 0;
        }
    }
    t->norm += jordan ? cabs(diagonal) + size : order * size;
}

/* Up to `most`, near each other or very far apart. */
static void draw_impurities(trial *t, uint64_t *seed, int least, int most)
{
    int64_t at = random_int(seed, t->band.first < 0 ? -5 : 0, 4);
    at = t->band.ring && one_in(seed, 2) ? -1 : at;
    for (int m = random_int(seed, least, most); m > 0 && at + 3 <= t->band.end; m--) {
        draw_impurity(t, seed, at);
        at += (int64_t)random_magnitude(seed, 1, one_in(seed, 2) ? 40 : 1e9);
    }
}

/* The eigenvalues of a section round an impurity or an end come near those that it binds. */
static void mark_bound_states(trial *t, int64_t centre)
{
    enum { REACH = 24 };
    const trial_band *band = &t->band;
    const int64_t first = spt_max(centre - REACH, band->first);
    const int n = (int)(spt_min(centre + REACH, band->end) - first);
    double complex matrix[2 * REACH * (2 * REACH + 1)] = {0};
    for (int j = 0; j < n; j++) {
        for (int k = -(int)spt_min(band->upper, j); k <= band->lower && j + k < n; k++) {
            matrix[j * n + j + k] = trial_entry(band, k, first + j, 0);
        }
    }
    dense_eigenvalues(matrix, n, &t->marks);
}

static void write_diagonals(trial *t, int side, const char *indent)
{
    const trial_band *band = &t->band;
    spt_text_printf(&t->text, "%sdiagonals:\n", indent);
    for (int k = -band->upper; k <= band->lower; k++) {
        spt_text_printf(&t->text, "%s  %d: [", indent, k);
        for (int j = 0; j < band->period; j++) {
            trial_write_entry(t, band->tails[side][j].at[TRIAL_D + k], k == 0);
            spt_text_add(&t->text, j + 1 < band->period ? ", " : "]\n");
        }
    }
}

/* The entry (a, b) of P's symbol. */
static void write_polynomial(trial *t, int a, int b, bool shifted)
{
    const trial_band *band = &t->band;
    spt_text_add(&t->text, "0");
    for (int power = -TRIAL_D; power <= TRIAL_D; power++) {
        const int k = band->period * power + a - b;
        if (k >= -band->upper && k <= band->lower) {
            spt_text_add(&t->text, " + ");
            trial_write_entry(t, band->tails[1][b].at[TRIAL_D + k], k == 0 && shifted);
            spt_text_printf(&t->text, "*t^%d", power);
        }
    }
}

/* Writes all but the tails. */
static void finish(trial *t, int cell)
{
    const trial_band *band = &t->band;
    if (band->end < TRIAL_FAR) {
        spt_text_printf(&t->text, "size: %" PRId64 "\n%s", band->end / cell,
                        band->ring ? "domain: ring\n" : "");
        t->has_windows = false;
    } else if (band->first == 0) {
        spt_text_add(&t->text, "domain: half-line\n");
    }
    mark_bound_states(t, 0);
    for (int m = 0; m < band->impurity_count; m++) {
        const trial_impurity *impurity = &band->impurities[m];
        spt_text_printf(&t->text, "%s  - at: %" PRId64 "\n    matrix:\n",
                        m == 0 ? "impurity:\n" : "", impurity->at);
        for (int i = 0; i < impurity->order; i++) {
            for (int j = 0; j < impurity->order; j++) {
                spt_text_add(&t->text, j == 0 ? "      - [" : ", ");
                trial_write_entry(t, impurity->entries[i][j], false);
            }
            spt_text_add(&t->text, "]\n");
        }
        if (llabs(impurity->at) > 8) {
            mark_bound_states(t, impurity->at);
        }
    }
}

static void write_band(trial *t)
{
    write_diagonals(t, 1, "");
    finish(t, 1);
}

static void maybe_halve(trial *t, uint64_t *seed)
{
    t->band.first = one_in(seed, 2) ? 0 : -TRIAL_FAR;
}

void trial_laurent(trial *t, uint64_t *seed)
{
    trial_draw_tails(t, seed, 1, TRIAL_D);
    write_band(t);
}

void trial_half_line(trial *t, uint64_t *seed)
{
    trial_draw_tails(t, seed, 1, TRIAL_D);
    t->band.first = 0;
    draw_impurities(t, seed, 0, 1);
    write_band(t);
}

void trial_two_sided(trial *t, uint64_t *seed)
{
    trial_draw_tails(t, seed, random_int(seed, 1, 2), 2);
    draw_side(&t->band, 0, seed, t->band.lower, t->band.upper);
    draw_impurities(t, seed, 0, 1);
    for (int side = 0; side < 2; side++) {
        spt_text_add(&t->text, side == 0 ? "left:\n" : "right:\n");
        write_diagonals(t, side, "  ");
    }
    finish(t, 1);
}

void trial_periodic(trial *t, uint64_t *seed)
{
    trial_draw_tails(t, seed, random_int(seed, 2, TRIAL_PERIOD), 2);
    maybe_halve(t, seed);
    draw_impurities(t, seed, 0, 1);
    write_band(t);
}

void trial_impurities(trial *t, uint64_t *seed)
{
    trial_draw_tails(t, seed, random_int(seed, 1, 2), 2);
    maybe_halve(t, seed);
    draw_impurities(t, seed, 1, 3);
    write_band(t);
}

void trial_matrix_symbol(trial *t, uint64_t *seed)
{
    const int m = random_int(seed, 2, 3);
    trial_draw_tails(t, seed, m, TRIAL_D);
    maybe_halve(t, seed);
    if (t->band.first == 0 && one_in(seed, 3)) {
        t->band.end = m * (int64_t)random_magnitude(seed, 4, 1e6);
    }
    spt_text_add(&t->text, "symbol:\n");
    for (int a = 0; a < m; a++) {
        for (int b = 0; b < m; b++) {
            spt_text_add(&t->text, b == 0 ? "  - [" : ", ");
            write_polynomial(t, a, b, true);
        }
        spt_text_add(&t->text, "]\n");
    }
    finish(t, m);
}

void trial_rational(trial *t, uint64_t *seed)
{
    trial_draw_tails(t, seed, 1, 2);
    trial_band *band = &t->band;
    band->pole = random_magnitude(seed, 0.02, 0.5);
    t->norm /= 1 - cabs(band->pole);
    /* The band must be wide enough to bring eta below eps, and the time grows like its cube. */
    t->eps = fmax(t->eps, pow(cabs(band->pole), 6));
    band->pole *= random_direction(seed);
    band->lower = (int)spt_max(band->lower, 1);
    maybe_halve(t, seed);
    draw_impurities(t, seed, 0, 1);
    spt_text_add(&t->text, "symbol: (");
    write_polynomial(t, 0, 0, false);
    spt_text_add(&t->text, ")/(1 - ");
    trial_write_number(t, band->pole);
    spt_text_add(&t->text, "*t) + ");
    trial_write_number(t, t->shift);
    spt_text_add(&t->text, "\n");
    finish(t, 1);
}

static void draw_sized(trial *t, uint64_t *seed, bool ring)
{
    trial_draw_tails(t, seed, random_int(seed, 1, 3), 2);
    t->band.first = 0;
    t->band.end = (int64_t)(one_in(seed, 3) ? random_magnitude(seed, 8, 100)
                                            : random_magnitude(seed, 513, 1e10));
    t->band.ring = ring;
    draw_impurities(t, seed, 0, 1);
    write_band(t);
}

void trial_sized(trial *t, uint64_t *seed)
{
    draw_sized(t, seed, false);
}

void trial_ring(trial *t, uint64_t *seed)
{
    draw_sized(t, seed, true);
}

static double complex scalar_symbol(const trial_band *band, double complex on_circle)
{
    double complex sum = 0;
    for (int k = TRIAL_D; k >= -TRIAL_D; k--) {
        sum = sum * on_circle + band->tails[1][0].at[TRIAL_D + k];
    }
    return sum * conj(on_circle * on_circle * on_circle);
}

/* Makes lambda an eigenvalue, with a unit vector at this site. If `row_too`, the site is cut off
 * from the rest altogether. */
static void plant_site(trial *t, int64_t site, double complex lambda, bool row_too)
{
    const trial_band before = t->band;
    const int d = (int)spt_max(before.lower, before.upper);
    trial_impurity *impurity = new_impurity(t, site - d, 2 * d + 1, before.lower, before.upper);
    for (int k = -before.upper; k <= before.lower; k++) {
        impurity->entries[d][d - k] = row_too ? -trial_entry(&before, k, site - k, 0) : 0;
    }
    for (int k = -before.upper; k <= before.lower; k++) {
        impurity->entries[d + k][d] = -trial_entry(&before, k, site, lambda);
    }
    t->norm += cabs(lambda);
    trial_mark(t, lambda);
}

/* v at one site gives L(a) the eigenvalue lambda if 1 + v mean(1 / (a - lambda)) = 0. Its vector
 * spreads out as lambda nears the curve. */
static void plant_bound_state(trial *t, int64_t site, double complex lambda)
{
    enum { SAMPLES = 1 << 16 };
    long double complex sum = 0;
    for (int s = 0; s < SAMPLES; s++) {
        sum += 1 / (scalar_symbol(&t->band, cexp(2 * M_PI * I * s / SAMPLES)) - lambda);
    }
    const double complex v = -SAMPLES / (double complex)sum;
    if (cabs(v) < 20) {
        new_impurity(t, site, 1, 0, 0)->entries[0][0] = v;
        t->norm += cabs(v);
        trial_mark(t, lambda);
    }
}

/* Discs of radius about eps, at any distance from the strip round the symbol's curve. */
void trial_islands(trial *t, uint64_t *seed)
{
    trial_draw_tails(t, seed, 1, 2);
    maybe_halve(t, seed);
    t->eps = fmin(t->eps, 0.05);
    for (int m = 1; m <= TRIAL_IMPURITIES; m++) {
        const double complex on_curve = scalar_symbol(&t->band, random_direction(seed));
        const double away = 2 * t->eps + random_magnitude(seed, 1e-3, 0.5);
        const double complex lambda = on_curve + away * random_direction(seed);
        if (one_in(seed, 2)) {
            plant_site(t, INT64_C(1000000) * m, lambda, one_in(seed, 2));
        } else {
            plant_bound_state(t, INT64_C(1000000) * m, lambda);
        }
    }
    write_band(t);
}

/* A normal operator: the strip round a segment, and two discs that nearly close a hole on it. */
void trial_band_pinhole(trial *t, uint64_t *seed)
{
    trial_draw_tails(t, seed, 1, 1);
    trial_band *band = &t->band;
    const double complex along = random_direction(seed);
    band->lower = band->upper = 1;
    band->tails[0][0] = band->tails[1][0] =
        (trial_column){.at = {[TRIAL_D - 1] = along / 2, [TRIAL_D + 1] = along / 2}};
    t->norm = 1;
    t->eps = random_magnitude(seed, 0.01, 0.5);
    for (int hole = 0; hole < 2; hole++) {
        const double radius = t->eps + fmin(random_magnitude(seed, 2e-4, 1e-2), t->eps / 8);
        const double complex up = hole == 0 ? I * along : -I * along;
        const double complex centre = along * (spt_random(seed) - 0.5) + radius * up;
        /* The hole is closed while the discs meet, and the wall is thinnest just then. */
        const double angle = asin(t->eps / radius) - random_magnitude(seed, 1e-3, 0.5);
        plant_site(t, 20 * (int64_t)hole, centre + radius * up * cexp(I * angle), true);
        plant_site(t, 20 * (int64_t)hole + 10, centre + radius * up * cexp(-I * angle), true);
        trial_mark(t, centre);
    }
    write_band(t);
}
