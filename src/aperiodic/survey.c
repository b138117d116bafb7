#include "aperiodic/survey.h"

#include "aperiodic/draws.h"
#include "aperiodic/factors.h"
#include "base/memory.h"

/* The length of a periodic sample. Its ends then raise a singular value by about 1e-12 ||B||. */
#define ENDLESS (INT64_C(1) << 42)

/* Far strips take their phases from this many periods on. A formula with a jump tends to be written
 * so that a column near 0 falls right on it. */
enum { FIRST_PERIOD = 1009 };

bool spt_survey_start(spt_column_source *source, spt_strip_survey *survey)
{
    const int d = source->d;
    *survey =
        (spt_strip_survey){source, .hull = spt_allocate(2 * (size_t)d + 1, sizeof *survey->hull)};
    for (int i = 0; i <= 2 * d && survey->hull != NULL; i++) {
        survey->hull[i] = SPT_NO_BOX;
    }
    return survey->hull != NULL && spt_deviation_make(d, &survey->outer) &&
           spt_deviation_make(d, &survey->inner);
}

void spt_survey_free(spt_strip_survey *survey)
{
    spt_strips_free(&survey->strips);
    free(survey->hull);
    free(survey->outer.radii);
    free(survey->inner.radii);
    *survey = (spt_strip_survey){0};
}

/* The frequency and its product with the column are each rounded a few times. */
double spt_phase_rounding(const spt_dependence *dependence, int64_t column)
{
    return 32 * SPT_ROUNDOFF * dependence->frequency * fabs((double)column);
}

/* A frequency such as 0.33333 is rational, so density is not taken for granted. Past this many
 * columns, rounding would outweigh the gaps. */
double spt_phase_density(const spt_dependence *dependence)
{
    const int64_t columns = 1 << 24;
    const double alpha = dependence->frequency * (double)dependence->period;
    return spt_phases_in_one_run(alpha, 0, columns / dependence->period).gap / 2 +
           spt_phase_rounding(dependence, columns);
}

/* ---- One strip ---- */

typedef struct recipe {
    spt_range stored;  /* columns of the operator, or those that give residue and phase */
    spt_range columns; /* the strip's, counted from the first that is stored */
    int64_t period;    /* as in spt_strip_entries */
    unsigned purposes;
    double from, drift;           /* of the far columns that it covers; 0 for the operator's own */
    double shift, doubt;          /* of its phases, and how near those are to the operator's */
    const uint8_t *letters;       /* of the substitution; NULL for those of the stored columns */
    const spt_box *const *word;   /* the draws, which repeat; NULL for the seed's */
    int64_t word_length, repeats; /* each letter of it is repeated this often */
} recipe;

static spt_column_site site_of(const spt_dependence *dependence, const recipe *r, int64_t column)
{
    const int64_t index = column - r->stored.lo;
    spt_column_site site = {
        column,
        .drawn = r->word != NULL ? r->word[index / spt_max(r->repeats, 1) % r->word_length] : NULL};
    if (r->from != 0) {
        site.from = copysign(SPT_REMOTE, r->from);
        site.drift = spt_phase_rounding(dependence, r->stored.hi) + r->doubt;
        site.shift = r->shift;
    }
    if (r->from != 0 && dependence->ordering == SPT_BY_LETTER) {
        site.letter = r->letters != NULL
                          ? r->letters[index]
                          : spt_substitution_letter(dependence->substitution, column);
    }
    return site;
}

/* Rows above the half-line hold nothing, not even a zero. */
static void include_in_hull(spt_strip_survey *survey, const spt_column_site *site)
{
    const spt_column_source *source = survey->source;
    const bool clipped = site->from == 0 && source->dependence->op->domain == SPT_HALF_LINE;
    for (int64_t i = clipped ? spt_max(source->d - site->column, 0) : 0;
         i <= 2 * (int64_t)source->d; i++) {
        survey->hull[i] = spt_box_hull(survey->hull[i], source->boxes[i]);
    }
}

