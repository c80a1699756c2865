#include "workspace/describe.h"

#include "base/text.h"
#include "check/context.h"
#include "check/types/unify.h"
#include "workspace/facts.h"

#include <ctype.h>

enum { LONGEST_SOURCE = 200, MOST_TYPES = 6 };

const char *describe_source(Unit *unit, Span span)
{
    if (span.end > span.start + 8 * LONGEST_SOURCE)
        span.end = span.start + 8 * LONGEST_SOURCE;
    Buffer out = {0};
    const char *at = span_text(unit, span);
    for (; *at && (out.length < LONGEST_SOURCE || (*at & 0xC0) == 0x80); at++) {
        if (*at == '\n')
            at += strspn(at, "\n\t ") - 1;
        buffer_add(&out, isspace((unsigned char)*at) ? " " : at, 1);
    }
    buffer_put(&out, *at ? "..." : "");
    return buffer_finish(&out, &unit->arena);
}

static const char *name_of_type(const Index *index, const Type *type)
{
    return type_name(&index->analysis.program->types, type);
}

bool type_is_settled(const Index *index, Type *type)
{
    return type && type->kind != TYPE_ERROR && type->kind != TYPE_BARE_CASE &&
           !type_has_gap(&index->analysis.program->types, type);
}

const char *describe_types(const Index *index, TypeList types)
{
    Buffer out = {0};
    FOR_EACH (Type, type, types)
        if (type_at < MOST_TYPES && (type_at == 0 || type->kind != TYPE_CALLABLE))
            buffer_format(&out, "%s%s", type_at > 0 ? " or " : "", name_of_type(index, type));
    if (types.count > MOST_TYPES)
        buffer_put(&out, " or ...");
    return types.count > 0 ? buffer_finish(&out, index->arena) : NULL;
}

static void put_source(const Index *index, Buffer *out, const char *before, const Ast *ast)
{
    if (ast)
        buffer_format(out, "%s%s", before, describe_source(index->unit, ast->span));
}

static void put_type(const Index *index, Buffer *out, const char *before, const Type *type)
{
    if (type && type->kind != TYPE_ERROR)
        buffer_format(out, "%s%s", before, name_of_type(index, type));
}

/* `type` is NULL, or stands in place of what is written. */
static void put_parameter(const Index *index, Buffer *out, const Ast *parameter, const Type *type)
{
    const char *name = parameter->name ? parameter->name->text : "_";
    buffer_put(out, name);
    if (!type || (type->kind == TYPE_CALLABLE && parameter->type))
        put_source(index, out, ": ", parameter->type);
    else if (strcmp(name, "self") != 0)
        put_type(index, out, ": ", type);
    put_source(index, out, " = ", parameter->value);
}

static void put_parameters(const Index *index, Heading *heading, Buffer *out, const Ast *ast,
                           const Function *version)
{
    buffer_put_char(out, '(');
    FOR_EACH (Ast, parameter, ast->list) {
        const Type *type = NULL;
        if (version)
            type = version->parameters
                       .items[version->parameters.count - ast->list.count + parameter_at]
                       ->type;
        buffer_put(out, parameter_at > 0 ? ", " : "");
        uint32_t start = (uint32_t)out->length;
        put_parameter(index, out, parameter, type);
        LIST_PUSH(index->arena, heading->parameters, ((Extent){start, (uint32_t)out->length}));
    }
    buffer_put(out, ast->flags & AST_VARIADIC ? ", ...)" : ")");
}

/* Its keywords and its name, as they are written. */
static void put_opening(const Index *index, Buffer *out, const Ast *ast)
{
    if (ast->flags & AST_OPERATOR)
        buffer_format(out, "fun (%s)", ast->name->text);
    else
        buffer_put(out, describe_source(index->unit, (Span){ast->span.start, ast->mark.end}));
}

static void put_function(const Index *index, Heading *heading, Buffer *out, const Ast *ast,
                         const Function *version)
{
    if (version && version->parameters.count < ast->list.count)
        version = NULL;
    put_opening(index, out, ast);
    if (!version)
        put_source(index, out, "", ast->generics);
    put_parameters(index, heading, out, ast, version);
    if (!version)
        put_source(index, out, " -> ", ast->type);
    else if (version->result && !type_is_unit(version->result))
        put_type(index, out, " -> ", version->result);
}

