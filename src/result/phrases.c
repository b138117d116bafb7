/* Numbers as a summary gives them. */
#include "result/summary.h"

#include <string.h>

enum { LEAST_DIGITS = 4, BOX_DIGITS = 5 };

void spt_text_rounded(spt_text *text, double value, int digits, bool up)
{
    if (!isfinite(value)) {
        spt_text_add(text, value < 0 ? "-infinity" : "infinity");
        return;
    }
    char nearest[32];
    (void)spt_format(nearest, sizeof nearest, "%.*e", digits - 1, fabs(value));
    double shown = spt_strtod(nearest, NULL);
    const bool away = up == (value > 0); /* from zero */
    if (away ? shown < fabs(value) : shown > fabs(value)) {
        /* Below a power of ten, the last digit is worth a tenth as much. */
        const char *mark = strchr(nearest, 'e');
        const bool decade =
            !away && nearest[0] == '1' && nearest + 1 + strspn(nearest + 1, ".0") == mark;
        const double unit = pow(10, spt_strtod(mark + 1, NULL) - (digits - 1) - decade);
        shown += away ? unit : -unit;
    }
    spt_text_printf(text, "%.*g", digits, value < 0 ? -shown : shown);
}

/* So many digits show the first two of the difference. */
int spt_digits_between(double low, double high, int least)
{
    const double needed = 2 + floor(log10(fmax(fabs(low), fabs(high)))) - floor(log10(high - low));
    return isfinite(needed) ? (int)fmin(fmax(needed, least), DBL_DIG - 1) : least;
}

void spt_text_range(spt_text *text, double lower, double upper)
{
    const int digits =
        spt_digits_between(lower, upper, lower == upper ? SPT_SUMMARY_DIGITS : LEAST_DIGITS);
    spt_text_rounded(text, lower, digits, false);
    spt_text_add(text, isfinite(upper) ? " to " : " or more");
    if (isfinite(upper)) {
        spt_text_rounded(text, upper, digits, true);
    }
}

void spt_text_point(spt_text *text, double complex z)
{
    spt_text_printf(text, "z = %.15g%+.15gi: ", creal(z), cimag(z));
}

void spt_text_box(spt_text *text, spt_box box)
{
    const int across = spt_digits_between(box.x0, box.x1, BOX_DIGITS);
    const int up = spt_digits_between(box.y0, box.y1, BOX_DIGITS);
    spt_text_printf(text, "Re %.*g to %.*g, Im %.*g to %.*g", across, box.x0, across, box.x1, up,
                    box.y0, up, box.y1);
}

void spt_text_count(spt_text *text, size_t count, const char *noun)
{
    if (count == 0) {
        spt_text_printf(text, "no %ss", noun);
    } else {
        spt_text_printf(text, "%zu %s%s", count, noun, count == 1 ? "" : "s");
    }
}
