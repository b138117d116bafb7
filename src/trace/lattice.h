/* The vertices of the finest equilateral lattice, of which every coarser one is a part. They are
 * known by two integers, and what has been asked at one is never asked again. */
#ifndef SPT_TRACE_LATTICE_H
#define SPT_TRACE_LATTICE_H

#include "trace/outline.h"
#include "trace/tracer.h"

/* The point origin + unit (i + j e^(i pi / 3)). */
typedef struct spt_node {
    int64_t i, j;
} spt_node;

typedef enum spt_sign { SPT_UNASKED, SPT_ASKED, SPT_INSIDE, SPT_OUTSIDE } spt_sign;

typedef struct spt_vertex {
    spt_node node;
    uint32_t crossing; /* of the edge whose midpoint this is; 0 for none */
    float rise;        /* the field's guess at log(F / level), or NAN */
    uint8_t sign;      /* an spt_sign */
    bool in_tube;
} spt_vertex;

/* A triangle of rank k has sides of 3 * 2^k units, so that its centre is a vertex too. */
enum { SPT_TOP_RANK = 54, SPT_LEAST_RANK = 4 };

static inline int64_t spt_rank_units(int rank)
{
    return INT64_C(3) << rank;
}

typedef struct spt_lattice {
    const spt_field *field;
    spt_which which;
    spt_box box;
    /* May be NULL. Where strips are too thin to enter, signs within `tube_radius` of these segments
     * are not the field's own; see spt_lattice_ask_sign. */
    const spt_outline *tube;
    double tube_radius;
    double complex origin;
    double unit;

    spt_vertex *vertices;
    size_t count, capacity;
    uint32_t *table; /* open addressing: one more than a vertex's index, or 0 */
    size_t table_size;

    /* The probes that wait, each with its vertex. */
    spt_probe *probes;
    uint32_t *askers;
    spt_reply *replies;
    size_t waiting, probe_capacity, asker_capacity, reply_capacity;

    double done;        /* for the field's progress */
    bool out_of_memory; /* once set, lookups give vertex 0, and spt_lattice_flush fails */
} spt_lattice;

/* The triangle of the top rank whose centre is the origin holds the box; triangles of some rank
 * have the side `step`. False if memory runs out; spt_lattice_free is safe either way. */
bool spt_lattice_make(spt_lattice *lattice, const spt_field *field, spt_which which, spt_box box,
                      double step);
void spt_lattice_free(spt_lattice *lattice);

double complex spt_lattice_point(const spt_lattice *lattice, spt_node node);

/* A corner of triangles of this rank that is within a side of z. */
spt_node spt_lattice_nearest(const spt_lattice *lattice, double complex z, int rank);
double spt_lattice_side(const spt_lattice *lattice, int rank);

/* The index of a vertex, which is added if it is new. */
uint32_t spt_lattice_vertex(spt_lattice *lattice, spt_node node);

/* NULL if there is no such vertex yet. */
const spt_vertex *spt_lattice_look_up(const spt_lattice *lattice, spt_node node);

/* Queues the probes for a sign, unless it is known or on its way. In the tube, a vertex is in the
 * outer set without asking. It is in the inner set only if the tube's edge beside it is too, which
 * leaves out a strip that is thinner than the tube, but cuts no slit into an area. */
void spt_lattice_ask_sign(spt_lattice *lattice, uint32_t vertex, bool deep);

/* Queues any probe, and returns the place that its answer will have in `replies`. */
size_t spt_lattice_ask(spt_lattice *lattice, spt_probe probe);

/* Gets the answers to all that waits. */
spt_status spt_lattice_flush(spt_lattice *lattice, spt_error *error);

static inline bool spt_lattice_inside(const spt_lattice *lattice, uint32_t vertex)
{
    return lattice->vertices[vertex].sign == SPT_INSIDE;
}

#endif
