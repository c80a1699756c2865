/* What could be written at a position. The file is checked with a made-up name there, so that
   unfinished code has a tree, and the resolver and the checker say what is in reach of that name.

   xs.        becomes    xs.tangor0cursor */
#include "base/text.h"
#include "read/library.h"
#include "read/words.h"
#include "workspace/entities.h"
#include "workspace/query.h"

#include <ctype.h>

enum { RANK_MEMBER, RANK_LOCAL, RANK_OWN, RANK_KEYWORD, RANK_LIBRARY, RANK_UNLIKELY };

typedef struct {
    Index *index;
    Completions completions;
    Table offered;
} Completer;

static bool is_new(Completer *completer, const char *name)
{
    if (strcmp(name, CURSOR_NAME) == 0 || strcmp(name, MISSING_NAME) == 0 ||
        table_find(&completer->offered, name, strlen(name)))
        return false;
    table_add(&completer->offered, completer->index->arena, name, strlen(name), completer);
    return true;
}

static void offer_word(Completer *completer, TermKind kind, const char *name, unsigned rank)
{
    if (is_new(completer, name))
        LIST_PUSH(completer->index->arena, completer->completions.items,
                  ((Completion){.kind = kind, .name = name, .rank = rank}));
}

static bool is_in_this_file(const Completer *completer, const Entity *entity)
{
    return source_at(completer->index->unit, entity->term.span.start) == completer->index->source;
}

static void offer(Completer *completer, const Entity *entity, unsigned rank)
{
    Index *index = completer->index;
    const char *name = entity->term.name;
    if ((name[0] == '_' && !is_in_this_file(completer, entity)) ||
        (entity->ast && (entity->ast->flags & AST_OPERATOR)) || !is_new(completer, name))
        return;
    Completion completion = {entity->term.kind, name, describe_heading(index, entity, NULL).text,
                             describe_comment(index, entity), rank};
    LIST_PUSH(index->arena, completer->completions.items, completion);
}

static bool is_type(const Entity *entity)
{
    TermKind kind = entity->term.kind;
    return kind >= TERM_CLASS && kind <= TERM_MODULE;
}

static bool takes_self(const Entity *entity)
{
    return entity->ast->definition && definition_has_self(entity->ast->definition);
}

static SymbolList visible_symbols(const Completer *completer)
{
    return completer->index->module->body->definition->at_cursor;
}

static unsigned rank_of(const Symbol *symbol)
{
    if (symbol->is_prelude)
        return RANK_LIBRARY;
    return symbol->is_top_level ? RANK_OWN : RANK_LOCAL;
}

/* After a dot */

static void offer_of_scope(Completer *completer, const Symbol *scope, bool wants_type)
{
    EntityList members = {0};
    add_members_of_scope(completer->index, &members, scope, NULL);
    FOR_EACH (Entity, member, members) {
        TermKind kind = member->term.kind;
        if (kind != TERM_FIELD && kind != TERM_MODULE && (!wants_type || is_type(member)))
            offer(completer, member,
                  kind == TERM_METHOD && takes_self(member) ? RANK_UNLIKELY : RANK_MEMBER);
    }
}

/* A function of the library with no written types is seldom for a class of the user's. */
static void offer_functions(Completer *completer, const Type *type, Fit wanted)
{
    SymbolList visible = visible_symbols(completer);
    for (uint32_t i = visible.count; i-- > 0;) {
        const Symbol *symbol = visible.items[i];
        if (!symbol_is_callable(symbol) ||
            (wanted == FIT_UNTYPED && symbol->is_prelude && type->definition))
            continue;
        const Entity *entity = entity_of_symbol(completer->index, symbol);
        if (entity_fit(entity, type) == wanted)
            offer(completer, entity, wanted == FIT_TYPED ? rank_of(symbol) : RANK_UNLIKELY);
    }
}

static void offer_of_type(Completer *completer, const Type *type)
{
    EntityList members = {0}, companions = {0};
    add_members_of_type(completer->index, &members, type, NULL);
    FOR_EACH (Entity, member, members)
        if (member->term.kind == TERM_FIELD ||
            (member->term.kind == TERM_METHOD && takes_self(member)))
            offer(completer, member, RANK_MEMBER);
    if (type->kind == TYPE_OPTIONAL)
        offer_word(completer, TERM_FIELD, "value", RANK_MEMBER);
    if (type_is_generator(type))
        offer_word(completer, TERM_METHOD, "next", RANK_MEMBER);
    if (type->kind == TYPE_TUPLE)
        for (uint32_t i = 0; i < type->fields.count; i++)
            offer_word(completer, TERM_FIELD, arena_format(completer->index->arena, "%u", i),
                       RANK_MEMBER);
    offer_functions(completer, type, FIT_TYPED);
    add_companions(completer->index, &companions, type, NULL);
    FOR_EACH (Entity, companion, companions)
        offer(completer, companion, RANK_LIBRARY);
}

static void offer_members(Completer *completer, const Ast *member)
{
    static const char *const limits[] = {"min", "max", "bits"};
    const Symbol *scope = named_scope(member->left), *named = symbol_named(member->left);
    if (scope)
        offer_of_scope(completer, scope, false);
    if (named && named->kind == SYMBOL_TYPE && named->type && type_is_integer(named->type))
        for (size_t i = 0; i < COUNT_OF(limits); i++)
            offer_word(completer, TERM_CONSTANT, limits[i], RANK_MEMBER);
    TypeList receivers = receivers_of(completer->index, member);
    FOR_EACH (Type, type, receivers)
        offer_of_type(completer, type);
    FOR_EACH (Type, type, receivers)
        offer_functions(completer, type, FIT_UNTYPED);
}

