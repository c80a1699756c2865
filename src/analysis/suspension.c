#include "analysis/suspension.h"

typedef struct {
    Program *program;
    Table births;    /* for each variable, how many points came before it */
    uint32_t points; /* so far */
    VariableList survivors;
} Survey;

static void note_use(Survey *survey, Variable *variable)
{
    const uint32_t *birth = table_find(&survey->births, &variable, sizeof(Variable *));
    /* A resource is put in the frame for each pause, and taken out again. */
    if (!birth || *birth == survey->points || variable->is_owner)
        return;
    FOR_EACH (Variable, known, survey->survivors)
        if (known == variable)
            return;
    variable->spans_pause = true;
    LIST_PUSH(survey->program->arena, survey->survivors, variable);
}

static void note_birth(Survey *survey, Variable *variable)
{
    Arena *arena = survey->program->arena;
    uint32_t *birth = ARENA_NEW(arena, uint32_t);
    *birth = survey->points;
    table_add(&survey->births, arena, &variable, sizeof(Variable *), birth);
}

static void walk(Survey *survey, const Node *node)
{
    /* Whatever a loop uses from outside it, it may use again after a point inside it. */
    survey->points += node->kind == NODE_LOOP && node_holds(node, NODE_SUSPEND);
    FOR_EACH (Node, operand, node->operands)
        walk(survey, operand);
    if (node->kind == NODE_SUSPEND)
        survey->points++;
    else if (node->kind == NODE_LET)
        note_birth(survey, node->variable);
    else if (node->kind == NODE_VARIABLE)
        note_use(survey, node->variable);
}

VariableList suspension_survivors(Program *program, const Node *body)
{
    Survey survey = {.program = program};
    walk(&survey, body);
    return survey.survivors;
}
