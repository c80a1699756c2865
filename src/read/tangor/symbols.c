/* Operators named by their symbol: sections, definitions and aliases. */
#include "read/comments.h"
#include "read/tangor/reader.h"

#include <string.h>

static Op find(const Name *symbol, unsigned arity)
{
    return operator_find(symbol->text, symbol->length, arity);
}

/* Says why a symbol can be no function, or gives NULL if it can. */
static const char *why_reserved(const Name *symbol)
{
    const char *text = symbol->text;
    if (strcmp(text, "->") == 0 || strcmp(text, "=>") == 0)
        return "it is punctuation";
    if (strcmp(text, "++") == 0 || strcmp(text, "--") == 0)
        return "it changes a variable";
    if (text[symbol->length - 1] != '=' || find(symbol, 2) != OP_NONE)
        return NULL;
    Typing typing = operator_of(operator_find(text, symbol->length - 1, 2))->typing;
    bool is_compound = typing == TYPING_NUMBERS || typing == TYPING_INTEGERS ||
                       typing == TYPING_BITS || typing == TYPING_SHIFT;
    return symbol->length == 1 || is_compound ? "it is an assignment" : NULL;
}

static bool is_prefix_only(const Name *symbol)
{
    return find(symbol, 2) == OP_NONE && find(symbol, 1) != OP_NONE;
}

/* section = "(" operator_symbol ")" */
Ast *tangor_read_section(Reader *reader, const Syntax *node)
{
    Ast *section = reader_node(reader, AST_SECTION, node);
    section->name = reader_name(reader, node->first);
    section->op = (uint8_t)find(section->name, is_prefix_only(section->name) ? 1 : 2);
    section->mark = node->first->span;
    const char *reason = why_reserved(section->name);
    if (reason)
        diag_error(reader->unit, section->mark, "'%s' cannot be used as a function: %s",
                   section->name->text, reason);
    return section;
}

static void check_parameter_count(Unit *unit, const Ast *function)
{
    const Name *symbol = function->name;
    uint32_t count = function->list.count;
    bool is_minus = find(symbol, 1) == OP_NEG;
    bool takes_one = is_prefix_only(symbol);
    if (count == (takes_one ? 1 : 2) || (is_minus && count == 1))
        return;
    const char *wanted = takes_one ? "one parameter" : "two parameters";
    diag_error(unit, function->mark, "the operator '%s' needs %s, but this has %u", symbol->text,
               is_minus ? "one or two parameters" : wanted, (unsigned)count);
}

void tangor_name_operator(Reader *reader, Ast *function, const Syntax *section)
{
    Unit *unit = reader->unit;
    const Name *symbol = reader_name(reader, section->first);
    function->name = symbol;
    function->mark = section->first->span;
    function->op = (uint8_t)find(symbol, function->list.count);
    function->flags |= AST_OPERATOR;

    bool is_lazy = operator_of(find(symbol, 2))->typing == TYPING_LOGIC;
    const char *reason = is_lazy ? "it may skip its right operand" : why_reserved(symbol);
    if (!reason) {
        check_parameter_count(unit, function);
        return;
    }
    Diagnostic *error =
        diag_error(unit, function->mark, "'%s' cannot be defined: %s", symbol->text, reason);
    if (symbol->length > 1 && symbol->text[symbol->length - 1] == '=')
        diag_hint(unit, error, "define '%.*s', which gives '%s' too", (int)symbol->length - 1,
                  symbol->text, symbol->text);
}

static bool mentions(const Reader *reader, const Syntax *node, const char *name)
{
    if (node->kind == KIND_IDENTIFIER)
        return reader_reads(reader, node, name);
    for (const Syntax *child = node->first; child; child = child->next)
        if (mentions(reader, child, name))
            return true;
    return false;
}

/* Passes a new parameter on to the call, under a name that hides nothing from the callee. */
static void forward(Reader *reader, Ast *function, const Syntax *callee, const char *name)
{
    Unit *unit = reader->unit;
    while (mentions(reader, callee, name))
        name = arena_format(&unit->arena, "%s_", name);
    Ast *parameter = ast_new(unit, AST_PARAMETER, callee->span);
    Ast *argument = ast_new(unit, AST_NAME, callee->span);
    parameter->name = argument->name = unit_name(unit, name);
    reader_add(reader, function, parameter);
    reader_add(reader, function->body, argument);
}

/* alias = section "=" expression */
Ast *tangor_read_alias(Reader *reader, const Syntax *node)
{
    const Syntax *section = syntax_field(node, FIELD_LEFT);
    const Syntax *callee = syntax_field(node, FIELD_RIGHT);
    Ast *function = reader_node(reader, AST_FUNCTION, node);
    function->flags = AST_ALIAS | AST_YIELDS;
    function->declaration.comment = comments_above(reader->unit, reader->tree, node->span.start);
    function->body = reader_node(reader, AST_CALL, callee);
    function->body->left = tangor_read_expression(reader, callee);
    if (is_prefix_only(reader_name(reader, section->first))) {
        forward(reader, function, callee, "operand");
    } else {
        forward(reader, function, callee, "lhs");
        forward(reader, function, callee, "rhs");
    }
    tangor_name_operator(reader, function, section);
    return function;
}