static spt_status fill_column(spt_strip_survey *survey, const recipe *r, int64_t column,
                              double complex *entries, spt_error *error)
{
    spt_column_source *source = survey->source;
    spt_column_site site = site_of(source->dependence, r, column);
    SPT_TRY(spt_column_enclose(source, &site, error));
    spt_column_centres(source, entries);
    include_in_hull(survey, &site);
    if ((r->purposes & SPT_SAMPLE) != 0) {
        spt_deviation_include(&survey->inner, source, entries);
    }
    if ((r->purposes & SPT_COVER) == 0) {
        return SPT_OK;
    }
    if (site.from != r->from || r->drift > 0) {
        site.from = r->from;
        site.drift += r->drift;
        SPT_TRY(spt_column_enclose(source, &site, error));
        include_in_hull(survey, &site);
    }
    spt_deviation_include(&survey->outer, source, entries);
    return SPT_OK;
}

static spt_status add_strip(spt_strip_survey *survey, const recipe *r, spt_error *error)
{
    const int d = survey->source->d;
    const int64_t count = r->stored.hi - r->stored.lo;
    double complex *entries = spt_allocate((size_t)count, (2 * (size_t)d + 1) * sizeof *entries);
    spt_status status = entries != NULL ? SPT_OK : SPT_OUT_OF_MEMORY(error);
    for (int64_t i = 0; i < count && status == SPT_OK; i++) {
        status = fill_column(survey, r, r->stored.lo + i, entries + i * (2 * d + 1), error);
    }
    if (status == SPT_OK) {
        const spt_strip_entries strip = {entries, count, d, r->period, r->columns};
        status = spt_strips_add(&survey->strips, &strip, r->purposes, error);
    }
    free(entries);
    return status;
}

/* The recipe for the operator's own columns in a range. */
static recipe own_columns(spt_strip_survey *survey, spt_range columns, unsigned purposes)
{
    const int d = survey->source->d;
    const bool line = survey->source->dependence->op->domain == SPT_LINE;
    const spt_range stored = {line ? columns.lo - d : spt_max(columns.lo - d, 0), columns.hi + d};
    survey->furthest = spt_max(survey->furthest, spt_max(-stored.lo, stored.hi));
    return (recipe){stored, {columns.lo - stored.lo, columns.hi - stored.lo}, .purposes = purposes};
}

/* Stores `count` far columns, of which the first has this residue. */
static void store_far(const spt_strip_survey *survey, int64_t residue, int64_t count, recipe *r)
{
    const int64_t first = FIRST_PERIOD * survey->source->dependence->period + residue;
    r->stored = (spt_range){first, first + count};
    r->columns = (spt_range){survey->source->d, count - survey->source->d};
}

/* ---- The cover ----
 *
 * A window of n columns, of B or of its adjoint, is made from n + 2d columns of B. Either they meet
 * a part that is not far, and then the window lies within n + d of that part; or they are all far,
 * on one side. */

static spt_status cover_factors(spt_strip_survey *survey, int64_t length, recipe r,
                                spt_error *error)
{
    const spt_dependence *dependence = survey->source->dependence;
    spt_factors factors;
    spt_status status =
        spt_factors_make(dependence->substitution, dependence->period, length, &factors, error);
    for (size_t i = 0; i < factors.count && status == SPT_OK; i++) {
        store_far(survey, factors.at[i].residue, factors.at[i].length, &r);
        r.letters = factors.at[i].letters;
        status = add_strip(survey, &r, error);
    }
    spt_factors_free(&factors);
    return status;
}

static spt_status cover_far(spt_strip_survey *survey, const spt_cover_plan *plan, recipe r,
                            spt_error *error)
{
    const spt_dependence *dependence = survey->source->dependence;
    const int64_t length = plan->window + 2 * (int64_t)survey->source->d;
    if (dependence->ordering == SPT_BY_LETTER) {
        return cover_factors(survey, length, r, error);
    }
    if (dependence->ordering == SPT_BY_RESIDUE) {
        store_far(survey, 0, dependence->period, &r);
        r.columns = (spt_range){0, plan->window + dependence->period - 1};
        r.period = dependence->period;
        return add_strip(survey, &r, error);
    }
    /* Of the windows that start at one residue, one is within half a gap of any phase. */
    store_far(survey, 0, plan->phases.count * dependence->period + length - 1, &r);
    r.drift = plan->phases.gap / 2 + spt_phase_rounding(dependence, r.stored.hi);
    r.doubt = plan->phases.copies > 1 ? spt_phase_density(dependence) : 0;
    for (int64_t copy = 0; copy < plan->phases.copies; copy++) {
        r.shift = (double)copy * plan->phases.gap;
        SPT_TRY(add_strip(survey, &r, error));
    }
    return SPT_OK;
}

