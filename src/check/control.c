/* Blocks, conditions and loops. `while` and `for` over a collection become plainer loops here. */
#include "check/checker.h"

enum { LONGEST_INLINE_LIST = 4 };

/* Of an entry that has not been removed; see the library's maps.tg. */
#define LEAST_HASH UINT32_C(0x80000000)

static Node *open_block(Context *context, Span span)
{
    context->depth++;
    return node_new(context->program, NODE_BLOCK, context->types->nothing, span);
}

static Node *close_block(Context *context, Node *block)
{
    context->depth--;
    block->index = context->depth + 1;
    return block;
}

Node *check_block(Context *context, Ast *ast, bool is_used)
{
    Node *block = open_block(context, ast->span);
    FOR_EACH (Ast, statement, ast->list) {
        uint32_t labels = context->labels_passed;
        Node *step = check_node(context, statement, is_used && statement_at + 1 == ast->list.count);
        /* What has a label in it may be reached, even after a jump. */
        if (context->labels_passed != labels)
            block->type = context->types->nothing;
        sequence_add(context, block, step);
    }
    return close_block(context, block);
}

/* Gives the test. The steps before it go in `before`, and what it binds goes in `inside`. */
static Node *check_condition(Context *context, Ast *ast, Node *before, Node *inside)
{
    Program *program = context->program;
    if (ast->kind == AST_ASSIGN) {
        Node *value = check_value(context, ast);
        if (value->type->kind == TYPE_BOOL || type_absorbs(value->type))
            return value;
        Diagnostic *error = error_at(context, ast->mark, "a condition needs bool, but this is %s",
                                     type_name(context->types, value->type));
        diag_hint(context->unit, error, "'=' assigns; to compare, write '=='");
        return error_node(context, ast->span);
    }
    if (ast->kind != AST_BINDING)
        return convert(context, check_value(context, ast), context->types->boolean, "a condition");
    Node *optional = look_through(context, check_value(context, ast->value));
    if (optional->type->kind != TYPE_OPTIONAL && !type_absorbs(optional->type)) {
        error_at(context, ast->value->span,
                 "a condition with 'var' needs an optional, but this is %s",
                 type_name(context->types, optional->type));
        optional = error_node(context, ast->span);
    }
    if (type_absorbs(optional->type)) {
        bind_pattern(context, inside, ast->pattern,
                     node_new(program, NODE_ZERO, optional->type, ast->span));
        return optional;
    }
    Node *content, *has_value = open_optional(context, before, optional, &content);
    context->depth++;
    bind_pattern(context, inside, ast->pattern, content);
    context->depth--;
    return has_value;
}

/* Untyped functions that differ are left as they are, for the context to give them a type. Until
   then the choice passes for the first of them, and `finish_node` reports one that still does. */
static Type *undecided_type(Context *context, Node **branches, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        if (type_find_kind(context->types, branches[i]->type, TYPE_CALLABLE))
            return common_type(context, branches, count) ? NULL : branches[i]->type;
    return NULL;
}

Type *join_branches(Context *context, Node **branches, uint32_t count, bool is_used)
{
    Type *undecided = is_used ? undecided_type(context, branches, count) : NULL;
    if (is_used)
        return undecided ? undecided : join_values(context, branches, count, "branches");
    for (uint32_t i = 0; i < count; i++)
        if (branches[i]->type->kind != TYPE_NEVER)
            return context->types->nothing;
    return context->types->never;
}

static Node *after(Context *context, Node *before, Node *last)
{
    return before->operands.count > 0 ? sequence_add(context, before, last) : last;
}

Node *check_if(Context *context, Ast *ast, bool is_used)
{
    Program *program = context->program;
    Node *before = sequence_new(context, ast->span);
    Node *inside = node_new(program, NODE_BLOCK, context->types->nothing, ast->span);
    inside->index = context->depth + 1;
    Node *condition = check_condition(context, ast->condition, before, inside);
    is_used = is_used && ast->otherwise;
    Node *branches[2];
    branches[0] = after(context, inside, check_node(context, ast->then, is_used));
    branches[1] = ast->otherwise ? check_node(context, ast->otherwise, is_used)
                                 : node_unit(program, ast->span);
    Type *type = join_branches(context, branches, 2, is_used);
    if (condition->type->kind == TYPE_NEVER && type_absorbs(type))
        type = condition->type;
    Node *node = node_if(program, type, condition, branches[0], branches[1]);
    node->span = ast->span;
    inherit_flexibility(node);
    return after(context, before, node);
}

static Node *jump(Context *context, NodeKind kind, Span span)
{
    return node_new(context->program, kind, context->types->never, span);
}

