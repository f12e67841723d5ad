import { readFileSync } from "node:fs";
import AxeBuilder from "@axe-core/playwright";
import { expect, test } from "./fixtures.ts";

const inked = (page) =>
  page.locator(".flight canvas").evaluate((canvas) => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return data.filter((value, k) => k % 4 === 3 && value > 0).length;
  });

test("the view opens solved, follows an edit, and its link opens the same", async ({ app, page }) => {
  await app.spiral();
  await expect(app.sentence).toContainText(/1785\.\d kg reach the target/);
  await expect(page.getByRole("row", { name: "Edelbaum" })).toContainText(/\d\.\d{3}/);
  await expect.poll(() => inked(page)).toBeGreaterThan(20_000);
  await app.type("Target: inclination", "10");
  await expect(app.sentence).toContainText(/18\d\d\.\d kg reach/);
  const said = await app.sentence.textContent();
  await expect(page).toHaveURL(/i_deg/);
  await page.reload();
  await expect(app.sentence).toHaveText(said);
});

test("too few revolutions and an escape orbit say what to change", async ({ app, page }) => {
  await app.spiral();
  await app.button("Spacecraft and goal").click();
  await app.type("Revolutions", "10");
  await expect(app.sentence).toContainText(/10 revolutions are too few: it needs about \d+/);
  await app.button("Use the suggested count").click();
  await expect(app.sentence).toContainText("reach the target");
  await app.button("Orbits").click();
  await app.type("Start: eccentricity", "1.1");
  await expect(page.locator(".editor").getByRole("alert")).toContainText("escape orbit");
});

test("a long solve stops, saves its iterate, and resumes", async ({ app, page }) => {
  await app.spiral();
  await app.menu("Transfer").selectOption("gto_geo_1000");
  await expect(app.sentence).toContainText("Solving: step");
  await app.button("Stop").click();
  await app.settled();
  const step = Number((await app.sentence.textContent()).match(/Stopped at step (\d+)/)[1]);
  const [saved] = await Promise.all([page.waitForEvent("download"), app.button("Save").click()]);
  const result = JSON.parse(readFileSync(await saved.path(), "utf8"));
  expect([result.status, result.history.length]).toEqual(["stopped", step]);
  await app.button("Resume").click();
  await expect
    .poll(async () => Number((await app.sentence.textContent()).match(/Solving: step (\d+)/)?.[1]))
    .toBeGreaterThan(step);
});

for (const [colorScheme, width] of [
  ["dark", 1366],
  ["light", 390],
]) {
  test(`fits ${width} px and passes axe in the ${colorScheme} theme`, async ({ app, page }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 768 });
    await app.spiral();
    expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
    await app.button("Solver").click();
    await app.menu("Plotted history").selectOption("Multipliers");
    await expect(page.locator(".plot .named .line")).toHaveCount(5);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
  });
}
