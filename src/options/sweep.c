/* Reads --sweep NAME=FROM:TO:COUNT and --sweep NAME=A,B,C. */
#include "base/limits.h"
#include "base/memory.h"
#include "base/text.h"
#include "formula/formula.h"
#include "options/scan.h"
#include "options/table.h"

#include <string.h>

static const char USAGE[] = "NAME=FROM:TO:COUNT or NAME=A,B,C, as in g=0:1:5";

typedef struct reader {
    const spt_option *option;
    const char *value;
    const char *at;
} reader;

/* A real number or a formula without names, up to the next comma or colon, which is not passed. */
static spt_status read_real(reader *in, double *number, spt_error *error)
{
    const size_t length = strcspn(in->at, ",:");
    char *text = strndup(in->at, length);
    if (text == NULL) {
        return SPT_OUT_OF_MEMORY(error);
    }
    in->at += length;
    spt_error why;
    spt_formula formula = {0};
    const spt_status status = spt_formula_parse(text, 0, (spt_place){0}, &formula, &why);
    const double complex z = status == SPT_OK ? spt_formula_value(&formula, 0) : 0;
    spt_formula_free(&formula);
    free(text);
    if (status == SPT_BAD_INPUT) {
        return spt_option_refuse(in->option, in->value, error, "%s; %.200s", USAGE, why.message);
    }
    if (status != SPT_OK) {
        return SPT_OUT_OF_MEMORY(error);
    }
    *number = creal(z) + 0; /* not -0 */
    return cimag(z) == 0 && fabs(creal(z)) <= SPT_MAX_MAGNITUDE
               ? SPT_OK
               : spt_option_refuse(in->option, in->value, error, "real values of size at most %g",
                                   SPT_MAX_MAGNITUDE);
}

/* The shortest decimal within rounding of the i-th of `count` even values, so that 0:1:11 has 0.3
 * and not 0.30000000000000004. */
static double even_value(double from, double to, int64_t i, int64_t count)
{
    if (i == 0 || i == count - 1) {
        return i == 0 ? from : to;
    }
    const double value = from + (to - from) * (double)i / (double)(count - 1);
    const double rounding = 2 * DBL_EPSILON * fmax(fabs(from), fabs(to));
    for (int digits = 1; fabs(value) > rounding && digits < DBL_DIG; digits++) {
        char text[32];
        (void)spt_format(text, sizeof text, "%.*g", digits, value);
        if (fabs(spt_strtod(text, NULL) - value) <= rounding) {
            return spt_strtod(text, NULL);
        }
    }
    return fabs(value) > rounding ? value : 0;
}

static spt_status read_range(reader *in, double from, spt_doubles *values, spt_error *error)
{
    double to = 0;
    int64_t count = 0;
    SPT_TRY(read_real(in, &to, error));
    if (!spt_scan_literal(&in->at, ":") || !spt_scan_integer(&in->at, 2, SPT_MAX_SWEEP, &count) ||
        !spt_scan_end(in->at)) {
        return spt_option_refuse(in->option, in->value, error,
                                 "NAME=FROM:TO:COUNT, where COUNT is the number of values, from 2 "
                                 "to %d",
                                 SPT_MAX_SWEEP);
    }
    for (int64_t i = 0; i < count; i++) {
        if (!spt_doubles_add(values, even_value(from, to, i, count))) {
            return SPT_OUT_OF_MEMORY(error);
        }
    }
    return SPT_OK;
}

static spt_status read_values(reader *in, spt_doubles *values, spt_error *error)
{
    do {
        double number = 0;
        SPT_TRY(read_real(in, &number, error));
        if (values->count == 0 && spt_scan_literal(&in->at, ":")) {
            return read_range(in, number, values, error);
        }
        if (values->count == SPT_MAX_SWEEP) {
            return spt_option_refuse(in->option, in->value, error, "at most %d values",
                                     SPT_MAX_SWEEP);
        }
        if (!spt_doubles_add(values, number)) {
            return SPT_OUT_OF_MEMORY(error);
        }
    } while (spt_scan_literal(&in->at, ","));
    return spt_scan_end(in->at) ? SPT_OK
                                : spt_option_refuse(in->option, in->value, error, "%s", USAGE);
}

void spt_parameter_values_free(spt_parameter_values *sweep)
{
    free(sweep->name);
    spt_doubles_free(&sweep->values);
    *sweep = (spt_parameter_values){0};
}

spt_status spt_parse_sweep(const spt_option *option, const char *value, spt_options *options,
                           spt_error *error)
{
    const char *name = value + strspn(value, " ");
    const size_t length = strcspn(name, " =");
    reader in = {option, value, name + length};
    if (length == 0 || length > SPT_MAX_LABEL || !spt_scan_literal(&in.at, "=")) {
        return spt_option_refuse(option, value, error, "%s", USAGE);
    }
    spt_parameter_values sweep = {.name = strndup(name, length)};
    spt_status status =
        sweep.name != NULL ? read_values(&in, &sweep.values, error) : SPT_OUT_OF_MEMORY(error);
    if (status == SPT_OK && options->sweep.name != NULL &&
        strcmp(options->sweep.name, sweep.name) != 0) {
        status = SPT_FAIL(error, SPT_BAD_INPUT,
                          "--sweep varies one parameter, not both %.60s and %.60s; fix one of them "
                          "with --set",
                          options->sweep.name, sweep.name);
    }
    spt_parameter_values_free(status == SPT_OK ? &options->sweep : &sweep);
    if (status == SPT_OK) {
        options->sweep = sweep;
    }
    return status;
}
