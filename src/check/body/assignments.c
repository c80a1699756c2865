/* Assignment in all its forms, and what may be assigned to. */
#include "check/body/body.h"
#include "check/infer/gaps.h"
#include "check/infer/guesses.h"
#include "check/operations/c_glue.h"
#include "check/operations/calls.h"
#include "check/operations/convert.h"
#include "check/operations/narrowing.h"
#include "check/operations/operators.h"
#include "check/operations/parts.h"

static Node *mutable_place(Context *context, Ast *ast, Node *place, const char *verb)
{
    if (type_is_bottom(place->type))
        return place;
    if (c_constant_of(place)) {
        error_at(context, E_IMMUTABLE, ast->span, "cannot %s the constant '%s'", verb,
                 c_constant_of(place)->name);
    } else if (ast->kind == AST_NAME && ast->symbol->kind != SYMBOL_VARIABLE) {
        error_at(context, E_IMMUTABLE, ast->span, "cannot %s the function '%s'", verb,
                 ast->name->text);
    } else if (node_is_constant(place) && ast->name) {
        Diagnostic *error = error_at(context, E_IMMUTABLE, ast->span, "cannot %s the constant '%s'",
                                     verb, ast->name->text);
        diag_hint(context->unit, error, "only a variable declared with 'var' can change");
        if (ast->kind == AST_NAME)
            fix_declaration(context->unit, error, ast->symbol->span.start);
    } else if (require_mutable(context, place, verb)) {
        return place;
    }
    return error_node(context, ast->span);
}

Node *check_target(Context *context, Ast *ast, const char *verb)
{
    Node *place = check_value(context, ast);
    return is_c_place(place) ? place : mutable_place(context, ast, place, verb);
}

static Node *check_assigned(Context *context, Ast *ast)
{
    return ast->kind == AST_INDEX ? check_index(context, ast, true) : check_unopened(context, ast);
}

/* After `var total = 0`, a real that is added to it shows the start to be at fault. */
static Node *convert_assigned(Context *context, const Node *place, Node *value)
{
    bool loses_fraction = type_is_integer(place->type) && type_is_real(value->type);
    if (!loses_fraction || context->rules->library_names)
        return convert(context, value, place->type, "the assignment");
    const char *real = type_name(context->types, value->type);
    Diagnostic *error =
        error_at(context, E_TYPE_MISMATCH, value->span, "%s needs %s, but this is %s",
                 "the assignment", type_name(context->types, place->type), real);
    const Name *name = place->kind == NODE_VARIABLE ? place->variable->name : NULL;
    diag_hint(context->unit, error, "for %s to hold fractions, start it as '0.0' or declare it %s",
              name ? arena_format(context->program->arena, "'%s'", name->text) : "the target",
              real);
    if (name)
        diag_note(context->unit, error, place->variable->span, "it becomes an integer here");
    return error_around(context, value);
}

static Node *converted_for(Context *context, Node *place, Node *value)
{
    if (place->kind == NODE_ENTRY && place->type->kind == TYPE_UNKNOWN)
        add_clue(context, type_map(context->types, OPERAND(place, 1)->type, value->type));
    fill_gaps(context, place, value->type);
    return type_is_bottom(place->type) ? value : convert_assigned(context, place, value);
}

static Node *store(Context *context, Node *place, Node *value, Span span, bool is_used)
{
    Node *instead = incomplete_at_place(context, (Node *[]){place, value}, 2, span);
    if (instead)
        return instead;
    Node *node = node_assign(context->program, place, value, span);
    if (is_used)
        node->type = place->type;
    if (place->kind != NODE_ENTRY)
        return node;
    Type *types[] = {type_pointer(context->types, OPERAND(place, 0)->type), OPERAND(place, 1)->type,
                     place->type};
    return with_function(
        context, node,
        library_function(context, is_used ? "_put_and_give" : "_put", types, 3, span));
}

/* A pattern whose leaves are still the places themselves. */
static Node *check_places(Context *context, Subscripts *opened, Ast *ast)
{
    if (ast->kind != AST_TUPLE && ast->kind != AST_WILDCARD) {
        Node *place = check_assigned(context, ast);
        if (is_c_place(place))
            return place;
        /* Two copies of one element would each undo the other's change. */
        if (is_subscript_target(place) && node_is_place(OPERAND(place, 0)) &&
            node_base(place)->kind != NODE_CALL)
            place = open_subscripts(context, opened, place);
        return mutable_place(context, ast, place, "assign to");
    }
    Node *places = node_new(context->program, ast->kind == AST_TUPLE ? NODE_PARTS : NODE_WILDCARD,
                            context->types->nothing, ast->span);
    FOR_EACH (Ast, part, ast->list)
        node_add(context->program, places, check_places(context, opened, part));
    return places;
}

