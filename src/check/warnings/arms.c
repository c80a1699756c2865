/* The patterns of a `match` that can never be the first to fit. */
#include "check/types/coverage.h"
#include "check/warnings/survey.h"

/* Each pattern is compared with all before it, so a huge match is given up on part of the way. */
enum { WORK_FOR_EACH_ARM = 400 };

void warn_of_arms(Survey *survey, const Function *function, const Node *match)
{
    NodeList earlier = {0};
    /* That several arms cover a type together says nothing of the next version's type. */
    Overlap overlap = {.arena = survey->arena,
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
            if (coverage_includes(&overlap, &earlier, pattern)) {
                Diagnostic *warning =
                    warn_in(survey, function, W_UNREACHABLE_ARM, pattern->span,
                            "this %s is never chosen: earlier ones take all that it matches",
                            count == 1 ? "arm" : "pattern");
                if (overlap.culprit)
                    diag_note(survey->unit, warning, overlap.culprit->span, "this one comes first");
            } else if (!has_guard) {
                LIST_PUSH(survey->arena, earlier, pattern);
            }
        }
    }
}
