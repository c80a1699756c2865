/* Compares the shapes of types: integers and reals by their widths, and pointers by what they point
   to. A type that only the checker could resolve agrees with anything. */
#include "read/c/hold.h"

#include "base/diag.h"
#include "read/c/import.h"
#include "read/c/tokens.h"
#include "read/c/types.h"

#include <string.h>

enum { LONGEST_ALIAS_CHAIN = 32 };

typedef struct {
    Unit *unit;
    Arena arena;
    const CHeader *header;
    const Module *main;
    bool *is_mentioned; /* by the id of a name */
    Table aliases;      /* of the module, by name */
} Holder;

static const CType *integer_of(const Holder *holder, unsigned bytes)
{
    for (CRank rank = RANK_BYTE; rank < RANK_LONG_LONG; rank++)
        if (c_bytes_in(holder->header, c_number(rank, false)) == bytes)
            return c_number(rank, false);
    return c_number(RANK_LONG_LONG, false);
}

static const CType *number_named(const Holder *holder, const char *name)
{
    static const struct {
        const char *name;
        CRank rank;
    } numbers[] = {{"byte", RANK_BYTE},       {"int8", RANK_BYTE},          {"int16", RANK_SHORT},
                   {"int64", RANK_LONG_LONG}, {"float", RANK_FLOAT},        {"double", RANK_DOUBLE},
                   {"char", RANK_BYTE},       {"schar", RANK_BYTE},         {"short", RANK_SHORT},
                   {"long", RANK_LONG},       {"longlong", RANK_LONG_LONG}, {"bool", RANK_BOOL}};
    bool is_of_c = strncmp(name, "c_", 2) == 0;
    name += is_of_c ? 2 : 0;
    name += name[0] == 'u';
    if (strcmp(name, "int") == 0)
        return is_of_c ? c_number(RANK_INT, false)
                       : integer_of(holder, holder->unit->settings.int_bits / 8);
    if (strcmp(name, "int32") == 0)
        return integer_of(holder, 4);
    if (is_of_c && (strcmp(name, "size_t") == 0 || strcmp(name, "ptrdiff_t") == 0))
        return integer_of(holder, holder->header->pointer_bytes);
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        if (strcmp(name, numbers[i].name) == 0)
            return c_number(numbers[i].rank, false);
    return NULL;
}

/* What the script says, as C's type. NULL, also as a pointer's target, means that it is unknown. */
static const CType *shape_of(Holder *holder, const Ast *type, unsigned depth)
{
    Arena *arena = &holder->arena;
    if (!type || depth > LONGEST_ALIAS_CHAIN)
        return NULL;
    if (type->kind == AST_TYPE_OPTIONAL)
        return shape_of(holder, type->type, depth + 1);
    if (type->kind == AST_TYPE_POINTER || type->kind == AST_TYPE_ARRAY)
        return c_pointer_to(arena, shape_of(holder, type->type, depth + 1));
    if (type->kind != AST_TYPE_NAME || type->left)
        return NULL;
    const Ast *declared = table_find(&holder->aliases, &type->name, sizeof type->name);
    if (declared)
        return declared->kind == AST_C_TYPE || declared->kind == AST_TYPE_ALIAS
                   ? shape_of(holder, declared->type, depth + 1)
                   : NULL;
    if (strcmp(type->name->text, "string") == 0)
        return c_pointer_to(arena, c_number(RANK_CHAR, false));
    if (strcmp(type->name->text, "CPtr") == 0 && type->list.count == 1)
        return c_pointer_to(arena, shape_of(holder, type->list.items[0], depth + 1));
    return number_named(holder, type->name->text);
}

/* A value is converted on its way, so a script may hold it in the type that suits every target.
   What is pointed to must be just as wide. */
static bool agrees(Holder *holder, const CType *said, const CType *real, bool is_pointee)
{
    if (!said || !real)
        return true;
    real = c_plain(c_decayed(&holder->arena, real));
    if (real->kind == C_EXOTIC || (is_pointee && real->kind == C_VOID))
        return true;
    if (said->kind == C_POINTER || real->kind == C_POINTER)
        return said->kind == real->kind && agrees(holder, said->target, real->target, true);
    if (real->kind == C_ENUM || (said->rank == RANK_BOOL && !is_pointee))
        return said->kind == C_INTEGER && c_is_integer(real);
    if (said->kind != real->kind)
        return false;
    uint64_t size = c_bytes_in(holder->header, said), own = c_bytes_in(holder->header, real);
    bool is_wide_enough =
        (real->rank == RANK_INT && size == 4) || (real->rank == RANK_LONG && size == 8);
    return size == own || own == 0 || (is_wide_enough && !is_pointee);
}

