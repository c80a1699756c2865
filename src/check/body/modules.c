/* A module's top level. */
#include "check/body/body.h"
#include "check/infer/instances.h"
#include "check/operations/text.h"
#include "check/operations/values.h"
#include <string.h>

Function *check_top_level(Checker *checker, Definition *module)
{
    Function *function = context_scratch(checker, module).function;
    function->kind = FUNCTION_TOP_LEVEL;
    function->name = unit_name(checker->program->unit, "top_level");
    function->module = module_name(checker, module);
    function->is_standard = module_is_standard(module);
    function->span = (Span){module->ast->span.start, module->ast->span.start};
    function->instance->state = UNCHECKED;
    module->top_level = function;
    instance_check(checker, function);
    return function;
}

/* Imports stand at the top level, so the first one checked is the first one run. */
Node *check_import(Context *context, Ast *ast)
{
    Definition *module = ast->module->body->definition;
    if (module->top_level)
        return node_unit(context->program, ast->span);
    Function *function = check_top_level(context->checker, module);
    LIST_PUSH(context->program->arena, context->function->instance->uses, function);
    return node_call(context->program, function, NULL, 0, ast->span);
}

bool wants_variables_shown(const Checker *checker)
{
    return checker->program->unit->settings.show_vars &&
           !(LIST_LAST(checker->names.modules)->ast->flags & AST_SHOWS_VARS);
}

static Node *show_variables(Context *context, bool shows_pointers)
{
    Program *program = context->program;
    const Definition *module = LIST_LAST(context->checker->names.modules);
    context->rules = module->rules;
    Node *lines = sequence_new(context->program, context->function->span);
    FOR_EACH (Symbol, symbol, module->members) {
        if (symbol->kind != SYMBOL_VARIABLE ||
            (!shows_pointers && symbol->global && symbol->global->type->kind == TYPE_POINTER))
            continue;
        const char *label = arena_format(program->arena, "%s = ", symbol->name->text);
        Node *parts[] = {node_text(program, label, symbol->name->length + 3, symbol->span),
                         symbol_value(context, symbol, symbol->span)};
        sequence_add(context->program, lines, print_values(context, parts, 2, true, symbol->span));
    }
    return lines;
}

/* A function cannot see a pointer, so `exit` shows the other variables only. */
Node *show_variables_at_exit(Context *context)
{
    return show_variables(context, false);
}

Node *leave_top_level(Context *context, Node *value, Span span)
{
    Program *program = context->program;
    Function *shown = context->checker->shown;
    if (type_is_bottom(value->type))
        return value;
    Node *steps = sequence_new(context->program, span);
    bool is_main = context->definition == LIST_LAST(context->checker->names.modules);
    value = sequence_hold(context->program, steps, value);
    if (is_main && shown)
        sequence_add(context->program, steps, node_call(program, shown, NULL, 0, span));
    if (is_main && (shown || context->unit->settings.print_last) && !type_is_unit(value->type)) {
        const char *label = shown ? "return = " : "";
        Node *parts[] = {node_text(program, label, strlen(label), span), value};
        sequence_add(context->program, steps, print_values(context, parts, 2, true, span));
    }
    return sequence_add(
        context->program, steps,
        node_unary(program, NODE_RETURN, context->types->never, span, node_unit(program, span)));
}

/* Testing the laws needs the top-level variables, and none of the program's actions. */
static const bool *statements_for_laws(Context *context)
{
    const AstList *statements = &context->definition->ast->list;
    bool *is_needed = ARENA_ARRAY(context->program->arena, bool, statements->count + 1);
    if (module_has_laws(context) || context->unit->settings.show_vars)
        FOR_EACH (Ast, statement, *statements)
            is_needed[statement_at] = statement->kind == AST_VAR || statement->kind == AST_IMPORT;
    return is_needed;
}

Node *check_module_body(Context *context)
{
    const Settings *settings = &context->unit->settings;
    Checker *checker = context->checker;
    const AstList *statements = &context->definition->ast->list;
    bool is_main = context->definition == LIST_LAST(checker->names.modules);
    Node *body =
        node_new(context->program, NODE_BLOCK, context->types->nothing, context->function->span);
    bool tests_laws = is_main && settings->test_laws;
    bool runs_tests = is_main && settings->runs_tests;
    const bool *is_needed = tests_laws ? statements_for_laws(context) : NULL;
    if (runs_tests)
        is_needed = statements_for_tests(context);
    FOR_EACH (Ast, statement, *statements) {
        bool is_printed = is_main && settings->print_last && statement_at + 1 == statements->count;
        Node *node = check_node(context, statement, is_printed);
        if (is_printed && !type_is_unit(node->type))
            node = print_values(context, &node, 1, true, statement->span);
        if (!is_needed || is_needed[statement_at])
            sequence_add(context->program, body, node);
    }
    if (tests_laws)
        sequence_add(context->program, body, test_laws(context));
    if (runs_tests)
        sequence_add(context->program, body, run_tests(context));
    if (is_main && wants_variables_shown(checker))
        sequence_add(context->program, body, show_variables(context, true));
    sequence_add(context->program, body, node_unit(context->program, body->span));
    return node_unary(context->program, NODE_RETURN, context->types->never, body->span, body);
}
