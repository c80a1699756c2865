/* The statements that hold no others: stores, calls, checks and jumps. */
#include "emit/emitter.h"

#include <assert.h>
#include <string.h>

static void write_edge_unless(Emitter *emitter, const char *condition)
{
    write_line(emitter, "if (!%s)", condition);
    emitter->code.indent++;
    write_action(emitter, emitter->edge);
    emitter->code.indent--;
}

/* A call that has a failing edge gives false to take it. */
static void write_attempt(Emitter *emitter, const char *call)
{
    if (emitter->edge)
        write_edge_unless(emitter, call);
    else
        write_line(emitter, "%s;", call);
}

/* Calls a piece or helper that can fail. */
static void attempt(Emitter *emitter, const Node *statement, const char *name,
                    const char *arguments)
{
    write_attempt(emitter,
                  text_of(emitter, "%s(%s%s%s%s)", name, context_argument(emitter), arguments,
                          *arguments ? ", " : "", location_of(emitter, statement->span)));
}

static const char *operands_text(Emitter *emitter, const Node *statement)
{
    const char *text = value_text(emitter, OPERAND(statement, 0));
    for (uint32_t i = 1; i < statement->operands.count; i++)
        text = text_of(emitter, "%s, %s", text, value_text(emitter, OPERAND(statement, i)));
    return text;
}

void write_drop(Emitter *emitter, Type *type, const char *address)
{
    write_line(emitter, "%s(%s%s);", helper_for(emitter, type, HELPER_DROP),
               context_argument(emitter), address);
}

void write_dummy_return(Emitter *emitter)
{
    const Function *function = emitter->function;
    if (function->can_fail)
        write_line(emitter, "return false;");
    else if (is_program_main(emitter))
        write_line(emitter, "return 0;");
    else if (function->result->is_empty || returns_by_pointer(function))
        write_line(emitter, "return;");
    else
        write_line(emitter, "return %s;", zero_in_c(emitter, function->result));
}

static void write_return(Emitter *emitter, const Node *value)
{
    const Function *function = emitter->function;
    if (is_program_main(emitter) && emitter->program->finisher)
        write_line(emitter, "%s", call_of_finisher(emitter, ""));
    if (value && function->can_fail)
        write_line(emitter, "*%s = %s;", emitter->result, value_text(emitter, value));
    if (function->can_fail)
        write_line(emitter, "return true;");
    else if (value)
        write_line(emitter, "return %s;", value_text(emitter, value));
    else if (is_program_main(emitter))
        write_line(emitter, "return %s();", need(emitter, "tg_finish"));
    else
        write_line(emitter, "return;");
}

static void write_clear(Emitter *emitter, const Node *place)
{
    if (type_is_boxed(place->type)) {
        const char *box = value_text(emitter, place);
        write_line(emitter, "%s = %s;", box, need(emitter, "NULL"));
        return;
    }
    const char *clearer = clearer_for(emitter, place->type);
    const char *address = address_text(emitter, place);
    if (is_c_array(emitter, place->type))
        write_line(emitter, "%s(%s, 0, sizeof(%s));", clearer, address,
                   type_in_c(emitter, place->type));
    else
        write_line(emitter, "%s(%s, 0, sizeof %s);", clearer, address,
                   expression_text(emitter, place, PRECEDENCE_UNARY));
}

/* A fixed array has no storage if it has no elements, or if they have none. */
static const char *sliced_items(Emitter *emitter, const Node *whole)
{
    if (!whole->type->is_empty)
        return items_text(emitter, whole);
    return whole->type->element->is_empty ? "\"\"" : need(emitter, "NULL");
}

static void write_slice(Emitter *emitter, const Node *place, const Node *slice)
{
    const Node *whole = OPERAND(slice, 0);
    bool is_string = slice->type->kind == TYPE_STRING;
    const char *piece = is_string ? need(emitter, "tg_string_slice")
                                  : helper_for(emitter, slice->type, HELPER_VIEW);
    const char *address = address_text(emitter, place);
    const char *source = is_string ? address_text(emitter, whole) : sliced_items(emitter, whole);
    const char *start = value_text(emitter, OPERAND(slice, 1));
    write_line(emitter, "%s(%s, %s, %s, %s);", piece, address, source, start,
               value_text(emitter, OPERAND(slice, 2)));
}

