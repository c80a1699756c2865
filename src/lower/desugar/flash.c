/* No ordinary pointer reaches the AVR's flash, so a function that is passed a whole constant gets
   a version that names it.
     before:  fun sum(xs) { … xs[i] … }      sum(PRIMES)
     after:   fun sum() { … PRIMES[i] … }    sum() */
#include "lower/desugar/rules.h"

/* Past this many, a constant that is passed stays in RAM. */
enum { MOST_VERSIONS = 256 };

typedef struct {
    const Function *original;
    uint32_t position;
    const Variable *constant;
    Function *function;
} Version;

typedef struct {
    Program *program;
    LIST(Version *) versions;
} Binder;

static Function *bound_copy(Program *program, const Function *original, uint32_t position,
                            Node *constant)
{
    Function *copy = ARENA_NEW(program->arena, Function);
    *copy = *original;
    copy->parameters = (VariableList){0};
    copy->callees = (FunctionList){0};
    copy->effects = (Effects){0};
    copy->failures = (FailureList){0};
    copy->is_exported = false;
    copy->c_name = NULL;
    copy->role = ROLE_NONE;
    copy->name =
        unit_name(program->unit, arena_format(program->arena, "%s_%s", original->name->text,
                                              constant->variable->name->text));
    FOR_EACH (Variable, parameter, original->parameters) {
        parameter->replacement = constant;
        if (parameter_at == position)
            continue;
        Variable *own = function_add_parameter(program, copy, parameter->name, parameter->type);
        own->span = parameter->span;
        own->is_constant = parameter->is_constant;
        parameter->replacement = node_variable(program, own, own->span);
    }
    copy->body = copy_with_new_variables(program, original->body);
    FOR_EACH (Variable, parameter, original->parameters)
        parameter->replacement = NULL;
    LIST_PUSH(program->arena, program->checked, copy);
    return copy;
}

static Function *version_for(Binder *binder, const Node *call, uint32_t position)
{
    Node *constant = OPERAND(call, position);
    FOR_EACH (Version, known, binder->versions)
        if (known->original == call->function && known->position == position &&
            known->constant == constant->variable)
            return known->function;
    if (binder->versions.count == MOST_VERSIONS)
        return NULL;
    Version *version = ARENA_NEW(binder->program->arena, Version);
    *version = (Version){call->function, position, constant->variable,
                         bound_copy(binder->program, call->function, position, constant)};
    LIST_PUSH(binder->program->arena, binder->versions, version);
    return version->function;
}

static bool can_bind(const Node *call, uint32_t position)
{
    const Function *callee = call->function;
    const Node *argument = OPERAND(call, position);
    return argument->kind == NODE_VARIABLE && argument->variable->rom &&
           type_is_sequence(argument->type) && callee->kind == FUNCTION_ORDINARY && callee->body &&
           !callee->is_generator && !callee->has_labels &&
           callee->parameters.items[position]->type == argument->type;
}

static void bind_calls(Binder *binder, Node *node)
{
    FOR_EACH (Node, operand, node->operands)
        bind_calls(binder, operand);
    for (uint32_t i = node->kind == NODE_CALL ? node->operands.count : 0; i-- > 0;) {
        Function *version = can_bind(node, i) ? version_for(binder, node, i) : NULL;
        if (!version)
            continue;
        node->function = version;
        node->operands.count--;
        for (uint32_t later = i; later < node->operands.count; later++)
            OPERAND(node, later) = OPERAND(node, later + 1);
    }
}

void bind_constants(Program *program)
{
    Binder binder = {.program = program};
    FOR_EACH (Function, function, program->checked)
        bind_calls(&binder, function->body);
}