/* A place of C's is stood in for by a variable, which is stored there afterwards. */
typedef struct {
    Node *before, *after;
} StandIns;

static Type *assign_part(Context *context, Node **pattern, Node **value, const StandIns *stand_ins);

static Type *assign_parts(Context *context, Node *pattern, Node *value, const StandIns *stand_ins)
{
    uint32_t count = pattern->operands.count;
    if (!type_is_bottom(value->type) &&
        (value->type->kind != TYPE_TUPLE || value->type->fields.count != count)) {
        error_at(context, E_LENGTH_MISMATCH, value->span,
                 "%u places need a tuple of %u values, but this is %s", count, count,
                 type_name(context->types, value->type));
        return context->types->error;
    }
    Type **types = ARENA_ARRAY(context->program->arena, Type *, count);
    for (uint32_t i = 0; i < count; i++) {
        Node *part = subject_part(context, value, i);
        types[i] = assign_part(context, &OPERAND(pattern, i),
                               value->kind == NODE_MAKE ? &OPERAND(value, i) : &part, stand_ins);
    }
    pattern->type =
        type_is_bottom(value->type) ? value->type : type_tuple(context->types, types, count);
    if (value->kind == NODE_MAKE) {
        FOR_EACH (Node, part, value->operands)
            types[part_at] = part->type;
        value->type = type_tuple(context->types, types, count);
    }
    return pattern->type;
}

/* Makes a leaf an ASSIGN, and gives the type that is stored. A written value is converted where it
   stands, so that a literal takes its place's type. */
static Type *assign_part(Context *context, Node **pattern, Node **value, const StandIns *stand_ins)
{
    Program *program = context->program;
    Node *place = *pattern;
    if (place->kind == NODE_PARTS)
        return assign_parts(context, place, *value, stand_ins);
    if (!node_is_place(place) && !is_c_place(place))
        return (*value)->type;
    Node *stored = (*value)->kind == NODE_SUBJECT ? *value : NULL;
    if (is_c_place(place)) {
        Node *own = place;
        *value = c_value_for(context, own, *value);
        place = c_keep(context, stand_ins->before,
                       node_new(program, NODE_ZERO, (*value)->type, own->span));
        sequence_add(program, stand_ins->after,
                     c_store(context, own, node_clone(program, place), own->span));
    }
    *value = converted_for(context, place, *value);
    stored = stored && !type_is_bottom(stored->type)
                 ? *value
                 : node_new(context->program, NODE_SUBJECT, place->type, place->span);
    *pattern = store(context, place, stored, place->span, false);
    return (*value)->type;
}

/* Two elements that are not numbers may be exchanged, which `swap` does with no copy. */
static Function *offer_swap(Context *context, const Node *pattern)
{
    FOR_EACH (Node, part, pattern->operands)
        if (part->kind != NODE_ASSIGN || OPERAND(part, 0)->kind != NODE_INDEX ||
            OPERAND(part, 0)->type->kind == TYPE_NUMBER)
            return NULL;
    if (pattern->operands.count != 2)
        return NULL;
    Type *pointer = type_pointer(context->types, OPERAND(OPERAND(pattern, 0), 0)->type);
    return library_function(context, "swap", (Type *[]){pointer, pointer}, 2, pattern->span);
}

static bool has_unreached_place(const Node *pattern)
{
    if (pattern->kind == NODE_PARTS)
        FOR_EACH (Node, part, pattern->operands)
            if (has_unreached_place(part))
                return true;
    return pattern->type->kind == TYPE_NEVER;
}

static bool has_c_place(const Node *pattern)
{
    if (pattern->kind == NODE_PARTS)
        FOR_EACH (Node, part, pattern->operands)
            if (has_c_place(part))
                return true;
    return is_c_place(pattern);
}

static void pin_places(Context *context, Node *steps, Node *pattern)
{
    if (pattern->kind == NODE_PARTS)
        FOR_EACH (Node, part, pattern->operands)
            pin_places(context, steps, part);
    else if (is_c_place(pattern))
        c_pin_place(context, steps, pattern);
    else
        c_pin_indexes(context->program, steps, pattern);
}

static Node *with_stand_ins(Program *program, const StandIns *stand_ins, Node *assignment)
{
    if (stand_ins->after->operands.count == 0 || type_is_bottom(assignment->type))
        return sequence_end(program, stand_ins->before, assignment);
    Node *value = sequence_hold(program, stand_ins->before, assignment);
    sequence_add(program, stand_ins->before, stand_ins->after);
    return sequence_add(program, stand_ins->before, value);
}

