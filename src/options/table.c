#include "options/table.h"

#include "base/error.h"
#include "base/limits.h"
#include "base/memory.h"
#include "base/text.h"
#include "job/table.h"

#include <pthread.h>
#include <string.h>

/* Who takes an option, besides the jobs whose rows name it. `plot` is the one command that is no
 * job. */
static const char NAMED[] = "no other";
static const char NAMED_AND_PLOT[] = "plot";
static const char JOBS[] = "every job";
static const char SWEEPS[] = "every job that can be swept";
static const char FIGURES[] = "every job with a figure, if only of a sweep, and plot";
static const char ALL[] = "every job, and plot";

#define FIELD(name) .field = offsetof(spt_options, name)

static const spt_option OPTIONS[] = {
    {{"eps", "E[,E...]", NAMED,
      "the levels of the pseudospectrum; trace chooses some if none is given"},
     .parse = spt_parse_eps},
    {{"at", "Z", NAMED, "a point, such as 2+0.5i; repeat it for more"}, .parse = spt_parse_at},
    {{"sites", "A,B", NAMED,
      "take the windows that start from column A to column B (default: all that differ)"},
     .parse = spt_parse_sites},
    {{"size", "NX,NY", NAMED, "the number of grid points along Re and Im (default: 100,100)"},
     .parse = spt_parse_grid_size},
    {{"d", "D", NAMED,
      "the bandwidth, or a list for compare (default: a band operator's own, else the least that "
      "brings the two levels within eps/100)"},
     spt_parse_list,
     FIELD(d),
     .low = 1,
     .high = SPT_MAX_BANDWIDTH},
    {{"N", "N|inf", NAMED,
      "the blocks in a window, or a list for compare (default: inf; with -d or --bound, the "
      "least with delta <= eps/2)"},
     spt_parse_list,
     FIELD(blocks),
     .low = 1,
     .high = (double)SPT_MAX_BLOCKS},
    {{"b", "B", NAMED, "the block size, at least d (default: d)"},
     spt_parse_int,
     FIELD(b),
     .low = 1,
     .high = SPT_MAX_BANDWIDTH},
    {{"offset", "C", NAMED, "use only the windows of this offset, from 0 to b - 1"},
     spt_parse_offset,
     FIELD(offset),
     .low = 0,
     .high = SPT_MAX_BANDWIDTH - 1},
    {{"bound", "linear|quadratic|none", NAMED,
      "the outer bound, or a list for compare; none gives no enclosure (default: quadratic; "
      "with -d or -N, linear)"},
     spt_parse_list,
     FIELD(bounds),
     .names = spt_bound_names},
    {{"gap", "G", NAMED,
      "choose d and N so that the two levels differ by at most G; implies the quadratic bound"},
     spt_parse_real,
     FIELD(gap),
     .high = SPT_MAX_MAGNITUDE},
    {{"truncation", "cut|fejer", NAMED, "how the operator is made banded (default: cut)"},
     spt_parse_choice,
     FIELD(truncation),
     .names = spt_truncation_names},
    {{"step", "H", NAMED, "the side of a triangle (default: from the set's size)"},
     spt_parse_real,
     FIELD(step),
     .high = SPT_MAX_MAGNITUDE},
    {{"tol", "T", NAMED,
      "the distance to the level curve (default: step/100, or more for thin sets and "
      "costly operators)"},
     spt_parse_real,
     FIELD(tol),
     .high = SPT_MAX_MAGNITUDE},
    {{"region", "X0,X1,Y0,Y1", NAMED, "look only in this rectangle"}, .parse = spt_parse_region},
    {{"effort", "X", NAMED,
      "a factor on the work that the search for pieces and holes may take (default: 1)"},
     spt_parse_real,
     FIELD(effort),
     .high = 1e6},
    {{"method", "auto|qh|qh-restart|qr|svd", NAMED,
      "how windows are evaluated; all but auto visit every window (default: auto)"},
     spt_parse_choice,
     FIELD(method),
     .names = spt_method_names},
    {{"section", "M", NAMED, "draw the eigenvalues of the M x M finite section"},
     spt_parse_int,
     FIELD(section),
     .low = 1,
     .high = SPT_MAX_DENSE_ORDER},
    {{"triangles", NULL, NAMED_AND_PLOT, "keep and draw the walked triangles"},
     spt_parse_switch,
     FIELD(triangles)},
    {{"set", "NAME=VALUE", JOBS,
      "give a parameter of the operator another value; repeat it for more"},
     .parse = spt_parse_set},
    {{"sweep", "NAME=FROM:TO:COUNT|NAME=A,B,C", SWEEPS,
      "run for each value of a parameter, into DIR/000 and on, with sweep.csv and one figure"},
     .parse = spt_parse_sweep},

    {{"format", "png,pdf,svg,tikz|none", FIGURES, "the figure's formats (default: png)"},
     spt_parse_formats,
     .names = spt_format_names},
    {{"figure-size", "W[,H]", FIGURES,
      "as in 8.5cm or 5in,4in (default: 12cm wide, and as high as the picture needs)"},
     spt_parse_figure_size,
     .low = 3,
     .high = 100},
    {{"font-size", "PT", FIGURES, "in points (default: 9)"},
     spt_parse_real,
     FIELD(style.font_size),
     .low = 4,
     .high = 72},
    {{"dpi", "DPI", FIGURES, "the resolution of the PNG (default: 300)"},
     spt_parse_int,
     FIELD(style.dpi),
     .low = 50,
     .high = 1200},
    {{"title", "TEXT", FIGURES, "plain text; empty for none (default: the operator's name)"},
     .parse = spt_parse_title},
    {{"zoom", "X0,X1,Y0,Y1|auto", FIGURES, "show this rectangle (default: auto)"},
     .parse = spt_parse_zoom},
    {{"mark", "Z[:TEXT]|none", FIGURES, "mark a point, with a label if given; repeat it for more"},
     .parse = spt_parse_mark},
    {{"grey", NULL, FIGURES, "draw in shades of grey"}, spt_parse_switch, FIELD(style.grey)},
    {{"symbol", NULL, FIGURES, "draw the symbol's curves, dotted (default: yes)"},
     spt_parse_switch,
     FIELD(style.symbol)},
    {{"undecided", NULL, FIGURES, "show the area that the search left undecided (default: yes)"},
     spt_parse_switch,
     FIELD(style.undecided)},
    {{"legend", NULL, FIGURES, "draw the legend (default: yes)"},
     spt_parse_switch,
     FIELD(style.legend)},
    {{"caption", NULL, FIGURES, "draw the line with d, N, eta and delta (default: yes)"},
     spt_parse_switch,
     FIELD(style.caption)},

    {{"variable", "NAME", JOBS, "the matrix to take from a file that holds several"},
     .parse = spt_parse_text},
    {{"threads", "K", ALL, "the number of threads (default: all cores)"},
     spt_parse_int,
     FIELD(threads),
     .low = 1,
     .high = SPT_MAX_THREADS},
    {.info = {"output", "DIR", FIGURES,
              "the folder for the files (default: out; for plot, the result's own)"}},
    {.info = {"json", NULL, JOBS, "print the result as JSON instead of a summary"}},
    {.info = {"verbose", NULL, JOBS, "add the method and the counts to the summary"}},
    {.info = {"quiet", NULL, ALL, "show no progress"}},
    {.info = {"help", NULL, ALL, "print the help"}},
    {.info = {"version", NULL, ALL, "print the version"}},
};

