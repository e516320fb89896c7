import { decimal } from "../lib/decimal.js";
import * as format from "../lib/format.js";
import { h } from "../vendor/preact.js";
import { card, div, empty, span } from "../widgets/elements.js";

/** @import { Market, Trade } from "../types.js" */

/**
 * An auction has no taker's side, so a trade's colour says how the price moved.
 * @param {Trade[]} trades newest first
 * @param {Market} market
 */
export function tradesPanel(trades, market) {
  const rows = trades.map((trade, index) => {
    const move = decimal(trade.price).compare(trades[index + 1]?.price ?? trade.price);
    return div(
      "level",
      span(move > 0 ? "up" : move < 0 ? "down" : "", format.price(trade.price, market)),
      span("", format.quantity(trade.quantity, market)),
      span("muted", format.time(trade.time)),
    );
  });
  return card(
    "Trades",
    { class: "trades" },
    div("level headings", span("", "Price"), span("", "Quantity"), span("", "Time")),
    h("div", { class: "scroller", tabIndex: 0 }, rows.length ? rows : empty("No trades yet")),
  );
}
