/* The sides and values of F_l and F_u on strips. */
#include "family/strips.h"

#include "aperiodic/strip_tester.h"
#include "base/memory.h"
#include "window/witness.h"

/* The screen's margin is taken for tolerance while it moves a level by at most this share, since
 * one test then decides. */
#define CHEAP_SHARE 1e-5

/* A witness is sought on ever longer sections, with this many columns before the failure. */
enum { FIRST_REACH = 48, REACH_GROWTH = 4, LAST_REACH = 3072 };

/* A search from the top of an interval lengthens its steps by this factor. */
enum { DROP_GROWTH = 4 };

typedef struct strip_workspace {
    spt_workspace base;
    spt_strip_tester tester;
    spt_witness_workspace witness;
    double complex *scratch;
} strip_workspace;

static const spt_strip_family *self_of(const spt_family *family)
{
    return (const spt_strip_family *)family;
}

void spt_strips_free_workspace(spt_workspace *workspace)
{
    strip_workspace *work = (strip_workspace *)workspace;
    spt_strip_tester_free(&work->tester);
    spt_witness_workspace_free(&work->witness);
    free(work->scratch);
    free(work);
}

spt_workspace *spt_strips_new_workspace(const spt_family *family)
{
    const spt_strip_family *self = self_of(family);
    strip_workspace *work = spt_allocate(1, sizeof *work);
    if (work == NULL) {
        return NULL;
    }
    work->base.family = family;
    work->scratch = spt_allocate(spt_riccati_scratch(&self->riccati), sizeof *work->scratch);
    if (!spt_strip_tester_make(&self->strips, family->heading.method, self->window,
                               &work->tester) ||
        work->scratch == NULL) {
        spt_strips_free_workspace(&work->base);
        return NULL;
    }
    return &work->base;
}

static void pass_counts_up(strip_workspace *work)
{
    const spt_strip_counts counts = spt_strip_tester_counts(&work->tester);
    work->base.section_tests = counts.section_tests;
    work->base.qh_windows = counts.qh_windows;
    work->base.out_of_memory = counts.out_of_memory || work->witness.out_of_memory;
}

static double noise_at(const spt_family *family, double modulus)
{
    return spt_orthogonal_noise(&family->units, 2 * family->heading.d, modulus);
}

static double tolerance_at(const spt_strip_family *self, double modulus, double tau,
                           double precision)
{
    double margin = 0;
    for (size_t s = 0; s < self->strips.count; s++) {
        margin = fmax(margin, spt_gram_margin(&self->strips.at[s].gram, modulus));
    }
    return fmax(precision * tau / 4, margin <= CHEAP_SHARE * tau * tau ? margin / tau : 0);
}

double spt_strips_slack(const spt_family *family, double modulus, double tau, double precision)
{
    return 2 * (tolerance_at(self_of(family), modulus, tau, precision) + noise_at(family, modulus));
}

/* ---- Sides ---- */

/* A test at a level that is moved by its doubt, away from the side that is sought. Passing it
 * proves the value to be at least the interval's lower end, and failing that it is below the upper.
 */
static spt_interval aim(const spt_strip_family *self, const spt_query *query,
                        spt_threshold *threshold)
{
    const double modulus = cabs(query->z);
    const double tolerance = tolerance_at(self, modulus, query->tau, query->precision);
    const double doubt = tolerance + noise_at(&self->family, modulus);
    const bool lowered = query->sought == SPT_BELOW && query->tau > 2 * doubt;
    const spt_interval proved = lowered ? (spt_interval){query->tau - 2 * doubt, query->tau}
                                        : (spt_interval){query->tau, query->tau + 2 * doubt};
    *threshold = (spt_threshold){.z = query->z,
                                 .tau = proved.low + doubt,
                                 .tolerance = tolerance,
                                 .expect_below = query->expect_below};
    return proved;
}

/* The level, in the family's units, above which a list of windows shows the lower norm to be at
 * least e. */
static double level_for(const spt_family *family, const spt_cover_bound *cover, spt_bound bound,
                        double e)
{
    return spt_cover_level(cover, bound, e / family->units.scale) * family->units.scale;
}

