/* Operators, calls and collections, and the lambdas that a `_` operand makes of them.

   A `_` reaches outward through operators, members, indexes, callees and the call whose whole
   argument it is, up to the parentheses or the argument that is its scope. Anything else on the way
   stops it, and then it is an error. */
#include "read/numerals.h"
#include "read/tangor/reader.h"

static Ast *read_form(Reader *reader, const Syntax *node);

static Ast *read_stray_placeholder(Reader *reader, const Syntax *node)
{
    Diagnostic *error =
        diagnose(reader->unit, E_INVALID_PLACEHOLDER, node->span, "this '_' stands for nothing");
    diag_hint(reader->unit, error,
              "'_' makes a lambda of the parentheses or the argument around it: '(10 - _)', "
              "'xs.map(_ * 2)', 'xs.map(pow(_, 2))'; elsewhere write 'fun(x) = ...'");
    return tangor_read_name(reader, node);
}

static Ast *read_placeholder(Reader *reader, const Syntax *node)
{
    PlaceholderScope *scope = reader->scope;
    if (!scope)
        return read_stray_placeholder(reader, node);
    Ast *name = tangor_read_name(reader, node);
    if (!scope->placeholder) {
        scope->placeholder = name;
        return name;
    }
    Diagnostic *error =
        diagnose(reader->unit, E_INVALID_PLACEHOLDER, node->span, "a lambda can have only one '_'");
    diag_hint(reader->unit, error, "name the parameters: 'fun(x) = x * x', 'fun(a, b) = a + b'");
    diag_note(reader->unit, error, scope->placeholder->span, "the first '_' is here");
    return name;
}

/* Reads a part of an expression that passes a `_` outward. */
static Ast *read_operand(Reader *reader, const Syntax *node)
{
    return reader_is_wildcard(reader, node) ? read_placeholder(reader, node)
                                            : read_form(reader, node);
}

/* A built-in operator takes no functions, so parentheses around its operand open no scope. */
static Ast *read_built_in_operand(Reader *reader, const Syntax *node)
{
    if (node->kind != KIND_PARENTHESISED)
        return read_operand(reader, node);
    Ast *inner = read_built_in_operand(reader, node->first);
    inner->flags |= AST_PARENTHESISED;
    return inner;
}

static Ast *read_under(Reader *reader, const Syntax *node, PlaceholderScope *scope,
                       ReadFunction *read)
{
    PlaceholderScope *outer = reader->scope;
    reader->scope = scope;
    Ast *ast = read(reader, node);
    reader->scope = outer;
    return ast;
}

Ast *tangor_read_expression(Reader *reader, const Syntax *node)
{
    return read_under(reader, node, NULL, read_form);
}

/* Reads an argument, or what stands in parentheses. */
static Ast *read_in_new_scope(Reader *reader, const Syntax *node)
{
    PlaceholderScope scope = {0};
    Ast *body = read_under(reader, node, &scope, read_form);
    if (!scope.placeholder)
        return body;
    Ast *parameter = ast_new(reader->unit, AST_PARAMETER, scope.placeholder->span);
    parameter->name = scope.placeholder->name;
    Ast *lambda = reader_node(reader, AST_LAMBDA, node);
    lambda->flags = AST_YIELDS;
    lambda->body = body;
    reader_add(reader, lambda, parameter);
    return lambda;
}

static Ast *read_parenthesised(Reader *reader, const Syntax *node)
{
    Ast *inner = read_in_new_scope(reader, node->first);
    inner->flags |= AST_PARENTHESISED;
    return inner;
}

/* A node marked at its operator. */
static Ast *operator_node(Reader *reader, AstKind kind, const Syntax *node)
{
    Ast *ast = reader_node(reader, kind, node);
    ast->mark = syntax_field(node, FIELD_OPERATOR)->span;
    return ast;
}

/* Names the operator at the mark, less `trailing` characters. */
static void set_operator(Reader *reader, Ast *ast, uint32_t trailing, unsigned arity)
{
    const char *text = reader_text(reader, ast->mark.start);
    uint32_t length = ast->mark.end - ast->mark.start - trailing;
    ast->name = unit_name_of(reader->unit, text, length);
    ast->op = (uint8_t)operator_find(text, length, arity);
}

