/* Turns a function with suspension points into a plain one, which goes on where it left off.

   Each SUSPEND of a function names the same frame: a place, reached from the parameters, whose
   class starts with an integer. That holds the number of the point to resume at, or 0 for the
   start. The variables in scope at a point become further fields of the class. A pointer cannot be
   among them, and no FOR may be around a point. */
#include "lower/passes.h"

typedef struct {
    Program *program;
    Node *frame;
    VariableList scope;
    VariableList kept;
    NodeList jumps; /* a GOTO for each point, in order */
} Resumer;

static Node *frame_field(const Resumer *resumer, uint32_t index)
{
    return node_field(resumer->program, node_clone(resumer->program, resumer->frame), index);
}

static bool is_taken(const Resumer *resumer, uint32_t index)
{
    FOR_EACH (Variable, variable, resumer->scope)
        if (variable->replacement && variable->replacement->index == index)
            return true;
    return false;
}

/* Variables that are never in scope together share a field, even across functions. */
static uint32_t field_for(const Resumer *resumer, const Variable *variable)
{
    Type *class = resumer->frame->type;
    FOR_EACH (Field, field, class->fields)
        if (field_at > 0 && field->name == variable->name && field->type == variable->type &&
            !is_taken(resumer, field_at))
            return field_at;
    type_add_field(&resumer->program->types, class, variable->name, variable->type);
    return class->fields.count - 1;
}

static void keep_scope(Resumer *resumer)
{
    FOR_EACH (Variable, variable, resumer->scope) {
        if (variable->replacement)
            continue;
        variable->replacement = frame_field(resumer, field_for(resumer, variable));
        LIST_PUSH(resumer->program->arena, resumer->kept, variable);
    }
}

static Node *label_node(Program *program, NodeKind kind, Label *label, Span span)
{
    Node *node = statement_new(program, kind, span, NULL, NULL);
    node->label = label;
    return node;
}

/* Gives `frame.point = 1; return; resume_1:`. */
static Node *expand_point(Resumer *resumer, const Node *suspend)
{
    Program *program = resumer->program;
    Span span = suspend->span;
    uint32_t number = resumer->jumps.count + 1;
    Label *label = ARENA_NEW(program->arena, Label);
    label->name = unit_name(program->unit, arena_format(program->arena, "resume_%u", number));
    label->is_used = true;
    LIST_PUSH(program->arena, resumer->jumps, label_node(program, NODE_GOTO, label, span));

    Node *point = frame_field(resumer, 0);
    Node *mark = statement_new(program, NODE_ASSIGN, span, point,
                               node_integer(program, point->type, number, span));
    mark->type = point->type;
    Node *block = statement_new(program, NODE_BLOCK, span, mark, OPERAND(suspend, 1));
    node_add(program, block, label_node(program, NODE_LABEL, label, span));
    return block;
}

static void find_points(Resumer *resumer, Node *node)
{
    uint32_t outer = resumer->scope.count;
    FOR_EACH (Node, operand, node->operands)
        find_points(resumer, operand);
    if (node->kind == NODE_LET) {
        LIST_PUSH(resumer->program->arena, resumer->scope, node->variable);
    } else if (node->kind == NODE_BLOCK) {
        resumer->scope.count = outer;
    } else if (node->kind == NODE_SUSPEND) {
        resumer->frame = OPERAND(node, 0);
        keep_scope(resumer);
        *node = *expand_point(resumer, node);
    }
}

static void move_into_frame(Program *program, Node *node)
{
    FOR_EACH (Node, operand, node->operands)
        move_into_frame(program, operand);
    if (!node_has_variable(node) || !node->variable->replacement)
        return;
    Node *field = node_clone(program, node->variable->replacement);
    *node = node->kind == NODE_LET ? *node_binary(program, NODE_ASSIGN, field->type, node->span,
                                                  field, OPERAND(node, 0))
                                   : *field;
}

/* A chain of tests, which becomes a switch later. */
static Node *dispatch(const Resumer *resumer, Span span)
{
    Program *program = resumer->program;
    Node *chain = NULL;
    for (uint32_t number = resumer->jumps.count; number > 0; number--) {
        Node *point = frame_field(resumer, 0);
        Node *test =
            node_operator(program, OP_EQ, point, node_integer(program, point->type, number, span));
        Node *jump = resumer->jumps.items[number - 1];
        chain = node_if(program, program->types.nothing, test, jump, chain);
        chain->span = test->span = jump->span = span;
    }
    return chain;
}

void lower_resumable(Program *program, Function *function)
{
    Resumer resumer = {.program = program};
    find_points(&resumer, function->body);
    if (!resumer.frame)
        return;
    move_into_frame(program, function->body);
    FOR_EACH (Variable, variable, resumer.kept)
        variable->replacement = NULL;
    function->has_labels = true;
    function->body = statement_new(program, NODE_BLOCK, function->body->span,
                                   dispatch(&resumer, function->span), function->body);
}
