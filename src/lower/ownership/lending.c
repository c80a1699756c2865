/* A function whose result is always borrowed from its parameters, the globals or constants lends
   it. The caller keeps it as a view, and copies it only where it would copy a place.
     before:  items(box): (copy result box.xs)      (init t (items box)) ... (drop t)
     after:   items(box): (set result box.xs)       (init t (items box)) ... */
#include "analysis/reach.h"
#include "lower/ownership/flow.h"

/* These keep a summary short, and a recursion from making endless paths. */
enum { MOST_LENT_PATHS = 16, DEEPEST_LENT_PATH = 6 };

/* A quick look, which spares most functions their flow graph. */
static bool may_lend(const Function *function, const Node *node)
{
    if (node->kind == NODE_INIT && OPERAND(node, 0)->kind == NODE_VARIABLE &&
        OPERAND(node, 0)->variable == function->result_variable) {
        const Node *value = OPERAND(node, 1);
        return value->kind != NODE_CALL || value->function->variants->can_lend;
    }
    FOR_EACH (Node, operand, node->operands)
        if ((node->kind == NODE_BLOCK || operand->kind == NODE_BLOCK) &&
            !may_lend(function, operand))
            return false;
    return true;
}

static bool find_backing(Program *program, Function *function, Flow *flow, Backing *backing)
{
    flow_build(flow, program, function, 0);
    flow->lends = true;
    views_choose(flow);
    Local result = {0};
    for (uint32_t i = 0; i < flow->steps.count; i++) {
        const Path *stored = flow->steps.items[i].path;
        if (stored && stored->root == function->result_variable && !sources_add(flow, &result, i))
            return false;
    }
    sources_resolve(flow, &result, backing);
    return true;
}

static bool outlives_call(Program *program, const Function *function, const Path *path,
                          unsigned made)
{
    /* The `drop` of a local runs after the result is stored. */
    if (path_is_outside(path))
        return !program->has_resources || !effects_write(program, &function->effects, path);
    const Variable *root = path->root;
    bool is_own_handle = type_is_boxed(root->type) && !path->parent && (made & MADE_BY_ADDRESS);
    return root->is_parameter && !root->is_owner && root->position < MOST_OWNED_PARAMETERS &&
           !is_own_handle;
}

static void add_lent(Program *program, Variants *variants, Path *path)
{
    while (path->depth > DEEPEST_LENT_PATH)
        path = path->parent;
    FOR_EACH (Path, known, variants->lent.paths)
        if (path_starts_with(path, known))
            return;
    LIST_PUSH(program->arena, variants->lent.paths, path);
    if (!path_is_outside(path))
        variants->lenders |= UINT32_C(1) << path->root->position;
}

static Path *root_of(Path *path)
{
    return path->parent ? root_of(path->parent) : path;
}

/* Tells whether anything changed. The functions of a cycle lend until one is found not to. */
static bool survey(Program *program, Function *function, void *flow)
{
    Variants *variants = function->variants;
    if (!variants->can_lend)
        return false;
    const Backing before = variants->lent;
    Backing found = {0};
    bool can_lend =
        may_lend(function, function->body) && find_backing(program, function, flow, &found);
    variants->lent.made |= found.made;
    bool is_coarse = function->is_recursive || found.paths.count > MOST_LENT_PATHS;
    FOR_EACH (Path, path, found.paths) {
        can_lend = can_lend && outlives_call(program, function, path, variants->lent.made);
        if (can_lend)
            add_lent(program, variants, is_coarse ? root_of(path) : path);
    }
    variants->can_lend = can_lend && variants->lent.paths.count <= MOST_LENT_PATHS;
    return !variants->can_lend || variants->lent.paths.count != before.paths.count ||
           variants->lent.made != before.made;
}

void lending_survey(Program *program)
{
    FOR_EACH (Function, function, program->functions)
        function->variants->can_lend =
            function->body && function->result->owns && !function->result->holds_resource;
    reach_settle(program, survey, &(Flow){0});
}
