/* The wording of BraneScript's syntax errors. */
#include "read/brane/reader.h"

#include <string.h>

/* What people bring from other languages. `?` stands for any one token, and `^` for the start of a
   statement. A rule applies where the text at fault is `found`, just after `before`. */
typedef struct {
    const char *before[3]; /* the nearest first */
    const char *found;     /* NULL for any */
    const char *hint;
} HintRule;

#define DECLARE "a variable is declared with 'let name := value;'"
#define DEFINE "a function is defined with 'func name(a, b) { ... }'"
#define UPDATE "write the assignment out, as in 'i := i + 1'"
#define BRANCHES "the branches are a list of blocks: 'parallel [sum] [{ ... }, { ... }];'"
#define PLACE "a block is placed with 'on \"site\" { ... }'"
#define COUNT "a loop is written 'for (let i := 0; i < len(array); i := i + 1) { ... }'"

static const HintRule hint_rules[] = {
    {{"+"}, "=", UPDATE},
    {{"-"}, "=", UPDATE},
    {{"*"}, "=", UPDATE},
    {{"/"}, "=", UPDATE},
    {{"+"}, "+", UPDATE},
    {{"-", "-"}, ";", UPDATE},
    {{"-", "-"}, ")", UPDATE},
    {{"=="}, "=", "write '=='"},
    {{"!="}, "=", "write '!='"},
    {{"*"}, "*", "BraneScript has no power operator"},
    {{"var", "^"}, NULL, DECLARE},
    {{"const", "^"}, NULL, DECLARE},
    {{"int", "^"}, NULL, DECLARE},
    {{"string", "^"}, NULL, DECLARE},
    {{"mut", "let"}, NULL, "any variable can change: leave out 'mut'"},
    {{"?", "let"}, ":", "a variable takes the type of its value: 'let name := value;'"},
    {{"?", "let"}, ";", "to give it a value later, write 'let name := null;'"},
    {{"fun", "^"}, NULL, DEFINE},
    {{"fn", "^"}, NULL, DEFINE},
    {{"def", "^"}, NULL, DEFINE},
    {{"function", "^"}, NULL, DEFINE},
    {{"struct", "^"}, NULL, "a class is defined with 'class Name { property: type; }'"},
    {{"on", "^"}, NULL, PLACE},
    {{"?", "on", "^"}, NULL, PLACE},
    {{"for"}, NULL, COUNT},
    {{"?", "(", "for"}, NULL, COUNT},
    {{"?", "let", "("}, "in", COUNT},
    {{"if"}, NULL, "the condition goes in parentheses"},
    {{"while"}, NULL, "the condition goes in parentheses"},
    {{"import"}, NULL, "a package is named without quotes or an extension: 'import name;'"},
    {{"[", "?", "import"}, NULL, "a version has three numbers: 'import name[1.0.0];'"},
    {{"?", "new"}, "(", "an instance is made with 'new Name { property := value }'"},
    {{"?", ":="}, "{", "an instance is made with 'new Name { property := value }'"},
    {{"parallel"}, NULL, BRANCHES},
    {{"]", "?", "["}, "{", BRANCHES},
    {{"#"}, NULL, "a comment starts with '//', and an attribute with '#['"},
    {{"not"}, NULL, "write '!'"},
    {{NULL}, "and", "write '&&'"},
    {{NULL}, "or", "write '||'"},
    {{NULL}, "'", "a string is written in double quotes"},
    {{NULL}, "?", "BraneScript has no '?': write an 'if'"},
};

static bool came_before(const Failure *failure, uint32_t back, const char *wanted)
{
    const Phrase *token = failure_before(failure, back);
    if (strcmp(wanted, "^") == 0)
        return !token || phrase_is(token, ";") || phrase_is(token, "{") || phrase_is(token, "}");
    return token && (strcmp(wanted, "?") == 0 || failure_reads(failure, token->span, wanted));
}

static bool rule_matches(const Failure *failure, const HintRule *rule)
{
    for (uint32_t i = 0; i < COUNT_OF(rule->before) && rule->before[i]; i++)
        if (!came_before(failure, i + 1, rule->before[i]))
            return false;
    return !rule->found || failure_reads(failure, failure_found(failure), rule->found);
}

/* Whether the innermost open bracket follows this keyword and a name. */
static bool is_inside(const Failure *failure, const char *keyword)
{
    const Phrase *bracket = failure_open_bracket(failure);
    return bracket && bracket - failure->stack.items >= 2 && phrase_is(bracket - 2, keyword);
}

/* Whether one of the last few parts on the stack is this name. */
static bool is_near(const Failure *failure, const char *name)
{
    const Phrase *last = failure->stack.count > 0 ? &LIST_LAST(failure->stack) : NULL;
    for (const Phrase *part = last; part && part >= failure->stack.items && last - part < 5; part--)
        if (failure_reads(failure, part->span, name))
            return true;
    return false;
}

