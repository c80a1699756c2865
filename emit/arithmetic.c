/* Operators and conversions. C's own operator serves wherever it is exact and defined, and a
   runtime piece elsewhere. */
#include "emit/emitter.h"

enum { PRECEDENCE_AND = 5, PRECEDENCE_SHIFT = 11 };

static bool is_wide_constant(const Node *node)
{
    if (node->kind != NODE_NUMBER || !type_is_integer(node->type))
        return false;
    int64_t value = (int64_t)node->number.bits;
    if (number_is_signed(node->type->number) && value < 0)
        return value <= INT32_MIN && number_bits(node->type->number) == 64;
    return node->number.bits > UINT32_MAX;
}

void write_operand(Emitter *emitter, Buffer *out, const Node *operand, unsigned precedence)
{
    if (!is_wide_constant(operand)) {
        write_expression(emitter, out, operand, precedence);
        return;
    }
    const char *piece =
        need(emitter, text_of(emitter, "tg_wide_%s", number_suffix(operand->type->number)));
    buffer_format(out, "%s(%s)", piece, value_text(emitter, operand));
}

void write_piece_call(Emitter *emitter, Buffer *out, const char *piece, const Node *node)
{
    buffer_put(out, need(emitter, piece));
    FOR_EACH (Node, operand, node->operands) {
        buffer_put(out, operand_at ? ", " : "(");
        write_operand(emitter, out, operand, PRECEDENCE_ANY);
    }
    buffer_put_char(out, ')');
}

static bool is_power_of_two(uint64_t bits)
{
    return (bits & (bits - 1)) == 0;
}

/* The piece that an operator on integers needs, or NULL. */
static const char *integer_piece(const Node *node)
{
    const Node *left = OPERAND(node, 0), *right = LIST_LAST(node->operands);
    NumberType type = left->type->number;
    unsigned bits = number_bits(type);
    bool is_signed = number_is_signed(type), wraps_by_itself = !is_signed && bits >= 32;
    bool is_known = right->kind == NODE_NUMBER && (int64_t)right->number.bits >= 0;
    const char *word = operator_of(node->op)->word;
    switch (node->op) {
    case OP_ADD:
    case OP_SUB:
    case OP_MUL:
        /* sdcc loses the signs in a signed 32-bit product of 16-bit numbers. */
        if (node->op == OP_MUL && type == NUMBER_I32)
            return word;
        return wraps_by_itself || (node->flags & NODE_EXACT) ? NULL : word;
    case OP_BIT_NOT:
        return bits >= 32 ? NULL : word;
    case OP_DIV:
    case OP_REM:
        /* cc65 rounds a signed division by a constant power of two the wrong way. */
        is_known = is_known && right->number.bits != 0;
        /* sdcc garbles a remainder of 2^31 or more, if it can work it out ahead. */
        if (node->op == OP_REM && type == NUMBER_U32 &&
            !(is_known && right->number.bits >> 31 == 0))
            return word;
        return !is_signed || (is_known && (bits == 64 || !is_power_of_two(right->number.bits)))
                   ? NULL
                   : word;
    case OP_FLOOR_DIV:
    case OP_FLOOR_REM:
        return is_signed ? word : NULL;
    case OP_SHL:
    case OP_SHR:
        if (!is_known || right->number.bits >= bits || left->kind == NODE_NUMBER)
            return word;
        return node->op == OP_SHR ? (is_signed ? "sar" : NULL) : (wraps_by_itself ? NULL : word);
    case OP_NEG:
        return word;
    default:
        return NULL;
    }
}

/* Beyond what C needs, parentheses go wherever a compiler would suggest them. */
static unsigned operand_precedence(const Node *node, uint32_t side)
{
    const Node *operand = OPERAND(node, side);
    const Operator *row = operator_of(node->op);
    bool is_same = operand->kind == NODE_OPERATOR && operand->op == node->op;
    switch (row->typing) {
    case TYPING_LOGIC:
        return is_same ? row->c_precedence : PRECEDENCE_AND + 1;
    case TYPING_BITS:
    case TYPING_SHIFT:
        return is_same && side == 0 ? row->c_precedence
                                    : PRECEDENCE_UNARY - 1 + (operand->kind == NODE_OPERATOR);
    case TYPING_EQUALITY:
    case TYPING_ORDER:
        return operand->type->kind == TYPE_BOOL ? PRECEDENCE_POSTFIX : PRECEDENCE_SHIFT;
    default:
        return row->c_precedence + side;
    }
}