static void hold_type(Holder *holder, const Ast *type, const CType *real, const char *what)
{
    if (!agrees(holder, shape_of(holder, type, 0), real, false))
        diagnose(holder->unit, W_EXTERN_MISMATCH, type->span, "in C, %s is '%s'", what,
                 c_type_text(&holder->arena, real));
}

/* An array is passed as a pointer and a length. */
static uint32_t places_taken(const Ast *parameter)
{
    return parameter->type && parameter->type->kind == AST_TYPE_ARRAY ? 2 : 1;
}

static void hold_parameters(Holder *holder, const Ast *function, const CType *real)
{
    const char *name = c_spelling(function);
    uint32_t count = 0;
    FOR_EACH (const Ast, parameter, function->list)
        count += places_taken(parameter);
    if (count < real->parameters.count || (count > real->parameters.count && !real->is_variadic)) {
        Unit *unit = holder->unit;
        Diagnostic *warning = diagnose(
            unit, W_EXTERN_MISMATCH, function->mark, "in C, '%s' takes %u argument%s, not %u", name,
            real->parameters.count, real->parameters.count == 1 ? "" : "s", count);
        diag_hint(unit, warning, "its type is '%s'", c_type_text(&holder->arena, real));
        return;
    }
    uint32_t position = 0;
    FOR_EACH (const Ast, parameter, function->list) {
        if (position < real->parameters.count)
            hold_type(holder, parameter->type, real->parameters.items[position]->type,
                      arena_format(&holder->arena, "parameter %u of '%s'", position + 1, name));
        position += places_taken(parameter);
    }
}

static void hold_function(Holder *holder, const Ast *function, const CDeclaration *real)
{
    const CType *type = c_plain(real->type);
    type = type->kind == C_POINTER ? c_plain(type->target) : type;
    if (type->kind != C_FUNCTION) {
        diagnose(holder->unit, W_EXTERN_MISMATCH, function->mark, "in C, '%s' is no function",
                 c_spelling(function));
        return;
    }
    if (!type->lacks_prototype)
        hold_parameters(holder, function, type);
    hold_type(holder, function->type, type->target,
              arena_format(&holder->arena, "the result of '%s'", c_spelling(function)));
}

static const CWord *word_of(const Holder *holder, const char *text)
{
    return table_find(&holder->header->words, text, strlen(text));
}

static void hold_fields(Holder *holder, const Ast *record, const CDeclaration *real)
{
    const CType *type = c_plain(real->type);
    if (type->kind != C_RECORD)
        return;
    FOR_EACH (const Ast, field, record->list) {
        const CWord *name = word_of(holder, c_spelling(field));
        const CMember *found = name ? c_field_named(type->declaration, name) : NULL;
        if (found)
            hold_type(holder, field->type, found->type,
                      arena_format(&holder->arena, "the field '%s'", name->text));
        else if (!name || !name->macro)
            diagnose(holder->unit, W_EXTERN_MISMATCH, field->mark, "in C, '%s' has no field '%s'",
                     c_spelling(record), c_spelling(field));
    }
}

static void report_undeclared(Holder *holder, const Ast *declaration)
{
    Unit *unit = holder->unit;
    Suggestion suggestion = {.wanted = c_spelling(declaration)};
    if (unit->diagnostics.count < DIAG_FLOOD / 50)
        FOR_EACH (const CDeclaration, other, holder->header->declarations)
            if (other->name && strcmp(other->name->text, suggestion.wanted) != 0)
                suggestion_offer(&suggestion, other->name->text);
    Diagnostic *warning =
        diagnose(unit, W_EXTERN_MISMATCH, declaration->mark, "\"%s\" does not declare '%s'",
                 declaration->declaration.header, suggestion.wanted);
    if (suggestion.best)
        diag_hint(unit, warning, "did you mean '%s'?", suggestion.best);
}

