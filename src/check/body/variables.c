/* Declarations of variables. */
#include "check/body/body.h"
#include "check/infer/gaps.h"
#include "check/infer/guesses.h"
#include "check/operations/callables.h"
#include "check/operations/cases.h"
#include "check/operations/convert.h"
#include "check/operations/narrowing.h"
#include "check/operations/values.h"
#include "check/types/annotations.h"
#include "check/types/containers.h"
#include "check/types/unify.h"

static Type *example_of(Context *context, Type *type)
{
    if (!type->definition)
        return type_filled(context->types, type, context->types->integer);
    Bindings arguments = {0};
    FOR_EACH (Type, argument, type->parameters)
        arguments.of[argument_at] = example_of(context, argument);
    return container_instance(context->checker, type->definition, &arguments, type->span);
}

static Type *declared_type(Context *context, const Ast *name, Type *type, const Node *value)
{
    if (context->rules->learns_types)
        return learnt_type(context, name->symbol, type);
    const Ast *declaration = name->symbol->declaration;
    if (!type_has_gap(context->types, type) || !declaration ||
        (declaration->kind == AST_VAR && declaration->annotation))
        return type;
    /* A gap that a recursive function's guess has left is for the next guess to fill. */
    bool is_written = value->kind == NODE_ZERO || value->kind == NODE_ARRAY;
    bool may_learn = is_guessing(context) && !is_written && !context->function->instance->has_gaps;
    if (!may_learn)
        type = open_variable_type(context, name->symbol, type, &may_learn);
    /* A function that is given `[]` may have nothing to learn from, and nothing to store. */
    if (!type_has_gap(context->types, type) || context->function->instance->has_gaps ||
        context_is_library(context) || declaration->kind != AST_VAR)
        return type;
    Diagnostic *error = error_at(context, E_MISSING_TYPE, name->span,
                                 "the type of '%s' is not known: this value gives only %s",
                                 name->name->text, type_name(context->types, type));
    diag_hint(context->unit, error, "write it, as in 'var %s: %s = ...'", name->name->text,
              type_name(context->types, example_of(context, type)));
    return may_learn ? type : context->types->error;
}

/* `written` is the value as the source gives it, where `*value` only stands for it. */
static Variable *bind_name(Context *context, Ast *name, Node **value, const Node *written)
{
    Symbol *symbol = name->symbol;
    symbol->is_tested |= can_narrow(written);
    if (symbol->is_reassigned)
        *value = widen_callable(context, *value);
    Variable *variable =
        declare_variable(context, symbol, declared_type(context, name, (*value)->type, written));
    *value = convert(context, *value, variable->type, "the variable");
    return variable;
}

static bool has_shape(Context *context, const Ast *pattern, const Type *type, Span span)
{
    if (type->kind == TYPE_TUPLE && type->fields.count == pattern->list.count)
        return true;
    if (type->kind == TYPE_TUPLE)
        error_at(context, E_LENGTH_MISMATCH, span, "%u variables need %u values, but this has %u",
                 pattern->list.count, pattern->list.count, type->fields.count);
    else if (!type_is_bottom(type) && type->kind != TYPE_UNKNOWN)
        diag_hint(context->unit,
                  error_at(context, E_LENGTH_MISMATCH, span,
                           "%u variables need a tuple of %u values, but this is %s",
                           pattern->list.count, pattern->list.count,
                           type_name(context->types, type)),
                  "each variable needs a value of its own: 'var a, b = (1, 2)'");
    return false;
}

Node *subject_part(Context *context, const Node *whole, uint32_t index)
{
    Type *type = whole->type;
    return node_new(context->program, NODE_SUBJECT,
                    type->fields.count ? type->fields.items[index]->type : type, whole->span);
}

