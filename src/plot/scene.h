/* What a figure shows in the plane: layers from the bottom up, and their legend. */
#ifndef SPT_PLOT_SCENE_H
#define SPT_PLOT_SCENE_H

#include "plot/bar.h"
#include "plot/frame.h"
#include "plot/legend.h"
#include "result/result.h"

/* An eigenvalue is doubtful if its error may be this share of the picture's longer side, which is
 * about the size of its mark. No bound depends on it. */
#define SPT_DOUBTFUL_SHARE 0.005

typedef enum spt_layer_shape {
    SPT_SHAPE_SET,     /* curves, filled */
    SPT_SHAPE_OUTLINE, /* closed curves */
    SPT_SHAPE_LINES,   /* open curves */
    SPT_SHAPE_DOTTED,  /* the same, dotted */
    SPT_SHAPE_MESH,    /* the sides of triangles */
    SPT_SHAPE_HATCHED, /* the union of triangles */
    SPT_SHAPE_POINTS
} spt_layer_shape;

/* It borrows either curves or points from the result. */
typedef struct spt_layer {
    spt_layer_shape shape;
    const char *name;
    spt_pen pen;
    const spt_curves *curves;
    const spt_points *points;
} spt_layer;

/* Further plots, between the legend and the caption. */
typedef struct spt_panel {
    double (*height)(const spt_result *result, const spt_style *style, const spt_page *page);
    void (*draw)(const spt_result *result, const spt_style *style, double top, spt_page *page);
} spt_panel;

typedef struct spt_split_points {
    spt_points sure, doubtful;
} spt_split_points;

/* Starts zeroed, and must not move once it has layers. */
typedef struct spt_scene {
    spt_layer *layers;
    size_t count, capacity;
    spt_legend legend, caption;
    spt_bar bar;
    spt_split_points eigenvalues, section; /* what their layers borrow */
    const spt_panel *panel;                /* may be NULL */
    bool whole_region;     /* show the heading's region, whatever the layers cover */
    bool map;              /* a colour map of the grid lies under the layers */
    bool bold_eigenvalues; /* they are what the figure is about */
    bool failed;
} spt_scene;

/* What gets the stronger shade: the inner sets, or the bands between the two bounds. */
typedef enum spt_stress { SPT_STRESS_SETS, SPT_STRESS_BANDS } spt_stress;

/* These add layers with their legend: the sets of every level; the walked and the undecided
 * triangles; and the symbol's curves, the eigenvalues and those of the section. */
void spt_scene_add_levels(spt_scene *scene, const spt_result *result, spt_stress stress, bool grey);
void spt_scene_add_triangles(spt_scene *scene, const spt_result *result,
                             const spt_options *options);
void spt_scene_add_spectra(spt_scene *scene, const spt_result *result, const spt_style *style);

/* All three, as a trace shows them. */
void spt_scene_add_trace(spt_scene *scene, const spt_result *result, const spt_options *options);

/* Adds a layer, unless it is empty; returns whether it was not. */
bool spt_scene_add(spt_scene *scene, spt_layer layer);

/* The box round all layers. */
spt_box spt_scene_extent(const spt_scene *scene);
void spt_scene_free(spt_scene *scene);

/* Draws the part of a layer that is in view, no finer than print can show. */
void spt_layer_draw(const spt_layer *layer, const spt_frame *frame, spt_page *page);

/* The room that the colour map's scale takes on the right of the axes, in ems. */
#define SPT_BESIDE_MAP 5.5

/* The box, grown to whole cells of the grid: gnuplot's SVG would not cut a cell at the border. */
spt_box spt_map_view(const spt_result *result, spt_box box);

/* Draws log10 F_l and its scale. It must come first in its plot. */
void spt_map_draw(const spt_result *result, const spt_frame *frame, bool grey, spt_page *page);

#endif
