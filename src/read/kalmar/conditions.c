/* The conditions of `if`, and the tests of a `switch`'s cases. */
#include "read/kalmar/reader.h"

static Ast *negation(KalmarReader *reader, Ast *test)
{
    return compose_operator(reader->unit, AST_UNARY, OP_NOT, test, NULL);
}

static Ast *against_zero(KalmarReader *reader, Op op, Ast *whole)
{
    return compose_operator(reader->unit, AST_BINARY, op, whole,
                            kalmar_int32(reader, whole->span, 0));
}

static Ast *compare(KalmarReader *reader, Op op, Operand a, Operand b)
{
    Unit *unit = reader->unit;
    const char *what = arena_format(&unit->arena, "'%s'", operator_of(op)->spelling);
    if (kalmar_is_integer(a) && kalmar_is_integer(b))
        return compose_operator(unit, AST_BINARY, op, kalmar_whole(reader, a, what),
                                kalmar_whole(reader, b, what));
    if (op == OP_EQ || op == OP_NE) {
        Ast *test = kalmar_call_with(reader, "equals", "_equals", kalmar_value(reader, a), b);
        return op == OP_EQ ? test : negation(reader, test);
    }
    Ast *left = kalmar_value(reader, kalmar_number(reader, a, what));
    return against_zero(
        reader, op,
        kalmar_call_with(reader, "order", "_order", left, kalmar_number(reader, b, what)));
}

static Ast *share_bits(KalmarReader *reader, Operand a, Operand b)
{
    Ast *left = kalmar_whole(reader, a, "'&'"), *right = kalmar_whole(reader, b, "'&'");
    return against_zero(reader, OP_NE,
                        compose_operator(reader->unit, AST_BINARY, OP_BIT_AND, left, right));
}

static void report_no_condition(KalmarReader *reader, const Syntax *node)
{
    if (kalmar_read_operand(reader, node).kind == OPERAND_ERROR)
        return;
    Diagnostic *error = diagnose(reader->unit, E_INVALID_CONDITION, node->span,
                                 "a condition needs a comparison or '&', but this is a value");
    diag_hint(reader->unit, error, "compare it, as in '%s != 0'",
              node->kind == KIND_VARIABLE ? kalmar_text(reader, node) : "Var[0]");
}

Ast *kalmar_read_condition(KalmarReader *reader, const Syntax *node)
{
    node = kalmar_unwrap(node);
    if (node->kind == KIND_PREFIX && kalmar_has_operator(reader, node, "!"))
        return negation(reader, kalmar_read_condition(reader, syntax_field(node, FIELD_VALUE)));
    if (kalmar_is_predicate(reader, node))
        return against_zero(reader, OP_NE,
                            kalmar_whole(reader, kalmar_read_operand(reader, node), "a condition"));
    Op op = kalmar_comparison(reader, syntax_field(node, FIELD_OPERATOR));
    bool is_test =
        node->kind == KIND_BINARY && (op != OP_NONE || kalmar_has_operator(reader, node, "&"));
    if (!is_test && node->kind != KIND_TRUE && node->kind != KIND_FALSE) {
        report_no_condition(reader, node);
        return compose_bool(reader->unit, node->span, false);
    }
    if (kalmar_is_constant(node))
        return compose_bool(reader->unit, node->span, kalmar_read_constant(reader, node).bits != 0);
    Operand a = kalmar_read_operand(reader, syntax_field(node, FIELD_LEFT));
    Operand b = kalmar_read_operand(reader, syntax_field(node, FIELD_RIGHT));
    return op == OP_NONE ? share_bits(reader, a, b) : compare(reader, op, a, b);
}

/* Outside parentheses, `|` and `&` join the values that the subject is compared with. */
static Ast *read_matches(KalmarReader *reader, Operand subject, const Syntax *node)
{
    bool is_both = kalmar_has_operator(reader, node, "&");
    if (is_both && node->kind == KIND_PREFIX)
        return share_bits(reader, subject,
                          kalmar_read_operand(reader, syntax_field(node, FIELD_VALUE)));
    if (!is_both && !kalmar_has_operator(reader, node, "|"))
        return compare(reader, OP_EQ, subject, kalmar_read_operand(reader, node));
    Ast *left = read_matches(reader, subject, syntax_field(node, FIELD_LEFT));
    Ast *right = read_matches(reader, subject, syntax_field(node, FIELD_RIGHT));
    return compose_operator(reader->unit, AST_BINARY, is_both ? OP_AND : OP_OR, left, right);
}

/* case = ('default' | comparison expression | expression ('..' expression)?) block */
Ast *kalmar_read_case_test(KalmarReader *reader, Operand subject, const Syntax *node)
{
    const Syntax *value = syntax_field(node, FIELD_VALUE), *last = syntax_field(node, FIELD_RIGHT);
    Op op = kalmar_comparison(reader, syntax_field(node, FIELD_OPERATOR));
    if (!value)
        return compose_bool(reader->unit, node->span, true);
    if (op == OP_NONE && !last)
        return read_matches(reader, subject, value);
    Ast *test = compare(reader, last ? OP_GE : op, subject, kalmar_read_operand(reader, value));
    if (!last)
        return test;
    return compose_operator(reader->unit, AST_BINARY, OP_AND, test,
                            compare(reader, OP_LE, subject, kalmar_read_operand(reader, last)));
}
