/* Walks the syntax tree and binds each name to its symbol. */
#include "base/diag.h"
#include "check/names/resolver.h"

#include <string.h>

static void resolve(Resolver *resolver, Ast *ast);

static void resolve_list(Resolver *resolver, const AstList *list)
{
    FOR_EACH (Ast, item, *list)
        resolve(resolver, item);
}

static void resolve_block(Resolver *resolver, Ast *block)
{
    ScopeMark mark = scope_open(resolver);
    declare_definitions(resolver, &block->list);
    resolve_list(resolver, &block->list);
    scope_close(resolver, mark);
}

static Symbol *declare_variable(Resolver *resolver, Ast *ast, bool is_constant)
{
    Symbol *symbol = ast->name ? scope_declare(resolver, SYMBOL_VARIABLE, ast->name, ast->mark)
                               : symbol_new(resolver, SYMBOL_VARIABLE, NULL, ast->mark);
    symbol->is_constant = is_constant;
    ast->symbol = symbol;
    return symbol;
}

/* One pattern may not bind a name twice: its variables take the slots from `first_slot` on. */
static void declare_part(Resolver *resolver, Ast *name, bool is_constant, uint32_t first_slot)
{
    const Symbol *earlier = declare_variable(resolver, name, is_constant)->outer;
    if (earlier && earlier->kind == SYMBOL_VARIABLE && earlier->owner == resolver->function &&
        earlier->slot >= first_slot)
        report_twice(resolver, name, earlier->span);
}

static void declare_pattern(Resolver *resolver, Ast *pattern, Ast *declaration, bool is_constant,
                            uint32_t first_slot)
{
    if (pattern->kind == AST_NAME) {
        declare_part(resolver, pattern, is_constant, first_slot);
        pattern->symbol->declaration = declaration;
    }
    FOR_EACH (Ast, part, pattern->list)
        declare_pattern(resolver, part, declaration, is_constant, first_slot);
}

static void resolve_body(Resolver *resolver, Definition *function, const AstList *parameters,
                         Ast *body)
{
    Definition *around = resolver->function;
    unsigned loops = resolver->loops;
    Position loop_start = resolver->loop_start;
    resolver->function = function;
    resolver->loops = 0;
    LIST_PUSH(&resolver->unit->arena, resolver->nested, function);
    ScopeMark mark = scope_open(resolver);
    FOR_EACH (Ast, parameter, *parameters) {
        if (parameter->name)
            declare_part(resolver, parameter, parameter_at > 0 || !definition_has_self(function),
                         0);
        else
            declare_variable(resolver, parameter, true);
    }
    resolve(resolver, body);
    scope_close(resolver, mark);
    resolver->function = around;
    resolver->loops = loops;
    resolver->loop_start = loop_start;
}

typedef struct {
    ScopeMark scope;
    Definition *around;
} GenericMark;

static GenericMark open_generic(Resolver *resolver, Definition *definition)
{
    GenericMark mark = {scope_open(resolver), resolver->generic};
    resolver->generic = definition;
    declare_type_parameters(resolver, definition);
    return mark;
}

static void close_generic(Resolver *resolver, GenericMark mark)
{
    resolver->generic = mark.around;
    scope_close(resolver, mark.scope);
}

/* A default is a function of the earlier parameters that it names. */
static void resolve_default(Resolver *resolver, Definition *function, uint32_t index)
{
    Ast *parameter = function->ast->list.items[index];
    Ast *lambda = ast_new(resolver->unit, AST_LAMBDA, parameter->value->span);
    lambda->name = parameter->name;
    lambda->body = parameter->value;
    lambda->flags = AST_YIELDS;
    FOR_EACH (Ast, earlier, function->ast->list) {
        if (earlier_at >= index || !earlier->name || !ast_mentions(lambda->body, earlier->name))
            continue;
        Ast *copy = ast_new(resolver->unit, AST_PARAMETER, earlier->mark);
        copy->name = earlier->name;
        LIST_PUSH(&resolver->unit->arena, lambda->list, copy);
    }
    Definition *definition = parameter->definition = definition_new(resolver, lambda);
    definition->type_parameters = function->type_parameters;
    definition->inherited_types = function->type_parameters.count;
    LIST_PUSH(&resolver->unit->arena, function->mentioned, definition);
    resolve_body(resolver, definition, &lambda->list, lambda->body);
}

