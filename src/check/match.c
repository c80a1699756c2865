/* `match`, which becomes a chain of tests. */
#include "check/checker.h"
#include "check/coverage.h"

/* What one pattern asks of the subject, and what it binds. */
typedef struct {
    Node *test; /* NULL always holds */
    Node *bindings;
    const Ast *arm;
    bool *is_faulty;
} Trial;

static const Pattern *check_pattern(Context *context, Trial *trial, Ast *ast, Node *subject);

static Pattern *pattern_new(Context *context, PatternKind kind, uint32_t index)
{
    Pattern *pattern = ARENA_NEW(context->program->arena, Pattern);
    pattern->kind = kind;
    pattern->index = index;
    return pattern;
}

static void require(Context *context, Trial *trial, Node *test)
{
    *trial->is_faulty |= type_absorbs(test->type);
    trial->test = trial->test ? node_operator(context->program, OP_AND, trial->test, test) : test;
}

/* The pattern's variables are still declared, so that the arm gives no further errors. */
static const Pattern *give_up(Context *context, Trial *trial, Ast *ast, Type *type)
{
    *trial->is_faulty = true;
    if (ast->kind == AST_NAME && ast->symbol && !ast->symbol->is_folded)
        declare_variable(context, ast->symbol, type);
    FOR_EACH (Ast, part, ast->list)
        give_up(context, trial, part, type);
    return pattern_new(context, PATTERN_ANY, 0);
}

static const Pattern *check_parts(Context *context, Trial *trial, Ast *ast, Node *record,
                                  uint32_t index)
{
    uint32_t count = record->type->fields.count;
    Pattern *pattern = pattern_new(context, PATTERN_CASE, index);
    if (ast->kind != AST_CALL && ast->kind != AST_TUPLE)
        return pattern;
    if (ast->list.count != count) {
        error_at(context, ast->span, "%s has %u part%s, but this pattern has %u",
                 type_name(context->types, record->type), count, count == 1 ? "" : "s",
                 ast->list.count);
        return give_up(context, trial, ast, context->types->error);
    }
    FOR_EACH (Ast, part, ast->list) {
        const Pattern *inner = check_pattern(
            context, trial, part, node_field(context->program, again(context, record), part_at));
        LIST_PUSH(context->program->arena, pattern->parts, inner);
    }
    return pattern;
}

static const Pattern *report_no_case(Context *context, Trial *trial, Ast *ast, const Ast *name,
                                     Type *type)
{
    Suggestion suggestion = {.wanted = name->name->text};
    FOR_EACH (Case, option, type->cases)
        suggestion_offer(&suggestion, option->name->text);
    Diagnostic *error = error_at(context, name->span, "%s has no case '%s'",
                                 type_name(context->types, type), name->name->text);
    if (suggestion.best)
        diag_hint(context->unit, error, "did you mean '%s'?", suggestion.best);
    else if (ast->kind == AST_NAME)
        diag_hint(context->unit, error, "'_' covers the remaining cases");
    return give_up(context, trial, ast, context->types->error);
}

static const Pattern *check_case(Context *context, Trial *trial, Ast *ast, Node *subject)
{
    Ast *name = ast->kind == AST_CALL ? ast->left : ast;
    if (name->kind != AST_NAME && name->kind != AST_MEMBER) {
        error_at(context, ast->span, "expected a case of %s",
                 type_name(context->types, subject->type));
        return give_up(context, trial, ast, context->types->error);
    }
    if (name->kind == AST_MEMBER && name->left->kind == AST_NAME && !name->left->symbol)
        return give_up(context, trial, ast, context->types->error);
    int32_t index = find_case(subject->type, name->name);
    const Symbol *scope = name->kind == AST_MEMBER ? named_scope(name->left) : NULL;
    if (index < 0 || (name->kind == AST_MEMBER && (!scope || scope->type != subject->type)))
        return report_no_case(context, trial, ast, name, subject->type);
    require(context, trial, node_is(context->program, again(context, subject), (uint32_t)index));
    return check_parts(context, trial, ast,
                       node_payload(context->program, subject, (uint32_t)index), (uint32_t)index);
}

static bool mentions(const Ast *ast, const Name *name)
{
    if (!ast)
        return false;
    for (size_t i = 0; i < COUNT_OF(ast->child); i++)
        if (mentions(ast->child[i], name))
            return true;
    FOR_EACH (Ast, item, ast->list)
        if (mentions(item, name))
            return true;
    return ast->kind == AST_NAME && ast->name == name;
}

/* A name from A to Z that binds what its arm never uses was meant as a case or a constant. */
static bool is_slip(const Trial *trial, const Ast *name)
{
    char first = name->name->text[0];
    return first >= 'A' && first <= 'Z' && !mentions(trial->arm->body, name->name);
}

