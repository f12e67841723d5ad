const TYPES: Record<string, string> = { csv: "text/csv", json: "application/json", svg: "image/svg+xml" };

/** Saves a file, whose name is made from a user's own words. */
export function download(title: string, ending: string, content: string | Blob): void {
  const link = document.createElement("a");
  const stem = title
    .toLowerCase()
    .replaceAll(/[^\p{L}\p{N}]+/gu, "-")
    .slice(0, 100)
    .replaceAll(/^-|-$/g, "");
  link.download = `${stem || "mission"}.${ending}`;
  // Without the mark, Excel reads UTF-8 as the local code page.
  const mark = ending === "csv" && /[^\0-\x7f]/.test(String(content)) ? "\uFEFF" : "";
  link.href = URL.createObjectURL(
    typeof content === "string"
      ? new Blob([mark, content], { type: TYPES[ending] ?? "application/octet-stream" })
      : content,
  );
  link.click();
  setTimeout(URL.revokeObjectURL, 60_000, link.href);
}
