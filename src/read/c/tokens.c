#include "read/c/tokens.h"

#include "base/buffer.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    CHeader *header;
    const char *at, *end;
    CPlace place;
} Scanner;

CWord *c_word(CHeader *header, const char *text, size_t length)
{
    CWord *word = table_find(&header->words, text, length);
    if (!word) {
        word = ARENA_NEW(header->arena, CWord);
        word->text = arena_text(header->arena, text, length);
        table_add(&header->words, header->arena, text, length, word);
    }
    return word;
}

static char peek(const Scanner *scanner, size_t ahead)
{
    if (ahead < (size_t)(scanner->end - scanner->at))
        return scanner->at[ahead];
    return '\n';
}

static bool is_digit(char character)
{
    return character >= '0' && character <= '9';
}

static bool is_in_name(char character)
{
    return is_digit(character) || ((character | 32) >= 'a' && (character | 32) <= 'z') ||
           character == '_' || character == '$' || (character & 0x80);
}

/* False means that the line has no more. */
static bool skip_blanks(Scanner *scanner)
{
    while (peek(scanner, 0) != '\n' && (unsigned char)*scanner->at <= ' ')
        scanner->at++;
    return peek(scanner, 0) != '\n';
}

static CTokenKind scan_quoted(Scanner *scanner)
{
    char quote = *scanner->at++;
    while (peek(scanner, 0) != '\n' && *scanner->at != quote)
        scanner->at += *scanner->at == '\\' && peek(scanner, 1) != '\n' ? 2 : 1;
    if (peek(scanner, 0) != quote)
        return C_TOKEN_SYMBOL;
    scanner->at++;
    return quote == '"' ? C_TOKEN_STRING : C_TOKEN_CHARACTER;
}

static CTokenKind scan_number(Scanner *scanner)
{
    for (char next, last = 0; is_in_name(next = peek(scanner, 0)) || next == '.' ||
                              ((next == '+' || next == '-') && last && strchr("eEpP", last));)
        last = *scanner->at++;
    return C_TOKEN_NUMBER;
}

/* A literal may have a prefix: L, u, U or u8. */
static CTokenKind scan_name(Scanner *scanner)
{
    const char *start = scanner->at;
    while (is_in_name(peek(scanner, 0)))
        scanner->at++;
    bool is_prefix = (scanner->at == start + 1 && strchr("LuU", *start)) ||
                     (scanner->at == start + 2 && memcmp(start, "u8", 2) == 0);
    bool is_quoted = peek(scanner, 0) == '"' || peek(scanner, 0) == '\'';
    return is_prefix && is_quoted ? scan_quoted(scanner) : C_TOKEN_NAME;
}

static CTokenKind scan_symbol(Scanner *scanner)
{
    char first = peek(scanner, 0), second = peek(scanner, 1), third = peek(scanner, 2);
    bool is_doubled = first == second && first && strchr("<>+-&|#", first);
    if ((first == '.' && second == '.' && third == '.') ||
        (is_doubled && third == '=' && strchr("<>", first)))
        scanner->at += 3;
    else if (is_doubled || (first == '-' && second == '>') ||
             (second == '=' && first && strchr("<>=!+-*/%&|^", first)))
        scanner->at += 2;
    else
        scanner->at++;
    return C_TOKEN_SYMBOL;
}

static CToken scan_token(Scanner *scanner)
{
    const char *start = scanner->at;
    CToken token = {.place = scanner->place};
    if (is_digit(*start) || (*start == '.' && is_digit(peek(scanner, 1))))
        token.kind = scan_number(scanner);
    else if (is_in_name(*start))
        token.kind = scan_name(scanner);
    else if (*start == '"' || *start == '\'')
        token.kind = scan_quoted(scanner);
    else
        token.kind = scan_symbol(scanner);
    token.word = c_word(scanner->header, start, (size_t)(scanner->at - start));
    return token;
}

CToken c_token_from(CHeader *header, const char *text)
{
    Scanner scanner = {header, text, text + strlen(text), {0}};
    if (!skip_blanks(&scanner))
        return (CToken){C_TOKEN_SYMBOL, .word = c_word(header, "", 0)};
    return scan_token(&scanner);
}

static void scan_line(Scanner *scanner, CTokens *tokens)
{
    while (skip_blanks(scanner) && ++scanner->header->token_count <= C_MOST_TOKENS)
        LIST_PUSH(scanner->header->arena, *tokens, scan_token(scanner));
}

/* GCC escapes a quote and a backslash, and Clang also writes other bytes in octal. */
static char *unquote(Arena *arena, const char *quoted)
{
    Buffer path = {0};
    for (const char *at = quoted + 1; at[0] && at[1]; at++) {
        if (*at == '\\' && strspn(at + 1, "01234567") >= 3) {
            buffer_put_char(&path, (char)((at[1] & 3) << 6 | (at[2] & 7) << 3 | (at[3] & 7)));
            at += 3;
        } else {
            at += *at == '\\' && at[2];
            buffer_put_char(&path, *at);
        }
    }
    return buffer_finish(&path, arena);
}

