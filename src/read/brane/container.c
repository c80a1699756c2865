/* Reads a container.yml as a module, whose nodes have their places in that file. No text of it is
   ever parsed as code.

       actions: {add: {input: [{name: a, type: int}], output: [{name: sum, type: int}]}}

       fun add(a: int) -> int { var result: int; call(package, action, [input("a", a)], &result);
   result } */
#include "base/diag.h"
#include "read/brane/containers.h"
#include "read/brane/reader.h"
#include "read/language.h"

#include <string.h>

enum { DEEPEST_ARRAY = 32 };

typedef struct {
    Unit *unit;
    const Container *container;
    Ast *body;
    Table classes; /* by name */
} PackageReader;

/* Its run-time errors belong to the workflow's call. */
static const FileRules package_rules = {.warns = WARNS_OF_NOTHING, .is_made_up = true};

static const Yaml *member(PackageReader *reader, const Yaml *mapping, const char *key)
{
    return yaml_member(&reader->unit->arena, mapping, key);
}

/* The items of a member that may be left out or empty. */
static YamlList items_of(PackageReader *reader, const Yaml *mapping, const char *key, YamlKind kind)
{
    const Yaml *collection = member(reader, mapping, key);
    if (collection->kind == kind || collection->kind == YAML_IS_NULL)
        return collection->items;
    diagnose(reader->unit, E_INVALID_DECLARATION, collection->span, "'%s' must be a %s", key,
             kind == YAML_IS_MAPPING ? "mapping" : "list");
    return (YamlList){0};
}

static const Yaml *scalar(PackageReader *reader, const Yaml *value, const char *what)
{
    if (value->kind == YAML_IS_NULL)
        diagnose(reader->unit, E_INVALID_DECLARATION, value->span, "%s is missing here", what);
    else if (value->kind != YAML_IS_SCALAR)
        diagnose(reader->unit, E_INVALID_DECLARATION, value->span, "%s must be text", what);
    return value;
}

static const Yaml *required(PackageReader *reader, const Yaml *mapping, const char *key)
{
    return scalar(reader, member(reader, mapping, key),
                  arena_format(&reader->unit->arena, "'%s'", key));
}

static Ast *string_of(PackageReader *reader, const Yaml *text)
{
    return compose_string(reader->unit, text->span, text->text);
}

static Ast *strings_of(PackageReader *reader, const Yaml *mapping, const char *key)
{
    Ast *array = ast_new(reader->unit, AST_ARRAY, mapping->span);
    YamlList items = items_of(reader, mapping, key, YAML_IS_SEQUENCE);
    FOR_EACH (const Yaml, item, items)
        compose_add(reader->unit, array, string_of(reader, scalar(reader, item, "an item")));
    return array;
}

static Ast *runtime_name(Unit *unit, AstKind kind, Span span, const char *name)
{
    return compose_named(unit, kind, span, name,
                         compose_named(unit, AST_NAME, span, PACKAGE_RUNTIME_NAME, NULL));
}

Ast *brane_call_runtime(Unit *unit, Span span, const char *function)
{
    return compose(unit, AST_CALL, span, runtime_name(unit, AST_MEMBER, span, function), NULL);
}

Ast *brane_import_runtime(Unit *unit, Span span)
{
    Ast *import = compose_named(unit, AST_IMPORT, span, PACKAGE_RUNTIME_NAME, NULL);
    import->value = compose_named(unit, AST_NAME, span, PACKAGE_RUNTIME, NULL);
    return import;
}

/* Types */

static Ast *named_type(PackageReader *reader, const char *name, Span span)
{
    const char *built_in = brane_library_type(name);
    if (built_in || strcmp(name, "Data") == 0 || strcmp(name, "IntermediateResult") == 0)
        return compose_library(reader->unit, AST_TYPE_NAME, span, built_in ? built_in : name);
    return table_find(&reader->classes, name, strlen(name))
               ? compose_named(reader->unit, AST_TYPE_NAME, span, name, NULL)
               : NULL;
}

