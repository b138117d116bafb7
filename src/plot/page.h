/* The figure under construction: its script, its data, and the text on it. Lengths are in cm, from
 * the top left corner. Like spt_text, a page remembers a failed allocation until the end. */
#ifndef SPT_PLOT_PAGE_H
#define SPT_PLOT_PAGE_H

#include "options/options.h"
#include "plot/pen.h"
#include "plot/words.h"

#define SPT_SCRIPT_FILE "figure.gp"
#define SPT_DATA_FILE "figure.dat"
#define SPT_CM_PER_POINT (2.54 / 72)
#define SPT_LINE_HEIGHT 1.5 /* in ems */

typedef struct spt_page {
    bool formats[SPT_FORMATS];
    double width, height;
    double em; /* the font's size */
    spt_text script, data;
    size_t blocks;  /* in the data */
    size_t clauses; /* in the open plot command */
} spt_page;

typedef enum spt_anchor { SPT_FROM, SPT_CENTRED, SPT_UP_TO, SPT_UPRIGHT } spt_anchor;

/* An empty page. Without any format, its script draws a PNG. */
spt_page spt_page_new(const bool formats[SPT_FORMATS]);

/* Opens the script, with a loop over the formats, and closes it. */
void spt_page_begin(spt_page *page, int dpi);
void spt_page_end(spt_page *page);

/* Appends a line to the loop's body. */
void spt_page_command(spt_page *page, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Appends a string expression that suits each format, and frees the words. */
void spt_page_string(spt_page *page, spt_words *words);

/* Appends " screen x, y". */
void spt_page_position(spt_page *page, double x, double y);

/* Writes words with their middle at height y, and frees them. */
void spt_page_label(spt_page *page, spt_words *words, double x, double y, spt_anchor anchor);
void spt_page_point(spt_page *page, const spt_pen *pen, double x, double y);

/* A filled rectangle with these corners, or the line between them. */
void spt_page_shape(spt_page *page, const spt_pen *pen, spt_box box);

/* Places the axes of the next plot; y0 is their top. */
void spt_page_axes(spt_page *page, const spt_box *box);

/* Adds `block` to the data and a clause that draws it to the plot command, unless it is empty.
 * Without a pen it is an image. Empties `block`. */
void spt_page_draw(spt_page *page, const char *name, spt_text *block, const spt_pen *pen);

/* Ends the plot command, which also draws and clears the labels set so far. */
void spt_page_plot(spt_page *page);

#endif