spt_status spt_survey_cover(spt_strip_survey *survey, const spt_cover_plan *plan, unsigned purposes,
                            spt_error *error)
{
    const spt_dependence *dependence = survey->source->dependence;
    const spt_box *const any[] = {dependence->ranges};
    size_t count = 0;
    spt_range *near =
        spt_near_columns(dependence, plan->radius, plan->window + survey->source->d, &count);
    spt_status status = near != NULL ? SPT_OK : SPT_OUT_OF_MEMORY(error);
    for (int side = 0; side < spt_far_sides(dependence) && status == SPT_OK; side++) {
        const double from = plan->radius > 0 ? (double)plan->radius : SPT_REMOTE;
        const recipe r = {
            .purposes = purposes, .from = side == 0 ? from : -from, .word = any, .word_length = 1};
        status = cover_far(survey, plan, r, error);
    }
    for (size_t i = 0; i < count && status == SPT_OK; i++) {
        recipe r = own_columns(survey, near[i], purposes);
        r.word = any;
        r.word_length = 1;
        status = add_strip(survey, &r, error);
    }
    free(near);
    return status;
}

double spt_cover_columns(const spt_dependence *dependence, const spt_cover_plan *plan, int d)
{
    const spt_operator *op = dependence->op;
    const double length = (double)plan->window + 2 * d;
    const double period = (double)dependence->period;
    double far = period;
    if (dependence->ordering == SPT_BY_PHASE) {
        far = (double)plan->phases.copies * ((double)plan->phases.count * period + length);
    } else if (dependence->ordering == SPT_BY_LETTER) {
        /* There are about as many factors, for each column of their length, as pairs of letters. */
        far =
            length * period * dependence->substitution->letters * dependence->substitution->letters;
    }
    double near = 0;
    for (size_t i = 0; i < op->impurity_count; i++) {
        const spt_given_matrix *block = &op->impurities[i];
        const double apart = i > 0 ? fabs((double)(block->at - block[-1].at)) : INFINITY;
        near += (double)block->matrix.order + fmin(2 * length, apart);
    }
    if (plan->radius > 0 || op->split || op->domain == SPT_HALF_LINE) {
        near += ((double)plan->radius + length) * (op->domain == SPT_LINE ? 2 : 1);
    }
    return near + far * spt_far_sides(dependence);
}

/* ---- Samples ---- */

spt_status spt_survey_sample(spt_strip_survey *survey, spt_range columns, int64_t margin,
                             spt_error *error)
{
    size_t count = 0;
    spt_range *near = spt_near_columns(survey->source->dependence, 0, margin, &count);
    if (near == NULL) {
        return SPT_OUT_OF_MEMORY(error);
    }
    const recipe whole = own_columns(survey, columns, SPT_SAMPLE);
    spt_status status = add_strip(survey, &whole, error);
    for (size_t i = 0; i < count && status == SPT_OK; i++) {
        if (near[i].lo < columns.lo || near[i].hi > columns.hi) {
            const recipe part = own_columns(survey, near[i], SPT_SAMPLE);
            status = add_strip(survey, &part, error);
        }
    }
    free(near);
    return status;
}

/* A periodic strip takes about as long to test as its period and DOUBLING_COLUMNS more. With a
 * phase or a letter no strip is periodic, and FINITE_WORDS finite ones share the columns. */
enum { DOUBLING_COLUMNS = 60, FINITE_WORDS = 6, LONGEST_WORD = 12, MOST_WORDS = 256 };

/* The letters of words that are not constant. */
enum { MOST_MIXED_LETTERS = 4 };

typedef struct word_list {
    spt_strip_survey *survey;
    int64_t columns_left;
    int64_t finite_columns; /* of each word, if the strips cannot be periodic */
} word_list;

