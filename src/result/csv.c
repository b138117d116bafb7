/* compare.csv */
#include "base/unicode.h"
#include "result/files.h"

#include <inttypes.h>
#include <string.h>

bool spt_comparison_has_several_bounds(const spt_comparison *comparison)
{
    for (size_t i = 1; i < comparison->row_count; i++) {
        if (comparison->rows[i].bound != comparison->rows[0].bound) {
            return true;
        }
    }
    return false;
}

const char *spt_row_remark(const spt_row *row)
{
    if (row->remark != NULL) {
        return row->remark;
    }
    if (!row->traced) {
        return "not traced";
    }
    return row->level.inner.curves.count == 0 ? "the inner set is empty" : NULL;
}

static void add_cell(spt_text *text, double value, bool known)
{
    spt_text_add(text, ",");
    if (known && isfinite(value)) {
        spt_text_number(text, value);
    }
}

void spt_csv_add_text(spt_text *text, const char *note)
{
    spt_text_add(text, note[0] != '\0' && strchr("=+-@", note[0]) != NULL ? "\"'" : "\"");
    while (*note != '\0') {
        const uint32_t code = spt_utf8_next(&note);
        spt_text_add(text, code == '"' ? "\"" : "");
        spt_utf8_append(text, spt_is_control(code) ? ' ' : code);
    }
    spt_text_add(text, "\"");
}

static void add_numbers(spt_text *text, const spt_row *row)
{
    /* A pair may be refused before its levels are known. */
    const bool levels = row->traced || row->level.outer.level > 0;
    spt_text_printf(text, "%d,%" PRId64, row->d, row->blocks);
    add_cell(text, row->eta, levels);
    add_cell(text, row->delta, levels);
    add_cell(text, row->level.inner.level, levels);
    add_cell(text, row->level.outer.level, levels);
    add_cell(text, row->level.inner.area, row->traced);
    add_cell(text, row->level.outer.area, row->traced);
    add_cell(text, row->hausdorff, row->traced);
    add_cell(text, row->seconds, true);
}

void spt_comparison_csv(const spt_comparison *comparison, spt_text *text)
{
    const bool bounds = spt_comparison_has_several_bounds(comparison);
    bool notes = false;
    for (size_t i = 0; i < comparison->row_count; i++) {
        notes = notes || spt_row_remark(&comparison->rows[i]) != NULL;
    }
    spt_text_printf(text,
                    "d,N,eta,delta,inner_level,outer_level,inner_area,outer_area,hausdorff,"
                    "seconds%s%s\n",
                    bounds ? ",bound" : "", notes ? ",note" : "");
    for (size_t i = 0; i < comparison->row_count; i++) {
        const spt_row *row = &comparison->rows[i];
        add_numbers(text, row);
        if (bounds) {
            spt_text_printf(text, ",%s", spt_bound_names[row->bound]);
        }
        spt_text_add(text, notes ? "," : "");
        if (spt_row_remark(row) != NULL) {
            spt_csv_add_text(text, spt_row_remark(row));
        }
        spt_text_add(text, "\n");
    }
}
