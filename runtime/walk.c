/* A work list, with which values of any depth are dropped and copied on a bounded stack. */

/* piece: tg_walk tg_walker tg_task TG_WALK_DEPTH TG_WALK_SLOTS */
#if SIZE_MAX > 0xFFFF
#define TG_WALK_DEPTH 64
#define TG_WALK_SLOTS 8
#else
#define TG_WALK_DEPTH 4
#define TG_WALK_SLOTS 2
#endif

typedef struct tg_walk tg_walk;
typedef void tg_walker(tg_walk *walk, int level, void *to, const void *from, tg_int len,
                       tg_int cap);

typedef struct {
    tg_walker *step;
    void *to;
    const void *from;
    tg_int len, cap;
} tg_task;

/* The calls put off while dropping or copying a deep value. */
struct tg_walk {
#if TG_LIBRARY
    tg_context *cx;
    bool failed;
#endif
    const char *at;
    size_t count, room;
    tg_task *heap; /* the tasks after the first TG_WALK_SLOTS; `room` of them fit */
    tg_task slots[TG_WALK_SLOTS];
};

/* piece: tg_walk_start */
static void tg_walk_start(CX_PARAMETER tg_walk *walk, const char *at)
{
#if TG_LIBRARY
    walk->cx = cx;
    walk->failed = false;
#endif
    walk->at = at;
    walk->count = walk->room = 0;
    walk->heap = NULL;
}

/* piece: tg_walk_task */
static tg_task *tg_walk_task(tg_walk *walk, size_t i)
{
    return i < TG_WALK_SLOTS ? walk->slots + i : walk->heap + (i - TG_WALK_SLOTS);
}

/* piece: tg_walk_push */
/* A new task to fill in, or NULL if memory is refused. */
static tg_task *tg_walk_push(tg_walk *walk)
{
    if (walk->count == TG_WALK_SLOTS + walk->room) {
        size_t room = 2 * walk->count, size = sizeof(tg_task);
        void *heap = NULL;
        if (room <= TG_MAX_BYTES / size)
#if TG_LIBRARY
            heap = tg_host_resize(walk->cx, walk->heap, walk->room * size, room * size);
#else
            heap = realloc(walk->heap, room * size);
#endif
        if (!heap)
            return NULL;
        walk->heap = (tg_task *)heap;
        walk->room = room;
    }
    return tg_walk_task(walk, walk->count++);
}

/* piece: tg_walk_put_off */
/* Leaves a call until later. False means that there is no memory for that, so it must go on. */
TG_COLD static bool tg_walk_put_off(tg_walk *walk, tg_walker *step, void *to, const void *from,
                                    tg_int len, tg_int cap)
{
    tg_task *task = tg_walk_push(walk);
    if (!task)
        return false;
    task->step = step;
    task->to = to;
    task->from = from;
    task->len = len;
    task->cap = cap;
    return true;
}

/* piece: tg_walk_enter */
/* Goes a level deeper. False means that the call was put off. */
#define tg_walk_enter(walk, level, step, to, from, len, cap) \
    (++(level) <= TG_WALK_DEPTH || !tg_walk_put_off(walk, step, to, from, len, cap))

/* piece: tg_walk_finish */
static void tg_walk_finish(tg_walk *walk)
{
    while (walk->count > 0) {
        tg_task *task = tg_walk_task(walk, --walk->count);
        task->step(walk, 0, task->to, task->from, task->len, task->cap);
    }
    if (walk->heap)
#if TG_LIBRARY
        tg_free(walk->cx, walk->heap, walk->room * sizeof(tg_task));
#else
        free(walk->heap);
#endif
}
