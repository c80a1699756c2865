/* sharkC64 as a Language: a module, the modules that it uses, and its functions. */
#include "read/shark/reader.h"

#include "read/comments.h"

const struct TSLanguage *tree_sitter_shark(void);

static void name_module(SharkReader *reader, const Syntax *identifier)
{
    Module *module = reader->module->module;
    const Name *name = syntax_name(reader->unit, reader->tree, identifier);
    if (language_of_path(module->source->path) == &shark_language && name != module->name) {
        Diagnostic *error = diagnose(reader->unit, E_INVALID_IMPORT, identifier->span,
                                     "the module '%s' must have the name of its file, '%s'",
                                     name->text, module->name->text);
        diag_hint(reader->unit, error, "rename the module, or call the file %s.s64", name->text);
    }
    module->name = name;
}

static void make_visible(SharkReader *reader, Span span)
{
    const Interface *known = shark_visible_module(reader, reader->module->module->name);
    if (known)
        diagnose(reader->unit, E_DUPLICATE_DEFINITION, span,
                 "the program already has a module '%s', in \"%s\"", known->module->name->text,
                 known->module->source->path);
    else
        LIST_PUSH(&reader->unit->arena, reader->project->modules, reader->module);
}

static const char *file_of(SharkReader *reader, const Name *module)
{
    return arena_format(&reader->unit->arena, "%s%s", module->text, shark_language.extension);
}

bool shark_has_module_file(SharkReader *reader, const Name *name)
{
    return loader_can_find(reader->tree->file, file_of(reader, name));
}

bool shark_use_module(SharkReader *reader, const Syntax *identifier)
{
    const char *file = file_of(reader, syntax_name(reader->unit, reader->tree, identifier));
    Ast *path = compose_string(reader->unit, identifier->span, file);
    Ast *import = compose(reader->unit, AST_IMPORT, identifier->span, NULL, path);
    import->flags = AST_UNNAMED;
    loader_import(reader->tree->file, import);
    compose_add(reader->unit, reader->body, import);
    reader->uses_faulty_module |= !import->module;
    return import->module != NULL;
}

/* The name need not be declared. */
static void hide_name(SharkReader *reader, const Syntax *identifier)
{
    Arena *arena = &reader->unit->arena;
    const Name *name = syntax_name(reader->unit, reader->tree, identifier);
    Span *span = ARENA_NEW(arena, Span);
    *span = identifier->span;
    if (!table_find(&reader->module->owned, &name->id, sizeof name->id))
        table_add(&reader->module->owned, arena, &name->id, sizeof name->id, span);
}

/* Reads the `use` and `own` sections. */
static void read_name_lists(SharkReader *reader, const Syntax *node)
{
    SYNTAX_EACH (section, node, FIELD_SECTION) {
        SYNTAX_EACH (identifier, section, FIELD_NAME) {
            if (section->kind == KIND_USE)
                shark_use_module(reader, identifier);
            else
                hide_name(reader, identifier);
        }
    }
    make_visible(reader, syntax_field(node, FIELD_NAME)->span);
}

static void read_sections(SharkReader *reader, const Syntax *node)
{
    shark_check_sections(reader, node);
    SYNTAX_EACH (section, node, FIELD_SECTION)
        shark_read_declarations(reader, section);
}

static void declare_result(SharkReader *reader, Entity *function, const Syntax *name)
{
    Entity *result = function->result = shark_declare(reader, ENTITY_VARIABLE, name);
    result->type = function->type;
    result->core_name = unit_name(
        reader->unit, arena_format(&reader->unit->arena, "_%s result", function->name->text));
    shark_define_variable(reader, result);
}

/* function = "fun" name "(" (name ":" type),* ")" (":" type)? val? var? "is" statement* */
static Entity *declare_function(SharkReader *reader, const Syntax *node)
{
    const Syntax *name = syntax_field(node, FIELD_NAME);
    Entity *function = shark_declare(reader, ENTITY_FUNCTION, name);
    reader->function = function;
    function->type = shark_read_type(reader, syntax_field(node, FIELD_TYPE));
    if (function->type != SHARK_UNKNOWN)
        declare_result(reader, function, name);
    SYNTAX_EACH (written, node, FIELD_PARAMETER) {
        Entity *parameter =
            shark_declare(reader, ENTITY_VARIABLE, syntax_field(written, FIELD_NAME));
        parameter->type = shark_read_type(reader, syntax_field(written, FIELD_TYPE));
        parameter->core_name = parameter->name;
        parameter->is_parameter = true;
        LIST_PUSH(&reader->unit->arena, function->parameters, parameter);
    }
    read_sections(reader, node);
    reader->function = NULL;
    return function;
}

static bool is_main(const SharkReader *reader)
{
    return !loader_importer_language(reader->tree->file);
}

/* A parameter that is assigned gets a copy, since the shared tree's cannot be. */
static void add_parameter(SharkReader *reader, Ast *function, const Entity *parameter)
{
    Span span = parameter->span;
    Ast *ast = compose(reader->unit, AST_PARAMETER, span,
                       shark_type_node(reader, span, parameter->type), NULL);
    ast->name = parameter->name;
    compose_add(reader->unit, function, ast);
    if (parameter->is_assigned)
        compose_add(reader->unit, function->body,
                    shark_variable(reader, span, ast->name, NULL,
                                   shark_entity_name(reader, span, parameter)));
}

