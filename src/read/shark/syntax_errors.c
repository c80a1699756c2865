/* Words the first syntax error of a sharkC64 file. */
#include "base/text.h"
#include "read/failure.h"
#include "read/shark/reader.h"

#include <ctype.h>
#include <string.h>

static const char *const keywords[] = {
    "and",    "at",   "boolean", "byte", "dat", "do",  "downto", "else",  "end",  "false",
    "for",    "fun",  "if",      "init", "int", "is",  "module", "not",   "or",   "own",
    "return", "then", "to",      "true", "use", "val", "var",    "while", "word", "xor",
};

/* What programmers bring from other languages. */
typedef struct {
    const char *before; /* the last token's text, or NULL for any */
    const char *found;  /* what the rest of the text starts with */
    const char *wanted; /* a token that must be expected, or NULL */
    const char *hint;
} HintRule;

#define NO_ELSE_IF "write 'else if', and give each 'if' its own 'end'"
#define NO_JUMPS "a loop is left by its condition, or by 'return'"
#define NO_REMAINDER "sharkC64 has no remainder; for a power of two, mask with 'and'"
#define NO_SHIFTS "there are no shifts; add a number to itself to double it"
#define NO_TEXT "there are no strings or characters; write screen codes, as in '{8, 9}'"
#define ONLY_LINE_COMMENTS "a comment starts with '//', and ends with its line"
#define PLAIN_END "every block ends with a plain 'end'"
#define WRITE_IT_OUT "write it out, as in 'x := x + 1'"

static const HintRule hint_rules[] = {
    {"=", "=", NULL, "one '=' compares"},
    {"<", "<", NULL, NO_SHIFTS},
    {">", ">", NULL, NO_SHIFTS},
    {"=", "<", NULL, "write '<='"},
    {"=", ">", NULL, "write '>='"},
    {":", "=", NULL, "write ':=' without a space"},
    {"/", "*", NULL, ONLY_LINE_COMMENTS},
    {"*", "*", NULL, "sharkC64 has no powers, and no multiplication"},
    {"break", "", NULL, NO_JUMPS},
    {"continue", "", NULL, NO_JUMPS},
    {"elif", "", NULL, NO_ELSE_IF},
    {"elsif", "", NULL, NO_ELSE_IF},
    {"elseif", "", NULL, NO_ELSE_IF},
    {"endif", "", NULL, PLAIN_END},
    {"mod", "", NULL, NO_REMAINDER},
    {"div", "", NULL, "sharkC64 has no division"},
    {"next", "", NULL, PLAIN_END},
    {"repeat", "", NULL, "the loops are 'while' and 'for'"},
    {"begin", "", NULL, "a module's statements follow 'init', and a function's follow 'is'"},
    {"import", "", NULL, "other modules are listed after 'use'"},
    {"function", "", NULL, "a function starts with 'fun'"},
    {"procedure", "", NULL, "a function starts with 'fun'"},
    {"{", "}", NULL, "an array has at least one element"},
    {",", "}", NULL, "no comma follows the last value"},
    {NULL, "=", ":=", "':=' assigns, and '=' compares"},
    {NULL, ":=", "=", "'=' compares, and ':=' assigns"},
    {NULL, "+=", NULL, WRITE_IT_OUT},
    {NULL, "-=", NULL, WRITE_IT_OUT},
    {NULL, "++", NULL, WRITE_IT_OUT},
    {NULL, "--", NULL, WRITE_IT_OUT},
    {NULL, "!=", NULL, "write '<>'"},
    {NULL, "!", NULL, "write 'not'"},
    {NULL, "~", NULL, "write 'not'"},
    {NULL, "&", NULL, "write 'and'"},
    {NULL, "|", NULL, "write 'or'"},
    {NULL, "^", NULL, "write 'xor'"},
    {NULL, "%", "+", NO_REMAINDER},
    {NULL, "\"", NULL, NO_TEXT},
    {NULL, "'", NULL, NO_TEXT},
    {NULL, "/*", NULL, ONLY_LINE_COMMENTS},
    {NULL, "(*", NULL, ONLY_LINE_COMMENTS},
    {NULL, "#", NULL, ONLY_LINE_COMMENTS},
    {NULL, "_", NULL, "a name starts with a letter"},
    {NULL, "step ", "do", "a 'for' loop steps by one; use 'while' for any other step"},
    {NULL, "{", "number", "values between braces belong only in a declaration"},
    {NULL, "{", "+", "a block starts with 'then' or 'do', and ends with 'end'"},
    {NULL, "{", "is", "a function's statements follow 'is', without braces"},
    {NULL, "[", "{", "an array's values stand between braces, as in '{1, 2, 3}'"},
    {"]", "[", NULL, "both indexes stand in one pair of brackets, as in 'screen[row, column]'"},
    {"byte", "[", NULL, "a function cannot take or return an array"},
    {NULL, "->", "is", "the result's type follows a colon, as in ': byte'"},
    {"end", "module", NULL, "each module has a file of its own"},
    {NULL, ".s64", NULL, "a module is named without its file's extension"},
    {NULL, "at ", "init", "the address comes before the value, as in 'x : byte at $0400 := 1'"},
    {NULL, ";", "var", "';' stands only among statements"},
};