static const Pattern *report_not_a_pattern(Context *context, Trial *trial, Ast *ast, Type *type)
{
    Diagnostic *error = error_at(context, ast->span, "this pattern cannot match %s",
                                 type_name(context->types, type));
    if (type->kind == TYPE_OPTIONAL)
        diag_hint(context->unit, error,
                  "an optional is matched by 'null' or a plain value, and opened by 'if var'");
    return give_up(context, trial, ast, context->types->error);
}

static Node *check_bound(Context *context, Ast *ast, Type *type)
{
    Node *value = convert(context, check_value(context, ast), type, "the pattern");
    finish_node(context, value);
    if (node_is_constant(value) || type_absorbs(value->type))
        return value;
    Diagnostic *error = error_at(context, ast->span, "a pattern must be a constant");
    diag_hint(context->unit, error, "compare with a variable in an 'if'");
    return error_node(context, ast->span);
}

static const Pattern *check_constant(Context *context, Trial *trial, Ast *ast, Node *subject)
{
    Type *type = subject->type;
    bool is_range = ast->kind == AST_RANGE;
    Node *low = check_bound(context, is_range ? ast->left : ast, type);
    Node *high = is_range ? check_bound(context, ast->right, type) : low;
    Pattern *pattern = pattern_new(context, PATTERN_OTHER, 0);
    bool excludes_end = is_range && !(ast->flags & AST_INCLUSIVE);
    if (type->kind == TYPE_BOOL && !is_range && low->type == type) {
        pattern = pattern_new(context, PATTERN_CASE, (uint32_t)low->number.bits);
        require(context, trial, pattern->index ? subject : node_not(context->program, subject));
        return pattern;
    }
    if (type_is_integer(type) && low->type == type && high->type == type) {
        pattern->low = coverage_offset(type, low->number.bits);
        pattern->high = coverage_offset(type, high->number.bits);
        if (pattern->high >= pattern->low && pattern->high - pattern->low >= excludes_end)
            pattern->kind = PATTERN_RANGE;
        pattern->high -= excludes_end;
    }
    require(
        context, trial,
        apply_binary(context, is_range ? OP_GE : OP_EQ, again(context, subject), low, ast->span));
    if (is_range)
        require(context, trial,
                apply_binary(context, excludes_end ? OP_LT : OP_LE, subject, high, ast->span));
    return pattern;
}

static const Pattern *bind_subject(Context *context, Trial *trial, Ast *name, Node *subject)
{
    const Symbol *earlier = name->symbol->outer;
    if (earlier && earlier->scope == name->symbol->scope && earlier->kind == SYMBOL_VARIABLE &&
        context->slots[earlier->slot] && trial->arm->list.count == 1)
        error_at(context, name->span, "'%s' is bound twice", name->name->text);
    bind_pattern(context, trial->bindings, name, subject);
    return pattern_new(context, PATTERN_ANY, 0);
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
    return ast->kind == AST_NAME && !ast->symbol->is_folded &&
           find_case(content_of(type), ast->name) < 0;
}

static const Pattern *check_optional(Context *context, Trial *trial, Ast *ast, Node *subject)
{
    uint32_t index = ast->kind == AST_NULL ? CASE_NULL : CASE_SOME;
    Pattern *pattern = pattern_new(context, PATTERN_CASE, index);
    require(context, trial, node_is(context->program, again(context, subject), index));
    if (index == CASE_SOME) {
        const Pattern *inner =
            check_pattern(context, trial, ast, node_payload(context->program, subject, index));
        LIST_PUSH(context->program->arena, pattern->parts, inner);
    }
    return pattern;
}

static const Pattern *check_pattern(Context *context, Trial *trial, Ast *ast, Node *subject)
{
    Type *type = subject->type;
    if (ast->kind == AST_WILDCARD)
        return pattern_new(context, PATTERN_ANY, 0);
    if (type_absorbs(type))
        return give_up(context, trial, ast, type);
    bool has_cases = content_of(type)->kind == TYPE_ENUM;
    if (is_binding(ast, type))
        return has_cases && is_slip(trial, ast)
                   ? report_no_case(context, trial, ast, ast, content_of(type))
                   : bind_subject(context, trial, ast, subject);
    if (ast->kind == AST_CALL && !has_cases)
        return report_not_a_pattern(context, trial, ast, type);
    if (type->kind == TYPE_OPTIONAL)
        return check_optional(context, trial, ast, subject);
    if (type->kind == TYPE_ENUM)
        return check_case(context, trial, ast, subject);
    if (type->kind == TYPE_TUPLE && ast->kind == AST_TUPLE)
        return check_parts(context, trial, ast, subject, 0);
    return ast->kind == AST_TUPLE ? report_not_a_pattern(context, trial, ast, type)
                                  : check_constant(context, trial, ast, subject);
}

