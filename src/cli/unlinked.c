#include "cli/unlinked.h"

#include "base/text.h"
#include "cli/file.h"
#include "cli/path.h"
#include "read/ast.h"
#include "system/files.h"

#include <ctype.h>
#include <string.h>

/* For an extern of the main file, the two are the same. */
typedef struct {
    const Ast *import, *declaration;
} Origin;

static size_t word_length(const char *text)
{
    size_t length = 0;
    while (isalnum((unsigned char)text[length]) || text[length] == '_')
        length++;
    return length;
}

/* In the words of GNU's linkers, LLVM's, tcc, ld65, sdcc and Apple's. */
static Words missing_symbols(Arena *arena, const char *messages)
{
    static const char *const signs[] = {"undefined reference to ", "undefined symbol",
                                        "Unresolved external ", "Undefined Global ", "\n  \"_"};
    Words symbols = {0};
    for (size_t i = 0; i < COUNT_OF(signs); i++) {
        for (const char *at = messages; (at = strstr(at, signs[i]));) {
            at += strlen(signs[i]);
            while (*at && *at != '\n' && word_length(at) == 0)
                at++;
            const char *symbol = arena_text(arena, at, word_length(at));
            if (*symbol && !words_contain(&symbols, symbol))
                words_add(&symbols, arena, symbol);
        }
    }
    return symbols;
}

static bool declares(const Ast *declaration, const char *symbol)
{
    if (!(declaration->flags & AST_EXTERN))
        return false;
    const Foreign *foreign = declaration->declaration.foreign;
    const char *name = foreign && foreign->c_name ? foreign->c_name : declaration->name->text;
    return strcmp(name, symbol) == 0 || (*symbol == '_' && strcmp(name, symbol + 1) == 0);
}

static Origin origin_of(const Unit *unit, const char *symbol)
{
    FOR_EACH (const Ast, import, unit->headers->imports) {
        if (declares(import, symbol))
            return (Origin){import, import};
        if (import->kind == AST_IMPORT)
            FOR_EACH (const Ast, declaration, import->module->body->list)
                if (declares(declaration, symbol))
                    return (Origin){import, declaration};
    }
    return (Origin){0};
}

static bool file_mentions(const char *path, const char *symbol)
{
    Buffer bytes = {0};
    size_t length = strlen(symbol) + 1;
    bool is_found = false;
    if (file_read_path(path, &bytes))
        for (size_t i = 0; !is_found && i + length <= bytes.length; i++)
            is_found = bytes.bytes[i] == *symbol && memcmp(bytes.bytes + i, symbol, length) == 0;
    buffer_release(&bytes);
    return is_found;
}

/* Whether a part of the header's path starts as the library's name does: "zlib.h" and "z". */
static bool is_namesake(const char *header, const char *library)
{
    size_t letters = 0;
    while (isalpha((unsigned char)library[letters]))
        letters++;
    for (const char *at = header; letters > 0 && *at; at++)
        if ((at == header || at[-1] == '/') && strncmp(at, library, letters) == 0)
            return true;
    return false;
}

/* The shortest name of a shared library that is named like the header and has the symbol; or NULL.
 */
static const char *likely_library(const Linkage *linkage, const char *header, const char *symbol)
{
    Arena *arena = linkage->compiler.arena;
    Words folders = linkage_library_folders(linkage);
    const char *best = NULL;
    FOR_EACH (const char, path, folders) {
        FolderNames files = {0};
        system_list(arena, path, &files);
        FOR_EACH (const char, file, files) {
            if (!text_starts_with(file, "lib") || strcmp(path_extension(file), ".so") != 0)
                continue;
            const char *name = path_stem(arena, file + strlen("lib"));
            if ((!best || strlen(name) < strlen(best)) && is_namesake(header, name) &&
                !words_contain(&linkage->libraries, name) &&
                file_mentions(path_join(arena, path, file), symbol))
                best = name;
        }
    }
    return best;
}

static void report_extern(const Linkage *linkage, const Ast *declaration)
{
    Unit *unit = linkage->unit;
    const char *symbol = declaration->name->text, *header = declaration->declaration.header;
    Diagnostic *error = diagnose(unit, E_LIBRARY_NOT_FOUND, declaration->mark,
                                 "nothing that is linked defines '%s'", symbol);
    const char *library = header ? likely_library(linkage, header, symbol) : NULL;
    if (library)
        diag_hint(unit, error, "add 'import \"%s\" link \"%s\"', or give 'build' -l%s after '--'",
                  header, library, library);
    else
        diag_hint(unit, error, "give 'build' its library or its C file after '--'");
}

static void report_import(const Linkage *linkage, Origin origin, uint32_t others)
{
    Unit *unit = linkage->unit;
    const char *symbol = origin.declaration->name->text,
               *header = origin.declaration->declaration.header;
    Diagnostic *error = diagnose(unit, E_LIBRARY_NOT_FOUND, origin.import->value->span,
                                 "nothing that is linked defines '%s', which \"%s\" declares",
                                 symbol, header ? header : origin.import->module->source->label);
    if (others > 0)
        diag_hint(unit, error, "%u more of its names %s missing too", others,
                  others > 1 ? "are" : "is");
    const char *library = header ? likely_library(linkage, header, symbol) : NULL;
    if (library)
        diag_hint(unit, error, "add 'link \"%s\"' to this import", library);
    else
        diag_hint(unit, error,
                  "add its library to this import, as 'link \"NAME\"' for libNAME or as 'package "
                  "\"NAME\"'; or give 'build' its C file after '--'");
}

bool unlinked_report(const Linkage *linkage, const char *messages)
{
    Unit *unit = linkage->unit;
    Words symbols = missing_symbols(&unit->arena, messages);
    Origin *origins = ARENA_ARRAY(&unit->arena, Origin, symbols.count);
    FOR_EACH (const char, symbol, symbols) {
        origins[symbol_at] = origin_of(unit, symbol);
        if (!origins[symbol_at].import)
            return false;
    }
    /* The translation's warnings have been printed. */
    unit->diagnostics.count = 0;
    FOR_EACH (const Ast, import, unit->headers->imports) {
        uint32_t count = 0, first = 0;
        for (uint32_t i = symbols.count; i-- > 0;) {
            if (origins[i].import == import) {
                first = i;
                count++;
            }
        }
        if (count > 0 && import->kind != AST_IMPORT)
            report_extern(linkage, import);
        else if (count > 0)
            report_import(linkage, origins[first], count - 1);
    }
    diagnostics_print(linkage->diagnostics, unit);
    return symbols.count > 0;
}
