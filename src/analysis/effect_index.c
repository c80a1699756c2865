#include "analysis/effect_index.h"

static bool is_vague(const Path *path)
{
    return !path->root || path->is_target;
}

static Effects *filed_under(const EffectIndex *index, const Path *path)
{
    return table_find(&index->variables, (const void *)&path->root, sizeof(Variable *));
}

static Effects *file_for(Program *program, EffectIndex *index, const Path *path)
{
    Effects *file = is_vague(path) ? &index->vague : filed_under(index, path);
    if (!file) {
        file = ARENA_NEW(program->arena, Effects);
        table_add(&index->variables, program->arena, (const void *)&path->root, sizeof(Variable *),
                  file);
    }
    return file;
}

void effect_index_take(Program *program, EffectIndex *index, Effects *effects)
{
    index->all.flags |= effects->flags;
    index->vague.flags |= effects->flags;
    for (uint32_t i = 0; i < effects->accesses.count; i++) {
        Access access = effects->accesses.items[i];
        uintptr_t key[] = {(uintptr_t)access.path, access.kind};
        if (table_find(&index->known, key, sizeof key))
            continue;
        table_add(&index->known, program->arena, key, sizeof key, index);
        Effects *file = file_for(program, index, access.path);
        file->flags |= effects->flags;
        LIST_PUSH(program->arena, file->accesses, access);
        LIST_PUSH(program->arena, index->all.accesses, access);
    }
    effects->accesses.count = 0;
}

bool effect_index_conflicts(Program *program, const EffectIndex *index, const Effects *effects)
{
    if (index->all.accesses.count == 0)
        return false;
    for (uint32_t i = 0; i < effects->accesses.count; i++) {
        const Path *path = effects->accesses.items[i].path;
        const Effects *file = is_vague(path) ? &index->all : filed_under(index, path);
        Effects one = {{&effects->accesses.items[i], 1, 1}, 0};
        if (file && effects_conflict(program, &one, file))
            return true;
    }
    return effects_conflict(program, effects, &index->vague);
}
