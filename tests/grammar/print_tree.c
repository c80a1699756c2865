/* Parses standard input with one of the grammars, and prints the tree as the corpus spells it.
   Recovery differs between runtimes, so a tree with a syntax error is just "error". It
   fails if the compiler's own parser makes another tree than tree-sitter's runtime does. */
#include "base/diag.h"
#include "cli/file.h"
#include "read/grammar.h"
#include "read/syntax.h"

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>

/* Newer runtimes define this struct too, as the generator's header has just done. */
#define TSLanguageMetadata RuntimeLanguageMetadata
#include <tree_sitter/api.h>
#include <unistd.h>

/* Whether the nodes from `own` on are the children, worth keeping, of the one under the cursor. */
static bool children_agree(const Grammar *grammar, TSTreeCursor cursor, const Syntax *own)
{
    bool agree = true;
    for (bool more = ts_tree_cursor_goto_first_child(&cursor); more && agree;
         more = ts_tree_cursor_goto_next_sibling(&cursor)) {
        TSNode node = ts_tree_cursor_current_node(&cursor);
        uint16_t field = grammar->fields[ts_tree_cursor_current_field_id(&cursor)];
        if (ts_node_is_extra(node) || !(ts_node_is_named(node) || field))
            continue;
        agree = own && own->kind == grammar->kinds[ts_node_symbol(node)] && own->field == field &&
                own->span.start == ts_node_start_byte(node) + 1 &&
                own->span.end == ts_node_end_byte(node) + 1 &&
                children_agree(grammar, ts_tree_cursor_new(node), own->first);
        own = agree ? own->next : NULL;
    }
    ts_tree_cursor_delete(&cursor);
    return agree && !own;
}

static bool parsers_agree(Unit *unit, const Language *language, const Source *source, TSNode root)
{
    SyntaxTree own;
    if (!syntax_parse(unit, language, source, &own))
        return ts_node_has_error(root);
    bool agree = diag_failed(unit) ? ts_node_has_error(root)
                                   : children_agree(grammar_of(unit, language),
                                                    ts_tree_cursor_new(root), own.root->first);
    syntax_release(&own);
    return agree;
}

static bool print_tree(const Language *language, const Buffer *bytes)
{
    Unit *unit = unit_new(&(Settings){0});
    const char *problem;
    const Source *source = source_add(unit, "input", bytes->bytes, bytes->length, &problem);
    assert(source && source->base == 1);
    TSParser *parser = ts_parser_new();
    ts_parser_set_language(parser, language->grammar());
    TSTree *tree = ts_parser_parse_string(parser, NULL, source->text, source->length);
    TSNode root = ts_tree_root_node(tree);
    char *text = ts_node_string(root);
    puts(ts_node_has_error(root) ? "error" : text);
    bool agree = parsers_agree(unit, language, source, root);
    if (!agree)
        fputs("the compiler's parser and tree-sitter's runtime disagree\n", stderr);
    free(text);
    ts_tree_delete(tree);
    ts_parser_delete(parser);
    unit_delete(unit);
    return agree;
}

int main(int argc, char **argv)
{
    const Language *language = argc == 2 ? language_named(argv[1]) : NULL;
    if (!language) {
        fputs("usage: print_tree LANGUAGE <SOURCE\n", stderr);
        return EXIT_FAILURE;
    }
    Buffer source = {0};
    bool is_done = file_read(STDIN_FILENO, &source) && print_tree(language, &source);
    buffer_release(&source);
    return is_done ? EXIT_SUCCESS : EXIT_FAILURE;
}
