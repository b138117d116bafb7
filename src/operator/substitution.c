#include "operator/substitution.h"

#include "base/limits.h"
#include "base/memory.h"

#include <string.h>

#define LONGEST_ITERATE (4 * SPT_MAX_POSITION + 1)

/* A set of letters has one bit for each. */
static unsigned image_of_set(const spt_substitution *s, unsigned set)
{
    unsigned image = 0;
    for (int a = 0; a < s->letters; a++) {
        for (int i = 0; i < s->image_lengths[a] && ((set >> a) & 1U) != 0; i++) {
            image |= 1U << s->images[a][i];
        }
    }
    return image;
}

/* By Wielandt's theorem, s is primitive exactly if each image under s^((m - 1)^2 + 1) holds all m
 * letters. */
static spt_status check_primitive(const spt_substitution *s, const char *names, spt_place place,
                                  spt_error *error)
{
    for (int a = 0; a < s->letters; a++) {
        unsigned set = 1U << a;
        for (int k = 0; k <= (s->letters - 1) * (s->letters - 1); k++) {
            set = image_of_set(s, set);
        }
        for (int b = 0; b < s->letters; b++) {
            if (((set >> b) & 1U) == 0) {
                return SPT_REFUSE(error, place,
                                  "the substitution is not primitive: iterates of '%c' keep "
                                  "lacking '%c'; applied often enough, the rules must turn each "
                                  "letter into a word that holds all letters",
                                  names[a], names[b]);
            }
        }
    }
    return s->letters > 1 || s->image_lengths[0] > 1
               ? SPT_OK
               : SPT_REFUSE(error, place, "the substitution does not grow; lengthen its word");
}

static int end_of_image(const spt_substitution *s, int letter, bool last)
{
    return s->images[letter][last ? s->image_lengths[letter] - 1 : 0];
}

/* After how many steps the first, or the last, letter of the iterates is `letter` again; or 0. */
static int cycle_of(const spt_substitution *s, int letter, bool last)
{
    int at = letter;
    for (int k = 1; k <= s->letters; k++) {
        at = end_of_image(s, at, last);
        if (at == letter) {
            return k;
        }
    }
    return 0;
}

/* A letter that comes just before y in some iterate. Either y follows a letter in an image, or it
 * starts the image of a letter whose predecessor is known. */
static int predecessor(const spt_substitution *s, int y)
{
    int before[SPT_MAX_LETTERS];
    for (int a = 0; a < SPT_MAX_LETTERS; a++) {
        before[a] = -1;
    }
    while (before[y] < 0) {
        for (int a = 0; a < s->letters; a++) {
            for (int i = 1; i < s->image_lengths[a]; i++) {
                before[s->images[a][i]] = s->images[a][i - 1];
            }
            if (before[a] >= 0) {
                before[s->images[a][0]] = end_of_image(s, before[a], true);
            }
        }
    }
    return before[y];
}

static void find_fixed_letters(spt_substitution *s)
{
    int y = 0;
    while (cycle_of(s, y, false) == 0) {
        y = end_of_image(s, y, false);
    }
    s->right = (spt_fixed_letter){y, cycle_of(s, y, false)};
    /* Each round takes a pair xy that occurs to another with the same y. */
    int x = predecessor(s, y);
    while (cycle_of(s, x, true) == 0) {
        for (int k = 0; k < s->right.cycle; k++) {
            x = end_of_image(s, x, true);
        }
    }
    s->left = (spt_fixed_letter){x, cycle_of(s, x, true)};
}

/* Goes on for a whole cycle past the first power whose images are all long enough. */
static bool tabulate_lengths(spt_substitution *s)
{
    const size_t letters = (size_t)s->letters;
    size_t capacity = 0;
    int spare = s->letters + 1;
    for (size_t k = 0; spare > 0; k++) {
        if (!SPT_RESERVE(s->lengths, capacity, (k + 1) * letters)) {
            return false;
        }
        int64_t shortest = LONGEST_ITERATE;
        for (size_t a = 0; a < letters; a++) {
            int64_t length = k == 0;
            for (int i = 0; k > 0 && i < s->image_lengths[a]; i++) {
                length += s->lengths[(k - 1) * letters + s->images[a][i]];
            }
            s->lengths[k * letters + a] = spt_min(length, LONGEST_ITERATE);
            shortest = spt_min(shortest, length);
        }
        spare -= shortest == LONGEST_ITERATE;
    }
    return true;
}

spt_status spt_substitution_prepare(spt_substitution *s, const char *names, spt_place place,
                                    spt_error *error)
{
    SPT_TRY(check_primitive(s, names, place, error));
    find_fixed_letters(s);
    return tabulate_lengths(s) ? SPT_OK : SPT_OUT_OF_MEMORY(error);
}

void spt_substitution_free(spt_substitution *s)
{
    free(s->lengths);
    s->lengths = NULL;
}

bool spt_substitution_equal(const spt_substitution *a, const spt_substitution *b)
{
    bool equal = a->letters == b->letters;
    for (int letter = 0; equal && letter < a->letters; letter++) {
        equal = a->image_lengths[letter] == b->image_lengths[letter] &&
                memcmp(a->images[letter], b->images[letter], (size_t)a->image_lengths[letter]) == 0;
    }
    return equal;
}

/* s^k(a) is s^(k - 1) of each letter of s(a) in turn. With `backwards`, the index counts from the
 * end. */
static int descend(const spt_substitution *s, int k, int letter, int64_t index, bool backwards)
{
    for (; k > 0; k--) {
        const uint8_t *at = s->images[letter] + (backwards ? s->image_lengths[letter] - 1 : 0);
        for (; index >= spt_iterate_length(s, k - 1, *at); at += backwards ? -1 : 1) {
            index -= spt_iterate_length(s, k - 1, *at);
        }
        letter = *at;
    }
    return letter;
}

int spt_iterate_letter(const spt_substitution *s, int k, int letter, int64_t index)
{
    return descend(s, k, letter, index, false);
}

int spt_substitution_letter(const spt_substitution *s, int64_t n)
{
    const spt_fixed_letter fixed = n < 0 ? s->left : s->right;
    const int64_t index = n < 0 ? -1 - n : n;
    int k = 0;
    while (spt_iterate_length(s, k, fixed.letter) <= index) {
        k += fixed.cycle;
    }
    return descend(s, k, fixed.letter, index, n < 0);
}
