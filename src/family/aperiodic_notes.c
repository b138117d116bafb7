/* What the user is told about an operator that does not repeat. */
#include "family/strips.h"

#include "base/text.h"

#include <string.h>

/* A gap above this share of eps gets a note. */
#define WIDE_GAP 0.1

static spt_status describe(const spt_brief *brief, const spt_dependence *dependence,
                           const char *otherwise, spt_error *error)
{
    if (brief->notes == NULL || brief->notes->description == NULL) {
        return SPT_OK;
    }
    spt_text words = {0};
    const double turns = dependence->frequency - floor(dependence->frequency);
    if (dependence->ordering == SPT_BY_PHASE) {
        spt_text_printf(&words, "; quasi-periodic with frequency %.6g", turns);
    }
    spt_text_add(&words, dependence->ordering == SPT_BY_LETTER ? "; follows a substitution" : "");
    spt_text_add(&words, dependence->is_random ? "; random" : "");
    spt_text_add(&words, words.length == 0 ? otherwise : "");
    spt_text line = {0};
    spt_status status = SPT_OK;
    /* A comparison makes a family for each row. */
    if (!words.failed && words.length > 0 &&
        strstr(brief->notes->description, words.data) == NULL) {
        spt_text_printf(&line, "%s%s", brief->notes->description, words.data);
        status = line.failed ? SPT_OK : spt_result_set_description(brief->notes, line.data, error);
    }
    status = words.failed || line.failed ? SPT_OUT_OF_MEMORY(error) : status;
    spt_text_free(&words);
    spt_text_free(&line);
    return status;
}

static spt_status state_proviso(const spt_brief *brief, const spt_dependence *dependence,
                                spt_error *error)
{
    if (brief->notes == NULL || (!dependence->is_random && !dependence->seeded)) {
        return SPT_OK;
    }
    const spt_operator *op = brief->op;
    const bool alike =
        op->domain == SPT_LINE && !op->split && op->impurity_count == 0 && !dependence->has_slow;
    char line[200];
    (void)spt_format(line, sizeof line,
                     !dependence->is_random ? "the bounds are for the sample of seed %llu"
                     : alike                ? "the bounds hold almost surely"
                                            : "the bounds hold almost surely, the inner ones given "
                                              "the draws that seed %llu makes near column 0 and "
                                              "near impurities",
                     (unsigned long long)op->sequences.seed);
    return spt_result_set_proviso(brief->notes, line, error);
}

static spt_status note_outer_bound(const spt_brief *brief, const spt_dependence *dependence,
                                   const spt_strip_family *self, spt_error *error)
{
    const spt_family *family = &self->family;
    const double eps = family->eps.least;
    const double gap = spt_strips_levels(family, eps).outer - eps;
    if (family->heading.no_outer_bound) {
        return SPT_NOTE(brief, error, "%s",
                        "there is no outer bound, since the diagonals grow with n or cannot be "
                        "shown not to; the inner bound comes from the columns near 0");
    }
    if (self->encloses && dependence->unknown > WIDE_GAP * eps) {
        return SPT_NOTE(
            brief, error,
            "a part of the diagonals, of size %.3g, is of no known class or does not go "
            "with the rest; the outer bound allows for any sequence of that size",
            dependence->unknown);
    }
    if (dependence->is_random || gap <= WIDE_GAP * eps || brief->choice.blocks > 0 ||
        brief->options->gap > 0 || (brief->eps.count == 0 && !self->encloses)) {
        return SPT_OK;
    }
    return SPT_NOTE(brief, error,
                    "the strips are kept short for speed, so the outer bound may be up to %.2g too "
                    "wide in nu; --gap narrows it, unless the diagonals settle slowly or jump with "
                    "the phase",
                    gap);
}

static spt_status check_gap(const spt_brief *brief, const spt_family *family, spt_error *error)
{
    const double asked = brief->options->gap;
    const spt_levels least = spt_strips_levels(family, family->eps.least);
    const spt_levels most = spt_strips_levels(family, family->eps.most);
    const double gap = fmax(least.outer - least.inner, most.outer - most.inner);
    if (asked > 0 && family->heading.no_outer_bound) {
        return SPT_FAIL(error, SPT_BAD_INPUT,
                        "--gap %g is out of reach, since the diagonals cannot be shown to be "
                        "bounded; leave it out for the inner bound alone",
                        asked);
    }
    /* The advice has two digits, and leaves the plan its reserve. */
    const double room = 1.25;
    return asked == 0 || gap <= asked
               ? SPT_OK
               : SPT_FAIL(error, SPT_BAD_INPUT,
                          "--gap %g is out of reach of the strips; --gap %.2g is within reach",
                          asked, room * gap);
}

static spt_status note_empty_inner_sets(const spt_brief *brief, const spt_family *family,
                                        spt_error *error)
{
    for (size_t i = 0; i < brief->eps.count && brief->use != SPT_USE_POINTS; i++) {
        const double eps = brief->eps.at[i];
        const double inner = spt_strips_levels(family, eps).inner;
        if (inner < spt_family_floor(family) && eps >= spt_family_floor(family)) {
            SPT_TRY(SPT_NOTE(brief, error,
                             "the inner set at eps = %g is empty, since the entries are known only "
                             "to %.3g; a larger -d helps if diagonals were dropped",
                             eps, eps - inner));
        }
    }
    return SPT_OK;
}

spt_status spt_tell_class(const spt_brief *brief, const spt_dependence *dependence, bool settles,
                          spt_error *error)
{
    SPT_TRY(describe(brief, dependence, settles ? "; tends to periodic limits" : "", error));
    return state_proviso(brief, dependence, error);
}

spt_status spt_strips_review(const spt_brief *brief, const spt_dependence *dependence,
                             const spt_strip_family *self, spt_error *error)
{
    SPT_TRY(check_gap(brief, &self->family, error));
    SPT_TRY(note_empty_inner_sets(brief, &self->family, error));
    return note_outer_bound(brief, dependence, self, error);
}
