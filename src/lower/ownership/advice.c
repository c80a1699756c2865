/* Tells, on request, where a value that may be large is copied on each turn of a loop. */
#include "base/diag.h"
#include "lower/passes.h"

typedef struct {
    Program *program;
    const Function *function;
    uint32_t repeated; /* the `visit` of each function that a loop or a recursion calls */
} Adviser;

static bool is_collection(const Type *type)
{
    return type->kind == TYPE_ARRAY || type_is_keyed(type);
}

static bool holds_collection(Program *program, Type *type)
{
    if (is_collection(type) || type->cycle)
        return true;
    if (!type->owns || type->mark == program->types.mark)
        return false;
    type->mark = program->types.mark;
    FOR_EACH (Field, field, type->fields)
        if (holds_collection(program, field->type))
            return true;
    FOR_EACH (Case, option, type->cases)
        if (holds_collection(program, option->payload))
            return true;
    return type->kind == TYPE_FIXED && holds_collection(program, type->element);
}

/* A loop that keeps its items copies each just once, and a temporary is worth no word far from one.
   Strings are mostly short, so one counts only if every turn copies the same variable. */
static bool is_worth_telling(Program *program, const Node *source, const Node *loop)
{
    const Path *path = path_of(program, source);
    if (!path || path->root->is_element || (!path->root->name && !loop))
        return false;
    program->types.mark++;
    if (holds_collection(program, source->type))
        return true;
    const Variable *root = path->root;
    return source->type->kind == TYPE_STRING && loop && !path->has_element && root->name &&
           !root->is_constant && root->span.start < loop->span.start;
}

static void advise(const Adviser *adviser, const Node *source, const Node *loop)
{
    Program *program = adviser->program;
    Unit *unit = program->unit;
    const Path *path = path_of(program, source);
    const char *type = type_name(&program->types, source->type);
    const char *what = path->root->name ? arena_format(program->arena, "'%s', of type %s,",
                                                       path_text(program, path), type)
                                        : arena_format(program->arena, "a value of type %s", type);
    Diagnostic *advice =
        diagnose(unit, A_COPY_IN_LOOP, source->span, "%s is copied %s", what,
                 loop ? "on each turn of a loop" : "in a function that is called repeatedly");
    diag_hint(unit, advice,
              "a value is copied if it is kept or changed while the original is still needed; "
              "change it where it is, or through a pointer");
}

static void walk(const Adviser *adviser, const Node *node, const Node *loop)
{
    bool repeats =
        loop || adviser->function->is_recursive || adviser->function->visit == adviser->repeated;
    if (repeats && node->kind == NODE_CALL)
        node->function->visit = adviser->repeated;
    if (repeats && node->kind == NODE_COPY &&
        is_worth_telling(adviser->program, OPERAND(node, 1), loop))
        advise(adviser, OPERAND(node, 1), loop);
    FOR_EACH (Node, operand, node->operands)
        walk(adviser, operand, node_is_loop(node) && operand == LOOP_BODY(node) ? node : loop);
}

void advise_on_copies(Program *program)
{
    if (!diag_is_wanted(program->unit, A_COPY_IN_LOOP))
        return;
    Adviser adviser = {.program = program, .repeated = ++program->visit};
    /* Callers come first. */
    for (uint32_t i = program->functions.count; i-- > 0;) {
        adviser.function = program->functions.items[i];
        if (adviser.function->body)
            walk(&adviser, adviser.function->body, NULL);
    }
}
