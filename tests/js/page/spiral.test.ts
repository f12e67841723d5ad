import { test, texts } from "./app.ts";

test("too few revolutions and an escape orbit say what to change", async ({ app }) => {
  await app.spiral();
  await app.click("Spacecraft and goal");
  await app.type("Revolutions", "10");
  await app.says(/10 revolutions are too few: it needs about \d+/);
  await app.click("Use the suggested count");
  await app.says("reach the target");
  await app.click("Orbits");
  await app.type("Start: eccentricity", "1.1");
  await app.shows(".editor [role=alert]", "escape orbit");
});

test("the view opens solved, follows an edit, and its link opens the same", async ({ app }) => {
  await app.spiral();
  await app.says(/1785\.\d kg reach the target/);
  await app.shows(".result tr", /Edelbaum\d\.\d{3}/);
  await app.type("Target: inclination", "10");
  await app.says(/18\d\d\.\d kg reach/);
  const [said] = texts(".sentence");
  await app.isAt("i_deg");
  await app.reload();
  await app.says(said);
});
