/*
 * The C interface to the yscript interpreter. Link with libys.so or libys.a.
 *
 * State    A process has one program and one consultation. Any thread may call, and a lock makes
 *          the calls take turns, but all threads share that consultation.
 * Errors   A call that fails returns -1 or NULL, and ys_get_error() says why. No call ends the
 *          process, and neither does EXIT in a program.
 * Text     All text is UTF-8. Arguments are copied, and stay the caller's.
 * Results  A returned string or array is the library's: do not change or free it. It lasts until
 *          its thread calls the same function again, or ends. The exceptions say so below.
 * Memory   A call that takes a stream and a char ** writes to the stream and flushes it. If the
 *          stream is NULL it stores a new string, which the caller frees with free() or ys_free().
 *          What the char ** pointed to before is neither read nor freed.
 */

#ifndef YSAPI_H
#define YSAPI_H

#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The bytes in a prompt or reply buffer, with the final zero. Returned strings may be longer. */
#define YS_MAXLINE 4096
#define YS_MAXTERM 4096

/* The type of answer that a question wants. */
#define YS_TYPE_BOOLEAN 0
#define YS_TYPE_DATE 1
#define YS_TYPE_GENDER 2
#define YS_TYPE_INTEGER 3
#define YS_TYPE_MONEY 4
#define YS_TYPE_NUMBER 5
#define YS_TYPE_STRING 6
#define YS_TYPE_TIME 7
#define YS_TYPE_PERIOD 8 /* only in a program that is USING periods */
#define YS_TYPE_BAND 9

/* What a reply is. Its text is read only with YS_KNOWN_VALUE. */
#define YS_KNOWN_VALUE 0       /* the text, as a person would type it */
#define YS_KNOWN_UNKNOWN 1     /* no answer yet: the question stays open */
#define YS_KNOWN_UNSPECIFIED 2 /* the answer "uncertain" */
#define YS_KNOWN_FALSE 3       /* for YS_TYPE_BOOLEAN */
#define YS_KNOWN_TRUE 4
#define YS_KNOWN_MALE 5 /* for YS_TYPE_GENDER */
#define YS_KNOWN_FEMALE 6

/* Or this into an argument that allows it, to have "context::" put before the result. */
#define YS_CONTEXT 0x100

/* Flags for ys_copy_facts. */
#define YS_FACTS_ALL 0x001          /* conclusions as well as answers */
#define YS_FACTS_ALIASES 0x002      /* call a fact by its alias if it has one */
#define YS_FACTS_ALIASES_ONLY 0x004 /* the same, and leave out the facts that have none */
#define YS_FACTS_INCL_GOAL 0x008    /* start with the goal */
#define YS_FACTS_EXCL_CONTEXT 0x010 /* no "context::" before names */
#define YS_FACTS_NON_BOOLEAN 0x020  /* leave out propositions that have no alias */
#define YS_FACTS_IDENTIFY 0x040     /* start each line with GOAL, FACT or VALUE */
#define YS_FACTS_UNDERSCORE 0x080   /* underscores for the spaces in facts' names */
#define YS_FACTS_JSON 0x100         /* one JSON object, which ys_load_facts reads */

/* What ys_get_next_message returns, with what its message then holds. */
#define YS_MESSAGE_EXPLANATION 0 /* an EXPLAIN or a SAY */
#define YS_MESSAGE_VERBOSE 1     /* a step of the reasoning; info[0] is its depth */
#define YS_MESSAGE_ERROR 2       /* why a reply, a saved fact or an attachment was refused */
#define YS_MESSAGE_WARNING 3     /* something doubtful in the program */
#define YS_MESSAGE_REPORT 4      /* an attached report */
#define YS_MESSAGE_DOCUMENT 5    /* an attached document, or a filled text template */
#define YS_MESSAGE_FILE 6        /* the extension of a filled template; see ys_save_attachment */
#define YS_MESSAGE_TEMPLATE 7    /* a DataLex template's path; info has names and values in turn */

/* A message's flag: show this attachment at once, and not on a menu. */
#define YS_ATTACH_DISPLAY 1

/* ---- Loading ---- */

/* Replace the program, and start a consultation. After a failure no program is loaded. */
int ys_load(const char *filename);
int ys_load_files(int filec, char **filev);

/* ---- Consulting ---- */

/*
 * Takes the reply to the last question, and runs on. Returns:
 *
 *    0  with the next question in prompt, which has YS_MAXLINE bytes, and its YS_TYPE_ in *type.
 *       If the reply was refused, it is the same question, and ys_get_error() says why.
 *    1  when the consultation is over.
 *   -1  with the error in prompt. After a bad argument the question is still open. If no program
 *       is loaded, or it has gone wrong, the next call returns 1 and there is no report.
 *
 * goal is as for ys_set_goal, except that NULL, "" or the present goal changes nothing. val and
 * known are not looked at on the first call, or the first after a change of goal or facts.
 */
int ys_evaluate(const char *goal, const char *val, int known, char *prompt, int *type);

/*
 * Has ys_evaluate put every question to p, until p is set to NULL. Meanwhile ys_evaluate ignores
 * val and known, and its prompt and type may be NULL.
 *
 * p writes up to YS_MAXLINE bytes to reply and returns a YS_KNOWN_ constant. x is always 1.
 * YS_KNOWN_UNKNOWN makes ys_evaluate return 0. A negative number, or 100 refused replies in a row,
 * makes it return -1. Either way the question stays open. p must return, and not throw or jump.
 *
 * While p runs, these fail on every thread: ys_evaluate, ys_load, ys_load_files, ys_load_facts,
 * ys_forget, ys_set_goal, ys_set_askquestion, ys_get_report and ys_get_document.
 */
