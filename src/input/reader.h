/* The parts of an operator file. */
#ifndef SPT_INPUT_READER_H
#define SPT_INPUT_READER_H

#include "input/document.h"
#include "operator/model.h"

typedef struct spt_reader {
    spt_document document;
    const char *folder;   /* NULL if no file may be named */
    size_t allowance;     /* bytes of matrix files that may still be read */
    const char *variable; /* to take from those files, or NULL */
    spt_operator *op;
    spt_name *names; /* the user's own: the parameters, and then the sequences */
    size_t name_count, name_capacity;
    char *sequence_names[SPT_MAX_SEQUENCES];
    bool keeps_document; /* the operator cannot be written back without it */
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

static inline spt_scope spt_parameter_scope(const spt_reader *in)
{
    return (spt_scope){in->names, in->op->parameter_count, NULL};
}

/* The value that follows a map's key. */
static inline const spt_yaml_node *spt_value_of(const spt_reader *in, const spt_yaml_node *key)
{
    return &in->document.nodes[key->next];
}

/* Sets values[i] to the value of keys[i] in the map, or NULL. Refuses any other key, and any key
 * twice. `what` names the map in messages. */
spt_status spt_read_keys(const spt_reader *in, const spt_yaml_node *map, const char *what,
                         const char *const *keys, size_t count, const spt_yaml_node **values);

/* A formula in the parameters and these variables; if the first is n, in the sequences too. */
spt_status spt_read_formula(const spt_reader *in, const spt_yaml_node *node,
                            const spt_name *variables, size_t count, spt_formula *formula);

/* Whether the node is a bare number, which is quicker to read than a formula. */
bool spt_is_plain_number(const spt_reader *in, const spt_yaml_node *node, double complex *value);

/* A number, or a formula in the parameters. */
spt_status spt_read_number(const spt_reader *in, const spt_yaml_node *node, double complex *value);

spt_status spt_read_parameters(spt_reader *in, const spt_yaml_node *map);

/* Lets diagonals use the key as the name of the next sequence. */
spt_status spt_declare_sequence(spt_reader *in, const spt_yaml_node *key);

/* Either node may be NULL. */
spt_status spt_read_sequences(spt_reader *in, const spt_yaml_node *map, const spt_yaml_node *seed);

/* A scalar symbol, as a formula in t. Sets *by_argument if it holds an angle outside any wave. */
spt_status spt_read_scalar_symbol(const spt_reader *in, const spt_yaml_node *node,
                                  bool *by_argument, spt_formula *formula);
/* Returns `status`. If that is a refusal and `by_argument`, it is told the range of the angle. */
spt_status spt_explain_angle(const spt_reader *in, bool by_argument, spt_status status);

spt_status spt_read_symbol(spt_reader *in, const spt_yaml_node *node, spt_pattern *pattern);
spt_status spt_read_diagonals(spt_reader *in, const spt_yaml_node *map, spt_pattern *pattern);

/* Where a formula stands, which decides what its author may have meant by a name. */
typedef enum spt_context { SPT_IN_SYMBOL, SPT_IN_DIAGONAL, SPT_IN_RULE } spt_context;

/* Gives the operator a note if the formula probably does not mean what it says. `status` is that of
 * reading it, and is returned; a refusal takes the note instead. */
spt_status spt_note_slips(const spt_reader *in, const spt_yaml_node *node, spt_context context,
                          spt_status status);

spt_status spt_read_block(spt_reader *in, const spt_yaml_node *node, spt_given_matrix *block);
spt_status spt_read_impurities(spt_reader *in, const spt_yaml_node *node);

/* Fills the reader's new operator from its document, and leaves the reader with nothing to free. */
spt_status spt_read_operator(spt_reader *in);

#endif
