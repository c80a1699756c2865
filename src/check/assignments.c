/* Assignment in all its forms, and what may be assigned to. */
#include "check/checker.h"

const char *why_immutable(Program *program, Node *place, const char **hint)
{
    *hint = NULL;
    for (; node_is_part(place); place = OPERAND(place, 0)) {
        if (place->kind == NODE_INDEX && OPERAND(place, 0)->type->kind == TYPE_STRING) {
            *hint = "strings never change: build a new one from slices";
            return "a byte of a string";
        }
    }
    if (place->kind == NODE_DEREFERENCE)
        return NULL;
    if (place->kind != NODE_VARIABLE || !place->variable->name) {
        *hint = "keep the value in a variable first";
        return "a value that is not in a variable";
    }
    const Variable *variable = place->variable;
    const char *name = variable->name->text;
    if (!variable->is_constant)
        return NULL;
    if (variable->is_capture) {
        *hint = "a lambda or nested function has only a copy: return the new value, or pass a "
                "pointer as an argument";
        return arena_format(program->arena, "the captured variable '%s'", name);
    }
    if (variable->is_parameter) {
        *hint = arena_format(program->arena,
                             "'var %s = %s' makes a copy to change; to change the caller's, take a "
                             "pointer",
                             name, name);
        return arena_format(program->arena, "the parameter '%s'", name);
    }
    *hint =
        variable->is_element
            ? "a loop's variable is a copy: count with 'for i in 0..len(xs)', and change 'xs[i]'"
            : "only a variable declared with 'var' can change";
    return arena_format(program->arena, "the constant '%s'", name);
}

bool require_mutable(Context *context, Node *place, const char *verb)
{
    const char *hint;
    const char *why = why_immutable(context->program, place, &hint);
    if (why)
        diag_hint(context->unit, error_at(context, place->span, "cannot %s %s", verb, why), "%s",
                  hint);
    return !why;
}

static Node *mutable_place(Context *context, Ast *ast, Node *place, const char *verb)
{
    if (type_absorbs(place->type))
        return place;
    if (ast->kind == AST_NAME && ast->symbol->kind != SYMBOL_VARIABLE) {
        error_at(context, ast->span, "cannot %s the function '%s'", verb, ast->name->text);
    } else if (node_is_constant(place) && ast->name) {
        Diagnostic *error =
            error_at(context, ast->span, "cannot %s the constant '%s'", verb, ast->name->text);
        diag_hint(context->unit, error, "only a variable declared with 'var' can change");
    } else if (require_mutable(context, place, verb)) {
        return place;
    }
    return error_node(context, ast->span);
}

Node *check_target(Context *context, Ast *ast, const char *verb)
{
    return mutable_place(context, ast, check_value(context, ast), verb);
}

static Node *check_assigned(Context *context, Ast *ast)
{
    Node *place =
        ast->kind == AST_INDEX ? check_index(context, ast, true) : check_unopened(context, ast);
    return mutable_place(context, ast, place, "assign to");
}

/* Whether a value is worked out without effects, and with no call but look-ups of the entry. */
static bool only_looks_up(const Node *value, const Node *entry, Node **look_up)
{
    if (value->kind == NODE_CALL) {
        *look_up = (Node *)value;
        return node_calls_library(value, "_find") && node_is_simple_place(OPERAND(entry, 1)) &&
               node_same(OPERAND(value, 0), OPERAND(entry, 0)) &&
               node_same(OPERAND(value, 1), OPERAND(entry, 1));
    }
    FOR_EACH (Node, operand, value->operands)
        if (!only_looks_up(operand, entry, look_up))
            return false;
    return node_is_constant(value) || node_is_part(value) || value->kind == NODE_VARIABLE ||
           value->kind == NODE_DEREFERENCE || value->kind == NODE_IS ||
           value->kind == NODE_OPERATOR || value->kind == NODE_CONVERT ||
           value->kind == NODE_WRAP || value->kind == NODE_SEQUENCE || value->kind == NODE_IF ||
           value->kind == NODE_LET;
}

