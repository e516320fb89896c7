// The console's arithmetic, which needs no browser.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Decimal, decimal } from "../gateway-web/src/main/resources/io/uncross/web/console/lib/decimal.js";
import * as format from "../gateway-web/src/main/resources/io/uncross/web/console/lib/format.js";
import { Book } from "../gateway-web/src/main/resources/io/uncross/web/console/model/book.js";
import { moneyByDenom } from "../gateway-web/src/main/resources/io/uncross/web/console/model/money.js";
import { draftOrder, emptyForm } from "../gateway-web/src/main/resources/io/uncross/web/console/model/order-draft.js";

/** @import { OrderForm } from "../gateway-web/src/main/resources/io/uncross/web/console/model/order-draft.js" */
/** @import { Market } from "../gateway-web/src/main/resources/io/uncross/web/console/types.js" */

/** @type {Market} */
const PERPETUAL = {
  id: "0x01",
  ticker: "PERP",
  kind: "perpetual",
  status: "active",
  quote_denom: "usdt",
  maker_fee_rate: "-0.0001",
  taker_fee_rate: "0.002",
  min_price_tick_size: "0.05",
  min_quantity_tick_size: "0.1",
  min_notional: "10",
  initial_margin_ratio: "0.1",
};

/**
 * Drafts a buy of 20 at 52 with the mark at 50, but for the changes, and gives it as it would be sent.
 * @param {Partial<OrderForm>} changes
 * @param {Partial<Market>} terms
 */
function draft(changes, terms = {}) {
  const context = { market: { ...PERPETUAL, ...terms }, account: "alice", markPrice: "50", quoteDecimals: 6 };
  return JSON.parse(JSON.stringify(draftOrder({ ...emptyForm(), price: "52", quantity: "20", ...changes }, context)));
}

test("decimals are exact where floats are not", () => {
  assert.equal(`${decimal("0.1").plus("0.2")}`, "0.3");
  assert.equal(`${decimal("4611686018427.387903").plus("0.000001")}`, "4611686018427.387904");
  assert.equal(`${decimal("1.1").times("-0.0000000000000011")}`, "-0.00000000000000121");
  assert.equal(`${decimal("4.35").toTick("0.01", "down")}`, "4.35");
  assert.equal(decimal("9007199254740993").compare("9007199254740992"), 1);
});

test("division rounds as it is told, on both sides of 0", () => {
  const roundings = /** @type {const} */ (["down", "nearest", "up"]);
  const quotients = (/** @type {string} */ value) =>
    roundings.map((how) => `${decimal(value).dividedBy("0.4", 0, how)}`);
  assert.deepEqual(["1", "-1", "0.9", "-0.1", "0.8"].map(quotients), [
    ["2", "3", "3"],
    ["-3", "-3", "-2"],
    ["2", "2", "3"],
    ["-1", "0", "0"],
    ["2", "2", "2"],
  ]);
});

test("only plain numbers are read", () => {
  assert.deepEqual(
    [" 1.50 ", ".5", "7.", "-0"].map((text) => `${Decimal.parse(text)}`),
    ["1.5", "0.5", "7", "0"],
  );
  assert.deepEqual(
    ["", ".", "-", "1,500", "1 000", "1e3", "0x10", "1.2.3", "١"].filter((text) => Decimal.parse(text)),
    [],
  );
});

test("amounts keep every digit, and hidden characters are spelled out", () => {
  assert.equal(format.amount("-4611686018427.387904", 2), "-4,611,686,018,427.387904");
  assert.equal(format.price("1234.5", PERPETUAL), "1,234.50");
  assert.equal(format.percent("0.00000416666", 6), "0.000417%");
  assert.equal(format.visible("ETH\u202eUSD\n"), "ETH\\u{202e}USD\\u{a}");
});