/* Elsewhere */

static void offer_visible(Completer *completer, bool wants_type)
{
    SymbolList visible = visible_symbols(completer);
    for (uint32_t i = visible.count; i-- > 0;) {
        const Entity *entity = entity_of_symbol(completer->index, visible.items[i]);
        if (!wants_type || is_type(entity))
            offer(completer, entity, rank_of(visible.items[i]));
    }
}

static void offer_keywords(Completer *completer)
{
    Keywords keywords = language_keywords(completer->index->unit, completer->index->language);
    FOR_EACH (const char, keyword, keywords)
        offer_word(completer, TERM_KEYWORD, keyword, RANK_KEYWORD);
}

static void offer_types(Completer *completer, const Ast *type)
{
    if (!type->left) {
        offer_visible(completer, true);
        return;
    }
    SymbolList visible = visible_symbols(completer);
    FOR_EACH (Symbol, symbol, visible)
        if (symbol->kind == SYMBOL_MODULE && symbol->name == type->left->name)
            offer_of_scope(completer, symbol, true);
}

static void offer_fields(Completer *completer, const Ast *made)
{
    FOR_EACH (Ast, given, made->list)
        is_new(completer, given->name->text);
    TypeList types = types_made_by(completer->index, made);
    EntityList members = {0};
    FOR_EACH (Type, type, types)
        add_members_of_type(completer->index, &members, type, NULL);
    FOR_EACH (Entity, member, members)
        if (member->term.kind == TERM_FIELD)
            offer(completer, member, RANK_MEMBER);
}

static void offer_cases(Completer *completer, const Ast *match)
{
    Ast subject = {.left = match->value, .name = unit_name(completer->index->unit, "")};
    TypeList types = receivers_of(completer->index, &subject);
    EntityList members = {0};
    FOR_EACH (Type, type, types)
        add_members_of_type(completer->index, &members, type, NULL);
    FOR_EACH (Entity, member, members)
        if (member->term.kind == TERM_CASE)
            offer(completer, member, RANK_MEMBER);
}

static const Ast *above(const AstList *path, uint32_t steps)
{
    static const Ast none = {.kind = AST_ERROR};
    return steps < path->count ? path->items[path->count - 1 - steps] : &none;
}

static void offer_for_name(Completer *completer, const AstList *path)
{
    const Ast *name = above(path, 0), *parent = above(path, 1);
    bool is_pattern = parent->kind == AST_ARM && name != parent->body && name != parent->condition;
    if (is_pattern)
        offer_cases(completer, above(path, 2));
    else if (name->symbol && name->symbol->span.start == name->span.start)
        return;
    offer_visible(completer, false);
    if (!is_pattern)
        offer_keywords(completer);
}

static void offer_at_cursor(Completer *completer)
{
    AstList path = index_path_to_cursor(completer->index);
    const Ast *cursor = above(&path, 0);
    if (cursor->kind == AST_MEMBER)
        offer_members(completer, cursor);
    else if (cursor->kind == AST_TYPE_NAME)
        offer_types(completer, cursor);
    else if (cursor->kind == AST_FIELD && above(&path, 1)->kind == AST_NEW)
        offer_fields(completer, above(&path, 1));
    else if (cursor->kind == AST_NAME)
        offer_for_name(completer, &path);
}

static void offer_modules(Completer *completer)
{
    for (size_t i = 0; i < runtime_file_count; i++) {
        const char *module = standard_module_of(completer->index->unit, &runtime_files[i]);
        if (module && module[0] != '_')
            offer_word(completer, TERM_MODULE, module, RANK_LIBRARY);
    }
}

/* A reader that binds names itself has no scopes to ask, so all that the file names is offered. */
static void offer_glossary(Completer *completer)
{
    FOR_EACH (Mention, mention, completer->index->mentions)
        if (source_at(completer->index->unit, mention->span.start) == completer->index->source)
            offer(completer, mention->entity, RANK_OWN);
    offer_keywords(completer);
}

static bool is_in_word(char byte)
{
    return isalnum((unsigned char)byte) || byte == '_' || (byte & 0x80);
}

Completions query_completions(Project *project, Index *index, Position position)
{
    const Source *source = index->source;
    uint32_t start = position - source->base, end = start;
    while (start > 0 && is_in_word(source->text[start - 1]))
        start--;
    while (is_in_word(source->text[end]))
        end++;
    Span word = {source->base + start, source->base + end};
    Completer completer = {
        .index = index, .completions.range = range_of(index->unit, (Span){word.start, position})};
    const char *line = source_line_at(source, position);
    if (isdigit((unsigned char)source->text[start]))
        return completer.completions;
    if (index->module && index->module->glossary) {
        offer_glossary(&completer);
    } else if (index->language == language_named("tangor") && text_starts_with(line, "import ") &&
               line + strlen("import ") == source->text + start) {
        offer_modules(&completer);
    } else {
        completer.index = project_index_with_cursor(project, index, word);
        if (completer.index)
            offer_at_cursor(&completer);
    }
    return completer.completions;
}
