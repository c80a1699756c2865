/* Statements, and the time that each block of them would take on the machine. */
#include "read/shark/reader.h"

enum { CYCLES_OF_BRANCH = 3, CYCLES_OF_COPY = 4, CYCLES_OF_COUNTING = 7 };

static void read_statement(SharkReader *reader, const Syntax *node, Ast *block);

/* Under --screen, a block starts by spending its time, so that a program keeps its pace. */
static Ast *block_open(SharkReader *reader, Span span)
{
    Ast *block = ast_new(reader->unit, AST_BLOCK, span);
    if (reader->unit->settings.screen)
        compose_add(reader->unit, block,
                    compose_call(reader->unit, span, "tg_screen_spend",
                                 shark_number(reader, span, SHARK_WORD, 0), NULL));
    return block;
}

/* Charges the block with the cycles counted since `before`. */
static Ast *block_close(SharkReader *reader, Ast *block, unsigned before)
{
    unsigned cycles = reader->cycles - before + CYCLES_OF_BRANCH;
    if (reader->unit->settings.screen)
        block->list.items[0]->list.items[0]->integer = cycles < UINT16_MAX ? cycles : UINT16_MAX;
    reader->cycles = before;
    return block;
}

static Ast *read_statements(SharkReader *reader, const Syntax *node, unsigned field)
{
    Ast *block = block_open(reader, node->span);
    SYNTAX_EACH (statement, node, field)
        read_statement(reader, statement, block);
    return block;
}

Ast *shark_read_block(SharkReader *reader, const Syntax *node, unsigned field)
{
    unsigned before = reader->cycles;
    return block_close(reader, read_statements(reader, node, field), before);
}

static Entity *find_source(SharkReader *reader, const Entity *target, const Syntax *node)
{
    Unit *unit = reader->unit;
    Entity *source = node->kind == KIND_NAME ? shark_find(reader, node, false) : NULL;
    if (node->kind == KIND_NAME && (!source || (!source->type && source->kind == ENTITY_VARIABLE)))
        return NULL;
    if (!source || source->dimensions == 0)
        diag_hint(unit,
                  diagnose(unit, E_INVALID_ASSIGNMENT, node->span,
                           "the array '%s' can be assigned only another array", target->name->text),
                  "to set an element, name it, as in '%s[%s]'", target->name->text,
                  target->dimensions == 1 ? "0" : "0, 0");
    else if (source->dimensions == 2 || target->dimensions == 2)
        diagnose(unit, E_INVALID_ASSIGNMENT, node->span,
                 "only one-dimensional arrays can be copied, and '%s' is not one",
                 (source->dimensions == 2 ? source : target)->name->text);
    else if (source->lengths[0] > target->lengths[0])
        diagnose(unit, E_LENGTH_MISMATCH, node->span,
                 "'%s' has %u elements, but '%s' has room for only %u", source->name->text,
                 source->lengths[0], target->name->text, target->lengths[0]);
    else
        return source;
    return NULL;
}

static Place copied_element(SharkReader *reader, Entity *array, Span span)
{
    Value index = {.type = SHARK_WORD, .span = span, .ast = shark_local_name(reader, span, "_i")};
    if (shark_has_address(array))
        index.ast = shark_convert(reader, SHARK_BYTE, index.ast);
    return (Place){.variable = array, .span = span, .indexes = {index}};
}

/* Arrays at addresses may overlap, so the bytes go one by one, in the order asked for. */
static Ast *copy_array(SharkReader *reader, Span span, Entity *target, Entity *source, bool is_down)
{
    Ast *quick = shark_quick_copy(reader, &(ArrayCopy){target, source, is_down, span});
    if (quick)
        return quick;
    unsigned before = reader->cycles, length = source->lengths[0];
    Ast *body = block_open(reader, span);
    Ast *counter = shark_local_name(reader, span, is_down ? "_done" : "_i");
    if (is_down) {
        Ast *index =
            shark_operator(reader, span, OP_SUB, shark_number(reader, span, SHARK_INT, length - 1),
                           shark_local_name(reader, span, "_done"));
        compose_add(reader->unit, body,
                    shark_variable(reader, span, unit_name(reader->unit, "_i"), NULL, index));
    }
    Place from = copied_element(reader, source, span), to = copied_element(reader, target, span);
    compose_add(reader->unit, body, shark_store(reader, &to, shark_load(reader, &from), span));
    Ast *range = compose(reader->unit, AST_RANGE, span, shark_number(reader, span, SHARK_INT, 0),
                         shark_number(reader, span, SHARK_INT, length));
    Ast *loop = compose(reader->unit, AST_FOR, span, counter, range);
    reader->cycles += CYCLES_OF_COPY;
    loop->body = block_close(reader, body, before);
    return loop;
}

