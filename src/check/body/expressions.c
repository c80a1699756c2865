/* The checker's dispatch over node kinds, and literals. */
#include "check/body/body.h"
#include "check/operations/callables.h"
#include "check/operations/calls.h"
#include "check/operations/cases.h"
#include "check/operations/coerce.h"
#include "check/operations/compare.h"
#include "check/operations/formats.h"
#include "check/operations/generics.h"
#include "check/operations/interfaces.h"
#include "check/operations/join.h"
#include "check/operations/narrowing.h"
#include "check/operations/operators.h"
#include "check/operations/overloads.h"
#include "check/operations/text.h"
#include "check/operations/values.h"
#include "check/types/annotations.h"

/* Inferring a result checks the callee inside its caller, so nesting adds up along calls. */
enum { DEEPEST_NESTING = 120000 };

static Node *check_number(Context *context, Ast *ast)
{
    Types *types = context->types;
    Type *plain = ast->kind == AST_REAL ? types->numbers[NUMBER_DOUBLE] : types->integer;
    Node *node = node_new(context->program, NODE_NUMBER,
                          ast->suffix ? types->numbers[ast->suffix] : plain, ast->span);
    node->literal = ast;
    node->flags = NODE_LITERAL | (ast->suffix ? 0 : NODE_FLEXIBLE);
    return node;
}

static NodeList check_values(Context *context, const AstList *list)
{
    NodeList values = {0};
    FOR_EACH (Ast, item, *list) {
        Node *value = check_value(context, item);
        LIST_PUSH(context->program->arena, values, value);
    }
    return values;
}

static Node *with_values(Context *context, NodeKind kind, Type *type, NodeList values, Span span)
{
    Node *node =
        node_new(context->program, type->kind == TYPE_ERROR ? NODE_ZERO : kind, type, span);
    if (type->kind != TYPE_ERROR)
        node->operands = values;
    if (is_undecided(node))
        LIST_PUSH(context->program->arena, context->undecided, node);
    return node;
}

static Node *check_tuple(Context *context, Ast *ast)
{
    NodeList values = check_values(context, &ast->list);
    Node *instead = incomplete(context, values.items, values.count, ast->span);
    if (instead || values.count == 0)
        return instead ? instead : node_unit(context->program, ast->span);
    TypeList types = {0};
    FOR_EACH (Node, value, values)
        LIST_PUSH(context->program->arena, types, storable_type(context, value->type, value->span));
    return with_values(context, NODE_MAKE, type_tuple(context->types, types.items, types.count),
                       values, ast->span);
}

/* Untyped functions that differ, and classes, are left for the context to give them a type. */
static Type *element_type(Context *context, Node **values, uint32_t count, const char *what)
{
    if (count == 0)
        return context->types->unknown;
    for (uint32_t i = 0; i < count; i++)
        values[i] = widen_callable(context, values[i]);
    if (qualify_bare_cases(context, values, count))
        return context->types->bare_case;
    Type *type = common_type(context, values, count);
    if (!type && (type_find_kind(context->types, values[0]->type, TYPE_CALLABLE) ||
                  may_share_interface(context, values, count)))
        return context->types->undecided;
    return storable_type(context, join_values(context, values, count, what), values[0]->span);
}

static Node *check_integers(Context *context, Ast *range)
{
    Node *bounds[3];
    if (!check_range(context, range, &bounds[0], &bounds[1]))
        return incomplete(context, bounds, 2, range->span);
    bounds[2] = node_bool(context->program, range->flags & AST_INCLUSIVE, range->span);
    return call_library(context, "_integers", bounds, 3, range->span);
}

static Node *check_array(Context *context, Ast *ast)
{
    if (ast->list.count == 1 && ast->list.items[0]->kind == AST_RANGE)
        return check_integers(context, ast->list.items[0]);
    NodeList values = check_values(context, &ast->list);
    Node *instead = incomplete(context, values.items, values.count, ast->span);
    if (instead)
        return instead;
    Type *element = element_type(context, values.items, values.count, "elements");
    return with_values(context, NODE_ARRAY, type_array(context->types, element), values, ast->span);
}

static Node *check_map(Context *context, Ast *ast)
{
    Arena *arena = context->program->arena;
    uint32_t count = ast->list.count;
    NodeList both = {ARENA_ARRAY(arena, Node *, (size_t)count * 2), count * 2, count * 2};
    Node **keys = ARENA_ARRAY(arena, Node *, count), **values = ARENA_ARRAY(arena, Node *, count);
    for (size_t i = 0; i < count; i++) {
        both.items[2 * i] = keys[i] = check_value(context, ast->list.items[i]->left);
        both.items[2 * i + 1] = values[i] = check_value(context, ast->list.items[i]->right);
    }
    Node *instead = incomplete(context, both.items, both.count, ast->span);
    if (instead)
        return instead;
    Type *key = element_type(context, keys, count, "keys");
    Type *value = element_type(context, values, count, "values");
    if (count > 0 && !require_key_type(context, key, keys[0]->span))
        return error_node(context, ast->span);
    for (size_t i = 0; i < count; i++) {
        both.items[2 * i] = keys[i];
        both.items[2 * i + 1] = values[i];
    }
    return with_values(context, NODE_ARRAY, type_map(context->types, key, value), both, ast->span);
}

