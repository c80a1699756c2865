#include "check/infer/dispatch.h"

#include "check/infer/instances.h"

/* Each round adds the types that the methods of the round before convert. */
enum { MOST_ROUNDS = 256 };

Node *dispatch(Context *context, const Node *subject, ArmBuilder *arm, Node *unset)
{
    Program *program = context->program;
    Instance *instance = context->function->instance;
    instance->open_type = subject->type;
    instance->cases_seen = subject->type->cases.count;
    Node *chain = unset;
    for (uint32_t i = subject->type->cases.count; i-- > 1;)
        chain = node_if(
            program, context->function->result, node_is(program, node_clone(program, subject), i),
            arm(context, node_payload(program, node_clone(program, subject), i), i), chain);
    return chain;
}

/* The operand of a conversion, or of a pattern, has the type that the case holds. */
static void number_case(Checker *checker, Node *node)
{
    Program *program = checker->program;
    Type *held = OPERAND(node, 0)->type;
    Function *adapter = node->function;
    node->function = NULL;
    uint32_t key[] = {node->type->id, held->id};
    const Node *first = table_find(&checker->case_numbers, key, sizeof key);
    if (first) {
        node->index = first->index;
        return;
    }
    node->index = node->type->cases.count;
    table_add(&checker->case_numbers, program->arena, key, sizeof key, node);
    Case *added = type_add_case(&program->types, node->type, held->name, held);
    added->adapter = adapter;
    added->span = node->span;
}

static void number_cases(Checker *checker, Node *node)
{
    if ((node->kind == NODE_WRAP || node->kind == NODE_CASE) && type_is_open(node->type))
        number_case(checker, node);
    FOR_EACH (Node, operand, node->operands)
        number_cases(checker, operand);
}

static bool is_stale(const Function *function)
{
    const Instance *instance = function->instance;
    return instance->open_type && instance->cases_seen < instance->open_type->cases.count;
}

static void rebuild(Checker *checker, Function *function, FunctionList *checked)
{
    FunctionList found = {0};
    function->instance->state = UNCHECKED;
    function->instance->open_type = NULL;
    function->instance->is_reported = false;
    instance_report(checker, function, &found);
    number_cases(checker, function->body);
    FOR_EACH (Function, other, found)
        if (other != function)
            LIST_PUSH(checker->program->arena, *checked, other);
}

static Function *first_stale(const FunctionList *functions)
{
    FOR_EACH (Function, function, *functions)
        if (is_stale(function))
            return function;
    return NULL;
}

static bool has_open_type(const Program *program)
{
    FOR_EACH (Type, type, program->types.all)
        if (type_is_open(type))
            return true;
    return false;
}

void dispatch_close(Checker *checker, FunctionList *checked)
{
    Program *program = checker->program;
    if (!has_open_type(program))
        return;
    for (uint32_t round = 0, numbered = 0;; round++) {
        while (numbered < checked->count)
            number_cases(checker, checked->items[numbered++]->body);
        const Function *stale = first_stale(checked);
        if (!stale || checker->has_run_away)
            return;
        if (round == MOST_ROUNDS) {
            Type *open = stale->instance->open_type;
            diagnose(program->unit, E_ENDLESS_SPECIALISATION, LIST_LAST(open->cases)->span,
                     "new types are converted to %s without end", type_name(&program->types, open));
            return;
        }
        for (uint32_t i = 0; i < numbered; i++)
            if (is_stale(checked->items[i]))
                rebuild(checker, checked->items[i], checked);
    }
}
