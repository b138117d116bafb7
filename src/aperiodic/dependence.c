/* The entries of a column, as boxes. */
#include "aperiodic/dependence.h"

/* A formula that overflows on the way, as exp(n) / (1 + exp(n)) does, is read off its enclosure if
 * that is this narrow beside the entries. */
#define NARROW (64 * SPT_ROUNDOFF)

/* Phases that are tried in judging a class, at the least. */
enum { TRIED_PHASES = 64 };

enum { MOST_CASES = 32 };

static bool is_on_side(const spt_dependence *dependence, const spt_term *term, bool left)
{
    return term->left == (left && dependence->op->split);
}

/* The term of this column, in the list that starts with `first`. */
static const spt_term *term_at(const spt_term *first, int64_t column)
{
    return first + spt_mod(column, (int64_t)first->diagonal->period);
}

static void far_sequences(const spt_dependence *dependence, const spt_column_site *site,
                          spt_box *boxes)
{
    const spt_sequences *sequences = &dependence->op->sequences;
    for (size_t i = 0; i < sequences->count; i++) {
        boxes[i] = dependence->follows[i] && site->letter >= 0
                       ? spt_box_point(sequences->at[i].values.at[site->letter])
                   : dependence->random[i] && site->drawn != NULL ? site->drawn[i]
                                                                  : dependence->ranges[i];
    }
}

static spt_site far_site(const spt_dependence *dependence, const spt_column_site *site,
                         const spt_box *sequences)
{
    const double n =
        (double)site->column + (site->shift > 0 ? site->shift / dependence->frequency : 0);
    const double leeway = site->drift > 0 ? site->drift / dependence->frequency : 0;
    return (spt_site){.from = site->from,
                      .residue = (double)spt_mod(site->column, dependence->period),
                      .phase = spt_box_real(n - leeway, n + leeway),
                      .sequences = sequences};
}

/* The box of the values -1 and 1 holds 0, and so would make 1/v unbounded. So sequences from `next`
 * on are taken value by value, in at most `cases` ways. `sequences` are the site's own. */
static spt_box enclose_by_cases(const spt_dependence *dependence, const spt_term *term,
                                const spt_site *site, spt_box *sequences, size_t next, size_t cases)
{
    const spt_sequences *all = &dependence->op->sequences;
    for (size_t i = next; i < all->count; i++) {
        const spt_points *values = &all->at[i].values;
        if (all->at[i].kind == SPT_SEQUENCE_UNIFORM || values->count > cases ||
            spt_box_is_point(sequences[i]) || !spt_term_uses(term, i)) {
            continue;
        }
        const spt_box range = sequences[i];
        spt_box hull = SPT_NO_BOX;
        for (size_t v = 0; v < values->count; v++) {
            if (spt_box_distance(range, values->at[v]) > 0) {
                continue;
            }
            sequences[i] = spt_box_point(values->at[v]);
            hull = spt_box_hull(hull, enclose_by_cases(dependence, term, site, sequences, i + 1,
                                                       cases / values->count));
        }
        sequences[i] = range;
        return hull;
    }
    return spt_formula_enclose(term->formula, term->roles, site);
}

/* `x` holds the variables of the column, and `sequences` boxes that may be wider. */
static spt_status enclose_entry(const spt_dependence *dependence, const spt_term *first,
                                const double complex *x, spt_box *sequences, spt_box *entry,
                                spt_error *error)
{
    const spt_column_site own = {.column = (int64_t)creal(x[SPT_COLUMN_N])};
    const spt_term *term = term_at(first, own.column);
    const spt_formula *formula = term->formula;
    bool exact = true;
    for (size_t i = 0; i < dependence->op->sequences.count; i++) {
        exact = exact && (spt_box_is_point(sequences[i]) || !spt_term_uses(term, i));
    }
    spt_site site = far_site(dependence, &own, sequences);
    *entry = exact ? spt_box_point(spt_formula_at(formula, formula->count - 1, x))
                   : enclose_by_cases(dependence, term, &site, sequences, 0, MOST_CASES);
    if (spt_box_radius(*entry, 0) <= SPT_MAX_MAGNITUDE && !isnan(entry->x0 + entry->y0)) {
        return SPT_OK;
    }
    site.from = (double)own.column;
    *entry = enclose_by_cases(dependence, term, &site, sequences, 0, MOST_CASES);
    const double complex centre = spt_box_middle(*entry);
    if (!exact || (spt_entry_fits(centre) && spt_box_radius(*entry, centre) <=
                                                 NARROW * fmax(cabs(centre), dependence->size))) {
        *entry = exact ? spt_box_point(centre) : *entry;
        return SPT_OK;
    }
    double complex refused = 0;
    return spt_varying_entry(first->diagonal, first->diagonal->k, x, &refused, error);
}

