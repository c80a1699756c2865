/* C lets a store of a byte change anything, so in a loop that stores bytes it would fetch each
   array's address and length again and again. An array that the loop does not resize gets a local
   view instead, which no store can reach. */
#include "lower/passes.h"

enum { MOST_VIEWS = 6 };

typedef struct {
    Program *program;
    Effects effects; /* of the loop */
    NodeList handles;
    VariableList views;
} Lifter;

static bool stores_bytes(const Node *node)
{
    FOR_EACH (Node, operand, node->operands)
        if (stores_bytes(operand))
            return true;
    const Node *place = node->kind == NODE_SET ? OPERAND(node, 0) : NULL;
    return place && place->kind == NODE_INDEX && type_is_integer(place->type) &&
           place->type->size == 1;
}

static bool declares(const Node *node, const Variable *variable)
{
    FOR_EACH (Node, operand, node->operands)
        if (declares(operand, variable))
            return true;
    return node->kind == NODE_DECLARE && node->variable == variable;
}

/* It must be safe to read before the loop, so it lies in no payload and behind no view. */
static bool stays_put(Lifter *lifter, const Node *handle, const Node *loop)
{
    const Node *base = handle;
    while (base->kind == NODE_FIELD || base->kind == NODE_DEREFERENCE)
        base = OPERAND(base, 0);
    if (base->kind != NODE_VARIABLE || base->variable->storage == STORAGE_VIEW ||
        (base->variable->storage == STORAGE_REFERENCE && !base->variable->is_parameter) ||
        (base->type->kind == TYPE_POINTER && !base->variable->is_parameter) ||
        declares(loop, base->variable))
        return false;
    Path *length = path_step(lifter->program, path_of(lifter->program, handle), STEP_SHAPE);
    return !effects_write(lifter->program, &lifter->effects, length);
}

static Variable *view_of(Lifter *lifter, Node *handle, const Node *loop)
{
    Program *program = lifter->program;
    FOR_EACH (Node, known, lifter->handles)
        if (node_same(known, handle))
            return lifter->views.items[known_at];
    if (lifter->handles.count == MOST_VIEWS || !stays_put(lifter, handle, loop))
        return NULL;
    const Name *name = handle->kind == NODE_FIELD
                           ? OPERAND(handle, 0)->type->fields.items[handle->index]->name
                           : path_of(program, handle)->root->name;
    Variable *view =
        variable_new(program,
                     unit_name(program->unit, arena_format(program->arena, "%s_view",
                                                           name ? name->text : "items")),
                     handle->type, loop->span);
    view->storage = STORAGE_VIEW;
    LIST_PUSH(program->arena, lifter->handles, handle);
    LIST_PUSH(program->arena, lifter->views, view);
    return view;
}

static void use_views(Lifter *lifter, Node *node, const Node *loop)
{
    FOR_EACH (Node, operand, node->operands)
        use_views(lifter, operand, loop);
    if ((node->kind != NODE_INDEX && node->kind != NODE_LENGTH) ||
        OPERAND(node, 0)->type->kind == TYPE_FIXED)
        return;
    Variable *view = view_of(lifter, OPERAND(node, 0), loop);
    if (view)
        OPERAND(node, 0) = node_variable(lifter->program, view, node->span);
}

static void lift(Program *program, Node *loop)
{
    Lifter lifter = {.program = program};
    effects_add(program, &lifter.effects, loop);
    use_views(&lifter, loop, loop);
    Node *block = statement_new(program, NODE_BLOCK, loop->span, NULL, NULL),
         *inner = ARENA_NEW(program->arena, Node);
    FOR_EACH (Variable, view, lifter.views) {
        node_add(program, block, declaration_of(program, view));
        node_add(program, block,
                 statement_new(program, NODE_SET, loop->span,
                               node_variable(program, view, loop->span),
                               lifter.handles.items[view_at]));
    }
    *inner = *loop;
    node_add(program, block, inner);
    *loop = *block;
}

void lower_handles(Program *program, Node *node)
{
    if (!node_is_loop(node)) {
        FOR_EACH (Node, operand, node->operands)
            if (node->kind == NODE_BLOCK || operand->kind == NODE_BLOCK)
                lower_handles(program, operand);
    } else if (program->unit->settings.int_bits == 64 && stores_bytes(node)) {
        lift(program, node);
    }
}
