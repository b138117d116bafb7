#include "trace/mesh.h"

#include "base/error.h"
#include "base/memory.h"

static spt_node node_of(const spt_mesh *mesh, uint32_t vertex)
{
    return mesh->lattice.vertices[vertex].node;
}

static uint32_t midpoint(spt_mesh *mesh, uint32_t a, uint32_t b)
{
    const spt_node p = node_of(mesh, a);
    const spt_node q = node_of(mesh, b);
    return spt_lattice_vertex(&mesh->lattice, (spt_node){(p.i + q.i) / 2, (p.j + q.j) / 2});
}

int spt_mesh_rank(const spt_mesh *mesh, double side)
{
    const int rank = ilogb(fmax(side * (1 + 1e-9) / spt_lattice_side(&mesh->lattice, 0), 1));
    return (int)spt_min(spt_max(rank, mesh->finest_rank), SPT_TOP_RANK);
}

bool spt_mesh_make(spt_mesh *mesh, const spt_field *field, const spt_plan *plan, spt_which which)
{
    *mesh = (spt_mesh){.plan = plan, .finest_rank = SPT_LEAST_RANK, .crossing_count = 1};
    if (!spt_lattice_make(&mesh->lattice, field, which, plan->box, plan->step) ||
        !SPT_RESERVE(mesh->cells, mesh->cell_capacity, 1)) {
        return false;
    }
    mesh->finest_rank = spt_mesh_rank(mesh, 2 * plan->finest);
    mesh->step_rank = spt_mesh_rank(mesh, plan->step);
    mesh->least_rank = spt_mesh_rank(mesh, plan->tol / 2);
    spt_cell root = {.rank = SPT_TOP_RANK};
    const int64_t third = spt_rank_units(SPT_TOP_RANK) / 3;
    for (int k = 0; k < 3; k++) {
        const spt_node node = {k == 1 ? 2 * third : -third, k == 2 ? 2 * third : -third};
        root.corners[k] = spt_lattice_vertex(&mesh->lattice, node);
        spt_lattice_ask_sign(&mesh->lattice, root.corners[k], false);
    }
    mesh->cells[mesh->cell_count++] = root;
    return !mesh->lattice.out_of_memory;
}

void spt_mesh_free(spt_mesh *mesh)
{
    spt_lattice_free(&mesh->lattice);
    free(mesh->cells);
    free(mesh->crossings);
    free(mesh->splits.at);
    free(mesh->unlocated.at);
    free(mesh->unchecked.at);
    *mesh = (spt_mesh){0};
}

void spt_mesh_note(spt_mesh *mesh, spt_indices *list, uint32_t index)
{
    if (SPT_RESERVE(list->at, list->capacity, list->count + 1)) {
        list->at[list->count++] = index;
    } else {
        mesh->lattice.out_of_memory = true;
    }
}

void spt_mesh_split(spt_mesh *mesh, uint32_t cell)
{
    const spt_cell parent = mesh->cells[cell];
    if (parent.children != 0) {
        return;
    }
    const uint32_t *v = parent.corners;
    const uint32_t m[3] = {midpoint(mesh, v[0], v[1]), midpoint(mesh, v[1], v[2]),
                           midpoint(mesh, v[2], v[0])};
    if (!SPT_RESERVE(mesh->cells, mesh->cell_capacity, mesh->cell_count + 4) ||
        mesh->lattice.out_of_memory) {
        mesh->lattice.out_of_memory = true;
        return;
    }
    const uint32_t corners[4][3] = {
        {v[0], m[0], m[2]}, {m[0], v[1], m[1]}, {m[2], m[1], v[2]}, {m[1], m[2], m[0]}};
    mesh->cells[cell].children = (uint32_t)mesh->cell_count;
    for (int k = 0; k < 4; k++) {
        mesh->cells[mesh->cell_count++] =
            (spt_cell){.corners = {corners[k][0], corners[k][1], corners[k][2]},
                       .rank = (int8_t)(parent.rank - 1)};
        spt_lattice_ask_sign(&mesh->lattice, m[k % 3],
                             spt_lattice_inside(&mesh->lattice, v[k % 3]) &&
                                 spt_lattice_inside(&mesh->lattice, v[(k + 1) % 3]));
    }
    spt_mesh_note(mesh, &mesh->splits, cell);
}

