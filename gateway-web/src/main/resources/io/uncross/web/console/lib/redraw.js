// The whole console is one function of its models. A model that has changed calls redraw().

let draw = () => {};
let scheduled = false;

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
