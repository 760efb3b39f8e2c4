/* Bad arguments, calls out of order, callbacks, threads, faults and panics. */

#include <pthread.h>

#include "check.h"

/* Only a debug build has this. */
int ys_debug_panic(void);

static void needs_a_program(void)
{
    const char *cause = "No program";
    char *text;

    FAILS(reply("yes") == -1, cause);
    HOLDS(prompt, cause);
    CHECK(reply("yes") == 1);
    FAILS(!ys_get_report(NULL) && !ys_get_document(NULL) && !ys_get_how(1) && !ys_get_fact(0, 0), cause);
    FAILS(!ys_get_prompt(0) && !ys_get_info() && !ys_get_unit() && !ys_get_why(0) && !ys_explain(NULL), cause);
    FAILS(!ys_get_range_options() && !ys_get_range_trans() && ys_check_range("a") == -1, cause);
    FAILS(!ys_get_goal() && !ys_next_goal(1, 1) && !ys_get_rule(0, 0, 0) && !ys_get_rule_by_name("a", 0), cause);
    FAILS(ys_goal_count(0) == -1 && ys_rules_count() == -1 && !ys_rule_exists("a"), cause);
    FAILS(ys_premises_count() == -1 && ys_conclusions_count() == -1 && ys_forget(-1) == -1, cause);
    FAILS(ys_set_goal("a") == -1 && ys_save_facts("a") == -1 && ys_load_facts("a") == -1, cause);
    FAILS(ys_clear_messages() == -1 && ys_get_next_message(&text, NULL, NULL, NULL) == -1, cause);
    FAILS(ys_copy_facts(NULL, &text, 0) == -1 && !ys_showall(NULL, &text) && !text, cause);
}

static void needs_calls_in_order(void)
{
    CHECK(ys_load("club") == 0);
    FAILS(!ys_get_prompt(0) && ys_check_range("yes") == -1, "Call ys_evaluate first");
    CHECK(reply("yes") == 0 && ys_premises_count() == 0);
    FAILS(!ys_get_report(NULL), "not over");
    FAILS(ys_save_attachment("a.md") == -1, "not an attachment");
    CHECK(reply("no") == 1);
    FAILS(!ys_get_why(0), "is over");
    FAILS(ys_load("absent") == -1, "absent");
    FAILS(!ys_get_report(NULL), "No program");
    FAILS(load_text("RULE PROVIDES IF") == -1, "text.ys: 1");
}

static void refuses_bad_arguments(void)
{
    char *files[] = {"club", NULL}, *text;
    FILE *read_only = fopen("club.ys", "r");

    FAILS(ys_load(NULL) == -1 && ys_load_files(1, NULL) == -1 && ys_load_files(2, files) == -1, "NULL");
    FAILS(ys_load_files(0, files) == -1 && ys_load_files(-1, files) == -1, "No file");
    FAILS(ys_load("\xff") == -1, "UTF-8");
    CHECK(ys_load_files(1, files) == 0 && reply(NULL) == 0);

    FAILS(reply(NULL) == -1, "NULL");
    FAILS(reply("y\xc3") == -1, "UTF-8");
    FAILS(ys_evaluate(NULL, "yes", YS_KNOWN_VALUE, NULL, &type) == -1, "NULL");
    FAILS(ys_evaluate(NULL, "yes", YS_KNOWN_VALUE, prompt, NULL) == -1, "NULL");
    FAILS(ys_evaluate("Parking", "yes", YS_KNOWN_VALUE, prompt, &type) == -1, "Parking");
    FAILS(tell(99) == -1 && tell(YS_KNOWN_MALE) == -1, "YS_KNOWN_");
    FAILS(ys_check_range(NULL) == -1 && ys_check_type(NULL, 0) == -1 && ys_set_goal(NULL) == -1, "NULL");
    FAILS(ys_save_facts(NULL) == -1 && ys_load_facts(NULL) == -1 && ys_save_attachment(NULL) == -1, "NULL");
    FAILS(!ys_rule_exists(NULL) && !ys_get_rule_by_name(NULL, 0) && ys_pretty_print(NULL, 0) == -1, "NULL");
    FAILS(ys_get_next_message(NULL, NULL, NULL, NULL) == -1, "NULL");
    FAILS(ys_copy_facts(NULL, NULL, 0) == -1 && !ys_xref(NULL, NULL), "nowhere");
    FAILS(ys_copy_facts(NULL, &text, -1) == -1, "flags");
    FAILS(!ys_xref(read_only, NULL), "Can't write");
    FAILS(ys_check_type("1", -1) == -1 && ys_check_type("1", YS_TYPE_BAND + 1) == -1, "YS_TYPE_");
    FAILS(ys_forget(0) == -1 && ys_forget(-2) == -1 && !ys_get_fact(-1, 1) && !ys_get_fact(9, 1), "no premise");
    FAILS(!ys_get_how(-1) && !ys_get_how(0) && !ys_get_fact(9, 0), "no conclusion");
    FAILS(!ys_get_rule(-1, 0, 0) && !ys_get_rule(9, 0, 0), "level");
    FAILS(!ys_get_rule(0, 0, 1 << 30) && ys_pretty_print("a", 1 << 30) == -1, "too wide");
    FAILS(ys_save_facts("club.ys") == -1, "left alone");
    FAILS(ys_load_facts("club.ys") == -1, "JSON");
    CHECK(ys_fpretty_print(NULL, &text, ys_get_error(), 0, 999) == 0);
    HOLDS(text, "JSON");
    free(text);
    fclose(read_only);

    /* None of that has changed the question. One buffer may serve for the reply and the prompt. */
    strcpy(prompt, "yes");
    CHECK(ys_premises_count() == 0 && reply(prompt) == 0 && ys_premises_count() == 1);
}