/* `m[k] = m.get(k).or(0) + 1` searches once. */
static Node *update_entry(Context *context, Node *entry, Node *value, Node *look_up)
{
    Program *program = context->program;
    Span span = entry->span;
    Node *sequence = sequence_new(context, span);
    Node *position = sequence_hold(context, sequence, again(context, look_up));
    *look_up = *position;
    value = sequence_hold(context, sequence, value);
    Node *found =
        node_entry_value(program, again(context, OPERAND(entry, 0)), again(context, position));
    Node *arguments[] = {node_address(program, OPERAND(entry, 0)), OPERAND(entry, 1),
                         again(context, value)};
    Node *is_there =
        node_operator(program, OP_GE, position, node_integer(program, position->type, 0, span));
    return sequence_add(
        context, sequence,
        node_if(program, context->types->nothing, is_there,
                node_binary(program, NODE_ASSIGN, context->types->nothing, span, found, value),
                call_library(context, "_put", arguments, 3, span)));
}

/* Evaluates the indexes and keys of a place now, for a store that comes later. */
static void hold_operands(Context *context, Node *sequence, Node *place)
{
    if (node_is_part(place))
        hold_operands(context, sequence, OPERAND(place, 0));
    if (place->kind != NODE_INDEX && place->kind != NODE_ENTRY && place->kind != NODE_DEREFERENCE)
        return;
    Node **operand = &LIST_LAST(place->operands);
    if (!node_is_constant(*operand) &&
        !((*operand)->kind == NODE_VARIABLE && (*operand)->variable->is_constant))
        *operand = sequence_hold(context, sequence, *operand);
}

static Node *store(Context *context, Node *place, Node *value, Span span, bool is_used)
{
    Program *program = context->program;
    if (place->kind == NODE_ENTRY && place->type->kind == TYPE_UNKNOWN)
        add_clue(context, type_map(context->types, OPERAND(place, 1)->type, value->type));
    fill_gaps(context, place, value->type);
    if (!type_absorbs(place->type))
        value = convert(context, value, place->type, "the assignment");
    Node *instead = absorbed_at_place(context, (Node *[]){place, value}, 2, span);
    if (instead)
        return instead;
    if (place->kind != NODE_ENTRY)
        return node_binary(program, NODE_ASSIGN, is_used ? place->type : context->types->nothing,
                           span, place, value);
    Node *look_up = NULL;
    if (!is_used && node_is_simple_place(OPERAND(place, 0)) &&
        only_looks_up(value, place, &look_up) && look_up &&
        !type_is_declared(context, OPERAND(place, 1)->type))
        return update_entry(context, place, value, look_up);
    Node *arguments[] = {node_address(program, OPERAND(place, 0)), OPERAND(place, 1), value};
    return call_library(context, is_used ? "_put_and_give" : "_put", arguments, 3, span);
}

/* A tuple of places is a MAKE, in which () stands for `_`. */
static Node *check_places(Context *context, Ast *ast)
{
    if (ast->kind == AST_WILDCARD)
        return node_unit(context->program, ast->span);
    if (ast->kind != AST_TUPLE)
        return check_assigned(context, ast);
    Node *places = node_new(context->program, NODE_MAKE, context->types->nothing, ast->span);
    FOR_EACH (Ast, part, ast->list)
        node_add(context->program, places, check_places(context, part));
    return places;
}

/* A place that is never reached, as in `xs[return]`, gets no store but is still evaluated. */
static void hold_places(Context *context, Node *sequence, Node *places)
{
    if (type_absorbs(places->type) && !node_is_place(places))
        sequence_add(context, sequence, places);
    else if (places->kind != NODE_MAKE)
        hold_operands(context, sequence, places);
    else
        FOR_EACH (Node, place, places->operands)
            hold_places(context, sequence, place);
}

/* Takes a value apart into constants, and lists the stores that put those in their places. */
static Node *distribute(Context *context, Node *sequence, Node *places, Node *value, Node *stores)
{
    if (places->kind != NODE_MAKE || type_absorbs(value->type)) {
        if (node_is_place(places)) {
            fill_gaps(context, places, value->type);
            value = convert(context, value, places->type, "the assignment");
        }
        value = node_is_constant(value) ? value : sequence_hold(context, sequence, value);
        if (node_is_place(places))
            sequence_add(context, stores,
                         store(context, places, again(context, value), places->span, false));
        return value;
    }
    uint32_t count = places->operands.count;
    if (value->type->kind != TYPE_TUPLE || value->type->fields.count != count) {
        error_at(context, value->span, "%u places need a tuple of %u values, but this is %s", count,
                 count, type_name(context->types, value->type));
        return error_node(context, value->span);
    }
    Node *whole = value->kind == NODE_MAKE ? NULL : sequence_name(context, sequence, value);
    Node *stored = node_new(context->program, NODE_MAKE, NULL, value->span);
    TypeList types = {0};
    FOR_EACH (Node, place, places->operands) {
        Node *part = whole ? node_field(context->program, again(context, whole), place_at)
                           : OPERAND(value, place_at);
        part = distribute(context, sequence, place, part, stores);
        node_add(context->program, stored, part);
        LIST_PUSH(context->program->arena, types, part->type);
    }
    stored->type = type_tuple(context->types, types.items, types.count);
    return stored;
}

