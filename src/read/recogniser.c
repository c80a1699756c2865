#include "read/recogniser.h"

#include "base/diag.h"
#include "read/failure.h"
#include "read/lexer.h"
#include "read/tables.h"

#include <string.h>

/* No rule keeps more symbols than this waiting while one of its parts is read. */
enum { LONGEST_RULE = 10 };

typedef struct {
    TSStateId state;
    TSSymbol symbol;
    uint32_t height;   /* of the tree that the symbol would have */
    uint32_t comments; /* directly before it */
    Span span;
} Frame;

typedef LIST(Frame) Stack;

typedef enum {
    STEP_TAKEN,
    STEP_SKIPPED,
    STEP_ACCEPTED,
    STEP_REFUSED,
    STEP_TOO_DEEP,
    STEP_TOO_WIDE
} Step;

typedef struct {
    const Language *language;
    const TSLanguage *grammar;
    Arena arena;
    Stack stack;
    Token token;       /* the last one read */
    uint32_t taken;    /* the count of tokens before it, less comments */
    uint32_t comments; /* since the last token taken */
} Recogniser;

/* For a token, the index of its actions; for a rule, the state that follows it; 0 for neither. */
static uint16_t look_up(Recogniser *recogniser, TSStateId state, TSSymbol symbol)
{
    const TSLanguage *grammar = recogniser->grammar;
    return symbol == SYMBOL_NONE ? 0 : grammar->parse_table[state * grammar->symbol_count + symbol];
}

/* Without conflicts, a second action is only ever the shift that tree-sitter uses to balance long
   repetitions, and that comes last. */
static const TSParseAction *action_for(Recogniser *recogniser, TSStateId state, TSSymbol symbol)
{
    const TSParseActionEntry *entry =
        &recogniser->grammar->parse_actions[look_up(recogniser, state, symbol)];
    return entry->entry.count > 0 ? &entry[1].action : NULL;
}

/* Returns the count of comments before and between the parts. */
static uint32_t reduce(Recogniser *recogniser, Stack *stack, TSSymbol symbol, unsigned count)
{
    Position end = LIST_LAST(*stack).span.end;
    Frame frame = {.symbol = symbol, .span = {end, end}};
    uint32_t comments = 0;
    for (; count > 0; count--) {
        Frame part = stack->items[--stack->count];
        frame.span.start = part.span.start;
        frame.comments = part.comments;
        comments += part.comments;
        if (part.height > frame.height)
            frame.height = part.height;
    }
    frame.height += recogniser->grammar->symbol_metadata[symbol].visible;
    frame.state = look_up(recogniser, LIST_LAST(*stack).state, symbol);
    LIST_PUSH(&recogniser->arena, *stack, frame);
    return comments;
}

static Step feed(Recogniser *recogniser, Stack *stack, Token token)
{
    for (;;) {
        Frame top = LIST_LAST(*stack);
        if (top.height > NESTING_LIMIT || stack->count > NESTING_LIMIT * LONGEST_RULE)
            return STEP_TOO_DEEP;
        const TSParseAction *action = action_for(recogniser, top.state, token.symbol);
        if (!action)
            return STEP_REFUSED;
        if (action->type == TSParseActionTypeAccept)
            return STEP_ACCEPTED;
        if (action->type == TSParseActionTypeReduce) {
            if (reduce(recogniser, stack, action->reduce.symbol, action->reduce.child_count) >
                COMMENT_LIMIT)
                return STEP_TOO_WIDE;
        } else if (action->shift.extra) {
            return ++recogniser->comments > COMMENT_LIMIT ? STEP_TOO_WIDE : STEP_SKIPPED;
        } else {
            Frame frame = {action->shift.state, token.symbol, 0, recogniser->comments, token.span};
            recogniser->comments = 0;
            LIST_PUSH(&recogniser->arena, *stack, frame);
            return STEP_TAKEN;
        }
    }
}

static Phrase phrase_of(const TSLanguage *grammar, TSSymbol symbol, Span span)
{
    return (Phrase){grammar->symbol_names[symbol], span, symbol < grammar->token_count};
}

/* Reads until the text ends or fails, or `limit` tokens are taken. A `failure`, unless it is NULL,
   gets the list of them. */
