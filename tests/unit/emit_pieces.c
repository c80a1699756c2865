/* The loader: which pieces a file gets, and how they read in each mode. */
#include "tests/unit/snippet.h"

#include "runtime/files.h"

static Unit *unit;
static Pieces *pieces;

static void start(int mode)
{
    unit = unit_new(&modes[mode].settings);
    pieces = pieces_new(unit);
}

static const char *written(void)
{
    Buffer out = {0};

    pieces_write_includes(pieces, &out);
    pieces_write(pieces, &out);
    return buffer_finish(&out, &unit->arena);
}

static size_t count_of(const char *text, const char *part)
{
    size_t count = 0;
    for (; (text = strstr(text, part)); text++)
        count++;
    return count;
}

static const char *resolved(const char *text, NumberType integer)
{
    return piece_text_resolve(unit, (Instance){integer, NUMBER_NONE}, text, strlen(text));
}

static void need_every_instance(const char *name)
{
    for (NumberType integer = NUMBER_I8; integer <= NUMBER_U64; integer++) {
        for (NumberType real = NUMBER_FLOAT; real <= NUMBER_DOUBLE; real++) {
            const char *instance =
                piece_text_name(unit, (Instance){integer, real}, name, piece_text_word(name));
            if (!unit->settings.freestanding || pieces_is_freestanding(pieces, instance))
                pieces_need(pieces, instance);
        }
    }
}

START_TEST(every_piece_compiles)
{
    const char *marker = "/* piece: ";
    Buffer output = {0};

    start(_i);
    for (size_t i = 0; i < runtime_file_count; i++)
        for (const char *name = runtime_files[i].text; (name = strstr(name, marker));)
            need_every_instance(name += strlen(marker));
    const char *text = written();
    compile_and_run(text, "-c -DTG_UNITS=2 -Wno-unused-function -Wno-unused-variable",
                    "echo compiled", &output);
    ck_assert_msg(strcmp(output.bytes, "compiled\n") == 0, "%.2000s", output.bytes);

    const char *notation[] = {"piece:",          "CX",       " FLAG ",  "RAISES",
                              "TAIL_CALL",       "_SUCCESS", "END_IN_", "TG_LIBRARY",
                              "TG_FREESTANDING", "S_SIGNED", "S_BYTE",  "S_FITS_INT",
                              "R_DOUBLE",        "\n\n\n"};
    for (size_t i = 0; i < COUNT_OF(notation); i++)
        ck_assert_msg(!strstr(text, notation[i]), "%s is left in the C", notation[i]);
    ck_assert_int_eq(strstr(text, "cx") != NULL, unit->settings.library);
    if (unit->settings.freestanding)
        ck_assert_uint_eq(count_of(text, "#include"),
                          count_of(text, "<stdbool.h>") + count_of(text, "<stddef.h>") +
                              count_of(text, "<limits.h>") + count_of(text, "<stdint.h>"));
    buffer_release(&output);
    unit_delete(unit);
}
END_TEST

START_TEST(piece_comes_once_after_those_it_needs)
{
    start(_i);
    pieces_need(pieces, "tg_div_i32");
    pieces_need(pieces, "tg_neg_i32");
    pieces_need(pieces, "tg_div_i32");
    const char *text = written();
    ck_assert_uint_eq(count_of(text, "#define tg_neg_i32"), 1);
    ck_assert_uint_eq(count_of(text, "static"), 1);
    ck_assert(strstr(text, "#define tg_neg_i32") < strstr(text, "tg_div_i32"));
    unit_delete(unit);
}
END_TEST

START_TEST(standard_name_brings_its_header)
{
    start(_i);
    ck_assert_str_eq(written(), "");
    pieces_need(pieces, "int32_t");
    pieces_need(pieces, "NULL");
    ck_assert_str_eq(written(), "#include <stddef.h>\n#include <stdint.h>\n");
    unit_delete(unit);
}
END_TEST

