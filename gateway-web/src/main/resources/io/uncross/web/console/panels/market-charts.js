import { candleChart } from "../charts/candles.js";
import { depthChart } from "../charts/depth.js";
import { fundingChart } from "../charts/funding.js";
import { request } from "../gateway/http.js";
import * as format from "../lib/format.js";
import { Resource } from "../lib/resource.js";
import { loadCandles } from "../model/markets.js";
import { h } from "../vendor/preact.js";
import { div, empty, facts, userText } from "../widgets/elements.js";
import { choiceField } from "../widgets/fields.js";
import { loaded } from "../widgets/table.js";
import { TabbedCard } from "../widgets/tabs.js";
import { needingHistory } from "./needs.js";

/** @import { Book } from "../model/book.js" */
/** @import { Exchange } from "../model/exchange.js" */
/** @import { Funding, Market } from "../types.js" */

const INTERVALS = ["1s", "1m", "5m", "15m", "1h", "1d"];
const CANDLES = 200;
const CANDLES_MILLIS = 2000;
const FUNDING_MILLIS = 10_000;

/** A market's candles, depth, funding and terms, each on a tab. */
export class MarketCharts {
  #exchange;
  #interval = "1m";
  #candles;
  /** @type {Resource<{funding: Funding[]}>} */
  #funding;

  /**
   * @param {Exchange} exchange
   * @param {Market} market
   */
  constructor(exchange, market) {
    this.#exchange = exchange;
    this.#candles = new Resource(() => loadCandles(market, this.#interval, CANDLES), CANDLES_MILLIS);
    this.#funding = new Resource(() => request(`/v1/markets/${market.id}/funding`), FUNDING_MILLIS);
  }

  /**
   * @param {Market} market
   * @param {Book} book
   */
  view(market, book) {
    const hasOrders = book.bids.length + book.asks.length > 0;
    const candles = { name: "Candles", view: () => needingHistory(this.#exchange, () => this.#candlesView(market)) };
    const depth = { name: "Depth", view: () => (hasOrders ? depthChart(book, market) : empty("The book is empty.")) };
    const funding = { name: "Funding", view: () => needingHistory(this.#exchange, () => this.#fundingView()) };
    const tabs = [
      ...(this.#exchange.hasHistory === false ? [depth, candles] : [candles, depth]),
      ...(market.kind === "perpetual" ? [funding] : []),
      { name: "Terms", view: () => terms(market) },
    ];
    return h(TabbedCard, { label: "Charts", class: "charts", tabs });
  }

  /** @param {Market} market */
  #candlesView(market) {
    /** @type {[string, string][]} */
    const choices = INTERVALS.map((interval) => [interval, interval]);
    const choose = (/** @type {string} */ interval) => {
      this.#interval = interval;
      this.#candles.invalidate();
    };
    return [
      choiceField("Interval", this.#interval, choices, choose, "segments intervals"),
      loaded(this.#candles, (candles) => (candles.length ? candleChart(candles, market) : empty("No trades yet."))),
    ];
  }

  #fundingView() {
    return loaded(this.#funding, ({ funding }) =>
      funding.length
        ? [fundingChart(funding), div("more", "At a rate above 0, longs pay shorts.")]
        : empty("No funding has been paid yet."),
    );
  }
}

/** @param {Market} market */
function terms(market) {
  const inQuote = (/** @type {string} */ value) => userText(`${format.amount(value)} ${market.quote_denom}`);
  return facts("terms", [
    ["Kind", format.label(market.kind)],
    ["Price tick", inQuote(market.min_price_tick_size)],
    ["Quantity tick", format.amount(market.min_quantity_tick_size)],
    ["Smallest order", inQuote(market.min_notional)],
    ["Maker fee", format.percent(market.maker_fee_rate, 6)],
    ["Taker fee", format.percent(market.taker_fee_rate, 6)],
    market.initial_margin_ratio && ["Initial margin", format.percent(market.initial_margin_ratio, 6)],
    market.maintenance_margin_ratio && ["Maintenance margin", format.percent(market.maintenance_margin_ratio, 6)],
    market.cross_margin && ["Cross margin", "Allowed"],
    market.expiry && ["Expiry", format.dateTime(market.expiry)],
    market.price_band && ["Price band", format.percent(market.price_band, 6)],
    market.max_order_quantity && ["Largest order", format.amount(market.max_order_quantity)],
    market.max_position && ["Largest position", format.amount(market.max_position)],
  ]);
}
