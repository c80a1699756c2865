#include "read/lexer.h"

#include "base/unicode.h"

#include <string.h>

#define UNMARKED UINT32_MAX

static void move_to(Lexer *lexer, uint32_t offset)
{
    const Source *source = lexer->source;
    unsigned char byte = (unsigned char)source->text[offset];
    lexer->at = offset;
    if (byte < 0x80) {
        lexer->calls.lookahead = byte;
        lexer->width = offset < source->length;
        return;
    }
    Character character = unicode_decode(source->text + offset, source->length - offset);
    lexer->calls.lookahead = character.code == UNICODE_INVALID ? -1 : (int32_t)character.code;
    lexer->width = character.length;
}

static void advance(TSLexer *calls, bool skip)
{
    Lexer *lexer = (Lexer *)calls;
    move_to(lexer, lexer->at + lexer->width);
    lexer->characters_read++;
    if (skip)
        lexer->start = lexer->at;
}

static void mark_end(TSLexer *calls)
{
    Lexer *lexer = (Lexer *)calls;
    lexer->end = lexer->at;
}

static bool is_at_end(const TSLexer *calls)
{
    return ((const Lexer *)calls)->width == 0;
}

void lexer_open(Lexer *lexer, const Grammar *grammar, const Source *source)
{
    *lexer = (Lexer){
        .calls = {.advance = advance, .mark_end = mark_end, .eof = is_at_end},
        .grammar = grammar,
        .source = source,
    };
    if (grammar->tables->external_token_count > 0)
        lexer->scanner = grammar->tables->external_scanner.create();
}

void lexer_seek(Lexer *lexer, Position position)
{
    lexer->at = position - lexer->source->base;
}

void lexer_close(Lexer *lexer)
{
    if (lexer->grammar->tables->external_token_count > 0)
        lexer->grammar->tables->external_scanner.destroy(lexer->scanner);
}

static TSLexer *restart(Lexer *lexer, uint32_t offset)
{
    move_to(lexer, offset);
    lexer->start = offset;
    lexer->end = UNMARKED;
    return &lexer->calls;
}

static Token finish(Lexer *lexer, TSSymbol symbol)
{
    uint32_t end = lexer->end == UNMARKED ? lexer->at : lexer->end;
    uint32_t start = lexer->start < end ? lexer->start : end;
    lexer->at = end;
    return (Token){symbol, {lexer->source->base + start, lexer->source->base + end}};
}

static bool is_keyword_in(const Lexer *lexer, TSStateId state, TSSymbol keyword)
{
    const Grammar *grammar = lexer->grammar;
    if (grammar_entry(grammar, state, keyword) != 0)
        return true;
    for (const char *const *word = grammar->language->contextual_keywords; word && *word; word++)
        if (strcmp(*word, grammar->tables->symbol_names[keyword]) == 0)
            return false;
    return true;
}

/* Gives the word's keyword symbol if it has one. */
static Token refine_word(Lexer *lexer, TSStateId state, Token word)
{
    uint32_t start = word.span.start - lexer->source->base;
    uint32_t end = word.span.end - lexer->source->base;
    if (lexer->grammar->tables->keyword_lex_fn(restart(lexer, start), 0) && lexer->end == end &&
        is_keyword_in(lexer, state, lexer->calls.result_symbol))
        word.symbol = lexer->calls.result_symbol;
    lexer->at = end;
    return word;
}

Token lexer_next(Lexer *lexer, TSStateId state)
{
    const TSLanguage *tables = lexer->grammar->tables;
    /* In ABI 14, the modes have the shorter of the header's two layouts. */
    TSLexMode mode = ((const TSLexMode *)(const void *)tables->lex_modes)[state];
    uint32_t offset = lexer->at;
    if (mode.external_lex_state != 0) {
        const bool *valid = tables->external_scanner.states +
                            (size_t)mode.external_lex_state * tables->external_token_count;
        if (tables->external_scanner.scan(lexer->scanner, restart(lexer, offset), valid))
            return finish(lexer, tables->external_scanner.symbol_map[lexer->calls.result_symbol]);
    }
    if (!tables->lex_fn(restart(lexer, offset), mode.lex_state)) {
        lexer->end = lexer->start;
        return finish(lexer, SYMBOL_NONE);
    }
    Token token = finish(lexer, lexer->calls.result_symbol);
    bool is_word = tables->keyword_lex_fn && token.symbol == tables->keyword_capture_token;
    return is_word ? refine_word(lexer, state, token) : token;
}

bool lexer_is_name(const Grammar *grammar, const char *text)
{
    Source source = {.text = text, .length = (uint32_t)strlen(text)};
    Lexer lexer;
    lexer_open(&lexer, grammar, &source);
    Token token = lexer_next(&lexer, START_STATE);
    lexer_close(&lexer);
    return token.symbol == grammar->tables->keyword_capture_token && token.span.start == 0 &&
           token.span.end == source.length;
}
