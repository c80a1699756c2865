#include "read/brane/yaml.h"

#include <string.h>
#include <yaml.h>

enum { DEEPEST_NESTING = 64, MOST_PARTS = 100000, MOST_BYTES = 4 << 20 };

/* An alias counts as all that it stands for, since a short file could stand for a huge one. */
typedef struct {
    size_t parts, bytes;
} Weight;

typedef struct {
    const Yaml *node;
    Weight weight;
} Anchor;

typedef struct {
    Arena *arena;
    const Source *source;
    yaml_parser_t parser;
    Table anchors; /* of finished nodes, so that no alias makes a cycle */
    Weight weight; /* so far */
    YamlResult result;
    /* The latest mark, from which the next one on its line is counted. */
    yaml_mark_t mark;
    uint32_t offset;
} YamlReader;

/* A mark counts characters. */
static Position position_of(YamlReader *reader, yaml_mark_t mark)
{
    const Source *source = reader->source;
    if (mark.line >= source->line_starts.count)
        return source->base + source->length;
    if (mark.line != reader->mark.line || mark.column < reader->mark.column) {
        reader->mark = (yaml_mark_t){.line = mark.line};
        reader->offset = source->line_starts.items[mark.line];
    }
    for (; reader->mark.column < mark.column && reader->offset < source->length;
         reader->mark.column++)
        while ((source->text[++reader->offset] & 0xC0) == 0x80)
            continue;
    return source->base + reader->offset;
}

static Span span_of(YamlReader *reader, yaml_mark_t start, yaml_mark_t end)
{
    Position first = position_of(reader, start), last = position_of(reader, end);
    return (Span){first, last > first ? last : first};
}

static const Yaml *refuse(YamlReader *reader, Span span, const char *problem)
{
    if (!reader->result.problem)
        reader->result = (YamlResult){NULL, problem, span};
    return NULL;
}

static bool next_event(YamlReader *reader, yaml_event_t *event)
{
    yaml_parser_t *parser = &reader->parser;
    if (yaml_parser_parse(parser, event))
        return true;
    Span span = span_of(reader, parser->problem_mark, parser->problem_mark);
    if (parser->error == YAML_READER_ERROR && parser->problem_offset <= reader->source->length)
        span.start = span.end = reader->source->base + (Position)parser->problem_offset;
    refuse(reader, span, parser->problem ? parser->problem : "out of memory");
    return false;
}

static bool means_null(const char *text)
{
    return !*text || strcmp(text, "~") == 0 || strcmp(text, "null") == 0 ||
           strcmp(text, "Null") == 0 || strcmp(text, "NULL") == 0;
}

static const Yaml *weigh(YamlReader *reader, const Yaml *node, Span span, Weight weight)
{
    if ((reader->weight.parts += weight.parts) > MOST_PARTS)
        return refuse(reader, span, "it has more than 100000 parts");
    if ((reader->weight.bytes += weight.bytes) > MOST_BYTES)
        return refuse(reader, span, "it has more than 4 MB of text");
    return node;
}

static const Yaml *read_node(YamlReader *reader, unsigned depth);

static const Yaml *read_items(YamlReader *reader, Yaml *collection, unsigned depth)
{
    if (depth == DEEPEST_NESTING)
        return refuse(reader, collection->span, "it nests more than 64 deep");
    if (!weigh(reader, collection, collection->span, (Weight){1, 0}))
        return NULL;
    for (const Yaml *item; (item = read_node(reader, depth + 1));)
        LIST_PUSH(reader->arena, collection->items, item);
    return reader->result.problem ? NULL : collection;
}