static bool riccati_shows(strip_workspace *work, double complex z, double e)
{
    const spt_strip_family *self = self_of(work->base.family);
    const spt_family *family = &self->family;
    const double tau = e + self->riccati.distance * family->units.scale + noise_at(family, cabs(z));
    return self->riccati.course_count > 0 &&
           spt_riccati_above(&self->riccati, z, tau, self->precision, work->scratch);
}

static double range_distance(const spt_strip_family *self, double complex z)
{
    return fmax(spt_numerical_range_distance(&self->range, z) - noise_at(&self->family, cabs(z)),
                0);
}

/* The queries of one call that go to the strips of one purpose. */
typedef struct batch {
    spt_strip_question questions[SPT_STRIP_QUESTIONS];
    spt_interval proved[SPT_STRIP_QUESTIONS];
    size_t queries[SPT_STRIP_QUESTIONS];
    size_t count;
} batch;

static void enlist(const spt_strip_family *self, batch *list, size_t index, const spt_query *query)
{
    list->queries[list->count] = index;
    list->proved[list->count] = aim(self, query, &list->questions[list->count].threshold);
    list->count++;
}

/* The vector that made a test fail ends at the failure, and gains from going on a little past it.
 * At a junction, both sides are taken alike. */
static spt_witness find_witness(strip_workspace *work, const spt_query *query,
                                const spt_strip_question *below)
{
    const spt_family *family = work->base.family;
    const spt_strip *strip = below->strip;
    const spt_witness_band band = {strip->bands, spt_kernels_best(), family->units.norm,
                                   noise_at(family, cabs(query->z))};
    const int64_t focus = strip->split ? 0 : below->failure.focus;
    spt_witness witness = {0, INFINITY};
    for (int64_t reach = FIRST_REACH;
         reach <= LAST_REACH && !(spt_witness_residual(witness, query->z) < query->tau);
         reach *= REACH_GROWTH) {
        const int64_t after = strip->period > 0 ? reach : reach / 2;
        const spt_range columns = {spt_max(focus - reach, strip->columns.lo),
                                   spt_min(focus + after, strip->columns.hi)};
        witness =
            spt_section_witness(&band, &work->witness, query, (spt_section){below->kind, columns});
    }
    return witness;
}

/* The answers arrive with what the numerical range gives. */
static void ask_samples(strip_workspace *work, batch *list, const spt_query *queries,
                        spt_answer *answers)
{
    spt_strips_compare(&work->tester, SPT_SAMPLE, list->questions, list->count);
    for (size_t i = 0; i < list->count; i++) {
        const spt_side side = list->questions[i].side;
        const spt_query *query = &queries[list->queries[i]];
        spt_answer *answer = &answers[list->queries[i]];
        *answer = spt_answer_between(
            side == SPT_ABOVE ? fmax(list->proved[i].low, answer->low) : answer->low,
            side == SPT_BELOW ? list->proved[i].high : INFINITY, query->tau);
        if (side == SPT_BELOW && query->wants_witness) {
            work->witness.time = 0;
            answer->witness = find_witness(work, query, &list->questions[i]);
            answer->witness_time = work->witness.time;
        }
    }
}

/* The second form's F_l is what can be shown, so it is below if nothing shows it to be above. */
static void ask_covers(strip_workspace *work, batch *list, const spt_query *queries,
                       spt_answer *answers)
{
    spt_strips_compare(&work->tester, SPT_COVER, list->questions, list->count);
    for (size_t i = 0; i < list->count; i++) {
        const spt_query *query = &queries[list->queries[i]];
        spt_answer *answer = &answers[list->queries[i]];
        *answer = list->questions[i].side == SPT_ABOVE || riccati_shows(work, query->z, query->tau)
                      ? spt_answer_between(query->tau, INFINITY, query->tau)
                      : spt_answer_between(answer->low, query->tau, query->tau);
    }
}

void spt_strips_answer(spt_workspace *workspace, const spt_query *queries, size_t count,
                       spt_answer *answers)
{
    strip_workspace *work = (strip_workspace *)workspace;
    const spt_family *family = workspace->family;
    const spt_strip_family *self = self_of(family);
    batch samples = {.count = 0};
    batch covers = {.count = 0};
    for (size_t i = 0; i < count; i++) {
        const spt_query *query = &queries[i];
        answers[i] = spt_answer_between(range_distance(self, query->z), INFINITY, query->tau);
        if (answers[i].side == SPT_ABOVE) {
            continue;
        }
        if (self->encloses && query->function == SPT_F_L) {
            const double tau = level_for(family, &self->cover, family->heading.bound, query->tau);
            enlist(self, &covers, i, &(spt_query){.z = query->z, .tau = tau, .sought = SPT_ABOVE});
        } else {
            enlist(self, &samples, i, query);
        }
    }
    ask_samples(work, &samples, queries, answers);
    ask_covers(work, &covers, queries, answers);
    pass_counts_up(work);
}

