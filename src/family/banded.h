/* What the families that hold one band matrix share: window/ answers their questions. */
#ifndef SPT_FAMILY_BANDED_H
#define SPT_FAMILY_BANDED_H

#include "family/family.h"
#include "window/model.h"

/* Such a family's own struct starts with this. */
typedef struct spt_banded {
    spt_family family;
    spt_model model;
} spt_banded;

/* The shared fields that follow from a model whose windows are set. */
spt_family spt_banded_family(const spt_family_type *type, const spt_model *model, spt_eps_range eps,
                             spt_heading heading);

spt_workspace *spt_banded_new_workspace(const spt_family *family);
void spt_banded_free_workspace(spt_workspace *workspace);
void spt_banded_compare(spt_workspace *workspace, const spt_query *queries, size_t count,
                        spt_answer *answers);
double spt_banded_slack(const spt_family *family, double modulus, double tau, double precision);
void spt_banded_values(spt_workspace *workspace, const double complex *points, size_t count,
                       const spt_request *request, spt_values *values);

/* Those functions, for the initialiser of an spt_family_type. */
#define SPT_BANDED_QUESTIONS                                                                       \
    .new_workspace = spt_banded_new_workspace, .free_workspace = spt_banded_free_workspace,        \
    .compare = spt_banded_compare, .slack = spt_banded_slack, .values = spt_banded_values

#endif
