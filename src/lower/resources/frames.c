/* A generator keeps its resources in its own variables while it runs, so that they are dropped as
   any function's are. They wait in its frame while it is paused.
     before:  suspend(frame, return item)
     after:   const t = item; frame.lock = take(lock); suspend(frame, return t);
              lock = take(frame.lock) */
#include "lower/resources/tracker.h"

typedef struct Pauses Pauses;
typedef void PauseVisitor(Pauses *pauses, Node *suspend);

struct Pauses {
    Program *program;
    Type *frame;
    PauseVisitor *visit;
    NodeList scope; /* the declarations of holders */
    Table fields;   /* where each variable waits */
    bool has_learnt;
};

bool resumes_frame(const Function *function)
{
    return function->resumes && function->parameters.items[0]->type->element->kind == TYPE_FRAME;
}

/* A temporary ends with its statement or its branch, unless it is a statement of a block. */
static void end_temporaries(Pauses *pauses, uint32_t first)
{
    uint32_t kept = first;
    for (uint32_t i = first; i < pauses->scope.count; i++) {
        Node *let = pauses->scope.items[i];
        if (let->variable->name || (let->flags & NODE_IN_BLOCK))
            pauses->scope.items[kept++] = let;
    }
    pauses->scope.count = kept;
}

static void visit_pauses(Pauses *pauses, Node *node)
{
    uint32_t outer = pauses->scope.count;
    FOR_EACH (Node, operand, node->operands) {
        uint32_t first = pauses->scope.count;
        visit_pauses(pauses, operand);
        if (node->kind == NODE_BLOCK ? operand->kind != NODE_LET : node->kind != NODE_SEQUENCE)
            end_temporaries(pauses, first);
    }
    if (node->kind == NODE_LET && node->variable->type->holds_resource)
        LIST_PUSH(pauses->program->arena, pauses->scope, node);
    else if (node->kind == NODE_BLOCK)
        pauses->scope.count = outer;
    else if (node->kind == NODE_SUSPEND)
        pauses->visit(pauses, node);
}

static bool visit_generator(Program *program, Function *next, PauseVisitor *visit)
{
    Pauses pauses = {
        .program = program, .frame = next->parameters.items[0]->type->element, .visit = visit};
    visit_pauses(&pauses, next->body);
    return pauses.has_learnt;
}

static void inherit_scope(Pauses *pauses, Node *suspend)
{
    (void)suspend;
    FOR_EACH (Node, let, pauses->scope)
        pauses->has_learnt |= holder_inherit(pauses->program, pauses->frame, let->variable->type);
}

bool frame_inherit(Program *program, Function *next)
{
    return visit_generator(program, next, inherit_scope);
}

void frame_own_arguments(Function *next)
{
    FOR_EACH (Node, let, next->body->operands) {
        if (let->kind != NODE_LET)
            return;
        let->variable->is_owner = let->variable->type->holds_resource;
    }
}

/* An argument goes back where it came from. The others get fields in the order of their
   declarations, so a frame that is given up drops the last first. */
static Node *field_for(Pauses *pauses, const Node *let, Node *frame)
{
    Program *program = pauses->program;
    const Node *value = OPERAND(let, 0);
    if (node_is_move(value) && node_same(node_base(OPERAND(value, 0)), frame))
        return node_clone(program, OPERAND(value, 0));
    Node *field = table_find(&pauses->fields, &let->variable, sizeof(uintptr_t));
    if (!field) {
        Type *type = let->variable->type;
        bool recurses = type_embeds(&program->types, type, pauses->frame);
        type_add_field(&program->types, pauses->frame, let->variable->name,
                       recurses ? type_optional(&program->types, type) : type);
        field = node_field(program, frame, pauses->frame->fields.count - 1);
        table_add(&pauses->fields, program->arena, &let->variable, sizeof(uintptr_t), field);
    }
    return node_clone(program, field);
}

static void move_into(Program *program, Node *steps, Node *place, Node *value)
{
    sequence_add(program, steps, statement_new(program, NODE_INIT, steps->span, place, value));
}

static void park(Program *program, Node *before, Node *after, Variable *variable, Node *field)
{
    Node *own = node_variable(program, variable, before->span);
    Node *value = node_move(program, node_clone(program, own));
    if (field->type == variable->type) {
        move_into(program, before, node_clone(program, field), value);
        move_into(program, after, own, node_move(program, field));
        return;
    }
    sequence_add(program, before,
                 node_assign(program, node_clone(program, field),
                             node_wrap(program, field->type, CASE_SOME, value), before->span));
    move_into(program, after, own, node_move(program, node_payload(program, field, CASE_SOME)));
    sequence_add(program, after,
                 node_assign(program, node_clone(program, field),
                             node_new(program, NODE_ZERO, field->type, after->span), after->span));
}

static void park_scope(Pauses *pauses, Node *suspend)
{
    Program *program = pauses->program;
    Node *before = sequence_new(program, suspend->span);
    Node *after = sequence_new(program, suspend->span), **item = &OPERAND(OPERAND(suspend, 1), 0);
    *item = sequence_hold(program, before, *item);
    FOR_EACH (Node, let, pauses->scope)
        if (let->variable->is_owner)
            park(program, before, after, let->variable,
                 field_for(pauses, let, OPERAND(suspend, 0)));
    if (after->operands.count == 0) {
        *item = OPERAND(OPERAND(before, 0), 0);
        return;
    }
    Node *pause = ARENA_NEW(program->arena, Node);
    *pause = *suspend;
    sequence_add(program, before, pause);
    *suspend = *sequence_add(program, before, after);
    suspend->kind = NODE_BLOCK;
}

void frame_park_resources(Program *program, Function *next)
{
    visit_generator(program, next, park_scope);
}
