/* source ─ parser ─► concrete tree ─ layout.c ─► document ─ print.c ─► text ─ verify.c */
#include "format/format.h"

#include "base/diag.h"
#include "format/layout.h"
#include "format/verify.h"

/* It holds several trees of the file at once. */
enum { LARGEST_FILE_MB = 4 };

static bool is_small_enough(Unit *unit, const Source *source)
{
    if (source->length <= LARGEST_FILE_MB << 20)
        return true;
    diagnose(unit, E_LIMIT_EXCEEDED, (Span){source->base, source->base},
             "a file of over %d MB cannot be formatted", LARGEST_FILE_MB);
    return false;
}

/* The grammar takes a little more than the language, and leaves the rest to the reader. */
static bool is_well_formed(Unit *unit, const Source *source)
{
    uint32_t errors = unit->error_count;
    return read_module(unit, &tangor_language, source) && unit->error_count == errors;
}

static bool is_faithful(Unit *unit, const SyntaxTree *tree, const Buffer *text)
{
    Position start = tree->source->base;
    if (text->length > SOURCE_LIMIT_BYTES) {
        diagnose(unit, E_LIMIT_EXCEEDED, (Span){start, start},
                 "once formatted, this file would be larger than the limit of %d MB",
                 SOURCE_LIMIT_MB);
        return false;
    }
    Position difference = format_verify(unit, tree, text->bytes, text->length);
    if (!difference)
        return true;
    Diagnostic *error = diagnose(unit, E_FORMATTER_FAULT, (Span){difference, difference},
                                 "formatting would change the meaning here, so it is not done");
    diag_hint(unit, error, "this is a fault of Tangor's; parentheses or spaces may get around it");
    return false;
}

bool format_source(Unit *unit, const Source *source, Buffer *out)
{
    SyntaxTree tree;
    if (!is_small_enough(unit, source) || !is_well_formed(unit, source) ||
        !syntax_parse(unit, format_language(unit), source, &tree))
        return false;
    Document document = {.arena = &tree.arena};
    Buffer text = {0};
    layout_file(&document, &tree);
    document_print(&document, &text);
    bool succeeded = is_faithful(unit, &tree, &text);
    if (succeeded)
        buffer_add(out, text.bytes, text.length);
    buffer_release(&text);
    syntax_release(&tree);
    return succeeded;
}
