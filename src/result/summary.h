/* The parts from which jobs build their summaries. Each appends whole lines. */
#ifndef SPT_RESULT_SUMMARY_H
#define SPT_RESULT_SUMMARY_H

#include "base/text.h"
#include "result/result.h"

/* The most digits that a summary gives of a bound whose other end is far off. */
enum { SPT_SUMMARY_DIGITS = 7 };

/* For each eps: the pieces, the holes, the area and the reach; then the growth that follows. */
spt_describe_fn spt_summarise_levels;

/* d, b, N, eta, delta, the region, and the two levels of each eps. */
spt_describe_fn spt_summarise_method;

/* The table of a comparison, the fitted orders and what limits the gap. */
spt_describe_fn spt_summarise_comparison;

/* What is proved of traced curves and what only sampled, followed by the provisos. */
spt_describe_fn spt_guarantee_curves;

/* What any bound from windows rests on: an outer bound at all, eta, and the result's proviso. */
spt_describe_fn spt_guarantee_provisos;

bool spt_result_has_outer_bound(const spt_result *result);

/* ---- Parts of a line ---- */

/* A value with at most so many digits, up to 15, rounded up or down. */
void spt_text_rounded(spt_text *text, double value, int digits, bool up);

/* "1.1007 to 1.1009", rounded outwards, with enough digits to show the width. */
void spt_text_range(spt_text *text, double lower, double upper);

/* "z = 1+2i: " */
void spt_text_point(spt_text *text, double complex z);

/* "Re -1 to 1, Im 0 to 2" */
void spt_text_box(spt_text *text, spt_box box);

/* "no holes", "1 hole" or "3 holes" */
void spt_text_count(spt_text *text, size_t count, const char *noun);

/* Enough digits to tell `low` from `high`, and at least `least`. */
int spt_digits_between(double low, double high, int least);

#endif
