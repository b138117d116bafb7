/* The table of families, and what they share. */
#include "family/family.h"

#include "aperiodic/freeze.h"
#include "base/error.h"
#include "base/memory.h"

/* In the order in which they are asked. The last takes whatever is left. */
static const spt_family_type *const families[] = {
    &spt_family_finite,
    &spt_family_periodic_matrix,
    &spt_family_aperiodic,
    &spt_family_infinite_band,
};

const spt_family_type *spt_family_find(const spt_brief *brief)
{
    size_t row = 0;
    while (row + 1 < SPT_COUNT(families) && !families[row]->takes(brief)) {
        row++;
    }
    return families[row];
}

spt_status spt_family_make(const spt_brief *brief, spt_family **family, spt_error *error)
{
    const spt_family_type *type = spt_family_find(brief);
    const spt_options *options = brief->options;
    *family = NULL;
    if (!type->has_windows &&
        (options->d.count > 0 || options->blocks.count > 0 || options->b > 0 ||
         options->has_offset || options->gap > 0 || options->truncation != SPT_CUT)) {
        SPT_TRY(SPT_NOTE(brief, error, "%s",
                         "a finite matrix is taken whole, so -d, -b, -N, --offset, --gap and "
                         "--truncation have no effect"));
    }
    if (!type->has_windows && options->section > 0) {
        SPT_TRY(SPT_NOTE(brief, error, "%s", "--section has no effect on a finite matrix"));
    }
    return type->make(brief, family, error);
}

spt_status spt_family_keep(spt_status status, spt_family *built, void (*release)(spt_family *),
                           spt_family **family)
{
    *family = status == SPT_OK ? built : NULL;
    if (status != SPT_OK) {
        release(built);
    }
    return status;
}

void spt_family_free(spt_family *family)
{
    if (family != NULL) {
        spt_frozen *stand_in = family->stand_in;
        family->type->free(family);
        spt_frozen_free(stand_in);
    }
}

spt_eps_range spt_brief_eps(const spt_brief *brief, double norm, double complex centre)
{
    const double usual_share = 0.01;
    if (brief->eps.count == 0) {
        const double usual = usual_share * (norm > 0 ? norm : centre != 0 ? cabs(centre) : 1);
        return (spt_eps_range){usual, usual};
    }
    spt_eps_range range = {INFINITY, 0};
    for (size_t i = 0; i < brief->eps.count; i++) {
        range.least = fmin(range.least, brief->eps.at[i]);
        range.most = fmax(range.most, brief->eps.at[i]);
    }
    return range;
}

double spt_brief_size(const spt_brief *brief, double eta)
{
    return brief->eps.count > 0 ? spt_brief_eps(brief, 0, 0).most + eta : 0;
}

double spt_family_reach(const spt_units *units, spt_box box, double eps)
{
    const double corner = hypot(fmax(-box.x0, box.x1), fmax(-box.y0, box.y1));
    return fmin(corner, units->norm) + eps * units->scale;
}

/* Below either, rounding could move a level by a quarter or more. */
double spt_family_floor(const spt_family *family)
{
    const double least_share = 3e-14; /* of the norm */
    return fmax(least_share * family->units.norm, 4 * family->noise) / family->units.scale;
}

bool spt_family_export(const spt_family *family, const spt_points *from, spt_points *to)
{
    bool copied = true;
    for (size_t i = 0; i < from->count && copied; i++) {
        copied = spt_points_add(to, spt_outward(&family->units, from->at[i]));
    }
    return copied;
}

spt_status spt_landmarks_from(const spt_points *eigenvalues, spt_landmarks *landmarks,
                              spt_error *error)
{
    for (size_t i = 0; i < eigenvalues->count; i++) {
        if (!spt_points_add(&landmarks->points, eigenvalues->at[i])) {
            return SPT_OUT_OF_MEMORY(error);
        }
    }
    landmarks->complete = eigenvalues->count > 0;
    return SPT_OK;
}

spt_levels spt_exact_levels(const spt_family *family, double eps)
{
    const double inner = eps - family->heading.eta;
    const double outer = eps + family->heading.eta;
    return (spt_levels){inner, outer, outer, outer, {outer, INFINITY}, SPT_F_L, outer, SPT_F_L};
}

spt_interval spt_exact_enclosure(const spt_family *family, const spt_values *values)
{
    const spt_value *value = &values->of[SPT_F_L];
    const double eta = family->heading.eta;
    return (spt_interval){fmax(value->low / family->units.scale - eta, 0),
                          value->high / family->units.scale + eta};
}

spt_heading spt_exact_heading(const spt_brief *brief, const spt_units *units, int64_t order,
                              int bandwidth)
{
    const spt_eta eta = spt_operator_matrix_eta(brief->op);
    return (spt_heading){.d = bandwidth,
                         .eta = eta.value,
                         .eta_kind = eta.kind,
                         .b = 1,
                         .blocks = 1,
                         .offset = -1,
                         .order = order,
                         .bound = brief->choice.bound,
                         .truncation = SPT_CUT,
                         .method = brief->options->method,
                         .norm = units->norm / units->scale + cabs(units->shift)};
}
