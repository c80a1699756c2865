/* What names stand for. Modules have names of their own kind, which only a dot can follow. */
#include "read/shark/reader.h"

/* Each suggestion looks at every visible name, and only the first errors are shown. */
enum { MOST_SUGGESTIONS = 50 };

Entity *shark_scope_find(const Scope *scope, const Name *name)
{
    return table_find(&scope->by_name, &name->id, sizeof name->id);
}

/* A function's variables outlive its calls, so they too stand at the top level. The underscore
   keeps a name from the other languages' modules. */
static const Name *core_name_of(SharkReader *reader, const Entity *entity)
{
    Arena *arena = &reader->unit->arena;
    if (reader->function)
        return unit_name(reader->unit, arena_format(arena, "_%s.%s", reader->function->name->text,
                                                    entity->name->text));
    return entity->is_own ? unit_name(reader->unit, arena_format(arena, "_%s", entity->name->text))
                          : entity->name;
}

static void report_twice(SharkReader *reader, const Entity *entity, const Entity *first)
{
    Diagnostic *error = diagnose(reader->unit, E_DUPLICATE_DEFINITION, entity->span,
                                 "'%s' is declared twice", entity->name->text);
    if (reader->function && first == reader->function->result)
        diag_hint(reader->unit, error, "a function's name is also the variable for its result");
    diag_note(reader->unit, error, first->span, "the first one is here");
}

Entity *shark_declare(SharkReader *reader, EntityKind kind, const Syntax *identifier)
{
    Arena *arena = &reader->unit->arena;
    Scope *scope = reader->function ? &reader->function->locals : &reader->module->scope;
    const Name *name = syntax_name(reader->unit, reader->tree, identifier);
    Entity *entity = ARENA_NEW(arena, Entity);
    *entity =
        (Entity){.kind = kind,
                 .name = name,
                 .span = identifier->span,
                 .module = reader->module,
                 .is_own = table_find(&reader->module->owned, &name->id, sizeof name->id) != NULL};
    entity->core_name = core_name_of(reader, entity);
    const Entity *first = shark_scope_find(scope, name);
    if (first) {
        report_twice(reader, entity, first);
        return entity;
    }
    table_add(&scope->by_name, arena, &name->id, sizeof name->id, entity);
    LIST_PUSH(arena, scope->entities, entity);
    return entity;
}

const char *shark_describe(const Entity *entity)
{
    return entity->kind == ENTITY_CONSTANT   ? "a constant"
           : entity->kind == ENTITY_FUNCTION ? "a function"
           : entity->dimensions > 0          ? "an array"
                                             : "a variable";
}

Interface *shark_visible_module(const SharkReader *reader, const Name *name)
{
    FOR_EACH (Interface, module, reader->project->modules)
        if (module->module->name == name)
            return module;
    return NULL;
}

static void offer_scope(const SharkReader *reader, Suggestion *suggestion, const Scope *scope)
{
    if (reader->unit->error_count > MOST_SUGGESTIONS)
        return;
    FOR_EACH (Entity, entity, scope->entities)
        if (!entity->is_own || entity->module == reader->module)
            suggestion_offer(suggestion, entity->name->text);
}

static const Interface *module_that_has(const SharkReader *reader, const Name *name)
{
    FOR_EACH (Interface, module, reader->project->modules) {
        const Entity *entity = shark_scope_find(&module->scope, name);
        if (entity && !entity->is_own)
            return module;
    }
    return NULL;
}

static const Entity *function_that_has(const SharkReader *reader, const Name *name)
{
    FOR_EACH (Entity, function, reader->module->scope.entities)
        if (shark_scope_find(&function->locals, name))
            return function;
    return NULL;
}

