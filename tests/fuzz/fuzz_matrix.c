/* Any bytes give a well-formed matrix or a refusal. */
#include "fuzz.h"

#include "input/decode.h"
#include "input/matrices.h"

static void check(const spt_matrix *matrix)
{
    int64_t before = -1;
    require(matrix->order >= 1 && matrix->order <= SPT_MAX_ORDER, "the order");
    for (size_t i = 0; i < matrix->count; i++) {
        const spt_entry *entry = &matrix->entries[i];
        const int64_t position = (int64_t)entry->column * SPT_MAX_ORDER + entry->row;
        require((size_t)entry->row < matrix->rows && (size_t)entry->column < matrix->order,
                "entries lie in the matrix");
        require(position > before, "entries are sorted and distinct");
        require(entry->value != 0 && spt_entry_fits(entry->value), "entries are usable");
        before = position;
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const spt_place place = {.file = "matrix", .line = 1};
    spt_error error = {0};
    char *text = NULL;
    spt_matrix matrix;
    if (accepted(spt_decode((const char *)data, size, place.file, &text, &error), &error,
                 place.file) &&
        accepted(spt_read_matrix(text, place, &matrix, &error), &error, place.file)) {
        check(&matrix);
        spt_matrix_free(&matrix);
    }
    free(text);
    return 0;
}
