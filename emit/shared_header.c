/* The header that a program's units share. Small pieces stay static, so that C can inline them. The
   others, and all variables, are defined only where TG_RUNTIME_UNIT is.

       static int tg_argc;    becomes    TG_STATE int tg_game_argc; */
#include "base/text.h"
#include "emit/items.h"
#include "emit/piece_text.h"
#include "emit/units.h"

enum { LONGEST_INLINABLE = 24 };

/* In these, I stands for the type of `int`. */
static const char common_arithmetic[] = "tg_add_I tg_sub_I tg_mul_I tg_neg_I tg_invert_I tg_div_I "
                                        "tg_rem_I tg_shl_I tg_sar_I tg_shr_I tg_compare_I TG_HOT";
static const char common_values[] =
    "tg_check tg_check_index tg_check_slice tg_check_inclusive_slice tg_nearer tg_alloc tg_free "
    "tg_resize tg_capacity TG_TEXT tg_string_drop tg_string_copy tg_string_add tg_string_add_I "
    "tg_string_reserve tg_string_slice tg_string_view tg_string_equal tg_string_compare memset";
static const char common_output[] = "tg_print tg_print_literal tg_print_I";

static void need_all(Emitter *emitter, const char *names)
{
    const char *suffix = number_suffix(emitter->program->types.integer->number);
    for (; (names = items_next_word(names)); names += piece_text_word(names)) {
        int length = (int)piece_text_word(names);
        bool is_template = text_starts_with(names + length - 2, "_I");
        const char *name =
            text_of(emitter, "%.*s%s", length - is_template, names, is_template ? suffix : "");
        pieces_expect_repeats(emitter->pieces, name);
        need(emitter, name);
    }
}

void need_common_pieces(Emitter *emitter)
{
    need_all(emitter, common_arithmetic);
    if (emitter->settings->freestanding || emitter->settings->stateless)
        return;
    need_all(emitter, common_values);
    if (!emitter->settings->library)
        need_all(emitter, common_output);
}

static bool is_external(const Externals *externals, const char *name)
{
    return table_find(&externals->by_name, name, strlen(name)) != NULL;
}

static bool is_taken(const Externals *externals, const char *name)
{
    return table_find(&externals->taken, name, strlen(name)) ||
           name_is_taken(externals->emitter, name) || pieces_has(externals->emitter->pieces, name);
}

/* No C library's names start with tg_, and no other script's with this one's prefix. */
void externals_add(Externals *externals, const char *name)
{
    Emitter *emitter = externals->emitter;
    const char *prefix = emitter->program->prefix, *rest = name;
    const char *const starts[] = {"tg_", "own_", text_of(emitter, "%s_", prefix)};
    if (is_external(externals, name))
        return;
    for (size_t i = 0; i < COUNT_OF(starts); i++)
        rest += text_starts_with(rest, starts[i]) ? strlen(starts[i]) : 0;
    const char *wanted = text_of(emitter, "tg_%s_%s", prefix, rest), *external = wanted;
    for (unsigned count = 2; is_taken(externals, external); count++)
        external = text_of(emitter, "%s_%u", wanted, count);
    table_add(&externals->by_name, emitter->arena, name, strlen(name), (void *)external);
    table_add(&externals->taken, emitter->arena, external, strlen(external), (void *)external);
}

void externals_write(const Externals *externals, Buffer *out, const char *text)
{
    for (const char *word = text; (word = items_next_word(word));) {
        size_t length = piece_text_word(word);
        const char *external = table_find(&externals->by_name, word, length);
        if (external) {
            buffer_add(out, text, (size_t)(word - text));
            buffer_put(out, external);
            text = word + length;
        }
        word += length;
    }
    buffer_put(out, text);
}

static bool is_for_all(const Item *item)
{
    if (item_has_state(item))
        return true;
    if (item->kind != ITEM_FUNCTION || item_has_word(item, "TG_INLINE") ||
        item_has_word(item, "TG_HOT"))
        return false;
    return item_has_word(item, "TG_COLD") || item_has_word(item, "TG_NOINLINE") ||
           item_lines(item) > LONGEST_INLINABLE;
}

/* In C++, a variable whose type has no name cannot be defined elsewhere. */
static const char *state_of(Emitter *emitter, const Item *item)
{
    const char *text = item_with_linkage(emitter->arena, item, "TG_STATE ");
    const char *brace = strstr(text, "struct {");
    if (!brace)
        return text;
    brace += strlen("struct ");
    return text_of(emitter, "%.*s%s_type %s", (int)(brace - text), text, item->names.items[0],
                   brace);
}

static void write_once(Buffer *out, const char *definition)
{
    buffer_format(out, "#ifdef TG_RUNTIME_UNIT\n%s#endif\n", definition);
}

static void write_item(const Externals *externals, Buffer *out, const Item *item)
{
    Arena *arena = externals->emitter->arena;
    buffer_put(out, item->lead);
    if (!item->is_static && item->head) {
        write_once(out, item->text);
    } else if (!item->is_static) {
        buffer_put(out, item->text);
    } else if (!is_external(externals, item->names.items[0])) {
        buffer_put(out, item_with_linkage(arena, item, "static TG_MAYBE_UNUSED "));
    } else if (item->kind == ITEM_VARIABLE && !item->head) {
        buffer_put(out, state_of(externals->emitter, item));
    } else {
        bool is_variable = item->kind == ITEM_VARIABLE;
        buffer_put(out,
                   item_declaration(arena, item, is_variable ? "extern TG_SHARED " : "TG_SHARED "));
        if (item->head)
            write_once(out, item_with_linkage(arena, item, ""));
    }
}

const char *shared_header(Externals *externals, const char *text)
{
    Items items = items_cut(externals->emitter->arena, text);
    FOR_EACH (Item, item, items)
        if (item->is_static && is_for_all(item))
            FOR_EACH (const char, name, item->names)
                externals_add(externals, name);
    Buffer out = {0};
    FOR_EACH (Item, item, items)
        write_item(externals, &out, item);
    return buffer_finish(&out, externals->emitter->arena);
}
