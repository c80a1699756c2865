#include "read/damage.h"

#include "base/diag.h"

#include <string.h>

/* Past this many rounds of spreading, all of a file counts as damaged. */
enum { MOST_ROUNDS = 16 };

static bool is_in(const Module *module, Span span)
{
    const Source *source = module->source;
    return span.start >= source->base && span.start <= source->base + source->length;
}

bool damage_touches(const Module *module, Span span)
{
    for (uint32_t i = 0; i < module->damage.count; i++)
        if (span.start <= module->damage.items[i].end && span.end >= module->damage.items[i].start)
            return true;
    return false;
}

static bool is_covered(const Module *module, Span span)
{
    return module->damage.count > 0 && LIST_LAST(module->damage).start <= span.start &&
           span.end <= LIST_LAST(module->damage).end;
}

/* The tree cannot say, since a stray or missing bracket is what may have misshapen it. */
static bool starts_top_level(const Source *source, uint32_t offset)
{
    bool starts_line = offset == 0 || source->text[offset - 1] == '\n';
    return starts_line && !strchr(" \t\n{})]/", source->text[offset]);
}

void damage_add(Unit *unit, Module *module, Span span)
{
    const Source *source = module->source;
    if (is_covered(module, span))
        return;
    uint32_t start = span.start - source->base, end = span.end - source->base;
    while (start > 0 && !starts_top_level(source, start))
        start--;
    while (end < source->length && !starts_top_level(source, end + 1))
        end++;
    Span wide = {source->base + start, source->base + end};
    LIST_PUSH(&unit->arena, module->damage, wide);
}

void damage_add_all(Unit *unit, Module *module)
{
    const Source *source = module->source;
    damage_add(unit, module, (Span){source->base, source->base + source->length});
}

static bool is_in_damage(const Diagnostic *diagnostic, const void *module)
{
    return damage_touches(module, diagnostic->span);
}

void damage_filter_reading(Unit *unit, Module *module, uint32_t first)
{
    diag_withdraw(unit, first, is_in_damage, module);
    for (uint32_t i = first; i < unit->diagnostics.count && !diag_is_flooded(unit); i++) {
        const Diagnostic *diagnostic = unit->diagnostics.items[i];
        if (diagnostic->severity == SEVERITY_ERROR && is_in(module, diagnostic->span))
            damage_add(unit, module, diagnostic->span);
    }
}

/* By a name's id: a statement that cannot be trusted declares it. */
typedef bool *Doubts;

static void doubt_declared(Doubts doubts, const Ast *ast)
{
    if (ast->kind == AST_VAR) {
        doubt_declared(doubts, ast->pattern);
        return;
    }
    bool has_parts = ast->kind == AST_TUPLE || ast->kind == AST_CLASS || ast->kind == AST_ENUM ||
                     ast->kind == AST_INTERFACE;
    bool declares = has_parts || ast->kind == AST_NAME || ast->kind == AST_FUNCTION ||
                    ast->kind == AST_IMPORT || ast->kind == AST_TYPE_ALIAS;
    if (declares && ast->name)
        doubts[ast->name->id] = true;
    for (uint32_t i = 0; has_parts && i < ast->list.count; i++)
        doubt_declared(doubts, ast->list.items[i]);
}

/* A repair may have swallowed a declaration, or its name. So the words after the first of an
   unindented line count as declared there, as far as its first symbol. */
static void doubt_headings(const Unit *unit, Doubts doubts, const Source *source, Span damage)
{
    static const char word_ends[] = " \t\n(){}[]<>=:;,.\"";
    for (uint32_t at = damage.start - source->base; at < damage.end - source->base; at++) {
        if (!starts_top_level(source, at))
            continue;
        const char *word = source->text + at + strcspn(source->text + at, word_ends);
        while (*word == ' ') {
            size_t length = strcspn(++word, word_ends);
            const Name *name = names_find(&unit->names, word, length);
            if (name)
                doubts[name->id] = true;
            word += length;
        }
    }
}

static bool mentions_doubted(const bool *doubts, const Ast *ast)
{
    if (!ast)
        return false;
    if (ast->name && doubts[ast->name->id])
        return true;
    for (size_t i = 0; i < COUNT_OF(ast->child); i++)
        if (mentions_doubted(doubts, ast->child[i]))
            return true;
    FOR_EACH (const Ast, item, ast->list)
        if (mentions_doubted(doubts, item))
            return true;
    return false;
}

/* Whether a variable's first value leaves its type to later statements, which may be lost. */
static bool is_open(const Ast *value)
{
    if (!value || value->kind == AST_NULL)
        return true;
    FOR_EACH (const Ast, item, value->list)
        if (is_open(item))
            return true;
    return (value->kind == AST_ARRAY || value->kind == AST_MAP) && value->list.count == 0;
}

static bool is_doubtful(const Module *module, const bool *doubts, const Ast *statement)
{
    if (statement->kind == AST_VAR && !statement->annotation && is_open(statement->value))
        return true;
    return damage_touches(module, statement->span) || mentions_doubted(doubts, statement);
}

/* Adds the top-level statements that use what a damaged one declares, directly or not. */
static void spread(Unit *unit, Module *module)
{
    const AstList *statements = &module->body->list;
    Doubts doubts = ARENA_ARRAY(&unit->arena, bool, unit->names.count);
    bool *is_reached = ARENA_ARRAY(&unit->arena, bool, statements->count);
    for (uint32_t i = 0; i < module->damage.count; i++)
        doubt_headings(unit, doubts, module->source, module->damage.items[i]);
    bool has_grown = true;
    for (unsigned round = 0; has_grown && round < MOST_ROUNDS; round++) {
        has_grown = false;
        FOR_EACH (const Ast, statement, *statements) {
            if (is_reached[statement_at] || !is_doubtful(module, doubts, statement))
                continue;
            doubt_declared(doubts, statement);
            is_reached[statement_at] = has_grown = true;
        }
    }
    FOR_EACH (const Ast, statement, *statements)
        if (is_reached[statement_at])
            LIST_PUSH(&unit->arena, module->damage, statement->span);
    if (has_grown)
        damage_add_all(unit, module);
}

static bool is_about_unknown(DiagCode code)
{
    return code == E_UNKNOWN_NAME || code == E_UNKNOWN_TYPE || code == E_UNKNOWN_MODULE ||
           code == E_UNKNOWN_METHOD || code == E_UNKNOWN_OPERATOR || code == E_NO_MATCHING_OVERLOAD;
}

/* A note may name only one link of a chain of calls that starts in the damage. And any name may be
   the one that was lost. */
static bool is_consequence(const Diagnostic *diagnostic, const void *context)
{
    const ModuleList *modules = context;
    if (diagnostic->severity != SEVERITY_ERROR || diagnostic->notes.count > 0)
        return true;
    FOR_EACH (const Module, module, *modules)
        if (is_in(module, diagnostic->span))
            return module->damage.count > 0 &&
                   (is_about_unknown(diagnostic->code) || damage_touches(module, diagnostic->span));
    return true;
}

void damage_filter_checking(Unit *unit, const ModuleList *modules, uint32_t first)
{
    bool is_damaged = false;
    FOR_EACH (Module, module, *modules) {
        if (module->damage.count > 0 && first < unit->diagnostics.count) {
            spread(unit, module);
            is_damaged = true;
        }
    }
    if (is_damaged)
        diag_withdraw(unit, first, is_consequence, modules);
}
