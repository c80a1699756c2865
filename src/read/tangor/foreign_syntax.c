/* Syntax from other languages, recognised by the tokens around a syntax error. They are looked for
   only once parsing has failed, so all of these words stay free to be names. */
#include "read/tangor/syntax_errors.h"

#include <string.h>

#define VARIABLE_HINT "declare a variable with 'var x = 1', or a constant with 'const x = 1'"
#define CLASS_HINT "write 'class Point { x: int; y: int }'"
#define FUNCTION_HINT "a function is written 'fun add(a, b) = a + b' or 'fun greet(name) { ... }'"
#define LAMBDA_HINT "a lambda is written 'fun(x) = x + 1', or '(_ + 1)' for short"
#define MATCH_HINT "write 'match x { 1, 2 => \"few\"; _ => \"many\" }'"
#define FOR_HINT "a loop is written 'for i in 0..n { ... }' or 'for x in xs { ... }'"
#define NEW_HINT "an instance is written 'new Point { x: 1, y: 2 }'"
#define FIELD_HINT "a field is written 'name: type', with no keyword before it"
#define IMPORT_HINT "write 'import \"geometry.tg\"', and use its names as 'geometry.area'"
#define BRACES_HINT "a body always stands in braces: 'if x > 0 { ... } else { ... }'"
#define TUPLE_HINT "several values stand in parentheses: 'var a, b = (1, 2)', '(a, b) = (b, a)'"
#define OPEN_HINT "an optional is opened with 'if var x = opt { ... }'"
#define COLON_HINT "a type follows a colon: 'x: int', 'xs: int[3]'"
#define CONVERSION_HINT "a conversion is written like a call: 'double(n)'"
#define RANGE_HINT "only a slice may leave out an end of its range: 'xs[1..]', 'xs[..n]'"
#define TRY_HINT "write 'try { ... } catch e: Bad { ... } catch e { ... }'"
#define GUARD_HINT "a guard is written 'n if n > 0 => ...'"
#define ALIAS_HINT "another name for a type is written 'type Grid = int[][]'"
#define INTERFACE_HINT "write 'interface Shape { fun area(self) -> double }'"

/* In all these tables, a list is its words with a space between them. */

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
    {"is", "'=='", "compare with '==', as in 'x == null'", "=="},
    {"elif elsif elseif", "'else if'", "write '} else if x > 0 {'", "else if"},
};

static const char type_words[] = "int uint int8 int16 int32 int64 uint8 uint16 uint32 uint64 byte "
                                 "float double bool string char long short unsigned";

/* A hint applies if every condition that is given holds. */
typedef struct {
    Inside inside;
    const char *first;   /* a list: the first token of the statement, member or bracket */
    const char *last;    /* a list: the token before the one at fault */
    const char *found;   /* a list: the text at fault, or for symbols its beginning */
    const char *expects; /* a symbol of the grammar */
    const char *unless;  /* one that must not be expected */
    const char *hint;
} HintRule;

