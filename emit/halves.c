/* Unlike units, the halves leave the script's functions and variables static, beside all that is
   small enough to inline. C then optimises them much as it would in one file. Without an optimiser,
   all that can go to the library does.

       static void tg_read_line(...) {...}    becomes    void tg_read_line(...);          in the
   script and        void tg_read_line(...) {...}     in the library */
#include "emit/halves.h"

#include "base/buffer.h"
#include "base/table.h"
#include "base/text.h"
#include "emit/items.h"
#include "emit/piece_text.h"

/* In lines. What a loop calls stays with the script, unless it is too long to gain by inlining. */
enum { LONGEST_KEPT = 5, LONGEST_REPEATED = 24, LEAST_WORTH_MOVING = 150 };
/* The lines that a function which asks to be inlined may add, over all of the script's calls. */
enum { MOST_COPIED = 200 };
/* A function's head and braces, which inlining leaves out. */
enum { FRAME_LINES = 3 };

typedef enum { SCRIPT, LIBRARY, SIDES } Side;

typedef struct Symbol {
    const char *name;
    LIST(struct Symbol *) mentions, users;
    size_t lines;  /* of its longest definition as a function */
    size_t weight; /* those, with the lines that C could inline into it; 0 until it is needed */
    bool is_inline, is_apart, has_state, is_variable;
    bool needs_script;
    bool is_repeated;   /* a loop or a recursion may call it */
    bool is_given_text; /* some call passes a literal, for which C could specialise it */
    bool is_used[SIDES];
    bool is_shared; /* the library defines it for the script */
} Symbol;

typedef struct {
    Arena *arena;
    bool is_optimised;
    Table by_name;
    LIST(Symbol *) symbols;
} Cutter;

static Symbol *symbol_at(Cutter *cutter, const char *word)
{
    size_t length = piece_text_word(word);
    Symbol *symbol = table_find(&cutter->by_name, word, length);
    if (!symbol) {
        symbol = ARENA_NEW(cutter->arena, Symbol);
        symbol->name = arena_text(cutter->arena, word, length);
        table_add(&cutter->by_name, cutter->arena, word, length, symbol);
        LIST_PUSH(cutter->arena, cutter->symbols, symbol);
    }
    return symbol;
}

/* A name at file scope has a prefix, and so an underscore. */
static void note_mentions(Cutter *cutter, Symbol *symbol, const char *text)
{
    for (; (text = items_next_word(text)); text += piece_text_word(text)) {
        if (!memchr(text, '_', piece_text_word(text)))
            continue;
        Symbol *other = symbol_at(cutter, text);
        LIST_PUSH(cutter->arena, symbol->mentions, other);
        LIST_PUSH(cutter->arena, other->users, symbol);
    }
}

/* The emitter and the runtime indent the body of a loop. */
static void note_loops(Cutter *cutter, const Item *item)
{
    size_t loop = 0;
    for (const char *line = item->text + item->head, *end; *line; line = end + (*end == '\n')) {
        size_t indent = strspn(line, " ");
        end = items_end_of_line(line);
        if (indent > 0 && indent <= loop && line[indent] != '}')
            loop = 0;
        if (!loop &&
            (text_starts_with(line + indent, "for (") ||
             text_starts_with(line + indent, "while (") || text_starts_with(line + indent, "do {")))
            loop = indent;
        for (const char *word = line; loop && (word = items_next_word(word)) && word < end;) {
            symbol_at(cutter, word)->is_repeated = true;
            word += piece_text_word(word);
        }
    }
}

static void note_literals(Cutter *cutter, const char *text)
{
    Symbol *callee = NULL;
    for (; (text = items_next_word(text)); text += piece_text_word(text)) {
        bool is_literal = text_starts_with(text, "TG_TEXT(") || text_starts_with(text, "tg_text_");
        if (is_literal && callee)
            callee->is_given_text = true;
        else if (text[piece_text_word(text)] == '(')
            callee = symbol_at(cutter, text);
    }
}

static void read_macros(Cutter *cutter, const char *lead)
{
    static const char start[] = "#define ";
    for (const char *end = lead; (lead = strstr(end, start));) {
        end = items_end_of_line(lead);
        lead += strlen(start);
        note_mentions(cutter, symbol_at(cutter, lead),
                      arena_text(cutter->arena, lead, (size_t)(end - lead)));
    }
}

/* Whether it is called from outside the file. */
static bool is_entry(const Item *item)
{
    return item->kind == ITEM_FUNCTION &&
           (!item->is_static || item_has_word(item, "__constructor__"));
}

static void read_item(Cutter *cutter, const Item *item)
{
    read_macros(cutter, item->lead);
    FOR_EACH (const char, name, item->names) {
        Symbol *symbol = symbol_at(cutter, name);
        note_mentions(cutter, symbol, item->text);
        if (item->kind != ITEM_FUNCTION && (item->kind != ITEM_VARIABLE || !item->is_static))
            continue;
        symbol->is_variable |= item->kind == ITEM_VARIABLE;
        symbol->has_state |= item_has_state(item);
        symbol->needs_script |= is_entry(item) || !text_starts_with(name, "tg_");
        symbol->is_inline |= item_has_word(item, "TG_INLINE") || item_has_word(item, "TG_HOT");
        symbol->is_apart |= item_has_word(item, "TG_COLD") || item_has_word(item, "TG_NOINLINE");
        if (item->kind != ITEM_FUNCTION)
            continue;
        symbol->lines = item_lines(item) > symbol->lines ? item_lines(item) : symbol->lines;
        /* Only a function in or near a recursion has this parameter. */
        symbol->is_repeated |= item_has_word(item, "depth");
        note_loops(cutter, item);
        note_literals(cutter, item->text + item->head);
    }
}

