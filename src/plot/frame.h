/* The part of the plane that a figure shows, and its equal axes. */
#ifndef SPT_PLOT_FRAME_H
#define SPT_PLOT_FRAME_H

#include "plot/page.h"

/* In ems: the room below the axes for the ticks and their name, and the depth of that name's
 * middle; and the room on the right, for half of the last tick's label. */
#define SPT_BELOW_AXES 3.6
#define SPT_TO_AXIS_NAME 2.8
#define SPT_RIGHT_OF_AXES 1.2

typedef struct spt_ticks {
    double step; /* in the figure's coordinates */
    int decimals;
} spt_ticks;

/* The figure's coordinates are (z - origin) / 10^power. Both are zero unless the ticks would
 * otherwise need many digits, and the axes' labels then name them. */
typedef struct spt_frame {
    spt_box view; /* in the plane */
    double complex origin;
    int power;
    double unit; /* 10^power */
    spt_ticks across, up;
    spt_box axes;  /* on the page, with y0 the top */
    double labels; /* cm that the labels take on the left of the axes */
    double scale;  /* cm for a length of 1 in the plane */
} spt_frame;

/* Fits `content` and its labels into `room` on the page, at the top and centred. Unless `exact`,
 * it gets a margin, and grows to fill the room's width, and its height too if `fill`. */
spt_frame spt_frame_fit(spt_box content, bool exact, const spt_box *room, bool fill, double em);

/* Sets the ranges and the ticks, with or without their labels; and names the two axes. */
void spt_frame_draw_axes(const spt_frame *frame, bool label_re, bool label_im, spt_page *page);
void spt_frame_name_axes(const spt_frame *frame, spt_page *page);

/* The least of 1, 2 or 5 times a power of ten that is at least `least`. */
double spt_round_step(double least);

/* Appends a point in the figure's coordinates, and then `after`. */
void spt_frame_write(const spt_frame *frame, spt_text *block, double complex z, const char *after);

/* The position of z on the page, as x + iy. */
double complex spt_frame_place(const spt_frame *frame, double complex z);

#endif
