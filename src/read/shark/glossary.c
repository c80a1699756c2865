/* Lists what each name in a module means, once the module has been read. */
#include "read/comments.h"
#include "read/shark/reader.h"

#include <string.h>

/* "a byte" is `byte`. */
static const char *type_word(SharkType type)
{
    const char *space = type == SHARK_UNKNOWN ? NULL : strchr(shark_a_type(type), ' ');
    return space ? space + 1 : "?";
}

static void write_function(Buffer *out, const Entity *function)
{
    buffer_format(out, "fun %s(", function->name->text);
    FOR_EACH (Entity, parameter, function->parameters)
        buffer_format(out, "%s%s: %s", parameter_at > 0 ? ", " : "", parameter->name->text,
                      type_word(parameter->type));
    buffer_put_char(out, ')');
    if (function->result)
        buffer_format(out, ": %s", type_word(function->type));
}

static void write_constant(Buffer *out, const Entity *constant)
{
    Value value = constant->value;
    const char *name = constant->name->text;
    if (constant->is_data)
        buffer_format(out, "dat %s at $%04X", name, value.bits);
    else if (value.type == SHARK_BOOLEAN)
        buffer_format(out, "val %s: boolean := %s", name, value.bits ? "true" : "false");
    else
        buffer_format(out, "val %s: %s := %d", name, type_word(value.type),
                      value.type == SHARK_INT ? (int16_t)value.bits : value.bits);
}

static void write_variable(Buffer *out, const Entity *variable)
{
    buffer_format(out, "%s%s: %s", variable->is_parameter ? "" : "var ", variable->name->text,
                  type_word(variable->type));
    if (variable->dimensions == 1)
        buffer_format(out, "[%u]", variable->lengths[0]);
    else if (variable->dimensions == 2)
        buffer_format(out, "[%u, %u]", variable->lengths[0], variable->lengths[1]);
    if (shark_has_address(variable))
        buffer_format(out, " at $%04X", variable->address.bits);
}

/* `parent` is the node that declares it. */
static Term describe(SharkReader *reader, const Entity *entity, const Syntax *parent)
{
    Term term = {.name = entity->name->text, .span = entity->span};
    Buffer heading = {0};
    if (entity->kind == ENTITY_FUNCTION) {
        term.kind = TERM_FUNCTION;
        write_function(&heading, entity);
    } else if (entity->kind == ENTITY_CONSTANT) {
        term.kind = TERM_CONSTANT;
        write_constant(&heading, entity);
    } else {
        term.kind = entity->is_parameter ? TERM_PARAMETER : TERM_VARIABLE;
        write_variable(&heading, entity);
    }
    term.heading = buffer_finish(&heading, &reader->unit->arena);
    term.comment = comments_above(reader->unit, reader->tree, parent->span.start);
    if (!term.comment && entity->kind != ENTITY_FUNCTION)
        term.comment = comment_beside(reader->unit, reader->tree, parent->span.end);
    if (shark_scope_find(&reader->module->scope, entity->name) == entity)
        term.extent = parent->span;
    return term;
}

static const Name *name_in(const SharkReader *reader, const Syntax *node, unsigned field)
{
    return syntax_name(reader->unit, reader->tree, syntax_field(node, field));
}

static void add(SharkReader *reader, Span span, Term term)
{
    LIST_PUSH(&reader->unit->arena, *reader->module->module->glossary, ((Gloss){span, term}));
}

static const Interface *add_module(SharkReader *reader, const Syntax *identifier)
{
    const Name *name = syntax_name(reader->unit, reader->tree, identifier);
    const Interface *module = shark_visible_module(reader, name);
    if (!module)
        return NULL;
    Position start = module->module->source->base;
    add(reader, identifier->span,
        (Term){.kind = TERM_MODULE,
               .name = name->text,
               .span = {start, start},
               .heading = arena_format(&reader->unit->arena, "module %s", name->text)});
    return module;
}

/* A function's result has the function's name, and counts as the function. */
static const Entity *entity_named(const SharkReader *reader, const Entity *function,
                                  const Name *name)
{
    const Entity *local = function ? shark_scope_find(&function->locals, name) : NULL;
    return local && local != function->result ? local
                                              : shark_scope_find(&reader->module->scope, name);
}

static void add_entity(SharkReader *reader, const Entity *entity, const Syntax *identifier,
                       const Syntax *parent)
{
    if (entity && entity->span.start == identifier->span.start)
        add(reader, identifier->span, describe(reader, entity, parent));
    else if (entity)
        add(reader, identifier->span, (Term){.name = entity->name->text, .span = entity->span});
}

static void add_qualified(SharkReader *reader, const Interface *module, const Syntax *node)
{
    if (module)
        add_entity(reader, shark_scope_find(&module->scope, name_in(reader, node, FIELD_NAME)),
                   syntax_field(node, FIELD_NAME), node);
}

/* The calls after the first belong to the module that the first one names. */
static void add_links(SharkReader *reader, const Syntax *chain)
{
    const Syntax *first = syntax_field(chain->first, FIELD_LEFT);
    const Interface *module = reader->module;
    if (syntax_field(first, FIELD_MODULE))
        module = shark_visible_module(reader, name_in(reader, first, FIELD_MODULE));
    for (const Syntax *link = chain->first->next; link; link = link->next)
        add_qualified(reader, module, link);
}

static void add_names(SharkReader *reader, const Syntax *node, const Entity *function)
{
    SYNTAX_EACH (identifier, node, FIELD_NAME) {
        const Name *name = syntax_name(reader->unit, reader->tree, identifier);
        if (node->kind == KIND_USE || node->kind == KIND_MODULE)
            add_module(reader, identifier);
        else
            add_entity(reader, entity_named(reader, function, name), identifier, node);
    }
}

static void walk(SharkReader *reader, const Syntax *node, const Syntax *parent,
                 const Entity *function)
{
    bool is_link = parent && parent->kind == KIND_CHAIN && node != parent->first;
    if (node->kind == KIND_CHAIN)
        add_links(reader, node);
    else if (node->kind == KIND_NAME && syntax_field(node, FIELD_MODULE))
        add_qualified(reader, add_module(reader, syntax_field(node, FIELD_MODULE)), node);
    else if (node->kind != KIND_CAST && !is_link)
        add_names(reader, node, function);
    if (node->field == FIELD_FUNCTION)
        function = shark_scope_find(&reader->module->scope, name_in(reader, node, FIELD_NAME));
    for (const Syntax *child = node->first; child; child = child->next)
        walk(reader, child, node, function);
}

void shark_write_glossary(SharkReader *reader, const Syntax *module)
{
    reader->module->module->glossary = ARENA_NEW(&reader->unit->arena, Glossary);
    walk(reader, module, NULL, NULL);
}
