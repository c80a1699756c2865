/* Statements that declare: variables, functions, classes, enums and imports. */
#include "read/comments.h"
#include "read/tangor/reader.h"

#include <string.h>

/* pattern = identifier | "(" pattern, … ")" */
Ast *tangor_read_pattern(Reader *reader, const Syntax *node)
{
    if (node->kind != KIND_IDENTIFIER) {
        Ast *tuple = tangor_read_list(reader, AST_TUPLE, node, FIELD_NONE, tangor_read_pattern);
        return tuple->list.count == 1 ? tuple->list.items[0] : tuple;
    }
    return reader_is_wildcard(reader, node) ? reader_node(reader, AST_WILDCARD, node)
                                            : tangor_read_name(reader, node);
}

/* Reads a field with one child as that child, one with several as a tuple, and none as NULL. */
static Ast *read_bare_tuple(Reader *reader, AstKind kind, const Syntax *node, unsigned field,
                            ReadFunction *read)
{
    if (syntax_count(node, field) < 2)
        return tangor_read_field(reader, node, field, read);
    Ast *tuple = tangor_read_list(reader, kind, node, field, read);
    tuple->span = (Span){tuple->list.items[0]->span.start, LIST_LAST(tuple->list)->span.end};
    tuple->mark = tuple->span;
    return tuple;
}

/* variable = ("var" | "const" "var"?) pattern, … (":" type, …)? ("=" expression)? */
static Ast *read_variable(Reader *reader, const Syntax *node)
{
    Ast *variable = reader_keyword_node(reader, AST_VAR, node);
    if (syntax_field(node, FIELD_CONST))
        variable->flags |= AST_CONST;
    variable->pattern =
        read_bare_tuple(reader, AST_TUPLE, node, FIELD_PATTERN, tangor_read_pattern);
    variable->annotation =
        read_bare_tuple(reader, AST_TYPE_TUPLE, node, FIELD_TYPE, tangor_read_type);
    variable->value = tangor_read_field(reader, node, FIELD_VALUE, tangor_read_expression);
    return variable;
}

/* parameter = identifier (":" type)? */
static Ast *read_parameter(Reader *reader, const Syntax *node)
{
    const Syntax *name = syntax_field(node, FIELD_NAME);
    Ast *parameter = reader_node(reader, AST_PARAMETER, node);
    parameter->name = reader_is_wildcard(reader, name) ? NULL : reader_name(reader, name);
    parameter->mark = name->span;
    parameter->type = tangor_read_field(reader, node, FIELD_TYPE, tangor_read_type);
    return parameter;
}

/* "(" parameter, … ")" ("->" type)? (block | "=" expression)? */
static void read_signature_and_body(Reader *reader, Ast *function, const Syntax *node)
{
    SYNTAX_EACH (parameter, syntax_field(node, FIELD_PARAMETERS), FIELD_NONE)
        reader_add(reader, function, read_parameter(reader, parameter));
    function->type = tangor_read_field(reader, node, FIELD_TYPE, tangor_read_type);
    bool has_equals = syntax_field(node, FIELD_VALUE) != NULL;
    function->body = tangor_read_field(reader, node, has_equals ? FIELD_VALUE : FIELD_BODY,
                                       tangor_read_expression);
    if (has_equals || function->type)
        function->flags |= AST_YIELDS;
}

/* lambda = "fun" signature body */
Ast *tangor_read_lambda(Reader *reader, const Syntax *node)
{
    Ast *lambda = reader_keyword_node(reader, AST_LAMBDA, node);
    read_signature_and_body(reader, lambda, node);
    return lambda;
}

/* Starts a node with what all named declarations have. */
static Ast *begin_declaration(Reader *reader, AstKind kind, const Syntax *node)
{
    const Syntax *name = syntax_field(node, FIELD_NAME);
    Ast *ast = reader_node(reader, kind, node);
    ast->name = reader_name(reader, name);
    ast->mark = name->span;
    ast->declaration.comment = comments_above(reader->unit, reader->tree, node->span.start);
    if (!ast->declaration.comment && (kind == AST_FIELD || kind == AST_CASE))
        ast->declaration.comment = comment_beside(reader->unit, reader->tree, node->span.end);
    if (syntax_field(node, FIELD_EXPORT))
        ast->flags |= AST_EXPORT;
    if (reader_is_wildcard(reader, name))
        diag_error(reader->unit, name->span, "expected a name, found '_', which names nothing");
    return ast;
}

