/* Writes what a header declares as a module of externs, the header's own file first.

   int puts(const char *s);
   extern "stdio.h" fun puts(s: CPtr<const c_char>) -> c_int */
#include "read/c/bind.h"

#include "read/c/remarks.h"
#include "read/c/spelling.h"
#include "read/c/tokens.h"
#include "system/names.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    Buffer *out;
    Arena *arena;
    Speller speller;
    Remarks *remarks;    /* or NULL */
    const char *opening; /* of each declaration */
} Binder;

/* The text as the inside of a string. */
static const char *quoted(Arena *arena, const char *text)
{
    Buffer out = {0};
    for (; *text; text++) {
        if (*text == '"' || *text == '\\' || (text[0] == '$' && text[1] == '{'))
            buffer_put_char(&out, '\\');
        buffer_add(&out, (unsigned char)*text < ' ' ? "?" : text, 1);
    }
    return buffer_finish(&out, arena);
}

static bool is_ascii(const char *text)
{
    while (*text && !(*text & 0x80) && *text != '$')
        text++;
    return !*text;
}

static void write_name(Binder *binder, const char *name, const char *c_name)
{
    buffer_put(binder->out, name);
    if (strcmp(name, c_name) != 0)
        buffer_format(binder->out, " as \"%s\"", is_ascii(c_name) ? c_name : name);
}

static void write_obstacle(Binder *binder, const char *verb, const char *obstacle)
{
    buffer_format(binder->out, " unavailable \"%s%s\"", verb,
                  is_ascii(obstacle) ? quoted(binder->arena, obstacle) : "?");
}

static const char *name_in_c(Binder *binder, const CDeclaration *declaration)
{
    if (declaration->kind < DECLARES_STRUCT || declaration->kind > DECLARES_ENUM)
        return declaration->name->text;
    if (declaration->name)
        return c_type_text(binder->arena, declaration->type);
    return declaration->naming ? declaration->naming->name->text : "";
}

static void open_declaration(Binder *binder, const CDeclaration *declaration, const char *keyword)
{
    const char *name = spell_name(&binder->speller, declaration);
    if (binder->remarks) {
        Buffer comment = {0};
        remarks_write(binder->remarks, declaration->place, "", &comment);
        if (comment.length > 0)
            buffer_format(binder->out, "\n%s", comment.bytes);
        buffer_release(&comment);
    }
    buffer_format(binder->out, "%s%s ", binder->opening, keyword);
    write_name(binder, name, name_in_c(binder, declaration));
    binder->speller.context = arena_format(binder->arena, "%s_type", name);
}

/* The C library's headers start theirs with `__`. */
static const char *parameter_name(Binder *binder, const CMember *parameter, Table *taken)
{
    const char *name = parameter->name ? parameter->name->text : "";
    name += strspn(name, "_");
    if (!*name || (*name >= '0' && *name <= '9'))
        return "_";
    name = spell_word(binder->arena, name);
    if (table_find(taken, name, strlen(name)))
        return "_";
    table_add(taken, binder->arena, name, strlen(name), taken);
    return name;
}

/* A header cannot say that a function is done with an argument when it returns. */
static const char keep_no_callback[] =
    " bsearch dl_iterate_phdr ftw glob lfind lsearch nftw qsort qsort_r qsort_s scandir tdelete"
    " tfind tsearch twalk twalk_r lua_dump lua_load sqlite3_exec uv_walk g_array_sort_with_data"
    " g_hash_table_find g_hash_table_foreach g_hash_table_foreach_remove g_list_foreach"
    " g_list_sort_with_data g_ptr_array_foreach g_ptr_array_sort_with_data g_queue_foreach"
    " g_slist_foreach g_slist_sort_with_data g_tree_foreach ";
static const char keep_no_strings[] =
    " execv execve execvp posix_spawn posix_spawnp g_strjoinv PQexecParams PQexecPrepared"
    " PQsendQueryParams PQsendQueryPrepared ";

static bool is_callback(const CType *type)
{
    const CType *target = type ? c_pointee(type) : NULL;
    return target && c_plain(target)->kind == C_FUNCTION && !spell_obstacle(target);
}

static bool is_scoped(Binder *binder, const char *function, const CType *parameter)
{
    const CType *target = parameter ? c_pointee(parameter) : NULL;
    const char *names = target && c_is_text(target) ? keep_no_strings : NULL;
    if (is_callback(parameter))
        names = keep_no_callback;
    return names && strstr(names, arena_format(binder->arena, " %s ", function));
}

static const char *parameter_type(Binder *binder, const CMember *parameter)
{
    if (parameter->is_literal)
        return "c_literal";
    const char *type = spell_type(&binder->speller, parameter->type);
    return parameter->is_place ? arena_format(binder->arena, "c_place<%s>", type) : type;
}

