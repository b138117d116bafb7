/* Any bytes give a well-formed matrix or a refusal. Of a MAT-file past version 4, only the outer
 * structure is read: the rest is matio's to parse. */
#include "fuzz.h"

#include "input/load.h"
#include "input/matrices.h"

#include <zlib.h>

/* Corrects the checksums of a zip archive's stored members, so that changes to them are read. */
static void mend_checksums(char *data, size_t size)
{
    enum { CRC_AT = 16, SIZE_AT = 20, OFFSET_AT = 42, RECORD = 46, NAME_AT = 26, HEADER = 30 };
    for (size_t at = 0; at + RECORD <= size; at++) {
        const size_t header = spt_unsigned_at(data + at + OFFSET_AT, 4, false);
        if (memcmp(data + at, "PK\1\2", 4) != 0 || header + HEADER > size) {
            continue;
        }
        const size_t start = header + HEADER + spt_unsigned_at(data + header + NAME_AT, 2, false) +
                             spt_unsigned_at(data + header + NAME_AT + 2, 2, false);
        const size_t length = spt_unsigned_at(data + at + SIZE_AT, 4, false);
        const bool stored = length == spt_unsigned_at(data + at + SIZE_AT + 4, 4, false);
        if (stored && start + length <= size) {
            const uLong crc = crc32(0, (const Bytef *)data + start, (uInt)length);
            for (size_t i = 0; i < 4; i++) {
                data[at + CRC_AT + i] = (char)(crc >> 8 * i);
            }
        }
    }
}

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
    enum { ALLOWANCE = 1 << 20 };
    spt_error error = {0};
    spt_text notes = {0};
    spt_text unpacked = {0};
    spt_import in = {.place = {.file = "matrix", .line = 1},
                     .allowance = ALLOWANCE,
                     .notes = &notes,
                     .error = &error};
    char *copy = malloc(size > 0 ? size : 1);
    require(copy != NULL, "memory");
    const spt_bytes bytes = {memcpy(copy, data, size), size};
    if (spt_is_zip(bytes)) {
        mend_checksums(copy, size);
    }
    spt_matrix matrix;
    if (spt_bytes_match(bytes, 0, "\x1F\x8B")) {
        (void)accepted(spt_inflate(bytes, ALLOWANCE, "matrix", &unpacked, &error), &error,
                       "matrix");
        require(unpacked.length <= ALLOWANCE, "unpacking is bounded");
    } else if (spt_is_mat(bytes)) {
        (void)accepted(spt_unpack_mat(&in, bytes, &unpacked), &error, "matrix");
    } else if (accepted(spt_import_bytes(&in, bytes, &matrix), &error, "matrix")) {
        check(&matrix);
        spt_matrix_free(&matrix);
    }
    spt_text_free(&unpacked);
    spt_text_free(&notes);
    free(copy);
    return 0;
}
