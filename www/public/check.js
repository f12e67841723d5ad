// Says what a browser lacks, in a script old enough for any of them to read.

{
  // A function that returns a vector, which only an engine with SIMD accepts.
  const vectors = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123];
  const hasWasm = typeof WebAssembly === "object";
  const needs = [
    ["WebAssembly", hasWasm],
    ["WebAssembly's SIMD", !hasWasm || WebAssembly.validate(new Uint8Array(vectors))],
    ["Web Workers", typeof Worker === "function"],
    ["the JavaScript of 2023", "toSpliced" in Array.prototype],
    ["the CSS of 2024", typeof CSS === "object" && CSS.supports("color", "light-dark(red, red)")],
  ];
  const lacking = needs.filter((need) => !need[1]).map((need) => need[0]);
  const app = document.getElementById("app");
  if (app && lacking.length > 0) {
    const message = document.createElement("p");
    message.setAttribute("role", "alert");
    message.className = "unfit";
    message.textContent =
      `Thrustline computes in your browser, and this one lacks ${lacking.join(" and ")}. ` +
      "It works in Chrome, Edge and Firefox from 2024 on, unless a security setting turns that off.";
    app.replaceWith(message);
  }
}