static void tie_to_script(const Symbol *symbol)
{
    FOR_EACH (Symbol, user, symbol->users) {
        if (!user->needs_script) {
            user->needs_script = true;
            tie_to_script(user);
        }
    }
}

static void repeat_callees(const Symbol *symbol)
{
    FOR_EACH (Symbol, other, symbol->mentions) {
        if (!other->is_repeated && !symbol->is_apart) {
            other->is_repeated = true;
            repeat_callees(other);
        }
    }
}

static bool can_move(const Cutter *cutter, Symbol *symbol);

/* A short function may bring much with it, as a map's `put` does. */
static size_t weight_of(const Cutter *cutter, Symbol *symbol)
{
    if (symbol->weight > 0 || symbol->lines == 0)
        return symbol->weight;
    size_t weight = symbol->weight = symbol->lines;
    FOR_EACH (Symbol, other, symbol->mentions)
        if (other != symbol && !other->is_apart && !can_move(cutter, other) &&
            weight_of(cutter, other) > FRAME_LINES)
            weight += other->weight - FRAME_LINES;
    return symbol->weight = weight;
}

static bool is_dear_to_inline(const Cutter *cutter, Symbol *symbol)
{
    size_t copies = 0, weight = weight_of(cutter, symbol);
    FOR_EACH (Symbol, user, symbol->users)
        copies += user->needs_script;
    return !symbol->is_given_text && weight > LONGEST_REPEATED && weight * copies > MOST_COPIED;
}

static bool can_move(const Cutter *cutter, Symbol *symbol)
{
    if (symbol->needs_script || symbol->is_variable)
        return false;
    if (!cutter->is_optimised)
        return symbol->lines > 0;
    if (symbol->is_inline)
        return is_dear_to_inline(cutter, symbol);
    if (symbol->is_apart || symbol->has_state)
        return true;
    if (!symbol->is_repeated)
        return weight_of(cutter, symbol) > LONGEST_KEPT;
    return (symbol->is_given_text ? symbol->lines : weight_of(cutter, symbol)) > LONGEST_REPEATED;
}

static void use(const Cutter *cutter, Symbol *symbol, Side side)
{
    if (side == SCRIPT && can_move(cutter, symbol)) {
        symbol->is_shared = true;
        side = LIBRARY;
    }
    if (symbol->is_used[side])
        return;
    symbol->is_used[side] = true;
    FOR_EACH (Symbol, other, symbol->mentions)
        use(cutter, other, side);
}

/* False means that some state would exist twice, or that little has moved. */
static bool share_state(const Cutter *cutter)
{
    size_t moved = 0;
    FOR_EACH (Symbol, symbol, cutter->symbols) {
        if (symbol->has_state && symbol->is_used[SCRIPT] && symbol->is_used[LIBRARY]) {
            if (!symbol->is_variable)
                return false;
            symbol->is_shared = true;
        }
        moved += symbol->is_used[SCRIPT] ? 0 : symbol->is_used[LIBRARY] * symbol->lines;
    }
    return moved >= LEAST_WORTH_MOVING;
}

/* The library has none of the script's comments, which an edit may change. */
static void write_directives(Buffer *out, const char *lead)
{
    while (*lead) {
        const char *end = items_end_of_line(lead);
        end += *end == '\n';
        if (*lead != '\n' && !text_starts_with(lead, "/*") && !text_starts_with(lead, "#line"))
            buffer_add(out, lead, (size_t)(end - lead));
        lead = end;
    }
}

static void write_item(Cutter *cutter, Buffer *out, const Item *item)
{
    Arena *arena = cutter->arena;
    bool is_shared = false, is_in_library = false;
    /* Without its optimiser, GCC compiles even a static function that nothing calls. */
    bool is_in_script = !item->is_static || item->names.count == 0;
    FOR_EACH (const char, name, item->names) {
        is_shared |= item->is_static && symbol_at(cutter, name)->is_shared;
        is_in_script |= symbol_at(cutter, name)->is_used[SCRIPT] || !strchr(name, '_');
        /* A word without an underscore is not followed, and may be an extern's name. */
        is_in_library |= symbol_at(cutter, name)->is_used[LIBRARY] ||
                         (item->kind == ITEM_PROTOTYPE && !item->is_static) ||
                         (item->kind == ITEM_VARIABLE && text_starts_with(item->text, "extern "));
    }
    buffer_put(&out[SCRIPT], item->lead);
    if (is_shared)
        buffer_put(&out[SCRIPT], item_declaration(arena, item, "extern "));
    else if (is_in_script)
        buffer_put(&out[SCRIPT], item->text);
    write_directives(&out[LIBRARY], item->lead);
    if (is_in_library)
        buffer_put(&out[LIBRARY], is_shared ? item_with_linkage(arena, item, "") : item->text);
}

bool halves_cut(Arena *arena, const char *text, bool is_optimised, Halves *halves)
{
    Cutter cutter = {.arena = arena, .is_optimised = is_optimised};
    Items items = items_cut(arena, text);
    FOR_EACH (Item, item, items)
        read_item(&cutter, item);
    FOR_EACH (Symbol, symbol, cutter.symbols) {
        if (symbol->needs_script)
            tie_to_script(symbol);
        if (symbol->is_repeated)
            repeat_callees(symbol);
    }
    FOR_EACH (Item, item, items)
        if (is_entry(item))
            use(&cutter, symbol_at(&cutter, item->names.items[0]), SCRIPT);
    if (!share_state(&cutter))
        return false;
    Buffer out[SIDES] = {{0}};
    FOR_EACH (Item, item, items)
        write_item(&cutter, out, item);
    *halves = (Halves){buffer_finish(&out[SCRIPT], arena), buffer_finish(&out[LIBRARY], arena)};
    return true;
}
