/* Parameters are borrowed. A function that stores one would then have to copy it, so it also
   gets a variant that owns it, for the callers that have no more use for the value. A function
   that only selects its result likewise gets a variant that lends it (lending.c). */
#include "analysis/reach.h"
#include "base/diag.h"
#include "ir/glue.h"
#include "lower/ownership/flow.h"

enum { MOST_VARIANTS = 8 };

static bool has_owning_parameter(const Function *function)
{
    FOR_EACH (Variable, parameter, function->parameters)
        if (parameter->type->owns)
            return true;
    return false;
}

/* Tells whether the function now wants more. */
static bool survey(Program *program, Function *function, void *flow)
{
    if (!function->body || !has_owning_parameter(function))
        return false;
    uint32_t wanted = function->variants->wanted;
    flow_build(flow, program, function, UINT32_MAX);
    views_choose(flow);
    moves_survey(flow, function->variants);
    return function->variants->wanted != wanted;
}

static Variable *twin(Program *program, Variable *variable, VariableList *all)
{
    Variable *copy = ARENA_NEW(program->arena, Variable);
    *copy = *variable;
    copy->path = copy->target_path = NULL;
    copy->targets = (PathList){0};
    copy->local = NULL;
    variable->replacement = node_variable(program, copy, variable->span);
    LIST_PUSH(program->arena, *all, variable);
    return copy;
}

static void twin_locals(Program *program, const Node *node, VariableList *all)
{
    if (node->kind == NODE_DECLARE)
        twin(program, node->variable, all);
    FOR_EACH (Node, operand, node->operands)
        twin_locals(program, operand, all);
}

static void twin_targets(Program *program, const Variable *pointer)
{
    FOR_EACH (Path, target, pointer->targets) {
        Variable *root =
            target->root->replacement ? target->root->replacement->variable : target->root;
        Path *base =
            target->is_target ? path_of_target(program, root) : path_of_variable(program, root);
        LIST_PUSH(program->arena, pointer->replacement->variable->targets,
                  path_rebase(program, target, base));
    }
}

static Function *clone_function(Program *program, const Function *function)
{
    Function *copy = ARENA_NEW(program->arena, Function);
    VariableList all = {0};
    *copy = *function;
    copy->parameters = (VariableList){0};
    copy->callees = (FunctionList){0};
    FOR_EACH (Variable, parameter, function->parameters)
        LIST_PUSH(program->arena, copy->parameters, twin(program, parameter, &all));
    if (function->result_variable)
        copy->result_variable = twin(program, function->result_variable, &all);
    twin_locals(program, function->body, &all);
    copy->body = node_clone(program, function->body);
    FOR_EACH (Variable, variable, all)
        twin_targets(program, variable);
    FOR_EACH (Variable, variable, all)
        variable->replacement = NULL;
    return copy;
}

static void choose_storage(Function *function, uint32_t owned)
{
    FOR_EACH (Variable, parameter, function->parameters) {
        if (parameter_at < MOST_OWNED_PARAMETERS && (owned >> parameter_at & 1))
            parameter->storage = STORAGE_INDIRECT;
        else if (type_is_boxed(parameter->type))
            parameter->storage = STORAGE_VIEW;
        else if (!type_is_scalar(parameter->type))
            parameter->storage = STORAGE_REFERENCE;
    }
}

static Function *find_variant(const Variants *variants, uint32_t owned, bool lends)
{
    FOR_EACH (Function, variant, variants->made)
        if (variants->masks.items[variant_at] == owned && variant->lends == lends)
            return variant;
    return NULL;
}

static Function *variant_with(Program *program, Function *function, uint32_t owned, bool lends,
                              FunctionList *pending)
{
    Variants *variants = function->variants;
    owned |= variants->required;
    if (variants->made.count >= MOST_VARIANTS && !find_variant(variants, owned, lends))
        owned = variants->required;
    Function *variant = find_variant(variants, owned, lends);
    if (variant)
        return variant;
    variant = variants->wanted || variants->can_lend ? clone_function(program, function) : function;
    variant->takes_more = (owned & ~variants->always) != 0;
    variant->lends = lends;
    choose_storage(variant, owned);
    LIST_PUSH(program->arena, variants->made, variant);
    LIST_PUSH(program->arena, variants->masks, owned);
    if (variant->body)
        LIST_PUSH(program->arena, *pending, variant);
    return variant;
}

/* A result made of constants alone is the same whether it is lent or given. */
Function *variant_of(Program *program, Function *function, uint32_t owned, FunctionList *pending)
{
    const Variants *variants = function->variants;
    bool borrows = variants->lent.paths.count > 0 || (variants->lent.made & MADE_OF_TABLE);
    bool lends = variants->can_lend && borrows && !(owned & variants->lenders);
    return variant_with(program, function, owned, lends, pending);
}

/* The version that is called from outside, which borrows its parameters and gives its result. */
static Function *entry_of(Program *program, Function *function, FunctionList *pending)
{
    return variant_with(program, function, 0, false, pending);
}

static void settle_function(Program *program, Function *function, Flow *flow, FunctionList *pending)
{
    uint32_t owned = 0;
    FOR_EACH (Variable, parameter, function->parameters)
        if (parameter->storage == STORAGE_INDIRECT)
            owned |= UINT32_C(1) << parameter_at;
    if (!(function->holds & HOLDS_AGGREGATE)) {
        calls_choose_variants(program, function->body, pending);
        stores_expand(program, function, function->body);
        return;
    }
    flow_build(flow, program, function, owned);
    flow->lends = function->lends;
    views_choose(flow);
    cuts_commit(flow);
    moves_mark(flow, pending);
    views_commit(flow);
    stores_expand(program, function, function->body);
    releases_insert(program, function);
}

static Variants *variants_new(Program *program, const Function *function)
{
    Variants *variants = ARENA_NEW(program->arena, Variants);
    FOR_EACH (Variable, parameter, function->parameters) {
        if (parameter->is_owner && parameter_at < MOST_OWNED_PARAMETERS)
            variants->required |= UINT32_C(1) << parameter_at;
        else if (parameter->is_owner)
            diagnose(program->unit, E_LIMIT_EXCEEDED, parameter->span,
                     "a function can keep a resource only from its first %d parameters",
                     MOST_OWNED_PARAMETERS);
    }
    variants->wanted = variants->always = variants->required;
    return variants;
}

void lower_ownership(Program *program)
{
    FOR_EACH (Function, function, program->functions) {
        function->variants = variants_new(program, function);
        cuts_keep_texts(program, function);
    }
    lending_survey(program);
    Flow flow = {0};
    reach_settle(program, survey, &flow);
    FunctionList pending = {0};
    program->main = entry_of(program, program->main, &pending);
    FOR_EACH (Function, function, program->functions)
        if (function->is_drop || function == program->finisher)
            entry_of(program, function, &pending);
    FOR_EACH (Function, entry, program->exports)
        program->exports.items[entry_at] = entry_of(program, entry, &pending);
    FOR_EACH (Callback, callback, program->callbacks) {
        callback->entry = entry_of(program, callback->entry, &pending);
        callback->guarded = entry_of(program, callback->guarded, &pending);
    }
    FOR_EACH (Function, function, pending)
        settle_function(program, function, &flow, &pending);
    reach_calls(program);
}
