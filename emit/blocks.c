/* Blocks and their variables. Declarations go at the start of a C block, as cc65 requires, with
   their first values where that changes nothing. Variables whose lives do not overlap share one
   declaration, which keeps frames small. */
#include "emit/emitter.h"

#include <string.h>

/* How many of the variables whose lives have ended are considered for sharing. */
enum { MOST_SPARES = 64 };

typedef struct Declared {
    Variable *variable;
    const struct Block *block;
    const char *role;  /* of a temporary; NULL if it has none, or several */
    Node *first_store; /* that may become its initialiser */
    bool is_shared;
    bool awaits_result;
    bool is_written;
} Declared;

typedef struct Block {
    Emitter *emitter;
    NodeList statements;
    VariableList variables;
    LIST(Declared *) declared;
    LIST(Declared *) alive;
    LIST(Declared *) spare;
} Block;

static bool can_share(const Variable *a, const Variable *b)
{
    return a->name == b->name && a->type == b->type && a->is_static == b->is_static &&
           a->is_guarded == b->is_guarded && a->is_volatile == b->is_volatile &&
           (a->storage == STORAGE_REFERENCE) == (b->storage == STORAGE_REFERENCE);
}

static bool has_role(const Declared *declared, const char *role)
{
    return declared->role && role && strcmp(declared->role, role) == 0;
}

/* One in the same role is best, since it can then keep its name. */
static Declared *take_spare(Block *block, const Variable *variable)
{
    const char *role = notes_on(block->emitter, variable)->role;
    Declared **best = NULL;
    for (uint32_t i = block->spare.count; i-- > 0 && block->spare.count - i <= MOST_SPARES;) {
        Declared **spare = &block->spare.items[i];
        if (can_share((*spare)->variable, variable) && (!best || has_role(*spare, role)))
            best = spare;
    }
    if (!best)
        return NULL;
    Declared *taken = *best;
    *best = block->spare.items[--block->spare.count];
    taken->is_shared = true;
    if (!has_role(taken, role))
        taken->role = NULL;
    return taken;
}

static void declare(Block *block, Variable *variable)
{
    Arena *arena = block->emitter->arena;
    Notes *notes = notes_on(block->emitter, variable);
    Declared *declared = take_spare(block, variable);
    if (!declared) {
        declared = ARENA_NEW(arena, Declared);
        *declared = (Declared){.variable = variable, .block = block, .role = notes->role};
        LIST_PUSH(arena, block->declared, declared);
    }
    notes->declared = declared;
    declared->awaits_result |= notes->awaits_result;
    LIST_PUSH(arena, block->variables, variable);
    LIST_PUSH(arena, block->alive, declared);
}

static void name_variables(Block *block)
{
    Emitter *emitter = block->emitter;
    FOR_EACH (Variable, variable, block->variables) {
        Notes *notes = notes_on(emitter, variable);
        const Declared *declared = notes->declared;
        if (declared->variable != variable)
            notes->name = c_name(emitter, declared->variable);
        else if (variable->name)
            notes->name = name_local(emitter, variable->name->text);
        else if (declared->role)
            notes->name = name_temporary(emitter, declared->role);
        else
            notes->name = name_temporary(emitter, role_of_type(emitter, variable->type));
    }
}

static void end_lives(Block *block, uint32_t first)
{
    while (block->alive.count > first)
        LIST_PUSH(block->emitter->arena, block->spare, block->alive.items[--block->alive.count]);
}

/* A jump to a label must pass no declaration: C++ refuses that, and cc65 loses its place on the
   stack. So a function with labels has all of its own at the start. */
static void declare_for_function(Block *block, const Node *node)
{
    uint32_t first = block->alive.count;
    FOR_EACH (Node, operand, node->operands) {
        if (operand->kind == NODE_DECLARE)
            declare(block, operand->variable);
        declare_for_function(block, operand);
    }
    end_lives(block, first);
}

/* The store that is all of a branch, if it is into a scalar variable; or NULL. */
static Node *lone_store(const Node *branch)
{
    Node *store = branch->operands.count == 1 ? OPERAND(branch, 0) : NULL;
    if (!store || store->kind != NODE_SET || OPERAND(store, 0)->kind != NODE_VARIABLE)
        return NULL;
    return type_is_scalar(OPERAND(store, 0)->type) ? store : NULL;
}

