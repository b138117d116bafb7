#include "base/error.h"
#include "base/memory.h"
#include "base/text.h"
#include "options/table.h"

#include <string.h>

static const spt_style DEFAULT_STYLE = {
    .formats = {[SPT_PNG] = true},
    .width = 12,
    .font_size = 9,
    .dpi = 300,
    .symbol = true,
    .undecided = true,
    .legend = true,
    .caption = true,
};

spt_status spt_options_new(spt_options **options, spt_error *error)
{
    if (options == NULL) {
        return SPT_FAIL(error, SPT_BAD_INPUT, "spt_options_new: options is NULL");
    }
    *options = spt_allocate(1, sizeof **options);
    if (*options == NULL) {
        return SPT_OUT_OF_MEMORY(error);
    }
    (*options)->effort = 1;
    (*options)->style = DEFAULT_STYLE;
    return SPT_OK;
}

void spt_options_free(spt_options *options)
{
    if (options != NULL) {
        spt_points_free(&options->at);
        spt_parameter_values_free(&options->sweep);
        spt_style_clear_marks(&options->style);
        free(options->style.title);
        spt_settings_free(&options->given);
        free(options);
    }
}

static bool takes_points(const spt_option *option)
{
    return option->parse == spt_parse_at || option->parse == spt_parse_mark;
}

static void drop_setting(spt_settings *settings, size_t index)
{
    free(settings->at[index].name);
    free(settings->at[index].value);
    settings->count--;
    memmove(&settings->at[index], &settings->at[index + 1],
            (settings->count - index) * sizeof *settings->at);
}

/* Drops the setting that the last one replaces. */
static void drop_replaced(spt_settings *settings)
{
    const size_t last = settings->count - 1;
    for (size_t i = 0; i < last; i++) {
        if (strcmp(settings->at[i].name, settings->at[last].name) == 0) {
            drop_setting(settings, i);
            return;
        }
    }
}

static spt_status apply(const spt_option *option, const char *value, spt_options *options,
                        spt_error *error)
{
    if (option->parse == NULL) {
        return SPT_FAIL(error, SPT_BAD_INPUT, "--%s belongs to the command, not to the library",
                        option->info.name);
    }
    /* Recorded first, so that running out of memory cannot leave an option set but unrecorded. */
    if (!spt_settings_add(&options->given, option->info.name, value)) {
        return SPT_OUT_OF_MEMORY(error);
    }
    const spt_status status = option->parse(option, value, options, error);
    if (status != SPT_OK || option->field == offsetof(spt_options, threads)) {
        drop_setting(&options->given, options->given.count - 1);
    } else if (!takes_points(option) && option->parse != spt_parse_set) {
        drop_replaced(&options->given);
    }
    return status;
}

spt_status spt_options_set(spt_options *options, const char *name, const char *value,
                           spt_error *error)
{
    if (options == NULL || name == NULL || value == NULL) {
        return SPT_FAIL(error, SPT_BAD_INPUT, "spt_options_set: an argument is NULL");
    }
    const spt_option *option = NULL;
    SPT_TRY(spt_option_lookup(name, &option, error));
    return apply(option, value, options, error);
}

spt_status spt_options_set_numbers(spt_options *options, const char *name, const double *values,
                                   size_t count, spt_error *error)
{
    if (options == NULL || name == NULL || values == NULL) {
        return SPT_FAIL(error, SPT_BAD_INPUT, "spt_options_set_numbers: an argument is NULL");
    }
    const spt_option *option = NULL;
    SPT_TRY(spt_option_lookup(name, &option, error));
    const bool point = takes_points(option);
    if (point && count != 2) {
        return SPT_FAIL(error, SPT_BAD_INPUT, "--%s: a point is two numbers, not %zu", name, count);
    }
    spt_text text = {0};
    for (size_t i = 0; i < count; i++) {
        if (i > 0 && !(point && signbit(values[i]))) {
            spt_text_add(&text, point ? "+" : ",");
        }
        spt_text_number(&text, values[i]);
    }
    spt_text_add(&text, point ? "i" : "");
    char *value = spt_text_take(&text);
    if (value == NULL) {
        return SPT_OUT_OF_MEMORY(error);
    }
    const spt_status status = apply(option, value, options, error);
    free(value);
    return status;
}

void spt_options_on_progress(spt_options *options, spt_progress_fn progress, void *user)
{
    if (options != NULL) {
        options->progress = progress;
        options->progress_user = user;
    }
}

void spt_options_set_team(spt_options *options, int member, int members, spt_claim_fn claim,
                          spt_merge_fn merge, void *user)
{
    if (options != NULL) {
        const bool real = members > 1 && claim != NULL && merge != NULL;
        options->team = real ? (spt_team){member, members, claim, merge, user} : (spt_team){0};
    }
}
