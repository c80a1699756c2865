/* The tokens of Tangor that a regular expression cannot tell: line breaks that end a statement,
   keywords that are names too, runs of operator characters, the text of strings, and comments,
   which nest. It keeps no state. */
#include "tree_sitter/parser.h"

#include <string.h>

/* In the order of `externals` in grammar.js. */
enum Token {
    NEWLINE,
    NEWLINE_BEFORE_DOT,
    NEWLINE_BEFORE_CLAUSE, /* before `else`, `catch` or `:` */
    INTERFACE_WORD,
    RESOURCE_WORD,
    TEST_WORD,
    TYPE_WORD,
    VOLATILE_WORD,
    TRY_WORD,         /* before `{` */
    TRY_BEFORE_CATCH, /* before a block and a `catch` clause, where it cannot be a name */
    GENERIC_WORD,     /* the first of `Box<int>`, in a pattern such as `[b: Box<int>]` */
    USER_OPERATOR,
    OPERATOR_SYMBOL,
    STRING_TEXT,
    MULTILINE_TEXT,
    COMMENT,
    UNCLOSED_COMMENT /* in no rule, so it is valid only while an editor's parser recovers */
};

enum { RUN_CAPACITY = 32, WORD_CAPACITY = 15 };

/* Looking ahead gives up at this depth of braces, so that nested `try`s take linear time. */
enum { DEEPEST_LOOK = 64 };
/* And after this many words and symbols of what may be type arguments. */
enum { LONGEST_LOOK = 256 };

/* Operator characters in a row. `text` holds the first of them, and `length` counts them all. */
typedef struct {
    char text[RUN_CAPACITY + 1];
    size_t length;
} Run;

/* The start of a name or keyword. */
typedef struct {
    char text[WORD_CAPACITY + 1];
} Word;

static void advance(TSLexer *lexer)
{
    lexer->advance(lexer, false);
}

static bool take(TSLexer *lexer, int32_t character)
{
    if (lexer->lookahead != character)
        return false;
    advance(lexer);
    return true;
}

static bool give(TSLexer *lexer, enum Token token)
{
    lexer->result_symbol = (TSSymbol)token;
    return true;
}

static bool is_space(int32_t c)
{
    return c == ' ' || (c >= '\t' && c <= '\r');
}

static bool is_digit(int32_t c)
{
    return c >= '0' && c <= '9';
}

static bool is_letter(int32_t c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || c >= 0x80;
}

static bool is_operator(int32_t c)
{
    return c > ' ' && c < 0x7F && strchr("!$%&*+-/<=>?@^|~", (int)c);
}

/* Passes up to three quotes, and counts them. */
static unsigned pass_quotes(TSLexer *lexer)
{
    unsigned count = 0;
    while (count < 3 && take(lexer, '"'))
        count++;
    return count;
}

static bool scan_text(TSLexer *lexer, enum Token token)
{
    for (bool found = false;; found = true) {
        int32_t c = lexer->lookahead;
        lexer->mark_end(lexer);
        bool ends_line = token == STRING_TEXT && (c == '"' || c == '\n');
        if (ends_line || c == '\\' || (c == 0 && lexer->eof(lexer)))
            return found && give(lexer, token);
        if (c != '"')
            advance(lexer);
        if ((c == '"' && pass_quotes(lexer) == 3) || (c == '$' && lexer->lookahead == '{'))
            return found && give(lexer, token);
    }
}

/* After a slash. */
static bool at_comment(const TSLexer *lexer)
{
    return lexer->lookahead == '/' || lexer->lookahead == '*';
}

/* After the comment's first slash. False means that the input ended inside it. */
static bool pass_comment(TSLexer *lexer)
{
    if (take(lexer, '/')) {
        while (lexer->lookahead != '\n' && (lexer->lookahead != 0 || !lexer->eof(lexer)))
            advance(lexer);
        return true;
    }
    advance(lexer);
    for (size_t depth = 1; depth > 0;) {
        if (lexer->eof(lexer))
            return false;
        if (take(lexer, '*'))
            depth -= take(lexer, '/');
        else if (take(lexer, '/'))
            depth += take(lexer, '*');
        else
            advance(lexer);
    }
    return true;
}

