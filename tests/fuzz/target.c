/* Takes any bytes through to C, or to errors. */
#include "target.h"

#include "base/diag_print.h"
#include "base/unicode.h"
#include "workspace/translate.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

static bool mentions(const char *text, size_t length, const char *option)
{
    size_t size = strlen(option);
    for (size_t at = 0; at + size <= length; at++)
        if (text[at] == '-' && text[at + 1] == '-' && strncmp(text + at, option, size) == 0)
            return true;
    return false;
}

/* An input names its options as a test program does, so a finding needs nothing but its file. */
static Settings settings_for(const Language *language, const char *text, size_t length)
{
    bool library = mentions(text, length, "--header");
    bool freestanding = mentions(text, length, "--freestanding");
    bool test_laws = !library && mentions(text, length, "--laws");
    bool has_frames = !library && language_has_frames(language);
    bool has_screen = !library && !freestanding && language_has_screen(language);
    return (Settings){
        .confined = true,
        .int_bits = mentions(text, length, "--int-bits=16")   ? 16
                    : mentions(text, length, "--int-bits=32") ? 32
                                                              : language_int_bits(language),
        .frames = has_frames && mentions(text, length, "--frames") ? 3 : 0,
        .library = library,
        .unchecked = mentions(text, length, "--unchecked"),
        .count_steps = mentions(text, length, "--count-steps"),
        .freestanding = freestanding,
        .line_directives = mentions(text, length, "--line-directives"),
        .show_vars = mentions(text, length, "--show-vars"),
        .screen = has_screen && mentions(text, length, "--screen"),
        .print_last = !library && !test_laws && mentions(text, length, "--eval"),
        .test_laws = test_laws,
    };
}

static bool is_plain_text(const char *text, size_t length)
{
    for (size_t at = 0; at < length;) {
        Character character = unicode_decode(text + at, length - at);
        if (character.code != '\n' && character.code != '\t' &&
            !unicode_is_printable(character.code))
            return false;
        at += character.length;
    }
    return true;
}

static void print_errors(const Unit *unit)
{
    char *text;
    size_t length;
    FILE *stream = open_memstream(&text, &length);
    diag_print(unit, stream, false);
    fclose(stream);
    assert(length > 0 && is_plain_text(text, length));
    free(text);
}

bool fuzz_translate(const char *language_name, const char *text, size_t length, Buffer *c)
{
    const Language *language = language_named(language_name);
    assert(language);
    Settings settings = settings_for(language, text, length);
    Unit *unit = unit_new(&settings);
    unit->files = &disk_files;
    Buffer header = {0};
    const char *problem;
    const Source *source = source_add(unit, "input", text, length, &problem);
    bool is_accepted = source && translate(unit, language, source, GOAL_C, c, &header);
    if (is_accepted)
        assert(!diag_failed(unit) && is_plain_text(c->bytes, c->length));
    else if (source)
        print_errors(unit);
    buffer_release(&header);
    unit_delete(unit);
    return is_accepted;
}
