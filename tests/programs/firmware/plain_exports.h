/* Calls the exports of plain_exports.tg, as C would a handler. */
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
void on_tick(void);
int16_t checked_half(int16_t n);
#ifdef __cplusplus
}
#endif

#define interrupt() on_tick()
#define half_in_c(n) checked_half(n)
