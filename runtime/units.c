/* What a program needs when it is split into several C files. */

/* piece: TG_SHARED TG_STATE */
/* What the units share is for them alone. Only the runtime's own unit defines its variables. */
#if defined(__GNUC__) && (defined(__ELF__) || defined(__APPLE__))
#define TG_SHARED __attribute__((__visibility__("hidden")))
#else
#define TG_SHARED
#endif
#ifdef TG_RUNTIME_UNIT
#define TG_STATE TG_SHARED
#else
#define TG_STATE extern TG_SHARED
#endif

/* piece: tg_find_part tg_part tg_part_list tg_all_parts */
/* A function of the script, or some of its top level. Each unit lists its own, by name. */
typedef struct {
    const char *name, *previous;
    unsigned long lines;
} tg_part;

typedef struct {
    const tg_part *items;
    size_t count;
} tg_part_list;

extern TG_SHARED const tg_part_list *const tg_all_parts[TG_UNITS];

TG_COLD static const tg_part *tg_find_part(const char *name, size_t len)
{
    size_t unit, i;
    for (unit = 0; len > 0 && unit < TG_UNITS; unit++) {
        size_t low = 0, high = tg_all_parts[unit]->count;
        while (low < high) {
            size_t middle = low + (high - low) / 2;
            const tg_part *part = &tg_all_parts[unit]->items[middle];
            for (i = 0; i < len && part->name[i] == name[i];)
                i++;
            if (i == len && part->name[i] == '\0')
                return part;
            if (i < len && (unsigned char)part->name[i] < (unsigned char)name[i])
                low = middle + 1;
            else
                high = middle;
        }
    }
    return NULL;
}

/* piece: tg_place TG_PLACE_BYTES */
#define TG_PLACE_BYTES 288
/* Turns "game.tg:total+2:5" into "game.tg:40:5", by adding up the parts before `total`. */
TG_COLD static const char *tg_place(const char *at, char *place)
{
    const char *column = at, *plus = at + tg_length(at), *colon;
    const tg_part *part;
    unsigned long line = 0;
    char *start;
    while (plus > at && *plus != '+')
        plus--;
    part = tg_find_part(at, (size_t)(plus - at));
    if (!part)
        return at;
    for (column = plus + 1; *column >= '0' && *column <= '9'; column++)
        line = line * 10 + (unsigned long)(*column - '0');
    while ((part = tg_find_part(part->previous, (size_t)tg_length(part->previous))) != NULL)
        line += part->lines;
    for (colon = plus; *colon != ':';)
        colon--;
    start = place + TG_PLACE_BYTES - 1 - tg_length(column);
    memcpy(start, column, (size_t)tg_length(column) + 1);
    for (line++; line > 0; line /= 10)
        *--start = (char)('0' + line % 10);
    start -= colon + 1 - at;
    memcpy(start, at, (size_t)(colon + 1 - at));
    return start;
}
