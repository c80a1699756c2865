/* The checker's journey through a whole program, and its modules' top levels. */
#include "check/check.h"

#include "check/checker.h"

#include <string.h>

enum { MOST_REHEARSALS = 32 };

static Function *check_top_level(Checker *checker, Definition *module)
{
    Function *function = context_scratch(checker, module).function;
    function->kind = FUNCTION_TOP_LEVEL;
    function->name = unit_name(checker->program->unit, "top_level");
    function->module = module_name(checker, module);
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

static bool wants_variables_shown(const Checker *checker)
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
static Node *show_variables_at_exit(Context *context)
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

Node *check_module_body(Context *context)
{
    const Settings *settings = &context->unit->settings;
    Checker *checker = context->checker;
    const AstList *statements = &context->definition->ast->list;
    bool is_main = context->definition == LIST_LAST(checker->names.modules);
    Node *body =
        node_new(context->program, NODE_BLOCK, context->types->nothing, context->function->span);
    bool tests_laws = is_main && settings->test_laws;
    bool needs_variables = tests_laws && (module_has_laws(context) || settings->show_vars);
    FOR_EACH (Ast, statement, *statements) {
        bool is_printed = is_main && settings->print_last && statement_at + 1 == statements->count;
        Node *node = check_node(context, statement, is_printed);
        if (is_printed && !type_is_unit(node->type))
            node = print_values(context, &node, 1, true, statement->span);
        /* Testing the laws needs the top-level variables, and none of the program's actions. */
        if (!tests_laws ||
            (needs_variables && (statement->kind == AST_VAR || statement->kind == AST_IMPORT)))
            sequence_add(context->program, body, node);
    }
    if (tests_laws)
        sequence_add(context->program, body, test_laws(context));
    if (is_main && wants_variables_shown(checker))
        sequence_add(context->program, body, show_variables(context, true));
    sequence_add(context->program, body, node_unit(context->program, body->span));
    return node_unary(context->program, NODE_RETURN, context->types->never, body->span, body);
}

Function *check_uncalled(Context *context, Definition *definition)
{
    if (!definition_is_typed(definition))
        return NULL;
    TypeList parameters = {0};
    Span span = definition->ast->mark;
    /* A capture that has no value yet is an error only where the function is used. */
    uint32_t errors = context->function->instance->errors.count;
    FOR_EACH (Symbol, capture, definition->captures)
        LIST_PUSH(context->program->arena, parameters,
                  lend_capture(context, capture, symbol_value(context, capture, span))->type);
    context->function->instance->errors.count = errors;
    for (uint32_t i = 0; i < definition->ast->list.count; i++)
        LIST_PUSH(context->program->arena, parameters,
                  parameter_type(context->checker, definition, i, NULL));
    FOR_EACH (Type, type, parameters)
        if (type_is_bottom(type))
            return NULL;
    return instantiate(context, definition, &parameters, NULL, NULL, span);
}

static void require_distinct_signature(Context *context, Table *seen, Definition *function)
{
    const Ast *ast = function->ast;
    Buffer key = {0};
    uintptr_t words[] = {ast->name->id, (uintptr_t)function->module,
                         (uintptr_t)(ast->flags & AST_OPERATOR ? NULL : function->container)};
    buffer_add(&key, (const char *)words, sizeof words);
    for (uint32_t i = 0; i < ast->list.count; i++) {
        const Type *type = parameter_type(context->checker, function, i, NULL);
        uint32_t id = type ? type->id : UINT32_MAX;
        buffer_add(&key, (const char *)&id, sizeof id);
    }
    const Definition *first = table_find(seen, key.bytes, key.length);
    if (first) {
        Diagnostic *error =
            error_at(context, E_DUPLICATE_OVERLOAD, ast->mark,
                     "'%s' is defined twice with the same parameters", ast->name->text);
        diag_note(context->unit, error, first->ast->mark, "the first one is here");
    } else {
        table_add(seen, context->program->arena, key.bytes, key.length, function);
    }
    buffer_release(&key);
}

static void check_declarations(Context *context)
{
    Checker *checker = context->checker;
    FOR_EACH (Definition, container, checker->names.containers)
        container_complete(checker, container);
    containers_require_finite(checker);
    check_overload_definitions(context);
    Table seen = {0};
    FOR_EACH (Definition, function, checker->names.functions)
        require_distinct_signature(context, &seen, function);
}

static void check_defaults(Context *context, const AstList *members)
{
    FOR_EACH (Ast, member, *members) {
        if (member->kind == AST_CASE)
            check_defaults(context, &member->list);
        else if (member->kind == AST_FIELD && member->definition)
            check_uncalled(context, member->definition);
    }
}

static void check_uncalled_functions(Checker *checker, FunctionList *checked)
{
    Context context = context_scratch(checker, NULL);
    FOR_EACH (Definition, function, checker->names.functions)
        check_uncalled(&context, function);
    instance_report(checker, context.function, checked);
}

/* A type that holds itself would grow for ever, and is an error once the rehearsals end. */
static void rehearse(Checker *checker, Definition *main)
{
    FOR_EACH (Definition, module, checker->names.modules)
        checker->has_learnt |= module->rules->learns_types;
    checker->is_rehearsing = true;
    for (unsigned round = 0; checker->has_learnt && round < MOST_REHEARSALS; round++) {
        FunctionList checked = {0};
        checker->has_learnt = false;
        instance_report(checker, check_top_level(checker, main), &checked);
        check_uncalled_functions(checker, &checked);
        forget_rehearsal(checker);
    }
    checker->is_rehearsing = false;
}

static void check_everything(Checker *checker, FunctionList *checked)
{
    Program *program = checker->program;
    Definition *main = LIST_LAST(checker->names.modules);
    Context context = context_scratch(checker, NULL);
    check_declarations(&context);
    if (context.function->instance->errors.count >= DIAG_FLOOD) {
        context_commit(&context);
        return;
    }
    rehearse(checker, main);
    if (wants_variables_shown(checker))
        checker->shown = instantiate_built(&context, "show_variables", show_variables_at_exit, NULL,
                                           0, program->types.nothing, main->ast->span);
    program->main = check_top_level(checker, main);
    instance_report(checker, program->main, checked);
    check_uncalled_functions(checker, checked);
    if (program->unit->settings.library && main->rules->implies_exports)
        imply_exports(checker, main, checked);
    check_exports(&context, main);
    FOR_EACH (Definition, container, checker->names.containers)
        check_defaults(&context, &container->ast->list);
    instance_report(checker, context.function, checked);
}

Program *check_program(Unit *unit, const ModuleList *library, const ModuleList *modules)
{
    Program *program = ARENA_NEW(&unit->arena, Program);
    program->unit = unit;
    program->arena = &unit->arena;
    program->source = LIST_LAST(*modules)->source;
    program->prefix = choose_prefix(unit, LIST_LAST(*modules));
    types_init(&program->types, unit);
    program->types.wording = program->source->wording;

    Checker checker = {.program = program, .lowest = UINT32_MAX};
    resolve_program(program, library, modules, &checker.names);
    if (!diag_is_flooded(unit)) {
        check_everything(&checker, &program->checked);
        settle_receivers(program, &program->checked);
    }
    return program;
}
