/* The public functions that draw a result. */
#include "base/error.h"
#include "plot/glyphs.h"
#include "plot/gnuplot.h"
#include "plot/page.h"
#include "result/files.h"
#include "sweep/folders.h"

#include <string.h>

static spt_status apply_style(const spt_settings *settings, spt_options *options, spt_error *error)
{
    for (size_t i = 0; i < settings->count; i++) {
        const spt_setting *setting = &settings->at[i];
        if (spt_option_is_style(setting->name) || strcmp(setting->name, "triangles") == 0) {
            SPT_TRY(spt_options_set(options, setting->name, setting->value, error));
        }
    }
    return SPT_OK;
}

/* The figure options stored in the result, and over them those given now. */
static spt_status merge_style(const spt_result *result, const spt_options *given,
                              spt_options *merged, spt_error *error)
{
    SPT_TRY(apply_style(&result->options, merged, error));
    const bool kept_triangles = merged->triangles;
    if (given != NULL) {
        SPT_TRY(apply_style(&given->given, merged, error));
    }
    if (merged->triangles && !kept_triangles) {
        return SPT_FAIL(error, SPT_BAD_INPUT,
                        "--triangles: this result holds none; trace it again with --triangles");
    }
    return SPT_OK;
}

static spt_status stage_figure(const spt_result *result, spt_options *options, spt_stage *stage,
                               spt_error *error)
{
    SPT_TRY(spt_spell_missing_glyphs(&options->style, result->name, stage->staging, error));
    spt_page page = spt_page_new(options->style.formats);
    result->job->figure(result, options, &page);
    const spt_status status = spt_stage_put(stage, SPT_DATA_FILE, &page.data, error);
    if (status != SPT_OK) {
        spt_text_free(&page.script);
        return status;
    }
    SPT_TRY(spt_stage_put(stage, SPT_SCRIPT_FILE, &page.script, error));
    const bool *formats = options->style.formats;
    if (memchr(formats, true, sizeof options->style.formats) == NULL) {
        return SPT_OK;
    }
    return spt_gnuplot_run(stage, formats, error);
}

static spt_status fill_stage(const spt_result *result, spt_options *options, bool with_result,
                             spt_stage *stage, spt_error *error)
{
    if (with_result) {
        SPT_TRY(spt_result_stage(result, stage, error));
    }
    const spt_status drawn = stage_figure(result, options, stage, error);
    /* A fault of gnuplot's must not cost the user a long computation. */
    if (drawn == SPT_OK || drawn == SPT_NO_GNUPLOT || drawn == SPT_FAILED) {
        SPT_TRY(with_result ? spt_result_commit(result, stage, error)
                            : spt_stage_commit(stage, error));
    }
    return drawn;
}

static spt_status publish(const spt_result *result, const spt_options *given, const char *folder,
                          bool with_result, spt_error *error)
{
    if (result == NULL) {
        return SPT_FAIL(error, SPT_BAD_INPUT, "there is no result to draw");
    }
    if (result->job->figure == NULL) {
        return SPT_FAIL(error, SPT_BAD_INPUT, "a result of %s has no figure",
                        result->job->info.name);
    }
    spt_options *options = NULL;
    SPT_TRY(spt_options_new(&options, error));
    spt_status status = merge_style(result, given, options, error);
    if (status == SPT_OK) {
        spt_stage stage;
        status = spt_stage_open(&stage, folder, error);
        if (status == SPT_OK) {
            status = fill_stage(result, options, with_result, &stage, error);
        }
        spt_stage_close(&stage);
    }
    spt_options_free(options);
    return status;
}

spt_status spt_result_plot(const spt_result *result, const spt_options *options, const char *folder,
                           spt_error *error)
{
    return publish(result, options, folder, false, error);
}

spt_status spt_result_save(const spt_result *result, const spt_options *options, const char *folder,
                           spt_error *error)
{
    return publish(result, options, folder, true, error);
}
