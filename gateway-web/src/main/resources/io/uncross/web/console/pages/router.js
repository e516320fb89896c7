import { visible } from "../lib/format.js";
import { redraw } from "../lib/redraw.js";
import { closeDialog } from "../widgets/dialog.js";
import { accountPage } from "./account.js";
import { marketPage } from "./market.js";
import { marketListPage } from "./market-list.js";
import { operatorPage } from "./operator.js";

/** @import { Exchange } from "../model/exchange.js" */
/** @import { ComponentChildren as Children } from "../vendor/preact.js" */

/** @typedef {{section: "markets" | "account" | "operator", title: string, view: () => Children}} Page */

/** Opens the page that the address names after its #, and ends the subscriptions of the one before. */
export class Router {
  #exchange;
  #left = new AbortController();

  /** @param {Exchange} exchange */
  constructor(exchange) {
    this.#exchange = exchange;
    this.page = this.#open();
    addEventListener("hashchange", () => {
      closeDialog();
      this.page = this.#open();
      document.querySelector("main")?.focus();
      scrollTo(0, 0);
      redraw();
    });
  }

  #open() {
    this.#left.abort();
    this.#left = new AbortController();
    const page = pageAt(location.hash, this.#exchange, this.#left.signal);
    document.title = `${visible(page.title)} · Uncross`;
    return page;
  }
}

/**
 * @param {string} hash
 * @param {Exchange} exchange
 * @param {AbortSignal} left
 * @returns {Page}
 */
function pageAt(hash, exchange, left) {
  const [, section, ticker] = /^#\/(\w+)(?:\/(.+))?$/.exec(hash) ?? [];
  if (section === "account") {
    return accountPage(exchange);
  }
  if (section === "operator") {
    return operatorPage(exchange);
  }
  return section === "markets" && ticker ? marketPage(exchange, decode(ticker), left) : marketListPage(exchange);
}

/** @param {string} text */
function decode(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
