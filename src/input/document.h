/* A YAML document as a tree, of bounded size however its aliases nest. */
#ifndef SPT_INPUT_DOCUMENT_H
#define SPT_INPUT_DOCUMENT_H

#include "base/text.h"
#include "formula/place.h"

#include <stdint.h>

enum {
    SPT_MAX_YAML_DEPTH = 16,
    SPT_MAX_YAML_NODES = 1 << 21, /* with each alias counted as a copy */
    SPT_MAX_YAML_ANCHORS = 256,
    SPT_MAX_ALIASED_BYTES = 1 << 24
};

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

/* Reads decoded text, whose blanks it may tidy. Refuses an empty document. The caller frees the
 * document, even on failure. */
spt_status spt_document_read(char *text, const char *file, spt_document *document,
                             spt_error *error);
void spt_document_free(spt_document *document);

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
