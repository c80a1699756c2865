/* Places and calls. Each expression is handed its parent's precedence, so that parentheses appear
   only where they are needed. */
#include "emit/emitter.h"

#include <assert.h>

const char *expression_text(Emitter *emitter, const Node *node, unsigned precedence)
{
    Buffer out = {0};
    write_expression(emitter, &out, node, precedence);
    return buffer_finish(&out, emitter->arena);
}

const char *value_text(Emitter *emitter, const Node *node)
{
    return expression_text(emitter, node, PRECEDENCE_ANY);
}

/* Whether C reaches the place by following a pointer, as its last step. */
static bool is_behind_pointer(const Node *place)
{
    if (place->kind == NODE_VARIABLE)
        return is_pointer_in_c(place->variable->storage);
    if (place->kind == NODE_PAYLOAD)
        return OPERAND(place, 0)->type->cases.items[place->index]->boxed;
    return place->kind == NODE_DEREFERENCE;
}

static void write_member(Emitter *emitter, Buffer *out, const Node *record, const char *member);

static void write_box(Emitter *emitter, Buffer *out, const Node *value, uint32_t index,
                      unsigned precedence)
{
    type_in_c(emitter, value->type);
    if (value->type->kind == TYPE_OPTIONAL) {
        write_expression(emitter, out, value, precedence);
        return;
    }
    write_member(emitter, out, value, "as.");
    buffer_put(out, notes_on(emitter, value->type->cases.items[index])->member);
}

static void write_address(Emitter *emitter, Buffer *out, const Node *place, unsigned precedence)
{
    if (!is_behind_pointer(place) && is_c_array(emitter, place->type)) {
        write_expression(emitter, out, place, precedence);
    } else if (!is_behind_pointer(place)) {
        buffer_put(out, precedence > PRECEDENCE_UNARY ? "(&" : "&");
        write_expression(emitter, out, place, PRECEDENCE_UNARY);
        buffer_put(out, precedence > PRECEDENCE_UNARY ? ")" : "");
    } else if (place->kind == NODE_VARIABLE) {
        buffer_put(out, c_name(emitter, place->variable));
    } else if (place->kind == NODE_PAYLOAD) {
        write_box(emitter, out, OPERAND(place, 0), place->index, precedence);
    } else {
        write_expression(emitter, out, OPERAND(place, 0), precedence);
    }
}

static void write_member(Emitter *emitter, Buffer *out, const Node *record, const char *member)
{
    bool follows = is_behind_pointer(record);
    (follows ? write_address : write_expression)(emitter, out, record, PRECEDENCE_POSTFIX);
    buffer_put(out, follows ? "->" : ".");
    buffer_put(out, member);
}

const char *address_text(Emitter *emitter, const Node *place)
{
    Buffer out = {0};
    write_address(emitter, &out, place, PRECEDENCE_UNARY);
    return buffer_finish(&out, emitter->arena);
}

const char *member_text(Emitter *emitter, const Node *record, const char *member)
{
    Buffer out = {0};
    write_member(emitter, &out, record, member);
    return buffer_finish(&out, emitter->arena);
}

const char *items_text(Emitter *emitter, const Node *sequence)
{
    return is_c_array(emitter, sequence->type)
               ? expression_text(emitter, sequence, PRECEDENCE_POSTFIX)
               : member_text(emitter, sequence, "items");
}

const char *box_text(Emitter *emitter, const Node *value, uint32_t index)
{
    Buffer out = {0};
    write_box(emitter, &out, value, index, PRECEDENCE_UNARY);
    return buffer_finish(&out, emitter->arena);
}

const char *tag_text(Emitter *emitter, const Node *value)
{
    return value->type->cases.count == 0 || value->type->is_plain
               ? expression_text(emitter, value, PRECEDENCE_UNARY)
               : member_text(emitter, value, "tag");
}

void write_case_test(Emitter *emitter, Buffer *out, const Node *test, bool holds,
                     unsigned precedence)
{
    const Node *value = OPERAND(test, 0);
    bool is_optional = value->type->kind == TYPE_OPTIONAL;
    bool wants_value = (test->index == CASE_SOME) == holds;
    bool is_flag = is_optional && !type_is_boxed(value->type);
    bool wraps = precedence > (!is_flag      ? operator_of(OP_EQ)->c_precedence
                               : wants_value ? PRECEDENCE_POSTFIX
                                             : PRECEDENCE_UNARY);
    buffer_put(out, wraps ? "(" : "");
    if (is_flag) {
        buffer_format(out, "%s%s", wants_value ? "" : "!",
                      member_text(emitter, value, "has_value"));
    } else if (is_optional) {
        const char *box = box_text(emitter, value, CASE_SOME);
        buffer_format(out, "%s %s %s", box, wants_value ? "!=" : "==", need(emitter, "NULL"));
    } else {
        const char *tag = tag_text(emitter, value);
        buffer_format(out, "%s %s %s", tag,
                      holds ? "==" : "!=", case_constant(emitter, value->type, test->index));
    }
    buffer_put(out, wraps ? ")" : "");
}

