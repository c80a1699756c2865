/* `export` and `extern`: what can cross between Tangor and C. */
#include "base/c_words.h"
#include "check/checker.h"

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

static bool is_c_scalar(const Type *type)
{
    return type->kind == TYPE_NUMBER || type->kind == TYPE_BOOL || type->kind == TYPE_ERROR ||
           (type->kind == TYPE_ENUM && type->is_exported);
}

static bool is_c_value(const Type *type)
{
    return is_c_scalar(type) || (type->kind == TYPE_CLASS && type->is_exported);
}

static void hint_at_crossing(Context *context, Diagnostic *error, const Type *type,
                             const char *allowed)
{
    const Type *inner = type->element ? type->element : type;
    if (inner->definition && !inner->is_exported)
        diag_hint(context->unit, error, "put 'export' before the definition of %s",
                  inner->name->text);
    else
        diag_hint(context->unit, error, "these can: %s", allowed);
}

static void require_crossing(Context *context, Type *type, Span span, bool is_result)
{
    bool holds_values = type->kind == TYPE_ARRAY || (type->kind == TYPE_POINTER && !is_result);
    if (is_c_value(holds_values ? type->element : type) || type->kind == TYPE_STRING ||
        (is_result && (type_is_unit(type) || type->kind == TYPE_NEVER)))
        return;
    Diagnostic *error = diagnose(context->unit, E_C_TYPE, span, "%s cannot cross the boundary to C",
                                 type_name(context->types, type));
    hint_at_crossing(context, error, type,
                     "numbers, bools, exported classes and enums, arrays of and pointers to those, "
                     "and strings");
}

static bool require_signature(Context *context, const Definition *function)
{
    bool is_sound = true;
    FOR_EACH (Ast, parameter, function->ast->list) {
        if (parameter->type) {
            require_crossing(context,
                             parameter_type(context->checker, function, parameter_at, NULL),
                             parameter->type->span, false);
            continue;
        }
        Diagnostic *error = diagnose(context->unit, E_MISSING_TYPE, parameter->span,
                                     "C needs to know the type of this parameter");
        diag_hint(context->unit, error, "write it after the name, as in 'n: int32'");
        is_sound = false;
    }
    return is_sound;
}

static bool is_reserved(const char *name)
{
    return c_is_reserved(name) || strncmp(name, "tg_", 3) == 0 || strncmp(name, "TG_", 3) == 0 ||
           strncmp(name, "__", 2) == 0;
}

static void require_c_name(Context *context, const Name *name, Span span, bool is_prefixed)
{
    if (!c_is_identifier(name->text))
        diagnose(context->unit, E_C_NAME, span,
                 "'%s' cannot be a name in C, which takes only ASCII letters, "
                 "digits and '_'",
                 name->text);
    else if (!is_prefixed && is_reserved(name->text))
        diagnose(context->unit, E_C_NAME, span, "'%s' cannot be a name in C, where it is taken",
                 name->text);
}

/* A piece is declared as `extern "piece fails context io" fun`; see runtime/README.md. */
static void describe_piece(Function *piece)
{
    piece->kind = FUNCTION_PIECE;
    bool allocates = strstr(piece->header, "fails") != NULL;
    piece->needs_location = allocates;
    piece->needs_context = allocates || strstr(piece->header, "context");
    piece->effects.flags = (allocates ? EFFECT_ALLOCATES : 0) |
                           (strstr(piece->header, " io") ? EFFECT_OUTSIDE : 0);
}

static const char *type_for_c(Context *context, const Type *type)
{
    if (type->kind == TYPE_POINTER)
        return arena_format(context->program->arena, "%s*", type_for_c(context, type->element));
    if (!type_is_integer(type))
        return type_is_unit(type) ? "()" : type_name(context->types, type);
    return arena_format(context->program->arena, "%sint%u",
                        number_is_signed(type->number) ? "" : "u", number_bits(type->number));
}

/* Without a header we write the prototype, which must agree with any that C already has. */
static void require_as_in_c_library(Context *context, const Function *function)
{
    const char *wanted = c_library_signature(function->name->text), *name = function->name->text;
    if (!wanted)
        return;
    Buffer found = {0};
    buffer_put(&found, "(");
    FOR_EACH (Variable, parameter, function->parameters)
        buffer_format(&found, "%s%s", parameter_at > 0 ? ", " : "",
                      type_for_c(context, parameter->type));
    buffer_format(&found, ") %s", type_for_c(context, function->result));
    if (strcmp(found.bytes, wanted) != 0)
        diag_hint(context->unit,
                  diagnose(context->unit, E_C_NAME, function->span,
                           "C already has a function '%s', with other types", name),
                  "rename it, or for C's own, name its header: extern \"HEADER.h\" fun %s", name);
    buffer_release(&found);
}

void check_extern(Context *context, Function *function)
{
    const Definition *definition = function->instance->definition;
    if (function->is_library) {
        describe_piece(function);
        return;
    }
    function->kind = FUNCTION_EXTERN;
    function->is_hook = definition->ast->flags & AST_HOOK;
    if (function->is_hook)
        function->name =
            unit_name(context->unit, arena_format(context->program->arena, "%s_%s",
                                                  context->program->prefix, function->name->text));
    function->calls_back = !function->header || !c_is_standard_header(function->header);
    require_c_name(context, function->name, function->span, false);
    if (require_signature(context, definition) && !function->header)
        require_as_in_c_library(context, function);
    if (is_c_scalar(function->result) || type_is_unit(function->result) ||
        function->result->kind == TYPE_STRING)
        return;
    Diagnostic *error =
        diagnose(context->unit, E_C_TYPE, definition->ast->type->span,
                 "a C function cannot return %s", type_name(context->types, function->result));
    diag_hint(context->unit, error,
              "it can return a number, a bool or a string, or fill in a value through a pointer");
}

Node *argument_for_c(Context *context, Node *argument)
{
    if (argument->type->kind != TYPE_STRING || argument->kind == NODE_TEXT)
        return argument;
    return call_library(context, "_terminated", &argument, 1, argument->span);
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
