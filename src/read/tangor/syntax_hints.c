/* Advice for a syntax error, chosen by the tokens around it. */
#include "read/tangor/habits.h"

#define TEST_HINT "a test has a name in quotes, and a block: 'test \"adds\" { ... }'"
#define BRACES_HINT "a body always stands in braces: 'if x > 0 { ... } else { ... }'"
#define TUPLE_HINT "several values stand in parentheses: 'var a, b = (1, 2)', '(a, b) = (b, a)'"
#define COLON_HINT "a type follows a colon: 'x: int', 'xs: int[3]'"
#define CONVERSION_HINT "a conversion is written like a call: 'double(n)'"
#define RANGE_HINT "only a slice may leave out an end of its range: 'xs[1..]', 'xs[..n]'"
#define GUARD_HINT "a guard is written 'n if n > 0 => ...'"
#define NOT_IN_HINT "the opposite of 'x in xs' is '!(x in xs)'"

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
    {INSIDE_STATEMENTS, .first = "test", .last = "test", .hint = TEST_HINT},
    {INSIDE_STATEMENTS, .first = "test", .last = ")", .found = "{", .hint = TEST_HINT},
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
    {INSIDE_PARAMETERS, .found = TYPE_WORDS, .expects = ":", .hint = COLON_HINT},
    {.first = "var const", .found = TYPE_WORDS, .expects = ":", .hint = COLON_HINT},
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
    {INSIDE_MATCH, .found = "{", .expects = "=>",
     .hint = "an arm is 'pattern => body', and a class's fields are tested in a guard: 'p if p.x "
             "== 0 => ...'"},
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
    {INSIDE_SQUARE_BRACKETS, .found = ",", .expects = "]",
     .hint = "an index is one value: write 'grid[y][x]', or a tuple, 'grid[(x, y)]'"},
    {INSIDE_SQUARE_BRACKETS, .found = ";",
     .hint = "'array(n, value)' makes an array of 'n' copies"},
    {INSIDE_SQUARE_BRACKETS, .found = ":",
     .hint = "a slice is written 'xs[a..b]', and a map '[\"a\": 1, \"b\": 2]'"},
    {INSIDE_SQUARE_BRACKETS, .last = "[ ,", .found = "...",
     .hint = "arrays are joined with '+', and the rest of a pattern is '..rest'"},
    {.last = ".. ...", .found = "] ) , = } 0 1 2 3 4 5 6 7 8 9", .hint = RANGE_HINT},
    {INSIDE_INTERPOLATION, .last = "${", .hint = "write '\\${' for the plain characters"},
    {.last = "?", .found = ".", .hint = "'?.' is written without a space"},
    {.last = "?",
     .expects = "number",
     .hint = "a failure passes up by itself, and an optional is opened by 'maybe ?? return null'"},
    {.found = "!in", .expects = "user_operator", .hint = NOT_IN_HINT},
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
    {.found = "not", .expects = "user_operator", .hint = NOT_IN_HINT},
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
    if (phrase_is(last, "[") && found_is(failure, "]") && token_is(failure, earlier, TYPE_WORDS))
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
    if (phrase_is(last, ")") && token_is(failure, earlier, TYPE_WORDS) &&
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