void ys_set_askquestion(int (*p)(char *prompt, char *reply, int type, int x));

/*
 * The report or document of a rule, or with NULL or "" of the goal, once ys_evaluate has returned
 * 1. It is "" if the goal has none, or the program ran EXIT. Another rule may need more answers:
 * then the call fails, ys_evaluate asks for them, and the same call can be made again.
 */
char *ys_get_report(const char *rule_name);
char *ys_get_document(const char *rule_name);

/*
 * Why this thread's last call failed, or NULL if it did not. The text lasts until the end of the
 * thread's next call of any other function here. An extension.
 */
char *ys_get_error(void);

/* ---- The open question. NULL with no error means that there is no such text. ---- */

/* The whole question. With reset_pronouns, it names the people that it is about. */
char *ys_get_prompt(int reset_pronouns);
/* Its INFO. */
char *ys_get_info(void);
/* The unit, currency or zone of an answer that names none. An extension. */
char *ys_get_unit(void);
/* What it is for. Level 0 is the nearest purpose. */
char *ys_get_why(int level);
/* Its EXPLAIN for this answer, or with NULL the general one. */
char *ys_explain(const char *value);
/* Its choices, ending in NULL. A reply is a choice or its letter, from a. */
char **ys_get_range_options(void);
/* The sentence that an answer outside its range is given. */
char *ys_get_range_trans(void);
/* 0 if ys_evaluate would take the reply. */
int ys_check_range(const char *reply);
/* 0 if the reply reads as this YS_TYPE_, in range or not. It needs no open question. */
int ys_check_type(const char *reply, int type);

/* ---- Facts. Premises and conclusions are each numbered from 1. ---- */

int ys_premises_count(void);
int ys_conclusions_count(void);
/*
 * A premise as a sentence, or if premises is 0 a conclusion. Number 0 gives the name of the fact
 * being asked. premises allows YS_CONTEXT.
 */
char *ys_get_fact(int number, int premises);
/* The reasons for a conclusion. */
char *ys_get_how(int which);
/* Drops a premise. -1 starts a new consultation on the same goal, and reads the clock again. */
int ys_forget(int number);
/* Writes the goal and premises as JSON. It will not replace a file that holds anything else. */
int ys_save_facts(const char *filename);
/* Returns how many parts of the file no longer fit. Each is left out and has an error message. */
int ys_load_facts(const char *filename);
/*
 * Without YS_FACTS_JSON, a name and its value each take a line, with \n and \\ as escapes. The
 * value of a list or record is then one line of JSON.
 */
int ys_copy_facts(FILE *stream, char **mem, int flags);

/* ---- Rules. A rule is found by its name or by part of it, in any case. ---- */

/* Keeps the premises. "" goes back to the first GOAL, or if there is none the first rule. */
int ys_set_goal(const char *goal);
/* NULL until a goal is set or ys_evaluate is called. The name lasts until a program is loaded. */
char *ys_get_goal(void);
/* How many rules are marked GOAL, or with all how many rules could be the goal. */
int ys_goal_count(int all);
/*
 * Their names in turn, then NULL. first starts again, and all allows YS_CONTEXT. Each name lasts
 * until a program is loaded.
 */
char *ys_next_goal(int first, int all);
/* 1 or 0. An error also gives 0. */
int ys_rule_exists(const char *pattern);
/* How many rules are waiting for the open question. */
int ys_rules_count(void);
/* The source or name of one of them. Level 0 is the innermost. title_only allows YS_CONTEXT. */
char *ys_get_rule(int level, int title_only, int indent);
char *ys_get_rule_by_name(const char *rule_name, int indent);

/* ---- Messages. Read them after each ys_evaluate. ---- */

/*
 * Returns the oldest message's YS_MESSAGE_ type, or -1 if there is none. *desc is an attachment's
 * title and otherwise "", and *info ends in NULL. desc, info and flags may be NULL.
 */
int ys_get_next_message(char **message, char **desc, char ***info, int *flags);
int ys_clear_messages(void);
/*
 * Writes the attachment that was read last, over any file of that name. A report or document takes
 * the format of the name: .md, .html, .docx or .txt. An extension.
 */
int ys_save_attachment(const char *filename);
/* Turns verbose messages on or off. An extension. */
int ys_set_verbose(int on);

/* ---- Views of the program. Each returns the new string, or "" if it wrote to a stream. ---- */

char *ys_showall(FILE *stream, char **string);   /* as ys -p, with included files too */
char *ys_showtrans(FILE *stream, char **string); /* as ys -t */
char *ys_showstats(FILE *stream, char **string); /* as ys -s */
char *ys_xref(FILE *stream, char **string);      /* as ys -x */

/* ---- Printing ---- */

/*
 * Indents each line of s by left columns, and wraps it at right, or at 80 unless right is greater
 * than left. A negative left leaves s as it is. On stdout at a terminal, it pauses after each
 * screenful of s.
 */
int ys_fpretty_print(FILE *stream, char **str, const char *s, int left, int right);
/* The same, on stdout and 80 columns wide. */
int ys_pretty_print(const char *s, int left);
/* Stops the pauses, or with 0 brings them back. */
int ys_pretty_no_pause(int on);
/* free(), for languages that cannot reach it. An extension. */
void ys_free(void *memory);

#ifdef __cplusplus
}
#endif

#endif
