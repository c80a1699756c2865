/* `match` and its patterns. A faulty pattern has the error type. */
#include "check/body/body.h"
#include "check/names/foreign_names.h"
#include "check/operations/cases.h"
#include "check/operations/convert.h"
#include "check/operations/interfaces.h"
#include "check/operations/narrowing.h"
#include "check/operations/operators.h"
#include "check/operations/parts.h"
#include "check/operations/values.h"
#include "check/types/annotations.h"
#include "check/types/containers.h"
#include "check/types/coverage.h"

static Node *check_pattern(Context *context, const Ast *arm, Ast *ast, Type *type);

static Node *pattern_new(Context *context, NodeKind kind, Type *type, const Ast *ast,
                         uint32_t index)
{
    Node *pattern = node_new(context->program, kind, type, ast->span);
    pattern->index = index;
    return pattern;
}

static Node *pattern_add(Context *context, Node *pattern, Node *part)
{
    node_add(context->program, pattern, part);
    if (type_is_bottom(part->type))
        pattern->type = context->types->error;
    return pattern;
}

/* The pattern's variables are still declared, so that the arm gives no further errors. */
static Node *give_up(Context *context, Ast *ast, Type *type)
{
    if (ast->kind == AST_NAME && ast->symbol && !symbol_is_constant(ast->symbol))
        declare_variable(context, ast->symbol, type);
    if (ast->kind == AST_TYPED || (ast->kind == AST_REST && ast->pattern))
        give_up(context, ast->pattern, type);
    FOR_EACH (Ast, part, ast->list)
        give_up(context, part, type);
    return pattern_new(context, NODE_WILDCARD, type, ast, 0);
}

static Node *check_parts(Context *context, const Ast *arm, Ast *ast, Node *pattern, Type *record)
{
    uint32_t count = record->fields.count;
    if (ast->kind != AST_CALL && ast->kind != AST_TUPLE)
        return pattern;
    if (ast->list.count != count) {
        error_at(context, E_INVALID_PATTERN, ast->span, "%s has %u part%s, but this pattern has %u",
                 type_name(context->types, record), count, count == 1 ? "" : "s", ast->list.count);
        return give_up(context, ast, context->types->error);
    }
    FOR_EACH (Ast, part, ast->list)
        pattern_add(context, pattern,
                    check_pattern(context, arm, part, record->fields.items[part_at]->type));
    return pattern;
}

static Node *report_no_case(Context *context, Ast *ast, const Ast *name, Type *type)
{
    Suggestion suggestion = {.wanted = name->name->text};
    FOR_EACH (Case, option, type->cases)
        suggestion_offer(&suggestion, option->name->text);
    Diagnostic *error = error_at(context, E_UNKNOWN_MEMBER, name->span, "%s has no case '%s'",
                                 type_name(context->types, type), name->name->text);
    if (suggestion.best)
        diag_suggest(context->unit, error, name->mark, suggestion.best);
    else if (ast->kind == AST_NAME)
        diag_hint(context->unit, error, "'_' covers the remaining cases");
    return give_up(context, ast, context->types->error);
}

static Node *check_case(Context *context, const Ast *arm, Ast *ast, Type *type)
{
    Ast *name = ast->kind == AST_CALL ? ast->left : ast;
    if (name->kind != AST_NAME && name->kind != AST_MEMBER) {
        error_at(context, E_INVALID_PATTERN, ast->span, "expected a case of %s",
                 type_name(context->types, type));
        return give_up(context, ast, context->types->error);
    }
    if (name->kind == AST_MEMBER && name->left->kind == AST_NAME && !name->left->symbol)
        return give_up(context, ast, context->types->error);
    int32_t index = find_case(type, name->name);
    const Symbol *scope = name->kind == AST_MEMBER ? named_scope(name->left) : NULL;
    if (index < 0 || (name->kind == AST_MEMBER &&
                      (!scope || !scope->type || !containers_are_kin(scope->type, type))))
        return report_no_case(context, ast, name, type);
    context_sight(context, (Sighting){.kind = SIGHT_CASE, .span = name->mark, .type = type});
    return check_parts(context, arm, ast,
                       pattern_new(context, NODE_CASE, type, ast, (uint32_t)index),
                       type->cases.items[index]->payload);
}

