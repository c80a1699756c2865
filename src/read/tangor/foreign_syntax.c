/* Syntax from other languages, recognised by the tokens around a syntax error. They are looked for
   only once parsing has failed, so all of these words stay free to be names. */
#include "read/tangor/habits.h"

#include <string.h>

#define VARIABLE_HINT "declare a variable with 'var x = 1', or a constant with 'const x = 1'"
#define CLASS_HINT "write 'class Point { x: int; y: int }'"
#define TYPE_PATTERN "'match x { c: Circle => ...; _ => ... }'"
#define INTERFACE_HINT "write 'interface Shape { fun area(self) -> double }'"

typedef struct {
    const char *words;
    const char *wanted;
    const char *hint;
    const char *fix; /* what to put in the word's place, or NULL */
} ForeignWord;

/* These pass for a name, or for a call, and it is what follows them that fails. */
static const ForeignWord leading_words[] = {
    {"let val local auto dim my final", "'var' or 'const'", VARIABLE_HINT, "var"},
    {"func def fn function proc sub void", "'fun'", FUNCTION_HINT, "fun"},
    {"lambda", "'fun'", LAMBDA_HINT, NULL},
    {"elif elsif elseif", "'else if'", "write '} else if x > 0 {'", "else if"},
    {"struct record", "'class'", CLASS_HINT, "class"},
    {"data", "'class'", CLASS_HINT, NULL},
    {"trait protocol", "'interface'", INTERFACE_HINT, "interface"},
    {"switch when", "'match'", MATCH_HINT, "match"},
    {"foreach", "'for'", FOR_HINT, "for"},
    {"loop do repeat", "'while'", "write 'while true { ... }', and leave it with 'break'", NULL},
    {"not", "'!'", "negation is written '!done' or '!(a == b)'", NULL},
    {"use using include require from", "'import'", IMPORT_HINT, NULL},
    {"pub public private protected static", "a declaration",
     "names are public unless they start with '_', and 'export' offers one to C", NULL},
    {"throw raise", "'fail'", "a failure is raised by a call: 'fail(\"why\")'", NULL},
    {"except rescue", "'catch'", TRY_HINT, "catch"},
    {"mut", "a name", "every 'var' can be changed, and no 'const' can", ""},
    {"del delete", "a statement", "write 'map.remove(key)' or 'xs.remove(i)'; memory frees itself",
     NULL},
    {"typedef typealias alias", "'type'", ALIAS_HINT, NULL},
    {"package module namespace", "a statement", "each file is a module, with its file's name",
     NULL},
    {"goto", "a statement", "there is no 'goto': use 'break', 'continue' or 'return'", NULL},
    {"defer finally", "a statement",
     "a value is released when its scope ends, and a 'resource' then runs its 'drop'", NULL},
    {"impl", "'class'", "methods stand inside their class, and take 'self' first", NULL},
};

/* These fail themselves, where an operator could have stood. */
static const ForeignWord infix_words[] = {
    {"and", "'&&'", "the logical operators are '&&', '||' and '!'", "&&"},
    {"or", "'||'", "the logical operators are '&&', '||' and '!'", "||"},
    {"xor", "'^'", "'^' takes two integers or two bools", "^"},
    {"mod", "'%'", "the remainder is written 'a % b'", "%"},
    {"is", "'=='", "compare with '==', as in 'x == null', or test for a class with " TYPE_PATTERN,
     "=="},
    {"instanceof", "an operator", "test for a class with " TYPE_PATTERN, NULL},
    {"elif elsif elseif", "'else if'", "write '} else if x > 0 {'", "else if"},
};

/* Reports the text at the span. `fix` is what to put in its place, or NULL. */
static Diagnostic *report(const Failure *failure, Span span, const char *wanted, const char *hint,
                          const char *fix)
{
    Diagnostic *error =
        diagnose(failure->unit, E_FOREIGN_SYNTAX, span, "expected %s, found '%.*s'", wanted,
                 (int)(span.end - span.start), failure_text(failure, span.start));
    diag_hint(failure->unit, error, "%s", hint);
    if (fix && !*fix)
        span.end += (uint32_t)strspn(failure_text(failure, span.end), " ");
    diag_fix(failure->unit, error, span, fix);
    return error;
}

