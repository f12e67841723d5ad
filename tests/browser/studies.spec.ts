import { expect, SCHINDER, test } from "./fixtures.ts";

/** A whole grid can take a while on a busy machine. */
const PATIENT = { timeout: 60_000 };

async function readoutAt(page, [x, y]) {
  await page.mouse.move(x + 1, y);
  await page.mouse.move(x, y);
  return page.locator(".readout");
}

test("the low-thrust layer holds what the marker finds, and Gain the difference", async ({ app, page }) => {
  test.slow();
  await app.open("depart=2022-07-01&days=330&thrust=0.5&segments=30&layer=mass");
  const spot = await app.marker();
  const kg = async (row) => Number.parseFloat(await app.row(row).locator(".mass").textContent());
  const [electric, chemical] = [await kg("Electric"), await kg("Chemical")];
  await page.mouse.click(spot[0] - 60, spot[1] - 90);
  await expect(page.locator(".veil")).toHaveCount(0, PATIENT);
  const read = async () => Number(/([\d.]+) kg/.exec(await (await readoutAt(page, spot)).textContent())[1]);
  expect(Math.abs((await read()) - electric)).toBeLessThan(2);
  await expect(await readoutAt(page, [spot[0] + 250, spot[1] + 40])).toContainText("No trajectory found");

  await app.button("Gain").click();
  await expect(page.locator(".veil")).toHaveCount(0);
  expect(Math.abs((await read()) - (electric - chemical))).toBeLessThan(3);
});

test("a long grid can be stopped, and a new input takes its place", async ({ app, page }) => {
  test.slow();
  await app.open(`${SCHINDER}&segments=2000`);
  await app.button("Low thrust").click();
  await app.button("Stop").click();
  await expect(await readoutAt(page, [400, 400])).toContainText("Not yet computed");
  await app.button("Go on").click();
  await app.button("More settings").click();
  await app.type("Segments", "12");
  await expect(page.locator(".veil")).toHaveCount(0, PATIENT);
  await expect(page.locator(".porkchop .axis-title").last()).toHaveText("kg");
});

test("the curves against flight time mark the least time, and choose the flight", async ({ app, page }) => {
  await app.open(`${SCHINDER}&panel=fronts&chart=primer`);
  await expect(page.locator(".legend.below").last()).toContainText(
    /0\.5 N, ● at least 24\d days1 N, ● at least 18\d days/,
    PATIENT,
  );
  await expect(page.locator(".fronts .line.nuclear.many")).toHaveAttribute("d", /^M\d/, PATIENT);
  await expect(page.locator(".history")).toContainText("best 3 burns, 5.73 km/s");
  await page.locator(".fronts").click({ position: { x: 250, y: 100 } });
  await expect(app.box("Flight time")).toHaveValue(/^4\d\d$/);
});

test("parking orbits, a power plant and other rockets change the verdict", async ({ app, page }) => {
  await app.open(SCHINDER);
  await app.menu("Ends").selectOption("Parking orbits");
  await expect(page.locator(".verdict")).toContainText("Spiral out 147 days, 216 kg");
  await expect(app.row("Electric")).toContainText("540 days579 kg");
  await app.button("More settings").click();
  await app.type("Power plant", "20");
  await app.type("Chemical Isp", "850");
  await expect(app.sentence).toContainText("352 kg besides its power plant to Mars, 25% less");
  await app.type("Arrival altitude", "1e7");
  await expect(app.box("Arrival altitude")).toHaveAccessibleDescription(/sphere of influence of Mars/);
  await expect(page).toHaveURL(/altitude2=10000000/);
  await page.reload();
  await expect(app.box("Arrival altitude")).toHaveAccessibleDescription(/sphere of influence of Mars/);
});

