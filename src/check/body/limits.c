/* The constants of an integer type: `int8.min`, `int8.max` and `int8.bits`. */
#include "check/body/body.h"

#include <string.h>

Type *type_named(const Context *context, const Symbol *symbol)
{
    if (symbol && symbol->kind == SYMBOL_TYPE && symbol_is_callable(symbol))
        return symbol->type;
    const Instance *instance = context->function->instance;
    if (symbol && symbol->kind == SYMBOL_TYPE_PARAMETER && symbol->slot < MOST_TYPE_PARAMETERS &&
        instance && instance->bindings)
        return instance->bindings->of[symbol->slot];
    return NULL;
}

Node *check_limit(Context *context, const Ast *member)
{
    Type *type = member->left->kind == AST_NAME ? type_named(context, member->left->symbol) : NULL;
    if (!type)
        return NULL;
    const char *name = member->name->text;
    if (type_is_integer(type)) {
        uint64_t most = number_max(type->number);
        uint64_t least = number_is_signed(type->number) ? ~most : 0;
        if (strcmp(name, "max") == 0)
            return node_integer(context->program, type, most, member->span);
        if (strcmp(name, "min") == 0)
            return node_integer(context->program, type, least, member->span);
        if (strcmp(name, "bits") == 0)
            return node_integer(context->program, context->types->integer,
                                number_bits(type->number), member->span);
    }
    Diagnostic *error = error_at(context, E_UNKNOWN_MEMBER, member->mark, "%s has no member '%s'",
                                 type_name(context->types, type), name);
    diag_hint(context->unit, error, "an integer type has 'min', 'max' and 'bits'");
    return error_node(context, member->span);
}
