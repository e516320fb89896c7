// The operator's switches for halting and reopening a market. Each asks before it acts.

import * as format from "../lib/format.js";
import { h } from "../vendor/preact.js";
import { openDialog } from "../widgets/dialog.js";
import { button, card, marketLink, marketStatus } from "../widgets/elements.js";
import { choiceField } from "../widgets/fields.js";
import { loaded, table } from "../widgets/table.js";

/** @import { Account } from "../model/account.js" */
/** @import { Exchange } from "../model/exchange.js" */
/** @import { Market, TradingMode } from "../types.js" */
/** @import { Column } from "../widgets/table.js" */

const CALL_SECONDS = 30;

/** @typedef {{verb: string, dangerous: boolean, modes: [mode: TradingMode, name: string, effect: string][]}} Change */

/** @type {Change} */
const HALT = {
  verb: "Halt",
  dangerous: true,
  modes: [
    [
      "halted",
      "Halted",
      "Nothing trades, and every order in the book is cancelled. Reopening does not bring them back.",
    ],
    ["cancel_only", "Cancel only", "Nothing trades. Resting orders stay, and traders can only cancel them."],
    ["post_only", "Post only", "Nothing trades. Traders can cancel, and place post-only orders."],
  ],
};

/** @type {Change} */
const REOPEN = {
  verb: "Reopen",
  dangerous: false,
  modes: [
    ["call", "With an auction", `Limit orders are collected for ${CALL_SECONDS} seconds, and then trade at one price.`],
    ["open", "At once", "Orders, triggers and liquidations meet the book as it is."],
  ],
};

/**
 * @param {Exchange} exchange
 * @param {Account} operator
 */
export function marketControlsPanel(exchange, operator) {
  const { markets, socket } = exchange;
  const changeButton = (/** @type {Market} */ market, /** @type {Change} */ change) =>
    button(change.verb, () => askToChange(exchange, operator, market, change), {
      class: "small",
      disabled: !socket.live,
      "aria-label": `${change.verb} ${format.visible(market.ticker)}`,
    });
  const buttons = (/** @type {Market} */ market) =>
    market.status === "active" && [
      market.trading_mode !== "halted" && changeButton(market, HALT),
      (market.trading_mode ?? "open") !== "open" && changeButton(market, REOPEN),
    ];
  /** @type {Column<Market>[]} */
  const columns = [
    ["Market", (market) => marketLink(market.ticker)],
    ["Kind", (market) => format.label(market.kind)],
    ["Status", marketStatus],
    ["Action", buttons, "action"],
  ];
  return card(
    "Market controls",
    {},
    loaded(markets.list, () =>
      table(markets.all(), columns, { none: "No market is listed.", key: (market) => market.id }),
    ),
  );
}

/**
 * @param {Exchange} exchange
 * @param {Account} operator
 * @param {Market} market
 * @param {Change} change
 */
function askToChange({ socket }, operator, market, { verb, dangerous, modes }) {
  let mode = modes[0]?.[0] ?? "open";
  const choose = (/** @type {TradingMode} */ chosen) => {
    mode = chosen;
  };
  openDialog({
    title: `${verb} ${market.ticker}?`,
    action: `${verb} the market`,
    dangerous,
    body: () =>
      choiceField(
        "Trading mode",
        mode,
        modes.map(([value, name, effect]) => [value, [h("strong", null, name), effect]]),
        choose,
        "options",
      ),
    confirm: () => {
      const until = mode === "call" ? Math.ceil(socket.now()) + CALL_SECONDS : undefined;
      return operator.send({ op: "set_trading_mode", market: market.ticker, mode, until });
    },
  });
}
