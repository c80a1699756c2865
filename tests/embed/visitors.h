/* What callbacks.tg calls, and callbacks.c defines. */
#ifndef VISITORS_H
#define VISITORS_H

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    long count;
} tally;
typedef int (*visitor)(void *user, int n);

int each(int n, visitor visit, void *user);
void set_hook(visitor visit, void *user);
int run_hook(int n);

#ifdef __cplusplus
}
#endif

#endif
