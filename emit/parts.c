/* A part's unit follows from its name. A location counts its line from the start of its part, and
   each unit lists only the lengths of its own parts, so inserting a line changes no other unit.

       game.tg:40:5    becomes    game.tg:total+2:5    and    {"game.tg:total", "game.tg:mean", 9}
 */
#include "emit/parts.h"

#include "base/c_words.h"

#include <stdlib.h>
#include <string.h>

/* `tg_place` has room for this, a line and a column. */
enum { LONGEST_LABEL = 256 };

typedef struct Part {
    const Source *source;
    Position start; /* of a line */
    const char *word, *name;
    unsigned unit;
    uint32_t first_line, lines;
    const struct Part *previous; /* in the same file */
    LIST(Position) lambdas;
} Part;

struct Parts {
    LIST(Part *) all; /* in the order of their positions */
    Table by_name;
    Table lambdas;       /* by where each starts */
    bool *has_statement; /* by position: the top level has code there */
};

uint32_t stable_hash(const char *text)
{
    uint32_t hash = 2166136261U;
    for (; *text; text++)
        hash = (hash ^ (unsigned char)*text) * 16777619U;
    return hash ^ hash >> 16;
}

unsigned unit_for_name(const Emitter *emitter, const char *name)
{
    return 1 + stable_hash(name) % emitter->settings->units;
}

static bool is_users(const Source *source)
{
    return source && !source->is_library && !source->is_bound;
}

bool is_lambda(const Emitter *emitter, const Function *function)
{
    return table_find(&emitter->parts->lambdas, &function->span.start, sizeof(Position)) != NULL;
}

static bool is_top_level(const Function *function)
{
    return function->kind == FUNCTION_TOP_LEVEL;
}

static void mark_statements(Parts *parts, const Node *node)
{
    parts->has_statement[node->span.start] |= node->kind != NODE_BLOCK;
    FOR_EACH (Node, operand, node->operands)
        mark_statements(parts, operand);
}

static Position line_start(const Source *source, Position position)
{
    return source->base + (Position)(source_line_at(source, position) - source->text);
}

static Position next_line_start(const Source *source, Position position)
{
    const char *text = source->text + (position - source->base);
    const char *end = memchr(text, '\n', source->length - (position - source->base));
    return source->base + (end ? (Position)(end + 1 - source->text) : source->length);
}

static Part *add_part(Emitter *emitter, const Source *source, Position start, const char *wanted)
{
    Parts *parts = emitter->parts;
    Part *part = ARENA_NEW(emitter->arena, Part);
    const char *first = text_of(emitter, "%s:%s", source->label, wanted);
    unsigned *namesakes = table_find(&parts->by_name, first, strlen(first));
    if (!namesakes)
        table_add(&parts->by_name, emitter->arena, first, strlen(first),
                  ARENA_NEW(emitter->arena, unsigned));
    /* No name in a script has a `#`. */
    const char *word = namesakes ? text_of(emitter, "%s#%u", wanted, ++*namesakes + 1) : wanted;
    *part = (Part){.source = source,
                   .start = start,
                   .word = word,
                   .name = text_of(emitter, "%s:%s", source->label, word),
                   .first_line = source_locate(emitter->unit, start).line};
    part->unit = unit_for_name(emitter, part->name);
    if (start > source->base) {
        Part *previous = LIST_LAST(parts->all);
        previous->lines = part->first_line - previous->first_line;
        part->previous = previous;
    }
    LIST_PUSH(emitter->arena, parts->all, part);
    return part;
}

static void add_top_level(Emitter *emitter, const Source *source, Position start, const char *word)
{
    add_part(emitter, source, start, word)->unit = unit_for_name(emitter, source->label);
}

/* Gives the start of the line after the last code that the top level has in a stretch. */
static Position end_of_statements(const Parts *parts, const Source *source, Span stretch)
{
    for (Position at = stretch.end; at-- > stretch.start;)
        if (parts->has_statement[at])
            return next_line_start(source, at);
    return stretch.start;
}