static bool report_foreign(const Failure *failure, Span span, const ForeignWord *table,
                           size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (is_listed(failure, table[i].words, span, false))
            return report(failure, span, table[i].wanted, table[i].hint, table[i].fix);
    return false;
}

/* The name just before the error, or the callee of a call that a body follows; or NULL. */
static const Phrase *leading_name(const ErrorContext *context)
{
    const Failure *failure = context->failure;
    uint32_t back = 1;
    if (phrase_is(failure_before(failure, 1), ")") && found_is(failure, "{ :")) {
        for (unsigned depth = 1; depth > 0; back++) {
            depth += phrase_closes(failure_before(failure, back + 1));
            depth -= phrase_opens(failure_before(failure, back + 1));
        }
        back++;
    } else if (!is_word_start(*failure_text(failure, failure->found.span.start)) &&
               !found_is(failure, "{ \" _ 0 1 2 3 4 5 6 7 8 9")) {
        return NULL;
    }
    const Phrase *name = failure_before(failure, back);
    return phrase_is(name, "identifier") && !phrase_is(failure_before(failure, back + 1), ".")
               ? name
               : NULL;
}

/* `int x = 1`, `int add(int a, int b)`, `Point p` */
static bool report_type_first(const ErrorContext *context, const Phrase *name)
{
    const Failure *failure = context->failure;
    const char *type = failure_text(failure, name->span.start);
    Span found = failure_found(failure);
    bool is_type = token_is(failure, name, TYPE_WORDS) || (*type >= 'A' && *type <= 'Z');
    bool is_declared = context->inside == INSIDE_PARAMETERS || context->inside == INSIDE_CLASS;
    bool starts =
        context->length == 1 || token_is(failure, failure_before(failure, 2), "var const ,");
    if (!is_type || !starts || !is_word_start(*failure_text(failure, found.start)) ||
        (!is_declared && context->inside != INSIDE_STATEMENTS))
        return false;
    if (*failure_text(failure, found.end) == '(')
        return report(failure, name->span, "'fun'",
                      "the result's type comes last: 'fun add(a: int, b: int) -> int { ... }'",
                      NULL);
    bool needs_var = !is_declared && context->length == 1;
    Unit *unit = failure->unit;
    const char *swapped = arena_format(
        &unit->arena, "%s%.*s: %.*s", needs_var ? "var " : "", (int)(found.end - found.start),
        failure_text(failure, found.start), (int)(name->span.end - name->span.start), type);
    const char *hint = arena_format(&unit->arena, "the type comes after the name: '%s'", swapped);
    Diagnostic *error = report(failure, name->span, needs_var ? "'var'" : "a name", hint, NULL);
    diag_fix(unit, error, (Span){name->span.start, found.end}, swapped);
    return true;
}

/* Where a name is the last thing read, another language's keyword may have been meant. */
static bool report_leading_name(const ErrorContext *context)
{
    const Failure *failure = context->failure;
    const Phrase *name = leading_name(context);
    if (!name || failure_is_on_later_line(failure))
        return false;
    if (context->inside == INSIDE_CLASS && token_is(failure, name, "let val"))
        return report(failure, name->span, "a field's name", FIELD_HINT, "");
    if (token_is(failure, name, "let") && token_is(failure, failure_before(failure, 2), "if while"))
        return report(failure, name->span, "'var'", OPEN_HINT, "var");
    bool is_first = name == first_token(context);
    if ((is_first || token_is(failure, name, "not mut lambda function func fn switch")) &&
        report_foreign(failure, name->span, leading_words, COUNT_OF(leading_words)))
        return true;
    return name == failure_before(failure, 1) && report_type_first(context, name);
}

