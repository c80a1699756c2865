/* What the files that write glue share. A piece of glue is a static function after the headers,
   and all uses that would have the same text share one. */
#ifndef TANGOR_EMIT_GLUE_H
#define TANGOR_EMIT_GLUE_H

#include "emit/emitter.h"
#include "ir/glue.h"

typedef struct {
    Emitter *emitter;
    const Node *call;
    const Glue *glue;
    Node **operands; /* each as a parameter, or as the literal that the glue repeats */
    Code body;
} GlueWriter;

/* glue.c */
/* What a cast takes, once its headers are included. */
const char *shape_in_c(GlueWriter *writer, const CShape *shape);
const char *shape_declaration(GlueWriter *writer, const CShape *shape, const char *name);
/* What an operand points at, or else itself. */
Node *memory_of(const GlueWriter *writer, Node *operand);
/* The first of the values that an operand holds or points at. */
const char *operand_items(GlueWriter *writer, Node *operand);
typedef struct {
    const char *first, *count;
} Items;
/* All those values; or, if the operand `is_inside` an array, all of that. See CArgument. */
Items operand_extent(GlueWriter *writer, uint32_t position, bool is_inside);
/* An operand as a value of C's type. */
const char *operand_as(GlueWriter *writer, Node *operand, const CShape *shape);
/* A value of C's as one of the script's type. */
const char *value_from_c(Emitter *emitter, Type *type, const char *value, bool is_qualified);
/* Likewise for a number or a pointer that needs no brackets. */
const char *cast_from_c(Emitter *emitter, Type *type, const char *operand, bool is_qualified);
/* Whether it may point at something `const` or `volatile`, which a CPtr forgets. */
bool is_qualified_pointer(const CShape *shape);
/* Adds a static function to the glue, unless there is its like, and gives its name. `head` has a
   `@` where the name goes. */
const char *glue_define(Emitter *emitter, const char *wanted, const char *head, Code *body);

/* glue_places.c */
/* A place in C, which uses the operands from `*taken` on, and counts those. */
const char *place_text(GlueWriter *writer, const CPlace *place, uint32_t *taken);
void write_c_access(GlueWriter *writer);

/* glue_calls.c */
void write_c_call(GlueWriter *writer);
void write_callback_pointer(GlueWriter *writer);
void write_export_pointer(GlueWriter *writer);

#endif
