/* Operators named by their symbol: sections, definitions and aliases. */
#include "read/comments.h"
#include "read/tangor/reader.h"

#include <string.h>

static Op find(const Name *symbol, unsigned arity)
{
    return operator_find(symbol->text, symbol->length, arity);
}

/* Says why a symbol can be no function, or gives NULL if it can. */
static const char *why_reserved(const Name *symbol)
{
    const char *text = symbol->text;
    if (strcmp(text, "->") == 0 || strcmp(text, "=>") == 0)
        return "it is punctuation";
    if (strcmp(text, "++") == 0 || strcmp(text, "--") == 0)
        return "it changes a variable";
    if (text[symbol->length - 1] != '=' || find(symbol, 2) != OP_NONE)
        return NULL;
    Typing typing = operator_of(operator_find(text, symbol->length - 1, 2))->typing;
    bool is_compound = typing == TYPING_NUMBERS || typing == TYPING_INTEGERS ||
                       typing == TYPING_BITS || typing == TYPING_SHIFT;
    return symbol->length == 1 || is_compound ? "it is an assignment" : NULL;
}

static bool is_prefix_only(const Name *symbol)
{
    return find(symbol, 2) == OP_NONE && find(symbol, 1) != OP_NONE;
}

/* section = "(" operator_symbol ")" */
Ast *tangor_read_section(Reader *reader, const Syntax *node)
{
    Ast *section = reader_node(reader, AST_SECTION, node);
    section->name = reader_name(reader, node->first);
    section->op = (uint8_t)find(section->name, is_prefix_only(section->name) ? 1 : 2);
    section->mark = node->first->span;
    const char *reason = why_reserved(section->name);
    if (!reason)
        return section;
    diagnose(reader->unit, E_INVALID_OPERATOR, section->mark,
             "'%s' cannot be used as a function: %s", section->name->text, reason);
    return reader_node(reader, AST_ERROR, node);
}

static bool check_parameter_count(Unit *unit, const Ast *function)
{
    const char *symbol = function->name->text, *wanted = "two parameters";
    uint32_t count = function->list.count;
    bool fits = count == 2;
    if (is_prefix_only(function->name)) {
        wanted = "one parameter";
        fits = count == 1;
    } else if (strcmp(symbol, "-") == 0 || strcmp(symbol, "$") == 0) {
        wanted = "one or two parameters";
        fits = count == 1 || count == 2;
    } else if (strcmp(symbol, "[]=") == 0) {
        wanted = "three parameters";
        fits = count == 3;
    }
    if (!fits)
        diagnose(unit, E_INVALID_OPERATOR, function->mark,
                 "the operator '%s' needs %s, but this has %u", symbol, wanted, (unsigned)count);
    return fits;
}

void tangor_name_operator(Reader *reader, Ast *function, const Syntax *section)
{
    Unit *unit = reader->unit;
    const Name *symbol = reader_name(reader, section->first);
    function->name = symbol;
    function->mark = section->first->span;
    LIST_PUSH(&unit->arena, reader->tree->module->operators, symbol);

    bool is_lazy = operator_of(find(symbol, 2))->typing == TYPING_LOGIC;
    const char *reason = is_lazy ? "it may skip its right operand" : why_reserved(symbol);
    if (!reason) {
        if (check_parameter_count(unit, function)) {
            function->op = (uint8_t)operator_find_definable(symbol->text, symbol->length,
                                                            function->list.count);
            function->flags |= AST_OPERATOR;
        }
        return;
    }
    Diagnostic *error = diagnose(unit, E_INVALID_OPERATOR, function->mark,
                                 "'%s' cannot be defined: %s", symbol->text, reason);
    if (symbol->length > 1 && symbol->text[symbol->length - 1] == '=')
        diag_hint(unit, error, "define '%.*s', which gives '%s' too", (int)symbol->length - 1,
                  symbol->text, symbol->text);
}