/* False means that it stopped at a slash that starts no comment, and has passed that too. */
static bool pass_spaces_and_comments(TSLexer *lexer)
{
    for (;;) {
        while (is_space(lexer->lookahead))
            advance(lexer);
        if (!take(lexer, '/'))
            return true;
        if (!at_comment(lexer) || !pass_comment(lexer))
            return false;
    }
}

static Word pass_word(TSLexer *lexer)
{
    Word word = {{0}};
    for (size_t length = 0; is_letter(lexer->lookahead) || is_digit(lexer->lookahead); length++) {
        if (length < WORD_CAPACITY)
            word.text[length] = (char)(lexer->lookahead < 0x80 ? lexer->lookahead : '?');
        advance(lexer);
    }
    return word;
}

static bool word_is(Word word, const char *text)
{
    return strcmp(word.text, text) == 0;
}

static void pass_blanks(TSLexer *lexer)
{
    while (lexer->lookahead == ' ' || lexer->lookahead == '\t')
        advance(lexer);
}

/* Whether a name comes next on the line. `in` and `if` may follow an operand, so they are none. */
static bool take_name(TSLexer *lexer)
{
    pass_blanks(lexer);
    if (!is_letter(lexer->lookahead))
        return false;
    Word word = pass_word(lexer);
    return !word_is(word, "in") && !word_is(word, "if");
}

static bool take_var(TSLexer *lexer)
{
    pass_blanks(lexer);
    return word_is(pass_word(lexer), "var");
}

static bool take_quote(TSLexer *lexer)
{
    pass_blanks(lexer);
    return take(lexer, '"');
}

/* Whether the word just passed starts a `catch` clause, and is no variable of that name. */
static bool starts_catch(TSLexer *lexer, Word word)
{
    if (!word_is(word, "catch"))
        return false;
    pass_blanks(lexer);
    return lexer->lookahead == '{' || take_name(lexer);
}

static bool take_clause(TSLexer *lexer)
{
    if (take(lexer, ':'))
        return true;
    Word word = pass_word(lexer);
    return word_is(word, "else") || starts_catch(lexer, word);
}

static bool pass_braces(TSLexer *lexer, unsigned around);

/* At the opening quote. `around` counts the braces around it. False means that it does not end. */
static bool pass_string(TSLexer *lexer, bool is_raw, unsigned around)
{
    unsigned quotes = pass_quotes(lexer);
    if (quotes == 2)
        return true;
    while (!lexer->eof(lexer)) {
        int32_t c = lexer->lookahead;
        if (c == '"') {
            if (quotes == 1 ? take(lexer, '"') : pass_quotes(lexer) == 3)
                return true;
            continue;
        }
        advance(lexer);
        if (!is_raw && c == '\\')
            advance(lexer);
        if (!is_raw && c == '$' && take(lexer, '{') && !pass_braces(lexer, around))
            return false;
    }
    return false;
}

/* After the opening quote. */
static void pass_character(TSLexer *lexer)
{
    while (!take(lexer, '\'') && lexer->lookahead != '\n' && !lexer->eof(lexer)) {
        take(lexer, '\\');
        advance(lexer);
    }
}

/* From after a `{` to after its `}`. False means that it was not found. */
static bool pass_braces(TSLexer *lexer, unsigned around)
{
    for (unsigned depth = around + 1; depth > around;) {
        bool is_raw = word_is(pass_word(lexer), "r");
        int32_t c = lexer->lookahead;
        if (lexer->eof(lexer) || depth > DEEPEST_LOOK)
            return false;
        if (c != '"')
            advance(lexer);
        else if (!pass_string(lexer, is_raw, depth))
            return false;
        if (c == '\'')
            pass_character(lexer);
        if (c == '/' && at_comment(lexer))
            pass_comment(lexer);
        depth += c == '{';
        depth -= c == '}';
    }
    return true;
}

