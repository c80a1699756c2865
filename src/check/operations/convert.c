#include "check/operations/convert.h"

#include "check/infer/gaps.h"
#include "check/infer/guesses.h"
#include "check/operations/c_glue.h"
#include "check/operations/callables.h"
#include "check/operations/calls.h"
#include "check/operations/cases.h"
#include "check/operations/coerce.h"
#include "check/operations/generics.h"
#include "check/operations/interfaces.h"
#include "check/operations/narrowing.h"
#include "check/operations/parts.h"
#include "check/types/containers.h"

#include <math.h>

/* With `commits` false nothing changes, and any result but NULL means "would work". */
static Node *attempt(Context *context, Node *value, Type *to, bool commits);

const Node *last_value(const Node *node)
{
    while (node_branch_count(node) == 1)
        node = *node_branch(node, 0);
    return node;
}

void inherit_flexibility(Node *node)
{
    bool is_flexible = node->type->kind == TYPE_NUMBER;
    for (uint32_t i = 0; is_flexible && i < node_branch_count(node); i++) {
        const Node *branch = *node_branch(node, i);
        is_flexible = (branch->flags & NODE_FLEXIBLE) || type_is_bottom(branch->type);
    }
    node->flags = is_flexible ? node->flags | NODE_FLEXIBLE : node->flags & ~NODE_FLEXIBLE;
}

Node *convert_number(Context *context, Node *value, Type *type)
{
    if (value->type == type)
        return value;
    return node_unary(context->program, NODE_CONVERT, type, value->span, value);
}

static Node *attempt_operands(Context *context, Node *node, Type *to, uint32_t first, uint32_t end,
                              bool commits, Type *wanted(const Node *, Type *, uint32_t))
{
    for (uint32_t i = first; i < end; i++) {
        Node *operand = attempt(context, OPERAND(node, i), wanted(node, to, i), commits);
        if (!operand)
            return NULL;
        if (commits)
            OPERAND(node, i) = operand;
    }
    if (commits)
        node->type = to;
    return node;
}

static Type *same_type(const Node *node, Type *to, uint32_t position)
{
    (void)node;
    (void)position;
    return to;
}

static Type *part_type(const Node *node, Type *to, uint32_t position)
{
    if (node->kind == NODE_MAKE && to->kind != TYPE_FIXED)
        return to->fields.items[node->order ? node->order[position] : position]->type;
    if (node->kind == NODE_WRAP)
        return to->cases.items[node->index]->payload;
    if (to->kind == TYPE_SET || (to->kind == TYPE_MAP && position % 2 == 0))
        return to->key;
    return to->element;
}

static Node *attempt_flexible(Context *context, Node *value, Type *to, bool commits)
{
    if (c_constant_overflows(value, to))
        return NULL;
    if (type_is_real(value->type) && !type_is_real(to))
        return NULL;
    if (value->kind == NODE_OPERATOR && type_is_real(to) != type_is_real(value->type)) {
        /* Integers divide as integers, wherever the result goes. */
        if (!commits)
            return value;
        Node *converted = convert_number(context, value, to);
        converted->flags |= NODE_FLEXIBLE;
        return converted;
    }
    uint32_t count = value->kind == NODE_OPERATOR ? value->operands.count : 0;
    if (count == 2 && operator_of(value->op)->typing == TYPING_SHIFT)
        count = 1;
    return attempt_operands(context, value, to, 0, count, commits, same_type);
}

static Node *attempt_literal(Context *context, Node *value, Type *to, bool commits)
{
    const Type *from = value->type;
    uint32_t count = value->operands.count;
    uint32_t first = value->flags & NODE_REPEATED ? 1 : 0;
    bool suits = from->kind == to->kind;
    if (value->flags & NODE_INFERRED)
        suits = suits && (from->owner ? to->owner != NULL : containers_are_kin(from, to));
    else if (value->kind == NODE_MAKE)
        suits = suits && from->kind == TYPE_TUPLE && to->fields.count == count;
    else if (value->kind == NODE_WRAP)
        suits = suits && from->kind == TYPE_OPTIONAL;
    else if (from->kind == TYPE_ARRAY && to->kind == TYPE_FIXED)
        suits = first == 0 && to->length == count;
    if (!suits || !attempt_operands(context, value, to, first, count, false, part_type))
        return NULL;
    if (commits && to->kind == TYPE_FIXED)
        value->kind = NODE_MAKE;
    return commits ? attempt_operands(context, value, to, first, count, true, part_type) : value;
}

