#include "base/choices.h"

#include <stddef.h>

const char *const spt_truncation_names[] = {"cut", "fejer", NULL};
const char *const spt_eta_kind_names[] = {"exact", "given", "estimated", NULL};
const char *const spt_certainty_names[] = {"sampled", "proved", NULL};
const char *const spt_bound_names[] = {"linear", "quadratic", "none", NULL};
const char *const spt_method_names[] = {"auto", "qh", "qh-restart", "qr", "svd", NULL};