static spt_status add_own_column(const spt_dependence *dependence, const spt_column_site *site,
                                 spt_box *entries, spt_error *error)
{
    const spt_operator *op = dependence->op;
    double complex x[SPT_COLUMN_VARIABLES] = {[SPT_COLUMN_N] = (double)site->column};
    spt_box sequences[SPT_MAX_SEQUENCES];
    spt_sequences_at(&op->sequences, site->column, x + SPT_COLUMN_SEQUENCES);
    for (size_t i = 0; i < op->sequences.count; i++) {
        const bool given = dependence->random[i] && site->drawn != NULL;
        sequences[i] = given ? site->drawn[i] : spt_box_point(x[SPT_COLUMN_SEQUENCES + i]);
        x[SPT_COLUMN_SEQUENCES + i] = spt_box_middle(sequences[i]);
    }
    for (size_t t = 0; t < dependence->count; t += dependence->terms[t].diagonal->period) {
        const spt_term *first = &dependence->terms[t];
        const int64_t k = first->diagonal->k;
        if (is_on_side(dependence, first, site->column < 0) &&
            (op->domain == SPT_LINE || site->column + k >= 0)) {
            spt_box entry;
            SPT_TRY(enclose_entry(dependence, first, x, sequences, &entry, error));
            entries[k] = spt_box_add(entries[k], entry);
        }
    }
    return SPT_OK;
}

static spt_box far_entry(const spt_dependence *dependence, const spt_term *first,
                         const spt_column_site *site)
{
    spt_box sequences[SPT_MAX_SEQUENCES];
    far_sequences(dependence, site, sequences);
    const spt_site far = far_site(dependence, site, sequences);
    const spt_term *term = term_at(first, site->column);
    const spt_box entry = enclose_by_cases(dependence, term, &far, sequences, 0, MOST_CASES);
    return spt_box_radius(entry, 0) <= SPT_MAX_MAGNITUDE ? entry : SPT_WHOLE_PLANE;
}

spt_status spt_dependence_add(const spt_dependence *dependence, const spt_column_site *site,
                              spt_box *entries, spt_error *error)
{
    if (site->from == 0) {
        return add_own_column(dependence, site, entries, error);
    }
    for (size_t t = 0; t < dependence->count; t += dependence->terms[t].diagonal->period) {
        const spt_term *first = &dependence->terms[t];
        if (is_on_side(dependence, first, site->from < 0)) {
            spt_box *entry = &entries[first->diagonal->k];
            *entry = spt_box_add(*entry, far_entry(dependence, first, site));
        }
    }
    return SPT_OK;
}

static spt_spread spread_of_diagonal(const spt_dependence *dependence, const spt_term *first,
                                     spt_column_site site)
{
    const bool lettered = dependence->ordering == SPT_BY_LETTER && site.letter >= 0;
    const int letters = lettered ? dependence->substitution->letters : 1;
    const int64_t columns =
        spt_max(dependence->period, dependence->ordering == SPT_BY_PHASE ? TRIED_PHASES : 1);
    spt_spread spread = {0, 0};
    for (int64_t i = 0; i < columns * letters; i++) {
        site.column = i / letters;
        /* A low frequency would not get far in these columns. */
        site.shift = dependence->ordering == SPT_BY_PHASE ? (double)i / (double)columns : 0;
        site.letter = lettered ? (int)(i % letters) : -1;
        const spt_box entry = far_entry(dependence, first, &site);
        spread.radius = fmax(spread.radius, spt_box_radius(entry, spt_box_middle(entry)));
        spread.size = fmax(spread.size, spt_box_radius(entry, 0));
    }
    return spread;
}

spt_spread spt_dependence_spread(const spt_dependence *dependence, spt_column_site site)
{
    const double from = fabs(site.from);
    spt_spread largest = {0, 0};
    for (int left = 0; left <= (dependence->op->domain == SPT_LINE); left++) {
        spt_spread sum = {0, 0};
        site.from = left ? -from : from;
        for (size_t t = 0; t < dependence->count; t += dependence->terms[t].diagonal->period) {
            if (is_on_side(dependence, &dependence->terms[t], left)) {
                const spt_spread own = spread_of_diagonal(dependence, &dependence->terms[t], site);
                sum = (spt_spread){sum.radius + own.radius, sum.size + own.size};
            }
        }
        largest = (spt_spread){fmax(largest.radius, sum.radius), fmax(largest.size, sum.size)};
    }
    return largest;
}
