#include "check/types/annotations.h"

#include "base/arrays.h"
#include "check/types/c_types.h"
#include "check/types/containers.h"

/* Types share their parts, so a few lines can make one that no walk would get through. */
enum { LARGEST_TYPE = 100000, DEEPEST_TYPE = 10000 };

Type *bounded_type(Checker *checker, Type *type, Span span)
{
    if (type->extent <= LARGEST_TYPE && type->depth <= DEEPEST_TYPE)
        return type;
    Unit *unit = checker->program->unit;
    /* The library adds little, and its caller is the one to be told. */
    if (source_at(unit, span.start)->is_library)
        return type;
    if (!checker->has_run_away) {
        Diagnostic *error =
            type->depth > DEEPEST_TYPE
                ? diagnose(unit, E_LIMIT_EXCEEDED, span, "this type is nested more than %d deep",
                           DEEPEST_TYPE)
                : diagnose(unit, E_LIMIT_EXCEEDED, span,
                           "written out, this type would have more than %d parts", LARGEST_TYPE);
        diag_hint(
            unit, error,
            "a function or a type that uses itself with larger types grows without end: for data "
            "of any depth, declare a class or an enum that holds itself");
    }
    checker->has_run_away = true;
    return checker->program->types.error;
}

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

static Type *keyed_type(Checker *checker, const Ast *ast, Type *const *arguments, bool is_generic)
{
    Types *types = &checker->program->types;
    if (!is_generic && (type_find_kind(types, arguments[0], TYPE_FUNCTION) ||
                        type_find_kind(types, arguments[0], TYPE_GENERATOR)))
        LIST_PUSH(checker->program->arena, checker->function_keys, ast->list.items[0]);
    return ast->list.count == 2 ? type_map(types, arguments[0], arguments[1])
                                : type_set(types, arguments[0]);
}

Type *alias_type(Checker *checker, Symbol *alias, const Bindings *arguments)
{
    Types *types = &checker->program->types;
    if (alias->type)
        return alias->type;
    if (alias->is_checking) {
        Diagnostic *error =
            diagnose(types->unit, E_INFINITE_TYPE, alias->span,
                     "%s contains itself, so a value of it would never end", alias->name->text);
        diag_hint(types->unit, error, "only a class or an enum can be defined in terms of itself");
        return alias->type = types->error;
    }
    const void *key[MOST_TYPE_PARAMETERS + 1] = {alias};
    uint32_t count = alias->arity <= MOST_TYPE_PARAMETERS ? alias->arity : 0;
    for (uint32_t i = 0; i < count; i++)
        key[i + 1] = arguments->of[i] ? arguments->of[i] : types->unknown;
    size_t bytes = (count + 1) * sizeof *key;
    Type *type = table_find(&checker->generic_types, (const void *)key, bytes);
    if (type)
        return type;
    alias->is_checking = true;
    type =
        annotation_type(checker, alias->definition->ast->type, alias->arity > 0 ? arguments : NULL);
    alias->is_checking = false;
    if (alias->arity == 0)
        alias->type = type;
    else
        table_add(&checker->generic_types, checker->program->arena, (const void *)key, bytes, type);
    return type;
}

static void report_arity(Unit *unit, const Ast *ast, uint32_t arity)
{
    const Definition *generic = ast->symbol->definition;
    const char *name = ast->name->text;
    if (arity == 0) {
        diagnose(unit, E_INVALID_TYPE, ast->span, "%s takes no types in '< >'", name);
        return;
    }
    Buffer form = {0};
    if (generic)
        FOR_EACH (Ast, parameter, generic->ast->generics->list)
            buffer_format(&form, "%s%s", parameter_at > 0 ? ", " : "", parameter->name->text);
    else
        buffer_put(&form, arity == 2 ? "Key, Value" : "Element");
    diagnose(unit, E_INVALID_TYPE, ast->span, "this type is written '%s<%s>'", name, form.bytes);
    buffer_release(&form);
}

