/* Stands in for the files that build.mk leaves out, and for what WASI lacks. */
#include "read/brane/yaml.h"
#include "read/read.h"

#include <stdlib.h>

/* The page asks for no dump. */
bool read_dump_concrete(Unit *unit, const Language *language, const Source *source, Buffer *out)
{
    (void)unit, (void)language, (void)source, (void)out;
    abort();
}

/* With no files, no Brane package is found to be read. */
YamlResult yaml_read(Unit *unit, const Source *source)
{
    (void)unit, (void)source;
    abort();
}

const Yaml *yaml_member(Arena *arena, const Yaml *mapping, const char *key)
{
    (void)arena, (void)mapping, (void)key;
    abort();
}

/* The arena's advice may be ignored. */
int madvise(void *start, size_t length, int advice)
{
    (void)start, (void)length, (void)advice;
    return 0;
}
