/* Lua states for searches. The process keeps a few that are idle, with their modules loaded and the
 * sub-problems that they have solved. A state serves one thread at a time. */
#ifndef FFTC_PLANNER_STATES_H
#define FFTC_PLANNER_STATES_H

typedef struct lua_State lua_State;

/* Enough for both types on a few threads; and for the sub-problems of some hundreds of lengths. */
enum { MOST_IDLE_STATES = 8, MOST_STATE_BYTES = 4 << 20 };

/* An idle state that was made for this key, or else an empty one; null if memory is short. A null
 * key asks for a state that is never kept. */
lua_State *state_take(const char *key);

/* Gives back a state in good order, for a later search. */
void state_keep(lua_State *lua);

void state_discard(lua_State *lua);
void discard_idle_states(void);

#endif
