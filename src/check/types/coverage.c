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
    return pattern->kind == NODE_WILDCARD || pattern->kind == NODE_TARGET ||
           pattern->type->kind == TYPE_UNKNOWN;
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
    /* Only C knows the values of its constants. */
    if (node_holds(pattern, NODE_CALL))
        return false;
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

/* The rows are dealt out first, so that no case looks at those of the others. */
static const Cell *find_gap_in_cases(Search *search, const Cell *columns, const Rows *rows)
{
    uint32_t count = case_count(columns->value);
    Rows *own = ARENA_ARRAY(search->arena, Rows, count + 1), *common = &own[count];
    FOR_EACH (const Cell, row, *rows) {
        const Node *head = row->value;
        if (is_any(head))
            LIST_PUSH(search->arena, *common, row);
        else if (head->kind != NODE_TESTS && head->index < count)
            LIST_PUSH(search->arena, own[head->index], row);
    }
    const Cell *gap = NULL;
    for (uint32_t i = 0; i < count && !gap; i++) {
        FOR_EACH (const Cell, row, *common)
            LIST_PUSH(search->arena, own[i], row);
        gap = find_gap_in_case(search, columns, &own[i], i);
    }
    return gap;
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

/* The elements that the patterns of a column look at: all `length` of them, or where `rest` is not
   0, the first `rest - 1` and the last others of an array that has at least so many. */
typedef struct {
    uint32_t length, rest;
} Shape;

static uint32_t least_length(const Node *pattern)
{
    return pattern->operands.count - (pattern->index > 0);
}

static const Node *element_of(const Node *pattern, uint32_t position, uint32_t length)
{
    if (is_any(pattern))
        return &any;
    if (pattern->index == 0 || position + 1 < pattern->index)
        return OPERAND(pattern, position);
    uint32_t from_end = length - position, count = pattern->operands.count;
    return from_end <= count - pattern->index ? OPERAND(pattern, count - from_end) : &any;
}

static const Cell *describe_shape(Search *search, Shape shape, const Cell *gap)
{
    Buffer text = {0};
    buffer_put(&text, "[");
    for (uint32_t i = 0; i < shape.length + (shape.rest > 0); i++) {
        bool is_rest = i + 1 == shape.rest;
        buffer_format(&text, "%s%s", i ? ", " : "", is_rest ? ".." : (const char *)gap->value);
        gap = is_rest ? gap : gap->next;
    }
    buffer_put(&text, "]");
    return cell(search, buffer_finish(&text, search->arena), gap);
}

static const Cell *find_gap_in_shape(Search *search, const Cell *columns, const Rows *rows,
                                     Shape shape)
{
    const Cell *inner = columns->next;
    for (uint32_t i = 0; i < shape.length; i++)
        inner = cell(search, ((const Type *)columns->value)->element, inner);
    Rows kept = {0};
    FOR_EACH (const Cell, row, *rows) {
        const Node *head = row->value;
        if (!is_any(head) &&
            (head->index ? least_length(head) > shape.length : least_length(head) != shape.length))
            continue;
        const Cell *opened = row->next;
        for (uint32_t i = shape.length; i-- > 0;)
            opened = cell(search, element_of(head, i, shape.length), opened);
        LIST_PUSH(search->arena, kept, opened);
    }
    const Cell *gap = find_gap(search, inner, &kept);
    return gap ? describe_shape(search, shape, gap) : NULL;
}

/* No pattern tells apart the lengths from some point on, so those are one case. */
static const Cell *find_gap_in_lengths(Search *search, const Cell *columns, const Rows *rows)
{
    const Type *type = columns->value;
    uint32_t front = 0, back = 0, exact = 0;
    FOR_EACH (const Cell, row, *rows) {
        const Node *head = row->value;
        uint32_t count = head->operands.count;
        if (is_any(head))
            continue;
        if (head->index == 0 && count >= exact)
            exact = count + 1;
        if (head->index > front + 1)
            front = head->index - 1;
        if (head->index > 0 && count - head->index > back)
            back = count - head->index;
    }
    uint32_t length = front + back > exact ? front + back : exact;
    Shape longer = {length, length - back + 1};
    if (type->kind == TYPE_FIXED)
        return find_gap_in_shape(search, columns, rows,
                                 type->length > length ? longer
                                                       : (Shape){(uint32_t)type->length, 0});
    for (uint32_t i = 0; i < length; i++) {
        const Cell *gap = find_gap_in_shape(search, columns, rows, (Shape){i, 0});
        if (gap)
            return gap;
    }
    return find_gap_in_shape(search, columns, rows, longer);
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
    if (type_is_sequence(type))
        return find_gap_in_lengths(search, columns, rows);
    return case_count(type) > 0 ? find_gap_in_cases(search, columns, rows) : gap;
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

/* The columns are the parts that a pattern leaves open. */
static const Cell *open_parts(Search *search, const Node *pattern, const Cell *columns)
{
    if (is_any(pattern))
        return cell(search, pattern->type, columns);
    if (pattern->kind != NODE_TESTS)
        FOR_EACH (const Node, part, pattern->operands)
            if (pattern->kind != NODE_ELEMENTS || part_at + 1 != pattern->index)
                columns = open_parts(search, part, columns);
    return columns;
}

static bool tests_include(const Node *wide, const Node *tests)
{
    uint64_t low, high, wide_low, wide_high;
    if (wide->operands.count > 1 || tests->operands.count > 1)
        return range_of(wide, &wide_low, &wide_high) && range_of(tests, &low, &high) &&
               wide_low <= low && high <= wide_high;
    const Node *one = OPERAND(wide, 0), *other = OPERAND(tests, 0);
    return one->operands.count == 2 && other->operands.count == 2 &&
           node_same(OPERAND(one, 1), OPERAND(other, 1));
}

static bool lengths_include(const Node *wide, const Node *pattern)
{
    if (wide->index == 0)
        return pattern->index == 0 && least_length(wide) == least_length(pattern);
    if (pattern->index == 0)
        return least_length(wide) <= least_length(pattern);
    return wide->index <= pattern->index &&
           wide->operands.count - wide->index <= pattern->operands.count - pattern->index;
}

/* Whether `wide` takes all that the pattern asks of the value itself, whatever of its parts. */
static bool heads_agree(const Node *wide, const Node *pattern)
{
    if (is_any(wide) || wide->kind != pattern->kind)
        return is_any(wide);
    if (wide->kind == NODE_TESTS)
        return tests_include(wide, pattern);
    if (wide->kind == NODE_ELEMENTS)
        return lengths_include(wide, pattern);
    if (wide->type->kind == TYPE_INTERFACE)
        return OPERAND(wide, 0)->type == OPERAND(pattern, 0)->type;
    /* A case without parentheses has no columns in which to test its parts. */
    FOR_EACH (const Node, part, wide->operands)
        if (pattern->operands.count == 0 && !is_any(part))
            return false;
    return wide->index == pattern->index;
}

/* Adds to a row what `wide` asks of those columns. False means that it asks more elsewhere. */
static bool restrict_to(Search *search, const Node *wide, const Node *pattern, const Cell **row)
{
    if (is_any(pattern)) {
        *row = cell(search, wide, *row);
        return true;
    }
    if (!heads_agree(wide, pattern))
        return false;
    bool is_array = pattern->kind == NODE_ELEMENTS;
    uint32_t count = is_array ? least_length(pattern) : pattern->operands.count;
    for (uint32_t i = 0; pattern->kind != NODE_TESTS && i < count; i++) {
        const Node *own = is_array ? element_of(pattern, i, count) : OPERAND(pattern, i);
        const Node *other = &any;
        if (is_array)
            other = element_of(wide, i, count);
        else if (!is_any(wide) && i < wide->operands.count)
            other = OPERAND(wide, i);
        if (!restrict_to(search, other, own, row))
            return false;
    }
    return true;
}

bool coverage_includes(Overlap *overlap, const NodeList *earlier, const Node *pattern)
{
    overlap->culprit = NULL;
    if (overlap->work_left <= earlier->count)
        return false;
    overlap->work_left -= earlier->count;
    uint32_t spent = overlap->work_left < MOST_WORK ? MOST_WORK - (uint32_t)overlap->work_left : 0;
    Search *search = &(Search){overlap->arena, spent};
    Rows rows = {0};
    FOR_EACH (const Node, wide, *earlier) {
        const Cell *row = NULL;
        if (!restrict_to(search, wide, pattern, &row))
            continue;
        if (matches_anything(row)) {
            overlap->culprit = wide;
            return true;
        }
        LIST_PUSH(search->arena, rows, row);
    }
    if (overlap->is_by_one || rows.count == 0)
        return false;
    bool is_covered = !find_gap(search, open_parts(search, pattern, NULL), &rows);
    overlap->work_left = search->work > MOST_WORK ? 0 : overlap->work_left - (search->work - spent);
    return is_covered;
}
