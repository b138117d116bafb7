/* The one table of options, which drives parsing, checking, suggestions and the command's help. */
#ifndef SPT_OPTIONS_TABLE_H
#define SPT_OPTIONS_TABLE_H

#include "options/options.h"

typedef struct spt_option spt_option;

/* Stores `value`. On failure the options keep their meaning, and `error` names the cause. */
typedef spt_status spt_option_parser(const spt_option *option, const char *value,
                                     spt_options *options, spt_error *error);

struct spt_option {
    spt_option_info info;     /* here, `commands` is one of the groups that table.c names */
    spt_option_parser *parse; /* NULL if only the command knows what to do with it */
    size_t field;             /* the offset in spt_options, for parsers that serve several */
    double low, high;         /* the range of a number; a low of 0 excludes 0 for reals */
    const char *const *names; /* of a choice */
};

spt_status spt_option_lookup(const char *name, const spt_option **option, spt_error *error);

/* Refuses `value`, saying what was expected instead. */
spt_status spt_option_refuse(const spt_option *option, const char *value, spt_error *error,
                             const char *expected, ...) __attribute__((format(printf, 4, 5)));

/* Refuses a value that is none of the option's names, and suggests the nearest. */
spt_status spt_option_refuse_name(const spt_option *option, const char *value, spt_error *error);

/* Reads x0,x1,y0,y1. */
spt_status spt_option_box(const spt_option *option, const char *value, spt_box *box,
                          spt_error *error);

/* values.c */
spt_option_parser spt_parse_switch, spt_parse_int, spt_parse_real, spt_parse_choice, spt_parse_eps,
    spt_parse_list, spt_parse_offset, spt_parse_region, spt_parse_at, spt_parse_sites,
    spt_parse_grid_size, spt_parse_text, spt_parse_set;

/* sweep.c */
spt_option_parser spt_parse_sweep;

/* style.c */
spt_option_parser spt_parse_formats, spt_parse_figure_size, spt_parse_title, spt_parse_zoom,
    spt_parse_mark;
void spt_style_clear_marks(spt_style *style);

#endif
