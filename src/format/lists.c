/* What stands between brackets: all on one line, or else indented on lines of its own.

   f(a, b)     f(          [                 f(a, fun(x) {
                   a,          1, 2, 3,          ...
                   b,          4, 5,         })
               )           ] */
#include "format/layout.h"

typedef struct {
    Parts *parts;
    Contents contents;
    char closer;
    bool is_table;   /* its rows are filled */
    bool is_allowed; /* see `writer_join_item` */
} List;

static char closer_of(char opener)
{
    switch (opener) {
    case '(':
        return ')';
    case '[':
        return ']';
    case '<':
        return '>';
    default:
        return '}';
    }
}

static bool are_short(const Layout *layout, const Syntax *first)
{
    while (first && is_short(layout->writer.tree, first))
        first = first->next;
    return first == NULL;
}

static bool are_numbers(const Syntax *first)
{
    while (first && is_number(first))
        first = first->next;
    return first == NULL;
}

/* Lines of its own would not help a call's only argument. */
static bool stays_with_call(const Layout *layout, const Syntax *argument)
{
    if (!argument || argument->next || layout->writer.gap.has_newline)
        return false;
    return is_short(layout->writer.tree, argument) || layout_is_overlong(layout, argument);
}

/* Sets the separator that follows an item, if a line ends there and if it goes on. */
static void set_marks(Break *line_break, const List *list, const Syntax *item, bool is_last)
{
    const Syntax *next = list->parts->child;
    bool is_case = item && item->kind == SYNTAX_CASE;
    switch (list->contents) {
    case HOLDS_FIXED:
        line_break->flat_mark = ',';
        line_break->broken_mark = is_last ? '\0' : ',';
        break;
    case HOLDS_ITEMS:
        line_break->flat_mark = ',';
        /* No comma may follow the `:` of `[:]`, or the `...` of a C function. */
        line_break->broken_mark = item && item->kind != SYNTAX_TOKEN ? ',' : '\0';
        break;
    case HOLDS_STATEMENTS:
        line_break->flat_mark = ';';
        break;
    case HOLDS_ARMS:
        line_break->flat_mark = ',';
        break;
    case HOLDS_CASES:
        line_break->flat_mark = is_case && next && next->kind == SYNTAX_CASE ? ',' : ';';
        line_break->broken_mark = is_case ? ',' : '\0';
        break;
    }
    if (is_last)
        line_break->flat_mark = '\0';
}

static Joint joint_at(const List *list, unsigned place)
{
    bool is_empty = place == (PLACE_OPENING | PLACE_CLOSING);
    Joint joint = {.line_break = {.group = list->parts->group, .rule = BREAK_TOGETHER},
                   .place = place};
    Break *line_break = &joint.line_break;
    if (list->contents == HOLDS_FIXED || is_empty)
        line_break->rule = BREAK_NEVER;
    else if (list->is_table && place == PLACE_BETWEEN)
        line_break->rule = BREAK_FILL;
    line_break->depth = !(place & PLACE_CLOSING);
    line_break->has_space = place == PLACE_BETWEEN || list->closer == '}';
    joint.is_sticky = list->contents != HOLDS_ITEMS || place == PLACE_OPENING;
    return joint;
}

/* Its comma tells `(a,)` from `(a)`. */
static bool is_tuple_of_one(const Layout *layout, const Syntax *node)
{
    bool is_tuple = node->kind == SYNTAX_TUPLE || node->kind == SYNTAX_TUPLE_TYPE ||
                    node->kind == SYNTAX_TUPLE_PATTERN;
    return is_tuple && !node->first->next && layout->writer.gap.separator;
}

/* A call stays flat if it fits up to the argument's first break, not counting any in parameters. */
static void start_hug(Layout *layout, Group *call, const Syntax *argument)
{
    const Syntax *value = value_of(argument);
    if (value->kind != SYNTAX_LAMBDA) {
        document_end_measure(layout->writer.document, call);
        return;
    }
    layout->hugger = call;
    layout->hugged_lambda = value;
}

/* Gives whether any two items shared a line. */
static bool layout_items(Layout *layout, List *list, const Syntax *hugged)
{
    Parts *parts = list->parts;
    Writer *writer = &layout->writer;
    bool has_row = false;
    for (bool is_last = false; !is_last;) {
        const Syntax *item = layout_next_child(layout, parts);
        if (hugged && item == hugged)
            start_hug(layout, parts->group, item);
        layout_part(layout, parts);
        is_last = layout_next_mark(layout, parts) == list->closer;
        has_row |= !is_last && !writer->gap.has_newline;
        Joint joint = joint_at(list, is_last ? PLACE_CLOSING : PLACE_BETWEEN);
        set_marks(&joint.line_break, list, item, is_last);
        if (is_last && is_tuple_of_one(layout, parts->node))
            joint.line_break.flat_mark = joint.line_break.broken_mark = ',';
        writer_join_item(writer, joint, &list->is_allowed);
    }
    return has_row;
}

static void layout_contents(Layout *layout, List *list)
{
    Parts *parts = list->parts;
    const Syntax *first = parts->child;
    bool is_call = parts->node->kind == SYNTAX_CALL;
    bool is_array = parts->node->kind == SYNTAX_ARRAY;
    if (!first || (is_call && stays_with_call(layout, first)))
        list->contents = HOLDS_FIXED;
    list->is_table = is_array && are_short(layout, first);
    bool may_have_rows = list->contents == HOLDS_ITEMS || list->contents == HOLDS_CASES;
    bool is_opened = layout->writer.gap.has_newline;

    writer_join_item(&layout->writer, joint_at(list, PLACE_OPENING), &list->is_allowed);
    const Syntax *hugged = is_call ? hugged_argument(layout->writer.tree, parts->node) : NULL;
    bool has_row = layout_items(layout, list, hugged);
    bool is_column_of_numbers = is_array && !has_row && are_numbers(first);
    parts->group->keeps_rows = may_have_rows && is_opened && !is_column_of_numbers;
}

void layout_list(Layout *layout, Parts *parts, Contents contents)
{
    List list = {parts, contents, closer_of(*writer_ahead(&layout->writer)), false, false};
    uint8_t outer = layout->continuation;
    layout_part(layout, parts);
    if (contents != HOLDS_FIXED)
        layout->continuation = 1;
    layout->blocks += list.closer == '}';
    if (layout_next_mark(layout, parts) == list.closer)
        writer_join(&layout->writer, joint_at(&list, PLACE_OPENING | PLACE_CLOSING));
    else
        layout_contents(layout, &list);
    layout->blocks -= list.closer == '}';
    layout->continuation = outer;
    layout_part(layout, parts);
}