static const Yaml *node_for(YamlReader *reader, const yaml_event_t *event, unsigned depth,
                            const yaml_char_t **anchor)
{
    Yaml *node = ARENA_NEW(reader->arena, Yaml);
    *node = (Yaml){.span = span_of(reader, event->start_mark, event->end_mark), .text = ""};
    switch (event->type) {
    case YAML_ALIAS_EVENT: {
        const char *name = (const char *)event->data.alias.anchor;
        const Anchor *known = table_find(&reader->anchors, name, strlen(name));
        if (!known)
            return refuse(reader, node->span, "this alias has no anchor");
        return weigh(reader, known->node, node->span, known->weight);
    }
    case YAML_SCALAR_EVENT: {
        const char *text = (const char *)event->data.scalar.value;
        if (strlen(text) < event->data.scalar.length)
            return refuse(reader, node->span, "this text holds a NUL");
        *anchor = event->data.scalar.anchor;
        if (event->data.scalar.style != YAML_PLAIN_SCALAR_STYLE || !means_null(text))
            *node =
                (Yaml){YAML_IS_SCALAR, node->span, arena_format(reader->arena, "%s", text), {0}};
        return weigh(reader, node, node->span, (Weight){1, event->data.scalar.length});
    }
    case YAML_SEQUENCE_START_EVENT:
        *anchor = event->data.sequence_start.anchor;
        node->kind = YAML_IS_SEQUENCE;
        return read_items(reader, node, depth);
    case YAML_MAPPING_START_EVENT:
        *anchor = event->data.mapping_start.anchor;
        node->kind = YAML_IS_MAPPING;
        return read_items(reader, node, depth);
    case YAML_STREAM_START_EVENT:
    case YAML_DOCUMENT_START_EVENT:
        return read_node(reader, depth);
    default:
        return NULL;
    }
}

static void set_anchor(YamlReader *reader, const char *name, const Yaml *node, Weight before)
{
    Anchor *slot = table_find(&reader->anchors, name, strlen(name));
    if (!slot) {
        slot = ARENA_NEW(reader->arena, Anchor);
        table_add(&reader->anchors, reader->arena, name, strlen(name), slot);
    }
    *slot =
        (Anchor){node, {reader->weight.parts - before.parts, reader->weight.bytes - before.bytes}};
}

/* NULL at the end of a collection, and after a problem. */
static const Yaml *read_node(YamlReader *reader, unsigned depth)
{
    yaml_event_t event;
    if (!next_event(reader, &event))
        return NULL;
    const yaml_char_t *anchor = NULL;
    Weight before = reader->weight;
    const Yaml *node = node_for(reader, &event, depth, &anchor);
    if (node && anchor)
        set_anchor(reader, (const char *)anchor, node, before);
    yaml_event_delete(&event);
    return node;
}

YamlResult yaml_read(Unit *unit, const Source *source)
{
    YamlReader reader = {.arena = &unit->arena, .source = source};
    Span start = {source->base, source->base};
    if (!yaml_parser_initialize(&reader.parser))
        return (YamlResult){NULL, "out of memory", start};
    yaml_parser_set_input_string(&reader.parser, (const unsigned char *)source->text,
                                 source->length);
    const Yaml *root = read_node(&reader, 0);
    /* Text that breaks off the document shows only when its end is asked for. */
    for (int i = 0; root && i < 2; i++) {
        yaml_event_t event;
        if (!next_event(&reader, &event))
            break;
        yaml_event_delete(&event);
    }
    yaml_parser_delete(&reader.parser);
    if (!root)
        refuse(&reader, start, "it is empty");
    return reader.result.problem ? reader.result : (YamlResult){root, NULL, start};
}

const Yaml *yaml_member(Arena *arena, const Yaml *mapping, const char *key)
{
    for (uint32_t i = 0; mapping->kind == YAML_IS_MAPPING && i + 1 < mapping->items.count; i += 2)
        if (strcmp(mapping->items.items[i]->text, key) == 0)
            return mapping->items.items[i + 1];
    Yaml *missing = ARENA_NEW(arena, Yaml);
    *missing = (Yaml){.span = mapping->span, .text = ""};
    return missing;
}