/* At the top of an arm, a name that the arm does not use is more often a slip than a variable. */
static const Pattern *check_whole_pattern(Context *context, Trial *trial, Ast *ast, Node *subject)
{
    Type *type = subject->type;
    if (!is_binding(ast, type) || type_absorbs(type))
        return check_pattern(context, trial, ast, subject);
    if (type->kind == TYPE_ENUM && !mentions(trial->arm->body, ast->name))
        return report_no_case(context, trial, ast, ast, type);
    bool is_variable = ast->symbol->outer && ast->symbol->outer->kind == SYMBOL_VARIABLE;
    if (!is_variable && (!is_slip(trial, ast) || content_of(type)->kind == TYPE_ENUM))
        return check_pattern(context, trial, ast, subject);
    const char *name = ast->name->text,
               *habit = is_variable ? NULL : habit_hint(name, USED_AS_VALUE);
    Diagnostic *error =
        error_at(context, ast->span, "a pattern must be a constant, and '%s' is not", name);
    diag_hint(context->unit, error, "%s",
              habit ? habit : "declare it with 'const', or compare in an 'if'");
    return give_up(context, trial, ast, context->types->error);
}

typedef struct {
    Node *subject;
    PatternList patterns;
    NodeList tests; /* NULL always holds */
    NodeList bodies;
    bool is_faulty;
} Arms;

static void check_arm(Context *context, Arms *arms, Ast *arm, bool is_used)
{
    Program *program = context->program;
    Node *block = node_new(program, NODE_BLOCK, context->types->nothing, arm->span);
    Node *test = node_bool(program, false, arm->span);
    block->index = ++context->depth;
    FOR_EACH (Ast, ast, arm->list) {
        Trial trial = {.bindings = block, .arm = arm, .is_faulty = &arms->is_faulty};
        const Pattern *pattern =
            check_whole_pattern(context, &trial, ast, again(context, arms->subject));
        LIST_PUSH(program->arena, arms->patterns, pattern);
        test = test && trial.test ? node_operator(program, OP_OR, test, trial.test) : NULL;
    }
    if (arm->list.count > 1 && block->operands.count > 0)
        diag_hint(context->unit,
                  error_at(context, OPERAND(block, 0)->span,
                           "an arm with several patterns cannot bind variables"),
                  "give each pattern an arm, or write '_'");
    sequence_add(context, block, check_node(context, arm->body, is_used));
    context->depth--;
    LIST_PUSH(program->arena, arms->tests, test);
    LIST_PUSH(program->arena, arms->bodies, block);
}

static void require_coverage(Context *context, const Ast *ast, const Arms *arms)
{
    const char *gap = coverage_find_gap(context->program, arms->subject->type, &arms->patterns);
    if (!gap)
        return;
    Diagnostic *error = gap[0] == '_'
                            ? error_at(context, ast->mark, "this match does not cover every %s",
                                       type_name(context->types, arms->subject->type))
                            : error_at(context, ast->mark, "this match does not cover %s", gap);
    diag_hint(context->unit, error, "add the arm '%s => ...'", gap);
}

Node *check_match(Context *context, Ast *ast, bool is_used)
{
    Node *sequence = sequence_new(context, ast->span);
    Node *value = look_through(context, check_value(context, ast->value));
    Arms arms = {.subject =
                     node_is_simple_place(value) ? value : sequence_hold(context, sequence, value)};
    FOR_EACH (Ast, arm, ast->list)
        check_arm(context, &arms, arm, is_used);
    if (!arms.is_faulty && !type_absorbs(value->type))
        require_coverage(context, ast, &arms);
    if (arms.bodies.count == 0)
        return type_absorbs(value->type) ? value : error_node(context, ast->span);
    Type *type = join_branches(context, arms.bodies.items, arms.bodies.count, is_used);
    /* The arms cover everything, so the last one needs no test. */
    Node *chain = LIST_LAST(arms.bodies);
    for (uint32_t i = arms.bodies.count - 1; i-- > 0;) {
        Node *test = arms.tests.items[i];
        chain = node_if(context->program, type,
                        test ? test : node_bool(context->program, true, ast->span),
                        arms.bodies.items[i], chain);
        inherit_flexibility(chain);
    }
    sequence_add(context, sequence, chain);
    if (type_is_unit(type) && !is_used)
        sequence_add(context, sequence, node_unit(context->program, ast->span));
    return sequence;
}
