/* After Burke and Fisher, each candidate is tried out, and the one that parses furthest wins. Those
   that change least are tried first. After Röhrich, some insert the tokens that would finish the
   open constructs, and skip part of the line. */
#include "read/repair.h"

#include <stdlib.h>
#include <string.h>

enum {
    LOOK_BACK = 8,           /* tokens before the one at fault, which may be the real mistake */
    LONGEST_COMPLETION = 12, /* but at the end of the file */
    MOST_RESUMPTIONS = 12,   /* places to go on from, in one line */
    DEEPEST_TOP_LEVEL = 8,   /* frames on the stack */
    CONVINCING_TOKENS = 3,
    BASE_WORK = 1 << 18,
    WORK_PER_BYTE = 64
};

#define WHOLE_FILE UINT32_MAX

/* How well a candidate does. Each member decides only where those above it are equal. */
typedef struct {
    Position aligned;    /* up to here, the blocks around the repair end as they are indented */
    Position reach;      /* the next error; 0 for a candidate that is of no use */
    int64_t open_braces; /* the nearer to 0, the better */
    uint32_t shifted;    /* tokens after the repair; this decides nothing between candidates */
} Score;

typedef struct {
    Repairer *repairer;
    Position line_end; /* of the fault; no candidate resumes later than just after it */
    Parser base;       /* after the tokens that the candidate keeps */
    Parser trial;
    Repair candidate;
    LIST(uint64_t) seen; /* the stacks that candidates have left that line with */
    Repair best;
    Score best_score;
} Search;

static Symbols symbols_named(Arena *arena, const TSLanguage *tables, const char *const *names)
{
    Symbols symbols = {0};
    for (; *names; names++)
        for (uint32_t symbol = 1; symbol < tables->token_count; symbol++)
            if (strcmp(tables->symbol_names[symbol], *names) == 0)
                LIST_PUSH(arena, symbols, (TSSymbol)symbol);
    return symbols;
}

static int64_t brace_balance(const char *text, size_t length)
{
    int64_t balance = 0;
    for (size_t i = 0; i < length; i++)
        balance += (text[i] == '{') - (text[i] == '}');
    return balance;
}

void repairer_start(Repairer *repairer, Failure *failure, Lexer *lexer, Arena *arena)
{
    const Grammar *grammar = lexer->grammar;
    const Source *source = failure->source;
    *repairer = (Repairer){
        .failure = failure,
        .fixed_end = source->base,
        .lexer = lexer,
        .arena = arena,
        .completions = symbols_named(arena, grammar->tables, grammar->language->completions),
        .insertions = symbols_named(arena, grammar->tables, grammar->language->insertions),
        .checkpoint = parser_start(grammar, arena, source),
        .open_braces = brace_balance(source->text, source->length),
    };
}

static void copy_parser(Repairer *repairer, Parser *copy, const Parser *parser)
{
    parser_copy(copy, parser);
    repairer->work += parser->stack.count;
}

static void replay(Repairer *repairer, Parser *parser, uint32_t from, uint32_t to)
{
    const Phrase *tokens = repairer->failure->tokens.items;
    for (uint32_t i = from; i < to; i++)
        parser_feed(parser, (Token){tokens[i].id, tokens[i].span});
    repairer->work += to - from;
}

void repairer_rewind(Repairer *repairer, Parser *parser, uint32_t count)
{
    if (count < repairer->checkpoint_count) {
        repairer->checkpoint.stack.count = 1;
        repairer->checkpoint_count = 0;
    }
    if (count > repairer->checkpoint_count + LOOK_BACK) {
        replay(repairer, &repairer->checkpoint, repairer->checkpoint_count, count - LOOK_BACK);
        repairer->checkpoint_count = count - LOOK_BACK;
    }
    copy_parser(repairer, parser, &repairer->checkpoint);
    replay(repairer, parser, repairer->checkpoint_count, count);
}

/* The allowance grows with the text that makes sense, so that junk is soon given up. */
static bool is_exhausted(const Repairer *repairer)
{
    uint64_t understood = repairer->furthest - repairer->failure->source->base;
    return repairer->work > BASE_WORK + WORK_PER_BYTE * understood;
}

