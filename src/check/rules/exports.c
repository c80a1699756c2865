/* A library's exports, and their names in C. */
#include "base/c_words.h"
#include "check/body/body.h"
#include "check/infer/instances.h"
#include "check/operations/parts.h"
#include "check/rules/rules.h"
#include "check/types/annotations.h"
#include "check/types/c_types.h"
#include "check/types/crossing.h"
#include "check/types/unify.h"
#include "ir/boundary.h"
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

/* The host has the length of an array in a field of its own. */
static void require_room_for_length(Context *context, const Ast *array, const AstList *members)
{
    const char *name = arena_format(context->program->arena, "%s_len", array->name->text);
    FOR_EACH (Ast, member, *members)
        if (member->kind == AST_FIELD && strcmp(member->name->text, name) == 0)
            diag_note(context->unit,
                      diagnose(context->unit, E_C_NAME, member->mark,
                               "the C name '%s' is already taken", name),
                      array->mark, "this array's length has it");
}

static void check_exported_fields(Context *context, Type *record, const AstList *members)
{
    FOR_EACH (Ast, member, *members) {
        if (member->kind != AST_FIELD)
            continue;
        require_c_name(context, member->name, member->mark, false);
        Node whole = {.kind = NODE_ZERO, .type = record};
        Type *held = select_field(context, &whole, member->name, member->span)->type;
        if (held->kind == TYPE_ARRAY)
            require_room_for_length(context, member, members);
        if (crossing_of(context->types, held) != CROSSES_AS_HANDLE)
            continue;
        Diagnostic *error = diagnose(context->unit, E_C_TYPE, member->mark,
                                     "a field of type %s cannot cross the boundary to C",
                                     type_name(context->types, held));
        hint_at_crossing(context, error, held,
                         "numbers, bools, strings, exported classes and enums, and arrays and "
                         "optionals of those. Without 'export', a type crosses as a handle");
    }
}

static void check_exported_type(Context *context, Type *type)
{
    const AstList *members = &type->definition->ast->list;
    require_c_name(context, type->name, type->span, true);
    LIST_PUSH(context->program->arena, context->program->exported_types, type);
    if (type->kind == TYPE_CLASS && type->fields.count == 0)
        diagnose(context->unit, E_C_TYPE, type->span, "C has no empty structs, so %s needs a field",
                 type->name->text);
    check_exported_fields(context, type, members);
    FOR_EACH (Ast, member, *members) {
        int32_t index = member->kind == AST_CASE ? find_case(type, member->name) : -1;
        if (index < 0)
            continue;
        require_c_name(context, member->name, member->mark, true);
        check_exported_fields(context, type->cases.items[index]->payload, &member->list);
    }
    if (type_contains_itself(context->types, type))
        diag_hint(context->unit,
                  diagnose(context->unit, E_C_TYPE, type->span,
                           "%s holds itself, so it cannot be copied for C", type->name->text),
                  "without 'export', it crosses as a handle");
}

static Span result_span(const Ast *function)
{
    return function->type ? function->type->span : function->mark;
}

/* avr-libc's interrupt handlers have names that are otherwise the compiler's. */
static void check_plain_name(Context *context, const Ast *ast)
{
    const char *name = ast->declaration.c_name;
    bool is_handler = strncmp(name, "__vector_", strlen("__vector_")) == 0;
    if (c_library_signature(name) || (!c_is_reserved(name) && c_is_standard_name(name)))
        diagnose(context->unit, E_C_NAME, ast->mark, "the C name '%s' belongs to the C library",
                 name);
    else
        require_c_name(context, unit_name(context->unit, name + (is_handler ? 2 : 0)), ast->mark,
                       false);
}

static void check_plain_result(Context *context, Type *result, Span span)
{
    if (type_is_unit(result) || result->kind == TYPE_NEVER ||
        crossing_of(context->types, result) == CROSSES_FLAT)
        return;
    Diagnostic *error = diagnose(context->unit, E_C_TYPE, span, "a plain export cannot return %s",
                                 type_name(context->types, result));
    hint_at_crossing(context, error, result,
                     "numbers, bools, and exported classes and enums that hold nothing else");
}

/* The script's type keeps neither a `const` nor a name such as `long`, which C's must have. */
static const CShape *written_shape(Context *context, const Ast *function, const Type *type,
                                   const Ast *annotation)
{
    bool is_c_number = type->kind == TYPE_NUMBER && function->declaration.c_name &&
                       annotation_names_c_type(annotation);
    if (type->kind != TYPE_C_POINTER && !is_c_number)
        return NULL;
    return annotation ? c_shape_written(context->checker, annotation, NULL)
                      : c_shape_pointer(context->types, type->shape);
}

