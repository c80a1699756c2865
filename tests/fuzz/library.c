/* Parsing the library takes most of a small translation's time, so the fuzzer does it only once.
   The linker's --wrap sends the calls of syntax_parse here. */
#include "read/syntax.h"

#include <string.h>

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
bool __real_syntax_parse(Unit *unit, const Language *language, const Source *source,
                         SyntaxTree *tree);
bool __wrap_syntax_parse(Unit *unit, const Language *language, const Source *source,
                         SyntaxTree *tree);
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

typedef struct {
    SyntaxTree tree;
    Position base; /* that its spans count from */
} Kept;

static Arena arena;
static Table kept_files;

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
        kept = ARENA_NEW(&arena, Kept);
        kept->base = source->base;
        if (!__real_syntax_parse(unit, language, source, &kept->tree))
            return false;
        table_add(&kept_files, &arena, source->path, strlen(source->path), kept);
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