static void report_undeclared(SharkReader *reader, const Name *name, Span span)
{
    Unit *unit = reader->unit;
    if (shark_visible_module(reader, name)) {
        diag_hint(unit, diagnose(unit, E_NOT_A_VALUE, span, "'%s' is a module", name->text),
                  "name something in it, as in '%s.name'", name->text);
        return;
    }
    Diagnostic *error = diagnose(unit, E_UNKNOWN_NAME, span, "'%s' is not declared", name->text);
    const Interface *module = module_that_has(reader, name);
    const Entity *function = function_that_has(reader, name);
    Suggestion suggestion = {.wanted = name->text};
    if (reader->function)
        offer_scope(reader, &suggestion, &reader->function->locals);
    offer_scope(reader, &suggestion, &reader->module->scope);
    suggestion_offer(&suggestion, "true");
    suggestion_offer(&suggestion, "false");
    if (module)
        diag_suggest(unit, error, span,
                     arena_format(&unit->arena, "%s.%s", module->module->name->text, name->text));
    else if (function)
        diag_hint(unit, error, "the function '%s' has one, which only it can use",
                  function->name->text);
    else if (suggestion.best)
        diag_suggest(unit, error, span, suggestion.best);
    else if (reader->is_declaring)
        diag_hint(unit, error, "a declaration can use only what is declared above it");
}

Entity *shark_find_member(SharkReader *reader, const Interface *module, const Syntax *identifier)
{
    Unit *unit = reader->unit;
    const Name *name = syntax_name(unit, reader->tree, identifier);
    Entity *entity = shark_scope_find(&module->scope, name);
    if (entity && (!entity->is_own || module == reader->module))
        return entity;
    if (entity) {
        Diagnostic *error =
            diagnose(unit, E_PRIVATE_NAME, identifier->span, "'%s' is hidden in the module %s",
                     name->text, module->module->name->text);
        diag_note(unit, error,
                  *(const Span *)table_find(&module->owned, &name->id, sizeof name->id),
                  "it is listed here");
        return NULL;
    }
    Diagnostic *error =
        diagnose(unit, E_UNKNOWN_MEMBER, identifier->span, "the module %s has no '%s'",
                 module->module->name->text, name->text);
    Suggestion suggestion = {.wanted = name->text};
    offer_scope(reader, &suggestion, &module->scope);
    diag_suggest(unit, error, identifier->span, suggestion.best);
    return NULL;
}

static Entity *find_qualified(SharkReader *reader, const Syntax *qualifier, const Syntax *member)
{
    Unit *unit = reader->unit;
    const Name *name = syntax_name(unit, reader->tree, qualifier);
    const Interface *module = shark_visible_module(reader, name);
    bool has_file = !module && shark_has_module_file(reader, name);
    if (has_file && reader->project->is_part) {
        if (!shark_use_module(reader, qualifier))
            return NULL;
        module = shark_visible_module(reader, name);
    }
    if (module)
        return shark_find_member(reader, module, member);
    Diagnostic *error = diagnose(unit, E_UNKNOWN_MODULE, qualifier->span,
                                 "'%s' is not a module that is used here", name->text);
    Suggestion suggestion = {.wanted = name->text};
    FOR_EACH (Interface, other, reader->project->modules)
        suggestion_offer(&suggestion, other->module->name->text);
    if (!has_file && suggestion.best)
        diag_suggest(unit, error, qualifier->span, suggestion.best);
    else if (!has_file && shark_scope_find(&reader->module->scope, name))
        diag_hint(unit, error, "only a module's name can stand before a dot");
    else
        diag_hint(unit, error, "list it after the module's name: 'use %s'", name->text);
    return NULL;
}

Entity *shark_find(SharkReader *reader, const Syntax *name, bool is_called)
{
    const Syntax *qualifier = syntax_field(name, FIELD_MODULE);
    const Syntax *identifier = syntax_field(name, FIELD_NAME);
    if (qualifier)
        return find_qualified(reader, qualifier, identifier);
    const Name *wanted = syntax_name(reader->unit, reader->tree, identifier);
    Entity *local = reader->function ? shark_scope_find(&reader->function->locals, wanted) : NULL;
    Entity *member = shark_scope_find(&reader->module->scope, wanted);
    if (member && (!local || (is_called && member->kind == ENTITY_FUNCTION)))
        return member;
    if (!local)
        report_undeclared(reader, wanted, identifier->span);
    return local;
}
