/* The parts of an operator file. */
#ifndef SPT_INPUT_READER_H
#define SPT_INPUT_READER_H

#include "input/document.h"
#include "operator/model.h"

typedef struct spt_reader {
    spt_document document;
    const char *folder; /* NULL if no file may be named */
    size_t allowance;   /* bytes of matrix files that may still be read */
    spt_operator *op;
    spt_error *error;
} spt_reader;

static inline spt_place spt_place_of(const spt_reader *in, const spt_yaml_node *node)
{
    return spt_node_place(&in->document, node);
}

static inline const char *spt_text_of(const spt_reader *in, const spt_yaml_node *node)
{
    return spt_node_text(&in->document, node);
}

static inline const spt_yaml_node *spt_first_child(const spt_reader *in, const spt_yaml_node *node)
{
    return spt_node_at(&in->document, node->child);
}

static inline const spt_yaml_node *spt_next_node(const spt_reader *in, const spt_yaml_node *node)
{
    return spt_node_at(&in->document, node->next);
}

/* The value that follows a map's key. */
static inline const spt_yaml_node *spt_value_of(const spt_reader *in, const spt_yaml_node *key)
{
    return &in->document.nodes[key->next];
}

/* A key or a word in lower case, with '-' for any dash, underscore or inner blank. */
spt_excerpt spt_plain_word(const char *text);

/* Sets values[i] to the value of keys[i] in the map, or NULL. Refuses any other key, and any key
 * twice. `what` names the map in messages. */
spt_status spt_read_keys(const spt_reader *in, const spt_yaml_node *map, const char *what,
                         const char *const *keys, size_t count, const spt_yaml_node **values);

spt_status spt_read_formula(const spt_reader *in, const spt_yaml_node *node, char variable,
                            spt_formula *formula);

/* A number, or a formula at variable = x. */
spt_status spt_read_number(const spt_reader *in, const spt_yaml_node *node, char variable, double x,
                           double complex *value);

spt_status spt_read_diagonals(const spt_reader *in, const spt_yaml_node *map, spt_pattern *pattern);
spt_status spt_read_block(spt_reader *in, const spt_yaml_node *node, spt_given_matrix *block);
spt_status spt_read_impurities(spt_reader *in, const spt_yaml_node *node);

/* Fills the reader's new operator from its document. */
spt_status spt_read_operator(spt_reader *in);

#endif
