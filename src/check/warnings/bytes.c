/* The bytes of a string, taken for its characters: made into one by `char`, printed as if they were
   text, or compared with a character that takes several. */
#include "check/warnings/survey.h"

#include <string.h>

enum { FIRST_BEYOND_ASCII = 0x80, DEEPEST_GUARD = 8 };

typedef struct Guard {
    const Node *condition; /* that holds here, or the subject of a pattern that has matched */
    const struct Guard *outer;
} Guard;

typedef enum { HOLDS_TEXT_BYTE = 1, HOLDS_ASCII } Content;

typedef struct {
    Survey *survey;
    const Function *function;
    Table contents; /* of variables */
    const Guard *guards;
    const Variable *grown; /* the old value of what the latest assignment stores into */
    bool knows_ascii;      /* the function has compared a byte with the end of ASCII */
} Walker;

static bool variable_holds(const Walker *walker, const Node *node, Content content)
{
    uintptr_t key[] = {(uintptr_t)node->variable, content};
    return node->kind == NODE_VARIABLE && table_find(&walker->contents, key, sizeof key);
}

static void remember(Walker *walker, const Variable *variable, Content content)
{
    uintptr_t key[] = {(uintptr_t)variable, content};
    if (!table_find(&walker->contents, key, sizeof key))
        table_add(&walker->contents, walker->survey->arena, key, sizeof key, walker);
}

/* An empty string is only the start of something else. */
static bool is_ascii(const Walker *walker, const Node *text)
{
    if (text->kind != NODE_TEXT)
        return variable_holds(walker, text, HOLDS_ASCII);
    for (uint32_t i = 0; i < text->index; i++)
        if ((unsigned char)text->bytes[i] >= FIRST_BEYOND_ASCII)
            return false;
    return text->index > 0;
}

/* The string whose bytes a collection's items are, or NULL. */
static const Node *text_of(const Node *items)
{
    while (items->type->kind != TYPE_STRING &&
           (items->kind == NODE_SLICE || is_library_call(items, "reversed") ||
            is_library_call(items, "sorted")))
        items = OPERAND(items, 0);
    if (is_library_call(items, "bytes") && items->operands.count == 1)
        items = OPERAND(items, 0);
    return items->type->kind == TYPE_STRING ? items : NULL;
}

static bool is_text_byte(const Walker *walker, const Node *node)
{
    if (node->kind == NODE_INDEX)
        return text_of(OPERAND(node, 0)) != NULL;
    return variable_holds(walker, node, HOLDS_TEXT_BYTE);
}

static void note_variables(Walker *walker, const Node *node)
{
    const Node *first = OPERAND(node, 0);
    const Node *text = NULL;
    if (node->kind == NODE_FOR_EACH && first->kind == NODE_TARGET)
        text = text_of(OPERAND(node, 1));
    else if (node->kind == NODE_LET && first->kind == NODE_INDEX)
        text = text_of(OPERAND(first, 0));
    const Variable *variable = node->kind == NODE_LET ? node->variable : first->variable;
    if (text && variable->name)
        remember(walker, variable, HOLDS_TEXT_BYTE);
    if (text ? text->kind == NODE_TEXT && is_ascii(walker, text)
             : node->kind == NODE_LET && first->kind == NODE_TEXT && is_ascii(walker, first))
        remember(walker, variable, HOLDS_ASCII);
}

/* That a byte differs from one value says nothing of the others. */
static bool tests_byte(const Node *condition, const Node *byte)
{
    if (condition->kind == NODE_OPERATOR && (condition->op == OP_NE || condition->op == OP_NOT))
        return false;
    FOR_EACH (const Node, operand, condition->operands)
        if (tests_byte(operand, byte))
            return true;
    return node_same(condition, byte);
}

static bool may_be_part(const Walker *walker, const Node *byte)
{
    if (walker->knows_ascii || is_ascii(walker, byte->kind == NODE_INDEX ? OPERAND(byte, 0) : byte))
        return false;
    unsigned depth = 0;
    for (const Guard *guard = walker->guards; guard && depth++ < DEEPEST_GUARD;
         guard = guard->outer)
        if (tests_byte(guard->condition, byte))
            return false;
    return true;
}

static const Node *unconverted(const Node *node)
{
    return node->kind == NODE_CONVERT ? OPERAND(node, 0) : node;
}

static void warn_of_char(Walker *walker, Span span)
{
    diag_hint(walker->survey->unit,
              warn_in(walker->survey, walker->function, W_BYTE_AS_CHARACTER, span,
                      "'char' takes a code point, but this is one byte of a string, so all but "
                      "ASCII is garbled"),
              "'text.chars()' gives whole characters, and 'from_bytes' joins bytes");
}

static void warn_of_call(Walker *walker, const Node *call)
{
    if (is_library_call(call, "char")) {
        const Node *byte = unconverted(OPERAND(call, 0));
        if (is_text_byte(walker, byte) && may_be_part(walker, byte))
            warn_of_char(walker, call->span);
    } else if (is_library_call(call, "map") && text_of(OPERAND(call, 0))) {
        const Callable *step = OPERAND(call, 1)->type->callable;
        if (step && step->kind == CALLABLE_NAMED && step->symbol->is_prelude &&
            strcmp(step->name->text, "char") == 0)
            warn_of_char(walker, OPERAND(call, 1)->span);
    }
}

