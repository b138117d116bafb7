/* Tells the files that spectrace wrote in a folder from the user's own. */
#ifndef SPT_RESULT_OWNED_H
#define SPT_RESULT_OWNED_H

#include "base/text.h"
#include "job/table.h"

/* The first line of a stored operator, which shows that it may be replaced. */
#define SPT_OPERATOR_MARK                                                                          \
    "# spectrace stored this operator with a result, which this computes again:\n"

/* "operator.yaml", unless the user has a file of that name there. */
const char *spt_operator_file_name(int folder);

/* The job of the folder's result; NULL if it holds none. */
const spt_job_type *spt_stored_job(int folder);

/* Adds the names of the files that were derived from the folder's result, if it has one. Returns
 * an errno value, or 0. */
int spt_list_derived(int folder, spt_text *names);

/* A list of names, each ended by NUL. The one after NULL is the first; NULL follows the last. */
void spt_names_add(spt_text *names, const char *name);
const char *spt_names_next(const spt_text *names, const char *name);

#endif
