// The columns that the trader's tables and the operator's have in common.

import { decimal } from "../lib/decimal.js";
import * as format from "../lib/format.js";
import { h } from "../vendor/preact.js";
import { marketLink, signed, span, userText } from "../widgets/elements.js";

/** @import { Markets } from "../model/markets.js" */
/** @import { Position } from "../types.js" */
/** @import { Column } from "../widgets/table.js" */

/** @type {Column<{market: string}>} */
export const MARKET = ["Market", (row) => marketLink(row.market)];

/** @type {Column<{subaccount: string}>} */
export const SUBACCOUNT = ["Subaccount", (row) => userText(row.subaccount)];

/** @type {Column<{denom: string}>} */
export const DENOM = ["Denom", (row) => span("ticker", userText(row.denom))];

/** @type {Column<{cid?: string}>} */
export const CID = ["Client id", (row) => userText(row.cid || format.ABSENT)];

/** @type {Column<{side: string}>} */
export const SIDE = ["Side", (row) => span(isBuying(row) ? "up" : "down", format.label(row.side))];

/** @type {Column<{time?: number}>} */
export const TIME = ["Time", (row) => span("muted", format.dateTime(row.time))];

/**
 * A column of prices or of quantities, at the ticks of each row's market.
 * @template {string} Key
 * @param {Markets} markets
 * @param {"price" | "quantity"} unit
 * @param {string} heading
 * @param {Key} key
 * @returns {Column<{market: string} & Partial<Record<Key, string>>>}
 */
export function atTicks(markets, unit, heading, key) {
  const write = unit === "price" ? format.price : format.quantity;
  return [heading, (row) => write(row[key], markets.get(row.market)), "number"];
}

/**
 * A column of amounts of money, with every place that they have.
 * @template {string} Key
 * @param {string} heading
 * @param {Key} key
 * @returns {Column<Record<Key, string>>}
 */
export function money(heading, key) {
  return [heading, (row) => format.amount(row[key], 2), "number"];
}

/**
 * @param {Markets} markets
 * @returns {Column<Position>[]}
 */
export function positionColumns(markets) {
  /**
   * To the places of the price tick, so that a column lines up. The pointer shows every digit.
   * @param {Position} row
   * @param {string | undefined} value
   * @param {number} minPlaces
   */
  const rounded = (row, value, minPlaces) => {
    const tick = markets.get(row.market)?.min_price_tick_size;
    const places = tick === undefined ? undefined : Math.max(minPlaces, decimal(tick).places);
    return h("span", { title: value }, format.amount(value, places, places));
  };
  return [
    MARKET,
    SUBACCOUNT,
    ["Side", (row) => (isBuying(row) ? span("up", "Long") : span("down", "Short"))],
    atTicks(markets, "quantity", "Quantity", "quantity"),
    ["Entry price", (row) => rounded(row, row.entry_price, 0), "number"],
    ["Mark price", (row) => rounded(row, row.mark_price, 0), "number"],
    ["Liquidation price", (row) => rounded(row, row.liquidation_price, 0), "number"],
    ["Margin", (row) => rounded(row, row.margin, 2), "number"],
    ["Margin ratio", (row) => format.percent(row.margin_ratio), "number"],
    ["Unrealised profit", (row) => signed(row.unrealised_profit, rounded(row, row.unrealised_profit, 2)), "number"],
  ];
}

/** @param {{side: string}} row */
function isBuying(row) {
  return row.side === "buy" || row.side === "long";
}
