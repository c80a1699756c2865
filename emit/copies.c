/* Copying a value. A copy that fails half way can still be dropped, since it starts from zeroes.
   A type that can contain itself goes through a work list, as in drops.c. */
#include "emit/emitter.h"

typedef struct {
    Emitter *emitter;
    Code *code;
    Type *type;
    HelperKind kind;
    const char *at;
} Copier;

static bool is_walking(const Copier *copier)
{
    return copier->kind != HELPER_COPY;
}

static void fail_unless(const Copier *copier, const char *condition)
{
    if (is_walking(copier)) {
        code_open(copier->code, "if (!%s)", condition);
        code_line(copier->code, "walk->failed = true;");
        code_line(copier->code, "return;");
        code_close(copier->code);
    } else {
        code_line(copier->code, "if (!%s)", condition);
        code_line(copier->code, "    return false;");
    }
}

static void attempt(const Copier *copier, Type *type, HelperKind kind, const char *arguments)
{
    Emitter *emitter = copier->emitter;
    const char *call = text_of(emitter, "%s(%s%s, %s)", helper_for(emitter, type, kind),
                               helper_context(emitter, copier->kind), arguments, copier->at);
    if (helpers_can_fail(emitter))
        fail_unless(copier, call);
    else
        code_line(copier->code, "%s;", call);
}

/* `member` follows `to->` and `from->`. */
static void copy_part(const Copier *copier, Type *part, const char *member)
{
    Emitter *emitter = copier->emitter;
    const char *both = text_of(emitter, "&to->%s, &from->%s", member, member);
    if (part->cycle && part->cycle == copier->type->cycle)
        code_line(copier->code, "%s(walk, level, %s);",
                  helper_for(emitter, part, HELPER_COPY_PARTS), both);
    else if (part->owns)
        attempt(copier, part, HELPER_COPY, both);
    else if (!part->is_empty)
        code_line(copier->code, "%s;",
                  assignment_text(emitter, part, text_of(emitter, "to->%s", member),
                                  text_of(emitter, "from->%s", member)));
}

static void clear(const Copier *copier, const Type *type, const char *address, const char *size)
{
    code_line(copier->code, "%s(%s, 0, %s);", clearer_for(copier->emitter, type), address, size);
}

static void copy_box(const Copier *copier, Type *payload, const char *to, const char *from)
{
    Emitter *emitter = copier->emitter;
    const char *name = type_in_c(emitter, payload), *size = text_of(emitter, "sizeof(%s)", name);
    code_line(copier->code, "%s = (%s *)%s(%s%s, walk->at);", to, name, need(emitter, "tg_alloc"),
              helper_context(emitter, copier->kind), size);
    if (helpers_can_fail(emitter))
        fail_unless(copier, to);
    clear(copier, payload, to, size);
    code_line(copier->code, "%s(walk, level, %s, %s, 1, 1);",
              helper_for(emitter, payload, HELPER_COPY_BLOCK), to, from);
}

static void copy_elements(const Copier *copier, const char *count)
{
    code_open(copier->code, "for (i = 0; i < %s; i++)", count);
    if (copier->type->kind == TYPE_ARRAY)
        code_line(copier->code, "to->len++;");
    copy_part(copier, copier->type->element, "items[i]");
    code_close(copier->code);
}

static void copy_array(const Copier *copier)
{
    Emitter *emitter = copier->emitter;
    Type *element = copier->type->element;
    const char *size = "(size_t)from->len * sizeof *to->items";
    code_open(copier->code, "if (from->len > 0)");
    attempt(copier, copier->type, HELPER_RESERVE, "to, from->len");
    if (element->owns && !is_walking(copier)) {
        copy_elements(copier, "from->len");
    } else {
        code_line(copier->code, "to->len = from->len;");
        if (is_walking(copier)) {
            clear(copier, element, "to->items", size);
            code_line(copier->code, "%s(walk, level, to->items, from->items, to->len, to->cap);",
                      helper_for(emitter, element, HELPER_COPY_BLOCK));
        } else if (!element->is_empty) {
            code_line(copier->code, "%s(%sto->items, from->items, %s);", need(emitter, "memcpy"),
                      embeds_c_struct(emitter, element) ? "(void *)" : "", size);
        }
    }
    code_close(copier->code);
}

