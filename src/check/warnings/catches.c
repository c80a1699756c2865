/* The `catch` clauses that no failure can reach. */
#include "analysis/failures.h"
#include "check/warnings/survey.h"

/* In a function with several versions, two written types may be the same in only some. */
static const Node *earlier_taker(const Node *try, uint32_t position, bool is_open)
{
    const Node *clause = OPERAND(try, position);
    for (uint32_t i = 1; i < position; i++) {
        const Node *earlier = OPERAND(try, i);
        if (earlier->index != CATCH_TYPE || (!is_open && clause->index == CATCH_TYPE &&
                                             catch_fits(earlier, clause->variable->type)))
            return earlier;
    }
    return NULL;
}

static Span keyword_of(const Node *clause)
{
    return (Span){clause->span.start, clause->span.start + sizeof "catch" - 1};
}

void warn_of_catches(Survey *survey, const Function *function, const Node *try)
{
    const Instance *instance = function->instance;
    bool is_open = instance->is_probe || definition_is_open(instance->definition);
    for (uint32_t i = 2; i < try->operands.count; i++) {
        const Node *taker = earlier_taker(try, i, is_open);
        if (taker)
            diag_note(survey->unit,
                      warn_in(survey, function, W_UNREACHABLE_CATCH, keyword_of(OPERAND(try, i)),
                              "this clause never runs: an earlier one takes all that it would"),
                      keyword_of(taker), "this one comes first");
    }
    if (!is_open && !(side_effects(survey, function, OPERAND(try, 0)) & EFFECT_RAISES))
        diag_hint(survey->unit,
                  warn_in(survey, function, W_UNREACHABLE_CATCH, keyword_of(OPERAND(try, 1)),
                          "this clause never runs: nothing in its 'try' can fail"),
                  "a run-time error, such as a panic or an index out of range, cannot be caught");
}
