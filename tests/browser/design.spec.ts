import { readFileSync } from "node:fs";
import AxeBuilder from "@axe-core/playwright";
import { expect, SCHINDER, test } from "./fixtures.ts";

const node = (page, index) => page.locator(".node").nth(index);

test("a user builds Earth-Mars-Ceres from an empty mission", async ({ app, page }) => {
  await app.design("An empty mission");
  await expect(app.sentence).toContainText("Add a node");
  await app.type("Date", "2003-05-06");
  await app.type("V∞", "3.2/2");

  await app.button("Add a node at the end").click();
  await app.menu("Body").selectOption("Ceres");
  await page.getByRole("group", { name: "Date is" }).getByText("Fixed").click();
  await app.type("Date", "2006-06-12");

  await app.button("Add a node in leg 1").press("Enter");
  await app.menu("Body").selectOption("Mars");
  await page.getByRole("group", { name: "Date is" }).getByText("Fixed").click();
  await app.type("Date", "2004-02-01");
  await app.type("Altitude, least", "200");

  await app.button("Spacecraft").click();
  await app.type("Launch mass", "568");
  await app.menu("Propulsion").selectOption("Electric thrusters");
  await app.menu("Array").selectOption("williams_1997");
  await expect(app.sentence).toContainText(/Of 568 kg, 435\.\d kg reach Ceres/);
  await expect(page.locator("tr:has-text('Mars') + .remark")).toContainText("200 km up");

  await expect(page).toHaveURL(/williams/);
  await page.reload();
  await expect(app.sentence).toContainText(/435\.\d kg reach Ceres/);
});

test("a drag is one step to undo, and the keys move a node too", async ({ app, page }) => {
  await app.open(SCHINDER);
  await app.button("Open in Design").click();
  await expect(app.sentence).toContainText("813.4 kg reach Mars in 350 days");
  const { x, y } = await node(page, 1).boundingBox();
  await page.mouse.move(x + 20, y + 20);
  await page.mouse.down();
  await page.mouse.move(x - 130, y + 20, { steps: 10 });
  await page.mouse.up();
  await expect(app.sentence).toContainText(/in 3[01]\d days/);
  await page.keyboard.press("Control+z");
  await expect(app.sentence).toContainText("in 350 days");
  await node(page, 1).press("Shift+ArrowRight");
  await expect(app.sentence).toContainText("in 360 days");
  await app.button("Undo").click();
  await app.button("Redo").click();
  await expect(node(page, 1)).toContainText("2023-07-27");
});

test("an impossible mission says which limit fails, and a bad value stands by its box", async ({
  app,
  page,
}) => {
  await app.open(SCHINDER);
  await app.button("Open in Design").click();
  await app.button("Goal and limits").click();
  await app.menu("Add a limit").selectOption("Propellant");
  await app.type("Propellant, most", "100");
  await expect(app.sentence).toContainText("burns 186.6 kg, which is 86.56 kg above limit 1");
  await app.type("Propellant, most", "-1");
  await expect(page.locator(".editor").getByRole("alert")).toContainText("Must be from 0");
});

test("every example opens solved, and its plots and iterates draw", async ({ app, page }) => {
  test.slow();
  await app.design("An empty mission");
  const names = await app.menu("Mission").locator("optgroup option").allTextContents();
  // The comets take seconds, and the Rust tests solve them.
  for (const name of names.filter((name) => !name.includes("45P"))) {
    await app.menu("Mission").selectOption(name);
    await app.settled();
    await expect(page.locator(".outcome"), name).toContainText("flown again to within");
  }
  await app.menu("Mission").selectOption("mars_round_trip");
  await app.menu("Plotted quantity").selectOption("Thrusters running");
  await expect(page.locator(".series .line")).toHaveAttribute("d", /^M\d/);
  await app.settled();
  await page.getByRole("slider", { name: "Iterate" }).press("Home");
  await expect(page.locator(".gap")).toHaveAttribute("d", /^M/);
  await app.button("Go on from here").click();
  await expect(page.locator(".outcome")).toContainText("Start from nothing");
});

test("a file opens in UTF-16, and its name stays text", async ({ app, page }) => {
  await app.design("An empty mission");
  const mission = {
    ...JSON.parse(readFileSync("examples/tempel1_2002.json", "utf8")),
    name: "<img src=x> é",
  };
  const buffer = Buffer.from(`\uFEFF${JSON.stringify(mission)}`, "utf16le");
  await page.locator("[type=file]").setInputFiles({ name: "a.json", mimeType: "application/json", buffer });
  await expect(app.sentence).toContainText("387.");
  await expect(app.menu("Mission")).toContainText(mission.name);
});

test("the race fills its table and draws its curves", async ({ app, page }) => {
  test.slow();
  await app.design("mars_intercept_2003");
  await app.button("Race").click();
  await app.button("Race the paper's Mars flyby").click();
  await expect(page.locator(".epsilons .line")).toHaveCount(3, { timeout: 60_000 });
  await expect(page.locator(".race")).not.toContainText("…");
});

for (const [colorScheme, width] of [
  ["light", 1366],
  ["dark", 390],
]) {
  test(`fits ${width} px and passes axe in the ${colorScheme} theme`, async ({ app, page }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 768 });
    await app.design("mars_round_trip");
    for (const part of ["Spacecraft", "Goal and limits"]) {
      await app.button(part).click();
      expect((await new AxeBuilder({ page }).analyze()).violations, part).toEqual([]);
    }
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
  });
}
