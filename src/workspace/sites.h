/* Places as editors count them: lines from 0, and UTF-16 units from the start of a line. */
#ifndef TANGOR_WORKSPACE_SITES_H
#define TANGOR_WORKSPACE_SITES_H

#include "base/source.h"

typedef struct {
    uint32_t line, character;
} Point;

typedef struct {
    Point start, end;
} Range;

/* Unlike a Span, it outlasts its translation. */
typedef struct {
    const char *path; /* the file's identity; NULL for no place */
    Range range;
} Site;

typedef LIST(Site) SiteList;

/* A point past the end of its line is at that end, and likewise for the text. One inside a
   character is before it. A line ends in "\n", "\r\n" or "\r". */
size_t point_offset(const char *text, size_t length, Point point);
Position point_position(const Source *source, Point point);
/* Less than, equal to or more than 0. */
int point_compare(Point a, Point b);
/* How many UTF-16 units the bytes make. */
uint32_t utf16_length(const char *text, size_t length);

Range range_of(const Unit *unit, Span span);
/* NULL if the source is no file. */
const char *source_identity(Unit *unit, const Source *source);
/* The text of a span. Where a reader has made one up, it may be empty. */
const char *span_text(Unit *unit, Span span);

#endif
