#include "check/rules/pointers.h"

#include "analysis/effects.h"
#include "analysis/reach.h"
#include "analysis/suspension.h"
#include "base/diag.h"

typedef struct {
    Program *program;
    Effects effects;
} Rules;

static void require_lifetime(Program *program, const Node *pointer, uint32_t depth)
{
    PathList targets = {0};
    path_add_targets(program, pointer, &targets);
    FOR_EACH (Path, target, targets) {
        if (target->is_target || target->root->depth <= depth)
            continue;
        const char *name = path_text(program, target);
        Diagnostic *error = diagnose(program->unit, E_DANGLING_POINTER, pointer->span,
                                     "this pointer would outlive its target '%s'", name);
        diag_hint(program->unit, error, "declare '%s' in the pointer's block, or further out",
                  name);
        return;
    }
}

static void require_outside_containers(Program *program, const Node *address)
{
    const Path *container = path_of(program, OPERAND(address, 0))->container;
    if (!container)
        return;
    Diagnostic *error = diagnose(program->unit, E_DANGLING_POINTER, address->span,
                                 "a pointer into '%s' can only be the argument of a call",
                                 path_text(program, container));
    diag_hint(program->unit, error, "%s",
              container->type->kind == TYPE_OPTIONAL
                  ? "move the code into a function that takes the pointer; to change a list or a "
                    "tree, let it recurse"
                  : "keep the index or key and look the part up each time, or move the code into a "
                    "function that takes the pointer");
}

/* What the call could do to a container: "resize or replace", "copy", or NULL. */
static const char *threat_to(Rules *rules, const Node *call, const Path *container)
{
    Program *program = rules->program;
    const char *threat = NULL;
    for (uint32_t i = 0; i < rules->effects.accesses.count; i++) {
        Access access = rules->effects.accesses.items[i];
        if (access.kind == ACCESS_READ || !path_may_be_within(program, container, access.path))
            continue;
        if (access.kind == ACCESS_WRITE)
            return "resize or replace";
        threat = "copy";
    }
    FOR_EACH (Node, argument, call->operands) {
        const Path *passed = argument->type->kind == TYPE_NUMBER || argument->kind == NODE_IS
                                 ? NULL
                                 : path_of(program, argument);
        if (passed && call->function->name->text[0] != '_' && path_starts_with(container, passed))
            threat = "copy";
    }
    return threat;
}

/* The library works on a collection in place, so the functions that it calls must leave it be. So
 * must a generator its frame. */
static bool is_disturbed(Program *program, const Function *callee, const Path *target)
{
    if (!callee->resumes &&
        (!callee->is_library || !callee->body || callee->kind == FUNCTION_DISPATCHER))
        return false;
    for (uint32_t i = 0; i < callee->effects.accesses.count; i++) {
        Access access = callee->effects.accesses.items[i];
        if (access.kind == ACCESS_WRITE && !access.path->is_target &&
            paths_overlap(program, access.path, target))
            return true;
    }
    return false;
}

static bool has_open_receiver(const Node *call)
{
    if (call->function->kind != FUNCTION_DISPATCHER)
        return false;
    const Type *first = OPERAND(call, 0)->type;
    return (first->kind == TYPE_POINTER ? first->element : first)->kind == TYPE_INTERFACE;
}

/* A method's `self` points into the interface's value, which must keep its case meanwhile. */
static void check_open_receiver(Rules *rules, const Node *call)
{
    Program *program = rules->program;
    const Node *receiver = OPERAND(call, 0);
    Node *others =
        node_call(program, call->function, call->operands.items, call->operands.count, call->span);
    OPERAND(others, 0) = node_unit(program, call->span);
    effects_clear(&rules->effects);
    effects_add_call(program, &rules->effects, others);
    PathList targets = {0};
    path_add_targets(program, receiver, &targets);
    FOR_EACH (Path, target, targets) {
        for (uint32_t i = 0; i < rules->effects.accesses.count; i++) {
            Access access = rules->effects.accesses.items[i];
            if (access.kind != ACCESS_WRITE || !path_may_be_within(program, target, access.path))
                continue;
            Diagnostic *error = diagnose(program->unit, E_POINTER_CONFLICT, receiver->span,
                                         "'%s' could replace '%s' while it changes what that holds",
                                         call->function->name->text, path_text(program, target));
            diag_hint(program->unit, error,
                      "let the method return the new value, and assign it after the call");
            return;
        }
    }
}

