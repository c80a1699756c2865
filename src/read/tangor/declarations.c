/* Statements that declare: variables, functions, types and imports. */
#include "base/unicode.h"
#include "read/comments.h"
#include "read/lexer.h"
#include "read/tangor/reader.h"

#include "read/c/definitions.h"

#include <ctype.h>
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

/* variable = ("volatile"? "var" | "const" "var"?) pattern, … (":" type, …)? ("=" expression)? */
static Ast *read_variable(Reader *reader, const Syntax *node)
{
    Ast *variable = reader_keyword_node(reader, AST_VAR, node);
    if (syntax_field(node, FIELD_CONST))
        variable->flags |= AST_CONST;
    if (syntax_field(node, FIELD_VOLATILE))
        variable->flags |= AST_VOLATILE;
    variable->pattern =
        read_bare_tuple(reader, AST_TUPLE, node, FIELD_PATTERN, tangor_read_pattern);
    variable->annotation =
        read_bare_tuple(reader, AST_TYPE_TUPLE, node, FIELD_TYPE, tangor_read_type);
    variable->value = tangor_read_field(reader, node, FIELD_VALUE, tangor_read_expression);
    return variable;
}

/* parameter = identifier (":" type)? ("=" expression)? */
Ast *tangor_read_parameter(Reader *reader, const Syntax *node)
{
    const Syntax *name = syntax_field(node, FIELD_NAME);
    Ast *parameter = reader_node(reader, AST_PARAMETER, node);
    parameter->name = reader_is_wildcard(reader, name) ? NULL : reader_name(reader, name);
    parameter->mark = name->span;
    parameter->type = tangor_read_field(reader, node, FIELD_TYPE, tangor_read_type);
    parameter->value = tangor_read_field(reader, node, FIELD_VALUE, tangor_read_expression);
    return parameter;
}

/* "(" parameter, … ")" ("->" type)? (block | "=" expression)? */
static void read_signature_and_body(Reader *reader, Ast *function, const Syntax *node)
{
    SYNTAX_EACH (parameter, syntax_field(node, FIELD_PARAMETERS), FIELD_NONE)
        reader_add(reader, function, tangor_read_parameter(reader, parameter));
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

const Name *tangor_declared_name(Reader *reader, const Syntax *node)
{
    if (reader_is_wildcard(reader, node))
        diagnose(reader->unit, E_INVALID_PLACEHOLDER, node->span,
                 "expected a name, found '_', which names nothing");
    return reader_name(reader, node);
}

Ast *tangor_begin_declaration(Reader *reader, AstKind kind, const Syntax *node)
{
    const Syntax *name = syntax_field(node, FIELD_NAME);
    Ast *ast = reader_node(reader, kind, node);
    ast->name = tangor_declared_name(reader, name);
    ast->mark = name->span;
    ast->declaration.comment = comments_above(reader->unit, reader->tree, node->span.start);
    if (!ast->declaration.comment && (kind == AST_FIELD || kind == AST_CASE))
        ast->declaration.comment = comment_beside(reader->unit, reader->tree, node->span.end);
    if (syntax_field(node, FIELD_EXPORT))
        ast->flags |= AST_EXPORT;
    ast->generics = tangor_read_field(reader, node, FIELD_TYPE_PARAMETERS, tangor_read_generics);
    return ast;
}

const char *tangor_read_c_name(Reader *reader, const Syntax *node)
{
    const Ast *string = tangor_read_string(reader, node);
    if (string->kind == AST_STRING && strlen(string->bytes) == string->length)
        return string->bytes;
    diagnose(reader->unit, E_C_NAME, node->span, "a name in C must be plain text");
    return NULL;
}

/* function = ("export" string?)? "fun" (identifier | section) generics? signature body */
static Ast *read_function(Reader *reader, const Syntax *node)
{
    const Syntax *name = syntax_field(node, FIELD_NAME);
    Ast *function = tangor_begin_declaration(reader, AST_FUNCTION, node);
    read_signature_and_body(reader, function, node);
    if (name->kind == KIND_SECTION)
        tangor_name_operator(reader, function, name);
    if (syntax_field(node, FIELD_C_NAME))
        function->declaration.c_name = tangor_read_c_name(reader, syntax_field(node, FIELD_C_NAME));
    return function;
}

Ast *tangor_read_file_name(Reader *reader, const Syntax *node)
{
    Ast *string = tangor_read_string(reader, node);
    if (string->kind != AST_STRING)
        diagnose(reader->unit, E_INVALID_IMPORT, node->span,
                 "a file's name must be plain text, without '${}'");
    return string;
}

/* field = identifier (":" type)? ("=" expression)?, with at least one of the two */
static Ast *read_field(Reader *reader, const Syntax *node)
{
    Ast *field = tangor_begin_declaration(reader, AST_FIELD, node);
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
        Diagnostic *error =
            diagnose(reader->unit, E_MISPLACED, keyword->span, "a method cannot be exported");
        diag_hint(reader->unit, error, "export a top-level function that calls it");
    }
    Ast *method = read_function(reader, node);
    method->flags &= ~(uint32_t)AST_EXPORT;
    method->declaration.c_name = NULL;
    return method;
}

