/* Lists, instances, periods and duties through the C API. */

#include "check.h"

static const char PROGRAM[] =
    "USING records, periods, obligations\n"
    "DECLARE THING the car\n"
    "HAS PERIOD the hire of the car ALIAS hire\n"
    "DECLARE THING the road\n"
    "LIST the cars OF the car\n"
    "LIST the roads OF the road\n"
    "LIST the drivers OF STRING\n"
    "BAND the ages\n"
    "RULESET Double GIVEN INTEGER n RETURNS INTEGER PROVIDES STOP n TIMES 2\n"
    "GOAL RULE Hire PROVIDES\n"
    "FOR EACH OF the cars DO BEGIN\n"
    "    DETERMINE the car is away\n"
    "    FOR EACH OF the roads DO DETERMINE the car uses the road\n"
    "END\n"
    "DETERMINE the drivers DETERMINE the ages DETERMINE Payment is fulfilled\n"
    "RULE Away PROVIDES the car is away ONLY IF 2 May 2020 IN the hire of the car\n"
    "RULE Payment PROVIDES PARTY the hirer MUST pay the bill BY 1 July 2020\n";

static void answer(int wanted, const char *question, const char *text)
{
    HOLDS(prompt, question);
    CHECK(type == wanted);
    CHECK(ys_check_type(text, wanted) == 0);
    CHECK(reply(text) >= 0 && ys_get_error() == NULL);
}

/* The text lasts until the next call. */
static const char *copy(int flags)
{
    static char *text;
    ys_free(text);
    CHECK(ys_copy_facts(NULL, &text, flags) == 0);
    return text ? text : "";
}

static void loads_back(int flags)
{
    write_file("copy.json", copy(flags | YS_FACTS_JSON));
    CHECK(ys_forget(-1) == 0 && ys_load_facts("copy.json") == 0);
    CHECK(reply(NULL) == 1);
    HOLDS(ys_get_report(NULL), "Ute is away");
}

int main(void)
{
    CHECK(load_text(PROGRAM) == 0);
    CHECK(ys_goal_count(0) == 1 && ys_goal_count(1) == 2);
    SAME(ys_next_goal(1, 1), "Hire");
    SAME(ys_next_goal(0, 1), "Payment");
    CHECK(ys_next_goal(0, 1) == NULL);

    CHECK(reply(NULL) == 0);
    answer(YS_TYPE_INTEGER, "How many cars", "1");
    answer(YS_TYPE_STRING, "name of the first car", "Ute");
    answer(YS_TYPE_PERIOD, "hire of Ute", "1 May 2020 to 3 May 2020");
    answer(YS_TYPE_INTEGER, "How many roads", "1");
    answer(YS_TYPE_STRING, "name of the first road", "M1");
    answer(YS_TYPE_BOOLEAN, "Ute use M1", "yes");
    answer(YS_TYPE_STRING, "drivers", "Ann; Raj");
    answer(YS_TYPE_BAND, "ages", "21 to 70");
    answer(YS_TYPE_BOOLEAN, "pay the bill", "no");
    HOLDS(ys_get_report(NULL), "Ute is away");
    CHECK(ys_premises_count() == 9);
    HOLDS(ys_get_fact(3, 1), "he hire of Ute is");
    HOLDS(ys_get_fact(1, 0), "Ute is away");

    HOLDS(copy(0), "the drivers\n[\"Ann\",\"Raj\"]\n");
    HOLDS(copy(YS_FACTS_ALL), "Payment is breached\ntrue\n");
    HOLDS(copy(YS_FACTS_ALL), "\"the car is away\":true");
    SAME(copy(YS_FACTS_ALIASES_ONLY), "the cars\n[{\"hire\":\"2020-05-01 to 2020-05-03\"}]\n");
    HOLDS(copy(YS_FACTS_UNDERSCORE), "\"the_hire_of_the_car\"");
    HOLDS(copy(YS_FACTS_UNDERSCORE), "the_car_uses_the_road FOR ITEM 1 OF the cars FOR ITEM 1 OF the roads\n");
    CHECK(!strstr(copy(YS_FACTS_NON_BOOLEAN), "uses"));

    CHECK(ys_save_facts("hire.json") == 0 && ys_forget(-1) == 0 && ys_load_facts("hire.json") == 0);
    CHECK(reply(NULL) == 1 && ys_premises_count() == 9);
    loads_back(YS_FACTS_ALIASES | YS_FACTS_UNDERSCORE);
    loads_back(YS_FACTS_ALL);
    return failures != 0;
}
