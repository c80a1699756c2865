#include "emit/repeats.h"

#include "base/c_words.h"

#include <string.h>

/* Other C than its own library may have threads, which expect each stream to be locked. */
static bool may_have_threads(const Emitter *emitter)
{
    FOR_EACH (Function, function, emitter->program->functions) {
        if (function->kind != FUNCTION_EXTERN)
            continue;
        if (function->header ? strcmp(function->header, "math.h") != 0
                             : !c_library_signature(function->name->text))
            return true;
    }
    return has_header(emitter) || emitter->settings->reentered;
}

void choose_quick_pieces(Emitter *emitter)
{
    if (emitter->settings->freestanding || emitter->settings->int_bits == 16)
        return;
    if (may_have_threads(emitter))
        pieces_keep_plain(emitter->pieces, "tg_output_end");
    if (has_header(emitter))
        pieces_keep_plain(emitter->pieces, "tg_input_bytes");
    FOR_EACH (Function, function, emitter->program->functions) {
        const char *name = function->kind == FUNCTION_PIECE ? function->name->text : NULL;
        name = name && name[0] == '_' ? name + 1 : name;
        if (name && (function->is_repeated || emitter->settings->units) &&
            pieces_has(emitter->pieces, name))
            pieces_expect_repeats(emitter->pieces, name);
    }
}