/* After the word. Before a `{` on a later line, `try` alone is a whole statement. */
static bool scan_try(TSLexer *lexer)
{
    pass_blanks(lexer);
    bool opens_block = lexer->lookahead == '{';
    if (pass_spaces_and_comments(lexer) && take(lexer, '{') && pass_braces(lexer, 0) &&
        pass_spaces_and_comments(lexer) && starts_catch(lexer, pass_word(lexer)))
        return give(lexer, TRY_BEFORE_CATCH);
    return opens_block && give(lexer, TRY_WORD);
}

/* The word may be empty. False is as for the spaces around it. */
static bool pass_spaced_word(TSLexer *lexer)
{
    if (!pass_spaces_and_comments(lexer))
        return false;
    pass_word(lexer);
    return pass_spaces_and_comments(lexer);
}

/* After a type's first word. Its `>` stands before a comma or a bracket, where no comparison can.
 */
static bool take_type_arguments(TSLexer *lexer)
{
    if (!pass_spaces_and_comments(lexer) || (take(lexer, '.') && !pass_spaced_word(lexer)) ||
        !take(lexer, '<'))
        return false;
    unsigned angles = 1, brackets = 0;
    for (unsigned seen = 0; angles > 0; seen++) {
        if (!pass_spaced_word(lexer))
            return false;
        int32_t c = lexer->lookahead;
        bool closes = c == ')' || c == ']';
        if (seen == LONGEST_LOOK || c <= 0 || c >= 0x7F || !strchr("<>()[],.?*-", (int)c) ||
            (closes && brackets == 0))
            return false;
        advance(lexer);
        if (c == '-' && !take(lexer, '>'))
            return false;
        brackets += c == '(' || c == '[';
        brackets -= closes;
        angles += brackets == 0 && c == '<';
        angles -= brackets == 0 && c == '>';
    }
    return pass_spaces_and_comments(lexer) &&
           (lexer->lookahead == ',' || lexer->lookahead == ')' || lexer->lookahead == ']');
}

/* A word is a keyword here only before something that could not follow a name. */
static bool scan_keyword(TSLexer *lexer, const bool *valid)
{
    static const struct {
        const char *text;
        enum Token token;
        bool (*is_followed)(TSLexer *lexer);
    } keywords[] = {
        {"interface", INTERFACE_WORD, take_name}, {"resource", RESOURCE_WORD, take_name},
        {"test", TEST_WORD, take_quote},          {"type", TYPE_WORD, take_name},
        {"volatile", VOLATILE_WORD, take_var},
    };
    Word word = pass_word(lexer);
    lexer->mark_end(lexer);
    if (valid[TRY_WORD] && word_is(word, "try"))
        return scan_try(lexer);
    if (valid[GENERIC_WORD] && !valid[UNCLOSED_COMMENT])
        return take_type_arguments(lexer) && give(lexer, GENERIC_WORD);
    for (size_t i = 0; i < sizeof keywords / sizeof *keywords; i++)
        if (valid[keywords[i].token] && word_is(word, keywords[i].text))
            return keywords[i].is_followed(lexer) && give(lexer, keywords[i].token);
    return false;
}

/* A line that goes on gets a token too, so that the comments before `.name` or `else` are looked
   through once, and not again after each of them. */
static bool scan_newline(TSLexer *lexer, const bool *valid)
{
    advance(lexer);
    lexer->mark_end(lexer);
    if (!pass_spaces_and_comments(lexer))
        return give(lexer, NEWLINE);
    if (valid[NEWLINE_BEFORE_DOT] && (lexer->lookahead == '.' || take(lexer, '?'))) {
        bool is_member = take(lexer, '.') && is_letter(lexer->lookahead);
        return give(lexer, is_member ? NEWLINE_BEFORE_DOT : NEWLINE);
    }
    if (valid[NEWLINE_BEFORE_CLAUSE] && take_clause(lexer))
        return give(lexer, NEWLINE_BEFORE_CLAUSE);
    return give(lexer, NEWLINE);
}

/* Reads a run and marks its end. True means that a comment ended it, whose slash is passed. */
static bool scan_run(TSLexer *lexer, Run *run)
{
    while (is_operator(lexer->lookahead)) {
        char c = (char)lexer->lookahead;
        advance(lexer);
        if (c == '/' && at_comment(lexer))
            return true;
        lexer->mark_end(lexer);
        if (run->length < RUN_CAPACITY)
            run->text[run->length] = c;
        run->length++;
    }
    return false;
}