static void resolve_function(Resolver *resolver, Definition *function)
{
    Ast *ast = function->ast;
    GenericMark mark = open_generic(resolver, function);
    FOR_EACH (Ast, parameter, ast->list) {
        resolve(resolver, parameter->type);
        if (parameter->value)
            resolve_default(resolver, function, parameter_at);
    }
    resolve(resolver, ast->type);
    resolve_body(resolver, function, &ast->list, ast->body);
    close_generic(resolver, mark);
    bool stands_alone = function->container || resolver->scope == resolver->top_scope;
    if (ast->kind == AST_FUNCTION && stands_alone && !function->is_library)
        LIST_PUSH(&resolver->unit->arena, resolver->names->functions, function);
}

/* A default value is a function of no arguments, which runs at each `new`. */
static void resolve_field(Resolver *resolver, Definition *container, Ast *field)
{
    resolve(resolver, field->type);
    if (!field->value)
        return;
    Ast *lambda = ast_new(resolver->unit, AST_LAMBDA, field->value->span);
    lambda->name = field->name;
    lambda->type = field->type;
    lambda->body = field->value;
    lambda->flags = AST_YIELDS;
    field->definition = definition_new(resolver, lambda);
    field->definition->container = container;
    declare_type_parameters(resolver, field->definition);
    resolve_body(resolver, field->definition, &lambda->list, lambda->body);
}

static void resolve_members(Resolver *resolver, Definition *container, const AstList *members)
{
    require_distinct(resolver, members);
    FOR_EACH (Ast, member, *members) {
        if (member->kind == AST_FUNCTION)
            resolve_function(resolver, member->definition);
        else if (member->kind == AST_CASE)
            resolve_members(resolver, container, &member->list);
        else
            resolve_field(resolver, container, member);
    }
}

static void resolve_type_definition(Resolver *resolver, Definition *definition)
{
    GenericMark mark = open_generic(resolver, definition);
    if (definition->ast->kind == AST_TYPE_ALIAS)
        resolve(resolver, definition->ast->type);
    resolve_members(resolver, definition, &definition->ast->list);
    close_generic(resolver, mark);
}

static Symbol *find_and_use(Resolver *resolver, const Name *name)
{
    Symbol *symbol = scope_find(resolver, name);
    return symbol ? scope_use(resolver, symbol) : NULL;
}

static Symbol *find_at_top_level(const Resolver *resolver, const Module *module, const Name *name)
{
    if (module->body->definition != resolver->module)
        return module_member(module->body->definition, name);
    Symbol *symbol = scope_find(resolver, name);
    while (symbol && !symbol->is_top_level)
        symbol = symbol->outer;
    return symbol;
}

static void resolve_name(Resolver *resolver, Ast *ast)
{
    ast->symbol = ast->flags & AST_LIBRARY     ? names_in_library(resolver->names, ast->name)
                  : ast->flags & AST_TOP_LEVEL ? find_at_top_level(resolver, ast->module, ast->name)
                                               : find_and_use(resolver, ast->name);
    if (!ast->symbol && !resolver->module->rules->library_names)
        ast->symbol = case_named(resolver->names, ast->name);
    if (!ast->symbol)
        scope_report_unknown(resolver, ast, false);
}

/* A folded constant has one value for all versions of the function around it. */
static bool names_one_type(const Ast *type)
{
    return type->kind == AST_TYPE_NAME && type->list.count == 0 &&
           !(type->symbol && type->symbol->kind == SYMBOL_TYPE_PARAMETER);
}

