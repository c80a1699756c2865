/* The patterns form rows. The first column is split by case, each case's parts become new
   columns, and a gap is a choice that leaves no row. */
#include "check/coverage.h"

#include "base/buffer.h"

/* Rows, columns and gaps are lists that share their tails. */
typedef struct Cell {
    const void *value;
    const struct Cell *next;
} Cell;

typedef LIST(const Cell *) Rows;

/* Past this, the arms count as not covering, and the user is asked for a last `_`. */
enum { MOST_WORK = 1000000 };

static const Pattern any = {.kind = PATTERN_ANY};

static const Cell *cell(Program *program, const void *value, const Cell *next)
{
    Cell *made = ARENA_NEW(program->arena, Cell);
    made->value = value;
    made->next = next;
    return made;
}

uint64_t coverage_offset(const Type *type, uint64_t bits)
{
    return number_is_signed(type->number) ? bits + number_max(type->number) + 1 : bits;
}

static uint32_t case_count(const Type *type)
{
    if (type->kind == TYPE_ENUM || type->kind == TYPE_OPTIONAL)
        return type->cases.count;
    return type->kind == TYPE_BOOL ? 2 : type->kind == TYPE_TUPLE;
}

static TypeList parts_of(Program *program, const Type *type, uint32_t index)
{
    TypeList parts = {0};
    if (type->kind == TYPE_OPTIONAL && index == CASE_SOME)
        LIST_PUSH(program->arena, parts, type->element);
    const Type *record = type->kind == TYPE_ENUM ? type->cases.items[index]->payload : type;
    FOR_EACH (Field, field, record->fields)
        LIST_PUSH(program->arena, parts, field->type);
    return parts;
}

/* Takes the case's parts off the front of a gap, and puts the whole case there. */
static const Cell *describe_case(Program *program, const Type *type, uint32_t index, uint32_t parts,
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
    return cell(program, buffer_finish(&text, program->arena), gap);
}

static const Cell *find_gap(Program *program, const Cell *columns, const Rows *rows);

static const Cell *find_gap_in_case(Program *program, const Cell *columns, const Rows *rows,
                                    uint32_t index)
{
    TypeList parts = parts_of(program, columns->value, index);
    const Cell *inner = columns->next;
    for (uint32_t i = parts.count; i-- > 0;)
        inner = cell(program, parts.items[i], inner);
    Rows kept = {0};
    FOR_EACH (const Cell, row, *rows) {
        const Pattern *head = row->value;
        if (head->kind != PATTERN_ANY && (head->kind != PATTERN_CASE || head->index != index))
            continue;
        const Cell *opened = row->next;
        for (uint32_t i = parts.count; i-- > 0;)
            opened = cell(program, i < head->parts.count ? head->parts.items[i] : &any, opened);
        LIST_PUSH(program->arena, kept, opened);
    }
    const Cell *gap = find_gap(program, inner, &kept);
    return gap ? describe_case(program, columns->value, index, parts.count, gap) : NULL;
}

/* Looks among the rows that match the integer at `offset`, or only those that match anything. */
static const Cell *find_gap_at(Program *program, const Cell *columns, const Rows *rows,
                               const uint64_t *offset)
{
    Rows kept = {0};
    FOR_EACH (const Cell, row, *rows) {
        const Pattern *head = row->value;
        if (head->kind == PATTERN_ANY || (offset && head->kind == PATTERN_RANGE &&
                                          head->low <= *offset && *offset <= head->high))
            LIST_PUSH(program->arena, kept, row->next);
    }
    const Cell *gap = find_gap(program, columns->next, &kept);
    return gap ? cell(program, "_", gap) : NULL;
}

/* A gap among integers starts at the least value, or just past the end of some range. */
static const Cell *find_gap_in_integers(Program *program, const Cell *columns, const Rows *rows)
{
    const Type *type = columns->value;
    uint64_t most = coverage_offset(type, number_max(type->number)), offset = 0;
    const Cell *gap = find_gap_at(program, columns, rows, &offset);
    for (uint32_t i = 0; !gap && i < rows->count; i++) {
        const Pattern *head = rows->items[i]->value;
        offset = head->high + 1;
        if (head->kind == PATTERN_RANGE && head->high < most)
            gap = find_gap_at(program, columns, rows, &offset);
    }
    return gap;
}

static bool matches_anything(const Cell *row)
{
    while (row && ((const Pattern *)row->value)->kind == PATTERN_ANY)
        row = row->next;
    return !row;
}

static const Cell *find_gap(Program *program, const Cell *columns, const Rows *rows)
{
    static const Cell end = {"", NULL};
    static const Rows no_rows = {0};
    if (!columns)
        return rows->count > 0 ? NULL : &end;
    /* Some matches take exponential time to decide. One with a row of `_` alone never does. */
    FOR_EACH (const Cell, row, *rows)
        if (matches_anything(row))
            return NULL;
    if ((program->coverage_work += rows->count + 1) > MOST_WORK)
        rows = &no_rows;
    const Type *type = columns->value;
    bool tests_column = false;
    FOR_EACH (const Cell, row, *rows)
        tests_column |= ((const Pattern *)row->value)->kind != PATTERN_ANY;
    const Cell *gap = find_gap_at(program, columns, rows, NULL);
    if (!gap || !tests_column)
        return gap;
    if (type_is_integer(type))
        return find_gap_in_integers(program, columns, rows);
    for (uint32_t i = 0; i < case_count(type); i++) {
        gap = find_gap_in_case(program, columns, rows, i);
        if (gap)
            break;
    }
    return gap;
}

const char *coverage_find_gap(Program *program, Type *type, const PatternList *patterns)
{
    Rows rows = {0};
    FOR_EACH (const Pattern, pattern, *patterns)
        LIST_PUSH(program->arena, rows, cell(program, pattern, NULL));
    program->coverage_work = 0;
    const Cell *gap = find_gap(program, cell(program, type, NULL), &rows);
    return !gap ? NULL : program->coverage_work > MOST_WORK ? "_" : gap->value;
}