/* range = expression (".." | "...") expression. In an index, either may be missing. */
static Ast *read_range(Reader *reader, const Syntax *node)
{
    Ast *range = operator_node(reader, AST_RANGE, node);
    if (range->mark.end - range->mark.start == 3)
        range->flags |= AST_INCLUSIVE;
    range->left = tangor_read_field(reader, node, FIELD_LEFT, read_built_in_operand);
    range->right = tangor_read_field(reader, node, FIELD_RIGHT, read_built_in_operand);
    if (!range->right && (range->flags & AST_INCLUSIVE)) {
        Diagnostic *error = diagnose(reader->unit, E_INVALID_INDEX, range->mark,
                                     "'...' includes its end, so it needs one");
        diag_hint(reader->unit, error, "a slice up to the end is written 'xs[1..]'");
        diag_fix(reader->unit, error, range->mark, "..");
    }
    return range;
}

static Ast *read_misplaced_range(Reader *reader, const Syntax *node)
{
    Ast *range = read_range(reader, node);
    Diagnostic *error = diagnose(reader->unit, E_MISPLACED, range->mark,
                                 "a range can stand only in 'for', in 'match' or alone in '[ ]'");
    if (range->left->kind == AST_IN)
        diag_hint(reader->unit, error, "to test a number's range, write 'a <= x && x < b'");
    else
        diag_hint(reader->unit, error, "'[a..b]' is the array of the integers from 'a' up to 'b'");
    return reader_node(reader, AST_ERROR, node);
}

/* The range that a node is, under any parentheses; or NULL. */
static const Syntax *range_in(const Syntax *node)
{
    while (node->kind == KIND_PARENTHESISED)
        node = node->first;
    return node->kind == KIND_RANGE ? node : NULL;
}

Ast *tangor_read_expression_or_range(Reader *reader, const Syntax *node)
{
    const Syntax *range = range_in(node);
    return range ? read_under(reader, range, NULL, read_range)
                 : tangor_read_expression(reader, node);
}

/* binary = expression operator expression */
static Ast *read_binary(Reader *reader, const Syntax *node)
{
    Ast *binary = operator_node(reader, AST_BINARY, node);
    set_operator(reader, binary, 0, 2);
    tangor_note_run(reader, binary);
    ReadFunction *read = binary->op == OP_NONE ? read_operand : read_built_in_operand;
    binary->left = tangor_read_field(reader, node, FIELD_LEFT, read);
    binary->right = tangor_read_field(reader, node, FIELD_RIGHT, read);
    return binary;
}

/* in = expression "in" expression */
static Ast *read_in(Reader *reader, const Syntax *node)
{
    Ast *test = operator_node(reader, AST_IN, node);
    test->left = tangor_read_field(reader, node, FIELD_LEFT, read_built_in_operand);
    test->right = tangor_read_field(reader, node, FIELD_RIGHT, read_built_in_operand);
    return test;
}

static Ast *read_target_element(Reader *reader, const Syntax *node)
{
    if (reader_is_wildcard(reader, node))
        return reader_node(reader, AST_WILDCARD, node);
    if (node->kind == KIND_TUPLE && syntax_count(node, FIELD_NONE) > 1)
        return tangor_read_list(reader, AST_TUPLE, node, FIELD_NONE, read_target_element);
    return tangor_read_expression(reader, node);
}

static Ast *read_target(Reader *reader, const Syntax *node)
{
    if (node->kind == KIND_TUPLE)
        return read_target_element(reader, node);
    if (!reader_is_wildcard(reader, node))
        return read_built_in_operand(reader, node);
    Diagnostic *error =
        diagnose(reader->unit, E_INVALID_ASSIGNMENT, node->span, "'_' cannot be assigned to");
    diag_hint(reader->unit, error, "to ignore a value, write 'var _ = ...'");
    return tangor_read_name(reader, node);
}

