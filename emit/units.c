/* Deals a program's items out to its units. A function of the script, a variable or a large
   function of the library has one unit as its home. Anything else is copied into each unit that
   mentions it, so a unit's text follows from its own definitions alone. Unit 0 has the runtime, a
   library's entries and the script's C headers.

       static void game_step(void) {...}    becomes    void tg_game_step(void) {...}    at home
                                            and        TG_SHARED void tg_game_step(void); elsewhere
 */
#include "emit/units.h"

#include "emit/items.h"
#include "emit/parts.h"
#include "emit/piece_text.h"

#include <stdlib.h>
#include <string.h>

enum { LONGEST_COPIED = 24, COPIED = -1 };

typedef struct {
    Item item;
    Section section;
    uint32_t order; /* in the single file */
    int home;
    Position position; /* in the script, or 0 */
    unsigned added_to; /* the last unit that took it, plus 1 */
} Entry;

typedef LIST(Entry *) EntryList;

/* All that declares or defines one name. */
typedef struct {
    EntryList entries;
    Function *function;
} Symbol;

typedef struct {
    Emitter *emitter;
    Externals externals;
    Table symbols;
    EntryList entries;

    /* The unit being written. */
    unsigned unit;
    Buffer sections[SECTION_COUNT];
    EntryList waiting;
} Splitter;

static Symbol *symbol_named(Splitter *splitter, const char *name)
{
    Symbol *symbol = table_find(&splitter->symbols, name, strlen(name));
    if (!symbol) {
        symbol = ARENA_NEW(splitter->emitter->arena, Symbol);
        table_add(&splitter->symbols, splitter->emitter->arena, name, strlen(name), symbol);
    }
    return symbol;
}

static void read_section(Splitter *splitter, Section section, const char *text)
{
    Arena *arena = splitter->emitter->arena;
    Items items = items_cut(arena, text);
    FOR_EACH (Item, item, items) {
        Entry *entry = ARENA_NEW(arena, Entry);
        *entry = (Entry){*item, section, splitter->entries.count, COPIED, 0, 0};
        LIST_PUSH(arena, splitter->entries, entry);
        FOR_EACH (const char, name, item->names) {
            Symbol *symbol = symbol_named(splitter, name);
            LIST_PUSH(arena, symbol->entries, entry);
        }
    }
}

/* Homes */

/* What the library makes for a lambda stays with it, where C can inline the one in the other. */
static int home_of_instance(Emitter *emitter, const Function *function, const char *name)
{
    for (uint32_t i = 0; function && i < function->parameters.count; i++) {
        const Type *type = function->parameters.items[i]->type;
        if (type->kind == TYPE_CALLABLE && unit_for_position(emitter, type->span.start))
            return (int)unit_for_position(emitter, type->span.start);
    }
    return (int)unit_for_name(emitter, name);
}

static int home_of(Emitter *emitter, const Entry *entry, const Function *function)
{
    const Item *item = &entry->item;
    const char *name = item->names.items[0];
    if (function && unit_for_function(emitter, function))
        return (int)unit_for_function(emitter, function);
    if (!item->is_static)
        return 0;
    if (entry->section == SECTION_GLOBALS)
        return (int)unit_for_name(emitter, emitter->program->source->label);
    /* Only the definition of a table tells its size. */
    if (item->kind == ITEM_VARIABLE &&
        (memchr(item->text, '[', item->head) || strncmp(name, "tg_text_", strlen("tg_text_")) == 0))
        return COPIED;
    if (item->kind == ITEM_FUNCTION && !item_has_state(item) &&
        (item_lines(item) <= LONGEST_COPIED || item_has_word(item, "TG_HOT")))
        return COPIED;
    return home_of_instance(emitter, function, name);
}

/* A prototype without the names of parameters is better, since an edit may change those. */
static const char *shared_declaration(Emitter *emitter, const Symbol *symbol)
{
    Item first = symbol->entries.items[0]->item;
    if (symbol->function)
        first = (Item){
            .text = text_of(emitter, "%s;\n", function_prototype(emitter, symbol->function))};
    return item_declaration(emitter->arena, &first,
                            first.kind == ITEM_VARIABLE ? "extern TG_SHARED " : "TG_SHARED ");
}

/* Leaves the symbol one declaration, for any unit that mentions it. */
static void share(Splitter *splitter, Symbol *symbol, Entry *definition)
{
    Emitter *emitter = splitter->emitter;
    Entry *declaration = ARENA_NEW(emitter->arena, Entry);
    *declaration = (Entry){.item = {.lead = "", .text = shared_declaration(emitter, symbol)},
                           .section = SECTION_SHARED,
                           .order = definition->order,
                           .home = COPIED};
    symbol->entries.items[0] = declaration;
    symbol->entries.count = 1;
    definition->item.text = item_with_linkage(emitter->arena, &definition->item, "");
    externals_add(&splitter->externals, definition->item.names.items[0]);
}

