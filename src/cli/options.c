#include "cli/options.h"

#include <ctype.h>
#include <limits.h>
#include <math.h>
#include <string.h>

#include "base/text.h"
#include "cli/commands.h"
#include "typeset/print.h"

enum { MOST_OPTIONS = 64, LABEL_SIZE = 128, HELP_COLUMN = 26 };

static bool is_operand(const sp_option *option)
{
    return option->name[0] != '-';
}

static void join_choices(const char *const *choices, const char *separator, char text[LABEL_SIZE])
{
    text[0] = '\0';
    for (size_t i = 0; choices[i]; i++)
        snprintf(text + strlen(text), LABEL_SIZE - strlen(text), "%s%s", i ? separator : "",
                 choices[i]);
}

static sp_status store_choice(const sp_option *option, const char *text, sp_error *error)
{
    const int index = sp_text_find(text, option->choices);
    if (index < 0) {
        char all[LABEL_SIZE];
        join_choices(option->choices, ", ", all);
        return sp_fail(error, SP_BAD_INPUT, "'%.60s' is not one of %s%s", text, all,
                       sp_text_suggest(text, option->choices).text);
    }
    *option->choice = index;
    return SP_OK;
}

static sp_status store_integer(const sp_option *option, const char *text, sp_error *error)
{
    double number = 0;
    if (sp_text_to_number(text, &number, error) != SP_OK || number != floor(number) ||
        number < option->minimum || number > INT_MAX)
        return sp_fail(error, SP_BAD_INPUT, "'%.60s' is not a whole number from %d to %d", text,
                       option->minimum, INT_MAX);
    *option->integer = (int)number;
    return SP_OK;
}

static sp_status store_value(const sp_option *option, const char *text, sp_error *error)
{
    if (option->flag)
        return sp_fail(error, SP_BAD_INPUT, "it takes no value");
    if (!*text)
        return sp_fail(error, SP_BAD_INPUT, "the value is empty");
    if (option->choice)
        return store_choice(option, text, error);
    if (option->integer)
        return store_integer(option, text, error);
    if (option->seconds)
        return sp_duration_parse(text, option->seconds, error);
    if (option->text)
        *option->text = text;
    else if (option->texts->count < SP_MAX_REPEATS)
        option->texts->items[option->texts->count++] = text;
    else
        return sp_fail(error, SP_BAD_INPUT, "at most %d may be given", SP_MAX_REPEATS);
    return SP_OK;
}

static sp_status store(const sp_option *option, const char *text, sp_error *error)
{
    return store_value(option, text, error) == SP_OK ? SP_OK
                                                     : sp_error_prefix(error, "%s", option->name);
}

/* Sets `value` where the argument carries it, as in --output=X and -oX. */
static sp_status find_option(const sp_usage *usage, const char *argument, const sp_option **found,
                             const char **value, sp_error *error)
{
    const char *names[MOST_OPTIONS + 2] = {"--help"};
    size_t name_count = 1;
    char name[LABEL_SIZE];
    const size_t length = strcspn(argument, "=");
    snprintf(name, sizeof name, "%.*s", (int)length, argument);
    for (size_t i = 0; i < usage->option_count && i < MOST_OPTIONS; i++) {
        const sp_option *option = &usage->options[i];
        if (is_operand(option))
            continue;
        names[name_count++] = option->name;
        /* -output is a slip, not -o utput. */
        const bool is_short = option->letter == argument[1] && strcmp(name, option->name + 1) != 0;
        if (is_short || !strcmp(name, option->name)) {
            const char *rest = argument + (is_short ? 2 : length);
            *found = option;
            *value = *rest ? rest + (*rest == '=') : NULL;
            return SP_OK;
        }
    }
    return sp_fail(error, SP_BAD_INPUT, "unknown option %s%s", name,
                   sp_text_suggest(name, names).text);
}

static sp_status take_option(const sp_usage *usage, int argc, char **argv, int *index,
                             sp_error *error)
{
    const sp_option *option = NULL;
    const char *value = NULL;
    SP_TRY(find_option(usage, argv[*index], &option, &value, error));
    if (option->flag && !value) {
        *option->flag = true;
        return SP_OK;
    }
    if (!value && *index + 1 == argc)
        return sp_fail(error, SP_BAD_INPUT, "%s needs a value", option->name);
    return store(option, value ? value : argv[++*index], error);
}

