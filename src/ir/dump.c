#include "ir/dump.h"

#include <ctype.h>

static const char *const kind_names[] = {
#define X(kind) #kind,
    NODE_KINDS(X)
#undef X
};

static const char *const hints[] = {"", " [small]", " [inline]", " [apart]", " [runs once]"};

typedef struct {
    Buffer *out;
    Program *program;
    Table temporaries;
    unsigned count;
} Dump;

static void dump_variable(Dump *dump, const Variable *variable)
{
    if (variable->name) {
        buffer_put(dump->out, variable->name->text);
        return;
    }
    char *name = table_find(&dump->temporaries, &variable, sizeof(Variable *));
    if (!name) {
        name = arena_format(dump->program->arena, "%%%u", ++dump->count);
        table_add(&dump->temporaries, dump->program->arena, &variable, sizeof(Variable *), name);
    }
    buffer_put(dump->out, name);
}

static void dump_declaration(Dump *dump, const Variable *variable)
{
    static const char *const storages[] = {"", "view of ", "view of ", "taken "};
    dump_variable(dump, variable);
    buffer_format(dump->out, ": %s%s", storages[variable->storage],
                  type_name(&dump->program->types, variable->type));
}

static void dump_text(Buffer *out, const Node *text)
{
    buffer_put_char(out, '"');
    for (uint32_t i = 0; i < text->index; i++) {
        unsigned char byte = (unsigned char)text->bytes[i];
        if (byte < ' ' || byte == '"' || byte == '\\' || byte > '~')
            buffer_format(out, "\\x%02X", byte);
        else
            buffer_put_char(out, (char)byte);
    }
    buffer_put_char(out, '"');
}

static bool dump_leaf(Dump *dump, const Node *node)
{
    if (node->kind == NODE_VARIABLE)
        dump_variable(dump, node->variable);
    else if (node->kind == NODE_TEXT)
        dump_text(dump->out, node);
    else if (node->kind != NODE_NUMBER || (node->flags & NODE_LITERAL))
        return false;
    else if (node->type->kind == TYPE_BOOL)
        buffer_put(dump->out, node->number.bits ? "true" : "false");
    else if (type_is_real(node->type))
        buffer_format(dump->out, "%.17g", node->number.real);
    else if (number_is_signed(node->type->number))
        buffer_format(dump->out, "%lld", (long long)node->number.bits);
    else
        buffer_format(dump->out, "%llu", (unsigned long long)node->number.bits);
    return true;
}

static void dump_head(Dump *dump, const Node *node)
{
    if (node->kind == NODE_OPERATOR)
        buffer_put(dump->out, operator_of(node->op)->spelling);
    else
        for (const char *letter = kind_names[node->kind]; *letter; letter++)
            buffer_put_char(dump->out, (char)tolower(*letter));
    if (node->flags & NODE_CHECKED)
        buffer_put_char(dump->out, '?');
    if (node->kind == NODE_FOR && (node->flags & NODE_UNROLLS))
        buffer_put(dump->out, " [unrolled]");
    if (node->kind == NODE_CALL)
        buffer_format(dump->out, " %s%s", node->function->name->text, hints[node->function->hint]);
    else if (node->kind == NODE_LABEL || node->kind == NODE_GOTO)
        buffer_format(dump->out, " %s", node->label->name->text);
    else if (node->kind == NODE_CONVERT || node->kind == NODE_ZERO)
        buffer_format(dump->out, " %s", type_name(&dump->program->types, node->type));
    else if (node->kind == NODE_FIELD || node->kind == NODE_PAYLOAD || node->kind == NODE_IS ||
             node->kind == NODE_WRAP || node->kind == NODE_CASE || node->kind == NODE_SET_CASE ||
             node->kind == NODE_POINT_CASE)
        buffer_format(dump->out, " %u", node->index);
    if (node_has_variable(node)) {
        buffer_put_char(dump->out, ' ');
        (node->kind == NODE_BIND ? dump_variable : dump_declaration)(dump, node->variable);
    }
}

static void dump_node(Dump *dump, const Node *node, int depth)
{
    if (dump_leaf(dump, node))
        return;
    buffer_put_char(dump->out, '(');
    dump_head(dump, node);
    FOR_EACH (Node, operand, node->operands) {
        bool starts_line = node->kind == NODE_BLOCK || operand->kind == NODE_BLOCK ||
                           operand->kind == NODE_ARM || operand->kind == NODE_CLAUSE;
        buffer_format(dump->out, starts_line ? "\n%*s" : " ", 2 * depth + 2, "");
        dump_node(dump, operand, depth + 1);
    }
    buffer_put_char(dump->out, ')');
}

void dump_function(Buffer *out, Program *program, const Function *function)
{
    Dump dump = {.out = out, .program = program};
    buffer_format(out, "fun %s(", function->name->text);
    FOR_EACH (Variable, parameter, function->parameters) {
        buffer_put(out, parameter_at ? ", " : "");
        dump_declaration(&dump, parameter);
    }
    buffer_format(out, ") -> %s%s%s\n", type_name(&program->types, function->result),
                  hints[function->hint], function->needs_depth ? " [takes the depth]" : "");
    dump_node(&dump, function->body, 0);
    buffer_put(out, "\n\n");
}

void dump_layout(Buffer *out, const Type *type)
{
    buffer_format(out, "type %s: %llu bytes%s", type->name->text, (unsigned long long)type->size,
                  type->owns ? ", owns memory" : "");
    FOR_EACH (Case, option, type->cases)
        if (option->boxed)
            buffer_format(out, ", boxes %s", option->name->text);
    buffer_put(out, "\n\n");
}

const char *dump_expression(Program *program, const Node *node)
{
    Buffer out = {0};
    dump_node(&(Dump){.out = &out, .program = program}, node, 0);
    return buffer_finish(&out, program->arena);
}