/* `null`, `[]` and `[:]` are the only values of their types, wherever they come from. */
static bool is_empty_of(const Type *from, const Type *to)
{
    if (from->kind == TYPE_UNKNOWN)
        return true;
    const Type *content = from->key ? from->key : from->element;
    return from->kind == to->kind && from->kind != TYPE_POINTER && from->kind != TYPE_FUNCTION &&
           from->kind != TYPE_FIXED && !type_is_generator(from) && content &&
           content->kind == TYPE_UNKNOWN;
}

bool is_empty_value(const Node *value)
{
    return (value->flags & NODE_EMPTY) || is_empty_of(value->type, value->type);
}

static Node *zero_after(Context *context, Node *value, Type *to)
{
    Node *zero = node_new(context->program, NODE_ZERO, to, value->span);
    zero->flags = value->type->kind == TYPE_UNKNOWN ? 0 : NODE_EMPTY;
    if (value->kind == NODE_ZERO || value->kind == NODE_VARIABLE)
        return zero;
    Node *sequence =
        sequence_add(context->program, sequence_new(context->program, value->span), value);
    return sequence_add(context->program, sequence, zero);
}

/* An array of `[]`s or `null`s has nothing to it but its length. */
static Node *as_many_zeros(Context *context, Node *array, Type *to)
{
    Node *zeros = node_binary(context->program, NODE_ARRAY, to, array->span,
                              node_length(context->program, array),
                              node_new(context->program, NODE_ZERO, to->element, array->span));
    zeros->flags = NODE_REPEATED;
    return zeros;
}

/* Whether two tuples differ only where the first holds `null`, `[]` or `[:]`. */
static bool fills_gaps(const Type *from, const Type *to)
{
    if (from->kind != TYPE_TUPLE || to->kind != TYPE_TUPLE)
        return from == to || is_empty_of(from, to);
    bool suits = from->fields.count == to->fields.count;
    for (uint32_t i = 0; suits && i < from->fields.count; i++)
        suits = fills_gaps(from->fields.items[i]->type, to->fields.items[i]->type);
    return suits;
}

static Node *with_gaps_filled(Context *context, Node *tuple, Type *to)
{
    Node *sequence = sequence_new(context->program, tuple->span);
    Node *made = node_new(context->program, NODE_MAKE, to, tuple->span);
    tuple = sequence_pin(context->program, sequence, tuple);
    FOR_EACH (Field, field, to->fields)
        node_add(
            context->program, made,
            attempt(context,
                    node_field(context->program, node_clone(context->program, tuple), field_at),
                    field->type, true));
    return sequence_add(context->program, sequence, made);
}

/* `[a..b]` holds any integers that its two ends can be. */
static Node *attempt_range(Context *context, Node *range, Type *element, bool commits)
{
    if (!type_is_integer(element) ||
        !attempt_operands(context, range, element, 0, 2, commits, same_type))
        return NULL;
    return commits ? call_library(context, "_integers", range->operands.items, 3, range->span)
                   : range;
}

static Node *attempt_branches(Context *context, Node *value, Type *to, bool commits)
{
    for (uint32_t i = 0; i < node_branch_count(value); i++) {
        Node *branch = attempt(context, *node_branch(value, i), to, commits);
        if (!branch)
            return NULL;
        if (commits)
            *node_branch(value, i) = branch;
    }
    if (commits) {
        value->type = to;
        inherit_flexibility(value);
    }
    return value;
}

