/* Statements: branches, loops, labels and the ways out of them. */
#include "read/kalmar/reader.h"

Ast *kalmar_return(KalmarReader *reader, Span span, bool has_ended)
{
    return compose(reader->unit, AST_RETURN, span, NULL,
                   compose_bool(reader->unit, span, has_ended));
}

static Ast *only_if(KalmarReader *reader, Ast *condition, Ast *statement)
{
    return compose(reader->unit, AST_IF, statement->span, condition,
                   compose_block(reader->unit, statement));
}

void kalmar_pause(KalmarReader *reader, Span span, Ast *condition)
{
    Ast *pause = compose(reader->unit, AST_SUSPEND, span, kalmar_local(reader, span, "frame"),
                         compose_bool(reader->unit, span, false));
    kalmar_emit(reader, condition ? only_if(reader, condition, pause) : pause);
    reader->routine->entries++;
}

static void read_statements(KalmarReader *reader, const Syntax *node)
{
    SYNTAX_EACH (statement, node, FIELD_NONE)
        kalmar_read_statement(reader, statement);
}

static Ast *read_block(KalmarReader *reader, const Syntax *node)
{
    Ast *outer = reader->block, *block = ast_new(reader->unit, AST_BLOCK, node->span);
    reader->block = block;
    read_statements(reader, node);
    reader->block = outer;
    return block;
}

/* if = 'if' expression block ('else' (block | if))? */
static Ast *read_if(KalmarReader *reader, const Syntax *node)
{
    const Syntax *otherwise = syntax_field(node, FIELD_OTHERWISE);
    Ast *branch = ast_new(reader->unit, AST_IF, node->span);
    branch->condition = kalmar_read_condition(reader, syntax_field(node, FIELD_VALUE));
    branch->then = read_block(reader, syntax_field(node, FIELD_BODY));
    if (otherwise)
        branch->otherwise = (otherwise->kind == KIND_IF ? read_if : read_block)(reader, otherwise);
    return branch;
}

/* switch = 'switch' expression '{' case* '}'
   Every test comes before any statement, so each can read the subject afresh. */
static void read_switch(KalmarReader *reader, const Syntax *node)
{
    Unit *unit = reader->unit;
    Routine *routine = reader->routine;
    bool was_in_switch = routine->is_in_switch;
    const char *outer_end = routine->switch_end;
    routine->is_in_switch = true;
    routine->switch_end = NULL;
    Operand subject = kalmar_read_operand(reader, syntax_field(node, FIELD_VALUE));
    Ast *chain = NULL, **link = &chain;
    SYNTAX_EACH (option, node, FIELD_NONE) {
        *link = compose(unit, AST_IF, option->span, kalmar_read_case_test(reader, subject, option),
                        NULL);
        (*link)->then = read_block(reader, syntax_field(option, FIELD_BODY));
        link = &(*link)->otherwise;
    }
    if (chain)
        kalmar_emit(reader, chain);
    if (routine->switch_end)
        kalmar_emit(reader, compose_named(unit, AST_LABEL, node->span, routine->switch_end, NULL));
    routine->is_in_switch = was_in_switch;
    routine->switch_end = outer_end;
}

static void report_outside(KalmarReader *reader, const Syntax *node, const char *construct)
{
    diagnose(reader->unit, E_MISPLACED, node->span, "'%s' is outside any %s%s",
             kalmar_text(reader, node), construct,
             reader->routine->is_thread ? " of this thread" : "");
}

static void read_bcase(KalmarReader *reader, const Syntax *node)
{
    Routine *routine = reader->routine;
    if (!routine->is_in_switch) {
        report_outside(reader, node, "switch");
        return;
    }
    /* No label of the author's has a space in it. */
    if (!routine->switch_end)
        routine->switch_end =
            arena_format(&reader->unit->arena, "end of switch %u", ++routine->switch_ends);
    kalmar_emit(reader,
                compose_named(reader->unit, AST_GOTO, node->span, routine->switch_end, NULL));
}

static Ast *loop_while(KalmarReader *reader, Span span, Ast *condition, Ast *body)
{
    Ast *loop = ast_new(reader->unit, AST_WHILE, span);
    loop->condition = condition ? condition : compose_bool(reader->unit, span, true);
    loop->body = body;
    return loop;
}

Ast *kalmar_open_loop(KalmarReader *reader, Span span, Ast *condition)
{
    reader->block = ast_new(reader->unit, AST_BLOCK, span);
    return loop_while(reader, span, condition, reader->block);
}

static Ast *on_counter(KalmarReader *reader, Span span, AstKind kind, Op op, int32_t number)
{
    return compose_operator(reader->unit, kind, op,
                            compose_named(reader->unit, AST_NAME, span, "left", NULL),
                            kalmar_int32(reader, span, number));
}

