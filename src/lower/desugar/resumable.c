/* Turns a function with suspension points into a plain one, which goes on where it left off.
     before:  var n = 0; suspend(frame, return n); ...
     after:   if frame.point == 1 { goto resume_1 }
              frame.n = 0; frame.point = 1; return frame.n; resume_1: ...

   Each SUSPEND of a function names the same frame: a place, reached from the parameters, whose
   class starts with an integer. That holds the number of the point to resume at. The variables that
   outlast a point become further fields of the class. A pointer cannot be among them, and no FOR or
   expression may be around a point.

   A frame of zeros is at the start, except that a generator's has finished. */
#include "analysis/suspension.h"
#include "lower/passes.h"

typedef struct {
    Program *program;
    Function *function;
    Node *frame;
    uint32_t first_point;
    VariableList scope;
    uint32_t seen;       /* how many of those have had their turn to be kept */
    LIST(bool) is_taken; /* for each field: by a variable in scope */
    VariableList kept;
    NodeList jumps; /* a GOTO for each point, in order */
} Resumer;

static Node *frame_field(const Resumer *resumer, uint32_t index)
{
    return node_field(resumer->program, node_clone(resumer->program, resumer->frame), index);
}

/* The field that a variable lives in, perhaps as the value of an optional. */
static const Node *field_of(const Variable *variable)
{
    const Node *place = variable->replacement;
    return place->kind == NODE_PAYLOAD ? OPERAND(place, 0) : place;
}

static bool *taken(Resumer *resumer, uint32_t field)
{
    while (resumer->is_taken.count <= field)
        LIST_PUSH(resumer->program->arena, resumer->is_taken, false);
    return &resumer->is_taken.items[field];
}

/* Variables that are never in scope together share a field, even across functions. */
static uint32_t field_for(Resumer *resumer, const Name *name, Type *type)
{
    Type *class = resumer->frame->type;
    FOR_EACH (Field, field, class->fields)
        if (field_at > 0 && field->name == name && field->type == type &&
            !*taken(resumer, field_at))
            return field_at;
    type_add_field(&resumer->program->types, class, name, type);
    return class->fields.count - 1;
}

static void keep_at(Resumer *resumer, Variable *variable, Node *place)
{
    variable->replacement = place;
    *taken(resumer, field_of(variable)->index) = true;
    LIST_PUSH(resumer->program->arena, resumer->kept, variable);
}

/* A generator that recurses keeps the inner frame in an optional, which will be on the heap. */
static void keep(Resumer *resumer, Variable *variable)
{
    Program *program = resumer->program;
    bool recurses = type_embeds(&program->types, variable->type, resumer->frame->type);
    Type *type = recurses ? type_optional(&program->types, variable->type) : variable->type;
    Node *field = frame_field(resumer, field_for(resumer, variable->name, type));
    keep_at(resumer, variable, recurses ? node_payload(program, field, CASE_SOME) : field);
}

/* Other functions than generators may jump anywhere, and so keep all that is in scope. */
static void keep_scope(Resumer *resumer)
{
    while (resumer->seen < resumer->scope.count) {
        Variable *variable = resumer->scope.items[resumer->seen++];
        if (!variable->replacement && (variable->spans_pause || !resumer->function->resumes))
            keep(resumer, variable);
    }
}

static void leave_scope(Resumer *resumer, uint32_t outer)
{
    while (resumer->scope.count > outer) {
        const Variable *variable = resumer->scope.items[--resumer->scope.count];
        if (variable->replacement)
            *taken(resumer, field_of(variable)->index) = false;
    }
    resumer->seen = resumer->seen < outer ? resumer->seen : outer;
}

static Node *label_node(Program *program, NodeKind kind, Label *label, Span span)
{
    Node *node = statement_new(program, kind, span, NULL, NULL);
    node->label = label;
    return node;
}

static Node *set_point(const Resumer *resumer, uint32_t number, Span span)
{
    Node *point = frame_field(resumer, FRAME_POINT);
    return node_assign(resumer->program, point,
                       node_integer(resumer->program, point->type, number, span), span);
}

/* Gives `frame.point = 1; return; resume_1:`. */
static Node *expand_point(Resumer *resumer, const Node *suspend)
{
    Program *program = resumer->program;
    Span span = suspend->span;
    uint32_t number = resumer->first_point + resumer->jumps.count;
    Label *label = ARENA_NEW(program->arena, Label);
    label->name = unit_name(program->unit, arena_format(program->arena, "resume_%u", number));
    label->is_used = true;
    LIST_PUSH(program->arena, resumer->jumps, label_node(program, NODE_GOTO, label, span));
    Node *block = statement_new(program, NODE_BLOCK, span, set_point(resumer, number, span),
                                OPERAND(suspend, 1));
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
        leave_scope(resumer, outer);
    } else if (node->kind == NODE_SUSPEND) {
        resumer->frame = OPERAND(node, 0);
        keep_scope(resumer);
        *node = *expand_point(resumer, node);
    }
}

static Node *store_in_frame(Program *program, const Node *let)
{
    Node *field = node_clone(program, field_of(let->variable)), *value = OPERAND(let, 0);
    if (field->type != let->variable->type)
        value = node_wrap(program, field->type, CASE_SOME, value);
    return node_assign(program, field, value, let->span);
}

