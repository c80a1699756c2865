/* The patterns form rows. The first column is split by case, each case's parts become new
   columns, and a gap is a choice that leaves no row. */
#include "check/types/coverage.h"

#include "base/buffer.h"

/* Rows, columns and gaps are lists that share their tails. */
typedef struct Cell {
    const void *value;
    const struct Cell *next;
} Cell;

typedef LIST(const Cell *) Rows;

/* Past this, the arms count as not covering, and the user is asked for a last `_`. */
enum { MOST_WORK = 1000000 };

typedef struct {
    Arena *arena;
    uint32_t work;
} Search;

static const Node any = {.kind = NODE_WILDCARD};

static bool is_any(const Node *pattern)
{
    return pattern->kind == NODE_WILDCARD || pattern->kind == NODE_TARGET;
}

static const Cell *cell(Search *search, const void *value, const Cell *next)
{
    Cell *made = ARENA_NEW(search->arena, Cell);
    made->value = value;
    made->next = next;
    return made;
}

/* Counts an integer from its type's least value. */
static uint64_t offset_of(const Type *type, uint64_t bits)
{
    return number_is_signed(type->number) ? bits + number_max(type->number) + 1 : bits;
}

/* The offsets of the first and last integer that a pattern matches. False means that it has none.
 */
static bool range_of(const Node *pattern, uint64_t *low, uint64_t *high)
{
    if (pattern->kind != NODE_TESTS || !type_is_integer(pattern->type))
        return false;
    const Node *last = LIST_LAST(pattern->operands);
    *low = offset_of(pattern->type, OPERAND(OPERAND(pattern, 0), 1)->number.bits);
    *high = offset_of(pattern->type, OPERAND(last, 1)->number.bits);
    return last->op == OP_LT ? (*high)-- > *low : *high >= *low;
}

static uint32_t case_count(const Type *type)
{
    if (type->kind == TYPE_ENUM || type->kind == TYPE_OPTIONAL)
        return type->cases.count;
    return type->kind == TYPE_BOOL ? 2 : type->kind == TYPE_TUPLE;
}

static TypeList parts_of(Search *search, const Type *type, uint32_t index)
{
    TypeList parts = {0};
    if (type->kind == TYPE_OPTIONAL && index == CASE_SOME)
        LIST_PUSH(search->arena, parts, type->element);
    const Type *record = type->kind == TYPE_ENUM ? type->cases.items[index]->payload : type;
    FOR_EACH (Field, field, record->fields)
        LIST_PUSH(search->arena, parts, field->type);
    return parts;
}

/* Takes the case's parts off the front of a gap, and puts the whole case there. */
static const Cell *describe_case(Search *search, const Type *type, uint32_t index, uint32_t parts,
                                 const Cell *gap)
{
    Buffer text = {0};
    bool is_bare = type->kind == TYPE_OPTIONAL || parts == 0;
    if (type->kind == TYPE_BOOL)
        buffer_put(&text, index ? "true" : "false");
    else if (type->kind == TYPE_ENUM || (type->kind == TYPE_OPTIONAL && index == CASE_NULL))
        buffer_put(&text, type->cases.items[index]->name->text);
    for (uint32_t i = 0; i < parts; i++, gap = gap->next)
        buffer_format(&text, "%s%s", is_bare ? "" : i ? ", " : "(", (const char *)gap->value);
    buffer_put(&text, is_bare ? "" : ")");
    return cell(search, buffer_finish(&text, search->arena), gap);
}

static const Cell *find_gap(Search *search, const Cell *columns, const Rows *rows);

static const Cell *find_gap_in_case(Search *search, const Cell *columns, const Rows *rows,
                                    uint32_t index)
{
    TypeList parts = parts_of(search, columns->value, index);
    const Cell *inner = columns->next;
    for (uint32_t i = parts.count; i-- > 0;)
        inner = cell(search, parts.items[i], inner);
    Rows kept = {0};
    FOR_EACH (const Cell, row, *rows) {
        const Node *head = row->value;
        if (!is_any(head) && (head->kind == NODE_TESTS || head->index != index))
            continue;
        const Cell *opened = row->next;
        for (uint32_t i = parts.count; i-- > 0;)
            opened =
                cell(search, !is_any(head) && i < head->operands.count ? OPERAND(head, i) : &any,
                     opened);
        LIST_PUSH(search->arena, kept, opened);
    }
    const Cell *gap = find_gap(search, inner, &kept);
    return gap ? describe_case(search, columns->value, index, parts.count, gap) : NULL;
}

/* Looks among the rows that match the integer at `offset`, or only those that match anything. */
static const Cell *find_gap_at(Search *search, const Cell *columns, const Rows *rows,
                               const uint64_t *offset)
{
    Rows kept = {0};
    FOR_EACH (const Cell, row, *rows) {
        const Node *head = row->value;
        uint64_t low, high;
        if (is_any(head) ||
            (offset && range_of(head, &low, &high) && low <= *offset && *offset <= high))
            LIST_PUSH(search->arena, kept, row->next);
    }
    const Cell *gap = find_gap(search, columns->next, &kept);
    return gap ? cell(search, "_", gap) : NULL;
}

/* A gap among integers starts at the least value, or just past the end of some range. */
static const Cell *find_gap_in_integers(Search *search, const Cell *columns, const Rows *rows)
{
    const Type *type = columns->value;
    uint64_t most = offset_of(type, number_max(type->number)), offset = 0;
    const Cell *gap = find_gap_at(search, columns, rows, &offset);
    for (uint32_t i = 0; !gap && i < rows->count; i++) {
        uint64_t low, high;
        if (range_of(rows->items[i]->value, &low, &high) && high < most)
            gap = find_gap_at(search, columns, rows, &(uint64_t){high + 1});
    }
    return gap;
}

static bool matches_anything(const Cell *row)
{
    while (row && is_any(row->value))
        row = row->next;
    return !row;
}

static const Cell *find_gap(Search *search, const Cell *columns, const Rows *rows)
{
    static const Cell end = {"", NULL};
    static const Rows no_rows = {0};
    if (!columns)
        return rows->count > 0 ? NULL : &end;
    /* Some matches take exponential time to decide. One with a row of `_` alone never does. */
    FOR_EACH (const Cell, row, *rows)
        if (matches_anything(row))
            return NULL;
    if ((search->work += rows->count + 1) > MOST_WORK)
        rows = &no_rows;
    const Type *type = columns->value;
    bool tests_column = false;
    FOR_EACH (const Cell, row, *rows)
        tests_column |= !is_any(row->value);
    const Cell *gap = find_gap_at(search, columns, rows, NULL);
    if (!gap || !tests_column)
        return gap;
    if (type_is_integer(type))
        return find_gap_in_integers(search, columns, rows);
    for (uint32_t i = 0; i < case_count(type); i++) {
        gap = find_gap_in_case(search, columns, rows, i);
        if (gap)
            break;
    }
    return gap;
}

const char *coverage_find_gap(Arena *arena, Type *type, const NodeList *patterns)
{
    Search *search = &(Search){arena, 0};
    Rows rows = {0};
    FOR_EACH (const Node, pattern, *patterns)
        LIST_PUSH(search->arena, rows, cell(search, pattern, NULL));
    const Cell *gap = find_gap(search, cell(search, type, NULL), &rows);
    return !gap ? NULL : search->work > MOST_WORK ? "_" : gap->value;
}
