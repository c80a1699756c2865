/* Holds a child against its limits, in the same way on every host. */
#include "system/child.h"
#include "system/files.h"

#include <errno.h>

static bool exceeds(const char *path, size_t bytes)
{
    FileFacts facts;
    return path && bytes && system_facts(path, &facts) && (uint64_t)facts.size > bytes;
}

int child_limit_passed(const ChildFiles *files, unsigned seconds)
{
    if (files->limits.seconds && seconds > files->limits.seconds)
        return ETIMEDOUT;
    size_t bytes = files->limits.bytes;
    return exceeds(files->output, bytes) || exceeds(files->errors, bytes) ? EFBIG : 0;
}
