/* An operator file as a tree of scalars, lists and maps. */
#ifndef SPT_OPERATOR_TREE_H
#define SPT_OPERATOR_TREE_H

#include "base/text.h"
#include "formula/place.h"

#include <stdint.h>

typedef enum spt_node_kind { SPT_SCALAR, SPT_LIST, SPT_MAP } spt_node_kind;

/* A map's children are its keys and values in turn. Links are indices; 0 is none. */
typedef struct spt_yaml_node {
    spt_node_kind kind;
    uint32_t line, column; /* of a scalar, where its text starts */
    bool folded;
    uint32_t text; /* offset in the document's strings */
    uint32_t child, next;
    uint32_t count; /* of children */
} spt_yaml_node;

typedef struct spt_document {
    const char *file;
    spt_yaml_node *nodes; /* the root is at 1 */
    size_t count;
    size_t capacity;
    spt_text strings;
} spt_document;

/* The value of a key at the top level, or NULL. */
const spt_yaml_node *spt_document_find(const spt_document *document, const char *word);

/* The caller frees the copy, even on failure. */
spt_status spt_document_copy(const spt_document *from, spt_document *to, spt_error *error);

/* Makes the node a scalar with this text. Pointers to the document's texts become invalid. */
spt_status spt_document_replace(spt_document *document, const spt_yaml_node *node, const char *text,
                                spt_error *error);
void spt_document_free(spt_document *document);

/* A key or a word in lower case, with '-' for any dash, underscore or inner blank. */
spt_excerpt spt_plain_word(const char *text);

/* NULL for the link 0. */
static inline const spt_yaml_node *spt_node_at(const spt_document *document, uint32_t link)
{
    return link > 0 ? &document->nodes[link] : NULL;
}

/* Empty unless the node is a scalar. */
static inline const char *spt_node_text(const spt_document *document, const spt_yaml_node *node)
{
    return document->strings.data + node->text;
}

static inline spt_place spt_node_place(const spt_document *document, const spt_yaml_node *node)
{
    return (spt_place){document->file, node->line, node->column, node->folded};
}

#endif
