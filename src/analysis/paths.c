#include "analysis/paths.h"

enum { LONGEST_CHILD_LIST = 16 };

static Path *root_new(Program *program, Variable *variable, Type *type, bool is_target)
{
    Path *path = ARENA_NEW(program->arena, Path);
    path->root = variable;
    path->type = type;
    path->is_target = is_target;
    return path;
}

Path *path_of_variable(Program *program, Variable *variable)
{
    if (!variable->path)
        variable->path = root_new(program, variable, variable->type, false);
    return variable->path;
}

Path *path_of_target(Program *program, Variable *pointer)
{
    if (!pointer->target_path)
        pointer->target_path = root_new(program, pointer, pointer->type->element, true);
    return pointer->target_path;
}

Path *path_any_scalar_global(Program *program)
{
    if (!program->any_global)
        program->any_global = root_new(program, NULL, program->types.integer, false);
    return path_step(program, program->any_global, STEP_SHAPE);
}

static Type *type_after(Program *program, Type *type, uint32_t step)
{
    if (step == STEP_SHAPE)
        return type;
    if (step == STEP_ELEMENT)
        return type->kind == TYPE_STRING ? program->types.numbers[NUMBER_U8] : type->element;
    return type_part(type, step);
}

Path *path_step(Program *program, Path *path, uint32_t step)
{
    uint32_t listed = 0;
    for (Path *child = path->first_child; child; child = child->next_sibling, listed++)
        if (child->step == step)
            return child;
    Path *child = table_find(&path->more_children, &step, sizeof step);
    if (child)
        return child;
    child = root_new(program, path->root, type_after(program, path->type, step), path->is_target);
    bool enters =
        step != STEP_SHAPE && (path->type->kind == TYPE_ARRAY || path->type->cases.count > 0);
    child->has_element = path->has_element || step == STEP_ELEMENT;
    child->depth = path->depth + 1;
    child->step = step;
    child->parent = path;
    child->container = enters ? path : path->container;
    if (listed == LONGEST_CHILD_LIST) {
        table_add(&path->more_children, program->arena, &step, sizeof step, child);
    } else {
        child->next_sibling = path->first_child;
        path->first_child = child;
    }
    return child;
}

Path *path_of(Program *program, const Node *place)
{
    if (place->kind == NODE_VARIABLE)
        return path_of_variable(program, place->variable);
    if (place->kind == NODE_DEREFERENCE) {
        const Node *pointer = OPERAND(place, 0);
        while (pointer->kind == NODE_SEQUENCE)
            pointer = LIST_LAST(pointer->operands);
        /* Lowering leaves nothing of a pointer to a type that needs no storage. */
        return pointer->kind == NODE_ZERO ? NULL : path_of_target(program, pointer->variable);
    }
    Path *whole =
        node_is_part(place) || place->kind == NODE_IS ? path_of(program, OPERAND(place, 0)) : NULL;
    if (!whole)
        return NULL;
    switch (place->kind) {
    case NODE_INDEX:
        return path_step(program, whole, STEP_ELEMENT);
    case NODE_ENTRY:
        whole = path_step(program, path_step(program, whole, MAP_ENTRIES), STEP_ELEMENT);
        return path_step(program, whole, ENTRY_VALUE);
    case NODE_LENGTH:
    case NODE_IS:
        return path_step(program, whole, STEP_SHAPE);
    default:
        return path_step(program, whole, place->index);
    }
}

Path *path_rebase(Program *program, const Path *path, Path *base)
{
    return path->parent ? path_step(program, path_rebase(program, path->parent, base), path->step)
                        : base;
}

bool path_is_indirect(const Path *path)
{
    return path->is_target && !path->root->is_parameter;
}

bool path_is_in_rom(const Path *path)
{
    return path->root && path->root->rom;
}

bool path_is_outside(const Path *path)
{
    return !path->root || path->is_target || path->root->is_global;
}

void path_add_direct(Program *program, Path *path, PathList *targets)
{
    if (path_is_indirect(path)) {
        FOR_EACH (Path, target, path->root->targets)
            path_add_direct(program, path_rebase(program, path, target), targets);
        return;
    }
    FOR_EACH (Path, known, *targets)
        if (known == path)
            return;
    LIST_PUSH(program->arena, *targets, path);
}

