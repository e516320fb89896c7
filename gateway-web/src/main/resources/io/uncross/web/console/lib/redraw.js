// The whole console is one function of its models. A model that has changed calls redraw().

const SOON_MILLIS = 80;

let draw = () => {};
let scheduled = false;
let soon = false;

/** @param {() => void} drawConsole */
export function drawWith(drawConsole) {
  draw = drawConsole;
  draw();
}

/** Draws once before the next frame, however often it is called. */
export function redraw() {
  if (!scheduled) {
    scheduled = true;
    requestAnimationFrame(() => {
      scheduled = false;
      draw();
    });
  }
}

/** For market data, which may change far more often than anybody can read. */
export function redrawSoon() {
  if (!soon) {
    soon = true;
    setTimeout(() => {
      soon = false;
      redraw();
    }, SOON_MILLIS);
  }
}
