#include "input/document.h"

#include "base/memory.h"
#include "formula/characters.h"

#include <string.h>
#include <yaml.h>

/* The size of a document with its aliases written out. */
typedef struct weight {
    size_t nodes, bytes;
} weight;

typedef struct anchor {
    uint32_t name; /* offset in the strings */
    uint32_t node;
    bool closed;
    weight size;
} anchor;

typedef struct open_node {
    uint32_t node, last_child;
    anchor *anchor;
    weight before;
} open_node;

typedef struct loader {
    spt_document *document;
    open_node open[SPT_MAX_YAML_DEPTH];
    size_t depth;
    anchor anchors[SPT_MAX_YAML_ANCHORS];
    size_t anchor_count;
    weight size;
    size_t aliased_bytes;
    spt_place place; /* of the event in hand */
    spt_error *error;
} loader;

static uint32_t keep_string(spt_document *document, const yaml_char_t *bytes, size_t length)
{
    const size_t offset = document->strings.length;
    spt_text_append(&document->strings, (const char *)bytes, length);
    spt_text_append(&document->strings, "", 1);
    return (uint32_t)offset;
}

static spt_status add_node(loader *in, spt_yaml_node node, weight size)
{
    spt_document *document = in->document;
    if (in->depth == 0 && document->count > 1) {
        const bool empty = node.kind == SPT_SCALAR && size.bytes == 0;
        return empty ? SPT_OK
                     : SPT_REFUSE(in->error, in->place,
                                  "a second document starts here; keep one operator in a file");
    }
    in->size.nodes += size.nodes;
    in->size.bytes += size.bytes;
    if (in->size.nodes > SPT_MAX_YAML_NODES || in->aliased_bytes > SPT_MAX_ALIASED_BYTES) {
        return SPT_REFUSE(in->error, in->place,
                          "the file, with any aliases written out, is past the limit of %d values "
                          "or %d MiB of copies; put a large matrix in a .mtx or .csv file",
                          SPT_MAX_YAML_NODES, SPT_MAX_ALIASED_BYTES >> 20U);
    }
    if (document->strings.failed ||
        !SPT_RESERVE(document->nodes, document->capacity, document->count + 1)) {
        return SPT_OUT_OF_MEMORY(in->error);
    }
    const uint32_t index = (uint32_t)document->count++;
    document->nodes[index] = node;
    document->nodes[index].next = 0;
    if (in->depth > 0) {
        open_node *parent = &in->open[in->depth - 1];
        spt_yaml_node *holder = &document->nodes[parent->node];
        *(holder->count++ > 0 ? &document->nodes[parent->last_child].next : &holder->child) = index;
        parent->last_child = index;
    }
    return SPT_OK;
}

/* Notes the anchor, if any, of the node that comes next. */
static spt_status add_anchor(loader *in, const yaml_char_t *name, const yaml_char_t *tag,
                             anchor **added)
{
    *added = NULL;
    if (tag != NULL && !spt_starts_with((const char *)tag, "tag:yaml.org,2002:")) {
        return SPT_REFUSE(in->error, in->place,
                          "a '!' starts a YAML tag; remove it, or use quotes");
    }
    if (name == NULL || in->depth == 0) {
        return SPT_OK;
    }
    if (in->anchor_count == SPT_MAX_YAML_ANCHORS) {
        return SPT_REFUSE(in->error, in->place, "there are more anchors than the limit of %d",
                          SPT_MAX_YAML_ANCHORS);
    }
    *added = &in->anchors[in->anchor_count++];
    **added = (anchor){.name = keep_string(in->document, name, strlen((const char *)name)),
                       .node = (uint32_t)in->document->count};
    return SPT_OK;
}

static spt_yaml_node node_here(const loader *in, spt_node_kind kind)
{
    return (spt_yaml_node){
        .kind = kind, .line = (uint32_t)in->place.line, .column = (uint32_t)in->place.column};
}

static spt_status on_scalar(loader *in, const yaml_event_t *event)
{
    const size_t length = event->data.scalar.length;
    const yaml_scalar_style_t style = event->data.scalar.style;
    if (memchr(event->data.scalar.value, '\0', length) != NULL) {
        return SPT_REFUSE(in->error, in->place, "text cannot hold a NUL character; remove it");
    }
    spt_yaml_node node = node_here(in, SPT_SCALAR);
    node.text = keep_string(in->document, event->data.scalar.value, length);
    node.folded = event->end_mark.line != event->start_mark.line;
    if (style == YAML_LITERAL_SCALAR_STYLE || style == YAML_FOLDED_SCALAR_STYLE) {
        node.line++;
        node.column = 0;
    } else if (style != YAML_PLAIN_SCALAR_STYLE) {
        node.column++;
    }
    anchor *named = NULL;
    SPT_TRY(add_anchor(in, event->data.scalar.anchor, event->data.scalar.tag, &named));
    const weight size = {1, length};
    if (named != NULL) {
        named->closed = true;
        named->size = size;
    }
    return add_node(in, node, size);
}

static spt_status on_alias(loader *in, const char *name)
{
    for (size_t i = in->anchor_count; i-- > 0;) {
        const anchor *named = &in->anchors[i];
        if (named->closed && strcmp(in->document->strings.data + named->name, name) == 0) {
            in->aliased_bytes += named->size.bytes;
            return add_node(in, in->document->nodes[named->node], named->size);
        }
    }
    return SPT_REFUSE(in->error, in->place,
                      "the alias '*%s' has no finished anchor before it; put text that starts "
                      "with * in quotes",
                      spt_excerpt_of(name, strlen(name)).text);
}

