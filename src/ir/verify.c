#include "ir/verify.h"

#include "ir/dump.h"
#include "ir/failure.h"

typedef struct {
    Program *program;
    const Function *function;
    const Form *form;
    LIST(const Variable *) scope;
    Arena arena;
    uint32_t loops;
    const char *fault;
} Verifier;

static void require(Verifier *verifier, const Node *node, bool holds, const char *what)
{
    if (!holds && !verifier->fault)
        verifier->fault = arena_format(verifier->program->arena, "%s, in %s", what,
                                       dump_expression(verifier->program, node));
}

static bool has_operand_count(const Node *node)
{
    uint32_t count = node->operands.count;
    switch (node->kind) {
    case NODE_NUMBER:
    case NODE_TEXT:
    case NODE_ZERO:
    case NODE_VARIABLE:
    case NODE_BREAK:
    case NODE_CONTINUE:
    case NODE_LABEL:
    case NODE_GOTO:
    case NODE_FAIL:
    case NODE_UNWIND:
    case NODE_DECLARE:
    case NODE_WILDCARD:
    case NODE_SUBJECT:
        return count == 0;
    case NODE_FIELD:
    case NODE_PAYLOAD:
    case NODE_DEREFERENCE:
    case NODE_LENGTH:
    case NODE_ADDRESS:
    case NODE_IS:
    case NODE_CONVERT:
    case NODE_LET:
    case NODE_TAKE:
    case NODE_RAISE:
    case NODE_LOCATE:
    case NODE_GENERATOR:
    case NODE_YIELD:
    case NODE_RECEIVER:
    case NODE_SHOW:
    case NODE_IF_PRESENT:
    case NODE_GUARD:
    case NODE_TARGET:
    case NODE_BIND:
    case NODE_CLEAR:
    case NODE_DROP:
        return count == 1;
    case NODE_INDEX:
    case NODE_ENTRY:
    case NODE_EITHER:
    case NODE_ASSIGN:
    case NODE_UPDATE:
    case NODE_INIT:
    case NODE_SET:
    case NODE_RESERVE:
    case NODE_APPLY:
    case NODE_CONCATENATION:
    case NODE_GET:
    case NODE_OR_ELSE:
    case NODE_ASSERT:
    case NODE_UNWRAP:
    case NODE_WHILE:
    case NODE_DESTRUCTURE:
    case NODE_ASSIGN_PARTS:
    case NODE_COPY:
    case NODE_MOVE:
    case NODE_TRIM:
    case NODE_ATTEMPT:
        return count == 2;
    case NODE_SLICE:
        return count == 2 || count == 3;
    case NODE_COALESCE:
    case NODE_FOR_EACH:
    case NODE_IF:
        return count == 3;
    case NODE_PANIC:
        return count == 1 || count == 2;
    case NODE_TRY:
        return count >= 2;
    case NODE_SUBSCRIPTS:
        return count > node->index;
    case NODE_OPERATOR:
        return count == operator_of(node->op)->arity;
    case NODE_CALL:
        return count == node->function->parameters.count;
    default:
        return true;
    }
}

/* Nothing is asked of a value that never comes, nor of one that needs no storage. */
static bool suits(const Node *value, const Type *type)
{
    return value->type == type || value->type->kind == TYPE_NEVER || type->kind == TYPE_NEVER ||
           (value->type->is_empty && type->is_empty);
}

static bool has_suitable_arguments(const Node *call)
{
    FOR_EACH (Node, argument, call->operands)
        if (argument->kind != NODE_RECEIVER &&
            !suits(argument, call->function->parameters.items[argument_at]->type))
            return false;
    return true;
}

static bool is_well_typed(const Verifier *verifier, const Node *node)
{
    const Types *types = &verifier->program->types;
    switch (node->kind) {
    case NODE_VARIABLE:
        return node->type == node->variable->type ||
               (node->variable->is_self && !verifier->form->is_desugared);
    case NODE_FIELD:
    case NODE_PAYLOAD:
        return node->index < type_part_count(OPERAND(node, 0)->type) &&
               node->type == type_part(OPERAND(node, 0)->type, node->index);
    case NODE_INDEX:
        return type_is_integer(OPERAND(node, 1)->type) ||
               OPERAND(node, 1)->type->kind == TYPE_NEVER;
    case NODE_DEREFERENCE:
        return OPERAND(node, 0)->type->kind == TYPE_POINTER &&
               OPERAND(node, 0)->type->element == node->type;
    case NODE_IS:
        return node->index < OPERAND(node, 0)->type->cases.count;
    case NODE_IF:
    case NODE_WHILE:
    case NODE_CHECK:
        return suits(OPERAND(node, 0), types->boolean);
    case NODE_OPERATOR:
        return operator_of(node->op)->typing == TYPING_SHIFT ||
               suits(LIST_LAST(node->operands), OPERAND(node, 0)->type);
    case NODE_LET:
        return suits(OPERAND(node, 0), node->variable->type);
    case NODE_ASSIGN:
    case NODE_UPDATE:
    case NODE_INIT:
    case NODE_SET:
    case NODE_COPY:
    case NODE_MOVE:
    case NODE_TRIM:
        return suits(OPERAND(node, 1), OPERAND(node, 0)->type);
    case NODE_RETURN:
        return node->operands.count == 0 || suits(OPERAND(node, 0), verifier->function->result) ||
               (verifier->function->is_generator && suits(OPERAND(node, 0), types->nothing));
    case NODE_CALL:
        return has_suitable_arguments(node);
    default:
        return true;
    }
}

