/* Calling the script's own `drop` from a type's helper, and dropping the top-level resources. */
#include "emit/emitter.h"

/* The stack that the helpers between a function and a `drop` are taken to use. */
enum { HELPER_FRAMES = 512 };

/* A helper has no parameter for the depth of recursion, so that waits here while one runs. */
static const char *saved_depth(Emitter *emitter, const char *context)
{
    if (emitter->settings->library)
        return text_of(emitter, "%sdepth", context);
    return need(emitter, "tg_drop_depth");
}

static bool passes_depth(const Type *type)
{
    FOR_EACH (Function, drop, type->drops)
        if (drop->needs_depth)
            return true;
    return false;
}

bool drop_saves_depth(const Node *statement)
{
    return statement->kind == NODE_DROP && passes_depth(OPERAND(statement, 0)->type);
}

void write_saved_depth(Emitter *emitter)
{
    const char *context = emitter->state ? text_of(emitter, "%s->cx.", emitter->state) : "";
    const char *depth = "0";
    if (emitter->function->needs_depth)
        depth = text_of(emitter, "%s + %d", emitter->depth, HELPER_FRAMES);
    write_line(emitter, "%s = %s;", saved_depth(emitter, context), depth);
}

bool some_drop_can_fail(const Program *program)
{
    FOR_EACH (Function, function, program->functions)
        if (function->is_drop && function->can_fail)
            return true;
    return false;
}

/* Output is taken for a call of an extern, since the two have one effect. */
static bool may_call_back(const Program *program, const Function *drop)
{
    FOR_EACH (Function, function, program->functions)
        if (function->calls_back && function->callees.count > 0 && program->unit->settings.library)
            return drop->effects.flags & EFFECT_OUTSIDE;
    return false;
}

bool some_drop_calls_out(const Program *program)
{
    FOR_EACH (Function, function, program->functions)
        if (function->is_drop && may_call_back(program, function))
            return true;
    return false;
}

static const char *call_of_drop(Emitter *emitter, Function *drop, const char *state)
{
    const char *at = location_literal(emitter, drop->span);
    return text_of(emitter, "%s(%s%svalue%s%s%s)", c_name(emitter, drop),
                   drop->needs_state ? state : "", drop->needs_state ? ", " : "",
                   drop->needs_depth ? ", depth" : "", drop->needs_location ? ", " : "",
                   drop->needs_location ? at : "");
}

/* A `drop` has a budget of steps to itself, so that it runs when the budget has stopped a call. */
static void write_call_of_drop(Emitter *emitter, Code *code, Function *drop, const char *cx)
{
    const char *state = text_of(emitter, "(%s_state *)%s", emitter->program->prefix, cx);
    const char *context = text_of(emitter, "%s->", cx), *call = call_of_drop(emitter, drop, state);
    if (drop->needs_depth)
        code_line(code, "unsigned long depth = %s;", saved_depth(emitter, context));
    bool counts_steps = emitter->settings->library && emitter->settings->count_steps;
    if (counts_steps) {
        code_line(code, "unsigned long steps = %ssteps;", context);
        code_line(code, "%ssteps = 0;", context);
    }
    bool calls_out = may_call_back(emitter->program, drop);
    if (calls_out)
        code_line(code, "(%s)->tg_dropping++;", state);
    if (drop->can_fail) {
        code_line(code, "if (!%s)", call);
        code_line(code, "    (%s)->tg_drop_failed = true;", state);
    } else {
        code_line(code, "%s;", call);
    }
    if (calls_out)
        code_line(code, "(%s)->tg_dropping--;", state);
    if (counts_steps)
        code_line(code, "%ssteps += steps;", context);
    if (drop->needs_depth)
        code_line(code, "%s = depth;", saved_depth(emitter, context));
}

void write_resource_drop(Emitter *emitter, Code *code, Type *resource, HelperKind kind)
{
    const char *flag = c_name(emitter, LIST_LAST(resource->fields));
    Function *drop = resource->drop;
    if (drop && c_name(emitter, drop)) {
        buffer_format(&emitter->helper_prototypes, "%s;\n", function_prototype(emitter, drop));
        code_open(code, "if (value->%s)", flag);
        write_call_of_drop(emitter, code, drop, kind == HELPER_DROP ? "cx" : "walk->cx");
        code_line(code, "value->%s = false;", flag);
        code_close(code);
    } else {
        code_line(code, "value->%s = false;", flag);
    }
    if (emitter->settings->library && kind == HELPER_DROP && !(drop && drop->needs_state))
        code_line(code, "(void)cx;");
}

const char *call_of_finisher(Emitter *emitter, const char *state)
{
    Function *finisher = emitter->program->finisher;
    return text_of(emitter, "%s%s(%s);", finisher->can_fail ? "(void)" : "",
                   function_in_c(emitter, finisher), finisher->needs_state ? state : "");
}
