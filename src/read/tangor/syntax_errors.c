#include "read/tangor/syntax_errors.h"

#include "read/tangor/reader.h"

#include <string.h>

static const char *const keywords[] = {
    "break",  "class", "const", "continue", "else", "enum",   "export",
    "extern", "false", "for",   "fun",      "if",   "import", "in",
    "match",  "new",   "null",  "return",   "true", "var",    "while",
};

static Inside inside_of(const Failure *failure)
{
    const Phrase *bracket = failure_open_bracket(failure);
    if (!bracket)
        return INSIDE_STATEMENTS;
    const Phrase *before = bracket - failure->stack.items >= 1 ? bracket - 1 : NULL;
    int back = before && strcmp(before->symbol, "type_parameters") == 0 ? 3 : 2;
    const Phrase *keyword = bracket - failure->stack.items >= back ? bracket - back : NULL;
    if (phrase_is(bracket, "["))
        return INSIDE_SQUARE_BRACKETS;
    if (phrase_is(bracket, "${"))
        return INSIDE_INTERPOLATION;
    if (phrase_is(bracket, "(")) {
        if (phrase_is(before, "fun") || phrase_is(keyword, "fun"))
            return INSIDE_PARAMETERS;
        return phrase_is(before, "for") ? INSIDE_FOR_PATTERN : INSIDE_PARENTHESES;
    }
    if (phrase_is(keyword, "class") || phrase_is(keyword, "resource"))
        return INSIDE_CLASS;
    if (phrase_is(keyword, "interface"))
        return INSIDE_INTERFACE;
    if (phrase_is(keyword, "enum"))
        return INSIDE_ENUM;
    if (phrase_is(keyword, "new"))
        return INSIDE_NEW;
    return phrase_is(keyword, "match") ? INSIDE_MATCH : INSIDE_STATEMENTS;
}

/* Counts the tokens back to a terminator or an open bracket. */
static uint32_t length_so_far(const Failure *failure)
{
    uint32_t length = 0;
    for (unsigned depth = 0; length < failure->tokens.count; length++) {
        const Phrase *token = failure_before(failure, length + 1);
        bool is_terminator = phrase_is(token, "_newline") || phrase_is(token, ";");
        if (depth == 0 && (is_terminator || phrase_opens(token)))
            break;
        depth += phrase_closes(token);
        depth -= phrase_opens(token);
    }
    return length;
}

/* Lists the tokens that would move the construct on. Those that would only lengthen the expression
   or type just read are left out: there are many, and they are seldom what is missing. */
static const char *list_tokens(const ErrorContext *context)
{
    static const Expectation tokens[] = {
        {"identifier", "a name", NULL},
        {"fun", "'fun'", NULL},
        {"class", "'class'", "_newline"},
        {"enum", "'enum'", "_newline"},
        {"\"", "a string", NULL},
        {"in", "'in'", "user_operator"},
        {"catch", "'catch'", "user_operator"},
        {"format", "a format", NULL},
        {":", "':'", "user_operator"},
        {"(", "'('", "["},
        {"->", "'->'", "?"},
        {"=", "'='", "user_operator"},
        {"=>", "'=>'", NULL},
        {"{", "'{'", NULL},
        {"if", "'if'", "=>"},
        {",", "','", "=>"},
        {">", "'>'", "user_operator"},
        {")", "')'", NULL},
        {"]", "']'", NULL},
        {"}", "'}'", "_newline"},
        {"_newline", "the end of the line", NULL},
    };
    const char *list = failure_list_expected(context->failure, tokens, COUNT_OF(tokens));
    return list ? list : "':'";
}

/* What starts an item of the braces around, where one may start; or NULL. */
static const char *wanted_item(const ErrorContext *context)
{
    const Failure *failure = context->failure;
    if (!failure_expects(failure, ";") || failure_expects(failure, "_newline"))
        return NULL;
    bool at_end = failure_is_at_end(failure);
    char found = *failure_text(failure, failure->found.span.start);
    if (failure_expects(failure, "}") && (at_end || found == ')' || found == ']'))
        return "'}'";
    switch (context->inside) {
    case INSIDE_CLASS:
        return "a field, a method or '}'";
    case INSIDE_ENUM:
        return "a case, a method or '}'";
    case INSIDE_INTERFACE:
        return "a method or '}'";
    case INSIDE_MATCH:
        return "a pattern or '}'";
    case INSIDE_NEW:
        return "a field's name or '}'";
    default:
        return "a statement";
    }
}

