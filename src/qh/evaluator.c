#include "qh/evaluator.h"

const spt_evaluator_type *spt_evaluator_for(spt_method method)
{
    static const spt_evaluator_type *const by_method[] = {
        &spt_evaluator_qh_modelled, &spt_evaluator_qh, &spt_evaluator_qh_timed, &spt_evaluator_qr,
        &spt_evaluator_svd};
    return by_method[method];
}