/* The word repeated; or, for a junction, its first letter repeated and then its second. */
static spt_status add_word(word_list *list, const spt_box *const *word, int64_t length,
                           bool junction, spt_error *error)
{
    const spt_dependence *dependence = list->survey->source->dependence;
    recipe r = {.purposes = SPT_SAMPLE, .word = word, .word_length = length};
    int64_t count = list->finite_columns;
    if (dependence->ordering == SPT_BY_RESIDUE) {
        r.period = junction ? dependence->period : spt_lcm(length, dependence->period);
        count = junction ? 2 * r.period : r.period;
    }
    r.repeats = junction ? count / 2 : 1;
    store_far(list->survey, 0, count, &r);
    r.columns = r.period > 0 ? (spt_range){junction ? -ENDLESS : 0, ENDLESS} : r.columns;
    for (int side = 0; side < spt_far_sides(dependence); side++) {
        r.from = side == 0 ? SPT_REMOTE : -SPT_REMOTE;
        list->columns_left -= count + (r.period > 0 ? DOUBLING_COLUMNS : 0);
        SPT_TRY(add_strip(list->survey, &r, error));
    }
    return SPT_OK;
}

/* Where two constant words have different winding numbers, their junction has an index. It then
 * shows a whole region to be in the spectrum, of which periodic words show only curves. */
static spt_status add_junctions(word_list *list, const spt_alphabet *alphabet, spt_error *error)
{
    for (size_t i = 0; i < alphabet->count * alphabet->count; i++) {
        const spt_box *const word[] = {spt_letter(alphabet, i / alphabet->count),
                                       spt_letter(alphabet, i % alphabet->count)};
        if (word[0] != word[1] && list->columns_left > 0) {
            SPT_TRY(add_word(list, word, 2, true, error));
        }
    }
    return SPT_OK;
}

/* Steps to the next word that comes before all its rotations, by Duval's rule, among those of at
 * most `most` letters. Returns its length, or 0 after the last. */
static int next_lyndon_word(size_t *word, int length, int most, size_t letters)
{
    for (int i = length; i < most; i++) {
        word[i] = word[i - length];
    }
    length = most;
    while (length > 0 && word[length - 1] == letters - 1) {
        length--;
    }
    if (length > 0) {
        word[length - 1]++;
    }
    return length;
}

static spt_status add_words(word_list *list, const spt_alphabet *alphabet, int length,
                            spt_error *error)
{
    size_t letters[LONGEST_WORD] = {0};
    for (int own = 1; own > 0 && (list->columns_left > 0 || length == 1);
         own = next_lyndon_word(letters, own, length, alphabet->count)) {
        const spt_box *word[LONGEST_WORD];
        for (int i = 0; i < own; i++) {
            word[i] = spt_letter(alphabet, letters[i]);
        }
        if (own == length) {
            SPT_TRY(add_word(list, word, length, false, error));
        }
    }
    return SPT_OK;
}

static spt_status add_all_words(word_list *list, const spt_alphabet *constants,
                                const spt_alphabet *mixed, spt_error *error)
{
    SPT_TRY(add_junctions(list, mixed, error));
    SPT_TRY(add_words(list, constants, 1, error));
    for (int length = 2; length <= LONGEST_WORD; length++) {
        SPT_TRY(add_words(list, mixed, length, error));
    }
    return SPT_OK;
}

spt_status spt_survey_periodic_draws(spt_strip_survey *survey, int64_t columns, double spacing,
                                     spt_error *error)
{
    const spt_dependence *dependence = survey->source->dependence;
    const bool periodic = dependence->ordering == SPT_BY_RESIDUE;
    const int64_t each = spt_far_sides(dependence) * (dependence->period + DOUBLING_COLUMNS);
    word_list list = {survey, periodic ? spt_min(columns, MOST_WORDS * each) : columns,
                      columns / FINITE_WORDS + 4 * (int64_t)survey->source->d};
    /* Constant words may take three quarters of the time. */
    const size_t most =
        periodic ? (size_t)spt_max(list.columns_left / each * 3 / 4, 2) : MOST_MIXED_LETTERS;
    const size_t points = (size_t)fmin(2 + 2 * dependence->noise / spacing, MOST_WORDS);
    spt_alphabet constants = {0};
    spt_alphabet mixed = {0};
    const spt_status status = spt_alphabet_sample(dependence, most, points, &constants) &&
                                      spt_alphabet_sample(dependence, MOST_MIXED_LETTERS, 2, &mixed)
                                  ? add_all_words(&list, &constants, &mixed, error)
                                  : SPT_OUT_OF_MEMORY(error);
    free(constants.letters);
    free(mixed.letters);
    return status;
}