static spt_status on_start(loader *in, spt_node_kind kind, const yaml_char_t *name,
                           const yaml_char_t *tag)
{
    if (in->depth == SPT_MAX_YAML_DEPTH) {
        return SPT_REFUSE(in->error, in->place,
                          "lists and keys are nested deeper than the limit of %d",
                          SPT_MAX_YAML_DEPTH);
    }
    open_node opened = {.node = (uint32_t)in->document->count, .before = in->size};
    SPT_TRY(add_anchor(in, name, tag, &opened.anchor));
    SPT_TRY(add_node(in, node_here(in, kind), (weight){1, 0}));
    in->open[in->depth++] = opened;
    return SPT_OK;
}

static void on_end(loader *in)
{
    const open_node *closed = &in->open[--in->depth];
    if (closed->anchor != NULL) {
        closed->anchor->closed = true;
        closed->anchor->size =
            (weight){in->size.nodes - closed->before.nodes, in->size.bytes - closed->before.bytes};
    }
}

static spt_status on_event(loader *in, const yaml_event_t *event)
{
    in->place.line = event->start_mark.line + 1;
    in->place.column = event->start_mark.column + 1;
    switch (event->type) {
    case YAML_SCALAR_EVENT:
        return on_scalar(in, event);
    case YAML_ALIAS_EVENT:
        return on_alias(in, (const char *)event->data.alias.anchor);
    case YAML_SEQUENCE_START_EVENT:
        return on_start(in, SPT_LIST, event->data.sequence_start.anchor,
                        event->data.sequence_start.tag);
    case YAML_MAPPING_START_EVENT:
        return on_start(in, SPT_MAP, event->data.mapping_start.anchor,
                        event->data.mapping_start.tag);
    case YAML_SEQUENCE_END_EVENT:
    case YAML_MAPPING_END_EVENT:
        on_end(in);
        return SPT_OK;
    default:
        return SPT_OK;
    }
}

static const char *syntax_advice(const char *problem, const char *at)
{
    if (*at == '\0') {
        return "the file seems cut short, or a bracket or a quote is not closed";
    }
    if (*at == '`') {
        return "remove the Markdown fence";
    }
    if (*at == '\t' || strstr(problem, "tab") != NULL) {
        return "indent with spaces, not tabs";
    }
    if (strstr(problem, "expected ','") != NULL) {
        return "look for a missing comma or bracket";
    }
    return "check the indentation, put a space after each key's ':', and quote a value that "
           "holds ': ' or starts with a symbol";
}

static spt_status syntax_error(loader *in, const yaml_parser_t *parser, const char *text)
{
    if (parser->problem == NULL || parser->error == YAML_MEMORY_ERROR) {
        return SPT_OUT_OF_MEMORY(in->error);
    }
    const bool in_bytes = parser->error == YAML_READER_ERROR;
    spt_place place = {.file = in->place.file, .line = 1, .column = 1};
    const char *at = text;
    for (size_t index = 0; *at != '\0' && (in_bytes ? (size_t)(at - text) < parser->problem_offset
                                                    : index < parser->problem_mark.index);
         index++) {
        place.line += *at == '\n';
        place.column = *at == '\n' ? 1 : place.column + 1;
        do {
            at++;
        } while (spt_continues_character(*at));
    }
    char context[200] = "";
    if (parser->context != NULL && parser->context_mark.line + 1 != place.line) {
        (void)spt_format(context, sizeof context, " %s from line %zu", parser->context,
                         parser->context_mark.line + 1);
    }
    return SPT_REFUSE(in->error, place, "this is not valid YAML: %s%s; %s", parser->problem,
                      context, syntax_advice(parser->problem, at));
}

static spt_status read_events(loader *in, yaml_parser_t *parser, const char *text)
{
    for (bool more = true; more;) {
        yaml_event_t event;
        if (yaml_parser_parse(parser, &event) == 0) {
            return syntax_error(in, parser, text);
        }
        const spt_status status = on_event(in, &event);
        more = event.type != YAML_STREAM_END_EVENT;
        yaml_event_delete(&event);
        SPT_TRY(status);
    }
    if (in->document->count < 2) {
        return SPT_REFUSE(in->error, ((spt_place){.file = in->place.file, .line = 1}),
                          "the file is empty; an operator can be as short as 'symbol: t'");
    }
    return SPT_OK;
}

/* Pasted text indents with no-break spaces, which YAML would take for letters. */
static void tidy_blanks(char *text)
{
    char before = '\n';
    char *out = text;
    for (const char *at = text; *at != '\0'; before = *out++) {
        const size_t width = spt_blank_width(at);
        const bool pasted = width > 1 && strchr("\n :-", before) != NULL;
        *out = (char)(pasted ? ' ' : *at);
        at += pasted ? width : 1;
    }
    *out = '\0';
}

spt_status spt_document_read(char *text, const char *file, spt_document *document, spt_error *error)
{
    *document = (spt_document){.file = file, .count = 1};
    spt_text_append(&document->strings, "", 1);
    loader in = {.document = document, .place = {.file = file}, .error = error};
    /* libyaml compares each of these with all before it. */
    if (strstr(text, "%TAG ") != NULL && strstr(strstr(text, "%TAG "), "\n%TAG") != NULL) {
        return SPT_REFUSE(error, in.place, "%%TAG directives have no use here; remove them");
    }
    tidy_blanks(text);
    yaml_parser_t parser;
    if (yaml_parser_initialize(&parser) == 0) {
        return SPT_OUT_OF_MEMORY(error);
    }
    yaml_parser_set_input_string(&parser, (const unsigned char *)text, strlen(text));
    const spt_status status = read_events(&in, &parser, text);
    yaml_parser_delete(&parser);
    return status;
}