/* assignment = expression ("=" | "+=" | …) expression */
static Ast *read_assignment(Reader *reader, const Syntax *node)
{
    const Syntax *symbol = syntax_field(node, FIELD_OPERATOR);
    bool is_plain = reader_reads(reader, symbol, "=") || syntax_is_missing(symbol);
    Ast *assignment = operator_node(reader, is_plain ? AST_ASSIGN : AST_COMPOUND, node);
    tangor_note_run(reader, assignment);
    if (!is_plain)
        set_operator(reader, assignment, 1, 2);
    assignment->left =
        tangor_read_field(reader, node, FIELD_LEFT, is_plain ? read_target : read_built_in_operand);
    assignment->right = tangor_read_field(reader, node, FIELD_RIGHT,
                                          is_plain ? read_operand : read_built_in_operand);
    return assignment;
}

/* ("++" | "--") before or after the operand in `field` */
static Ast *read_increment(Reader *reader, const Syntax *node, unsigned field)
{
    Ast *increment = operator_node(reader, AST_INCREMENT, node);
    increment->op = *reader_text(reader, increment->mark.start) == '+' ? OP_ADD : OP_SUB;
    increment->flags = field == FIELD_LEFT ? AST_POSTFIX : 0;
    increment->left = tangor_read_field(reader, node, field, read_built_in_operand);
    return increment;
}

/* `&&` where an operand belongs reads as two `&`, and no pointer can be taken twice. */
static void check_address(Reader *reader, const Ast *address)
{
    Span both = {address->mark.start, address->mark.end + 1};
    if (reader_text(reader, both.start)[1] != '&')
        return;
    Diagnostic *error =
        diagnose(reader->unit, E_UNEXPECTED_TOKEN, both, "expected an expression, found '&&'");
    diag_hint(reader->unit, error, "to go on with a line, end it with the operator");
}

/* prefix = ("++" | "--" | "+" | "-" | "~" | "!" | "*" | "&") expression */
static Ast *read_prefix(Reader *reader, const Syntax *node)
{
    const Syntax *symbol = syntax_field(node, FIELD_OPERATOR);
    const Syntax *operand = syntax_field(node, FIELD_RIGHT);
    if (symbol->span.end - symbol->span.start == 2)
        return read_increment(reader, node, FIELD_RIGHT);

    char sign = *reader_text(reader, symbol->span.start);
    Ast *inner = read_built_in_operand(reader, operand);
    if (sign == '-' && operand->kind == KIND_NUMBER && inner->kind == AST_INTEGER &&
        symbol->span.end == operand->span.start) {
        inner->flags |= AST_NEGATIVE;
        inner->span = inner->mark = node->span;
        return inner;
    }
    AstKind kind = sign == '&' ? AST_ADDRESS : sign == '*' ? AST_DEREFERENCE : AST_UNARY;
    Ast *prefix = operator_node(reader, kind, node);
    prefix->left = inner;
    if (kind == AST_UNARY)
        set_operator(reader, prefix, 0, 1);
    else if (kind == AST_ADDRESS)
        check_address(reader, prefix);
    return prefix;
}

/* A `_` that is a whole argument opens no scope, and so belongs to the one around the call. */
static Ast *read_passed_value(Reader *reader, const Syntax *node)
{
    return reader_is_wildcard(reader, node) ? read_placeholder(reader, node)
                                            : read_in_new_scope(reader, node);
}

/* (identifier ":")? expression */
static Ast *read_argument(Reader *reader, const Syntax *node)
{
    if (node->kind != KIND_NAMED)
        return read_passed_value(reader, node);
    const Syntax *name = syntax_field(node, FIELD_NAME);
    Ast *argument = reader_node(reader, AST_ARGUMENT, node);
    argument->name = tangor_declared_name(reader, name);
    argument->mark = name->span;
    argument->value = tangor_read_field(reader, node, FIELD_VALUE, read_passed_value);
    return argument;
}

static void check_argument_order(Reader *reader, const Ast *call)
{
    for (uint32_t i = 1; i < call->list.count; i++) {
        const Ast *before = call->list.items[i - 1], *argument = call->list.items[i];
        if (before->kind != AST_ARGUMENT || argument->kind == AST_ARGUMENT)
            continue;
        Diagnostic *error =
            diagnose(reader->unit, E_MISPLACED, argument->span,
                     "this argument needs a name, since it comes after '%s:'", before->name->text);
        diag_hint(reader->unit, error, "arguments without names come first");
        return;
    }
}