static bool is_over(const Search *search)
{
    return search->best_score.aligned == WHOLE_FILE || is_exhausted(search->repairer);
}

/* Two trials with the same stack at the same place have the same future. */
static bool is_repeat(Search *search, Position place)
{
    uint64_t hash = place;
    for (uint32_t i = 0; i < search->trial.stack.count; i++)
        hash = (hash ^ search->trial.stack.items[i].state) * UINT64_C(0x100000001B3);
    for (uint32_t i = 0; i < search->seen.count; i++)
        if (search->seen.items[i] == hash)
            return true;
    LIST_PUSH(search->repairer->arena, search->seen, hash);
    return false;
}

Position repairer_end_of_tokens(const Repairer *repairer, uint32_t count)
{
    if (count == repairer->fixed)
        return repairer->fixed_end;
    return repairer->failure->tokens.items[count - 1].span.end;
}

static bool is_symbol(const Parser *parser, TSSymbol symbol, const char *name)
{
    return strcmp(parser->grammar->tables->symbol_names[symbol], name) == 0;
}

/* Whether the trial has just shifted a `}` that is indented for another block than it closes. */
static bool is_misaligned(const Search *search, Token token)
{
    const Failure *failure = search->repairer->failure;
    const Parser *trial = &search->trial;
    if (!is_symbol(trial, token.symbol, "}") || !failure_starts_line(failure, token.span.start))
        return false;
    const Frame *opener = &LIST_LAST(trial->stack);
    while (opener > trial->stack.items && !is_symbol(trial, opener->symbol, "{"))
        opener--;
    return opener->span.start <= search->line_end &&
           failure_indentation(failure, opener->span.start) !=
               failure_indentation(failure, token.span.start);
}

/* Whether the trial has just shifted an unindented token, outside all brackets. */
static bool is_at_top_level(const Search *search, Token token)
{
    const Parser *trial = &search->trial;
    const char *text = failure_text(search->repairer->failure, token.span.start);
    if (text[-1] != '\n' || text[0] == '\n' || trial->stack.count > DEEPEST_TOP_LEVEL)
        return false;
    for (uint32_t i = 1; i < trial->stack.count; i++)
        if (strpbrk(trial->grammar->tables->symbol_names[trial->stack.items[i].symbol], "([{}"))
            return false;
    return true;
}

/* A candidate that gets through a whole top-level construct has done its part. */
static Score parse_candidate(Search *search)
{
    Parser *trial = &search->trial;
    const Repair *candidate = &search->candidate;
    Position place = repairer_end_of_tokens(search->repairer, candidate->kept);
    for (uint32_t i = 0; i < candidate->inserted.count; i++)
        if (parser_feed(trial, (Token){candidate->inserted.items[i], {place, place}}) !=
            STEP_SHIFTED)
            return (Score){0};
    lexer_seek(search->repairer->lexer, candidate->resume);
    Position misaligned = 0;
    uint32_t shifted = 0;
    unsigned top_levels = 0;
    for (bool has_left_line = false;;) {
        Token token = lexer_next(search->repairer->lexer, parser_state(trial));
        Step step = parser_feed(trial, token);
        bool is_later = step == STEP_SHIFTED && token.span.start > search->line_end;
        bool is_done = step == STEP_ACCEPTED ||
                       (is_later && is_at_top_level(search, token) && ++top_levels == 2);
        if (is_done || step == STEP_REFUSED || step == STEP_TOO_DEEP) {
            Position reach = is_done ? WHOLE_FILE : token.span.start;
            return (Score){
                .aligned = misaligned ? misaligned : reach, .reach = reach, .shifted = shifted};
        }
        shifted += step == STEP_SHIFTED;
        if (!is_later)
            continue;
        if (!misaligned && is_misaligned(search, token))
            misaligned = token.span.start;
        if (!has_left_line && is_repeat(search, token.span.end + misaligned))
            return (Score){0};
        has_left_line = true;
    }
}

static int64_t open_braces_after(const Repairer *repairer, const Repair *repair)
{
    Position start = repairer_end_of_tokens(repairer, repair->kept);
    int64_t open = repairer->open_braces -
                   brace_balance(failure_text(repairer->failure, start), repair->resume - start);
    for (uint32_t i = 0; i < repair->inserted.count; i++) {
        const char *name =
            repairer->lexer->grammar->tables->symbol_names[repair->inserted.items[i]];
        open += brace_balance(name, strlen(name));
    }
    return open;
}