static Node *check_interpolation(Context *context, Ast *ast)
{
    NodeList parts = check_values(context, &ast->list);
    return interpolate(context, parts.items, parts.count, ast->span);
}

static Node *check_function_value(Context *context, Ast *ast)
{
    Callable callable = {.name = ast->name};
    if (ast->kind == AST_LAMBDA) {
        callable.kind = CALLABLE_LAMBDA;
        callable.lambda = ast->definition;
        check_uncalled(context, ast->definition);
    } else if (ast->op != OP_NONE) {
        callable.kind = CALLABLE_OPERATOR;
        callable.op = ast->op;
    } else {
        return symbol_value(context, ast->symbol, ast->span);
    }
    return callable_value(context, callable, ast->span);
}

static Node *check_operand(Context *context, Ast *operand, const Ast *other)
{
    if (!other || other->kind != AST_NULL)
        return check_value(context, operand);
    Node *value = check_unopened(context, operand);
    note_null_test(context, operand);
    return value;
}

static Node *operate(Context *context, NodeList operands, const void *data)
{
    const Ast *ast = data;
    Node **values = operands.items;
    if (ast->op != OP_NONE)
        return ast->right ? apply_binary(context, ast->op, values[0], values[1], ast->mark)
                          : apply_unary(context, ast->op, values[0], ast->mark);
    Call call = call_new(context, ast->name, values, 2, ast->mark);
    return ast->symbol ? call_symbol(context, ast->symbol, &call) : error_node(context, ast->span);
}

static bool names_type(const Ast *ast)
{
    const Symbol *symbol = ast->kind == AST_NAME ? ast->symbol : NULL;
    return symbol && (symbol->kind == SYMBOL_TYPE || symbol->kind == SYMBOL_TYPE_PARAMETER);
}

/* `zero<int>()` is read as two comparisons. */
static bool report_type_arguments(Context *context, const Ast *ast)
{
    const Ast *opening = ast->left;
    if (ast->op != OP_GT || opening->kind != AST_BINARY || opening->op != OP_LT ||
        !names_type(opening->right) || opening->left->span.end != opening->mark.start)
        return false;
    Diagnostic *error = error_at(context, E_MISPLACED, (Span){opening->mark.start, ast->mark.end},
                                 "type arguments can stand only in a type");
    diag_hint(context->unit, error,
              "they are inferred from the values, or from the type that is wanted: "
              "'var x: int = zero()'");
    return true;
}

bool check_operands(Context *context, Ast *ast, Node *values[2])
{
    if (report_type_arguments(context, ast))
        return false;
    values[0] = check_operand(context, ast->left, ast->right);
    values[1] = ast->right ? check_operand(context, ast->right, ast->left) : NULL;
    if (context->rules->coerces)
        coerce_operands(context, ast, &values[0], &values[1]);
    NodeList operands = {values, ast->right ? 2 : 1, 2};
    /* What is wrong with the values says more than that they are optional. */
    if (!narrow_operands(context, operate, operands, ast))
        FOR_EACH (Node, operand, operands)
            values[operand_at] = narrow(context, operand);
    return true;
}

Node *apply_operator(Context *context, const Ast *ast, Node *values[2])
{
    return node_at(operate(context, (NodeList){values, ast->right ? 2 : 1, 2}, ast), ast->span);
}

static Node *check_operator(Context *context, Ast *ast)
{
    Node *values[2];
    return check_operands(context, ast, values) ? apply_operator(context, ast, values)
                                                : error_node(context, ast->span);
}

