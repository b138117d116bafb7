#include "spectrum/argument.h"

#include "base/box.h"
#include "base/geometry.h"
#include "base/memory.h"

#include <string.h>

/* ---- The table ---- */

struct spt_evans_node {
    double complex z;
    double complex *multipliers; /* NULL in a free slot */
    size_t samples;              /* the first one's position plus 1, or 0 */
};

struct spt_evans_sample {
    uint64_t choice; /* a hash of which of the node's multipliers count as inside */
    size_t next;
    double complex log, slope; /* log f, and f' / f from a difference over `spacing` */
    double spacing, least_pivot;
};

enum { FIRST_NODES = 256 };
/* The multiplications that take as long as the bookkeeping of one look-up or one value. */
static const double OVERHEAD = 150;

bool spt_evans_table_make(spt_evans *evans, double most_work, spt_evans_table *table)
{
    const size_t count = (size_t)evans->count;
    *table = (spt_evans_table){.evans = evans,
                               .most_work = most_work,
                               .nodes = spt_allocate(FIRST_NODES, sizeof *table->nodes),
                               .latest = spt_allocate(count, sizeof *table->latest),
                               .inside = spt_allocate(count, sizeof *table->inside)};
    table->node_capacity = table->nodes != NULL ? FIRST_NODES : 0;
    return table->nodes != NULL && table->latest != NULL && table->inside != NULL;
}

void spt_evans_table_free(spt_evans_table *table)
{
    for (size_t i = 0; i < table->node_capacity; i++) {
        free(table->nodes[i].multipliers);
    }
    free(table->nodes);
    free(table->samples);
    free(table->latest);
    free(table->inside);
    *table = (spt_evans_table){0};
}

bool spt_evans_table_is_spent(const spt_evans_table *table)
{
    const size_t most_samples = (size_t)1 << 19U; /* some 100 MB with their nodes */
    return table->out_of_memory || table->sample_count + table->node_count / 2 > most_samples ||
           table->work + spt_evans_work(table->evans) > table->most_work;
}

static spt_evans_node *slot_of(spt_evans_node *nodes, size_t capacity, double complex z)
{
    uint64_t bits[2];
    memcpy(bits, &z, sizeof bits);
    uint64_t state = bits[0] * UINT64_C(0x2545F4914F6CDD1D) + (bits[0] >> 32U) + bits[1];
    size_t i = (size_t)(spt_random(&state) * (double)capacity);
    while (nodes[i].multipliers != NULL && nodes[i].z != z) {
        i = i + 1 < capacity ? i + 1 : 0;
    }
    return &nodes[i];
}

static bool make_room(spt_evans_table *table)
{
    if (2 * table->node_count < table->node_capacity) {
        return true;
    }
    spt_evans_node *nodes = spt_allocate(2 * table->node_capacity, sizeof *nodes);
    if (nodes == NULL) {
        return false;
    }
    for (size_t i = 0; i < table->node_capacity; i++) {
        if (table->nodes[i].multipliers != NULL) {
            *slot_of(nodes, 2 * table->node_capacity, table->nodes[i].z) = table->nodes[i];
        }
    }
    free(table->nodes);
    table->nodes = nodes;
    table->node_capacity *= 2;
    return true;
}

/* Leaves them in `latest`. */
static bool find_multipliers(spt_evans_table *table, double complex z)
{
    table->work += OVERHEAD;
    table->warm = !spt_evans_table_is_spent(table) &&
                  spt_evans_multipliers(table->evans, z, table->warm, table->latest);
    return table->warm;
}

/* Valid until the next call. Its multipliers become the guesses for the next point. */
static spt_evans_node *node_at(spt_evans_table *table, double complex z)
{
    const size_t count = (size_t)table->evans->count;
    table->work += OVERHEAD;
    table->out_of_memory = table->out_of_memory || !make_room(table);
    if (spt_evans_table_is_spent(table)) {
        return NULL;
    }
    spt_evans_node *node = slot_of(table->nodes, table->node_capacity, z);
    if (node->multipliers != NULL) {
        memcpy(table->latest, node->multipliers, count * sizeof z);
        table->warm = true;
        return node;
    }
    if (!find_multipliers(table, z)) {
        return NULL;
    }
    *node = (spt_evans_node){z, spt_allocate(count, sizeof z), 0};
    if (node->multipliers == NULL) {
        table->out_of_memory = true;
        return NULL;
    }
    memcpy(node->multipliers, table->latest, count * sizeof z);
    table->node_count++;
    return node;
}

