/* A file's scripts as functions, and the top level or the exports that run them. */
#include "base/c_words.h"
#include "read/comments.h"
#include "read/kalmar/reader.h"

#include <string.h>

Ast *kalmar_function(KalmarReader *reader, Span span, const char *name, const char *result)
{
    Unit *unit = reader->unit;
    Ast *function = compose_named(unit, AST_FUNCTION, span, name,
                                  compose_library(unit, AST_TYPE_NAME, span, result));
    function->flags = AST_YIELDS;
    compose_add(unit, reader->module, function);
    return function;
}

void kalmar_parameter(KalmarReader *reader, Ast *function, const char *name, const char *type,
                      AstKind wrapper)
{
    Unit *unit = reader->unit;
    Ast *annotation = compose_library(unit, AST_TYPE_NAME, function->span, type);
    if (wrapper != AST_TYPE_NAME)
        annotation = compose(unit, wrapper, function->span, annotation, NULL);
    compose_add(unit, function,
                compose_named(unit, AST_PARAMETER, function->span, name, annotation));
}

const char *kalmar_c_name(KalmarReader *reader, const char *prefix, const char *name)
{
    Arena *arena = &reader->unit->arena;
    char *joined = arena_format(arena, "%s_%s", prefix, name);
    return c_is_identifier(joined) ? joined : c_spell(arena, joined);
}

/* Its function's name has a space in it, so that it is like no other. */
static Script *add_script(KalmarReader *reader, const char *name, Span span)
{
    Arena *arena = &reader->unit->arena;
    Script *script = ARENA_NEW(arena, Script);
    *script = (Script){.name = name, .span = span, .number = (int32_t)reader->scripts.count};
    script->constant = (NamedNumber){.name = arena_format(arena, "SCRIPT_%s", name),
                                     .value = reader->scripts.count};
    script->function =
        kalmar_function(reader, span, arena_format(arena, "script %s", name), "bool");
    kalmar_parameter(reader, script->function, "self", "_Locals", AST_TYPE_POINTER);
    LIST_PUSH(arena, reader->scripts, script);
    return script;
}

/* The C names the script wherever its number is used. */
Ast *kalmar_script_number(KalmarReader *reader, Script *script, Span span)
{
    Unit *unit = reader->unit;
    if (!table_find(&unit->named_numbers, &span, sizeof span))
        table_add(&unit->named_numbers, &unit->arena, &span, sizeof span, &script->constant);
    return kalmar_int32(reader, span, script->number);
}

/* For a use that the source does not show. No other literal has this empty span. */
static Ast *implied_number(KalmarReader *reader, Script *script)
{
    return kalmar_script_number(reader, script, (Span){script->span.start, script->span.start});
}

static Script *script_named(const KalmarReader *reader, const char *name)
{
    return table_find(&reader->script_names, name, strlen(name));
}

Script *kalmar_find_script(const KalmarReader *reader, const Syntax *identifier)
{
    return script_named(reader, syntax_name(reader->unit, reader->tree, identifier)->text);
}

void kalmar_offer_scripts(const KalmarReader *reader, Suggestion *suggestion)
{
    FOR_EACH (Script, script, reader->scripts)
        if (script_named(reader, script->name))
            suggestion_offer(suggestion, script->name);
}

Ast *kalmar_read_script_number(KalmarReader *reader, const Syntax *node, const char *what)
{
    Unit *unit = reader->unit;
    if (node->kind == KIND_IDENTIFIER && !kalmar_find_script(reader, node)) {
        Suggestion suggestion = {.wanted = kalmar_text(reader, node)};
        kalmar_offer_scripts(reader, &suggestion);
        Diagnostic *error =
            diagnose(unit, E_UNKNOWN_NAME, node->span, "unknown script '%s'", suggestion.wanted);
        diag_suggest(unit, error, node->span, suggestion.best);
        return kalmar_int32(reader, node->span, 0);
    }
    Operand operand = kalmar_read_operand(reader, node);
    if (operand.kind == OPERAND_ANY)
        return compose_call(unit, node->span, "_script_number", operand.ast, NULL);
    if (operand.kind == OPERAND_SCRIPT)
        return operand.ast;
    kalmar_refuse(reader, operand, what, "a script");
    return kalmar_int32(reader, node->span, 0);
}

