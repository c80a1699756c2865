/* Walks the syntax tree of each of the user's files, and notes every name that is written there. */
#include "workspace/index.h"

#include "check/context.h"
#include "workspace/entities.h"
#include "workspace/facts.h"

#include <stdlib.h>
#include <string.h>

typedef struct Loop {
    const struct Loop *outer;
    Entity *label;
} Loop;

typedef struct {
    Index *index;
    const Module *module;
    const Ast *scope;
    const Loop *loop; /* the innermost that has a label */
    Spelling spelling;
} Walker;

static void walk(Walker walker, const Ast *ast, const Ast *parent);

static bool same_span(Span a, Span b)
{
    return a.start == b.start && a.end == b.end;
}

static void add_mention(Walker walker, Span span, Entity *entity, const Ast *ast)
{
    Index *index = walker.index;
    Mention *mention = ARENA_NEW(index->arena, Mention);
    *mention = (Mention){span, entity, ast, walker.spelling, index->mentions.count};
    LIST_PUSH(index->arena, index->mentions, mention);
    if (same_span(span, entity->term.span) && !entity->scope)
        entity->scope = walker.scope;
}

/* A reader gives the nodes that it makes up the spans of others. */
static bool is_written(Walker walker, const Ast *ast)
{
    const Source *source = walker.module->source;
    Span span = ast->mark;
    return ast->name && strcmp(ast->name->text, "_") != 0 && span.start >= source->base &&
           span.end - source->base <= source->length &&
           span.end - span.start == ast->name->length &&
           memcmp(source->text + (span.start - source->base), ast->name->text, ast->name->length) ==
               0;
}

static void mention_all(Walker walker, const Ast *ast, EntityList entities)
{
    if (is_written(walker, ast))
        FOR_EACH (Entity, entity, entities)
            add_mention(walker, ast->mark, entity, ast);
}

static void mention_symbol(Walker walker, const Ast *ast)
{
    if (ast->symbol && is_written(walker, ast))
        add_mention(walker, ast->mark, entity_of_symbol(walker.index, ast->symbol), ast);
}

static void mention_declaration(Walker walker, const Ast *ast, const Ast *parent)
{
    if (!is_written(walker, ast) && !(ast->flags & AST_OPERATOR))
        return;
    bool is_member = parent->kind != AST_BLOCK && parent->kind != AST_GENERICS;
    Entity *entity = entity_of_declaration(walker.index, ast, is_member ? parent : NULL);
    add_mention(walker, ast->mark, entity, ast);
}

static Entity *entity_of_import(Index *index, const Ast *import)
{
    Entity *entity = entity_of_term(
        index, (Term){.kind = TERM_MODULE, .name = import->name->text, .span = import->mark});
    entity->ast = import;
    entity->module = import->module;
    return entity;
}

static void mention_import(Walker walker, const Ast *import)
{
    if (!import->name || !import->module)
        return;
    Entity *entity = entity_of_import(walker.index, import);
    add_mention(walker, import->value->span, entity, import);
    if (is_written(walker, import))
        add_mention(walker, import->mark, entity, import);
}

/* The resolver leaves no note on the module's name in a type. */
static void mention_type(Walker walker, const Ast *type)
{
    mention_symbol(walker, type);
    if (type->left)
        FOR_EACH (Ast, statement, walker.module->body->list)
            if (statement->kind == AST_IMPORT && statement->name == type->left->name)
                add_mention(walker, type->left->span, entity_of_import(walker.index, statement),
                            type->left);
}

static void mention_operator(Walker walker, const Ast *ast)
{
    FunctionList called = functions_called_at(walker.index, ast->mark);
    FOR_EACH (Function, function, called) {
        const Definition *definition = function->instance->definition;
        if (definition->ast->flags & AST_OPERATOR)
            add_mention(walker, ast->mark, entity_of_function(walker.index, definition), ast);
    }
}

static void mention_parameter(Walker walker, const Ast *argument, const Ast *callee)
{
    FOR_EACH (Ast, parameter, callee->list)
        if (parameter->name == argument->name)
            add_mention(walker, argument->mark,
                        entity_of_declaration(walker.index, parameter, callee), argument);
}

static void mention_argument(Walker walker, const Ast *argument, const Ast *call,
                             const EntityList *callees)
{
    if (!is_written(walker, argument))
        return;
    FunctionList called = functions_called_at(walker.index, call->left->mark);
    FOR_EACH (Function, function, called)
        mention_parameter(walker, argument, function->instance->definition->ast);
    FOR_EACH (Entity, callee, *callees)
        if (callee->ast && (callee->ast->kind == AST_FUNCTION || callee->ast->kind == AST_CASE))
            mention_parameter(walker, argument, callee->ast);
}

