/* Finds a role for each temporary, from the way it gets its value or the way it is used.
   Before: t1 = tg_find(&map, &word); t2 = map.entries.items[t1].value;
   After: position = tg_find(&map, &word); value = map.entries.items[position].value; */
#include "base/c_words.h"
#include "emit/emitter.h"

#include <ctype.h>
#include <string.h>

/* A guarded one may stand for several, so only its type describes it. */
static bool is_temporary(const Node *node)
{
    return node->kind == NODE_VARIABLE && !node->variable->name && !node->variable->is_parameter &&
           !node->variable->is_guarded;
}

/* The first that is offered stands. */
static void offer(Emitter *emitter, const Node *node, const char *role)
{
    if (is_temporary(node) && !notes_on(emitter, node->variable)->role)
        notes_on(emitter, node->variable)->role = role;
}

static void impose(Emitter *emitter, const Node *node, const char *role)
{
    if (is_temporary(node))
        notes_on(emitter, node->variable)->role = role;
}

/* A name that says something by itself, or NULL. */
static const char *telling(const Name *name)
{
    const char *text = name ? name->text + strspn(name->text, "_") : "";
    if (strncmp(text, "tg_", 3) == 0)
        text += 3;
    bool tells = islower((unsigned char)text[0]) && strlen(text) > 2 && !c_is_best_avoided(text);
    return tells ? text : NULL;
}

static const char *role_of_operation(Op op)
{
    switch (op) {
    case OP_ADD:
        return "sum";
    case OP_SUB:
        return "difference";
    case OP_MUL:
        return "product";
    case OP_DIV:
        return "quotient";
    default:
        return NULL;
    }
}

static const char *role_of_value(Emitter *emitter, const Node *value)
{
    switch (value->kind) {
    case NODE_CALL:
        return telling(value->function->name);
    case NODE_FIELD:
        return telling(OPERAND(value, 0)->type->fields.items[value->index]->name);
    case NODE_VARIABLE:
        if (!value->variable->name || value->type->owns)
            return NULL;
        return text_of(emitter, "%s_copy", value->variable->name->text);
    case NODE_INDEX:
        return "element";
    case NODE_LENGTH:
        return "length";
    case NODE_SLICE:
        return "slice";
    case NODE_OPERATOR:
        return role_of_operation(value->op);
    default:
        return NULL;
    }
}

const char *role_of_type(Emitter *emitter, Type *type)
{
    static const char *const roles[] = {
        [TYPE_BOOL] = "condition",    [TYPE_NUMBER] = "number",
        [TYPE_STRING] = "text",       [TYPE_ARRAY] = "array",
        [TYPE_FIXED] = "array",       [TYPE_TUPLE] = "tuple",
        [TYPE_MAP] = "map",           [TYPE_SET] = "set",
        [TYPE_OPTIONAL] = "optional", [TYPE_POINTER] = "place",
        [TYPE_C_POINTER] = "pointer", [TYPE_FUNCTION] = "function",
        [TYPE_CALLABLE] = "closure",  [TYPE_GENERATOR] = "generator",
        [TYPE_FRAME] = "generator"};
    if (c_type(emitter, type)->entry_of)
        return "entry";
    if (type->kind < COUNT_OF(roles) && roles[type->kind])
        return roles[type->kind];
    char *role = arena_format(emitter->arena, "%s", type->name ? type->name->text : "value");
    for (char *at = role; *at; at++)
        *at = (char)tolower((unsigned char)*at);
    return role;
}

void find_roles(Emitter *emitter, const Node *node)
{
    FOR_EACH (Node, operand, node->operands)
        find_roles(emitter, operand);
    switch (node->kind) {
    case NODE_DECLARE:
        if (node->variable->name)
            name_keep_for_author(emitter, node->variable->name->text);
        break;
    case NODE_SET:
    case NODE_INIT:
    case NODE_COPY:
        /* A bool may gather several tests, so none of them names it. */
        if (is_temporary(OPERAND(node, 0)) && OPERAND(node, 0)->type->kind != TYPE_BOOL)
            offer(emitter, OPERAND(node, 0), role_of_value(emitter, OPERAND(node, 1)));
        break;
    case NODE_INDEX:
        impose(emitter, OPERAND(node, 1), "position");
        break;
    case NODE_FOR:
        impose(emitter, OPERAND(node, 1), "end");
        break;
    case NODE_PANIC:
        impose(emitter, OPERAND(node, 0), "message");
        break;
    default:
        break;
    }
}
