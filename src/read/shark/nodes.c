/* Makes the nodes of the shared syntax tree that sharkC64's constructs turn into. */
#include "read/shark/reader.h"

static const char *const core_types[] = {[SHARK_UNKNOWN] = MISSING_NAME,
                                         [SHARK_BOOLEAN] = "bool",
                                         [SHARK_BYTE] = "uint8",
                                         [SHARK_WORD] = "uint16",
                                         [SHARK_INT] = "int16"};

Ast *shark_operator(SharkReader *reader, Span span, Op op, Ast *left, Ast *right)
{
    Ast *ast = compose_operator(reader->unit, right ? AST_BINARY : AST_UNARY, op, left, right);
    ast->span = ast->mark = span;
    return ast;
}

Ast *shark_number(SharkReader *reader, Span span, SharkType type, unsigned bits)
{
    if (type == SHARK_BOOLEAN)
        return compose_bool(reader->unit, span, bits != 0);
    bool is_negative = type == SHARK_INT && bits > INT16_MAX;
    return compose_integer(reader->unit, span, shark_number_type(type),
                           is_negative ? (int64_t)bits - UINT16_MAX - 1 : bits);
}

Ast *shark_convert(SharkReader *reader, SharkType type, Ast *value)
{
    return compose_call(reader->unit, value->span, core_types[type], value, NULL);
}

Ast *shark_type_node(SharkReader *reader, Span span, SharkType type)
{
    return compose_library(reader->unit, AST_TYPE_NAME, span, core_types[type]);
}

Ast *shark_array_type(SharkReader *reader, Ast *element, unsigned length)
{
    return compose(reader->unit, AST_TYPE_ARRAY, element->span, element,
                   shark_number(reader, element->span, SHARK_INT, length));
}

Ast *shark_local_name(SharkReader *reader, Span span, const char *name)
{
    return compose_named(reader->unit, AST_NAME, span, name, NULL);
}

Ast *shark_entity_name(SharkReader *reader, Span span, const Entity *entity)
{
    Ast *ast = shark_local_name(reader, span, entity->core_name->text);
    if (!entity->is_parameter) {
        ast->flags = AST_TOP_LEVEL;
        ast->module = entity->module->module;
    }
    return ast;
}

Ast *shark_variable(SharkReader *reader, Span span, const Name *name, Ast *type, Ast *value)
{
    Ast *ast =
        compose(reader->unit, AST_VAR, span, shark_local_name(reader, span, name->text), value);
    ast->annotation = type;
    return ast;
}
