/* The right half u of the sequence satisfies u = s^k(u). So once no s^k(a) is shorter than a
 * factor, that factor starts in some s^k(a) and ends there or in the s^k(b) after it, where ab
 * occurs in u. If v counts the letters before that ab, then s^k(a) starts at the index
 *
 *     sum over the letters c of v_c |s^k(c)|,
 *
 * and so v mod the period gives its residue. An occurrence is such a triple (v, a, b). */
#include "aperiodic/factors.h"

#include "base/limits.h"
#include "base/memory.h"

#include <string.h>

enum { MOST_OCCURRENCES = 1 << 18, MOST_TEXT = 1 << 22 };

typedef struct occurrence {
    int64_t counts[SPT_MAX_LETTERS]; /* v, mod the period */
    int first, second;
} occurrence;

typedef struct occurrence_set {
    const spt_substitution *s;
    int64_t period;
    size_t size;
    bool *holds; /* by the number below */
} occurrence_set;

static double count_occurrences(const spt_substitution *s, int64_t period)
{
    return pow((double)period, s->letters) * s->letters * s->letters;
}

bool spt_factors_follow(const spt_substitution *s, int64_t period)
{
    return count_occurrences(s, period) <= MOST_OCCURRENCES;
}

static size_t number_of(const occurrence_set *set, const occurrence *o)
{
    int64_t number = 0;
    for (int c = set->s->letters; c-- > 0;) {
        number = number * set->period + o->counts[c] % set->period;
    }
    return (size_t)((number * set->s->letters + o->first) * set->s->letters + o->second);
}

static occurrence occurrence_of(const occurrence_set *set, size_t number)
{
    const size_t letters = (size_t)set->s->letters;
    occurrence o = {.first = (int)(number / letters % letters), .second = (int)(number % letters)};
    int64_t rest = (int64_t)(number / letters / letters);
    for (size_t c = 0; c < letters; c++, rest /= set->period) {
        o.counts[c] = rest % set->period;
    }
    return o;
}

/* Marks the occurrences that start in the image of this one's first letter. */
static void substitute(const occurrence_set *set, const occurrence *from, bool *next)
{
    const spt_substitution *s = set->s;
    occurrence to = {0};
    for (int c = 0; c < s->letters; c++) {
        for (int i = 0; i < s->image_lengths[c]; i++) {
            to.counts[s->images[c][i]] += from->counts[c];
        }
    }
    const uint8_t *image = s->images[from->first];
    const int length = s->image_lengths[from->first];
    for (int i = 0; i < length; i++) {
        to.first = image[i];
        to.second = i + 1 < length ? image[i + 1] : s->images[from->second][0];
        next[number_of(set, &to)] = true;
        to.counts[to.first]++;
    }
}

/* Starts from the occurrence at index 0. Each cycle of substitutions gives those of a longer
 * prefix of u, and so all are found once a cycle adds none. */
static bool find_occurrences(occurrence_set *set)
{
    const spt_substitution *s = set->s;
    set->holds = spt_allocate(set->size, sizeof *set->holds);
    bool *next = spt_allocate(set->size, sizeof *next);
    if (set->holds == NULL || next == NULL) {
        free(next);
        return false;
    }
    const occurrence start = {.first = s->right.letter, .second = spt_substitution_letter(s, 1)};
    set->holds[number_of(set, &start)] = true;
    for (size_t before = 0, found = 1; found > before;) {
        before = found;
        for (int k = 0; k < s->right.cycle; k++) {
            memset(next, 0, set->size * sizeof *next);
            for (size_t i = 0; i < set->size; i++) {
                if (set->holds[i]) {
                    const occurrence o = occurrence_of(set, i);
                    substitute(set, &o, next);
                }
            }
            memcpy(set->holds, next, set->size * sizeof *next);
        }
        found = 0;
        for (size_t i = 0; i < set->size; i++) {
            found += set->holds[i];
        }
    }
    free(next);
    return true;
}

/* The factors met so far, in a hash table with open addressing. */
typedef struct factor_table {
    spt_factor_strip *slots;
    uint64_t *hashes;
    size_t size; /* a power of two, and more than can be put in */
} factor_table;

/* False if it was there already. */
static bool insert(factor_table *table, spt_factor_strip factor, uint64_t hash)
{
    uint64_t state = hash + (uint64_t)factor.residue;
    size_t i = (size_t)(spt_random(&state) * (double)table->size);
    for (; table->slots[i].letters != NULL; i = (i + 1) % table->size) {
        if (table->hashes[i] == hash && table->slots[i].residue == factor.residue &&
            memcmp(table->slots[i].letters, factor.letters, (size_t)factor.length) == 0) {
            return false;
        }
    }
    table->slots[i] = factor;
    table->hashes[i] = hash;
    return true;
}