static void write_element(Emitter *emitter, Buffer *out, const Node *element, unsigned precedence)
{
    const Node *whole = OPERAND(element, 0);
    if (write_quick_element(emitter, out, element))
        return;
    bool is_byte = whole->type->kind == TYPE_STRING,
         wraps = is_byte && precedence > PRECEDENCE_UNARY;
    if (is_byte)
        buffer_format(out, "%s(%s)", wraps ? "(" : "", type_in_c(emitter, element->type));
    if (is_c_array(emitter, whole->type))
        write_expression(emitter, out, whole, PRECEDENCE_POSTFIX);
    else
        write_member(emitter, out, whole, is_byte ? "data" : "items");
    buffer_put_char(out, '[');
    write_expression(emitter, out, OPERAND(element, 1), PRECEDENCE_ANY);
    buffer_put(out, wraps ? "])" : "]");
}

void write_string_argument(Emitter *emitter, Buffer *out, const Node *string)
{
    if (string->kind == NODE_TEXT) {
        write_text_and_length(emitter, out, string);
        return;
    }
    write_member(emitter, out, string, "data, ");
    write_member(emitter, out, string, "len");
}

const char *context_argument(Emitter *emitter)
{
    return emitter->settings->library ? text_of(emitter, "&%s->cx, ", emitter->state) : "";
}

static void write_argument(Emitter *emitter, Buffer *out, const Function *callee,
                           const Variable *parameter, const Node *argument)
{
    TypeKind kind = argument->type->kind;
    bool is_for_c = callee->kind == FUNCTION_EXTERN && !callee->glue;
    if (type_is_scalar(argument->type) || parameter->storage == STORAGE_VIEW) {
        write_expression(emitter, out, argument, PRECEDENCE_ANY);
    } else if (callee->kind == FUNCTION_PIECE) {
        write_string_argument(emitter, out, argument);
    } else if (is_for_c && argument->kind == NODE_TEXT) {
        write_text_bytes(emitter, out, argument);
    } else if (is_for_c && (kind == TYPE_STRING || kind == TYPE_ARRAY)) {
        write_member(emitter, out, argument, kind == TYPE_STRING ? "data" : "items");
        if (kind == TYPE_ARRAY)
            buffer_format(out, ", (%s)%s", need(emitter, "size_t"),
                          member_text(emitter, argument, "len"));
    } else {
        write_address(emitter, out, argument, PRECEDENCE_ANY);
    }
}

static void separate(Buffer *out)
{
    if (out->bytes[out->length - 1] != '(')
        buffer_put(out, ", ");
}

/* A piece that takes one string may have a variant that takes a literal, and counts it itself. */
static bool write_literal_call(Emitter *emitter, Buffer *out, const Node *call)
{
    const Function *callee = call->function;
    if (callee->kind != FUNCTION_PIECE || call->operands.count != 1 ||
        !is_literal_in_c(OPERAND(call, 0)))
        return false;
    const char *variant = text_of(emitter, "%s_literal", c_name(emitter, callee));
    if (!pieces_has(emitter->pieces, variant))
        return false;
    buffer_format(out, "%s(%s", need(emitter, variant),
                  callee->needs_context ? context_argument(emitter) : "");
    write_text_bytes(emitter, out, OPERAND(call, 0));
    buffer_put_char(out, ')');
    return true;
}

static void write_volatile_access(Emitter *emitter, Buffer *out, const Node *call)
{
    const Node *place = OPERAND(OPERAND(call, 0), 0);
    if (place->kind == NODE_VARIABLE && place->variable->is_volatile) {
        write_expression(emitter, out, place, PRECEDENCE_UNARY);
    } else {
        const char *spelling = type_in_c(emitter, place->type);
        buffer_format(out, "*(volatile %s *)%s", spelling, address_text(emitter, place));
    }
    if (call->operands.count > 1)
        buffer_format(out, " = %s", value_text(emitter, OPERAND(call, 1)));
}

