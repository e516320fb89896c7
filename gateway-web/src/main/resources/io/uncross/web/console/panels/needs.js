// What stands in for a panel that needs something which this visitor or this gateway lacks.

import { button, empty } from "../widgets/elements.js";
import { askToLogOn } from "./logon-dialog.js";

/** @import { Exchange } from "../model/exchange.js" */
/** @import { ComponentChildren as Children } from "../vendor/preact.js" */

/**
 * @param {Exchange} exchange
 * @param {() => Children} view
 */
export function needingHistory(exchange, view) {
  const { hasHistory } = exchange;
  return hasHistory ? view() : empty(hasHistory === false ? "This gateway keeps no history." : "Loading…");
}

/**
 * @param {Exchange} exchange
 * @param {string} text
 */
export function logonPrompt(exchange, text) {
  return empty(
    text,
    button("Log on", () => askToLogOn(exchange)),
  );
}
