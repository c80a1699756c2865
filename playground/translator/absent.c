/* Stands in for the files that build.mk leaves out, and for the operating system. */
#include "read/brane/yaml.h"
#include "read/read.h"
#include "system/files.h"
#include "system/memory.h"

#include <stdlib.h>
#include <string.h>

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

/* The linker drops `disk_files`, which leaves only these two calls of src/system. */
void system_prefer_huge_pages(void *start, size_t length)
{
    (void)start, (void)length;
}

SystemTask *system_prepare_pages(void *start, size_t length)
{
    (void)start, (void)length;
    return NULL;
}

void system_await(SystemTask *task)
{
    (void)task;
}

const char *system_describe_error(Arena *arena, int number)
{
    return arena_format(arena, "%s", strerror(number));
}