static void write_signature(Binder *binder, const char *name, const CType *function)
{
    Table taken = {0};
    buffer_put_char(binder->out, '(');
    FOR_EACH (const CMember, parameter, function->parameters) {
        buffer_format(binder->out, "%s%s: %s", parameter_at > 0 ? ", " : "",
                      parameter_name(binder, parameter, &taken), parameter_type(binder, parameter));
        if (is_scoped(binder, name, parameter->type))
            buffer_put(binder->out, " scoped");
    }
    if (function->is_variadic)
        buffer_put(binder->out, function->parameters.count > 0 ? ", ..." : "...");
    buffer_put_char(binder->out, ')');
    const CType *result = function->target;
    if (result && c_is_text(result))
        buffer_put(binder->out, " -> string?");
    else if (!result || c_plain(result)->kind != C_VOID)
        buffer_format(binder->out, " -> %s", spell_type(&binder->speller, result));
}

static void write_function(Binder *binder, const CDeclaration *declaration)
{
    const CType *function = c_plain(declaration->type);
    open_declaration(binder, declaration, "fun");
    FOR_EACH (const CMember, parameter, function->parameters) {
        const char *obstacle = spell_obstacle(parameter->type);
        if (obstacle) {
            write_obstacle(binder, "it takes ", obstacle);
            return;
        }
    }
    const char *obstacle = spell_obstacle(function->target);
    if (obstacle)
        write_obstacle(binder, "it returns ", obstacle);
    else
        write_signature(binder, declaration->name->text, function);
}

static void write_annotation(Binder *binder, const CType *type, bool is_const)
{
    const char *obstacle = spell_obstacle(type);
    if (obstacle)
        write_obstacle(binder, "it is ", obstacle);
    else if (c_plain(type)->kind == C_VOID || c_plain(type)->kind == C_FUNCTION)
        write_obstacle(binder, "it has no value", "");
    else
        buffer_format(binder->out, ": %s%s", is_const ? "const " : "",
                      spell_type(&binder->speller, type));
}

static void write_constant(Binder *binder, const CDeclaration *constant)
{
    const CType *plain = c_plain(constant->type);
    open_declaration(binder, constant, "const");
    if (constant->is_literal_text || constant->is_initialiser) {
        buffer_put(binder->out, constant->is_literal_text ? ": string" : ": c_initialiser");
        return;
    }
    bool lacks_length = plain->kind == C_ARRAY && plain->length <= 0;
    write_annotation(
        binder, lacks_length ? c_decayed(binder->arena, constant->type) : constant->type, false);
    plain = plain->kind == C_ENUM ? plain->declaration->base : plain;
    if (!constant->has_value || plain->rank <= RANK_CHAR)
        return;
    if (plain->is_unsigned)
        buffer_format(binder->out, " = %" PRIu64, constant->value);
    else
        buffer_format(binder->out, " = %" PRId64, (int64_t)constant->value);
}

/* cc65 declares a bare address as an array of `void`. */
static void write_variable(Binder *binder, const CDeclaration *variable)
{
    const CType *plain = c_plain(variable->type);
    if ((variable->type->is_const && !variable->type->is_volatile) ||
        (plain->kind == C_ARRAY && c_plain(plain->target)->kind == C_VOID)) {
        write_constant(binder, variable);
        return;
    }
    open_declaration(binder, variable, "var");
    write_annotation(binder, variable->type, false);
}

static void write_alias(Binder *binder, const CDeclaration *declaration)
{
    const char *obstacle = spell_obstacle(declaration->type);
    open_declaration(binder, declaration, "type");
    if (obstacle)
        write_obstacle(binder, "it is ", obstacle);
    else
        buffer_format(binder->out, " = %s", spell_meaning(&binder->speller, declaration));
}

static bool is_const_field(const CMember *field)
{
    const CType *type = field->type;
    while (!type->is_const && c_plain(type)->kind == C_ARRAY)
        type = c_plain(type)->target;
    return type->is_const;
}

static void write_fields(Binder *binder, const char *owner, const CDeclaration *record,
                         Table *taken)
{
    FOR_EACH (const CMember, field, record->fields) {
        if (!field->name) {
            write_fields(binder, owner, field->type->declaration, taken);
            continue;
        }
        const char *name = spell_word(binder->arena, field->name->text);
        if (table_find(taken, name, strlen(name)) || !is_ascii(field->name->text))
            continue;
        table_add(taken, binder->arena, name, strlen(name), taken);
        if (binder->remarks)
            remarks_write(binder->remarks, field->place, "    ", binder->out);
        buffer_put(binder->out, "    ");
        write_name(binder, name, field->name->text);
        binder->speller.context = arena_format(binder->arena, "%.100s_%s", owner, name);
        write_annotation(binder, field->type, is_const_field(field));
        if (field->bits && c_is_integer(field->type))
            buffer_format(binder->out, " : %u", field->bits);
        buffer_put_char(binder->out, '\n');
    }
}

