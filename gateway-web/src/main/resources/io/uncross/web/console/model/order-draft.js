// Turns what a trader has typed into a command, or says which field is wrong. It reads nothing but its arguments.

import { Decimal, decimal } from "../lib/decimal.js";
import { opFamilyOf } from "./markets.js";

/** @import { Market, Side } from "../types.js" */

const MAX_CID_BYTES = 36;

/**
 * @typedef {object} OrderForm
 * @property {Side} side
 * @property {"limit" | "market"} kind
 * @property {string} price for a market order, the worst that it accepts
 * @property {string} quantity
 * @property {string} leverage
 * @property {"gtc" | "ioc" | "fok" | "post_only"} timeInForce
 * @property {boolean} reduceOnly
 * @property {"" | "stop" | "take_profit"} trigger
 * @property {string} triggerPrice
 * @property {string} cid
 * @property {string} subaccount its number
 */

/**
 * @typedef {object} OrderContext
 * @property {Market} market
 * @property {string} account
 * @property {string | undefined} markPrice
 * @property {number} quoteDecimals
 */

/**
 * @typedef {object} OrderDraft
 * @property {Partial<Record<keyof OrderForm, string>>} errors
 * @property {Decimal} [notional]
 * @property {Decimal} [fee] at the taker's rate, or for a post-only order at the maker's
 * @property {Decimal | undefined} [margin]
 * @property {object} [command] present if there are no errors
 */

/** @returns {OrderForm} */
export function emptyForm() {
  return {
    side: "buy",
    kind: "limit",
    price: "",
    quantity: "",
    leverage: "1",
    timeInForce: "gtc",
    reduceOnly: false,
    trigger: "",
    triggerPrice: "",
    cid: "",
    subaccount: "0",
  };
}

/**
 * @param {OrderForm} form
 * @param {OrderContext} context
 * @returns {OrderDraft}
 */
export function draftOrder(form, context) {
  const errors = checkFields(form, context.market);
  if (errors.price || errors.quantity || errors.leverage || errors.triggerPrice) {
    return { errors };
  }
  const { market } = context;
  const notional = decimal(form.price).times(form.quantity);
  if (notional.compare(market.min_notional) < 0 && !form.reduceOnly) {
    errors.quantity = `An order must be worth at least ${market.min_notional} ${market.quote_denom}.`;
  }
  const timeInForce = form.kind === "limit" && !form.trigger ? form.timeInForce : "gtc";
  const postOnly = timeInForce === "post_only";
  const margin = market.kind === "spot" || form.reduceOnly ? undefined : marginFor(form, context);
  const figures = {
    errors,
    notional,
    margin,
    fee: notional.times(postOnly ? market.maker_fee_rate : market.taker_fee_rate),
  };
  const command = {
    op: `create_${opFamilyOf(market)}_${form.kind}_order`,
    subaccount: `${context.account}/${Number(form.subaccount)}`,
    market: market.ticker,
    side: form.side,
    price: decimal(form.price),
    quantity: decimal(form.quantity),
    margin,
    ...(form.reduceOnly && { reduce_only: true }),
    ...(form.trigger && { type: form.trigger, trigger_price: decimal(form.triggerPrice) }),
    ...(postOnly && { type: "post_only" }),
    ...(!postOnly && timeInForce !== "gtc" && { time_in_force: timeInForce }),
    ...(form.cid && { cid: form.cid }),
  };
  return Object.values(errors).some(Boolean) ? figures : { ...figures, command };
}

/** @param {Market} market */
export function maxLeverageOf(market) {
  return decimal("1").dividedBy(market.initial_margin_ratio ?? "1", 1, "down");
}

/**
 * @param {OrderForm} form
 * @param {Market} market
 */
function checkFields(form, market) {
  /** @type {OrderDraft["errors"]} */
  const errors = {
    price: checkNumber(form.price, market.min_price_tick_size),
    // A position of any size can be closed whole, so the exchange decides about the tick of a reduce-only order.
    quantity: checkNumber(form.quantity, form.reduceOnly ? undefined : market.min_quantity_tick_size),
    triggerPrice: form.trigger && checkNumber(form.triggerPrice),
  };
  if (market.kind === "binary_option" && !errors.price && decimal(form.price).compare("1") >= 0) {
    errors.price = "The price of a binary option is below 1.";
  }
  const leverage = Decimal.parse(form.leverage);
  const maxLeverage = maxLeverageOf(market);
  if (!form.reduceOnly && (!leverage || leverage.compare("1") < 0 || leverage.compare(maxLeverage) > 0)) {
    errors.leverage = `Enter a number from 1 to ${maxLeverage}.`;
  }
  if (new TextEncoder().encode(form.cid).length > MAX_CID_BYTES) {
    errors.cid = `It may have at most ${MAX_CID_BYTES} bytes.`;
  }
  if (!/^\d{1,10}$/.test(form.subaccount.trim())) {
    errors.subaccount = "Enter a whole number.";
  }
  return errors;
}

/**
 * Says what is wrong with a typed number, or gives the empty text.
 * @param {string} text
 * @param {string} [tick]
 */
export function checkNumber(text, tick) {
  const value = Decimal.parse(text);
  if (!value && text.trim()) {
    return "Use only digits, and a point for decimals.";
  }
  if (!value || value.sign <= 0) {
    return "Enter a number above 0.";
  }
  if (!tick || value.toTick(tick, "down").compare(value) === 0) {
    return "";
  }
  const nearest = [value.toTick(tick, "down"), value.toTick(tick, "up")].filter((step) => step.sign > 0);
  return `The tick is ${tick}. Try ${nearest.join(" or ")}.`;
}

/**
 * What the leverage asks for, or more if the exchange does: the initial margin at the mark price, plus what the order
 * would lose at once.
 * @param {OrderForm} form
 * @param {OrderContext} context
 */
function marginFor(form, { market, markPrice, quoteDecimals }) {
  const price = decimal(form.price);
  const quantity = decimal(form.quantity);
  if (market.kind === "binary_option") {
    return quantity.times(form.side === "buy" ? price : decimal("1").minus(price)).dividedBy("1", quoteDecimals, "up");
  }
  const mark = decimal(form.trigger ? form.triggerPrice : (markPrice ?? price));
  const loss = form.side === "buy" ? price.minus(mark) : mark.minus(price);
  const required = quantity.times(mark.times(market.initial_margin_ratio ?? "1").plus(loss));
  const chosen = quantity.times(price).dividedBy(form.leverage, quoteDecimals, "up");
  return chosen.max(required.dividedBy("1", quoteDecimals, "up"));
}