START_TEST(wide_types_bring_their_guards)
{
    start(_i);
    pieces_need(pieces, "tg_format_f32");
    ck_assert_uint_eq(count_of(written(), "#error \"this program needs"),
                      unit->settings.int_bits == 64 ? 2 : 1);
    pieces_need(pieces, "tg_format_f64");
    ck_assert_uint_eq(count_of(written(), "#error \"this program needs"), 3);
    unit_delete(unit);
}
END_TEST

START_TEST(hello_world_is_short_and_has_no_heap)
{
    start(_i);
    pieces_need(pieces, "tg_print");
    pieces_need(pieces, "tg_finish");
    ck_assert_uint_le(count_of(written(), "\n"), 20);
    ck_assert_ptr_null(strstr(written(), "stdlib.h"));
    unit_delete(unit);
}
END_TEST

START_TEST(piece_written_apart_is_left_out)
{
    Buffer header = {0};

    start(_i);
    pieces_need(pieces, "tg_print");
    pieces_write_apart(pieces, "tg_context", &header);
    ck_assert_ptr_nonnull(strstr(header.bytes, "} tg_host;"));
    ck_assert_ptr_null(strstr(written(), "} tg_host;"));
    buffer_release(&header);
    unit_delete(unit);
}
END_TEST

START_TEST(freestanding_lacks_the_c_library)
{
    bool freestanding = modes[_i].settings.freestanding;

    start(_i);
    ck_assert(!pieces_is_freestanding(pieces, "sqrt"));
    ck_assert(!pieces_is_freestanding(pieces, "tg_string_add_input"));
    ck_assert(pieces_is_freestanding(pieces, "tg_floor_f64"));
    ck_assert_int_eq(pieces_is_freestanding(pieces, "memcpy"), freestanding);
    ck_assert_int_eq(pieces_is_freestanding(pieces, "tg_string_add_f64"), freestanding);
    ck_assert_str_eq(written(), "");
    unit_delete(unit);
}
END_TEST

START_TEST(one_text_serves_both_modes)
{
    const char *text = "FLAG f(CX_PARAMETER int a)\n"
                       "{\n"
                       "    if (a)\n"
                       "        TAIL_CALL g(CX a, FLAGS);\n"
                       "    END_IN_SUCCESS\n"
                       "}\n\n";
    const char *in_library = "bool f(tg_context *cx, int a)\n"
                             "{\n"
                             "    if (a)\n"
                             "        return g(cx, a, FLAGS);\n"
                             "    return true;\n"
                             "}\n";
    const char *in_program = "void f(int a)\n"
                             "{\n"
                             "    if (a)\n"
                             "        g(a, FLAGS);\n"
                             "}\n";

    start(_i);
    ck_assert_str_eq(resolved(text, NUMBER_NONE), unit->settings.library ? in_library : in_program);
    unit_delete(unit);
}
END_TEST

START_TEST(only_our_conditions_are_settled)
{
    const char *text =
        "#if !S_SIGNED\n#ifdef A\nS_MAX\n#else\nf_S_x\n#endif\n#else\nS_type\n#endif\n";

    start(_i);
    ck_assert_str_eq(resolved(text, NUMBER_U8), "#ifdef A\nUINT8_MAX\n#else\nf_u8_x\n#endif\n");
    ck_assert_str_eq(resolved(text, NUMBER_I16), "int16_t\n");
    unit_delete(unit);
}
END_TEST

int main(void)
{
    const ModeTest tests[] = {
        {every_piece_compiles, EVERYWHERE},
        {piece_comes_once_after_those_it_needs, EVERYWHERE},
        {standard_name_brings_its_header, EVERYWHERE},
        {wide_types_bring_their_guards, EVERYWHERE},
        {hello_world_is_short_and_has_no_heap, IN_PROGRAMS},
        {piece_written_apart_is_left_out, IN_LIBRARIES},
        {freestanding_lacks_the_c_library, IN_LIBRARIES},
        {one_text_serves_both_modes, EVERYWHERE},
        {only_our_conditions_are_settled, EVERYWHERE},
    };
    return run_in_modes("emit_pieces", tests, COUNT_OF(tests));
}
