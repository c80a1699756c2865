#include "read/parser.h"

#include <string.h>

/* No rule keeps more symbols than this waiting while one of its parts is read. */
enum { LONGEST_RULE = 10 };

Parser parser_start(const Grammar *grammar, Arena *arena, const Source *source)
{
    Parser parser = {.grammar = grammar, .arena = arena};
    Frame bottom = {.state = START_STATE, .span = {source->base, source->base}};
    LIST_PUSH(arena, parser.stack, bottom);
    return parser;
}

void parser_copy(Parser *copy, const Parser *parser)
{
    if (copy->stack.capacity < parser->stack.count) {
        copy->stack.capacity = 2 * parser->stack.count;
        copy->stack.items = ARENA_ARRAY(copy->arena, Frame, copy->stack.capacity);
    }
    copy->stack.count = parser->stack.count;
    memcpy(copy->stack.items, parser->stack.items, parser->stack.count * sizeof(Frame));
}

/* Without conflicts, a second action is only ever the shift that tree-sitter uses to balance long
   repetitions, and that comes last. */
static const TSParseAction *action_for(const Grammar *grammar, TSStateId state, TSSymbol symbol)
{
    const TSParseActionEntry *entry =
        &grammar->tables->parse_actions[grammar_entry(grammar, state, symbol)];
    return entry->entry.count > 0 ? &entry[1].action : NULL;
}

/* The field that a production puts its part at `index` in, or 0. */
static uint16_t field_of(const Grammar *grammar, uint16_t production, unsigned index)
{
    TSMapSlice slice = grammar->tables->field_map_slices[production];
    const TSFieldMapEntry *entries = grammar->tables->field_map_entries + slice.index;
    for (unsigned i = 0; i < slice.length; i++)
        if (entries[i].child_index == index && !entries[i].inherited)
            return grammar->fields[entries[i].field_id];
    return 0;
}

/* The symbol that a production shows its part at `index` as, or 0 for the part's own. */
static TSSymbol alias_of(const Grammar *grammar, uint16_t production, unsigned index)
{
    const TSLanguage *tables = grammar->tables;
    if (production == 0)
        return 0;
    return tables->alias_sequences[production * tables->max_alias_sequence_length + index];
}

static Syntax *node_of(const Parser *parser, const Frame *frame, TSSymbol symbol, uint16_t field)
{
    Syntax *node = ARENA_NEW(&parser->tree->arena, Syntax);
    *node = (Syntax){frame->first, NULL, frame->span, parser->grammar->kinds[symbol], field};
    return node;
}

static void append(Frame *parent, Syntax *first, Syntax *last)
{
    if (parent->last)
        parent->last->next = first;
    else
        parent->first = first;
    parent->last = last;
}

/* A hidden rule has no node: its children take its place, and its field. */
static void add_part(const Parser *parser, Frame *parent, const Frame *part, uint16_t production,
                     unsigned index)
{
    TSSymbol alias = alias_of(parser->grammar, production, index);
    TSSymbol symbol = alias ? alias : part->symbol;
    TSSymbolMetadata metadata = parser->grammar->tables->symbol_metadata[symbol];
    uint16_t field = field_of(parser->grammar, production, index);
    if (metadata.visible && (metadata.named || field)) {
        Syntax *node = node_of(parser, part, symbol, field);
        append(parent, node, node);
    } else if (!metadata.visible && part->first) {
        for (Syntax *child = part->first; field && child; child = (Syntax *)child->next)
            if (!child->field)
                child->field = field;
        append(parent, part->first, part->last);
    }
}

static void reduce(Parser *parser, const TSParseAction *action)
{
    TSSymbol symbol = action->reduce.symbol;
    unsigned count = action->reduce.child_count;
    Position end = LIST_LAST(parser->stack).span.end;
    parser->stack.count -= count;
    const Frame *parts = parser->stack.items + parser->stack.count;
    Frame frame = {.state = grammar_entry(parser->grammar, parser_state(parser), symbol),
                   .symbol = symbol,
                   .span = {count > 0 ? parts[0].span.start : end, end}};
    for (unsigned i = 0; i < count; i++) {
        if (parts[i].height > frame.height)
            frame.height = parts[i].height;
        if (parser->tree)
            add_part(parser, &frame, &parts[i], action->reduce.production_id, i);
    }
    frame.height += parser->grammar->tables->symbol_metadata[symbol].visible;
    LIST_PUSH(parser->arena, parser->stack, frame);
}

static Step shift(Parser *parser, const TSParseAction *action, Token token)
{
    if (action->shift.extra) {
        if (parser->tree)
            LIST_PUSH(&parser->tree->arena, parser->tree->comments, token.span);
        return STEP_SKIPPED;
    }
    Frame frame = {.state = action->shift.state, .symbol = token.symbol, .span = token.span};
    LIST_PUSH(parser->arena, parser->stack, frame);
    return STEP_SHIFTED;
}

Step parser_feed(Parser *parser, Token token)
{
    for (;;) {
        const Frame *top = &LIST_LAST(parser->stack);
        if (top->height > NESTING_LIMIT || parser->stack.count > NESTING_LIMIT * LONGEST_RULE)
            return STEP_TOO_DEEP;
        const TSParseAction *action = action_for(parser->grammar, top->state, token.symbol);
        if (!action)
            return STEP_REFUSED;
        if (action->type == TSParseActionTypeShift)
            return shift(parser, action, token);
        if (action->type == TSParseActionTypeAccept) {
            if (parser->tree)
                parser->tree->root = node_of(parser, top, top->symbol, 0);
            return STEP_ACCEPTED;
        }
        reduce(parser, action);
    }
}
