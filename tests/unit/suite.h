/* What the suites share: a fresh unit for each test, and a `main`. */
#ifndef TANGOR_TESTS_UNIT_SUITE_H
#define TANGOR_TESTS_UNIT_SUITE_H

#include "base/buffer.h"
#include "base/diag_print.h"

#include <check.h>
#include <stdlib.h>
#include <string.h>

/* Runs a test once for each row of a table, with the row's position in `_i`. */
#define ADD_TABLE_TEST(tests, test, table) tcase_add_loop_test(tests, test, 0, (int)COUNT_OF(table))

static Unit *unit;

static inline void open_unit(void)
{
    unit = unit_new(&(Settings){.int_bits = 64});
}

static inline void close_unit(void)
{
    unit_delete(unit);
}

static inline Source *add_bytes(const char *bytes, size_t length)
{
    const char *problem = "";
    Source *source = source_add(unit, "test.tg", bytes, length, &problem);
    ck_assert_msg(source, "%s", problem);
    return source;
}

static inline Source *add_text(const char *text)
{
    return add_bytes(text, strlen(text));
}

static inline const char *repeated(const char *text, size_t count)
{
    Buffer out = {0};
    while (count-- > 0)
        buffer_put(&out, text);
    return buffer_finish(&out, &unit->arena);
}

/* The unit's errors, as the user would see them. */
static inline const char *printed_errors(bool colour)
{
    char *bytes = NULL;
    size_t length = 0;
    FILE *stream = open_memstream(&bytes, &length);
    ck_assert_ptr_nonnull(stream);
    diag_print(unit, stream, colour);
    fclose(stream);
    const char *text = arena_text(&unit->arena, bytes, length);
    free(bytes);
    return text;
}

static inline void assert_errors_hold(const char *part)
{
    const char *errors = printed_errors(false);
    ck_assert_msg(strstr(errors, part), "no \"%s\" in:\n%.1000s", part, errors);
}

static inline int run_suite(const char *name, TCase *tests)
{
    tcase_add_checked_fixture(tests, open_unit, close_unit);
    tcase_set_timeout(tests, 30);
    Suite *suite = suite_create(name);
    suite_add_tcase(suite, tests);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    int failures = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}

#endif
