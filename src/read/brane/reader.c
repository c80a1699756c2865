/* BraneScript as a Language, and the small steps that all parts of its reader take. */
#include "read/brane/reader.h"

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

Known *brane_declare(BraneReader *reader, const Name *name, bool is_untyped)
{
    Arena *arena = &reader->unit->arena;
    Known *known = ARENA_NEW(arena, Known);
    *known = (Known){.name = name,
                     .hidden = brane_find(reader, name),
                     .body = reader->body,
                     .is_untyped = is_untyped};
    while (reader->innermost.count <= name->id)
        LIST_PUSH(arena, reader->innermost, NULL);
    LIST_PUSH(arena, reader->declared, known);
    return reader->innermost.items[name->id] = known;
}

Known *brane_find(const BraneReader *reader, const Name *name)
{
    return name->id < reader->innermost.count ? reader->innermost.items[name->id] : NULL;
}

void brane_forget(BraneReader *reader, uint32_t count)
{
    while (reader->declared.count > count) {
        const Known *known = reader->declared.items[--reader->declared.count];
        reader->innermost.items[known->name->id] = known->hidden;
    }
}

bool brane_change(BraneReader *reader, const Ast *place)
{
    while (place->kind == AST_MEMBER || place->kind == AST_INDEX)
        place = place->left;
    Known *known = place->kind == AST_NAME ? brane_find(reader, place->name) : NULL;
    if (known)
        known->is_changed = true;
    return place->kind == AST_NAME;
}

bool brane_is_rebound(const BraneReader *reader, const Name *name)
{
    return table_find(&reader->rebound, &name->id, sizeof name->id) != NULL;
}

static void rebind(BraneReader *reader, const Syntax *identifier)
{
    const Name *name = syntax_name(reader->unit, reader->tree, identifier);
    if (!brane_is_rebound(reader, name))
        table_add(&reader->rebound, &reader->unit->arena, &name->id, sizeof name->id, reader);
}

/* A function may be called above its definition, so these are found before the reading starts. */
static void find_changes(BraneReader *reader, const Syntax *node)
{
    if (node->kind == KIND_ASSIGNMENT) {
        const Syntax *base = node;
        bool is_whole = true;
        for (; base->first; base = base->first)
            is_whole &= base->kind != KIND_INDEX && base->kind != KIND_PROJECTION;
        reader->changes_self |= syntax_reads(reader->tree, base, "self");
        if (is_whole)
            rebind(reader, base);
    } else if (node->kind == KIND_FUNCTION) {
        rebind(reader, syntax_field(node, FIELD_NAME));
    }
    reader->changes_self |= node->kind == KIND_IMPORT;
    for (const Syntax *child = node->first; child; child = child->next)
        find_changes(reader, child);
}

/* The expressions are the last of the kinds. */
static bool is_expression(const Syntax *statement)
{
    return statement->kind >= KIND_IDENTIFIER;
}

/* source_file = shebang? statement* */
static Ast *read_file(Unit *unit, const SyntaxTree *tree)
{
    const Source *source = tree->source;
    Ast *file = ast_new(unit, AST_BLOCK, (Span){source->base, source->base + source->length});
    Body top = {.block = tree->root};
    BraneReader reader = {.unit = unit, .tree = tree, .file = file, .body = &top};
    find_changes(&reader, tree->root);
    SYNTAX_EACH (statement, tree->root, FIELD_NONE) {
        brane_read_statement(&reader, file, statement);
        /* Only an expression has a value for `eval` to print. */
        if (unit->settings.print_last && !statement->next && !is_expression(statement))
            compose_add(unit, file, ast_new(unit, AST_TUPLE, statement->span));
    }
    return file;
}

#define X(name, text) text,
static const char *const kinds[] = {"", BRANE_KINDS(X)};
static const char *const fields[] = {"", BRANE_FIELDS(X)};
#undef X

static const char *const built_in[] = {
    "print", "println", "len", "commit_result", "Data", "IntermediateResult", NULL};

const Language brane_language = {
    .name = "brane",
    .extension = ".bs",
    .grammar = tree_sitter_brane,
    .kinds = {kinds, COUNT_OF(kinds)},
    .fields = {fields, COUNT_OF(fields)},
    .read = read_file,
    .explain = brane_explain,
    .rules =
        {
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
