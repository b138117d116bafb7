/* Parsers for the values of the jobs' options. */
#include "base/error.h"
#include "base/limits.h"
#include "base/text.h"
#include "options/scan.h"
#include "options/table.h"

#include <string.h>

_Static_assert(sizeof(spt_method) == sizeof(int) && sizeof(spt_truncation) == sizeof(int),
               "a choice is stored as an int");

static void store(const spt_option *option, spt_options *options, const void *value, size_t size)
{
    memcpy((char *)options + option->field, value, size);
}

spt_status spt_option_refuse(const spt_option *option, const char *value, spt_error *error,
                             const char *expected, ...)
{
    char wanted[300];
    va_list arguments;
    va_start(arguments, expected);
    (void)spt_vformat(wanted, sizeof wanted, expected, arguments);
    va_end(arguments);
    return SPT_FAIL(error, SPT_BAD_INPUT, "%s%s '%.80s': expected %s",
                    spt_option_dashes(option->info.name), option->info.name, value, wanted);
}

spt_status spt_option_refuse_name(const spt_option *option, const char *value, spt_error *error)
{
    size_t count = 0;
    while (option->names[count] != NULL) {
        count++;
    }
    const char *near = spt_nearest_word(value, option->names, count);
    if (near == NULL) {
        return spt_option_refuse(option, value, error, "%s", option->info.value);
    }
    return spt_option_refuse(option, value, error, "%s; did you mean '%s'?", option->info.value,
                             near);
}

/* The text is kept among the given options, and nowhere else. */
spt_status spt_parse_text(const spt_option *option, const char *value, spt_options *options,
                          spt_error *error)
{
    (void)options;
    return *value != '\0' ? SPT_OK : spt_option_refuse(option, value, error, "a name");
}

spt_status spt_parse_set(const spt_option *option, const char *value, spt_options *options,
                         spt_error *error)
{
    const char *equals = strchr(value, '=');
    if (equals == NULL || equals == value || equals[1] == '\0') {
        return spt_option_refuse(option, value, error, "a parameter and its value, such as g=0.5");
    }
    options->sets_parameters = true;
    return SPT_OK;
}

spt_status spt_parse_switch(const spt_option *option, const char *value, spt_options *options,
                            spt_error *error)
{
    static const char *const words[] = {"no", "yes", "off", "on", "false", "true", "0", "1", NULL};
    const char *at = value;
    int index = 0;
    if (!spt_scan_name(&at, words, &index) || !spt_scan_end(at)) {
        return spt_option_refuse(option, value, error, "yes or no");
    }
    const bool on = index % 2 == 1;
    store(option, options, &on, sizeof on);
    return SPT_OK;
}

spt_status spt_parse_int(const spt_option *option, const char *value, spt_options *options,
                         spt_error *error)
{
    const char *at = value;
    int64_t wide = 0;
    if (!spt_scan_integer(&at, option->low, option->high, &wide) || !spt_scan_end(at)) {
        return spt_option_refuse(option, value, error, "a whole number from %g to %g", option->low,
                                 option->high);
    }
    const int number = (int)wide;
    store(option, options, &number, sizeof number);
    return SPT_OK;
}

spt_status spt_parse_offset(const spt_option *option, const char *value, spt_options *options,
                            spt_error *error)
{
    SPT_TRY(spt_parse_int(option, value, options, error));
    options->has_offset = true;
    return SPT_OK;
}

spt_status spt_parse_real(const spt_option *option, const char *value, spt_options *options,
                          spt_error *error)
{
    const char *at = value;
    double number = 0;
    if (spt_scan_option_real(&at, &number) && spt_scan_end(at) && number > 0 &&
        number >= option->low && number <= option->high) {
        store(option, options, &number, sizeof number);
        return SPT_OK;
    }
    if (option->low > 0) {
        return spt_option_refuse(option, value, error, "a number from %g to %g", option->low,
                                 option->high);
    }
    return spt_option_refuse(option, value, error, "a positive number, at most %g", option->high);
}

spt_status spt_parse_choice(const spt_option *option, const char *value, spt_options *options,
                            spt_error *error)
{
    const char *at = value;
    int index = 0;
    if (!spt_scan_name(&at, option->names, &index) || !spt_scan_end(at)) {
        return spt_option_refuse_name(option, value, error);
    }
    store(option, options, &index, sizeof index);
    return SPT_OK;
}

/* Adds an item unless the list has it; false if the list is full. */
static bool add_once(void *items, size_t *count, const void *item, size_t size)
{
    char *slot = items;
    for (size_t i = 0; i < *count; i++, slot += size) {
        if (memcmp(slot, item, size) == 0) {
            return true;
        }
    }
    if (*count == SPT_MAX_LIST) {
        return false;
    }
    memcpy(slot, item, size);
    ++*count;
    return true;
}

