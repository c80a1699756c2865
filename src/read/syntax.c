#include "read/syntax.h"

#include "base/diag.h"
#include "read/parser_memory.h"
#include "read/recogniser.h"
#include "read/tables.h"

#include <string.h>
#include <tree_sitter/api.h>

enum { KIND_COMMENT = UINT16_MAX, KIND_SEPARATOR = UINT16_MAX - 1, DEEPEST_INDENT = 100 };

typedef struct {
    SyntaxTree *tree;
    TSTreeCursor cursor;
    uint16_t *kinds;  /* by tree-sitter's symbol */
    uint16_t *fields; /* by tree-sitter's field id */
    bool *is_named;   /* by symbol */
} Walk;

/* Gives a tree without errors, which lasts until `parser_memory_close`; or reports why not. */
static TSTree *parse(Unit *unit, const Language *language, const Source *source)
{
    if (!recogniser_accepts(unit, language, source))
        return NULL;
    parser_memory_open();
    TSParser *parser = ts_parser_new();
    TSTree *tree = NULL;
    if (ts_parser_set_language(parser, tables_unpacked(language)))
        tree = ts_parser_parse_string(parser, NULL, source->text, source->length);
    ts_parser_delete(parser);
    if (tree && !ts_node_has_error(ts_tree_root_node(tree)))
        return tree;
    parser_memory_close();
    Diagnostic *error = diag_error(unit, (Span){source->base, source->base},
                                   "the installed tree-sitter library cannot parse this file");
    diag_hint(unit, error, "Tangor needs version 0.20.7 or later");
    return NULL;
}

static uint16_t number_of(Vocabulary vocabulary, const char *name)
{
    for (size_t i = 1; i < vocabulary.count; i++)
        if (strcmp(vocabulary.names[i], name) == 0)
            return (uint16_t)i;
    return 0;
}

static void number_names(Walk *walk, const Language *language)
{
    const TSLanguage *grammar = language->grammar();
    uint32_t symbol_count = ts_language_symbol_count(grammar);
    walk->kinds = ARENA_ARRAY(&walk->tree->arena, uint16_t, symbol_count);
    walk->is_named = ARENA_ARRAY(&walk->tree->arena, bool, symbol_count);
    for (uint32_t symbol = 0; symbol < symbol_count; symbol++) {
        const char *name = ts_language_symbol_name(grammar, (TSSymbol)symbol);
        if (strlen(name) == 1 && strchr(",;\n", *name))
            walk->kinds[symbol] = KIND_SEPARATOR;
        if (ts_language_symbol_type(grammar, (TSSymbol)symbol) != TSSymbolTypeRegular)
            continue;
        walk->is_named[symbol] = true;
        walk->kinds[symbol] =
            strcmp(name, "comment") == 0 ? KIND_COMMENT : number_of(language->kinds, name);
    }
    uint32_t field_count = ts_language_field_count(grammar);
    walk->fields = ARENA_ARRAY(&walk->tree->arena, uint16_t, field_count + 1);
    for (uint32_t id = 1; id <= field_count; id++)
        walk->fields[id] =
            number_of(language->fields, ts_language_field_name_for_id(grammar, (TSFieldId)id));
}

static Span span_of(const Source *source, TSNode node)
{
    return (Span){source->base + ts_node_start_byte(node), source->base + ts_node_end_byte(node)};
}

/* Copies the node under the cursor, or gives NULL for one that is left out. The recogniser has
   bounded the depth of this recursion. */
