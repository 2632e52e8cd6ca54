/* A released edition of the defaults asks for the runs that its release did.
 * tests/fixtures/record_defaults.c recorded those. */
#include <stdio.h>
#include <stdlib.h>

#include "campaign/campaign.h"
#include "support/check.h"

enum { LINE_SIZE = 4096 };

typedef struct {
    int edition;
    int key_count;
    sp_key keys[SP_KEY_COUNT];
    char campaign[LINE_SIZE];
    sp_plan plan;
    size_t compared; /* of the plan's runs */
} comparison;

static void read_keys(comparison *self, char *names)
{
    sp_error error;
    for (char *rest = NULL, *name = NULL; (name = strtok_r(names, " ", &rest)); names = NULL)
        assert_ok(sp_key_find(name, &self->keys[self->key_count++], &error), error);
}

static void finish_campaign(comparison *self)
{
    if (self->compared != self->plan.count)
        fail_msg("%s asks for more runs than it did", self->campaign);
    sp_plan_free(&self->plan);
    self->compared = 0;
}

static void plan_campaign(comparison *self, const char *text)
{
    finish_campaign(self);
    snprintf(self->campaign, sizeof self->campaign, "%s", text);
    sp_campaign campaign;
    sp_error error;
    if (sp_campaign_parse_edition(text, strlen(text), "c", NULL, 0, self->edition, &campaign,
                                  &error) != SP_OK)
        fail_msg("%s is now refused: %s", text, error.message);
    assert_ok(
        sp_study_plan(&campaign.study, &campaign.sweep[0].params, NULL, 0, &self->plan, &error),
        error);
    sp_campaign_free(&campaign);
}

/* Unlike strtok, this keeps empty fields. */
static const char *next_field(char **fields)
{
    char *field = *fields, *end = field + strcspn(field, "|");
    *fields = end + (*end != '\0');
    *end = '\0';
    return field;
}

static void compare_run(comparison *self, char *fields)
{
    if (self->compared == self->plan.count)
        fail_msg("%s asks for fewer runs than it did", self->campaign);
    const sp_params *planned = &self->plan.runs[self->compared++].params;
    const char *identity = next_field(&fields);
    sp_params stored = sp_params_before_reading();
    sp_error error;
    for (int i = 0; i < self->key_count; i++) {
        const char *then = next_field(&fields);
        char now[SP_VALUE_TEXT_SIZE];
        sp_params_format(planned, self->keys[i], now);
        if (strcmp(now, then) != 0)
            fail_msg("%s was %s and is %s in %s: keep the old default in earlier_defaults.c",
                     sp_key_describe(self->keys[i])->name, then, now, self->campaign);
        assert_ok(sp_params_parse(&stored, self->keys[i], then, &error), error);
    }
    assert_string_equal(sp_params_identity(planned).hex, identity);
    assert_ok(sp_params_resolve(&stored, &error), error);
    assert_string_equal(sp_params_identity(&stored).hex, identity);
}

static void compare_with_release(int edition)
{
    char path[64];
    snprintf(path, sizeof path, "tests/fixtures/edition%d/defaults.txt", edition);
    FILE *recorded = fopen(path, "r");
    assert_non_null(recorded);
    comparison self = {.edition = edition};
    int runs = 0;
    for (char line[LINE_SIZE]; fgets(line, sizeof line, recorded);) {
        line[strcspn(line, "\n")] = '\0';
        char *content = strchr(line, ' ') + 1;
        if (line[0] == 'k') {
            read_keys(&self, content);
        } else if (line[0] == 'c') {
            plan_campaign(&self, content);
        } else {
            compare_run(&self, content);
            runs++;
        }
    }
    finish_campaign(&self);
    fclose(recorded);
    assert_true(runs > 400);
}

static void each_edition_asks_for_the_runs_of_its_release(void **state)
{
    for (int edition = SP_FIRST_EDITION; edition < SP_LATEST_EDITION; edition++)
        compare_with_release(edition);
    (void)state;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_edition_asks_for_the_runs_of_its_release)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
