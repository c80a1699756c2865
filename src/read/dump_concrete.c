/* --dump=cst: the tree that tree-sitter's runtime, and so an editor, makes of a text. */
#include "base/diag.h"
#include "read/syntax.h"

#include <tree_sitter/api.h>

enum { DEEPEST_INDENT = 100 };

/* Each comment is a child of the node around it, and tree-sitter 0.20.7 corrupts memory on a node
   with more than 65,535 children. */
enum { COMMENT_LIMIT = 30000 };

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

/* The runtime gets only what the compiler's own parser has accepted. */
static bool suits_runtime(Unit *unit, const Language *language, const Source *source)
{
    SyntaxTree tree;
    if (!syntax_parse(unit, language, source, &tree))
        return false;
    if (tree.comments.count > COMMENT_LIMIT)
        diagnose(unit, E_LIMIT_EXCEEDED, tree.comments.items[COMMENT_LIMIT],
                 "--dump=cst cannot show a file with more than %d comments", COMMENT_LIMIT);
    syntax_release(&tree);
    return !diag_failed(unit);
}

bool read_dump_concrete(Unit *unit, const Language *language, const Source *source, Buffer *out)
{
    if (!suits_runtime(unit, language, source))
        return false;
    TSParser *parser = ts_parser_new();
    ts_parser_set_language(parser, language->grammar());
    TSTree *tree = ts_parser_parse_string(parser, NULL, source->text, source->length);
    ts_parser_delete(parser);
    if (!tree) {
        diagnose(unit, E_BROKEN_INSTALLATION, (Span){source->base, source->base},
                 "the installed tree-sitter library cannot parse this file");
        return false;
    }
    TSTreeCursor cursor = ts_tree_cursor_new(ts_tree_root_node(tree));
    dump_node(out, &cursor, 0);
    ts_tree_cursor_delete(&cursor);
    ts_tree_delete(tree);
    return true;
}