static bool is_used_by(const Ast *arm, const Name *name)
{
    return ast_mentions(arm->condition, name) || ast_mentions(arm->body, name);
}

/* A name from A to Z that binds what its arm never uses was meant as a case or a constant. */
static bool is_slip(const Ast *arm, const Ast *name)
{
    char first = name->name->text[0];
    return first >= 'A' && first <= 'Z' && !is_used_by(arm, name->name);
}

static Node *report_not_a_pattern(Context *context, Ast *ast, Type *type)
{
    Diagnostic *error = error_at(context, E_INVALID_PATTERN, ast->span,
                                 "this pattern cannot match %s", type_name(context->types, type));
    if (type->kind == TYPE_OPTIONAL)
        diag_hint(context->unit, error,
                  "an optional is matched by 'null' or a plain value, and opened by 'if var'");
    else if (type->kind == TYPE_STRING && ast->kind == AST_ARRAY)
        diag_hint(context->unit, error,
                  "test a string in a guard, as in 's if s.starts_with(\"a\")'");
    else if (type->kind == TYPE_INTERFACE)
        diag_hint(context->unit, error, "an interface is matched by 'name: Type' or '_: Type'");
    return give_up(context, ast, context->types->error);
}

static Node *check_bound(Context *context, Ast *ast, Type *type)
{
    Node *value =
        finish_constant(context, convert(context, check_value(context, ast), type, "the pattern"));
    const Symbol *symbol = symbol_named(ast);
    if (node_is_constant(value) || type_is_bottom(value->type) ||
        (symbol && symbol_is_constant(symbol)))
        return value;
    Diagnostic *error =
        error_at(context, E_NOT_CONSTANT, ast->span, "a pattern must be a constant");
    diag_hint(context->unit, error, "compare with a variable in a guard: 'n if n == limit'");
    return error_node(context, ast->span);
}

static Node *add_test(Context *context, Node *tests, Op op, Type *type, Node *bound)
{
    Node *subject = node_new(context->program, NODE_SUBJECT, type, tests->span);
    return pattern_add(context, tests, apply_binary(context, op, subject, bound, tests->span));
}

static Node *check_constant(Context *context, Ast *ast, Type *type)
{
    Node *tests = pattern_new(context, NODE_TESTS, type, ast, 0);
    if (ast->kind == AST_RANGE) {
        add_test(context, tests, OP_GE, type, check_bound(context, ast->left, type));
        return add_test(context, tests, ast->flags & AST_INCLUSIVE ? OP_LE : OP_LT, type,
                        check_bound(context, ast->right, type));
    }
    Node *value = check_bound(context, ast, type);
    if (value->type->kind == TYPE_BOOL && value->kind == NODE_NUMBER)
        return pattern_new(context, NODE_CASE, type, ast, (uint32_t)value->number.bits);
    return add_test(context, tests, OP_EQ, type, value);
}

static Node *bind_subject(Context *context, const Ast *arm, Ast *name, Type *type)
{
    const Symbol *earlier = name->symbol->outer;
    if (earlier && earlier->scope == name->symbol->scope && earlier->kind == SYMBOL_VARIABLE &&
        context->slots[earlier->slot] && arm->list.count == 1)
        error_at(context, E_DUPLICATE_DEFINITION, name->span, "'%s' is bound twice",
                 name->name->text);
    /* An earlier arm may have taken the null. */
    name->symbol->is_tested |= type->kind == TYPE_OPTIONAL;
    return check_binding(context, name, node_new(context->program, NODE_SUBJECT, type, name->span));
}

static Type *content_of(Type *type)
{
    while (type->kind == TYPE_OPTIONAL)
        type = type->element;
    return type;
}