static void resolve_var(Resolver *resolver, Ast *ast)
{
    bool is_constant = ast->flags & AST_CONST;
    resolve(resolver, ast->annotation);
    resolve(resolver, ast->value);
    declare_pattern(resolver, ast->pattern, ast, is_constant, resolver->function->slot_count);
    if (is_constant && ast->pattern->kind == AST_NAME && ast->value && ast_is_foldable(ast->value))
        ast->pattern->symbol->is_folded = !ast->annotation || names_one_type(ast->annotation);
}

/* The checker tells whether a bare name is a case, since that depends on the subject's type.
   Inside a case or a tuple, only a capital makes it a constant: `Circle(r)` always binds. */
static void resolve_pattern(Resolver *resolver, Ast *pattern, bool is_nested, uint32_t first_slot)
{
    if (pattern->kind == AST_NAME) {
        Symbol *known = scope_find(resolver, pattern->name);
        if ((!is_nested || name_is_capitalised(pattern->name)) && known &&
            symbol_is_constant(known))
            pattern->symbol = known;
        else
            declare_part(resolver, pattern, true, is_nested ? UINT32_MAX : first_slot);
    } else if (pattern->kind == AST_TYPED) {
        resolve(resolver, pattern->annotation);
        if (pattern->pattern->kind == AST_NAME)
            declare_part(resolver, pattern->pattern, true, UINT32_MAX);
    } else if (pattern->kind == AST_REST) {
        if (pattern->pattern && pattern->pattern->kind == AST_NAME)
            declare_part(resolver, pattern->pattern, true, UINT32_MAX);
    } else if (pattern->kind == AST_CALL || pattern->kind == AST_TUPLE ||
               pattern->kind == AST_ARRAY) {
        if (pattern->kind == AST_CALL && pattern->left->kind != AST_NAME)
            resolve(resolver, pattern->left);
        FOR_EACH (Ast, part, pattern->list)
            resolve_pattern(resolver, part, true, first_slot);
    } else {
        resolve(resolver, pattern);
    }
}

static void resolve_arm(Resolver *resolver, Ast *arm)
{
    ScopeMark mark = scope_open(resolver);
    FOR_EACH (Ast, pattern, arm->list)
        resolve_pattern(resolver, pattern, false, resolver->function->slot_count);
    resolve(resolver, arm->condition);
    resolve(resolver, arm->body);
    scope_close(resolver, mark);
}

static void resolve_catch(Resolver *resolver, Ast *clause)
{
    resolve(resolver, clause->type);
    ScopeMark mark = scope_open(resolver);
    declare_variable(resolver, clause, true)->is_failure_text = !clause->type;
    resolve(resolver, clause->body);
    scope_close(resolver, mark);
}

static void resolve_condition(Resolver *resolver, Ast *condition)
{
    if (condition->kind != AST_BINDING) {
        resolve(resolver, condition);
        return;
    }
    resolve(resolver, condition->value);
    declare_pattern(resolver, condition->pattern, condition, condition->flags & AST_CONST,
                    resolver->function->slot_count);
}

static void resolve_loop(Resolver *resolver, Ast *loop)
{
    ScopeMark mark = scope_open(resolver);
    if (loop->kind == AST_FOR) {
        resolve(resolver, loop->value);
        declare_pattern(resolver, loop->pattern, loop, true, resolver->function->slot_count);
    }
    if (resolver->loops++ == 0)
        resolver->loop_start = loop->span.start;
    if (loop->kind == AST_WHILE)
        resolve_condition(resolver, loop->condition);
    LabelledLoop labelled = {loop, resolver->function, resolver->labelled};
    if (loop->name)
        resolver->labelled = &labelled;
    resolve(resolver, loop->body);
    resolver->labelled = labelled.outer;
    resolver->loops--;
    scope_close(resolver, mark);
}

static void resolve_jump(Resolver *resolver, Ast *jump)
{
    if (jump->kind != AST_RETURN) {
        resolve_loop_jump(resolver, jump);
        return;
    }
    resolve(resolver, jump->value);
    resolver->function->returns_value |= jump->value != NULL;
    if (resolver->function == resolver->module && !resolver->module->rules->returns_from_top_level)
        diag_hint(
            resolver->unit,
            diagnose(resolver->unit, E_MISPLACED, jump->mark, "'return' is outside any function"),
            "end the program with 'exit(status)'");
}