static const sp_option *nth_operand(const sp_usage *usage, size_t n)
{
    for (size_t i = 0; i < usage->option_count; i++)
        if (is_operand(&usage->options[i]) && (n-- == 0 || usage->options[i].texts))
            return &usage->options[i];
    return NULL;
}

static sp_status take_arguments(const sp_usage *usage, int argc, char **argv, sp_error *error)
{
    size_t operand_count = 0;
    bool options_ended = false;
    for (int i = 1; i < argc; i++) {
        const char *argument = argv[i];
        if (!options_ended && !strcmp(argument, "--")) {
            options_ended = true;
        } else if (!options_ended && argument[0] == '-' && argument[1] &&
                   !isdigit((unsigned char)argument[1])) {
            SP_TRY(take_option(usage, argc, argv, &i, error));
        } else {
            const sp_option *operand = nth_operand(usage, operand_count++);
            if (!operand)
                return sp_fail(error, SP_BAD_INPUT, "unexpected argument '%.200s'", argument);
            SP_TRY(store(operand, argument, error));
        }
    }
    const sp_option *next = nth_operand(usage, operand_count);
    if (next && !next->optional && !(next->texts && next->texts->count))
        return sp_fail(error, SP_BAD_INPUT, "%s is missing", next->name);
    return SP_OK;
}

sp_status sp_options_parse(const sp_usage *usage, int argc, char **argv, bool *help,
                           sp_error *error)
{
    *help = false;
    for (int i = 1; i < argc && strcmp(argv[i], "--") != 0; i++)
        *help = *help || !strcmp(argv[i], "--help") || !strcmp(argv[i], "-h");
    if (*help || take_arguments(usage, argc, argv, error) == SP_OK)
        return SP_OK;
    const sp_error inner = *error;
    return sp_fail(error, SP_BAD_INPUT, "%s (see `scriplus %s --help`)", inner.message,
                   usage->command);
}

static void print_option(const sp_option *option, FILE *stream)
{
    char value[LABEL_SIZE] = "";
    if (option->choices)
        join_choices(option->choices, "|", value);
    else if (!option->flag && !is_operand(option))
        snprintf(value, sizeof value, "%s", option->value ? option->value : "VALUE");
    int width = fprintf(stream, "  ");
    if (option->letter)
        width += fprintf(stream, "-%c, ", option->letter);
    width += fprintf(stream, "%s", option->name);
    if (*value)
        width += fprintf(stream, "%s%s", is_operand(option) ? ": " : " ", value);
    if (width + 2 > HELP_COLUMN) {
        fputc('\n', stream);
        width = 0;
    }
    fprintf(stream, "%*s%s\n", HELP_COLUMN - width, "", option->help ? option->help : "");
}

void sp_options_print_help(const sp_usage *usage, FILE *stream)
{
    fprintf(stream, "usage: scriplus %s", usage->command);
    for (size_t i = 0; i < usage->option_count; i++) {
        const sp_option *option = &usage->options[i];
        if (is_operand(option))
            fprintf(stream, " %s%s%s%s", option->optional ? "[" : "", option->name,
                    option->texts ? "..." : "", option->optional ? "]" : "");
    }
    fprintf(stream, " [OPTION]...\n\n%s\n\n", usage->description);
    for (size_t i = 0; i < usage->option_count; i++)
        print_option(&usage->options[i], stream);
    bool help = false;
    print_option(&(sp_option){"--help", 'h', .help = "show this help", .flag = &help}, stream);
}

bool sp_options_read(const sp_usage *usage, int argc, char **argv, int *exit_status)
{
    bool help = false;
    sp_error error;
    if (sp_options_parse(usage, argc, argv, &help, &error) != SP_OK) {
        *exit_status = sp_exit_with(&error);
        return false;
    }
    if (help)
        sp_options_print_help(usage, stdout);
    *exit_status = SP_EXIT_OK;
    return !help;
}

sp_option sp_format_option(int *format)
{
    static const char *const formats[] = {SP_FORMATS, NULL};
    return (sp_option){"--format", 'f', .help = "text unless given; only csv keeps every digit",
                       .choice = format, .choices = formats};
}