const double complex *spt_evans_table_multipliers(spt_evans_table *table, double complex z)
{
    const spt_evans_node *node = node_at(table, z);
    return node != NULL ? node->multipliers : NULL;
}

static bool choose(const spt_branch *branch)
{
    spt_evans_table *table = branch->table;
    return spt_sheets_choose(table->evans, branch->sheets, branch->sheet, table->latest,
                             table->inside) &&
           spt_evans_index(table->evans, table->inside) == 0;
}

static bool evaluate(const spt_branch *branch, double complex z, spt_evans_value *value)
{
    spt_evans_table *table = branch->table;
    return find_multipliers(table, z) && choose(branch) &&
           spt_evans_evaluate(table->evans, z, table->latest, table->inside, value);
}

/* The logarithm nearest to the real axis. */
static double complex principal(double complex log)
{
    return CMPLX(creal(log), cimag(log) - 2 * M_PI * rint(cimag(log) / (2 * M_PI)));
}

/* A difference quotient is taken over a share of the step in hand, and serves until the steps are
 * only so many times as long. */
static const double DIFFERENCE_SHARE = 0x1p-16;
static const double SHORTEST_STEP = 32;
static const double LEAST_SPACING = 0x1p-50;

/* For a step of this length that starts or ends at z. */
static bool sample_at(const spt_branch *branch, double complex z, double step,
                      spt_evans_sample *sample)
{
    spt_evans_table *table = branch->table;
    spt_evans_node *node = node_at(table, z);
    if (node == NULL || !choose(branch)) {
        return false;
    }
    uint64_t choice = 0;
    for (int i = 0; i < table->evans->count; i++) {
        choice = choice * UINT64_C(0x9E3779B97F4A7C15) + table->inside[i];
    }
    for (size_t at = node->samples; at > 0; at = table->samples[at - 1].next) {
        *sample = table->samples[at - 1];
        if (sample->choice == choice && SHORTEST_STEP * sample->spacing <= step) {
            return true;
        }
    }
    /* Short steps take a larger share, or rounding would swamp the difference. */
    const double spacing = fmax(DIFFERENCE_SHARE * step, fmin(step / 256, 0x1p-30));
    const double complex beside = z + spacing;
    spt_evans_value here;
    spt_evans_value there;
    if (spacing < LEAST_SPACING || !evaluate(branch, z, &here) ||
        !evaluate(branch, beside, &there)) {
        return false;
    }
    *sample = (spt_evans_sample){choice,   node->samples,
                                 here.log, principal(there.log - here.log) / creal(beside - z),
                                 spacing,  here.least_pivot};
    if (!SPT_RESERVE(table->samples, table->sample_capacity, table->sample_count + 1)) {
        table->out_of_memory = true;
        return false;
    }
    table->samples[table->sample_count++] = *sample;
    node->samples = table->sample_count;
    return true;
}

/* ---- Counting ---- */

/* With g = f' / f, a step h from a to b is taken if
 *
 *     |h (g(b) - g(a))| <= MOST_BEND      and      |log f(b) - log f(a) - h (g(a) + g(b)) / 2|
 *
 * is at most MOST_MISFIT for some branch of the logarithm, which is then the branch that is used. A
 * zero within h / 2 of the step's middle adds at least 2 to the first, so that others would have to
 * cancel it in both at once. Completeness rests on these two. */
static const double MOST_BEND = 1.5;
static const double MOST_MISFIT = 0.3;
enum { MOST_HALVINGS = 24 };
/* Beside a norm near 1, a pivot that may be all rounding. */
static const double LOST_PIVOT = 1e-11;

typedef struct contour_sums {
    double complex centre;
    double complex change; /* the integrals of g, and of (z - centre) g */
    double complex moment;
} contour_sums;