static void note_yield(Resolver *resolver, Ast *callee)
{
    if (callee->kind != AST_NAME || !callee->symbol || callee->symbol->control != CONTROL_YIELDS)
        return;
    if (resolver->function != resolver->module && !(resolver->function->ast->flags & AST_TEST)) {
        resolver->function->is_generator = true;
        return;
    }
    Diagnostic *error =
        diagnose(resolver->unit, E_MISPLACED, callee->mark, "'yield' is outside any function");
    diag_hint(resolver->unit, error, "a function that calls it is a generator");
    callee->symbol = NULL;
}

static void mark_reassigned(Ast *target, Position from)
{
    if (target->kind == AST_NAME && target->symbol && !target->symbol->is_reassigned) {
        target->symbol->is_reassigned = true;
        target->symbol->unassigned_until = from;
    } else if (target->kind == AST_TUPLE) {
        FOR_EACH (Ast, part, target->list)
            mark_reassigned(part, from);
    }
}

static void resolve_children(Resolver *resolver, Ast *ast)
{
    resolver->around = ast;
    for (size_t i = 0; i < COUNT_OF(ast->child); i++)
        resolve(resolver, ast->child[i]);
    resolve_list(resolver, &ast->list);
}

static void note_cursor(Resolver *resolver, const Ast *ast)
{
    SymbolList *visible = &resolver->module->at_cursor;
    if (visible->count == 0 && ast->name && strcmp(ast->name->text, CURSOR_NAME) == 0)
        FOR_EACH (Symbol, symbol, resolver->declared)
            LIST_PUSH(&resolver->unit->arena, *visible, symbol);
}

static void resolve(Resolver *resolver, Ast *ast)
{
    if (!ast)
        return;
    if (resolver->unit->settings.for_editor)
        note_cursor(resolver, ast);
    switch (ast->kind) {
    case AST_NAME:
        resolve_name(resolver, ast);
        break;
    case AST_SECTION:
    case AST_BINARY:
        resolve_children(resolver, ast);
        if (ast->op == OP_NONE && (!ast_is_coalesce(ast) || scope_find(resolver, ast->name)))
            resolve_name(resolver, ast);
        if (ast->kind == AST_BINARY)
            regroup_coalesce(ast);
        break;
    case AST_IN:
        resolve_children(resolver, ast);
        ast->symbol = find_and_use(resolver, unit_name(resolver->unit, "contains"));
        break;
    case AST_CALL:
        resolve_children(resolver, ast);
        note_yield(resolver, ast->left);
        if (ast->left->kind == AST_MEMBER) {
            ast->left->symbol = find_and_use(resolver, ast->left->name);
            scope_change(resolver, ast->left);
        }
        break;
    case AST_ASSIGN:
    case AST_ADDRESS:
        resolve_children(resolver, ast);
        mark_reassigned(ast->left, resolver->loops > 0 ? resolver->loop_start : ast->span.end);
        scope_change(resolver, ast->left);
        break;
    case AST_BLOCK:
        resolve_block(resolver, ast);
        break;
    case AST_IF: {
        ScopeMark mark = scope_open(resolver);
        resolve_condition(resolver, ast->condition);
        resolve(resolver, ast->then);
        scope_close(resolver, mark);
        resolve(resolver, ast->otherwise);
        break;
    }
    case AST_WHILE:
    case AST_FOR:
        resolve_loop(resolver, ast);
        break;
    case AST_ARM:
        resolve_arm(resolver, ast);
        break;
    case AST_CATCH:
        resolve_catch(resolver, ast);
        break;
    case AST_BREAK:
    case AST_CONTINUE:
    case AST_RETURN:
        resolve_jump(resolver, ast);
        break;
    case AST_VAR:
        resolve_var(resolver, ast);
        break;
    case AST_FUNCTION:
    case AST_LAMBDA:
        resolve_function(resolver,
                         ast->definition ? ast->definition : definition_new(resolver, ast));
        break;
    case AST_CLASS:
    case AST_ENUM:
    case AST_INTERFACE:
    case AST_TYPE_ALIAS:
    case AST_C_STRUCT:
        resolve_type_definition(resolver, ast->definition);
        break;
    case AST_TYPE_NAME:
        resolve_list(resolver, &ast->list);
        resolve_type_name(resolver, ast);
        break;
    case AST_IMPORT:
        break;
    default:
        resolve_children(resolver, ast);
    }
}

