/* Source files, and places in them. */
#ifndef TANGOR_BASE_SOURCE_H
#define TANGOR_BASE_SOURCE_H

#include "base/unit.h"
#include "base/wording.h"

/* The sources of a unit are laid end to end, so that one number names a file and a byte in it.
   Position 0 is nowhere. */
typedef uint32_t Position;

typedef struct {
    Position start;
    Position end;
} Span;

typedef enum { ENCODING_UTF8, ENCODING_UTF16_LITTLE, ENCODING_UTF16_BIG, ENCODING_UTF32 } Encoding;

/* How a text was saved. */
typedef struct {
    Encoding encoding;
    bool has_mark;
    const char *line_end; /* that most of its lines have */
} Saving;

/* A macro that an import defines. */
typedef struct {
    const char *name, *value;
} CDefinition;

struct Source {
    const char *path; /* as errors show it: as typed, or "<stdin>" or "<eval>" */
    /* As emitted C shows it: the main file's base name, or an import's path from there. */
    const char *label;
    /* The path, and while that is a symbolic link, where each one leads. Empty unless `is_file`. */
    LIST(const char *) names;
    const char *text; /* UTF-8, with "\n" line ends and no byte-order mark; ends in a NUL */
    uint32_t length;
    Position base; /* of text[0] */
    Span import;   /* the path in the import that first led to it; or empty */
    /* Set once the file has been read, so that its reader's errors stay as they are. */
    const Wording *wording;
    bool is_file;
    bool is_library; /* part of Tangor's own library */
    bool is_bound;   /* made from a C header */
    LIST(CDefinition *) c_definitions;
    bool is_ascii;
    Saving saving;
    LIST(uint32_t) line_starts;
};

typedef struct {
    const Source *source;
    uint32_t line;   /* from 1 */
    uint32_t column; /* from 1, in characters */
} Location;

/* Copies and normalises the text. The label starts as the path's base name. On NULL, `*problem`
   says why the text cannot be used. */
Source *source_add(Unit *unit, const char *path, const char *bytes, size_t length,
                   const char **problem);
/* Notes that its path is that of a file, and follows any links there. */
void source_mark_file(Unit *unit, Source *source);
/* Reads a file from the unit's provider. On NULL, `*problem` says why. */
Source *source_load(Unit *unit, const char *path, const char **problem);
/* Adds a text like a source's to `out`, saved in that way. False means that it has a byte which the
   encoding cannot express. */
bool source_encode(Saving saving, const char *text, size_t length, Buffer *out);

/* For position 0, the source is NULL. A source's end counts as a place in it. */
const Source *source_at(const Unit *unit, Position position);
/* NULL where Tangor's own words serve. */
const Wording *source_wording_at(const Unit *unit, Position position);
Location source_locate(const Unit *unit, Position position);
/* The text from the start of the line that holds a position. */
const char *source_line_at(const Source *source, Position position);

#endif