static void copy_cases(const Copier *copier)
{
    Emitter *emitter = copier->emitter;
    Code *code = copier->code;
    code_line(code, "to->tag = from->tag;");
    code_line(code, "switch (from->tag) {");
    FOR_EACH (Case, option, copier->type->cases) {
        if (!option->boxed && !option->payload->owns)
            continue;
        const char *member = text_of(emitter, "as.%s", notes_on(emitter, option)->member);
        code_line(code, "case %s:", c_name(emitter, option));
        code->indent++;
        if (option->boxed)
            copy_box(copier, option->payload, text_of(emitter, "to->%s", member),
                     text_of(emitter, "from->%s", member));
        else
            copy_part(copier, option->payload, member);
        code_line(code, "break;");
        code->indent--;
    }
    code_line(code, "default:");
    code_line(code, "    %s;", assignment_text(emitter, copier->type, "*to", "*from"));
    code_line(code, "}");
}

static void copy_parts(const Copier *copier)
{
    Emitter *emitter = copier->emitter;
    Code *code = copier->code;
    Type *type = copier->type;
    if (type->kind == TYPE_FIXED ||
        (type->kind == TYPE_ARRAY && type->element->owns && !type->cycle))
        code_line(code, "%s i;", type_in_c(emitter, emitter->program->types.integer));
    if (!is_walking(copier) && (helpers_can_fail(emitter) || type->fields.count == 0))
        clear(copier, type, "to", "sizeof *to");
    if (type->kind == TYPE_ARRAY) {
        copy_array(copier);
    } else if (type->kind == TYPE_FIXED) {
        copy_elements(copier, text_of(emitter, "%llu", (unsigned long long)type->length));
    } else if (type_is_boxed(type)) {
        code_open(code, "if (*from)");
        copy_box(copier, type->element, "*to", "*from");
        code_close(code);
    } else if (type->kind == TYPE_OPTIONAL) {
        code_open(code, "if (from->has_value)");
        code_line(code, "to->has_value = true;");
        copy_part(copier, type->element, "value");
        code_close(code);
    } else if (type->cases.count > 0) {
        copy_cases(copier);
    }
    FOR_EACH (Field, field, type->fields)
        if (!field->type->is_empty)
            copy_part(copier, field->type, c_name(emitter, field));
    if (!is_walking(copier) && helpers_can_fail(emitter))
        code_line(code, "return true;");
}

static void copy_heap_block(const Copier *copier)
{
    Emitter *emitter = copier->emitter;
    Code *code = copier->code;
    const char *self = type_in_c(emitter, copier->type);
    code_line(code, "if (%s!%s(walk, level, %s, to, from, len, cap))",
              helpers_can_fail(emitter) ? "walk->failed || " : "", need(emitter, "tg_walk_enter"),
              c_type(emitter, copier->type)->helpers[HELPER_COPY_BLOCK]);
    code_line(code, "    return;");
    code_line(code, "while (len-- > 0)");
    code_line(code, "    %s(walk, level, (%s *)to + len, (const %s *)from + len);",
              helper_for(emitter, copier->type, HELPER_COPY_PARTS), self, self);
}

void write_copy_helper(Emitter *emitter, Code *code, Type *type, HelperKind kind)
{
    const Copier copier = {emitter, code, type, kind, kind == HELPER_COPY ? "at" : "walk->at"};
    if (kind == HELPER_COPY_BLOCK) {
        copy_heap_block(&copier);
    } else if (kind == HELPER_COPY && type->cycle) {
        code_line(code, "%s walk;", need(emitter, "tg_walk"));
        clear(&copier, type, "to", "sizeof *to");
        code_line(code, "%s(%s&walk, at);", need(emitter, "tg_walk_start"),
                  helper_context(emitter, kind));
        code_line(code, "%s(&walk, 0, to, from);", helper_for(emitter, type, HELPER_COPY_PARTS));
        code_line(code, "%s(&walk);", need(emitter, "tg_walk_finish"));
        if (helpers_can_fail(emitter))
            code_line(code, "return !walk.failed;");
    } else {
        copy_parts(&copier);
    }
}
