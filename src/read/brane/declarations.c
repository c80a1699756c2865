/* Functions, classes and imports. */
#include "read/brane/containers.h"
#include "read/brane/reader.h"
#include "read/comments.h"
#include "read/language.h"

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

const char *brane_library_type(const char *name)
{
    static const struct {
        const char *own, *library;
    } built_in[] = {
        {"bool", "bool"},    {"boolean", "bool"}, {"int", "int"},       {"integer", "int"},
        {"float", "double"}, {"real", "double"},  {"string", "string"},
    };
    for (size_t i = 0; i < COUNT_OF(built_in); i++)
        if (strcmp(name, built_in[i].own) == 0)
            return built_in[i].library;
    return NULL;
}

static Ast *read_type(BraneReader *reader, const Syntax *node)
{
    if (node->kind == KIND_ARRAY_TYPE)
        return compose(reader->unit, AST_TYPE_ARRAY, node->span, read_type(reader, node->first),
                       NULL);
    Ast *type = brane_identifier(reader, AST_TYPE_NAME, node);
    const char *built_in = brane_library_type(type->name->text);
    return built_in ? compose_library(reader->unit, AST_TYPE_NAME, node->span, built_in) : type;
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

/* The text of `[1.0.0]`, or NULL. */
static const char *version_of(BraneReader *reader, const Syntax *import)
{
    for (const Syntax *part = import->first; part; part = part->next)
        if (part->kind == KIND_VERSION)
            return syntax_name(reader->unit, reader->tree, part)->text;
    return NULL;
}

static Module *module_of(BraneReader *reader, const Ast *import, Container *container)
{
    if (reader->unit->settings.library) {
        diagnose(reader->unit, E_NEEDS_HOST, import->mark,
                 "a library cannot run the package '%s', which is a program of its own",
                 import->name->text);
        return NULL;
    }
    if (!container->module && !container->is_refused) {
        container->module = brane_read_container(reader->unit, container);
        container->is_refused = !container->module;
        if (container->module)
            loader_add(reader->tree->file, container->module);
    }
    return container->module;
}

/* With no container.yml of that name, the import is left for the loader to report. */
static void import_container(BraneReader *reader, Ast *import, const Syntax *node)
{
    bool is_known;
    Container *container = brane_find_container(reader->tree->file, reader->unit, import,
                                                version_of(reader, node), &is_known);
    import->module = container ? module_of(reader, import, container) : NULL;
    if (is_known && !import->module)
        import->value = ast_new(reader->unit, AST_ERROR, import->mark);
}

/* A workflow is often named after the package that it imports, and is then not that package. */
static bool uses_package(Unit *unit, const char *path, const Name *name)
{
    Buffer text = {0};
    bool uses = false;
    if (language_of_path(path) == &brane_language && unit_file_status(unit, path).is_regular)
        unit->files->read(unit->files, &unit->arena, path, &text);
    for (const char *at = text.bytes; at && !uses && (at = strstr(at, "import "));) {
        bool starts_line = at == text.bytes || at[-1] == '\n';
        at += strlen("import");
        at += strspn(at, " ");
        uses = starts_line && strcspn(at, " ;[") == name->length &&
               memcmp(at, name->text, name->length) == 0;
    }
    buffer_release(&text);
    return uses;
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
    const char *script = loader_choose(reader->tree->file, import);
    if (!script || uses_package(reader->unit, script, import->name))
        import_container(reader, import, node);
    return import;
}