static void write_native(Emitter *emitter, Buffer *out, const Node *node, unsigned precedence)
{
    const Operator *row = operator_of(node->op);
    bool wraps = precedence > row->c_precedence;
    buffer_put(out, wraps ? "(" : "");
    if (node->operands.count == 1) {
        const Node *operand = OPERAND(node, 0);
        buffer_put(out, row->spelling);
        write_expression(emitter, out, operand,
                         operand->kind == NODE_OPERATOR ? PRECEDENCE_POSTFIX : PRECEDENCE_UNARY);
    } else {
        write_operand(emitter, out, OPERAND(node, 0), operand_precedence(node, 0));
        buffer_format(out, " %s ", row->spelling);
        write_operand(emitter, out, OPERAND(node, 1), operand_precedence(node, 1));
    }
    buffer_put(out, wraps ? ")" : "");
}

static void open_cast(Emitter *emitter, Buffer *out, Type *type, unsigned precedence)
{
    buffer_format(out, "%s(%s)", precedence > PRECEDENCE_UNARY ? "(" : "",
                  type_in_c(emitter, type));
}

static void close_cast(Buffer *out, unsigned precedence)
{
    buffer_put(out, precedence > PRECEDENCE_UNARY ? ")" : "");
}

void write_operator(Emitter *emitter, Buffer *out, const Node *node, unsigned precedence)
{
    const Node *left = OPERAND(node, 0);
    const char *word = node->op == OP_COMPARE        ? "compare"
                       : type_is_integer(left->type) ? integer_piece(node)
                                                     : NULL;
    if (word) {
        write_piece_call(emitter, out,
                         text_of(emitter, "tg_%s_%s", word, number_suffix(left->type->number)),
                         node);
    } else if (negates_logic(emitter, node)) {
        write_operator(emitter, out, with_negated_operands(emitter, left), precedence);
    } else if (node->op == OP_NOT && left->kind == NODE_IS) {
        write_case_test(emitter, out, left, false, precedence);
    } else if (type_is_integer(node->type) && number_bits(node->type->number) < 32) {
        /* C works on an int at least. */
        open_cast(emitter, out, node->type, precedence);
        write_native(emitter, out, node, PRECEDENCE_UNARY);
        close_cast(out, precedence);
    } else {
        write_native(emitter, out, node, precedence);
    }
}

static void write_opaque(Emitter *emitter, Buffer *out, const Node *node, unsigned precedence)
{
    if (type_is_integer(node->type)) {
        write_piece_call(emitter, out,
                         text_of(emitter, "tg_opaque_%s", number_suffix(node->type->number)), node);
        return;
    }
    open_cast(emitter, out, node->type, precedence);
    buffer_format(out, "%s((int16_t)", need(emitter, "tg_opaque_i16"));
    write_expression(emitter, out, OPERAND(node, 0), PRECEDENCE_UNARY);
    buffer_put_char(out, ')');
    close_cast(out, precedence);
}

/* With no mask beside it, sdcc can drop a cast to a byte, and tcc keeps the sign of an int8. cc65
   keeps the high byte of a result that is cast from one kind of byte to the other. */
static const char *mask_for(const Node *operand, NumberType to)
{
    NumberType from = operand->type->number;
    bool changes_sign =
        (from == NUMBER_U8 && to == NUMBER_I8) || (from == NUMBER_I8 && to == NUMBER_U8);
    if ((to == NUMBER_U8 && operand->kind == NODE_OPERATOR) ||
        (changes_sign && !node_is_place(operand)))
        return "0xFF";
    return to == NUMBER_U16 && from == NUMBER_I8 ? "0xFFFF" : NULL;
}

void write_conversion(Emitter *emitter, Buffer *out, const Node *node, unsigned precedence)
{
    const Node *operand = OPERAND(node, 0);
    NumberType from = operand->type->number, to = node->type->number;
    if (node->flags & NODE_OPAQUE) {
        write_opaque(emitter, out, node, precedence);
    } else if (node->flags & NODE_SATURATES) {
        write_piece_call(emitter, out, text_of(emitter, "tg_clamp_%s", number_suffix(from)), node);
    } else if (number_is_real(from) && !number_is_real(to)) {
        write_piece_call(emitter, out,
                         text_of(emitter, "tg_%s_to_%s", number_suffix(from), number_suffix(to)),
                         node);
    } else if (to == NUMBER_FLOAT && (from == NUMBER_I64 || from == NUMBER_U64)) {
        write_piece_call(emitter, out, text_of(emitter, "tg_float_of_%s", number_suffix(from)),
                         node);
    } else {
        const char *mask = mask_for(operand, to);
        open_cast(emitter, out, node->type, precedence);
        buffer_put(out, mask ? "(" : "");
        write_expression(emitter, out, operand, PRECEDENCE_UNARY);
        if (mask)
            buffer_format(out, " & %s)", mask);
        close_cast(out, precedence);
    }
}

bool is_native_operator(const Node *node)
{
    return node->op != OP_COMPARE && !is_wide_constant(LIST_LAST(node->operands)) &&
           (!type_is_integer(OPERAND(node, 0)->type) || !integer_piece(node));
}