static const char *wanted(const ErrorContext *context)
{
    const Failure *failure = context->failure;
    const char *item = wanted_item(context);
    if (item)
        return item;
    if (failure_expects(failure, "number"))
        return "an expression";
    if (failure_expects(failure, "named_type"))
        return "a type";
    if (failure_expects(failure, "identifier"))
        return "a name";
    if (failure_is_at_end(failure) && failure_expects(failure, "}"))
        return "'}'";
    if (context->inside == INSIDE_STATEMENTS && failure_expects(failure, "_newline") &&
        failure_expects(failure, "user_operator"))
        return "the end of the statement";
    return list_tokens(context);
}

static const Phrase *open_quote(const Failure *failure)
{
    uint32_t at = failure->stack.count - 1;
    while (!phrase_is(&failure->stack.items[at], "\"") &&
           !phrase_is(&failure->stack.items[at], "\"\"\""))
        at--;
    return &failure->stack.items[at];
}

static void report_unclosed_lines(const Failure *failure)
{
    Position end = failure_before(failure, 1)->span.end;
    if (*failure_text(failure, end) != '\\') {
        diagnose(failure->unit, E_UNCLOSED_STRING, open_quote(failure)->span,
                 "this string is not closed: expected '\"\"\"' before the end of the file");
        return;
    }
    Diagnostic *error = diagnose(failure->unit, E_INVALID_ESCAPE, (Span){end, end + 1},
                                 "a backslash cannot end a line of a string");
    diag_hint(failure->unit, error, "write '\\\\' for a backslash");
}

/* Without its closing quotes, `r"` passes for a name, and `r"""` for an empty string. */
static bool report_unclosed_raw_string(const Failure *failure)
{
    const Phrase *last = failure_before(failure, 1);
    if (!last || *failure_text(failure, last->span.end) != '"')
        return false;
    bool is_triple = failure_reads(failure, last->span, "r\"\"");
    if (!is_triple && !failure_reads(failure, last->span, "r"))
        return false;
    diagnose(failure->unit, E_UNCLOSED_STRING, (Span){last->span.start, last->span.end + 1},
             "this string is not closed: expected %s",
             is_triple ? "'\"\"\"' before the end of the file" : "'\"' before the end of the line");
    return true;
}

static void report_unclosed_string(const ErrorContext *context)
{
    const Failure *failure = context->failure;
    Unit *unit = failure->unit;
    Span quote = open_quote(failure)->span;
    Position end = failure_before(failure, 1)->span.end;
    const char *text =
        arena_text(&unit->arena, failure_text(failure, quote.start), end - quote.start);
    Diagnostic *error =
        diagnose(unit, E_UNCLOSED_STRING, (Span){quote.start, end},
                 "this string is not closed: expected '\"' before the end of the line");
    if (hint_at_curly_quote(unit, error, text))
        return;
    if (strstr(text, "\\\""))
        diag_hint(unit, error,
                  "'\\\"' is a quote inside the string; a backslash is written '\\\\'");
    else if (context->inside == INSIDE_INTERPOLATION)
        diag_note(unit, error, failure_open_bracket(failure)->span, "this '${' is not closed");
    else
        diag_hint(unit, error,
                  "write '\\n' for a line break, or put several lines between '\"\"\"'");
}

static void report_unclosed_comment(const Failure *failure)
{
    Position start = failure->found.span.start;
    Diagnostic *error =
        diagnose(failure->unit, E_UNCLOSED_COMMENT, (Span){start, start + 2},
                 "this comment is not closed: expected '*/' before the end of the file");
    if (strstr(failure_text(failure, start + 2), "/*"))
        diag_hint(failure->unit, error, "comments nest, so each '/*' inside needs its own '*/'");
}

static void report_unclosed_character(const Failure *failure)
{
    Diagnostic *error = diagnose(
        failure->unit, E_UNCLOSED_CHARACTER, failure_found(failure),
        "this character is not closed: expected a single quote before the end of the line");
    diag_hint(failure->unit, error, "a character is written 'a' or '\\'', and a string \"text\"");
}

static const char *keyword_at(const Failure *failure, Span span)
{
    for (size_t i = 0; i < COUNT_OF(keywords); i++)
        if (failure_reads(failure, span, keywords[i]))
            return keywords[i];
    return NULL;
}

