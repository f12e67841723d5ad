// Light or dark: the system's choice, until the user makes one.

/** The key carries the version of what is stored. */
const KEY = "thrustline.1.theme";
const { dataset } = document.documentElement;

/** Storage may be blocked, and then the choice lasts for this visit. */
function withStorage(use: (storage: Storage) => void): void {
  try {
    use(localStorage);
  } catch {}
}

withStorage((storage) => {
  const saved = storage.getItem(KEY);
  if (saved === "light" || saved === "dark") dataset.theme = saved;
});

export function switchTheme(): void {
  const isDark = dataset.theme
    ? dataset.theme === "dark"
    : matchMedia("(prefers-color-scheme: dark)").matches;
  const theme = isDark ? "light" : "dark";
  dataset.theme = theme;
  withStorage((storage) => storage.setItem(KEY, theme));
}