static bool is_in_scope(const Verifier *verifier, const Variable *variable)
{
    if (variable->is_parameter || variable->is_top_level ||
        variable == verifier->function->result_variable || verifier->function->has_labels)
        return true;
    for (uint32_t i = verifier->scope.count; i-- > 0;)
        if (verifier->scope.items[i] == variable)
            return true;
    return false;
}

static bool is_statement(const Node *node)
{
    switch (node->kind) {
    case NODE_BLOCK:
    case NODE_LOOP:
    case NODE_FOR:
    case NODE_BREAK:
    case NODE_CONTINUE:
    case NODE_RETURN:
    case NODE_GOTO:
    case NODE_ASSIGN:
    case NODE_INIT:
    case NODE_SET:
    case NODE_DECLARE:
    case NODE_PANIC:
    case NODE_CHECK:
    case NODE_TRY:
    case NODE_UNWIND:
    case NODE_ATTEMPT:
    case NODE_FAIL:
        return true;
    default:
        return false;
    }
}

static void verify_edges(Verifier *verifier, const Node *node, const Node *parent)
{
    if (node->kind == NODE_FAIL)
        require(verifier, node, verifier->function->can_fail, "a failure that no caller expects");
    /* A store answers for its call, and what always fails takes the edge that follows it. */
    if (!parent || statement_always_fails(node) ||
        (parent->kind == NODE_INIT && node->kind == NODE_CALL))
        return;
    bool has_edge = parent->kind == NODE_ATTEMPT && node == OPERAND(parent, 0);
    require(verifier, node, has_edge == statement_can_fail(verifier->program, node),
            "a failing edge missing or to spare");
}

static void verify_node(Verifier *verifier, const Node *node, const Node *parent)
{
    require(verifier, node, !verifier->form->lacks[node->kind],
            "a kind of node that should be gone");
    require(verifier, node, node->type->kind != TYPE_ERROR, "an error that nothing reported");
    require(verifier, node, !(node->flags & (NODE_LITERAL | NODE_FLEXIBLE)),
            "an unsettled literal");
    require(verifier, node, has_operand_count(node), "a wrong number of operands");
    if (verifier->fault)
        return;
    require(verifier, node, is_well_typed(verifier, node), "types that do not agree");
    if (node->kind == NODE_VARIABLE)
        require(verifier, node, is_in_scope(verifier, node->variable),
                "a variable outside its scope");
    if (node->kind == NODE_BREAK || node->kind == NODE_CONTINUE)
        require(verifier, node, verifier->loops > 0, "a jump outside any loop");
    if (verifier->form->is_flat && is_statement(node) && parent)
        require(verifier, parent,
                parent->kind == NODE_BLOCK || parent->kind == NODE_ATTEMPT ||
                    node->kind == NODE_BLOCK,
                "a statement inside an expression");
    if (verifier->form->has_edges)
        verify_edges(verifier, node, parent);
}

static void verify_tree(Verifier *verifier, const Node *node, const Node *parent)
{
    verify_node(verifier, node, parent);
    if (node->kind != NODE_VARIABLE && node_has_variable(node))
        LIST_PUSH(&verifier->arena, verifier->scope, node->variable);
    uint32_t declared = verifier->scope.count;
    bool repeats = node_is_loop(node) || node->kind == NODE_WHILE || node->kind == NODE_FOR_EACH ||
                   node->kind == NODE_UNROLLED;
    verifier->loops += repeats;
    FOR_EACH (Node, operand, node->operands) {
        if (!verifier->fault)
            verify_tree(verifier, operand, node);
        if (node->kind == NODE_INCOMPLETE && operand->type->kind == TYPE_NEVER)
            break;
    }
    verifier->loops -= repeats;
    if (node->kind == NODE_BLOCK)
        verifier->scope.count = declared;
}

const char *verify_function(Program *program, const Function *function, const Form *form)
{
    Verifier verifier = {.program = program, .function = function, .form = form};
    require(&verifier, function->body, !form->is_flat || function->body->kind == NODE_BLOCK,
            "a body that is no block");
    verify_tree(&verifier, function->body, NULL);
    arena_release(&verifier.arena);
    return verifier.fault;
}