/* A macro's types are only our guess, so it is enough that it is there. */
static void hold(Holder *holder, const Ast *declaration)
{
    const char *spelling = c_spelling(declaration), *space = strchr(spelling, ' ');
    const CWord *word = word_of(holder, space ? space + 1 : spelling);
    const CDeclaration *real = NULL;
    if (word)
        real = space ? word->tag : word->ordinary;
    if (!*spelling || strncmp(spelling, "__builtin_", strlen("__builtin_")) == 0 ||
        (word && word->macro && !space && (!real || !word->macro->takes_arguments)))
        return;
    if (!real)
        report_undeclared(holder, declaration);
    else if (declaration->kind == AST_FUNCTION)
        hold_function(holder, declaration, real);
    else if (declaration->kind == AST_C_STRUCT)
        hold_fields(holder, declaration, real);
    else if (declaration->kind == AST_C_NAME)
        hold_type(holder, declaration->type, real->type,
                  arena_format(&holder->arena, "'%s'", spelling));
}

static void note_mentions(Holder *holder, const Ast *ast)
{
    if (!ast || (ast->flags & AST_EXTERN))
        return;
    if (ast->name)
        holder->is_mentioned[ast->name->id] = true;
    for (size_t i = 0; i < COUNT_OF(ast->child); i++)
        note_mentions(holder, ast->child[i]);
    FOR_EACH (const Ast, item, ast->list)
        note_mentions(holder, item);
}

/* NULL unless the statement is to be held. A module of externs may have been bound for another
   system, which matters only for those that the program mentions. */
static const char *header_of(const Holder *holder, const Module *module, const Ast *statement)
{
    if (!(statement->flags & AST_EXTERN) || module->source->is_library ||
        module->source->is_bound ||
        (module != holder->main && !holder->is_mentioned[statement->name->id]))
        return NULL;
    const Foreign *foreign = statement->declaration.foreign;
    return foreign && foreign->reason ? NULL : statement->declaration.header;
}

static bool declares_type(const Ast *statement)
{
    return statement->kind == AST_C_TYPE || statement->kind == AST_C_STRUCT ||
           statement->kind == AST_TYPE_ALIAS || statement->kind == AST_CLASS ||
           statement->kind == AST_ENUM;
}

static void hold_module(Holder *holder, const Module *module)
{
    holder->aliases = (Table){0};
    FOR_EACH (Ast, statement, module->body->list) {
        const Name *name = statement->name;
        if (declares_type(statement) && !table_find(&holder->aliases, &name, sizeof name))
            table_add(&holder->aliases, &holder->arena, &name, sizeof name, statement);
    }
    FOR_EACH (const Ast, statement, module->body->list)
        if (header_of(holder, module, statement))
            hold(holder, statement);
}

/* They are read together, as in the emitted C, since one may lean on another. */
static HeaderRequest all_headers(Holder *holder, const ModuleList *modules)
{
    Arena *arena = &holder->arena;
    LIST(const char *) names = {0};
    Table seen = {0};
    FOR_EACH (const Module, module, *modules) {
        FOR_EACH (const Ast, statement, module->body->list) {
            const char *name = header_of(holder, module, statement);
            if (name && !table_find(&seen, name, strlen(name))) {
                table_add(&seen, arena, name, strlen(name), &seen);
                LIST_PUSH(arena, names, name);
            }
        }
    }
    return (HeaderRequest){names.items, names.count, false};
}

void c_hold_externs(Unit *unit, const ModuleList *modules)
{
    if (!unit->headers || diag_failed(unit))
        return;
    c_note_externs(unit, LIST_LAST(*modules));
    if (unit->c_headers.count == 0)
        return;
    Holder holder = {.unit = unit, .main = LIST_LAST(*modules)};
    holder.is_mentioned = ARENA_ARRAY(&holder.arena, bool, unit->names.count);
    FOR_EACH (const Module, module, *modules)
        note_mentions(&holder, module->body);
    HeaderRequest request = all_headers(&holder, modules);
    if (request.count > 0)
        holder.header = c_read_headers(unit, &holder.arena, request, &(HeaderProblem){0});
    FOR_EACH (const Module, module, *modules)
        if (holder.header)
            hold_module(&holder, module);
    arena_release(&holder.arena);
}