bool shark_takes_expression(const Unit *unit, const Source *source)
{
    return unit->settings.print_last && !source->is_file;
}

void shark_report_no_module(Unit *unit, Span span)
{
    Diagnostic *error =
        diagnose(unit, E_UNEXPECTED_TOKEN, span, "expected 'module' at the start of the file");
    diag_hint(unit, error, "a file holds 'module', its name, its sections and 'end'");
}

static const char *text_of(const Failure *failure, Span span)
{
    return arena_text(&failure->unit->arena, failure_text(failure, span.start),
                      span.end - span.start);
}

/* The first character after the span that is not a space or a tab. */
static int next_on_line(const Failure *failure, Span span)
{
    const char *after = failure_text(failure, span.end);
    return (unsigned char)after[strspn(after, " \t")];
}

/* Goes by the text, since a token that cannot stand here may not have been looked for. */
static bool found_is(const Failure *failure, const char *text)
{
    return failure_reads(failure, failure_found(failure), text);
}

static const char *keyword_like(const char *word)
{
    for (size_t i = 0; i < COUNT_OF(keywords); i++)
        if (text_equals_in_any_case(word, keywords[i]))
            return keywords[i];
    return NULL;
}

static bool is_in_module(const Failure *failure)
{
    return failure->stack.count > 0 && phrase_is(&failure->stack.items[0], "module");
}

/* The grammar calls both the keyword and the end of the file "end". Where no section and no
   statement could come instead, the end of the file is meant. */
static bool is_complete(const Failure *failure)
{
    return failure_expects(failure, "end") && !failure_expects(failure, "init") &&
           !failure_expects(failure, ";");
}

/* Lists the tokens that would move the construct on, and not those that would lengthen it. */
static const char *list_tokens(const Failure *failure)
{
    static const Expectation tokens[] = {
        {"then", "'then'", NULL}, {"do", "'do'", NULL},
        {"to", "'to'", NULL},     {"downto", "'downto'", NULL},
        {":", "':'", NULL},       {":=", "':='", NULL},
        {"(", "'('", "+"},        {",", "','", NULL},
        {")", "')'", NULL},       {"]", "']'", NULL},
        {"}", "'}'", NULL},       {"is", "'is'", NULL},
    };
    return failure_list_expected(failure, tokens, COUNT_OF(tokens));
}

static const char *wanted(const Failure *failure)
{
    bool takes_name = failure_expects(failure, "identifier");
    if (failure_expects(failure, "number"))
        return "an expression";
    if (failure_expects(failure, "byte"))
        return "a type";
    if (failure_expects(failure, ";") && takes_name)
        return failure_is_at_end(failure) ? "'end'" : "a statement or 'end'";
    if (failure_expects(failure, "init"))
        return failure_is_at_end(failure) ? "'end'"
               : takes_name               ? "a declaration, a section or 'end'"
                                          : "a section, 'fun', 'init' or 'end'";
    if (takes_name)
        return failure_expects(failure, "is") ? "a declaration or 'is'" : "a name";
    const char *tokens = list_tokens(failure);
    return tokens                  ? tokens
           : is_in_module(failure) ? "nothing after the module's 'end'"
                                   : "an operator";
}

static const char *foreign_syntax_hint(const Failure *failure)
{
    const char *found = failure_text(failure, failure->found.span.start);
    const Phrase *last = failure_before(failure, 1);
    for (const HintRule *rule = hint_rules; rule < hint_rules + COUNT_OF(hint_rules); rule++)
        if ((!rule->before || (last && failure_reads(failure, last->span, rule->before))) &&
            strncmp(found, rule->found, strlen(rule->found)) == 0 &&
            (!rule->wanted || failure_expects(failure, rule->wanted)))
            return rule->hint;
    return NULL;
}

