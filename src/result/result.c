#include "result/result.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/text.h"
#include "result/schema.h"

#include <string.h>

static bool remember(spt_result *result, const char *name, const char *source,
                     const spt_settings *options)
{
    result->name = strdup(name != NULL ? name : "");
    result->source = source != NULL ? strdup(source) : NULL;
    bool good = result->name != NULL && (source == NULL || result->source != NULL);
    for (size_t i = 0; good && options != NULL && i < options->count; i++) {
        good = spt_settings_add(&result->options, options->at[i].name, options->at[i].value);
    }
    return good;
}

bool spt_result_set_job(spt_result *result, const spt_job_type *job)
{
    result->job = job;
    result->own = job->own_size > 0 ? spt_allocate(1, job->own_size) : NULL;
    return job->own_size == 0 || result->own != NULL;
}

spt_status spt_result_new(const spt_job_type *job, const char *name, const char *source,
                          const spt_settings *options, spt_result **result, spt_error *error)
{
    *result = NULL;
    spt_result *fresh = spt_allocate(1, sizeof *fresh);
    if (fresh == NULL || !spt_result_set_job(fresh, job) ||
        !remember(fresh, name, source, options)) {
        spt_result_free(fresh);
        return SPT_OUT_OF_MEMORY(error);
    }
    fresh->heading.offset = -1;
    *result = fresh;
    return SPT_OK;
}

spt_status spt_result_add_note(spt_result *result, spt_error *error, const char *format, ...)
{
    spt_text text = {0};
    va_list arguments;
    va_start(arguments, format);
    spt_text_vprintf(&text, format, arguments);
    va_end(arguments);
    char *note = spt_text_take(&text);
    if (note == NULL) {
        return SPT_OUT_OF_MEMORY(error);
    }
    for (size_t i = 0; i < result->note_count; i++) {
        if (strcmp(result->notes[i], note) == 0) {
            free(note);
            return SPT_OK;
        }
    }
    char **notes = realloc(result->notes, (result->note_count + 1) * sizeof *notes);
    if (notes == NULL) {
        free(note);
        return SPT_OUT_OF_MEMORY(error);
    }
    notes[result->note_count++] = note;
    result->notes = notes;
    return SPT_OK;
}

spt_status spt_result_add_level_note(spt_result *result, double eps, const char *text,
                                     spt_error *error)
{
    static const char lead[] = "at eps = ";
    for (size_t i = 0; i < result->note_count; i++) {
        const char *note = result->notes[i];
        const char *colon = strstr(note, ": ");
        if (strncmp(note, lead, strlen(lead)) == 0 && colon != NULL &&
            strcmp(colon + 2, text) == 0) {
            spt_text longer = {0};
            spt_text_printf(&longer, "%.*s, %g%s", (int)(colon - note), note, eps, colon);
            char *fresh = spt_text_take(&longer);
            if (fresh == NULL) {
                return SPT_OUT_OF_MEMORY(error);
            }
            free(result->notes[i]);
            result->notes[i] = fresh;
            return SPT_OK;
        }
    }
    return spt_result_add_note(result, error, "%s%g: %s", lead, eps, text);
}

static spt_status replace_line(char **kept, const char *line, spt_error *error)
{
    const bool given = line != NULL && line[0] != '\0';
    char *copy = given ? strdup(line) : NULL;
    if (given && copy == NULL) {
        return SPT_OUT_OF_MEMORY(error);
    }
    free(*kept);
    *kept = copy;
    return SPT_OK;
}

spt_status spt_result_set_description(spt_result *result, const char *line, spt_error *error)
{
    return replace_line(&result->description, line, error);
}

spt_status spt_result_set_proviso(spt_result *result, const char *line, spt_error *error)
{
    return replace_line(&result->proviso, line, error);
}

/* The resolvent is the Laplace transform of exp(tA), and the series in A^k / z^(k + 1), so
 *
 *     sup ||exp(tA)|| >= abscissa / eps,        sup ||A^k|| >= (radius - 1) / eps.
 *
 * Both suprema are at least ||I|| = 1. */