static const char *advice(const Failure *failure)
{
    for (size_t i = 0; i < COUNT_OF(hint_rules); i++)
        if (rule_matches(failure, &hint_rules[i]))
            return hint_rules[i].hint;
    char found = *failure_text(failure, failure->found.span.start);
    if (found == '=')
        return failure_expects(failure, ":=") ? "':=' gives a value, and '==' compares"
                                              : "to compare, write '=='";
    if (phrase_is(&failure->found, ":=") && failure_expects(failure, ")"))
        return "an assignment is a statement; to compare, write '=='";
    if (is_inside(failure, "new"))
        return "properties are given as 'name := value', with commas between them";
    if (is_inside(failure, "class"))
        return "a class holds properties, 'name: type;', and methods, 'func name(self) { ... }'";
    if (is_inside(failure, "func") && (found == ':' || phrase_is(&failure->found, "identifier")))
        return "a parameter has no written type";
    if (found == '{' && is_near(failure, "elif"))
        return "write 'else if'";
    if (failure_expects(failure, "block") && !failure_expects(failure, "integer"))
        return found == '-' || found == ':'
                   ? "a function has no written result type"
                   : "the statements go in braces, even if there is only one";
    return NULL;
}

static const char *wanted(const Failure *failure)
{
    /* Those that would only lengthen the expression just read are left out. */
    static const Expectation tokens[] = {
        {"identifier", "a name", "."},
        {"version", "a version", NULL},
        {"string", "a literal", NULL},
        {"func", "'func'", NULL},
        {":=", "':='", ";"},
        {":", "':'", NULL},
        {"(", "'('", "."},
        {"[", "'['", "."},
        {"{", "'{'", NULL},
        {"if", "'if'", NULL},
        {"let", "'let'", NULL},
        {",", "','", NULL},
        {";", "';'", NULL},
        {")", "')'", NULL},
        {"]", "']'", NULL},
        {"}", "'}'", NULL},
    };
    bool at_end = failure_is_at_end(failure);
    if (failure_expects(failure, "while"))
        return at_end ? "'}'" : "a statement";
    if (failure_expects(failure, "new"))
        return failure_expects(failure, "let") ? "'let' or an assignment" : "an expression";
    if (failure_expects(failure, "array_type"))
        return "a type";
    return failure_list_expected(failure, tokens, COUNT_OF(tokens));
}

/* A string may span lines, so a missing quote shows only after the next one. */
static void note_long_string(const Failure *failure, Diagnostic *error)
{
    for (uint32_t i = 0; i < failure->tokens.count; i++) {
        Span span = failure->tokens.items[i].span;
        if (phrase_is(&failure->tokens.items[i], "string") &&
            memchr(failure_text(failure, span.start), '\n', span.end - span.start)) {
            diag_note(failure->unit, error, span, "this string runs past the end of its line");
            hint_at_curly_quote(failure->unit, error,
                                arena_text(&failure->unit->arena, failure_text(failure, span.start),
                                           span.end - span.start));
            return;
        }
    }
}

static bool is_closed(const char *string)
{
    for (string++; *string && *string != '"'; string++)
        string += string[0] == '\\' && string[1];
    return *string == '"';
}

static bool report_unclosed(const Failure *failure)
{
    Position start = failure->found.span.start;
    const char *text = failure_text(failure, start);
    if (*text == '"' && !is_closed(text)) {
        note_long_string(failure, failure_report_unclosed(failure, start));
        return true;
    }
    bool has_slash = *text == '*' && phrase_is(failure_before(failure, 1), "/");
    if (strncmp(text - has_slash, "/*", 2) != 0)
        return false;
    failure_report_unclosed(failure, start - has_slash);
    return true;
}

static bool is_keyword(const Failure *failure, Span span)
{
    static const char *const keywords[] = {
        "break",  "class", "continue", "else", "false",    "for",    "func", "if",
        "import", "let",   "new",      "null", "parallel", "return", "true", "while",
    };
    for (size_t i = 0; i < COUNT_OF(keywords); i++)
        if (failure_reads(failure, span, keywords[i]))
            return true;
    return false;
}

static void offer_fix(const Failure *failure, Diagnostic *error)
{
    Unit *unit = failure->unit;
    Span found = failure_found(failure);
    bool follows_operand = failure_expects(failure, "==");
    if (failure_reads(failure, found, "=") && failure_expects(failure, ":="))
        diag_fix(unit, error, found, ":=");
    else if (failure_reads(failure, found, "=") && follows_operand)
        diag_fix(unit, error, found, "==");
    else if (failure_reads(failure, found, "and") && follows_operand)
        diag_fix(unit, error, found, "&&");
    else if (failure_reads(failure, found, "or") && follows_operand)
        diag_fix(unit, error, found, "||");
    else if (error->span.start == error->span.end && failure_expects(failure, ";"))
        diag_fix(unit, error, error->span, ";");
}

void brane_explain(const Failure *failure)
{
    if (report_unclosed(failure) || failure_report_character(failure, wanted(failure)))
        return;
    Diagnostic *error = failure_report(failure, wanted(failure));
    bool wants_name = failure_expects(failure, "identifier") &&
                      !failure_expects(failure, "integer") && !came_before(failure, 1, "^");
    const char *hint = wants_name && is_keyword(failure, failure_found(failure))
                           ? "a keyword cannot be a name"
                           : advice(failure);
    if (hint)
        diag_hint(failure->unit, error, "%s", hint);
    offer_fix(failure, error);
    if (phrase_is(failure_before(failure, 1), "string"))
        note_long_string(failure, error);
}