/* `T`, `T[]` or `[T]`. NULL means that the package does not define it. */
static Ast *type_of(PackageReader *reader, const Yaml *written)
{
    const char *text = written->text;
    size_t length = strlen(text), depth = 0;
    for (; length >= 2 && text[length - 1] == ']' && depth < DEEPEST_ARRAY; depth++, length -= 2)
        if (text[0] == '[')
            text++;
        else if (text[length - 2] != '[')
            return NULL;
    Ast *type = named_type(reader, arena_text(&reader->unit->arena, text, length), written->span);
    for (; type && depth > 0; depth--)
        type = compose(reader->unit, AST_TYPE_ARRAY, written->span, type, NULL);
    return type;
}

/* YAML takes `[int]` without quotes for a list. */
static const Yaml *type_written(PackageReader *reader, const Yaml *mapping)
{
    const Yaml *type = member(reader, mapping, "type");
    if (type->kind != YAML_IS_SEQUENCE || type->items.count != 1)
        return required(reader, mapping, "type");
    Yaml *array = ARENA_NEW(&reader->unit->arena, Yaml);
    *array = *type->items.items[0];
    array->text = arena_format(&reader->unit->arena, "[%s]", array->text);
    return array;
}

static Ast *declaration(PackageReader *reader, AstKind kind, const Yaml *name)
{
    return compose_named(reader->unit, kind, name->span, name->text, NULL);
}

static void read_properties(PackageReader *reader, Ast *class, const Yaml *description)
{
    YamlList properties = items_of(reader, description, "properties", YAML_IS_SEQUENCE);
    FOR_EACH (const Yaml, property, properties) {
        const Yaml *type = type_written(reader, property);
        Ast *field = declaration(reader, AST_FIELD, required(reader, property, "name"));
        field->type = type_of(reader, type);
        if (field->type)
            compose_add(reader->unit, class, field);
        else if (type->kind == YAML_IS_SCALAR)
            diagnose(reader->unit, E_UNKNOWN_TYPE, type->span, "unknown type '%s'", type->text);
    }
}

static void read_types(PackageReader *reader)
{
    YamlList types = items_of(reader, reader->container->root, "types", YAML_IS_MAPPING);
    AstList classes = {0};
    for (uint32_t i = 0; i < types.count; i += 2) {
        Ast *class =
            declaration(reader, AST_CLASS, scalar(reader, types.items[i], "a type's name"));
        LIST_PUSH(&reader->unit->arena, classes, class);
        compose_add(reader->unit, reader->body, class);
        if (!table_find(&reader->classes, class->name->text, class->name->length))
            table_add(&reader->classes, &reader->unit->arena, class->name->text,
                      class->name->length, class);
    }
    FOR_EACH (Ast, class, classes)
        read_properties(reader, class, types.items[2 * class_at + 1]);
}

/* Actions */

static Ast *new_of(PackageReader *reader, Span span, const char *class)
{
    Ast *made = ast_new(reader->unit, AST_NEW, span);
    made->type = runtime_name(reader->unit, AST_TYPE_NAME, span, class);
    return made;
}

static void set_field(PackageReader *reader, Ast *made, const char *name, Ast *value)
{
    Ast *field = compose_named(reader->unit, AST_FIELD, made->span, name, NULL);
    field->value = value;
    compose_add(reader->unit, made, field);
}

static Ast *action_value(PackageReader *reader, const Yaml *name, const Yaml *action)
{
    const Yaml *command = member(reader, action, "command");
    const Yaml *capture = member(reader, command, "capture");
    const char *mode = capture->kind == YAML_IS_NULL ? "complete" : capture->text;
    if (strcmp(mode, "complete") != 0 && strcmp(mode, "marked") != 0 &&
        strcmp(mode, "prefixed") != 0)
        diagnose(reader->unit, E_INVALID_DECLARATION, capture->span,
                 "'capture' must be complete, marked or prefixed");
    items_of(reader, action, "command", YAML_IS_MAPPING);
    Ast *made = new_of(reader, name->span, "Action");
    set_field(reader, made, "name", string_of(reader, name));
    set_field(reader, made, "arguments", strings_of(reader, command, "args"));
    set_field(reader, made, "capture", compose_string(reader->unit, name->span, mode));
    return made;
}

