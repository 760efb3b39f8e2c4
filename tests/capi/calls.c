/* Each call, used as it is meant to be. */

#include "check.h"

static void consults_and_explains(void)
{
    char unset[YS_MAXLINE];

    CHECK(ys_load("club") == 0 && !ys_get_goal() && !ys_get_error());
    CHECK(ys_evaluate("", unset, YS_KNOWN_VALUE, prompt, &type) == 0 && type == YS_TYPE_BOOLEAN);
    SAME(prompt, "Is the form signed?");
    SAME(ys_get_goal(), "Entry");
    FAILS(reply("perhaps\n") == 0, "yes or no");
    SAME(prompt, "Is the form signed?");
    HOLDS(next_message(YS_MESSAGE_ERROR), "yes or no");
    CHECK(tell(YS_KNOWN_UNKNOWN) == 0 && ys_premises_count() == 0);
    CHECK(ys_evaluate("entry", "yes\r\n", YS_KNOWN_VALUE, prompt, &type) == 0 && type == YS_TYPE_INTEGER);

    SAME(ys_get_prompt(0), "What is the age?");
    SAME(ys_get_fact(0, YS_CONTEXT), "Club::the age");
    SAME(ys_get_info(), "Count whole years.");
    SAME(ys_get_unit(), "years");
    HOLDS(ys_get_range_trans(), "120 years");
    CHECK(!ys_get_range_options() && !ys_explain(NULL) && !ys_get_error());
    HOLDS(ys_get_why(0), "the age test is met");
    HOLDS(ys_get_why(1), "entry is allowed");
    CHECK(!ys_get_why(2) && ys_rules_count() == 2);
    SAME(ys_get_rule(0, 1, 2), "  Age");
    SAME(ys_get_rule(1, 1 | YS_CONTEXT, 0), "Club::Entry");
    HOLDS(ys_get_rule(0, YS_CONTEXT, 1), " RULE Age PROVIDES\n   the age test");
    CHECK(ys_check_range("30") == 0 && ys_check_range("130") == -1);
    CHECK(ys_check_type("130 years", type) == 0 && ys_check_type("old", type) == -1);
    CHECK(ys_check_type("3 May 2020", YS_TYPE_DATE) == 0 && ys_check_type("32 May", YS_TYPE_DATE) == -1);

    CHECK(reply("30") == 1 && reply("2") == 1);
    HOLDS(ys_get_report(NULL), "Entry is allowed because the form is signed and the age test is met.\n");
    SAME(ys_get_document(""), "");
    CHECK(ys_premises_count() == 2 && ys_conclusions_count() == 2 && ys_rules_count() == 0);
    SAME(ys_get_fact(2, 1), "The age is 30 years.");
    SAME(ys_get_fact(1, YS_CONTEXT), "Club::The age test is met.");
    SAME(ys_get_how(1), "The age test is met because the age is 30 years.");
}

static void copies(int flags, const char *wanted)
{
    char *text;
    CHECK(ys_copy_facts(NULL, &text, flags) == 0);
    SAME(text, wanted);
    free(text);
}

static void copies_saves_and_forgets(void)
{
    FILE *file = fopen("copy.json", "w");

    copies(0, "Club::the form is signed\ntrue\nClub::the age\n30 years\n");
    copies(YS_FACTS_ALIASES | YS_FACTS_EXCL_CONTEXT | YS_FACTS_UNDERSCORE, "the_form_is_signed\ntrue\nyears\n30 years\n");
    copies(YS_FACTS_NON_BOOLEAN | YS_FACTS_IDENTIFY | YS_FACTS_INCL_GOAL, "GOAL Club::Entry\nFACT Club::the age\nVALUE 30 years\n");
    copies(YS_FACTS_ALIASES_ONLY | YS_FACTS_JSON, "{\n  \"years\": \"30 years\"\n}\n");
    copies(YS_FACTS_ALL | YS_FACTS_EXCL_CONTEXT, "the form is signed\ntrue\nthe age\n30 years\nthe age test is met\ntrue\nentry is allowed\ntrue\n");
    CHECK(ys_copy_facts(file, NULL, YS_FACTS_JSON | YS_FACTS_INCL_GOAL) == 0 && fclose(file) == 0);
    CHECK(ys_save_facts("saved.json") == 0);

    /* The reply that is left in the caller's buffer must not answer the reopened question. */
    CHECK(ys_forget(1) == 0 && !ys_get_report(NULL) && reply("no") == 0);
    SAME(prompt, "Is the form signed?");
    CHECK(tell(YS_KNOWN_FALSE) == 1);
    HOLDS(ys_get_report(NULL), "Entry is not allowed");
    CHECK(ys_forget(-1) == 0 && ys_premises_count() == 0);
    CHECK(ys_load_facts("saved.json") == 0 && reply(NULL) == 1);
    CHECK(ys_set_goal("Fee") == 0 && ys_load_facts("copy.json") == 0 && reply(NULL) == 1);
    HOLDS(ys_get_report(NULL), "Entry is allowed");
    write_file("old.json", "{\"years\": 40, \"the colour\": \"red\"}");
    CHECK(ys_load_facts("old.json") == 1);
    HOLDS(next_message(YS_MESSAGE_ERROR), "the colour");
}

