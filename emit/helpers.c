/* The functions that a type needs beside it, each written once, when it is first used. */
#include "emit/emitter.h"

static const char *const helper_words[HELPER_COUNT] = {"drop",    "drop_parts", "drop_block",
                                                       "copy",    "copy_parts", "copy_block",
                                                       "reserve", "view",       "trim"};

bool helpers_can_fail(const Emitter *emitter)
{
    return can_unwind(emitter->program, EFFECT_ALLOCATES);
}

const char *helper_context(const Emitter *emitter, HelperKind kind)
{
    if (!emitter->settings->library)
        return "";
    bool has_context =
        kind == HELPER_DROP || kind == HELPER_COPY || kind == HELPER_RESERVE || kind == HELPER_TRIM;
    return has_context ? "cx, " : "walk->cx, ";
}

/* Whether it is the node of a list or a tree, or a link to one, with no other type between. */
static bool is_plain_node(const Type *type)
{
    const Type *node = type_is_boxed(type) ? type->element : type;
    FOR_EACH (Field, field, node->fields)
        if (field->type->cycle == node->cycle &&
            !(type_is_boxed(field->type) && field->type->element == node))
            return false;
    return node->kind == TYPE_CLASS;
}

/* `level` counts the blocks that the walk is inside. Dropping a plain node is so little work that C
   gains by inlining it in itself. */
static const char *walker_head(Emitter *emitter, Type *type, HelperKind kind)
{
    const char *walk = need(emitter, "tg_walk"), *hint = "";
    if (kind < HELPER_COPY && is_plain_node(type))
        hint = text_of(emitter, "%s ", need(emitter, "TG_INLINE"));
    return text_of(emitter, "%svoid %s(%s *walk, int level", hint,
                   c_type(emitter, type)->helpers[kind], walk);
}

/* C does not convert a pointer to an array into one to a const array, so a view takes void. */
static const char *helper_signature(Emitter *emitter, Type *type, HelperKind kind)
{
    const char *name = c_type(emitter, type)->helpers[kind], *self = type_in_c(emitter, type);
    const char *context = emitter->settings->library ? "tg_context *cx, " : "",
               *result = helpers_can_fail(emitter) ? need(emitter, "bool") : "void";
    const char *integer = type_in_c(emitter, emitter->program->types.integer);
    switch (kind) {
    case HELPER_DROP:
        return text_of(emitter, "void %s(%s%s *value)", name, context, self);
    case HELPER_DROP_PARTS:
        return text_of(emitter, "%s, %s *value)", walker_head(emitter, type, kind), self);
    case HELPER_COPY:
        return text_of(emitter, "%s %s(%s%s *to, const %s *from, const char *at)", result, name,
                       context, self, self);
    case HELPER_COPY_PARTS:
        return text_of(emitter, "%s, %s *to, const %s *from)", walker_head(emitter, type, kind),
                       self, self);
    case HELPER_RESERVE:
        return text_of(emitter, "%s %s %s(%s%s *array, %s extra, const char *at)",
                       need(emitter, "TG_HOT"), result, name, context, self, integer);
    case HELPER_TRIM:
        return text_of(emitter, "void %s(%s%s *array, const %s *kept)", name, context, self, self);
    case HELPER_VIEW:
        return text_of(emitter, "void %s(%s *view, const %s *items, %s start, %s end)", name, self,
                       is_c_array(emitter, type->element) ? "void" : element_in_c(emitter, type),
                       integer, integer);
    default:
        return text_of(emitter, "%s, void *to, const void *from, %s len, %s cap)",
                       walker_head(emitter, type, kind), integer, integer);
    }
}

void write_rewind(Emitter *emitter, Code *code, Type *type, const char *array)
{
    const char *element = element_in_c(emitter, type);
    code_line(code, "%s->items = (%s *)%s(%s->items, (size_t)%s->len * sizeof(%s));", array,
              element, need(emitter, "tg_rewind"), array, array, element);
    code_line(code, "%s->cap = (%s)-%s->cap;", array,
              type_in_c(emitter, emitter->program->types.integer), array);
}

static void write_drops(Emitter *emitter, Code *code, Type *type, const char *first,
                        const char *end)
{
    code_line(code, "for (i = %s; i < %s; i++)", first, end);
    code_line(code, "    %s(%s&array->items[i]);", helper_for(emitter, type->element, HELPER_DROP),
              helper_context(emitter, HELPER_TRIM));
}