/* Each input is a variable of the environment, with its name in capitals. */
static void require_own_variable(PackageReader *reader, Table *seen, const Yaml *name)
{
    char *capitals = arena_format(&reader->unit->arena, "%s", name->text);
    for (char *at = capitals; *at; at++)
        *at = (char)(*at >= 'a' && *at <= 'z' ? *at - 'a' + 'A' : *at);
    if (name->kind != YAML_IS_SCALAR)
        return;
    if (!*capitals || strchr(capitals, '='))
        diagnose(reader->unit, E_INVALID_DECLARATION, name->span,
                 "this cannot name a variable of the environment");
    else if (table_find(seen, capitals, strlen(capitals)))
        diagnose(reader->unit, E_DUPLICATE_DEFINITION, name->span,
                 "two inputs would both be the variable %s", capitals);
    else
        table_add(seen, &reader->unit->arena, capitals, strlen(capitals), capitals);
}

/* Gives the array of inputs. One whose type the package does not define takes any value. */
static Ast *read_inputs(PackageReader *reader, Ast *function, const Yaml *action)
{
    Unit *unit = reader->unit;
    Ast *array = ast_new(unit, AST_ARRAY, function->span);
    Table seen = {0};
    YamlList inputs = items_of(reader, action, "input", YAML_IS_SEQUENCE);
    FOR_EACH (const Yaml, input, inputs) {
        const Yaml *name = required(reader, input, "name");
        require_own_variable(reader, &seen, name);
        Ast *parameter = declaration(reader, AST_PARAMETER, name);
        parameter->type = type_of(reader, type_written(reader, input));
        compose_add(unit, function, parameter);
        Ast *given = compose_add(unit, brane_call_runtime(unit, name->span, "input"),
                                 string_of(reader, name));
        compose_add(unit, array, compose_add(unit, given, declaration(reader, AST_NAME, name)));
    }
    return array;
}

static void make_unavailable(PackageReader *reader, Ast *function, const Yaml *type)
{
    Foreign *foreign = ARENA_NEW(&reader->unit->arena, Foreign);
    foreign->reason =
        arena_format(&reader->unit->arena,
                     "its container.yml does not define the type '%s' of its output", type->text);
    function->declaration.foreign = foreign;
    function->flags = AST_EXTERN;
    function->list.count = 0;
    function->body = NULL;
}

static Ast *result_type(PackageReader *reader, const Yaml *written, Span span)
{
    bool has_none =
        !written || strcmp(written->text, "unit") == 0 || strcmp(written->text, "void") == 0;
    return has_none ? ast_new(reader->unit, AST_TYPE_TUPLE, span) : type_of(reader, written);
}

static Ast *own_name(PackageReader *reader, Span span, const char *name)
{
    return compose_named(reader->unit, AST_NAME, span, name, NULL);
}

/* As in Brane, the first output is the result. */
static Ast *read_action(PackageReader *reader, const Yaml *name, const Yaml *action)
{
    Unit *unit = reader->unit;
    Span span = name->span;
    if (action->kind == YAML_IS_SCALAR || action->kind == YAML_IS_SEQUENCE)
        diagnose(unit, E_INVALID_DECLARATION, action->span, "an action must be a mapping");
    YamlList outputs = items_of(reader, action, "output", YAML_IS_SEQUENCE);
    const Yaml *output = outputs.count > 0 ? type_written(reader, outputs.items[0]) : NULL;
    const char *description = member(reader, action, "description")->text;
    Ast *function = declaration(reader, AST_FUNCTION, name);
    function->declaration.comment = *description ? description : NULL;
    function->flags = AST_YIELDS;
    function->type = result_type(reader, output, span);

    Ast *result = compose(unit, AST_VAR, span, own_name(reader, span, "action result"), NULL);
    result->annotation = result_type(reader, output, span);
    Ast *call = brane_call_runtime(unit, span, "call");
    compose_add(unit, call,
                compose(unit, AST_CALL, span, own_name(reader, span, "_the package"), NULL));
    compose_add(unit, call, action_value(reader, name, action));
    compose_add(unit, call, read_inputs(reader, function, action));
    compose_add(unit, call,
                compose(unit, AST_ADDRESS, span, own_name(reader, span, "action result"), NULL));
    function->body = compose_add(unit, compose_block(unit, result), call);
    compose_add(unit, function->body, own_name(reader, span, "action result"));
    if (output && !function->type)
        make_unavailable(reader, function, output);
    return function;
}