static Node *check_by_kind(Context *context, Ast *ast, bool is_used)
{
    Program *program = context->program;
    Types *types = context->types;
    switch (ast->kind) {
    case AST_INTEGER:
    case AST_REAL:
        return check_number(context, ast);
    case AST_BOOL:
        return node_bool(program, ast->integer != 0, ast->span);
    case AST_STRING:
        return node_text(program, ast->bytes, ast->length, ast->span);
    case AST_INTERPOLATION:
        return check_interpolation(context, ast);
    case AST_FORMAT:
        return format_value(context, check_value(context, ast->left), ast);
    case AST_NULL:
        return node_new(program, NODE_ZERO, type_optional(types, types->unknown), ast->span);
    case AST_NAME:
        return check_name(context, ast);
    case AST_TUPLE:
        return check_tuple(context, ast);
    case AST_ARRAY:
        return check_array(context, ast);
    case AST_MAP:
        return check_map(context, ast);
    case AST_SECTION:
    case AST_LAMBDA:
        return check_function_value(context, ast);
    case AST_UNARY:
    case AST_BINARY:
        return ast_is_coalesce(ast) ? check_coalesce(context, ast, is_used)
                                    : check_operator(context, ast);
    case AST_IN:
        return check_in(context, ast);
    case AST_ASSIGN:
        return check_assign(context, ast, is_used);
    case AST_COMPOUND:
    case AST_INCREMENT:
        return check_update(context, ast, is_used);
    case AST_ADDRESS:
        return check_address(context, ast);
    case AST_DEREFERENCE:
        return check_dereference(context, ast);
    case AST_CALL:
        return ast->flags & AST_ISOLATED ? check_isolated_call(context, ast)
                                         : check_call(context, ast);
    case AST_INDEX:
        return check_index(context, ast, false);
    case AST_MEMBER:
        return check_member(context, ast);
    case AST_ELEMENT:
        return check_element(context, ast);
    case AST_NEW:
        return check_new(context, ast);
    case AST_BLOCK:
        return check_block(context, ast, is_used);
    case AST_IF:
        return check_if(context, ast, is_used);
    case AST_WHILE:
        return check_while(context, ast);
    case AST_FOR:
        return check_for(context, ast);
    case AST_MATCH:
        return check_match(context, ast, is_used);
    case AST_TRY:
        return check_try(context, ast, is_used);
    case AST_BREAK:
    case AST_CONTINUE:
    case AST_RETURN:
        return check_jump(context, ast);
    case AST_LABEL:
    case AST_GOTO:
        return check_label(context, ast);
    case AST_SUSPEND:
        return check_suspend(context, ast);
    case AST_VAR:
        return check_var(context, ast);
    case AST_FUNCTION:
        return check_nested_function(context, ast);
    case AST_CLASS:
    case AST_ENUM:
    case AST_TYPE_ALIAS:
    case AST_INTERFACE:
    case AST_C_TYPE:
    case AST_C_STRUCT:
    case AST_C_NAME:
        return node_unit(program, ast->span);
    case AST_IMPORT:
        return check_import(context, ast);
    case AST_ERROR:
        return error_node(context, ast->span);
    default:
        error_at(context, E_NOT_A_VALUE, ast->span, "expected a value");
        return error_node(context, ast->span);
    }
}

/* No value has the type of an element of `[]`, so the code that would use one never runs. That
   lets a function without written types take `[]` or `null`, whatever it does with their parts. */
static Node *unreached(Context *context, Node *node)
{
    if (context_is_library(context) || context->rules->learns_types)
        return node;
    Node *steps = sequence_add(context->program, sequence_new(context->program, node->span), node);
    return sequence_add(
        context->program, steps,
        node_panic(context->program, "an empty collection has no elements", node->span));
}

/* For the warnings. A block or a choice only passes on the values of its parts. */
static void note_discard(Context *context, const Ast *ast, const Node *node)
{
    switch (ast->kind) {
    case AST_BLOCK:
    case AST_IF:
    case AST_MATCH:
    case AST_TRY:
    case AST_ASSIGN:
    case AST_COMPOUND:
    case AST_INCREMENT:
    case AST_VAR:
        return;
    default:
        if (!type_is_unit(node->type))
            LIST_PUSH(context->program->arena, context->function->instance->discards,
                      ((Discard){ast, node}));
    }
}

Node *check_node(Context *context, Ast *ast, bool is_used)
{
    if (context->function->instance->errors.count >= DIAG_FLOOD)
        return error_node(context, ast->span);
    if (context->checker->nesting >= DEEPEST_NESTING) {
        Diagnostic *error = error_at(context, E_LIMIT_EXCEEDED, ast->span,
                                     "too many results are being inferred, one inside another");
        diag_hint(context->unit, error, "write the result type of a function along the way");
        return error_node(context, ast->span);
    }
    NodeList *operands = &context->checker->operands;
    const Instance *instance = context->function->instance;
    uint32_t first = operands->count, errors = instance->errors.count;
    context->checker->nesting++;
    Node *node = ends_optional_chain(context, ast) ? check_optional_chain(context, ast)
                                                   : check_by_kind(context, ast, is_used);
    context->checker->nesting--;
    if (bounded_type(context->checker, node->type, ast->span) != node->type)
        node = error_node(context, ast->span);
    for (uint32_t i = first; instance->errors.count > errors && i < operands->count; i++)
        hint_at_hidden_field(context, LIST_LAST(instance->errors), operands->items[i]);
    /* A faulty expression keeps the operands that were checked, for an editor to ask about. */
    if (node->kind == NODE_ZERO && node->type->kind == TYPE_ERROR && operands->count > first)
        node = node_of(context->program, NODE_INCOMPLETE, node->type, ast->span,
                       operands->items + first, operands->count - first);
    if (node->type->kind == TYPE_UNKNOWN && !is_open_call(node))
        node = unreached(context, node);
    if (context->unit->settings.for_editor && context->chain != ast)
        context_sight(context, (Sighting){.kind = SIGHT_VALUE, .ast = ast, .node = node});
    if (!is_used)
        note_discard(context, ast, node);
    operands->count = first;
    LIST_PUSH(context->program->arena, *operands, node);
    return node;
}

Node *check_value(Context *context, Ast *ast)
{
    return check_node(context, ast, true);
}
