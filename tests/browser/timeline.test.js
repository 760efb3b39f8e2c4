// Duties on the page.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { example, launch, serve, visit } from "./support.js";

const browser = await launch();
after(() => browser.close());

test("duties show as a timeline while they arise", async (t) => {
  const person = await visit(t, browser, await serve(t, example("supply.ys"), "--today", "2025-04-15"));
  const states = () => person.page.locator(".timeline .tag").allTextContents();
  await person.answer("date of the order", "2025-03-01");
  await person.answer("Did the supplier deliver", "Yes");
  await person.answer("On what date", "2025-03-10");
  await person.sees("The supplier had to deliver the goods by 15th March, 2025.");
  assert.deepEqual(await states(), ["kept"]);
  await person.answer("match the order", "Yes");
  await person.answer("pay the invoice", "No");
  await person.answer("with interest", "No");
  await person.sees("Supply is pending.");
  assert.deepEqual(await states(), ["kept", "broken", "open"]);
  const lefts = await person.page.locator(".timeline .window").evaluateAll((bars) => bars.map((bar) => bar.getBoundingClientRect().left));
  assert.ok(lefts[0] < lefts[1] && lefts[1] < lefts[2]);
  await person.audit();
});