/* The package */

static Ast *environment_of(PackageReader *reader, const Yaml *root)
{
    Ast *array = ast_new(reader->unit, AST_ARRAY, root->span);
    YamlList pairs = items_of(reader, root, "environment", YAML_IS_MAPPING);
    for (uint32_t i = 0; i < pairs.count; i += 2) {
        const char *entry = arena_format(&reader->unit->arena, "%s=%s", pairs.items[i]->text,
                                         pairs.items[i + 1]->text);
        compose_add(reader->unit, array, compose_string(reader->unit, root->span, entry));
    }
    return array;
}

static Ast *package_function(PackageReader *reader)
{
    const Yaml *root = reader->container->root, *name = member(reader, root, "name");
    const Yaml *entry = member(reader, root, "entrypoint");
    Ast *made = new_of(reader, name->span, "Package");
    set_field(reader, made, "name", string_of(reader, name));
    set_field(reader, made, "folder",
              compose_string(reader->unit, name->span, reader->container->folder));
    entry = entry->kind == YAML_IS_NULL ? required(reader, root, "entrypoint")
                                        : required(reader, entry, "exec");
    set_field(reader, made, "entry", string_of(reader, entry));
    set_field(reader, made, "files", strings_of(reader, root, "files"));
    set_field(reader, made, "environment", environment_of(reader, root));
    Ast *function = compose_named(reader->unit, AST_FUNCTION, name->span, "_the package", NULL);
    function->flags = AST_YIELDS;
    function->body = made;
    return function;
}

static Ast *configuration(Unit *unit, Span span)
{
    Ast *roots = ast_new(unit, AST_ARRAY, span), *launcher = ast_new(unit, AST_ARRAY, span);
    Folders folders = brane_roots(unit);
    FOR_EACH (const char, folder, folders) {
        const char *identity = unit_file_status(unit, folder).identity;
        if (identity)
            compose_add(unit, roots, compose_string(unit, span, identity));
    }
    for (size_t i = 0; i < unit->settings.launcher_count; i++)
        compose_add(unit, launcher, compose_string(unit, span, unit->settings.launcher[i]));
    Ast *call = compose_add(unit, brane_call_runtime(unit, span, "configure"), roots);
    compose_add(unit, call, launcher);
    return compose_add(unit, call, compose_bool(unit, span, unit->settings.dry_run));
}

Module *brane_read_container(Unit *unit, const Container *container)
{
    uint32_t errors_before = unit->error_count;
    const Source *source = container->source;
    Span whole = {source->base, source->base + source->length};
    PackageReader reader = {unit, container, ast_new(unit, AST_BLOCK, whole), {0}};
    const Yaml *name = member(&reader, container->root, "name");
    const Yaml *kind = member(&reader, container->root, "kind");
    if (kind->kind != YAML_IS_NULL && strcmp(kind->text, "ecu") != 0)
        diagnose(unit, E_INVALID_DECLARATION, kind->span,
                 "only a package of the kind 'ecu' can run");
    compose_add(unit, reader.body, brane_import_runtime(unit, name->span));
    compose_add(unit, reader.body, configuration(unit, name->span));
    compose_add(unit, reader.body, package_function(&reader));
    read_types(&reader);
    YamlList actions = items_of(&reader, container->root, "actions", YAML_IS_MAPPING);
    for (uint32_t i = 0; i < actions.count; i += 2)
        compose_add(unit, reader.body,
                    read_action(&reader, scalar(&reader, actions.items[i], "an action's name"),
                                actions.items[i + 1]));
    if (unit->error_count > errors_before)
        return NULL;
    Module *module = module_new(unit, &brane_language, source);
    module->name = unit_name(unit, name->text);
    module->rules = &package_rules;
    unit->runs_packages = true;
    module->body = reader.body;
    return module;
}
