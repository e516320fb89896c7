import { Decimal } from "../lib/decimal.js";
import * as format from "../lib/format.js";
import { redraw } from "../lib/redraw.js";
import { opFamilyOf, unitOf } from "../model/markets.js";
import { draftOrder, emptyForm, maxLeverageOf } from "../model/order-draft.js";
import { h } from "../vendor/preact.js";
import { button, card, div, facts, userText } from "../widgets/elements.js";
import { checkField, choiceField, form, formError, selectField, textField } from "../widgets/fields.js";
import { askToLogOn } from "./logon-dialog.js";

/** @import { Exchange } from "../model/exchange.js" */
/** @import { MarketFeed } from "../model/market-feed.js" */
/** @import { OrderDraft, OrderForm } from "../model/order-draft.js" */
/** @import { Market } from "../types.js" */
/** @import { TextOptions } from "../widgets/fields.js" */

/** A market order with no worst price accepts 1% beyond the best of the other side. */
const WORST_PRICE_FACTOR = { buy: "1.01", sell: "0.99" };

/** @type {[OrderForm["timeInForce"], string][]} */
const TIMES_IN_FORCE = [
  ["gtc", "Good till cancelled"],
  ["ioc", "Immediate or cancel"],
  ["fok", "Fill or kill"],
  ["post_only", "Post only"],
];

/** @type {[OrderForm["trigger"], string][]} */
const TRIGGERS = [
  ["", "None"],
  ["stop", "Stop"],
  ["take_profit", "Take profit"],
];

/** The form with which a trader places an order in one market. */
export class Ticket {
  #exchange;
  #feed;
  #form = emptyForm();
  #submitted = false;
  #sending = false;
  /** @type {string | undefined} */
  #failure;

  /**
   * @param {Exchange} exchange
   * @param {MarketFeed} feed
   */
  constructor(exchange, feed) {
    this.#exchange = exchange;
    this.#feed = feed;
  }

  /** @param {Decimal} price */
  setPrice(price) {
    this.#form.price = price.toString();
    redraw();
  }

