/* The standard streams, which a script shares with C and with other processes. What it prints
   waits in the C library's buffer, so anything that writes around that buffer would overtake it. */
#include "base/c_words.h"
#include "emit/emitter.h"

#include <string.h>

static bool is_among(const Emitter *emitter, const char *list, const char *word)
{
    return word && strstr(list, arena_format(emitter->arena, " %s ", word));
}

static bool uses_stdout(const Emitter *emitter, const Function *function)
{
    if (function->kind == FUNCTION_PIECE)
        return strncmp(function->name->text, "tg_print", strlen("tg_print")) == 0;
    return function->kind == FUNCTION_EXTERN &&
           is_among(emitter, " printf putchar puts ", function->name->text);
}

static bool anything_uses_stdout(Emitter *emitter)
{
    const FunctionList *functions = &emitter->program->functions;
    while (emitter->silent_functions < functions->count &&
           !uses_stdout(emitter, functions->items[emitter->silent_functions]))
        emitter->silent_functions++;
    return emitter->silent_functions < functions->count;
}

/* Most of the C library writes through the buffer or not at all. Other C may do anything. */
static bool keeps_output_in_order(const Emitter *emitter, const Function *function)
{
    if (is_among(emitter, " _Exit abort dprintf perror quick_exit system ", function->name->text))
        return false;
    if (!function->header)
        return c_library_signature(function->name->text) != NULL;
    return is_among(emitter,
                    " complex.h ctype.h fenv.h inttypes.h math.h stdint.h stdio.h stdlib.h string.h"
                    " strings.h tgmath.h time.h wchar.h wctype.h ",
                    function->header);
}

const char *flush_before(Emitter *emitter, const Function *function)
{
    if (emitter->settings->freestanding || function->is_hook || !anything_uses_stdout(emitter))
        return NULL;
    if (is_among(emitter, " getchar getchar_unlocked ", function->name->text))
        return need(emitter, "tg_flush_prompt");
    bool may_wait = is_among(emitter, " getwchar scanf ", function->name->text);
    return may_wait || !keeps_output_in_order(emitter, function) ? need(emitter, "tg_flush") : NULL;
}

static bool is_ascii(const char *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++)
        if ((unsigned char)bytes[i] >= 0x80)
            return false;
    return true;
}

static bool holds_unicode(const Node *node)
{
    FOR_EACH (Node, operand, node->operands)
        if (holds_unicode(operand))
            return true;
    if (node->kind == NODE_VARIABLE && node->variable->rom)
        return holds_unicode(node->variable->rom);
    return node->kind == NODE_TEXT && !is_ascii(node->bytes, node->index);
}

static bool brings_unicode(const Emitter *emitter, const Function *function)
{
    if (function->kind == FUNCTION_PIECE)
        return is_among(emitter,
                        " tg_argument tg_string_add_env tg_string_add_file tg_string_add_byte"
                        " tg_os_drain tg_os_next_name tg_os_read tg_os_resolve tg_os_variable ",
                        function->name->text);
    if (!function->body)
        return function->glue ||
               (function->kind == FUNCTION_EXTERN && function->result->kind == TYPE_STRING);
    /* A run-time error shows the file's name. */
    const Source *source =
        function->span.start ? source_at(emitter->unit, function->span.start) : NULL;
    return holds_unicode(function->body) ||
           (source && !is_ascii(source->label, strlen(source->label)));
}

static bool takes_string(Types *types, const Function *function)
{
    FOR_EACH (Variable, parameter, function->parameters)
        if (type_find_kind(types, parameter->type, TYPE_STRING))
            return true;
    return false;
}

bool may_print_unicode(const Emitter *emitter)
{
    FOR_EACH (Function, function, emitter->program->functions)
        if (brings_unicode(emitter, function) ||
            ((emitter->settings->library || function->c_name) && function->is_exported &&
             takes_string(&emitter->program->types, function)))
            return true;
    return false;
}
