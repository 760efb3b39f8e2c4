// Whole consultations in Chromium.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { after, test } from "node:test";
import { YS, example, launch, scratchFile, serve, visit } from "./support.js";

const browser = await launch();
after(() => browser.close());

const PHONE = { viewport: { width: 320, height: 640 } };
const MARKUP = "<img src=x onerror=alert(1)> **Jo** [a](https://example.org)";

test("a claim is made, changed, reloaded, saved and opened", async (t) => {
  const person = await visit(t, browser, await serve(t, example("expenses.ys")));
  const { page } = person;
  await person.sees("On what date did you leave?");
  await person.answer("did you leave", "0025-03-04");
  await person.sees("Please give a day, a month and a four-digit year.");
  await person.audit();
  await person.answer("did you leave", "2025-03-04");
  await person.answer("did you return", "2025-03-01");
  await person.sees("The value must be between");
  await person.answer("did you return", "2025-03-06");
  await person.sees("make a separate claim for each");
  await page.getByText("Why is this asked?").click();
  await person.sees("This will help determine the travel allowance.");
  await person.answer("How did you travel", "car");
  await person.sees("in miles");
  await person.enter("How far", "100");
  await person.press("What would this answer mean?");
  await person.sees("The travel allowance is £45.");
  await person.audit();
  await person.press("Continue");
  await person.answer("in advance", "0");
  await person.sees("The amount due to you is £209.20.");
  const answers = await person.answers();
  assert.equal(answers[0], "You left on 4 March 2025.");

  await page.locator("main summary", { hasText: "The total allowed is" }).click();
  await page.locator("main summary", { hasText: "Clause 4" }).click();
  await person.sees("IS the travel allowance PLUS the overnight allowance");
  await person.audit();

  await page.goBack();
  await person.sees("in advance", "#lead");
  await page.goBack();
  await person.sees("How far", "#lead");
  await page.reload();
  await person.sees("How far", "#lead");
  assert.equal(await page.locator("#stage input").inputValue(), "100 mi");
  assert.deepEqual(await person.answers(), answers);
  await person.press("Cancel");

  await person.press("Change: You travelled by car");
  await person.answer("How did you travel", "train");
  await person.sees("Keep your ticket.");
  await person.answer("fare", "30");
  await person.sees("The amount due to you is £194.20.");

  await person.press("Change: You left on");
  await person.answer("did you leave", "2025-03-10");
  await person.sees("Your earlier answer, “6 March 2025”, no longer fits.");
  await person.answer("did you return", "2025-03-10");
  await person.sees("The amount due to you is £30.");

  const saved = await person.download("Save");
  const transcript = execFileSync(YS, ["--today=2025-03-20", "-f", saved.path, example("expenses.ys")], { input: "no\n" });
  assert.match(transcript.toString(), /^REPORT\s+The amount due to you is £30 /m);
  await person.press("Start again");
  await person.audit();
  await person.press("Clear my answers");
  await page.goBack();
  await person.sees("did you leave", "#lead");
  assert.deepEqual(await person.answers(), []);
  await page.locator("#file").setInputFiles(scratchFile(t, "wrong.json", "a letter"));
  await person.sees("That file can't be opened.");
  await page.locator("#file").setInputFiles(saved.path);
  await person.sees("The amount due to you is £30.");

  await page.emulateMedia({ media: "print" });
  await person.sees("The travel allowance is £30 because");
  assert.equal(await page.getByRole("button").count(), 0);
});

test("markup typed as a name stays text, on a phone and in downloads", async (t) => {
  const person = await visit(t, browser, await serve(t, example("hire.ys")), PHONE);
  const { page } = person;
  await person.answer("name of the hirer", MARKUP);
  await person.answer("equipment", "a ladder");
  await person.answer("daily rate", "$20");
  await person.answer("length of the hire", "3");
  await person.answer("trade account", "No");
  const rest = { address: "1 High Street", "first day": "2025-04-01", delivered: "No" };
  while (await page.locator("form").count()) {
    const question = await page.locator("#lead").textContent();
    await person.answer(question, Object.entries(rest).find(([words]) => question.includes(words))[1]);
  }
  await person.sees("The amount due on signing is $160.");
  await page.locator(".papers li", { hasText: "Covering Letter" }).getByText("Read it here").click();
  await person.sees(MARKUP, ".sheet");
  await person.sees(MARKUP, "#answers");
  assert.equal(await page.locator("img, a").count(), 0);
  const clause = page.locator(".sheet li li").first();
  assert.equal(await clause.evaluate((item) => getComputedStyle(item).listStyleType), '"(1) "');
  await person.audit();

  const agreement = await person.download("Word: download Hire Agreement");
  assert.equal(agreement.name, "hire-agreement.docx");
  assert.equal(readFileSync(agreement.path, "latin1").slice(0, 2), "PK");
  const letter = await person.download("Web page: download Covering Letter");
  assert.match(readFileSync(letter.path, "utf8"), /&lt;img src=x onerror=alert\(1\)&gt; \*\*Jo\*\*/);
});

test("the keyboard is enough, and focus follows the question", async (t) => {
  const person = await visit(t, browser, await serve(t, example("lost-property.ys")));
  const { page } = person;
  const type = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const focused = () => page.evaluate(() => document.activeElement.textContent);
  await person.sees("What would you like to do?");
  await type("Tab", "ArrowDown", "ArrowDown", "Enter");
  await person.sees("The desk is open");
  assert.match(await focused(), /^Please noteThe desk is open/);
  await page.reload();
  await person.sees("The desk is open");
  await type("Tab", "ArrowDown", "Enter");
  await person.sees("look dangerous");
  assert.equal(await focused(), "Does the item look dangerous?");
  await type("Tab", "Space", "Enter");
  await person.sees("You must leave the item alone");
});

test("topics share their answers, and a failure leaves them changeable", async (t) => {
  const program = scratchFile(t, "two-topics.ys", `
    TIME the start
    GOAL RULE Shares PROVIDES the share IS 12 DIVIDED BY the number of people
    GOAL RULE Lateness PROVIDES
      the party is late ONLY IF the number of people GREATER THAN 1 AND the start GREATER THAN 9pm`);
  const person = await visit(t, browser, await serve(t, program));
  await person.sees("Two topics", "h1");
  await person.audit();
  await person.answer("find out", "Shares");
  await person.answer("number of people", "0");
  await person.sees("The rules could not reach a result.");
  await person.audit();
  await person.press("Change");
  await person.answer("number of people", "4");
  await person.sees("The share is 3.");
  await person.press("Topics");
  await person.answer("find out", "Lateness");
  await person.sees("What is the start?");
  await person.press("I don’t know");
  await person.sees("It is uncertain whether or not the party is late.");
  await person.press("Change: The start");
  await person.answer("the start", "21:30");
  await person.sees("The start is 9.30pm.");
});

test("--watch shows errors, then carries on with the same answers", async (t) => {
  const rule = "RULE PROVIDES the fee is waived ONLY IF you are a student";
  const program = scratchFile(t, "fee.ys", rule);
  const person = await visit(t, browser, await serve(t, "--watch", program));
  await person.answer("student", "Yes");
  await person.sees("The fee is waived.");
  writeFileSync(program, `${rule} AND`);
  await person.sees("The program has errors.");
  await person.sees("fee.ys: 1:");
  await person.audit();
  writeFileSync(program, `${rule} AND you live here`);
  await person.sees("Do you live here?");
  assert.deepEqual(await person.answers(), ["You are a student."]);
});
