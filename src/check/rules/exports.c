/* A library's exports, and their names in C. */
#include "base/c_words.h"
#include "check/body/body.h"
#include "check/infer/instances.h"
#include "check/operations/parts.h"
#include "check/rules/rules.h"
#include "check/types/annotations.h"
#include "check/types/crossing.h"
#include <string.h>

const char *choose_prefix(Unit *unit, const Module *main)
{
    if (unit->settings.prefix)
        return unit->settings.prefix;
    const char *prefix = main->source->is_file ? c_spell(&unit->arena, main->name->text) : "";
    bool is_usable = c_is_identifier(prefix) && strcmp(prefix, "tg") != 0 &&
                     strcmp(prefix, "TG") != 0 && strncmp(prefix, "tg_", 3) != 0 &&
                     strncmp(prefix, "TG_", 3) != 0;
    return is_usable ? prefix
                     : arena_format(&unit->arena, "script%s%s", *prefix ? "_" : "", prefix);
}

static void check_exported_type(Context *context, Type *type)
{
    require_c_name(context, type->name, type->span, true);
    LIST_PUSH(context->program->arena, context->program->exported_types, type);
    if (type->kind == TYPE_CLASS && type->fields.count == 0)
        diagnose(context->unit, E_C_TYPE, type->span, "C has no empty structs, so %s needs a field",
                 type->name->text);
    FOR_EACH (Ast, member, type->definition->ast->list) {
        if (member->kind == AST_FUNCTION)
            continue;
        require_c_name(context, member->name, member->mark, member->kind == AST_CASE);
        if (member->kind == AST_CASE && member->list.count > 0)
            diagnose(context->unit, E_C_TYPE, member->mark,
                     "an enum whose cases hold values cannot cross the boundary to C");
        if (member->kind != AST_FIELD)
            continue;
        Node whole = {.kind = NODE_ZERO, .type = type};
        Type *held = select_field(context, &whole, member->name, member->span)->type;
        if (is_c_value(held->kind == TYPE_FIXED && held->length > 0 ? held->element : held))
            continue;
        Diagnostic *error = diagnose(context->unit, E_C_TYPE, member->mark,
                                     "a field of type %s cannot cross the boundary to C",
                                     type_name(context->types, held));
        hint_at_crossing(context, error, held,
                         "numbers, bools, exported classes and enums, and fixed arrays of those");
    }
}

static void check_exported_function(Context *context, Definition *definition)
{
    const Ast *ast = definition->ast;
    require_c_name(context, ast->name, ast->mark, true);
    Function *function =
        require_signature(context, definition) ? check_uncalled(context, definition) : NULL;
    if (!function)
        return;
    require_crossing(context, instance_result(context, function),
                     ast->type ? ast->type->span : ast->mark, true);
    function->is_exported = true;
    function->is_outermost = ast->flags & AST_OUTERMOST;
    LIST_PUSH(context->program->arena, context->program->exports, function);
}

static bool same_signature(Context *context, const Definition *a, const Definition *b)
{
    Checker *checker = context->checker;
    bool is_same = a->ast->list.count == b->ast->list.count && !a->ast->type == !b->ast->type &&
                   (!a->ast->type || annotation_type(checker, a->ast->type, NULL) ==
                                         annotation_type(checker, b->ast->type, NULL));
    for (uint32_t i = 0; is_same && i < a->ast->list.count; i++)
        is_same = parameter_type(checker, a, i, NULL) == parameter_type(checker, b, i, NULL);
    return is_same;
}

/* Claims a name of the header, or of the host, for the definition at `span`. */
static void claim(Context *context, Table *claimed, const char *name, const Span *span)
{
    const Span *earlier = table_find(claimed, name, strlen(name));
    if (!earlier) {
        table_add(claimed, context->program->arena, name, strlen(name), (void *)span);
        return;
    }
    Diagnostic *error =
        diagnose(context->unit, E_C_NAME, *span, "the C name '%s' is already taken", name);
    if (earlier->start != 0)
        diag_note(context->unit, error, *earlier, "this has it, and C has no overloading");
    else
        diag_hint(context->unit, error, "every library has 'init', 'deinit', 'error' and 'state'");
}

static void claim_export(Context *context, Table *claimed, const char *name, const Span *span)
{
    name = arena_format(context->program->arena, "%s_%s", context->program->prefix, name);
    claim(context, claimed, name, span);
    if (span->start != 0 && context->unit->settings.library && c_is_standard_name(name))
        diag_hint(context->unit,
                  diagnose(context->unit, E_C_NAME, *span,
                           "the C name '%s' belongs to the C library", name),
                  "rename it, or choose another prefix with --prefix");
}

/* In C++, a field may not have the name of a type that its struct uses. */
static void require_distinct_fields(Context *context, Table *claimed, const Type *type)
{
    FOR_EACH (Ast, member, type->definition->ast->list)
        if (member->kind == AST_FIELD &&
            table_find(claimed, member->name->text, member->name->length))
            claim(context, claimed, member->name->text, &member->mark);
}

static void require_distinct_c_names(Context *context)
{
    static const Span nowhere = {0, 0};
    Program *program = context->program;
    Table claimed = {0};
    for (size_t i = 0; i < COUNT_OF(library_own_names); i++)
        claim_export(context, &claimed, library_own_names[i], &nowhere);
    FOR_EACH (Type, type, program->exported_types) {
        claim_export(context, &claimed, type->name->text, &type->span);
        FOR_EACH (Case, option, type->cases)
            claim_export(
                context, &claimed,
                arena_format(program->arena, "%s_%s", type->name->text, option->name->text),
                &option->payload->span);
    }
    FOR_EACH (Type, type, program->exported_types)
        require_distinct_fields(context, &claimed, type);
    FOR_EACH (Function, entry, program->exports)
        claim_export(context, &claimed, entry->name->text, &entry->span);
    /* Several modules may declare one C function. */
    Table externs = {0};
    FOR_EACH (Definition, function, context->checker->names.functions) {
        if (!(function->ast->flags & AST_EXTERN))
            continue;
        const Name *name = function->name;
        const Definition *first = table_find(&externs, &name->id, sizeof name->id);
        if (!first)
            table_add(&externs, program->arena, &name->id, sizeof name->id, function);
        if (!first ||
            (!function->ast->declaration.header && !same_signature(context, first, function)))
            claim(context, &claimed, name->text, &function->ast->mark);
    }
}

static void check_exported_functions(Context *context, const Definition *module)
{
    FOR_EACH (Ast, statement, module->ast->list)
        if ((statement->flags & AST_EXPORT) && statement->kind == AST_FUNCTION)
            check_exported_function(context, statement->definition);
}

void check_exports(Context *context, Definition *module)
{
    FOR_EACH (Definition, container, context->checker->names.containers)
        if (container->type->is_exported)
            check_exported_type(context, container->type);
    FOR_EACH (Definition, function, context->checker->names.functions)
        if (function->ast->flags & AST_EXTERN)
            require_signature(context, function);
    check_exported_functions(context, module);
    if (context->unit->settings.library)
        FOR_EACH (Definition, file, context->checker->names.runtime)
            check_exported_functions(context, file);
    require_distinct_c_names(context);
}
