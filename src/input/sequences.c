/* The `sequences` and the `seed` of an operator file. */
#include "base/memory.h"
#include "formula/characters.h"
#include "input/reader.h"

#include <string.h>

typedef enum sequence_key { RANDOM, UNIFORM, SUBSTITUTION, VALUES, SEQUENCE_KEYS } sequence_key;

static const char *const sequence_keys[SEQUENCE_KEYS] = {"random", "uniform", "substitution",
                                                         "values"};

static spt_status read_value(const spt_reader *in, const spt_yaml_node *node, spt_points *values)
{
    double complex value = 0;
    SPT_TRY(spt_read_number(in, node, &value));
    return spt_points_add(values, value) ? SPT_OK : SPT_OUT_OF_MEMORY(in->error);
}

static spt_status read_draws(const spt_reader *in, const spt_yaml_node *list,
                             spt_sequence *sequence)
{
    const spt_place place = spt_place_of(in, list);
    const size_t count = list->kind == SPT_LIST ? list->count : 0;
    if (sequence->kind == SPT_SEQUENCE_UNIFORM && count != 2) {
        return SPT_REFUSE(in->error, place,
                          "'uniform' takes the two ends of an interval, as in 'uniform: [-1, 1]'");
    }
    if (count < 1 || count > SPT_MAX_RANDOM_VALUES) {
        return SPT_REFUSE(in->error, place,
                          "'random' takes a list of values, from 1 to the limit of %d, as in "
                          "'random: [-1, 1]'",
                          SPT_MAX_RANDOM_VALUES);
    }
    for (const spt_yaml_node *item = spt_first_child(in, list); item != NULL;
         item = spt_next_node(in, item)) {
        SPT_TRY(read_value(in, item, &sequence->values));
    }
    return SPT_OK;
}

static spt_status read_letter(const spt_reader *in, const spt_yaml_node *key, char *letter)
{
    const char *text = spt_text_of(in, key);
    if ((!spt_is_letter(text[0]) && !spt_is_digit(text[0])) || text[1] != '\0') {
        return SPT_REFUSE(in->error, spt_place_of(in, key),
                          "'%s' is no letter of a substitution; use one Latin letter or digit, "
                          "and a space after the colon",
                          spt_excerpt_of(text, strlen(text)).text);
    }
    *letter = text[0];
    return SPT_OK;
}

static const spt_yaml_node *next_key(const spt_reader *in, const spt_yaml_node *key)
{
    return spt_next_node(in, spt_value_of(in, key));
}

static spt_status read_alphabet(const spt_reader *in, const spt_yaml_node *rules, char *names)
{
    if (rules->kind != SPT_MAP || rules->count == 0 || rules->count / 2 > SPT_MAX_LETTERS) {
        return SPT_REFUSE(in->error, spt_place_of(in, rules),
                          "'substitution' takes a word for each letter, as in '{a: ab, b: a}', up "
                          "to the limit of %d letters",
                          SPT_MAX_LETTERS);
    }
    for (const spt_yaml_node *key = spt_first_child(in, rules); key != NULL;
         key = next_key(in, key)) {
        char letter = 0;
        SPT_TRY(read_letter(in, key, &letter));
        if (strchr(names, letter) != NULL) {
            return SPT_REFUSE(in->error, spt_place_of(in, key),
                              "duplicate key '%c': a letter has one word; keep one", letter);
        }
        names[strlen(names)] = letter;
    }
    return SPT_OK;
}

static spt_status read_image(const spt_reader *in, const spt_yaml_node *node, const char *names,
                             uint8_t *image, int *length)
{
    const char *text = spt_text_of(in, node);
    const spt_place place = spt_place_of(in, node);
    const char *at = spt_skip_blanks(text);
    for (; *at != '\0' && *length < SPT_MAX_IMAGE; at = spt_skip_blanks(at + 1)) {
        const char *found = strchr(names, *at);
        if (found == NULL) {
            return SPT_REFUSE(in->error, spt_place_within(place, text, (size_t)(at - text)),
                              "the word '%s' has a letter with no rule; the letters are '%s'",
                              spt_excerpt_of(text, strlen(text)).text, names);
        }
        image[(*length)++] = (uint8_t)(found - names);
    }
    return *length > 0 && *at == '\0'
               ? SPT_OK
               : SPT_REFUSE(in->error, place,
                            "a letter needs a word such as 'ab', from 1 to the limit of %d letters",
                            SPT_MAX_IMAGE);
}

/* Sets nodes[a] to the value of letter a. */
static spt_status find_values(const spt_reader *in, const spt_yaml_node *map, const char *names,
                              const spt_yaml_node **nodes)
{
    if (map->kind != SPT_MAP) {
        return SPT_REFUSE(in->error, spt_place_of(in, map),
                          "'values' takes a number for each letter, as in '{a: 1, b: -1}'");
    }
    for (const spt_yaml_node *key = spt_first_child(in, map); key != NULL;
         key = next_key(in, key)) {
        char letter = 0;
        SPT_TRY(read_letter(in, key, &letter));
        const char *found = strchr(names, letter);
        if (found == NULL || nodes[found - names] != NULL) {
            return SPT_REFUSE(in->error, spt_place_of(in, key),
                              "the letter '%c' has %s; give one value for each of '%s'", letter,
                              found == NULL ? "no rule" : "a value already", names);
        }
        nodes[found - names] = spt_value_of(in, key);
    }
    return SPT_OK;
}

