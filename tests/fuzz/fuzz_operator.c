/* Any bytes give an operator or a refusal, and an operator's source gives it again. */
#include "fuzz.h"

#include "operator/operator.h"

/* A generator of a large order is lawful, but would spend the run on filling memory. */
static bool asks_for_much(const char *text, size_t size)
{
    const bool matrix = memmem(text, size, "matrix", strlen("matrix")) != NULL;
    size_t digits = 0;
    bool in_call = false;
    for (size_t i = 0; matrix && i < size && digits < 3; i++) {
        in_call = text[i] == '(' || (in_call && text[i] != ')' && text[i] != ',');
        digits = in_call ? digits + (text[i] >= '0' && text[i] <= '9') : 0;
    }
    return digits >= 3;
}

static void compare_cuts(const spt_operator *op, const spt_operator *again,
                         spt_truncation truncation)
{
    enum { D = 2 };
    spt_eta etas[2] = {{0}};
    spt_band bands[2];
    const spt_operator *both[2] = {op, again};
    for (size_t i = 0; i < 2; i++) {
        if (spt_operator_eta(both[i], D, truncation, &etas[i], NULL) != SPT_OK) {
            etas[i].value = 0;
        }
        (void)(spt_operator_order(op) > 0
                   ? spt_operator_cut_sized(both[i], D, &bands[i], NULL)
                   : spt_operator_cut(both[i], D, truncation, &bands[i], NULL));
    }
    require(etas[0].value >= 0 && isfinite(etas[0].value), "eta is a bound");
    require(etas[0].value == etas[1].value && etas[0].kind == etas[1].kind, "the same eta");
    require(bands[0].layout.slots == bands[1].layout.slots, "the same layout");
    for (size_t i = 0; i < bands[0].layout.slots * (2 * D + 1); i++) {
        require(bands[0].entries[i] == bands[1].entries[i], "the same band");
    }
    spt_band_free(&bands[0]);
    spt_band_free(&bands[1]);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *text = (const char *)data;
    spt_error error = {0};
    spt_operator *op = NULL;
    if (asks_for_much(text, size) ||
        !accepted(spt_operator_parse(text, size, NULL, &op, &error), &error, "operator")) {
        return 0;
    }
    char *source = NULL;
    char *second_source = NULL;
    spt_operator *again = NULL;
    require(spt_operator_source(op, &source, &error) == SPT_OK &&
                spt_operator_parse(source, strlen(source), NULL, &again, &error) == SPT_OK &&
                spt_operator_source(again, &second_source, &error) == SPT_OK,
            error.message);
    require(strcmp(source, second_source) == 0, "the same source");
    if (spt_operator_matrix(op) == NULL) {
        compare_cuts(op, again, size % 2 == 0 ? SPT_CUT : SPT_FEJER);
    }
    free(source);
    free(second_source);
    spt_operator_free(again);
    spt_operator_free(op);
    return 0;
}