/* A cell is its first corner and a signed side: those that point down have a negative one. */
static uint32_t child_holding(const spt_mesh *mesh, uint32_t cell, spt_node node)
{
    const spt_cell *c = &mesh->cells[cell];
    const spt_node first = node_of(mesh, c->corners[0]);
    const int64_t sign = node_of(mesh, c->corners[1]).i > first.i ? 1 : -1;
    const int64_t half = spt_rank_units(c->rank - 1);
    const int64_t a = sign * (node.i - first.i);
    const int64_t b = sign * (node.j - first.j);
    return c->children + (a > half ? 1 : b > half ? 2 : a + b < half ? 0 : 3);
}

uint32_t spt_mesh_find(const spt_mesh *mesh, uint32_t cell, spt_node node)
{
    while (mesh->cells[cell].children != 0) {
        cell = child_holding(mesh, cell, node);
    }
    return cell;
}

static spt_node centre_of(const spt_mesh *mesh, uint32_t cell)
{
    spt_node sum = {0, 0};
    for (int k = 0; k < 3; k++) {
        sum.i += node_of(mesh, mesh->cells[cell].corners[k]).i;
        sum.j += node_of(mesh, mesh->cells[cell].corners[k]).j;
    }
    return (spt_node){sum.i / 3, sum.j / 3};
}

void spt_mesh_corners(const spt_mesh *mesh, uint32_t cell, double complex corners[3])
{
    for (int k = 0; k < 3; k++) {
        corners[k] = spt_lattice_point(&mesh->lattice, node_of(mesh, mesh->cells[cell].corners[k]));
    }
}

bool spt_mesh_add_triangle(const spt_mesh *mesh, uint32_t cell, spt_points *points)
{
    double complex corners[3];
    spt_mesh_corners(mesh, cell, corners);
    return spt_points_add(points, corners[0]) && spt_points_add(points, corners[1]) &&
           spt_points_add(points, corners[2]);
}

/* Splits the cell's mirror image in the edge with this midpoint, and all that hold it. */
static void split_across(spt_mesh *mesh, uint32_t cell, uint32_t middle)
{
    const spt_cell source = mesh->cells[cell];
    const spt_node centre = centre_of(mesh, cell);
    const spt_node m = node_of(mesh, middle);
    const spt_node mirror = {2 * m.i - centre.i, 2 * m.j - centre.j};
    for (uint32_t at = 0; !mesh->lattice.out_of_memory; at = child_holding(mesh, at, mirror)) {
        spt_mesh_split(mesh, at);
        if (mesh->cells[at].rank == source.rank) {
            break;
        }
    }
}

static void list_crossing(spt_mesh *mesh, uint32_t crossing)
{
    if (!mesh->crossings[crossing].queued) {
        mesh->crossings[crossing].queued = true;
        spt_mesh_note(mesh, &mesh->unlocated, crossing);
    }
}

/* Hands the crossing of an edge on to the half that has the change of sign. */
static void halve_edge(spt_mesh *mesh, uint32_t inside, uint32_t middle, uint32_t outside)
{
    const bool far_half = spt_lattice_inside(&mesh->lattice, middle);
    const uint32_t crossing = mesh->lattice.vertices[middle].crossing;
    const uint32_t quarter = midpoint(mesh, middle, far_half ? outside : inside);
    if (mesh->lattice.out_of_memory) {
        return;
    }
    mesh->lattice.vertices[quarter].crossing = crossing;
    spt_crossing *x = &mesh->crossings[crossing];
    if (x->inside != inside || x->outside != outside) {
        return;
    }
    x->rank--;
    const int64_t length = spt_rank_units(x->rank);
    *(far_half ? &x->inside : &x->outside) = middle;
    x->low = spt_max(x->low - (far_half ? length : 0), 0);
    x->high = spt_min(x->high - (far_half ? length : 0), length);
    if (x->low >= x->high) { /* the edge is crossed three times, and the bracket held another */
        x->low = 0;
        x->high = length;
        x->fresh = true;
    }
    list_crossing(mesh, crossing);
}

