/* What the members of a team tell each other during a sweep. Every member makes the same calls. */
#ifndef SPT_SWEEP_TEAM_H
#define SPT_SWEEP_TEAM_H

#include "sweep/sweep.h"

/* Gives all members the failure of the first one that has failed. `error` is not NULL. */
spt_status spt_team_agree(const spt_team *team, spt_status status, spt_error *error);

/* Copies entries to the members that lack them. An entry for which `wanted` is set may be done in
 * at most one member. `wanted` is cleared for those that were. */
spt_status spt_team_share(const spt_team *team, spt_sweep_entry *entries, bool *wanted,
                          size_t count, spt_error *error);

#endif
