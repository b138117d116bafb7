/* Listing the trees of words. */
#include "aperiodic/words.h"

#include "aperiodic/draws.h"
#include "base/memory.h"

/* A decaying part gets trees of its own up to MOST_RADIUS, or until it is DECAY_SHARE of the noise.
 * No bound depends on these. */
enum { MOST_LETTERS = 64, LONGEST_WINDOW = 24, MOST_RADIUS = 8 };
#define DECAY_SHARE 0.02

typedef struct listing {
    spt_column_source *source;
    const spt_units *units;
    spt_word_trees *words;
    spt_alphabet alphabet;
    int lower, upper;
    int64_t radius;
    spt_deviation deviation;
    double complex *columns; /* n + 2d of B - shift, scaled: by column, by letter, by diagonal */
} listing;

/* Where windows start: at a column of the operator if `from` is 0, else at that residue far out. */
typedef struct window_start {
    int64_t column;
    double from;
} window_start;

static double complex *column_at(const listing *job, int i, int letter)
{
    const ptrdiff_t d = job->source->d;
    return job->columns + ((i + d) * job->words->letters + letter) * (2 * d + 1) + d;
}

static spt_status fill_columns(listing *job, window_start start, spt_error *error)
{
    const int d = job->source->d;
    const bool half_line = start.from == 0 && job->source->dependence->op->domain == SPT_HALF_LINE;
    /* Any phase and any letter of a substitution may come with a word. */
    const double drift = job->source->dependence->ordering == SPT_BY_PHASE ? 1 : 0;
    for (int i = -d; i < job->words->columns + d; i++) {
        for (int a = 0; a < job->words->letters; a++) {
            const spt_column_site site = {
                start.column + i, start.from, drift, -1, spt_letter(&job->alphabet, (size_t)a), 0};
            double complex *column = column_at(job, i, a);
            const bool exists = !half_line || site.column >= 0;
            if (exists) {
                SPT_TRY(spt_column_enclose(job->source, &site, error));
                spt_column_centres(job->source, column - d);
                spt_deviation_include(&job->deviation, job->source, column - d);
                column[0] -= job->units->shift;
            }
            for (int k = -d; k <= d; k++) {
                column[k] = exists ? column[k] * job->units->scale : 0;
            }
        }
    }
    return SPT_OK;
}

static bool is_drawn(const listing *job, int k)
{
    const int d = job->source->d;
    for (int i = -d; i < job->words->columns + d; i++) {
        for (int a = 1; a < job->words->letters; a++) {
            if (column_at(job, i, a)[k] != column_at(job, i, 0)[k]) {
                return true;
            }
        }
    }
    return false;
}

/* Column i of the adjoint holds B[i, i - k] for each diagonal k, and so letter i - k if that
 * diagonal is drawn. */
static void find_offsets(const listing *job, spt_word_tree *tree)
{
    int first = -1;
    for (int e = 0; e <= job->words->width; e++) {
        if (is_drawn(job, job->lower - e)) {
            first = first < 0 ? e : first;
            tree->spread = tree->offsets[e] = e - first;
        }
    }
}

static bool add_tree(listing *job, bool adjoint)
{
    spt_word_trees *words = job->words;
    const size_t height = (size_t)words->width + 1;
    spt_word_tree *tree = &words->trees[words->count++];
    *tree = (spt_word_tree){
        adjoint, adjoint ? job->lower : job->upper,
        spt_allocate((size_t)(words->columns * words->letters) * height, sizeof *tree->entries),
        spt_allocate(height, sizeof *tree->offsets), 0};
    if (tree->entries == NULL || tree->offsets == NULL) {
        return false;
    }
    double complex *entry = tree->entries;
    for (int i = 0; i < words->columns; i++) {
        for (int m = -tree->above; m <= words->width - tree->above; m++) {
            for (int a = 0; a < words->letters; a++) {
                *entry++ = adjoint ? conj(column_at(job, i + m, a)[-m]) : column_at(job, i, a)[m];
            }
        }
    }
    if (adjoint) {
        find_offsets(job, tree);
    }
    words->depth = (int)spt_max(words->depth, words->columns + tree->spread);
    words->rows += pow(words->letters, words->columns + tree->spread + 1) / (words->letters - 1);
    return true;
}

/* Far out, with period 1 and one diagonal drawn, the transpose of a window is the window of the
 * reversed word, with rows and columns reversed. Then the adjoint adds nothing. */