static void chooses_goals(void)
{
    char *first, *second, **options;

    CHECK(ys_load("club.ys") == 0 && ys_goal_count(0) == 2 && ys_goal_count(1) == 5);
    first = ys_next_goal(1, 0);
    second = ys_next_goal(0, YS_CONTEXT);
    CHECK(!ys_next_goal(0, 0) && ys_next_goal(1, 1));
    SAME(ys_next_goal(0, 1), "Age");
    SAME(first, "Entry");
    SAME(second, "Club::Fee");
    CHECK(ys_rule_exists("VOT") && !ys_rule_exists("Parking"));
    HOLDS(ys_get_rule_by_name("vot", 0), "RULE Voting PROVIDES");

    CHECK(ys_evaluate(second, NULL, YS_KNOWN_VALUE, prompt, &type) == 0 && type == YS_TYPE_STRING);
    SAME(next_message(YS_MESSAGE_EXPLANATION), "Grades set the fee.");
    SAME(ys_explain(NULL), "Grades set the fee.");
    SAME(ys_explain("gold"), "Gold is the top grade.");
    options = ys_get_range_options();
    CHECK(options && strcmp(options[0], "gold") == 0 && options[1] && !options[2]);
    CHECK(tell(YS_KNOWN_UNSPECIFIED) == 1);
    copies(YS_FACTS_JSON, "{\n  \"Club::the grade\": null\n}\n");
    CHECK(ys_forget(1) == 0 && reply(NULL) == 0 && reply("a") == 1);
    HOLDS(ys_get_report(NULL), "$10.50");

    FAILS(!ys_get_document("Card"), "More answers");
    CHECK(reply("a") == 0 && reply("B7") == 1);
    SAME(ys_get_document("Card"), "Locker B7\n");
    HOLDS(ys_get_report(NULL), "$10.50");
}

static void uses_pronouns(void)
{
    CHECK(ys_load("club") == 0 && ys_set_goal("Voting") == 0 && reply(NULL) == 0 && reply("Ann") == 0);
    CHECK(type == YS_TYPE_GENDER && tell(YS_KNOWN_FEMALE) == 0 && reply("Ann") == 0 && tell(YS_KNOWN_TRUE) == 0);
    SAME(prompt, "Does she live nearby?");
    SAME(ys_get_prompt(1), "Does Ann live nearby?");
}

static void hands_over_attachments(void)
{
    char *text, *title, **info;
    int flags;

    write_file("form.docx", "for the caller");
    CHECK(load_text("STRING the client\n ATTACH DataLex TEMPLATE form.docx AS Form\n"
                    " ATTACH DISPLAYED DOCUMENT Note AS Welcome\n ATTACH REPORT AS Record\nSTRING the town\n"
                    "GOAL RULE PROVIDES DETERMINE the client\n"
                    "DOCUMENT Note PROVIDES PARAGRAPH {the client} of {the town}") == 0);
    CHECK(reply(NULL) == 0 && reply("Ann") == 0 && reply("Bega") == 1);
    CHECK(ys_get_next_message(&text, &title, &info, &flags) == YS_MESSAGE_TEMPLATE && flags == 0);
    SAME(text, "form.docx");
    CHECK(strcmp(info[0], "the_client") == 0 && strcmp(info[1], "Ann") == 0);
    CHECK(ys_get_next_message(&text, &title, &info, &flags) == YS_MESSAGE_DOCUMENT);
    CHECK(flags == YS_ATTACH_DISPLAY && !info[0]);
    HOLDS(text, "Ann of Bega");
    SAME(title, "Welcome");
    CHECK(ys_save_attachment("note.html") == 0 && remove("note.html") == 0);
    HOLDS(next_message(YS_MESSAGE_REPORT), "Ann");
    CHECK(ys_get_next_message(&text, &title, &info, &flags) == -1 && !ys_get_error());

    CHECK(ys_load("hire") == 0);
    write_file("hire.json", "{\"hirer\": \"Ann\", \"equipment\": \"a saw\", \"daily rate\": 10, \"length of the hire\": 2,"
                            "\"the hirer has a trade account\": true, \"address of the hirer\": \"Bega\","
                            "\"first day of the hire\": \"2030-01-02\", \"the equipment is to be delivered\": false}");
    CHECK(ys_load_facts("hire.json") == 0 && reply(NULL) == 1);
    SAME(next_message(YS_MESSAGE_FILE), "docx");
    FAILS(ys_save_attachment("hire.txt") == -1, ".docx");
    CHECK(ys_save_attachment("filled.docx") == 0 && remove("filled.docx") == 0);

    CHECK(ys_set_verbose(1) == 0 && ys_load("club") == 0 && reply(NULL) == 0);
    HOLDS(next_message(YS_MESSAGE_VERBOSE), "Entry");
    CHECK(reply("yes") == 0 && ys_clear_messages() == 0 && !next_message(YS_MESSAGE_VERBOSE));
    CHECK(ys_set_verbose(0) == 0);
}

