/* Syntax errors, with advice about the syntax of other languages. */
#include "base/text.h"
#include "read/failure.h"
#include "read/kalmar/reader.h"

#include <string.h>

static const char *wanted(const Failure *failure)
{
    static const Expectation expectations[] = {
        {"loop", "a statement", NULL},
        {"default", "a case", NULL},
        {"if", "'if'", "loop"},
        {",", "','", NULL},
        {")", "')'", NULL},
        {"]", "']'", NULL},
        {"{", "'{'", NULL},
        {"<-", "'<-'", NULL},
    };
    bool starts_item = failure_expects(failure, "loop") || failure_expects(failure, "default");
    const Phrase *last = failure_before(failure, 1);
    if (failure_expects(failure, "}") && failure_is_at_end(failure))
        return "'}'";
    if (failure_expects(failure, "="))
        return phrase_is(last, ")")            ? "the end of the line"
               : failure_expects(failure, ":") ? "'(', '[' or ':' after a name"
                                               : "an assignment";
    if (!starts_item && failure_expects(failure, "true"))
        return failure_expects(failure, "{") ? "a count or '{'" : "a value";
    if (!starts_item && failure_expects(failure, "identifier"))
        return "a name";
    if (failure_expects(failure, ",") && failure_expects(failure, ")"))
        return "',' or ')'";
    const char *list = failure_list_expected(failure, expectations, COUNT_OF(expectations));
    return list ? list : "the end of the line";
}

static const char *hint_for_word(const Failure *failure, Span word)
{
    static const char *const hints[][2] = {
        {"while", "write 'loop { }', and leave it with 'bloop'"},
        {"for", "write 'loop 5 { }' to run something 5 times"},
        {"case", "a case is only its test and a block: '3 { }'"},
        {"elif", "write 'else if'"},
        {"else", "an 'else' follows the '}' of an 'if'"},
        {"var", "variables are numbered, and need no declaration: 'Var[0] = 1'"},
        {"let", "variables are numbered, and need no declaration: 'Var[0] = 1'"},
        {"int", "variables are numbered, and need no declaration: 'Var[0] = 1'"},
        {"script", "a script starts with 'scr'"},
        {"fn", "a script starts with 'scr'"},
        {"fun", "a script starts with 'scr'"},
        {"return", "a script gives no value; leave one in a Var, which 'exec_wait' hands back"},
        {"wait", "an argument goes in parentheses: 'wait(5)'"},
        {"exec", "an argument goes in parentheses: 'exec(name)'"},
    };
    for (size_t i = 0; i < COUNT_OF(hints); i++)
        if (failure_reads(failure, word, hints[i][0]))
            return hints[i][1];
    return NULL;
}

static bool assigns_in_condition(const Failure *failure)
{
    return *failure_text(failure, failure->found.span.start) == '=' &&
           failure_expects(failure, "{") && !failure_expects(failure, "..");
}

static const char *hint(const Failure *failure)
{
    const Phrase *last = failure_before(failure, 1);
    const char *found = failure_text(failure, failure->found.span.start);
    const char *before = last ? failure_text(failure, last->span.start) : "";
    if (*found == '"' || *found == '\'')
        return "Kalmar has no strings or characters; pass a number";
    if (*found == '#')
        return "a comment starts with '//'";
    if (*found == ':' && failure_expects(failure, ".."))
        return "a case is only its test and a block: '3 { }'";
    if (text_starts_with(found, "^=") || text_starts_with(before, "<<=") ||
        text_starts_with(before, ">>="))
        return "the assignments are =, +=, -=, *=, /=, %=, |= and &=";
    if (text_starts_with(before, "++") ||
        (phrase_is(last, "-") && phrase_is(failure_before(failure, 2), "-")))
        return "write '+= 1' or '-= 1'";
    if (assigns_in_condition(failure))
        return "'=' assigns; to compare, write '=='";
    if (*found == '\n' && failure_expects(failure, "{"))
        return "put the '{' on this line";
    if (*found == '(' && phrase_is(failure_before(failure, 2), "scr"))
        return "a script has no parameters; it starts with copies of its starter's Vars";
    if (*found == '.' && failure_expects(failure, "true"))
        return "a real starts with a digit, as in '0.5'";
    if (failure_reads(failure, failure_found(failure), "else"))
        return hint_for_word(failure, failure_found(failure));
    if (!last || phrase_is(last, "else") || phrase_is(failure_before(failure, 2), "scr"))
        return NULL;
    return hint_for_word(failure, last->span);
}

/* A comment that never ends is read as operators. */
static bool report_unclosed_comment(const Failure *failure)
{
    const Phrase *last = failure_before(failure, 1);
    Position start = (phrase_is(last, "/") ? last : &failure->found)->span.start;
    if (!text_starts_with(failure_text(failure, start), "/*"))
        return false;
    failure_report_unclosed(failure, start);
    return true;
}

void kalmar_explain(const Failure *failure)
{
    if (report_unclosed_comment(failure) || failure_report_character(failure, wanted(failure)))
        return;
    Diagnostic *error = failure_report(failure, wanted(failure));
    if (hint(failure))
        diag_hint(failure->unit, error, "%s", hint(failure));
    if (assigns_in_condition(failure) && failure_expects(failure, "==") &&
        failure_reads(failure, failure_found(failure), "="))
        diag_fix(failure->unit, error, failure_found(failure), "==");
}