static bool is_better(Score score, Score other)
{
    if (score.aligned != other.aligned)
        return score.aligned > other.aligned;
    if (score.reach != other.reach)
        return score.reach > other.reach;
    return llabs(score.open_braces) < llabs(other.open_braces);
}

static void keep_if_best(Search *search, Score score)
{
    Repairer *repairer = search->repairer;
    if (score.reach <= repairer->failure->found.span.start)
        return;
    score.open_braces = open_braces_after(repairer, &search->candidate);
    if (!is_better(score, search->best_score))
        return;
    search->best = (Repair){.kept = search->candidate.kept, .resume = search->candidate.resume};
    for (uint32_t i = 0; i < search->candidate.inserted.count; i++)
        LIST_PUSH(repairer->arena, search->best.inserted, search->candidate.inserted.items[i]);
    search->best_score = score;
    if (score.reach != WHOLE_FILE && score.reach > repairer->furthest)
        repairer->furthest = score.reach;
}

static void try_candidate(Search *search)
{
    Repairer *repairer = search->repairer;
    if (is_over(search))
        return;
    uint64_t read_before = repairer->lexer->characters_read;
    copy_parser(repairer, &search->trial, &search->base);
    keep_if_best(search, parse_candidate(search));
    repairer->work += repairer->lexer->characters_read - read_before;
}

/* Tries the candidate as it is, and then with each of the symbols added. */
static void try_with_each(Search *search, const Symbols *symbols, uint32_t count)
{
    try_candidate(search);
    for (uint32_t i = 0; i < count; i++) {
        LIST_PUSH(search->repairer->arena, search->candidate.inserted, symbols->items[i]);
        try_candidate(search);
        search->candidate.inserted.count--;
    }
}

/* The first of the insertions ends a statement. */
static void try_with_terminator(Search *search)
{
    try_with_each(search, &search->repairer->insertions, 1);
}

static void start_candidate(Search *search, uint32_t kept)
{
    search->candidate.kept = kept;
    search->candidate.inserted.count = 0;
    search->candidate.resume = repairer_end_of_tokens(search->repairer, kept);
    repairer_rewind(search->repairer, &search->base, kept);
}

static Span token_at(const Failure *failure, uint32_t index)
{
    return index < failure->tokens.count ? failure->tokens.items[index].span
                                         : failure_found(failure);
}

/* Inserts one token before the one at `index`, deletes that, or replaces it. */
static void try_single_edits(Search *search, uint32_t index)
{
    const Repairer *repairer = search->repairer;
    start_candidate(search, index);
    for (int deletes = 0; deletes < 2; deletes++) {
        try_with_each(search, &repairer->insertions, repairer->insertions.count);
        try_with_each(search, &repairer->completions, repairer->completions.count);
        search->candidate.resume = token_at(repairer->failure, index).end;
    }
}

/* Moves the parser on by the first of the completions that fits, unless it could accept. */
static bool complete_one(Search *search, Parser *parser, Symbols *inserted)
{
    Repairer *repairer = search->repairer;
    for (uint32_t i = 0; i <= repairer->completions.count && !is_exhausted(repairer); i++) {
        TSSymbol symbol = i > 0 ? repairer->completions.items[i - 1] : ts_builtin_sym_end;
        if (!grammar_entry(parser->grammar, parser_state(parser), symbol))
            continue;
        copy_parser(repairer, &search->trial, parser);
        Step step = parser_feed(&search->trial, (Token){.symbol = symbol});
        if (step == STEP_ACCEPTED)
            return false;
        if (step == STEP_SHIFTED) {
            parser_feed(parser, (Token){.symbol = symbol});
            LIST_PUSH(repairer->arena, *inserted, symbol);
            return true;
        }
    }
    return false;
}

static Symbols completion_of_base(Search *search, uint32_t longest)
{
    Symbols completion = {0};
    Parser parser = {.grammar = search->base.grammar, .arena = search->base.arena};
    copy_parser(search->repairer, &parser, &search->base);
    while (completion.count < longest && complete_one(search, &parser, &completion))
        continue;
    return completion;
}

