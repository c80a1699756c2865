/* A YAML document as a tree with places, read by libyaml. */
#ifndef TANGOR_READ_BRANE_YAML_H
#define TANGOR_READ_BRANE_YAML_H

#include "base/source.h"

typedef enum { YAML_IS_NULL, YAML_IS_SCALAR, YAML_IS_SEQUENCE, YAML_IS_MAPPING } YamlKind;

typedef struct Yaml Yaml;
typedef LIST(const Yaml *) YamlList;

struct Yaml {
    YamlKind kind;
    Span span;        /* of a collection, only its start */
    const char *text; /* of a scalar, whatever type it looks like; "" for the others */
    YamlList items;   /* of a mapping, keys and values in turn */
};

typedef struct {
    const Yaml *root; /* NULL if there is a problem */
    const char *problem;
    Span span;
} YamlResult;

/* Reads the first document, and reports nothing. */
YamlResult yaml_read(Unit *unit, const Source *source);
/* A null, at the mapping's place, if the key is missing or this is no mapping. */
const Yaml *yaml_member(Arena *arena, const Yaml *mapping, const char *key);

#endif
