import { expect, SCHINDER, test } from "./fixtures.ts";

test("a bad value is explained beside its field, and stays there to be mended", async ({ app, page }) => {
  await app.open(SCHINDER);
  for (const [name, bad, reason, good] of [
    ["Mass", "-5", "Must be a number above zero, not -5", "1000"],
    ["Thrust", "lots", "Write a number", "0,5"],
    ["Launch V∞", "-1", "Must be from 0 to 1000", "0"],
    ["Departure", "2022-02-30", "Write a date", "2022-8-1"],
    ["Flight time", "0", "Write whole days", "350"],
  ]) {
    await app.type(name, bad);
    await expect(app.box(name)).toHaveAccessibleDescription(new RegExp(reason));
    await expect(app.box(name)).toHaveValue(bad);
    await app.type(name, good);
    await expect(page.getByRole("alert")).toHaveCount(0);
  }
  await expect(app.row("Electric")).toContainText("813 kg");
});

test("a link holds the whole case, and Back returns to the one before", async ({ app, page, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await app.open(SCHINDER);
  await app.type("Launch V∞", "1.5");
  await app.menu("Quantity").selectOption("Launch C3");
  await app.button("Copy link").click();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  await expect(page).toHaveURL(link);
  await app.settled();

  const other = await context.newPage();
  await other.goto(link);
  await expect(other.locator("table")).toHaveText(await page.locator("table").textContent());
  await expect(other.getByRole("combobox", { name: "Quantity" })).toHaveValue("c3");

  await expect(async () => {
    await page.goBack();
    await expect(app.box("Launch V∞")).toHaveValue("0", { timeout: 1000 });
  }).toPass();
  await expect(app.row("Electric")).toContainText("813 kg");
});

test("a damaged link gives a message and a working page, and its text stays text", async ({ app, page }) => {
  await app.open("to=<img src=x onerror=alert(1)>&depart=never&days=1e99&thrust=2");
  await expect(page.getByRole("alert")).toContainText("could not be read (to, depart, days)");
  await expect(app.sentence).toContainText("to Mars");
  await expect(app.box("Thrust")).toHaveValue("2");
});

test("a link at the end of time still opens", async ({ app, page }) => {
  await app.open("to=Neptune&depart=2999-01-01&days=300");
  await expect(app.box("Departure")).toHaveValue("2999-01-01");
  await app.button("Next launch window").click();
  await expect(page.getByRole("alert")).toContainText("outside the years");
});

test("Workers that die, loudly or in silence, are replaced", async ({ app, page }) => {
  await app.open(SCHINDER);
  for (const worker of page.workers()) await worker.evaluate(() => void setTimeout(() => self.close()));
  await app.type("Flight time", "300");
  await expect(app.row("Electric")).toContainText("791 kg");

  const crash = () => {
    JSON.stringify = () => {
      throw new WebAssembly.RuntimeError("unreachable");
    };
  };
  await Promise.allSettled(page.workers().map((worker) => worker.evaluate(crash)));
  await app.type("Flight time", "400");
  await expect(app.row("Electric")).toContainText("816 kg");
});

test("a slow answer never replaces a newer one", async ({ app, page }) => {
  await app.open(SCHINDER);
  await app.type("Flight time", "30000");
  await app.type("Flight time", "300");
  await expect(app.row("Electric")).toContainText("791 kg");
  await page.waitForTimeout(1500);
  await expect(app.row("Electric")).toContainText("791 kg");
});

test("an engine that cannot load says so", async ({ app, page, context, host }) => {
  await context.route("**/*.wasm", (route) => route.abort());
  await page.goto(host.site);
  await expect(page.getByRole("alert")).toContainText("Reload the page");
  app.complaints.length = 0;
});
