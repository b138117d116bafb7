#include "finite/estimates.h"

#include "base/box.h"
#include "base/memory.h"
#include "base/units.h"
#include "finite/triangular.h"

/* No bound rests on these two. The backward error of the QR algorithm is taken to be this many
 * times u ||T||_F. */
static const double BACKWARD_FACTOR = 16;
/* Rounding scatters a k-fold eigenvalue round a circle of k times the first-order error, so that
 * neighbours are 2 pi such errors apart. Eigenvalues within this many errors form a cluster. */
static const double CLUSTER_REACH = 8;

/* Lists the cluster of list[0], and marks its members as not isolated. Returns its size. */
static int gather_cluster(spt_estimate *estimates, int count, int *list)
{
    int size = 1;
    estimates[list[0]].isolated = false;
    for (int head = 0; head < size; head++) {
        const spt_estimate *member = &estimates[list[head]];
        for (int k = 0; k < count; k++) {
            const double reach = CLUSTER_REACH * fmin(member->error, estimates[k].error);
            if (estimates[k].isolated &&
                spt_abs2(estimates[k].value - member->value) <= reach * reach) {
                estimates[k].isolated = false;
                list[size++] = k;
            }
        }
    }
    estimates[list[0]].isolated = size == 1;
    return size;
}

/* First-order errors mislead in a cluster of k. They are up to k times too small if rounding has
 * scattered it, and far too large if it has not: a Jordan block moves by backward^(1/k) only. */
static void correct_cluster(spt_estimate *estimates, const int *list, int size, double backward,
                            double *errors)
{
    spt_box box = SPT_NO_BOX;
    for (int k = 0; k < size; k++) {
        spt_box_include(&box, &estimates[list[k]].value, 1);
    }
    const double most = size > 1 ? 2 * fmax(pow(backward, 1.0 / size), spt_box_size(box)) : 2;
    for (int k = 0; k < size; k++) {
        errors[list[k]] = fmin(size * estimates[list[k]].error, most);
    }
}

/* An eigenvalue in the midst of a scattered cluster may look well conditioned by chance. If it is
 * nearer to this member than the other members are, its error is taken to be that distance. */
static void doubt_neighbours(spt_estimate *estimates, int count, const spt_estimate *member)
{
    double reach = member->error * member->error;
    for (int k = 0; k < count; k++) {
        if (!estimates[k].isolated && &estimates[k] != member) {
            reach = fmin(reach, spt_abs2(estimates[k].value - member->value));
        }
    }
    for (int k = 0; k < count; k++) {
        const double distance = spt_abs2(estimates[k].value - member->value);
        if (estimates[k].isolated && distance < reach) {
            estimates[k].error = fmax(estimates[k].error, sqrt(distance));
        }
    }
}

/* For a T of norm at most 1. */
static bool estimate_errors(const spt_sparse *t, double backward, spt_estimate *estimates)
{
    const int n = t->columns;
    double *errors = spt_allocate((size_t)n, sizeof *errors);
    int *list = spt_allocate((size_t)n, sizeof *list);
    const bool made =
        errors != NULL && list != NULL && spt_triangular_conditions(t, backward, errors);
    for (int k = 0; made && k < n; k++) {
        estimates[k] = (spt_estimate){t->value[t->start[k + 1] - 1], backward * errors[k], true};
    }
    for (int k = 0; made && k < n; k++) {
        list[0] = k;
        if (estimates[k].isolated) {
            correct_cluster(estimates, list, gather_cluster(estimates, n, list), backward, errors);
        }
    }
    for (int k = 0; made && k < n; k++) {
        estimates[k].error = errors[k];
    }
    for (int k = 0; made && k < n; k++) {
        if (!estimates[k].isolated) {
            doubt_neighbours(estimates, n, &estimates[k]);
        }
    }
    free(errors);
    free(list);
    return made;
}

bool spt_estimates_from_schur(const spt_sparse *t, spt_estimate *estimates, double *backward)
{
    const double complex centre = spt_schur_origin(t);
    double low = 0;
    double norm = 0;
    spt_sparse scaled = {0};
    bool made =
        spt_sparse_norm(t, centre, &low, &norm) && spt_sparse_block(t, 0, t->columns, &scaled);
    const spt_units units = spt_units_make(centre, norm, 0);
    if (made) {
        spt_sparse_shift(&scaled, centre, units.scale);
        double squares = SPT_ROUNDOFF;
        for (int p = 0; p < spt_sparse_count(&scaled); p++) {
            squares += spt_abs2(scaled.value[p]);
        }
        *backward = BACKWARD_FACTOR * SPT_ROUNDOFF * sqrt(squares);
        made = estimate_errors(&scaled, *backward, estimates);
        *backward /= units.scale;
    }
    for (int k = 0; made && k < t->columns; k++) {
        estimates[k].value = t->value[t->start[k + 1] - 1];
        estimates[k].error =
            estimates[k].error / units.scale + DBL_EPSILON * cabs(estimates[k].value);
    }
    spt_sparse_free(&scaled);
    return made;
}

/* The nearest of those that could be the same eigenvalue, among the isolated ones or among the
 * rest; NULL if there is none. */
static spt_estimate *match(spt_estimate *held, int count, const spt_estimate *fresh, bool isolated)
{
    spt_estimate *nearest = NULL;
    double least = INFINITY;
    for (int k = 0; k < count; k++) {
        const double distance = spt_abs2(held[k].value - fresh->value);
        const double reach = 2 * (held[k].error + fresh->error);
        if (held[k].isolated == isolated && distance <= reach * reach && distance < least) {
            nearest = &held[k];
            least = distance;
        }
    }
    return nearest;
}

/* The list that is better on the whole is kept. An isolated eigenvalue of the other then replaces
 * its worse double, or if it has none, a member of a cluster that could stand for it. */
int spt_estimates_merge(spt_estimate *held, spt_estimate *fresh, int count)
{
    const double much = 16;
    double gain = 0;
    for (int k = 0; k < count; k++) {
        gain += log(held[k].error) - log(fresh[k].error);
    }
    int improved = gain > log(much) ? 1 : 0;
    for (int k = 0; k < count && gain > 0; k++) {
        const spt_estimate worse = held[k];
        held[k] = fresh[k];
        fresh[k] = worse;
    }
    for (int k = 0; k < count; k++) {
        spt_estimate *same = fresh[k].isolated ? match(held, count, &fresh[k], true) : NULL;
        if (same == NULL && fresh[k].isolated) {
            same = match(held, count, &fresh[k], false);
        }
        if (same != NULL && fresh[k].error < same->error) {
            improved += much * fresh[k].error < same->error;
            *same = fresh[k];
        }
    }
    return improved;
}
