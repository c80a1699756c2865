/* What the source does with each name, for the warnings of those that it never uses. */
#ifndef TANGOR_CHECK_WARNINGS_MENTIONS_H
#define TANGOR_CHECK_WARNINGS_MENTIONS_H

#include "check/warnings/survey.h"

/* Which function a call means depends on types, so functions and types go by their spelling. */
enum {
    NAME_MENTIONED = 1 << 0, /* outside the definitions of that name */
    NAME_AS_VALUE = 1 << 1,  /* and not only called */
    NAME_AS_LABEL = 1 << 2,  /* of an argument */
    NAME_DEFINED = 1 << 3,
    NAME_DEFINED_TWICE = 1 << 4
};

enum {
    VARIABLE_READ = 1 << 0,
    VARIABLE_WRITTEN = 1 << 1,
    VARIABLE_PART_WRITTEN = 1 << 2,
    VARIABLE_PUSHED = 1 << 3,   /* by a method with the name of one of the library's */
    VARIABLE_CHECKED = 1 << 4,  /* a typed tree has it */
    VARIABLE_POINTS = 1 << 5,   /* a store into its parts goes elsewhere */
    VARIABLE_RESOURCE = 1 << 6, /* it is there for its `drop` */
};

typedef struct {
    Survey *survey;
    uint8_t *names;     /* by a name's id */
    uint32_t *inside;   /* likewise: how many definitions of it the walk is in */
    uint8_t *variables; /* by the position of a declaration, which all copies of it share */
    Table qualifiers;   /* the names that a file puts before a dot, by its module and their id */
    const Module *module;
    SymbolList declared; /* the variables, but for parameters */
    AstList definitions; /* the functions and types */
} Mentions;

Mentions mentions_gather(Survey *survey);
bool is_mentioned(const Mentions *mentions, const Name *name);
bool is_qualifier(const Mentions *mentions, const Module *module, const Name *name);
/* Whether it is an enum, one of whose cases is mentioned. */
bool is_case_mentioned(const Mentions *mentions, const Ast *type);

/* Whether it is a mistake that nothing here uses the name. At the top level of a module, `_` makes
   a name private, and the others are for its importers. Anywhere else `_` says "on purpose". */
bool must_be_used(const Name *name, bool is_in_module_scope);

/* `script` is the main file, if it does something when it is run; or NULL. */
void warn_of_unused_variables(Mentions *mentions, const Module *script);
void warn_of_unused_definitions(const Mentions *mentions, const Module *script);
void warn_of_unused_imports(const Mentions *mentions, const Module *module);
void warn_of_entries(const Mentions *mentions);

#endif
