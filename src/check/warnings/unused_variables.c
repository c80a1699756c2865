/* Variables and parameters that are never read. */
#include "check/warnings/mentions.h"

static void note_type(Mentions *mentions, const Variable *variable)
{
    Program *program = mentions->survey->program;
    uint8_t *facts = &mentions->variables[variable->span.start];
    if (!variable->name || (*facts & VARIABLE_READ))
        return;
    Type *type = variable->type;
    *facts |= VARIABLE_CHECKED;
    if (type->kind == TYPE_POINTER || type->kind == TYPE_ERROR ||
        type_find_kind(&program->types, type, TYPE_C_POINTER) ||
        type_find_kind(&program->types, type, TYPE_C_STRUCT))
        *facts |= VARIABLE_POINTS;
    if (program->has_resources &&
        (type->kind == TYPE_ERROR || type_is_open(type) || type_is_generator(type) ||
         type_resource_in(&program->types, type)->is_resource))
        *facts |= VARIABLE_RESOURCE;
}

static void note_types(Mentions *mentions, const Node *node)
{
    if (node->kind == NODE_LET || node->kind == NODE_TARGET)
        note_type(mentions, node->variable);
    FOR_EACH (const Node, operand, node->operands)
        note_types(mentions, operand);
}

static bool is_exempt(const Survey *survey, const Symbol *variable, const Module *script)
{
    const Ast *declaration = variable->declaration;
    const Module *module = variable->owner->module->ast->module;
    bool is_top_level = variable->is_top_level && variable->owner == variable->owner->module;
    if (is_top_level && (variable->is_prelude || survey->unit->settings.show_vars ||
                         module->rules->warns != WARNS_OF_ALL))
        return true;
    if (!must_be_used(variable->name, is_top_level && module != script))
        return true;
    /* A name in a pattern may be a case. A loop may count just to repeat, and the names in
       `for (key, value)` tell the parts apart. */
    if (!declaration)
        return case_named(&survey->checker->names, variable->name) != NULL;
    return (declaration->flags & AST_VOLATILE) ||
           (declaration->kind == AST_FOR &&
            (declaration->value->kind == AST_RANGE || declaration->pattern->kind == AST_TUPLE));
}

/* Whether what is stored in it may be seen by other means than its name. */
static bool is_seen_elsewhere(const Mentions *mentions, unsigned facts)
{
    const Name *push = names_find(&mentions->survey->unit->names, "push", sizeof "push" - 1);
    if ((facts & VARIABLE_PUSHED) && (mentions->names[push->id] & NAME_DEFINED))
        return true;
    return (facts & (VARIABLE_PART_WRITTEN | VARIABLE_PUSHED)) &&
           ((facts & VARIABLE_POINTS) || !(facts & VARIABLE_CHECKED));
}

static void offer_underscore(Unit *unit, Diagnostic *warning, const Name *name, Span span)
{
    diag_hint(unit, warning, "if that is on purpose, call it '_%s'", name->text);
    diag_fix_around(unit, warning, span, "_", "");
}

static void warn_of_variable(const Mentions *mentions, const Symbol *variable)
{
    Unit *unit = mentions->survey->unit;
    unsigned facts = mentions->variables[variable->span.start];
    const char *name = variable->name->text;
    if ((facts & VARIABLE_RESOURCE) || is_seen_elsewhere(mentions, facts))
        return;
    if (facts & (VARIABLE_WRITTEN | VARIABLE_PART_WRITTEN | VARIABLE_PUSHED)) {
        Diagnostic *warning = diagnose(unit, W_UNREAD_VARIABLE, variable->span,
                                       "'%s' is changed, but never read", name);
        const Ast *value = variable->declaration ? variable->declaration->value : NULL;
        if (value &&
            (value->kind == AST_INDEX || value->kind == AST_MEMBER || value->kind == AST_NAME))
            diag_hint(unit, warning, "it is a copy, so what it was taken from stays as it is");
        return;
    }
    Diagnostic *warning =
        diagnose(unit, W_UNUSED_VARIABLE, variable->span, "'%s' is never used", name);
    if (name[0] != '_')
        offer_underscore(unit, warning, variable->name, variable->span);
}

/* A body that is empty, or that only leaves, waits to be written. */
static bool is_stub(const Ast *body)
{
    while (body->kind == AST_BLOCK && body->list.count == 1)
        body = body->list.items[0];
    const Symbol *callee = body->kind == AST_CALL ? symbol_named(body->left) : NULL;
    return (body->kind == AST_BLOCK && body->list.count == 0) ||
           (callee && callee->control == CONTROL_LEAVES);
}

/* Whether something other than its own needs may dictate its parameters: C, an operator, a function
   type, an interface or another overload. */
static bool has_given_signature(const Mentions *mentions, const Ast *function)
{
    return (function->flags & (AST_EXPORT | AST_OPERATOR)) ||
           (mentions->names[function->name->id] & (NAME_AS_VALUE | NAME_DEFINED_TWICE));
}

static void warn_of_parameters(const Mentions *mentions, const Ast *function)
{
    Unit *unit = mentions->survey->unit;
    FOR_EACH (const Ast, parameter, function->list) {
        const Name *name = parameter->name;
        unsigned facts = mentions->variables[parameter->mark.start];
        bool may_tell_type = function->generics && parameter->type;
        if (!name || !must_be_used(name, false) || facts || may_tell_type ||
            (parameter_at == 0 && definition_has_self(function->definition)))
            continue;
        Diagnostic *warning = diagnose(unit, W_UNUSED_PARAMETER, parameter->mark,
                                       "the parameter '%s' is never used", name->text);
        if (!(mentions->names[name->id] & NAME_AS_LABEL))
            offer_underscore(unit, warning, name, parameter->mark);
    }
}

void warn_of_unused_variables(Mentions *mentions, const Module *script)
{
    Survey *survey = mentions->survey;
    SymbolList unread = {0};
    FOR_EACH (Symbol, variable, mentions->declared)
        if (!(mentions->variables[variable->span.start] & VARIABLE_READ) &&
            !is_exempt(survey, variable, script))
            LIST_PUSH(survey->arena, unread, variable);
    for (uint32_t i = 0; unread.count > 0 && i < survey->functions.count; i++)
        note_types(mentions, survey->functions.items[i]->body);
    FOR_EACH (const Symbol, variable, unread)
        warn_of_variable(mentions, variable);
    FOR_EACH (const Ast, function, mentions->definitions)
        if (function->kind == AST_FUNCTION && function->body && !is_stub(function->body) &&
            function->definition->rules->warns == WARNS_OF_ALL &&
            !has_given_signature(mentions, function))
            warn_of_parameters(mentions, function);
}