static Node *attempt(Context *context, Node *value, Type *to, bool commits)
{
    Type *from = value->type;
    if (from == to || type_is_bottom(from) || to->kind == TYPE_ERROR)
        return value;
    if (node_branch_count(value) > 0 && !type_is_unit(from))
        return attempt_branches(context, value, to, commits);
    Node *made =
        value->kind == NODE_BARE_CASE ? convert_bare_case(context, value, to, commits) : NULL;
    if (made)
        return made;
    Node *closed = is_open_call(value) ? close_call(context, value, to, commits) : NULL;
    if (closed)
        return closed;
    if ((value->flags & NODE_FLEXIBLE) && to->kind == TYPE_NUMBER)
        return attempt_flexible(context, value, to, commits);
    if (type_widens(from, to))
        return commits ? convert_number(context, value, to) : value;
    if (node_is_constructor(value)) {
        Node *literal = attempt_literal(context, value, to, commits);
        if (literal)
            return literal;
    }
    if (is_empty_of(from, to) || ((value->flags & NODE_EMPTY) && from->kind == to->kind))
        return commits ? zero_after(context, value, to) : value;
    if (from->kind == TYPE_ARRAY && to->kind == TYPE_ARRAY &&
        is_empty_of(from->element, to->element))
        return commits ? as_many_zeros(context, value, to) : value;
    if (containers_are_kin(from, to))
        return complete_arguments(context, value, to, commits);
    if (from->kind == TYPE_TUPLE && fills_gaps(from, to))
        return commits ? with_gaps_filled(context, value, to) : value;
    if (to->kind == TYPE_ARRAY && node_has_role(value, ROLE_RANGE))
        return attempt_range(context, value, to->element, commits);
    if (from->kind == TYPE_CALLABLE && to->kind == TYPE_FUNCTION && callable_may_suit(from, to))
        return commits ? convert_callable(context, value, to) : value;
    if (to->kind == TYPE_C_POINTER)
        return convert_to_c_pointer(context, value, to, commits);
    if (to->kind == TYPE_C_STRUCT && from->kind == TYPE_C_STRUCT)
        return convert_c_initialiser(context, value, to, commits);
    if (from->kind == TYPE_FRAME && to->kind == TYPE_GENERATOR && from->element == to->element)
        return commits ? node_wrap(context->program, to, 0, value) : value;
    if (converts_to_interface(context, from, to))
        return commits ? convert_to_interface(context, value, to) : value;
    if (context->narrows && value->kind == NODE_WRAP && from->kind == TYPE_OPTIONAL)
        return attempt(context, OPERAND(value, 0), to, commits);
    if (context->narrows && can_narrow(value))
        return attempt(context, narrow(context, value), to, commits);
    if (to->kind != TYPE_OPTIONAL)
        return NULL;
    Node *payload = attempt(context, value, to->element, commits);
    return payload && commits ? node_wrap(context->program, to, CASE_SOME, payload) : payload;
}

bool literal_fits(const Node *literal, const Type *type)
{
    const Ast *ast = literal->literal;
    if (ast->kind == AST_REAL)
        return type->number == NUMBER_DOUBLE || (type_is_real(type) && isfinite(ast->single));
    if (type_is_real(type) || ast->integer == 0)
        return true;
    if (!(ast->flags & AST_NEGATIVE))
        return ast->integer <= number_max(type->number);
    return number_is_signed(type->number) && ast->integer - 1 <= number_max(type->number);
}

/* A number that is too large for the type rules that type out, where there is a choice. */
static bool overflows(const Node *value, const Type *to)
{
    return (value->flags & NODE_LITERAL) && to->kind == TYPE_NUMBER && to != value->type &&
           !literal_fits(value, to);
}

bool can_convert(Context *context, Node *value, Type *type)
{
    return !overflows(value, type) && attempt(context, value, type, false);
}

static bool has_length(const Type *type)
{
    return type->kind == TYPE_STRING || type_is_sequence(type) || type_is_keyed(type);
}