static void put_variable(const Index *index, Buffer *out, const Entity *entity)
{
    const Ast *ast = entity->ast;
    const Ast *written = NULL;
    if (ast && ast->kind == AST_PARAMETER)
        written = ast->type;
    else if (ast && ast->kind == AST_VAR && ast->pattern->kind == AST_NAME)
        written = ast->annotation;
    if (ast && (ast->kind == AST_VAR || ast->kind == AST_BINDING))
        buffer_put(out, entity->term.kind == TERM_CONSTANT ? "const " : "var ");
    buffer_put(out, entity->term.name);
    const char *types = describe_types(index, types_of_variable(index, entity->term.span));
    const Node *folded = entity->symbol ? entity->symbol->value : NULL;
    if (written)
        put_source(index, out, ": ", written);
    else if (types)
        buffer_format(out, ": %s", types);
    else if (folded)
        put_type(index, out, ": ", folded->type);
    if (ast && entity->symbol && entity->symbol->is_folded)
        put_source(index, out, " = ", ast->value);
}

static void put_declaration(const Index *index, Heading *heading, Buffer *out, const Entity *entity,
                            const Function *version)
{
    const Ast *ast = entity->ast;
    switch (ast->kind) {
    case AST_FUNCTION:
        put_function(index, heading, out, ast, version);
        break;
    case AST_CASE:
        buffer_format(out, "%s.%s", entity->owner->name->text, ast->name->text);
        if (ast->list.count > 0)
            put_parameters(index, heading, out, ast, NULL);
        break;
    case AST_FIELD:
        put_parameter(index, out, ast, NULL);
        break;
    case AST_CLASS:
    case AST_ENUM:
    case AST_INTERFACE:
    case AST_C_STRUCT:
        put_opening(index, out, ast);
        put_source(index, out, "", ast->generics);
        break;
    case AST_TYPE_ALIAS:
    case AST_TYPE_PARAMETER:
    case AST_C_TYPE:
    case AST_C_NAME:
    case AST_IMPORT:
        put_source(index, out, "", ast);
        break;
    default:
        put_variable(index, out, entity);
    }
}

Heading describe_heading(const Index *index, const Entity *entity, const Function *version)
{
    Heading heading = {.text = entity->term.heading};
    if (heading.text)
        return heading;
    Buffer out = {0};
    const Symbol *symbol = entity->symbol;
    if (entity->ast)
        put_declaration(index, &heading, &out, entity, version);
    else if (symbol && symbol->builtin)
        buffer_put(&out, symbol->builtin->usage);
    else if (entity->term.kind == TERM_VARIABLE)
        put_variable(index, &out, entity);
    else
        buffer_format(&out, "%s%s", entity->term.kind == TERM_TYPE ? "type " : "",
                      entity->term.name);
    heading.text = buffer_finish(&out, index->arena);
    return heading;
}

/* Comments */

/* A variable's is not in the tree. */
static const char *comment_above(const Index *index, Position position)
{
    const Source *source = source_at(index->unit, position);
    uint32_t end = source_locate(index->unit, position).line - 1, first = end;
    const char *const text = source->text;
    const uint32_t *starts = source->line_starts.items;
    while (
        first > 0 &&
        text_starts_with(text + starts[first - 1] + strspn(text + starts[first - 1], " \t"), "//"))
        first--;
    Buffer out = {0};
    for (uint32_t line = first; line < end; line++) {
        const char *at = text + starts[line] + strspn(text + starts[line], " \t/");
        buffer_format(&out, "%s%.*s", line > first ? "\n" : "", (int)strcspn(at, "\n"), at);
    }
    return first < end ? buffer_finish(&out, index->arena) : NULL;
}

/* In the library, an overload shares the comment of the one before it. */
static const char *library_comment(const Index *index, const Ast *function)
{
    const Definition *definition = function->definition;
    const Definition *around = definition->container ? definition->container : definition->module;
    const char *comment = NULL;
    FOR_EACH (Ast, other, around->ast->list) {
        if (other->kind == AST_FUNCTION && other->name == function->name &&
            other->declaration.comment && other->declaration.comment[0] != '@')
            comment = other->declaration.comment;
        if (other == function)
            break;
    }
    const char *attributes = comment ? strstr(comment, "\n@") : NULL;
    return attributes ? arena_text(index->arena, comment, (size_t)(attributes - comment)) : comment;
}

const char *describe_comment(const Index *index, const Entity *entity)
{
    const Ast *ast = entity->ast;
    if (!ast || entity->term.heading)
        return entity->term.comment;
    switch (entity->term.kind) {
    case TERM_VARIABLE:
    case TERM_CONSTANT:
        if (ast->kind == AST_C_NAME)
            return ast->declaration.comment;
        return ast->kind == AST_VAR ? comment_above(index, ast->span.start) : NULL;
    case TERM_PARAMETER:
    case TERM_TYPE_PARAMETER:
    case TERM_MODULE:
        return NULL;
    default:
        if (ast->kind == AST_FUNCTION && ast->definition && ast->definition->is_library)
            return library_comment(index, ast);
        return ast->declaration.comment;
    }
}
