// How numbers, times and names are written on a page.

import { decimal } from "./decimal.js";

/** @import { Amount } from "./decimal.js" */
/** @import { Market } from "../types.js" */

export const ABSENT = "–";

/** Means, such as an entry price, are shown to this many places below the tick. */
const PLACES_BELOW_TICK = 2;

/**
 * Groups the thousands, and rounds only if `maxPlaces` is given.
 * @param {Amount | null | undefined} value
 * @param {number} minPlaces
 * @param {number} [maxPlaces]
 */
export function amount(value, minPlaces = 0, maxPlaces) {
  if (value === undefined || value === null) {
    return ABSENT;
  }
  const shown = maxPlaces === undefined ? decimal(value) : decimal(value).dividedBy("1", maxPlaces);
  return shown.toString(minPlaces).replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

/**
 * @param {Amount | undefined} value
 * @param {Market | undefined} market
 */
export function price(value, market) {
  const places = market && decimal(market.min_price_tick_size).places;
  return places === undefined ? amount(value) : amount(value, places, places + PLACES_BELOW_TICK);
}

/**
 * @param {Amount | undefined} value
 * @param {Market | undefined} market
 */
export function quantity(value, market) {
  return amount(value, market && decimal(market.min_quantity_tick_size).places);
}

/**
 * @param {Amount | undefined} ratio
 * @param {number} maxPlaces
 */
export function percent(ratio, maxPlaces = 2) {
  return ratio === undefined || ratio === null ? ABSENT : `${amount(decimal(ratio).times("100"), 2, maxPlaces)}%`;
}

/** @param {number} value */
export function count(value) {
  return value.toLocaleString("en-US");
}

/** @param {number} value */
export function bytes(value) {
  return scaled(value, ["B", "KB", "MB", "GB", "TB"]);
}

/** @param {number} value */
export function micros(value) {
  return scaled(value, ["µs", "ms", "s"]);
}

/**
 * In the browser's time zone.
 * @param {number} seconds
 */
export function time(seconds) {
  return new Date(seconds * 1000).toLocaleTimeString("en-GB");
}

/** @param {number} seconds */
export function date(seconds) {
  return new Date(seconds * 1000).toLocaleDateString("sv-SE"); // Swedish dates are those of ISO 8601.
}

/** @param {number | undefined} seconds */
export function dateTime(seconds) {
  return seconds ? `${date(seconds)} ${time(seconds)}` : ABSENT;
}

/** @param {number} seconds */
export function duration(seconds) {
  const whole = Math.max(0, Math.floor(seconds));
  const parts = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60, whole % 60];
  return parts.map((part) => String(part).padStart(2, "0")).join(":");
}

/**
 * Turns one of the exchange's fixed words, such as "post_only", into "Post only".
 * @param {string} word
 */
export function label(word) {
  return word.charAt(0).toUpperCase() + word.slice(1).replaceAll("_", " ");
}

/**
 * Spells out the characters of a user's text that are invisible, or that would reorder the text around them.
 * @param {string} text
 */
export function visible(text) {
  return text.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, (hidden) => `\\u{${hidden.codePointAt(0)?.toString(16)}}`);
}

/**
 * @param {number} value
 * @param {string[]} units each a thousand of the one before
 */
function scaled(value, units) {
  const step = Math.min(Math.floor(Math.log10(Math.max(value, 1)) / 3), units.length - 1);
  return `${(value / 1000 ** step).toFixed(step ? 1 : 0)} ${units[step]}`;
}
