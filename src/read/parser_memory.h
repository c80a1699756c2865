/* Memory for tree-sitter. It makes millions of small blocks, which an arena hands out faster than
   malloc, and takes back all at once. */
#ifndef TANGOR_READ_PARSER_MEMORY_H
#define TANGOR_READ_PARSER_MEMORY_H

/* Tree-sitter has one allocator for the whole process, so only one parse may be open. */
void parser_memory_open(void);
/* Releases every parser, tree and cursor made since. */
void parser_memory_close(void);

#endif
