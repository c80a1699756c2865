/* Entities in words, for people. */
#ifndef TANGOR_WORKSPACE_DESCRIBE_H
#define TANGOR_WORKSPACE_DESCRIBE_H

#include "workspace/index.h"

/* A part of a text, in bytes. */
typedef struct {
    uint32_t start, end;
} Extent;

typedef struct {
    const char *text;
    LIST(Extent) parameters;
} Heading;

/* Its definition on one line. `version` is NULL, or supplies the types that are not written. */
Heading describe_heading(const Index *index, const Entity *entity, const Function *version);
/* NULL if there is none. */
const char *describe_comment(const Index *index, const Entity *entity);
/* "int", or "int or string". NULL if the list is empty. */
const char *describe_types(const Index *index, TypeList types);
/* The source of a span, on one line and not too long. */
const char *describe_source(Unit *unit, Span span);
/* Whether every part of the type is known. */
bool type_is_settled(const Index *index, Type *type);

#endif