/* `x = x + y` is `x += y`, wherever C's operator is the right one. */
static bool write_compound(Emitter *emitter, const Node *place, const Node *value)
{
    if (value->kind != NODE_OPERATOR || value->operands.count != 2 || !is_native_operator(value) ||
        value->type->kind != TYPE_NUMBER || number_bits(value->type->number) < 32 ||
        !node_same(place, OPERAND(value, 0)) || node_same(place, OPERAND(value, 1)))
        return false;
    const char *target = value_text(emitter, place);
    write_line(emitter, "%s %s= %s;", target, operator_of(value->op)->spelling,
               value_text(emitter, OPERAND(value, 1)));
    return true;
}

static void write_set(Emitter *emitter, const Node *place, const Node *value)
{
    if (value->kind == NODE_SLICE) {
        write_slice(emitter, place, value);
    } else if (value->kind == NODE_FIELD && (value->flags & NODE_OPAQUE)) {
        const char *target = value_text(emitter, place);
        const char *spelling = type_in_c(emitter, value->type);
        write_line(emitter, "%s = *(volatile %s *)%s;", target, spelling,
                   address_text(emitter, value));
    } else if (is_struct_in_flash(emitter, value)) {
        const char *piece = need(emitter, "TG_READ_FLASH");
        const char *target = value_text(emitter, place);
        write_line(emitter, "%s(%s, %s);", piece, target, value_text(emitter, value));
    } else if (!write_compound(emitter, place, value)) {
        const char *target = value_text(emitter, place);
        write_line(emitter, "%s;",
                   assignment_text(emitter, place->type, target, value_text(emitter, value)));
    }
}

static void write_call_statement(Emitter *emitter, const Node *call, const Node *place)
{
    const Function *callee = call->function;
    Buffer out = {0};
    assert(callee->can_fail == (emitter->edge || statement_always_fails(call)));
    if (!callee->body && callee->needs_depth)
        write_line(emitter, "%s = %s + %d;", depth_for_c(emitter, emitter->state),
                   emitter->function->needs_depth ? emitter->depth : "0", HOST_FRAME);
    write_call(emitter, &out, call, returns_by_pointer(callee) ? place : NULL);
    if (callee->can_fail) {
        write_attempt(emitter, out.bytes);
    } else if (place && callee->kind == FUNCTION_EXTERN && place->type->kind == TYPE_STRING) {
        const char *piece = need(emitter, "tg_string_view");
        write_line(emitter, "%s(%s, %s);", piece, address_text(emitter, place), out.bytes);
    } else if (place && !returns_by_pointer(callee)) {
        write_line(emitter, "%s = %s;", value_text(emitter, place), out.bytes);
    } else {
        write_line(emitter, "%s%s;", place || callee->result->is_empty ? "" : "(void)", out.bytes);
    }
    buffer_release(&out);
}

static void write_set_case(Emitter *emitter, const Node *statement)
{
    const Node *place = OPERAND(statement, 0);
    Type *type = place->type;
    const Case *option = type->cases.items[statement->index];
    uint64_t size = option->boxed ? sizeof(uint64_t) : option->payload->size;
    /* A copy of the whole would otherwise read bytes that were never set. */
    if (type->kind != TYPE_OPTIONAL && size + sizeof(uint64_t) < type->size)
        write_clear(emitter, place);
    if (statement->kind == NODE_POINT_CASE) {
        const char *box = box_text(emitter, place, statement->index);
        const char *spelling = type_in_c(emitter, option->payload);
        write_line(emitter, "%s = (%s *)%s;", box, spelling,
                   address_text(emitter, OPERAND(statement, 1)));
    } else if (option->boxed) {
        const char *box = box_text(emitter, place, statement->index),
                   *payload = type_in_c(emitter, option->payload);
        require_heap_alignment(emitter, &emitter->code, option->payload);
        write_line(emitter, "%s = (%s *)%s(%ssizeof(%s), %s);", box, payload,
                   need(emitter, "tg_alloc"), context_argument(emitter), payload,
                   location_of(emitter, statement->span));
        if (emitter->edge)
            write_edge_unless(emitter, box);
    }
    if (type->kind != TYPE_OPTIONAL) {
        const char *tag = tag_text(emitter, place);
        write_line(emitter, "%s = %s;", tag, case_constant(emitter, type, statement->index));
    } else if (!option->boxed) {
        write_line(emitter, "%s = true;", member_text(emitter, place, "has_value"));
    }
}

