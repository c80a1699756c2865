/* The table of languages, and the reading of one file in any of them. */
#include "read/language.h"

#include "read/syntax.h"

#include <string.h>

static const Language *const languages[] = {&tangor_language, &brane_language, &shark_language,
                                            &kalmar_language};

const Language *language_named(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(languages); i++)
        if (strcmp(languages[i]->name, name) == 0)
            return languages[i];
    return NULL;
}

static bool equals_in_any_case(const char *text, const char *lower)
{
    for (; *lower; text++, lower++)
        if ((*text >= 'A' && *text <= 'Z' ? *text - 'A' + 'a' : *text) != *lower)
            return false;
    return !*text;
}

const Language *language_of_path(const char *path)
{
    const char *dot = strrchr(path, '.');
    for (size_t i = 0; dot && i < COUNT_OF(languages); i++)
        if (equals_in_any_case(dot, languages[i]->extension))
            return languages[i];
    return NULL;
}

const Name *module_name_of(Unit *unit, const char *path)
{
    const char *slash = strrchr(path, '/');
    const char *base = slash ? slash + 1 : path;
    const char *dot = strrchr(base, '.');
    return unit_name_of(unit, base, dot && dot > base ? (size_t)(dot - base) : strlen(base));
}

unsigned language_int_bits(const Language *language)
{
    return language->int_bits ? language->int_bits : 64;
}

bool language_has_frames(const Language *language)
{
    return language->has_frames;
}

bool language_has_screen(const Language *language)
{
    return language->has_screen;
}

Module *read_module(Unit *unit, const Language *language, const Source *source)
{
    return read_module_of(unit, language, source, NULL);
}

Module *read_module_of(Unit *unit, const Language *language, const Source *source, const File *file)
{
    uint32_t errors_before = unit->error_count;
    SyntaxTree tree;
    if (!syntax_parse(unit, language, source, &tree))
        return NULL;
    Module *module = ARENA_NEW(&unit->arena, Module);
    *module = (Module){.source = source,
                       .name = module_name_of(unit, source->path),
                       .library = language->name,
                       .rules = &language->rules};
    tree.module = module;
    tree.file = file;
    module->body = language->read(unit, &tree);
    syntax_release(&tree);
    if (module->body && unit->error_count > errors_before)
        return NULL;
    if (module->body)
        module->body->module = module;
    FOR_EACH (Source, own, unit->sources)
        if (own == source)
            own->wording = language->wording;
    return module->body ? module : NULL;
}