static void check_argument(Rules *rules, const Node *call, const Node *argument)
{
    Program *program = rules->program;
    const char *callee = call->function->is_library && call->function->name->text[0] == '_'
                             ? "this operation"
                         : call->function->kind == FUNCTION_DISPATCHER && !has_open_receiver(call)
                             ? "the call"
                             : arena_format(program->arena, "'%s'", call->function->name->text);
    PathList targets = {0};
    path_add_targets(program, argument, &targets);
    FOR_EACH (Path, target, targets) {
        const char *threat = target->container ? threat_to(rules, call, target->container) : NULL;
        if (threat) {
            const char *name = path_text(program, target->container);
            Diagnostic *error =
                diagnose(program->unit, E_POINTER_INVALIDATED, argument->span,
                         "this points into '%s', which %s could also %s", name, callee, threat);
            diag_hint(program->unit, error,
                      "pass the index or key instead, or work on a copy of the part and store it "
                      "back after the call");
        } else if (is_disturbed(program, call->function, target)) {
            const char *name = path_text(program, target);
            Diagnostic *error =
                diagnose(program->unit, E_POINTER_CONFLICT, argument->span,
                         "'%s' could be changed by a function that %s calls", name, callee);
            diag_hint(program->unit, error, "work on a copy, and assign it to '%s' afterwards",
                      name);
        }
    }
}

static void check_call_pointers(Rules *rules, const Node *call)
{
    bool has_effects = false;
    FOR_EACH (Node, argument, call->operands) {
        if (argument->type->kind != TYPE_POINTER)
            continue;
        if (!has_effects) {
            effects_clear(&rules->effects);
            effects_add_call(rules->program, &rules->effects, call);
            has_effects = true;
        }
        check_argument(rules, call, argument);
    }
    if (has_open_receiver(call) && OPERAND(call, 0)->type->kind == TYPE_POINTER)
        check_open_receiver(rules, call);
}

static void check_tree(Rules *rules, const Node *node)
{
    Program *program = rules->program;
    if (node->kind == NODE_CALL)
        check_call_pointers(rules, node);
    else if (node->kind == NODE_ASSIGN && OPERAND(node, 0)->type->kind == TYPE_POINTER)
        require_lifetime(program, OPERAND(node, 1), OPERAND(node, 0)->variable->depth);
    else if (node->kind == NODE_BLOCK && node->type->kind == TYPE_POINTER)
        require_lifetime(program, LIST_LAST(node->operands), node->index - 1);
    FOR_EACH (Node, operand, node->operands) {
        if (operand->kind == NODE_ADDRESS && node->kind != NODE_CALL)
            require_outside_containers(program, operand);
        check_tree(rules, operand);
    }
}

/* A frame may be moved or copied while it is paused. */
static void require_no_pointer_in_frame(Program *program, const Function *next)
{
    VariableList kept = suspension_survivors(program, next->body);
    FOR_EACH (Variable, variable, kept) {
        if (variable->type->kind != TYPE_POINTER)
            continue;
        Diagnostic *error = diagnose(program->unit, E_DANGLING_POINTER, variable->span,
                                     "this pointer is used after a 'yield'");
        diag_hint(program->unit, error,
                  "a paused generator may be moved or copied: take the address again afterwards");
    }
}

static bool has_pointers(const Program *program)
{
    FOR_EACH (Type, type, program->types.all)
        if (type->kind == TYPE_POINTER)
            return true;
    return false;
}

void check_pointers(Program *program)
{
    if (!has_pointers(program))
        return;
    reach_from(program, &program->checked);
    effects_analyse(program);
    Rules rules = {.program = program};
    FOR_EACH (Function, function, program->functions) {
        if (!function->body || function->is_library || !(function->holds & HOLDS_POINTER))
            continue;
        check_tree(&rules, function->body);
        if (function->resumes)
            require_no_pointer_in_frame(program, function);
    }
}
