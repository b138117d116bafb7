/* The options of a job, parsed and each checked on its own. The job checks that they go together.
 * Unless a field says otherwise, zero means "not given". */
#ifndef SPT_OPTIONS_OPTIONS_H
#define SPT_OPTIONS_OPTIONS_H

#include "base/choices.h"
#include "base/shapes.h"
#include "spectrace.h"

enum { SPT_MAX_LIST = 64, SPT_MAX_THREADS = 1024, SPT_MAX_LABEL = 500 /* bytes */ };

/* The values of a sweep, whose folders are numbered with three digits. */
enum { SPT_MAX_SWEEP = 1000 };

/* The value of N for "-N inf". */
#define SPT_INFINITE INT64_MAX

/* In the order given, without repeats. */
typedef struct spt_reals {
    double at[SPT_MAX_LIST];
    size_t count;
} spt_reals;

typedef struct spt_integers {
    int64_t at[SPT_MAX_LIST];
    size_t count;
} spt_integers;

/* An option as text that spt_options_set accepts. */
typedef struct spt_setting {
    char *name;
    char *value;
} spt_setting;

typedef struct spt_settings {
    spt_setting *at;
    size_t count;
    size_t capacity;
} spt_settings;

/* What --sweep asks for. */
typedef struct spt_parameter_values {
    char *name; /* NULL if there is no sweep */
    spt_doubles values;
} spt_parameter_values;

void spt_parameter_values_free(spt_parameter_values *sweep);

typedef struct spt_team {
    int member, members; /* no team if members < 2 */
    spt_claim_fn claim;
    spt_merge_fn merge;
    void *user;
} spt_team;

typedef enum spt_format_kind { SPT_PNG, SPT_PDF, SPT_SVG, SPT_TIKZ, SPT_FORMATS } spt_format_kind;

/* Also the extensions of the figure's files. Ends with NULL. */
extern const char *const spt_format_names[];

typedef struct spt_mark {
    double complex z;
    char *label; /* may be empty */
} spt_mark;

/* How a figure looks. spt_options_new fills in the defaults. */
typedef struct spt_style {
    bool formats[SPT_FORMATS];
    double width, height; /* in cm; a height of zero follows the picture */
    double font_size;     /* in points */
    int dpi;
    char *title; /* NULL for the operator's name */
    bool has_zoom;
    spt_box zoom;
    bool grey, symbol, undecided, legend, caption;
    spt_mark *marks;
    size_t mark_count, mark_capacity;
} spt_style;

struct spt_options {
    spt_reals eps;
    spt_integers d;      /* several only for compare */
    spt_integers blocks; /* N; several only for compare */
    spt_integers bounds; /* spt_bound values; several only for compare */
    int b;
    bool has_offset;
    int offset;
    double step, tol, gap;
    double effort; /* a factor on the work that the search for pieces may take */
    bool has_region;
    spt_box region;
    spt_truncation truncation;
    spt_method method;
    int threads;
    spt_points at; /* eval */
    bool has_sites;
    int64_t sites[2]; /* the first and the last start of a window, for mode and profile */
    int nx, ny;       /* grid */
    int section;      /* the order of the finite section whose eigenvalues are drawn */
    bool triangles;   /* keep and draw the walked triangles */
    spt_parameter_values sweep;
    bool sets_parameters; /* the values of "set" in `given` are yet to be applied to the operator */

    spt_style style;

    /* Every option that was set, figure options included, but for threads, which changes no
     * result. */
    spt_settings given;

    spt_progress_fn progress;
    void *progress_user;
    spt_team team;
};

/* Whether --set or --sweep is still to be carried out, which spt_run does. */
static inline bool spt_options_vary_operator(const spt_options *options)
{
    return options != NULL && (options->sets_parameters || options->sweep.name != NULL);
}

/* Appends copies of the two strings; false if memory runs out. */
bool spt_settings_add(spt_settings *settings, const char *name, const char *value);

/* The last value given to `name`, or NULL. */
const char *spt_settings_find(const spt_settings *settings, const char *name);
void spt_settings_free(spt_settings *settings);

/* "-" for a name of one letter, else "--". */
const char *spt_option_dashes(const char *name);

/* Whether `name` is an option that only changes how a stored result is drawn. */
bool spt_option_is_style(const char *name);

#endif
