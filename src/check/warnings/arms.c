/* The patterns of a `match` that can never be the first to fit. */
#include "check/types/coverage.h"
#include "check/warnings/survey.h"

/* A constant is looked up. Any other pattern is compared with all before it, so a huge match of
   those is given up on part of the way. */
enum { WORK_FOR_EACH_ARM = 400 };

typedef struct {
    Overlap overlap;
    NodeList all;
    Table constants; /* those among them that match one value, by that value */
    NodeList others;
} Earlier;

typedef struct {
    const void *bytes; /* NULL if the pattern is not one constant */
    size_t length;
} Key;

static Key key_of(const Node *pattern)
{
    if (pattern->kind == NODE_CASE && pattern->operands.count == 0)
        return (Key){&pattern->index, sizeof pattern->index};
    if (pattern->kind != NODE_TESTS || pattern->operands.count != 1)
        return (Key){0};
    const Node *test = OPERAND(pattern, 0);
    const Node *value = test->operands.count == 2 ? OPERAND(test, 1) : test;
    if (value->kind == NODE_NUMBER)
        return (Key){&value->number.bits, sizeof value->number.bits};
    return value->kind == NODE_TEXT ? (Key){value->bytes, value->index} : (Key){0};
}

static bool is_taken(Earlier *earlier, const Node *pattern)
{
    Key key = key_of(pattern);
    if (!key.bytes)
        return coverage_includes(&earlier->overlap, &earlier->all, pattern);
    earlier->overlap.culprit = table_find(&earlier->constants, key.bytes, key.length);
    return earlier->overlap.culprit ||
           coverage_includes(&earlier->overlap, &earlier->others, pattern);
}

static void add_earlier(Earlier *earlier, Node *pattern)
{
    Arena *arena = earlier->overlap.arena;
    Key key = key_of(pattern);
    LIST_PUSH(arena, earlier->all, pattern);
    if (key.bytes)
        table_add(&earlier->constants, arena, key.bytes, key.length, pattern);
    else
        LIST_PUSH(arena, earlier->others, pattern);
}

void warn_of_arms(Survey *survey, const Function *function, const Node *match)
{
    Earlier earlier = {0};
    /* That several arms cover a type together says nothing of the next version's type. */
    earlier.overlap = (Overlap){.arena = survey->arena,
                                .work_left = (uint64_t)match->operands.count * WORK_FOR_EACH_ARM,
                                .is_by_one = definition_is_open(function->instance->definition)};
    for (uint32_t i = 1; i < match->operands.count; i++) {
        const Node *clause = OPERAND(match, i);
        bool has_guard = clause_guard(clause) != NULL;
        uint32_t count = clause->operands.count - 1 - has_guard;
        for (uint32_t k = 0; k < count; k++) {
            Node *pattern = OPERAND(clause, k);
            if (type_is_bottom(pattern->type))
                return;
            if (is_taken(&earlier, pattern)) {
                Diagnostic *warning =
                    warn_in(survey, function, W_UNREACHABLE_ARM, pattern->span,
                            "this %s is never chosen: earlier ones take all that it matches",
                            count == 1 ? "arm" : "pattern");
                if (earlier.overlap.culprit)
                    diag_note(survey->unit, warning, earlier.overlap.culprit->span,
                              "this one comes first");
            } else if (!has_guard) {
                add_earlier(&earlier, pattern);
            }
        }
    }
}
