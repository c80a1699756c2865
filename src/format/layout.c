/* Before:  if x>0{f(a ,b)}
   After:   if x >| 0 {| f(|a,| b|)| }      where a line may break at each `|`

   Lines break only after an opening bracket, a separator or an infix operator, and before a closing
   bracket or `.name`. The grammar takes a line break for white space in just those places. */
#include "format/layout.h"

#include <string.h>

typedef LIST(const Syntax *) Spine;

static void layout_node(Layout *layout, const Syntax *node);
static void layout_parts(Layout *layout, Parts *parts);

const Syntax *layout_next_child(const Layout *layout, const Parts *parts)
{
    const Syntax *child = parts->child;
    return child && child->span.start == layout->writer.gap.span.end ? child : NULL;
}

char layout_next_mark(const Layout *layout, const Parts *parts)
{
    const Syntax *child = layout_next_child(layout, parts);
    if (child && child->kind != SYNTAX_TOKEN)
        return 0;
    return *writer_ahead(&layout->writer);
}

static bool has_more(const Layout *layout, const Parts *parts)
{
    return layout->writer.token.end < parts->node->span.end;
}

bool layout_is_overlong(const Layout *layout, const Syntax *node)
{
    if (node->kind != SYNTAX_STRING && node->kind != SYNTAX_RAW_STRING)
        return false;
    size_t width = width_of(layout->writer.tree, node);
    return width + (size_t)(layout->blocks + 1) * INDENT_WIDTH >= PAGE_WIDTH;
}

/* Joints */

static Joint fixed_joint(const Layout *layout, Group *group, bool has_space)
{
    return (Joint){{group, BREAK_NEVER, layout->continuation, .has_space = has_space}, 0, false};
}

/* For the value after `=` or `=>`. A function's body of several lines starts on one of its own. */
static BreakRule value_rule(const Layout *layout, const Syntax *owner, const Syntax *value)
{
    if (value->kind == SYNTAX_NEW)
        return BREAK_HANG;
    if (is_bracketed(value) || layout_is_overlong(layout, value))
        return BREAK_NEVER;
    return owner->kind == SYNTAX_FUNCTION ? BREAK_FILL : BREAK_HANG;
}

static bool is_value(const Layout *layout, const Parts *parts, const Syntax *child)
{
    if (parts->node->kind == SYNTAX_ASSIGNMENT)
        return !child->next;
    return writer_wrote(&layout->writer, "=") || writer_wrote(&layout->writer, "=>");
}

/* `-1` is one literal, whose range is checked; `- 1` negates another. */
static bool parts_sign(const Writer *writer, const Syntax *node)
{
    return node->kind == SYNTAX_PREFIX && last_child(node)->kind == SYNTAX_NUMBER &&
           writer_wrote(writer, "-") && writer->gap.span.start < writer->gap.span.end;
}

static bool is_spaced(const Layout *layout, const Parts *parts)
{
    const Writer *writer = &layout->writer;
    const Syntax *child = layout_next_child(layout, parts);
    switch (shape_of(parts->node)) {
    case SHAPE_TYPE:
        return false;
    case SHAPE_TIGHT:
    case SHAPE_CHAIN:
        return writer_parts_operators(writer) || parts_sign(writer, parts->node);
    default:
        break;
    }
    if (child)
        return child->kind != SYNTAX_PARAMETERS && child->kind != SYNTAX_TYPE_PARAMETERS;
    bool starts_bit_width =
        parts->node->kind == SYNTAX_C_FIELD && parts->child && parts->child->kind == SYNTAX_NUMBER;
    return *writer_ahead(writer) != ':' || starts_bit_width;
}

/* Whether the next part, if a comment puts it on a new line, lines up with the node's start. */
static bool is_clause(const Layout *layout, const Parts *parts)
{
    const Syntax *child = layout_next_child(layout, parts);
    if (layout_next_mark(layout, parts) == '{')
        return true;
    if (shape_of(parts->node) != SHAPE_CONTROL)
        return false;
    if (child)
        return child->kind == SYNTAX_BLOCK || child->kind == SYNTAX_CATCH;
    return parts->node->kind == SYNTAX_IF;
}