static void cut_source(Emitter *emitter, const Source *source, const FunctionList *functions)
{
    Position done = source->base, end = source->base + source->length;
    FOR_EACH (Function, function, *functions) {
        Span span = function->extent;
        if (span.start < source->base || span.end > end || span.end <= done)
            continue;
        if (span.start >= done) {
            const char *word =
                function->qualifier
                    ? text_of(emitter, "%s.%s", function->qualifier->text, function->name->text)
                    : function->name->text;
            Span before = {done, line_start(source, span.start)};
            Position start = end_of_statements(emitter->parts, source, before);
            if (start > done)
                add_top_level(emitter, source, done, text_of(emitter, "before %s", word));
            add_part(emitter, source, start, word);
        }
        done = next_line_start(source, span.end - 1);
    }
    if (done < end || done == source->base)
        add_top_level(emitter, source, done, "top level");
}

static Part *part_at(const Emitter *emitter, Position position)
{
    const Parts *parts = emitter->parts;
    if (!is_users(source_at(emitter->unit, position)))
        return NULL;
    uint32_t low = 0, high = parts->all.count;
    while (high - low > 1) {
        uint32_t middle = low + (high - low) / 2;
        *(parts->all.items[middle]->start <= position ? &low : &high) = middle;
    }
    return parts->all.items[low];
}

static int by_position(const void *first, const void *second)
{
    Span one = (*(Function *const *)first)->extent, other = (*(Function *const *)second)->extent;
    if (one.start != other.start)
        return one.start < other.start ? -1 : 1;
    return (one.end < other.end) - (one.end > other.end);
}

static void find_lambdas(Emitter *emitter)
{
    Table *lambdas = &emitter->parts->lambdas;
    FOR_EACH (Type, type, emitter->program->types.all)
        if (type->kind == TYPE_CALLABLE && type->span.start &&
            !table_find(lambdas, &type->span.start, sizeof(Position)))
            table_add(lambdas, emitter->arena, &type->span.start, sizeof(Position), type);
}

static void deal_lambdas(Emitter *emitter)
{
    FOR_EACH (Type, type, emitter->program->types.all) {
        Position start = type->span.start;
        if (table_find(&emitter->parts->lambdas, &start, sizeof start) == type &&
            part_at(emitter, start))
            LIST_PUSH(emitter->arena, part_at(emitter, start)->lambdas, start);
    }
}

/* A power of two, so that an edit seldom changes it. */
static unsigned units_by_size(const Unit *unit)
{
    enum { FEWEST = 2, MOST = 64, BYTES_IN_A_UNIT = 32 << 10 };
    size_t bytes = 0;
    unsigned units = FEWEST;
    FOR_EACH (const Source, source, unit->sources)
        bytes += is_users(source) ? source->length : 0;
    while (units < MOST && bytes > (size_t)units * BYTES_IN_A_UNIT)
        units *= 2;
    return units;
}

/* A function that nothing calls has a part too, so that its first call moves nothing. */
void parts_find(Emitter *emitter)
{
    if (!emitter->settings->units)
        return;
    if (emitter->settings->units == UNITS_BY_SIZE)
        emitter->unit->settings.units = units_by_size(emitter->unit);
    const Source *last = LIST_LAST(emitter->unit->sources);
    Parts *parts = emitter->parts = ARENA_NEW(emitter->arena, Parts);
    parts->has_statement = ARENA_ARRAY(emitter->arena, bool, last->base + last->length + 1);
    FunctionList functions = {0};
    find_lambdas(emitter);
    FOR_EACH (Function, function, emitter->program->checked) {
        if (function->body && is_top_level(function))
            mark_statements(parts, function->body);
        else if (function->body && function->extent.end && !is_lambda(emitter, function))
            LIST_PUSH(emitter->arena, functions, function);
    }
    if (functions.count > 0)
        qsort((void *)functions.items, functions.count, sizeof *functions.items, by_position);
    FOR_EACH (const Source, source, emitter->unit->sources)
        if (is_users(source))
            cut_source(emitter, source, &functions);
    deal_lambdas(emitter);
}

