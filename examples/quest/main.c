/* A game loop that hands a route to a script, ticks it, and answers its calls. */
#include "village.h"

#include <stdio.h>
#include <stdlib.h>

enum { CHEST = 7, CHEST_IS_OPEN = 40, ALARM = 3, FRAMES = 12 };

/* The state comes first, so that a script's call can find the game around it. */
typedef struct {
    village_state scripts;
    int frame;
    int32_t guard, coins;
    village_Value on_chest;
} Game;

static Game *game_of(village_state *state)
{
    return (Game *)state;
}

static void check(const Game *game, tg_status status)
{
    if (status == TG_OK)
        return;
    fprintf(stderr, "%s\n", village_error(&game->scripts));
    exit(EXIT_FAILURE);
}

bool village_on_bind(village_state *state, village_Call *call)
{
    if (call->arguments[2].bits == CHEST)
        game_of(state)->on_chest = call->arguments[0];
    return true;
}

/* One step a frame. The script waits until the guard is there. */
bool village_on_WalkTo(village_state *state, village_Call *call)
{
    Game *game = game_of(state);
    int32_t goal = call->arguments[0].bits;
    game->guard += (game->guard < goal) - (game->guard > goal);
    printf("frame %d: the guard is at %d\n", game->frame, (int)game->guard);
    return game->guard == goal;
}

bool village_on_PlaySound(village_state *state, village_Call *call)
{
    printf("frame %d: sound %d\n", game_of(state)->frame, (int)call->arguments[0].bits);
    return true;
}

int32_t village_symbol_SOUND_ALARM(village_state *state)
{
    (void)state;
    return ALARM;
}

/* A changed argument goes back into the script's variable. */
bool village_on_GetCoins(village_state *state, village_Call *call)
{
    call->arguments[0].kind = village_Kind_Integer;
    call->arguments[0].bits = game_of(state)->coins;
    return true;
}

bool village_on_SetCoins(village_state *state, village_Call *call)
{
    game_of(state)->coins = call->arguments[0].bits;
    return true;
}

static void enter_map(Game *game)
{
    static const int32_t places[] = {2, 3, 1};
    village_Value route;
    check(game, village_start_main(&game->scripts, NULL, 0, NULL));
    check(game, village_share(&game->scripts, places, sizeof places / sizeof *places, &route));
    check(game, village_start_patrol(&game->scripts, &route, 1, NULL));
    check(game, village_release(&game->scripts, &route));
}

int main(void)
{
    static Game game;
    village_Value is_open;
    game.coins = 10;
    check(&game, village_init(&game.scripts, NULL));
    enter_map(&game);
    for (game.frame = 1; game.frame <= FRAMES; game.frame++) {
        bool touches_chest = game.frame == 4 || game.frame == 11;
        if (touches_chest)
            check(&game, village_start(&game.scripts, &game.on_chest, NULL, 0, NULL));
        check(&game, village_tick(&game.scripts, NULL));
    }
    check(&game,
          village_get_variable(&game.scripts, village_Bank_GameFlag, CHEST_IS_OPEN, &is_open));
    printf("the chest is %s, and the hero has %d coins\n", is_open.bits ? "open" : "shut",
           (int)game.coins);
    village_deinit(&game.scripts);
    return 0;
}