static void enter_module(Resolver *resolver, Definition *module)
{
    resolver->module = module;
    resolver->function = resolver->generic = module;
}

static Definition *define_module(Resolver *resolver, const Module *module)
{
    enter_module(resolver, NULL);
    Definition *definition = definition_new(resolver, module->body);
    definition->name = module->name;
    definition->module = definition;
    definition->rules = module->rules;
    definition->is_library = module->source->is_library || module->rules->is_made_up;
    enter_module(resolver, definition);
    return definition;
}

static void remember_innermost(Resolver *resolver, Table *table, uint32_t first)
{
    for (uint32_t i = first; i < resolver->declared.count; i++) {
        Symbol *symbol = resolver->declared.items[i];
        if (scope_find(resolver, symbol->name) == symbol)
            table_add(table, &resolver->unit->arena, &symbol->name->id, sizeof symbol->name->id,
                      symbol);
    }
}

static void resolve_module(Resolver *resolver, const Module *module)
{
    Definition *definition = define_module(resolver, module);
    SymbolList innermost = resolver->innermost, declared = resolver->declared;
    if (module->rules->library_names)
        scope_narrow_library(resolver, module->rules);
    ScopeMark mark = scope_open(resolver);
    resolver->top_scope = resolver->scope;
    declare_definitions(resolver, &module->body->list);
    resolve_list(resolver, &module->body->list);
    settle_c_functions(resolver, &module->body->list);
    scope_settle_captures(resolver);
    for (uint32_t i = mark.declared; i < resolver->declared.count; i++)
        LIST_PUSH(&resolver->unit->arena, definition->members, resolver->declared.items[i]);
    remember_innermost(resolver, &definition->last_member, mark.declared);
    scope_close(resolver, mark);
    if (module->rules->library_names) {
        resolver->innermost = innermost;
        resolver->declared = declared;
    }
    LIST_PUSH(&resolver->unit->arena, resolver->names->modules, definition);
}

static void resolve_library_statements(Resolver *resolver, const ModuleList *library,
                                       bool are_variables)
{
    FOR_EACH (Module, module, *library) {
        enter_module(resolver, module->body->definition);
        FOR_EACH (Ast, statement, module->body->list)
            if ((statement->kind == AST_VAR) == are_variables)
                resolve(resolver, statement);
    }
}

/* The library's files share one scope, which stays open around the program. Its variables come
   first, so that the order of the files does not matter. */
static void resolve_library(Resolver *resolver, const ModuleList *library)
{
    scope_open(resolver);
    resolver->top_scope = resolver->scope;
    scope_declare_builtins(resolver);
    FOR_EACH (Module, module, *library) {
        define_module(resolver, module);
        declare_definitions(resolver, &module->body->list);
    }
    resolve_library_statements(resolver, library, true);
    resolve_library_statements(resolver, library, false);
    scope_settle_captures(resolver);
    remember_innermost(resolver, &resolver->names->library, 0);
    scope_hide_private_names(resolver);
}

void resolve_program(Program *program, const ModuleList *library, const ModuleList *modules,
                     Names *names)
{
    Resolver resolver = {.program = program, .unit = program->unit, .names = names};
    resolver.is_in_prelude = true;
    resolve_library(&resolver, library);
    resolver.is_in_prelude = false;
    FOR_EACH (Module, module, *library)
        if (strcmp(module->library, LIST_LAST(*modules)->library) == 0)
            LIST_PUSH(&program->unit->arena, names->runtime, module->body->definition);
    FOR_EACH (Module, module, *modules)
        resolve_module(&resolver, module);
}