/* ---- Values ---- */

static spt_interval strips_value(strip_workspace *work, spt_purpose purpose, double complex z,
                                 const spt_request *request, spt_guess guess)
{
    const spt_strip_family *self = self_of(work->base.family);
    const double noise = noise_at(&self->family, cabs(z));
    const spt_interval bracket = {range_distance(self, z),
                                  cabs(z) + self->family.units.norm + noise};
    const spt_accuracy accuracy = {request->precision, noise, fmax(request->floor, noise), false};
    guess.value = fmin(fmax(guess.value, fmax(bracket.low, accuracy.least)), bracket.high);
    const spt_interval found =
        spt_strips_value(&work->tester, purpose, z, bracket, guess, &accuracy);
    return (spt_interval){fmax(found.low - noise, bracket.low), found.high + noise};
}

/* The largest lower bound, to within the Riccati inequality's precision. It is at most `ceiling`.
 */
static double lower_bound(strip_workspace *work, double complex z, const spt_request *request,
                          double ceiling)
{
    const spt_strip_family *self = self_of(work->base.family);
    const double scale = self->family.units.scale;
    const double precision = fmax(request->precision, self->precision);
    double low = range_distance(self, z);
    const spt_query better = {.z = z, .tau = fmax(low * (1 + precision), request->floor)};
    spt_answer answer = {.side = SPT_BELOW};
    if (better.tau < ceiling) {
        spt_strips_answer(&work->base, &better, 1, &answer);
    }
    if (answer.side != SPT_ABOVE) {
        return low;
    }
    const spt_guess guess = {ceiling + self->cover.distance * scale, 1};
    const double v = strips_value(work, SPT_COVER, z, request, guess).low / scale;
    low = fmax(better.tau, spt_cover_floor(&self->cover, self->family.heading.bound, v) * scale);
    /* That bound is often within its precision of the ceiling, so the search starts there. */
    double high = self->riccati.course_count > 0 ? ceiling : low;
    for (double drop = 2 * precision * ceiling; high - low > 2 * precision * ceiling;
         drop *= DROP_GROWTH) {
        const double middle = fmax((low + high) / 2, high - drop);
        *(riccati_shows(work, z, middle) ? &low : &high) = middle;
    }
    return low;
}

static spt_value value_between(spt_interval enclosure, double floor)
{
    const double middle = (enclosure.low + enclosure.high) / 2;
    return (spt_value){enclosure.low > 0 && middle >= floor ? middle : 0, enclosure.low,
                       enclosure.high};
}

static spt_values values_at(strip_workspace *work, double complex z, const spt_request *request,
                            spt_guess guess)
{
    const spt_strip_family *self = self_of(work->base.family);
    const spt_interval upper = strips_value(work, SPT_SAMPLE, z, request, guess);
    spt_values values;
    values.of[SPT_F_L] = values.of[SPT_F_U] = value_between(upper, request->floor);
    if (self->encloses) {
        const double low = fmin(lower_bound(work, z, request, upper.high), upper.low);
        values.of[SPT_F_L] = value_between((spt_interval){low, low}, request->floor);
    }
    return values;
}

void spt_strips_values(spt_workspace *workspace, const double complex *points, size_t count,
                       const spt_request *request, spt_values *values)
{
    strip_workspace *work = (strip_workspace *)workspace;
    const double first_spread = 1;
    const double later_spread = 0.01;
    for (size_t i = 0; i < count; i++) {
        const double last =
            i > 0 ? values[i - 1].of[SPT_F_U].high : workspace->family->units.norm / 8;
        const double before = i > 1 ? values[i - 2].of[SPT_F_U].high : last;
        /* Where the values fall, they may do so exponentially. */
        const spt_guess guess = {last < before ? last * (last / before) : 2 * last - before,
                                 i > 1 ? later_spread : first_spread};
        values[i] = values_at(work, points[i], request, guess);
    }
    pass_counts_up(work);
}
