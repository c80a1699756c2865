/* Cuts C into items. It reads only what the emitter and the runtime write, so it needs to know
   brackets and directives, but no types. */
#include "emit/items.h"

#include "base/text.h"
#include "emit/piece_text.h"

#include <assert.h>

static bool is_word(const char *text, const char *word)
{
    return text_starts_with(text, word) && piece_text_word(text) == strlen(word);
}

const char *items_end_of_line(const char *text)
{
    while (*text && *text != '\n')
        text = text[0] == '\\' && text[1] == '\n' ? text + 2 : piece_text_skip(text);
    return text;
}

static const char *skip_space(const char *text)
{
    for (;;) {
        text += strspn(text, " \n");
        if (*text == '#')
            text = items_end_of_line(text);
        else if (text_starts_with(text, "/*"))
            text = piece_text_skip(text);
        else
            return text;
    }
}

/* The braces of a linkage specification belong to no item. */
static const char *skip_lead(const char *text)
{
    static const char opening[] = "extern \"C\" {";
    for (text = skip_space(text); *text == '}' || text_starts_with(text, opening);)
        text = skip_space(text + (*text == '}' ? 1 : strlen(opening)));
    return text;
}

static const char *next_token(const char *token)
{
    return skip_space(piece_text_skip(token));
}

static const char *after_brackets(const char *token)
{
    unsigned depth = 0;
    for (; *token; token = next_token(token)) {
        if (strchr("([{", *token))
            depth++;
        else if (strchr(")]}", *token) && --depth == 0)
            return token + 1;
    }
    return token;
}

static void add_name(Arena *arena, Item *item, const char *word)
{
    LIST_PUSH(arena, item->names, arena_text(arena, word, piece_text_word(word)));
}

static void add_enumerators(Arena *arena, Item *item, const char *token)
{
    for (; *token != '}'; token = next_token(token))
        if (*token == '{' || *token == ',')
            add_name(arena, item, next_token(token));
}

/* Notes the word if it is what a declarator or a tag declares. */
static void read_word(Arena *arena, Item *item, const char *word)
{
    const char *next = next_token(word);
    if (is_word(word, "enum") && *next == '{') {
        item->kind = ITEM_TYPE;
        add_enumerators(arena, item, next);
    } else if (is_word(word, "typedef")) {
        item->kind = ITEM_TYPE;
    } else if (is_word(word, "static")) {
        item->is_static = true;
    } else if (*next == '(' && (is_word(word, "TG_C") || *next_token(next) == '*')) {
        add_name(arena, item, items_next_word(next));
        item->kind = item->kind ? item->kind : ITEM_PROTOTYPE;
    } else if (strchr(";,=[({", *next) && !is_word(word, "struct") && !is_word(word, "union") &&
               !text_starts_with(word, "__a") && !text_starts_with(word, "TG_")) {
        add_name(arena, item, word);
        if (!item->kind && *next == '(')
            item->kind = ITEM_PROTOTYPE;
        else if (!item->kind)
            item->kind = *next == '{' ? ITEM_TYPE : ITEM_VARIABLE;
    }
}

/* Gives the end of the item that starts here. */
static const char *read_item(Arena *arena, Item *item, const char *start)
{
    const char *token = start;
    while (*token && *token != ';') {
        bool is_body = *token == '{' && item->kind == ITEM_PROTOTYPE;
        if (!item->head && (is_body || *token == '='))
            item->head = (size_t)(token - start);
        if (is_body) {
            item->kind = ITEM_FUNCTION;
            return after_brackets(token);
        }
        if (!item->head && piece_text_word(token) > 0)
            read_word(arena, item, token);
        token = strchr("([{", *token) ? skip_space(after_brackets(token)) : next_token(token);
    }
    return token + (*token == ';');
}

Items items_cut(Arena *arena, const char *text)
{
    Items items = {0};
    while (*text) {
        Item *item = ARENA_NEW(arena, Item);
        const char *start = skip_lead(text), *end = *start ? read_item(arena, item, start) : start;
        end = items_end_of_line(end);
        end += *end == '\n';
        item->lead = arena_text(arena, text, (size_t)(start - text));
        item->text = arena_text(arena, start, (size_t)(end - start));
        LIST_PUSH(arena, items, item);
        text = end;
    }
    return items;
}

const char *items_next_word(const char *text)
{
    while (*text && (piece_text_word(text) == 0 || (*text >= '0' && *text <= '9')))
        text = piece_text_skip(text);
    return *text ? text : NULL;
}

static const char *find_word(const char *text, const char *word)
{
    while ((text = items_next_word(text)) && !is_word(text, word))
        text += piece_text_word(text);
    return text;
}

bool item_has_word(const Item *item, const char *word)
{
    return find_word(item->text, word) != NULL;
}

size_t item_lines(const Item *item)
{
    size_t lines = 0;
    for (const char *at = item->text; (at = strchr(at, '\n')); at++)
        lines += at[1] != '#';
    return lines;
}

/* In `static const char *name`, only the characters are constant. */
static bool is_constant(const char *declaration)
{
    const char *end = declaration + strcspn(declaration, "=[;"), *start = end;
    while (start > declaration && *start != '*')
        start--;
    const char *qualifier = find_word(start, "const");
    return qualifier && qualifier < end;
}

bool item_has_state(const Item *item)
{
    if (item->kind == ITEM_VARIABLE)
        return strchr(item->text, '{') && !item->head ? true : !is_constant(item->text);
    for (const char *at = item->text + item->head; item->head && (at = find_word(at, "static"));)
        if (!is_constant(at++))
            return true;
    return false;
}

static const char *relinked(Arena *arena, const char *text, const char *linkage)
{
    const char *word = find_word(text, "static");
    assert(word);
    const char *rest = word + strlen("static ");
    /* C gives an inline function no external definition. */
    if (!find_word(linkage, "static") && (is_word(rest, "TG_INLINE") || is_word(rest, "TG_HOT")))
        rest = strchr(rest, ' ') + 1;
    return arena_format(arena, "%.*s%s%s", (int)(word - text), text, linkage, rest);
}

const char *item_with_linkage(Arena *arena, const Item *item, const char *linkage)
{
    return relinked(arena, item->text, linkage);
}

const char *item_declaration(Arena *arena, const Item *item, const char *linkage)
{
    size_t length = item->head;
    if (length == 0)
        return item_with_linkage(arena, item, linkage);
    while (strchr(" \n", item->text[length - 1]))
        length--;
    return relinked(arena, arena_format(arena, "%.*s;\n", (int)length, item->text), linkage);
}