void path_add_targets(Program *program, const Node *pointer, PathList *targets)
{
    if (pointer->type->kind != TYPE_POINTER)
        return;
    switch (pointer->kind) {
    case NODE_ADDRESS:
        path_add_direct(program, path_of(program, OPERAND(pointer, 0)), targets);
        break;
    case NODE_VARIABLE:
        path_add_direct(program, path_of_target(program, pointer->variable), targets);
        break;
    case NODE_IF:
    case NODE_TRY:
        for (uint32_t i = 0; i < node_branch_count(pointer); i++)
            path_add_targets(program, *node_branch(pointer, i), targets);
        break;
    default:
        if (pointer->operands.count > 0)
            path_add_targets(program, LIST_LAST(pointer->operands), targets);
    }
}

bool path_starts_with(const Path *inner, const Path *outer)
{
    while (inner->depth > outer->depth)
        inner = inner->parent;
    return inner == outer;
}

static bool is_aliased(const Path *path)
{
    return path->is_target && path->root->may_alias;
}

/* Whether `path` may be among the globals that `many` stands for. */
static bool is_among(const Path *path, const Path *many)
{
    if (!path->root)
        return true;
    if (is_aliased(path))
        return !many->parent || path->type->kind == TYPE_NUMBER || path->type->kind == TYPE_BOOL;
    TypeKind kind = path->root->type->kind;
    return !path->is_target && path->root->is_global &&
           (!many->parent || kind == TYPE_NUMBER || kind == TYPE_BOOL);
}

bool path_may_be_within(Program *program, const Path *inner, const Path *outer)
{
    if (!inner->root || !outer->root)
        return outer->root ? is_among(outer, inner) : is_among(inner, outer);
    if (inner->root == outer->root && inner->is_target == outer->is_target)
        return path_starts_with(inner, outer);
    if (path_is_indirect(inner) || path_is_indirect(outer)) {
        bool is_inner = path_is_indirect(inner);
        const Path *indirect = is_inner ? inner : outer;
        FOR_EACH (Path, target, indirect->root->targets) {
            const Path *direct = path_rebase(program, indirect, target);
            if (path_may_be_within(program, is_inner ? direct : inner, is_inner ? outer : direct))
                return true;
        }
        return false;
    }
    bool may_meet = is_aliased(inner)
                        ? is_aliased(outer) || (!outer->is_target && outer->root->is_global)
                        : is_aliased(outer) && !inner->is_target && inner->root->is_global;
    return may_meet && type_contains(&program->types, outer->type, inner->type);
}

bool paths_overlap(Program *program, const Path *a, const Path *b)
{
    if (path_is_in_rom(a) || path_is_in_rom(b))
        return false;
    if (a->root != b->root && a->root && b->root && !a->is_target && !b->is_target)
        return false;
    return path_may_be_within(program, a, b) || path_may_be_within(program, b, a);
}

static void write_path(Buffer *out, const Path *path)
{
    if (!path->parent) {
        buffer_put(out, path->root->name ? path->root->name->text : "this value");
        return;
    }
    const Type *whole = path->parent->type;
    const Path *above = path->parent->parent;
    if (type_is_keyed(whole) || (above && type_is_keyed(above->type))) {
        write_path(out, path->parent);
        return;
    }
    write_path(out, path->parent);
    if (above && above->parent && type_is_keyed(above->parent->type))
        buffer_put(out, "[key]");
    else if (path->step == STEP_ELEMENT)
        buffer_put(out, "[i]");
    else if (whole->kind == TYPE_CLASS)
        buffer_format(out, ".%s", whole->fields.items[path->step]->name->text);
    else if (whole->kind == TYPE_TUPLE)
        buffer_format(out, ".%u", path->step);
    else
        buffer_put(out, ".value");
}

const char *path_text(Program *program, const Path *path)
{
    Buffer out = {0};
    write_path(&out, path);
    return buffer_finish(&out, program->arena);
}
