import { readFileSync } from "node:fs";
import { init, solve } from "../../pkg/index.js";
import { expect, SCHINDER, test } from "./fixtures.ts";

test("opens on the next Earth-Mars window, with all three answers", async ({ app, page }) => {
  await page.clock.setFixedTime("2026-12-21");
  await app.open();
  await expect(app.box("Departure")).toHaveValue("2028-11-24");
  await expect(app.sentence).toContainText("low thrust brings 806 kg to Mars");
  await expect(app.row("Chemical")).toContainText("5.99 km/s");
  for (const drawn of [
    ".scene .chemical.wide",
    ".scene .burn",
    ".scene .coast",
    ".profile .area",
    ".flight-time path",
  ]) {
    await expect(page.locator(drawn).first()).toHaveAttribute("d", /^M\d/);
  }
  await app.button("Next launch window").click();
  await expect(app.box("Departure")).toHaveValue(/^(2030-12|2031-0)/);
  await app.button("Previous launch window").click();
  await expect(app.box("Departure")).toHaveValue("2028-11-24");
});

test("shows the numbers of Schinder's case, and saves a result that solves again", async ({ app, page }) => {
  await app.open(SCHINDER);
  await expect(app.row("Chemical")).toContainText("7.49 km/s");
  await expect(app.row("Electric")).toContainText("813 kg");

  const [download] = await Promise.all([page.waitForEvent("download"), app.button("Save").click()]);
  await init();
  const again = solve(JSON.parse(readFileSync(await download.path(), "utf8")));
  expect([again.status, again.iterations, Math.round(again.final_mass_kg)]).toEqual(["optimal", 1, 813]);
});

test("dragging the marker re-optimizes before the pointer is let go", async ({ app, page }) => {
  await app.open(SCHINDER);
  const [x, y] = await app.marker();
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x - 60, y + 20, { steps: 20 });
  await expect(app.box("Departure")).toHaveValue(/^2022-06/);
  await expect(app.row("Electric")).not.toContainText("813 kg");
  await page.mouse.up();
  await app.settled();
  await expect(app.row("Electric")).toContainText(`${await app.box("Flight time").inputValue()} days`);
});

test("the plot reads out, zooms, pans and changes layer", async ({ app, page }) => {
  await app.open("depart=2022-08-01&days=200&layer=c3");
  const [x, y] = await app.marker();
  await page.mouse.click(x + 90, y - 90);
  await expect(app.box("Departure")).toHaveValue(/^2022-09/);
  await page.mouse.move(x, y);
  await expect(page.locator(".readout")).toContainText(/Launch C3 3[78]\.\d km²\/s²2022-08-01/);
  await app.menu("Quantity").selectOption("Arrival V∞");
  await page.mouse.move(x, y);
  await expect(page.locator(".readout")).toContainText(/Arrival V∞ 5\.[12]\d km\/s/);

  const [before, dates] = [await app.marker(), await app.box("Departure").inputValue()];
  await page.mouse.wheel(0, -200);
  await expect.poll(async () => (await app.marker())[0] - x).toBeCloseTo(Math.SQRT2 * (before[0] - x), 0);
  const zoomed = await app.marker();
  await page.mouse.down();
  await page.mouse.move(x + 50, y, { steps: 5 });
  await page.mouse.up();
  await expect.poll(async () => (await app.marker())[0]).toBeCloseTo(zoomed[0] + 50, 0);
  await expect(app.box("Departure")).toHaveValue(dates);
});

test("the keyboard moves the marker, the sliders, the camera and the time", async ({ app, page }) => {
  await app.open(SCHINDER);
  const plot = page.getByRole("application", { name: "Porkchop" });
  await plot.press("Shift+ArrowRight");
  await plot.press("ArrowUp");
  await expect(app.box("Departure")).toHaveValue("2022-08-11");
  await expect(app.box("Flight time")).toHaveValue("341");
  await page.getByRole("slider", { name: "Isp" }).press("End");
  await expect(app.row("Electric")).toContainText("10,000 s");

  await page.getByRole("application", { name: "Orbit" }).press("Shift+ArrowUp");
  await expect(page.locator(".scene .height")).toBeAttached();
  await page.getByRole("slider", { name: "Time" }).press("End");
  await expect(page.locator("time")).toHaveText("2023-07-18");
  const [craft, mars] = await Promise.all(
    [".craft.electric", ".planet >> nth=1"].map((part) => page.locator(part).boundingBox()),
  );
  expect(Math.hypot(craft.x - mars.x, craft.y - mars.y)).toBeLessThan(3);
  await app.button("Play the flight").click();
  await expect(page.locator("time")).toHaveText(/^2022/);

  await app.button("C3").focus();
  await expect(page.getByRole("tooltip")).toContainText("launch energy");
});

test("a failure says what to change, and the change works", async ({ app, page }) => {
  await app.open("depart=2022-08-01&days=200&thrust=0.5");
  await expect(app.sentence).toHaveText(
    "No low-thrust trajectory found at 0.5 N in 200 days. It needs about 0.82 N, or 248 days.",
  );
  await expect(app.row("Electric")).toContainText("Misses Mars by");
  await app.button("0.82 N").click();
  await expect(app.sentence).toContainText("low thrust brings");
  await expect(page).toHaveURL(/thrust=0\.82/);
  await page.goBack();
  await app.button("248 days").click();
  await expect(app.sentence).toContainText("low thrust brings");
});

test("any two planets have an answer", async ({ app, page }) => {
  await app.open();
  for (const [from, to] of [
    ["Earth", "Jupiter"],
    ["Saturn", "Venus"],
    ["Uranus", "Pluto"],
  ]) {
    await app.menu("From").selectOption(from);
    await app.menu("To").selectOption(to);
    await expect(app.sentence).toContainText(`kg to ${to}`);
    await expect(page.locator(".scene .name")).toHaveText([from, to]);
  }
  await app.button("Swap the bodies").click();
  await expect(app.sentence).toContainText("kg to Uranus");
});
