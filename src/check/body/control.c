/* Blocks, conditions, loops and jumps. */
#include "check/body/body.h"
#include "check/operations/c_glue.h"
#include "check/operations/calls.h"
#include "check/operations/cases.h"
#include "check/operations/convert.h"
#include "check/operations/interfaces.h"
#include "check/operations/iterators.h"
#include "check/operations/join.h"
#include "check/operations/narrowing.h"
#include "check/operations/no_value.h"
#include "check/operations/operators.h"
#include "check/operations/parts.h"

Node *check_block(Context *context, Ast *ast, bool is_used)
{
    Node *block = block_new(context->program, ast->span);
    block->index = ++context->depth;
    FOR_EACH (Ast, statement, ast->list) {
        uint32_t labels = context->labels_passed;
        Node *step = check_node(context, statement, is_used && statement_at + 1 == ast->list.count);
        /* What has a label in it may be reached, even after a jump. */
        if (context->labels_passed != labels)
            block->type = context->types->nothing;
        sequence_add(context->program, block, step);
    }
    context->depth--;
    return block;
}

/* The variables belong to the block that the pattern comes before. */
static Node *check_inner_binding(Context *context, Ast *pattern, Type *type, Span span)
{
    context->depth++;
    Node *binding =
        check_binding(context, pattern, node_new(context->program, NODE_SUBJECT, type, span));
    context->depth--;
    return binding;
}

static Node *check_condition(Context *context, Ast *ast)
{
    if (ast->kind == AST_ASSIGN) {
        Node *value = check_value(context, ast);
        if (value->type->kind == TYPE_BOOL || type_is_bottom(value->type))
            return value;
        Diagnostic *error = error_at(context, E_ASSIGNMENT_IN_CONDITION, ast->mark,
                                     "a condition needs bool, but this is %s",
                                     type_name(context->types, value->type));
        diag_hint(context->unit, error, "'=' assigns; to compare, write '=='");
        diag_fix(context->unit, error, ast->mark, "==");
        return error_node(context, ast->span);
    }
    if (ast->kind != AST_BINDING)
        return convert(context, check_value(context, ast), context->types->boolean, "a condition");
    Node *optional = look_through(context, check_value(context, ast->value));
    if (optional->type->kind != TYPE_OPTIONAL && !type_is_bottom(optional->type)) {
        error_at(context, E_INVALID_CONDITION, ast->value->span,
                 "a condition with 'var' needs an optional, but this is %s",
                 type_name(context->types, optional->type));
        optional = error_around(context, optional);
    }
    bool has_value = !type_is_bottom(optional->type);
    Node *pattern =
        check_inner_binding(context, ast->pattern,
                            has_value ? optional->type->element : optional->type, optional->span);
    return node_binary(context->program, NODE_UNWRAP,
                       has_value ? context->types->boolean : optional->type, ast->span, pattern,
                       optional);
}

/* Untyped functions that differ, and classes, are left for the context to give them a type. Until
   then the choice passes for the first of them, and `finish_body` reports one that still does. */
static Type *undecided_type(Context *context, Node **branches, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        Type *type = branches[i]->type;
        if (type_find_kind(context->types, type, TYPE_CALLABLE) ||
            (type_holds_declared(context->types, type) &&
             may_share_interface(context, branches, count)))
            return common_type(context, branches, count) ? NULL : type;
    }
    return NULL;
}

Type *join_branches(Context *context, Node **branches, uint32_t count, bool is_used)
{
    if (is_used) {
        if (qualify_bare_cases(context, branches, count))
            return context->types->bare_case;
        Type *undecided = undecided_type(context, branches, count);
        return undecided ? undecided : join_values(context, branches, count, "branches");
    }
    for (uint32_t i = 0; i < count; i++)
        if (branches[i]->type->kind != TYPE_NEVER)
            return context->types->nothing;
    return context->types->never;
}

Node *check_if(Context *context, Ast *ast, bool is_used)
{
    Program *program = context->program;
    Node *condition = check_condition(context, ast->condition);
    is_used = is_used && ast->otherwise;
    Node *branches[2];
    branches[0] = check_node(context, ast->then, is_used);
    branches[1] = ast->otherwise ? check_node(context, ast->otherwise, is_used)
                                 : node_unit(program, ast->span);
    Type *type = join_branches(context, branches, 2, is_used);
    if (condition->type->kind == TYPE_NEVER && type_is_bottom(type))
        type = condition->type;
    Node *node = node_if(program, type, condition, branches[0], branches[1]);
    node->span = ast->span;
    inherit_flexibility(node);
    return node;
}

Node *check_while(Context *context, Ast *ast)
{
    OpenLoop open;
    loop_enter(context, &open, NULL);
    context->depth++;
    Node *condition = check_condition(context, ast->condition);
    open.name = ast->name;
    Node *loop = statement_new(context->program, NODE_WHILE, ast->span, condition,
                               check_node(context, ast->body, false));
    context->depth--;
    if (!open.is_left && node_is_bool(condition, true))
        loop->type = context->types->never;
    return loop_leave(context, &open, loop);
}

bool check_range(Context *context, Ast *range, Node **first, Node **limit)
{
    *first = narrow(context, check_value(context, range->left));
    *limit = narrow(context, check_value(context, range->right));
    if (type_is_bottom((*first)->type) || type_is_bottom((*limit)->type))
        return false;
    if (type_is_integer((*first)->type) && type_is_integer((*limit)->type) &&
        balance_numbers(context, first, limit))
        return true;
    error_at(context, E_INVALID_LOOP, range->span,
             "a range needs two integers of one type, but these are %s and %s",
             type_name(context->types, (*first)->type), type_name(context->types, (*limit)->type));
    *first = error_node(context, range->span);
    return false;
}