/* A lexer that does not expect `=>`, `->` or `:=` takes its first half, and fails at the second. */
static bool report_split_symbol(const ErrorContext *context)
{
    const Failure *failure = context->failure;
    const Phrase *last = failure_before(failure, 1);
    Position at = failure->found.span.start;
    if (last && last->span.end == at && token_is(failure, last, "= - :"))
        at--;
    Span span = {at, at + 2};
    if (is_listed(failure, ":=", span, false))
        return report(failure, span, "'='", "declare with 'var x = 1', and assign with 'x = 2'",
                      NULL);
    if (!is_listed(failure, "=> ->", span, false) ||
        failure_expects(failure, "identifier") != (at < failure->found.span.start))
        return false;
    bool is_thin = *failure_text(failure, at) == '-';
    if (context->inside == INSIDE_MATCH)
        return is_thin && report(failure, span, "'=>'", MATCH_HINT, "=>");
    if (token_is(failure, first_token(context), "fun"))
        return !is_thin && report(failure, span, "'='", FUNCTION_HINT, "=");
    if (is_thin && *failure_text(failure, span.end) != ' ')
        return report(failure, span, "'.'", "'p.field' looks through a pointer", ".");
    return report(failure, span, "an operator", LAMBDA_HINT, NULL);
}

/* `c ? a : b` reads as a user's operator `?`, and fails at the colon. */
static bool report_conditional(const ErrorContext *context)
{
    const Failure *failure = context->failure;
    for (uint32_t back = 1; found_is(failure, ":") && back <= context->length; back++) {
        const Phrase *token = failure_before(failure, back);
        if (!phrase_is(token, "user_operator") || !token_is(failure, token, "?"))
            continue;
        if (back == 1)
            return report(failure, (Span){token->span.start, failure_found(failure).end}, "'?\?'",
                          "an optional's fallback is written 'maybe ?? other'", "??");
        return report(failure, token->span, "'if' and 'else'",
                      "'if' has a value: write 'if c { a } else { b }' for 'c ? a : b'", NULL);
    }
    return false;
}

/* `x: int = 1` and `= { x: 1 }` start like a labelled loop, and fail after the colon. */
static bool report_false_label(const ErrorContext *context)
{
    const Failure *failure = context->failure;
    const Phrase *colon = failure_before(failure, 1);
    if (!phrase_is(colon, ":") || !failure_expects(failure, "while") ||
        failure_expects(failure, "number"))
        return false;
    const char *hint = "a variable is declared with 'var x: int = 1', and only a loop has a label";
    if (phrase_is(failure_before(failure, 3), "{") && phrase_is(failure_before(failure, 4), "="))
        hint = NEW_HINT;
    else if (token_is(failure, failure_before(failure, 2), "try except"))
        hint = TRY_HINT;
    return report(failure, colon->span, "the end of the statement", hint, NULL);
}

static bool is_type_character(char c)
{
    return is_word_start(c) || (c && strchr("0123456789_,.[]?<> ", c));
}

/* `Stack<int>.empty()` and `Map<string, int>()` start as comparisons, and fail by their `>`. */
static bool report_type_arguments(const ErrorContext *context)
{
    enum { MOST_TOKENS_OF_TYPE = 16 };
    const Failure *failure = context->failure;
    if (!failure_expects(failure, "user_operator") && !failure_expects(failure, "number"))
        return false;
    for (uint32_t back = MOST_TOKENS_OF_TYPE; back > 1; back--) {
        const Phrase *name = failure_before(failure, back);
        const char *text =
            phrase_is(name, "identifier") ? failure_text(failure, name->span.end) : "";
        if (text[0] != '<' || !is_word_start(text[1]))
            continue;
        uint32_t length = 1;
        for (int depth = 1; depth > 0 && is_type_character(text[length]); length++)
            depth += (text[length] == '<') - (text[length] == '>');
        Span span = {name->span.end, name->span.end + length};
        if (text[length - 1] != '>' || (text[length] != '(' && text[length] != '.') ||
            failure->found.span.start > span.end)
            continue;
        diag_hint(
            failure->unit,
            diagnose(failure->unit, E_MISPLACED, span, "type arguments can stand only in a type"),
            "they are inferred from the values, or from the type that is wanted: "
            "'var s: Stack<int> = Stack.empty()'");
        return true;
    }
    return false;
}

bool foreign_syntax_report(const ErrorContext *context)
{
    const Failure *failure = context->failure;
    if (failure_expects(failure, "user_operator") &&
        report_foreign(failure, failure_found(failure), infix_words, COUNT_OF(infix_words)))
        return true;
    return report_leading_name(context) || report_split_symbol(context) ||
           report_conditional(context) || report_false_label(context) ||
           report_type_arguments(context);
}