static void note_if_unknown(Walker walker, const Ast *member)
{
    Index *index = walker.index;
    if (member->kind == AST_MEMBER && is_written(walker, member) && !named_scope(member->left) &&
        receivers_of(index, member).count == 0)
        LIST_PUSH(index->arena, index->unknown, (Ast *)member);
}

static void walk_call(Walker walker, const Ast *call)
{
    const Ast *callee = call->left;
    EntityList callees = {0};
    if (callee->kind == AST_NAME || callee->kind == AST_MEMBER) {
        callees = callees_of(walker.index, call);
        mention_all(walker, callee, callees);
        note_if_unknown(walker, callee);
        walk(walker, callee->left, callee);
    } else {
        walk(walker, callee, call);
    }
    FOR_EACH (Ast, argument, call->list) {
        if (argument->kind == AST_ARGUMENT)
            mention_argument(walker, argument, call, &callees);
        walk(walker, argument, call);
    }
}

static void walk_new(Walker walker, const Ast *made)
{
    walk(walker, made->type, made);
    TypeList types = types_made_by(walker.index, made);
    FOR_EACH (Ast, field, made->list) {
        EntityList fields = {0};
        FOR_EACH (Type, type, types)
            add_members_of_type(walker.index, &fields, type, field->name);
        bool is_shorthand = field->flags & AST_SHORTHAND;
        walker.spelling = is_shorthand ? SHORTHAND_FIELD : WRITTEN_OUT;
        mention_all(walker, field, fields);
        walker.spelling = is_shorthand ? SHORTHAND_VALUE : WRITTEN_OUT;
        walk(walker, field->value, field);
    }
}

static void walk_children(Walker walker, const Ast *ast)
{
    FOR_EACH (Ast, item, ast->list)
        walk(walker, item, ast);
    for (size_t i = 0; i < COUNT_OF(ast->child); i++)
        walk(walker, ast->child[i], ast);
}

static void walk_loop(Walker walker, const Ast *ast)
{
    Loop loop = {.outer = walker.loop};
    if (ast->name) {
        Span span = {ast->span.start, ast->span.start + ast->name->length};
        const char *heading = arena_format(walker.index->arena, "%s:", ast->name->text);
        loop.label = entity_of_term(
            walker.index,
            (Term){.kind = TERM_LABEL, .name = ast->name->text, .span = span, .heading = heading});
        add_mention(walker, span, loop.label, ast);
        walker.loop = &loop;
    }
    walk_children(walker, ast);
}

static void mention_label(Walker walker, const Ast *jump)
{
    const Loop *loop = jump->name ? walker.loop : NULL;
    while (loop && loop->label->term.name != jump->name->text)
        loop = loop->outer;
    if (loop)
        add_mention(walker, (Span){jump->span.end - jump->name->length, jump->span.end},
                    loop->label, jump);
}

/* A body is one scope with what its heading declares. */
static bool opens_scope(const Ast *ast, const Ast *parent)
{
    if (ast->kind == AST_BLOCK)
        return !parent || (parent->kind != AST_FUNCTION && parent->kind != AST_LAMBDA);
    return ast->definition || ast->kind == AST_CASE || ast->kind == AST_ARM ||
           ast->kind == AST_FOR || ast->kind == AST_BINDING || ast->kind == AST_CATCH;
}

static void mention(Walker walker, const Ast *ast, const Ast *parent)
{
    switch (ast->kind) {
    case AST_MEMBER:
    case AST_NAME:
        if (is_written(walker, ast))
            mention_all(walker, ast, meanings_of(walker.index, ast));
        note_if_unknown(walker, ast);
        break;
    case AST_TYPE_NAME:
        mention_type(walker, ast);
        break;
    case AST_CATCH:
        walker.scope = ast;
        mention_symbol(walker, ast);
        break;
    case AST_UNARY:
    case AST_BINARY:
        mention_operator(walker, ast);
        break;
    case AST_BREAK:
    case AST_CONTINUE:
        mention_label(walker, ast);
        break;
    case AST_FUNCTION:
    case AST_PARAMETER:
    case AST_CLASS:
    case AST_FIELD:
    case AST_ENUM:
    case AST_CASE:
    case AST_INTERFACE:
    case AST_TYPE_ALIAS:
    case AST_TYPE_PARAMETER:
    case AST_C_TYPE:
    case AST_C_STRUCT:
    case AST_C_NAME:
        mention_declaration(walker, ast, parent);
        break;
    default:
        break;
    }
}

