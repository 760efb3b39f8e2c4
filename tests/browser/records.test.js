// Lists and their instances in Chromium.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { launch, scratchFile, serve, visit } from "./support.js";

const browser = await launch();
after(() => browser.close());

const PROGRAM = `USING records
DECLARE GENDER-NEUTRAL INFORMAL PERSON the child
HAS INTEGER the age of the child
LIST the children OF the child
LIST the languages OF STRING
DECLARE THING the toy
LIST the toys OF the toy

GOAL RULE Benefit PROVIDES
ASSERT the benefit IS $100 TIMES BEGIN COUNT OF the children WHERE the child is a dependant END
ASSERT the number of languages IS COUNT OF the languages

GOAL RULE Stock PROVIDES
ASSERT the stock IS BEGIN COUNT OF the toys END PLUS BEGIN COUNT OF the children END

RULE Dependant PROVIDES the child is a dependant ONLY IF the age of the child IS LESS THAN 16
RULESET Double GIVEN INTEGER n RETURNS INTEGER PROVIDES STOP n TIMES 2
`;
const start = (t) => serve(t, scratchFile(t, "family.ys", PROGRAM));

test("instances are asked about, changed, kept, saved and opened", async (t) => {
  const url = await start(t);
  const person = await visit(t, browser, url);
  const { page } = person;
  await person.sees("What would you like to find out?");
  assert.deepEqual(await page.locator(".option").allTextContents(), ["Benefit", "Stock"]);
  await person.answer("find out", "Benefit");
  await person.answer("How many children are there?", "-1");
  await person.sees("Please respond with a whole number");
  await person.audit();
  await person.answer("How many children are there?", "2");
  await person.answer("name of the first child", "Ada");
  await person.answer("age of Ada", "12");
  await person.answer("name of the second child", "Bo");
  await page.goBack();
  await person.sees("name of the second child", "#lead");
  assert.equal(await page.locator("#stage input").inputValue(), "Bo");
  await page.goForward();
  await person.sees("age of Bo", "#lead");
  await page.reload();
  await person.answer("age of Bo", "19");
  await person.sees("Write “;” between items");
  await person.audit();
  await person.answer("languages", "Greek; Thai; Urdu");
  await person.sees("The benefit is $100.");
  await person.sees("The number of languages is 3.");
  await person.audit();

  await person.press("Change: The age of Bo");
  await person.answer("age of Bo", "9");
  await person.sees("The benefit is $200.");
  await person.press("Change: The languages");
  assert.equal(await page.locator("#stage input").inputValue(), "Greek; Thai; Urdu");
  await person.answer("languages", "Greek; Thai");
  await person.sees("The number of languages is 2.");
  const answers = await person.answers();

  const resize = async (length) => {
    await person.press(/^Change: There (is|are) \w+ child/);
    await person.answer("How many children are there?", length);
  };
  await resize("1");
  await person.sees("The benefit is $100.");
  await person.sees("2 other answers are not in use.", "#record");
  await resize("3");
  await person.sees("name of the third child", "#lead");
  await resize("2");
  await person.sees("The benefit is $200.");
  assert.deepEqual(await person.answers(), answers);

  const { path } = await person.download("Save");
  const { facts } = JSON.parse(readFileSync(path, "utf8"));
  assert.deepEqual(facts["the children"].map((child) => child["the age of the child"]), [12, 9]);
  assert.deepEqual(facts["the languages"], ["Greek", "Thai"]);
  const other = await visit(t, browser, url);
  await other.sees("What would you like to find out?");
  await other.page.locator("#file").setInputFiles(path);
  await other.sees("The benefit is $200.");
  assert.deepEqual(await other.answers(), answers);
  assert.equal(await other.page.locator(".warning").count(), 0);
});

test("a request cannot name a part as its goal, or hold too many facts or instances", async (t) => {
  const url = await start(t);
  const consult = async (request) => {
    const post = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(request) };
    return (await fetch(`${url}api/consult`, post)).json();
  };
  for (const goal of ["Double", "Dependant"]) assert.equal((await consult({ goal })).error.code, "no-goal");

  const family = (length) => ({ goal: "Stock", premises: { "the children": Array(length).fill({ age: 3 }) } });
  assert.equal((await consult(family(1999))).status, "asking");
  assert.equal((await consult(family(2000))).error.code, "too-large");

  const stock = (toys, text) => consult({ goal: "Stock", premises: { "the toys": toys }, answer: { fact: "the children", text } });
  assert.equal((await stock(9000, "1,000")).status, "finished");
  assert.match((await stock(9000, "1,001")).refusal, /at most 1000\./);
  assert.match((await stock(0, "9".repeat(30))).refusal, /whole number/);
  const { question } = await consult({ goal: "Stock", premises: { "the toys": 100_000 } });
  assert.equal(question.fact, "the toys");
  assert.match(question.earlier.objection, /at most 10000\./);
});
