// The tables of the logged-on account.

import { decimal } from "../lib/decimal.js";
import * as format from "../lib/format.js";
import { opFamilyOf } from "../model/markets.js";
import { badge, button, div, signed, userText } from "../widgets/elements.js";
import { loaded, table } from "../widgets/table.js";
import { atTicks, CID, DENOM, MARKET, money, positionColumns, SIDE, SUBACCOUNT, TIME } from "./columns.js";
import { askToDeposit } from "./deposit-dialog.js";
import { needingHistory } from "./needs.js";

/** @import { Account } from "../model/account.js" */
/** @import { Exchange } from "../model/exchange.js" */
/** @import { Balance, CrossPool, Fill, Market, Order, StatementEntry } from "../types.js" */
/** @import { Column } from "../widgets/table.js" */

/**
 * @param {Exchange} exchange
 * @param {Account} account
 */
export function openOrdersTable({ markets, socket }, account) {
  const cancelButton = (/** @type {Order} */ order) => {
    const market = markets.get(order.market);
    if (!market || order.stage === "market") {
      return null;
    }
    const { subaccount, order_id } = order;
    const command = { op: `cancel_${opFamilyOf(market)}_order`, subaccount, market: market.ticker, order_id };
    return button("Cancel", () => account.sendAndNotify(command, "Order cancelled"), {
      class: "small",
      disabled: !socket.live,
    });
  };
  /** @type {Column<Order>[]} */
  const columns = [
    MARKET,
    SIDE,
    ["Type", (order) => typeOf(order, markets.get(order.market))],
    atTicks(markets, "price", "Price", "price"),
    atTicks(markets, "quantity", "Quantity", "quantity"),
    atTicks(markets, "quantity", "Unfilled", "unfilled"),
    SUBACCOUNT,
    CID,
    ["Action", cancelButton, "action"],
  ];
  return loaded(account.openOrders, (orders) =>
    table(orders, columns, { none: "You have no open orders.", key: (order) => `${order.order_id}` }),
  );
}

/**
 * @param {Exchange} exchange
 * @param {Account} account
 */
export function pastOrdersTable(exchange, account) {
  /** @type {Column<Order>[]} */
  const columns = [
    MARKET,
    TIME,
    SIDE,
    atTicks(exchange.markets, "price", "Price", "price"),
    atTicks(exchange.markets, "quantity", "Quantity", "quantity"),
    atTicks(exchange.markets, "quantity", "Unfilled", "unfilled"),
    ["Outcome", (order) => badge(order.status === "filled" ? "good" : "plain", format.label(order.status ?? ""))],
    CID,
  ];
  return needingHistory(exchange, () =>
    loaded(account.pastOrders, (orders) => table(orders, columns, { none: "You have placed no orders." })),
  );
}

/**
 * @param {Exchange} exchange
 * @param {Account} account
 */
export function fillsTable({ markets, hasHistory }, account) {
  /** @type {Column<Fill>[]} */
  const columns = [
    MARKET,
    TIME,
    SIDE,
    ["Role", (fill) => format.label(fill.role)],
    CID,
    atTicks(markets, "price", "Price", "price"),
    atTicks(markets, "quantity", "Quantity", "quantity"),
    money("Fee", "fee"),
  ];
  const show = (/** @type {Fill[]} */ stored) =>
    table(account.withLiveFills(stored), columns, { none: "You have no fills." });
  return hasHistory
    ? loaded(account.fills, show)
    : [show([]), div("more", "This gateway keeps no history, so these are only the fills that this page has seen.")];
}

/**
 * @param {Exchange} exchange
 * @param {Account} account
 */
export function positionsTable({ markets }, account) {
  /** @type {Column<CrossPool>[]} */
  const poolColumns = [
    [
      "Cross pool",
      (pool) => [userText(`${pool.subaccount} ${pool.denom} `), pool.stale && badge("warn", "Stale price")],
    ],
    money("Equity", "equity"),
    money("Maintenance margin", "maintenance"),
    money("Required margin", "requirement"),
    money("Free margin", "free"),
  ];
  return [
    loaded(account.positions, (positions) =>
      table(positions, positionColumns(markets), { none: "You have no positions." }),
    ),
    Boolean(account.crossPools.use()?.length) &&
      loaded(account.crossPools, (pools) => table(pools, poolColumns, { none: "" })),
  ];
}

/**
 * @param {Exchange} exchange
 * @param {Account} account
 */
export function balancesTable({ socket }, account) {
  const depositButton = (/** @type {Balance} */ row) =>
    row.place === "wallet" &&
    button("Deposit", () => askToDeposit(account, row), { class: "small", disabled: !socket.live });
  /** @type {Column<Balance>[]} */
  const columns = [
    DENOM,
    ["Place", placeOf],
    money("Available", "available"),
    ["Held for orders", (row) => format.amount(decimal(row.total).minus(row.available), 2), "number"],
    money("Total", "total"),
    ["Action", depositButton, "action"],
  ];
  return loaded(account.balances, (balances) =>
    table(balances, columns, {
      none: "You have no money here yet.",
      key: (row) => JSON.stringify([row.place, row.subaccount, row.denom]),
    }),
  );
}

/**
 * @param {Exchange} exchange
 * @param {Account} account
 */
export function statementTable(exchange, account) {
  /** @type {Column<StatementEntry>[]} */
  const columns = [
    DENOM,
    TIME,
    ["Reason", (entry) => format.label(entry.reason)],
    ["Place", placeOf],
    ["Amount", (entry) => signed(entry.amount, format.amount(entry.amount, 2)), "number"],
  ];
  return needingHistory(exchange, () =>
    loaded(account.statement, (entries) => table(entries, columns, { none: "No money has moved yet." })),
  );
}

/** @param {{subaccount?: string, place: string}} row */
function placeOf(row) {
  return userText(row.subaccount ?? row.place);
}

/**
 * @param {Order} order
 * @param {Market | undefined} market
 */
function typeOf(order, market) {
  const type = format.label(order.type ?? (order.stage === "market" ? "market" : "limit"));
  return [
    order.stage === "conditional" ? `${type} at ${format.amount(order.trigger_price)}` : type,
    order.time_in_force && order.time_in_force !== "gtc" && `, ${order.time_in_force.toUpperCase()}`,
    market?.kind !== "spot" && decimal(order.margin ?? "0").sign === 0 && ", reduce only",
  ];
}