bool hint_at_character(Context *context, Diagnostic *error, const Node *value)
{
    const Source *source =
        value->flags & NODE_LITERAL ? source_at(context->unit, value->span.start) : NULL;
    bool is_quoted = source && source->text[value->span.start - source->base] == '\'';
    if (is_quoted)
        diag_hint(context->unit, error, "single quotes give a number; a string has double quotes");
    else if (value->type->number == NUMBER_U8)
        diag_hint(context->unit, error,
                  "this is a byte: 's[i...i]' is one as text, 's.chars()' gives whole characters, "
                  "and 'from_bytes' joins bytes");
    return is_quoted || value->type->number == NUMBER_U8;
}

bool hint_at_placeholder(Context *context, Diagnostic *error, const Type *type)
{
    const Definition *lambda = type->kind == TYPE_CALLABLE ? type->callable->lambda : NULL;
    /* Only the lambda that a `_` makes has the span of its body. */
    if (!lambda || lambda->ast->kind != AST_LAMBDA || lambda->ast->list.count != 1 ||
        lambda->ast->span.start != lambda->ast->body->span.start)
        return false;
    diag_hint(context->unit, error,
              "'_' makes a lambda of only the argument or the parentheses around it; for a larger "
              "one, write 'fun(x) = ...'");
    return true;
}

static void note_namesakes(Unit *unit, Diagnostic *error, const Type *one, const Type *other)
{
    diag_note(unit, error, one->span, "two types have this name; one is here");
    diag_note(unit, error, other->span, "the other is here");
}

