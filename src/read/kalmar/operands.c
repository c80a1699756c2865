/* What may stand where a value does, and its conversion to what the runtime takes. */
#include "read/kalmar/reader.h"

Operand kalmar_computed(OperandKind kind, Ast *ast)
{
    return (Operand){.kind = kind, .span = ast->span, .ast = ast};
}

static Operand read_name(KalmarReader *reader, const Syntax *node)
{
    Unit *unit = reader->unit;
    Script *script = kalmar_find_script(reader, node);
    if (script)
        return kalmar_computed(OPERAND_SCRIPT, kalmar_script_number(reader, script, node->span));
    if (kalmar_bank(reader, node))
        return kalmar_load(reader, kalmar_read_place(reader, node));
    Suggestion suggestion = {.wanted = kalmar_text(reader, node)};
    kalmar_offer_scripts(reader, &suggestion);
    kalmar_offer_banks(&suggestion);
    Diagnostic *error =
        diagnose(unit, E_UNKNOWN_NAME, node->span, "unknown name '%s'", suggestion.wanted);
    diag_suggest(unit, error, node->span, suggestion.best);
    if (!suggestion.best)
        diag_hint(unit, error, "a value is a number, a variable such as 'Var[0]', or a script");
    return (Operand){.span = node->span};
}

Operand kalmar_read_operand(KalmarReader *reader, const Syntax *node)
{
    node = kalmar_unwrap(node);
    if (node->kind == KIND_IDENTIFIER)
        return read_name(reader, node);
    if (node->kind == KIND_VARIABLE)
        return kalmar_load(reader, kalmar_read_place(reader, node));
    if (node->kind == KIND_PREFIX && kalmar_has_operator(reader, node, "&")) {
        Place place = kalmar_read_place(reader, syntax_field(node, FIELD_VALUE));
        place.span = node->span;
        return kalmar_reference(reader, place);
    }
    if (node->kind != KIND_CALL)
        return kalmar_read_constant(reader, node);
    if (kalmar_is_predicate(reader, node))
        return kalmar_read_call(reader, node, true);
    Diagnostic *error =
        diagnose(reader->unit, E_MISPLACED, node->span, "a call cannot be used here");
    diag_hint(reader->unit, error, "put its result in a variable first: 'Var[0] = %s(...)'",
              kalmar_field_text(reader, node, FIELD_NAME));
    return (Operand){.span = node->span};
}

bool kalmar_is_integer(Operand operand)
{
    return operand.kind == OPERAND_INTEGER || operand.kind == OPERAND_WHOLE;
}

void kalmar_refuse(KalmarReader *reader, Operand operand, const char *what, const char *wanted)
{
    static const char *const found[] = {[OPERAND_INTEGER] = "an integer",
                                        [OPERAND_WHOLE] = "an integer",
                                        [OPERAND_REAL] = "a real",
                                        [OPERAND_REFERENCE] = "a reference",
                                        [OPERAND_SCRIPT] = "a script"};
    if (operand.kind != OPERAND_ERROR)
        diagnose(reader->unit, E_TYPE_MISMATCH, operand.span, "%s needs %s, but this is %s", what,
                 wanted, found[operand.kind]);
}

Operand kalmar_number(KalmarReader *reader, Operand operand, const char *what)
{
    if (operand.kind != OPERAND_REFERENCE && operand.kind != OPERAND_SCRIPT)
        return operand;
    kalmar_refuse(reader, operand, what, "a number");
    return (Operand){.span = operand.span};
}

Ast *kalmar_value(KalmarReader *reader, Operand operand)
{
    if (operand.kind == OPERAND_REFERENCE || operand.kind == OPERAND_ANY)
        return operand.ast;
    const char *maker = operand.kind == OPERAND_REAL     ? "_real"
                        : operand.kind == OPERAND_SCRIPT ? "_script"
                                                         : "_integer";
    Ast *bits = operand.ast ? operand.ast : kalmar_int32(reader, operand.span, operand.bits);
    return compose_call(reader->unit, operand.span, maker, bits, NULL);
}

Ast *kalmar_whole(KalmarReader *reader, Operand operand, const char *what)
{
    if (operand.kind == OPERAND_ANY)
        return compose_call(reader->unit, operand.span, "_whole", operand.ast, NULL);
    if (!kalmar_is_integer(operand))
        kalmar_refuse(reader, operand, what, "an integer");
    return operand.ast ? operand.ast : kalmar_int32(reader, operand.span, operand.bits);
}

Ast *kalmar_call_with(KalmarReader *reader, const char *name, const char *general, Ast *first,
                      Operand last)
{
    Unit *unit = reader->unit;
    if (!kalmar_is_integer(last))
        return compose_call(unit, first->span, general, first, kalmar_value(reader, last), NULL);
    return compose_call(unit, first->span, arena_format(&unit->arena, "_%s_integer", name), first,
                        kalmar_whole(reader, last, name), NULL);
}