/* assignment = (name | element) ":=" ("(array.up)" | "(array.down)")? expression */
static Ast *read_assignment(SharkReader *reader, const Syntax *node)
{
    const Syntax *left = syntax_field(node, FIELD_LEFT), *value = syntax_field(node, FIELD_VALUE);
    const Syntax *direction = syntax_field(node, FIELD_DIRECTION);
    Entity *target = left->kind == KIND_NAME ? shark_find(reader, left, false) : NULL;
    if (target && target->dimensions > 0) {
        Entity *source = find_source(reader, target, value);
        bool is_down = direction && syntax_reads(reader->tree, direction, "(array.down)");
        return source ? copy_array(reader, node->span, target, source, is_down) : NULL;
    }
    if (left->kind == KIND_NAME && value->kind == KIND_NAME &&
        (!target || (target->kind == ENTITY_VARIABLE && !target->type))) {
        shark_find(reader, value, false); /* It may be an array, as the target may have been. */
        return NULL;
    }
    Place place = target ? shark_whole_place(reader, target, left->span) : (Place){0};
    if (left->kind == KIND_ELEMENT)
        place = shark_read_place(reader, left);
    if (direction && place.variable) {
        diagnose(reader->unit, E_MISPLACED, direction->span,
                 "this belongs only in a copy of a whole array");
        return NULL;
    }
    return shark_store(reader, &place, shark_read_expression(reader, value), node->span);
}

/* A call of a function, or of a variable's setter. */
static Ast *read_link(SharkReader *reader, Entity *entity, const Syntax *node, Span name)
{
    if (entity->kind == ENTITY_FUNCTION)
        return shark_read_call(reader, entity, node, name).ast;
    uint32_t count = syntax_count(node, FIELD_ARGUMENT);
    if (entity->kind == ENTITY_CONSTANT || entity->dimensions > 0) {
        Diagnostic *error =
            diagnose(reader->unit, E_NOT_CALLABLE, name, "'%s' is %s, not a function",
                     entity->name->text, shark_describe(entity));
        diag_hint(reader->unit, error, "only a variable that holds one value has a setter");
        return NULL;
    }
    if (count != 1) {
        diagnose(reader->unit, E_ARGUMENT_COUNT, name,
                 "the setter of '%s' takes one value, but gets %u", entity->name->text, count);
        return NULL;
    }
    Value value = shark_read_expression(reader, syntax_field(node, FIELD_ARGUMENT));
    return shark_store(reader, &(Place){.variable = entity, .span = name}, value, node->span);
}

static void add_statement(SharkReader *reader, Ast *block, Ast *statement)
{
    if (statement)
        compose_add(reader->unit, block, statement);
}

/* chain = call ("." name "(" expression,* ")")*. All are of the module that the first is of. */
static void read_chain(SharkReader *reader, const Syntax *node, Ast *block)
{
    const Syntax *name = syntax_field(node->first, FIELD_LEFT);
    Entity *first = shark_find(reader, name, true);
    if (!first)
        return;
    add_statement(reader, block, read_link(reader, first, node->first, name->span));
    bool sees_locals = reader->function && !syntax_field(name, FIELD_MODULE);
    for (const Syntax *link = node->first->next; link; link = link->next) {
        const Syntax *identifier = syntax_field(link, FIELD_NAME);
        const Name *wanted = syntax_name(reader->unit, reader->tree, identifier);
        Entity *entity = sees_locals && !shark_scope_find(&first->module->scope, wanted)
                             ? shark_scope_find(&reader->function->locals, wanted)
                             : NULL;
        if (!entity)
            entity = shark_find_member(reader, first->module, identifier);
        if (entity)
            add_statement(reader, block, read_link(reader, entity, link, identifier->span));
    }
}

static Ast *read_condition(SharkReader *reader, const Syntax *node, const char *role)
{
    const Syntax *condition = syntax_field(node, FIELD_CONDITION);
    return shark_value_node(reader, shark_read_as(reader, condition, SHARK_BOOLEAN, role));
}