test("a book keeps its levels in the order of their prices, and refuses an update after a gap", () => {
  const book = new Book();
  book.apply({
    snapshot: true,
    sequence: 7,
    bids: [
      ["10", "1"],
      ["9.5", "2"],
    ],
    asks: [["11", "1"]],
  });
  assert.ok(
    book.apply({
      snapshot: false,
      sequence: 8,
      bids: [
        ["9.75", "3"],
        ["10", "0"],
        ["9.50", "4"],
      ],
      asks: [
        ["100", "1"],
        ["12", "0"],
      ],
    }),
  );
  assert.ok(!book.apply({ snapshot: false, sequence: 10, bids: [["10", "1"]], asks: [] }));

  const levels = [...book.bids, ...book.asks].map((level) => `${level.quantity} at ${level.price}`);
  assert.deepEqual(levels, ["3 at 9.75", "4 at 9.5", "1 at 11", "1 at 100"]);
  assert.equal(`${book.spread}`, "1.25");
});

test("a draft names the field that is wrong, and has no command", () => {
  /** @type {[Partial<OrderForm>, keyof OrderForm, string][]} */
  const cases = [
    [{ price: "52.02" }, "price", "The tick is 0.05. Try 52 or 52.05."],
    [{ price: "1,500" }, "price", "Use only digits, and a point for decimals."],
    [{ quantity: "0.05" }, "quantity", "The tick is 0.1. Try 0.1."],
    [{ quantity: "-1" }, "quantity", "Enter a number above 0."],
    [{ quantity: "0.1" }, "quantity", "An order must be worth at least 10 usdt."],
    [{ leverage: "10.1" }, "leverage", "Enter a number from 1 to 10."],
    [{ trigger: "stop" }, "triggerPrice", "Enter a number above 0."],
    [{ cid: "é".repeat(19) }, "cid", "It may have at most 36 bytes."],
    [{ subaccount: "a" }, "subaccount", "Enter a whole number."],
  ];
  for (const [changes, field, message] of cases) {
    const { errors, command } = draft(changes);
    assert.deepEqual([errors[field], command], [message, undefined]);
  }
});

test("a margin follows the leverage, but is never less than the exchange asks for", () => {
  assert.equal(draft({ leverage: "3" }).margin, "346.666667");
  assert.equal(draft({ leverage: "10" }).margin, "140");
  assert.equal(draft({ leverage: "10", side: "sell", price: "48" }).margin, "140");
  assert.equal(draft({ leverage: "10", trigger: "stop", triggerPrice: "52" }).margin, "104");
  assert.equal(draft({ side: "sell", price: "0.75" }, { kind: "binary_option" }).margin, "5");
});

test("each option of the ticket becomes its field of the command", () => {
  const order = { subaccount: "alice/0", market: "PERP", side: "buy", price: "52", quantity: "20" };
  const spot = { ...order, op: "create_spot_limit_order" };
  assert.deepEqual(draft({ timeInForce: "fok" }, { kind: "spot" }).command, { ...spot, time_in_force: "fok" });
  assert.deepEqual(draft({ timeInForce: "post_only" }, { kind: "spot" }).command, { ...spot, type: "post_only" });
  assert.deepEqual(
    draft({ kind: "market", timeInForce: "ioc", reduceOnly: true, trigger: "stop", triggerPrice: "51" }).command,
    {
      ...order,
      op: "create_derivative_market_order",
      reduce_only: true,
      type: "stop",
      trigger_price: "51",
    },
  );
});

test("the operator's total counts every place once, whatever a denom is called", () => {
  const [usdt, other] = moneyByDenom({
    denoms: { usdt: { decimals: 6, native: true }, constructor: { decimals: 6, native: false } },
    wallets: { alice: { usdt: "1" } },
    balances: { "alice/0": { usdt: { available: "-2", total: "2" } } },
    markets: { PERP: { ...PERPETUAL, balance: "8" } },
    insurance: { PERP: { denom: "usdt", balance: "16", total_shares: "1" } },
    stakes: { alice: "32" },
    pools: { fees: { usdt: "64" }, community: { usdt: "0.1" } },
  });
  assert.deepEqual([`${usdt?.total}`, `${other?.total}`], ["123.1", "0"]);
});
