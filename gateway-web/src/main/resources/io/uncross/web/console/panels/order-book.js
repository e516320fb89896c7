import { decimal } from "../lib/decimal.js";
import * as format from "../lib/format.js";
import { depthOf } from "../model/book.js";
import { h } from "../vendor/preact.js";
import { card, div, empty, span } from "../widgets/elements.js";

/** @import { Decimal } from "../lib/decimal.js" */
/** @import { DepthLevel } from "../model/book.js" */
/** @import { MarketFeed } from "../model/market-feed.js" */
/** @import { Market } from "../types.js" */

const LEVELS = 10;

/**
 * The best asks above the best bids. Choosing a price puts it into the ticket.
 * @param {MarketFeed} feed
 * @param {Market} market
 * @param {(price: Decimal) => void} onPrice
 */
export function orderBookPanel({ book, trades }, market, onPrice) {
  const [bids, asks] = [depthOf(book.bids, LEVELS), depthOf(book.asks, LEVELS)];
  const most = Math.max(...[...bids, ...asks].map((level) => level.total.toNumber()));
  const row = (/** @type {DepthLevel} */ level) =>
    h(
      "button",
      {
        type: "button",
        class: "level",
        tabIndex: level === bids[0] || level === asks[0] ? 0 : -1,
        style: { "--depth": `${(100 * level.total.toNumber()) / most}%` },
        onClick: () => onPrice(level.price),
      },
      span("price", format.amount(level.price, tickPlaces)),
      span("", format.quantity(level.quantity, market)),
      span("muted", format.quantity(level.total, market)),
    );
  const tickPlaces = decimal(market.min_price_tick_size).places;
  const side = (/** @type {string} */ name, /** @type {DepthLevel[]} */ levels) =>
    h(
      "div",
      { class: name.toLowerCase(), role: "group", "aria-label": name },
      levels.length ? levels.map(row) : empty(book.loaded ? `No ${name.toLowerCase()}` : "Loading…"),
    );
  return card(
    "Order book",
    { class: "book" },
    div("level headings", span("", "Price"), span("", "Quantity"), span("", "Total")),
    side("Asks", asks),
    div(
      "spread",
      h("strong", null, format.price(trades[0]?.price ?? market.last_price, market)),
      span("muted", `Spread ${format.price(book.spread, market)}`),
    ),
    side("Bids", bids),
  );
}