/* Keeps the parts of the word that hold new factors. The hash is a polynomial in the letters. */
static bool keep_new_parts(spt_factor_strip word, int64_t length, int64_t period,
                           factor_table *table, spt_factors *factors)
{
    const uint64_t base = UINT64_C(0x9E3779B97F4A7C15);
    uint64_t hash = 0;
    uint64_t leading = 1;
    for (int64_t i = 0; i + 1 < length; i++) {
        hash = hash * base + word.letters[i];
        leading *= base;
    }
    int64_t kept = -1; /* the end of this word's last strip */
    for (int64_t i = 0; i + length <= word.length; i++) {
        hash = hash * base + word.letters[i + length - 1];
        const spt_factor_strip factor = {word.letters + i, length, (word.residue + i) % period};
        if (insert(table, factor, hash)) {
            if (i <= kept) {
                factors->at[factors->count - 1].length += i + length - kept;
            } else if (SPT_RESERVE(factors->at, factors->capacity, factors->count + 1)) {
                factors->at[factors->count++] = factor;
            } else {
                return false;
            }
            factors->total += i + length - spt_max(i, kept);
            kept = i + length;
        }
        hash -= leading * word.letters[i];
    }
    return true;
}

/* The words s^k(a) and then length - 1 letters of s^k(b), each with its residue once. They have
 * no letters yet; `pairs` takes a * letters + b for each. */
static bool list_words(const occurrence_set *set, int k, int64_t length, spt_factors *words,
                       int **pairs)
{
    const spt_substitution *s = set->s;
    const size_t most = (size_t)(set->period * s->letters * s->letters);
    bool *listed = spt_allocate(most, sizeof *listed);
    words->at = spt_allocate(most, sizeof *words->at);
    *pairs = spt_allocate(most, sizeof **pairs);
    const bool ok = listed != NULL && words->at != NULL && *pairs != NULL;
    for (size_t i = 0; ok && i < set->size; i++) {
        const occurrence o = occurrence_of(set, i);
        int64_t residue = 0;
        for (int c = 0; c < s->letters; c++) {
            residue = (residue + o.counts[c] * spt_iterate_length(s, k, c)) % set->period;
        }
        const int pair = o.first * s->letters + o.second;
        if (set->holds[i] && !listed[pair * set->period + residue]) {
            listed[pair * set->period + residue] = true;
            (*pairs)[words->count] = pair;
            words->at[words->count] =
                (spt_factor_strip){NULL, spt_iterate_length(s, k, o.first) + length - 1, residue};
            words->total += words->at[words->count++].length;
        }
    }
    free(listed);
    return ok;
}

static bool spell_and_sift(const occurrence_set *set, int k, int64_t length,
                           const spt_factors *words, const int *pairs, spt_factors *factors)
{
    const spt_substitution *s = set->s;
    factor_table table = {.size = (size_t)4 << ilogb((double)words->total)};
    table.slots = spt_allocate(table.size, sizeof *table.slots);
    table.hashes = spt_allocate(table.size, sizeof *table.hashes);
    factors->text = spt_allocate((size_t)words->total, sizeof *factors->text);
    bool ok = table.slots != NULL && table.hashes != NULL && factors->text != NULL;
    uint8_t *at = factors->text;
    for (size_t w = 0; ok && w < words->count; w++) {
        spt_factor_strip word = words->at[w];
        const int64_t first = word.length - length + 1;
        for (int64_t i = 0; i < word.length; i++) {
            at[i] =
                (uint8_t)(i < first ? spt_iterate_letter(s, k, pairs[w] / s->letters, i)
                                    : spt_iterate_letter(s, k, pairs[w] % s->letters, i - first));
        }
        word.letters = at;
        at += word.length;
        ok = keep_new_parts(word, length, set->period, &table, factors);
    }
    free(table.slots);
    free(table.hashes);
    return ok;
}

/* The least multiple k of the cycle for which every s^k(a) has `length` letters. */
static int least_power(const spt_substitution *s, int64_t length)
{
    int k = 0;
    for (int a = 0; a < s->letters; a++) {
        while (spt_iterate_length(s, k, a) < length) {
            k += s->right.cycle;
        }
    }
    return k;
}

spt_status spt_factors_make(const spt_substitution *s, int64_t period, int64_t length,
                            spt_factors *factors, spt_error *error)
{
    *factors = (spt_factors){0};
    const int k = least_power(s, length - 1);
    occurrence_set set = {s, period, (size_t)count_occurrences(s, period), NULL};
    spt_factors words = {0};
    int *pairs = NULL;
    bool ok = find_occurrences(&set) && list_words(&set, k, length, &words, &pairs);
    const bool fits = words.total <= MOST_TEXT;
    ok = ok && (!fits || spell_and_sift(&set, k, length, &words, pairs, factors));
    free(set.holds);
    free(pairs);
    spt_factors_free(&words);
    if (ok && !fits) {
        return SPT_FAIL(error, SPT_BAD_INPUT,
                        "the substitution's words of %lld letters are spread over more than the "
                        "limit of %d letters; give a smaller -N",
                        (long long)length, MOST_TEXT);
    }
    return ok ? SPT_OK : SPT_OUT_OF_MEMORY(error);
}

void spt_factors_free(spt_factors *factors)
{
    free(factors->at);
    free(factors->text);
    *factors = (spt_factors){0};
}