/* class = "export"? ("class" | "resource") identifier generics? "{" (field | function)* "}"
   enum = "export"? "enum" identifier generics? "{" (case | function)* "}"
   case = identifier ("(" payload, … ")")? */
static Ast *read_members(Reader *reader, AstKind kind, const Syntax *node)
{
    Ast *ast = tangor_begin_declaration(reader, kind, node);
    SYNTAX_EACH (member, node, FIELD_MEMBER)
        reader_add(reader, ast, read_member(reader, member));
    return ast;
}

static Ast *read_resource(Reader *reader, const Syntax *node)
{
    Ast *resource = read_members(reader, AST_CLASS, node);
    resource->flags |= AST_RESOURCE;
    return resource;
}

/* requirement = "fun" identifier generics? signature */
static Ast *read_requirement(Reader *reader, const Syntax *node)
{
    Ast *method = read_function(reader, node);
    const Name *first = method->list.count > 0 ? method->list.items[0]->name : NULL;
    if (first == unit_name(reader->unit, "self"))
        return method;
    Diagnostic *error = diagnose(reader->unit, E_INVALID_DECLARATION, method->mark,
                                 "a method of an interface takes 'self' first");
    diag_hint(reader->unit, error, "write 'fun %s(self%s)'", method->name->text,
              method->list.count > 0 ? ", ..." : "");
    /* The checker runs even so, and counts on a receiver. */
    AstList written = method->list;
    Ast *self = ast_new(reader->unit, AST_PARAMETER, method->mark);
    self->name = unit_name(reader->unit, "self");
    method->list = (AstList){0};
    reader_add(reader, method, self);
    FOR_EACH (Ast, parameter, written)
        reader_add(reader, method, parameter);
    return method;
}

/* interface = "interface" identifier generics? "{" requirement* "}" */
static Ast *read_interface(Reader *reader, const Syntax *node)
{
    Ast *interface = tangor_begin_declaration(reader, AST_INTERFACE, node);
    SYNTAX_EACH (member, node, FIELD_MEMBER)
        reader_add(reader, interface, read_requirement(reader, member));
    return interface;
}

/* type_alias = "type" identifier generics? "=" type */
static Ast *read_type_alias(Reader *reader, const Syntax *node)
{
    Ast *alias = tangor_begin_declaration(reader, AST_TYPE_ALIAS, node);
    alias->type = tangor_read_field(reader, node, FIELD_TYPE, tangor_read_type);
    return alias;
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
    case KIND_EXTERN_TYPE:
    case KIND_EXTERN_CLASS:
    case KIND_EXTERN_NAME:
        return tangor_read_extern(reader, node);
    case KIND_CLASS:
        return read_members(reader, AST_CLASS, node);
    case KIND_ENUM:
        return read_members(reader, AST_ENUM, node);
    case KIND_RESOURCE:
        return read_resource(reader, node);
    case KIND_INTERFACE:
        return read_interface(reader, node);
    case KIND_TYPE_ALIAS:
        return read_type_alias(reader, node);
    case KIND_IMPORT:
        return tangor_read_import(reader, node);
    case KIND_TEST:
        return tangor_read_test(reader, node);
    default:
        return is_alias(reader, node) ? tangor_read_alias(reader, node)
                                      : tangor_read_expression(reader, node);
    }
}

/* Advice looks for imports only this far into a file, so that each error costs little. */
enum { HEAD_BYTES = 8192 };

static bool is_name(Unit *unit, const char *text)
{
    return strcmp(text, "_") != 0 && lexer_is_name(grammar_of(unit, &tangor_language), text);
}

/* "my-tools" is `my_tools`, "2d" is `_2d`, and "match" is `match_`. */
static const Name *identifier_for(Unit *unit, const Name *stem)
{
    Buffer text = {0};
    for (uint32_t at = 0; at < stem->length;) {
        char pair[8] = "x";
        uint32_t length = unicode_decode(stem->text + at, stem->length - at).length;
        memcpy(pair + 1, stem->text + at, length);
        buffer_put(&text, is_name(unit, pair) ? pair + 1 : "_");
        at += length;
    }
    const char *name = buffer_finish(&text, &unit->arena);
    if (is_name(unit, name))
        return unit_name(unit, name);
    const char *suffixed = arena_format(&unit->arena, "%s_", name);
    return unit_name(unit,
                     is_name(unit, suffixed) ? suffixed : arena_format(&unit->arena, "_%s", name));
}