  /** @param {Market} market */
  view(market) {
    const { side, kind, trigger } = this.#form;
    const draft = this.#draft(market);
    const [priceTick, quantityTick] = [market.min_price_tick_size, market.min_quantity_tick_size];
    const chooseKind = (/** @type {OrderForm["kind"]} */ chosen) =>
      Object.assign(this.#form, { kind: chosen, price: "" });
    return card(
      "Place an order",
      { class: "ticket" },
      form(
        "",
        () => this.#submit(market),
        choiceField(
          "Side",
          side,
          [
            ["buy", "Buy"],
            ["sell", "Sell"],
          ],
          this.#setter("side"),
          "segments sides",
        ),
        choiceField(
          "Order type",
          kind,
          [
            ["limit", "Limit"],
            ["market", "Market"],
          ],
          chooseKind,
        ),
        this.#field(kind === "limit" ? "Price" : "Worst price", "price", draft, {
          unit: market.quote_denom,
          hint: kind === "limit" ? `Tick ${priceTick}` : `If empty, ${format.price(this.#worstPrice(market), market)}`,
          onStep: (direction) => this.#step("price", priceTick, direction),
        }),
        this.#field("Quantity", "quantity", draft, {
          unit: unitOf(market),
          hint: `Tick ${quantityTick}`,
          onStep: (direction) => this.#step("quantity", quantityTick, direction),
        }),
        this.#marginFields(market, draft),
        kind === "limit" &&
          !trigger &&
          selectField("Time in force", this.#form.timeInForce, TIMES_IN_FORCE, this.#setter("timeInForce")),
        this.#moreOptions(market, draft),
        this.#summary(market, draft),
        formError(this.#failure),
        this.#submitButton(),
      ),
    );
  }

  /**
   * @param {Market} market
   * @param {OrderDraft} draft
   */
  #marginFields(market, draft) {
    const { reduceOnly } = this.#form;
    const hint = `Up to ${maxLeverageOf(market)}`;
    return [
      market.initial_margin_ratio && !reduceOnly && this.#field("Leverage", "leverage", draft, { unit: "times", hint }),
      market.kind !== "spot" && checkField("Reduce only", reduceOnly, this.#setter("reduceOnly")),
    ];
  }

  /**
   * @param {Market} market
   * @param {OrderDraft} draft
   */
  #moreOptions(market, draft) {
    const { trigger } = this.#form;
    return h(
      "details",
      null,
      h("summary", null, "More options"),
      opFamilyOf(market) === "derivative" && selectField("Trigger", trigger, TRIGGERS, this.#setter("trigger")),
      trigger && this.#field("Trigger price", "triggerPrice", draft, { unit: market.quote_denom }),
      this.#field("Client order id", "cid", draft, { words: true }),
      this.#field("Subaccount", "subaccount", draft, {}),
    );
  }

  /**
   * @param {Market} market
   * @param {OrderDraft} draft
   */
  #summary(market, { notional, margin, fee }) {
    const { account } = this.#exchange;
    const denom = (this.#form.side === "sell" && market.base_denom) || market.quote_denom;
    const subaccount = `${account?.name}/${Number(this.#form.subaccount)}`;
    const balances = account?.balances.use();
    const available = balances?.find((row) => row.subaccount === subaccount && row.denom === denom)?.available;
    const money = (/** @type {Decimal | string | undefined} */ value, unit = market.quote_denom) =>
      value ? userText(`${format.amount(value, 2, 8)} ${unit}`) : format.ABSENT;
    return facts("summary", [
      ["Value", money(notional)],
      market.kind !== "spot" && ["Margin", money(margin)],
      ["Estimated fee", money(fee)],
      ["Available", money(available ?? (balances && !account?.balances.hasMore ? "0" : undefined), denom)],
    ]);
  }

  #submitButton() {
    const { account, socket } = this.#exchange;
    if (!account) {
      return button("Log on to trade", () => askToLogOn(this.#exchange), { class: "primary" });
    }
    const { side } = this.#form;
    return [
      h("button", { type: "submit", class: side, disabled: this.#sending || !socket.live }, `Place ${side} order`),
      !socket.live && div("muted", "No order can be placed until the connection is back."),
    ];
  }

  /** @param {Market} market */
  async #submit(market) {
    const { account, notices } = this.#exchange;
    const { command, errors } = this.#draft(market);
    if (!account || this.#sending) {
      return;
    }
    this.#submitted = true;
    this.#failure = errors.cid || errors.subaccount || errors.triggerPrice ? "See the error under More options." : "";
    if (command) {
      this.#sending = true;
      this.#failure = await account.send(command);
      this.#sending = this.#submitted = false;
      if (!this.#failure) {
        notices.add("good", "Order accepted", market.ticker);
        Object.assign(this.#form, { quantity: "", cid: "" });
      }
      redraw();
    }
  }

  /** @param {Market} market */
  #draft(market) {
    const { account } = this.#exchange;
    const { kind, price, trigger } = this.#form;
    const needsWorstPrice = kind === "market" && !trigger && !price.trim();
    const decimals = market.kind === "spot" ? undefined : account?.denomDecimals.use();
    return draftOrder(
      { ...this.#form, price: needsWorstPrice ? `${this.#worstPrice(market) ?? ""}` : price },
      {
        market,
        account: account?.name ?? "",
        markPrice: this.#feed.markPrice,
        quoteDecimals: decimals?.get(market.quote_denom) ?? 0,
      },
    );
  }

  /** @param {Market} market */
  #worstPrice(market) {
    const { side, trigger } = this.#form;
    const best = trigger ? undefined : this.#feed.book[side === "buy" ? "asks" : "bids"][0];
    return best?.price
      .times(WORST_PRICE_FACTOR[side])
      .toTick(market.min_price_tick_size, side === "buy" ? "down" : "up");
  }

  /**
   * An empty field is wrong only once the trader has tried to send it.
   * @param {string} name
   * @param {"price" | "quantity" | "leverage" | "triggerPrice" | "cid" | "subaccount"} key
   * @param {OrderDraft} draft
   * @param {TextOptions} options
   */
  #field(name, key, draft, options) {
    const value = this.#form[key];
    const error = this.#submitted || /[^0.]/.test(value) ? draft.errors[key] : undefined;
    return textField(name, value, this.#setter(key), { ...options, error });
  }

  /**
   * @template {keyof OrderForm} Key
   * @param {Key} key
   */
  #setter(key) {
    return (/** @type {OrderForm[Key]} */ value) => {
      this.#form[key] = value;
    };
  }

  /**
   * @param {"price" | "quantity"} key
   * @param {string} tick
   * @param {1 | -1} direction
   */
  #step(key, tick, direction) {
    const start = key === "price" ? this.#feed.trades[0]?.price : undefined;
    const value = Decimal.parse(this.#form[key] || (start ?? "")) ?? Decimal.ZERO;
    const next = direction > 0 ? value.toTick(tick, "down").plus(tick) : value.toTick(tick, "up").minus(tick);
    this.#form[key] = next.max(tick).toString();
  }
}