static void shows(char *(*view)(FILE *, char **), const char *wanted)
{
    char *text, *returned = view(NULL, &text);
    FILE *file = tmpfile();

    HOLDS(text, wanted);
    CHECK(returned == text && view(file, NULL) && ftell(file) == (long)strlen(text));
    fclose(file);
    ys_free(text);
}

static void prints(void)
{
    char *text = NULL;

    shows(ys_showall, "GOAL RULE Entry PROVIDES");
    shows(ys_showtrans, "- Is the form signed?");
    shows(ys_showstats, "Rules: 5");
    shows(ys_xref, "* Club::Age");
    CHECK(ys_fpretty_print(NULL, &text, "\none two three four\n** ", 2, 16) == 0);
    SAME(text, "\n  one two three\n  four\n  ** ");
    free(text);
    CHECK(ys_fpretty_print(NULL, &text, "one two three four", -1, 5) == 0);
    SAME(text, "one two three four");
    free(text);

    /* The script that runs this checks the order. */
    printf("first ");
    CHECK(ys_pretty_no_pause(1) == 0 && ys_pretty_print("second ", 0) == 0);
    printf("third\n");
}

static void asks_for_periods(void)
{
    CHECK(load_text("USING periods\nPERIOD the leave BAND the range\n"
                    "RULE PROVIDES the total IS LENGTH OF the leave PLUS COUNT OF the range") == 0);
    CHECK(reply("") == 0 && type == YS_TYPE_PERIOD);
    CHECK(ys_check_type("May 2020", type) == 0 && ys_check_type("1 to 5", type) == -1);
    CHECK(reply("February 2024") == 0 && type == YS_TYPE_BAND);
    CHECK(reply("1 to 5; 9") == 1);
    HOLDS(ys_get_report(NULL), "The total is 31");
}

static void checks_answers_again(void)
{
    CHECK(load_text("STRING the port INTEGER the seats INTEGER the guests RANGE 0 TO the seats\n"
                    "MONEY the fare to {the port}\n"
                    "RULE PROVIDES DETERMINE the port DETERMINE the seats\n"
                    "ASSERT the cost IS the fare to {the port} TIMES the guests") == 0);
    CHECK(reply("") == 0 && reply("Oslo") == 0 && reply("8") == 0 && reply("40") == 0 && reply("6") == 1);
    CHECK(ys_forget(1) == 0 && ys_premises_count() == 3 && reply(NULL) == 0 && reply("Cadiz") == 0);
    SAME(prompt, "What is the fare to Cadiz?");
    CHECK(reply("70") == 1);
    HOLDS(ys_get_report(NULL), "The cost is $420");
    CHECK(ys_forget(1) == 0 && reply(NULL) == 0 && reply("4") == 0);
    SAME(prompt, "What are the guests?");
    CHECK(reply("3") == 1);
    HOLDS(ys_get_report(NULL), "The cost is $210");
}

int main(void)
{
    consults_and_explains();
    copies_saves_and_forgets();
    chooses_goals();
    uses_pronouns();
    hands_over_attachments();
    prints();
    asks_for_periods();
    checks_answers_again();
    return failures != 0;
}
