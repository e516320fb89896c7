import * as format from "../lib/format.js";
import { depthOf } from "../model/book.js";
import { h } from "../vendor/preact.js";
import { bottomLabel, crosshair, LEGEND_HEIGHT, legend, Plot, roundValues, scale, valueAxis } from "./plot.js";

/** @import { Book, DepthLevel } from "../model/book.js" */
/** @import { Market } from "../types.js" */
/** @import { Area } from "./plot.js" */

const LEVELS = 100;
const PIXELS_A_LABEL = 90;

/** Of the middle price. One order at a wild price must not flatten the chart. */
const MAX_REACH = 0.1;

/**
 * How much could be bought or sold up to each price.
 * @param {Book} book which has an order
 * @param {Market} market
 */
export function depthChart(book, market) {
  const draw = (/** @type {Area} */ area) =>
    drawDepth(area, depthOf(book.bids, LEVELS), depthOf(book.asks, LEVELS), market);
  return h(Plot, { label: "Depth of the book", draw });
}

/**
 * @param {Area} area
 * @param {DepthLevel[]} allBids
 * @param {DepthLevel[]} allAsks
 * @param {Market} market
 */
function drawDepth(area, allBids, allAsks, market) {
  const best = [...allBids.slice(0, 1), ...allAsks.slice(0, 1)];
  const middle = best.reduce((total, level) => total + level.price.toNumber(), 0) / best.length;
  const distance = (/** @type {DepthLevel} */ level) => Math.abs(level.price.toNumber() - middle);
  const near = (/** @type {DepthLevel[]} */ side) =>
    side.filter((level, i) => i === 0 || distance(level) <= middle * MAX_REACH);
  const [bids, asks] = [near(allBids), near(allAsks)];
  const reach = 1.1 * Math.max(...[...bids, ...asks].map(distance), Number(market.min_price_tick_size));
  const most = Math.max(...[...bids, ...asks].map((level) => level.total.toNumber()));
  const x = scale(middle - reach, middle + reach, 0, area.width);
  const y = scale(0, most, area.height, LEGEND_HEIGHT + 8);

  const steps = (/** @type {DepthLevel[]} */ side, /** @type {number} */ edge, /** @type {string} */ direction) => {
    const rises = side.map((level) => `H${x(level.price.toNumber())}V${y(level.total.toNumber())}`).join("");
    const line = side[0] && `M${x(side[0].price.toNumber())},${area.height}${rises}H${edge}`;
    const fill = h("path", { class: "area", d: `${line}V${area.height}Z` });
    return line && h("g", { class: direction }, fill, h("path", { class: "line", d: line }));
  };
  const { pointer = Number.NaN } = area;
  const pointed =
    bids.findLast((level) => x(level.price.toNumber()) >= pointer) ??
    asks.findLast((level) => x(level.price.toNumber()) <= pointer);
  return [
    valueAxis(area, 0, most, y),
    roundValues(middle - reach, middle + reach, area.width / PIXELS_A_LABEL).map(({ value, text }) =>
      bottomLabel(area, x(value), text),
    ),
    steps(bids, 0, "up"),
    steps(asks, area.width, "down"),
    pointed && crosshair(area, x(pointed.price.toNumber())),
    legend(
      pointed
        ? [
            ["Up to", format.price(pointed.price, market)],
            ["Total", format.quantity(pointed.total, market)],
          ]
        : [
            ["Bids", format.quantity(bids.at(-1)?.total, market)],
            ["Asks", format.quantity(asks.at(-1)?.total, market)],
          ],
    ),
  ];
}