/* The public descriptions, with the commands spelt out. They follow from two constant tables, so
 * they are worked out once and never change. */
enum { COMMANDS_LENGTH = 160 };
static struct {
    spt_option_info info;
    char commands[COMMANDS_LENGTH];
} descriptions[SPT_COUNT(OPTIONS)];

static void add_command(char commands[COMMANDS_LENGTH], const char *name)
{
    const size_t used = strlen(commands);
    (void)spt_format(commands + used, COMMANDS_LENGTH - used, "%s%s", used > 0 ? " " : "", name);
}

static void describe_options(void)
{
    for (size_t i = 0; i < SPT_COUNT(OPTIONS); i++) {
        const char *takers = OPTIONS[i].info.commands;
        const spt_job_type *job = NULL;
        for (size_t j = 0; (job = spt_job_type_at(j)) != NULL; j++) {
            if (takers == ALL || takers == JOBS || (takers == FIGURES && job->figure != NULL) ||
                ((takers == FIGURES || takers == SWEEPS) && job->sweep != NULL) ||
                spt_job_takes(job, OPTIONS[i].info.name)) {
                add_command(descriptions[i].commands, job->info.name);
            }
        }
        if (takers == ALL || takers == FIGURES || takers == NAMED_AND_PLOT) {
            add_command(descriptions[i].commands, "plot");
        }
        descriptions[i].info = OPTIONS[i].info;
        descriptions[i].info.commands = descriptions[i].commands;
    }
}

const spt_option_info *spt_option_at(size_t index)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    (void)pthread_once(&once, describe_options);
    return index < SPT_COUNT(OPTIONS) ? &descriptions[index].info : NULL;
}

const char *spt_option_dashes(const char *name)
{
    return strnlen(name, 2) == 1 ? "-" : "--";
}

spt_status spt_option_lookup(const char *name, const spt_option **option, spt_error *error)
{
    const char *spelt = strcmp(name, "gray") == 0 ? "grey" : name;
    const char *names[SPT_COUNT(OPTIONS)];
    const char *longer = NULL;
    for (size_t i = 0; i < SPT_COUNT(OPTIONS); i++) {
        names[i] = OPTIONS[i].info.name;
        if (strcmp(spelt, names[i]) == 0) {
            *option = &OPTIONS[i];
            return SPT_OK;
        }
        const size_t shared = strnlen(name, strlen(names[i]));
        if (longer == NULL && shared >= 3 && strncmp(name, names[i], shared) == 0) {
            longer = names[i];
        }
    }
    *option = NULL;
    const char *near = longer != NULL ? longer : spt_nearest_word(name, names, SPT_COUNT(names));
    if (near == NULL) {
        return SPT_FAIL(error, SPT_BAD_INPUT, "unknown option '%s%.60s'; see 'spectrace --help'",
                        spt_option_dashes(name), name);
    }
    return SPT_FAIL(error, SPT_BAD_INPUT, "unknown option '%s%.60s'; did you mean '%s%s'?",
                    spt_option_dashes(name), name, spt_option_dashes(near), near);
}

spt_status spt_option_find(const char *name, const spt_option_info **info, spt_error *error)
{
    if (name == NULL || info == NULL) {
        return SPT_FAIL(error, SPT_BAD_INPUT, "spt_option_find: an argument is NULL");
    }
    const spt_option *option = NULL;
    *info = NULL;
    SPT_TRY(spt_option_lookup(name, &option, error));
    *info = spt_option_at((size_t)(option - OPTIONS));
    return SPT_OK;
}

bool spt_option_is_style(const char *name)
{
    const spt_option *option = NULL;
    return spt_option_lookup(name, &option, NULL) == SPT_OK && option->parse != NULL &&
           option->info.commands == FIGURES;
}