static Ast *define_function(SharkReader *reader, Entity *function, const Syntax *node)
{
    reader->function = function;
    Ast *statements = shark_read_block(reader, node, FIELD_BODY);
    Ast *ast = ast_new(reader->unit, AST_FUNCTION, node->span);
    ast->name = function->core_name;
    ast->mark = function->span;
    ast->declaration.comment = comments_above(reader->unit, reader->tree, node->span.start);
    ast->body = ast_new(reader->unit, AST_BLOCK, node->span);
    FOR_EACH (Entity, parameter, function->parameters)
        add_parameter(reader, ast, parameter);
    FOR_EACH (Ast, statement, statements->list)
        compose_add(reader->unit, ast->body, statement);
    if (function->result) {
        ast->type = shark_type_node(reader, function->span, function->type);
        compose_add(reader->unit, ast->body,
                    shark_return(reader, (Span){node->span.end, node->span.end}));
    }
    reader->function = NULL;
    compose_add(reader->unit, reader->body, ast);
    return ast;
}

/* A library's host can call what the main module does not hide. */
static void read_functions(SharkReader *reader, const Syntax *node)
{
    EntityList functions = {0};
    SYNTAX_EACH (written, node, FIELD_FUNCTION) {
        Entity *function = declare_function(reader, written);
        LIST_PUSH(&reader->unit->arena, functions, function);
    }
    const Syntax *written = syntax_field(node, FIELD_FUNCTION);
    FOR_EACH (Entity, function, functions) {
        Ast *ast = define_function(reader, function, written);
        if (reader->unit->settings.library && is_main(reader) && !function->is_own)
            ast->flags |= AST_EXPORT;
        written = syntax_next(written);
    }
    shark_refuse_recursion(reader);
}

/* `init` is a function too, so that `return` leaves it and nothing else. */
static void read_init(SharkReader *reader, const Syntax *node)
{
    Span span = syntax_field(node, FIELD_KEYWORD)->span;
    Entity init = {.kind = ENTITY_FUNCTION,
                   .name = unit_name(reader->unit, "init"),
                   .core_name = unit_name(reader->unit, "_init"),
                   .span = span,
                   .module = reader->module};
    define_function(reader, &init, node);
    compose_add(
        reader->unit, reader->body,
        compose(reader->unit, AST_CALL, span, shark_entity_name(reader, span, &init), NULL));
}

/* module = "module" name use? own? val? dat? var? function* ("init" statement*)? "end" */
static Ast *read_whole_module(SharkReader *reader, const Syntax *node)
{
    const Syntax *name = syntax_field(node, FIELD_NAME), *init = syntax_field(node, FIELD_INIT);
    name_module(reader, name);
    /* Not only the main module, but one that another language imports, has a program to start. */
    bool is_first = loader_importer_language(reader->tree->file) != &shark_language;
    if (is_first)
        reader->project->is_part = !init;
    read_name_lists(reader, node);
    if (reader->uses_faulty_module)
        return NULL;
    read_sections(reader, node);
    read_functions(reader, node);
    if (init && syntax_field(init, FIELD_BODY))
        read_init(reader, init);
    if (reader->unit->settings.for_editor)
        shark_write_glossary(reader, node);
    if (is_first)
        shark_start_program(reader, name->span);
    if (is_main(reader))
        shark_end_program(reader, (Span){node->span.end - 1, node->span.end});
    return reader->uses_faulty_module ? NULL : reader->body;
}

/* source_file = module | expression */
static Ast *read_file(Unit *unit, const SyntaxTree *tree)
{
    const Source *source = tree->source;
    const Syntax *content = tree->root->first;
    SharkReader reader = {
        .unit = unit,
        .tree = tree,
        .project = loader_notes(tree->file, sizeof(Project)),
        .module = ARENA_NEW(&unit->arena, Interface),
        .body = ast_new(unit, AST_BLOCK, (Span){source->base, source->base + source->length})};
    reader.module->module = tree->module;
    if (content->kind == KIND_MODULE)
        return read_whole_module(&reader, content);
    if (!shark_takes_expression(unit, source)) {
        shark_report_no_module(unit, content->span);
        return NULL;
    }
    compose_add(unit, reader.body,
                shark_value_node(&reader, shark_read_expression(&reader, content)));
    return reader.body;
}

#define X(name, text) text,
static const char *const kinds[] = {"", SHARK_KINDS(X)};
static const char *const fields[] = {"", SHARK_FIELDS(X)};
#undef X

static const char *const completions[] = {")",  "]",          "}",  "end", "then", "do",   "to",
                                          "is", "identifier", ":=", "(",   ":",    "byte", NULL};
static const char *const insertions[] = {";",      ",",     ".",    "[",   "{",
                                         "module", "fun",   "init", "var", "if",
                                         "else",   "while", "for",  "at",  NULL};

const Language shark_language = {
    .name = "shark",
    .extension = ".s64",
    .grammar = tree_sitter_shark,
    .kinds = {kinds, COUNT_OF(kinds)},
    .fields = {fields, COUNT_OF(fields)},
    .read = read_file,
    .explain = shark_explain,
    .completions = completions,
    .insertions = insertions,
    .reader_checks_types = true,
    .rules = {.warns = WARNS_OF_NOTHING},
    .import_word = "use",
    .int_bits = 16,
    .has_screen = true,
};