static double growth(spt_enclosure reach, double stable_up_to, double eps)
{
    return reach.known ? fmax(1, (reach.lower - stable_up_to) / eps) : NAN;
}

double spt_level_exp_growth(const spt_level *level)
{
    return growth(level->abscissa, 0, level->eps);
}

double spt_level_power_growth(const spt_level *level)
{
    return growth(level->radius, 1, level->eps);
}

size_t spt_set_holes(const spt_set *set)
{
    size_t holes = 0;
    for (size_t i = 0; i < set->curves.count; i++) {
        holes += set->curves.at[i].hole;
    }
    return holes;
}

const char *spt_result_note(const spt_result *result, size_t index)
{
    return result != NULL && index < result->note_count ? result->notes[index] : NULL;
}

const spt_level *spt_result_level(const spt_result *result, size_t index)
{
    if (result->comparison.row_count > 0) {
        return index < result->comparison.row_count ? &result->comparison.rows[index].level : NULL;
    }
    return index < result->level_count ? &result->levels[index] : NULL;
}

static const spt_set *set_of(const spt_result *result, size_t level, spt_which which)
{
    const spt_level *sets = result != NULL ? spt_result_level(result, level) : NULL;
    if (sets == NULL || (which != SPT_INNER && which != SPT_OUTER)) {
        return NULL;
    }
    return which == SPT_INNER ? &sets->inner : &sets->outer;
}

static const spt_complex *lend(const spt_points *points, size_t *count)
{
    if (count != NULL) {
        *count = points != NULL ? points->count : 0;
    }
    return points != NULL ? (const spt_complex *)points->at : NULL;
}

const spt_complex *spt_result_curve(const spt_result *result, size_t level, spt_which which,
                                    size_t curve, size_t *count)
{
    const spt_set *set = set_of(result, level, which);
    return lend(set != NULL && curve < set->curves.count ? &set->curves.at[curve].points : NULL,
                count);
}

const spt_complex *spt_result_line(const spt_result *result, size_t level, spt_which which,
                                   size_t line, size_t *count)
{
    const spt_set *set = set_of(result, level, which);
    return lend(set != NULL && line < set->lines.count ? &set->lines.at[line].points : NULL, count);
}

const spt_complex *spt_result_dots(const spt_result *result, size_t level, spt_which which,
                                   size_t *count)
{
    const spt_set *set = set_of(result, level, which);
    return lend(set != NULL ? &set->dots : NULL, count);
}

double complex spt_result_grid_point(const spt_result *result, int ix, int iy)
{
    const spt_box *box = &result->heading.region;
    const int last_x = result->grid.nx - 1;
    const int last_y = result->grid.ny - 1;
    return CMPLX(ix == last_x ? box->x1 : box->x0 + (box->x1 - box->x0) * ix / last_x,
                 iy == last_y ? box->y1 : box->y0 + (box->y1 - box->y0) * iy / last_y);
}

static void free_level(spt_level *level)
{
    spt_set_free(&level->inner);
    spt_set_free(&level->outer);
}

void spt_result_free(spt_result *result)
{
    if (result == NULL) {
        return;
    }
    for (size_t i = 0; i < result->note_count; i++) {
        free(result->notes[i]);
    }
    for (size_t i = 0; i < result->level_count; i++) {
        free_level(&result->levels[i]);
    }
    for (size_t i = 0; i < result->comparison.row_count; i++) {
        free_level(&result->comparison.rows[i].level);
        free(result->comparison.rows[i].remark);
    }
    if (result->own != NULL) {
        spt_json_fields_free(result->job->fields, result->own);
        free(result->own);
    }
    free(result->name);
    free(result->source);
    free(result->description);
    free(result->proviso);
    free(result->swept);
    spt_settings_free(&result->options);
    free(result->notes);
    free(result->levels);
    free(result->points);
    free(result->grid.lower);
    free(result->grid.upper);
    free(result->comparison.rows);
    spt_curves_free(&result->symbol);
    spt_points_free(&result->eigenvalues);
    spt_points_free(&result->section);
    spt_doubles_free(&result->eigenvalue_errors);
    spt_doubles_free(&result->section_errors);
    free(result);
}
