/* What the C tests share. They run in an empty folder, with the fixtures copied into it. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "ysapi.h"

static int failures, type;
static char prompt[YS_MAXLINE];

static inline void check(int holds, int line, const char *claim, const char *got)
{
    if (!holds) {
        const char *error = ys_get_error();
        fprintf(stderr, "line %d: %s\n  got: %s\n  error: %s\n", line, claim, got ? got : "NULL",
                error ? error : "none");
        failures++;
    }
}

static inline void check_text(const char *got, const char *wanted, int is_whole, int line)
{
    check(got && (is_whole ? strcmp(got, wanted) == 0 : strstr(got, wanted) != NULL), line, wanted, got);
}

#define CHECK(claim) check((claim) != 0, __LINE__, #claim, prompt)
#define SAME(got, wanted) check_text(got, wanted, 1, __LINE__)
#define HOLDS(got, wanted) check_text(got, wanted, 0, __LINE__)
#define FAILS(claim, cause) (CHECK(claim), HOLDS(ys_get_error(), cause))

static inline int reply(const char *text)
{
    return ys_evaluate(NULL, text, YS_KNOWN_VALUE, prompt, &type);
}

static inline int tell(int known)
{
    return ys_evaluate(NULL, NULL, known, prompt, &type);
}

static inline void write_file(const char *name, const char *text)
{
    FILE *file = fopen(name, "w");
    CHECK(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

static inline int load_text(const char *source)
{
    write_file("text.ys", source);
    return ys_load("text.ys");
}

/* The text of the next message, which must be of this type. */
static inline char *next_message(int wanted)
{
    char *text;
    return ys_get_next_message(&text, NULL, NULL, NULL) == wanted ? text : NULL;
}
