#include "check/types/annotations.h"
#include <string.h>

/* Larger fixed arrays are beyond what C compilers accept as one object. */
#define LONGEST_FIXED_ARRAY (UINT64_C(1) << 27)

Type *storable_type(Context *context, Type *type, Span span)
{
    if (type->kind != TYPE_POINTER)
        return type;
    Diagnostic *error =
        error_at(context, E_INVALID_TYPE, span, "a pointer cannot be stored inside another value");
    diag_hint(context->unit, error,
              "a pointer is only ever a variable or a parameter: store the value, or its index");
    return context->types->error;
}

Type *held_type(Checker *checker, const Ast *ast, const Bindings *bindings)
{
    Type *type = annotation_type(checker, ast, bindings);
    if (type->kind != TYPE_POINTER)
        return type;
    Context context = context_scratch(checker, NULL);
    type = storable_type(&context, type, ast->span);
    context_commit(&context);
    return type;
}

static Type *named_type(Checker *checker, const Ast *ast, const Bindings *bindings)
{
    Types *types = &checker->program->types;
    const Symbol *symbol = ast->symbol;
    if (!symbol)
        return bindings ? bindings->of[ast->name->text[0] - 'A'] : types->error;
    bool is_map = !symbol->type && strcmp(symbol->name->text, "Map") == 0;
    uint32_t wanted = symbol->type ? 0 : is_map ? 2 : 1;
    if (ast->list.count != wanted) {
        if (symbol->type)
            diagnose(types->unit, E_INVALID_TYPE, ast->span, "%s takes no types in '< >'",
                     ast->name->text);
        else
            diagnose(types->unit, E_INVALID_TYPE, ast->span, "this type is written '%s'",
                     is_map ? "Map<Key, Value>" : "Set<Element>");
        return types->error;
    }
    if (symbol->type)
        return symbol->type;
    Type *key = held_type(checker, ast->list.items[0], bindings);
    if (type_find_kind(types, key, TYPE_FUNCTION) && !bindings)
        LIST_PUSH(checker->program->arena, checker->function_keys, ast->list.items[0]);
    return is_map ? type_map(types, key, held_type(checker, ast->list.items[1], bindings))
                  : type_set(types, key);
}

static Type *fixed_type(Checker *checker, Ast *length, Type *element)
{
    Types *types = &checker->program->types;
    const Node *value = checker->walk.constant_value(checker, length, NULL);
    if (value && value->type->kind == TYPE_ERROR)
        return types->error;
    if (!value || !type_is_integer(value->type)) {
        Diagnostic *error = diagnose(types->unit, E_NOT_CONSTANT, length->span,
                                     "the length of a fixed array must be a constant integer");
        diag_hint(types->unit, error, "for a length known at run time, use 'array(length, value)'");
        return types->error;
    }
    uint64_t most = number_max(types->integer->number);
    most = most < LONGEST_FIXED_ARRAY ? most : LONGEST_FIXED_ARRAY;
    if (value->number.bits > most) {
        diagnose(types->unit, E_INVALID_LENGTH, length->span,
                 "the length of a fixed array must be from 0 to %llu", (unsigned long long)most);
        return types->error;
    }
    return type_fixed(types, element, value->number.bits);
}

Type *annotation_type(Checker *checker, const Ast *ast, const Bindings *bindings)
{
    Types *types = &checker->program->types;
    if (ast->kind == AST_TYPE_NAME)
        return named_type(checker, ast, bindings);
    TypeList items = {0};
    FOR_EACH (Ast, item, ast->list)
        LIST_PUSH(checker->program->arena, items,
                  ast->kind == AST_TYPE_TUPLE ? held_type(checker, item, bindings)
                                              : annotation_type(checker, item, bindings));
    if (ast->kind == AST_TYPE_TUPLE)
        return type_tuple(types, items.items, items.count);
    Type *inner = held_type(checker, ast->type, bindings);
    switch (ast->kind) {
    case AST_TYPE_ARRAY:
        if (!ast->value)
            return type_array(types, inner);
        /* The library's `T[N]` is the fixed array that N was bound to. */
        return bindings && ast->value->kind == AST_NAME ? bindings->of['N' - 'A']
                                                        : fixed_type(checker, ast->value, inner);
    case AST_TYPE_OPTIONAL:
        return type_optional(types, inner);
    case AST_TYPE_POINTER:
        return type_pointer(types, inner);
    default:
        return type_function(types, items.items, items.count, inner);
    }
}

Type *parameter_type(Checker *checker, const Definition *function, uint32_t index,
                     const Bindings *bindings)
{
    const Ast *written = function->ast->list.items[index]->type;
    if (written)
        return annotation_type(checker, written, bindings);
    return index == 0 && definition_has_self(function) ? function->container->type : NULL;
}