static Step run(Recogniser *recogniser, const Source *source, uint32_t limit, Failure *failure)
{
    Lexer lexer;
    lexer_open(&lexer, recogniser->language, source);
    Frame bottom = {.state = START_STATE, .span = {source->base, source->base}};
    recogniser->stack.count = 0;
    LIST_PUSH(&recogniser->arena, recogniser->stack, bottom);
    recogniser->taken = 0;
    recogniser->comments = 0;
    Step step = STEP_TAKEN;
    while ((step == STEP_TAKEN || step == STEP_SKIPPED) && recogniser->taken < limit) {
        Token token = lexer_next(&lexer, LIST_LAST(recogniser->stack).state);
        recogniser->token = token;
        step = feed(recogniser, &recogniser->stack, token);
        recogniser->taken += step == STEP_TAKEN;
        if (failure && step == STEP_TAKEN)
            LIST_PUSH(&recogniser->arena, failure->tokens,
                      phrase_of(recogniser->grammar, token.symbol, token.span));
    }
    lexer_close(&lexer);
    return step;
}

/* A state's row may list a token that fails a few reductions later, so each is tried out. */
static void list_expected(Recogniser *recogniser, Failure *failure)
{
    const TSLanguage *grammar = recogniser->grammar;
    const Stack *stack = &recogniser->stack;
    Stack trial = {ARENA_ARRAY(&recogniser->arena, Frame, stack->count + 1), 0, stack->count + 1};
    for (uint32_t i = 0; i < grammar->symbol_count; i++) {
        TSSymbol symbol = (TSSymbol)i;
        bool fits = look_up(recogniser, LIST_LAST(*stack).state, symbol) != 0;
        if (fits && symbol < grammar->token_count) {
            memcpy(trial.items, stack->items, stack->count * sizeof(Frame));
            trial.count = stack->count;
            Step step = feed(recogniser, &trial, (Token){.symbol = symbol});
            fits = step == STEP_TAKEN || step == STEP_ACCEPTED;
        }
        if (fits)
            LIST_PUSH(&recogniser->arena, failure->expected, grammar->symbol_names[symbol]);
    }
}

/* The token at fault may have caused reductions, so the text is read again up to just before it. */
static void explain(Recogniser *recogniser, const Language *language, Failure *failure)
{
    const TSLanguage *grammar = recogniser->grammar;
    Token found = recogniser->token;
    failure->found = found.symbol == SYMBOL_NONE ? (Phrase){"", found.span, true}
                                                 : phrase_of(grammar, found.symbol, found.span);
    run(recogniser, failure->source, recogniser->taken, failure);
    for (uint32_t i = 1; i < recogniser->stack.count; i++) {
        Frame frame = recogniser->stack.items[i];
        LIST_PUSH(&recogniser->arena, failure->stack, phrase_of(grammar, frame.symbol, frame.span));
    }
    list_expected(recogniser, failure);
    language->explain(failure);
}

static void report_depth(Unit *unit, Span span)
{
    Diagnostic *error =
        diag_error(unit, span, "this is nested more than %d levels deep", NESTING_LIMIT);
    diag_hint(unit, error,
              "each operator of a chain and each 'else if' is a level; move parts into variables "
              "or functions");
}

static void report_width(Unit *unit, Span span)
{
    Diagnostic *error =
        diag_error(unit, span, "more than %d comments stand together here", COMMENT_LIMIT);
    diag_hint(unit, error, "one comment between '/*' and '*/' can be of any length");
}

bool recogniser_accepts(Unit *unit, const Language *language, const Source *source)
{
    Recogniser recogniser = {.language = language, .grammar = tables_unpacked(language)};
    Step step = run(&recogniser, source, UINT32_MAX, NULL);
    if (step == STEP_TOO_DEEP)
        report_depth(unit, LIST_LAST(recogniser.stack).span);
    else if (step == STEP_TOO_WIDE)
        report_width(unit, recogniser.token.span);
    else if (step == STEP_REFUSED)
        explain(&recogniser, language, &(Failure){.unit = unit, .source = source});
    arena_release(&recogniser.arena);
    return step == STEP_ACCEPTED;
}
