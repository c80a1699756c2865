/* prove FIRST COUNT FILE...

   Holds the formatter to its promises on each file, and on COUNT copies whose white space and
   comments are scrambled, with seeds from FIRST. A text that breaks one is saved in the current
   folder. */
#include "base/diag.h"
#include "base/text.h"
#include "read/parser.h"
#include "tests/fuzz/formatting.h"

#include <stdlib.h>

/* How often, in a hundred, a boundary between tokens gets each thing that it can take. */
typedef struct {
    unsigned comment, line_comment, line_break;
} Style;

static const Style styles[] = {{100, 0, 0}, {0, 100, 0}, {0, 0, 100}, {0, 0, 0},
                               {0, 0, 10},  {3, 3, 3},   {30, 30, 30}};

typedef struct {
    const Source *source;
    Style style;
    uint64_t chance;
    Buffer text;
} Scrambler;

static unsigned below(Scrambler *scrambler, size_t limit)
{
    scrambler->chance = scrambler->chance * 6364136223846793005U + 1442695040888963407U;
    return (unsigned)((scrambler->chance >> 33) % limit);
}

static void perhaps_put(Scrambler *scrambler, unsigned share, const char *const choices[4])
{
    if (below(scrambler, 100) < share)
        buffer_put(&scrambler->text, choices[below(scrambler, 4)]);
}

static void put_noise(Scrambler *scrambler, bool may_end_line)
{
    static const char *const comments[] = {" /* a */ ", " /**/", " /* , /* ; */ */",
                                           " /*\n * é\n*/"};
    static const char *const lines[] = {" // b\n", "  // c \n\n", "\n// d\n", "\n\n/* e */\n\n"};
    static const char *const breaks[] = {"\n", "\n\t", " \n   ", "\n\n\n"};
    perhaps_put(scrambler, scrambler->style.comment, comments);
    if (may_end_line) {
        perhaps_put(scrambler, scrambler->style.line_comment, lines);
        perhaps_put(scrambler, scrambler->style.line_break, breaks);
    }
}

static bool is_among(const char *name, const char *names)
{
    const char *found = strstr(names, name);
    return found && found[-1] == ' ' && found[strlen(name)] == ' ';
}

static TSSymbol symbol_named(const Grammar *grammar, const char *name)
{
    TSSymbol symbol = 0;
    while (strcmp(grammar->tables->symbol_names[symbol], name) != 0)
        symbol++;
    return symbol;
}

/* Whether the text up to the next token is a string's, or decides what the last one is. */
static bool is_sealed(const Grammar *grammar, TSStateId state, const char *last, const char *next)
{
    return grammar_entry(grammar, state, symbol_named(grammar, "escape")) != 0 ||
           is_among(last, " catch format interface resource shebang test try type volatile ") ||
           is_among(next, " format shebang ");
}

/* Where a line break means nothing, the old ones go and new ones come. Operators that touch, or
   that do not, are left so. */
static void put_gap(Scrambler *scrambler, Span gap, bool may_end_line, bool follows_comment)
{
    const char *text = scrambler->source->text + (gap.start - scrambler->source->base);
    size_t length = gap.end - gap.start;
    if (follows_comment)
        buffer_add(&scrambler->text, text, length);
    else if (length > 0)
        buffer_put(&scrambler->text, below(scrambler, 8) ? " " : " \t ");
    if (length > 0 || gap.start == scrambler->source->base || !strchr("!%&*+-/<=>?^|~", text[-1]))
        put_noise(scrambler, may_end_line);
}

static void scramble(Unit *unit, Scrambler *scrambler)
{
    const Source *source = scrambler->source;
    const Grammar *grammar = grammar_of(unit, &tangor_language);
    TSSymbol newline = symbol_named(grammar, "_newline");
    Parser parser = parser_start(grammar, &unit->arena, source);
    Lexer lexer;
    lexer_open(&lexer, grammar, source);
    const char *last = "start";
    bool has_led_dot = false; /* a name must touch a dot that follows a line break or a number */
    Position done = source->base;
    for (Step step = STEP_SHIFTED; step == STEP_SHIFTED || step == STEP_SKIPPED;) {
        TSStateId state = parser_state(&parser);
        Token token = lexer_next(&lexer, state);
        const char *next = grammar->tables->symbol_names[token.symbol];
        bool follows_comment = strcmp(last, "comment") == 0;
        if (!is_sealed(grammar, state, last, next) && !(has_led_dot && is_among(last, " . ?. ")) &&
            !(follows_comment && text_starts_with(next, "_newline"))) {
            bool may_end_line =
                !grammar_entry(grammar, state, newline) || text_starts_with(next, "_newline");
            put_gap(scrambler, (Span){done, token.span.start}, may_end_line, follows_comment);
            done = token.span.start;
        }
        buffer_add(&scrambler->text, source->text + (done - source->base), token.span.end - done);
        done = token.span.end;
        if (!is_among(next, " comment . ?. "))
            has_led_dot = is_among(next, " _newline_before_dot number ");
        last = next;
        step = parser_feed(&parser, token);
    }
    lexer_close(&lexer);
}

typedef struct {
    unsigned long first_seed, seeds;
    unsigned formatted, scrambled, faults;
} Run;

static void report(Run *run, const char *path, const char *fault, const char *text, size_t length)
{
    char name[32];
    snprintf(name, sizeof name, "fault-%u.tg", ++run->faults);
    printf("%s, as %s: %s\n", path, name, fault);
    FILE *file = fopen(name, "wb");
    if (!file || fwrite(text, 1, length, file) != length || fclose(file) != 0)
        perror(name);
}

static void try_scrambled(Run *run, Unit *unit, const Source *source, unsigned long seed)
{
    Scrambler scrambler = {source, styles[(seed + run->formatted) % COUNT_OF(styles)], seed, {0}};
    scramble(unit, &scrambler);
    Verdict verdict = fuzz_format(scrambler.text.bytes, scrambler.text.length);
    if (!verdict.is_formatted)
        verdict.fault = "scrambling has made a syntax error";
    if (verdict.fault)
        report(run, source->path, verdict.fault, scrambler.text.bytes, scrambler.text.length);
    run->scrambled++;
    buffer_release(&scrambler.text);
}

static void try_file(Run *run, const char *path)
{
    Unit *unit = fuzz_new_unit();
    unit->files = &disk_files;
    const char *problem;
    const Source *source = source_load(unit, path, &problem);
    Verdict verdict =
        source ? fuzz_format(source->text, source->length) : (Verdict){false, problem};
    if (verdict.fault)
        report(run, path, verdict.fault, source ? source->text : "", source ? source->length : 0);
    run->formatted += verdict.is_formatted;
    for (unsigned long i = 0; verdict.is_formatted && i < run->seeds; i++)
        try_scrambled(run, unit, source, run->first_seed + i);
    unit_delete(unit);
}

int main(int argc, char **argv)
{
    if (argc < 3)
        return EXIT_FAILURE;
    Run run = {.first_seed = strtoul(argv[1], NULL, 10), .seeds = strtoul(argv[2], NULL, 10)};
    for (int i = 3; i < argc; i++)
        try_file(&run, argv[i]);
    printf("%u of %d files formatted, and %u scrambled copies; %u faults\n", run.formatted,
           argc - 3, run.scrambled, run.faults);
    return run.faults == 0 && run.formatted > 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
