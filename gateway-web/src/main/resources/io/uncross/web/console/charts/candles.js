import * as format from "../lib/format.js";
import { h } from "../vendor/preact.js";
import { bottomLabel, crosshair, LEGEND_HEIGHT, legend, Plot, scale, valueAxis } from "./plot.js";

/** @import { Candle, Market } from "../types.js" */
/** @import { Area } from "./plot.js" */

const CANDLE_PIXELS = 9;
const BODY_PIXELS = 6;
const CANDLES_A_LABEL = 12;
const VOLUME_SHARE = 0.16;
const WIDE_PIXELS = 520;

/**
 * As many of the latest candles as fit, over their volumes.
 * @param {Candle[]} candles oldest first
 * @param {Market} market
 */
export function candleChart(candles, market) {
  const draw = (/** @type {Area} */ area) =>
    drawCandles(area, candles.slice(-Math.floor(area.width / CANDLE_PIXELS) + 1), market);
  return h(Plot, { label: `Candles. The last closed at ${format.price(candles.at(-1)?.close, market)}.`, draw });
}

/**
 * @param {Area} area
 * @param {Candle[]} candles
 * @param {Market} market
 */
function drawCandles(area, candles, market) {
  const last = candles.at(-1);
  if (!last) {
    return null;
  }
  const low = Math.min(...candles.map((candle) => Number(candle.low)));
  const high = Math.max(...candles.map((candle) => Number(candle.high)));
  const volumeHeight = area.height * VOLUME_SHARE;
  const x = (/** @type {number} */ index) => Math.round(area.width - (candles.length - index) * CANDLE_PIXELS);
  const y = scale(low, high, area.height - volumeHeight - 10, LEGEND_HEIGHT + 8);
  const volume = scale(0, Math.max(...candles.map((candle) => Number(candle.volume))), 0, volumeHeight);
  const pointed = candles.findIndex(
    (_, index) => Math.abs(x(index) - (area.pointer ?? Number.NaN)) <= CANDLE_PIXELS / 2,
  );
  const spansMinutes = candles.some((candle) => candle.time % 60);
  const spansDays = last.time - (candles[0]?.time ?? 0) > 4 * 24 * 3600;

  const shapes = candles.map((candle, index) => {
    const [open, close] = [y(Number(candle.open)), y(Number(candle.close))];
    const column = { x: x(index) - BODY_PIXELS / 2, width: BODY_PIXELS };
    const volumePixels = volume(Number(candle.volume));
    const label = spansDays ? format.date(candle.time) : format.time(candle.time).slice(0, spansMinutes ? 8 : 5);
    return [
      h(
        "g",
        { class: directionOf(candle) },
        h("rect", { ...column, class: "volume", y: area.height - volumePixels, height: volumePixels }),
        h("line", { x1: x(index), x2: x(index), y1: y(Number(candle.high)), y2: y(Number(candle.low)) }),
        h("rect", { ...column, y: Math.min(open, close), height: Math.max(1, Math.abs(open - close)) }),
      ),
      (candles.length - index) % CANDLES_A_LABEL === 3 && bottomLabel(area, x(index), label),
    ];
  });
  return [
    valueAxis(area, low, high, y, { covered: y(Number(last.close)) }),
    shapes,
    lastPrice(area, y(Number(last.close)), last, market),
    pointed >= 0 && crosshair(area, x(pointed)),
    readingOf(candles[pointed] ?? last, market, area.width > WIDE_PIXELS),
  ];
}

/**
 * @param {Area} area
 * @param {number} y
 * @param {Candle} candle
 * @param {Market} market
 */
function lastPrice(area, y, candle, market) {
  return h(
    "g",
    { class: `last-price ${directionOf(candle)}` },
    h("line", { x1: 0, x2: area.width, y1: y, y2: y }),
    h("rect", { x: area.width + 2, y: y - 10, width: 72, height: 20, rx: 4 }),
    h("text", { x: area.width + 8, y: y + 4 }, format.price(candle.close, market)),
  );
}

/**
 * @param {Candle} candle
 * @param {Market} market
 * @param {boolean} wide
 */
function readingOf(candle, market, wide) {
  /** @type {[string, string][]} */
  const readings = [
    ["O", format.price(candle.open, market)],
    ["H", format.price(candle.high, market)],
    ["L", format.price(candle.low, market)],
    ["C", format.price(candle.close, market)],
  ];
  return legend(
    wide
      ? [["", format.dateTime(candle.time)], ...readings, ["Volume", format.quantity(candle.volume, market)]]
      : readings,
  );
}

/** @param {Candle} candle */
function directionOf(candle) {
  return Number(candle.close) >= Number(candle.open) ? "up" : "down";
}