/* True if what follows a word on its line is what would follow a name. */
static bool is_used_as_name(const Failure *failure, Span word)
{
    const char *next = failure_text(failure, word.end);
    next += strspn(next, " \t");
    return *next && strchr("=:,).", *next) && strncmp(next, "=>", 2) != 0;
}

static bool found_is_name(const ErrorContext *context)
{
    const Failure *failure = context->failure;
    bool starts_loop = phrase_is(failure_before(failure, 1), "for") &&
                       strncmp(failure_text(failure, failure_found(failure).end), " in ", 4) != 0;
    bool only_name_fits = context->length > 0 && !starts_loop &&
                          !failure_expects(failure, "number") && !failure_is_on_later_line(failure);
    return failure_expects(failure, "identifier") &&
           (only_name_fits || is_used_as_name(failure, failure_found(failure)));
}

/* In `new = 3` the keyword is taken, and the `=` fails. After `var`, it is likelier that a name was
   left out. */
static bool last_is_name(const ErrorContext *context)
{
    const Phrase *last = failure_before(context->failure, 1);
    return last && !phrase_is(last, "var") && !phrase_is(last, "const") &&
           !phrase_is(last, "else") && !failure_expects(context->failure, "user_operator") &&
           is_used_as_name(context->failure, last->span);
}

static bool report_keyword(const Failure *failure, Span span)
{
    const char *keyword = keyword_at(failure, span);
    if (!keyword)
        return false;
    Diagnostic *error = diagnose(failure->unit, E_KEYWORD_AS_NAME, span,
                                 "expected a name, found the keyword '%s'", keyword);
    diag_hint(failure->unit, error, "a keyword cannot be a name; choose another, such as '%s_'",
              keyword);
    return true;
}

static bool report_keyword_as_name(const ErrorContext *context)
{
    const Failure *failure = context->failure;
    return (found_is_name(context) && report_keyword(failure, failure_found(failure))) ||
           (last_is_name(context) && report_keyword(failure, failure_before(failure, 1)->span));
}

/* Whether the text so far has that operator in parentheses, as its definition would. */
static bool has_section(const Failure *failure, const char *symbol)
{
    for (uint32_t i = 0; i < failure->tokens.count; i++) {
        const Phrase *token = &failure->tokens.items[i];
        if (phrase_is(token, "operator_symbol") && failure_reads(failure, token->span, symbol))
            return true;
    }
    return false;
}

/* `a++--b` and `a->-b` split into built-in symbols that make no expression. */
static bool report_split_run(const Failure *failure)
{
    const Phrase *last = failure_before(failure, 1);
    if (!last)
        return false;
    Position at = failure->found.span.start;
    Span run = tangor_run_around(failure->source, (Span){at, at});
    if (run.start == run.end)
        run = tangor_run_around(failure->source, (Span){last->span.end, last->span.end});
    const char *symbol =
        arena_text(&failure->unit->arena, failure_text(failure, run.start), run.end - run.start);
    bool is_split = strlen(symbol) > 2 && !failure_reads(failure, last->span, symbol) &&
                    (run.start < at || failure_expects(failure, "user_operator"));
    if (!is_split || !has_section(failure, symbol))
        return false;
    Diagnostic *error = diagnose(failure->unit, E_SPLIT_OPERATOR, run,
                                 "add spaces around '%s' to make it one operator", symbol);
    diag_fix_around(failure->unit, error, run, " ", " ");
    return true;
}

void tangor_explain(const Failure *failure)
{
    ErrorContext context = {failure, inside_of(failure), length_so_far(failure)};
    bool at_quote = *failure_text(failure, failure->found.span.start) == '\'';
    if (failure_expects(failure, "_closing_quotes")) {
        report_unclosed_lines(failure);
    } else if (failure_expects(failure, "string_text")) {
        report_unclosed_string(&context);
    } else if (phrase_is(&failure->found, "_unclosed_comment")) {
        report_unclosed_comment(failure);
    } else if (at_quote && failure_expects(failure, "character")) {
        report_unclosed_character(failure);
    } else if (!failure_report_character(failure, wanted(&context)) &&
               !report_unclosed_raw_string(failure) && !report_split_run(failure) &&
               !foreign_syntax_report(&context) && !report_keyword_as_name(&context)) {
        const char *hint = foreign_syntax_hint(&context);
        Diagnostic *error = failure_report(failure, wanted(&context));
        if (hint)
            diag_hint(failure->unit, error, "%s", hint);
    }
    advise_module_name(failure->unit, LIST_LAST(failure->unit->diagnostics), failure->found.span);
}
