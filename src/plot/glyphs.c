#include "plot/glyphs.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/system.h"
#include "base/text.h"
#include "base/unicode.h"
#include "plot/spawn.h"

#include <inttypes.h>

/* Every font has the characters up to here, and no figure shows more of a title than this. */
enum { LAST_LATIN = 0x17F, MOST_CHARACTERS = 1000 };

static bool has_glyph(uint32_t code, int folder)
{
    if (code <= LAST_LATIN || spt_is_control(code)) {
        return true;
    }
    char program[] = "fc-list";
    char quiet[] = "-q";
    char pattern[24];
    (void)spt_format(pattern, sizeof pattern, ":charset=%" PRIx32, code);
    return spt_spawn((char *const[]){program, quiet, pattern, NULL}, spt_environment(), folder)
               .status == 0;
}

static spt_status respell(const char *string, int folder, char **spelt, spt_error *error)
{
    spt_text text = {0};
    for (int i = 0; i < MOST_CHARACTERS && *string != '\0'; i++) {
        const uint32_t code = spt_utf8_next(&string);
        if (has_glyph(code, folder)) {
            spt_utf8_append(&text, code);
        } else {
            spt_text_printf(&text, "[U+%04" PRIX32 "]", code);
        }
    }
    char *fresh = spt_text_take(&text);
    if (fresh == NULL) {
        return SPT_OUT_OF_MEMORY(error);
    }
    free(*spelt);
    *spelt = fresh;
    return SPT_OK;
}

spt_status spt_spell_missing_glyphs(spt_style *style, const char *name, int folder,
                                    spt_error *error)
{
    if (!style->formats[SPT_PNG] && !style->formats[SPT_PDF]) {
        return SPT_OK;
    }
    SPT_TRY(respell(style->title != NULL ? style->title : name, folder, &style->title, error));
    for (size_t i = 0; i < style->mark_count; i++) {
        SPT_TRY(respell(style->marks[i].label, folder, &style->marks[i].label, error));
    }
    return SPT_OK;
}