/* function = "export"? "fun" (identifier | section) signature body */
static Ast *read_function(Reader *reader, const Syntax *node)
{
    const Syntax *name = syntax_field(node, FIELD_NAME);
    Ast *function = begin_declaration(reader, AST_FUNCTION, node);
    read_signature_and_body(reader, function, node);
    if (name->kind == KIND_SECTION)
        tangor_name_operator(reader, function, name);
    return function;
}

static Ast *read_file_name(Reader *reader, const Syntax *node)
{
    Ast *string = tangor_read_string(reader, node);
    if (string->kind != AST_STRING)
        diag_error(reader->unit, node->span, "a file's name must be plain text, without '${}'");
    return string;
}

/* The name is copied into an #include line, so it must hold nothing that could end that line. */
static bool is_header_name(const Ast *string)
{
    for (uint32_t i = 0; i < string->length; i++) {
        unsigned char byte = (unsigned char)string->bytes[i];
        if (byte < ' ' || byte == 0x7F || strchr("\"'<>\\?*", byte))
            return false;
    }
    return string->length > 0 && !strstr(string->bytes, "//");
}

/* extern = "extern" string? "fun" identifier signature */
static Ast *read_extern(Reader *reader, const Syntax *node)
{
    Ast *function = read_function(reader, node);
    function->flags |= AST_EXTERN;
    const Ast *header = tangor_read_field(reader, node, FIELD_HEADER, read_file_name);
    if (!header || header->kind != AST_STRING)
        return function;
    function->declaration.header = header->bytes;
    LIST_PUSH(&reader->unit->arena, reader->unit->c_headers, header->bytes);
    if (!is_header_name(header)) {
        Diagnostic *error =
            diag_error(reader->unit, header->span, "this is not the name of a C header");
        diag_hint(reader->unit, error, "write the bare name, as in 'extern \"math.h\" fun'");
    }
    return function;
}

/* field = identifier (":" type)? ("=" expression)?, with at least one of the two */
static Ast *read_field(Reader *reader, const Syntax *node)
{
    Ast *field = begin_declaration(reader, AST_FIELD, node);
    field->type = tangor_read_field(reader, node, FIELD_TYPE, tangor_read_type);
    field->value = tangor_read_field(reader, node, FIELD_VALUE, tangor_read_expression);
    return field;
}

static Ast *read_members(Reader *reader, AstKind kind, const Syntax *node);

static Ast *read_member(Reader *reader, const Syntax *node)
{
    if (node->kind == KIND_CASE)
        return read_members(reader, AST_CASE, node);
    if (node->kind != KIND_FUNCTION)
        return read_field(reader, node);
    const Syntax *keyword = syntax_field(node, FIELD_EXPORT);
    if (keyword) {
        Diagnostic *error = diag_error(reader->unit, keyword->span, "a method cannot be exported");
        diag_hint(reader->unit, error, "export a top-level function that calls it");
    }
    return read_function(reader, node);
}

/* class = "export"? "class" identifier "{" (field | function)* "}"
   enum = "export"? "enum" identifier "{" (case | function)* "}"
   case = identifier ("(" payload, … ")")? */
static Ast *read_members(Reader *reader, AstKind kind, const Syntax *node)
{
    Ast *ast = begin_declaration(reader, kind, node);
    SYNTAX_EACH (member, node, FIELD_MEMBER)
        reader_add(reader, ast, read_member(reader, member));
    return ast;
}

/* import = "import" string */
static Ast *read_import(Reader *reader, const Syntax *node)
{
    Ast *import = reader_keyword_node(reader, AST_IMPORT, node);
    import->value = tangor_read_field(reader, node, FIELD_VALUE, read_file_name);
    return import;
}

static bool is_alias(const Reader *reader, const Syntax *node)
{
    return node->kind == KIND_ASSIGNMENT && syntax_field(node, FIELD_LEFT)->kind == KIND_SECTION &&
           reader_reads(reader, syntax_field(node, FIELD_OPERATOR), "=");
}

Ast *tangor_read_statement(Reader *reader, const Syntax *node)
{
    switch (node->kind) {
    case KIND_VARIABLE:
        return read_variable(reader, node);
    case KIND_FUNCTION:
        return read_function(reader, node);
    case KIND_EXTERN:
        return read_extern(reader, node);
    case KIND_CLASS:
        return read_members(reader, AST_CLASS, node);
    case KIND_ENUM:
        return read_members(reader, AST_ENUM, node);
    case KIND_IMPORT:
        return read_import(reader, node);
    default:
        return is_alias(reader, node) ? tangor_read_alias(reader, node)
                                      : tangor_read_expression(reader, node);
    }
}