/* A bare name binds a variable unless it is a case or a constant. */
static bool is_binding(const Ast *ast, Type *type)
{
    return ast->kind == AST_NAME && !symbol_is_constant(ast->symbol) &&
           find_case(content_of(type), ast->name) < 0;
}

static Node *check_optional(Context *context, const Ast *arm, Ast *ast, Type *type)
{
    if (ast->kind == AST_NULL)
        return pattern_new(context, NODE_CASE, type, ast, CASE_NULL);
    return pattern_add(context, pattern_new(context, NODE_CASE, type, ast, CASE_SOME),
                       check_pattern(context, arm, ast, type->element));
}

static bool require_possible_type(Context *context, const Ast *ast, Type *held, Type *type)
{
    if (type_is_bottom(held))
        return false;
    if (type->kind != TYPE_INTERFACE)
        error_at(context, E_INVALID_PATTERN, ast->span, "this is always %s, and never %s",
                 type_name(context->types, type), type_name(context->types, held));
    else if (!held->definition || held->kind == TYPE_INTERFACE)
        error_at(context, E_INVALID_PATTERN, ast->span, "%s holds a class or an enum, and never %s",
                 type_name(context->types, type), type_name(context->types, held));
    else if (!implements(context, held, type))
        report_not_implemented(context, held, type, ast->span);
    else
        return true;
    return false;
}

/* `c: Circle`. Which case of the interface that is, dispatch.c settles. */
static Node *check_typed(Context *context, const Ast *arm, Ast *ast, Type *type)
{
    Type *held =
        annotation_type(context->checker, ast->annotation, context->function->instance->bindings);
    if (held != type && type->kind == TYPE_OPTIONAL)
        return check_optional(context, arm, ast, type);
    if (held != type && !require_possible_type(context, ast->annotation, held, type))
        return give_up(context, ast, context->types->error);
    Node *inner = ast->pattern->kind == AST_NAME
                      ? bind_subject(context, arm, ast->pattern, held)
                      : pattern_new(context, NODE_WILDCARD, held, ast, 0);
    if (held == type)
        return inner;
    return pattern_add(context, pattern_new(context, NODE_CASE, type, ast, 0), inner);
}

/* No element of `[]` exists, so any pattern may stand for one. */
static Node *check_missing(Context *context, const Ast *arm, Ast *ast, Type *unknown)
{
    if (is_binding(ast, unknown))
        return bind_subject(context, arm, ast, unknown);
    Node *parts = pattern_new(context, NODE_PARTS, unknown, ast, 0);
    if (ast->kind == AST_TYPED || (ast->kind == AST_REST && ast->pattern))
        pattern_add(context, parts, check_missing(context, arm, ast->pattern, unknown));
    FOR_EACH (Ast, part, ast->list)
        pattern_add(context, parts, check_missing(context, arm, part, unknown));
    return parts;
}

static Node *check_rest(Context *context, const Ast *arm, const Ast *rest, Type *element)
{
    Type *type = type_array(context->types, element);
    return rest->pattern && rest->pattern->kind == AST_NAME
               ? bind_subject(context, arm, rest->pattern, type)
               : pattern_new(context, NODE_WILDCARD, type, rest, 0);
}

static Node *check_elements(Context *context, const Ast *arm, Ast *ast, Type *type)
{
    if (!type_is_sequence(type))
        return report_not_a_pattern(context, ast, type);
    Node *pattern = pattern_new(context, NODE_ELEMENTS, type, ast, 0);
    FOR_EACH (Ast, part, ast->list) {
        if (part->kind == AST_REST) {
            pattern->index = part_at + 1;
            pattern_add(context, pattern, check_rest(context, arm, part, type->element));
        } else if (type->element->kind == TYPE_UNKNOWN) {
            pattern_add(context, pattern, check_missing(context, arm, part, type->element));
        } else {
            pattern_add(context, pattern, check_pattern(context, arm, part, type->element));
        }
    }
    uint32_t least = ast->list.count - (pattern->index > 0);
    if (type->kind == TYPE_FIXED &&
        (pattern->index ? least > type->length : least != type->length)) {
        error_at(context, E_INVALID_PATTERN, ast->span,
                 "this pattern needs %s%u element%s, so it cannot match %s",
                 pattern->index ? "at least " : "", least, least == 1 ? "" : "s",
                 type_name(context->types, type));
        pattern->type = context->types->error;
    }
    return pattern;
}

