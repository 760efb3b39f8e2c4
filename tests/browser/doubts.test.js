// Doubts on the page.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { launch, serve, visit } from "./support.js";

const browser = await launch();
after(() => browser.close());

test("a question says why it is asked, and the result says what could change it", async (t) => {
  const person = await visit(t, browser, await serve(t, new URL("doubts.ys", import.meta.url).pathname));
  await person.answer("Is a wall removed", "I don’t know");
  await person.sees("This is asked because it is uncertain whether or not a wall is removed.");
  await person.answer("Is the work major", "No");
  await person.sees("This could change because:");
  const doubts = await person.page.locator("#doubts li").allTextContents();
  assert.deepEqual(doubts, ["It is uncertain whether or not a wall is removed."]);
  await person.audit();
});
