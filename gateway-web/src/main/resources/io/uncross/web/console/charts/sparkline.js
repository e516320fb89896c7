import { h } from "../vendor/preact.js";
import { scale } from "./plot.js";

const WIDTH = 112;
const HEIGHT = 28;

/** @param {number[]} prices oldest first */
export function sparkline(prices) {
  const x = scale(0, prices.length - 1, 1, WIDTH - 1);
  const y = scale(Math.min(...prices), Math.max(...prices), HEIGHT - 2, 2);
  const rose = (prices.at(-1) ?? 0) >= (prices[0] ?? 0);
  return h(
    "svg",
    { class: `sparkline ${rose ? "up" : "down"}`, width: WIDTH, height: HEIGHT, "aria-hidden": true },
    h("polyline", { points: prices.map((price, index) => `${x(index)},${y(price)}`).join(" ") }),
  );
}
