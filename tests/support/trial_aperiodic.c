/* Trials with one diagonal that does not repeat. */
#include "support/trial_kinds.h"

/* The sample's length. All windows of a fifth of that occur in it, or nearly so. */
enum { SAMPLE = 1000, WINDOW = SAMPLE / 5 };

typedef struct variation {
    int k;
    double complex amplitude;
} variation;

static variation begin(trial *t, uint64_t *seed, double least_eps)
{
    trial_draw_tails(t, seed, 1, one_in(seed, 4) ? 2 : 1);
    t->band.first = one_in(seed, 3) ? 0 : -TRIAL_FAR;
    t->eps = random_magnitude(seed, least_eps, 0.5);
    t->has_windows = false;
    variation v = {.k = one_in(seed, 3) ? random_int(seed, -t->band.upper, t->band.lower) : 0};
    v.amplitude = random_magnitude(seed, 0.1, 1.5);
    v.amplitude *= one_in(seed, 3) ? 1 : random_direction(seed);
    t->norm += 2 * cabs(v.amplitude);
    return v;
}

static void set(trial *t, variation v, int64_t n, double complex value)
{
    t->band.table[n - t->band.table_first].at[TRIAL_D + v.k] = v.amplitude * value;
}

static void write_with(trial *t, variation v, const char *formula)
{
    const trial_band *band = &t->band;
    spt_text_add(&t->text, band->first == 0 ? "domain: half-line\ndiagonals:\n" : "diagonals:\n");
    for (int k = -band->upper; k <= band->lower; k++) {
        spt_text_printf(&t->text, "  %d: ", k);
        trial_write_entry(t, band->tails[1][0].at[TRIAL_D + k], k == 0);
        if (k == v.k) {
            spt_text_add(&t->text, " + ");
            trial_write_entry(t, v.amplitude, false);
            spt_text_printf(&t->text, "*%s", formula);
        }
        spt_text_add(&t->text, "\n");
    }
}

/* Cutting a vector off smoothly to a window adds at most pi / WINDOW sum |k| |a_k| in quadrature.
 */
static void begin_sample(trial *t, variation v, double distance)
{
    trial_band *band = &t->band;
    trial_add_table(t, 0, SAMPLE);
    band->sampled = true;
    band->distance = distance * cabs(v.amplitude);
    band->cutoff = 2 * cabs(v.amplitude) * abs(v.k) * M_PI / WINDOW;
    for (int k = -band->upper; k <= band->lower; k++) {
        band->cutoff += cabs(band->tails[1][0].at[TRIAL_D + k]) * abs(k) * M_PI / WINDOW;
    }
}

void trial_decaying(trial *t, uint64_t *seed)
{
    enum { BUMP, WELL, WALL, REACH = 200 };
    const int shape = random_int(seed, BUMP, WALL);
    const variation v = begin(t, seed, shape == WELL ? 0.01 : 1e-5);
    const int width = random_int(seed, 1, 6);
    char formula[64];
    (void)spt_format(formula, sizeof formula, "%s(n/%d)%s",
                     (const char *[]){"1/cosh", "1/(1+", "(tanh"}[shape], width,
                     (const char *[]){"", "^2)", " - 1)"}[shape]);
    write_with(t, v, formula);
    trial_add_table(t, -REACH, REACH);
    for (int n = -REACH; n < REACH; n++) {
        const double x = (double)n / width;
        set(t, v, n,
            shape == BUMP   ? 1 / cosh(x)
            : shape == WELL ? 1 / (1 + x * x)
                            : tanh(x) + (n < 0 ? 1 : -1));
    }
    t->band.tails[0][0].at[TRIAL_D + v.k] -= shape == WALL ? 2 * v.amplitude : 0;
    t->band.distance = cabs(v.amplitude) * (shape == WELL ? pow((double)width / REACH, 2) : 1e-14);
}

void trial_quasi_periodic(trial *t, uint64_t *seed)
{
    const variation v = begin(t, seed, 0.03);
    const double alpha = one_in(seed, 2) ? (sqrt(5) - 1) / 2 : M_SQRT2 - 1;
    const double complex phase = random_complex(seed);
    char formula[128];
    (void)spt_format(formula, sizeof formula, "cos(2*pi*%.17g*n + (%.17g%+.17gi))", alpha,
                     creal(phase), cimag(phase));
    write_with(t, v, formula);
    /* For these frequencies, m phases come within 2 pi / m of every phase. */
    begin_sample(t, v, 2 * M_PI / (SAMPLE - WINDOW) * cosh(cimag(phase)));
    for (int n = 0; n < SAMPLE; n++) {
        set(t, v, n, ccos(2 * M_PI * alpha * n + phase));
    }
}

void trial_substitution(trial *t, uint64_t *seed)
{
    /* Fibonacci, Thue-Morse, period doubling and the silver mean. */
    static const char *const all[][2] = {{"ab", "a"}, {"ab", "ba"}, {"ab", "aa"}, {"aab", "a"}};
    const char *const *rules = all[random_int(seed, 0, 3)];
    const variation v = begin(t, seed, 0.02);
    spt_text_printf(&t->text,
                    "sequences:\n  f: {substitution: {a: %s, b: %s}, values: {a: 1, b: -1}}\n",
                    rules[0], rules[1]);
    write_with(t, v, "f");
    begin_sample(t, v, 0);
    t->band.cutoff *= 2; /* Thue-Morse words recur later than the others */
    char word[SAMPLE + 4] = "a";
    for (size_t read = 0, written = 0; written < SAMPLE; read++) {
        for (const char *letter = rules[word[read] - 'a']; *letter != 0; letter++) {
            word[written++] = *letter;
        }
    }
    for (int n = 0; n < SAMPLE; n++) {
        set(t, v, n, word[n] == 'a' ? 1 : -1);
    }
}

/* Almost surely every word occurs, so the sample may be any word. The extremes of the
 * pseudospectrum tend to come from those with a short period. */
void trial_random(trial *t, uint64_t *seed)
{
    enum { RUN = 100 };
    static const char *const periods[] = {"+", "-", "+-", "++-", "+--", "++--"};
    const variation v = begin(t, seed, 0.03);
    t->band.first = -TRIAL_FAR;
    t->is_random = true;
    spt_text_printf(&t->text, "sequences:\n  v: {%s: [-1, 1]}\n",
                    one_in(seed, 3) ? "uniform" : "random");
    write_with(t, v, "v");
    begin_sample(t, v, 2);
    for (size_t n = 0; n < SAMPLE; n++) {
        const char *word = n / RUN < SPT_COUNT(periods) ? periods[n / RUN] : NULL;
        set(t, v, (int64_t)n,
            (word != NULL ? word[n % strlen(word)] == '+' : one_in(seed, 2)) ? 1 : -1);
    }
}