static void note_shapes(Context *context, Function *function, const Ast *ast)
{
    uint32_t count = function->parameters.count;
    function->c_shapes = ARENA_ARRAY(context->program->arena, const CShape *, count + 1);
    FOR_EACH (Variable, parameter, function->parameters)
        function->c_shapes[parameter_at] =
            written_shape(context, ast, parameter->type, ast->list.items[parameter_at]->type);
    function->c_shapes[count] = written_shape(context, ast, function->result, ast->type);
}

static void check_exported_function(Context *context, Definition *definition)
{
    const Ast *ast = definition->ast;
    if (ast->declaration.c_name)
        check_plain_name(context, ast);
    else
        require_c_name(context, ast->name, ast->mark, true);
    Function *function =
        require_signature(context, definition) ? check_uncalled(context, definition) : NULL;
    if (!function)
        return;
    Type *result = instance_result(context, function);
    if (ast->declaration.c_name)
        check_plain_result(context, result, result_span(ast));
    else if (result->kind == TYPE_POINTER || type_has_gap(context->types, result))
        require_crossing(context, result, result_span(ast), true);
    note_shapes(context, function, ast);
    function->is_exported = true;
    function->c_name = ast->declaration.c_name;
    function->is_outermost = ast->flags & AST_OUTERMOST;
    LIST_PUSH(context->program->arena, context->program->exports, function);
}

static bool is_ever_returned(Context *context, const Type *handled)
{
    FOR_EACH (Function, entry, context->program->exports)
        if (handled && handled_type(context->types, entry->result) == handled)
            return true;
    return false;
}

/* A host gets its handles from the exports, and from nowhere else. */
static void require_obtainable(Context *context, const Function *entry)
{
    FOR_EACH (Variable, parameter, entry->parameters) {
        Type *type = parameter->type, *value = type->kind == TYPE_POINTER ? type->element : type;
        if (crossing_of(context->types, value) != CROSSES_AS_HANDLE ||
            is_ever_returned(context, handled_type(context->types, type)))
            continue;
        Diagnostic *error =
            diagnose(context->unit, E_C_TYPE,
                     entry->instance->definition->ast->list.items[parameter_at]->type->span,
                     "%s cannot cross the boundary to C but as a handle, and no export returns one",
                     type_name(context->types, value));
        hint_at_crossing(context, error, value,
                         "numbers, bools, strings, exported classes and enums, and arrays and "
                         "optionals of those");
    }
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

/* The header of a C file that a script replaces still declares its functions. */
static bool declares_plain_export(Context *context, const Definition *external)
{
    FOR_EACH (Function, entry, context->program->exports)
        if (entry->c_name && strcmp(entry->c_name, external->name->text) == 0)
            return external->ast->declaration.header != NULL;
    return false;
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
        if (entry->c_name)
            claim(context, &claimed, entry->c_name, &entry->span);
        else
            claim_export(context, &claimed, entry->name->text, &entry->span);
    /* Several modules may declare one C function. */
    Table externs = {0};
    FOR_EACH (Definition, function, context->checker->names.functions) {
        if (!(function->ast->flags & AST_EXTERN) || declares_plain_export(context, function))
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

/* A plain export counts in any file, and another only in the main one. */
static void check_exported_functions(Context *context, const Definition *module, bool only_plain)
{
    FOR_EACH (Ast, statement, module->ast->list)
        if ((statement->flags & AST_EXPORT) && statement->kind == AST_FUNCTION &&
            (statement->declaration.c_name || !only_plain))
            check_exported_function(context, statement->definition);
}

static void keep_plain_exports(FunctionList *exports)
{
    uint32_t kept = 0;
    FOR_EACH (Function, entry, *exports)
        if (entry->c_name)
            exports->items[kept++] = entry;
    exports->count = kept;
}

void check_exports(Context *context, Definition *module)
{
    FOR_EACH (Definition, container, context->checker->names.containers)
        if (container->type->is_exported)
            check_exported_type(context, container->type);
    FOR_EACH (Definition, function, context->checker->names.functions)
        if (function->ast->flags & AST_EXTERN)
            require_signature(context, function);
    uint32_t implied = context->program->exports.count;
    FOR_EACH (Definition, file, context->checker->names.modules)
        check_exported_functions(context, file, file != module);
    if (context->unit->settings.library)
        FOR_EACH (Definition, file, context->checker->names.runtime)
            check_exported_functions(context, file, false);
    FOR_EACH (Function, entry, context->program->exports)
        if (entry_at >= implied && !entry->c_name)
            require_obtainable(context, entry);
    require_distinct_c_names(context);
    if (!context->unit->settings.library)
        keep_plain_exports(&context->program->exports);
}
