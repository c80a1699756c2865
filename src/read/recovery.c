#include "read/recovery.h"

#include "read/repair.h"

#include <assert.h>
#include <string.h>

/* After this many errors, or this many in a row with no sense between them, a text is given up. */
enum { MOST_REPAIRS = 100, MOST_CLOSE_REPAIRS = 8 };

typedef struct {
    Arena arena;
    SyntaxTree *tree;
    Lexer lexer;
    Parser parser;
    Failure failure; /* its tokens are those of the repaired text so far */
    Repairer repairer;
    unsigned close_repairs;
} Recovery;

static Phrase phrase_of(const Recovery *recovery, TSSymbol symbol, Span span)
{
    const TSLanguage *tables = recovery->parser.grammar->tables;
    if (symbol == SYMBOL_NONE)
        return (Phrase){"", span, symbol, true};
    return (Phrase){tables->symbol_names[symbol], span, symbol, symbol < tables->token_count};
}

static Step take(Recovery *recovery, Token token)
{
    Step step = parser_feed(&recovery->parser, token);
    recovery->failure.found = phrase_of(recovery, token.symbol, token.span);
    if (step == STEP_SHIFTED)
        LIST_PUSH(&recovery->arena, recovery->failure.tokens, recovery->failure.found);
    else if (step == STEP_SKIPPED)
        LIST_PUSH(&recovery->tree->arena, recovery->tree->comments, token.span);
    return step;
}

static Step parse_on(Recovery *recovery)
{
    Step step = STEP_SHIFTED;
    while (step == STEP_SHIFTED || step == STEP_SKIPPED)
        step = take(recovery, lexer_next(&recovery->lexer, parser_state(&recovery->parser)));
    return step;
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

/* The token at fault may have caused reductions, so the parser goes back to just before it. */
static void explain(Recovery *recovery)
{
    Failure *failure = &recovery->failure;
    Parser *parser = &recovery->parser;
    repairer_rewind(&recovery->repairer, parser, failure->tokens.count);
    failure->stack.count = failure->expected.count = 0;
    for (uint32_t i = 1; i < parser->stack.count; i++) {
        Frame frame = parser->stack.items[i];
        LIST_PUSH(&recovery->arena, failure->stack, phrase_of(recovery, frame.symbol, frame.span));
    }
    list_expected(parser, failure);
    parser->grammar->language->explain(failure);
}

/* An error on the line of the last repair, or before any token was understood, is more of the same.
 */
static bool is_independent(const Recovery *recovery)
{
    const Failure *failure = &recovery->failure;
    if (recovery->tree->repairs.count == 0)
        return true;
    return failure->tokens.count > recovery->repairer.fixed &&
           source_line_at(failure->source, failure->found.span.start) !=
               source_line_at(failure->source, recovery->repairer.fixed_end);
}

static void apply(Recovery *recovery, const Repair *repair)
{
    Failure *failure = &recovery->failure;
    SyntaxTree *tree = recovery->tree;
    Position fault = failure->found.span.start;
    Position place = repairer_end_of_tokens(&recovery->repairer, repair->kept);
    Span damage = {place, repair->resume > fault ? repair->resume : fault};
    LIST_PUSH(&tree->arena, tree->repairs, damage);
    while (tree->comments.count > 0 && LIST_LAST(tree->comments).start >= place)
        tree->comments.count--;

    failure->tokens.count = repair->kept;
    repairer_rewind(&recovery->repairer, &recovery->parser, repair->kept);
    for (uint32_t i = 0; i < repair->inserted.count; i++)
        take(recovery, (Token){repair->inserted.items[i], {place, place}});
    lexer_seek(&recovery->lexer, repair->resume);
    recovery->repairer.fixed = failure->tokens.count;
    recovery->repairer.fixed_end = repair->resume;
}

static bool is_hopeless(const Recovery *recovery)
{
    const SyntaxTree *tree = recovery->tree;
    bool is_binary =
        tree->repairs.count == 0 && memchr(tree->source->text, 0, tree->source->length);
    return is_binary || tree->repairs.count == MOST_REPAIRS ||
           recovery->close_repairs == MOST_CLOSE_REPAIRS;
}

static bool recover(Recovery *recovery)
{
    recovery->close_repairs++;
    if (is_independent(recovery)) {
        explain(recovery);
        recovery->close_repairs = 0;
    }
    Repair repair;
    if (is_hopeless(recovery) || !repairer_find(&recovery->repairer, &repair))
        return false;
    apply(recovery, &repair);
    return true;
}

/* A repair may take back tokens, so the tree is built only when all are known. */
static void build_tree(Recovery *recovery)
{
    const Failure *failure = &recovery->failure;
    Parser *parser = &recovery->parser;
    parser->stack.count = 1;
    parser->tree = recovery->tree;
    for (uint32_t i = 0; i < failure->tokens.count; i++)
        parser_feed(parser, (Token){failure->tokens.items[i].id, failure->tokens.items[i].span});
    parser_feed(parser, (Token){ts_builtin_sym_end, failure->found.span});
    assert(recovery->tree->root);
}

bool recovery_parse(Unit *unit, const Grammar *grammar, SyntaxTree *tree)
{
    Recovery recovery = {.tree = tree, .failure = {.unit = unit, .source = tree->source}};
    recovery.parser = parser_start(grammar, &recovery.arena, tree->source);
    lexer_open(&recovery.lexer, grammar, tree->source);
    repairer_start(&recovery.repairer, &recovery.failure, &recovery.lexer, &recovery.arena);
    Step step = parse_on(&recovery);
    while (step == STEP_REFUSED && recover(&recovery))
        step = parse_on(&recovery);
    if (step == STEP_ACCEPTED)
        build_tree(&recovery);
    lexer_close(&recovery.lexer);
    arena_release(&recovery.arena);
    return step == STEP_ACCEPTED;
}
