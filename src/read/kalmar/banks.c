/* The banks of variables: finding, reading and writing one of their elements. */
#include "read/kalmar/reader.h"

static const Bank banks[] = {
    {"Var", HOLDS_WORDS, 16, true},        {"Flag", HOLDS_FLAGS, 96, true},
    {"MapVar", HOLDS_WORDS, 16, false},    {"MapFlag", HOLDS_FLAGS, 96, false},
    {"AreaByte", HOLDS_BYTES, 16, false},  {"AreaFlag", HOLDS_FLAGS, 256, false},
    {"GameByte", HOLDS_BYTES, 512, false}, {"GameFlag", HOLDS_FLAGS, 2048, false},
    {"Array", HOLDS_WORDS, 0, true},       {"FlagArray", HOLDS_FLAGS, 0, true},
    {"Buffer", HOLDS_WORDS, 0, true},      {"FBuffer", HOLDS_REALS, 0, true},
};

const Bank *kalmar_bank(const KalmarReader *reader, const Syntax *identifier)
{
    for (size_t i = 0; i < COUNT_OF(banks); i++)
        if (syntax_reads(reader->tree, identifier, banks[i].name))
            return &banks[i];
    return NULL;
}

void kalmar_offer_banks(Suggestion *suggestion)
{
    for (size_t i = 0; i < COUNT_OF(banks); i++)
        suggestion_offer(suggestion, banks[i].name);
}

static void report_unknown_bank(KalmarReader *reader, const Syntax *name)
{
    Suggestion suggestion = {.wanted = kalmar_text(reader, name)};
    Diagnostic *error = diagnose(reader->unit, E_UNKNOWN_NAME, name->span, "unknown variable '%s'",
                                 suggestion.wanted);
    kalmar_offer_banks(&suggestion);
    diag_suggest(reader->unit, error, name->span, suggestion.best);
    if (!suggestion.best)
        diag_hint(reader->unit, error,
                  "variables are numbered, in the banks Var, Flag, MapVar, MapFlag, AreaByte, "
                  "AreaFlag, GameByte and GameFlag");
}

/* NULL means that an error was reported. */
static Ast *read_index(KalmarReader *reader, const Bank *bank, const Syntax *node)
{
    Unit *unit = reader->unit;
    Operand index = kalmar_read_operand(reader, node);
    if (bank->size > 0 && (index.kind == OPERAND_ANY || index.kind == OPERAND_WHOLE))
        diag_hint(unit,
                  diagnose(unit, E_NOT_CONSTANT, node->span, "an index of %s must be a constant",
                           bank->name),
                  "an index of Array, FlagArray or Buffer may be a variable");
    else if (index.kind == OPERAND_INTEGER && bank->size > 0 &&
             (index.bits < 0 || index.bits >= bank->size))
        diagnose(unit, E_INDEX_OUT_OF_RANGE, node->span,
                 "%s[%d] is out of range: the indexes of %s are 0 to %d", bank->name, index.bits,
                 bank->name, bank->size - 1);
    else if (index.kind == OPERAND_INTEGER && index.bits < 0)
        diagnose(unit, E_INDEX_OUT_OF_RANGE, node->span, "an index cannot be negative");
    else
        return kalmar_whole(reader, index, "an index");
    return NULL;
}

/* variable = identifier '[' expression ']' */
Place kalmar_read_place(KalmarReader *reader, const Syntax *node)
{
    Unit *unit = reader->unit;
    node = kalmar_unwrap(node);
    const Syntax *name = node->kind == KIND_VARIABLE ? syntax_field(node, FIELD_NAME) : node;
    const Bank *bank = kalmar_bank(reader, name);
    Ast *index = NULL;
    if (name->kind != KIND_IDENTIFIER)
        diagnose(unit, E_INVALID_ASSIGNMENT, node->span, "expected a variable, such as 'Var[0]'");
    else if (!bank)
        report_unknown_bank(reader, name);
    else if (name == node)
        diagnose(unit, E_INVALID_INDEX, node->span, "%s needs an index here, as in '%s[0]'",
                 bank->name, bank->name);
    else
        index = read_index(reader, bank, syntax_field(node, FIELD_VALUE));
    return (Place){index ? bank : NULL, node->span, index};
}

static Ast *storage(KalmarReader *reader, Place place)
{
    Unit *unit = reader->unit;
    if (place.bank->is_local)
        return kalmar_local(reader, place.span, place.bank->name);
    return compose_library(unit, AST_NAME, place.span,
                           arena_format(&unit->arena, "_%s", place.bank->name));
}

