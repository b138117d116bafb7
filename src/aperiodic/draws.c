#include "aperiodic/draws.h"

#include "base/memory.h"

/* A value may be listed twice to make it likelier. */
static size_t distinct_values(const spt_sequence *sequence, spt_box *boxes)
{
    size_t count = 0;
    for (size_t v = 0; v < sequence->values.count; v++) {
        size_t earlier = 0;
        while (sequence->values.at[earlier] != sequence->values.at[v]) {
            earlier++;
        }
        if (earlier == v) {
            boxes[count++] = spt_box_point(sequence->values.at[v]);
        }
    }
    return count;
}

static bool start(size_t most, spt_alphabet *alphabet)
{
    *alphabet =
        (spt_alphabet){spt_allocate(most * SPT_MAX_SEQUENCES, sizeof *alphabet->letters), 1};
    return alphabet->letters != NULL;
}

/* Pairs each letter with each of these boxes for one more sequence. */
static void extend(spt_alphabet *alphabet, size_t sequence, const spt_box *boxes, size_t count)
{
    const size_t before = alphabet->count;
    alphabet->count *= count;
    for (size_t letter = 0; letter < alphabet->count; letter++) {
        spt_box *own = alphabet->letters + letter * SPT_MAX_SEQUENCES;
        for (size_t i = 0; i < sequence; i++) {
            own[i] = spt_letter(alphabet, letter % before)[i];
        }
        own[sequence] = boxes[letter / before];
    }
}

bool spt_alphabet_cover(const spt_dependence *dependence, size_t most, spt_alphabet *alphabet)
{
    if (!start(most, alphabet)) {
        return false;
    }
    const spt_sequences *sequences = &dependence->op->sequences;
    spt_box boxes[SPT_MAX_RANDOM_VALUES];
    for (size_t i = 0; i < sequences->count; i++) {
        const bool finite = dependence->random[i] && sequences->at[i].kind == SPT_SEQUENCE_RANDOM;
        const size_t count = finite ? distinct_values(&sequences->at[i], boxes) : 0;
        const bool split = finite && alphabet->count * count <= most;
        extend(alphabet, i, split ? boxes : &dependence->ranges[i], split ? count : 1);
    }
    return true;
}

/* Sets boxes[0 .. count) to some of the sequence's values, and returns the count. */
static size_t pick_values(const spt_sequence *sequence, size_t most, size_t points, spt_box *boxes)
{
    const bool uniform = sequence->kind == SPT_SEQUENCE_UNIFORM;
    const size_t all = uniform ? points : distinct_values(sequence, boxes);
    const size_t count = all < most ? all : most;
    const double complex *ends = sequence->values.at;
    for (size_t v = 0; v < count; v++) {
        const double share = count > 1 ? (double)v / (double)(count - 1) : 0;
        boxes[v] = uniform ? spt_box_point(ends[0] * (1 - share) + ends[1] * share)
                           : boxes[(size_t)round(share * (double)(all - 1))];
    }
    return count;
}

bool spt_alphabet_sample(const spt_dependence *dependence, size_t most, size_t points,
                         spt_alphabet *alphabet)
{
    if (!start(most, alphabet)) {
        return false;
    }
    const spt_sequences *sequences = &dependence->op->sequences;
    int waiting = 0;
    for (size_t i = 0; i < sequences->count; i++) {
        waiting += dependence->random[i];
    }
    spt_box boxes[SPT_MAX_RANDOM_VALUES];
    for (size_t i = 0; i < sequences->count; i++) {
        if (!dependence->random[i]) {
            extend(alphabet, i, &dependence->ranges[i], 1);
            continue;
        }
        /* Each sequence that is left gets the same factor of the room. */
        const size_t room = most / alphabet->count;
        const size_t share = (size_t)fmin(ceil(pow((double)room, 1.0 / waiting--)), (double)room);
        extend(alphabet, i, boxes, pick_values(&sequences->at[i], share, points, boxes));
    }
    return true;
}
