/* Holds a consultation through the C API. Besides an answer, it takes "why" and "forget". */

#include <stdio.h>
#include <string.h>

#include "ysapi.h"

static int fail(void)
{
    fprintf(stderr, "%s\n", ys_get_error());
    return 1;
}

static void show_messages(void)
{
    char *text, *title;
    int type;

    while ((type = ys_get_next_message(&text, &title, NULL, NULL)) != -1) {
        if (type == YS_MESSAGE_FILE || type == YS_MESSAGE_TEMPLATE)
            printf("Not shown: %s\n", title);
        else
            printf("%s\n", text);
    }
}

static void show_question(const char *prompt)
{
    char **choices = ys_get_range_options();
    const char *unit = ys_get_unit();

    puts(prompt);
    for (; choices && *choices; choices++)
        printf("  - %s\n", *choices);
    if (unit)
        printf("  (in %s)\n", unit);
    fflush(stdout);
}

/* Carries out a command, and says whether the reply was one. */
static int obey(const char *reply)
{
    if (strcmp(reply, "why") == 0) {
        const char *why = ys_get_why(0);
        puts(why ? why : "The goal needs it.");
    } else if (strcmp(reply, "forget") == 0) {
        if (ys_forget(ys_premises_count()) == -1)
            puts("There is no answer to take back.");
    } else {
        return 0;
    }
    return 1;
}

int main(int argc, char **argv)
{
    char prompt[YS_MAXLINE], reply[YS_MAXLINE] = "";
    int known = YS_KNOWN_UNKNOWN, status, type;

    if (ys_load_files(argc - 1, argv + 1) == -1)
        return fail();
    while ((status = ys_evaluate(NULL, reply, known, prompt, &type)) == 0) {
        show_messages();
        show_question(prompt);
        if (!fgets(reply, sizeof reply, stdin)) {
            fputs("The input ended before the consultation did.\n", stderr);
            return 3;
        }
        reply[strcspn(reply, "\r\n")] = '\0';
        known = obey(reply) ? YS_KNOWN_UNKNOWN : YS_KNOWN_VALUE;
    }
    if (status == -1)
        return fail();
    show_messages();
    if (ys_pretty_print(ys_get_report(NULL), 0) == -1 || ys_pretty_print(ys_get_document(NULL), 0) == -1)
        return fail();
    return 0;
}
