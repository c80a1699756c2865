#include "read/recovery.h"

#include "read/failure.h"

static Phrase phrase_of(const TSLanguage *tables, TSSymbol symbol, Span span)
{
    if (symbol == SYMBOL_NONE)
        return (Phrase){"", span, true};
    return (Phrase){tables->symbol_names[symbol], span, symbol < tables->token_count};
}

/* A state's row may list a token that fails a few reductions later, so each is tried out. */
static void list_expected(const Parser *parser, Failure *failure)
{
    const TSLanguage *tables = parser->grammar->tables;
    Parser trial = {.grammar = parser->grammar, .arena = parser->arena};
    for (uint32_t i = 0; i < tables->symbol_count; i++) {
        TSSymbol symbol = (TSSymbol)i;
        bool fits = grammar_entry(parser->grammar, parser_state(parser), symbol) != 0;
        if (fits && symbol < tables->token_count) {
            parser_copy(&trial, parser);
            Step step = parser_feed(&trial, (Token){.symbol = symbol});
            fits = step == STEP_SHIFTED || step == STEP_ACCEPTED;
        }
        if (fits)
            LIST_PUSH(parser->arena, failure->expected, tables->symbol_names[symbol]);
    }
}

void recovery_report(Unit *unit, const Grammar *grammar, const Source *source)
{
    Arena arena = {0};
    Failure failure = {.unit = unit, .source = source};
    Parser ahead = parser_start(grammar, &arena, source);
    /* The token at fault may cause reductions, so this one never sees it. */
    Parser behind = parser_start(grammar, &arena, source);
    Lexer lexer;
    lexer_open(&lexer, grammar, source);
    for (Step step = STEP_SKIPPED; step != STEP_REFUSED;) {
        Token token = lexer_next(&lexer, parser_state(&ahead));
        failure.found = phrase_of(grammar->tables, token.symbol, token.span);
        step = parser_feed(&ahead, token);
        if (step == STEP_SHIFTED) {
            parser_feed(&behind, token);
            LIST_PUSH(&arena, failure.tokens, failure.found);
        }
    }
    lexer_close(&lexer);
    for (uint32_t i = 1; i < behind.stack.count; i++) {
        Frame frame = behind.stack.items[i];
        LIST_PUSH(&arena, failure.stack, phrase_of(grammar->tables, frame.symbol, frame.span));
    }
    list_expected(&behind, &failure);
    grammar->language->explain(&failure);
    arena_release(&arena);
}