/* A count that is known only at run time may be 0, and then is never spent. */
static Ast *count_down(KalmarReader *reader, Span span, Operand count, Ast *body)
{
    Unit *unit = reader->unit;
    Ast *first = kalmar_whole(reader, count, "a loop's count");
    Ast *has_turns = on_counter(reader, span, AST_BINARY, OP_GT, 0);
    Ast *spend = on_counter(reader, span, AST_COMPOUND, OP_SUB, 1);
    bool is_known = count.kind == OPERAND_INTEGER;
    if (!is_known) {
        first = compose_call(unit, count.span, "_loop_count", first, NULL);
        compose_add(unit, body,
                    only_if(reader, on_counter(reader, span, AST_BINARY, OP_EQ, 1),
                            ast_new(unit, AST_BREAK, span)));
    }
    compose_add(unit, body, is_known ? spend : only_if(reader, has_turns, spend));
    Ast *counter =
        compose(unit, AST_VAR, span, compose_named(unit, AST_NAME, span, "left", NULL), first);
    return compose_add(unit, compose_block(unit, counter),
                       loop_while(reader, span, is_known ? has_turns : NULL, body));
}

/* For a body that control cannot come into, by a label or after a pause. */
static Ast *count_up(KalmarReader *reader, Span span, int32_t count, Ast *body)
{
    Unit *unit = reader->unit;
    Ast *range = compose(unit, AST_RANGE, span, kalmar_int32(reader, span, 0),
                         kalmar_int32(reader, span, count));
    Ast *loop =
        compose(unit, AST_FOR, span, compose_named(unit, AST_NAME, span, "turn", NULL), range);
    loop->body = body;
    return loop;
}

/* loop = 'loop' expression? block */
static Ast *read_loop(KalmarReader *reader, const Syntax *node)
{
    Routine *routine = reader->routine;
    const Syntax *written = syntax_field(node, FIELD_VALUE);
    Operand count =
        written ? kalmar_read_operand(reader, written) : (Operand){.kind = OPERAND_INTEGER};
    bool is_known = count.kind == OPERAND_INTEGER;
    if (is_known && count.bits < 0)
        diagnose(reader->unit, E_INVALID_LOOP, count.span, "a loop cannot run %d times",
                 count.bits);
    Loop *loop = ARENA_NEW(&reader->unit->arena, Loop);
    *loop = (Loop){routine->loop, syntax_keyword(reader->tree, node), !is_known || count.bits != 0};
    unsigned entries = routine->entries;
    routine->loop = loop;
    Ast *body = read_block(reader, syntax_field(node, FIELD_BODY));
    routine->loop = loop->outer;
    if (!loop->is_counted)
        return loop_while(reader, node->span, NULL, body);
    return is_known && routine->entries == entries ? count_up(reader, node->span, count.bits, body)
                                                   : count_down(reader, node->span, count, body);
}

static JumpSite *read_mark(KalmarReader *reader, const Syntax *node, AstKind kind)
{
    const Syntax *name = syntax_field(node, FIELD_NAME);
    JumpSite *mark = ARENA_NEW(&reader->unit->arena, JumpSite);
    *mark = (JumpSite){syntax_name(reader->unit, reader->tree, name), name->span,
                       reader->routine->loop};
    kalmar_emit(reader, compose_named(reader->unit, kind, node->span, mark->name->text, NULL));
    return mark;
}

static const JumpSite *find_label(const Routine *routine, const Name *name)
{
    return table_find(&routine->labels, name->text, name->length);
}

static void read_label(KalmarReader *reader, const Syntax *node)
{
    Unit *unit = reader->unit;
    Routine *routine = reader->routine;
    JumpSite *label = read_mark(reader, node, AST_LABEL);
    const JumpSite *first = find_label(routine, label->name);
    if (first)
        diag_note(unit,
                  diagnose(unit, E_DUPLICATE_DEFINITION, label->span,
                           "the label '%s' is defined twice", label->name->text),
                  first->span, "the first one is here");
    else
        table_add(&routine->labels, &unit->arena, label->name->text, label->name->length, label);
    LIST_PUSH(&unit->arena, routine->marks, label);
    routine->entries++;
}

