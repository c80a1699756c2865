/* What is said of the name, or else the expression, at a position. */
#include "analysis/failures.h"
#include "workspace/facts.h"
#include "workspace/query.h"

#include <string.h>

enum { MOST_USES = 8, MOST_MEMBERS = 16, MOST_DESCRIPTIONS = 8 };

static void add_failures(const Index *index, TypeList *types, const Function *function)
{
    if (function)
        FOR_EACH (Failure, failure, function->failures)
            types_add(index->arena, types, failure->type);
}

/* A generator fails when it is asked for an item. */
static void add_generator_failures(const Index *index, TypeList *types, const Function *function)
{
    const Node *generator =
        function->is_generator ? node_find(function->body, NODE_GENERATOR) : NULL;
    if (generator)
        add_failures(index, types, generator->type->next);
}

static const char *describe_failures(Index *index, FunctionList versions)
{
    if (!index->knows_failures)
        failures_infer_typed(index->analysis.program, sketches_of(index));
    index->knows_failures = true;
    TypeList types = {0};
    FOR_EACH (Function, version, versions) {
        add_failures(index, &types, version);
        if (version->body)
            add_generator_failures(index, &types, version);
    }
    return describe_types(index, types);
}

static const char *describe_uses(const Index *index, const Entity *entity, FunctionList versions)
{
    Buffer out = {0};
    Table seen = {0};
    unsigned count = 0;
    FOR_EACH (Function, version, versions) {
        const char *line = describe_heading(index, entity, version).text;
        if (table_find(&seen, line, strlen(line)))
            continue;
        table_add(&seen, index->arena, line, strlen(line), &seen);
        if (count++ < MOST_USES)
            buffer_format(&out, "%s%s", out.length ? "\n" : "", line);
    }
    if (count > MOST_USES)
        buffer_format(&out, "\n// and %u more", count - MOST_USES);
    return count > 0 ? buffer_finish(&out, index->arena) : NULL;
}

/* At a call, those that it calls; elsewhere, all. */
static FunctionList versions_at(const Index *index, const Mention *mention)
{
    FunctionList all = versions_of(index, mention->entity->ast), here = {0};
    FunctionList called = functions_called_at(index, mention->span);
    FOR_EACH (Function, function, called)
        if (function->span.start == mention->entity->term.span.start)
            LIST_PUSH(index->arena, here, function);
    return here.count > 0 ? here : all;
}

static void describe_function(Index *index, const Mention *mention, Description *description)
{
    const Entity *entity = mention->entity;
    const Definition *definition = entity->ast->definition;
    FunctionList versions = versions_at(index, mention);
    description->failures = describe_failures(index, versions);
    if (!definition_is_typed(definition))
        description->uses = describe_uses(index, entity, versions);
    else if (versions.count > 0 && !entity->ast->type && !(entity->ast->flags & AST_EXTERN))
        description->heading = describe_heading(index, entity, versions.items[0]).text;
}

static bool is_listed(const Ast *type, const Ast *member)
{
    bool is_hidden = member->name->text[0] == '_' && type->definition->is_library;
    return !is_hidden && (member->kind != AST_FUNCTION || type->kind == AST_INTERFACE);
}

static const char *with_members(const Index *index, const char *heading, const Ast *type)
{
    Buffer out = {0};
    unsigned count = 0;
    buffer_put(&out, heading);
    FOR_EACH (Ast, member, type->list)
        if (is_listed(type, member) && count++ < MOST_MEMBERS)
            buffer_format(&out, "%s\n    %s", count == 1 ? " {" : "",
                          describe_source(index->unit, member->span));
    if (count > MOST_MEMBERS)
        buffer_format(&out, "\n    // and %u more", count - MOST_MEMBERS);
    buffer_put(&out, count > 0 ? "\n}" : "");
    return buffer_finish(&out, index->arena);
}

/* A field's type is known where it is read, even if it is generic or left to a default. */
static const char *field_heading(const Index *index, const Mention *mention, const char *heading)
{
    const Entity *field = mention->entity;
    const Type *owner = field->owner->definition ? field->owner->definition->type : NULL;
    TypeList types = {0};
    if (field->owner->generics && mention->ast->kind == AST_MEMBER &&
        !(mention->ast->flags & AST_OPTIONAL))
        types = types_of_value(index, mention->ast);
    else if (owner && !field->ast->type)
        FOR_EACH (Field, known, owner->fields)
            if (known->name == field->ast->name)
                types_add(index->arena, &types, known->type);
    if (types.count > 0 && type_is_settled(index, types.items[0]))
        heading =
            arena_format(index->arena, "%s: %s", field->term.name, describe_types(index, types));
    return arena_format(index->arena, "%s.%s", field->owner->name->text, heading);
}

static Description describe(Index *index, const Mention *mention)
{
    const Entity *entity = mention->entity;
    Description description = {.heading = describe_heading(index, entity, NULL).text,
                               .comment = describe_comment(index, entity)};
    if (!description.comment && !entity->module)
        query_c_origin(index, entity, &description.comment);
    if (!entity->ast || entity->term.heading)
        return description;
    TermKind kind = entity->term.kind;
    if (kind == TERM_FUNCTION || kind == TERM_METHOD)
        describe_function(index, mention, &description);
    else if (kind == TERM_CLASS || kind == TERM_ENUM || kind == TERM_INTERFACE)
        description.heading = with_members(index, description.heading, entity->ast);
    else if (kind == TERM_FIELD)
        description.heading = field_heading(index, mention, description.heading);
    return description;
}

/* Only at its own mark, so that blank space and comments inside it say nothing. */
static Hover describe_expression(const Index *index, Position position)
{
    Hover hover = {0};
    AstList path = index_path_to(index, position);
    const Ast *ast = path.count > 1 ? LIST_LAST(path) : NULL;
    if (!ast || index->module->glossary || ast->kind == AST_BLOCK || position < ast->mark.start ||
        position >= ast->mark.end)
        return hover;
    TypeList types = types_of_value(index, ast);
    if (types.count == 0 || type_is_unit(types.items[0]) || type_is_bottom(types.items[0]))
        return hover;
    hover.range = range_of(index->unit, ast->span);
    LIST_PUSH(index->arena, hover.descriptions,
              ((Description){.heading = describe_types(index, types)}));
    return hover;
}

Hover query_hover(Index *index, Position position)
{
    MentionList mentions = index_mentions_at(index, position);
    if (mentions.count == 0)
        return describe_expression(index, position);
    Hover hover = {.range = range_of(index->unit, mentions.items[0]->span)};
    FOR_EACH (Mention, mention, mentions)
        if (mention_at < MOST_DESCRIPTIONS)
            LIST_PUSH(index->arena, hover.descriptions, describe(index, mention));
    return hover;
}
