import AxeBuilder from "@axe-core/playwright";
import { expect, SCHINDER, test } from "./fixtures.ts";

const LESSONS = {
  hohmann: /259 days and a Δv of 5\.59 km\/s.*every 780 days/,
  porkchop: /type II? that goes \d+\.\d° round/,
  rocket: /At an Isp of 450 s, a chemical rocket is left with \d+ kg/,
  "low-thrust": /brings 813 kg to Mars/,
  "sims-flanagan": /At step 0 of \d+ the halves miss/,
  "gravity-assist": /200 km above the surface, and 435\.\d kg/,
  search: /leaves on 202\d-\d\d-\d\d and delivers \d+\.\d kg/,
  spiral: /1,786 kg of 2,000 kg arrive/,
};

for (const [colorScheme, width] of [
  ["light", 1366],
  ["dark", 390],
]) {
  test(`each lesson opens from its link, fits ${width} px and passes axe`, async ({ app, page, host }) => {
    test.slow();
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 768 });
    for (const [key, numbers] of Object.entries(LESSONS)) {
      await page.goto(`${host.site}#lesson=${key}`);
      await expect(page.getByRole("article")).toContainText(numbers);
      await app.settled();
      expect((await new AxeBuilder({ page }).analyze()).violations, key).toEqual([]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth), key).toBe(width);
    }
  });
}

test("a lesson's actions change its numbers, and the user's own case waits", async ({ app, page }) => {
  const article = page.getByRole("article");
  await app.open(SCHINDER);
  await app.button("Learn").click();
  await app.button("Next lesson").click();
  await expect(article).toContainText(LESSONS.porkchop);
  await expect(async () => {
    await app.button("Climb the ridge").click();
    await expect(article).toContainText(/goes 1(7[6-9]|8[0-3])\.\d°/, { timeout: 1000 });
  }).toPass();
  await app.menu("Lesson").selectOption("sims-flanagan");
  await expect(article).toContainText("At step 0");
  await app.button("Step on").click();
  await expect(article).toContainText("At step 1");
  await app.menu("Lesson").selectOption("gravity-assist");
  await app.button("20,000 km").click();
  await expect(article).toContainText("This one is 20,000 km above");
  await app.button("Carry on in Design").click();
  await expect(page.locator("tr:has-text('Mars') + .remark")).toContainText("20,000 km up");
  await app.button("Compare").click();
  await expect(app.row("Electric")).toContainText("813 kg");
});

test("presenting has large type that still fits, and Escape ends it", async ({ app, page }) => {
  const size = () =>
    app.sentence.evaluate((element) => Number.parseFloat(getComputedStyle(element).fontSize));
  await app.open(SCHINDER);
  const usual = await size();
  await app.more("Present in large type");
  await expect.poll(size).toBeGreaterThan(1.35 * usual);
  expect(await page.evaluate(() => document.documentElement.scrollHeight)).toBe(768);
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
  await page.keyboard.press("Escape");
  await expect.poll(size).toBe(usual);
});

test("the code to embed shows the case in another page", async ({ app, page, context, host }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await app.open(SCHINDER);
  await app.more("Copy code to embed");
  const code = await page.evaluate(() => navigator.clipboard.readText());
  await page.goto(`${host.site}check.js`);
  await page.setContent(code);
  const frame = page.frameLocator("iframe");
  await expect(frame.locator(".sentence")).toContainText("813 kg");
  await expect(frame.getByRole("button", { name: "Save" })).toHaveCount(0);
  await expect(frame.getByRole("link", { name: "Open in a full page" })).toHaveAttribute(
    "href",
    /#v=1&from=Earth/,
  );
  app.complaints.length = 0;
});
