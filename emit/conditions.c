/* Keeps the branches of each #if that the target may take.
   Before: #if defined(__SDCC) / A / #elif defined(_WIN32) || defined(__wasm__) / B / #endif
   After, for the desktop: #if defined(_WIN32) / B / #endif */
#include "emit/conditions.h"

#include "base/buffer.h"
#include "base/text.h"

#include <assert.h>
#include <string.h>

enum { DEEPEST_CONDITION = 8 };

/* An #if, with its other branches. */
typedef struct {
    bool is_written; /* C has been given an #if for it */
    bool is_decided; /* no later branch can be taken */
    bool is_kept;    /* the present branch */
} Chain;

typedef struct {
    const Target *target;
    bool is_repeated;
    Arena *arena;
    Chain chains[DEEPEST_CONDITION];
    unsigned depth;
    Buffer out;
} Settler;

/* Where the first `joint` outside brackets is, or else the end. */
static const char *find_joint(const char *text, const char *joint)
{
    for (int depth = 0; *text && (depth > 0 || !text_starts_with(text, joint)); text++)
        depth += (*text == '(') - (*text == ')');
    return text;
}

static Truth judge_test(const Settler *settler, const char *test)
{
    if (strcmp(test, "TG_REPEATED") == 0)
        return settler->is_repeated ? TRUTH_TRUE : TRUTH_FALSE;
    Truth truth = target_judge(settler->target, test + (*test == '!'));
    if (*test != '!' || truth == TRUTH_OPEN)
        return truth;
    return truth == TRUTH_TRUE ? TRUTH_FALSE : TRUTH_TRUE;
}

/* An open condition is left with its open tests alone. */
static Truth judge(Settler *settler, const char **condition)
{
    bool is_any = *find_joint(*condition, " || ") != '\0';
    const char *joint = is_any ? " || " : " && ", *open = NULL;
    Truth decisive = is_any ? TRUTH_TRUE : TRUTH_FALSE;

    for (const char *at = *condition, *end = at; *end; at = end + (*end ? strlen(joint) : 0)) {
        end = find_joint(at, joint);
        const char *test = arena_text(settler->arena, at, (size_t)(end - at));
        Truth truth = judge_test(settler, test);
        if (truth == decisive)
            return truth;
        if (truth == TRUTH_OPEN)
            open = open ? arena_format(settler->arena, "%s%s%s", open, joint, test) : test;
    }
    *condition = open;
    if (open)
        return TRUTH_OPEN;
    return is_any ? TRUTH_FALSE : TRUTH_TRUE;
}

/* Of a line that starts with #if or #elif, up to `end`. */
static const char *condition_of(Arena *arena, const char *line, const char *end)
{
    const char *text = strchr(line, ' ') + 1;
    int length = (int)(end - text);
    if (text_starts_with(line, "#ifdef"))
        return arena_format(arena, "defined(%.*s)", length, text);
    if (text_starts_with(line, "#ifndef"))
        return arena_format(arena, "!defined(%.*s)", length, text);
    return arena_text(arena, text, (size_t)length);
}

static void start_branch(Settler *settler, Chain *chain, const char *line)
{
    const char *end = find_joint(line, " /*");
    const char *whole = condition_of(settler->arena, line, end), *condition = whole;
    Truth truth = end[-1] == '\\' ? TRUTH_OPEN : judge(settler, &condition);

    chain->is_kept = !chain->is_decided && truth != TRUTH_FALSE;
    if (!chain->is_kept)
        return;
    chain->is_decided = truth == TRUTH_TRUE;
    if (chain->is_decided)
        buffer_put(&settler->out, chain->is_written ? "#else\n" : "");
    else if (text_starts_with(line, "#if") && strcmp(condition, whole) == 0)
        buffer_format(&settler->out, "%s\n", line);
    else
        buffer_format(&settler->out, "#%s %s%s\n", chain->is_written ? "elif" : "if", condition,
                      end);
    chain->is_written |= !chain->is_decided;
}

static void settle_line(Settler *settler, const char *line)
{
    Chain *chain = &settler->chains[settler->depth];
    bool is_shown = chain->is_kept;

    if (text_starts_with(line, "#if")) {
        assert(settler->depth + 1 < DEEPEST_CONDITION);
        settler->chains[++settler->depth] = (Chain){.is_decided = !chain->is_kept};
        start_branch(settler, chain + 1, line);
        return;
    }
    if (text_starts_with(line, "#elif")) {
        start_branch(settler, chain, line);
        return;
    }
    if (text_starts_with(line, "#else")) {
        chain->is_kept = !chain->is_decided;
        is_shown = chain->is_kept && chain->is_written;
    } else if (text_starts_with(line, "#endif")) {
        assert(settler->depth > 0);
        settler->depth--;
        is_shown = chain->is_written;
    }
    if (is_shown)
        buffer_format(&settler->out, "%s\n", line);
}

const char *conditions_settle_piece(Unit *unit, const char *text, bool is_repeated)
{
    Settler settler = {.target = unit->settings.target,
                       .is_repeated = is_repeated,
                       .arena = &unit->arena,
                       .chains = {{.is_kept = true}}};
    Buffer *out = &settler.out;

    if (!settler.target && !strstr(text, "TG_REPEATED"))
        return text;
    for (size_t length; *text; text += length + 1) {
        length = strcspn(text, "\n");
        assert(text[length] == '\n');
        settle_line(&settler, arena_text(settler.arena, text, length));
    }
    assert(settler.depth == 0);
    while (out->length > 1 && memcmp(out->bytes + out->length - 2, "\n\n", 2) == 0)
        out->bytes[--out->length] = '\0';
    return buffer_finish(out, settler.arena);
}

const char *conditions_settle(Unit *unit, const char *text)
{
    return conditions_settle_piece(unit, text, false);
}