static void cuts_a_long_prompt(void)
{
    char source[3 * YS_MAXLINE] = "RULE PROVIDES it works ONLY IF the x", *buffer = malloc(YS_MAXLINE);

    for (int count = 0; count < YS_MAXLINE; count++)
        strcat(source, "\xc3\xa9");
    CHECK(load_text(strcat(source, " is red")) == 0);
    CHECK(ys_evaluate(NULL, NULL, 0, buffer, &type) == 0 && strlen(buffer) == YS_MAXLINE - 2);
    CHECK(buffer[YS_MAXLINE - 3] == '\xa9' && strlen(ys_get_prompt(0)) > 2 * YS_MAXLINE);
    free(buffer);
}

static void survives_the_program(void)
{
    CHECK(load_text("RULE PROVIDES\nASSERT it works\nSAY hello\nEXIT") == 0 && reply(NULL) == 1);
    CHECK(!next_message(YS_MESSAGE_EXPLANATION));
    SAME(ys_get_report(NULL), "");

    CHECK(load_text("NUMBER the count\nRULE PROVIDES the share IS 1 DIVIDED BY the count") == 0 && reply(NULL) == 0);
    FAILS(reply("0") == -1, "division by zero");
    CHECK(reply("0") == 1);
    FAILS(!ys_get_report(NULL), "division by zero");
    CHECK(ys_forget(1) == 0 && reply(NULL) == 0 && reply("0") == -1);
    CHECK(ys_forget(1) == 0 && reply(NULL) == 0 && reply("4") == 1);
    HOLDS(ys_get_report(NULL), "0.25");
}

static int calls, verdict;

static int ask_and_reenter(char *question, char *answer, int wanted, int x)
{
    const char *cause = "callback";

    SAME(ys_get_prompt(0), question);
    FAILS(x == 1 && reply("yes") == -1 && ys_load("club") == -1 && ys_forget(-1) == -1, cause);
    FAILS(ys_set_goal("Fee") == -1 && ys_load_facts("a") == -1 && !ys_get_report("Fee"), cause);
    ys_set_askquestion(NULL);
    HOLDS(ys_get_error(), cause);
    strcpy(answer, calls++ == 1 ? "old" : "30");
    return wanted == YS_TYPE_BOOLEAN ? YS_KNOWN_TRUE : YS_KNOWN_VALUE;
}

static int ask_badly(char *question, char *answer, int wanted, int x)
{
    (void)question, (void)wanted, (void)x;
    memset(answer, 'z', calls++ == 0 ? YS_MAXLINE : 3);
    return verdict;
}

static void calls_back(void)
{
    ys_set_askquestion(ask_and_reenter);
    CHECK(ys_load("club") == 0 && ys_evaluate(NULL, NULL, 0, NULL, NULL) == 1 && !ys_get_error() && calls == 3);
    HOLDS(ys_get_report(NULL), "Entry is allowed");

    ys_set_askquestion(ask_badly);
    calls = 0;
    FAILS(ys_forget(-1) == 0 && reply(NULL) == -1, "YS_MAXLINE");
    FAILS(reply(NULL) == -1 && calls == 101, "refused");
    verdict = -1;
    FAILS(reply(NULL) == -1, "stopped");
    verdict = YS_KNOWN_UNKNOWN;
    CHECK(reply(NULL) == 0);
    ys_set_askquestion(NULL);
    CHECK(reply("no") == 1);
}

static void *read_reports(void *is_sound)
{
    for (int count = 0; count < 50; count++) {
        const char *report = ys_get_report(NULL);
        *(int *)is_sound &= !ys_get_how(99) && ys_get_error() && report && strstr(report, "not allowed");
    }
    return NULL;
}

static void serves_threads(void)
{
    pthread_t threads[2];
    int is_sound[2] = {1, 1};
    const char *report = ys_get_report(NULL);

    for (int index = 0; index < 2; index++)
        CHECK(pthread_create(&threads[index], NULL, read_reports, &is_sound[index]) == 0);
    for (int index = 0; index < 2; index++)
        CHECK(pthread_join(threads[index], NULL) == 0 && is_sound[index]);
    CHECK(!ys_get_error());
    HOLDS(report, "not allowed");
}

static void catches_a_panic(void)
{
    FAILS(ys_debug_panic() == -1, "Internal error");
    FAILS(!ys_get_report(NULL), "No program");
    CHECK(ys_load("club") == 0 && reply(NULL) == 0);
}

int main(void)
{
    needs_a_program();
    needs_calls_in_order();
    refuses_bad_arguments();
    cuts_a_long_prompt();
    survives_the_program();
    calls_back();
    serves_threads();
    catches_a_panic();
    return failures != 0;
}