void hint_at_conversion(Context *context, Diagnostic *error, Type *from, Type *to)
{
    Unit *unit = context->unit;
    const char *wanted = type_name(context->types, to);
    if (type_is_function(from) != type_is_function(to) &&
        (hint_at_placeholder(context, error, from) || hint_at_placeholder(context, error, to)))
        return;
    if (from->definition && to->definition && !containers_are_kin(from, to) &&
        from->name == to->name)
        note_namesakes(unit, error, from, to);
    else if (type_find_kind(context->types, from->kind == TYPE_POINTER ? from->element : to,
                            TYPE_UNKNOWN))
        diag_hint(unit, error,
                  "'[]', '[:]' and 'null' leave a type open: write the variable's type");
    else if (type_is_real(from) && type_is_integer(to))
        diag_hint(unit, error, "'%s(...)' drops the fraction, and '%s(round(...))' rounds", wanted,
                  wanted);
    else if (from->kind == TYPE_NUMBER && to->kind == TYPE_NUMBER)
        diag_hint(unit, error, "convert it with '%s(...)'", wanted);
    else if (from->kind == TYPE_OPTIONAL && from->element->kind == TYPE_UNKNOWN)
        diag_hint(unit, error, "only an optional can be null: write the type as '%s?'", wanted);
    else if (from->kind == TYPE_OPTIONAL && to->kind == TYPE_BOOL)
        diag_hint(unit, error, "write 'if var x = optional', or compare it with 'null'");
    else if (from->kind == TYPE_OPTIONAL && to->kind != TYPE_OPTIONAL)
        diag_hint(unit, error,
                  "open the optional with 'if var', '?.', '?? fallback' or a test against null");
    else if (from->kind == TYPE_NUMBER && to->kind == TYPE_BOOL)
        diag_hint(unit, error, "a number is neither true nor false: compare it, as in 'n != 0'");
    else if (has_length(from) && to->kind == TYPE_BOOL)
        diag_hint(unit, error, "to ask whether it holds anything, write 'len(value) > 0'");
    else if (from->kind == TYPE_BOOL && to->kind == TYPE_NUMBER)
        diag_hint(unit, error, "write 'if condition { 1 } else { 0 }'");
    else if (to->kind == TYPE_C_POINTER && (from->kind == to->kind || from->kind == TYPE_POINTER))
        diag_hint(unit, error, "'c_cast(pointer)' converts to any CPtr");
    else if (from->kind == TYPE_C_POINTER && to->kind == TYPE_BOOL)
        diag_hint(unit, error, "a pointer is neither true nor false: compare it with 'null'");
    else if (from->kind == TYPE_C_POINTER && to->kind == TYPE_STRING)
        diag_hint(unit, error, "copy its text with 'c_string(pointer)'");
    else if (to->kind == TYPE_POINTER && to->element == from)
        diag_hint(unit, error, "take its address with '&'");
    else if (from->kind == TYPE_POINTER && from->element == to)
        diag_hint(unit, error, "read its target with '*'");
    else if (from->kind == TYPE_STRING && to->kind == TYPE_NUMBER)
        diag_hint(unit, error, "%s",
                  to->number == NUMBER_U8 ? "a byte is written in single quotes: 'a'"
                                          : "read a number with 'parse_int' or 'parse_double'");
    else if (from->kind == TYPE_TUPLE && from->fields.count == 2 &&
             from->fields.items[0]->type == to)
        diag_hint(unit, error,
                  "this is a pair: take '.0', or walk a map with 'for (key, value) in'");
    else if (to->kind == TYPE_STRING && !type_is_unit(from))
        diag_hint(unit, error, "make text of it with \"${...}\" or 'string(...)'");
    else if (from->kind == TYPE_FIXED && to->kind == TYPE_ARRAY)
        diag_hint(unit, error, "a slice is an array: 'values[0..len(values)]'");
    else if (to->kind == TYPE_SET && (from->kind == TYPE_ARRAY || type_is_unit(from)))
        diag_hint(unit, error, "a set is written 'set([1, 2])', and an empty one 'set([])'");
    else if (to->kind == TYPE_MAP && (from->kind == TYPE_ARRAY || type_is_unit(from)))
        diag_hint(unit, error, "a map is written '[\"a\": 1]', and an empty one '[:]'");
    else if (from->kind == TYPE_ARRAY && to->kind == TYPE_FIXED)
        diag_hint(unit, error, "a fixed array starts as zeros, or as a list of all its elements");
    else if (from->kind == TYPE_ARRAY && to->kind == TYPE_ARRAY)
        diag_hint(unit, error, "convert each element with 'map'");
    else if (from->kind == TYPE_INTERFACE && to->definition)
        diag_hint(unit, error, "get back what it holds with 'match' and 'name: %s => ...'", wanted);
    else if (from->kind == TYPE_POINTER && to->kind == TYPE_POINTER &&
             to->element->kind == TYPE_INTERFACE)
        diag_hint(unit, error,
                  "an interface holds a copy: declare the variable as %s, and point at that",
                  type_name(context->types, to->element));
    else if (to->kind == TYPE_INTERFACE && !from->definition)
        diag_hint(unit, error, "only a class or an enum converts to an interface");
    else if (from->kind == TYPE_ENUM && to->kind == TYPE_NUMBER)
        diag_hint(unit, error, "a case has no number: give it one with 'match'");
    else if (type_is_generator(from) && type_is_generator(to) && from->element != to->element)
        diag_hint(unit, error, "convert each item with 'map'");
    else if (type_is_generator(from) && to->kind == TYPE_FRAME)
        diag_hint(unit, error, "each generator has a type to itself: write '%s', which holds any",
                  type_name(context->types, type_generator(context->types, to->element)));
    else if (type_is_generator(from) && to->kind == TYPE_ARRAY)
        diag_hint(unit, error, "collect its items with 'array(...)'");
    else if (from->kind == TYPE_CALLABLE && to->kind == TYPE_CALLABLE)
        diag_hint(unit, error,
                  "each lambda and section has a type to itself: write a function type that "
                  "holds both, such as '(int, int) -> int'");
    else if (from->kind == TYPE_CALLABLE && to->kind == TYPE_FUNCTION)
        diag_hint(unit, error, "it takes another number of arguments");
    else if (from->kind == TYPE_CALLABLE)
        diag_hint(unit, error, "to call it, add '(...)'");
    else if (type_is_unit(from))
        diag_hint(unit, error,
                  "a function gives a value only with '=', '->' or 'return', and an 'if' only "
                  "with 'else'");
}