unsigned unit_for_position(Emitter *emitter, Position position)
{
    const Part *part = part_at(emitter, position);
    return part ? part->unit : 0;
}

unsigned unit_for_function(Emitter *emitter, const Function *function)
{
    if (!is_top_level(function))
        return function->is_library ? 0 : unit_for_position(emitter, function->span.start);
    const Source *source = source_at(emitter->unit, function->span.start);
    return unit_for_name(emitter, (source ? source : emitter->program->source)->label);
}

const char *part_word(Emitter *emitter, Position position)
{
    const Part *part = part_at(emitter, position);
    if (!part)
        return text_of(emitter, "line_%u", source_locate(emitter->unit, position).line);
    unsigned rank = 1;
    for (uint32_t i = 0; i < part->lambdas.count; i++)
        rank += part->lambdas.items[i] < position;
    const char *word = part->source == emitter->program->source ? part->word : part->name;
    return text_of(emitter, "%s_%u", c_spell(emitter->arena, word), rank);
}

/* `tg_place` takes the file's name to end at the last colon of the part's. */
const char *part_line(Emitter *emitter, Position position)
{
    const Part *part = emitter->parts ? part_at(emitter, position) : NULL;
    if (!part || strlen(part->source->label) > LONGEST_LABEL || strchr(part->word, ':'))
        return NULL;
    return text_of(emitter, "%s+%u", part->name,
                   source_locate(emitter->unit, position).line - part->first_line);
}

static int by_name(const void *first, const void *second)
{
    return strcmp((*(Part *const *)first)->name, (*(Part *const *)second)->name);
}

static void write_row(Buffer *out, const Part *part)
{
    const char *previous = part->previous ? part->previous->name : "";
    buffer_put(out, "    {");
    write_string_literal(out, part->name, strlen(part->name));
    buffer_put(out, ", ");
    write_string_literal(out, previous, strlen(previous));
    buffer_format(out, ", %u},\n", part->lines);
}

static void write_unit_table(Emitter *emitter, Buffer *out, unsigned unit)
{
    LIST(Part *) own = {0};
    FOR_EACH (Part, part, emitter->parts->all)
        if (part->unit == unit)
            LIST_PUSH(emitter->arena, own, part);
    if (own.count > 0)
        qsort((void *)own.items, own.count, sizeof *own.items, by_name);
    buffer_put(out, "\n/* Where this unit's code stands in the script, for run-time errors. */\n"
                    "static const tg_part tg_parts[] = {\n    {\"\", \"\", 0},\n");
    FOR_EACH (Part, part, own)
        write_row(out, part);
    buffer_format(out, "};\nextern TG_SHARED const tg_part_list tg_parts_%u;\n", unit);
    buffer_format(out, "const tg_part_list tg_parts_%u = {tg_parts, %u};\n", unit, own.count + 1);
}

const char *parts_table(Emitter *emitter, unsigned unit)
{
    Buffer out = {0};
    if (unit > 0) {
        write_unit_table(emitter, &out, unit);
        return buffer_finish(&out, emitter->arena);
    }
    buffer_put_char(&out, '\n');
    for (unit = 1; unit <= emitter->settings->units; unit++)
        buffer_format(&out, "extern TG_SHARED const tg_part_list tg_parts_%u;\n", unit);
    buffer_put(&out, "const tg_part_list *const tg_all_parts[TG_UNITS] = {\n");
    for (unit = 1; unit <= emitter->settings->units; unit++)
        buffer_format(&out, "    &tg_parts_%u,\n", unit);
    buffer_put(&out, "};\n");
    return buffer_finish(&out, emitter->arena);
}