static void write_panic(Emitter *emitter, const Node *panic)
{
    Buffer message = {0};
    write_string_argument(emitter, &message, OPERAND(panic, 0));
    const char *location = panic->operands.count > 1
                               ? member_text(emitter, OPERAND(panic, 1), "data")
                               : location_of(emitter, panic->span);
    write_line(emitter, "%s(%s%s, %s);", need(emitter, "tg_panic"), context_argument(emitter),
               message.bytes, location);
    buffer_release(&message);
}

static void write_check(Emitter *emitter, const Node *check)
{
    const char *condition = value_text(emitter, OPERAND(check, 0));
    Buffer arguments = {0};
    buffer_format(&arguments, "%s, ", condition);
    write_text_bytes(emitter, &arguments,
                     node_text(emitter->program, check->bytes, strlen(check->bytes), check->span));
    const char *piece = "tg_check";
    if (check->operands.count > 1) {
        piece =
            text_of(emitter, "tg_check_bounds_%s", number_suffix(OPERAND(check, 1)->type->number));
        for (uint32_t i = 1; i <= 3; i++)
            buffer_format(&arguments, ", %s",
                          i < check->operands.count ? value_text(emitter, OPERAND(check, i)) : "0");
    }
    attempt(emitter, check, need(emitter, piece), arguments.bytes);
    buffer_release(&arguments);
}

static const char *range_check_piece(const Node *check)
{
    if (check->kind == NODE_CHECK_INDEX)
        return "tg_check_index";
    return check->flags & NODE_INCLUSIVE ? "tg_check_inclusive_slice" : "tg_check_slice";
}

static const char *depth_test(Emitter *emitter, const char *at)
{
    const char *depth = emitter->depth;
    unsigned long long frame = emitter->function->frame_bytes,
                       needed = emitter->function->needed_bytes;
    if (!emitter->settings->library && !emitter->function->has_plain_frames)
        return text_of(emitter, "%s(%s, %llu, %llu, %s)", need(emitter, "tg_cannot_descend"), depth,
                       frame, needed, at);
    const char *too_deep = need(emitter, "tg_too_deep");
    if (!emitter->settings->library)
        return text_of(emitter, "%s(%s += %llu, %s)", too_deep, depth, frame, at);
    return text_of(emitter, "%s(%s&%s->tg_stack, %s += %llu, %llu, %s)", too_deep,
                   context_argument(emitter), emitter->state, depth, frame, needed, at);
}

/* Without an edge, the return is never reached. It keeps C from warning of endless recursion. */
static void write_depth_check(Emitter *emitter, const Node *check)
{
    write_line(emitter, "if (%s)", depth_test(emitter, location_of(emitter, check->span)));
    emitter->code.indent++;
    if (emitter->edge)
        write_action(emitter, emitter->edge);
    else
        write_dummy_return(emitter);
    emitter->code.indent--;
}

bool is_one_liner(const Emitter *emitter, const Node *statement)
{
    const Node *call = statement_call(statement);
    if (emitter->settings->line_directives || drop_saves_depth(statement) ||
        (statement->kind == NODE_RETURN && is_program_main(emitter) &&
         emitter->program->finisher) ||
        (call && !call->function->body && call->function->needs_depth))
        return false;
    switch (statement->kind) {
    case NODE_RETURN:
        return !emitter->function->can_fail || statement->operands.count == 0;
    case NODE_SET:
    case NODE_INIT:
    case NODE_CALL:
    case NODE_PANIC:
    case NODE_DROP:
    case NODE_BREAK:
    case NODE_CONTINUE:
    case NODE_GOTO:
        return true;
    default:
        return false;
    }
}

