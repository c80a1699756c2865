/* Settles what a context could still have changed: the values of literals, and the types of
   written collections. Also works out constants. */
#include "analysis/constants.h"
#include "check/body/body.h"
#include "check/infer/instances.h"
#include "check/operations/c_glue.h"
#include "check/operations/calls.h"
#include "check/operations/cases.h"
#include "check/operations/convert.h"
#include "check/operations/generics.h"
#include "check/operations/join.h"
#include <assert.h>

enum { SHORTEST_KEY_TABLE = 12 };

static void report_too_large(Context *context, const Node *node)
{
    const Source *source = source_at(context->unit, node->span.start);
    NumberType number = node->type->number;
    int length = (int)(node->span.end - node->span.start);
    Diagnostic *error =
        error_at(context, E_NUMBER_OUT_OF_RANGE, node->span, "%.*s does not fit in %s",
                 length < 80 ? length : 80, source->text + (node->span.start - source->base),
                 type_name(context->types, node->type));
    if (!type_is_real(node->type))
        diag_common_hint(context->unit, error, "its values run from %lld to %llu",
                         number_is_signed(number) ? -(long long)number_max(number) - 1 : 0,
                         (unsigned long long)number_max(number));
}

static void finish_literal(Context *context, Node *node)
{
    const Ast *ast = node->literal;
    bool is_negative = ast->flags & AST_NEGATIVE;
    Number number;
    if (!literal_fits(node, node->type))
        report_too_large(context, node);
    if (ast->kind == AST_REAL) {
        number.real = node->type->number == NUMBER_FLOAT ? (double)ast->single : ast->real;
    } else if (type_is_real(node->type)) {
        number = number_convert((Number){.bits = ast->integer}, NUMBER_U64, node->type->number);
        number.real = is_negative && ast->integer != 0 ? -number.real : number.real;
    } else {
        number.bits = is_negative ? 0 - ast->integer : ast->integer;
    }
    node->flags = 0;
    node->number = number;
}

bool is_undecided(const Node *node)
{
    const Type *type = node->type;
    return node->kind == NODE_ARRAY && (type->element->kind == TYPE_UNDECIDED ||
                                        (type->key && type->key->kind == TYPE_UNDECIDED));
}

static void report_undecided(Context *context, const Node *node)
{
    uint32_t stride = node->type->kind == TYPE_MAP ? 2 : 1;
    bool is_in_keys = node->type->key && node->type->key->kind == TYPE_UNDECIDED;
    NodeList parts = {0};
    for (uint32_t i = is_in_keys ? 0 : stride - 1; i < node->operands.count; i += stride)
        LIST_PUSH(context->program->arena, parts, OPERAND(node, i));
    assert(parts.count > 0);
    if (!type_find_kind(context->types, parts.items[0]->type, TYPE_CALLABLE)) {
        join_values(context, parts.items, parts.count,
                    is_in_keys    ? "keys"
                    : stride == 2 ? "values"
                                  : "elements");
        return;
    }
    Diagnostic *error = error_at(context, E_FUNCTION_MISMATCH, node->span,
                                 "these functions have no type in common");
    diag_hint(context->unit, error,
              "write the collection's type, as in 'var all: ((int, int) -> int)[] = ...'");
}

/* An earlier error may be why no context chose. */
static void report_open_call(Context *context, const Node *call)
{
    if (context->function->instance->errors.count > 0)
        return;
    Diagnostic *error =
        error_at(context, E_MISSING_TYPE, call->span, "nothing here tells the type %s of '%s'",
                 instance_open_parameter(call->function)->name->text, call->function->name->text);
    diag_hint(context->unit, error, "keep the result in a variable with a written type");
}

/* See `join_branches`. Gives the count of branches if none has another type than their choice. */
static uint32_t first_odd_branch(Context *context, const Node *choice)
{
    const Type *type = choice->type;
    uint32_t count = node_branch_count(choice);
    for (uint32_t i = 0; i < count && type->kind != TYPE_NUMBER && !type_is_unit(type); i++) {
        const Node *branch = *node_branch(choice, i);
        if (branch->type != type && !type_is_bottom(branch->type) &&
            (type_find_kind(context->types, choice->type, TYPE_CALLABLE) ||
             type_holds_declared(context->types, choice->type)))
            return i;
    }
    return count;
}

static void require_decided(Context *context, const Node *choice)
{
    uint32_t count = node_branch_count(choice), odd = first_odd_branch(context, choice);
    if (odd == count)
        return;
    const Node *branch = *node_branch(choice, odd);
    const Node *later = *node_branch(choice, odd > 0 ? odd : count - 1);
    report_disagreement(context, later, later->type == choice->type ? branch->type : choice->type,
                        "branches");
}

/* A long literal of constants is put in from a table. */
static Function *function_to_fill(Context *context, const Node *literal, bool is_constant)
{
    Type *type = literal->type, *pointer = type_pointer(context->types, type);
    if (literal->flags & NODE_REPEATED)
        return library_function(context, "_array",
                                (Type *[]){context->types->integer, type->element}, 2,
                                literal->span);
    Type *types[] = {pointer, type->key, type->element};
    if (!is_constant || literal->operands.count < SHORTEST_KEY_TABLE)
        return library_function(context, "_put", types, 3, literal->span);
    types[1] = type_array(context->types, type_tuple(context->types, types + 1, 2));
    return library_function(context, "_put_all", types, 2, literal->span);
}

