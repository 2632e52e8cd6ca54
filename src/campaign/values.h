/* Nodes read as the values and groups of keys that a campaign expects. */
#ifndef SP_CAMPAIGN_VALUES_H
#define SP_CAMPAIGN_VALUES_H

#include "campaign/document.h"
#include "params/params.h"

#define SP_SECTIONS                                                                             \
    "name", "constants", "parameters", "sweep", "variants", "threshold", "convergence", "tail", \
        "ringdown"

/* A checked value for a key. Its node has the place and the text that sp_params_parse takes. */
typedef struct {
    sp_key key;
    sp_node value;
} sp_setting;

sp_status sp_read_key(const sp_params *declared, const sp_node *name, sp_key *key, sp_error *error);
sp_status sp_read_setting(sp_document *document, sp_key key, const sp_node *value,
                          sp_setting *setting, sp_error *error);
/* A number in the range of a key. */
sp_status sp_read_number_of(sp_key key, const sp_node *node, double *number, sp_error *error);

/* `what` names the value in messages. */
sp_status sp_read_number(const sp_node *node, const char *what, double *number, sp_error *error);
sp_status sp_read_integer(const sp_node *node, const char *what, int low, int high, int *integer,
                          sp_error *error);
/* A name that tables and paths will show: one short line. */
sp_status sp_check_label(const sp_node *node, const char *what, sp_error *error);

/* A map, or nothing. `example` shows the right form. */
sp_status sp_expect_map(const sp_node *node, const char *what, const char *example,
                        sp_error *error);
/* A list of at least one value, which is not numbers cut in two by decimal commas. */
sp_status sp_expect_list(const sp_node *node, const char *what, const char *example,
                         bool of_integers, sp_error *error);

/* The fixed keys of a group, of which the first `required` must be given. */
typedef struct {
    const char *what, *example;
    const char *const *names; /* NULL-terminated */
    int required;
} sp_fields;

/* Sets values[i] to the value of names[i], or to NULL. */
sp_status sp_read_fields(const sp_node *map, const sp_fields *fields, sp_node **values,
                         sp_error *error);

#endif