static void place(Splitter *splitter, Entry *entry)
{
    const Item *item = &entry->item;
    bool is_definition = item->kind == ITEM_FUNCTION || item->kind == ITEM_VARIABLE;
    if (entry->section == SECTION_FOREIGN)
        entry->home = 0;
    if (!is_definition)
        return;
    Symbol *symbol = symbol_named(splitter, item->names.items[0]);
    if (entry->section != SECTION_FOREIGN)
        entry->home = home_of(splitter->emitter, entry, symbol->function);
    else if (symbol->entries.items[0]->section == SECTION_FOREIGN)
        return;
    if (symbol->function && !symbol->function->is_library)
        entry->position = symbol->function->span.start + 1;
    if (entry->home != COPIED && item->is_static)
        share(splitter, symbol, entry);
}

/* Writing */

/* What it mentions goes first, if it did in the single file. */
static void add_entry(Splitter *splitter, Entry *entry)
{
    if (entry->added_to == splitter->unit + 1)
        return;
    entry->added_to = splitter->unit + 1;
    for (const char *word = entry->item.text; (word = items_next_word(word));) {
        size_t length = piece_text_word(word);
        const Symbol *symbol = table_find(&splitter->symbols, word, length);
        for (uint32_t i = 0; symbol && i < symbol->entries.count; i++) {
            Entry *other = symbol->entries.items[i];
            if (other->home != COPIED)
                continue;
            if (other->section < entry->section || other->order < entry->order)
                add_entry(splitter, other);
            else
                LIST_PUSH(splitter->emitter->arena, splitter->waiting, other);
        }
        word += length;
    }
    Buffer *out = &splitter->sections[entry->section];
    buffer_put(out, entry->item.lead);
    externals_write(&splitter->externals, out, entry->item.text);
}

/* The library's functions go by name and the script's as it has them, whoever calls whom. */
static int in_stable_order(const void *first, const void *second)
{
    const Entry *one = *(Entry *const *)first, *other = *(Entry *const *)second;
    if (one->home != other->home)
        return one->home < other->home ? -1 : 1;
    if (one->home <= 0)
        return one->order < other->order ? -1 : 1;
    if (one->position != other->position)
        return one->position < other->position ? -1 : 1;
    return strcmp(one->item.names.items[0], other->item.names.items[0]);
}

static void write_sections(Splitter *splitter, Buffer *out)
{
    for (Section section = 0; section < SECTION_COUNT; section++) {
        Buffer *text = &splitter->sections[section];
        if (text->length > 0 && section == SECTION_EXTERNS)
            buffer_format(out, "%s%s%s", OPEN_C_LINKAGE, text->bytes, CLOSE_C_LINKAGE);
        else if (text->length > 0)
            buffer_format(out, "%s%s", text->bytes[0] == '\n' ? "" : "\n", text->bytes);
        buffer_release(text);
    }
}

/* A unit that is left over from a larger number of them defines nothing. */
static void write_unit(Splitter *splitter, Buffer *out)
{
    Emitter *emitter = splitter->emitter;
    unsigned unit = splitter->unit;
    FOR_EACH (Entry, entry, splitter->entries) {
        if (entry->home == (int)unit)
            add_entry(splitter, entry);
        while (splitter->waiting.count > 0)
            add_entry(splitter, splitter->waiting.items[--splitter->waiting.count]);
    }
    write_banner(emitter, out);
    buffer_put(out, unit ? "" : "#define TG_RUNTIME_UNIT\n");
    include_runtime(emitter, out);
    if (unit)
        buffer_format(out, "#if TG_UNITS >= %u\n", unit);
    if (pieces_is_needed(emitter->pieces, "tg_all_parts"))
        externals_write(&splitter->externals,
                        &splitter->sections[unit ? SECTION_FOREIGN : SECTION_CONSTANTS],
                        parts_table(emitter, unit));
    write_sections(splitter, out);
    buffer_put(out, unit ? "#endif\n" : "");
}

void write_units(Emitter *emitter, const char *header, Buffer *sections, Buffer *out)
{
    Splitter splitter = {.emitter = emitter, .externals = {.emitter = emitter}};
    unsigned count = emitter->settings->units;
    externals_add(&splitter.externals, "tg_all_parts");
    for (unsigned unit = 1; unit <= count; unit++)
        externals_add(&splitter.externals, text_of(emitter, "tg_parts_%u", unit));
    header = shared_header(&splitter.externals, header);
    externals_write(&splitter.externals, &emitter->unit->runtime, header);

    FOR_EACH (Function, function, emitter->program->functions)
        if (function->body)
            symbol_named(&splitter, c_name(emitter, function))->function = function;
    symbol_named(&splitter, "main")->function = emitter->program->main;
    for (Section section = 0; section < SECTION_COUNT; section++)
        read_section(&splitter, section, buffer_finish(&sections[section], emitter->arena));
    FOR_EACH (Entry, entry, splitter.entries)
        place(&splitter, entry);
    if (splitter.entries.count > 0)
        qsort((void *)splitter.entries.items, splitter.entries.count,
              sizeof *splitter.entries.items, in_stable_order);

    write_unit(&splitter, out);
    for (splitter.unit = 1; splitter.unit <= count; splitter.unit++) {
        Buffer text = {0};
        write_unit(&splitter, &text);
        LIST_PUSH(emitter->arena, emitter->unit->units, buffer_finish(&text, emitter->arena));
    }
}
