import * as format from "../lib/format.js";
import { h } from "../vendor/preact.js";
import { bottomLabel, crosshair, LEGEND_HEIGHT, legend, Plot, scale, valueAxis } from "./plot.js";

/** @import { Funding } from "../types.js" */
/** @import { Area } from "./plot.js" */

const BAR_PIXELS = 14;
const BARS_A_LABEL = 10;
export const RATE_PLACES = 6;

/** @param {Funding[]} steps newest first */
export function fundingChart(steps) {
  const draw = (/** @type {Area} */ area) => drawFunding(area, steps.slice(0, Math.floor(area.width / BAR_PIXELS) - 1));
  return h(Plot, { label: `Funding rates. The last was ${format.percent(steps[0]?.rate, RATE_PLACES)}.`, draw });
}

/**
 * @param {Area} area
 * @param {Funding[]} steps
 */
function drawFunding(area, steps) {
  const percents = steps.map((step) => 100 * Number(step.rate));
  const [low, high] = [Math.min(0, ...percents), Math.max(0, ...percents)];
  const pitch = Math.min(area.width / (steps.length + 1), 3 * BAR_PIXELS);
  const x = (/** @type {number} */ index) => area.width - (index + 1) * pitch;
  const y = scale(low, high, area.height - 8, LEGEND_HEIGHT + 8);
  const pointed = steps.findIndex((_, index) => Math.abs(x(index) - (area.pointer ?? Number.NaN)) <= pitch / 2);
  const read = steps[Math.max(0, pointed)];
  const bars = steps.map((step, index) => {
    const end = y(100 * Number(step.rate));
    const bar = {
      x: x(index) - pitch / 4,
      width: pitch / 2,
      y: Math.min(end, y(0)),
      height: Math.max(1, Math.abs(end - y(0))),
      rx: 1,
    };
    return [
      h("g", { class: Number(step.rate) >= 0 ? "up" : "down" }, h("rect", bar)),
      index % BARS_A_LABEL === 2 && bottomLabel(area, x(index), format.dateTime(step.time).slice(5, -3)),
    ];
  });
  return [
    valueAxis(area, low, high, y, { unit: "%" }),
    bars,
    pointed >= 0 && crosshair(area, x(pointed)),
    read &&
      legend([
        ["", format.dateTime(read.time)],
        ["Rate", format.percent(read.rate, RATE_PLACES)],
      ]),
  ];
}