static bool integrate(const spt_branch *branch, double complex a, double complex b, int halvings,
                      contour_sums *sums)
{
    const double complex h = b - a;
    spt_evans_sample from;
    spt_evans_sample to;
    if (!sample_at(branch, a, spt_length(h), &from) || !sample_at(branch, b, spt_length(h), &to) ||
        !isfinite(spt_abs2(from.slope) + spt_abs2(to.slope))) {
        return false;
    }
    const double complex middle = (a + b) / 2;
    const double complex bend = h * (to.slope - from.slope);
    const double complex trapezium = h * (from.slope + to.slope) / 2;
    const double complex misfit = principal(to.log - from.log - trapezium);
    if (spt_length(bend) <= MOST_BEND && spt_length(misfit) <= MOST_MISFIT) {
        sums->change += trapezium + misfit;
        sums->moment += (middle - sums->centre) * (trapezium + misfit) + h * bend / 12;
        return true;
    }
    return halvings < MOST_HALVINGS && integrate(branch, a, middle, halvings + 1, sums) &&
           integrate(branch, middle, b, halvings + 1, sums);
}

spt_zeros spt_count_zeros(const spt_branch *branch, spt_box box)
{
    spt_zeros zeros = {SPT_ZEROS_UNKNOWN, 0, 0};
    bool lost = true;
    for (int k = 0; k < 4 && lost; k++) {
        spt_evans_sample corner;
        if (!sample_at(branch, spt_box_corner(box, k), spt_box_size(box), &corner)) {
            return zeros;
        }
        lost = corner.least_pivot < LOST_PIVOT;
    }
    contour_sums sums = {spt_box_centre(box), 0, 0};
    int failures = 0;
    for (int k = 0; k < 4 && (failures == 0 || lost); k++) {
        failures +=
            !integrate(branch, spt_box_corner(box, k), spt_box_corner(box, k + 1), 0, &sums);
    }
    if (failures == 4 && !spt_evans_table_is_spent(branch->table)) {
        zeros.outcome = SPT_ZEROS_EVERYWHERE;
    } else if (failures == 0 && cimag(sums.change) > -M_PI) {
        zeros.outcome = SPT_ZEROS_COUNTED;
        zeros.count = (int)lround(cimag(sums.change) / (2 * M_PI));
        zeros.mean = sums.centre + (zeros.count > 0 ? sums.moment / sums.change : 0);
    }
    return zeros;
}

/* ---- Locating ---- */

enum { MOST_SECANTS = 12 };
/* Steps this short that no longer shrink are rounding. */
static const double STAGNATION = 1e-9;

/* The secant method on the m-th root of f, whose zero is simple. Stops at a step of `enough`. */
static bool converge(const spt_branch *branch, spt_box box, double enough, spt_zero *zero)
{
    double last = spt_box_size(box);
    for (int i = 0; i < MOST_SECANTS && spt_box_contains(&box, zero->z); i++) {
        const double share = zero->multiplicity > 1 ? 1e-6 : 1e-4;
        const double complex beside = zero->z + fmax(share * last, 16 * LEAST_SPACING);
        spt_evans_value here;
        spt_evans_value there;
        if (!evaluate(branch, beside, &there) || !evaluate(branch, zero->z, &here)) {
            return false;
        }
        const double complex ratio = cexp(principal(there.log - here.log) / zero->multiplicity);
        const double complex step = isinf(creal(here.log)) ? 0 : (beside - zero->z) / (ratio - 1);
        const double length = spt_length(step);
        const bool stagnant = i > 0 && !(length < last / 2);
        zero->gauge = here.gauge;
        zero->error = fmax(length, 4 * SPT_ROUNDOFF);
        if (stagnant && (length < STAGNATION || zero->multiplicity > 1)) {
            return length < STAGNATION;
        }
        zero->z -= step;
        if (length <= enough) {
            return spt_box_contains(&box, zero->z);
        }
        last = length;
    }
    return false;
}

bool spt_locate_zeros(const spt_branch *branch, spt_box box, const spt_zeros *zeros,
                      double resolution, spt_zero *zero)
{
    *zero = (spt_zero){.z = zeros->mean, .multiplicity = zeros->count};
    if (zeros->count == 1) {
        return converge(branch, box, 64 * SPT_ROUNDOFF, zero) && zero->error <= resolution;
    }
    if (!converge(branch, box, resolution / 8, zero)) {
        return false;
    }
    const double x = creal(zero->z);
    const double y = cimag(zero->z);
    const double half = resolution / M_SQRT2;
    const spt_zeros near =
        spt_count_zeros(branch, (spt_box){fmax(x - half, box.x0), fmin(x + half, box.x1),
                                          fmax(y - half, box.y0), fmin(y + half, box.y1)});
    zero->error = resolution;
    return near.outcome == SPT_ZEROS_COUNTED && near.count == zeros->count;
}
