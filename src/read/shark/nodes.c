/* Makes the nodes of the shared syntax tree that sharkC64's constructs turn into. */
#include "read/shark/reader.h"

static const char *const core_types[] = {[SHARK_UNKNOWN] = "",
                                         [SHARK_BOOLEAN] = "bool",
                                         [SHARK_BYTE] = "uint8",
                                         [SHARK_WORD] = "uint16",
                                         [SHARK_INT] = "int16"};

Ast *shark_node(SharkReader *reader, AstKind kind, Span span, Ast *first, Ast *second)
{
    Ast *ast = ast_new(reader->unit, kind, span);
    ast->child[0] = first;
    ast->child[1] = second;
    return ast;
}

void shark_add(SharkReader *reader, Ast *parent, Ast *item)
{
    LIST_PUSH(&reader->unit->arena, parent->list, item);
}

static Ast *named(SharkReader *reader, AstKind kind, Span span, const Name *name, uint16_t flags)
{
    Ast *ast = ast_new(reader->unit, kind, span);
    ast->name = name;
    ast->flags = flags;
    return ast;
}

Ast *shark_library_call(SharkReader *reader, Span span, const char *name, Ast *const *arguments)
{
    Ast *callee = named(reader, AST_NAME, span, unit_name(reader->unit, name), AST_LIBRARY);
    Ast *call = shark_node(reader, AST_CALL, span, callee, NULL);
    for (; *arguments; arguments++)
        shark_add(reader, call, *arguments);
    return call;
}

Ast *shark_operator(SharkReader *reader, Span span, Op op, Ast *left, Ast *right)
{
    Ast *ast = shark_node(reader, right ? AST_BINARY : AST_UNARY, span, left, right);
    ast->op = (uint8_t)op;
    ast->name = unit_name(reader->unit, operator_of(op)->spelling);
    return ast;
}

Ast *shark_number(SharkReader *reader, Span span, SharkType type, unsigned bits)
{
    Ast *ast = ast_new(reader->unit, type == SHARK_BOOLEAN ? AST_BOOL : AST_INTEGER, span);
    bool is_negative = type == SHARK_INT && bits > INT16_MAX;
    ast->suffix = (uint8_t)shark_number_type(type);
    ast->flags = is_negative ? AST_NEGATIVE : 0;
    ast->integer = is_negative ? UINT16_MAX + 1U - bits : bits;
    return ast;
}

Ast *shark_convert(SharkReader *reader, SharkType type, Ast *value)
{
    return LIBRARY_CALL(reader, value->span, core_types[type], value);
}

Ast *shark_type_node(SharkReader *reader, Span span, SharkType type)
{
    return named(reader, AST_TYPE_NAME, span, unit_name(reader->unit, core_types[type]),
                 AST_LIBRARY);
}

Ast *shark_array_type(SharkReader *reader, Ast *element, unsigned length)
{
    return shark_node(reader, AST_TYPE_ARRAY, element->span, element,
                      shark_number(reader, element->span, SHARK_INT, length));
}

Ast *shark_local_name(SharkReader *reader, Span span, const char *name)
{
    return named(reader, AST_NAME, span, unit_name(reader->unit, name), 0);
}

Ast *shark_entity_name(SharkReader *reader, Span span, const Entity *entity)
{
    if (entity->is_parameter)
        return named(reader, AST_NAME, span, entity->core_name, 0);
    Ast *ast = named(reader, AST_NAME, span, entity->core_name, AST_TOP_LEVEL);
    ast->module = entity->module->module;
    return ast;
}

Ast *shark_variable(SharkReader *reader, Span span, const Name *name, Ast *type, Ast *value)
{
    Ast *ast = shark_node(reader, AST_VAR, span, named(reader, AST_NAME, span, name, 0), value);
    ast->annotation = type;
    return ast;
}
