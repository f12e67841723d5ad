/** The code page that Windows uses for each language outside Western Europe. */
const CODE_PAGES: [RegExp, string][] = [
  [/^(cs|hr|hu|pl|ro|sk|sl)\b/, "windows-1250"],
  [/^(be|bg|kk|mk|ru|sr|uk)\b/, "windows-1251"],
  [/^el\b/, "windows-1253"],
  [/^tr\b/, "windows-1254"],
  [/^he\b/, "windows-1255"],
  [/^(ar|fa)\b/, "windows-1256"],
  [/^(et|lt|lv)\b/, "windows-1257"],
  [/^ja\b/, "shift_jis"],
  [/^ko\b/, "euc-kr"],
  [/^zh-(TW|HK|Hant)/, "big5"],
  [/^zh\b/, "gbk"],
];

/**
 * UTF-16 if it has that byte-order mark or the zero bytes of its ASCII, UTF-8 if it is nearly all
 * valid as that, or else the code page of the user's language.
 */
export function decode(
  content: ArrayBuffer | ArrayBufferView,
  language = Intl.DateTimeFormat().resolvedOptions().locale,
): string {
  const bytes = ArrayBuffer.isView(content)
    ? new Uint8Array(content.buffer, content.byteOffset, content.byteLength)
    : new Uint8Array(content);
  const [first, second] = bytes;
  if (first === 0xff || second === 0) return new TextDecoder("utf-16le").decode(bytes);
  if (first === 0xfe || first === 0) return new TextDecoder("utf-16be").decode(bytes);
  const text = new TextDecoder().decode(bytes);
  const broken = text.split("\uFFFD").length - 1;
  if (broken === 0 || 3 * broken <= text.replaceAll(/[\0-\x7f]+/g, "").length) return text;
  const [, page = "windows-1252"] = CODE_PAGES.find(([languages]) => languages.test(language)) ?? [];
  return new TextDecoder(page).decode(bytes);
}
