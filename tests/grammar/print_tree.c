/* Parses standard input with one of the grammars, and prints the tree as the corpus spells it.
   Recovery differs between runtimes, so a tree with a syntax error is just "error". */
#include "cli/file.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <tree_sitter/api.h>
#include <unistd.h>

const TSLanguage *tree_sitter_tangor(void);

static const struct {
    const char *name;
    const TSLanguage *(*get)(void);
} grammars[] = {
    {"tangor", tree_sitter_tangor},
};

static void print_tree(const TSLanguage *language, const Buffer *source)
{
    TSParser *parser = ts_parser_new();
    ts_parser_set_language(parser, language);
    TSTree *tree = ts_parser_parse_string(parser, NULL, source->bytes, (uint32_t)source->length);
    TSNode root = ts_tree_root_node(tree);
    char *text = ts_node_string(root);
    puts(ts_node_has_error(root) ? "error" : text);
    free(text);
    ts_tree_delete(tree);
    ts_parser_delete(parser);
}

int main(int argc, char **argv)
{
    for (size_t i = 0; argc == 2 && i < COUNT_OF(grammars); i++) {
        if (strcmp(argv[1], grammars[i].name) != 0)
            continue;
        Buffer source = {0};
        bool is_read = file_read(STDIN_FILENO, &source);
        if (is_read)
            print_tree(grammars[i].get(), &source);
        buffer_release(&source);
        return is_read ? EXIT_SUCCESS : EXIT_FAILURE;
    }
    fputs("usage: print_tree LANGUAGE <SOURCE\n", stderr);
    return EXIT_FAILURE;
}
