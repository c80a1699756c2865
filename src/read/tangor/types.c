/* Types as they are written. */
#include "read/tangor/reader.h"

/* named_type = (identifier ".")? identifier ("<" type, … ">")? */
static Ast *read_named_type(Reader *reader, const Syntax *node)
{
    const Syntax *name = syntax_field(node, FIELD_NAME);
    Ast *type = tangor_read_list(reader, AST_TYPE_NAME, node, FIELD_ARGUMENT, tangor_read_type);
    type->left = tangor_read_field(reader, node, FIELD_MODULE, tangor_read_name);
    type->name = reader_name(reader, name);
    type->mark = name->span;
    return type;
}

/* array_type = type "[" expression? "]";  optional_type = type "?";  pointer_type = type "*" */
static Ast *read_suffixed_type(Reader *reader, AstKind kind, const Syntax *node)
{
    Ast *type = reader_node(reader, kind, node);
    type->type = tangor_read_field(reader, node, FIELD_TYPE, tangor_read_type);
    type->value = tangor_read_field(reader, node, FIELD_VALUE, tangor_read_expression);
    return type;
}

/* tuple_type = "(" type, … ")". Around one type, the parentheses only group. */
static Ast *read_tuple_type(Reader *reader, const Syntax *node)
{
    Ast *tuple = tangor_read_list(reader, AST_TYPE_TUPLE, node, FIELD_NONE, tangor_read_type);
    return tuple->list.count == 1 ? tuple->list.items[0] : tuple;
}

/* function_type = tuple_type "->" type */
static Ast *read_function_type(Reader *reader, const Syntax *node)
{
    Ast *type = reader_node(reader, AST_TYPE_FUNCTION, node);
    SYNTAX_EACH (parameter, syntax_field(node, FIELD_PARAMETERS), FIELD_NONE)
        reader_add(reader, type, tangor_read_type(reader, parameter));
    type->type = tangor_read_field(reader, node, FIELD_TYPE, tangor_read_type);
    return type;
}

/* const_type = "const" type */
static Ast *read_const_type(Reader *reader, const Syntax *node)
{
    Ast *type = tangor_read_field(reader, node, FIELD_TYPE, tangor_read_type);
    type->flags |= AST_CONST;
    return type;
}

/* A type argument that is a length. The 4 of `Ring<int, 4>` is read as `()[4]`, which is also what
   the N of a `T[N]` is bound to. */
static Ast *read_length(Reader *reader, const Syntax *node)
{
    Ast *type = reader_node(reader, AST_TYPE_ARRAY, node);
    type->type = reader_node(reader, AST_TYPE_TUPLE, node);
    type->value = tangor_read_expression(reader, node);
    return type;
}

Ast *tangor_read_type(Reader *reader, const Syntax *node)
{
    switch (node->kind) {
    case KIND_CONST_TYPE:
        return read_const_type(reader, node);
    case KIND_NUMBER:
        return read_length(reader, node);
    case KIND_NAMED_TYPE:
        return read_named_type(reader, node);
    case KIND_ARRAY_TYPE:
        return read_suffixed_type(reader, AST_TYPE_ARRAY, node);
    case KIND_OPTIONAL_TYPE:
        return read_suffixed_type(reader, AST_TYPE_OPTIONAL, node);
    case KIND_POINTER_TYPE:
        return read_suffixed_type(reader, AST_TYPE_POINTER, node);
    case KIND_TUPLE_TYPE:
        return read_tuple_type(reader, node);
    default:
        return read_function_type(reader, node);
    }
}

static Ast *read_type_parameter(Reader *reader, const Syntax *node)
{
    Ast *parameter = reader_node(reader, AST_TYPE_PARAMETER, node);
    parameter->name = tangor_declared_name(reader, node);
    return parameter;
}

/* generics = "<" identifier, … ">" */
Ast *tangor_read_generics(Reader *reader, const Syntax *node)
{
    return tangor_read_list(reader, AST_GENERICS, node, FIELD_NONE, read_type_parameter);
}
