import { expect, SCHINDER, test } from "./fixtures.ts";

/** The records of the browser's storage, after putting one there if it is given. */
const records = (page, added) =>
  page.evaluate(
    (added) =>
      new Promise((resolve) => {
        indexedDB.open("thrustline").onsuccess = ({ target }) => {
          const store = target.result.transaction("work", "readwrite").objectStore("work");
          if (added) store.put(added, `${Date.now()} test`);
          store.getAll().onsuccess = (event) => resolve(event.target.result);
        };
      }),
    added,
  );
const holds = (page, text) => expect.poll(async () => JSON.stringify(await records(page))).toContain(text);

test("a reload at once keeps the last change, and the other views", async ({ app, page }) => {
  await app.design("tempel1_2002");
  await app.button("Trade study").click();
  await app.button("Run").click();
  await app.button("Compare").click();
  await holds(page, '"sweep"');
  await app.type("Thrust", "0.77");
  await page.reload();
  await expect(app.box("Thrust")).toHaveValue("0.77");
  await app.button("Design").click();
  await expect(app.sentence).toContainText("Tempel 1");
  await app.button("Trade study").click();
  await expect(app.button("Save as CSV")).toBeVisible();
});

test("two tabs keep their own work, and each can open the other's", async ({ app, page, context, host }) => {
  await app.open(SCHINDER);
  await app.type("Mass", "1111");
  await holds(page, "mass=1111");
  const other = await context.newPage();
  await other.goto(host.site);
  const mass = other.getByRole("textbox", { name: "Mass" });
  await expect(mass).toHaveValue("1111");
  await mass.fill("2222");
  await mass.press("Enter");
  await holds(page, "mass=2222");
  await holds(page, "mass=1111");
  await other.close();
  await app.more("Earlier work…");
  await page.getByRole("dialog").getByRole("button", { name: "Open" }).first().click();
  await expect(app.box("Mass")).toHaveValue("2222");
  await holds(page, "mass=1111");
});

test("a stored record of format 1 opens whole", async ({ app, page, context, host }) => {
  await app.open();
  await records(page, (await import("../stored/browser_format_1.json", { with: { type: "json" } })).default);
  const other = await context.newPage();
  await other.goto(host.site);
  await expect(other.locator(".sentence")).toContainText("813.4 kg reach Mars");
  await other.getByRole("button", { name: "Compare" }).click();
  await expect(other.getByRole("combobox", { name: "To", exact: true })).toHaveValue("Venus");
  await other.getByRole("button", { name: "Spiral" }).click();
  await expect(other.locator(".sentence")).toContainText("Of 900 kg");
});

for (const [record, said] of [
  [{ format: 1, work: { view: "design", design: { mission: 5 } } }, "is damaged"],
  [{ format: 2 }, "newer Thrustline"],
]) {
  test(`a record that is unusable says "${said}", and the page works`, async ({
    app,
    page,
    context,
    host,
  }) => {
    await app.open();
    await records(page, record);
    const other = await context.newPage();
    await other.goto(host.site);
    await expect(other.locator(".sentence")).toContainText("to Mars");
    await expect(other.getByRole("alert")).toContainText(said);
  });
}

for (const [name, said] of [
  ["QuotaExceededError", "is full"],
  ["SecurityError", "is blocked"],
]) {
  test(`storage that ${said} says so, and the page works`, async ({ app, page }) => {
    await page.addInitScript((name) => {
      const refuse = () => {
        throw new DOMException("", name);
      };
      IDBObjectStore.prototype.put = Storage.prototype.setItem = refuse;
      if (name === "SecurityError") IDBFactory.prototype.open = Storage.prototype.getItem = refuse;
    }, name);
    await app.open();
    await app.type("Mass", "900");
    await expect(page.getByRole("alert")).toContainText(said);
    await expect(app.sentence).toContainText("Of 900 kg");
  });
}

test("a case too large for a link comes back from storage", async ({ app, page }) => {
  await app.design("earth_mars_2022");
  await app.button("Goal and limits").click();
  await page.getByText("More", { exact: true }).click();
  await app.type("Name", "x".repeat(90_000));
  await expect(page).toHaveURL(/#v=1&kept=design$/);
  await holds(page, "xxxx");
  await page.reload();
  await expect(app.menu("Mission")).toContainText("xxxx");
  await app.button("Copy link").click();
  await expect(page.getByRole("alert")).toContainText("too large for a link");
});