static uint32_t crossing_on(spt_mesh *mesh, uint32_t inside, uint32_t outside, int8_t rank)
{
    const uint32_t middle = midpoint(mesh, inside, outside);
    if (!SPT_RESERVE(mesh->crossings, mesh->crossing_capacity, mesh->crossing_count + 1) ||
        mesh->lattice.out_of_memory) {
        mesh->lattice.out_of_memory = true;
        return 0;
    }
    uint32_t *crossing = &mesh->lattice.vertices[middle].crossing;
    if (*crossing == 0) {
        *crossing = (uint32_t)mesh->crossing_count++;
        mesh->crossings[*crossing] = (spt_crossing){.inside = inside,
                                                    .outside = outside,
                                                    .rank = rank,
                                                    .fresh = true,
                                                    .high = spt_rank_units(rank)};
        list_crossing(mesh, *crossing);
    }
    return *crossing;
}

/* With the set on its left, a curve enters by the edge that runs from inside to outside. */
static void link_cell(spt_mesh *mesh, uint32_t cell)
{
    spt_cell *c = &mesh->cells[cell];
    for (int k = 0; k < 3; k++) {
        const uint32_t a = c->corners[k];
        const uint32_t b = c->corners[(k + 1) % 3];
        const bool enters = spt_lattice_inside(&mesh->lattice, a);
        if (enters != spt_lattice_inside(&mesh->lattice, b)) {
            const uint32_t x = crossing_on(mesh, enters ? a : b, enters ? b : a, c->rank);
            if (x == 0) {
                return;
            }
            *(enters ? &c->enter : &c->exit) = x;
            *(enters ? &mesh->crossings[x].to : &mesh->crossings[x].from) = cell;
        }
    }
    if (c->enter != 0 && c->rank > mesh->step_rank) {
        spt_mesh_split(mesh, cell);
    } else if (c->enter != 0) {
        c->queued = true;
        spt_mesh_note(mesh, &mesh->unchecked, cell);
    }
}

static void finish_split(spt_mesh *mesh, uint32_t cell)
{
    const spt_cell parent = mesh->cells[cell];
    for (uint32_t k = 0; k < 3 && !mesh->lattice.out_of_memory; k++) {
        const uint32_t a = parent.corners[k];
        const uint32_t b = parent.corners[(k + 1) % 3];
        const uint32_t middle = mesh->cells[parent.children + 3].corners[(k + 2) % 3];
        const bool first = spt_lattice_inside(&mesh->lattice, a);
        if (first != spt_lattice_inside(&mesh->lattice, b)) {
            halve_edge(mesh, first ? a : b, middle, first ? b : a);
        } else if (first != spt_lattice_inside(&mesh->lattice, middle)) {
            split_across(mesh, cell, middle);
        }
    }
    for (uint32_t k = 0; k < 4 && !mesh->lattice.out_of_memory; k++) {
        link_cell(mesh, parent.children + k);
    }
}

spt_status spt_mesh_connect(spt_mesh *mesh, spt_error *error)
{
    for (size_t first = 0; first < mesh->splits.count && !spt_mesh_full(mesh);) {
        const size_t end = mesh->splits.count;
        SPT_TRY(spt_lattice_flush(&mesh->lattice, error));
        for (; first < end; first++) {
            finish_split(mesh, mesh->splits.at[first]);
        }
    }
    mesh->splits.count = 0;
    return mesh->lattice.out_of_memory ? SPT_OUT_OF_MEMORY(error) : SPT_OK;
}

spt_node spt_crossing_node(const spt_mesh *mesh, const spt_crossing *crossing, int64_t distance)
{
    const spt_node a = node_of(mesh, crossing->inside);
    const spt_node b = node_of(mesh, crossing->outside);
    return (spt_node){a.i + distance * ((b.i > a.i) - (b.i < a.i)),
                      a.j + distance * ((b.j > a.j) - (b.j < a.j))};
}

double complex spt_crossing_middle(const spt_mesh *mesh, uint32_t crossing)
{
    const spt_crossing *x = &mesh->crossings[crossing];
    return spt_lattice_point(&mesh->lattice, spt_crossing_node(mesh, x, (x->low + x->high) / 2));
}

double complex spt_crossing_point(const spt_mesh *mesh, uint32_t crossing)
{
    const spt_crossing *x = &mesh->crossings[crossing];
    const int64_t safe = mesh->lattice.which == SPT_INNER ? x->low : x->high;
    return spt_lattice_point(&mesh->lattice, spt_crossing_node(mesh, x, safe));
}