static bool is_named_as_character(const Node *byte)
{
    static const char *const names[] = {"c", "ch", "chr", "char", "character", "letter"};
    for (size_t i = 0; byte->kind == NODE_VARIABLE && i < COUNT_OF(names); i++)
        if (strcmp(byte->variable->name->text, names[i]) == 0)
            return true;
    return false;
}

/* Whether a part of some text stands alone, or is only added to either end of a variable. */
static bool has_no_separator(const Walker *walker, const Node *whole)
{
    if (whole->kind == NODE_OUTPUT || whole->operands.count != 2)
        return whole->kind == NODE_OUTPUT && whole->operands.count == 1;
    FOR_EACH (const Node, part, whole->operands)
        if (part->kind == NODE_SHOW && OPERAND(part, 0)->kind == NODE_VARIABLE &&
            OPERAND(part, 0)->variable == walker->grown)
            return true;
    return false;
}

/* A byte's number may well be what is wanted. But not where the numbers of a loop would run
   together, nor where the variable's name says otherwise. */
static void warn_of_shown(Walker *walker, const Node *whole, const Node *part)
{
    while (part->kind == NODE_INTERPOLATION && part->operands.count == 1)
        part = OPERAND(part, 0);
    if (part->kind != NODE_SHOW)
        return;
    const Node *shown = OPERAND(part, 0), *byte = unconverted(shown);
    if (shown->span.start != byte->span.start || !is_text_byte(walker, byte))
        return;
    bool is_fixed = byte->kind == NODE_INDEX && node_is_constant(OPERAND(byte, 1));
    if (is_named_as_character(byte) || (has_no_separator(walker, whole) && !is_fixed))
        diag_hint(
            walker->survey->unit,
            warn_in(walker->survey, walker->function, W_BYTE_AS_CHARACTER, byte->span,
                    "this is a byte of a string, so it is shown as a number"),
            "'text.chars()' gives whole characters; if the number is meant, write 'int(...)'");
}

static void warn_of_comparison(Walker *walker, const Node *constant, const Node *other)
{
    if (constant->kind != NODE_NUMBER || other->type->number != NUMBER_U8)
        return;
    uint64_t code = constant->number.bits;
    walker->knows_ascii |= code == FIRST_BEYOND_ASCII || code == FIRST_BEYOND_ASCII - 1;
    if (code < FIRST_BEYOND_ASCII || !is_character(walker->survey, constant) ||
        survey_text(walker->survey, constant->span.start)[1] == '\\')
        return;
    diag_hint(walker->survey->unit,
              warn_in(walker->survey, walker->function, W_BYTE_AS_CHARACTER, constant->span,
                      "this character takes two bytes in a string, so no one byte is it"),
              "compare the strings of 'text.chars()', or the numbers of 'text.codes()'");
}

/* What has been tested, if control reaches this operand; or NULL. */
static const Node *test_before(const Node *node, uint32_t position)
{
    bool is_branch = (node->kind == NODE_IF || node->kind == NODE_WHILE) && position == 1;
    bool is_arm = node->kind == NODE_MATCH && position > 0 &&
                  OPERAND(OPERAND(node, position), 0)->kind == NODE_TESTS;
    return is_branch || is_arm ? OPERAND(node, 0) : NULL;
}

/* After `if !is_digit(b) { continue }`, the rest of the block has tested the byte too. */
static bool is_early_exit(const Node *node)
{
    return node->kind == NODE_IF && OPERAND(node, 1)->type->kind == TYPE_NEVER &&
           OPERAND(node, 0)->kind == NODE_OPERATOR && OPERAND(node, 0)->op != OP_EQ;
}

static void walk(Walker *walker, const Node *node)
{
    if (node->kind == NODE_LET || node->kind == NODE_FOR_EACH) {
        note_variables(walker, node);
    } else if (node->kind == NODE_UPDATE) {
        walker->grown = node->variable;
    } else if (node->kind == NODE_ASSIGN && OPERAND(node, 0)->kind == NODE_VARIABLE) {
        walker->grown = OPERAND(node, 0)->variable;
    } else if (node->kind == NODE_CALL) {
        warn_of_call(walker, node);
    } else if (node->kind == NODE_OPERATOR && node->type->kind == TYPE_BOOL) {
        warn_of_comparison(walker, OPERAND(node, 0), LIST_LAST(node->operands));
        warn_of_comparison(walker, LIST_LAST(node->operands), OPERAND(node, 0));
    }
    const Guard *outer = walker->guards;
    FOR_EACH (const Node, operand, node->operands) {
        Guard guard = {test_before(node, operand_at), walker->guards};
        if (node->kind == NODE_OUTPUT || node->kind == NODE_INTERPOLATION)
            warn_of_shown(walker, node, operand);
        if (guard.condition)
            walker->guards = &guard;
        walk(walker, operand);
        walker->guards = guard.outer;
        if (is_early_exit(operand)) {
            const Node *condition = OPERAND(operand, 0);
            Guard *passed = ARENA_NEW(walker->survey->arena, Guard);
            *passed = (Guard){OPERAND(condition, 0), guard.outer};
            walker->guards = passed;
        }
    }
    walker->guards = outer;
}

void warn_of_bytes(Survey *survey, const Function *function)
{
    walk(&(Walker){.survey = survey, .function = function}, function->body);
}