static Node *assign_tuple(Context *context, Ast *ast, bool is_used)
{
    Subscripts opened = {.are_apart = true};
    Node *pattern = check_places(context, &opened, ast->left),
         *value = check_value(context, ast->right);
    if (pattern->kind == NODE_PARTS)
        value = narrow(context, value);
    StandIns stand_ins = {sequence_new(context->program, ast->span),
                          sequence_new(context->program, ast->span)};
    if (has_c_place(pattern))
        pin_places(context, stand_ins.before, pattern);
    Type *type = assign_part(context, &pattern, &value, &stand_ins);
    if (!is_used && type->kind != TYPE_NEVER)
        type = context->types->nothing;
    if (has_unreached_place(pattern))
        type = context->types->never;
    Node *node = node_binary(context->program, NODE_ASSIGN_PARTS, type, ast->span, pattern, value);
    node->function = is_used ? NULL : offer_swap(context, pattern);
    return close_subscripts(context, &opened, with_stand_ins(context->program, &stand_ins, node));
}

Node *check_assign(Context *context, Ast *ast, bool is_used)
{
    if (ast->left->kind == AST_TUPLE || ast->left->kind == AST_WILDCARD)
        return assign_tuple(context, ast, is_used);
    Subscripts opened = {0};
    Node *place = check_assigned(context, ast->left);
    if (is_c_place(place))
        return assign_c_place(context, ast, place, is_used);
    if (is_subscript_target(place) && !is_used)
        return assign_subscript(context, place, ast);
    place =
        mutable_place(context, ast->left, open_subscripts(context, &opened, place), "assign to");
    Node *value = check_value(context, ast->right);
    if (context->rules->learns_types && ast->left->kind == AST_NAME)
        value = learn_from_assignment(context, ast, place, value);
    value = converted_for(context, place, value);
    return close_subscripts(context, &opened, store(context, place, value, ast->span, is_used));
}

static Node *step_of_one(Context *context, const Ast *ast, const Node *place)
{
    if (type_is_bottom(place->type))
        return node_unit(context->program, ast->span);
    if (place->type->kind != TYPE_NUMBER) {
        Diagnostic *error = error_at(
            context, E_INVALID_OPERAND, ast->mark, "'%s' needs %s, but this is %s",
            ast->op == OP_ADD ? "++" : "--", "a number", type_name(context->types, place->type));
        if (place->type->kind == TYPE_POINTER)
            diag_hint(context->unit, error, "to change its target, write '(*pointer)++'");
        return error_node(context, ast->span);
    }
    Node *one = node_integer(context->program, place->type, 0, ast->span);
    one->number = number_convert((Number){.bits = 1}, NUMBER_U8, place->type->number);
    return one;
}

static Node *combine(Context *context, NodeList operands, const void *data)
{
    const Ast *ast = data;
    return apply_binary(context, ast->op, operands.items[0], operands.items[1], ast->mark);
}

static Node *update_place(Context *context, Ast *ast, Node *place, bool is_used)
{
    Program *program = context->program;
    if (ast->kind == AST_INCREMENT)
        place = narrow(context, place);
    Node *both[] = {place, ast->kind == AST_INCREMENT ? step_of_one(context, ast, place)
                                                      : check_value(context, ast->right)};
    narrow_operands(context, combine, (NodeList){both, 2, 2}, ast);
    place = both[0];
    Node *operand = both[1], *instead = incomplete(context, both, 2, ast->span);
    if (instead)
        return instead;
    Variable *old = variable_new(program, NULL, place->type, place->span);
    old->is_constant = true;
    Node *value = apply_binary(context, ast->op, node_variable(program, old, place->span), operand,
                               ast->mark);
    value->span = ast->span;
    fill_gaps(context, place, value->type);
    value = convert_assigned(context, place, value);
    if (type_is_bottom(value->type))
        return node_binary(program, NODE_SEQUENCE, value->type, ast->span,
                           node_let(program, old, place), value);
    Node *update =
        node_binary(program, NODE_UPDATE, is_used ? place->type : context->types->nothing,
                    ast->span, place, value);
    update->variable = old;
    update->flags = ast->flags & AST_POSTFIX ? NODE_POSTFIX : 0;
    return update;
}

Node *check_update(Context *context, Ast *ast, bool is_used)
{
    Subscripts opened = {0};
    Node *place = open_subscripts(context, &opened, check_value(context, ast->left));
    if (is_c_place(place))
        return update_c_place(context, ast, place,
                              ast->kind == AST_INCREMENT ? step_of_one(context, ast, place)
                                                         : check_value(context, ast->right),
                              is_used);
    place = mutable_place(context, ast->left, place, "change");
    return close_subscripts(context, &opened, update_place(context, ast, place, is_used));
}