/* Tells whether it found a value, perhaps in a branch, that lacks a method of the interface. */
static bool report_misfit_in(Context *context, Node *value, Type *interface)
{
    for (uint32_t i = 0; i < node_branch_count(value); i++)
        if (report_misfit_in(context, *node_branch(value, i), interface))
            return true;
    if (!value->type->definition || attempt(context, value, interface, false))
        return false;
    report_not_implemented(context, value->type, interface, value->span);
    return true;
}

/* Points at the part of a literal or a block that is at fault, rather than at all of it. */
static void report_mismatch(Context *context, Node *value, Type *to, const char *what)
{
    if (!type_is_unit(value->type))
        value = (Node *)last_value(value);
    bool same_shape = value->kind == NODE_ARRAY && value->type->kind == to->kind;
    for (uint32_t i = value->flags & NODE_REPEATED ? 1 : 0; same_shape && i < value->operands.count;
         i++) {
        if (!attempt(context, OPERAND(value, i), part_type(value, to, i), false)) {
            report_mismatch(context, OPERAND(value, i), part_type(value, to, i), "an element");
            return;
        }
    }
    Type *content = to->kind == TYPE_OPTIONAL ? to->element : to;
    if (content->kind == TYPE_INTERFACE && report_misfit_in(context, value, content))
        return;
    if (value->kind == NODE_BARE_CASE) {
        error_at(context, E_TYPE_MISMATCH, value->span, "%s needs %s, but this is %s", what,
                 type_name(context->types, to),
                 arena_format(context->program->arena, "the case '%s' of another enum",
                              value->call->name->text));
        return;
    }
    add_clue(context, value->type);
    add_clue(context, to);
    Diagnostic *error;
    if (value->type->kind == TYPE_CALLABLE && to->kind == TYPE_CALLABLE)
        error = error_at(context, E_FUNCTION_MISMATCH, value->span,
                         "%s holds one function, and this is another", what);
    else if (value->kind == NODE_ARRAY && to->kind == TYPE_FIXED &&
             value->operands.count != to->length && !(value->flags & NODE_REPEATED))
        error = error_at(context, E_LENGTH_MISMATCH, value->span,
                         "%s needs %s, but this has %u elements", what,
                         type_name(context->types, to), value->operands.count);
    else
        error = error_at(context, E_TYPE_MISMATCH, value->span, "%s needs %s, but this is %s", what,
                         type_name(context->types, to), type_name(context->types, value->type));
    if (to->kind != TYPE_STRING || !hint_at_character(context, error, value))
        hint_at_conversion(context, error, value->type, to);
    const char *hint;
    if (to->kind == TYPE_POINTER && to->element == value->type &&
        !why_immutable(context->program, value, &hint))
        diag_fix_around(context->unit, error, value->span, "&", "");
}

/* Gives NULL unless opening some tested optionals makes the value fit. */
static Node *convert_narrowed(Context *context, Node *value, Type *type)
{
    context->narrows = true;
    value = attempt(context, value, type, false) ? attempt(context, value, type, true) : NULL;
    context->narrows = false;
    return value;
}

Node *convert(Context *context, Node *value, Type *type, const char *what)
{
    if (value->type == type || type->kind == TYPE_NEVER)
        return value;
    fill_gaps_in_value(context, value, type);
    if (attempt(context, value, type, false))
        return attempt(context, value, type, true);
    if (context->rules->coerces && can_coerce(context, value->type, type))
        return coerce(context, value, type);
    Node *narrowed = convert_narrowed(context, value, type);
    if (narrowed)
        return narrowed;
    report_mismatch(context, value, type, what);
    return error_around(context, value);
}

Node *convert_index(Context *context, Node *value, const char *what)
{
    Type *integer = context->types->integer;
    value = narrow(context, value);
    if (type_is_integer(value->type) && !attempt(context, value, integer, false))
        return value;
    return convert(context, value, integer, what);
}

Node *convert_position(Context *context, Node *value, const char *what)
{
    value = convert_index(context, value, what);
    if (!type_is_integer(value->type) || value->type == context->types->integer)
        return value;
    Node *clamped = convert_number(context, value, context->types->integer);
    clamped->flags |= NODE_SATURATES;
    return clamped;
}
