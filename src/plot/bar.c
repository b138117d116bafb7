#include "plot/bar.h"

/* In ems: from the axes to the blocks, to their labels, and from those to the middle of the name.
 */
static const double TO_BLOCKS = 0.9;
static const double TO_LABELS = 2.3;
static const double TO_NAME = 1;
static const double BLOCK_WIDTH = 1;
static const double LABEL_HEIGHT = 1.15;

enum { MOST_DECIMALS = 4, ROUND_DIGITS = 2 };

static double exponent(const spt_bar *bar, size_t i)
{
    return log10(fmax(bar->at[i].eps, DBL_MIN));
}

/* None for powers of ten; otherwise enough to tell neighbours well apart. */
static int decimals_of(const spt_bar *bar)
{
    bool whole = true;
    double closest = 1;
    for (size_t i = 0; i < bar->count; i++) {
        whole = whole && fabs(exponent(bar, i) - round(exponent(bar, i))) < 1e-3;
        closest = i > 0 ? fmin(closest, exponent(bar, i) - exponent(bar, i - 1)) : closest;
    }
    const double needed = ceil(-log10(fmax(closest, DBL_MIN) / 2));
    return whole && closest > 0.5 ? 0 : (int)fmin(needed, MOST_DECIMALS);
}

/* Levels such as 0.3 and 0.03 are shorter and more exact than their logarithms. */
static bool names_eps(const spt_bar *bar)
{
    bool round_levels = decimals_of(bar) > 0;
    for (size_t i = 0; round_levels && i < bar->count; i++) {
        char text[32];
        (void)spt_format(text, sizeof text, "%.*g", ROUND_DIGITS, bar->at[i].eps);
        round_levels = spt_strtod(text, NULL) == bar->at[i].eps;
    }
    return round_levels;
}

static spt_words label_of(const spt_bar *bar, size_t i)
{
    spt_words words = {0};
    if (names_eps(bar)) {
        spt_words_number(&words, bar->at[i].eps, ROUND_DIGITS);
        return words;
    }
    const int decimals = decimals_of(bar);
    const double value = exponent(bar, i);
    /* Not "-0". */
    spt_words_printf(&words, "$%.*f$", decimals,
                     fabs(value) * pow(10, decimals) <= 0.5 ? 0 : value);
    return words;
}

double spt_bar_width(const spt_bar *bar)
{
    double widest = 0;
    for (size_t i = 0; i < bar->count; i++) {
        spt_words label = label_of(bar, i);
        widest = fmax(widest, label.width);
        spt_words_free(&label);
    }
    return bar->count > 0 ? TO_LABELS + widest + TO_NAME : 0;
}

void spt_bar_draw(const spt_bar *bar, const spt_box *axes, spt_page *page)
{
    if (bar->count == 0) {
        return;
    }
    const double em = page->em;
    const double height = (axes->y1 - axes->y0) / (double)bar->count;
    const size_t stride = (size_t)fmin(ceil(LABEL_HEIGHT * em / height), SPT_MAX_LIST);
    const double x0 = axes->x1 + TO_BLOCKS * em;
    for (size_t i = 0; i < bar->count; i++) {
        const double top = axes->y1 - (double)(i + 1) * height;
        const spt_pen pen = {.kind = SPT_FILL, .colour = bar->at[i].colour};
        spt_page_shape(page, &pen, (spt_box){x0, x0 + BLOCK_WIDTH * em, top, top + height});
        if ((bar->count - 1 - i) % stride == 0) {
            spt_words label = label_of(bar, i);
            spt_page_label(page, &label, axes->x1 + TO_LABELS * em, top + height / 2, SPT_FROM);
        }
    }
    spt_words name = {0};
    spt_words_printf(&name, names_eps(bar) ? "$E$" : "log$_{10}$ $E$");
    spt_page_label(page, &name, axes->x1 + spt_bar_width(bar) * em, (axes->y0 + axes->y1) / 2,
                   SPT_UPRIGHT);
}