static spt_status add_trees(listing *job, window_start start, spt_error *error)
{
    SPT_TRY(fill_columns(job, start, error));
    int drawn = 0;
    for (int k = -job->upper; k <= job->lower; k++) {
        drawn += is_drawn(job, k);
    }
    const bool reversible = start.from != 0 && job->source->dependence->period == 1 && drawn <= 1;
    return add_tree(job, false) && (reversible || add_tree(job, true)) ? SPT_OK
                                                                       : SPT_OUT_OF_MEMORY(error);
}

/* A window that is not far starts within n + d before a near part, or within d after it. */
static spt_status list_trees(listing *job, const spt_range *near, size_t count, spt_error *error)
{
    const spt_dependence *dependence = job->source->dependence;
    const double from = job->radius > 0 ? (double)job->radius : SPT_REMOTE;
    for (int64_t i = 0; i < spt_far_sides(dependence) * dependence->period; i++) {
        const window_start start = {i % dependence->period, i < dependence->period ? from : -from};
        SPT_TRY(add_trees(job, start, error));
    }
    for (size_t i = 0; i < count; i++) {
        for (int64_t j = near[i].lo; j < near[i].hi - job->words->columns; j++) {
            SPT_TRY(add_trees(job, (window_start){j, 0}, error));
        }
    }
    return SPT_OK;
}

static void drop_trees(spt_word_trees *words)
{
    for (size_t t = 0; t < words->count; t++) {
        free(words->trees[t].entries);
        free(words->trees[t].offsets);
    }
    free(words->trees);
    *words = (spt_word_trees){.letters = words->letters, .width = words->width};
}

/* Lists the trees for windows of n columns, unless they are sure to need more than `rows`. */
static spt_status try_length(listing *job, int n, double rows, spt_error *error)
{
    const spt_dependence *dependence = job->source->dependence;
    const size_t d = (size_t)job->source->d;
    spt_word_trees *words = job->words;
    size_t count = 0;
    spt_range *near = spt_near_columns(dependence, job->radius, n + (int64_t)d, &count);
    if (near == NULL) {
        return SPT_OUT_OF_MEMORY(error);
    }
    int64_t starts = spt_far_sides(dependence) * dependence->period;
    for (size_t i = 0; i < count; i++) {
        starts += near[i].hi - n - near[i].lo;
    }
    spt_status status = SPT_OK;
    if ((double)starts * pow(words->letters, n) <= rows) {
        words->columns = n;
        words->trees = spt_allocate(2 * (size_t)starts, sizeof *words->trees);
        job->columns = spt_allocate(((size_t)n + 2 * d) * (size_t)words->letters * (2 * d + 1),
                                    sizeof *job->columns);
        status = words->trees != NULL && job->columns != NULL ? list_trees(job, near, count, error)
                                                              : SPT_OUT_OF_MEMORY(error);
        free(job->columns);
    }
    free(near);
    return status;
}

static spt_status list_longest(listing *job, double rows, spt_error *error)
{
    for (int n = LONGEST_WINDOW; n > 0 && job->words->count == 0; n--) {
        SPT_TRY(try_length(job, n, rows, error));
        if (job->words->rows > rows) {
            drop_trees(job->words);
        }
    }
    job->words->distance = spt_deviation_norm(&job->deviation);
    return SPT_OK;
}

spt_status spt_word_trees_make(spt_column_source *source, const spt_box *hull,
                               const spt_units *units, double rows, spt_word_trees *words,
                               spt_error *error)
{
    const spt_dependence *dependence = source->dependence;
    listing job = {
        source, units, words,
        .radius = spt_settling_radius(dependence, DECAY_SHARE * dependence->noise, MOST_RADIUS)};
    for (int k = 1; k <= source->d; k++) {
        job.lower = spt_box_radius(hull[source->d + k], 0) > 0 ? k : job.lower;
        job.upper = spt_box_radius(hull[source->d - k], 0) > 0 ? k : job.upper;
    }
    spt_status status = SPT_OK;
    if (!spt_alphabet_cover(dependence, MOST_LETTERS, &job.alphabet) ||
        !spt_deviation_make(source->d, &job.deviation)) {
        status = SPT_OUT_OF_MEMORY(error);
    }
    *words = (spt_word_trees){.letters = (int)job.alphabet.count, .width = job.lower + job.upper};
    if (status == SPT_OK && words->letters > 1) {
        status = list_longest(&job, rows, error);
    }
    free(job.alphabet.letters);
    free(job.deviation.radii);
    return status;
}

void spt_word_trees_free(spt_word_trees *words)
{
    drop_trees(words);
}
