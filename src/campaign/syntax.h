/* Why a line is not the YAML that its writer meant. */
#ifndef SP_CAMPAIGN_SYNTAX_H
#define SP_CAMPAIGN_SYNTAX_H

#include <yaml.h>

#include "campaign/document.h"

/* What to write instead, if the first line of `text` shows a common slip; otherwise NULL. */
const char *sp_syntax_advice(const char *text);

/* Turns libyaml's complaint about `text` into an error. `start` is the place of its first line. */
void sp_syntax_explain(const yaml_parser_t *parser, const char *text, const sp_node *start,
                       sp_error *error);

/* YAML refuses a tab even on a line that is blank or a comment. Replaces those with spaces. */
void sp_syntax_forgive_tabs(char *text);

#endif
