/* Functions, classes and imports. */
#include "read/brane/reader.h"
#include "read/comments.h"

#include <string.h>

static bool is_self(const Ast *parameter)
{
    return strcmp(parameter->name->text, "self") == 0;
}

static Ast *declaration(BraneReader *reader, AstKind kind, const Syntax *node)
{
    Ast *ast = brane_named(reader, kind, node);
    ast->declaration.comment = comments_above(reader->unit, reader->tree, node->span.start);
    return ast;
}

static Ast *name_of(BraneReader *reader, const Ast *parameter)
{
    return compose_named(reader->unit, AST_NAME, parameter->span, parameter->name->text, NULL);
}

/* A parameter that changes is first copied into a variable of the same name. */
static void copy_changed_parameters(BraneReader *reader, Ast *function)
{
    AstList statements = function->body->list;
    function->body->list = (AstList){0};
    FOR_EACH (Ast, parameter, function->list) {
        const Local *local = brane_find(reader, parameter->name);
        if (local->is_parameter && local->is_changed)
            compose_add(reader->unit, function->body,
                        compose(reader->unit, AST_VAR, parameter->span, name_of(reader, parameter),
                                name_of(reader, parameter)));
    }
    FOR_EACH (Ast, statement, statements)
        compose_add(reader->unit, function->body, statement);
}

/* function = "func" name "(" parameter* ")" body */
static Ast *read_function(BraneReader *reader, const Syntax *node, bool is_method)
{
    Ast *function = declaration(reader, AST_FUNCTION, node);
    Body body = {.block = syntax_field(node, FIELD_BODY)}, *around = reader->body;
    uint32_t outside = reader->declared.count;
    reader->body = &body;
    SYNTAX_EACH (name, node, FIELD_PARAMETER) {
        Ast *parameter = brane_identifier(reader, AST_PARAMETER, name);
        bool is_receiver = is_method && is_self(parameter);
        brane_declare(reader, parameter->name, true)->is_parameter = !is_receiver;
        compose_add(reader->unit, function, parameter);
    }
    function->body = brane_read_block(reader, body.block);
    copy_changed_parameters(reader, function);
    brane_close_scope(reader, outside);
    reader->body = around;
    return function;
}

Ast *brane_read_function(BraneReader *reader, const Syntax *node)
{
    return read_function(reader, node, false);
}

static Ast *read_method(BraneReader *reader, const Syntax *node)
{
    Ast *method = read_function(reader, node, true);
    if (method->list.count == 0 || !is_self(method->list.items[0])) {
        Diagnostic *error =
            diagnose(reader->unit, E_INVALID_DECLARATION, method->mark,
                     "the first parameter of the method '%s' must be 'self'", method->name->text);
        diag_hint(reader->unit, error, "write 'func %s(self%s)'", method->name->text,
                  method->list.count > 0 ? ", ..." : "");
    }
    return method;
}

static Ast *read_type(BraneReader *reader, const Syntax *node)
{
    static const struct {
        const char *own, *library;
    } built_in[] = {
        {"bool", "bool"},    {"boolean", "bool"}, {"int", "int"},       {"integer", "int"},
        {"float", "double"}, {"real", "double"},  {"string", "string"},
    };
    if (node->kind == KIND_ARRAY_TYPE)
        return compose(reader->unit, AST_TYPE_ARRAY, node->span, read_type(reader, node->first),
                       NULL);
    for (size_t i = 0; i < COUNT_OF(built_in); i++)
        if (syntax_reads(reader->tree, node, built_in[i].own))
            return compose_library(reader->unit, AST_TYPE_NAME, node->span, built_in[i].library);
    return brane_identifier(reader, AST_TYPE_NAME, node);
}

/* property = name ":" type ";" */
static Ast *read_property(BraneReader *reader, const Syntax *node)
{
    Ast *field = declaration(reader, AST_FIELD, node);
    field->type = read_type(reader, syntax_field(node, FIELD_TYPE));
    return field;
}

/* class = "class" name "{" (property | function)* "}" */
Ast *brane_read_class(BraneReader *reader, const Syntax *node)
{
    Ast *made = declaration(reader, AST_CLASS, node);
    SYNTAX_EACH (member, node, FIELD_MEMBER)
        compose_add(reader->unit, made,
                    (member->kind == KIND_FUNCTION ? read_method : read_property)(reader, member));
    return made;
}

/* import = "import" name ("[" version "]")? */
Ast *brane_read_import(BraneReader *reader, const Syntax *node)
{
    static const char *const extensions[] = {".tg", ".bs"};
    Ast *import = brane_named(reader, AST_IMPORT, node);
    import->flags = AST_UNQUALIFIED;
    for (size_t i = 0; i < COUNT_OF(extensions); i++) {
        const char *path =
            arena_format(&reader->unit->arena, "%s%s", import->name->text, extensions[i]);
        compose_add(reader->unit, import, compose_string(reader->unit, import->mark, path));
    }
    import->value = import->list.items[0];
    return import;
}
