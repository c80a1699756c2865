/* Lists what each name in a file means, once its scripts are known. */
#include "read/kalmar/reader.h"

static Term script_term(KalmarReader *reader, const Script *script)
{
    return (Term){.kind = TERM_FUNCTION,
                  .name = script->name,
                  .span = script->span,
                  .extent = script->syntax ? script->syntax->span : (Span){0},
                  .heading = arena_format(&reader->unit->arena, "scr %s", script->name),
                  .comment = script->function->declaration.comment};
}

static Term bank_term(KalmarReader *reader, const Bank *bank)
{
    static const char *const elements[] = {[HOLDS_WORDS] = "words",
                                           [HOLDS_REALS] = "reals",
                                           [HOLDS_FLAGS] = "flags",
                                           [HOLDS_BYTES] = "bytes"};
    Arena *arena = &reader->unit->arena;
    Term term = {.kind = TERM_VARIABLE, .name = bank->name};
    if (bank->size == 0) {
        term.heading = arena_format(arena, "%s[]", bank->name);
        term.comment =
            arena_format(arena, "A view of %s, which must be assigned before it is used.",
                         elements[bank->holds]);
    } else {
        term.heading = arena_format(arena, "%s[0..%d]", bank->name, bank->size - 1);
        term.comment =
            arena_format(arena, "%d %s, which %s.", bank->size, elements[bank->holds],
                         bank->is_local ? "each script has to itself" : "all scripts share");
    }
    return term;
}

static bool is_routine(const Syntax *node)
{
    return node->kind == KIND_SCRIPT || node->kind == KIND_THREAD || node->kind == KIND_CTHREAD;
}

/* A routine's labels, by name. */
static void find_labels(KalmarReader *reader, const Syntax *node, Table *labels)
{
    for (const Syntax *child = node->first; child; child = child->next) {
        if (child->kind == KIND_LABEL) {
            const Syntax *identifier = syntax_field(child, FIELD_NAME);
            const Name *name = syntax_name(reader->unit, reader->tree, identifier);
            if (!table_find(labels, name->text, name->length))
                table_add(labels, &reader->unit->arena, name->text, name->length,
                          (void *)identifier);
        } else if (!is_routine(child)) {
            find_labels(reader, child, labels);
        }
    }
}

static Term label_term(KalmarReader *reader, const Syntax *identifier, const Table *labels)
{
    const Name *name = syntax_name(reader->unit, reader->tree, identifier);
    const Syntax *label = table_find(labels, name->text, name->length);
    if (!label)
        return (Term){0};
    return (Term){.kind = TERM_LABEL,
                  .name = name->text,
                  .span = label->span,
                  .heading = arena_format(&reader->unit->arena, "%s:", name->text)};
}

static Term function_term(KalmarReader *reader, const char *name)
{
    Term term = {.kind = TERM_FUNCTION, .name = name};
    term.heading = kalmar_builtin_heading(reader, name);
    term.comment = term.heading ? "Built into the language." : "A function of the host's.";
    if (!term.heading)
        term.heading = arena_format(&reader->unit->arena, "%s(...)", name);
    return term;
}

/* One without a name means that the identifier is unknown. */
static Term term_of(KalmarReader *reader, const Syntax *identifier, const Syntax *parent,
                    const Table *labels)
{
    if (parent->kind == KIND_LABEL || parent->kind == KIND_GOTO)
        return label_term(reader, identifier, labels);
    const Script *script = kalmar_find_script(reader, identifier);
    if (script)
        return script_term(reader, script);
    const Bank *bank = kalmar_bank(reader, identifier);
    if (bank)
        return bank_term(reader, bank);
    if (parent->kind == KIND_CALL && identifier->field == FIELD_NAME)
        return function_term(reader, kalmar_text(reader, identifier));
    return (Term){0};
}

static void walk(KalmarReader *reader, const Syntax *node, const Table *labels)
{
    Table own = {0};
    if (!labels || is_routine(node)) {
        find_labels(reader, node, &own);
        labels = &own;
    }
    for (const Syntax *child = node->first; child; child = child->next) {
        Gloss gloss = {.span = child->span};
        if (child->kind == KIND_IDENTIFIER)
            gloss.term = term_of(reader, child, node, labels);
        if (gloss.term.name)
            LIST_PUSH(&reader->unit->arena, *reader->tree->module->glossary, gloss);
        walk(reader, child, labels);
    }
}

void kalmar_write_glossary(KalmarReader *reader)
{
    reader->tree->module->glossary = ARENA_NEW(&reader->unit->arena, Glossary);
    walk(reader, reader->tree->root, NULL);
}
