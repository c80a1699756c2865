/* The loop that a `break` or a `continue` belongs to. */
#include "base/diag.h"
#include "base/suggestion.h"
#include "check/names/resolver.h"

static void report_unknown(Resolver *resolver, const Ast *jump, Span span)
{
    Suggestion suggestion = {.wanted = jump->name->text};
    for (const LabelledLoop *loop = resolver->labelled; loop; loop = loop->outer)
        if (loop->function == resolver->function)
            suggestion_offer(&suggestion, loop->ast->name->text);
    Diagnostic *error = diagnose(resolver->unit, E_UNKNOWN_LABEL, span,
                                 "no loop around this has the label '%s'", jump->name->text);
    if (suggestion.best)
        diag_suggest(resolver->unit, error, span, suggestion.best);
    else
        diag_hint(resolver->unit, error, "label one as '%s: for ...' or '%s: while ...'",
                  jump->name->text, jump->name->text);
}

void resolve_loop_jump(Resolver *resolver, const Ast *jump)
{
    const char *word = jump->kind == AST_BREAK ? "break" : "continue";
    if (!jump->name) {
        if (resolver->loops == 0)
            diagnose(resolver->unit, E_MISPLACED, jump->mark, "'%s' is outside any loop", word);
        return;
    }
    const LabelledLoop *loop = resolver->labelled;
    while (loop && loop->ast->name != jump->name)
        loop = loop->outer;
    if (!loop) {
        report_unknown(resolver, jump, (Span){jump->span.end - jump->name->length, jump->span.end});
    } else if (loop->function != resolver->function) {
        Diagnostic *error =
            diagnose(resolver->unit, E_MISPLACED, jump->span,
                     "'%s %s' cannot leave the function that it is in", word, jump->name->text);
        diag_hint(resolver->unit, error, "return a value that tells the loop what to do");
        diag_note(resolver->unit, error, loop->ast->mark, "the loop is outside it");
    }
}
