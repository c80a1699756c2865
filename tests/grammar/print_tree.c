/* Parses standard input with one of the grammars, and prints the tree as the corpus spells it.
   Recovery differs between runtimes, so a tree with a syntax error is just "error". */
#include "cli/file.h"
#include "read/language.h"

#include <stdio.h>
#include <stdlib.h>
#include <tree_sitter/api.h>
#include <unistd.h>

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
    const Language *language = argc == 2 ? language_named(argv[1]) : NULL;
    if (!language) {
        fputs("usage: print_tree LANGUAGE <SOURCE\n", stderr);
        return EXIT_FAILURE;
    }
    Buffer source = {0};
    bool is_read = file_read(STDIN_FILENO, &source);
    if (is_read)
        print_tree(language->grammar(), &source);
    buffer_release(&source);
    return is_read ? EXIT_SUCCESS : EXIT_FAILURE;
}