/* A digit that is given no value stands for itself. */
static spt_status read_letter_values(const spt_reader *in, const spt_yaml_node *map,
                                     spt_place place, const char *names, spt_points *values)
{
    const spt_yaml_node *nodes[SPT_MAX_LETTERS] = {NULL};
    if (map != NULL) {
        SPT_TRY(find_values(in, map, names, nodes));
    }
    for (size_t a = 0; names[a] != '\0'; a++) {
        if (nodes[a] != NULL) {
            SPT_TRY(read_value(in, nodes[a], values));
        } else if (!spt_is_digit(names[a])) {
            return SPT_REFUSE(in->error, map != NULL ? spt_place_of(in, map) : place,
                              "the letter '%c' has no value; give one for each letter, as in "
                              "'values: {a: 1, b: -1}'",
                              names[a]);
        } else if (!spt_points_add(values, names[a] - '0')) {
            return SPT_OUT_OF_MEMORY(in->error);
        }
    }
    return SPT_OK;
}

static spt_status read_substitution(const spt_reader *in, const spt_yaml_node *rules,
                                    const spt_yaml_node *values, spt_sequence *sequence)
{
    char names[SPT_MAX_LETTERS + 1] = "";
    const spt_place place = spt_place_of(in, rules);
    spt_substitution *s = &sequence->substitution;
    SPT_TRY(read_alphabet(in, rules, names));
    for (const spt_yaml_node *key = spt_first_child(in, rules); key != NULL;
         key = next_key(in, key), s->letters++) {
        SPT_TRY(read_image(in, spt_value_of(in, key), names, s->images[s->letters],
                           &s->image_lengths[s->letters]));
    }
    SPT_TRY(read_letter_values(in, values, place, names, &sequence->values));
    return spt_substitution_prepare(s, names, place, in->error);
}

static spt_status read_sequence(const spt_reader *in, const spt_yaml_node *map,
                                spt_sequence *sequence)
{
    const spt_yaml_node *given[SEQUENCE_KEYS];
    SPT_TRY(spt_read_keys(in, map, "a sequence", sequence_keys, SEQUENCE_KEYS, given));
    if ((given[RANDOM] != NULL) + (given[UNIFORM] != NULL) + (given[SUBSTITUTION] != NULL) != 1) {
        return SPT_REFUSE(in->error, spt_place_of(in, map),
                          "a sequence takes exactly one of 'random', 'uniform' and 'substitution'");
    }
    if (given[SUBSTITUTION] != NULL) {
        sequence->kind = SPT_SEQUENCE_SUBSTITUTION;
        return read_substitution(in, given[SUBSTITUTION], given[VALUES], sequence);
    }
    if (given[VALUES] != NULL) {
        return SPT_REFUSE(in->error, spt_place_of(in, given[VALUES]),
                          "'values' goes with 'substitution'; list a random sequence's values "
                          "under 'random'");
    }
    sequence->kind = given[RANDOM] != NULL ? SPT_SEQUENCE_RANDOM : SPT_SEQUENCE_UNIFORM;
    return read_draws(in, given[RANDOM] != NULL ? given[RANDOM] : given[UNIFORM], sequence);
}

static spt_status read_seed(const spt_reader *in, const spt_yaml_node *node, uint64_t *seed)
{
    double complex value = 1;
    if (node != NULL) {
        SPT_TRY(spt_read_number(in, node, &value));
        if (!spt_is_integer(value) || creal(value) < 0) {
            return SPT_REFUSE(in->error, spt_place_of(in, node),
                              "the seed must be a whole number from 0 to 2^53");
        }
    }
    *seed = (uint64_t)creal(value);
    return SPT_OK;
}

spt_status spt_read_sequences(spt_reader *in, const spt_yaml_node *map, const spt_yaml_node *seed)
{
    spt_sequences *sequences = &in->op->sequences;
    SPT_TRY(read_seed(in, seed, &sequences->seed));
    if (map == NULL) {
        return SPT_OK;
    }
    if (map->kind != SPT_MAP || map->count == 0) {
        return SPT_REFUSE(in->error, spt_place_of(in, map),
                          "'sequences' needs indented names, as in 'v: {random: [-1, 1]}', with a "
                          "space after each colon");
    }
    in->keeps_document = true;
    sequences->at = spt_allocate(SPT_MAX_SEQUENCES, sizeof *sequences->at);
    if (sequences->at == NULL) {
        return SPT_OUT_OF_MEMORY(in->error);
    }
    for (const spt_yaml_node *key = spt_first_child(in, map); key != NULL;
         key = next_key(in, key)) {
        SPT_TRY(spt_declare_sequence(in, key));
        SPT_TRY(read_sequence(in, spt_value_of(in, key), &sequences->at[sequences->count++]));
    }
    return SPT_OK;
}
