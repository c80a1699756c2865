/* The table of languages, and the reading of one file in any of them. */
#include "read/language.h"

#include "base/diag.h"
#include "read/allowances.h"
#include "read/damage.h"
#include "read/syntax.h"
#include "system/names.h"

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
    const char *base = system_base_name(path);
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

Module *module_new(Unit *unit, const Language *language, const Source *source)
{
    Module *module = ARENA_NEW(&unit->arena, Module);
    *module = (Module){.source = source,
                       .name = module_name_of(unit, source->path),
                       .library = language->name,
                       .rules = &language->rules};
    return module;
}

Module *read_module(Unit *unit, const Language *language, const Source *source)
{
    Module *module = module_new(unit, language, source);
    return read_body(unit, language, module, NULL) && module->damage.count == 0 ? module : NULL;
}

bool read_body(Unit *unit, const Language *language, Module *module, const File *file)
{
    SyntaxTree tree;
    if (!syntax_parse(unit, language, module->source, &tree))
        return false;
    allowances_read(unit, &tree);
    for (uint32_t i = 0; i < tree.repairs.count; i++)
        damage_add(unit, module, tree.repairs.items[i]);
    if (tree.repairs.count > 0 && language->reader_checks_types)
        damage_add_all(unit, module);
    tree.module = module;
    tree.file = file;
    uint32_t first = unit->diagnostics.count;
    module->body = language->read(unit, &tree);
    syntax_release(&tree);
    damage_filter_reading(unit, module, first);
    FOR_EACH (Source, own, unit->sources)
        if (own == module->source)
            own->wording = language->wording;
    if (module->damage.count > 0 && language->reader_checks_types)
        damage_add_all(unit, module);
    if (!module->body || diag_is_flooded(unit))
        return false;
    module->body->module = module;
    return true;
}