/* call = expression "(" argument, … ")" */
static Ast *read_call(Reader *reader, const Syntax *node)
{
    Ast *callee = tangor_read_field(reader, node, FIELD_LEFT, read_operand);
    Ast *call = tangor_read_list(reader, AST_CALL, node, FIELD_ARGUMENT, read_argument);
    check_argument_order(reader, call);
    call->left = callee;
    call->mark = callee->mark;
    return call;
}

/* index = expression "[" (expression | range) "]" */
static Ast *read_index(Reader *reader, const Syntax *node)
{
    const Syntax *inside = syntax_field(node, FIELD_RIGHT);
    const Syntax *range = range_in(inside);
    Ast *index = operator_node(reader, AST_INDEX, node);
    index->left = tangor_read_field(reader, node, FIELD_LEFT, read_operand);
    index->right = range ? read_range(reader, range) : read_operand(reader, inside);
    return index;
}

/* After `1.` and a line break, the next line's first name would pass for a member. */
static void check_bare_point(Reader *reader, const Syntax *object, const Syntax *name)
{
    Position point = object->span.end;
    if (object->kind != KIND_NUMBER || *reader_text(reader, point) != '.' ||
        name->span.start == point + 1)
        return;
    Diagnostic *error = diagnose(reader->unit, E_INVALID_NUMBER, (Span){point, point + 1},
                                 "expected a digit or a name after '.'");
    diag_hint(reader->unit, error, "a real number has digits on both sides of its point: '1.0'");
}

/* member = expression ("." | "?.") (identifier | position) */
static Ast *read_member(Reader *reader, const Syntax *node)
{
    const Syntax *object = syntax_field(node, FIELD_LEFT);
    const Syntax *name = syntax_field(node, FIELD_NAME);
    Ast *member =
        reader_node(reader, name->kind == KIND_IDENTIFIER ? AST_MEMBER : AST_ELEMENT, node);
    member->left = read_operand(reader, object);
    member->mark = name->span;
    if (syntax_field(node, FIELD_OPERATOR))
        member->flags |= AST_OPTIONAL;
    check_bare_point(reader, object, name);
    if (member->kind == AST_MEMBER)
        member->name = reader_name(reader, name);
    else if (!numeral_integer(reader_text(reader, name->span.start),
                              name->span.end - name->span.start, 10, &member->integer))
        diagnose(reader->unit, E_UNKNOWN_MEMBER, name->span, "no tuple has this many elements");
    return member;
}

/* tuple = "(" expression, … ")". One expression makes no tuple, even with a trailing comma. */
static Ast *read_tuple(Reader *reader, const Syntax *node)
{
    if (node->first && !node->first->next)
        return read_parenthesised(reader, node);
    return tangor_read_list(reader, AST_TUPLE, node, FIELD_NONE, tangor_read_expression);
}

/* array = "[" (expression, … | range) "]" */
static Ast *read_array(Reader *reader, const Syntax *node)
{
    bool is_single = node->first && !node->first->next;
    return tangor_read_list(reader, AST_ARRAY, node, FIELD_NONE,
                            is_single ? tangor_read_expression_or_range : tangor_read_expression);
}

/* pair = expression ":" expression */
static Ast *read_pair(Reader *reader, const Syntax *node)
{
    Ast *pair = reader_node(reader, AST_PAIR, node);
    pair->left = tangor_read_field(reader, node, FIELD_LEFT, tangor_read_expression);
    pair->right = tangor_read_field(reader, node, FIELD_RIGHT, tangor_read_expression);
    return pair;
}

/* field_value = identifier (":" expression)? */
static Ast *read_field_value(Reader *reader, const Syntax *node)
{
    const Syntax *name = syntax_field(node, FIELD_NAME);
    Ast *field = reader_node(reader, AST_FIELD, node);
    field->name = reader_name(reader, name);
    field->mark = name->span;
    field->value = tangor_read_field(reader, node, FIELD_VALUE, tangor_read_expression);
    if (!field->value) {
        field->value = tangor_read_expression(reader, name);
        field->flags |= AST_SHORTHAND;
    }
    return field;
}

/* new = "new" named_type "{" field_value* "}" */
static Ast *read_new(Reader *reader, const Syntax *node)
{
    Ast *instance = reader_keyword_node(reader, AST_NEW, node);
    instance->type = tangor_read_field(reader, node, FIELD_TYPE, tangor_read_type);
    SYNTAX_EACH (field, node, FIELD_MEMBER)
        reader_add(reader, instance, read_field_value(reader, field));
    return instance;
}