static Syntax *copy_node(Walk *walk)
{
    SyntaxTree *tree = walk->tree;
    TSNode node = ts_tree_cursor_current_node(&walk->cursor);
    TSSymbol symbol = ts_node_symbol(node);
    if (walk->kinds[symbol] == KIND_COMMENT) {
        LIST_PUSH(&tree->arena, tree->comments, span_of(tree->source, node));
        return NULL;
    }
    /* No reader wants one, and asking for its field is slow in a long list. */
    if (walk->kinds[symbol] == KIND_SEPARATOR)
        return NULL;
    uint16_t field = walk->fields[ts_tree_cursor_current_field_id(&walk->cursor)];
    if (!walk->is_named[symbol] && field == 0)
        return NULL;

    Syntax *copy = ARENA_NEW(&tree->arena, Syntax);
    copy->span = span_of(tree->source, node);
    copy->kind = walk->kinds[symbol];
    copy->field = field;
    if (ts_node_child_count(node) == 0 || !ts_tree_cursor_goto_first_child(&walk->cursor))
        return copy;
    const Syntax **link = &copy->first;
    do {
        Syntax *child = copy_node(walk);
        if (child) {
            *link = child;
            link = &child->next;
        }
    } while (ts_tree_cursor_goto_next_sibling(&walk->cursor));
    ts_tree_cursor_goto_parent(&walk->cursor);
    return copy;
}

bool syntax_parse(Unit *unit, const Language *language, const Source *source, SyntaxTree *tree)
{
    TSTree *parsed = parse(unit, language, source);
    if (!parsed)
        return false;
    *tree = (SyntaxTree){.source = source};
    Walk walk = {.tree = tree, .cursor = ts_tree_cursor_new(ts_tree_root_node(parsed))};
    number_names(&walk, language);
    tree->root = copy_node(&walk);
    parser_memory_close();
    return true;
}

void syntax_release(SyntaxTree *tree)
{
    arena_release(&tree->arena);
}

static const Syntax *first_in_field(const Syntax *node, unsigned field)
{
    while (node && node->field != field)
        node = node->next;
    return node;
}

const Syntax *syntax_field(const Syntax *parent, unsigned field)
{
    return first_in_field(parent->first, field);
}

const Syntax *syntax_next(const Syntax *child)
{
    return first_in_field(child->next, child->field);
}

uint32_t syntax_count(const Syntax *parent, unsigned field)
{
    uint32_t count = 0;
    for (const Syntax *child = parent->first; child; child = child->next)
        count += child->field == field;
    return count;
}

const char *syntax_text(const SyntaxTree *tree, Position position)
{
    return tree->source->text + (position - tree->source->base);
}

bool syntax_reads(const SyntaxTree *tree, const Syntax *node, const char *text)
{
    size_t length = node->span.end - node->span.start;
    return strlen(text) == length && memcmp(syntax_text(tree, node->span.start), text, length) == 0;
}

const Name *syntax_name(Unit *unit, const SyntaxTree *tree, const Syntax *node)
{
    return unit_name_of(unit, syntax_text(tree, node->span.start),
                        node->span.end - node->span.start);
}

Span syntax_keyword(const SyntaxTree *tree, const Syntax *node)
{
    size_t length = strspn(syntax_text(tree, node->span.start), "abcdefghijklmnopqrstuvwxyz");
    return (Span){node->span.start, node->span.start + (uint32_t)length};
}

/* One line to a node: its field, its kind, and where it starts, in lines and bytes. */
static void dump_node(Buffer *out, TSTreeCursor *cursor, int depth)
{
    TSNode node = ts_tree_cursor_current_node(cursor);
    const char *field = ts_tree_cursor_current_field_name(cursor);
    const char *quote = ts_node_is_named(node) ? "" : "'";
    TSPoint start = ts_node_start_point(node);
    buffer_format(out, "%*s%s%s%s%s%s %u:%u\n",
                  2 * (depth < DEEPEST_INDENT ? depth : DEEPEST_INDENT), "", field ? field : "",
                  field ? ": " : "", quote, ts_node_type(node), quote, (unsigned)start.row + 1,
                  (unsigned)start.column + 1);
    if (!ts_tree_cursor_goto_first_child(cursor))
        return;
    do {
        dump_node(out, cursor, depth + 1);
    } while (ts_tree_cursor_goto_next_sibling(cursor));
    ts_tree_cursor_goto_parent(cursor);
}

bool read_dump_concrete(Unit *unit, const Language *language, const Source *source, Buffer *out)
{
    TSTree *tree = parse(unit, language, source);
    if (!tree)
        return false;
    TSTreeCursor cursor = ts_tree_cursor_new(ts_tree_root_node(tree));
    dump_node(out, &cursor, 0);
    parser_memory_close();
    return true;
}