/* `if (c) x = a; else x = b;` is `x = c ? a : b;`. Any other statement comes back as it is. */
static Node *as_choice(Emitter *emitter, Node *statement)
{
    if (statement->kind != NODE_IF || emitter->settings->line_directives)
        return statement;
    Node *then = lone_store(OPERAND(statement, 1));
    Node *otherwise = lone_store(OPERAND(statement, 2));
    if (!then || !otherwise || !node_same(OPERAND(then, 0), OPERAND(otherwise, 0)))
        return statement;
    Node *place = OPERAND(then, 0);
    Node *choice = node_if(emitter->program, place->type, OPERAND(statement, 0), OPERAND(then, 1),
                           OPERAND(otherwise, 1));
    return node_binary(emitter->program, NODE_SET, then->type, statement->span, place, choice);
}

/* The IR's inner blocks only end lives, and have no braces in C. */
static void gather(Block *block, const Node *inner)
{
    uint32_t first = block->alive.count;
    FOR_EACH (Node, statement, inner->operands) {
        if (statement->kind == NODE_BLOCK)
            gather(block, statement);
        else if (statement->kind != NODE_DECLARE)
            LIST_PUSH(block->emitter->arena, block->statements,
                      as_choice(block->emitter, statement));
        else if (!block->emitter->function->has_labels)
            declare(block, statement->variable);
    }
    end_lives(block, first);
}

/* The variable that a statement gives a value which C allows in an initialiser, or NULL. */
static Variable *initialised_by(const Node *statement)
{
    if (statement->kind == NODE_BIND)
        return statement->variable->is_static ? NULL : statement->variable;
    bool stores = statement->kind == NODE_SET || statement->kind == NODE_INIT ||
                  statement->kind == NODE_CLEAR;
    const Node *place = stores ? OPERAND(statement, 0) : statement;
    if (place->kind != NODE_VARIABLE || place->variable->storage == STORAGE_INDIRECT ||
        place->variable->is_static)
        return NULL;
    const Node *value = LIST_LAST(statement->operands);
    bool is_simple = type_is_scalar(place->type) || type_is_boxed(place->type);
    if (statement->kind == NODE_CLEAR)
        is_simple |= place->type->kind == TYPE_STRING || place->type->kind == TYPE_ARRAY;
    else if (statement->kind == NODE_INIT)
        is_simple = !returns_by_pointer(value->function) && place->type->kind != TYPE_STRING &&
                    (value->function->body || !value->function->needs_depth);
    return is_simple || value->kind == NODE_TEXT ? place->variable : NULL;
}

static const char *initialiser(Emitter *emitter, const Node *store)
{
    const Node *value = LIST_LAST(store->operands);
    if (store->kind == NODE_BIND)
        return address_text(emitter, value);
    if (store->kind == NODE_CLEAR)
        return zero_in_c(emitter, value->type);
    return value->kind == NODE_TEXT ? text_initialiser(emitter, value)
                                    : expression_text(emitter, value, PRECEDENCE_ANY);
}

/* GCC splits the failing path off a function, and then cannot see that it leaves no scalar result
   to be read. Such a variable starts as zero. */
static void find_awaited_results(Emitter *emitter, const Node *node)
{
    FOR_EACH (Node, operand, node->operands)
        find_awaited_results(emitter, operand);
    const Node *place = node->kind == NODE_INIT ? OPERAND(node, 0) : node;
    if (place->kind == NODE_VARIABLE && type_is_scalar(place->type) && node->kind == NODE_INIT &&
        OPERAND(node, 1)->function->can_fail)
        notes_on(emitter, place->variable)->awaits_result = true;
}

static void write_declaration(Emitter *emitter, Declared *declared, const Node *store)
{
    const Variable *variable = declared->variable;
    emitter->position = store ? store->span.start : 0;
    const char *value = store ? initialiser(emitter, store) : NULL;
    if (!store && (variable->is_guarded || declared->awaits_result))
        value = zero_in_c(emitter, variable->type);
    const char *rest = value ? text_of(emitter, " = %s", value) : "";
    if (!value && !is_pointer_in_c(variable->storage))
        rest = blank_for(emitter, variable->type);
    write_line(emitter, "%s%s%s;", variable->is_static ? "static " : "",
               variable_declarator(emitter, variable, c_name(emitter, variable)), rest);
    declared->is_written = true;
    frame_add(emitter, variable);
}

