/* The user's store of built programs. An entry is an executable or its C, followed by its own hash,
   which a loader ignores. Entries appear by renaming, so parallel runs need no lock. */
#include "cli/cache.h"

#include "cli/file.h"
#include "cli/path.h"
#include "system/files.h"
#include "system/interrupt.h"
#include "system/process.h"

#include <stdlib.h>
#include <string.h>

static const char *cache_home(Arena *arena)
{
    const char *chosen = system_variable("XDG_CACHE_HOME");
    return chosen && system_is_absolute(chosen) ? chosen : system_cache_home(arena);
}

/* Makes what is missing, though not inside another user's folder: under sudo, that would leave
   the user with a cache that only root can write. */
static bool make_folder(Arena *arena, const char *path)
{
    FileFacts facts;
    if (system_exists(path))
        return true;
    const char *parent = path_folder(arena, path);
    if (strcmp(parent, path) == 0 || !make_folder(arena, parent) || !system_facts(parent, &facts))
        return false;
    if (!facts.is_ours && !facts.is_superusers)
        return false;
    return system_make_folder(path, 0700) || system_exists(path);
}

/* We run what we find in the folder, so nobody else may have a way in. */
static bool make_private(const char *folder)
{
    FileFacts facts;
    if (!system_link_facts(folder, &facts) || facts.kind != FILE_IS_FOLDER || !facts.is_ours)
        return false;
    return (facts.mode & 077) == 0 || system_set_mode(folder, 0700);
}

const char *cache_entry(Arena *arena, const Digest *fingerprint)
{
    const char *home = cache_home(arena);
    if (!home)
        return NULL;
    const char *folder = path_join(arena, home, "tangor");
    if (!make_folder(arena, folder) || !make_private(folder))
        return NULL;
    return path_join(arena, folder, fingerprint->hex);
}

static bool is_sealed(const Buffer *contents)
{
    if (contents->length < DIGEST_LENGTH)
        return false;
    size_t length = contents->length - DIGEST_LENGTH;
    Digest seal = sha256(contents->bytes, length);
    return memcmp(contents->bytes + length, seal.hex, DIGEST_LENGTH) == 0;
}

bool cache_read(const char *entry, Buffer *contents)
{
    int descriptor = system_open(entry, OPEN_READ_ENTRY);
    if (descriptor < 0)
        return false;
    FileFacts facts;
    bool sound = system_open_facts(descriptor, &facts) && facts.kind == FILE_IS_REGULAR &&
                 facts.is_ours && facts.size <= CACHE_MOST_BYTES &&
                 file_read(descriptor, contents) && is_sealed(contents);
    if (sound) {
        system_touch(entry);
        contents->length -= DIGEST_LENGTH;
        contents->bytes[contents->length] = '\0';
    } else {
        buffer_release(contents);
    }
    system_close(descriptor);
    return sound;
}

bool cache_holds(const char *entry)
{
    Buffer contents = {0};
    bool sound = cache_read(entry, &contents);
    buffer_release(&contents);
    return sound;
}

typedef struct {
    const char *path;
    struct timespec used;
    int64_t size;
} Entry;

typedef LIST(Entry) Entries;

/* A draft that a killed process left is listed too, and so goes in its turn. */
static Entries list_entries(Arena *arena, const char *folder)
{
    Entries entries = {0};
    FolderNames names = {0};
    system_list(arena, folder, &names);
    FOR_EACH (const char, name, names) {
        const char *path = path_join(arena, folder, name);
        FileFacts facts;
        if (system_link_facts(path, &facts) && facts.kind == FILE_IS_REGULAR)
            LIST_PUSH(arena, entries, ((Entry){path, facts.modified, facts.size}));
    }
    return entries;
}

static int newest_first(const void *first, const void *second)
{
    const struct timespec *one = &((const Entry *)first)->used;
    const struct timespec *other = &((const Entry *)second)->used;
    if (one->tv_sec != other->tv_sec)
        return one->tv_sec > other->tv_sec ? -1 : 1;
    return (one->tv_nsec < other->tv_nsec) - (one->tv_nsec > other->tv_nsec);
}

static void trim(Arena *arena, const char *folder)
{
    Entries entries = list_entries(arena, folder);
    if (entries.count == 0)
        return;
    qsort(entries.items, entries.count, sizeof *entries.items, newest_first);
    intmax_t bytes = 0;
    for (uint32_t i = 0; i < entries.count; i++) {
        bytes += entries.items[i].size;
        if (i >= CACHE_MOST_ENTRIES || bytes > CACHE_MOST_BYTES)
            system_remove_file(entries.items[i].path);
    }
}

bool cache_store(Arena *arena, const char *entry, const Buffer *contents)
{
    if (contents->length > CACHE_MOST_BYTES / 2)
        return false;
    Buffer sealed = {0};
    buffer_add(&sealed, contents->bytes, contents->length);
    buffer_put(&sealed, sha256(contents->bytes, contents->length).hex);

    interrupt_hold();
    const char *draft = file_draft(arena, entry, &sealed, 0700);
    bool stored = draft && system_rename(draft, entry);
    if (draft && !stored)
        system_remove_file(draft);
    interrupt_release();

    buffer_release(&sealed);
    trim(arena, path_folder(arena, entry));
    return stored;
}
