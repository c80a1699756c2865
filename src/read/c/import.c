#include "read/c/import.h"

#include "base/diag.h"
#include "read/c/bind.h"

#include <string.h>

bool c_is_header_path(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot && strcmp(dot, ".h") == 0;
}

bool c_is_header_name(const char *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        unsigned char byte = (unsigned char)bytes[i];
        if (byte < ' ' || byte == 0x7F || strchr("\"'<>\\?*", byte))
            return false;
    }
    return length > 0 && !strstr(bytes, "//");
}

/* It becomes a word of a command, where it must be no option, path or condition. */
static bool is_plain_name(Unit *unit, const Ast *name, const char *what)
{
    static const char letters[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_+-.";
    if (name->kind != AST_STRING)
        return false;
    if (name->length > 0 && strspn(name->bytes, letters) == name->length && name->bytes[0] != '-')
        return true;
    diag_hint(unit,
              diagnose(unit, E_INVALID_IMPORT, name->span, "this is not the name of a %s", what),
              "write one bare name, as in 'link \"z\"' for libz, or 'package \"sdl2\"'");
    return false;
}

static bool use_package(Unit *unit, const Ast *name)
{
    if (!is_plain_name(unit, name, "package"))
        return false;
    if (!unit->headers)
        return true;
    HeaderProblem problem = unit->headers->use_package(unit->headers, &unit->arena, name->bytes);
    if (problem.is_missing)
        diag_hint(unit,
                  diagnose(unit, E_LIBRARY_NOT_FOUND, name->span, "cannot find the package \"%s\"",
                           name->bytes),
                  "install it, or add the folder of its .pc file to $PKG_CONFIG_PATH");
    else if (problem.why)
        diagnose(unit, E_INVALID_IMPORT, name->span, "cannot use the package \"%s\": %s",
                 name->bytes, problem.why);
    return !problem.why;
}

static void use_library(Unit *unit, const Ast *name)
{
    if (!is_plain_name(unit, name, "library") || !unit->headers ||
        !unit->headers->use_library(unit->headers, &unit->arena, name->bytes).is_missing)
        return;
    Diagnostic *error = diagnose(unit, E_LIBRARY_NOT_FOUND, name->span,
                                 "cannot find the library \"%s\"", name->bytes);
    if (strncmp(name->bytes, "lib", 3) == 0)
        diag_hint(unit, error, "leave out 'lib' and any extension, as in 'link \"z\"' for libz.so");
    else
        diag_hint(unit, error, "install it, or name its folder with -L in $CFLAGS");
}

bool c_use_linkage(Unit *unit, const Ast *import)
{
    bool is_sound = true;
    if (import->packages)
        FOR_EACH (const Ast, name, import->packages->list)
            is_sound &= use_package(unit, name);
    if (import->libraries && is_sound)
        FOR_EACH (const Ast, name, import->libraries->list)
            use_library(unit, name);
    return is_sound;
}

void c_note_import(Unit *unit, const Ast *import)
{
    if (!unit->headers || import->module->source->is_library)
        return;
    FOR_EACH (const Ast, statement, import->module->body->list) {
        if (statement->flags & AST_EXTERN) {
            LIST_PUSH(&unit->arena, unit->headers->imports, import);
            return;
        }
    }
}

void c_note_externs(Unit *unit, const Module *main)
{
    FOR_EACH (const Ast, statement, main->body->list)
        if (statement->flags & AST_EXTERN)
            LIST_PUSH(&unit->arena, unit->headers->imports, statement);
}

static CHeader *read_just(Unit *unit, Arena *arena, HeaderRequest request, HeaderProblem *problem)
{
    Buffer text = {0};
    *problem = (HeaderProblem){.why = "no C compiler is at hand"};
    if (unit->headers)
        *problem = unit->headers->preprocess(unit->headers, &unit->arena, request, &text);
    CHeader *header =
        problem->why ? NULL : c_header_read(arena, text.length ? text.bytes : "", text.length);
    if (!header && !problem->why)
        problem->why = arena_format(&unit->arena, "it has more than %d tokens", C_MOST_TOKENS);
    buffer_release(&text);
    return header;
}

/* Some headers use `size_t` or `FILE`, and leave it to their user to include what defines them. */
const CHeader *c_read_headers(Unit *unit, Arena *arena, HeaderRequest request,
                              HeaderProblem *problem)
{
    static const char *const usual[] = {"stddef.h", "stdint.h", "stdbool.h", "stdio.h"};
    const CHeader *alone = read_just(unit, arena, request, problem);
    if (!alone || !alone->unknown_type)
        return alone;
    const char **names = ARENA_ARRAY(arena, const char *, COUNT_OF(usual) + request.count);
    memcpy(names, usual, sizeof usual);
    memcpy(names + COUNT_OF(usual), request.headers, request.count * sizeof *names);
    request.headers = names;
    request.count += COUNT_OF(usual);
    const CHeader *helped = read_just(unit, arena, request, &(HeaderProblem){0});
    return helped ? helped : alone;
}

static void report_unread(Unit *unit, const char *name, Span span, HeaderProblem problem)
{
    if (!problem.is_missing) {
        diagnose(unit, E_INVALID_IMPORT, span, "cannot read the C header \"%s\": %s", name,
                 problem.why);
        return;
    }
    diag_hint(unit,
              diagnose(unit, E_HEADER_NOT_FOUND, span, "cannot find the C header \"%s\"", name),
              "install it, name its folder with -I, or name its 'package' in the import");
}

bool c_bind_header(Unit *unit, const char *name, Span span, bool has_comments, Buffer *out)
{
    if (!c_is_header_name(name, strlen(name))) {
        diagnose(unit, E_INVALID_IMPORT, span, "this is not the name of a C header");
        return false;
    }
    Arena arena = {0};
    HeaderProblem problem;
    const CHeader *header = c_read_headers(unit, &arena, (HeaderRequest){&name, 1, true}, &problem);
    if (header) {
        unit->headers->widths =
            (CWidths){header->int_bytes, header->long_bytes, header->pointer_bytes};
        c_bind(out, header, name, has_comments ? unit->files : NULL);
    } else {
        report_unread(unit, name, span, problem);
    }
    arena_release(&arena);
    return header != NULL;
}

Source *c_import_header(Unit *unit, const char *name, Span span)
{
    Buffer text = {0};
    Source *source = NULL;
    const char *problem = NULL;
    buffer_put(&text, "");
    if (c_bind_header(unit, name, span, false, &text))
        source = source_add(unit, arena_format(&unit->arena, "<tangor bind %s>", name), text.bytes,
                            text.length, &problem);
    if (problem)
        report_unread(unit, name, span, (HeaderProblem){.why = problem});
    if (source) {
        source->label = source->path;
        source->is_bound = true;
    }
    buffer_release(&text);
    return source;
}
