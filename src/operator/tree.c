#include "operator/tree.h"

#include "base/memory.h"
#include "formula/characters.h"

#include <string.h>

const spt_yaml_node *spt_document_find(const spt_document *document, const char *word)
{
    for (uint32_t key = document->count > 1 ? document->nodes[1].child : 0; key > 0;) {
        const spt_yaml_node *value = &document->nodes[document->nodes[key].next];
        if (strcmp(spt_plain_word(spt_node_text(document, &document->nodes[key])).text, word) ==
            0) {
            return value;
        }
        key = value->next;
    }
    return NULL;
}

spt_status spt_document_copy(const spt_document *from, spt_document *to, spt_error *error)
{
    *to = (spt_document){.file = from->file};
    spt_text_append(&to->strings, from->strings.data, from->strings.length);
    if (to->strings.failed || !SPT_RESERVE(to->nodes, to->capacity, from->count)) {
        return SPT_OUT_OF_MEMORY(error);
    }
    memcpy(to->nodes, from->nodes, from->count * sizeof *to->nodes);
    to->count = from->count;
    return SPT_OK;
}

spt_status spt_document_replace(spt_document *document, const spt_yaml_node *node, const char *text,
                                spt_error *error)
{
    const size_t offset = document->strings.length;
    spt_text_append(&document->strings, text, strlen(text) + 1);
    if (document->strings.failed || offset > UINT32_MAX) {
        return SPT_OUT_OF_MEMORY(error);
    }
    document->nodes[node - document->nodes] = (spt_yaml_node){.kind = SPT_SCALAR,
                                                              .line = node->line,
                                                              .column = node->column,
                                                              .folded = true,
                                                              .text = (uint32_t)offset,
                                                              .next = node->next};
    return SPT_OK;
}

void spt_document_free(spt_document *document)
{
    free(document->nodes);
    spt_text_free(&document->strings);
    *document = (spt_document){0};
}

spt_excerpt spt_plain_word(const char *text)
{
    spt_excerpt word = {""};
    size_t length = 0;
    for (const char *at = spt_skip_blanks(text);
         *spt_skip_blanks(at) != '\0' && length + 1 < sizeof word.text;) {
        const size_t dash = *at == '_' ? 1 : spt_minus_width(at) + spt_blank_width(at);
        word.text[length++] = (char)(dash > 0 ? '-' : spt_lower(*at));
        at += dash > 0 ? dash : 1;
    }
    return word;
}
