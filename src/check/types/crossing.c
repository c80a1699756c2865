#include "check/types/crossing.h"

#include "base/c_words.h"
#include "check/types/annotations.h"
#include "ir/boundary.h"
#include <string.h>

bool is_c_scalar(Types *types, Type *type)
{
    return type->kind == TYPE_NUMBER || type->kind == TYPE_BOOL || type->kind == TYPE_ERROR ||
           (type->kind == TYPE_ENUM && crossing_of(types, type) == CROSSES_FLAT);
}

void hint_at_crossing(Context *context, Diagnostic *error, const Type *type, const char *allowed)
{
    const Type *inner = type->element ? type->element : type;
    bool is_exportable = inner->definition && inner->kind != TYPE_INTERFACE &&
                         !inner->is_resource && inner->parameters.count == 0;
    if (is_exportable && !inner->is_exported)
        diag_hint(context->unit, error, "put 'export' before the definition of %s",
                  inner->name->text);
    else
        diag_hint(context->unit, error, "these can: %s", allowed);
}

void require_crossing(Context *context, Type *type, Span span, bool is_result)
{
    bool is_nothing = type_is_unit(type) || type->kind == TYPE_NEVER;
    if (is_result
            ? is_nothing || (type->kind != TYPE_POINTER && crosses_in_place(context->types, type))
            : crosses_in_place(context->types, type))
        return;
    Diagnostic *error = diagnose(context->unit, E_C_TYPE, span, "%s cannot cross the boundary to C",
                                 type_name(context->types, type));
    hint_at_crossing(context, error, type,
                     "numbers, bools, exported classes and enums that hold nothing else, arrays of "
                     "and pointers to those, and strings");
}

bool require_signature(Context *context, const Definition *function)
{
    bool is_sound = true;
    bool takes_any = (function->ast->flags & AST_EXPORT) && !function->ast->declaration.c_name;
    FOR_EACH (Ast, parameter, function->ast->list) {
        if (parameter->type && !takes_any)
            require_crossing(context,
                             parameter_type(context->checker, function, parameter_at, NULL),
                             parameter->type->span, false);
        if (parameter->type)
            continue;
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

void require_c_name(Context *context, const Name *name, Span span, bool is_prefixed)
{
    if (!c_is_identifier(name->text))
        diagnose(context->unit, E_C_NAME, span,
                 "'%s' cannot be a name in C, which takes only ASCII letters, "
                 "digits and '_'",
                 name->text);
    else if (!is_prefixed && is_reserved(name->text))
        diagnose(context->unit, E_C_NAME, span, "'%s' cannot be a name in C, where it is taken",
                 name->text);
    else if (!is_prefixed && c_is_new_keyword(name->text))
        diag_hint(context->unit,
                  diagnose(context->unit, W_C_KEYWORD, span,
                           "'%s' is a keyword of C++26, where this interface will not compile",
                           name->text),
                  "rename it, unless every host is in C or an older C++");
}
