/* The parts of the command that have a contract of their own. */
#include "cli/compiler.h"
#include "cli/depfile.h"
#include "cli/path.h"
#include "cli/sha256.h"
#include "suite.h"

static const char *join(const Words *words, const char *separator)
{
    Buffer text = {0};
    FOR_EACH (const char, word, *words)
        buffer_format(&text, "%s%s", word_at ? separator : "", word);
    return buffer_finish(&text, &unit->arena);
}

static const struct {
    const char *text;
    const char *words;
} splits[] = {
    {" \t cc\n -g  ", "cc|-g"},
    {"'my cc' \"-DA=b c\"", "my cc|-DA=b c"},
    {"-DA='\"x y\"'z '' end", "-DA=\"x y\"z||end"},
    {"a\\ b \"\\\"\\n\" '\\'", "a b|\"\\n|\\"},
    {"$HOME * ; last\\", "$HOME|*|;|last\\"},
};

START_TEST(words_split_as_in_a_shell)
{
    Words words = {0};
    ck_assert(words_split(&words, &unit->arena, splits[_i].text));
    ck_assert_str_eq(join(&words, "|"), splits[_i].words);
}
END_TEST

START_TEST(an_open_quote_is_refused)
{
    Words words = {0};
    ck_assert(!words_split(&words, &unit->arena, "cc 'open"));
}
END_TEST

static const struct {
    const char *command;
    const char *arguments;
} calls[] = {
    {"gcc-12 -O0", "gcc-12 -O2 -ffp-contract=off -O0 -iquoted -o out in -lm"},
    {"ccache clang -lz", "ccache clang -O2 -ffp-contract=off -iquoted -o out in -lz -lm"},
    {"testcc -c", "testcc -O2 -ffp-contract=off -c -iquoted -o out in"},
    {"/opt/tcc", "/opt/tcc -Id -o out in -lm"},
    {"avr-gcc", "avr-gcc -Os -ffp-contract=off -iquoted -o out in -lm"},
    {"cl65 -t sim6502", "cl65 -O -t sim6502 -Id -o out in"},
    {"sdcc -mz80", "sdcc -mz80 -Id -o out in"},
    {"clang -target wasm32-wasi",
     "clang -O2 -ffp-contract=off -Wl,-z,stack-size=16777216 -Wl,--stack-first "
     "-target wasm32-wasi -iquoted -o out in -lm"},
};

START_TEST(flags_suit_the_family)
{
    Compiler compiler;
    ck_assert(compiler_init(&compiler, &unit->arena, calls[_i].command, NULL));
    words_add(&compiler.include_folders, &unit->arena, "d");
    Words arguments = compiler_arguments(&compiler, "in", "out");
    ck_assert_str_eq(join(&arguments, " "), calls[_i].arguments);
}
END_TEST

START_TEST(paths_come_apart)
{
    ck_assert_str_eq(path_extension("a.b/c.d.tg"), ".tg");
    ck_assert_str_eq(path_extension("a.b/.hidden"), "");
    ck_assert_str_eq(path_folder(&unit->arena, "a/b/c"), "a/b");
    ck_assert_str_eq(path_folder(&unit->arena, "/c"), "/");
    ck_assert_str_eq(path_folder(&unit->arena, "c"), ".");
}
END_TEST

START_TEST(depfile_escapes_names)
{
    Words sources = {0};
    Buffer text = {0};
    words_add(&sources, &unit->arena, "a\\ b");
    words_add(&sources, &unit->arena, "c:#$");
    ck_assert(depfile_write(&text, NULL, "o o", &sources));
    ck_assert_str_eq(text.bytes, "o\\ o: \\\n  a\\\\\\ b \\\n  c\\:\\#$$\nc\\:\\#$$:\n");
    ck_assert(!depfile_write(&text, NULL, "two\nlines", &sources));
    buffer_release(&text);
}
END_TEST

/* Runs of the letter a, on both sides of the lengths at which the padding needs another block. */
static const struct {
    size_t length;
    const char *hash;
} hashes[] = {
    {0, "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855"},
    {55, "9f4390f8d30c2dd92ec9f095b65e2b9ae9b0a925a5258e241c9f1e910f734318"},
    {56, "b35439a4ac6f0948b6d6f9e3c6af0f5f590ce20f1bde7090ef7970686ec6738a"},
    {64, "ffe054fe7ae0cb6dc65c3af9b61d5209f439851db43d0ba5997337df154668eb"},
    {1000, "41edece42d63e8d9bf515a9ba6932e1c20cbc9f5a5d134645adb5db1b9737ea3"},
};

START_TEST(sha256_matches_known_hashes)
{
    size_t length = hashes[_i].length;
    Digest digest = sha256(memset(arena_alloc(&unit->arena, length + 1), 'a', length), length);
    ck_assert_str_eq(digest.hex, hashes[_i].hash);
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("parts");
    ADD_TABLE_TEST(tests, words_split_as_in_a_shell, splits);
    tcase_add_test(tests, an_open_quote_is_refused);
    ADD_TABLE_TEST(tests, flags_suit_the_family, calls);
    tcase_add_test(tests, paths_come_apart);
    tcase_add_test(tests, depfile_escapes_names);
    ADD_TABLE_TEST(tests, sha256_matches_known_hashes, hashes);
    return run_suite("cli", tests);
}