/* The first that applies is given, so the narrow ones come first. */
static const HintRule hint_rules[] = {
    {.found = "#include #import",
     .hint = "to call C, write 'extern \"math.h\" fun cbrt(x: double) -> double'"},
    {.found = "#", .hint = "a comment starts with '//', or stands between '/*' and '*/'"},
    {.found = "`", .hint = "a string stands in double quotes, and may hold values: \"x is ${x}\""},
    {.found = "\\",
     .hint = "a line goes on by itself after an operator or a comma, and inside ( ) and [ ]"},
    {.found = "::", .hint = "a member or a case is reached with a dot: 'Shape.Circle'"},
    {.found = "$", .expects = "number", .hint = "a name needs no '$'; only a string has '${name}'"},
    {INSIDE_FOR_PATTERN, .hint = FOR_HINT},
    {.first = "for",
     .found = ",",
     .expects = "in",
     .unless = "[",
     .hint = "several names stand in parentheses: 'for (key, value) in map'"},
    {.last = ".. ...",
     .found = "=>",
     .hint = "a range in a pattern has both its ends; or write 'n if n >= 1 => ...'"},
    {.last = "..", .found = "= <", .hint = "'a..b' stops before 'b', and 'a...b' includes it"},
    {.first = "for", .expects = "in", .unless = "[", .hint = FOR_HINT},
    {.last = "for", .hint = FOR_HINT},
    {.first = "for",
     .found = "step by downTo",
     .hint = "a range counts up by one; for any other step, use 'while'"},
    {.first = "if while", .last = "if while", .found = "const", .hint = OPEN_HINT},
    {.first = "if while",
     .found = ", ;",
     .expects = "{",
     .hint = "a condition is one test: join tests with '&&', or nest two 'if's"},
    {.first = "if while",
     .found = "( .",
     .expects = "=",
     .hint = "'if var' opens an optional; take an enum apart with 'match'"},
    {.first = "import", .last = "as", .hint = "write 'import \"long-name.tg\" as name'"},
    {.first = "import", .hint = IMPORT_HINT},
    {.last = "export", .hint = "only a function, a class, a resource or an enum can be exported"},
    {.first = "extern", .found = "{ =", .hint = "an 'extern' function has no body: C defines it"},
    {.first = "class enum fun interface resource type",
     .found = ": = extends",
     .expects = ">",
     .hint = "a type parameter is only a name: each use is checked with its own types"},
    {.first = "class enum fun interface resource type",
     .found = "[",
     .expects = "type_parameters",
     .hint = "type parameters follow the name: 'class Stack<T>', 'fun first<T>(xs: T[])'"},
    {.last = "fun",
     .found = "<",
     .expects = "identifier",
     .hint = "type parameters follow the name, as in 'fun first<T>(xs: T[])', and an operator "
             "stands in parentheses: 'fun (<)(a, b)'"},
    {.first = "type", .expects = "type_parameters", .hint = ALIAS_HINT},
    {INSIDE_INTERFACE,
     .found = "{ =", .hint = "a method of an interface has no body: each class gives its own"},
    {INSIDE_INTERFACE, .expects = "fun",
     .hint = "an interface lists only methods: 'fun area(self) -> double'"},
    {.last = "try catch", .hint = TRY_HINT},
    {.last = "fun",
     .found = "[",
     .hint = "indexing is defined with 'fun ([])(g, at)' and 'fun ([]=)(g, at, value)'"},
    {INSIDE_PARENTHESES, .found = ")", .expects = "user_operator", .unless = ")",
     .hint = LAMBDA_HINT},
    {.found = "finally",
     .hint = "there is no 'finally': a 'resource' runs its 'drop' on every way out"},
    {.expects = "catch", .unless = "[", .hint = TRY_HINT},
    {.last = "yield fail",
     .expects = "user_operator",
     .hint = "'yield' and 'fail' are called like functions: 'yield(x)'"},
    {.expects = "format", .hint = "a format follows the colon, as in '${x:>8.2}'"},
    {.first = "class resource",
     .found = ": extends implements",
     .expects = "{",
     .hint = "a class names no base: it converts to any interface whose methods it has"},
    {.first = "class resource",
     .found = "(",
     .expects = "{",
     .hint = "a class has no base and no parameters: write 'class Point { x: int; y: int }'"},
    {.last = "fun",
     .found = "+ - * / % < > = ! & | ^",
     .hint = "an operator's symbol stands in parentheses: 'fun (+)(a, b)'"},
    {.first = "fun",
     .found = "{ =",
     .expects = "parameters",
     .hint = "a function has parentheses even with no parameters: 'fun name()'"},
    {.last = ")",
     .expects = "->",
     .hint = "write 'fun f(x) -> int { ... }', or 'fun f(x) = ...' to infer the result's type"},
    {INSIDE_PARAMETERS, .found = "& *",
     .hint = "a pointer parameter is written 'p: int*', and 'self' needs no sign"},
    {INSIDE_PARAMETERS, .found = "(",
     .hint = "a parameter is one name: take a tuple apart in the body, or use '.0' and '.1'"},
    {INSIDE_PARAMETERS, .found = type_words, .expects = ":", .hint = COLON_HINT},
    {.first = "var const", .found = type_words, .expects = ":", .hint = COLON_HINT},
    {.last = "var const",
     .found = "[ {",
     .hint = "only a tuple is taken apart: 'var (a, b) = pair'"},
    {.first = "var const", .found = "[", .expects = ":", .hint = COLON_HINT},
    {INSIDE_CLASS, .found = "var const", .hint = FIELD_HINT},
    {INSIDE_CLASS, .found = "(", .expects = ":",
     .hint = "a method starts with 'fun': 'fun area(self) = ...'"},
    {INSIDE_CLASS, .expects = ":", .hint = "a field is written 'name: type'"},
    {INSIDE_ENUM, .found = "=",
     .hint = "a case has no number; it may carry values: 'Circle(r: double)'"},
    {INSIDE_ENUM, .last = "case", .hint = "a case is just its name: 'enum Light { Red, Green }'"},
    {INSIDE_NEW, .expects = ":", .hint = NEW_HINT},
    {INSIDE_NEW, .expects = ";", .last = "{", .hint = NEW_HINT},
    {INSIDE_MATCH, .found = "when where", .expects = "=>", .hint = GUARD_HINT},
    {INSIDE_MATCH, .found = "else", .hint = "the arm for everything else is '_ => ...'"},
    {INSIDE_MATCH, .last = "if", .hint = GUARD_HINT},
    {INSIDE_MATCH, .found = ". =>",
     .hint = "an arm names its case without a dot: 'Circle(r) => ...'"},
    {INSIDE_MATCH, .expects = "=>", .hint = MATCH_HINT},
    {.found = "[",
     .expects = "named_type",
     .hint = "an array type is written 'int[]' or 'int[4]', and a map 'Map<string, int>'"},
    {.found = "* &", .expects = "named_type", .hint = "a pointer type is written 'int*'"},
    {.found = "fun",
     .expects = "named_type",
     .hint = "a function type is written '(int, int) -> int'"},
    {INSIDE_PARENTHESES, .found = ":", .expects = "user_operator",
     .hint = "only a plain name can stand before ':', as in 'f(width: 3)'"},
    {INSIDE_SQUARE_BRACKETS, .found = "for",
     .hint = "there are no comprehensions; write 'xs.filter(_ > 0).map(_ * 2)'"},
    {INSIDE_SQUARE_BRACKETS, .found = ";",
     .hint = "'array(n, value)' makes an array of 'n' copies"},
    {INSIDE_SQUARE_BRACKETS, .found = ":",
     .hint = "a slice is written 'xs[a..b]', and a map '[\"a\": 1, \"b\": 2]'"},
    {INSIDE_SQUARE_BRACKETS, .last = "[ ,", .found = "...",
     .hint = "arrays are joined with '+', and the rest of a pattern is '..rest'"},
    {.last = ".. ...", .found = "] ) , = } 0 1 2 3 4 5 6 7 8 9", .hint = RANGE_HINT},
    {INSIDE_INTERPOLATION, .last = "${", .hint = "write '\\${' for the plain characters"},
    {.last = "?", .found = ".", .hint = "'?.' is written without a space"},
    {.found = "!( ![",
     .expects = "user_operator",
     .hint = "there are no macros: leave out the '!'"},
    {.found = "!",
     .expects = "user_operator",
     .hint = "an optional's content is 'opt.value', and inequality is '!='"},
    {.found = ".0 .1 .2 .3 .4 .5 .6 .7 .8 .9",
     .expects = "number",
     .hint = "a real number has digits on both sides of its point: '0.5'"},
    {.found = ".",
     .expects = "number",
     .last = "= == != ( , return",
     .hint = "a case follows the name of its enum: 'Shape.Circle'"},
    {.found = "as", .expects = "user_operator", .hint = CONVERSION_HINT},
    {.found = "not",
     .expects = "user_operator",
     .hint = "the opposite of 'x in xs' is '!(x in xs)'"},
    {.found = "if",
     .expects = "_newline",
     .hint = "the condition comes first: 'if c { a } else { b }'"},
    {.last = "print println", .hint = "a call needs parentheses: 'println(\"text\")'"},
    {.last = "f b",
     .found = "\"",
     .hint = "any string may hold values, with no prefix: \"x is ${x}\""},
    {.last = "\"", .found = "\"", .hint = "join strings with '+'"},
    {.last = "++ --",
     .expects = "user_operator",
     .hint = "'++' and '--' change one variable; '+' joins, '//' starts a comment, and 'a - -b' "
             "needs its space"},
    {.last = "break continue",
     .hint = "'break' and 'continue' take no value, but may name a loop: 'outer: for ... { break "
             "outer }'"},
    {.last = "*/", .hint = "no comment is open for this '*/' to close"},
    {.first = "var const fun",
     .found = "-",
     .expects = ":",
     .hint = "a name holds only letters, digits and '_'"},
    {.last = "else", .hint = BRACES_HINT},
    {.found = "else",
     .expects = "import",
     .hint = "'else' must come straight after the '}' of an 'if'"},
    {INSIDE_STATEMENTS, .first = "var const", .found = ",", .expects = "user_operator",
     .hint = "declare each on its own, as 'var m: Map<string, int>' or 'var x = 1', or several as "
             "'var a, b = (1, 2)'"},
    {INSIDE_STATEMENTS, .found = ",", .expects = "user_operator", .hint = TUPLE_HINT},
    {INSIDE_STATEMENTS, .first = "\"", .found = ":",
     .hint = "a map stands in square brackets: '[\"a\": 1]'"},
    {INSIDE_STATEMENTS, .found = "} ) ]", .expects = "end", .hint = "no bracket is open here"},
};