static Node *check_pattern(Context *context, const Ast *arm, Ast *ast, Type *type)
{
    if (ast->kind == AST_WILDCARD)
        return pattern_new(context, NODE_WILDCARD, type, ast, 0);
    if (type_is_bottom(type))
        return give_up(context, ast, type);
    if (ast->kind == AST_TYPED)
        return check_typed(context, arm, ast, type);
    if (type->kind == TYPE_INTERFACE && (!is_binding(ast, type) || is_slip(arm, ast)))
        return report_not_a_pattern(context, ast, type);
    bool has_cases = content_of(type)->kind == TYPE_ENUM;
    if (is_binding(ast, type))
        return has_cases && is_slip(arm, ast) ? report_no_case(context, ast, ast, content_of(type))
                                              : bind_subject(context, arm, ast, type);
    if (ast->kind == AST_CALL && !has_cases)
        return report_not_a_pattern(context, ast, type);
    if (type->kind == TYPE_OPTIONAL)
        return check_optional(context, arm, ast, type);
    if (ast->kind == AST_ARRAY)
        return check_elements(context, arm, ast, type);
    if (type->kind == TYPE_ENUM)
        return check_case(context, arm, ast, type);
    if (type->kind == TYPE_TUPLE && ast->kind == AST_TUPLE)
        return check_parts(context, arm, ast, pattern_new(context, NODE_PARTS, type, ast, 0), type);
    return ast->kind == AST_TUPLE ? report_not_a_pattern(context, ast, type)
                                  : check_constant(context, ast, type);
}

/* A variable's name may be meant as a comparison with it, unless it is the subject's own or the
   guard tests it, as in `match n { n if n > 0 => ... }`. */
static bool looks_like_comparison(const Ast *subject, const Ast *arm, const Ast *name)
{
    const Symbol *hidden = name->symbol->outer;
    return hidden && hidden->kind == SYMBOL_VARIABLE && !ast_mentions(arm->condition, name->name) &&
           !(subject->kind == AST_NAME && subject->name == name->name);
}

/* At the top of an arm, a name that the arm does not use is more often a slip than a variable. */
static Node *check_whole_pattern(Context *context, const Ast *subject, const Ast *arm, Ast *ast,
                                 Type *type)
{
    if (!is_binding(ast, type) || type_is_bottom(type) || type->kind == TYPE_INTERFACE)
        return check_pattern(context, arm, ast, type);
    if (type->kind == TYPE_ENUM && !is_used_by(arm, ast->name))
        return report_no_case(context, ast, ast, type);
    bool is_variable = looks_like_comparison(subject, arm, ast);
    if (!is_variable && (!is_slip(arm, ast) || content_of(type)->kind == TYPE_ENUM))
        return check_pattern(context, arm, ast, type);
    const char *name = ast->name->text;
    const ForeignName *foreign = is_variable ? NULL : foreign_name_find(name, USED_AS_VALUE);
    Diagnostic *error = error_at(context, E_NOT_CONSTANT, ast->span,
                                 "a pattern must be a constant, and '%s' is not", name);
    if (foreign)
        foreign_name_advise(context->unit, error, ast->span, foreign);
    else if (is_variable && ast->symbol->outer->is_constant)
        diag_hint(context->unit, error, "compare with it in a guard: 'other if other == %s'", name);
    else if (is_variable || !hint_at_failure_text(context, error, subject))
        diag_hint(context->unit, error,
                  "declare it with 'const', or compare in a guard: 'other if other == %s'", name);
    return give_up(context, ast, context->types->error);
}

