/* Reading and writing single keys. */
#include "params/params.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"
#include "profile/formula.h"
#include "profile/rows.h"

#define ROW(key, type, low, high, choices, words, meaning) \
    {#key, type, offsetof(sp_params, key), low, high, choices, words, meaning},

static const sp_key_info keys[SP_KEY_COUNT + 1] = {
#define REAL(key, low, high, value, ...) ROW(key, SP_TYPE_REAL, low, high, NULL, __VA_ARGS__)
#define INTEGER(key, low, high, value, ...) ROW(key, SP_TYPE_INTEGER, low, high, NULL, __VA_ARGS__)
#define CHOICE(key, choices, value, ...) \
    ROW(key, SP_TYPE_CHOICE, 0, 0, ((const char *const[]){SP_##choices NULL}), __VA_ARGS__)
#define LIST(key, low, high, meaning) ROW(key, SP_TYPE_LIST, low, high, NULL, "[]", meaning)
#define TEXT(key, type, ...) ROW(key, SP_TYPE_TEXT, 0, 0, NULL, __VA_ARGS__)
#include "params/keys.def"
    {"constant", SP_TYPE_REAL, offsetof(sp_params, constant_values), -1e100, 1e100, NULL, "0",
     "describes each of the user's constants"}};

static const char *const key_names[] = {
#define REAL(key, ...) #key,
#define INTEGER REAL
#define CHOICE REAL
#define LIST REAL
#define TEXT REAL
#include "params/keys.def"
    NULL};

const sp_key_info *sp_key_describe(sp_key key)
{
    return &keys[key < SP_KEY_COUNT ? key : SP_KEY_COUNT];
}

sp_status sp_key_find(const char *name, sp_key *key, sp_error *error)
{
    const int index = sp_text_find(name, key_names);
    if (index < 0)
        return sp_fail(error, SP_BAD_INPUT, "unknown key '%.60s'%s", name,
                       sp_text_suggest(name, key_names).text);
    *key = (sp_key)index;
    return SP_OK;
}

sp_status sp_params_find(const sp_params *params, const char *name, sp_key *key, sp_error *error)
{
    /* A constant comes first, for a later release may have added a key of its name. */
    const int constant = sp_constants_find(&params->constants, name);
    if (constant < 0)
        return sp_key_find(name, key, error);
    *key = SP_KEY_COUNT + constant;
    return SP_OK;
}

const char *sp_params_key_name(const sp_params *params, sp_key key)
{
    if (key < SP_KEY_COUNT || key >= sp_params_key_count(params))
        return sp_key_describe(key)->name;
    return sp_constants_name(&params->constants, (int)(key - SP_KEY_COUNT));
}

bool sp_params_hides(const sp_params *params, sp_key key)
{
    return key < SP_KEY_COUNT && sp_constants_find(&params->constants, keys[key].name) >= 0;
}

static size_t offset_of(sp_key key)
{
    const size_t earlier_constants = key < SP_KEY_COUNT ? 0 : key - SP_KEY_COUNT;
    return sp_key_describe(key)->offset + earlier_constants * sizeof(double);
}

static void *field(sp_params *params, sp_key key)
{
    return (char *)params + offset_of(key);
}

static const void *const_field(const sp_params *params, sp_key key)
{
    return (const char *)params + offset_of(key);
}

static sp_status check_range(sp_key key, double value, sp_error *error)
{
    const sp_key_info *info = sp_key_describe(key);
    if (!(value >= info->low && value <= info->high))
        return sp_refuse(error, info->name,
                         "%s: %.15g is out of range: write a value from %.10g to %.10g", info->name,
                         value, info->low, info->high);
    if (info->type == SP_TYPE_INTEGER && value != floor(value))
        return sp_fail(error, SP_BAD_INPUT, "%s: %.15g is not a whole number", info->name, value);
    if (key == SP_KEY_order && (int)value % 2)
        return sp_fail(error, SP_BAD_INPUT, "order: %g is odd: write 2, 4, 6 or 8", value);
    return SP_OK;
}

sp_status sp_params_set_number(sp_params *params, sp_key key, double value, sp_error *error)
{
    if (sp_key_describe(key)->type != SP_TYPE_REAL && sp_key_describe(key)->type != SP_TYPE_INTEGER)
        return sp_fail(error, SP_BAD_INPUT, "%s is not a number", sp_key_describe(key)->name);
    SP_TRY(check_range(key, value, error));
    if (sp_key_describe(key)->type == SP_TYPE_REAL)
        *(double *)field(params, key) = value + 0.0; /* -0 and 0 are one run */
    else
        *(int *)field(params, key) = (int)value;
    params->given[key] = true;
    return SP_OK;
}

double sp_params_number(const sp_params *params, sp_key key)
{
    if (sp_key_describe(key)->type == SP_TYPE_LIST || sp_key_describe(key)->type == SP_TYPE_TEXT)
        return NAN;
    const void *value = const_field(params, key);
    return sp_key_describe(key)->type == SP_TYPE_REAL ? *(const double *)value
                                                      : *(const int *)value;
}

bool sp_params_agree(const sp_params *a, const sp_params *b, sp_key key)
{
    const sp_key_type type = sp_key_describe(key)->type;
    if (type == SP_TYPE_TEXT)
        return memcmp(const_field(a, key), const_field(b, key),
                      key == SP_KEY_constants ? sizeof a->constants : sizeof(sp_digest)) == 0;
    if (type == SP_TYPE_LIST) {
        const sp_list *first = const_field(a, key), *second = const_field(b, key);
        bool same = first->count == second->count;
        for (int i = 0; same && i < first->count; i++)
            same = first->values[i] == second->values[i];
        return same;
    }
    /* Two sets of parameters may name different constants. */
    return sp_params_number(a, key) == sp_params_number(b, key) &&
           (key < SP_KEY_COUNT ||
            strcmp(sp_params_key_name(a, key), sp_params_key_name(b, key)) == 0);
}

static sp_status parse_number(sp_key key, const char *text, double *value, sp_error *error)
{
    if (sp_text_to_number(text, value, error) != SP_OK)
        return sp_error_prefix(error, "%s", sp_key_describe(key)->name);
    return check_range(key, *value, error);
}

/* The nearest choice to these would be the wrong one: 'true' for 'no'. */
static const char *usual_spelling(const char *text)
{
    static const char *const synonyms[][2] = {{"yes", "true"},
                                              {"on", "true"},
                                              {"no", "false"},
                                              {"off", "false"},
                                              {"1+log", "one_plus_log"}};
    for (size_t i = 0; i < SP_LENGTH(synonyms); i++)
        if (strcasecmp(text, synonyms[i][0]) == 0)
            return synonyms[i][1];
    return text;
}

static sp_status parse_choice(sp_key key, const char *text, int *choice, sp_error *error)
{
    const char *const *choices = sp_key_describe(key)->choices;
    const int index = sp_text_find(usual_spelling(text), choices);
    if (index >= 0) {
        *choice = index;
        return SP_OK;
    }
    char all[256] = "";
    for (size_t i = 0, used = 0; choices[i] && used < sizeof all; i++)
        used += snprintf(all + used, sizeof all - used, "%s%s", i ? ", " : "", choices[i]);
    return sp_fail(error, SP_BAD_INPUT, "%s: '%.60s' is not one of %s%s",
                   sp_key_describe(key)->name, text, all, sp_text_suggest(text, choices).text);
}

static char *trim(char *text)
{
    while (isspace((unsigned char)*text))
        text++;
    for (size_t n = strlen(text); n > 0 && isspace((unsigned char)text[n - 1]); n--)
        text[n - 1] = '\0';
    return text;
}

static sp_status parse_list(sp_key key, const char *text, sp_list *result, sp_error *error)
{
    char copy[4 * SP_VALUE_TEXT_SIZE];
    const size_t length = (size_t)snprintf(copy, sizeof copy, "%s", text);
    if (length >= sizeof copy)
        return sp_fail(error, SP_BAD_INPUT, "%s: the list is too long", sp_key_describe(key)->name);
    const bool bracketed = length >= 2 && copy[0] == '[' && copy[length - 1] == ']';
    if (bracketed)
        copy[length - 1] = '\0';
    sp_list list = {0};
    char *item = trim(copy + bracketed);
    for (char *next = *item || !bracketed ? item : NULL; (item = next);) {
        next = bracketed ? strchr(item, ',') : NULL;
        if (next)
            *next++ = '\0';
        if (list.count == SP_LIST_CAPACITY)
            return sp_fail(error, SP_BAD_INPUT, "%s: at most %d values are allowed",
                           sp_key_describe(key)->name, SP_LIST_CAPACITY);
        SP_TRY(parse_number(key, trim(item), &list.values[list.count++], error));
    }
    *result = list;
    return SP_OK;
}

/* A text that is not on the shelf is written as this and its digest, which keeps the run's
 * identity. */
static const char digest_mark[] = "text with the digest ";

/* Each constant keeps its value when others are declared. */
static sp_status declare_constants(sp_params *params, const char *names, sp_error *error)
{
    const sp_params before = *params;
    SP_TRY(sp_constants_parse(names, &params->constants, error));
    for (int i = 0; i < SP_MAX_CONSTANTS; i++) {
        const int old =
            i < params->constants.count
                ? sp_constants_find(&before.constants, sp_constants_name(&params->constants, i))
                : -1;
        params->constant_values[i] = old < 0 ? 0 : before.constant_values[old];
        params->given[SP_KEY_COUNT + i] = old >= 0 && before.given[SP_KEY_COUNT + old];
    }
    return SP_OK;
}

static sp_status parse_text(sp_params *params, sp_key key, const char *text, sp_error *error)
{
    if (key == SP_KEY_constants)
        return declare_constants(params, text, error);
    if (key == SP_KEY_profile_digest)
        return sp_digest_parse(text, &params->profile_digest, error);
    if (strncmp(text, digest_mark, strlen(digest_mark)) == 0)
        return sp_digest_parse(text + strlen(digest_mark), field(params, key), error);
    char line[SP_VALUE_TEXT_SIZE];
    if (snprintf(line, sizeof line, "%s", text) > SP_MAX_FORMULA_BYTES)
        return sp_fail(error, SP_BAD_INPUT, "this is longer than the limit of %d characters",
                       SP_MAX_FORMULA_BYTES);
    /* A formula may be written on several lines, but is stored on one. */
    for (char *c = line; *c; c++) {
        if (key != SP_KEY_profile_file && isspace((unsigned char)*c))
            *c = ' ';
        if (iscntrl((unsigned char)*c))
            return sp_fail(error, SP_BAD_INPUT, "remove the control character in column %d",
                           (int)(c - line) + 1);
    }
    return sp_shelf_add(params->texts, trim(line), field(params, key), error);
}

const char *sp_params_text(const sp_params *params, sp_key key)
{
    return sp_shelf_find(params->texts, *(const sp_digest *)const_field(params, key));
}

sp_status sp_params_give_table(sp_params *params, sp_digest table, sp_error *error)
{
    if (params->given[SP_KEY_profile_digest] && !sp_digest_equal(params->profile_digest, table))
        return sp_refuse(error, "profile_digest",
                         "profile_digest does not match the table of profile_file, which has %s; "
                         "restore the table, or leave the digest out",
                         sp_digest_format(table).text);
    SP_PARAMS_GIVE(params, profile_digest, table);
    return SP_OK;
}

sp_status sp_params_parse(sp_params *params, sp_key key, const char *text, sp_error *error)
{
    if (strcasecmp(text, "auto") == 0) {
        params->given[key] = false;
        return SP_OK;
    }
    if (sp_key_describe(key)->type == SP_TYPE_CHOICE) {
        SP_TRY(parse_choice(key, text, field(params, key), error));
    } else if (sp_key_describe(key)->type == SP_TYPE_TEXT) {
        if (parse_text(params, key, text, error) != SP_OK)
            return sp_error_prefix(error, "%s", keys[key].name);
    } else if (sp_key_describe(key)->type == SP_TYPE_LIST) {
        SP_TRY(parse_list(key, text, field(params, key), error));
    } else {
        double value = 0;
        if (sp_text_to_number(text, &value, error) != SP_OK)
            return sp_error_prefix(error, "%s", sp_params_key_name(params, key));
        if (key == SP_KEY_courant && value == 0)
            return sp_fail(error, SP_BAD_INPUT, "courant: write a positive number, or auto");
        SP_TRY(sp_params_set_number(params, key, value, error));
    }
    params->given[key] = true;
    return SP_OK;
}

static void format_list(const sp_list *list, char text[SP_VALUE_TEXT_SIZE])
{
    size_t used = (size_t)snprintf(text, SP_VALUE_TEXT_SIZE, "[");
    for (int i = 0; i < list->count; i++) {
        char number[SP_NUMBER_TEXT_SIZE];
        sp_number_to_text(list->values[i], number);
        used += snprintf(text + used, SP_VALUE_TEXT_SIZE - used, "%s%s", i ? ", " : "", number);
    }
    snprintf(text + used, SP_VALUE_TEXT_SIZE - used, "]");
}

static void format_text(const sp_params *params, sp_key key, char text[SP_VALUE_TEXT_SIZE])
{
    if (key == SP_KEY_constants) {
        sp_constants_format(&params->constants, text);
        return;
    }
    const char *content = key == SP_KEY_profile_digest ? NULL : sp_params_text(params, key);
    const sp_digest_text digest = sp_digest_format(*(const sp_digest *)const_field(params, key));
    const char *mark = content || key == SP_KEY_profile_digest ? "" : digest_mark;
    snprintf(text, SP_VALUE_TEXT_SIZE, "%s%s", mark, content ? content : digest.text);
}

void sp_params_format(const sp_params *params, sp_key key, char text[SP_VALUE_TEXT_SIZE])
{
    const double number = sp_params_number(params, key);
    if (sp_key_describe(key)->type == SP_TYPE_LIST)
        format_list(const_field(params, key), text);
    else if (sp_key_describe(key)->type == SP_TYPE_TEXT)
        format_text(params, key, text);
    else if (sp_key_describe(key)->type == SP_TYPE_CHOICE)
        snprintf(text, SP_VALUE_TEXT_SIZE, "%s", sp_key_describe(key)->choices[(int)number]);
    else if (key == SP_KEY_courant && number == 0)
        snprintf(text, SP_VALUE_TEXT_SIZE, "auto");
    else
        sp_number_to_text(number, text);
}

sp_params *sp_params_create(void)
{
    sp_params *params = calloc(1, sizeof *params);
    if (params && (params->texts = sp_shelf_create()))
        return params;
    free(params);
    return NULL;
}

void sp_params_destroy(sp_params *params)
{
    if (params)
        sp_shelf_destroy(params->texts);
    free(params);
}

static sp_status set_table(sp_params *params, const char *path, sp_error *error)
{
    const bool named = *path && strcasecmp(path, "auto") != 0;
    char *table = NULL;
    if (named)
        SP_TRY(sp_rows_tidy_file(path, &table, error));
    sp_status status = sp_params_parse(params, SP_KEY_profile_file, path, error);
    if (status == SP_OK) {
        params->given[SP_KEY_profile_digest] = named;
        status = sp_shelf_add(params->texts, named ? table : "", &params->profile_digest, error);
    }
    free(table);
    return status;
}

sp_status sp_params_set(sp_params *params, const char *key, const char *value, sp_error *error)
{
    sp_key found = SP_KEY_COUNT;
    SP_TRY(sp_params_find(params, key, &found, error));
    return found == SP_KEY_profile_file ? set_table(params, value, error)
                                        : sp_params_parse(params, found, value, error);
}

sp_status sp_params_set_all(sp_params *params, const char *settings, sp_error *error)
{
    while (*(settings += strspn(settings, " "))) {
        const int length = (int)strcspn(settings, " ");
        char key[SP_VALUE_TEXT_SIZE];
        snprintf(key, sizeof key, "%.*s", length, settings);
        char *value = strchr(key, '=');
        if (!value)
            return sp_fail(error, SP_BAD_INPUT, "'%.60s' is not key=value", key);
        *value = '\0';
        SP_TRY(sp_params_set(params, key, value + 1, error));
        settings += length;
    }
    return SP_OK;
}
