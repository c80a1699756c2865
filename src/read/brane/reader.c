/* BraneScript as a Language, and the small steps that all parts of its reader take. */
#include "read/brane/reader.h"

#include "read/brane/containers.h"
const struct TSLanguage *tree_sitter_brane(void);

Ast *brane_identifier(BraneReader *reader, AstKind kind, const Syntax *identifier)
{
    Ast *ast = ast_new(reader->unit, kind, identifier->span);
    ast->name = syntax_name(reader->unit, reader->tree, identifier);
    return ast;
}

Ast *brane_named(BraneReader *reader, AstKind kind, const Syntax *node)
{
    Ast *ast = brane_identifier(reader, kind, syntax_field(node, FIELD_NAME));
    ast->span = node->span;
    return ast;
}

Local *brane_declare(BraneReader *reader, const Name *name, bool is_untyped)
{
    Arena *arena = &reader->unit->arena;
    Local *local = ARENA_NEW(arena, Local);
    *local = (Local){.name = name,
                     .hidden = brane_find(reader, name),
                     .body = reader->body,
                     .is_untyped = is_untyped};
    while (reader->innermost.count <= name->id)
        LIST_PUSH(arena, reader->innermost, NULL);
    LIST_PUSH(arena, reader->declared, local);
    return reader->innermost.items[name->id] = local;
}

Local *brane_find(const BraneReader *reader, const Name *name)
{
    return name->id < reader->innermost.count ? reader->innermost.items[name->id] : NULL;
}

void brane_close_scope(BraneReader *reader, uint32_t count)
{
    while (reader->declared.count > count) {
        const Local *local = reader->declared.items[--reader->declared.count];
        reader->innermost.items[local->name->id] = local->hidden;
    }
}

bool brane_change(BraneReader *reader, const Ast *place)
{
    while (place->kind == AST_MEMBER || place->kind == AST_INDEX)
        place = place->left;
    Local *local = place->kind == AST_NAME ? brane_find(reader, place->name) : NULL;
    if (local)
        local->is_changed = true;
    return place->kind == AST_NAME;
}

bool brane_may_resize(const BraneReader *reader, const Name *name)
{
    return table_find(&reader->resized, &name->id, sizeof name->id) != NULL;
}

bool brane_defines(const BraneReader *reader, const Syntax *block, const char *name)
{
    SYNTAX_EACH (statement, block, FIELD_NONE)
        if (statement->kind == KIND_FUNCTION &&
            syntax_reads(reader->tree, syntax_field(statement, FIELD_NAME), name))
            return true;
    return false;
}

static void note_resized(BraneReader *reader, const Syntax *identifier)
{
    const Name *name = syntax_name(reader->unit, reader->tree, identifier);
    if (!brane_may_resize(reader, name))
        table_add(&reader->resized, &reader->unit->arena, &name->id, sizeof name->id, reader);
}

/* `node` is assigned to, or is the receiver of a method, which a package may define for arrays. */
static void note_change(BraneReader *reader, const Syntax *node, bool is_assigned)
{
    bool is_whole = true;
    for (; node->first; node = node->first)
        is_whole &= node->kind != KIND_INDEX && node->kind != KIND_PROJECTION;
    reader->changes_self |= is_assigned && syntax_reads(reader->tree, node, "self");
    if (is_whole)
        note_resized(reader, node);
}

/* A function may be called above its definition, so these are found before the reading starts. */
static void find_changes(BraneReader *reader, const Syntax *node)
{
    if (node->kind == KIND_ASSIGNMENT || node->kind == KIND_PROJECTION)
        note_change(reader, node->first, node->kind == KIND_ASSIGNMENT);
    if (node->field == FIELD_NAME || node->field == FIELD_PARAMETER)
        reader->has_other_len |= syntax_reads(reader->tree, node, "len");
    reader->changes_self |= node->kind == KIND_IMPORT;
    for (const Syntax *child = node->first; child; child = child->next)
        find_changes(reader, child);
}