static const CFile *file_named(CHeader *header, const CWord *quoted)
{
    if (quoted->text[0] != '"' || quoted->text[1] == '<')
        return NULL;
    CFile *file = table_find(&header->files_by_path, &quoted, sizeof quoted);
    if (!file) {
        file = ARENA_NEW(header->arena, CFile);
        *file = (CFile){unquote(header->arena, quoted->text), header->files.count};
        LIST_PUSH(header->arena, header->files, file);
        table_add(&header->files_by_path, header->arena, &quoted, sizeof quoted, file);
    }
    return file;
}

/* marker = "#" "line"? number string? flag* */
static void read_marker(Scanner *scanner, const CToken *number)
{
    scanner->place.line = (uint32_t)strtoul(number->word->text, NULL, 10) - 1;
    if (!skip_blanks(scanner))
        return;
    CToken path = scan_token(scanner);
    if (path.kind == C_TOKEN_STRING)
        scanner->place.file = file_named(scanner->header, path.word);
}

static void read_parameters(Scanner *scanner, CMacro *macro)
{
    CHeader *header = scanner->header;
    CWord *rest = c_word(header, "__VA_ARGS__", strlen("__VA_ARGS__"));
    bool follows_name = false;
    macro->takes_arguments = true;
    while (skip_blanks(scanner)) {
        CToken token = scan_token(scanner);
        if (c_token_is(&token, ")"))
            return;
        bool is_rest = c_token_is(&token, "...") || token.word == rest;
        macro->is_variadic |= is_rest;
        if (token.kind == C_TOKEN_NAME || (is_rest && !follows_name))
            LIST_PUSH(header->arena, macro->parameters, is_rest ? rest : token.word);
        follows_name = token.kind == C_TOKEN_NAME;
    }
}

enum { TOKENS_BEFORE_A_BODY = 3 };

static void read_definition(Scanner *scanner, CWord *name)
{
    scanner->header->token_count += TOKENS_BEFORE_A_BODY;
    CHeader *header = scanner->header;
    CMacro *macro = name->macro = ARENA_NEW(header->arena, CMacro);
    *macro = (CMacro){.name = name, .place = scanner->place};
    if (peek(scanner, 0) == '(')
        read_parameters(scanner, macro);
    scan_line(scanner, &macro->body);
    LIST_PUSH(header->arena, header->macros, macro);
}

static void read_directive(Scanner *scanner)
{
    scanner->at++;
    if (!skip_blanks(scanner))
        return;
    CToken first = scan_token(scanner);
    if (first.kind == C_TOKEN_NUMBER) {
        read_marker(scanner, &first);
        return;
    }
    if (!skip_blanks(scanner))
        return;
    CToken second = scan_token(scanner);
    if (c_token_is(&first, "line"))
        read_marker(scanner, &second);
    else if (c_token_is(&first, "define") && second.kind == C_TOKEN_NAME)
        read_definition(scanner, second.word);
    else if (c_token_is(&first, "undef"))
        second.word->macro = NULL;
}

static void next_line(Scanner *scanner)
{
    const char *line_end = memchr(scanner->at, '\n', (size_t)(scanner->end - scanner->at));
    scanner->at = line_end ? line_end + 1 : scanner->end;
    scanner->place.line++;
}

CHeader *c_header_read_files(Arena *arena, const char *text, size_t length)
{
    CHeader *header = ARENA_NEW(arena, CHeader);
    header->arena = arena;
    for (Scanner scanner = {header, text, text + length, {0}}; scanner.at < scanner.end;
         next_line(&scanner))
        if (*scanner.at == '#' && peek(&scanner, 1) != 'd')
            read_directive(&scanner);
    return header;
}

CTokens c_tokenise(CHeader *header, const char *text, size_t length)
{
    Scanner scanner = {header, text, text + length, {.line = 1}};
    CTokens tokens = {0};
    while (scanner.at < scanner.end && header->token_count <= C_MOST_TOKENS) {
        if (skip_blanks(&scanner) && *scanner.at == '#')
            read_directive(&scanner);
        else
            scan_line(&scanner, &tokens);
        next_line(&scanner);
    }
    return tokens;
}

/* Until it is closed, a bracket's reach leads to the one around it. */
void c_pair_brackets(CToken *tokens, uint32_t count)
{
    static const char opening[] = "([{", closing[] = ")]}";
    uint32_t open = 0; /* one more than its position */
    for (uint32_t i = 0; i < count; i++) {
        char first = tokens[i].word->text[0];
        tokens[i].reach = 0;
        if (tokens[i].kind != C_TOKEN_SYMBOL || !first)
            continue;
        const char *closer = strchr(closing, first);
        if (strchr(opening, first)) {
            tokens[i].reach = open;
            open = i + 1;
        } else if (closer && open && tokens[open - 1].word->text[0] == opening[closer - closing]) {
            CToken *partner = &tokens[open - 1];
            open = partner->reach;
            partner->reach = (uint32_t)(&tokens[i] - partner);
        }
    }
    while (open) {
        CToken *unclosed = &tokens[open - 1];
        open = unclosed->reach;
        unclosed->reach = 0;
    }
}
