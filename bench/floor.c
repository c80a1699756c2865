/* The least that a translator on tree-sitter's runtime must do: parse a file, and walk it once. */
#include <stdio.h>
#include <stdlib.h>
#include <tree_sitter/api.h>

enum { LARGEST_FILE = 64 << 20 };

const TSLanguage *tree_sitter_tangor(void);

static unsigned long count_nodes(TSNode root)
{
    TSTreeCursor cursor = ts_tree_cursor_new(root);
    unsigned long count = 0;
    for (bool goes_on = true; goes_on;) {
        count += ts_node_symbol(ts_tree_cursor_current_node(&cursor)) != 0;
        if (ts_tree_cursor_goto_first_child(&cursor))
            continue;
        while (goes_on && !ts_tree_cursor_goto_next_sibling(&cursor))
            goes_on = ts_tree_cursor_goto_parent(&cursor);
    }
    ts_tree_cursor_delete(&cursor);
    return count;
}

int main(int argc, char **argv)
{
    static char text[LARGEST_FILE];
    FILE *file = argc == 2 ? fopen(argv[1], "rb") : NULL;
    if (!file) {
        fputs("usage: floor FILE.tg\n", stderr);
        return 2;
    }
    size_t length = fread(text, 1, sizeof text, file);
    fclose(file);
    TSParser *parser = ts_parser_new();
    ts_parser_set_language(parser, tree_sitter_tangor());
    TSTree *tree = ts_parser_parse_string(parser, NULL, text, (uint32_t)length);
    printf("%lu nodes\n", count_nodes(ts_tree_root_node(tree)));
    ts_tree_delete(tree);
    ts_parser_delete(parser);
    return 0;
}