Node *check_while(Context *context, Ast *ast)
{
    Program *program = context->program;
    bool outer_was_left = context->loop_was_left;
    context->loop_was_left = false;
    Node *body = open_block(context, ast->span), *bindings = sequence_new(context, ast->span);
    Node *condition = check_condition(context, ast->condition, body, bindings);
    if (!node_is_bool(condition, true)) {
        Node *ends = type_absorbs(condition->type)
                         ? condition
                         : node_operator(program, OP_NOT, condition, NULL);
        sequence_add(context, body,
                     node_if(program, context->types->nothing, ends,
                             jump(context, NODE_BREAK, ast->condition->span), NULL));
        context->loop_was_left = true;
    }
    sequence_add(context, body, bindings);
    sequence_add(context, body, check_node(context, ast->body, false));
    Type *type = context->loop_was_left ? context->types->nothing : context->types->never;
    context->loop_was_left = outer_was_left;
    return node_unary(program, NODE_LOOP, type, ast->span, close_block(context, body));
}

bool check_range(Context *context, Ast *range, Node **first, Node **limit)
{
    *first = check_value(context, range->left);
    *limit = check_value(context, range->right);
    if (type_absorbs((*first)->type) || type_absorbs((*limit)->type))
        return false;
    if (type_is_integer((*first)->type) && type_is_integer((*limit)->type) &&
        balance_numbers(context, first, limit))
        return true;
    error_at(context, range->span,
             "a range needs two integers of one type, but these are %s and %s",
             type_name(context->types, (*first)->type), type_name(context->types, (*limit)->type));
    *first = error_node(context, range->span);
    return false;
}

static void check_loop_body(Context *context, Ast *ast, Node *body)
{
    bool outer_was_left = context->loop_was_left;
    sequence_add(context, body, check_node(context, ast->body, false));
    context->loop_was_left = outer_was_left;
}

static Node *loop_over(Context *context, Ast *ast, Variable *counter, Node *first, Node *limit,
                       Node *body)
{
    check_loop_body(context, ast, body);
    Node *loop =
        node_binary(context->program, NODE_FOR, context->types->nothing, ast->span, first, limit);
    node_add(context->program, loop, close_block(context, body));
    loop->variable = counter;
    counter->is_constant = true;
    return loop;
}

/* The body is checked even though the loop cannot run, and the loop still counts as ending. */
static Node *loop_never_entered(Context *context, Ast *ast, Node *cause)
{
    Node *body = open_block(context, ast->span);
    bind_pattern(context, body, ast->pattern,
                 node_new(context->program, NODE_ZERO, cause->type, ast->span));
    Node *zero = node_integer(context->program, context->types->integer, 0, ast->span);
    Variable *counter = variable_new(context->program, NULL, zero->type, ast->span);
    return loop_over(context, ast, counter, cause, zero, body);
}

static Node *check_for_range(Context *context, Ast *ast)
{
    Node *bounds[2];
    if (!check_range(context, ast->value, &bounds[0], &bounds[1]))
        return loop_never_entered(context, ast, absorbed(context, bounds, 2, ast->span));
    Node *body = open_block(context, ast->span);
    Variable *counter = variable_new(context->program, NULL, bounds[0]->type, ast->span);
    if (ast->pattern->kind == AST_NAME)
        counter = declare_variable(context, ast->pattern->symbol, counter->type);
    else
        bind_pattern(context, body, ast->pattern,
                     node_variable(context->program, counter, ast->value->span));
    Node *loop = loop_over(context, ast, counter, bounds[0], bounds[1], body);
    loop->flags = ast->value->flags & AST_INCLUSIVE ? NODE_INCLUSIVE : 0;
    return loop;
}

static Node *open_entry(Context *context, const Type *map, Node *entry, bool only_values)
{
    Program *program = context->program;
    if (only_values)
        return node_field(program, entry, map->kind == TYPE_SET ? ENTRY_KEY : ENTRY_VALUE);
    Node *key = node_field(program, again(context, entry), ENTRY_KEY);
    if (map->kind == TYPE_SET)
        return key;
    Type *pair = type_tuple(context->types, (Type *[]){map->key, map->element}, 2);
    return node_binary(program, NODE_MAKE, pair, entry->span, key,
                       node_field(program, entry, ENTRY_VALUE));
}

static Node *advance(Context *context, Node *position, Node *distance)
{
    Node *sum = node_operator(context->program, OP_ADD, again(context, position), distance);
    sum->flags |= NODE_EXACT;
    return node_binary(context->program, NODE_ASSIGN, context->types->nothing, position->span,
                       again(context, position), sum);
}

/* The first of a run of removed entries has, in place of a hash, the number that follow it. */
static Node *skip_gap(Context *context, Node *entry, Node *next)
{
    Program *program = context->program;
    Node *hash = node_field(program, again(context, entry), ENTRY_HASH);
    Node *is_removed = node_operator(program, OP_LT, again(context, hash),
                                     node_integer(program, hash->type, LEAST_HASH, hash->span));
    Node *skip = open_block(context, entry->span);
    sequence_add(context, skip, advance(context, next, convert_number(context, hash, next->type)));
    sequence_add(context, skip, jump(context, NODE_CONTINUE, entry->span));
    return node_if(program, context->types->nothing, is_removed, close_block(context, skip), NULL);
}