static Declared *own_unwritten(const Block *block, const Variable *variable)
{
    Declared *declared = variable ? notes_on(block->emitter, variable)->declared : NULL;
    return declared && declared->block == block && !declared->is_written ? declared : NULL;
}

/* Gives the number of leading statements that became initialisers. */
static uint32_t write_leading(Block *block)
{
    FOR_EACH (Node, statement, block->statements) {
        Declared *declared = own_unwritten(block, initialised_by(statement));
        if (!declared)
            return statement_at;
        write_declaration(block->emitter, declared, statement);
    }
    return block->statements.count;
}

/* A constant can be stored ahead of its turn, if it is the first value of an unshared variable. */
static void find_constant_stores(Block *block, uint32_t first)
{
    for (uint32_t i = first; i < block->statements.count; i++) {
        Node *statement = block->statements.items[i];
        Declared *declared = own_unwritten(block, initialised_by(statement));
        bool is_constant = statement->kind == NODE_CLEAR ||
                           (statement->kind == NODE_SET && node_is_constant(OPERAND(statement, 1)));
        if (declared && is_constant && !declared->is_shared &&
            (statement->flags & NODE_FIRST_VALUE) && !block->emitter->settings->line_directives &&
            !block->emitter->function->has_labels) {
            declared->first_store = statement;
            block->statements.items[i] = NULL;
        }
    }
}

/* Not every zero value can be an initialiser. */
static void clear_guarded(const Block *block)
{
    Emitter *emitter = block->emitter;
    emitter->position = emitter->function->span.start;
    FOR_EACH (Declared, declared, block->declared) {
        const Variable *variable = declared->variable;
        if (variable->is_guarded && !zero_in_c(emitter, variable->type))
            write_line(emitter, "%s(&%s, 0, sizeof %s);", clearer_for(emitter, variable->type),
                       c_name(emitter, variable), c_name(emitter, variable));
    }
}

static void write_unread(Emitter *emitter, const Node *inner)
{
    FOR_EACH (Node, statement, inner->operands) {
        if (statement->kind == NODE_BLOCK)
            write_unread(emitter, statement);
        else if (statement->kind == NODE_DECLARE && statement->variable->reads == 0)
            write_line(emitter, "(void)sizeof %s;", c_name(emitter, statement->variable));
    }
}

void write_label(Emitter *emitter, const char *name, bool is_last)
{
    emitter->position = 0;
    emitter->code.indent--;
    write_line(emitter, "%s:%s", name, is_last ? ";" : "");
    emitter->code.indent++;
}

void write_block(Emitter *emitter, const Node *node, bool is_function_body)
{
    Block block = {.emitter = emitter};
    uint32_t names = emitter->local_names.count;
    uint64_t frame_bytes = emitter->frame.bytes;
    if (is_function_body)
        find_roles(emitter, node);
    if (is_function_body && (emitter->program->failure || emitter->settings->library))
        find_awaited_results(emitter, node);
    if (is_function_body && emitter->function->has_labels)
        declare_for_function(&block, node);
    gather(&block, node);
    name_variables(&block);
    bool starts_runtime =
        keeps_arguments(emitter) || (is_program_main(emitter) && emitter->program->watches_stack);
    uint32_t first = is_function_body && starts_runtime ? 0 : write_leading(&block);
    find_constant_stores(&block, first);
    FOR_EACH (Declared, declared, block.declared)
        if (!declared->is_written)
            write_declaration(emitter, declared, declared->first_store);
    if (is_function_body && block.declared.count > 0 && first < block.statements.count)
        write_blank_line(emitter);
    clear_guarded(&block);
    if (is_function_body)
        write_prologue(emitter);
    emitter->position = 0;
    write_unread(emitter, node);
    for (uint32_t i = first; i < block.statements.count; i++) {
        const Node *statement = block.statements.items[i];
        if (statement && statement->kind == NODE_LABEL)
            write_label(emitter, c_name(emitter, statement->label),
                        i + 1 == block.statements.count);
        else if (statement)
            write_statement(emitter, statement);
    }
    emitter->frame.bytes = frame_bytes;
    if (!is_function_body)
        names_release(emitter, names);
}
