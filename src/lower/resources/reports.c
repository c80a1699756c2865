/* The mistakes with resources, in the user's terms. One that is met in a function of the library
   is the user's too, who called that function with a holder. */
#include "lower/resources/tracker.h"

/* Tells whether the caller is to word the mistake. */
static bool is_users(Tracker *tracker, Type *type)
{
    if (tracker->reports && tracker->function->is_library)
        report_copy(tracker->program, tracker->function, type, tracker->function->span);
    return tracker->reports && !tracker->function->is_library;
}

static const char *name_of(Tracker *tracker, Path *path)
{
    if (!path->root->name)
        path = loan_resolve(tracker, path);
    if (!path->root->name)
        return "this value";
    /* A case's payload has no name in the source. */
    for (Path *part = path; part->parent; part = part->parent)
        if (part->parent->type->cases.count > 0 || part->parent->type->kind == TYPE_CALLABLE)
            path = part->parent;
    return arena_format(tracker->program->arena, "'%s'", path_text(tracker->program, path));
}

static const char *why_moved(Program *program, Type *type)
{
    Type *resource = type_resource_in(&program->types, type);
    const char *name = type_name(&program->types, resource);
    if (resource == type && type->is_resource)
        return arena_format(program->arena, "%s is a resource, so it is never copied", name);
    if (!resource->is_resource)
        return "it holds a resource, so it is never copied";
    return arena_format(program->arena, "it holds the resource %s, so it is never copied", name);
}

/* A generic function may be right for every other type. */
static void note_call(Tracker *tracker, Diagnostic *error)
{
    const Function *function = tracker->function;
    if (function->is_specialised && function->origin.end > 0)
        diag_note(tracker->program->unit, error, function->origin, "in this call of '%s'",
                  function->name->text);
}

static bool is_by_loan(const Loan *by)
{
    return by && by->disturbed.end > 0;
}

static void report_disturbed(Tracker *tracker, const Loan *loan, Span lent, const char *name,
                             Type *type)
{
    Program *program = tracker->program;
    Diagnostic *error =
        loan->is_paused
            ? diagnose(program->unit, E_RESOURCE_LENT, loan->disturbed,
                       "%s is lent, and could be changed while the generator is paused here", name)
            : diagnose(program->unit, E_RESOURCE_LENT, loan->disturbed,
                       "this changes %s while it is lent", name);
    diag_note(program->unit, error, lent, "it is lent here, and used afterwards");
    diag_hint(program->unit, error, "%s; look the part up each time, by its position or key",
              why_moved(program, type));
}

static void note_move(Tracker *tracker, Diagnostic *error, const Fact *moved, Span use)
{
    Unit *unit = tracker->program->unit;
    const Function *into = moved->into;
    if (moved->span.start >= use.start && moved->span.end <= use.end)
        diag_note(unit, error, moved->span, "it was moved here, in an earlier turn of the loop");
    else if (into && into->kind != FUNCTION_DISPATCHER && into->name->text[0] != '_')
        diag_note(unit, error, moved->span, "it was moved here, into '%s', which keeps it",
                  into->name->text);
    else
        diag_note(unit, error, moved->span, "it was moved here");
}

/* A move needs no more words if it is the library's, or once it is reported as a loan's fault. */
static bool dispose_of_move(Tracker *tracker, const Fact *moved)
{
    if (!is_users(tracker, moved->path->type))
        return true;
    if (!is_by_loan(moved->by))
        return false;
    report_disturbed(tracker, moved->by, moved->span, name_of(tracker, moved->path),
                     moved->path->type);
    return true;
}

