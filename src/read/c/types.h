/* C's types: making them, and asking about them. */
#ifndef TANGOR_READ_C_TYPES_H
#define TANGOR_READ_C_TYPES_H

#include "read/c/header.h"

const CType *c_void(void);
const CType *c_number(CRank rank, bool is_unsigned);
const CType *c_exotic(Arena *arena, const char *spelling);
/* A copy of the model with its weight, or an exotic type if that is too great. */
const CType *c_type_new(Arena *arena, CType model);
const CType *c_pointer_to(Arena *arena, const CType *target);
const CType *c_qualified(Arena *arena, const CType *type, bool is_const, bool is_volatile);
/* An array or a function becomes a pointer. */
const CType *c_decayed(Arena *arena, const CType *type);

/* What is behind any typedefs. Its qualifiers are not those of the whole. */
const CType *c_plain(const CType *type);
/* Enums count as integers. */
bool c_is_integer(const CType *type);
bool c_is_number(const CType *type);
/* NULL unless the type is a pointer. */
const CType *c_pointee(const CType *type);
/* Whether it points to plain `char`. */
bool c_is_text(const CType *type);
/* 0 where that is not worked out, as for a record. */
uint64_t c_bytes_in(const CHeader *header, const CType *type);
/* NULL if the record has none. It looks into members without a name. */
const CMember *c_field_named(const CDeclaration *record, const CWord *name);
/* As C writes it, for messages. */
const char *c_type_text(Arena *arena, const CType *type);

#endif