/* For a keyword that cannot stand where it does. */
static const char *keyword_hint(const Failure *failure, const char *word)
{
    int next = next_on_line(failure, failure_found(failure));
    const char *spaced = arena_format(&failure->unit->arena, " %s ", word);
    bool is_section = strstr(" use own val dat var ", spaced);
    bool is_type = strstr(" boolean byte word int ", spaced);
    if (failure_expects(failure, "identifier") &&
        (next == ':' || next == ',' || phrase_is(failure_before(failure, 1), "fun") ||
         phrase_is(failure_before(failure, 1), "module")))
        return arena_format(&failure->unit->arena, "'%s' is a keyword, so it cannot be a name",
                            word);
    if (is_type && failure_expects(failure, "identifier"))
        return next == '(' ? "a cast stands before its operand, as in '(byte.lo)x'"
                           : "a declaration is the name and then the type, as in 'x : byte'";
    if (is_section && failure_expects(failure, "is"))
        return "a function can have only 'val' and 'var' sections";
    if (is_section && failure_expects(failure, ";"))
        return "a module's sections come before its functions, and a function's before 'is'";
    if (strcmp(word, "fun") == 0 && failure_expects(failure, ";"))
        return "functions come before 'init', and after the 'end' of every block above";
    return NULL;
}

/* The word at fault, or the one before it, may be a keyword gone wrong. */
static const char *spelling_hint(const Failure *failure, const char *word)
{
    const Phrase *last = failure_before(failure, 1);
    const char *previous = phrase_is(last, "identifier") ? text_of(failure, last->span) : "";
    const char *keyword = keyword_like(previous) ? keyword_like(previous) : keyword_like(word);
    if (keyword && strcmp(keyword, word) != 0)
        return arena_format(&failure->unit->arena, "keywords are in lower case: '%s'", keyword);
    bool blames_previous = strlen(previous) > (failure_is_on_later_line(failure) ? 3 : 2) &&
                           failure_expects(failure, ":=");
    Suggestion suggestion = {.wanted = blames_previous ? previous : word};
    for (size_t i = 0; i < COUNT_OF(keywords) && strlen(suggestion.wanted) > 2; i++)
        if (blames_previous || failure_expects(failure, keywords[i]))
            suggestion_offer(&suggestion, keywords[i]);
    if (suggestion.best && (blames_previous || phrase_is(&failure->found, "identifier")))
        return arena_format(&failure->unit->arena, "is '%s' meant to be '%s'?", suggestion.wanted,
                            suggestion.best);
    return NULL;
}

/* Whether the token `back` places before the fault follows a name in parentheses on its line, as
   the operand of a cast would. */
static bool follows_false_cast(const Failure *failure, uint32_t back)
{
    const Phrase *close = failure_before(failure, back + 1);
    if (!phrase_is(close, ")") || !phrase_is(failure_before(failure, back + 2), "identifier"))
        return false;
    uint32_t open = back + (phrase_is(failure_before(failure, back + 3), ".") ? 5 : 3);
    return phrase_is(failure_before(failure, open), "(") &&
           !phrase_is(failure_before(failure, open + 1), "identifier") &&
           isalnum(next_on_line(failure, close->span));
}

static bool looks_like_value(const Failure *failure)
{
    int next = next_on_line(failure, failure_found(failure));
    return !isalpha((unsigned char)*failure_text(failure, failure_found(failure).start)) ||
           next == '+' || next == '-';
}

static const char *situation_hint(const Failure *failure)
{
    const Phrase *last = failure_before(failure, 1);
    bool follows_name = phrase_is(last, "identifier") && failure_expects(failure, ":=");
    if (phrase_is(failure_before(failure, 1 + follows_name), "return"))
        return "'return' takes no value: assign the result to the function's name first";
    if ((follows_name || phrase_is(&failure->found, "number")) &&
        follows_false_cast(failure, follows_name))
        return "a cast is one like '(byte.lo)', and a copy takes '(array.up)' or '(array.down)'";
    if (phrase_is(last, "number") && *failure_text(failure, last->span.end) == '.')
        return "sharkC64 has only whole numbers";
    if (phrase_is(last, ":") && failure_expects(failure, "at") && looks_like_value(failure))
        return "':' is followed by a type, and ':=' by a value";
    if (failure_expects(failure, "byte") && !failure_expects(failure, "number"))
        return "the types are boolean, byte, word and int";
    if (is_in_module(failure) && is_complete(failure) && phrase_is(last, "end") &&
        !phrase_is(&failure->found, "") && !found_is(failure, "."))
        return "that 'end' closes the module; a function with 'is' has no 'end' of its own";
    if (phrase_is(last, ")") && found_is(failure, "."))
        return "calls are chained only in a statement of their own";
    if (follows_name && failure_expects(failure, "(") && failure_is_on_later_line(failure))
        return "a call has parentheses after the name";
    if (follows_name && found_is(failure, ":"))
        return "variables are declared in a 'var' section";
    if (phrase_is(last, "identifier") && found_is(failure, ",") && failure_open_bracket(failure))
        return "each parameter has its own type, as in '(a : byte, b : byte)'";
    if (failure_expects(failure, ",") && phrase_is(&failure->found, "identifier") &&
        !failure_is_on_later_line(failure))
        return "is a comma missing?";
    if (failure_expects(failure, "init") && !failure_expects(failure, ";") &&
        (phrase_is(&failure->found, "identifier") || found_is(failure, "if") ||
         found_is(failure, "while") || found_is(failure, "for")))
        return "declarations follow 'val' or 'var', and statements follow 'init'";
    if (!is_in_module(failure) && failure->tokens.count < 2)
        return "the code for 'eval' is one expression, or a whole module";
    return NULL;
}

