/* Results made from closed forms, for testing what stores and draws them. They are those of the
 * shift, whose pseudospectra are annuli about the unit circle. */
#ifndef SPT_TESTS_SAMPLES_H
#define SPT_TESTS_SAMPLES_H

#include "result/result.h"

/* eps is 0.2, 0.4 and so on, eta is 0.01 and delta 0.09. A comparison has one eps. */
spt_result *sample_result(const spt_job_type *job, size_t levels);

/* Adds a circle, clockwise if it is a hole. */
void sample_circle(spt_curves *curves, double complex centre, double radius, bool hole);

/* Options from pairs of a name and a value. */
spt_options *sample_options(const char *const *pairs);
#define OPTIONS(...) sample_options((const char *const[]){__VA_ARGS__, NULL})

#endif
