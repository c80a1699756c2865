#include "base/c_definitions.h"

#include "base/source.h"

#include <string.h>

/* A library that is all in its header defines its functions under such a macro. */
static bool asks_for_bodies(const char *name)
{
    return strstr(name, "_IMPL") != NULL;
}

void c_write_definitions(Buffer *out, const Unit *unit, bool is_for_host)
{
    FOR_EACH (const Source, source, unit->sources)
        FOR_EACH (const CDefinition, macro, source->c_definitions)
            if (!is_for_host || !asks_for_bodies(macro->name))
                buffer_format(out, "#ifndef %s\n#define %s %s\n#endif\n", macro->name, macro->name,
                              macro->value);
}