/* Adds to `outer` a loop over the entries of a map or a set. */
static void walk_entries(Context *context, Ast *ast, Node *outer, const Type *map, Node *entries,
                         bool only_values)
{
    Program *program = context->program;
    Type *integer = context->types->integer, *nothing = context->types->nothing;
    Variable *cursor = variable_new(program, unit_name(context->unit, "next"), integer, ast->span);
    cursor->depth = context->depth;
    sequence_add(context, outer,
                 node_let(program, cursor, node_integer(program, integer, 0, ast->span)));
    Node *next = node_variable(program, cursor, ast->span), *body = open_block(context, ast->span);
    Node *goes_on = node_operator(program, OP_LT, again(context, next),
                                  node_length(program, again(context, entries)));
    sequence_add(context, body,
                 node_if(program, nothing, node_operator(program, OP_NOT, goes_on, NULL),
                         jump(context, NODE_BREAK, ast->span), NULL));
    Node *entry = node_index(program, entries, sequence_hold(context, body, again(context, next)));
    sequence_add(context, body,
                 advance(context, next, node_integer(program, integer, 1, ast->span)));
    sequence_add(context, body, skip_gap(context, entry, next));
    bind_pattern(context, body, ast->pattern, open_entry(context, map, entry, only_values));
    check_loop_body(context, ast, body);
    sequence_add(context, outer,
                 node_unary(program, NODE_LOOP, nothing, ast->span, close_block(context, body)));
}

static bool is_written_out(const Node *value)
{
    if (!node_is_constructor(value))
        return node_is_constant(value);
    FOR_EACH (Node, part, value->operands)
        if (!is_written_out(part))
            return false;
    return true;
}

/* A short list that is written in the loop's head needs no heap. One of constants has a table. */
static Node *without_heap(Context *context, Node *collection)
{
    uint32_t count = collection->operands.count;
    if (collection->kind != NODE_ARRAY || collection->type->kind != TYPE_ARRAY ||
        (collection->flags & NODE_REPEATED) || count > LONGEST_INLINE_LIST ||
        is_written_out(collection) || is_undecided(collection))
        return collection;
    return convert(context, collection,
                   type_fixed(context->types, collection->type->element, count), "the list");
}

static Node *check_for_each(Context *context, Ast *ast)
{
    Program *program = context->program;
    Node *collection = look_through(context, check_value(context, ast->value));
    /* `for x in map.values()` walks the map itself, and so copies none of them. */
    bool only_values = node_calls_library(collection, "values");
    collection = only_values ? OPERAND(collection, 0) : without_heap(context, collection);
    Type *type = collection->type;
    if (!type_is_sequence(type) && !type_is_keyed(type) && type->kind != TYPE_STRING &&
        !type_absorbs(type)) {
        Diagnostic *error = error_at(context, ast->value->span, "'for' cannot walk %s",
                                     type_name(context->types, type));
        if (type_is_integer(type))
            diag_hint(context->unit, error, "to count, write a range: '0..n'");
        else if (type->kind == TYPE_OPTIONAL)
            hint_at_conversion(context, error, type, type->element);
        collection = error_node(context, ast->span);
    }
    if (type_absorbs(collection->type))
        return loop_never_entered(context, ast, collection);
    Node *outer = open_block(context, ast->span);
    if (type_is_keyed(type))
        collection = node_field(program, collection, MAP_ENTRIES);
    const Node *base = node_base(collection);
    if (!node_is_simple_place(collection) || base->kind != NODE_VARIABLE ||
        !base->variable->is_constant)
        collection = sequence_hold(context, outer, collection);
    if (type_is_keyed(type)) {
        walk_entries(context, ast, outer, type, collection, only_values);
        return close_block(context, outer);
    }
    Node *body = open_block(context, ast->span);
    Variable *counter =
        variable_new(program, unit_name(context->unit, "i"), context->types->integer, ast->span);
    Node *element =
        node_index(program, again(context, collection), node_variable(program, counter, ast->span));
    bind_pattern(context, body, ast->pattern, element);
    Node *first = node_integer(program, counter->type, 0, ast->span);
    sequence_add(context, outer,
                 loop_over(context, ast, counter, first, node_length(program, collection), body));
    return close_block(context, outer);
}

Node *check_for(Context *context, Ast *ast)
{
    return ast->value->kind == AST_RANGE ? check_for_range(context, ast)
                                         : check_for_each(context, ast);
}

Node *check_jump(Context *context, Ast *ast)
{
    context->loop_was_left |= ast->kind == AST_BREAK;
    if (ast->kind != AST_RETURN)
        return jump(context, ast->kind == AST_BREAK ? NODE_BREAK : NODE_CONTINUE, ast->span);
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
                     ? jump(context, NODE_GOTO, ast->span)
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
