/* Calls of a game's functions. A library asks its host, and a program prints them. */
#include "read/kalmar/reader.h"

#include <string.h>

enum { MOST_ARGUMENTS = 32 }; /* the length of Call.arguments in the runtime */

/* A name that only the host knows. */
static bool is_symbol(const KalmarReader *reader, const Syntax *node)
{
    return node->kind == KIND_IDENTIFIER && !kalmar_find_script(reader, node) &&
           !kalmar_bank(reader, node);
}

static void print_text(KalmarReader *reader, Span span, Buffer *text)
{
    Ast *string = compose_string(reader->unit, span, buffer_finish(text, &reader->unit->arena));
    kalmar_emit(reader, compose_call(reader->unit, span, "print", string, NULL));
    *text = (Buffer){0};
}

static void print_argument(KalmarReader *reader, const Syntax *node, Buffer *text)
{
    Operand operand = is_symbol(reader, node) ? (Operand){.kind = OPERAND_SCRIPT}
                                              : kalmar_read_operand(reader, node);
    if (operand.kind == OPERAND_INTEGER) {
        buffer_format(text, "%d", operand.bits);
    } else if (operand.kind == OPERAND_SCRIPT) {
        buffer_put(text, kalmar_text(reader, node));
    } else {
        print_text(reader, node->span, text);
        kalmar_emit(reader, compose_call(reader->unit, node->span, "_print_value",
                                         kalmar_value(reader, operand), NULL));
    }
}

static bool may_fail(const KalmarReader *reader, const Syntax *node)
{
    const Bank *bank = kalmar_bank(reader, node);
    for (const Syntax *child = node->first; child; child = child->next)
        if (may_fail(reader, child))
            return true;
    return node->kind == KIND_CALL || (bank && bank->size == 0);
}

static void print_call(KalmarReader *reader, const Syntax *node)
{
    /* An argument that fails must do so before half of the line is out. */
    SYNTAX_EACH (argument, node, FIELD_VALUE)
        if (may_fail(reader, argument))
            kalmar_emit(reader, kalmar_value(reader, kalmar_read_operand(reader, argument)));
    Buffer text = {0};
    buffer_format(&text, "%s(", kalmar_field_text(reader, node, FIELD_NAME));
    SYNTAX_EACH (argument, node, FIELD_VALUE) {
        print_argument(reader, kalmar_unwrap(argument), &text);
        buffer_put(&text, syntax_next(argument) ? ", " : "");
    }
    buffer_put(&text, ")\n");
    print_text(reader, node->span, &text);
}

/* Declares a function of the host's, the first time that it is named. */
static Ast *host_function(KalmarReader *reader, const Syntax *identifier, bool takes_call)
{
    Unit *unit = reader->unit;
    const char *written = kalmar_text(reader, identifier);
    const char *name = kalmar_c_name(reader, takes_call ? "on" : "symbol", written);
    if (!table_find(&reader->host_functions, name, strlen(name))) {
        Ast *function =
            kalmar_function(reader, identifier->span, name, takes_call ? "bool" : "int32");
        function->flags = AST_EXTERN | AST_HOOK;
        function->declaration.comment = arena_format(
            &unit->arena,
            takes_call ? "Does %s(...). False pauses the script, and calls again on its next turn."
                       : "Gives the value of %s.",
            written);
        if (takes_call)
            kalmar_parameter(reader, function, "call", "Call", AST_TYPE_POINTER);
        table_add(&reader->host_functions, &unit->arena, name, strlen(name), function);
    }
    return compose_named(unit, AST_NAME, identifier->span, name, NULL);
}

static void pass_argument(KalmarReader *reader, const Syntax *node)
{
    Unit *unit = reader->unit;
    Operand operand =
        is_symbol(reader, node)
            ? kalmar_computed(OPERAND_WHOLE, compose_call(unit, node->span, "_ask_host",
                                                          host_function(reader, node, false), NULL))
            : kalmar_read_operand(reader, node);
    kalmar_emit(reader,
                kalmar_is_integer(operand)
                    ? compose_call(unit, node->span, "_pass_integer",
                                   kalmar_whole(reader, operand, "an argument"), NULL)
                    : compose_call(unit, node->span, "_pass", kalmar_value(reader, operand), NULL));
}

static Ast *call_field(KalmarReader *reader, Span span, const char *field)
{
    return compose_named(reader->unit, AST_MEMBER, span, field,
                         compose_library(reader->unit, AST_NAME, span, "_call"));
}

static void store_result(KalmarReader *reader, const Syntax *variable, int32_t position)
{
    Unit *unit = reader->unit;
    Span span = variable->span;
    Ast *index = compose_integer(unit, span, NUMBER_NONE, position);
    Ast *answer = compose(unit, AST_INDEX, span, call_field(reader, span, "arguments"), index);
    Ast *store = kalmar_store(reader, kalmar_read_place(reader, variable),
                              kalmar_computed(OPERAND_ANY, answer));
    kalmar_emit(reader,
                compose(unit, AST_IF, span, compose_call(unit, span, "_was_changed", index, NULL),
                        compose_block(unit, store)));
}

/* The call is made on each turn, with its arguments as they then are, until the host says yes. */
static void call_host_for_value(KalmarReader *reader, const Syntax *node)
{
    Unit *unit = reader->unit;
    Span span = node->span;
    Ast *outer = reader->block, *loop = kalmar_open_loop(reader, span, NULL);
    kalmar_emit(reader, compose_call(unit, span, "_begin_call", NULL));
    SYNTAX_EACH (argument, node, FIELD_VALUE)
        pass_argument(reader, kalmar_unwrap(argument));
    Ast *function = host_function(reader, syntax_field(node, FIELD_NAME), true);
    kalmar_emit(reader,
                compose(unit, AST_IF, span, compose_call(unit, span, "_call_host", function, NULL),
                        compose_block(unit, ast_new(unit, AST_BREAK, span))));
    kalmar_pause(reader, span, NULL);
    reader->block = outer;
    kalmar_emit(reader, loop);
    int32_t position = 0;
    SYNTAX_EACH (argument, node, FIELD_VALUE) {
        if (argument->kind == KIND_VARIABLE)
            store_result(reader, argument, position);
        position++;
    }
}

Operand kalmar_call_host(KalmarReader *reader, const Syntax *node)
{
    if (syntax_count(node, FIELD_VALUE) > MOST_ARGUMENTS)
        diagnose(reader->unit, E_LIMIT_EXCEEDED, syntax_field(node, FIELD_NAME)->span,
                 "a call can have at most %d arguments", MOST_ARGUMENTS);
    if (reader->unit->settings.library) {
        call_host_for_value(reader, node);
        return kalmar_computed(OPERAND_ANY, call_field(reader, node->span, "result"));
    }
    print_call(reader, node);
    Ast *zero = compose_call(reader->unit, node->span, "_integer",
                             kalmar_int32(reader, node->span, 0), NULL);
    return kalmar_computed(OPERAND_ANY, zero);
}
