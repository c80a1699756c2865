/* Tangor as a Language, and the small steps that all parts of its reader take. */
#include "read/tangor/reader.h"

#include "read/tangor/syntax_errors.h"

const struct TSLanguage *tree_sitter_tangor(void);

const char *reader_text(const Reader *reader, Position position)
{
    return syntax_text(reader->tree, position);
}

bool reader_reads(const Reader *reader, const Syntax *node, const char *text)
{
    return syntax_reads(reader->tree, node, text);
}

const Name *reader_name(Reader *reader, const Syntax *node)
{
    return syntax_name(reader->unit, reader->tree, node);
}

bool reader_is_wildcard(const Reader *reader, const Syntax *node)
{
    return node->kind == KIND_IDENTIFIER && reader_reads(reader, node, "_");
}

Ast *reader_node(Reader *reader, AstKind kind, const Syntax *node)
{
    return ast_new(reader->unit, kind, node->span);
}

Ast *reader_keyword_node(Reader *reader, AstKind kind, const Syntax *node)
{
    Ast *ast = reader_node(reader, kind, node);
    ast->mark = syntax_keyword(reader->tree, node);
    return ast;
}

void reader_add(Reader *reader, Ast *parent, Ast *item)
{
    LIST_PUSH(&reader->unit->arena, parent->list, item);
}

Ast *tangor_read_name(Reader *reader, const Syntax *node)
{
    Ast *name = reader_node(reader, AST_NAME, node);
    name->name = reader_name(reader, node);
    return name;
}

Ast *tangor_read_field(Reader *reader, const Syntax *node, unsigned field, ReadFunction *read)
{
    const Syntax *child = syntax_field(node, field);
    return child ? read(reader, child) : NULL;
}

Ast *tangor_read_list(Reader *reader, AstKind kind, const Syntax *node, unsigned field,
                      ReadFunction *read)
{
    Ast *ast = reader_node(reader, kind, node);
    SYNTAX_EACH (child, node, field)
        reader_add(reader, ast, read(reader, child));
    return ast;
}

/* source_file = shebang? statement* */
static Ast *read_file(Unit *unit, const SyntaxTree *tree)
{
    Reader reader = {.unit = unit, .tree = tree};
    const Source *source = tree->source;
    Ast *block = ast_new(unit, AST_BLOCK, (Span){source->base, source->base + source->length});
    SYNTAX_EACH (child, tree->root, FIELD_NONE)
        if (child->kind != KIND_SHEBANG)
            reader_add(&reader, block, tangor_read_statement(&reader, child));
    tangor_disambiguate_imports(&reader, block);
    return block;
}

#define X(name, text) text,
static const char *const kinds[] = {"", TANGOR_KINDS(X)};
static const char *const fields[] = {"", TANGOR_FIELDS(X)};
#undef X

static const char *const completions[] = {
    ")", "]",     "}",      "identifier",      "\"",    "{", "=>", ":", "in", "=", "(", "fun",
    ">", "catch", "format", "_closing_quotes", "while", NULL};
static const char *const insertions[] = {";",    ",",   ".",     "[",     "->",   "var", "if",
                                         "else", "for", "match", "class", "enum", "new", NULL};

const Language tangor_language = {
    .name = "tangor",
    .extension = ".tg",
    .grammar = tree_sitter_tangor,
    .contextual_keywords = (const char *const[]){"as", "catch", "define", "drop", "link", "package",
                                                 "scoped", "unavailable", NULL},
    .kinds = {kinds, COUNT_OF(kinds)},
    .fields = {fields, COUNT_OF(fields)},
    .read = read_file,
    .explain = tangor_explain,
    .completions = completions,
    .insertions = insertions,
};