/* `eval` prints a last statement that is only a value. */
static bool is_printed(const KalmarReader *reader, const Syntax *statement)
{
    return reader->unit->settings.print_last && !statement->next &&
           statement->kind >= KIND_NUMBER && statement->kind != KIND_CALL;
}

static void print_last(KalmarReader *reader, const Syntax *node)
{
    Ast *value = kalmar_value(reader, kalmar_read_operand(reader, node));
    kalmar_emit(reader, compose_call(reader->unit, node->span, "_print_value", value, NULL));
    kalmar_emit(reader, compose_call(reader->unit, node->span, "println", NULL));
}

/* `statements` is a block or the whole file. */
static void read_routine(KalmarReader *reader, Script *script, Script *owner,
                         const Syntax *statements)
{
    Routine routine = {.owner = owner, .is_thread = script != owner}, *outer = reader->routine;
    Ast *outer_block = reader->block;
    bool is_file = statements == reader->tree->root;
    reader->routine = &routine;
    reader->block = script->function->body = ast_new(reader->unit, AST_BLOCK, statements->span);
    SYNTAX_EACH (statement, statements, FIELD_NONE) {
        if (is_file && is_printed(reader, statement))
            print_last(reader, statement);
        else if (!is_file || statement->kind != KIND_SCRIPT)
            kalmar_read_statement(reader, statement);
    }
    Span end = {statements->span.end - 1, statements->span.end};
    kalmar_emit(reader, kalmar_return(reader, end, true));
    kalmar_check_gotos(reader);
    reader->routine = outer;
    reader->block = outer_block;
}

Script *kalmar_read_thread(KalmarReader *reader, const Syntax *node)
{
    Script *owner = reader->routine->owner;
    const char *name =
        arena_format(&reader->unit->arena, "%s thread %u", owner->name, ++owner->threads);
    Script *thread = add_script(reader, name, syntax_keyword(reader->tree, node));
    thread->function->declaration.comment =
        comments_above(reader->unit, reader->tree, node->span.start);
    read_routine(reader, thread, owner, syntax_field(node, FIELD_BODY));
    return thread;
}

static Script *declare(KalmarReader *reader, const char *name, Span span)
{
    Script *script = add_script(reader, name, span);
    if (!script_named(reader, name))
        table_add(&reader->script_names, &reader->unit->arena, name, strlen(name), script);
    return script;
}

/* script = 'scr' identifier block */
static void declare_script(KalmarReader *reader, const Syntax *node)
{
    Unit *unit = reader->unit;
    const Syntax *name = syntax_field(node, FIELD_NAME);
    const char *text = kalmar_text(reader, name);
    const Script *first = script_named(reader, text);
    if (first)
        diag_note(unit,
                  diagnose(unit, E_DUPLICATE_DEFINITION, name->span,
                           "the script '%s' is defined twice", text),
                  first->span, "the first one is here");
    else if (kalmar_bank(reader, name))
        diagnose(unit, E_DUPLICATE_DEFINITION, name->span,
                 "%s is a bank of variables, so it cannot name a script", text);
    Script *script = declare(reader, text, name->span);
    script->syntax = node;
    script->function->declaration.comment = comments_above(unit, reader->tree, node->span.start);
}

static void declare_implicit_main(KalmarReader *reader, const Syntax *statement)
{
    Unit *unit = reader->unit;
    const Script *main = script_named(reader, "main");
    if (main)
        diag_note(unit,
                  diagnose(unit, E_DUPLICATE_DEFINITION, statement->span,
                           "statements outside any script are 'main', which is defined already"),
                  main->span, "move them into this script");
    declare(reader, "main", statement->span);
}