typedef struct {
    bool is_known;
    Number number;
} Constant;

static Constant finish_operation(Context *context, Node *node, Constant first, Constant last)
{
    if (OPERAND(node, 0)->type->kind == TYPE_ERROR ||
        LIST_LAST(node->operands)->type->kind == TYPE_ERROR) {
        node->type = context->types->error;
    } else if (node->kind == NODE_OPERATOR && last.is_known && constant_fails(node, last.number)) {
        if (operator_divides(node->op)) {
            error_at(context, E_DIVISION_BY_ZERO, node->span, "division by zero");
            node->type = context->types->error;
        }
    } else if (first.is_known && last.is_known && node->type->kind == TYPE_NUMBER) {
        return (Constant){true, constant_apply(node, first.number, last.number)};
    }
    return (Constant){0};
}

/* Code that never completes has no context to give a value its type. Of one that waits for that,
   only the parts are evaluated. Tells whether the value was such a one. */
static bool forgo_context(Context *context, Node *value)
{
    uint32_t count = value->kind == NODE_COALESCE ? 0 : node_branch_count(value);
    if (count > 0) {
        bool waits = !type_is_bottom(value->type) && first_odd_branch(context, value) < count;
        for (uint32_t i = 0; i < count; i++)
            waits |= forgo_context(context, *node_branch(value, i));
        if (waits && !type_is_bottom(value->type))
            value->type = context->types->nothing;
        return waits;
    }
    bool waits = value->kind == NODE_BARE_CASE || is_undecided(value) || is_open_call(value);
    if (waits || node_is_constructor(value))
        FOR_EACH (Node, part, value->operands)
            waits |= forgo_context(context, part);
    if (waits)
        *value = *node_of(context->program, NODE_BLOCK, context->types->nothing, value->span,
                          value->operands.items, value->operands.count);
    return waits;
}

/* Gives the node's value, if that is a number that needs no running program. */
static Constant finish(Context *context, Node *node)
{
    Constant first = {0}, last = {0};
    bool has_constants = true, has_left = false;
    if (node->kind == NODE_INCOMPLETE && node->type->kind == TYPE_ERROR)
        return first;
    FOR_EACH (Node, operand, node->operands) {
        if (node->kind == NODE_INCOMPLETE || (node->kind == NODE_BLOCK && has_left))
            forgo_context(context, operand);
        last = finish(context, operand);
        has_left |= operand->type->kind == TYPE_NEVER;
        first = operand_at == 0 ? last : first;
        has_constants &= last.is_known || node_is_constant(operand);
        if (node->kind == NODE_INCOMPLETE && operand->type->kind == TYPE_NEVER)
            break;
    }
    node->flags &= ~NODE_FLEXIBLE;
    if (node->flags & NODE_LITERAL)
        finish_literal(context, node);
    else if (node->kind == NODE_CONVERT || node->kind == NODE_OPERATOR)
        return finish_operation(context, node, first, last);
    else if (node->kind == NODE_IF || node->kind == NODE_COALESCE || node->kind == NODE_MATCH ||
             node->kind == NODE_TRY)
        require_decided(context, node);
    else if (node->kind == NODE_BARE_CASE)
        report_bare_case(context, node);
    else if (node->kind == NODE_MEMBERS && !(node->flags & NODE_WALKED))
        error_at(context, E_NOT_A_VALUE, node->span,
                 "the members differ in type, so only a 'for' can walk them");
    else if (is_c_place(node))
        require_c_value(context, node);
    else if (is_open_call(node))
        report_open_call(context, node);
    else if (is_undecided(node))
        report_undecided(context, node);
    else if (node->kind == NODE_ARRAY && node->operands.count > 0 &&
             ((node->flags & NODE_REPEATED) || type_is_keyed(node->type)))
        node->function = function_to_fill(context, node, has_constants);
    return node->kind == NODE_NUMBER ? (Constant){true, node->number} : (Constant){0};
}

Node *finish_constant(Context *context, Node *node)
{
    finish(context, node);
    return constant_fold_tree(context->program, node);
}

void finish_body(Context *context, Node *body)
{
    finish(context, body);
    /* Using one of its elements is a silent error, which takes the collection out of the tree. */
    FOR_EACH (Node, collection, context->undecided)
        if (is_undecided(collection) && context->function->instance->errors.count == 0)
            report_undecided(context, collection);
}

Node *constant_value(Checker *checker, Ast *ast, Type *type)
{
    if (!ast_is_foldable(ast))
        return NULL;
    Context context = context_scratch(checker, NULL);
    Node *value = check_value(&context, ast);
    if (type)
        value = convert(&context, value, type, "the constant");
    value = finish_constant(&context, value);
    if (context.function->instance->errors.count == 0 && !node_is_constant(value)) {
        error_at(&context, E_LIMIT_EXCEEDED, ast->span, "this constant has no value, since %s",
                 value->type->kind == TYPE_STRING
                     ? "it would be over 1 MB long, or the joined constants over 64 MB in all"
                     : "a shift count is negative");
    }
    if (context.function->instance->errors.count > 0)
        value = error_node(&context, ast->span);
    context_commit(&context);
    return value;
}