static Type *bound_type(Types *types, const Symbol *parameter, const Bindings *bindings)
{
    Type *type = bindings ? bindings->of[parameter->slot] : NULL;
    return type ? type : types->unknown;
}

static Type *named_type(Checker *checker, const Ast *ast, const Bindings *bindings)
{
    Types *types = &checker->program->types;
    Symbol *symbol = ast->symbol;
    if (!symbol || symbol->arity > MOST_TYPE_PARAMETERS)
        return types->error;
    if (symbol_is_c_type(symbol))
        return c_annotation_type(checker, ast, bindings);
    if (ast->list.count != symbol->arity) {
        report_arity(types->unit, ast, symbol->arity);
        return types->error;
    }
    if (symbol->kind == SYMBOL_TYPE_PARAMETER)
        return bound_type(types, symbol, bindings);
    if (symbol->type && symbol->arity == 0)
        return symbol->type;
    Bindings arguments = {0};
    FOR_EACH (Ast, argument, ast->list)
        arguments.of[argument_at] = held_type(checker, argument, bindings);
    if (symbol->makes == TYPE_GENERATOR)
        return type_generator(types, arguments.of[0]);
    if (!symbol->definition)
        return keyed_type(checker, ast, arguments.of, bindings != NULL);
    if (symbol->definition->ast->kind == AST_TYPE_ALIAS)
        return alias_type(checker, symbol, &arguments);
    return container_instance(checker, symbol->definition, &arguments, ast->span);
}

/* A length that C names has the value that its declaration gives. */
static Ast *declared_length(Ast *length)
{
    const Symbol *symbol = symbol_named(length);
    Ast *value = symbol && symbol->kind == SYMBOL_C_NAME ? symbol->definition->ast->value : NULL;
    return value ? value : length;
}

Type *fixed_type(Checker *checker, Ast *length, Type *element)
{
    Types *types = &checker->program->types;
    const Node *value = checker->walk.constant_value(checker, declared_length(length), NULL);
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

static Type *fixed_by_parameter(Types *types, const Ast *parameter, Type *element,
                                const Bindings *bindings)
{
    Type *bound = bound_type(types, parameter->symbol, bindings);
    if (bound->kind == TYPE_UNKNOWN || (bound->kind == TYPE_FIXED && type_is_unit(bound->element)))
        return type_fixed(types, element, bound->length);
    if (!type_is_bottom(bound))
        diagnose(types->unit, E_INVALID_LENGTH, parameter->span,
                 "'%s' is a length, but it is given the type %s", parameter->name->text,
                 type_name(types, bound));
    return types->error;
}

const Symbol *type_parameter_named(const Ast *ast)
{
    bool is_name = ast && (ast->kind == AST_TYPE_NAME || ast->kind == AST_NAME) && ast->symbol;
    return is_name && ast->symbol->kind == SYMBOL_TYPE_PARAMETER &&
                   ast->symbol->slot < MOST_TYPE_PARAMETERS
               ? ast->symbol
               : NULL;
}

static Type *written_type(Checker *checker, const Ast *ast, const Bindings *bindings)
{
    Types *types = &checker->program->types;
    if (ast->kind == AST_ERROR)
        return types->error;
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
        if (type_parameter_named(ast->value))
            return fixed_by_parameter(types, ast->value, inner, bindings);
        return fixed_type(checker, ast->value, inner);
    case AST_TYPE_OPTIONAL:
        return type_optional(types, inner);
    case AST_TYPE_POINTER:
        return type_pointer(types, inner);
    default:
        return type_function(types, items.items, items.count, inner);
    }
}

Type *annotation_type(Checker *checker, const Ast *ast, const Bindings *bindings)
{
    return bounded_type(checker, written_type(checker, ast, bindings), ast->span);
}

Type *parameter_type(Checker *checker, const Definition *function, uint32_t index,
                     const Bindings *bindings)
{
    const Ast *written = function->ast->list.items[index]->type;
    if (written)
        return annotation_type(checker, written, bindings);
    if (index > 0 || !definition_has_self(function))
        return NULL;
    return container_instance(checker, function->container, bindings, function->ast->mark);
}