static void write_range_check(Emitter *emitter, const Node *check)
{
    const char *piece = need(emitter, range_check_piece(check));
    attempt(emitter, check, piece, operands_text(emitter, check));
}

static void write_locate(Emitter *emitter, const Node *statement)
{
    const char *piece = need(emitter, "tg_string_constant");
    write_line(emitter, "%s(%s, %s);", piece, address_text(emitter, OPERAND(statement, 0)),
               location_of(emitter, statement->span));
}

/* For a statement whose operands are a place, and a second place or a count. */
static void call_helper(Emitter *emitter, const Node *statement, HelperKind kind)
{
    const Node *place = OPERAND(statement, 0), *other = OPERAND(statement, 1);
    const char *helper = helper_for(emitter, place->type, kind);
    const char *first = address_text(emitter, place);
    const char *second =
        kind == HELPER_RESERVE ? value_text(emitter, other) : address_text(emitter, other);
    if (kind == HELPER_TRIM)
        write_line(emitter, "%s(%s%s, %s);", helper, context_argument(emitter), first, second);
    else
        attempt(emitter, statement, helper, text_of(emitter, "%s, %s", first, second));
}

void write_action(Emitter *emitter, const Node *statement)
{
    Node *const *operands = statement->operands.items;
    switch (statement->kind) {
    case NODE_SET:
        if (!write_step(emitter, statement))
            write_set(emitter, operands[0], operands[1]);
        break;
    case NODE_BIND:
        write_line(emitter, "%s = %s;", c_name(emitter, statement->variable),
                   address_text(emitter, operands[0]));
        break;
    case NODE_INIT:
        write_call_statement(emitter, operands[1], operands[0]);
        break;
    case NODE_CALL:
        write_call_statement(emitter, statement, NULL);
        break;
    case NODE_COPY:
        call_helper(emitter, statement, HELPER_COPY);
        break;
    case NODE_RESERVE:
        call_helper(emitter, statement, HELPER_RESERVE);
        break;
    case NODE_TRIM:
        call_helper(emitter, statement, HELPER_TRIM);
        break;
    case NODE_CLEAR:
        write_clear(emitter, operands[0]);
        break;
    case NODE_DROP:
        if (drop_saves_depth(statement))
            write_saved_depth(emitter);
        write_drop(emitter, operands[0]->type, address_text(emitter, operands[0]));
        break;
    case NODE_SET_CASE:
    case NODE_POINT_CASE:
        write_set_case(emitter, statement);
        break;
    case NODE_TABLE:
        write_table(emitter, statement);
        break;
    case NODE_CHECK:
        write_check(emitter, statement);
        break;
    case NODE_CHECK_INDEX:
    case NODE_CHECK_SLICE:
        write_range_check(emitter, statement);
        break;
    case NODE_DEEPEN:
        write_depth_check(emitter, statement);
        break;
    case NODE_STEP:
        attempt(emitter, statement, need(emitter, "tg_step"), "");
        break;
    case NODE_PANIC:
        write_panic(emitter, statement);
        break;
    case NODE_LOCATE:
        write_locate(emitter, statement);
        break;
    case NODE_UNREACHABLE:
        if (!(statement->flags & NODE_KNOWN_TO_C))
            write_dummy_return(emitter);
        break;
    case NODE_RETURN:
        write_return(emitter, statement->operands.count > 0 ? operands[0] : NULL);
        break;
    case NODE_FAIL:
        write_line(emitter, "return false;");
        break;
    case NODE_GOTO:
        write_line(emitter, "goto %s;", c_name(emitter, statement->label));
        break;
    default:
        assert(statement->kind == NODE_BREAK || statement->kind == NODE_CONTINUE);
        write_loop_jump(emitter, statement->kind);
    }
}