Node *check_binding(Context *context, Ast *ast, const Node *value)
{
    Program *program = context->program;
    Node *subject = node_new(program, NODE_SUBJECT, value->type, value->span);
    if (ast->kind == AST_WILDCARD)
        return node_new(program, NODE_WILDCARD, value->type, ast->span);
    if (ast->kind == AST_NAME) {
        Variable *variable = bind_name(context, ast, &subject, value);
        Node *target = node_unary(program, NODE_TARGET, value->type, ast->span, subject);
        target->variable = variable;
        return target;
    }
    Node *parts = node_new(program, NODE_PARTS, value->type, ast->span);
    bool fits = has_shape(context, ast, value->type, value->span);
    if (!fits && value->type->kind != TYPE_NEVER && value->type->kind != TYPE_UNKNOWN)
        subject->type = context->types->error;
    FOR_EACH (Ast, part, ast->list)
        node_add(program, parts,
                 check_binding(context, part,
                               fits && value->kind == NODE_MAKE
                                   ? OPERAND(value, part_at)
                                   : subject_part(context, subject, part_at)));
    return parts;
}

static Node *zero_value(Context *context, const Ast *ast, Type *type)
{
    const Ast *first = ast->pattern;
    while (first->kind == AST_TUPLE && first->list.count > 0)
        first = first->list.items[0];
    const char *name = first->name ? first->name->text : "_";
    const Type *resource =
        type && !context_is_library(context) ? type_without_zero(context->types, type) : NULL;
    if (type && type->kind != TYPE_POINTER && !resource && !(ast->flags & AST_CONST))
        return node_new(context->program, NODE_ZERO, type, ast->span);
    if (ast->flags & AST_CONST)
        error_at(context, E_MISSING_VALUE, first->span, "the constant '%s' needs a value", name);
    else if (resource)
        diag_hint(context->unit,
                  error_at(context, E_MISSING_VALUE, first->span,
                           "'%s' needs a value, since the resource %s has no zero value", name,
                           type_name(context->types, resource)),
                  "give it one, or make it an optional: '%s?'", type_name(context->types, type));
    else if (type)
        diag_hint(context->unit,
                  error_at(context, E_MISSING_VALUE, first->span, "the pointer '%s' needs a target",
                           name),
                  "a pointer is never null: write '= &variable'");
    else
        diag_hint(
            context->unit,
            error_at(context, E_MISSING_TYPE, first->span, "'%s' needs a type or a value", name),
            "write 'var %s: int' or 'var %s = 0'", name, name);
    return error_node(context, ast->span);
}

Node *check_var(Context *context, Ast *ast)
{
    Symbol *single = ast->pattern->kind == AST_NAME ? ast->pattern->symbol : NULL;
    if (single && single->is_folded) {
        folded_constant(context->checker, single);
        return node_unit(context->program, ast->span);
    }
    Type *type = ast->annotation ? annotation_type(context->checker, ast->annotation,
                                                   context->function->instance->bindings)
                                 : NULL;
    if (type && ast->pattern->kind == AST_TUPLE && type->kind != TYPE_TUPLE &&
        !type_is_bottom(type)) {
        diag_hint(context->unit,
                  error_at(context, E_LENGTH_MISMATCH, ast->annotation->span,
                           "%u variables need %u types, but this is one", ast->pattern->list.count,
                           ast->pattern->list.count),
                  "each variable has a type of its own: 'var a, b: int, int'");
        type = context->types->error;
    }
    Node *value = ast->value ? check_value(context, ast->value) : zero_value(context, ast, type);
    if (!type && ast->pattern->kind == AST_TUPLE)
        value = narrow(context, value);
    if (type && ast->value)
        value = convert(context, value, type,
                        single ? arena_format(context->program->arena, "'%s'", single->name->text)
                               : "the declaration");
    /* The variables keep their written types, whatever became of the value. */
    value = require_enums_known(context, value);
    Node *stand_in = type && value->type != type
                         ? node_new(context->program, NODE_SUBJECT, type, ast->span)
                         : NULL;
    if (single) {
        Variable *variable = bind_name(context, ast->pattern, stand_in ? &stand_in : &value, value);
        return node_let(context->program, variable, value);
    }
    Node *node =
        statement_new(context->program, NODE_DESTRUCTURE, ast->span,
                      check_binding(context, ast->pattern, stand_in ? stand_in : value), value);
    if (value->type->kind == TYPE_NEVER)
        node->type = value->type;
    return node;
}
