/* Constants: the values of literals, and operators applied at translation time. */
#include "check/checker.h"

#include <math.h>

enum { SHORTEST_KEY_TABLE = 12 };

bool literal_fits(const Node *literal, const Type *type)
{
    const Ast *ast = literal->literal;
    if (ast->kind == AST_REAL)
        return type->number == NUMBER_DOUBLE || (type_is_real(type) && isfinite(ast->single));
    if (type_is_real(type) || ast->integer == 0)
        return true;
    if (!(ast->flags & AST_NEGATIVE))
        return ast->integer <= number_max(type->number);
    return number_is_signed(type->number) && ast->integer - 1 <= number_max(type->number);
}

static void report_too_large(Context *context, const Node *node)
{
    const Source *source = source_at(context->unit, node->span.start);
    NumberType number = node->type->number;
    int length = (int)(node->span.end - node->span.start);
    Diagnostic *error = error_at(
        context, node->span, "%.*s does not fit in %s", length < 80 ? length : 80,
        source->text + (node->span.start - source->base), type_name(context->types, node->type));
    if (!type_is_real(node->type))
        diag_hint(context->unit, error, "its values run from %lld to %llu",
                  number_is_signed(number) ? -(long long)number_max(number) - 1 : 0,
                  (unsigned long long)number_max(number));
}

static void become_number(Node *node, Number number)
{
    node->kind = NODE_NUMBER;
    node->op = OP_NONE;
    node->flags = 0;
    node->operands.count = 0;
    node->number = number;
}

static void finish_literal(Context *context, Node *node)
{
    const Ast *ast = node->literal;
    bool is_negative = ast->flags & AST_NEGATIVE;
    Number number;
    if (!literal_fits(node, node->type))
        report_too_large(context, node);
    if (ast->kind == AST_REAL) {
        number.real = node->type->number == NUMBER_FLOAT ? (double)ast->single : ast->real;
    } else if (type_is_real(node->type)) {
        number = number_convert((Number){.bits = ast->integer}, NUMBER_U64, node->type->number);
        number.real = is_negative && ast->integer != 0 ? -number.real : number.real;
    } else {
        number.bits = is_negative ? 0 - ast->integer : ast->integer;
    }
    become_number(node, number);
}

static void fold_conversion(Node *node)
{
    const Node *operand = OPERAND(node, 0);
    NumberType from = operand->type->number, to = node->type->number;
    if (operand->kind != NODE_NUMBER)
        return;
    Number number = number_convert(operand->number, from, to);
    bool is_negative = number_is_signed(from) && (int64_t)operand->number.bits < 0;
    if ((node->flags & NODE_SATURATES) &&
        (is_negative ? number.bits != operand->number.bits : operand->number.bits > number_max(to)))
        number.bits = is_negative ? ~number_max(to) : number_max(to);
    become_number(node, number);
}

/* A constant second operand shows at once whether the operator can fail. */
static bool is_safe(Context *context, Node *node)
{
    const Node *right = LIST_LAST(node->operands);
    if (right->kind != NODE_NUMBER)
        return false;
    if (operator_of(node->op)->typing == TYPING_SHIFT && (int64_t)right->number.bits < 0)
        return false;
    if (operator_divides(node->op) && type_is_integer(node->type) && right->number.bits == 0) {
        error_at(context, node->span, "division by zero");
        node->type = context->types->error;
        return false;
    }
    node->flags &= ~NODE_CHECKED;
    return true;
}

static void fold_operator(Context *context, Node *node)
{
    Node *left = OPERAND(node, 0), *right = LIST_LAST(node->operands);
    if (left->type->kind == TYPE_ERROR || right->type->kind == TYPE_ERROR)
        node->type = context->types->error;
    else if ((node->op == OP_AND || node->op == OP_OR) && left->kind == NODE_NUMBER)
        *node = node_is_bool(left, node->op == OP_OR) ? *left : *right;
    else if (is_safe(context, node) && left->kind == NODE_NUMBER)
        become_number(node,
                      operator_of(node->op)->fold(left->type->number, left->number, right->number));
}

static bool is_long_and_constant(const Node *literal)
{
    FOR_EACH (Node, part, literal->operands)
        if (!node_is_constant(part))
            return false;
    return literal->operands.count >= SHORTEST_KEY_TABLE;
}

/* The array of (key, value) that a literal lists. C can hold it as a table. */
static Node *entries_of(Context *context, const Node *literal, uint32_t width)
{
    Program *program = context->program;
    Type *pair =
        type_tuple(context->types, (Type *[]){literal->type->key, literal->type->element}, 2);
    Node *entries = node_new(program, NODE_ARRAY, type_array(context->types, pair), literal->span);
    for (uint32_t i = 0; i < literal->operands.count; i += width)
        node_add(
            program, entries,
            node_binary(program, NODE_MAKE, pair, literal->span, OPERAND(literal, i),
                        width == 2 ? OPERAND(literal, i + 1) : node_unit(program, literal->span)));
    return entries;
}