static bool is_word_start(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

/* A word matches a whole span. With `by_beginning`, a symbol needs only to start the text there. */
static bool is_listed(const Failure *failure, const char *list, Span span, bool by_beginning)
{
    const char *text = failure_text(failure, span.start);
    while (*list) {
        size_t length = strcspn(list, " ");
        bool fits = length == span.end - span.start || (by_beginning && !is_word_start(*list));
        if (fits && strncmp(text, list, length) == 0)
            return true;
        list += length + (list[length] == ' ');
    }
    return false;
}

static bool token_is(const Failure *failure, const Phrase *token, const char *list)
{
    return token && is_listed(failure, list, token->span, false);
}

static bool found_is(const Failure *failure, const char *list)
{
    return is_listed(failure, list, failure_found(failure), true);
}

static const Phrase *first_token(const ErrorContext *context)
{
    const Phrase *first =
        context->length > 0 ? failure_before(context->failure, context->length) : NULL;
    return phrase_is(first, "export") && context->length > 1 ? first + 1 : first;
}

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
    bool is_type = token_is(failure, name, type_words) || (*type >= 'A' && *type <= 'Z');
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
        if (phrase_is(token, "user_operator") && token_is(failure, token, "?"))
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

bool foreign_syntax_report(const ErrorContext *context)
{
    const Failure *failure = context->failure;
    if (failure_expects(failure, "user_operator") &&
        report_foreign(failure, failure_found(failure), infix_words, COUNT_OF(infix_words)))
        return true;
    return report_leading_name(context) || report_split_symbol(context) ||
           report_conditional(context) || report_false_label(context);
}

static bool applies(const ErrorContext *context, const HintRule *rule)
{
    const Failure *failure = context->failure;
    return (rule->inside == INSIDE_ANY || rule->inside == context->inside) &&
           (!rule->first || token_is(failure, first_token(context), rule->first)) &&
           (!rule->last || token_is(failure, failure_before(failure, 1), rule->last)) &&
           (!rule->found || found_is(failure, rule->found)) &&
           (!rule->expects || failure_expects(failure, rule->expects)) &&
           (!rule->unless || !failure_expects(failure, rule->unless));
}

/* A symbol that stands between two operands, where an operand was expected. */
static const char *hint_for_operator(const ErrorContext *context)
{
    const Failure *failure = context->failure;
    const Phrase *last = failure_before(failure, 1);
    const Phrase *earlier = failure_before(failure, 2);
    if (found_is(failure, "|") && token_is(failure, last, "( , ="))
        return LAMBDA_HINT;
    if (phrase_is(last, "_newline") && found_is(failure, "| / % < > = ^ ? @"))
        return "to go on with a line, end it with the operator";
    bool is_alone = found_is(failure, ") ,") && token_is(failure, last, "+ - * & !");
    if (token_is(failure, is_alone ? earlier : last, "( ,") &&
        (is_alone || found_is(failure, "<) >) <=>) /) ==) |)")))
        return "an operator as a value has parentheses of its own: 'xs.fold(0, (+))'";
    if (phrase_is(last, "[") && found_is(failure, "]") && token_is(failure, earlier, type_words))
        return "the type comes after the name: 'var xs: int[] = []'";
    return NULL;
}

/* The hints that need more than the table can ask. */
static const char *hint_by_shape(const ErrorContext *context)
{
    const Failure *failure = context->failure;
    const Phrase *last = failure_before(failure, 1);
    const Phrase *earlier = failure_before(failure, 2);
    bool after_name = phrase_is(last, "identifier");
    if (failure_expects(failure, "number"))
        return hint_for_operator(context);
    if (phrase_is(last, ".") && phrase_is(earlier, "number"))
        return "a real number has digits on both sides of its point: '1.0'";
    if (after_name && phrase_is(earlier, "catch"))
        return TRY_HINT;
    if (phrase_is(last, "raw_string") && *failure_text(failure, last->span.end - 2) == '\\')
        return "a raw string has no escapes, so it ends at its first '\"'";
    if (after_name && phrase_is(earlier, "new"))
        return NEW_HINT;
    if (phrase_is(last, ")") && token_is(failure, earlier, type_words) &&
        failure_expects(failure, "user_operator") && phrase_is(failure_before(failure, 3), "("))
        return CONVERSION_HINT;
    if (failure_expects(failure, "{") && failure_expects(failure, "user_operator"))
        return BRACES_HINT;
    if (!failure_expects(failure, "user_operator"))
        return after_name && context->inside == INSIDE_PARENTHESES && !failure_expects(failure, ")")
                   ? "each value of a case has a name and a type: 'Circle(r: double)'"
                   : NULL;
    bool at_word = is_word_start(*failure_text(failure, failure->found.span.start));
    if (at_word && phrase_is(last, "\"") && last->span.end == failure->found.span.start)
        return "a quote inside a string is written '\\\"'";
    if (after_name && found_is(failure, "{")) {
        char initial = *failure_text(failure, last->span.start);
        return initial >= 'A' && initial <= 'Z' ? NEW_HINT : NULL;
    }
    if (context->inside != INSIDE_STATEMENTS)
        return NULL;
    if (phrase_is(last, ")") && found_is(failure, "{") &&
        phrase_is(first_token(context), "identifier"))
        return FUNCTION_HINT;
    return at_word ? "two statements on one line need a ';' between them" : NULL;
}

/* `= {1, 2}` */
static bool is_list_in_braces(const ErrorContext *context)
{
    const Failure *failure = context->failure;
    return context->inside == INSIDE_STATEMENTS && context->length == 1 && found_is(failure, ",") &&
           phrase_is(failure_before(failure, 2), "{") &&
           !phrase_is(failure_before(failure, 1), "identifier") &&
           token_is(failure, failure_before(failure, 3), "= ( , { in");
}

const char *foreign_syntax_hint(const ErrorContext *context)
{
    if (failure_is_at_end(context->failure) && failure_open_bracket(context->failure))
        return NULL;
    if (is_list_in_braces(context))
        return "an array stands in square brackets, '[1, 2]', and a set is 'set([1, 2])'";
    for (size_t i = 0; i < COUNT_OF(hint_rules); i++)
        if (applies(context, &hint_rules[i]))
            return hint_rules[i].hint;
    return hint_by_shape(context);
}
