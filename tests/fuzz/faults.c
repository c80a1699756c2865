/* Plants the fault that $FUZZ_FAULT names, so that a test can show that a target finds it. The
   linker's --wrap sends the calls here. */
#include "emit/emit.h"
#include "format/format.h"
#include "lsp/transport.h"
#include "read/c/bind.h"

#include <stdlib.h>
#include <string.h>

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
bool __real_emit_program(Program *program, Buffer *out, Buffer *header);
bool __wrap_emit_program(Program *program, Buffer *out, Buffer *header);
bool __real_format_source(Unit *unit, const Source *source, Buffer *out);
bool __wrap_format_source(Unit *unit, const Source *source, Buffer *out);
void __real_c_bind(Buffer *out, const CHeader *header, const char *name, const FileProvider *files);
void __wrap_c_bind(Buffer *out, const CHeader *header, const char *name, const FileProvider *files);
void __real_transport_send(Transport *transport, json_t *message);
void __wrap_transport_send(Transport *transport, json_t *message);
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

static bool is_planted(const char *fault)
{
    const char *planted = getenv("FUZZ_FAULT");
    return planted && strcmp(planted, fault) == 0;
}

static void perhaps_put(Buffer *out, const char *fault, const char *text)
{
    if (is_planted(fault))
        buffer_put(out, text);
}

bool __wrap_emit_program(Program *program, Buffer *out, Buffer *header)
{
    for (volatile bool hangs = is_planted("hang"); hangs;)
        continue;
    bool is_emitted = __real_emit_program(program, out, header);
    perhaps_put(out, "control character", "/* \033 */\n");
    perhaps_put(out, "invalid C", "int broken = ;\n");
    return is_emitted;
}

bool __wrap_format_source(Unit *unit, const Source *source, Buffer *out)
{
    bool is_formatted = __real_format_source(unit, source, out);
    if (is_formatted) {
        perhaps_put(out, "added statement", "\nf()\n");
        perhaps_put(out, "added comment", "// more\n");
    }
    return is_formatted;
}

void __wrap_c_bind(Buffer *out, const CHeader *header, const char *name, const FileProvider *files)
{
    __real_c_bind(out, header, name, files);
    perhaps_put(out, "broken extern", "extern fun (\n");
    perhaps_put(out, "unknown type", "extern \"h.h\" var planted: Unknown\n");
}

void __wrap_transport_send(Transport *transport, json_t *message)
{
    json_t *result = json_object_get(message, "result");
    json_t *end = json_object_get(json_object_get(result, "range"), "end");
    if (is_planted("long range"))
        json_object_set_new(end, "character", json_integer(9999));
    if (is_planted("lost answer") && result)
        json_decref(message);
    else
        __real_transport_send(transport, message);
}
