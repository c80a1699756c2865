/* Kalmar as a Language, and the small steps that all parts of its reader take. */
#include "read/kalmar/reader.h"

const struct TSLanguage *tree_sitter_kalmar(void);

const char *kalmar_text(KalmarReader *reader, const Syntax *node)
{
    return syntax_name(reader->unit, reader->tree, node)->text;
}

const char *kalmar_field_text(KalmarReader *reader, const Syntax *node, unsigned field)
{
    return kalmar_text(reader, syntax_field(node, field));
}

bool kalmar_has_operator(const KalmarReader *reader, const Syntax *node, const char *symbol)
{
    const Syntax *token = syntax_field(node, FIELD_OPERATOR);
    return token && syntax_reads(reader->tree, token, symbol);
}

const Syntax *kalmar_unwrap(const Syntax *node)
{
    while (node->kind == KIND_PARENTHESISED)
        node = syntax_field(node, FIELD_VALUE);
    return node;
}

void kalmar_emit(KalmarReader *reader, Ast *statement)
{
    compose_add(reader->unit, reader->block, statement);
}

Ast *kalmar_int32(KalmarReader *reader, Span span, int32_t value)
{
    return compose_integer(reader->unit, span, NUMBER_I32, value);
}

Ast *kalmar_local(KalmarReader *reader, Span span, const char *field)
{
    Ast *self = compose_named(reader->unit, AST_NAME, span, "self", NULL);
    return compose_named(reader->unit, AST_MEMBER, span, field, self);
}

#define X(name, text) text,
static const char *const kinds[] = {"", KALMAR_KINDS(X)};
static const char *const fields[] = {"", KALMAR_FIELDS(X)};
#undef X

static const char *const completions[] = {")", "]", "}", "identifier", "{", "<-", NULL};
static const char *const insertions[] = {";",  ",",    "(",    "[",      ":", "scr",
                                         "if", "else", "loop", "switch", NULL};

const Language kalmar_language = {
    .name = "kalmar",
    .extension = ".scr",
    .grammar = tree_sitter_kalmar,
    .kinds = {kinds, COUNT_OF(kinds)},
    .fields = {fields, COUNT_OF(fields)},
    .read = kalmar_read_file,
    .explain = kalmar_explain,
    .completions = completions,
    .insertions = insertions,
    .reader_checks_types = true,
    .rules = {.warns = WARNS_OF_NOTHING},
    .int_bits = 32,
    .has_frames = true,
};