static void write_record(Binder *binder, const CDeclaration *record)
{
    open_declaration(binder, record, "class");
    if (!record->is_complete)
        return;
    buffer_put(binder->out, " {\n");
    write_fields(binder, spell_name(&binder->speller, record), record, &(Table){0});
    buffer_put_char(binder->out, '}');
}

static void write_declaration(Binder *binder, const CDeclaration *declaration)
{
    switch (declaration->kind) {
    case DECLARES_FUNCTION:
        write_function(binder, declaration);
        break;
    case DECLARES_VARIABLE:
        write_variable(binder, declaration);
        break;
    case DECLARES_CONSTANT:
        write_constant(binder, declaration);
        break;
    case DECLARES_TYPEDEF:
    case DECLARES_ENUM:
        write_alias(binder, declaration);
        break;
    case DECLARES_STRUCT:
    case DECLARES_UNION:
        write_record(binder, declaration);
        break;
    case DECLARES_UNKNOWN:
        open_declaration(binder, declaration,
                         declaration->name->macro->takes_arguments ? "fun" : "const");
        write_obstacle(binder, "", declaration->problem);
        break;
    }
    buffer_put_char(binder->out, '\n');
}

/* Every type is written, since other declarations may need it. Of the rest, what other files
   keep for the compiler's own use is not. */
static bool is_written(const CDeclaration *declaration, const CFile *own)
{
    const CWord *name = declaration->name;
    if (!name)
        return declaration->naming != NULL;
    if (declaration->kind >= DECLARES_TYPEDEF && declaration->kind <= DECLARES_ENUM &&
        !declaration->is_macro)
        return !spell_is_redundant(declaration);
    if (declaration != c_word_meaning(name) || name->keyword || !is_ascii(name->text) ||
        (name->ordinary && name->ordinary->kind == DECLARES_TYPEDEF))
        return false;
    bool is_reserved =
        name->text[0] == '_' && (name->text[1] == '_' || declaration->kind == DECLARES_UNKNOWN);
    return !is_reserved || declaration->place.file == own;
}

static const CFile *file_called(const CHeader *header, const char *name)
{
    size_t length = strlen(name);
    FOR_EACH (const CFile, file, header->files) {
        size_t whole = strlen(file->path);
        if (whole >= length && strcmp(file->path + whole - length, name) == 0 &&
            (whole == length || system_is_separator(file->path[whole - length - 1])))
            return file;
    }
    return NULL;
}

typedef LIST(const CDeclaration *) Section;

static int by_line(const void *first, const void *second)
{
    const CDeclaration *one = *(const CDeclaration *const *)first;
    const CDeclaration *other = *(const CDeclaration *const *)second;
    if (one->place.line != other->place.line)
        return one->place.line < other->place.line ? -1 : 1;
    return one->index < other->index ? -1 : one->index > other->index;
}

static void write_section(Binder *binder, Section *section, const CFile *file)
{
    if (section->count == 0)
        return;
    if (file && binder->remarks && is_ascii(file->path))
        buffer_format(binder->out, "\n// ---- From %s\n\n", quoted(binder->arena, file->path));
    qsort(section->items, section->count, sizeof *section->items, by_line);
    Speller *speller = &binder->speller;
    FOR_EACH (const CDeclaration, declaration, *section) {
        write_declaration(binder, declaration);
        FOR_EACH (const CDeclaration, record, speller->nameless)
            write_declaration(binder, record);
        speller->nameless.count = 0;
    }
}

void c_bind(Buffer *out, const CHeader *header, const char *name, const FileProvider *files)
{
    Arena *arena = header->arena;
    Binder binder = {out,
                     arena,
                     {.header = header},
                     files ? remarks_new(header, files) : NULL,
                     arena_format(arena, "extern \"%s\" ", quoted(arena, name))};
    const CFile *own = file_called(header, name);
    Section *sections = ARENA_ARRAY(arena, Section, header->files.count + 1);
    FOR_EACH (const CDeclaration, declaration, header->declarations) {
        const CFile *file = declaration->place.file;
        if (is_written(declaration, own))
            LIST_PUSH(arena, sections[file && file != own ? file->index + 1 : 0], declaration);
    }
    write_section(&binder, &sections[0], NULL);
    FOR_EACH (const CFile, file, header->files)
        write_section(&binder, &sections[file_at + 1], file);
}