static Node *check_clause(Context *context, const Ast *subject, Ast *arm, Type *type, bool is_used)
{
    Node *clause = statement_new(context->program, NODE_CLAUSE, arm->span, NULL, NULL);
    context->depth++;
    FOR_EACH (Ast, ast, arm->list)
        node_add(context->program, clause, check_whole_pattern(context, subject, arm, ast, type));
    const Node *target = arm->list.count > 1 ? node_find(clause, NODE_TARGET) : NULL;
    if (target)
        diag_hint(context->unit,
                  error_at(context, E_INVALID_PATTERN, target->span,
                           "an arm with several patterns cannot bind variables"),
                  "give each pattern an arm, or write '_'");
    if (arm->condition) {
        Node *test = convert(context, check_value(context, arm->condition), context->types->boolean,
                             "a guard");
        node_add(context->program, clause,
                 statement_new(context->program, NODE_GUARD, test->span, test, NULL));
    }
    node_add(context->program, clause, check_node(context, arm->body, is_used));
    context->depth--;
    return clause;
}

static void require_coverage(Context *context, const Ast *ast, const Node *match)
{
    Type *type = OPERAND(match, 0)->type;
    NodeList patterns = {0};
    bool has_guard = false;
    for (uint32_t i = 1; i < match->operands.count; i++) {
        const Node *clause = OPERAND(match, i);
        has_guard |= clause_guard(clause) != NULL;
        for (uint32_t k = 0; k + 1 < clause->operands.count; k++) {
            if (type_is_bottom(OPERAND(clause, k)->type))
                return;
            if (!clause_guard(clause))
                LIST_PUSH(context->program->arena, patterns, OPERAND(clause, k));
        }
    }
    const char *gap = coverage_find_gap(context->program->arena, type, &patterns);
    if (!gap)
        return;
    Diagnostic *error = gap[0] == '_' ? error_at(context, E_NON_EXHAUSTIVE_MATCH, ast->mark,
                                                 "this match does not cover every %s",
                                                 type_name(context->types, type))
                                      : error_at(context, E_NON_EXHAUSTIVE_MATCH, ast->mark,
                                                 "this match does not cover %s", gap);
    diag_hint(context->unit, error, "add the arm '%s => ...'", gap);
    if (has_guard)
        diag_hint(context->unit, error, "an arm with a guard covers nothing");
}

static bool may_match_null(const Ast *match, Type *type)
{
    FOR_EACH (Ast, arm, match->list)
        FOR_EACH (Ast, pattern, arm->list)
            if (pattern->kind == AST_NULL || pattern->kind == AST_WILDCARD ||
                is_binding(pattern, type) ||
                (pattern->kind == AST_TYPED && pattern->annotation->kind == AST_TYPE_OPTIONAL))
                return true;
    return false;
}

Node *check_match(Context *context, Ast *ast, bool is_used)
{
    Program *program = context->program;
    Node *value =
        require_enums_known(context, look_through(context, check_value(context, ast->value)));
    if (can_narrow(value) && !may_match_null(ast, value->type))
        value = narrow(context, value);
    Node *match = node_unary(program, NODE_MATCH, NULL, ast->span, value);
    uint32_t count = ast->list.count;
    Node **bodies = ARENA_ARRAY(program->arena, Node *, count);
    FOR_EACH (Ast, arm, ast->list) {
        node_add(program, match, check_clause(context, ast->value, arm, value->type, is_used));
        bodies[arm_at] = *node_branch(match, arm_at);
    }
    if (!type_is_bottom(value->type))
        require_coverage(context, ast, match);
    if (value->type->kind == TYPE_NEVER)
        return value;
    if (count == 0)
        return type_is_bottom(value->type) ? value : error_node(context, ast->span);
    match->type = join_branches(context, bodies, count, is_used);
    for (uint32_t i = 0; i < count; i++)
        *node_branch(match, i) = bodies[i];
    inherit_flexibility(match);
    return match;
}
