// The small elements that every panel is made of.

import { decimal } from "../lib/decimal.js";
import { label, visible } from "../lib/format.js";
import { h } from "../vendor/preact.js";

/** @import { Amount } from "../lib/decimal.js" */
/** @import { Market } from "../types.js" */
/** @import { ComponentChildren as Children } from "../vendor/preact.js" */

/** @typedef {"good" | "bad" | "warn" | "plain"} Tone */

/**
 * @param {string} classes
 * @param {Children[]} children
 */
export function div(classes, ...children) {
  return h("div", { class: classes }, ...children);
}

/**
 * @param {string} classes
 * @param {Children[]} children
 */
export function span(classes, ...children) {
  return h("span", { class: classes }, ...children);
}

/**
 * Text that a user chose, such as a ticker or a cid.
 * @param {string | null | undefined} text
 */
export function userText(text) {
  return h("bdi", null, visible(text ?? ""));
}

/**
 * @param {string} text
 * @param {() => void} onClick
 * @param {{class?: string, disabled?: boolean, "aria-label"?: string, autofocus?: boolean}} attributes
 */
export function button(text, onClick, attributes = {}) {
  return h("button", { type: "button", onClick, ...attributes }, text);
}

/**
 * @param {string} title
 * @param {{class?: string, aside?: Children}} options
 * @param {Children[]} children
 */
export function card(title, options, ...children) {
  const head = div("card-head", h("h2", null, title), options.aside);
  return h("section", { class: `card ${options.class ?? ""}`, "aria-label": title }, head, ...children);
}

/**
 * @param {string} title
 * @param {string} summary
 * @param {Children} [aside]
 */
export function pageHead(title, summary, aside) {
  return div("page-head", div("", h("h1", null, userText(title)), h("p", null, summary)), aside);
}

/**
 * Stands in for what there is none of.
 * @param {string} text
 * @param {Children} [action]
 */
export function empty(text, action) {
  return div("empty", h("p", null, visible(text)), action);
}

/**
 * @param {Tone} tone
 * @param {string} text
 */
export function badge(tone, text) {
  return span(`badge ${tone}`, text);
}

/**
 * Names with their values. An entry that is not a pair is left out.
 * @param {string} classes
 * @param {([name: string, value: Children] | false | undefined | "" | 0)[]} entries
 */
export function facts(classes, entries) {
  return h(
    "dl",
    { class: classes },
    entries.map((entry) => (entry ? div("", h("dt", null, entry[0]), h("dd", null, entry[1])) : null)),
  );
}

/**
 * Shows a gain or a loss by its colour and by its sign.
 * @param {Amount | undefined} value
 * @param {Children} text
 */
export function signed(value, text) {
  const sign = value ? decimal(value).sign : 0;
  return span(sign > 0 ? "up" : sign < 0 ? "down" : "", sign > 0 && "+", text);
}

/** @param {string} ticker */
export function marketLink(ticker) {
  return h("a", { class: "ticker", href: `#/markets/${encodeURIComponent(ticker)}` }, userText(ticker));
}

/** @param {Market} market */
export function marketStatus(market) {
  const mode = market.trading_mode ?? "open";
  if (market.status !== "active") {
    return badge("plain", label(market.status));
  }
  if (mode !== "open") {
    return badge(mode === "halted" ? "bad" : "warn", mode === "call" ? "Call auction" : label(mode));
  }
  return badge("good", "Open");
}