static Joint joint_in(const Layout *layout, const Parts *parts)
{
    Joint joint = fixed_joint(layout, parts->group, is_spaced(layout, parts));
    Break *line_break = &joint.line_break;
    const Syntax *child = layout_next_child(layout, parts);
    if (layout->writer.gap.separator) {
        line_break->rule = BREAK_WRAP;
        line_break->depth = parts->node->kind != SYNTAX_ARM;
        line_break->flat_mark = line_break->broken_mark = ',';
    } else if (child && is_value(layout, parts, child)) {
        line_break->rule = value_rule(layout, parts->node, child);
    } else if (is_clause(layout, parts)) {
        line_break->depth = 0;
    }
    return joint;
}

/* Parts */

/* The blocks of a construct share its group, and so do its further clauses. */
static bool shares_group(const Syntax *parent, const Syntax *child)
{
    if (shape_of(parent) != SHAPE_CONTROL)
        return false;
    return child->kind == SYNTAX_BLOCK || child->kind == SYNTAX_CATCH ||
           (parent->kind == SYNTAX_IF && child->kind == SYNTAX_IF && !child->next);
}

/* A condition's further lines are indented twice, to tell them from the body. */
static bool is_header(const Syntax *parent)
{
    return parent->kind == SYNTAX_IF || parent->kind == SYNTAX_WHILE ||
           parent->kind == SYNTAX_FOR || parent->kind == SYNTAX_MATCH;
}

static void layout_child(Layout *layout, const Parts *parts, const Syntax *child)
{
    uint8_t outer = layout->continuation;
    if (shares_group(parts->node, child) && !writer_wrote(&layout->writer, "=")) {
        layout_parts(layout, &(Parts){child, child->first, parts->group});
        return;
    }
    if (is_header(parts->node) && child->kind != SYNTAX_ARM)
        layout->continuation = 2;
    Group *hugger = parts->node == layout->hugged_lambda ? layout->hugger : NULL;
    layout_node(layout, child);
    if (hugger)
        document_end_measure(layout->writer.document, hugger);
    layout->continuation = outer;
}

void layout_part(Layout *layout, Parts *parts)
{
    const Syntax *child = layout_next_child(layout, parts);
    if (!child) {
        writer_copy_word(&layout->writer);
        return;
    }
    parts->child = child->next;
    layout_child(layout, parts, child);
}

static bool opens_list(const Layout *layout, const Parts *parts)
{
    char mark = layout_next_mark(layout, parts);
    return mark == '(' || mark == '[' || mark == '{' ||
           (mark == '<' && shape_of(parts->node) == SHAPE_TYPE);
}

/* Writes the rest of a node, from after a joint. */
static void layout_parts(Layout *layout, Parts *parts)
{
    for (;;) {
        if (opens_list(layout, parts))
            layout_list(layout, parts, contents_of(parts->node));
        else
            layout_part(layout, parts);
        if (!has_more(layout, parts))
            return;
        writer_join(&layout->writer, joint_in(layout, parts));
    }
}

/* Infix operators and chains, which nest to the left and are written as one run */

static void layout_infix(Layout *layout, const Syntax *node)
{
    Writer *writer = &layout->writer;
    size_t level = infix_level(writer->tree, node);
    Spine spine = {0};
    for (; shape_of(node) == SHAPE_INFIX && infix_level(writer->tree, node) == level;
         node = node->first)
        LIST_PUSH(writer->document->arena, spine, node);
    Group *group = document_open(writer->document);
    layout_node(layout, node);
    for (uint32_t i = spine.count; i-- > 0;) {
        const Syntax *symbol = spine.items[i]->first->next, *operand = symbol->next;
        Joint joint = fixed_joint(layout, group, true);
        writer_join(writer, joint);
        layout_node(layout, symbol);
        joint.line_break.rule = shape_of(operand) == SHAPE_INFIX ? BREAK_FILL : BREAK_HANG;
        writer_join(writer, joint);
        layout_node(layout, operand);
    }
    document_close(writer->document, group);
}

/* The spine runs from the last link to the first. */
static bool is_method(const Spine *spine, uint32_t at)
{
    return at > 0 && spine->items[at]->kind == SYNTAX_MEMBER &&
           spine->items[at - 1]->kind == SYNTAX_CALL;
}

