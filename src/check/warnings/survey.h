/* What the kinds of warning share. Each kind has a file, and warnings.c runs them in turn. */
#ifndef TANGOR_CHECK_WARNINGS_SURVEY_H
#define TANGOR_CHECK_WARNINGS_SURVEY_H

#include "check/context.h"

typedef struct Finding Finding;

typedef struct {
    Checker *checker;
    Program *program;
    Unit *unit;
    Arena *arena;
    ModuleList modules; /* those to warn of */
    const Module *main;
    FunctionList functions; /* their typed trees, probes included */
    Table versions;         /* how many of those each definition has, if it can have several */
    Table found;
    LIST(Finding *) findings;
    Table summaries;       /* see side_effects.c */
    Table lacking_results; /* the definitions that have drawn `missing-result` */
    Table changed;         /* the variables that something stores into, once `knows_changes` */
    bool knows_changes;
} Survey;

/* survey.c */
/* Whether its typed tree depends on the types that it, or a function around it, is called with. */
bool definition_is_open(const Definition *definition);
void survey_add_function(Survey *survey, Function *function);
/* A warning from a typed tree. It is reported only if each version of the function draws it, and
   only the first call gives it; the others give NULL. */
#define warn_in(survey, function, code, ...) \
    warning_add(survey, function, CHECKED_CODE(code, __VA_ARGS__), __VA_ARGS__)
Diagnostic *warning_add(Survey *survey, const Function *function, DiagCode code, Span span,
                        const char *format, ...) PRINTF_LIKE(5, 6);
void survey_report(Survey *survey);
/* The source from that place on. */
const char *survey_text(const Survey *survey, Position position);
/* Whether a statement only names something, so that nothing happens where it stands. */
bool is_definition(const Ast *statement);
/* Whether it stores into its first operand, or lets a call do so. */
bool node_changes_operand(const Node *node);
bool is_library_call(const Node *node, const char *name);
/* Whether the node is a constant that is written in single quotes. */
bool is_character(const Survey *survey, const Node *node);

/* side_effects.c: EFFECT_OUTSIDE if running the tree may do more than give a value, and
   EFFECT_RAISES if it may `fail`. Both err on the side of yes. */
unsigned side_effects(Survey *survey, const Function *function, const Node *tree);

/* latent.c: adds a probe to the survey for each function that has no typed tree. */
void warn_of_latent_errors(Survey *survey);

/* These read the syntax trees. */
void warn_of_unreachable_code(Survey *survey);
void warn_of_unused_names(Survey *survey);

/* These read one function's typed tree. */
void warn_of_dropped_values(Survey *survey, const Function *function);
void warn_of_wrapping(Survey *survey, const Function *function);
void warn_of_bytes(Survey *survey, const Function *function);

/* And these, one node of it. */
void warn_of_unit_value(Survey *survey, const Function *function, const Node *node);
void warn_of_arms(Survey *survey, const Function *function, const Node *match);
void warn_of_catches(Survey *survey, const Function *function, const Node *try);

#endif
