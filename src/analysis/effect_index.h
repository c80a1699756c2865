/* Effects that keep growing, and that are asked about as they do. They are filed by variable, so
   that a value of thousands of parts costs no more for each part than a small one. */
#ifndef TANGOR_ANALYSIS_EFFECT_INDEX_H
#define TANGOR_ANALYSIS_EFFECT_INDEX_H

#include "analysis/effects.h"

/* A zeroed one is empty. */
typedef struct {
    Table known;     /* each access, so that it is filed once */
    Table variables; /* the Effects on each */
    Effects vague;   /* through a pointer, or on many globals at once */
    Effects all;
} EffectIndex;

/* Moves the accesses out of `effects`, which keeps its flags. */
void effect_index_take(Program *program, EffectIndex *index, Effects *effects);
/* Like `effects_conflict`, with all that the index has taken. */
bool effect_index_conflicts(Program *program, const EffectIndex *index, const Effects *effects);

#endif
