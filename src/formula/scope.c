#include "formula/scope.h"

#include "base/text.h"
#include "formula/characters.h"

#include <string.h>

/* U+0391 to U+03C9, and the variant forms from U+03D1 to U+03F5, take two bytes each. */
static size_t greek_width(const char *at)
{
    const unsigned char lead = (unsigned char)at[0];
    if ((lead != 0xCE && lead != 0xCF) || !spt_continues_character(at[1]) || spt_pi_width(at) > 0) {
        return 0;
    }
    const unsigned code = (lead & 0x1FU) << 6U | ((unsigned char)at[1] & 0x3FU);
    return code >= 0x391 && code <= 0x3F5 ? 2 : 0;
}

size_t spt_name_length(const char *at)
{
    size_t length = spt_is_letter(*at) ? 1 : greek_width(at);
    for (bool letters = length == 1; length > 0; length++) {
        letters = letters || at[length] == '_';
        if (!spt_is_digit(at[length]) && at[length] != '_' &&
            !(letters && spt_is_letter(at[length]))) {
            break;
        }
    }
    return length;
}

bool spt_formula_mentions(const char *formula, const char *name)
{
    for (const char *at = formula; *at != '\0';) {
        const size_t length = spt_name_length(at);
        if (length == strlen(name) && strncmp(at, name, length) == 0) {
            return true;
        }
        const size_t number = spt_is_digit(*at) ? strspn(at, "0123456789.") : 0;
        const bool exponent = number > 0 && spt_lower(at[number]) == 'e' &&
                              spt_is_digit(at[number + 1 + strspn(at + number + 1, "+-")]);
        at += length > 0 ? length : number > 0 ? number + exponent : 1;
    }
    return false;
}

const spt_name *spt_scope_find(const spt_scope *scope, const char *text, size_t length)
{
    const spt_name *found = NULL;
    for (; scope != NULL; scope = scope->outer) {
        for (size_t i = 0; i < scope->count; i++) {
            const spt_name *name = &scope->names[i];
            if (strlen(name->text) == length &&
                (name->any_case ? spt_starts_with(text, name->text)
                                : strncmp(text, name->text, length) == 0)) {
                found = name;
                break;
            }
        }
    }
    return found;
}

/* A name that differs in case only, or else a longer one that differs by a slip. */
static const char *nearest_name(const spt_scope *scope, const char *text)
{
    const char *nearest = NULL;
    for (; scope != NULL; scope = scope->outer) {
        for (size_t i = 0; i < scope->count; i++) {
            const char *const pair[] = {nearest != NULL ? nearest : "", scope->names[i].text};
            if ((strlen(text) == 1) == (strlen(pair[1]) == 1)) {
                const char *nearer = spt_nearest_word(text, pair, 2);
                nearest = nearer == pair[1] ? nearer : nearest;
            }
        }
    }
    return nearest;
}

spt_status spt_scope_refuse(const spt_scope *scope, const char *name, spt_place place,
                            spt_error *error)
{
    const char *nearest = nearest_name(scope, name);
    if (nearest != NULL) {
        return SPT_REFUSE(error, place,
                          "unknown name '%s'; did you mean '%s'? If not, give it a value under "
                          "'parameters'",
                          name, spt_excerpt_of(nearest, strlen(nearest)).text);
    }
    char variables[120] = "";
    for (; scope != NULL; scope = scope->outer) {
        for (size_t i = 0; i < scope->count; i++) {
            const spt_name *known = &scope->names[i];
            const size_t used = strlen(variables);
            if (known->variable != SPT_NO_VARIABLE && spt_is_letter(*known->text)) {
                (void)spt_format(variables + used, sizeof variables - used, "%s'%s'",
                                 used > 0 ? " or " : "", known->text);
            }
        }
    }
    if (*variables == '\0') {
        return SPT_REFUSE(error, place,
                          "unknown name '%s'; a number is needed here, such as 2, 1+3i or pi/4, or "
                          "a name from 'parameters'",
                          name);
    }
    return SPT_REFUSE(error, place,
                      "unknown name '%s'; the variable here is %s%s; any other name needs a value "
                      "under 'parameters'",
                      name, variables, strlen(name) > 1 ? ", and names need a * between them" : "");
}
