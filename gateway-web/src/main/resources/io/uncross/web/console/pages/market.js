import { RATE_PLACES } from "../charts/funding.js";
import * as format from "../lib/format.js";
import { MarketFeed } from "../model/market-feed.js";
import { balancesTable, fillsTable, openOrdersTable, positionsTable } from "../panels/account-tables.js";
import { MarketCharts } from "../panels/market-charts.js";
import { logonPrompt } from "../panels/needs.js";
import { orderBookPanel } from "../panels/order-book.js";
import { Ticket } from "../panels/ticket.js";
import { tradesPanel } from "../panels/trades.js";
import { h } from "../vendor/preact.js";
import { card, div, empty, facts, marketStatus, signed, span, userText } from "../widgets/elements.js";
import { loaded } from "../widgets/table.js";
import { TabbedCard } from "../widgets/tabs.js";

/** @import { Exchange } from "../model/exchange.js" */
/** @import { Market } from "../types.js" */
/** @import { Page } from "./router.js" */

const RESTRICTIONS = {
  open: "",
  call: "This market is in a call auction. It collects limit orders unseen, and reopens in",
  post_only: "This market takes only post-only orders. Nothing trades.",
  cancel_only: "This market takes only cancels. Nothing trades.",
  halted: "This market is halted. It takes no orders.",
};

/**
 * The trading screen.
 * @param {Exchange} exchange
 * @param {string} ticker
 * @param {AbortSignal} left
 * @returns {Page}
 */
export function marketPage(exchange, ticker, left) {
  /** @type {{feed: MarketFeed, ticket: Ticket, charts: MarketCharts} | undefined} */
  let parts;
  const open = (/** @type {Market} */ market) => {
    const feed = new MarketFeed(exchange.socket, market, left);
    return { feed, ticket: new Ticket(exchange, feed), charts: new MarketCharts(exchange, market) };
  };
  const view = () => {
    const market = exchange.markets.get(ticker);
    if (!market) {
      const back = h("a", { href: "#/markets" }, "See all markets");
      return loaded(exchange.markets.list, () => empty(`No market has the ticker “${ticker}”.`, back));
    }
    parts ??= open(market);
    const { feed, ticket, charts } = parts;
    return div(
      "trading",
      headline(exchange, market, feed),
      charts.view(market, feed.book),
      orderBookPanel(feed, market, (price) => ticket.setPrice(price)),
      ticket.view(market),
      activity(exchange),
      tradesPanel(feed.trades, market),
    );
  };
  return { section: "markets", title: ticker, view };
}

/**
 * @param {Exchange} exchange
 * @param {Market} market
 * @param {MarketFeed} feed
 */
function headline({ markets, socket, hasHistory }, market, feed) {
  const day = hasHistory ? markets.dayOf(market) : undefined;
  const rate = market.expected_funding_rate;
  const restriction = restrictionOf(market, socket.now());
  return h(
    "section",
    { class: "card headline", "aria-label": "Summary" },
    div(
      "name",
      h("h1", null, userText(market.ticker)),
      div("inline", span("muted", format.label(market.kind)), marketStatus(market)),
    ),
    div("last", format.price(feed.trades[0]?.price ?? market.last_price, market)),
    facts("figures", [
      market.kind !== "spot" && ["Mark price", format.price(feed.markPrice ?? market.mark_price, market)],
      day && ["24 h change", signed(day.change, format.percent(day.change))],
      day && ["24 h high", format.price(day.high, market)],
      day && ["24 h low", format.price(day.low, market)],
      day && ["24 h volume", format.quantity(day.volume, market)],
      market.kind === "perpetual" && ["Funding rate", signed(rate, format.percent(rate, RATE_PLACES))],
      market.next_funding && ["Next funding", format.duration(market.next_funding - socket.now())],
      market.expiry && ["Expiry", format.dateTime(market.expiry)],
    ]),
    restriction && div("note warn", restriction),
  );
}

/**
 * @param {Market} market
 * @param {number} now
 */
function restrictionOf({ status, trading_mode: mode = "open", until = 0 }, now) {
  if (status !== "active") {
    return `This market is ${status}. It takes no orders.`;
  }
  return mode === "call" ? `${RESTRICTIONS.call} ${format.duration(until - now)}.` : RESTRICTIONS[mode];
}

/** @param {Exchange} exchange */
function activity(exchange) {
  const { account } = exchange;
  if (!account) {
    return card(
      "Your activity",
      { class: "activity" },
      logonPrompt(exchange, "Your orders, fills and positions appear here."),
    );
  }
  const tabs = [
    { name: "Open orders", count: account.openOrders.use()?.length, view: () => openOrdersTable(exchange, account) },
    { name: "Positions", count: account.positions.use()?.length, view: () => positionsTable(exchange, account) },
    { name: "Fills", view: () => fillsTable(exchange, account) },
    { name: "Balances", view: () => balancesTable(exchange, account) },
  ];
  return h(TabbedCard, { label: "Your activity", class: "activity", tabs });
}
