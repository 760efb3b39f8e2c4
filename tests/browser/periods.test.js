// Periods, bands and other calendars in Chromium.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { launch, scratchFile, serve, visit } from "./support.js";

const browser = await launch();
after(() => browser.close());

const PROGRAM = `USING periods
PERIOD the leave
BAND the grades
DATE the feast UNIT Julian
DEFAULT DATE STYLE day mmm year
GOAL RULE Leave PROVIDES
DETERMINE the leave DETERMINE the grades DETERMINE the feast
ASSERT the number of spells IS COUNT OF the leave
`;

test("a period is entered, changed and emptied as a list of ranges", async (t) => {
  const url = await serve(t, scratchFile(t, "leave.ys", PROGRAM));
  const person = await visit(t, browser, url, { viewport: { width: 320, height: 640 } });
  const { page } = person;
  const range = (number) => page.getByRole("group", { name: `Range ${number}` });
  const hasFocus = (locator) => locator.evaluate((node) => node === document.activeElement);

  await range(1).getByLabel("First day").fill("2024-03-20");
  await person.press("Continue");
  await person.sees("Please give each range a first and a last day");
  assert.ok(await hasFocus(range(1).getByLabel("Last day")));
  await person.audit();
  await range(1).getByLabel("Last day").fill("2024-03-05");
  await person.press("Add a range");
  assert.ok(await hasFocus(range(2).getByLabel("First day")));
  await person.press("Add a range");
  await range(3).getByLabel("First day").fill("2025-01-02");
  await range(3).getByLabel("No end").check();
  await person.press("Remove: Range 2");
  await person.audit();
  await person.press("Continue");
  await person.sees("no range ends before it starts");
  await range(1).getByLabel("First day").fill("2024-03-05");
  await range(1).getByLabel("Last day").fill("2024-03-20");
  await person.press("Continue");

  await person.answer("grades", "3-5");
  await person.sees("Please respond with a band, such as");
  await person.answer("grades", "7 to 3; 8");
  await person.sees("in the Julian calendar");
  await person.answer("feast", "29 February 1900");
  await person.sees("The number of spells is 2.");
  assert.deepEqual(await person.answers(), [
    "The leave is 5 Mar 2024 to 20 Mar 2024; 2 Jan 2025 to future.",
    "The grades are 3 to 8.",
    "The feast is 29th February, 1900 Julian.",
  ]);

  await person.press("Change: The leave");
  assert.equal(await range(1).getByLabel("Last day").inputValue(), "2024-03-20");
  assert.ok(await range(2).getByLabel("No end").isChecked());
  await person.press("Remove: Range 1");
  await person.press("Remove: Range 1");
  await person.sees("so the answer is “nothing”");
  await person.audit();
  await person.press("Continue");
  await person.sees("The number of spells is 0.");
});