void report_use(Tracker *tracker, const Fact *moved, Span span, const Function *callee)
{
    Program *program = tracker->program;
    if (dispose_of_move(tracker, moved))
        return;
    const char *name = name_of(tracker, moved->path);
    if (callee && (moved->path->is_target || !moved->path->root->is_global))
        return;
    Diagnostic *error =
        callee ? diagnose(program->unit, E_RESOURCE_MOVED, span,
                          "'%s' uses %s, which has been moved", callee->name->text, name)
               : diagnose(program->unit, E_RESOURCE_MOVED, span, "%s is used after it was moved",
                          name);
    note_move(tracker, error, moved, span);
    diag_hint(program->unit, error, "%s", why_moved(program, moved->path->type));
    note_call(tracker, error);
}

void report_gap(Tracker *tracker, const Fact *moved, Span exit, bool is_failure)
{
    Program *program = tracker->program;
    if (dispose_of_move(tracker, moved))
        return;
    const char *name = name_of(tracker, moved->path);
    Diagnostic *error =
        diagnose(program->unit, E_RESOURCE_IMMOVABLE, moved->span,
                 "%s cannot be moved, since it is still in use after this function", name);
    if (is_failure)
        diag_note(program->unit, error, exit, "this can fail before it has a value again");
    diag_hint(program->unit, error, "%s; assign it a new value %s, or use 'swap'",
              why_moved(program, moved->path->type),
              is_failure ? "with no failure in between" : "before the function ends");
    note_call(tracker, error);
}

void report_part_of_resource(Tracker *tracker, Type *resource, Span span)
{
    Program *program = tracker->program;
    if (!is_users(tracker, resource))
        return;
    Diagnostic *error =
        diagnose(program->unit, E_RESOURCE_IMMOVABLE, span,
                 "a part cannot be moved out of %s, which must be whole when it is dropped",
                 type_name(&program->types, resource));
    diag_hint(program->unit, error, "use the part where it is, or 'swap' it with another");
}

static bool is_in_map(const Path *path)
{
    for (; path; path = path->parent)
        if (type_is_keyed(path->type))
            return true;
    return false;
}

void report_element(Tracker *tracker, Path *path, Span span)
{
    Program *program = tracker->program;
    if (!is_users(tracker, path->type))
        return;
    Path *whole = loan_resolve(tracker, path);
    bool in_map = is_in_map(whole->parent);
    while (whole->has_element)
        whole = whole->parent;
    const char *name = name_of(tracker, in_map && whole->parent ? whole->parent : whole);
    if (is_by_loan(tracker->by)) {
        report_disturbed(tracker, tracker->by, span, name, path->type);
        return;
    }
    Diagnostic *error = diagnose(program->unit, E_RESOURCE_IMMOVABLE, span,
                                 "an element cannot be moved out of %s", name);
    diag_hint(program->unit, error, "%s; take it out with %s", why_moved(program, path->type),
              in_map ? "'pop(key)'" : "'remove', 'pop' or 'swap'");
    note_call(tracker, error);
}

void report_slice(Tracker *tracker, const Node *slice)
{
    Program *program = tracker->program;
    if (!is_users(tracker, slice->type))
        return;
    Diagnostic *error = diagnose(program->unit, E_RESOURCE_COPIED, slice->span,
                                 "this slice can be lent, but not moved or copied");
    diag_hint(program->unit, error, "%s; take the elements out with 'remove' or 'pop'",
              why_moved(program, slice->type));
}

void report_stored(Tracker *tracker, const Node *store)
{
    Program *program = tracker->program;
    if (!is_users(tracker, store->type))
        return;
    Diagnostic *error = diagnose(program->unit, E_RESOURCE_COPIED, store->span,
                                 "what this assignment stores cannot be stored again");
    diag_hint(program->unit, error, "%s", why_moved(program, store->type));
}

void report_guard(Tracker *tracker, const Node *element)
{
    Program *program = tracker->program;
    if (!is_users(tracker, element->type))
        return;
    Diagnostic *error =
        diagnose(program->unit, E_RESOURCE_IMMOVABLE, element->span,
                 "an element cannot be moved by a guard, since a later arm may need it");
    diag_hint(program->unit, error, "%s; move it after the '=>'",
              why_moved(program, element->type));
}