/* An empty slice need not point into the array. */
static void write_trim(Emitter *emitter, Code *code, Type *type)
{
    const char *element = element_in_c(emitter, type),
               *integer = type_in_c(emitter, emitter->program->types.integer);
    code_line(code, "%s cap = array->cap;", need(emitter, "tg_int"));
    if (type->element->owns) {
        code_line(code, "%s i, start = (%s)(kept->len > 0 ? kept->items - array->items : 0);",
                  integer, integer);
        write_drops(emitter, code, type, "0", "start");
        write_drops(emitter, code, type, "start + kept->len", "array->len");
    } else if (emitter->settings->library) {
        code_line(code, "(void)cx;");
    }
    code_line(code,
              "array->items = (%s *)%s(array->items, &cap, kept->items, "
              "(size_t)kept->len * sizeof(%s));",
              element, need(emitter, "tg_trim"), element);
    code_line(code, "array->len = kept->len;");
    code_line(code, "array->cap = cap;");
}

/* A trimmed array that has no room left at its end grows, so that it is seldom moved. */
static void write_reserve(Emitter *emitter, Code *code, Type *type)
{
    const char *element = element_in_c(emitter, type);
    require_heap_alignment(emitter, code, type->element);
    if (type->is_trimmed) {
        code_open(code, "if (array->cap < 0)");
        code_line(code, "if (extra <= %s(array->items, array->len, array->cap, sizeof(%s)))",
                  need(emitter, "tg_room"), element);
        code_line(code, helpers_can_fail(emitter) ? "    return true;" : "    return;");
        write_rewind(emitter, code, type, "array");
        code_line(code, "if (extra <= array->cap - array->len)");
        code_line(code, "    extra = (%s)(array->cap - array->len + 1);",
                  type_in_c(emitter, emitter->program->types.integer));
        code_close(code);
    }
    code_open(code, "if (%s(extra > array->cap - array->len))", need(emitter, "TG_SELDOM"));
    const char *spelling = type_in_c(emitter, emitter->program->types.integer);
    code_line(code, "%s cap = %s(array->len, extra, array->cap);", spelling,
              need(emitter, "tg_capacity"));
    code_line(code, "void *items = %s(%sarray->items, array->cap, cap, sizeof(%s), at);",
              need(emitter, "tg_resize"), helper_context(emitter, HELPER_RESERVE), element);
    if (helpers_can_fail(emitter)) {
        code_line(code, "if (!items)");
        code_line(code, "    return false;");
    }
    code_line(code, "array->items = (%s *)items;", element);
    code_line(code, "array->cap = cap;");
    code_close(code);
    if (helpers_can_fail(emitter))
        code_line(code, "return true;");
}

/* Adding even 0 to a null pointer is undefined. */
static void write_view(Emitter *emitter, Code *code, Type *type)
{
    code_line(code, "view->items = (%s *)items;", element_in_c(emitter, type));
    if (!type->element->is_empty) {
        code_line(code, "if (start != 0)");
        code_line(code, "    view->items += start;");
    }
    code_line(code, "view->len = view->cap = (%s)(end - start);",
              type_in_c(emitter, emitter->program->types.integer));
}

static void write_helper(Emitter *emitter, Type *type, HelperKind kind)
{
    Code code = {.indent = 1};
    const char *head = helper_signature(emitter, type, kind);
    if (kind == HELPER_RESERVE)
        write_reserve(emitter, &code, type);
    else if (kind == HELPER_TRIM)
        write_trim(emitter, &code, type);
    else if (kind == HELPER_VIEW)
        write_view(emitter, &code, type);
    else if (kind < HELPER_COPY)
        write_drop_helper(emitter, &code, type, kind);
    else
        write_copy_helper(emitter, &code, type, kind);
    Code first = {0};
    code_wrapped(&first, "static %s", head);
    buffer_format(&emitter->helpers, "\n%s{\n%s}\n", first.text.bytes, code.text.bytes);
    buffer_release(&first.text);
    buffer_release(&code.text);
}

const char *helper_for(Emitter *emitter, Type *type, HelperKind kind)
{
    CType *c = c_type(emitter, type);
    if (type->kind == TYPE_STRING)
        return need(emitter, text_of(emitter, "tg_string_%s", helper_words[kind]));
    if (!c->helpers[kind]) {
        /* A resource's own `drop` has the usual name. */
        const char *word = type->drop && kind == HELPER_DROP ? "release" : helper_words[kind];
        c->helpers[kind] = name_at_file_scope(emitter, type_in_c(emitter, type), word);
        c->is_writing[kind] = true;
        write_helper(emitter, type, kind);
    } else if (c->is_writing[kind]) {
        buffer_format(&emitter->helper_prototypes, "static %s;\n",
                      helper_signature(emitter, type, kind));
    }
    c->is_writing[kind] = false;
    return c->helpers[kind];
}
