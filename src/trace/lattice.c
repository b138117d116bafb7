#include "trace/lattice.h"

#include "base/box.h"
#include "base/error.h"
#include "base/geometry.h"
#include "base/memory.h"

#define HEIGHT 0.86602540378443865 /* of a triangle of side 1 */
#define NOBODY UINT32_MAX

bool spt_lattice_make(spt_lattice *lattice, const spt_field *field, spt_which which, spt_box box,
                      double step)
{
    const double width = box.x1 - box.x0;
    const double height = box.y1 - box.y0;
    /* The triangle's inscribed circle holds the box. Its centre is a little off the box's, so that
     * no row of vertices falls on an axis of symmetry. */
    const double side = 1.1 * 2 * HEIGHT * hypot(width, height);
    const double top = ldexp(step, ilogb(side / step) + 1);
    *lattice = (spt_lattice){
        .field = field,
        .which = which,
        .box = box,
        .origin = CMPLX(box.x0 + 0.5137 * width, box.y0 + 0.5071 * height),
        .unit = top / (double)spt_rank_units(SPT_TOP_RANK),
        .table_size = 1024,
    };
    lattice->table = spt_allocate(lattice->table_size, sizeof *lattice->table);
    lattice->out_of_memory = lattice->table == NULL;
    spt_lattice_vertex(lattice, (spt_node){0, 0});
    return !lattice->out_of_memory;
}

void spt_lattice_free(spt_lattice *lattice)
{
    free(lattice->vertices);
    free(lattice->table);
    free(lattice->probes);
    free(lattice->askers);
    free(lattice->replies);
    *lattice = (spt_lattice){0};
}

double complex spt_lattice_point(const spt_lattice *lattice, spt_node node)
{
    return lattice->origin + CMPLX((double)(2 * node.i + node.j) * (lattice->unit / 2),
                                   (double)node.j * (lattice->unit * HEIGHT));
}

spt_node spt_lattice_nearest(const spt_lattice *lattice, double complex z, int rank)
{
    const double side = spt_lattice_side(lattice, rank);
    const int64_t units = spt_rank_units(rank);
    const double j = cimag(z - lattice->origin) / (side * HEIGHT);
    return (spt_node){units * llround(creal(z - lattice->origin) / side - j / 2),
                      units * llround(j)};
}

double spt_lattice_side(const spt_lattice *lattice, int rank)
{
    return lattice->unit * (double)spt_rank_units(rank);
}

static uint32_t *slot_of(const spt_lattice *lattice, spt_node node)
{
    uint64_t state = (uint64_t)node.i;
    state = (uint64_t)(spt_random(&state) * 0x1p53) + (uint64_t)node.j;
    size_t slot = (size_t)(spt_random(&state) * (double)lattice->table_size);
    for (; lattice->table[slot] != 0; slot = (slot + 1) & (lattice->table_size - 1)) {
        const spt_node held = lattice->vertices[lattice->table[slot] - 1].node;
        if (held.i == node.i && held.j == node.j) {
            break;
        }
    }
    return &lattice->table[slot];
}

static bool make_room(spt_lattice *lattice)
{
    if (!SPT_RESERVE(lattice->vertices, lattice->capacity, lattice->count + 1)) {
        return false;
    }
    if (2 * lattice->count >= lattice->table_size) {
        uint32_t *larger = spt_allocate(2 * lattice->table_size, sizeof *larger);
        if (larger == NULL) {
            return false;
        }
        free(lattice->table);
        lattice->table = larger;
        lattice->table_size *= 2;
        for (size_t v = 0; v < lattice->count; v++) {
            *slot_of(lattice, lattice->vertices[v].node) = (uint32_t)v + 1;
        }
    }
    return true;
}

uint32_t spt_lattice_vertex(spt_lattice *lattice, spt_node node)
{
    lattice->out_of_memory = lattice->out_of_memory || !make_room(lattice);
    if (lattice->out_of_memory) {
        return 0;
    }
    uint32_t *slot = slot_of(lattice, node);
    if (*slot == 0) {
        lattice->vertices[lattice->count++] = (spt_vertex){.node = node, .rise = NAN};
        *slot = (uint32_t)lattice->count;
    }
    return *slot - 1;
}

const spt_vertex *spt_lattice_look_up(const spt_lattice *lattice, spt_node node)
{
    const uint32_t slot = *slot_of(lattice, node);
    return slot != 0 ? &lattice->vertices[slot - 1] : NULL;
}

static size_t queue(spt_lattice *lattice, spt_probe probe, uint32_t asker)
{
    const size_t needed = lattice->waiting + 1;
    if (!SPT_RESERVE(lattice->probes, lattice->probe_capacity, needed) ||
        !SPT_RESERVE(lattice->askers, lattice->asker_capacity, needed) ||
        !SPT_RESERVE(lattice->replies, lattice->reply_capacity, needed)) {
        lattice->out_of_memory = true;
        return 0;
    }
    lattice->probes[lattice->waiting] = probe;
    lattice->askers[lattice->waiting] = asker;
    return lattice->waiting++;
}

size_t spt_lattice_ask(spt_lattice *lattice, spt_probe probe)
{
    return queue(lattice, probe, NOBODY);
}

void spt_lattice_ask_sign(spt_lattice *lattice, uint32_t vertex, bool deep)
{
    spt_vertex *v = &lattice->vertices[vertex];
    if (v->sign != SPT_UNASKED) {
        return;
    }
    const double complex z = spt_lattice_point(lattice, v->node);
    if (!spt_box_contains(&lattice->box, z)) {
        v->sign = SPT_OUTSIDE;
        return;
    }
    const spt_segment *axis =
        lattice->tube != NULL ? spt_outline_nearest(lattice->tube, z, lattice->tube_radius) : NULL;
    v->in_tube = axis != NULL;
    if (v->in_tube && lattice->which == SPT_OUTER) {
        v->sign = SPT_INSIDE;
        return;
    }
    v->sign = SPT_ASKED;
    if (axis != NULL) {
        const double complex foot = spt_segment_foot(axis, z);
        const double complex way = z != foot ? (z - foot) / spt_length(z - foot) : 1;
        queue(lattice, (spt_probe){SPT_PROBE_INSIDE, foot + lattice->tube_radius * way, 0, deep},
              vertex);
    }
    queue(lattice, (spt_probe){SPT_PROBE_INSIDE, z, 0, deep}, vertex);
}

spt_status spt_lattice_flush(spt_lattice *lattice, spt_error *error)
{
    const size_t count = lattice->waiting;
    lattice->waiting = 0;
    if (lattice->out_of_memory) {
        return SPT_OUT_OF_MEMORY(error);
    }
    if (count > 0) {
        SPT_TRY(lattice->field->answer(lattice->field->context, lattice->which, lattice->probes,
                                       count, lattice->done, lattice->replies, error));
    }
    for (size_t p = 0; p < count; p++) {
        if (lattice->askers[p] != NOBODY) {
            spt_vertex *v = &lattice->vertices[lattice->askers[p]];
            v->sign = lattice->replies[p].yes && v->sign != SPT_OUTSIDE ? SPT_INSIDE : SPT_OUTSIDE;
            v->rise = v->in_tube ? NAN : (float)lattice->replies[p].rise;
        }
    }
    return SPT_OK;
}
