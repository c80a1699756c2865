#include "read/c/origins.h"

#include "read/c/import.h"
#include "read/c/remarks.h"
#include "read/c/types.h"

#include <string.h>

static const CHeader *read_again(Unit *unit, Arena *arena, const char *name)
{
    if (!name || !c_is_header_name(name, strlen(name)))
        return NULL;
    return c_read_headers(unit, arena, (HeaderRequest){&name, 1, true}, &(HeaderProblem){0});
}

static const char *spelling_of(const Ast *ast)
{
    const Foreign *foreign = ast->declaration.foreign;
    return foreign && foreign->c_name ? foreign->c_name : ast->name->text;
}

/* The spelling is a name, or a tag after its keyword. */
static const CDeclaration *find_declaration(const CHeader *header, const char *spelling)
{
    const char *space = strchr(spelling, ' ');
    if (!space)
        return c_header_find(header, spelling);
    const CWord *word = table_find(&header->words, space + 1, strlen(space + 1));
    return word ? word->tag : NULL;
}

static const CMember *find_field(const CType *type, const char *name)
{
    if (!type || c_plain(type)->kind != C_RECORD)
        return NULL;
    FOR_EACH (const CMember, field, c_plain(type)->declaration->fields) {
        const CMember *found = field->name ? field : find_field(field->type, name);
        if (found && strcmp(found->name->text, name) == 0)
            return found;
    }
    return NULL;
}

static const char *comment_at(Unit *unit, const CHeader *header, CPlace place)
{
    Buffer lines = {0}, text = {0};
    buffer_put(&lines, "");
    remarks_write(remarks_new(header, unit->files), place, "", &lines);
    for (const char *line = lines.bytes; *line; line += strcspn(line, "\n") + 1) {
        line += strlen("// ");
        buffer_format(&text, "%s%.*s", text.length ? "\n" : "", (int)strcspn(line, "\n"), line);
    }
    buffer_release(&lines);
    return text.length > 0 ? buffer_finish(&text, &unit->arena) : NULL;
}

static CPlace place_of(const CHeader *header, const Ast *declaration, const Ast *field)
{
    const CDeclaration *found = find_declaration(header, spelling_of(declaration));
    if (!found)
        return (CPlace){0};
    const CMember *member = field ? find_field(found->type, spelling_of(field)) : NULL;
    return member ? member->place : found->place;
}

Origin c_origin_of(Unit *unit, const Ast *declaration, const Ast *field)
{
    Arena arena = {0};
    const CHeader *header = read_again(unit, &arena, declaration->declaration.header);
    CPlace place = header ? place_of(header, declaration, field) : (CPlace){0};
    Origin origin = {.name = spelling_of(field ? field : declaration)};
    if (strchr(origin.name, ' '))
        origin.name = strchr(origin.name, ' ') + 1;
    if (place.file) {
        origin.path = arena_format(&unit->arena, "%s", place.file->path);
        origin.line = place.line;
        origin.comment = comment_at(unit, header, place);
    }
    arena_release(&arena);
    return origin;
}
