/* The line below a figure that says what it was computed with. */
#include "plot/figure.h"

/* Digits: all of a parameter that the user may have typed, a few of a computed one, and all of a
 * count. */
enum { TYPED = 6, COMPUTED = 3, COUNTED = 13 };

void spt_caption_add(spt_legend *caption, const char *name, double value, int digits)
{
    spt_words words = {0};
    spt_words_printf(&words, "%s", name);
    spt_words_number(&words, value, digits);
    spt_legend_add(caption, &words, NULL, NULL);
}

void spt_caption_add_eps(spt_legend *caption, const spt_level *level)
{
    if (level != NULL) {
        spt_caption_add(caption, "$E = $", level->eps, TYPED);
    }
}

void spt_caption_add_windows(spt_legend *caption, const spt_heading *heading, const char *lead)
{
    spt_words words = {0};
    if (heading->rows > 0 && heading->rows != heading->order) {
        spt_words_printf(&words, "a matrix of size $%.0f*%.0f$", (double)heading->rows,
                         (double)heading->order);
        spt_legend_add(caption, &words, NULL, NULL);
        return;
    }
    if (heading->order > 0) {
        spt_caption_add(caption, "a matrix of order ", (double)heading->order, COUNTED);
        return;
    }
    spt_words_printf(&words, "%s$d = %d$", lead, heading->d);
    spt_legend_add(caption, &words, NULL, NULL);
    if (heading->b != heading->d) {
        spt_caption_add(caption, "$b = $", heading->b, COUNTED);
    }
    spt_caption_add(caption, "$N = $", heading->endless ? INFINITY : (double)heading->blocks,
                    COUNTED);
    spt_caption_add(caption, heading->eta_kind == SPT_ETA_ESTIMATED ? "estimated $H = $" : "$H = $",
                    heading->eta, COMPUTED);
    if (heading->no_outer_bound) {
        spt_legend_say(caption, "no outer bound", NULL);
        return;
    }
    /* Endless windows leave no delta, and then the two bounds are one. */
    if (!heading->endless) {
        spt_caption_add(caption, "$D = $", heading->delta, COMPUTED);
    }
    if (heading->offset >= 0) {
        spt_caption_add(caption, "offset ", heading->offset, COUNTED);
    }
    if (heading->bound == SPT_NO_BOUND || (heading->bound == SPT_QUADRATIC && !heading->endless)) {
        spt_legend_say(caption,
                       heading->bound == SPT_QUADRATIC ? "quadratic bound" : "no enclosure", NULL);
    }
}