test("windows obey the limits, and pins outlast the link", async ({ app, page, browser }) => {
  await page.clock.setFixedTime("2026-12-21");
  await app.open("panel=windows&way=short&limit=200");
  const rows = page.locator(".data-table tbody tr");
  await expect(rows).toHaveCount(9);
  await expect(rows.filter({ hasText: /(1\d\d|200) daysI\d/ })).toHaveCount(9);
  await rows.nth(3).getByRole("button").first().click();
  await expect(app.box("Departure")).toHaveValue(/^2035/);
  await app.button("Pin").click();
  await app.menu("To").selectOption("Venus");
  await expect(page).toHaveURL(/to=Venus/);
  await app.button("Pin").click();
  await app.button("Pinned 2").click();
  await expect(page).toHaveURL(/panel=pinned/);
  await expect(rows.last()).toContainText("km/s");

  const fresh = await browser.newPage();
  await fresh.goto(page.url());
  await expect(fresh.locator(".data-table")).toHaveText(await page.locator(".data-table").textContent());
  await fresh.getByRole("button", { name: /^Earth to Mars/ }).click();
  await expect(fresh.getByRole("textbox", { name: "Departure" })).toHaveValue(/^2035/);
  await fresh.close();
});

test("the paper's methods stand beside ours, and can be chosen", async ({ app, page }) => {
  await app.open(`${SCHINDER}&segments=20&panel=methods`);
  await expect(page.locator(".data-table tbody tr").filter({ hasText: /kg.*km\/s.* mm?\d/ })).toHaveCount(
    4,
    PATIENT,
  );
  await page.getByRole("radio", { name: "Direct shooting" }).check();
  await expect(app.row("Electric")).toContainText("811 kg");
  await expect(page.locator(".convergence .line").last()).toHaveAttribute("d", /(L[^L]+){20}/);
  await page.getByRole("radio", { name: "Spline" }).check();
  await expect(app.row("Electric")).toContainText(/variable.*87\d kg/);
});

test("moons are compared to the minute, and an old orbit is said to be old", async ({ app, page }) => {
  await app.open("to=Eros&depart=2040-01-01&days=400");
  await expect(page.getByRole("status")).toContainText("elements of Eros are for 2025-11-21, 15 years away");
  await app.menu("From").selectOption("Io");
  await app.menu("To").selectOption("Ganymede");
  await expect(app.row("Chemical")).toContainText(/6\.[12]\d km\/s/);
  await app.type("Departure", "2027-01-01 06:30");
  await expect(page).toHaveURL(/depart=2027-01-01T06%3A30/);
  await app.type("Thrust", "300");
  await expect(app.sentence).toContainText("kg to Ganymede");
});

test("a body typed in flies like the built-in one, and its name stays text", async ({ app, page }) => {
  await app.open();
  await app.menu("To").selectOption("Type in its elements…");
  const name = "<b>Rock</b>";
  const typed = {
    Name: name,
    "Semi-major axis": "1.52371",
    Eccentricity: "1.5",
    Inclination: "1,85",
    "Ascending node": "49.56",
    "Argument of periapsis": "286.5",
    Epoch: "2000-01-01 12:00",
    "Mean anomaly": "19.39",
  };
  for (const [box, text] of Object.entries(typed)) await app.box(box).fill(text);
  await app.button("Fly to it").click();
  await expect(page.getByRole("dialog").getByRole("alert")).toContainText(
    "Must be negative when e is above 1",
  );
  const departure = await app.box("Departure").inputValue();
  await app.type("Eccentricity", "0.0934");
  await expect(app.sentence).toContainText(`kg to ${name}`);
  await expect(app.box("Departure")).toHaveValue(new RegExp(`^${departure.slice(0, 4)}`));
  await expect(page).toHaveURL(/body=Sun_a/);
  await page.reload();
  await app.button(`Edit ${name}`).click();
  await expect(app.box("Inclination")).toHaveValue("1.85");
  await app.button("Delete").click();
  await expect(app.sentence).toContainText("kg to Mars");
});