/* The expressions are the last of the kinds. */
static bool is_expression(const Syntax *statement)
{
    return statement->kind >= KIND_IDENTIFIER;
}

/* What the packages bring that changes a reading. */
typedef struct {
    bool len;
    bool unit;
    bool containers;
} Imported;

/* source_file = shebang? statement* */
static Ast *read_statements(Unit *unit, const SyntaxTree *tree, Imported imported)
{
    const Source *source = tree->source;
    Ast *file = ast_new(unit, AST_BLOCK, (Span){source->base, source->base + source->length});
    Body top = {.block = tree->root};
    BraneReader reader = {
        .unit = unit, .tree = tree, .file = file, .body = &top, .has_other_len = imported.len};
    reader.sees_unit = imported.unit || brane_defines(&reader, tree->root, "unit");
    reader.forks = imported.containers && !unit->settings.dry_run;
    if (reader.forks)
        compose_add(unit, file, brane_import_runtime(unit, (Span){source->base, source->base}));
    find_changes(&reader, tree->root);
    SYNTAX_EACH (statement, tree->root, FIELD_NONE) {
        brane_read_statement(&reader, file, statement);
        /* Only an expression has a value for `eval` to print. */
        if (unit->settings.print_last && !statement->next && !is_expression(statement))
            compose_add(unit, file, ast_new(unit, AST_TUPLE, statement->span));
    }
    return file;
}

static bool defines(const Module *package, const Name *function)
{
    FOR_EACH (const Ast, statement, package->body->list)
        if (statement->kind == AST_FUNCTION && statement->name == function)
            return true;
    return false;
}

/* The file is read on the guess that no package has a `len`, a `unit` or a container.yml, and again
 * if one has. */
static Ast *read_file(Unit *unit, const SyntaxTree *tree)
{
    uint32_t errors_before = unit->error_count;
    Imported imported = {0};
    Ast *file = read_statements(unit, tree, imported);
    if (unit->error_count > errors_before)
        return file;
    FOR_EACH (Ast, statement, file->list) {
        if (statement->kind != AST_IMPORT)
            continue;
        if (!statement->module)
            loader_import(tree->file, statement);
        imported.len |= statement->module && defines(statement->module, unit_name(unit, "len"));
        imported.unit |= statement->module && defines(statement->module, unit_name(unit, "unit"));
    }
    if (unit->error_count > errors_before)
        return file;
    imported.containers = brane_has_containers(tree->file);
    return imported.len || imported.unit || imported.containers
               ? read_statements(unit, tree, imported)
               : file;
}

#define X(name, text) text,
static const char *const kinds[] = {"", BRANE_KINDS(X)};
static const char *const fields[] = {"", BRANE_FIELDS(X)};
#undef X

static const char *const built_in[] = {
    "print", "println", "len", "commit_result", "Data", "IntermediateResult", NULL};

static const char *const completions[] = {")", "]", "}", ";",    "identifier", ":=", ":",
                                          "{", "(", "[", "null", "version",    NULL};
static const char *const insertions[] = {";",   ",",     ".",     "let", "func",     "if", "else",
                                         "for", "while", "class", "new", "parallel", NULL};

const Language brane_language = {
    .name = "brane",
    .extension = ".bs",
    .grammar = tree_sitter_brane,
    .contextual_keywords = (const char *const[]){"on", NULL},
    .kinds = {kinds, COUNT_OF(kinds)},
    .fields = {fields, COUNT_OF(fields)},
    .read = read_file,
    .explain = brane_explain,
    .completions = completions,
    .insertions = insertions,
    .rules =
        {
            .warns = WARNS_OF_LOCALS_AND_JUMPS,
            .coerces = true,
            .has_few_operators = true,
            .learns_types = true,
            .shares_variables = true,
            .may_fall_off = true,
            .returns_from_top_level = true,
            .shows_bare = true,
            .implies_exports = true,
            .library_names = built_in,
        },
    .wording = &brane_wording,
};
