/* A line of a figure's text, kept both as gnuplot's terminals want it and as LaTeX. */
#ifndef SPT_PLOT_WORDS_H
#define SPT_PLOT_WORDS_H

#include "base/number.h"
#include "base/text.h"

#include <stdint.h>

/* Starts zeroed. A line holds either the user's text or ours, never both, since gnuplot's markup
 * is switched off for the one and on for the other. */
typedef struct spt_words {
    spt_text plain, tex;
    double width; /* in ems; an estimate that errs upwards for common fonts */
    bool literal; /* the user's */
} spt_words;

/* Appends our own ASCII text. Between dollar signs it is mathematics: letters are italic, "_x" is
 * a subscript, "^{...}" a superscript, and E, H, D, I and * stand for eps, eta, delta, infinity and
 * times. */
void spt_words_printf(spt_words *words, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Appends a number with at most so many digits, and a power of ten if that is shorter. */
void spt_words_number(spt_words *words, double value, int digits);

/* The same for a finite number, always with a power of ten. */
void spt_words_power(spt_words *words, double value, int digits);

/* Appends "z = " and a point. */
void spt_words_point(spt_words *words, double complex z);

/* Appends as much of the user's text as fits in `room` ems, breaking at a space if it can, and
 * returns the rest. Control characters become spaces. */
const char *spt_words_literal(spt_words *words, const char *string, double room);

/* Appends `more`, and empties it. */
void spt_words_join(spt_words *words, spt_words *more);
void spt_words_free(spt_words *words);

/* Appends a gnuplot string whose value is `string`, and in which gnuplot can run or expand
 * nothing. */
void spt_gnuplot_quote(spt_text *script, const char *string);

/* Appends one character of the user's text as LaTeX that prints it. */
void spt_latex_character(spt_text *tex, uint32_t code);

#endif