static Ast *read_misplaced_type(Reader *reader, const Syntax *node)
{
    diagnose(reader->unit, E_MISPLACED, node->span, "expected a value, found a type");
    return reader_node(reader, AST_ERROR, node);
}

static Ast *read_misplaced_name(Reader *reader, const Syntax *node)
{
    Diagnostic *error = diagnose(reader->unit, E_MISPLACED, syntax_field(node, FIELD_NAME)->span,
                                 "a tuple's elements have no names");
    diag_hint(reader->unit, error,
              "reach them as 't.0' and 't.1', or use a class: 'new Point { x: 1, y: 2 }'");
    return reader_node(reader, AST_ERROR, node);
}

static Ast *read_misplaced_pair(Reader *reader, const Syntax *node)
{
    Diagnostic *error = diagnose(reader->unit, E_MISPLACED, node->span,
                                 "a list has either keys with values, or values alone");
    diag_hint(reader->unit, error,
              "a map is written '[\"a\": 1, \"b\": 2]', and an array '[1, 2]'");
    return reader_node(reader, AST_ERROR, node);
}

static Ast *read_misplaced_rest(Reader *reader, const Syntax *node)
{
    Diagnostic *error = diagnose(reader->unit, E_MISPLACED, node->span,
                                 "'..' stands for the other elements only in a pattern");
    diag_hint(reader->unit, error, "arrays are joined with '+', and '[0..n]' has both its ends");
    return reader_node(reader, AST_ERROR, node);
}

static Ast *read_bool(Reader *reader, const Syntax *node)
{
    Ast *truth = reader_node(reader, AST_BOOL, node);
    truth->integer = node->kind == KIND_TRUE;
    return truth;
}

/* Reads any expression in the current scope. A `_` is stray here, since it is no operand. */
static Ast *read_form(Reader *reader, const Syntax *node)
{
    switch (node->kind) {
    case KIND_IDENTIFIER:
        if (syntax_is_missing(node))
            return reader_node(reader, AST_ERROR, node);
        return reader_is_wildcard(reader, node) ? read_stray_placeholder(reader, node)
                                                : tangor_read_name(reader, node);
    case KIND_NUMBER:
        return tangor_read_number(reader, node);
    case KIND_CHARACTER:
        return tangor_read_character(reader, node);
    case KIND_STRING:
    case KIND_MULTILINE_STRING:
    case KIND_RAW_STRING:
        return tangor_read_string(reader, node);
    case KIND_TRUE:
    case KIND_FALSE:
        return read_bool(reader, node);
    case KIND_NULL:
        return reader_node(reader, AST_NULL, node);
    case KIND_PARENTHESISED:
        return read_parenthesised(reader, node);
    case KIND_TUPLE:
        return read_tuple(reader, node);
    case KIND_ARRAY:
        return read_array(reader, node);
    case KIND_MAP:
        return tangor_read_list(reader, AST_MAP, node, FIELD_NONE, read_pair);
    case KIND_SECTION:
        return tangor_read_section(reader, node);
    case KIND_NEW:
        return read_new(reader, node);
    case KIND_LAMBDA:
        return tangor_read_lambda(reader, node);
    case KIND_CALL:
        return read_call(reader, node);
    case KIND_INDEX:
        return read_index(reader, node);
    case KIND_MEMBER:
        return read_member(reader, node);
    case KIND_POSTFIX:
        return read_increment(reader, node, FIELD_LEFT);
    case KIND_PREFIX:
        return read_prefix(reader, node);
    case KIND_BINARY:
        return read_binary(reader, node);
    case KIND_IN:
        return read_in(reader, node);
    case KIND_NAMED:
        return read_misplaced_name(reader, node);
    case KIND_PAIR:
        return read_misplaced_pair(reader, node);
    case KIND_NAMED_TYPE:
        return read_misplaced_type(reader, node);
    case KIND_REST:
        return read_misplaced_rest(reader, node);
    case KIND_RANGE:
        return read_misplaced_range(reader, node);
    case KIND_ASSIGNMENT:
        return read_assignment(reader, node);
    default:
        return tangor_read_control(reader, node);
    }
}