/* if = "if" expression "then" statement* ("else" statement*)? "end" */
static Ast *read_if(SharkReader *reader, const Syntax *node)
{
    Ast *ast =
        compose(reader->unit, AST_IF, node->span, read_condition(reader, node, "'if'"), NULL);
    ast->then = shark_read_block(reader, node, FIELD_BODY);
    if (syntax_field(node, FIELD_OTHERWISE))
        ast->otherwise = shark_read_block(reader, node, FIELD_OTHERWISE);
    reader->cycles += CYCLES_OF_BRANCH;
    return ast;
}

/* while = "while" expression "do" statement* "end" */
static Ast *read_while(SharkReader *reader, const Syntax *node)
{
    unsigned before = reader->cycles;
    Ast *loop =
        compose(reader->unit, AST_WHILE, node->span, read_condition(reader, node, "'while'"), NULL);
    loop->body = block_close(reader, read_statements(reader, node, FIELD_BODY), before);
    return loop;
}

static Place read_counter(SharkReader *reader, const Syntax *node)
{
    Place counter = shark_read_place(reader, node);
    if (!counter.variable || counter.variable->type != SHARK_BOOLEAN)
        return counter;
    diagnose(reader->unit, E_INVALID_LOOP, node->span,
             "a loop's counter must be a number, but '%s' is a boolean",
             counter.variable->name->text);
    return (Place){0};
}

/* Leaves the loop if the counter has its final value, and otherwise moves it on. */
static void add_step(SharkReader *reader, Ast *body, const Place *counter, Value last, Op op)
{
    Span span = last.span;
    Value count = shark_load(reader, counter);
    Ast *leave = compose_block(reader->unit, ast_new(reader->unit, AST_BREAK, span));
    Ast *is_last = shark_operator(reader, span, OP_EQ, count.ast, shark_value_node(reader, last));
    compose_add(reader->unit, body, compose(reader->unit, AST_IF, span, is_last, leave));

    /* The processor steps a counter where it is, without a load and a store. */
    unsigned cycles = reader->cycles + CYCLES_OF_COUNTING;
    count = shark_load(reader, counter);
    count.ast =
        shark_operator(reader, span, op, count.ast, shark_number(reader, span, count.type, 1));
    compose_add(reader->unit, body, shark_store(reader, counter, count, span));
    reader->cycles = cycles;
}

/* for = "for" name ":=" expression ("to" | "downto") expression "do" statement* "end"

   As on the machine, the test follows the body, and the counter wraps until it meets the final
   value. */
static void read_for(SharkReader *reader, const Syntax *node, Ast *block)
{
    Place counter = read_counter(reader, syntax_field(node, FIELD_LEFT));
    SharkType type = counter.variable ? counter.variable->type : SHARK_UNKNOWN;
    Value first = shark_read_expression(reader, syntax_field(node, FIELD_VALUE));
    compose_add(reader->unit, block, shark_store(reader, &counter, first, node->span));

    unsigned before = reader->cycles;
    Value last = shark_read_as(reader, syntax_field(node, FIELD_RIGHT), type, "the final value");
    bool is_up = syntax_reads(reader->tree, syntax_field(node, FIELD_DIRECTION), "to");
    Ast *body = read_statements(reader, node, FIELD_BODY);
    if (type != SHARK_UNKNOWN)
        add_step(reader, body, &counter, last, is_up ? OP_ADD : OP_SUB);
    Ast *loop = compose(reader->unit, AST_WHILE, node->span,
                        compose_bool(reader->unit, node->span, true), NULL);
    loop->body = block_close(reader, body, before);
    compose_add(reader->unit, block, loop);
}

Ast *shark_return(SharkReader *reader, Span span)
{
    Ast *ast = ast_new(reader->unit, AST_RETURN, span);
    if (reader->function && reader->function->result)
        ast->value = shark_entity_name(reader, span, reader->function->result);
    return ast;
}

static void read_statement(SharkReader *reader, const Syntax *node, Ast *block)
{
    switch (node->kind) {
    case KIND_ASSIGNMENT:
        add_statement(reader, block, read_assignment(reader, node));
        break;
    case KIND_CHAIN:
        read_chain(reader, node, block);
        break;
    case KIND_IF:
        add_statement(reader, block, read_if(reader, node));
        break;
    case KIND_WHILE:
        add_statement(reader, block, read_while(reader, node));
        break;
    case KIND_FOR:
        read_for(reader, node, block);
        break;
    default:
        add_statement(reader, block, shark_return(reader, node->span));
    }
}