/* The body is checked even if the loop cannot run, and the loop still counts as ending. */
static Node *loop_over(Context *context, Ast *ast, Node *collection, Type *item, Function *next)
{
    OpenLoop open;
    Node *operands[] = {check_inner_binding(context, ast->pattern, item, ast->value->span),
                        collection, NULL};
    loop_enter(context, &open, ast->name);
    operands[2] = check_node(context, ast->body, false);
    Node *loop =
        node_of(context->program, NODE_FOR_EACH, context->types->nothing, ast->span, operands, 3);
    loop->function = next;
    return loop_leave(context, &open, loop);
}

static Node *check_for_range(Context *context, Ast *ast)
{
    Node *bounds[2];
    if (!check_range(context, ast->value, &bounds[0], &bounds[1])) {
        Node *cause = incomplete(context, bounds, 2, ast->value->span);
        cause = node_of(context->program, NODE_INCOMPLETE, cause->type, cause->span, bounds, 2);
        return loop_over(context, ast, cause, cause->type, NULL);
    }
    Node *pattern = check_inner_binding(context, ast->pattern, bounds[0]->type, ast->value->span);
    Variable *counter = pattern->kind == NODE_TARGET
                            ? pattern->variable
                            : variable_new(context->program, NULL, pattern->type, ast->span);
    OpenLoop open;
    loop_enter(context, &open, ast->name);
    Node *loop = node_for(context->program, counter, bounds[0], bounds[1],
                          check_node(context, ast->body, false), ast->span);
    loop->flags = ast->value->flags & AST_INCLUSIVE ? NODE_INCLUSIVE : 0;
    return loop_leave(context, &open, loop);
}

/* An array of C's is walked in a copy. Any other value stays as it is. */
static Node *out_of_c(Context *context, Node *value)
{
    if (!c_length(context, value))
        return value;
    Call call = call_new(context, NULL, &value, 1, value->span);
    Node *copy = check_c_array(context, &call);
    return copy ? copy : value;
}

/* A loop over the parts of a text finds them as it goes, and so needs no array. */
static Node *one_at_a_time(Context *context, Node *value)
{
    if (!node_has_role(value, ROLE_CUT) && !node_has_role(value, ROLE_PIECES))
        return value;
    const char *name =
        arena_format(context->program->arena, "_each_of_%s", value->function->name->text);
    return call_library(context, name, value->operands.items, value->operands.count, value->span);
}

static Node *check_for_each(Context *context, Ast *ast)
{
    Node *given = out_of_c(context, narrow(context, check_value(context, ast->value)));
    given = one_at_a_time(context, given);
    Node *collection = look_through(context, given);
    if (given->kind == NODE_MEMBERS)
        return check_unrolled(context, ast, given);
    Function *next;
    Type *type = collection->type, *item = item_type(context, type, given->span, &next);
    if (item)
        return loop_over(context, ast, next ? given : collection, item, next);
    if (report_no_value(context, collection))
        return loop_over(context, ast, error_around(context, collection), context->types->error,
                         NULL);
    Diagnostic *error = error_at(context, E_NOT_ITERABLE, ast->value->span, "'for' cannot walk %s",
                                 type_name(context->types, type));
    if (type_is_integer(type))
        diag_hint(context->unit, error, "to count, write a range: '0..n'");
    else if (type->kind == TYPE_OPTIONAL)
        hint_at_conversion(context, error, type, type->element);
    else if (type->kind == TYPE_C_POINTER)
        diag_hint(context->unit, error, "walk its indexes, or a copy: 'c_array(pointer, count)'");
    else if (method_of(type, unit_name(context->unit, "items")))
        diag_hint(context->unit, error, "walk what its 'items()' gives");
    else if (type->definition)
        diag_hint(context->unit, error, "it needs a method 'next(self)' that gives an optional");
    return loop_over(context, ast, error_around(context, collection), context->types->error, NULL);
}

Node *check_for(Context *context, Ast *ast)
{
    return ast->value->kind == AST_RANGE ? check_for_range(context, ast)
                                         : check_for_each(context, ast);
}

Node *check_jump(Context *context, Ast *ast)
{
    if (ast->kind != AST_RETURN)
        return check_loop_jump(context, ast);
    Node *value =
        ast->value ? check_value(context, ast->value) : node_unit(context->program, ast->span);
    if (context->function->kind == FUNCTION_TOP_LEVEL)
        return leave_top_level(context, value, ast->span);
    Node *leave =
        node_unary(context->program, NODE_RETURN, context->types->never, ast->span, value);
    LIST_PUSH(context->program->arena, context->returns, leave);
    return leave;
}

Node *check_label(Context *context, Ast *ast)
{
    Arena *arena = context->program->arena;
    Label *label = table_find(&context->labels, &ast->name->id, sizeof ast->name->id);
    if (!label) {
        label = ARENA_NEW(arena, Label);
        label->name = ast->name;
        table_add(&context->labels, arena, &ast->name->id, sizeof ast->name->id, label);
    }
    bool is_goto = ast->kind == AST_GOTO;
    Node *node = is_goto
                     ? node_jump(context->program, NODE_GOTO, ast->span)
                     : node_new(context->program, NODE_LABEL, context->types->nothing, ast->span);
    node->label = label;
    label->is_used |= is_goto;
    context->function->has_labels = true;
    context->labels_passed += !is_goto;
    return node;
}

Node *check_suspend(Context *context, Ast *ast)
{
    Node *frame = check_target(context, ast->left, "change");
    return node_binary(
        context->program, NODE_SUSPEND, context->types->nothing, ast->span, frame,
        check_jump(context, &(Ast){.kind = AST_RETURN, .span = ast->span, .value = ast->value}));
}