/* A literal of a map or set fills an empty one, key by key. */
static void expand_keyed(Context *context, Node *node)
{
    Program *program = context->program;
    Variable *whole = variable_new(program, NULL, node->type, node->span);
    Node *empty = node_new(program, NODE_ZERO, node->type, node->span);
    Node *join = node_unary(program, NODE_JOIN, node->type, node->span, empty);
    uint32_t width = node->type->kind == TYPE_MAP ? 2 : 1;
    join->variable = whole;
    if (is_long_and_constant(node)) {
        Node *arguments[] = {node_address(program, node_variable(program, whole, node->span)),
                             entries_of(context, node, width)};
        node_add(program, join, call_library(context, "_put_all", arguments, 2, node->span));
        *node = *join;
        return;
    }
    for (uint32_t i = 0; i < node->operands.count; i += width) {
        Node *arguments[] = {node_address(program, node_variable(program, whole, node->span)),
                             OPERAND(node, i),
                             width == 2 ? OPERAND(node, i + 1) : node_unit(program, node->span)};
        node_add(program, join, call_library(context, "_put", arguments, 3, node->span));
    }
    *node = node->operands.count > 0 ? *join : *empty;
}

bool is_undecided(const Node *node)
{
    const Type *type = node->type;
    return node->kind == NODE_ARRAY && (type->element->kind == TYPE_UNDECIDED ||
                                        (type->key && type->key->kind == TYPE_UNDECIDED));
}

static void report_undecided(Context *context, const Node *node)
{
    Diagnostic *error = error_at(context, node->span, "these functions have no type in common");
    diag_hint(context->unit, error,
              "write the collection's type, as in 'var all: ((int, int) -> int)[] = ...'");
}

/* See `join_branches`. */
static void require_decided(Context *context, const Node *choice)
{
    for (uint32_t i = 1; i < choice->operands.count; i++) {
        const Node *branch = OPERAND(choice, i);
        if (branch->type != choice->type && !type_absorbs(branch->type) &&
            type_find_kind(context->types, choice->type, TYPE_CALLABLE)) {
            const Node *later = OPERAND(choice, 2);
            report_disagreement(context, later,
                                later->type == choice->type ? branch->type : choice->type,
                                "branches");
            return;
        }
    }
}

void finish_node(Context *context, Node *node)
{
    if (node->kind == NODE_CALL && node->function->is_library)
        offer_fused_chain(context, node);
    FOR_EACH (Node, operand, node->operands)
        finish_node(context, operand);
    node->flags &= ~NODE_FLEXIBLE;
    if (node->flags & NODE_LITERAL)
        finish_literal(context, node);
    else if (node->kind == NODE_CONVERT)
        fold_conversion(node);
    else if (node->kind == NODE_IF)
        require_decided(context, node);
    else if (node->kind == NODE_OPERATOR)
        fold_operator(context, node);
    else if (is_undecided(node))
        report_undecided(context, node);
    else if (node->flags & NODE_REPEATED)
        *node = *call_library(context, "_array", node->operands.items, 2, node->span);
    else if (node->kind == NODE_ARRAY && type_is_keyed(node->type))
        expand_keyed(context, node);
}

void finish_body(Context *context, Node *body)
{
    finish_node(context, body);
    /* Using one of its elements is a silent error, which takes the collection out of the tree. */
    FOR_EACH (Node, collection, context->undecided)
        if (is_undecided(collection) && context->function->instance->errors.count == 0)
            report_undecided(context, collection);
}

static bool is_imported_constant(const Ast *member)
{
    const Symbol *scope = named_scope(member->left);
    const Symbol *symbol = scope && scope->kind == SYMBOL_MODULE
                               ? module_member(scope->definition, member->name)
                               : NULL;
    return symbol && symbol->is_folded;
}

bool ast_is_foldable(const Ast *ast)
{
    switch (ast->kind) {
    case AST_INTEGER:
    case AST_REAL:
    case AST_BOOL:
    case AST_STRING:
        return true;
    case AST_NAME:
        return ast->symbol && ast->symbol->is_folded;
    case AST_MEMBER:
        return is_imported_constant(ast);
    case AST_UNARY:
        return ast_is_foldable(ast->left);
    case AST_BINARY:
        return ast->op != OP_NONE && ast_is_foldable(ast->left) && ast_is_foldable(ast->right);
    case AST_CALL:
        return ast->left->kind == AST_NAME && ast->left->symbol &&
               ast->left->symbol->kind == SYMBOL_TYPE && symbol_is_callable(ast->left->symbol) &&
               ast->list.count == 1 && ast_is_foldable(ast->list.items[0]);
    default:
        return false;
    }
}

Node *constant_value(Checker *checker, Ast *ast, Type *type)
{
    if (!ast_is_foldable(ast))
        return NULL;
    Context context = context_scratch(checker, NULL);
    Node *value = check_value(&context, ast);
    if (type)
        value = convert(&context, value, type, "the constant");
    finish_node(&context, value);
    if (context.function->instance->errors.count == 0 && !node_is_constant(value)) {
        error_at(&context, ast->span, "this constant has no value, since %s",
                 value->type->kind == TYPE_STRING
                     ? "it would be over 1 MB long, or the joined constants over 64 MB in all"
                     : "a shift count is negative");
    }
    if (context.function->instance->errors.count > 0)
        value = error_node(&context, ast->span);
    context_commit(&context);
    return value;
}

Node *folded_constant(Checker *checker, Symbol *symbol)
{
    const Ast *declaration = symbol->declaration;
    if (!symbol->value)
        symbol->value = constant_value(checker, declaration->value,
                                       declaration->annotation
                                           ? annotation_type(checker, declaration->annotation, NULL)
                                           : NULL);
    return symbol->value;
}