/* fun resume(script: int32, self: _Locals*) -> bool = match script { 0 => first(self) ... } */
static Ast *define_resume(KalmarReader *reader, Span span)
{
    Unit *unit = reader->unit;
    Ast *function = kalmar_function(reader, span, "resume", "bool");
    function->declaration.comment =
        "Runs a script until it pauses, and tells whether it has ended.";
    kalmar_parameter(reader, function, "script", "int32", AST_TYPE_NAME);
    kalmar_parameter(reader, function, "self", "_Locals", AST_TYPE_POINTER);
    function->body =
        compose(unit, AST_MATCH, span, NULL, compose_named(unit, AST_NAME, span, "script", NULL));
    FOR_EACH (Script, script, reader->scripts) {
        Ast *arm = compose_add(unit, ast_new(unit, AST_ARM, span), implied_number(reader, script));
        Ast *callee = compose_named(unit, AST_NAME, span, script->function->name->text, NULL);
        arm->body = compose_add(unit, compose(unit, AST_CALL, span, callee, NULL),
                                compose_named(unit, AST_NAME, span, "self", NULL));
        compose_add(unit, function->body, arm);
    }
    Ast *rest = compose_add(unit, ast_new(unit, AST_ARM, span), ast_new(unit, AST_WILDCARD, span));
    rest->body = unit->settings.library
                     ? compose_call(unit, span, "panic",
                                    compose_string(unit, span, "there is no such script"), NULL)
                     : compose_bool(unit, span, true);
    compose_add(unit, function->body, rest);
    return compose_named(unit, AST_NAME, span, "resume", NULL);
}

static void export_start(KalmarReader *reader, Script *script)
{
    Unit *unit = reader->unit;
    Span span = script->span;
    const char *comment = script->function->declaration.comment;
    Ast *start =
        kalmar_function(reader, span, kalmar_c_name(reader, "start", script->name), "int32");
    start->flags |= AST_EXPORT;
    start->declaration.comment = arena_format(
        &unit->arena, "Starts %s, with `vars` as its first Vars, and gives its id.%s%s",
        script->name, comment ? "\n" : "", comment ? comment : "");
    kalmar_parameter(reader, start, "vars", "Value", AST_TYPE_ARRAY);
    start->body = compose_call(unit, span, "_start", implied_number(reader, script),
                               compose_named(unit, AST_NAME, span, "vars", NULL), NULL);
}

static void finish_library(KalmarReader *reader, Span span)
{
    FOR_EACH (Script, script, reader->scripts)
        if (script_named(reader, script->name))
            export_start(reader, script);
    Ast *resume = define_resume(reader, span),
        *tick = kalmar_function(reader, span, "tick", "bool");
    tick->flags |= AST_EXPORT | AST_OUTERMOST;
    tick->declaration.comment = "Runs one frame, and tells whether any script is left. An error "
                                "cuts the frame short,\nand ends the script that met it.";
    tick->body = compose_call(reader->unit, span, "_tick_for_host", resume, NULL);
}

static void finish_program(KalmarReader *reader, Span span, bool has_printed)
{
    Unit *unit = reader->unit;
    Script *main = script_named(reader, "main");
    if (!main)
        return;
    if (unit->settings.freestanding)
        diag_hint(
            unit,
            diagnose(unit, E_NEEDS_HOST, main->span,
                     "running a script needs the C library, which a freestanding module lacks"),
            "emit a library with --header, whose host supplies the memory");
    reader->block = reader->module;
    kalmar_emit(reader, compose_call(unit, span, "_run", define_resume(reader, span),
                                     implied_number(reader, main),
                                     kalmar_int32(reader, span, unit->settings.frames), NULL));
    if (unit->settings.show_vars || (unit->settings.print_last && !has_printed))
        kalmar_emit(reader, compose_call(unit, span, "_show_vars", NULL));
}

Ast *kalmar_read_file(Unit *unit, const SyntaxTree *tree)
{
    Span start = {tree->source->base, tree->source->base};
    KalmarReader reader = {.unit = unit, .tree = tree, .module = ast_new(unit, AST_BLOCK, start)};
    reader.module->flags = AST_SHOWS_VARS;
    const Syntax *first_outside = NULL;
    bool has_printed = false;
    SYNTAX_EACH (statement, tree->root, FIELD_NONE) {
        if (statement->kind == KIND_SCRIPT)
            declare_script(&reader, statement);
        else if (!first_outside)
            first_outside = statement;
        has_printed = is_printed(&reader, statement);
    }
    if (first_outside)
        declare_implicit_main(&reader, first_outside);
    FOR_EACH (Script, script, reader.scripts)
        if (!script->function->body)
            read_routine(&reader, script, script,
                         script->syntax ? syntax_field(script->syntax, FIELD_BODY) : tree->root);
    if (unit->settings.for_editor)
        kalmar_write_glossary(&reader);
    if (unit->settings.library)
        finish_library(&reader, start);
    else
        finish_program(&reader, start, has_printed);
    return reader.module;
}
