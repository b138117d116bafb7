#include "result/files.h"

#include "base/error.h"
#include "base/unicode.h"
#include "result/owned.h"
#include "sweep/folders.h"

#include <string.h>

void spt_text_columns(spt_text *text, const double *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        spt_text_number(text, values[i]);
        spt_text_add(text, i + 1 < count ? " " : "\n");
    }
}

/* One block of a data file, which holds a comment before the first block. */
static void add_block(spt_text *text, size_t *blocks, const char *kind, const double complex *at,
                      size_t count, bool closed)
{
    spt_text_printf(text, "%s# %s\n", (*blocks)++ > 0 ? "\n" : "", kind);
    for (size_t i = 0; count > 0 && i < count + closed; i++) {
        spt_text_columns(text, (const double[]){creal(at[i % count]), cimag(at[i % count])}, 2);
    }
}

/* Unlike in JSON, a curve repeats its first point, so that any plotter closes it. */
static spt_status stage_set(const spt_set *set, const char *which, size_t index, double eps,
                            spt_stage *stage, spt_error *error)
{
    spt_text text = {0};
    spt_text_printf(&text, "# The %s set for eps = ", which);
    spt_text_number(&text, eps);
    spt_text_add(&text, ". Columns: re im\n");
    size_t blocks = 0;
    for (size_t c = 0; c < set->curves.count; c++) {
        const spt_curve *curve = &set->curves.at[c];
        add_block(&text, &blocks, curve->hole ? "hole" : "piece", curve->points.at,
                  curve->points.count, true);
    }
    for (size_t c = 0; c < set->lines.count; c++) {
        const spt_points *line = &set->lines.at[c].points;
        add_block(&text, &blocks, "line", line->at, line->count, false);
    }
    for (size_t i = 0; i < set->dots.count; i++) {
        add_block(&text, &blocks, "dot", &set->dots.at[i], 1, false);
    }
    char name[48];
    (void)spt_format(name, sizeof name, "%s-%zu.dat", which, index + 1);
    return spt_stage_put(stage, name, &text, error);
}

/* Quoted where a shell would need it, since people will paste the command. */
static void add_argument(spt_text *text, const char *word)
{
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzEN0123456789+-.,";
    const char *quote = word[strspn(word, plain)] == '\0' ? "" : "'";
    spt_text_add(text, quote);
    while (*word != '\0') {
        const uint32_t code = spt_utf8_next(&word);
        spt_utf8_append(text, spt_is_control(code) || code == '\'' ? ' ' : code);
    }
    spt_text_add(text, quote);
}

static void add_command(spt_text *text, const spt_result *result, const char *file)
{
    const spt_sweep_results *sweep = spt_sweep_of(result);
    const spt_job_type *job = (sweep != NULL ? spt_sweep_first(sweep) : result)->job;
    spt_text_printf(text, "#   spectrace %s %s", job->info.name, file);
    for (size_t i = 0; i < result->options.count; i++) {
        const spt_setting *setting = &result->options.at[i];
        const spt_option_info *info = NULL;
        if (spt_option_find(setting->name, &info, NULL) == SPT_OK &&
            !spt_option_is_style(info->name)) {
            spt_text_printf(text, " %s%s%s", spt_option_dashes(info->name), info->name,
                            info->value != NULL ? " " : "=");
            add_argument(text, setting->value);
        }
    }
    spt_text_add(text, "\n");
}

static spt_status stage_operator(const spt_result *result, spt_stage *stage, spt_error *error)
{
    const char *name = spt_operator_file_name(stage->folder);
    const char *source = result->source;
    /* A stored operator that was read again brings its old heading along. */
    if (strncmp(source, SPT_OPERATOR_MARK, strlen(SPT_OPERATOR_MARK)) == 0) {
        source += strlen(SPT_OPERATOR_MARK);
        if (source[0] == '#' && strchr(source, '\n') != NULL) {
            source = strchr(source, '\n') + 1;
        }
    }
    spt_text text = {0};
    spt_text_add(&text, SPT_OPERATOR_MARK);
    add_command(&text, result, name);
    spt_text_add(&text, source);
    return spt_stage_put(stage, name, &text, error);
}

spt_status spt_result_stage(const spt_result *result, spt_stage *stage, spt_error *error)
{
    spt_text text = {0};
    SPT_TRY(spt_result_json(result, &text.data, error));
    text.length = strlen(text.data);
    SPT_TRY(spt_stage_put(stage, SPT_RESULT_FILE, &text, error));
    if (result->source != NULL) {
        SPT_TRY(stage_operator(result, stage, error));
    }
    const spt_job_type *job = result->job;
    const spt_level *level = NULL;
    for (size_t i = 0; job->has_curves && (level = spt_result_level(result, i)) != NULL; i++) {
        SPT_TRY(stage_set(&level->inner, "inner", i, level->eps, stage, error));
        SPT_TRY(stage_set(&level->outer, "outer", i, level->eps, stage, error));
    }
    if (job->data == NULL) {
        return SPT_OK;
    }
    job->data(&text, result);
    return spt_stage_put(stage, job->info.data_file, &text, error);
}

spt_status spt_result_write(const spt_result *result, const char *folder, spt_error *error)
{
    if (result == NULL) {
        return SPT_FAIL(error, SPT_BAD_INPUT, "spt_result_write: result is NULL");
    }
    spt_stage stage;
    spt_status status = spt_stage_open(&stage, folder, error);
    if (status == SPT_OK) {
        status = spt_result_stage(result, &stage, error);
    }
    if (status == SPT_OK) {
        status = spt_result_commit(result, &stage, error);
    }
    spt_stage_close(&stage);
    return status;
}
