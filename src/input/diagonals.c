/* The `diagonals` of an operator file. */
#include "base/memory.h"
#include "formula/characters.h"
#include "input/reader.h"
#include "input/scan.h"

#include <string.h>

/* The rules' keys sort after all integers, so that these are in place first and win. */
enum { BELOW = SPT_MAX_DEGREE + 1, ABOVE };

typedef struct keyed {
    int64_t k;
    const spt_yaml_node *key;
} keyed;

static spt_status read_key(const spt_reader *in, const spt_yaml_node *key, int64_t *k)
{
    const char *text = spt_text_of(in, key);
    const char *at = spt_skip_blanks(text);
    double number = 0;
    if (spt_lower(*at) == 'k') {
        const char *relation = spt_skip_blanks(at + 1);
        if (*relation == '>' || *relation == '<') {
            at = spt_skip_blanks(relation + 1);
            *k = *relation == '>' ? BELOW : ABOVE;
            if (*at == '0' && *spt_skip_blanks(at + 1) == '\0') {
                return SPT_OK;
            }
        }
    } else if ((at = spt_scan_real(at, NULL, &number)) != NULL && *spt_skip_blanks(at) == '\0' &&
               number == floor(number)) {
        if (fabs(number) > SPT_MAX_DEGREE) {
            return SPT_REFUSE(in->error, spt_place_of(in, key),
                              "the diagonal is beyond the limit of %d", SPT_MAX_DEGREE);
        }
        *k = (int64_t)number;
        return SPT_OK;
    }
    return SPT_REFUSE(in->error, spt_place_of(in, key),
                      "unknown key '%s'; a diagonal's key is an integer, 'k>0' or 'k<0'",
                      spt_excerpt_of(text, strlen(text)).text);
}

static int by_key(const void *a, const void *b)
{
    const keyed *first = a;
    const keyed *second = b;
    const int64_t gap = first->k != second->k ? first->k - second->k : first->key - second->key;
    return (gap > 0) - (gap < 0);
}

/* A lone value is a list of one. */
static spt_status open_list(const spt_reader *in, const spt_yaml_node *value,
                            const spt_yaml_node **item, size_t *count)
{
    *item = value->kind == SPT_LIST ? spt_first_child(in, value) : value;
    *count = value->kind == SPT_LIST ? value->count : 1;
    if (*count < 1 || *count > SPT_MAX_PERIOD) {
        return SPT_REFUSE(in->error, spt_place_of(in, value),
                          "the list has %zu values; a period is from 1 to the limit of %d", *count,
                          SPT_MAX_PERIOD);
    }
    return SPT_OK;
}

static spt_status read_listed(const spt_reader *in, int64_t k, const spt_yaml_node *value,
                              spt_pattern *pattern)
{
    const spt_yaml_node *item = NULL;
    size_t count = 0;
    SPT_TRY(open_list(in, value, &item, &count));
    double complex *values = spt_allocate(count, sizeof *values);
    spt_status status = values != NULL ? SPT_OK : SPT_OUT_OF_MEMORY(in->error);
    for (size_t j = 0; j < count && status == SPT_OK; j++, item = spt_next_node(in, item)) {
        status = spt_read_number(in, item, 'k', (double)k, &values[j]);
    }
    if (status == SPT_OK) {
        status = spt_pattern_set(pattern, k, values, count, spt_place_of(in, value), in->error);
    }
    free(values);
    return status;
}

static spt_status read_rule(const spt_reader *in, int direction, const spt_yaml_node *value,
                            spt_pattern *pattern)
{
    const spt_yaml_node *item = NULL;
    size_t count = 0;
    SPT_TRY(open_list(in, value, &item, &count));
    spt_rule *rule = direction > 0 ? &pattern->below : &pattern->above;
    rule->formulas = spt_allocate(count, sizeof *rule->formulas);
    if (rule->formulas == NULL) {
        return SPT_OUT_OF_MEMORY(in->error);
    }
    for (; rule->period < count; rule->period++, item = spt_next_node(in, item)) {
        SPT_TRY(spt_read_formula(in, item, 'k', &rule->formulas[rule->period]));
    }
    return spt_pattern_apply_rule(pattern, direction, in->op->tail.count > 0,
                                  spt_place_of(in, value), in->error);
}

static spt_status read_in_order(const spt_reader *in, const spt_yaml_node *map, keyed *keys,
                                spt_pattern *pattern)
{
    size_t count = 0;
    for (const spt_yaml_node *key = spt_first_child(in, map); key != NULL;
         key = spt_next_node(in, spt_value_of(in, key))) {
        keys[count].key = key;
        SPT_TRY(read_key(in, key, &keys[count++].k));
    }
    qsort(keys, count, sizeof *keys, by_key);
    for (size_t i = 0; i < count; i++) {
        const spt_yaml_node *key = keys[i].key;
        if (i > 0 && keys[i].k == keys[i - 1].k) {
            const char *text = spt_text_of(in, key);
            return SPT_REFUSE(in->error, spt_place_of(in, key),
                              "duplicate key '%s': line %u has it already; keep one",
                              spt_excerpt_of(text, strlen(text)).text, keys[i - 1].key->line);
        }
        const spt_yaml_node *value = spt_value_of(in, key);
        SPT_TRY(keys[i].k >= BELOW ? read_rule(in, keys[i].k == BELOW ? 1 : -1, value, pattern)
                                   : read_listed(in, keys[i].k, value, pattern));
    }
    return SPT_OK;
}

spt_status spt_read_diagonals(const spt_reader *in, const spt_yaml_node *map, spt_pattern *pattern)
{
    if (map->kind != SPT_MAP || map->count == 0) {
        return SPT_REFUSE(in->error, spt_place_of(in, map),
                          "'diagonals' needs indented keys, as in '1: 0.5' or 'k>0: 2^-k', with a "
                          "space after the colon");
    }
    keyed *keys = spt_allocate(map->count / 2, sizeof *keys);
    const spt_status status =
        keys != NULL ? read_in_order(in, map, keys, pattern) : SPT_OUT_OF_MEMORY(in->error);
    free(keys);
    return status;
}
