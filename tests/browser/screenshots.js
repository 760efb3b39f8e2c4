// Pictures of the page at desktop and phone width: node screenshots.js FOLDER
// docs/web.png is desktop-result.png.
import { join } from "node:path";
import { example, launch, serve, visit } from "./support.js";

const SCREENS = {
  desktop: { viewport: { width: 1200, height: 760 } },
  phone: { viewport: { width: 390, height: 780 }, colorScheme: "dark" },
};

const endings = [];
const owner = { after: (ending) => endings.push(ending) };
const browser = await launch();
try {
  const url = await serve(owner, example("expenses.ys"));
  for (const [screen, options] of Object.entries(SCREENS)) {
    const person = await visit(owner, browser, url, options);
    const { page } = person;
    const shoot = async (name) => {
      await page.mouse.move(0, 0);
      await page.screenshot({ path: join(process.argv[2], `${screen}-${name}.png`), fullPage: true });
    };
    await person.answer("did you leave", "2025-03-04");
    await person.answer("did you return", "2025-03-06");
    await person.enter("How did you travel", "car");
    await page.getByText("Why is this asked?").click();
    await shoot("choice");
    await person.press("Continue");
    await person.enter("How far", "212");
    await person.press("What would this answer mean?");
    await shoot("preview");
    await person.press("Continue");
    await person.answer("in advance", "50");
    await page.locator("main summary", { hasText: "The total allowed is" }).click();
    await page.locator("main summary", { hasText: "Clause 4" }).click();
    await shoot("result");
  }
} finally {
  for (const ending of endings) await ending();
  await browser.close();
}
