#include "campaign/syntax.h"

#include <ctype.h>
#include <string.h>

#define NAME_CHARACTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_"

const char *sp_syntax_advice(const char *text)
{
    const char *first = text + strspn(text, " \t");
    if (*first && !strchr("#\n", *first) && memchr(text, '\t', (size_t)(first - text)))
        return "a tab indents this line; YAML needs spaces";
    if (!strncmp(first, "<<<<<<<", 7) || !strncmp(first, "=======", 7))
        return "this is the mark of a merge conflict; resolve it";
    if (!strncmp(first, "```", 3))
        return "this is the fence of a Markdown code block; remove it";
    if (!strncmp(first, "//", 2) || (*first && strchr("%!;", *first)))
        return "a comment starts with #";
    if (!isalpha((unsigned char)*first))
        return NULL;
    const char *after = first + strspn(first, NAME_CHARACTERS);
    after += strspn(after, " \t");
    if (*after == '=')
        return "write `key: value`, with a colon in place of =";
    if (*after == ':' && after[1] && !isspace((unsigned char)after[1]))
        return "write `key: value`, with a space after the colon";
    return NULL;
}

static const char *line_advice(const char *line)
{
    const char *advice = sp_syntax_advice(line);
    const char *first = line + strspn(line, " ");
    const bool bare_words =
        isalpha((unsigned char)*first) && !strchr(":,]}", first[strcspn(first, ":,]}#\n")]);
    return !advice && bare_words ? "a colon is missing; write `key: value`" : advice;
}

static const char *find_line(const char *text, size_t index)
{
    for (const char *end; index && (end = strchr(text, '\n')); index--)
        text = end + 1;
    return text;
}

/* libyaml stumbles on the line after a slip as often as on the slip itself. */
static size_t previous_line_with_content(const char *text, size_t index)
{
    size_t found = index;
    for (size_t i = 0; i < index && *text; i++, text = find_line(text, 1))
        if (!strchr("#\n", text[strspn(text, " \t")]))
            found = i;
    return found;
}

static const char *general_advice(const yaml_parser_t *parser)
{
    static const char *const advice[][2] = {
        {"expected ',' or ']'", "separate the values with commas and close the list with ]"},
        {"expected ',' or '}'", "separate the keys with commas and close the group with }"},
        {"expected node content", "a value is missing, or a comma is doubled"},
        {"end of stream", "close the quotation"},
        {"unexpected ':'", "put a space after the colon"},
        {"expected ':'", "write `key: value`"},
        {"mapping values", "give each key its own line, indented like its neighbours, and put "
                           "quotes around text that has a colon"},
        {"expected key", "indent the keys of a section alike, and end a line after its value"},
        {"cannot start any token", "put quotes around the text"}};
    for (size_t i = 0; i < SP_LENGTH(advice); i++)
        if (strstr(parser->problem, advice[i][0]))
            return advice[i][1];
    return "check the indentation, and put quotes around text that has punctuation";
}

void sp_syntax_explain(const yaml_parser_t *parser, const char *text, const sp_node *start,
                       sp_error *error)
{
    if (parser->error == YAML_MEMORY_ERROR) {
        (void)sp_out_of_memory(error);
        return;
    }
    /* What was left open is at fault where it began; a block, where it stopped making sense. */
    const bool left_open = parser->context && !strstr(parser->context, "block");
    const size_t suspects[] = {parser->problem_mark.line,
                               previous_line_with_content(text, parser->problem_mark.line)};
    size_t line = left_open ? parser->context_mark.line : parser->problem_mark.line;
    const char *advice = NULL;
    for (size_t i = 0; i < SP_LENGTH(suspects) && !advice; i++) {
        advice = line_advice(find_line(text, suspects[i]));
        line = advice ? suspects[i] : line;
    }
    const sp_node culprit = {.place = start->place, .line = start->line ? start->line + line : 0};
    if (advice)
        (void)sp_node_fail(&culprit, error, "%s", advice);
    else
        (void)sp_node_fail(&culprit, error, "not valid YAML (%s); %s", parser->problem,
                           general_advice(parser));
}

void sp_syntax_forgive_tabs(char *text)
{
    while (*text) {
        const size_t indent = strspn(text, " \t");
        if (strchr("#\n", text[indent]))
            memset(text, ' ', indent);
        text += strcspn(text, "\n");
        text += *text == '\n';
    }
}
