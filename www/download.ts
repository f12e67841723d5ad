/** Saves text as a file, whose name is made from a user's own words. */
export function download(title: string, ending: string, text: string): void {
  const link = document.createElement("a");
  link.download = `${title.toLowerCase().replaceAll(/[^\p{L}\p{N}]+/gu, "-") || "mission"}.${ending}`;
  link.href = URL.createObjectURL(
    new Blob([text], { type: ending === "csv" ? "text/csv" : "application/json" }),
  );
  link.click();
  setTimeout(URL.revokeObjectURL, 60_000, link.href);
}
