/* Colours, and the ways to draw with them. */
#ifndef SPT_PLOT_PEN_H
#define SPT_PLOT_PEN_H

#include "base/text.h"

#include <stdint.h>

typedef uint32_t spt_colour; /* 0xRRGGBB */

enum { SPT_BLACK = 0x000000, SPT_WHITE = 0xFFFFFF, SPT_VERMILION = 0xD55E00 };

/* The palette, from dark at 0 to light at 1. Its lightness rises steadily, so its order survives
 * colour blindness and grey print. */
spt_colour spt_palette(double position, bool grey);

/* The same for thin lines on white: it has more hues, and stops short of the pale ones. */
spt_colour spt_line_palette(double position, bool grey);

/* Moves `share` of the way from one colour to another. */
spt_colour spt_colour_mix(spt_colour from, spt_colour to, double share);

/* The grey of the same luma if `grey`, else the colour itself. */
spt_colour spt_colour_for(spt_colour colour, bool grey);

typedef enum spt_pen_kind {
    SPT_FILL,
    SPT_LINE_PEN,
    SPT_HATCH_PEN,
    SPT_POINT_PEN,
    SPT_DOTTED_PEN
} spt_pen_kind;

/* gnuplot's numbers for them, which mean the same in all our formats. */
enum { SPT_SOLID = 1, SPT_DASHED = 2, SPT_DASH_DOT = 4 };
enum {
    SPT_PLUS = 1,
    SPT_CROSS = 2,
    SPT_OPEN_SQUARE = 4,
    SPT_SQUARE = 5,
    SPT_RING = 6,
    SPT_DISC = 7,
    SPT_TRIANGLE = 9
};

typedef struct spt_pen {
    spt_pen_kind kind;
    spt_colour colour;
    double size; /* of a line's width or a point's diameter, in points */
    int type;    /* of the dash or the point */
} spt_pen;

/* Appends the pen's properties, as they follow `with lines`, `point` or `rectangle`. */
void spt_pen_properties(spt_text *script, const spt_pen *pen);

/* Appends "with ..." and the properties. */
void spt_pen_clause(spt_text *script, const spt_pen *pen);

#endif