void write_call(Emitter *emitter, Buffer *out, const Node *call, const Node *result)
{
    Function *callee = call->function;
    if (callee->role == ROLE_VOLATILE) {
        write_volatile_access(emitter, out, call);
        return;
    }
    if (glue_is_no_more_than_operand(call)) {
        write_expression(emitter, out, OPERAND(call, 0), PRECEDENCE_UNARY);
        return;
    }
    if (write_literal_call(emitter, out, call) || write_field_in_place(emitter, out, call))
        return;
    buffer_put(out, callee->kind == FUNCTION_EXTERN ? extern_in_c(emitter, call)
                                                    : function_in_c(emitter, callee));
    buffer_put_char(out, '(');
    if ((callee->body || callee->is_hook || callee->glue) && callee->needs_state)
        buffer_put(out, emitter->state);
    else if (callee->needs_context && emitter->settings->library)
        buffer_format(out, "&%s->cx", emitter->state);
    FOR_EACH (Node, argument, call->operands) {
        if (argument->type->is_empty || glue_repeats(call, argument))
            continue;
        separate(out);
        write_argument(emitter, out, callee, callee->parameters.items[argument_at], argument);
    }
    if (result) {
        separate(out);
        write_address(emitter, out, result, PRECEDENCE_ANY);
    }
    if (callee->body && callee->needs_depth) {
        separate(out);
        buffer_put(out, emitter->function->needs_depth ? emitter->depth : "0");
    }
    if (callee->needs_location) {
        separate(out);
        buffer_put(out, location_of(emitter, call->span));
    }
    buffer_put_char(out, ')');
}

static void write_variable(Emitter *emitter, Buffer *out, const Variable *variable)
{
    if (variable->is_global && !variable->rom && emitter->settings->library)
        buffer_format(out, "%s->", emitter->state);
    buffer_put(out, variable->rom ? constant_in_c(emitter, variable) : c_name(emitter, variable));
}

/* C would widen the result if its type is narrow. */
static void write_choice(Emitter *emitter, Buffer *out, const Node *choice)
{
    bool is_narrow = type_is_integer(choice->type) && number_bits(choice->type->number) < 32;
    if (is_narrow)
        buffer_format(out, "(%s)(", type_in_c(emitter, choice->type));
    write_expression(emitter, out, OPERAND(choice, 0), PRECEDENCE_ANY);
    buffer_put(out, " ? ");
    write_expression(emitter, out, OPERAND(choice, 1), PRECEDENCE_ANY);
    buffer_put(out, " : ");
    write_expression(emitter, out, OPERAND(choice, 2), PRECEDENCE_ANY);
    buffer_put(out, is_narrow ? ")" : "");
}

void write_expression(Emitter *emitter, Buffer *out, const Node *node, unsigned precedence)
{
    if (is_behind_pointer(node) && is_c_array(emitter, node->type)) {
        write_address(emitter, out, node, precedence);
        return;
    }
    if (is_behind_pointer(node)) {
        buffer_put(out, precedence > PRECEDENCE_UNARY ? "(*" : "*");
        write_address(emitter, out, node, PRECEDENCE_UNARY);
        buffer_put(out, precedence > PRECEDENCE_UNARY ? ")" : "");
        return;
    }
    const Node *first = node->operands.count > 0 ? OPERAND(node, 0) : node;
    switch (node->kind) {
    case NODE_NUMBER:
        write_number(emitter, out, node, precedence);
        break;
    case NODE_TEXT:
        buffer_put(out, text_constant(emitter, node));
        break;
    case NODE_ZERO:
        buffer_put(out, zero_in_c(emitter, node->type));
        break;
    case NODE_WRAP:
        buffer_put(out, case_constant(emitter, node->type, node->index));
        break;
    case NODE_VARIABLE:
        write_variable(emitter, out, node->variable);
        break;
    case NODE_FIELD:
        type_in_c(emitter, first->type);
        write_member(emitter, out, first, c_name(emitter, first->type->fields.items[node->index]));
        break;
    case NODE_INDEX:
        write_element(emitter, out, node, precedence);
        break;
    case NODE_PAYLOAD:
        if (first->type->kind == TYPE_OPTIONAL)
            write_member(emitter, out, first, "value");
        else
            write_box(emitter, out, first, node->index, precedence);
        break;
    case NODE_LENGTH:
        write_member(emitter, out, first, node->flags & NODE_CAPACITY ? "cap" : "len");
        break;
    case NODE_ADDRESS:
        write_address(emitter, out, first, precedence);
        break;
    case NODE_IS:
        write_case_test(emitter, out, node, true, precedence);
        break;
    case NODE_OPERATOR:
        write_operator(emitter, out, node, precedence);
        break;
    case NODE_IF:
        assert(precedence == PRECEDENCE_ANY);
        write_choice(emitter, out, node);
        break;
    case NODE_NEARER:
        write_piece_call(emitter, out, "tg_nearer", node);
        break;
    case NODE_CONVERT:
        write_conversion(emitter, out, node, precedence);
        break;
    default:
        assert(node->kind == NODE_CALL);
        write_call(emitter, out, node, NULL);
    }
}
