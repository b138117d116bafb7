/* The least singular value over the strips of one purpose, and over both kinds. */
#ifndef SPT_APERIODIC_STRIP_TESTER_H
#define SPT_APERIODIC_STRIP_TESTER_H

#include "aperiodic/strip.h"
#include "base/choices.h"
#include "qh/slide.h"
#include "screen/singular.h"

/* One thread's workspace. With the method auto, a strip is tested whole by the screen. With
 * another, its windows are factored one by one, and their least singular value stands for the
 * strip's. */
typedef struct spt_strip_tester {
    const spt_strips *strips;
    spt_sections *sections; /* for each strip */
    spt_slide *slides;      /* likewise, unless the method is auto */
} spt_strip_tester;

/* Windows have `window` columns, which no strip is short of. False if memory runs out; freeing is
 * safe either way. */
bool spt_strip_tester_make(const spt_strips *strips, spt_method method, int64_t window,
                           spt_strip_tester *tester);
void spt_strip_tester_free(spt_strip_tester *tester);

typedef struct spt_strip_counts {
    int64_t section_tests, qh_windows;
    bool out_of_memory;
} spt_strip_counts;

spt_strip_counts spt_strip_tester_counts(const spt_strip_tester *tester);

/* Either side may come within the threshold's tolerance, and within the noise of an orthogonal
 * method. */
typedef struct spt_strip_question {
    spt_threshold threshold;
    spt_side side;
    /* If below, the columns that are: */
    const spt_strip *strip;
    spt_kind kind;
    spt_failure failure;
} spt_strip_question;

/* More than one set of lanes, since those that are still open close ranks for the next strip. */
enum { SPT_STRIP_QUESTIONS = 2 * SPT_STRIP_LANES };

/* Answers at most that many questions. */
void spt_strips_compare(spt_strip_tester *tester, spt_purpose purpose,
                        spt_strip_question *questions, size_t count);

/* Narrows a bracket round the value, and encloses it but for that noise. */
spt_interval spt_strips_value(spt_strip_tester *tester, spt_purpose purpose, double complex z,
                              spt_interval bracket, spt_guess guess, const spt_accuracy *accuracy);

#endif
