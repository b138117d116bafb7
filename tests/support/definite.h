/* Whether the form ||(A - z) Q x||^2 - tau^2 ||Q x||^2 of a trial band is positive definite, by
 * Gaussian elimination. A template: verdict.c includes it for each precision, with REAL, NUMBER and
 * NAMED(name) defined.
 *
 * Row i touches the w + 1 entries of x from i - lower on. A run of rows is kept as a form in the
 * first w and the last w entries that it touches, with those between eliminated. A pivot that is
 * not positive belongs to a vector on which the whole form is not positive. */

/* The upper triangle of a Hermitian matrix, with room to join two runs. */
typedef struct {
    NUMBER at[3 * MOST_WIDTH][3 * MOST_WIDTH];
} NAMED(run);

static NUMBER NAMED(conjugate)(NUMBER x)
{
    __imag__ x = -__imag__ x;
    return x;
}

/* Adds weight |c_0 x_first + ... + c_(count - 1) x_(first + count - 1)|^2. */
static void NAMED(add_square)(NAMED(run) * run, int first, const double complex *c, int count,
                              REAL weight)
{
    for (int a = 0; a < count; a++) {
        const NUMBER left = weight * (NUMBER)conj(c[a]);
        for (int b = a; b < count && c[a] != 0; b++) {
            run->at[first + a][first + b] += left * (NUMBER)c[b];
        }
    }
}

static void NAMED(add_row)(const question *q, int64_t i, NAMED(run) * run, int first)
{
    const row r = row_at(q, i);
    NAMED(add_square)(run, first, r.entries, q->w + 1, 1);
    const int reach = r.before != 0;
    NAMED(add_square)
    (run, first + q->lower - reach, (const double complex[]){r.before, 1} + 1 - reach, 1 + reach,
     (REAL)r.weight);
}

/* Eliminates entry p of n, and moves the later ones up. */
static bool NAMED(eliminate)(NAMED(run) * run, int n, int p)
{
    const REAL pivot = __real__ run->at[p][p];
    if (!(pivot > 0)) {
        return false;
    }
    NUMBER across[3 * MOST_WIDTH];
    for (int b = 0; b < n - 1; b++) {
        across[b] = b < p ? NAMED(conjugate)(run->at[b][p]) : run->at[p][b + 1];
    }
    for (int a = 0; a < n - 1; a++) {
        const NUMBER factor = NAMED(conjugate)(across[a]) / pivot;
        for (int b = a; b < n - 1; b++) {
            const NUMBER old = run->at[a + (a >= p)][b + (b >= p)];
            run->at[a][b] = factor != 0 ? old - factor * across[b] : old;
        }
        run->at[a][n - 1] = 0;
    }
    run->at[n - 1][n - 1] = 0;
    return true;
}

/* Appends the rows from `from` to `to`. */
static bool NAMED(append)(const question *q, NAMED(run) * run, int64_t from, int64_t to)
{
    bool definite = true;
    for (int64_t i = from; i < to && definite; i++) {
        NAMED(add_row)(q, i, run, q->w);
        definite = NAMED(eliminate)(run, 2 * q->w + 1, q->w);
    }
    return definite;
}

/* The w rows from `from` on. */
static void NAMED(begin)(const question *q, NAMED(run) * run, int64_t from)
{
    memset(run, 0, sizeof *run);
    for (int i = 0; i < q->w; i++) {
        NAMED(add_row)(q, from + i, run, i);
    }
}

/* `next` may be the run itself: going up from the last row reads each before it is changed. */
static bool NAMED(join)(int w, NAMED(run) * run, const NAMED(run) * next)
{
    for (int a = 2 * w - 1; a >= 0; a--) {
        for (int b = a; b < 2 * w; b++) {
            run->at[w + a][w + b] += next->at[a][b];
        }
    }
    bool definite = true;
    for (int k = 0; k < w && definite; k++) {
        definite = NAMED(eliminate)(run, 3 * w - k, w);
    }
    return definite;
}

/* Whether a longer run would be the same, as its two ends no longer feel each other. */
static bool NAMED(is_settled)(int w, const NAMED(run) * run)
{
    double sum = 0;
    for (int a = 0; a < w; a++) {
        for (int b = w; b < 2 * w; b++) {
            sum += spt_abs2((double complex)run->at[a][b]);
        }
    }
    return sum < 1e-70;
}

/* Appends rows that repeat, by doubling. */
static bool NAMED(append_periodic)(const question *q, NAMED(run) * run, int64_t from, int64_t to)
{
    const int64_t unit = spt_round_up(q->w, q->band->period);
    int64_t count = (to - from) / unit;
    if (count < 4) {
        return NAMED(append)(q, run, from, to);
    }
    const int64_t rest = from + count * unit;
    NAMED(run) power;
    NAMED(begin)(q, &power, from);
    bool definite = NAMED(append)(q, &power, from + q->w, from + unit);
    while (count > 0 && definite) {
        count = NAMED(is_settled)(q->w, &power) ? 1 : count;
        definite = count % 2 == 0 || NAMED(join)(q->w, run, &power);
        count /= 2;
        definite = definite && (count == 0 || NAMED(join)(q->w, &power, &power));
    }
    return definite && NAMED(append)(q, run, rest, to);
}

/* On a ring, the two ends of the whole run are the same entries. Otherwise they are 0. */
static bool NAMED(close_ring)(int w, NAMED(run) * run)
{
    bool definite = true;
    for (int a = 0; a < w; a++) {
        for (int b = a; b < w; b++) {
            run->at[a][b] +=
                run->at[w + a][w + b] + run->at[a][w + b] + NAMED(conjugate)(run->at[b][w + a]);
        }
    }
    for (int n = w; n > 0 && definite; n--) {
        definite = NAMED(eliminate)(run, n, 0);
    }
    return definite;
}

static bool NAMED(is_definite)(const question *q)
{
    NAMED(run) run;
    NAMED(begin)(q, &run, q->rows.lo);
    bool definite = true;
    for (int64_t i = q->rows.lo + q->w; i < q->rows.hi && definite;) {
        const spt_range odd = next_odd_rows(q, i);
        definite =
            NAMED(append_periodic)(q, &run, i, odd.lo) && NAMED(append)(q, &run, odd.lo, odd.hi);
        i = odd.hi;
    }
    return definite && (!q->band->ring || NAMED(close_ring)(q->w, &run));
}
