/* A team can only take the bitwise OR of its members' bytes. That carries a message if all members
 * but its sender give zeros in its place. */
#include "sweep/team.h"

#include "base/error.h"
#include "base/memory.h"

#include <string.h>

spt_status spt_team_agree(const spt_team *team, spt_status status, spt_error *error)
{
    bool *failed = spt_allocate((size_t)team->members, sizeof *failed);
    if (failed == NULL) {
        return SPT_OUT_OF_MEMORY(error);
    }
    failed[team->member] = status != SPT_OK;
    team->merge(failed, (size_t)team->members * sizeof *failed, team->user);
    int first = 0;
    while (first < team->members && !failed[first]) {
        first++;
    }
    free(failed);
    if (first == team->members) {
        return SPT_OK;
    }
    if (first != team->member) {
        memset(error, 0, sizeof *error);
    }
    team->merge(error, sizeof *error, team->user);
    return error->status;
}

/* An entry travels as its result's JSON, which is exact, or as its remark after this sign. */
static const char REMARK = '!';

/* NULL if memory runs out. */
static char *pack(const spt_sweep_entry *entry)
{
    spt_text text = {0};
    if (entry->result != NULL) {
        (void)spt_result_json(entry->result, &text.data, NULL);
        return text.data;
    }
    spt_text_printf(&text, "%c%s", REMARK, entry->remark);
    return spt_text_take(&text);
}

static spt_status unpack(const char *bytes, size_t length, spt_sweep_entry *entry, spt_error *error)
{
    if (bytes[0] != REMARK) {
        return spt_result_parse(bytes, length, "a result from another process", &entry->result,
                                error);
    }
    entry->remark = strndup(bytes + 1, length - 1);
    return entry->remark != NULL ? SPT_OK : SPT_OUT_OF_MEMORY(error);
}

typedef struct exchange {
    size_t count;
    char **texts;      /* of the entries that this member sends */
    uint64_t *lengths; /* of those that any member sends */
    char *bytes;       /* all of them, end to end */
} exchange;

static spt_status offer(exchange *e, const spt_sweep_entry *entries, const bool *wanted,
                        spt_error *error)
{
    e->texts = spt_allocate(e->count, sizeof *e->texts);
    e->lengths = spt_allocate(e->count, sizeof *e->lengths);
    bool good = e->texts != NULL && e->lengths != NULL;
    for (size_t i = 0; good && i < e->count; i++) {
        if (wanted[i] && (entries[i].result != NULL || entries[i].remark != NULL)) {
            e->texts[i] = pack(&entries[i]);
            good = e->texts[i] != NULL;
            e->lengths[i] = good ? strlen(e->texts[i]) : 0;
        }
    }
    return good ? SPT_OK : SPT_OUT_OF_MEMORY(error);
}

static spt_status trade(const spt_team *team, exchange *e, spt_error *error)
{
    team->merge(e->lengths, e->count * sizeof *e->lengths, team->user);
    size_t total = 0;
    for (size_t i = 0; i < e->count; i++) {
        total += e->lengths[i];
    }
    e->bytes = spt_allocate(total, 1);
    const spt_status made = e->bytes != NULL ? SPT_OK : SPT_OUT_OF_MEMORY(error);
    SPT_TRY(spt_team_agree(team, made, error));
    SPT_TRY(made);
    for (size_t i = 0, at = 0; i < e->count; at += e->lengths[i++]) {
        if (e->texts[i] != NULL) {
            memcpy(e->bytes + at, e->texts[i], e->lengths[i]);
        }
    }
    team->merge(e->bytes, total, team->user);
    return SPT_OK;
}

static spt_status take(const exchange *e, spt_sweep_entry *entries, bool *wanted, spt_error *error)
{
    for (size_t i = 0, at = 0; i < e->count; at += e->lengths[i++]) {
        if (e->lengths[i] > 0 && e->texts[i] == NULL) {
            SPT_TRY(unpack(e->bytes + at, e->lengths[i], &entries[i], error));
        }
        wanted[i] = wanted[i] && e->lengths[i] == 0;
    }
    return SPT_OK;
}

static spt_status carry_out(const spt_team *team, exchange *e, spt_sweep_entry *entries,
                            bool *wanted, spt_error *error)
{
    const spt_status offered = offer(e, entries, wanted, error);
    SPT_TRY(spt_team_agree(team, offered, error));
    SPT_TRY(offered);
    SPT_TRY(trade(team, e, error));
    return spt_team_agree(team, take(e, entries, wanted, error), error);
}

spt_status spt_team_share(const spt_team *team, spt_sweep_entry *entries, bool *wanted,
                          size_t count, spt_error *error)
{
    exchange e = {.count = count};
    const spt_status status = carry_out(team, &e, entries, wanted, error);
    for (size_t i = 0; e.texts != NULL && i < count; i++) {
        free(e.texts[i]);
    }
    free(e.texts);
    free(e.lengths);
    free(e.bytes);
    return status;
}