spt_status spt_parse_eps(const spt_option *option, const char *value, spt_options *options,
                         spt_error *error)
{
    spt_reals list = {0};
    const char *at = value;
    bool good = true;
    do {
        double eps = 0;
        good = spt_scan_option_real(&at, &eps) && eps > 0;
        if (good && !add_once(list.at, &list.count, &eps, sizeof eps)) {
            return spt_option_refuse(option, value, error, "at most %d values", SPT_MAX_LIST);
        }
    } while (good && spt_scan_literal(&at, ","));
    if (!good || !spt_scan_end(at)) {
        return spt_option_refuse(option, value, error,
                                 "positive numbers up to %g, as in 0.1 or 0.1,0.01",
                                 SPT_MAX_MAGNITUDE);
    }
    options->eps = list;
    return SPT_OK;
}

static bool may_be_infinite(const spt_option *option)
{
    return option->field == offsetof(spt_options, blocks);
}

static bool scan_item(const spt_option *option, const char **at, int64_t *item)
{
    static const char *const endless[] = {"inf", "infinity", NULL};
    int index = 0;
    if (option->names != NULL) {
        const bool known = spt_scan_name(at, option->names, &index);
        *item = index;
        return known;
    }
    if (may_be_infinite(option) && spt_scan_name(at, endless, &index)) {
        *item = SPT_INFINITE;
        return true;
    }
    return spt_scan_integer(at, option->low, option->high, item);
}

spt_status spt_parse_list(const spt_option *option, const char *value, spt_options *options,
                          spt_error *error)
{
    spt_integers list = {0};
    const char *at = value;
    bool good = true;
    do {
        int64_t item = 0;
        good = scan_item(option, &at, &item);
        if (good && !add_once(list.at, &list.count, &item, sizeof item)) {
            return spt_option_refuse(option, value, error, "at most %d values", SPT_MAX_LIST);
        }
    } while (good && spt_scan_literal(&at, ","));
    if (good && spt_scan_end(at)) {
        store(option, options, &list, sizeof list);
        return SPT_OK;
    }
    if (option->names != NULL) {
        return spt_option_refuse_name(option, value, error);
    }
    return spt_option_refuse(option, value, error, "a whole number from %g to %g%s", option->low,
                             option->high, may_be_infinite(option) ? ", or inf" : "");
}

spt_status spt_option_box(const spt_option *option, const char *value, spt_box *box,
                          spt_error *error)
{
    const char *at = value;
    double sides[4] = {0};
    bool good = spt_scan_option_real(&at, &sides[0]);
    for (int i = 1; good && i < 4; i++) {
        good = spt_scan_literal(&at, ",") && spt_scan_option_real(&at, &sides[i]);
    }
    if (!good || !spt_scan_end(at)) {
        return spt_option_refuse(option, value, error, "four numbers x0,x1,y0,y1, as in -2,2,-1,1");
    }
    if (sides[0] >= sides[1] || sides[2] >= sides[3]) {
        return spt_option_refuse(option, value, error, "x0,x1,y0,y1 with x0 < x1 and y0 < y1");
    }
    *box = (spt_box){sides[0], sides[1], sides[2], sides[3]};
    return SPT_OK;
}

spt_status spt_parse_region(const spt_option *option, const char *value, spt_options *options,
                            spt_error *error)
{
    SPT_TRY(spt_option_box(option, value, &options->region, error));
    options->has_region = true;
    return SPT_OK;
}

spt_status spt_parse_at(const spt_option *option, const char *value, spt_options *options,
                        spt_error *error)
{
    const char *at = value;
    double complex z = 0;
    if (!spt_scan_point(&at, &z) || !spt_scan_end(at)) {
        return spt_option_refuse(option, value, error,
                                 "one complex number of size at most %g, as in 2+0.5i",
                                 SPT_MAX_MAGNITUDE);
    }
    return spt_points_add(&options->at, z) ? SPT_OK : SPT_OUT_OF_MEMORY(error);
}

spt_status spt_parse_sites(const spt_option *option, const char *value, spt_options *options,
                           spt_error *error)
{
    const double farthest = 1e15; /* past any operator's ends and impurities, and still exact */
    const char *at = value;
    int64_t first = 0;
    int64_t last = 0;
    if (!spt_scan_integer(&at, -farthest, farthest, &first) || !spt_scan_literal(&at, ",") ||
        !spt_scan_integer(&at, (double)first, farthest, &last) || !spt_scan_end(at)) {
        return spt_option_refuse(option, value, error, "two whole numbers A,B with A <= B");
    }
    options->has_sites = true;
    options->sites[0] = first;
    options->sites[1] = last;
    return SPT_OK;
}

spt_status spt_parse_grid_size(const spt_option *option, const char *value, spt_options *options,
                               spt_error *error)
{
    const char *at = value;
    int64_t nx = 0;
    bool good = spt_scan_integer(&at, 2, SPT_MAX_GRID_POINTS, &nx);
    int64_t ny = nx;
    if (good && (spt_scan_literal(&at, ",") || spt_scan_literal(&at, "x"))) {
        good = spt_scan_integer(&at, 2, SPT_MAX_GRID_POINTS, &ny);
    }
    if (!good || !spt_scan_end(at) || nx * ny > SPT_MAX_GRID_POINTS) {
        return spt_option_refuse(option, value, error,
                                 "NX,NY, each at least 2, within the limit of %d points in all",
                                 SPT_MAX_GRID_POINTS);
    }
    options->nx = (int)nx;
    options->ny = (int)ny;
    return SPT_OK;
}
