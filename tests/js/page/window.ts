// A browser tab, as far as jsdom and a few stand-ins make one. It has no layout and no pixels.

import { JSDOM } from "jsdom";
import { vi } from "vitest";

const { setTimeout: realTimeout, setInterval: realInterval } = globalThis;

/** The window's own globals that the page uses. */
const GLOBALS = `document location history navigator sessionStorage localStorage HTMLInputElement FormData
  innerWidth innerHeight devicePixelRatio`.split(/\s+/);

/** Every chart is told that it has this much room. */
const CHART_SIZE = { width: 600, height: 400 };

/** Makes a new window the global one. Returns it, and a function that stops its timers and closes it. */
export function openWindow(address) {
  const { window } = new JSDOM('<div id="app"></div>', { url: `http://localhost/#${address}` });
  const timers = [];
  const tracked =
    (start) =>
    (...inputs) => {
      timers.push(start(...inputs));
      return timers.at(-1);
    };
  const standIns = {
    addEventListener: window.addEventListener.bind(window),
    removeEventListener: window.removeEventListener.bind(window),
    setTimeout: tracked(realTimeout),
    setInterval: tracked(realInterval),
    requestAnimationFrame: (draw) => setTimeout(() => draw(performance.now()), 16),
    cancelAnimationFrame: clearTimeout,
    ResizeObserver: class {
      constructor(tell) {
        this.observe = () => tell([{ contentRect: CHART_SIZE }]);
      }
      disconnect() {}
    },
    ImageData: class {
      constructor(width, height) {
        Object.assign(this, { width, height, data: new Uint8ClampedArray(4 * width * height) });
      }
    },
  };
  for (const name of GLOBALS) vi.stubGlobal(name, window[name]);
  for (const [name, value] of Object.entries(standIns)) vi.stubGlobal(name, value);
  window.HTMLCanvasElement.prototype.getContext = () => null;
  window.HTMLElement.prototype.hidePopover = () => {};
  window.HTMLElement.prototype.setPointerCapture = () => {};
  window.HTMLDialogElement.prototype.showModal = function () {
    this.open = true;
  };
  const close = () => {
    for (const timer of timers) clearTimeout(timer);
    window.close();
  };
  return { window, close };
}
