/* The protocol's small values, from JSON and to it. Every reader takes NULL, and any wrong type. */
#ifndef TANGOR_LSP_VALUES_H
#define TANGOR_LSP_VALUES_H

#include "workspace/sites.h"

#include <jansson.h>

/* Follows keys that are joined by dots. NULL if any is missing. */
json_t *value_at(const json_t *object, const char *keys);
/* NULL unless it is a string with no NUL. */
const char *text_at(const json_t *object, const char *keys);
bool value_lists(const json_t *array, const char *text);
bool point_from(const json_t *value, Point *point);
bool range_from(const json_t *value, Range *range);

/* What is not UTF-8 is replaced. NULL gives NULL, which json_pack's "o*" leaves out. */
json_t *text_value(const char *text);
json_t *point_value(Point point);

/* NULL unless it names a file of this machine. */
const char *uri_to_path(Arena *arena, const char *uri);
const char *uri_from_path(Arena *arena, const char *path);

#endif
