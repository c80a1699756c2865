/* Saves what would take most of a small translation's time: parsing the library, unpacking the
   grammars, and starting a thread. The linker's --wrap sends the calls here. */
#include "read/grammar.h"
#include "read/syntax.h"

#include <string.h>

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
bool __real_syntax_parse(Unit *unit, const Language *language, const Source *source,
                         SyntaxTree *tree);
bool __wrap_syntax_parse(Unit *unit, const Language *language, const Source *source,
                         SyntaxTree *tree);
const Grammar *__real_grammar_of(Unit *unit, const Language *language);
const Grammar *__wrap_grammar_of(Unit *unit, const Language *language);
bool __wrap_system_run_on_stack(void *(*work)(void *), void *argument, size_t bytes);
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

typedef struct {
    SyntaxTree tree;
    Position base; /* that its spans count from */
} Kept;

static Table kept_files;

/* Of what outlives the unit that asked for it. */
static Unit *keeper_for(const Unit *unit)
{
    static Unit *keeper;
    if (!keeper)
        keeper = unit_new(&unit->settings);
    return keeper;
}

static Span moved(Span span, Position distance)
{
    return (Span){span.start + distance, span.end + distance};
}

static void move_nodes(const Syntax *first, Position distance)
{
    for (Syntax *node = (Syntax *)first; node; node = (Syntax *)node->next) {
        node->span = moved(node->span, distance);
        move_nodes(node->first, distance);
    }
}

bool __wrap_syntax_parse(Unit *unit, const Language *language, const Source *source,
                         SyntaxTree *tree)
{
    if (!source->is_library)
        return __real_syntax_parse(unit, language, source, tree);
    Kept *kept = table_find(&kept_files, source->path, strlen(source->path));
    if (!kept) {
        Unit *keeper = keeper_for(unit);
        kept = ARENA_NEW(&keeper->arena, Kept);
        kept->base = source->base;
        if (!__real_syntax_parse(keeper, language, source, &kept->tree))
            return false;
        table_add(&kept_files, &keeper->arena, source->path, strlen(source->path), kept);
    }
    move_nodes(kept->tree.root, source->base - kept->base);
    for (uint32_t i = 0; i < kept->tree.comments.count; i++)
        kept->tree.comments.items[i] =
            moved(kept->tree.comments.items[i], source->base - kept->base);
    kept->base = source->base;
    *tree = kept->tree;
    tree->source = source;
    tree->arena = (Arena){0};
    return true;
}

/* The formatter's language dies with its unit, so a copy is kept. */
const Grammar *__wrap_grammar_of(Unit *unit, const Language *language)
{
    Unit *lender = keeper_for(unit);
    const Grammar *grammar = table_find(&lender->grammars, language->name, strlen(language->name));
    if (grammar)
        return grammar;
    Language *copy = ARENA_NEW(&lender->arena, Language);
    *copy = *language;
    return __real_grammar_of(lender, copy);
}

/* tests/fuzzing gives the first thread as much. */
bool __wrap_system_run_on_stack(void *(*work)(void *), void *argument, size_t bytes)
{
    (void)bytes;
    work(argument);
    return true;
}