static void try_each_prefix(Search *search, const Symbols *completion)
{
    search->candidate.inserted.count = 0;
    try_with_terminator(search);
    for (uint32_t i = 0; i < completion->count; i++) {
        LIST_PUSH(search->repairer->arena, search->candidate.inserted, completion->items[i]);
        try_with_terminator(search);
    }
}

static Position end_of_line(Repairer *repairer, Position position)
{
    const Source *source = repairer->failure->source;
    const char *text = failure_text(repairer->failure, position);
    size_t left = source->base + source->length - position;
    const char *end = memchr(text, '\n', left);
    size_t length = end ? (size_t)(end - text) : left;
    repairer->work += length;
    return position + (Position)length;
}

/* Finishes more and more constructs before the token at `index`, and goes on from there; or, with
   `skips`, from each bracket or separator after it on its line, and from the line's end. */
static void try_completions(Search *search, uint32_t index, bool skips)
{
    const Failure *failure = search->repairer->failure;
    start_candidate(search, index);
    Symbols completion = completion_of_base(search, LONGEST_COMPLETION);
    if (!skips) {
        try_each_prefix(search, &completion);
        return;
    }
    Position at = token_at(failure, index).start, end = end_of_line(search->repairer, at);
    for (unsigned tried = 0; at < end && tried < MOST_RESUMPTIONS; at++) {
        if (strchr("(){}[],;=", *failure_text(failure, at))) {
            search->candidate.resume = at;
            try_each_prefix(search, &completion);
            tried++;
        }
    }
    search->candidate.resume = end;
    try_each_prefix(search, &completion);
}

/* A missing `}` shows long after its place, which is where the indentation of its `{` returns. */
static void try_closing_by_indentation(Search *search)
{
    Repairer *repairer = search->repairer;
    const Failure *failure = repairer->failure;
    const Phrase *after = repairer->open_braces > 0 ? failure_after_unclosed_block(failure) : NULL;
    if (!after || after <= failure->tokens.items + repairer->fixed)
        return;
    start_candidate(search, (uint32_t)(after - failure->tokens.items));
    Symbols completion = completion_of_base(search, 2);
    try_each_prefix(search, &completion);
}

static void try_finishing_file(Search *search)
{
    const Failure *failure = search->repairer->failure;
    start_candidate(search, failure->tokens.count);
    search->candidate.inserted = completion_of_base(search, 4 * search->base.stack.count + 8);
    search->candidate.resume = failure->found.span.start;
    try_candidate(search);
}

/* The mistake was then on an earlier line, and to skip part of this one could hide another. */
static bool is_mended_above(const Search *search)
{
    const Failure *failure = search->repairer->failure;
    return search->best_score.shifted >= CONVINCING_TOKENS &&
           search->best.resume < failure->found.span.start && failure_is_on_later_line(failure);
}

bool repairer_find(Repairer *repairer, Repair *repair)
{
    const Failure *failure = repairer->failure;
    Parser empty = {.grammar = repairer->lexer->grammar, .arena = repairer->arena};
    Search search = {.repairer = repairer, .base = empty, .trial = empty};
    uint32_t count = failure->tokens.count;
    search.line_end = end_of_line(repairer, failure->found.span.start);
    if (failure->found.span.start > repairer->furthest)
        repairer->furthest = failure->found.span.start;
    repairer->work += count / 4; /* for the explanations, which look through the tokens */

    try_closing_by_indentation(&search);
    if (failure_is_at_end(failure))
        try_finishing_file(&search);
    try_completions(&search, count, false);
    uint32_t reach_back = count - repairer->fixed < LOOK_BACK ? count - repairer->fixed : LOOK_BACK;
    for (uint32_t back = 0; back <= reach_back && !is_over(&search); back++)
        try_single_edits(&search, count - back);
    for (uint32_t back = 0; back <= reach_back && !is_over(&search); back++) {
        try_completions(&search, count - back, false);
        if (back > 0 || !is_mended_above(&search))
            try_completions(&search, count - back, true);
    }
    *repair = search.best;
    repairer->open_braces = search.best_score.open_braces;
    return search.best_score.reach > 0;
}
