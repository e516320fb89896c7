import { RATE_PLACES } from "../charts/funding.js";
import { sparkline } from "../charts/sparkline.js";
import * as format from "../lib/format.js";
import { redraw } from "../lib/redraw.js";
import { h } from "../vendor/preact.js";
import { button, div, marketLink, marketStatus, pageHead, signed, span } from "../widgets/elements.js";
import { choiceField, textField } from "../widgets/fields.js";
import { loaded, table } from "../widgets/table.js";

/** @import { Exchange } from "../model/exchange.js" */
/** @import { Market } from "../types.js" */
/** @import { Column } from "../widgets/table.js" */
/** @import { Page } from "./router.js" */

/** Each row asks for its own candles, so a page has few. */
const PAGE_ROWS = 20;

/** @type {[string, string][]} */
const KINDS = [
  ["", "All"],
  ["spot", "Spot"],
  ["perpetual", "Perpetuals"],
  ["expiry_future", "Futures"],
  ["binary_option", "Options"],
];

/**
 * @param {Exchange} exchange
 * @returns {Page}
 */
export function marketListPage(exchange) {
  const filter = { text: "", kind: "", page: 0 };
  const isWanted = (/** @type {Market} */ market) =>
    market.ticker.toLowerCase().includes(filter.text.trim().toLowerCase()) && market.kind.startsWith(filter.kind);

  const listView = () => {
    const all = exchange.markets.all();
    const wanted = all.filter(isWanted);
    const shown = wanted.slice(filter.page * PAGE_ROWS, (filter.page + 1) * PAGE_ROWS);
    const none = all.length ? "No market matches." : "No market is listed yet.";
    return [
      table(shown, columnsOf(exchange), { none, key: (market) => market.id }),
      pager(filter, Math.ceil(wanted.length / PAGE_ROWS)),
    ];
  };
  const view = () =>
    div(
      "page",
      pageHead("Markets", "Every market trades by frequent batch auction: the orders of one block clear at one price."),
      h(
        "section",
        { class: "card market-list", "aria-label": "Markets" },
        div(
          "filters",
          choiceField("Kind", filter.kind, KINDS, (kind) => Object.assign(filter, { kind, page: 0 })),
          textField("Search", filter.text, (text) => Object.assign(filter, { text, page: 0 }), { words: true }),
        ),
        loaded(exchange.markets.list, listView),
      ),
    );
  return { section: "markets", title: "Markets", view };
}

/**
 * @param {Exchange} exchange
 * @returns {Column<Market>[]}
 */
function columnsOf({ markets, hasHistory }) {
  const day = (/** @type {Market} */ market) => (hasHistory ? markets.dayOf(market) : undefined);
  const percent = (/** @type {Parameters<typeof signed>[0]} */ ratio, places = 2) =>
    signed(ratio, format.percent(ratio, places));
  const trend = (/** @type {Market} */ market) => {
    const prices = day(market)?.prices;
    return prices ? sparkline(prices) : format.ABSENT;
  };
  return [
    ["Market", (market) => [marketLink(market.ticker), span("kind", format.label(market.kind))]],
    ["Last price", (market) => format.price(market.last_price ?? day(market)?.close, market), "number"],
    ["24 h change", (market) => percent(day(market)?.change), "number"],
    ["24 h volume", (market) => format.quantity(day(market)?.volume, market), "number"],
    ["Mark price", (market) => format.price(market.mark_price, market), "number"],
    ["Funding rate", (market) => percent(market.expected_funding_rate, RATE_PLACES), "number"],
    ["Last 24 h", trend, "number"],
    ["Status", marketStatus, "number"],
  ];
}

/**
 * @param {{page: number}} place
 * @param {number} pages
 */
function pager(place, pages) {
  const turn = (/** @type {string} */ text, /** @type {number} */ page) => {
    const onClick = () => {
      place.page = page;
      redraw();
    };
    return button(text, onClick, { class: "small", disabled: page < 0 || page >= pages });
  };
  return (
    pages > 1 &&
    div("more inline", turn("Previous", place.page - 1), `${place.page + 1} of ${pages}`, turn("Next", place.page + 1))
  );
}
