/* The names in a formula: variables, parameters and sequences. */
#ifndef SPT_FORMULA_SCOPE_H
#define SPT_FORMULA_SCOPE_H

#include "base/number.h"
#include "formula/place.h"

enum { SPT_NO_VARIABLE = -1 };

/* What a name stands for: a variable, numbered from 0, or else a value. */
typedef struct spt_name {
    const char *text;
    int variable;
    double complex value;
    bool any_case; /* then `text` is in lower case */
} spt_name;

/* The names that a formula may use besides i, j, e, pi and the functions, over which they win.
 * Those of the outer scope, which are the user's own, win in turn. */
typedef struct spt_scope {
    const spt_name *names;
    size_t count;
    const struct spt_scope *outer; /* or NULL */
} spt_scope;

/* What the first `length` bytes of `text` stand for, or NULL. `scope` may be NULL. */
const spt_name *spt_scope_find(const spt_scope *scope, const char *text, size_t length);

/* The bytes of the name that starts at `at`, or 0. A name is a Latin letter and then letters,
 * digits and underscores, or a Greek letter other than pi with a subscript such as 1 or _left. */
size_t spt_name_length(const char *at);

/* Whether the text of a formula holds exactly this name. */
bool spt_formula_mentions(const char *formula, const char *name);

/* Refuses a name that the scope lacks, and says what it has. */
spt_status spt_scope_refuse(const spt_scope *scope, const char *name, spt_place place,
                            spt_error *error);

#endif