static bool mentions(const Reader *reader, const Syntax *node, const char *name)
{
    if (node->kind == KIND_IDENTIFIER)
        return reader_reads(reader, node, name);
    for (const Syntax *child = node->first; child; child = child->next)
        if (mentions(reader, child, name))
            return true;
    return false;
}

/* Passes a new parameter on to the call, under a name that hides nothing from the callee. */
static void forward(Reader *reader, Ast *function, const Syntax *callee, const char *name)
{
    Unit *unit = reader->unit;
    while (mentions(reader, callee, name))
        name = arena_format(&unit->arena, "%s_", name);
    Ast *parameter = ast_new(unit, AST_PARAMETER, callee->span);
    Ast *argument = ast_new(unit, AST_NAME, callee->span);
    parameter->name = argument->name = unit_name(unit, name);
    reader_add(reader, function, parameter);
    reader_add(reader, function->body, argument);
}

/* alias = section "=" expression */
Ast *tangor_read_alias(Reader *reader, const Syntax *node)
{
    const Syntax *section = syntax_field(node, FIELD_LEFT);
    const Syntax *callee = syntax_field(node, FIELD_RIGHT);
    Ast *function = reader_node(reader, AST_FUNCTION, node);
    function->flags = AST_ALIAS | AST_YIELDS;
    function->declaration.comment = comments_above(reader->unit, reader->tree, node->span.start);
    function->body = reader_node(reader, AST_CALL, callee);
    function->body->left = tangor_read_expression(reader, callee);
    if (is_prefix_only(reader_name(reader, section->first))) {
        forward(reader, function, callee, "operand");
    } else {
        forward(reader, function, callee, "lhs");
        forward(reader, function, callee, "rhs");
    }
    tangor_name_operator(reader, function, section);
    return function;
}

static bool is_operator_at(const Source *source, Position position)
{
    char c = source->text[position - source->base];
    return c && strchr("!$%&*+-/<=>?@^|~", c);
}

static bool is_comment_at(const Source *source, Position position)
{
    const char *text = source->text + (position - source->base);
    return text[0] == '/' && (text[1] == '/' || text[1] == '*');
}

Span tangor_run_around(const Source *source, Span part)
{
    while (part.start > source->base && is_operator_at(source, part.start - 1))
        part.start--;
    while (is_operator_at(source, part.end) && !is_comment_at(source, part.end))
        part.end++;
    return part;
}

void tangor_note_run(Reader *reader, const Ast *operation)
{
    Span run = tangor_run_around(reader->tree->source, operation->mark);
    uint32_t length = run.end - run.start;
    if (length == operation->mark.end - operation->mark.start)
        return;
    SplitRun split = {unit_name_of(reader->unit, reader_text(reader, run.start), length), run,
                      operation->span};
    LIST_PUSH(&reader->unit->arena, reader->tree->module->split_runs, split);
}

static bool defines(const Module *module, const Name *symbol)
{
    FOR_EACH (const Name, defined, module->operators)
        if (defined == symbol)
            return true;
    return false;
}

static bool sees(const Module *module, const Name *symbol)
{
    FOR_EACH (const Ast, statement, module->body->list)
        if (statement->kind == AST_IMPORT && statement->module &&
            defines(statement->module, symbol))
            return true;
    return defines(module, symbol);
}

static bool is_about(Span error, const SplitRun *split)
{
    return error.start >= split->operation.start && error.end <= split->operation.end &&
           error.start <= split->run.end && error.end >= split->run.start;
}

const char *advise_spaces(Unit *unit, const Module *module, Span span, const char *format)
{
    for (uint32_t i = 0; i < module->split_runs.count; i++) {
        const SplitRun *split = &module->split_runs.items[i];
        if (!is_about(span, split) || !sees(module, split->symbol))
            continue;
        Buffer text = {0};
        buffer_format(&text, "%s; add spaces around '", format);
        for (const char *c = split->symbol->text; *c; c++)
            buffer_add(&text, *c == '%' ? "%%" : c, *c == '%' ? 2 : 1);
        buffer_put(&text, "' to make it one operator");
        return buffer_finish(&text, &unit->arena);
    }
    return format;
}
