#include "check/infer/externs.h"

#include "base/c_words.h"
#include "check/types/crossing.h"
#include <string.h>

/* A piece is declared as `extern "piece fails context io" fun`; see runtime/README.md. */
static void describe_piece(Function *piece)
{
    piece->kind = FUNCTION_PIECE;
    bool allocates = strstr(piece->header, "fails") != NULL;
    piece->needs_location = allocates;
    piece->needs_context = allocates || strstr(piece->header, "context");
    piece->effects.flags =
        (allocates ? EFFECT_ALLOCATES : 0) | (strstr(piece->header, " io") ? EFFECT_OUTSIDE : 0);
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
    if (function->is_library && strncmp(function->header, "piece", strlen("piece")) == 0) {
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
    if (is_c_scalar(context->types, function->result) || type_is_unit(function->result) ||
        function->result->kind == TYPE_STRING)
        return;
    Diagnostic *error =
        diagnose(context->unit, E_C_TYPE, definition->ast->type->span,
                 "a C function cannot return %s", type_name(context->types, function->result));
    diag_hint(context->unit, error,
              "it can return a number, a bool or a string, or fill in a value through a pointer");
}