static void move_into_frame(Program *program, Node *node)
{
    FOR_EACH (Node, operand, node->operands)
        move_into_frame(program, operand);
    if (!node_has_variable(node))
        return;
    /* What a pointer may point at is worked out again. */
    node->variable->targets.count = 0;
    if (node->variable->replacement)
        *node =
            node->kind == NODE_LET ? *store_in_frame(program, node) : *node_clone(program, node);
}

static Node *if_at(Program *program, const Node *point, uint32_t number, Node *jump,
                   Node *otherwise)
{
    Node *test = node_operator(program, OP_EQ, node_clone(program, point),
                               node_integer(program, point->type, number, point->span));
    jump->span = point->span;
    return node_if(program, program->types.nothing, test, jump, otherwise);
}

/* A chain of tests, which becomes a switch later. */
static Node *dispatch(const Resumer *resumer, const Node *point)
{
    Node *chain = NULL;
    for (uint32_t i = resumer->jumps.count; i-- > 0;)
        chain = if_at(resumer->program, point, resumer->first_point + i, resumer->jumps.items[i],
                      chain);
    return chain;
}

static void finish(Resumer *resumer, Node *entry)
{
    Function *function = resumer->function;
    move_into_frame(resumer->program, function->body);
    FOR_EACH (Variable, variable, resumer->kept)
        variable->replacement = NULL;
    function->has_labels = true;
    function->body =
        statement_new(resumer->program, NODE_BLOCK, function->body->span, entry, function->body);
}

static void resume_function(Program *program, Function *function)
{
    Resumer resumer = {.program = program, .function = function, .first_point = 1};
    find_points(&resumer, function->body);
    if (resumer.frame)
        finish(&resumer,
               dispatch(&resumer, node_at(frame_field(&resumer, FRAME_POINT), function->span)));
}

/* The declarations that a generator starts with name its arguments, which stay where they are. */
static void adopt_arguments(Resumer *resumer)
{
    FOR_EACH (Node, let, resumer->function->body->operands) {
        if (let->kind != NODE_LET)
            return;
        if (let->variable->is_owner)
            continue;
        keep_at(resumer, let->variable, OPERAND(let, 0));
        LIST_PUSH(resumer->program->arena, resumer->scope, let->variable);
        *let = *node_unit(resumer->program, let->span);
    }
}

static bool may_own(const Type *type, const void *unused)
{
    (void)unused;
    return type->kind == TYPE_STRING || type->kind == TYPE_ARRAY || type->cases.count > 0;
}

/* A generator that ends lets go of all that it holds. */
static void clear_at_ends(const Resumer *resumer, Node *node)
{
    Program *program = resumer->program;
    FOR_EACH (Node, operand, node->operands)
        clear_at_ends(resumer, operand);
    if (node->kind != NODE_RETURN || OPERAND(node, 0)->kind != NODE_ZERO)
        return;
    Node *frame = node_clone(program, resumer->frame), *steps = sequence_new(program, node->span);
    Node *zero = node_new(program, NODE_ZERO, frame->type, node->span);
    sequence_add(program, steps, node_assign(program, frame, zero, node->span));
    *node = *sequence_add(program, steps, node_clone(program, node));
}

/* A generator counts as finished while it runs, so that it is if it fails. */
static Node *enter_generator(const Resumer *resumer)
{
    Program *program = resumer->program;
    Span span = resumer->function->span;
    Node *entry = block_new(program, span), *field = frame_field(resumer, FRAME_POINT);
    Variable *saved = variable_new(program, unit_name(program->unit, "point"), field->type, span);
    Node *point = node_variable(program, saved, span);
    Node *leave = node_unary(program, NODE_RETURN, program->types.never, span,
                             node_new(program, NODE_ZERO, resumer->function->result, span));
    node_add(program, entry, node_let(program, saved, field));
    node_add(program, entry, set_point(resumer, POINT_FINISHED, span));
    node_add(program, entry,
             if_at(program, point, POINT_FINISHED, leave, dispatch(resumer, point)));
    return entry;
}

static void resume_generator(Program *program, Function *next)
{
    Resumer resumer = {.program = program, .function = next, .first_point = POINT_NEW + 1};
    resumer.frame =
        node_dereference(program, node_variable(program, next->parameters.items[0], next->span));
    suspension_survivors(program, next->body);
    adopt_arguments(&resumer);
    find_points(&resumer, next->body);
    if (type_search(&program->types, resumer.frame->type, may_own, NULL))
        clear_at_ends(&resumer, next->body);
    finish(&resumer, enter_generator(&resumer));
}

/* The fields that follow a generator's arguments start as zeros. */
static void complete_frame(Program *program, const Function *generator)
{
    Node *frame = node_find(generator->body, NODE_MAKE);
    FOR_EACH (Field, field, frame->type->fields)
        if (field_at >= frame->operands.count)
            node_add(program, frame, node_new(program, NODE_ZERO, field->type, frame->span));
}

void lower_resumable(Program *program)
{
    FOR_EACH (Function, function, program->functions) {
        if (function->resumes && function->parameters.items[0]->type->element->kind == TYPE_FRAME)
            resume_generator(program, function);
        else if (function->holds & HOLDS_SUSPEND)
            resume_function(program, function);
    }
    FOR_EACH (Function, function, program->functions)
        if (function->is_generator)
            complete_frame(program, function);
}