/* The length of the longest built-in symbol that could follow an operand at the start of `text`. */
static size_t infix_length(const char *text)
{
    if (strncmp(text, "<=>", 3) == 0)
        return 3;
    if ((text[0] == '-' || text[0] == '=') && text[1] == '>')
        return 2;
    if (text[0] == '!')
        return text[1] == '=' ? 2 : 0;
    if (!text[0] || !strchr("*/%+-<>=&^|", text[0]))
        return 0;
    if (text[1] == text[0] && strchr("+-<>&|", text[0]))
        return text[2] == '=' && strchr("<>", text[0]) ? 3 : 2;
    return text[1] == '=' ? 2 : 1;
}

/* Postfix operators, then a binary one, then prefix ones: each part may be missing. */
static bool reads_as_built_in(const char *text)
{
    while ((text[0] == '+' || text[0] == '-') && text[1] == text[0])
        text += 2;
    size_t infix = infix_length(text);
    if (infix == 0)
        return !text[0];
    return strspn(text + infix, "+-~!*&") == strlen(text + infix);
}

static bool is_user_operator(const Run *run, bool spaced)
{
    if (run->length > RUN_CAPACITY)
        return true;
    if (infix_length(run->text) == run->length || (run->length == 1 && strchr("!~", run->text[0])))
        return false;
    return spaced || !reads_as_built_in(run->text);
}

static bool scan_symbols(TSLexer *lexer, const bool *valid, bool space_before)
{
    Run run = {{0}, 0};
    bool wanted = !valid[UNCLOSED_COMMENT] && (valid[USER_OPERATOR] || valid[OPERATOR_SYMBOL]);
    bool comment = wanted ? scan_run(lexer, &run) : take(lexer, '/') && at_comment(lexer);
    if (run.length == 0) {
        if (!comment)
            return false;
        bool closed = pass_comment(lexer);
        lexer->mark_end(lexer);
        return give(lexer, closed ? COMMENT : UNCLOSED_COMMENT);
    }
    if (strcmp(run.text, "?") == 0 && lexer->lookahead == '.')
        return false;
    if (valid[USER_OPERATOR])
        return is_user_operator(&run, space_before && is_space(lexer->lookahead)) &&
               give(lexer, USER_OPERATOR);
    return (!comment || pass_comment(lexer)) && pass_spaces_and_comments(lexer) &&
           lexer->lookahead == ')' && give(lexer, OPERATOR_SYMBOL);
}

bool tree_sitter_tangor_external_scanner_scan(void *payload, TSLexer *lexer, const bool *valid)
{
    (void)payload;
    if ((valid[STRING_TEXT] || valid[MULTILINE_TEXT]) && !valid[UNCLOSED_COMMENT])
        return scan_text(lexer, valid[STRING_TEXT] ? STRING_TEXT : MULTILINE_TEXT);
    bool space_before = false;
    for (; is_space(lexer->lookahead); space_before = true) {
        if (lexer->lookahead == '\n' && valid[NEWLINE])
            return scan_newline(lexer, valid);
        lexer->advance(lexer, true);
    }
    if (is_letter(lexer->lookahead))
        return (valid[TRY_WORD] || valid[RESOURCE_WORD] || valid[TYPE_WORD]) &&
               scan_keyword(lexer, valid);
    return is_operator(lexer->lookahead) && scan_symbols(lexer, valid, space_before);
}

void *tree_sitter_tangor_external_scanner_create(void)
{
    return NULL;
}

void tree_sitter_tangor_external_scanner_destroy(void *payload)
{
    (void)payload;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): tree-sitter fixes the signature. */
unsigned tree_sitter_tangor_external_scanner_serialize(void *payload, char *buffer)
{
    (void)payload;
    (void)buffer;
    return 0;
}

void tree_sitter_tangor_external_scanner_deserialize(void *payload, const char *buffer,
                                                     unsigned length)
{
    (void)payload;
    (void)buffer;
    (void)length;
}
