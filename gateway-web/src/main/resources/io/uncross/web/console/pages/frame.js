// What surrounds every page: the navigation, the state of the connection, the notices and the dialog.

import * as format from "../lib/format.js";
import { askToLogOn } from "../panels/logon-dialog.js";
import { h } from "../vendor/preact.js";
import { dialogView } from "../widgets/dialog.js";
import { badge, button, div, span, userText } from "../widgets/elements.js";

/** @import { ConnectionState, GatewaySocket } from "../gateway/socket.js" */
/** @import { Exchange } from "../model/exchange.js" */
/** @import { Notices } from "../model/notices.js" */
/** @import { Tone } from "../widgets/elements.js" */
/** @import { Page, Router } from "./router.js" */

/** History that lacks this many commands is more than a moment behind. */
const HISTORY_LAG_COMMANDS = 100_000;

/** @type {Record<ConnectionState, {tone: Tone, name: string, problem?: string}>} */
const STATES = {
  connecting: { tone: "plain", name: "Connecting" },
  live: { tone: "good", name: "Live" },
  no_node: { tone: "warn", name: "Stale", problem: "The gateway has lost the exchange." },
  disconnected: { tone: "bad", name: "Disconnected", problem: "Disconnected from the gateway." },
};

/**
 * @param {Exchange} exchange
 * @param {Router} router
 */
export function frame(exchange, { page }) {
  const { problem } = STATES[exchange.socket.state];
  return [
    header(exchange, page),
    h(
      "div",
      { role: "alert", class: "banners" },
      problem ? connectionBanner(exchange.socket) : historyBanner(exchange),
    ),
    h("main", { tabIndex: -1, class: problem ? "stale" : "" }, h("div", { key: page }, page.view())),
    noticesView(exchange.notices),
    dialogView(),
  ];
}

/**
 * @param {Exchange} exchange
 * @param {Page} page
 */
function header(exchange, page) {
  const { account, socket } = exchange;
  const { tone, name } = STATES[socket.state];
  const link = (/** @type {Page["section"]} */ section) =>
    h(
      "a",
      { href: `#/${section}`, "aria-current": section === page.section ? "page" : undefined },
      format.label(section),
    );
  return h(
    "header",
    null,
    h("a", { class: "brand", href: "#/markets" }, h("img", { src: "/console/icon.svg", alt: "" }), "Uncross"),
    h(
      "nav",
      { "aria-label": "Pages" },
      link("markets"),
      link("account"),
      link("operator"),
      h("a", { href: "/docs" }, "API"),
    ),
    div(
      "session",
      h("span", { role: "status", "aria-label": "Connection" }, badge(tone, name)),
      account && span("account-name", userText(account.name)),
      account
        ? button("Log off", () => exchange.logOff(), { class: "small" })
        : button("Log on", () => askToLogOn(exchange), { class: "small primary" }),
    ),
  );
}

/** @param {GatewaySocket} socket */
function connectionBanner({ state, lastLiveAt }) {
  const { tone, problem } = STATES[state];
  const age = lastLiveAt > 0 && ` What you see is stale: it was last live at ${format.time(lastLiveAt)}.`;
  return div(`banner ${tone}`, h("strong", null, problem), age, " Reconnecting…");
}

/** @param {Exchange} exchange */
function historyBanner(exchange) {
  return (
    (exchange.health.use()?.history_lag ?? 0) > HISTORY_LAG_COMMANDS &&
    div("banner warn", h("strong", null, "History is behind."), " Candles, past fills and statements are stale.")
  );
}

/** @param {Notices} notices */
function noticesView(notices) {
  return h(
    "div",
    { class: "notices", role: "log", "aria-label": "Notices" },
    notices.shown.map((notice) =>
      h(
        "div",
        { key: notice.id, class: `notice ${notice.tone}` },
        div("", h("strong", null, notice.title), userText(notice.text)),
        button("×", () => notices.dismiss(notice), { "aria-label": "Dismiss" }),
      ),
    ),
  );
}