static void report_no_label(KalmarReader *reader, const JumpSite *jump)
{
    Unit *unit = reader->unit;
    const char *name = jump->name->text;
    Suggestion suggestion = {.wanted = name};
    Diagnostic *error = diagnose(unit, E_UNKNOWN_LABEL, jump->span, "this %s has no label '%s'",
                                 reader->routine->is_thread ? "thread" : "script", name);
    FOR_EACH (JumpSite, label, reader->routine->marks)
        suggestion_offer(&suggestion, label->name->text);
    if (table_find(&reader->script_names, name, jump->name->length))
        diag_hint(unit, error, "to go to a script, write 'jump %s'", name);
    else if (suggestion.best)
        diag_suggest(unit, error, jump->span, suggestion.best);
    else
        diag_hint(unit, error, "'goto' cannot enter or leave a script or a thread");
}

static bool is_inside(const JumpSite *mark, const Loop *loop)
{
    const Loop *around = mark->loop;
    while (around && around != loop)
        around = around->outer;
    return around != NULL;
}

void kalmar_check_gotos(KalmarReader *reader)
{
    Unit *unit = reader->unit;
    FOR_EACH (JumpSite, jump, reader->routine->gotos) {
        const JumpSite *label = find_label(reader->routine, jump->name);
        const Loop *loop = label ? label->loop : NULL;
        while (loop && !loop->is_counted)
            loop = loop->outer;
        if (!label)
            report_no_label(reader, jump);
        else if (loop && !is_inside(jump, loop))
            diag_note(unit,
                      diagnose(unit, E_MISPLACED, jump->span,
                               "'goto' cannot enter a loop that has a count"),
                      loop->span, "the label is inside this loop");
    }
}

static void read_jump(KalmarReader *reader, const Syntax *node)
{
    Ast *script = kalmar_read_script_number(reader, syntax_field(node, FIELD_NAME), "'jump'");
    kalmar_emit(reader, compose_call(reader->unit, node->span, "_jump", script, NULL));
    kalmar_emit(reader, kalmar_return(reader, node->span, false));
}

static void read_thread(KalmarReader *reader, const Syntax *node)
{
    Ast *script = kalmar_script_number(reader, kalmar_read_thread(reader, node), node->span);
    const char *start = node->kind == KIND_THREAD ? "_exec" : "_exec_child";
    kalmar_emit(reader, compose_call(reader->unit, node->span, start, script, NULL));
}

static void report_no_statement(KalmarReader *reader, const Syntax *node)
{
    Unit *unit = reader->unit;
    Diagnostic *error =
        diagnose(unit, E_UNEXPECTED_TOKEN, node->span, "expected a statement, found %s",
                 node->kind == KIND_IDENTIFIER ? "only a name" : "a value");
    if (kalmar_has_operator(reader, node, "=="))
        diag_hint(unit, error, "'==' compares; to assign, write '='");
    else if (syntax_reads(reader->tree, node, "break"))
        diag_hint(unit, error, "'bloop' leaves a loop, and 'bcase' a switch");
    else if (syntax_reads(reader->tree, node, "continue"))
        diag_hint(unit, error, "put a label at the end of the loop, and 'goto' it");
    else if (node->kind == KIND_IDENTIFIER)
        diag_hint(unit, error, "a call ends in '()', and a label in ':'");
}

void kalmar_read_statement(KalmarReader *reader, const Syntax *node)
{
    switch (node->kind) {
    case KIND_ASSIGNMENT:
        kalmar_read_assignment(reader, node);
        break;
    case KIND_POP:
        kalmar_read_pop(reader, node);
        break;
    case KIND_CALL:
        kalmar_read_call(reader, node, false);
        break;
    case KIND_IF:
        kalmar_emit(reader, read_if(reader, node));
        break;
    case KIND_SWITCH:
        read_switch(reader, node);
        break;
    case KIND_LOOP:
        kalmar_emit(reader, read_loop(reader, node));
        break;
    case KIND_BLOOP:
        if (!reader->routine->loop)
            report_outside(reader, node, "loop");
        kalmar_emit(reader, ast_new(reader->unit, AST_BREAK, node->span));
        break;
    case KIND_BCASE:
        read_bcase(reader, node);
        break;
    case KIND_LABEL:
        read_label(reader, node);
        break;
    case KIND_GOTO:
        LIST_PUSH(&reader->unit->arena, reader->routine->gotos, read_mark(reader, node, AST_GOTO));
        break;
    case KIND_JUMP:
        read_jump(reader, node);
        break;
    case KIND_RETURN:
        kalmar_emit(reader, kalmar_return(reader, node->span, true));
        break;
    case KIND_THREAD:
    case KIND_CTHREAD:
        read_thread(reader, node);
        break;
    case KIND_SCRIPT:
        diag_hint(reader->unit,
                  diagnose(reader->unit, E_MISPLACED, syntax_keyword(reader->tree, node),
                           "a script cannot be inside another"),
                  "is a '}' missing above?");
        break;
    default:
        report_no_statement(reader, node);
    }
}
