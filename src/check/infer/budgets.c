#include "check/infer/budgets.h"

enum { MOST_COPIED_MB = 16, COST_OF_A_COPY = 100 };
/* Each function has a list of what it can fail with, and each extern one of what it can call. */
enum { MOST_FAILURE_TYPES = 1000, MOST_CALLBACKS = 1000 };

bool budget_copy(Checker *checker, uint32_t bytes, Span span)
{
    const uint64_t most = (uint64_t)MOST_COPIED_MB << 20;
    if (checker->copied_bytes > most)
        return false;
    checker->copied_bytes += (uint64_t)bytes + COST_OF_A_COPY;
    if (checker->copied_bytes <= most)
        return true;
    Unit *unit = checker->program->unit;
    Diagnostic *error = diagnose(
        unit, E_LIMIT_EXCEEDED, span,
        "with this, the code that is copied for each type comes to over %d MB", MOST_COPIED_MB);
    diag_hint(unit, error, "move what does not depend on the type into a function of its own");
    checker->has_run_away = true;
    return false;
}

static void count(Unit *unit, Census *census, uint32_t member, uint32_t most, Span span,
                  const char *what)
{
    if (table_find(&census->members, &member, sizeof member))
        return;
    table_add(&census->members, &unit->arena, &member, sizeof member, census);
    if (census->count++ == most)
        diagnose(unit, E_LIMIT_EXCEEDED, span, "a program may have at most %u %s", most, what);
}

void budget_failure(Checker *checker, const Type *type, Span span)
{
    count(checker->program->unit, &checker->failure_types, type->id, MOST_FAILURE_TYPES, span,
          "types of failure");
}

void budget_callback(Checker *checker, Span span)
{
    count(checker->program->unit, &checker->callbacks, span.start, MOST_CALLBACKS, span,
          "callbacks");
}