/* Whether the name is the stem, but for a `_` in place of each `-`, `.` and space. */
static bool is_plain(const Name *name, const Name *stem)
{
    if (name->length != stem->length)
        return false;
    for (uint32_t i = 0; i < name->length; i++)
        if (name->text[i] != stem->text[i] && !strchr("-. ", stem->text[i]))
            return false;
    return true;
}

/* import = "import" (string | identifier) ("as" identifier)?
            (("link" | "package" | "define") string,+)* */
Ast *tangor_read_import(Reader *reader, const Syntax *node)
{
    Ast *import = reader_keyword_node(reader, AST_IMPORT, node);
    const Syntax *value = syntax_field(node, FIELD_VALUE);
    if (value->kind == KIND_IDENTIFIER) {
        import->value = reader_node(reader, AST_NAME, value);
        import->name = import->value->name = tangor_declared_name(reader, value);
    } else {
        import->value = tangor_read_field(reader, node, FIELD_VALUE, tangor_read_file_name);
    }
    const Syntax *name = syntax_field(node, FIELD_NAME);
    if (name) {
        import->name = tangor_declared_name(reader, name);
        import->mark = name->span;
    } else if (import->value->kind == AST_STRING) {
        const Name *stem = module_name_of(reader->unit, import->value->bytes);
        import->name = identifier_for(reader->unit, stem);
        import->flags = is_plain(import->name, stem) ? 0 : AST_WEAK_NAME;
    }
    if (syntax_field(node, FIELD_LIBRARY))
        import->libraries =
            tangor_read_list(reader, AST_ARRAY, node, FIELD_LIBRARY, tangor_read_file_name);
    if (syntax_field(node, FIELD_PACKAGE))
        import->packages =
            tangor_read_list(reader, AST_ARRAY, node, FIELD_PACKAGE, tangor_read_file_name);
    SYNTAX_EACH (macro, node, FIELD_MACRO)
        c_add_definition(reader->unit, tangor_read_file_name(reader, macro));
    return import;
}

/* Between "a+b.tg" and "a&b.tg", `a_b` would be a guess, so neither gets it. */
static void mark_contested(Ast *import, const Ast *other)
{
    if ((import->flags & AST_WEAK_NAME) && strcmp(import->value->bytes, other->value->bytes) != 0)
        import->flags |= AST_CONTESTED;
}

void tangor_disambiguate_imports(Reader *reader, const Ast *file)
{
    Table first = {0};
    FOR_EACH (Ast, import, file->list) {
        if (import->kind != AST_IMPORT || import->value->kind != AST_STRING)
            continue;
        Ast *other = table_find(&first, &import->name->id, sizeof import->name->id);
        if (other) {
            mark_contested(import, other);
            mark_contested(other, import);
        } else {
            table_add(&first, &reader->unit->arena, &import->name->id, sizeof import->name->id,
                      import);
        }
    }
}

/* Whether `stem.` is written over a position, or just before it. */
static bool is_written_at(const Source *source, Position position, const Name *stem)
{
    uint32_t offset = position - source->base;
    for (uint32_t back = 0; back <= offset && back <= stem->length + 1; back++) {
        const char *text = source->text + offset - back;
        bool follows_letter =
            back < offset && (isalnum((unsigned char)text[-1]) || text[-1] == '_');
        if (!follows_letter && strncmp(text, stem->text, stem->length) == 0 &&
            text[stem->length] == '.')
            return true;
    }
    return false;
}

/* `path` follows the quote that opens an import's path. */
static bool advise_for_import(Unit *unit, Diagnostic *error, const Source *source, Span span,
                              const char *path)
{
    size_t length = strcspn(path, "\"\n");
    const char *file = arena_text(&unit->arena, path, length), *rest = path + length;
    const Name *stem = module_name_of(unit, file);
    if (*rest != '"' || !is_written_at(source, span.start, stem))
        return false;
    if (strncmp(rest, "\" as ", 5) == 0) {
        const char *alias = arena_text(&unit->arena, rest + 5, strcspn(rest + 5, " ;\r\n"));
        bool differs = strcmp(alias, stem->text) != 0;
        if (differs)
            diag_hint(unit, error, "the module in \"%s\" is called '%s' here", file, alias);
        return differs;
    }
    const Name *name = identifier_for(unit, stem);
    if (name != stem)
        diag_hint(unit, error,
                  "the module in \"%s\" is called '%s'; 'import \"%s\" as name' gives it another "
                  "name",
                  file, name->text, file);
    return name != stem;
}

/* It reads the text, since a syntax error comes before there is a tree. */
bool advise_module_name(Unit *unit, Diagnostic *error, Span span)
{
    static const char opening[] = "import \"";
    const Source *source = source_at(unit, span.start);
    for (uint32_t at = 0; source && at < source->length && at < HEAD_BYTES; at++) {
        const char *text = source->text + at;
        if (*text == *opening && strncmp(text, opening, strlen(opening)) == 0 &&
            advise_for_import(unit, error, source, span, text + strlen(opening)))
            return true;
    }
    return false;
}
