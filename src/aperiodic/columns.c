#include "aperiodic/columns.h"

#include "base/memory.h"

spt_status spt_column_source_make(const spt_dependence *dependence, int d,
                                  spt_truncation truncation, spt_column_source *source,
                                  spt_error *error)
{
    *source = (spt_column_source){.dependence = dependence, .d = d};
    source->boxes = spt_allocate(2 * (size_t)d + 1, sizeof *source->boxes);
    return source->boxes != NULL
               ? spt_operator_cut(dependence->op, d, truncation, &source->rest, error)
               : SPT_OUT_OF_MEMORY(error);
}

void spt_column_source_free(spt_column_source *source)
{
    spt_band_free(&source->rest);
    free(source->boxes);
    *source = (spt_column_source){0};
}

spt_status spt_column_enclose(spt_column_source *source, const spt_column_site *site,
                              spt_error *error)
{
    const int64_t period = source->dependence->period;
    const int64_t beyond = 4 * SPT_MAX_POSITION / period * period; /* every impurity */
    const int64_t j = site->from == 0
                          ? site->column
                          : spt_mod(site->column, period) + (site->from < 0 ? -beyond : beyond);
    const double complex *rest = spt_band_column(&source->rest, j);
    for (int k = -source->d; k <= source->d; k++) {
        source->boxes[source->d + k] = spt_box_point(rest[k]);
    }
    return spt_dependence_add(source->dependence, site, source->boxes + source->d, error);
}

/* A box from 0 to a number that underflows, as 1/n gives, stands for 0. */
static double tidy(double x)
{
    return isfinite(x) && fabs(x) > 1 / (SPT_MAX_MAGNITUDE * SPT_MAX_MAGNITUDE) ? x : 0;
}

void spt_column_centres(const spt_column_source *source, double complex *column)
{
    for (int i = 0; i <= 2 * source->d; i++) {
        const double complex centre = spt_box_middle(source->boxes[i]);
        column[i] = CMPLX(tidy(creal(centre)), tidy(cimag(centre)));
    }
}

typedef struct own_range {
    spt_column_source *source;
    spt_range columns;
    spt_status *status;
    spt_error *error;
} own_range;

static void own_column(int64_t j, double complex *column, const void *context)
{
    const own_range *own = context;
    if (*own->status == SPT_OK && j >= own->columns.lo && j < own->columns.hi) {
        *own->status = spt_column_enclose(own->source, &(spt_column_site){.column = j}, own->error);
        spt_column_centres(own->source, column);
    }
}

spt_status spt_own_band(spt_column_source *source, spt_range columns, spt_band *band,
                        spt_error *error)
{
    spt_status status = SPT_OK;
    const own_range own = {source, columns, &status, error};
    const spt_shape shape = {source->rest.layout.domain, 1, 1, false, &columns, 1};
    SPT_TRY(spt_band_make(&shape, source->d, own_column, &own, band, error));
    if (status != SPT_OK) {
        spt_band_free(band);
    }
    return status;
}

bool spt_deviation_make(int d, spt_deviation *deviation)
{
    *deviation = (spt_deviation){spt_allocate(2 * (size_t)d + 1, sizeof *deviation->radii), d};
    return deviation->radii != NULL;
}

void spt_deviation_include(spt_deviation *deviation, const spt_column_source *source,
                           const double complex *column)
{
    for (int i = 0; i <= 2 * deviation->d; i++) {
        const spt_box box = source->boxes[i];
        if (!spt_box_is_point(box) || column[i] != CMPLX(box.x0, box.y0)) {
            deviation->radii[i] = fmax(deviation->radii[i], spt_box_radius(box, column[i]));
        }
    }
}

double spt_deviation_norm(const spt_deviation *deviation)
{
    double sum = 0;
    for (int i = 0; i <= 2 * deviation->d; i++) {
        sum += deviation->radii[i];
    }
    return sum * (1 + (2 * deviation->d + 4) * SPT_ROUNDOFF);
}

static int by_start(const void *a, const void *b)
{
    const int64_t first = ((const spt_range *)a)->lo;
    const int64_t second = ((const spt_range *)b)->lo;
    return (first > second) - (first < second);
}

spt_range *spt_near_columns(const spt_dependence *dependence, int64_t radius, int64_t margin,
                            size_t *count)
{
    const spt_operator *op = dependence->op;
    spt_range *parts = spt_allocate(op->impurity_count + 1, sizeof *parts);
    *count = 0;
    if (parts == NULL) {
        return NULL;
    }
    size_t listed = 0;
    for (; listed < op->impurity_count; listed++) {
        const spt_given_matrix *block = &op->impurities[listed];
        parts[listed] = (spt_range){block->at, block->at + (int64_t)block->matrix.order};
    }
    if (radius > 0 || op->split || op->domain == SPT_HALF_LINE) {
        parts[listed++] = (spt_range){radius > 0 ? 1 - radius : 0, radius};
    }
    qsort(parts, listed, sizeof *parts, by_start);
    for (size_t i = 0; i < listed; i++) {
        const spt_range part = {
            spt_max(parts[i].lo - margin, op->domain == SPT_LINE ? -SPT_FAR : 0),
            parts[i].hi + margin};
        if (*count > 0 && part.lo <= parts[*count - 1].hi) {
            parts[*count - 1].hi = spt_max(parts[*count - 1].hi, part.hi);
        } else {
            parts[(*count)++] = part;
        }
    }
    return parts;
}

int spt_far_sides(const spt_dependence *dependence)
{
    const spt_operator *op = dependence->op;
    return op->domain == SPT_LINE && (op->split || dependence->has_slow) ? 2 : 1;
}

static bool has_settled(const spt_dependence *dependence, int64_t radius, double excess)
{
    const spt_column_site site = {.from = (double)radius};
    return spt_dependence_spread(dependence, site).radius <= dependence->noise + excess;
}

int64_t spt_settling_radius(const spt_dependence *dependence, double excess, int64_t most)
{
    /* The search stops within this share of the answer. */
    enum { PARTS = 16 };
    if (!dependence->has_slow) {
        return 0;
    }
    int64_t low = 0;
    int64_t high = 1;
    while (high < most && !has_settled(dependence, high, excess)) {
        low = high;
        high = spt_min(2 * high, most);
    }
    while (high - low > 1 + low / PARTS) {
        const int64_t middle = low + (high - low) / 2;
        *(has_settled(dependence, middle, excess) ? &high : &low) = middle;
    }
    return high;
}