static void walk(Walker walker, const Ast *ast, const Ast *parent)
{
    if (!ast)
        return;
    if (parent)
        mention(walker, ast, parent);
    if (opens_scope(ast, parent))
        walker.scope = ast;
    if (ast->kind == AST_IMPORT)
        mention_import(walker, ast);
    else if (ast->kind == AST_CALL)
        walk_call(walker, ast);
    else if (ast->kind == AST_NEW)
        walk_new(walker, ast);
    else if (ast->kind == AST_FOR || ast->kind == AST_WHILE)
        walk_loop(walker, ast);
    else
        walk_children(walker, ast);
}

/* A use may come before the definition, which alone describes its term. */
static void read_glossary(Walker walker, const Glossary *glossary)
{
    for (uint32_t i = 0; i < glossary->count; i++)
        if (glossary->items[i].term.heading)
            entity_of_term(walker.index, glossary->items[i].term);
    for (uint32_t i = 0; i < glossary->count; i++)
        add_mention(walker, glossary->items[i].span,
                    entity_of_term(walker.index, glossary->items[i].term), NULL);
}

static int in_source_order(const void *first, const void *second)
{
    const Mention *one = *(Mention *const *)first, *other = *(Mention *const *)second;
    if (one->span.start != other->span.start)
        return one->span.start < other->span.start ? -1 : 1;
    return (one->order > other->order) - (one->order < other->order);
}

static bool is_repeated(const MentionList *kept, const Mention *mention)
{
    for (uint32_t i = kept->count; i-- > 0 && same_span(kept->items[i]->span, mention->span);)
        if (kept->items[i]->entity == mention->entity)
            return true;
    return false;
}

static void sort_mentions(Index *index)
{
    MentionList all = index->mentions;
    if (all.count > 0)
        qsort(all.items, all.count, sizeof *all.items, in_source_order);
    uint32_t entities = 0;
    index->mentions.count = 0;
    FOR_EACH (Mention, each, all) {
        if (!is_repeated(&index->mentions, each))
            index->mentions.items[index->mentions.count++] = each;
        if (each->entity->number == 0)
            each->entity->number = ++entities;
    }
}

Index *index_new(Unit *unit, const Language *language, const Source *source, Analysis analysis)
{
    Index *index = ARENA_NEW(&unit->arena, Index);
    *index = (Index){.unit = unit,
                     .arena = &unit->arena,
                     .language = language,
                     .source = source,
                     .analysis = analysis};
    if (!analysis.program)
        return index;
    FOR_EACH (Module, module, analysis.modules)
        if (module->source == source)
            index->module = module;
    facts_gather(index);
    FOR_EACH (Module, module, analysis.modules) {
        Walker walker = {.index = index, .module = module};
        if (module->glossary)
            read_glossary(walker, module->glossary);
        else if (module->source->is_file)
            walk(walker, module->body, NULL);
    }
    sort_mentions(index);
    return index;
}

MentionList index_mentions_at(const Index *index, Position position)
{
    MentionList found = {0};
    FOR_EACH (Mention, each, index->mentions) {
        if (position < each->span.start || position > each->span.end)
            continue;
        if (found.count > 0 && !same_span(found.items[0]->span, each->span)) {
            if (each->entity->ast && (each->entity->ast->flags & AST_OPERATOR))
                continue;
            found.count = 0;
        }
        LIST_PUSH(index->arena, found, each);
    }
    return found;
}

/* A position of 0 looks for the cursor. Of two nodes that touch, the later one is taken. */
static bool descend(const Index *index, AstList *path, Ast *ast, Position position)
{
    if (!ast || (position && (position < ast->span.start || position > ast->span.end)))
        return false;
    LIST_PUSH(index->arena, *path, ast);
    if (!position && ast->name && ast->kind != AST_IMPORT &&
        strcmp(ast->name->text, CURSOR_NAME) == 0)
        return true;
    for (uint32_t i = ast->list.count; i-- > 0;)
        if (descend(index, path, ast->list.items[i], position))
            return true;
    for (size_t i = COUNT_OF(ast->child); i-- > 0;)
        if (descend(index, path, ast->child[i], position))
            return true;
    path->count -= position == 0;
    return position != 0;
}

AstList index_path_to(const Index *index, Position position)
{
    AstList path = {0};
    if (index->module)
        descend(index, &path, index->module->body, position);
    return path;
}

AstList index_path_to_cursor(const Index *index)
{
    return index_path_to(index, 0);
}
