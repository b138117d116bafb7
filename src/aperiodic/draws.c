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

static int by_position(const void *a, const void *b)
{
    const spt_box *first = a;
    const spt_box *second = b;
    const double gap = first->x0 != second->x0 ? first->x0 - second->x0 : first->y0 - second->y0;
    return (gap > 0) - (gap < 0);
}

static double complex point_on(const spt_sequence *uniform, double share)
{
    return uniform->values.at[0] * (1 - share) + uniform->values.at[1] * share;
}

/* Sets boxes[0 .. count) so that they hold all the sequence's values, and returns the count. */
static size_t cut_into_cells(const spt_sequence *sequence, size_t most, spt_box *boxes)
{
    if (sequence->kind == SPT_SEQUENCE_UNIFORM) {
        for (size_t v = 0; v < most; v++) {
            boxes[v] =
                spt_box_hull(spt_box_point(point_on(sequence, (double)v / (double)most)),
                             spt_box_point(point_on(sequence, (double)(v + 1) / (double)most)));
        }
        return most;
    }
    const size_t all = distinct_values(sequence, boxes);
    const size_t count = all < most ? all : most;
    qsort(boxes, all, sizeof *boxes, by_position);
    for (size_t cell = 0, v = 0; cell < count; cell++) {
        spt_box hull = SPT_NO_BOX;
        for (; v * count < (cell + 1) * all; v++) {
            hull = spt_box_hull(hull, boxes[v]);
        }
        boxes[cell] = hull;
    }
    return count;
}

/* Each of the sequences that are left gets the same factor of the room. */
static size_t share_of_room(const spt_dependence *dependence, size_t sequence, size_t room)
{
    int waiting = 0;
    for (size_t i = sequence; i < dependence->op->sequences.count; i++) {
        waiting += dependence->random[i];
    }
    return (size_t)fmin(ceil(pow((double)room, 1.0 / waiting)), (double)room);
}

/* Sets boxes[0 .. count) to some of the sequence's values, and returns the count. */
static size_t pick_values(const spt_sequence *sequence, size_t most, size_t points, spt_box *boxes)
{
    const bool uniform = sequence->kind == SPT_SEQUENCE_UNIFORM;
    const size_t all = uniform ? points : distinct_values(sequence, boxes);
    const size_t count = all < most ? all : most;

    for (size_t v = 0; v < count; v++) {
        const double share = count > 1 ? (double)v / (double)(count - 1) : 0;
        boxes[v] = uniform ? spt_box_point(point_on(sequence, share))
                           : boxes[(size_t)round(share * (double)(all - 1))];
    }
    return count;
}

/* Cells if `points` is 0. */
static bool make_alphabet(const spt_dependence *dependence, size_t most, size_t points,
                          spt_alphabet *alphabet)
{
    *alphabet =
        (spt_alphabet){spt_allocate(most * SPT_MAX_SEQUENCES, sizeof *alphabet->letters), 1};
    const spt_sequences *sequences = &dependence->op->sequences;
    spt_box boxes[SPT_MAX_RANDOM_VALUES];
    for (size_t i = 0; i < sequences->count && alphabet->letters != NULL; i++) {
        size_t count = 1;
        boxes[0] = dependence->ranges[i];
        if (dependence->random[i] && alphabet->count > 0) {
            const size_t share = share_of_room(dependence, i, most / alphabet->count);
            count = points > 0 ? pick_values(&sequences->at[i], share, points, boxes)
                               : cut_into_cells(&sequences->at[i], share, boxes);
        }
        extend(alphabet, i, boxes, count);
    }
    return alphabet->letters != NULL;
}

bool spt_alphabet_cover(const spt_dependence *dependence, size_t most, spt_alphabet *alphabet)
{
    return make_alphabet(dependence, most, 0, alphabet);
}

bool spt_alphabet_sample(const spt_dependence *dependence, size_t most, size_t points,
                         spt_alphabet *alphabet)
{
    return make_alphabet(dependence, most, points, alphabet);
}
