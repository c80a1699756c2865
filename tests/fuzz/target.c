/* Takes any bytes through to C, or to errors. */
#include "target.h"

#include "base/diag_print.h"
#include "base/unicode.h"
#include "workspace/translate.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

void fuzz_require(bool holds, const char *promise)
{
    if (!holds) {
        fprintf(stderr, "broken promise: %s\n", promise);
        abort();
    }
}

static bool mentions(const char *text, size_t length, const char *option)
{
    size_t size = strlen(option);
    for (size_t at = 0; at + size <= length; at++)
        if (text[at] == '-' && text[at + 1] == '-' && strncmp(text + at, option, size) == 0)
            return true;
    return false;
}

static const Target *target_in(const char *text, size_t length)
{
    static const char *const options[] = {"--target=6502", "--target=avr", "--target=wasm"};
    for (size_t i = 0; i < COUNT_OF(options); i++)
        if (mentions(text, length, options[i]))
            return target_named(strchr(options[i], '=') + 1);
    return NULL;
}

static unsigned int_bits_in(const Language *language, const char *text, size_t length)
{
    const Target *target = target_in(text, length);
    if (mentions(text, length, "--int-bits=16"))
        return 16;
    if (mentions(text, length, "--int-bits=32"))
        return 32;
    return target && target->int_bits ? target->int_bits : language_int_bits(language);
}

/* An input names its options as a test program does, so a finding needs nothing but its file. */
static Settings settings_for(const Language *language, const char *text, size_t length)
{
    bool library = mentions(text, length, "--header");
    bool freestanding = mentions(text, length, "--freestanding");
    bool test_laws = !library && mentions(text, length, "--laws");
    bool runs_tests = !library && !test_laws && !freestanding && mentions(text, length, "--test");
    bool is_plain_program = !library && !test_laws && !runs_tests;
    bool has_frames = !library && language_has_frames(language);
    bool has_screen = !library && !freestanding && language_has_screen(language);
    return (Settings){
        .confined = true,
        .verifies = true,
        .target = target_in(text, length),
        .for_cc65 = mentions(text, length, "--target=6502") || mentions(text, length, "--cc=cl65"),
        .int_bits = int_bits_in(language, text, length),
        .frames = has_frames && mentions(text, length, "--frames") ? 3 : 0,
        .library = library,
        .unchecked = !runs_tests && mentions(text, length, "--unchecked"),
        .count_steps = mentions(text, length, "--count-steps"),
        .freestanding = freestanding,
        .line_directives = mentions(text, length, "--line-directives"),
        .show_vars = !runs_tests && mentions(text, length, "--show-vars"),
        .screen = has_screen && mentions(text, length, "--screen"),
        .print_last = is_plain_program && mentions(text, length, "--eval"),
        .test_laws = test_laws,
        .runs_tests = runs_tests,
    };
}

bool fuzz_is_plain(const Buffer *text)
{
    for (size_t at = 0; at < text->length;) {
        Character character = unicode_decode(text->bytes + at, text->length - at);
        if (character.code != '\n' && character.code != '\t' &&
            !unicode_is_printable(character.code))
            return false;
        at += character.length;
    }
    return true;
}

static void print_diagnostics(const Unit *unit, bool is_accepted)
{
    Buffer printed = {0};
    FILE *stream = open_memstream(&printed.bytes, &printed.length);
    diag_print(unit, stream, false);
    fclose(stream);
    fuzz_require(is_accepted != diag_failed(unit), "a refusal has an error, and nothing else has");
    fuzz_require(is_accepted || printed.length > 0, "an error is printed");
    fuzz_require(fuzz_is_plain(&printed), "a diagnostic is plain text");
    free(printed.bytes);
}

bool fuzz_translate_in(Unit *unit, const char *language, const char *text, size_t length, Buffer *c)
{
    const char *problem;
    const Source *source = source_add(unit, "input", text, length, &problem);
    if (!source)
        return false;
    Buffer header = {0};
    bool is_accepted = translate(unit, language_named(language), source, GOAL_C, c, &header);
    print_diagnostics(unit, is_accepted);
    fuzz_require(!is_accepted || (fuzz_is_plain(c) && fuzz_is_plain(&header)),
                 "the C is plain text");
    buffer_release(&header);
    return is_accepted;
}

bool fuzz_translate(const char *language, const char *text, size_t length, Buffer *c)
{
    assert(language_named(language));
    Settings settings = settings_for(language_named(language), text, length);
    Unit *unit = unit_new(&settings);
    unit->files = &disk_files;
    bool is_accepted = fuzz_translate_in(unit, language, text, length, c);
    unit_delete(unit);
    return is_accepted;
}
