#include "plot/frame.h"

#include "base/box.h"

static const double MARGIN = 0.04;    /* of the content's longer side */
static const double FLATTEST = 0.4;   /* height over width, where we may choose */
static const double THINNEST = 0.05;  /* the shorter side over the longer, even where we may not */
static const double FARTHEST = 1e300; /* so that a side's length does not overflow */
static const double FINEST =
    1e-13; /* a side over its distance from 0, that doubles still resolve */

/* Ticks would need many digits if the view were farther from 0 than so many sides, or if its side
 * were outside this range; it is then shifted or scaled. */
static const double FAR_OFF = 1000;
static const double SHORTEST_PLAIN = 0.01;
static const double LONGEST_PLAIN = 1e4;

static const double CLOSEST_TICKS = 3.2; /* in ems */
static const double CLOSEST_UP = 1.4;
enum { MOST_TICKS = 12 };

static void widen(double *low, double *high, double length)
{
    const double extra = fmax(length - (*high - *low), 0) / 2;
    *low -= extra;
    *high += extra;
}

/* A box that has an area, and that doubles can resolve. */
static spt_box drawable(spt_box box, bool exact)
{
    if (!(box.x0 <= box.x1 && box.y0 <= box.y1)) {
        return (spt_box){-1, 1, -1, 1};
    }
    box =
        (spt_box){fmin(fmax(box.x0, -FARTHEST), FARTHEST), fmax(fmin(box.x1, FARTHEST), -FARTHEST),
                  fmin(fmax(box.y0, -FARTHEST), FARTHEST), fmax(fmin(box.y1, FARTHEST), -FARTHEST)};
    const double reach = spt_box_reach(box);
    double side = fmax(box.x1 - box.x0, box.y1 - box.y0);
    side = side > 0 ? fmax(side, fmax(FINEST * reach, 1 / FARTHEST)) : fmax(reach, 1);
    const double margin = exact ? 0 : 2 * MARGIN * side;
    widen(&box.x0, &box.x1, fmax(box.x1 - box.x0 + margin, THINNEST * side));
    widen(&box.y0, &box.y1, fmax(box.y1 - box.y0 + margin, THINNEST * side));
    return box;
}

double spt_round_step(double least)
{
    const double decade = pow(10, floor(log10(least)));
    const double ratio = least / decade;
    return decade * (ratio <= 1 ? 1 : ratio <= 2 ? 2 : ratio <= 5 ? 5 : 10);
}

/* A round number near a range that is far from zero for its length, else zero. */
static double round_origin(double low, double high, double side)
{
    const double decade = pow(10, ceil(log10(side)) + 1);
    const double middle = (low + high) / 2;
    return fabs(middle) > FAR_OFF * side ? decade * round(middle / decade) : 0;
}

static double complex coordinates(const spt_frame *frame, double complex z)
{
    return (z - frame->origin) / frame->unit;
}

static spt_ticks ticks_from(double least)
{
    const double step = spt_round_step(least);
    return (spt_ticks){step, (int)fmax(0, ceil(-log10(step) - 1e-9))};
}

static bool is_lone(spt_ticks ticks, double low, double high)
{
    return floor(high / ticks.step) <= ceil(low / ticks.step);
}

/* The width in ems of the longest tick label in a range. */
static double label_width(spt_ticks ticks, double low, double high)
{
    const double digits = floor(log10(fmax(fmax(-low, high), 1))) + 1 + ticks.decimals;
    return 0.64 * digits + (ticks.decimals > 0 ? 0.32 : 0) + (low < 0 ? 0.84 : 0);
}

/* Returns the width of the labels on the imaginary axis, in ems. */
static double choose_ticks(spt_frame *frame, double em)
{
    const spt_box *view = &frame->view;
    const double side = fmax(view->x1 - view->x0, view->y1 - view->y0);
    frame->origin =
        CMPLX(round_origin(view->x0, view->x1, side), round_origin(view->y0, view->y1, side));
    frame->power = side < SHORTEST_PLAIN || side > LONGEST_PLAIN ? (int)floor(log10(side / 2)) : 0;
    frame->unit = pow(10, frame->power);
    const double complex low = coordinates(frame, CMPLX(view->x0, view->y0));
    const double complex high = coordinates(frame, CMPLX(view->x1, view->y1));
    const double per_em = em / (frame->scale * frame->unit);
    frame->across = ticks_from(fmax(CLOSEST_TICKS * per_em, side / frame->unit / MOST_TICKS));
    const double needed = (label_width(frame->across, creal(low), creal(high)) + 1) * per_em;
    frame->across = needed > frame->across.step ? ticks_from(needed) : frame->across;
    /* A lone tick gives no scale, so then the next shorter step is taken, if its labels fit. */
    const spt_ticks usual = frame->across;
    const spt_ticks closer = ticks_from(0.35 * usual.step);
    const double ems = closer.step / per_em;
    const bool fit_across = ems >= label_width(closer, creal(low), creal(high)) + 0.3;
    frame->across = fit_across && is_lone(usual, creal(low), creal(high)) ? closer : usual;
    frame->up = ems >= CLOSEST_UP && is_lone(usual, cimag(low), cimag(high)) ? closer : usual;
    return label_width(frame->up, cimag(low), cimag(high));
}

