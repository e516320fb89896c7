import * as tables from "../panels/account-tables.js";
import { logonPrompt } from "../panels/needs.js";
import { h } from "../vendor/preact.js";
import { openDialog } from "../widgets/dialog.js";
import { button, card, div, pageHead } from "../widgets/elements.js";
import { TabbedCard } from "../widgets/tabs.js";

/** @import { Account } from "../model/account.js" */
/** @import { Exchange } from "../model/exchange.js" */
/** @import { Page } from "./router.js" */

/**
 * @param {Exchange} exchange
 * @returns {Page}
 */
export function accountPage(exchange) {
  const view = () =>
    exchange.account
      ? accountView(exchange, exchange.account)
      : div(
          "page",
          pageHead("Account", "Your balances, positions, orders and history."),
          div("card", logonPrompt(exchange, "Log on with your key to see your account.")),
        );
  return { section: "account", title: "Account", view };
}

/**
 * @param {Exchange} exchange
 * @param {Account} account
 */
function accountView(exchange, account) {
  const cancelAll = button("Cancel all", () => askToCancelAll(account), {
    class: "small",
    disabled: !exchange.socket.live || !account.openOrders.use()?.length,
  });
  const tabs = [
    { name: "Fills", view: () => tables.fillsTable(exchange, account) },
    { name: "Orders", view: () => tables.pastOrdersTable(exchange, account) },
    { name: "Statement", view: () => tables.statementTable(exchange, account) },
  ];
  return div(
    "page",
    pageHead(
      account.name,
      `Your balances, positions, orders and history. Your key has the scope “${account.session.scope}”.`,
    ),
    card("Balances", {}, tables.balancesTable(exchange, account)),
    card("Positions", {}, tables.positionsTable(exchange, account)),
    card("Open orders", { aside: cancelAll }, tables.openOrdersTable(exchange, account)),
    h(TabbedCard, { label: "History", tabs }),
  );
}

/** @param {Account} account */
function askToCancelAll(account) {
  openDialog({
    title: "Cancel all orders?",
    body: () => h("p", null, "This cancels your limit and conditional orders in every market, stop losses included."),
    action: "Cancel all orders",
    dangerous: true,
    confirm: () => account.send({ op: "cancel_all_orders" }),
  });
}
