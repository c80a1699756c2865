/* A test, which is a function that only `tangor test` calls. */
#include "read/comments.h"
#include "read/tangor/reader.h"

#include <ctype.h>

static bool is_title(const Ast *string)
{
    if (string->kind != AST_STRING)
        return false;
    for (uint32_t i = 0; i < string->length; i++)
        if (iscntrl((unsigned char)string->bytes[i]))
            return false;
    return string->length > 0;
}

/* test = "test" string block */
Ast *tangor_read_test(Reader *reader, const Syntax *node)
{
    const Ast *title = tangor_read_field(reader, node, FIELD_NAME, tangor_read_string);
    if (!is_title(title)) {
        diagnose(reader->unit, E_INVALID_DECLARATION, title->span,
                 "a test's name must be one line of plain text, without '${}'");
        return reader_node(reader, AST_ERROR, node);
    }
    Ast *test = reader_node(reader, AST_FUNCTION, node);
    test->flags |= AST_TEST;
    test->name = unit_name(reader->unit,
                           arena_format(&reader->unit->arena, TEST_OPENING "%s\"", title->bytes));
    test->mark = title->span;
    test->declaration.comment = comments_above(reader->unit, reader->tree, node->span.start);
    test->body = tangor_read_field(reader, node, FIELD_BODY, tangor_read_expression);
    return test;
}
