/* Reading YAML into a tree, of bounded size however its aliases nest. */
#ifndef SPT_INPUT_DOCUMENT_H
#define SPT_INPUT_DOCUMENT_H

#include "operator/tree.h"

enum {
    SPT_MAX_YAML_DEPTH = 16,
    SPT_MAX_YAML_NODES = 1 << 21, /* with each alias counted as a copy */
    SPT_MAX_YAML_ANCHORS = 256,
    SPT_MAX_ALIASED_BYTES = 1 << 24
};

/* Reads decoded text, whose blanks it may tidy. Refuses an empty document. The caller frees the
 * document, even on failure. */
spt_status spt_document_read(char *text, const char *file, spt_document *document,
                             spt_error *error);

#endif