spt_frame spt_frame_fit(spt_box content, bool exact, const spt_box *room, bool fill, double em)
{
    spt_frame frame = {0};
    const double height = fmax(room->y1 - room->y0 - SPT_BELOW_AXES * em, em);
    double labels = 2;
    /* The labels' width and the scale depend on each other; one correction is enough. */
    for (int pass = 0; pass < 2; pass++) {
        const double left = (labels + 2.9) * em;
        const double width = fmax(room->x1 - room->x0 - left - SPT_RIGHT_OF_AXES * em, em);
        spt_box view = drawable(content, exact);
        frame.scale = fmin(width / (view.x1 - view.x0), height / (view.y1 - view.y0));
        if (!exact) {
            widen(&view.x0, &view.x1, width / frame.scale);
            widen(&view.y0, &view.y1,
                  (fill ? height : fmin(height, FLATTEST * width)) / frame.scale);
        }
        const double used = (view.x1 - view.x0) * frame.scale;
        const double x0 = room->x0 + left + (width - used) / 2;
        frame.view = view;
        frame.labels = left;
        frame.axes =
            (spt_box){x0, x0 + used, room->y0, room->y0 + (view.y1 - view.y0) * frame.scale};
        labels = choose_ticks(&frame, em);
    }
    return frame;
}

static spt_words axis_name(const char *part, double origin, int power)
{
    spt_words words = {0};
    const bool brackets = origin != 0 && power != 0;
    spt_words_printf(&words, "%s%s $z$", brackets ? "(" : "", part);
    if (origin != 0) {
        spt_words_printf(&words, "$ %c $", origin > 0 ? '-' : '+');
        spt_words_number(&words, fabs(origin), 15);
    }
    if (power != 0) {
        spt_words_printf(&words, "%s / $10^{%d}$", brackets ? ")" : "", power);
    }
    return words;
}

static void set_ticks(char axis, spt_ticks ticks, bool labelled, spt_page *page)
{
    if (labelled) {
        spt_page_command(page, "set %ctics %g; set format %c (tex ? '$%%.%df$' : '%%.%df')", axis,
                         ticks.step, axis, ticks.decimals, ticks.decimals);
    } else {
        spt_page_command(page, "set %ctics %g; set format %c ''", axis, ticks.step, axis);
    }
}

void spt_frame_draw_axes(const spt_frame *frame, bool label_re, bool label_im, spt_page *page)
{
    const spt_box *axes = &frame->axes;
    const double complex low = coordinates(frame, CMPLX(frame->view.x0, frame->view.y0));
    const double complex high = coordinates(frame, CMPLX(frame->view.x1, frame->view.y1));
    spt_page_axes(page, axes);
    spt_page_command(page, "set xrange [%.9g:%.9g]; set yrange [%.9g:%.9g]", creal(low),
                     creal(high), cimag(low), cimag(high));
    set_ticks('x', frame->across, label_re, page);
    set_ticks('y', frame->up, label_im, page);
}

void spt_frame_name_axes(const spt_frame *frame, spt_page *page)
{
    const spt_box *axes = &frame->axes;
    const double complex low = coordinates(frame, CMPLX(frame->view.x0, frame->view.y0));
    const double complex high = coordinates(frame, CMPLX(frame->view.x1, frame->view.y1));
    spt_words name = axis_name("Re", creal(frame->origin), frame->power);
    spt_page_label(page, &name, (axes->x0 + axes->x1) / 2, axes->y1 + SPT_TO_AXIS_NAME * page->em,
                   SPT_CENTRED);
    name = axis_name("Im", cimag(frame->origin), frame->power);
    const double labels = label_width(frame->up, cimag(low), cimag(high));
    spt_page_label(page, &name, fmax(axes->x0 - (labels + 1.9) * page->em, 0.9 * page->em),
                   (axes->y0 + axes->y1) / 2, SPT_UPRIGHT);
}

void spt_frame_write(const spt_frame *frame, spt_text *block, double complex z, const char *after)
{
    const double complex at = coordinates(frame, z);
    const int decimals = (int)fmax(frame->across.decimals, frame->up.decimals) + 5;
    spt_text_printf(block, "%.*f %.*f%s", decimals, creal(at), decimals, cimag(at), after);
}

double complex spt_frame_place(const spt_frame *frame, double complex z)
{
    return CMPLX(frame->axes.x0 + (creal(z) - frame->view.x0) * frame->scale,
                 frame->axes.y0 + (frame->view.y1 - cimag(z)) * frame->scale);
}
