/* `=`, the arithmetic assignments, and `<-`. */
#include "read/kalmar/reader.h"

#include <string.h>

typedef struct {
    char symbol;
    const char *name;    /* of the runtime's version for integers; NULL if it takes nothing else */
    const char *general; /* the runtime's function */
} Update;

static const Update updates[] = {
    {'+', "add", "_add_value"},
    {'-', "subtract", "_subtract_value"},
    {'*', "multiply", "_multiply_value"},
    {'/', "divide", "_divide_value"},
    {'%', NULL, "_remainder"},
    {'|', NULL, "_set_bits"},
    {'&', NULL, "_keep_bits"},
};

static const Bank *named_view(const KalmarReader *reader, const Syntax *node)
{
    const Bank *bank = kalmar_bank(reader, node);
    return bank && bank->size == 0 ? bank : NULL;
}

static const Bank *named_buffer(const KalmarReader *reader, const Syntax *node)
{
    const Bank *bank = named_view(reader, node);
    return bank && strstr(bank->name, "Buffer") ? bank : NULL;
}

static Operand read_source(KalmarReader *reader, const Syntax *node)
{
    node = kalmar_unwrap(node);
    return node->kind == KIND_CALL ? kalmar_read_call(reader, node, true)
                                   : kalmar_read_operand(reader, node);
}

static void set_view(KalmarReader *reader, const Bank *view, Span span, Operand source)
{
    Unit *unit = reader->unit;
    if (source.kind != OPERAND_REFERENCE && source.kind != OPERAND_ANY) {
        kalmar_refuse(reader, source, view->name, "a reference, such as 'alloc(4)' or '&Var[0]'");
        return;
    }
    Ast *checked = compose_call(unit, source.span, "_view", source.ast,
                                compose_string(unit, span, view->name), NULL);
    kalmar_emit(reader,
                compose(unit, AST_ASSIGN, span, kalmar_local(reader, span, view->name), checked));
}

static void read_plain(KalmarReader *reader, const Syntax *left, const Syntax *right)
{
    const Bank *view = named_view(reader, left), *buffer = named_buffer(reader, right);
    if (view && named_view(reader, right)) {
        const char *other = kalmar_text(reader, right);
        diag_hint(reader->unit,
                  diagnose(reader->unit, E_TYPE_MISMATCH, right->span,
                           "%s needs %s, but this is %s", view->name, "a reference", "a view"),
                  "assign the variable that %s was set from, or a reference such as '&Array[0]'",
                  other);
        return;
    }
    if (view) {
        set_view(reader, view, left->span, read_source(reader, right));
        return;
    }
    Place place = kalmar_read_place(reader, left);
    /* A buffer without an index is its next word. */
    Operand source = buffer ? kalmar_load(reader, (Place){buffer, right->span,
                                                          kalmar_int32(reader, right->span, 0)})
                            : read_source(reader, right);
    kalmar_emit(reader, kalmar_store(reader, place, source));
}

static Ast *update_word(KalmarReader *reader, const char *symbol, Ast *word, Operand operand)
{
    Unit *unit = reader->unit;
    const Update *update = updates;
    while (update->symbol != *symbol)
        update++;
    const char *what = arena_format(&unit->arena, "'%s'", symbol);
    Ast *address = compose(unit, AST_ADDRESS, word->span, word, NULL);
    bool is_constant = operand.kind == OPERAND_INTEGER || operand.kind == OPERAND_REAL;
    if (strchr("/%", *symbol) && is_constant && operand.bits == 0)
        diagnose(unit, E_DIVISION_BY_ZERO, operand.span, "division by zero");
    if (update->name)
        return kalmar_call_with(reader, update->name, update->general, address,
                                kalmar_number(reader, operand, what));
    return compose_call(unit, word->span, update->general, address,
                        kalmar_whole(reader, operand, what), NULL);
}

/* What is not a word of its own is updated in a copy, and stored back. */
static void read_update(KalmarReader *reader, const char *symbol, Place place, Operand operand)
{
    Unit *unit = reader->unit;
    Ast *word = kalmar_direct(reader, place);
    if (word) {
        kalmar_emit(reader, update_word(reader, symbol, word, operand));
        return;
    }
    word = compose_named(unit, AST_NAME, place.span, "word", NULL);
    Ast *block = compose_block(unit, compose(unit, AST_VAR, place.span, word,
                                             kalmar_value(reader, kalmar_load(reader, place))));
    word = compose_named(unit, AST_NAME, place.span, "word", NULL);
    compose_add(unit, block, update_word(reader, symbol, word, operand));
    compose_add(unit, block, kalmar_store(reader, place, kalmar_computed(OPERAND_ANY, word)));
    kalmar_emit(reader, block);
}

/* assignment = expression ('=' | '+=' | ...) expression */
void kalmar_read_assignment(KalmarReader *reader, const Syntax *node)
{
    const Syntax *left = syntax_field(node, FIELD_LEFT), *right = syntax_field(node, FIELD_VALUE);
    if (kalmar_has_operator(reader, node, "=")) {
        read_plain(reader, left, right);
        return;
    }
    Place place = kalmar_read_place(reader, left);
    read_update(reader, kalmar_field_text(reader, node, FIELD_OPERATOR), place,
                kalmar_read_operand(reader, right));
}

/* pop = expression (',' expression)* '<-' expression */
void kalmar_read_pop(KalmarReader *reader, const Syntax *node)
{
    Unit *unit = reader->unit;
    const Syntax *source = syntax_field(node, FIELD_VALUE);
    const Bank *buffer = named_buffer(reader, source);
    if (!buffer) {
        diag_hint(unit,
                  diagnose(unit, E_INVALID_ARGUMENT, source->span,
                           "'<-' takes words from Buffer or FBuffer"),
                  "to copy a value, write '='");
        return;
    }
    SYNTAX_EACH (target, node, FIELD_LEFT) {
        Span span = target->span;
        Ast *view =
            compose(unit, AST_ADDRESS, span, kalmar_local(reader, span, buffer->name), NULL);
        Ast *word = compose_call(unit, span, "_pop_word", view,
                                 compose_string(unit, span, buffer->name), NULL);
        if (buffer->holds == HOLDS_REALS)
            word = compose_call(unit, span, "_as_real", word, NULL);
        kalmar_emit(reader, kalmar_store(reader, kalmar_read_place(reader, target),
                                         kalmar_computed(OPERAND_ANY, word)));
    }
}