/* `(a[i], a[j]) = (a[j], a[i])` need copy neither. */
static bool is_exchange(const Node *places, const Node *value)
{
    if (value->kind != NODE_MAKE || value->operands.count != 2 || places->operands.count != 2)
        return false;
    const Node *first = OPERAND(places, 0), *second = OPERAND(places, 1);
    return first->kind == NODE_INDEX && second->kind == NODE_INDEX &&
           first->type->kind != TYPE_NUMBER && node_same(OPERAND(first, 0), OPERAND(second, 0)) &&
           node_same(first, OPERAND(value, 1)) && node_same(second, OPERAND(value, 0));
}

static Node *assign_tuple(Context *context, Ast *ast, bool is_used)
{
    Program *program = context->program;
    Node *places = check_places(context, ast->left);
    Node *value = check_value(context, ast->right);
    if (!is_used && is_exchange(places, value)) {
        Node *both[] = {node_address(program, OPERAND(places, 0)),
                        node_address(program, OPERAND(places, 1))};
        return call_library(context, "swap", both, 2, ast->span);
    }
    Node *sequence = sequence_new(context, ast->span), *stores = sequence_new(context, ast->span);
    hold_places(context, sequence, places);
    Node *stored = distribute(context, sequence, places, value, stores);
    sequence_add(context, sequence, stores);
    return sequence_add(context, sequence, is_used ? stored : node_unit(program, ast->span));
}

Node *check_assign(Context *context, Ast *ast, bool is_used)
{
    if (ast->left->kind == AST_TUPLE || ast->left->kind == AST_WILDCARD)
        return assign_tuple(context, ast, is_used);
    Node *place = check_assigned(context, ast->left);
    Node *value = check_value(context, ast->right);
    if (context->rules->learns_types && ast->left->kind == AST_NAME)
        value = learn_from_assignment(context, ast, place, value);
    return store(context, place, value, ast->span, is_used);
}

static Node *step_of_one(Context *context, const Ast *ast, const Node *place)
{
    if (type_absorbs(place->type))
        return node_unit(context->program, ast->span);
    if (place->type->kind != TYPE_NUMBER) {
        Diagnostic *error =
            error_at(context, ast->mark, "'%s' needs a number, but this is %s",
                     ast->op == OP_ADD ? "++" : "--", type_name(context->types, place->type));
        if (place->type->kind == TYPE_POINTER)
            diag_hint(context->unit, error, "to change its target, write '(*pointer)++'");
        return error_node(context, ast->span);
    }
    Node *one = node_integer(context->program, place->type, 0, ast->span);
    one->number = number_convert((Number){.bits = 1}, NUMBER_U8, place->type->number);
    return one;
}

Node *check_update(Context *context, Ast *ast, bool is_used)
{
    Program *program = context->program;
    Node *place = check_target(context, ast->left, "change");
    Node *operand = ast->kind == AST_INCREMENT ? step_of_one(context, ast, place)
                                               : check_value(context, ast->right);
    Node *instead = absorbed(context, (Node *[]){place, operand}, 2, ast->span);
    if (instead)
        return instead;
    Variable *old = variable_new(program, NULL, place->type, place->span);
    old->is_constant = true;
    Node *value = apply_binary(context, ast->op, node_variable(program, old, place->span), operand,
                               ast->mark);
    value->span = ast->span;
    fill_gaps(context, place, value->type);
    value = convert(context, value, place->type, "the assignment");
    if (type_absorbs(value->type))
        return node_binary(program, NODE_SEQUENCE, value->type, ast->span,
                           node_let(program, old, place), value);
    Node *update =
        node_binary(program, NODE_UPDATE, is_used ? place->type : context->types->nothing,
                    ast->span, place, value);
    update->variable = old;
    update->flags = ast->flags & AST_POSTFIX ? NODE_POSTFIX : 0;
    return update;
}