static Ast *element(KalmarReader *reader, Place place)
{
    Ast *index =
        compose_integer(reader->unit, place.span, NUMBER_NONE, (int64_t)place.index->integer);
    return compose(reader->unit, AST_INDEX, place.span, storage(reader, place), index);
}

/* `last` may be NULL. */
static Ast *call_on_view(KalmarReader *reader, const char *function, Place place, Ast *last)
{
    return compose_call(reader->unit, place.span, function, storage(reader, place),
                        compose_string(reader->unit, place.span, place.bank->name), place.index,
                        last, NULL);
}

Ast *kalmar_direct(KalmarReader *reader, Place place)
{
    bool is_direct = place.bank && place.bank->size > 0 && place.bank->holds == HOLDS_WORDS;
    return is_direct ? element(reader, place) : NULL;
}

Operand kalmar_load(KalmarReader *reader, Place place)
{
    Unit *unit = reader->unit;
    Span span = place.span;
    if (!place.bank)
        return (Operand){.span = span};
    bool is_view = place.bank->size == 0;
    switch (place.bank->holds) {
    case HOLDS_WORDS:
        return kalmar_computed(OPERAND_ANY, is_view ? call_on_view(reader, "_word", place, NULL)
                                                    : element(reader, place));
    case HOLDS_REALS:
        return kalmar_computed(
            OPERAND_ANY,
            compose_call(unit, span, "_as_real", call_on_view(reader, "_word", place, NULL), NULL));
    case HOLDS_FLAGS:
        return kalmar_computed(
            OPERAND_WHOLE,
            is_view ? call_on_view(reader, "_array_flag", place, NULL)
                    : compose_call(unit, span, "_flag", storage(reader, place), place.index, NULL));
    default:
        return kalmar_computed(OPERAND_WHOLE,
                               compose_call(unit, span, "int32", element(reader, place), NULL));
    }
}

static Ast *as_flag(KalmarReader *reader, Operand number)
{
    Unit *unit = reader->unit;
    if (number.kind == OPERAND_ANY)
        return compose_call(unit, number.span, "_is_set", number.ast, NULL);
    if (number.kind == OPERAND_WHOLE)
        return compose_operator(unit, AST_BINARY, OP_NE, number.ast,
                                kalmar_int32(reader, number.span, 0));
    return compose_bool(unit, number.span, number.bits != 0);
}

static Ast *as_byte(KalmarReader *reader, Operand number)
{
    Unit *unit = reader->unit;
    Ast *whole = kalmar_is_integer(number) ? kalmar_whole(reader, number, "a byte")
                                           : compose_call(unit, number.span, "_truncated",
                                                          kalmar_value(reader, number), NULL);
    return compose_call(unit, number.span, "int8", whole, NULL);
}

Ast *kalmar_store(KalmarReader *reader, Place place, Operand operand)
{
    Unit *unit = reader->unit;
    Span span = place.span;
    if (!place.bank)
        return ast_new(unit, AST_BLOCK, span);
    bool is_view = place.bank->size == 0;
    if (place.bank->holds == HOLDS_BYTES)
        return compose(unit, AST_ASSIGN, span, element(reader, place),
                       as_byte(reader, kalmar_number(reader, operand, "a byte")));
    if (place.bank->holds != HOLDS_FLAGS)
        return is_view ? call_on_view(reader, "_set_word", place, kalmar_value(reader, operand))
                       : compose(unit, AST_ASSIGN, span, element(reader, place),
                                 kalmar_value(reader, operand));
    Ast *is_set = as_flag(reader, kalmar_number(reader, operand, "a flag"));
    if (is_view)
        return call_on_view(reader, "_set_array_flag", place, is_set);
    return compose_call(unit, span, "_set_flag",
                        compose(unit, AST_ADDRESS, span, storage(reader, place), NULL), place.index,
                        is_set, NULL);
}

Operand kalmar_reference(KalmarReader *reader, Place place)
{
    Unit *unit = reader->unit;
    Span span = place.span;
    if (!place.bank)
        return (Operand){.span = span};
    if (place.bank->size == 0 && place.bank->holds != HOLDS_FLAGS)
        return kalmar_computed(OPERAND_REFERENCE,
                               call_on_view(reader, "_word_reference", place, NULL));
    Ast *bank = compose_named(unit, AST_MEMBER, span, place.bank->name,
                              compose_library(unit, AST_NAME, span, "Bank"));
    return kalmar_computed(OPERAND_REFERENCE,
                           compose_call(unit, span, "_reference", bank, place.index, NULL));
}