static bool opens_block(const Phrase *phrase)
{
    return phrase_is(phrase, "if") || phrase_is(phrase, "while") || phrase_is(phrase, "for");
}

/* When an `end` is missing, each later one closes the wrong block. The first to be indented less
   than the line of its opener shows which block really lacks it. */
static void note_open_block(const Failure *failure, Diagnostic *error)
{
    LIST(const Phrase *) open = {0};
    for (uint32_t i = 0; i < failure->tokens.count; i++) {
        const Phrase *token = &failure->tokens.items[i];
        if (opens_block(token))
            LIST_PUSH(&failure->unit->arena, open, token);
        if (!phrase_is(token, "end") || open.count == 0)
            continue;
        const Phrase *opener = open.items[--open.count];
        if (failure_indentation(failure, token->span.start) <
            failure_indentation(failure, opener->span.start)) {
            diag_note(failure->unit, error, opener->span,
                      "by the indentation, this '%s' has no 'end'", opener->symbol);
            return;
        }
    }
    if (open.count > 0)
        diag_note(failure->unit, error, LIST_LAST(open)->span, "this '%s' has no 'end'",
                  LIST_LAST(open)->symbol);
}

static bool has_else_if(const Failure *failure)
{
    for (uint32_t i = 1; i < failure->tokens.count; i++) {
        const Phrase *token = &failure->tokens.items[i];
        if (phrase_is(token, "if") && phrase_is(token - 1, "else") &&
            next_on_line(failure, token[-1].span) == 'i')
            return true;
    }
    return false;
}

/* Whether nothing is missing from the text so far but, perhaps, an `end`. */
static bool is_between_parts(const Failure *failure)
{
    return failure_expects(failure, "end") || failure_expects(failure, "is");
}

/* What the text at fault was meant to be, where it is another spelling of what could come next. */
static const char *respelling(const Failure *failure, const char *word)
{
    static const char *const spellings[][2] = {{"=", ":="}, {":=", "="}};
    for (size_t i = 0; i < COUNT_OF(spellings); i++)
        if (strcmp(word, spellings[i][0]) == 0 && failure_expects(failure, spellings[i][1]))
            return spellings[i][1];
    const char *keyword = keyword_like(word);
    return keyword && strcmp(keyword, word) != 0 && failure_expects(failure, keyword) ? keyword
                                                                                      : NULL;
}

void shark_explain(const Failure *failure)
{
    if (failure_report_character(failure, wanted(failure)))
        return;
    if (!is_in_module(failure) && !shark_takes_expression(failure->unit, failure->source)) {
        shark_report_no_module(failure->unit, failure->tokens.count > 0
                                                  ? failure->tokens.items[0].span
                                                  : failure_found(failure));
        return;
    }
    Diagnostic *error = is_between_parts(failure) && !failure_is_at_end(failure)
                            ? failure_report_stray(failure, wanted(failure))
                            : failure_report(failure, wanted(failure));
    const char *word = text_of(failure, failure_found(failure));
    const char *hint = foreign_syntax_hint(failure);
    if (!hint && keyword_like(word) && strcmp(keyword_like(word), word) == 0)
        hint = keyword_hint(failure, word);
    hint = hint ? hint : spelling_hint(failure, word);
    hint = hint ? hint : situation_hint(failure);
    bool lacks_end =
        failure_expects(failure, ";") &&
        (failure_is_at_end(failure) || found_is(failure, "fun") || found_is(failure, "init"));
    if (!hint && lacks_end && has_else_if(failure))
        hint = "the 'if' of an 'else if' needs an 'end' of its own";
    if (hint)
        diag_hint(failure->unit, error, "%s", hint);
    diag_fix(failure->unit, error, failure_found(failure), respelling(failure, word));
    if (lacks_end)
        note_open_block(failure, error);
}