/* The scanner goes on with a line only where a letter follows the dot. */
static bool can_start_line(const Layout *layout, const Syntax *member)
{
    const Syntax *name = last_child(member);
    size_t distance = name->span.start - layout->writer.gap.span.end;
    return name->kind == SYNTAX_IDENTIFIER && !memchr(writer_ahead(&layout->writer), '/', distance);
}

static bool may_break_before(const Layout *layout, const Spine *spine, uint32_t at,
                             uint32_t methods)
{
    const Syntax *link = spine->items[at], *head = link->first;
    if (link->kind != SYNTAX_MEMBER || !can_start_line(layout, link))
        return false;
    bool has_short_head =
        head->kind == SYNTAX_IDENTIFIER && width_of(layout->writer.tree, head) <= INDENT_WIDTH;
    return layout->writer.gap.has_newline ||
           (methods > 1 && is_method(spine, at) && !has_short_head);
}

static void layout_link(Layout *layout, const Syntax *link)
{
    Parts parts = {link, link->first->next, document_open(layout->writer.document)};
    layout_parts(layout, &parts);
    document_close(layout->writer.document, parts.group);
}

/* `1 .0` is not `1.0`. */
static bool parts_number(const Layout *layout, const Syntax *link)
{
    return link->kind == SYNTAX_MEMBER && link->first->kind == SYNTAX_NUMBER &&
           !can_start_line(layout, link);
}

/* The group starts at the first link that may start a line, so that a head of several lines does
   not break the chain. Nor do the lines of a block that ends it. */
static void layout_chain(Layout *layout, const Syntax *node)
{
    Writer *writer = &layout->writer;
    Spine spine = {0};
    uint32_t methods = 0;
    for (; shape_of(node) == SHAPE_CHAIN; node = node->first) {
        LIST_PUSH(writer->document->arena, spine, node);
        methods += is_method(&spine, spine.count - 1);
    }
    layout_node(layout, node);
    Group *group = document_open(writer->document);
    bool has_started = false;
    for (uint32_t i = spine.count; i-- > 0;) {
        const Syntax *link = spine.items[i];
        bool may_break = may_break_before(layout, &spine, i, methods);
        if (may_break && !has_started) {
            document_close(writer->document, group);
            group = document_open(writer->document);
            has_started = true;
        }
        Joint joint = fixed_joint(layout, group,
                                  writer_parts_operators(writer) || parts_number(layout, link));
        joint.line_break.rule = may_break ? BREAK_TOGETHER : BREAK_NEVER;
        joint.is_sticky = true;
        writer_join(writer, joint);
        if (i == 0 && is_call_around_lines(writer->tree, link))
            document_end_measure(writer->document, group);
        layout_link(layout, link);
    }
    document_close(writer->document, group);
}

static void layout_node(Layout *layout, const Syntax *node)
{
    Document *document = layout->writer.document;
    switch (shape_of(node)) {
    case SHAPE_VERBATIM:
        writer_copy(&layout->writer, node->span.end);
        return;
    case SHAPE_INFIX:
        layout_infix(layout, node);
        return;
    case SHAPE_CHAIN:
        layout_chain(layout, node);
        return;
    default: {
        Parts parts = {node, node->first, document_open(document)};
        layout_parts(layout, &parts);
        document_close(document, parts.group);
    }
    }
}

void layout_file(Document *document, const SyntaxTree *tree)
{
    Layout layout = {.writer = writer_start(document, tree), .continuation = 1};
    Group *group = document_open(document);
    Joint joint = {
        {group, BREAK_ALWAYS, .flat_mark = ';', .has_space = true}, PLACE_OPENING, false};
    bool is_allowed = false;
    for (const Syntax *statement = tree->root->first; statement; statement = statement->next) {
        writer_join_item(&layout.writer, joint, &is_allowed);
        layout_node(&layout, statement);
        joint.place = PLACE_BETWEEN;
    }
    joint.place = tree->root->first ? PLACE_CLOSING : PLACE_OPENING | PLACE_CLOSING;
    writer_join(&layout.writer, joint);
    document_close(document, group);
}
