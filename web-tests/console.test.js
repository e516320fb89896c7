// The console in headless Chromium, against a real node and gateway. Each test has a trader and a market of its own.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { expectRows, launchChromium, logOn, openConsole, panel, photograph, submitKey } from "./support/browser.js";
import { uncross } from "./support/uncross.js";
import { eventually, launchSpot, publicKeyOf, spotOrder, TICKS, Venue } from "./support/venue.js";

/** @import { TestContext } from "node:test" */
/** @import { Browser, Page } from "playwright-core" */

const venue = new Venue();
/** @type {Browser} */
let browser;

before(async () => {
  [browser] = await Promise.all([launchChromium(), venue.start()]);

  await venue.addTrader("maker");
});

after(() => Promise.all([browser?.close(), venue.stop()]));

test("a trader logs on, sees one order fill and cancels another, and markup stays text", async (t) => {
  const [ticker, cid] = ["<script>alert(1)</script>", "<script>alert(2)</script>"];
  const keyFile = await venue.addTrader("alice");
  await venue.send(launchSpot(ticker));
  const page = await openConsole(t, browser, venue.url);
  let sent = "";
  page.on("request", (request) => {
    sent += request.url() + request.postData();
  });
  await page.getByRole("link", { name: ticker }).click();
  await page.getByRole("heading", { name: ticker }).waitFor();
  await logOn(page, keyFile);

  await page.getByText("More options").click();
  await placeOrder(page, { Price: "1999.95", Quantity: "1.15", "Client order id": cid });
  const activity = panel(page, "Your activity");
  await expectRows(activity, [{ Market: ticker, Price: "1,999.95", Unfilled: "1.15", "Client id": cid }]);
  await panel(page, "Order book").getByRole("button", { name: "1,999.95 1.15" }).waitFor();
  await placeOrder(page, { Price: "1900", Quantity: "2" });
  await expectRows(activity, [{ Price: "1,900.00" }, { Price: "1,999.95" }]);

  await venue.send(spotOrder("maker", ticker, "sell", "1.15", "1999.95"));
  await page.getByText("Bought 1.15 at 1,999.95").waitFor();
  await photograph(page, "markup");
  await panel(page, "Trades").getByText("1,999.95").waitFor();
  await page.getByRole("img", { name: "The last closed at 1,999.95" }).waitFor();
  await expectRows(activity, [{ Price: "1,900.00" }]);
  await activity.getByRole("button", { name: "Cancel" }).click();
  await activity.getByText("You have no open orders.").waitFor();
  await panel(page, "Order book").getByText("No bids").waitFor();

  await activity.getByRole("tab", { name: "Open orders" }).press("ArrowRight");
  await page.keyboard.press("ArrowRight");
  await expectRows(activity, [{ Market: ticker, Side: "Buy", Quantity: "1.15", Role: "Maker", "Client id": cid }]);
  await page.getByRole("link", { name: "Account" }).click();
  await panel(page, "Balances").getByText("101.15").first().waitFor();
  await page.getByRole("tab", { name: "Orders" }).click();
  await expectRows(panel(page, "History"), [{ Outcome: "Cancelled" }, { Outcome: "Filled" }]);
  await page.getByRole("tab", { name: "Statement" }).click();
  await panel(page, "History").getByRole("row", { name: "alice/0 +1.15" }).waitFor();

  assert.equal(await page.locator("body script").count(), 0);
  const base64 = (await readFile(keyFile, "ascii")).split("\n")[1] ?? "";
  const secret = Buffer.from(base64, "base64").subarray(-32);
  assert.ok(sent.includes(await publicKeyOf(keyFile)));
  assert.ok(![base64, secret.toString("hex"), secret.toString("base64url")].some((form) => sent.includes(form)));
});

test("the ticket knows the ticks, and says why an order was refused or cancelled", async (t) => {
  const page = await openMarketAs(t, "bob", "TICKS", "btc");
  const ticket = panel(page, "Place an order");

  await placeOrder(page, { Price: "2000.025", Quantity: "1" });
  await ticket.getByText("The tick is 0.01. Try 2000.02 or 2000.03.").waitFor();
  await ticket.getByLabel("Price").press("ArrowUp");
  await ticket.getByText("2,000.03 usdt").waitFor();
  await placeOrder(page, { Quantity: "1000" });
  await ticket
    .getByRole("alert")
    .getByText(/^Refused: /)
    .waitFor();

  await ticket.getByLabel("Time in force").selectOption("Fill or kill");
  await placeOrder(page, { Quantity: "1" });
  await page.getByText("1 unfilled in TICKS").waitFor();

  await t.test("and a session that the operator has ended stays ended", async () => {
    await uncross("end-session", join(venue.directory, "data"), "--account", "bob");
    await ticket.getByRole("button", { name: "Log on to trade" }).waitFor();
  });
});

test("a position shows its liquidation price and its cross pool, and a reduce-only order closes it", async (t) => {
  const contract = { ticker: "PERP", quote_denom: "usdt", oracle_base: "ETH", oracle_quote: "USDT" };
  const fees = { maker_fee_rate: "0", taker_fee_rate: "0.001" };
  const ratios = { initial_margin_ratio: "0.1", maintenance_margin_ratio: "0.04" };
  const quote = {
    op: "create_derivative_limit_order",
    subaccount: "maker/0",
    market: "PERP",
    quantity: "2",
    margin: "200",
  };
  await venue.send(
    { op: "grant_price_feeder", base: "ETH", quote: "USDT", relayer: "maker" },
    { op: "relay_price", base: "ETH", quote: "USDT", price: "120" },
    { op: "fund", account: "maker", denom: "usdt", amount: "500" },
    { op: "create_insurance_fund", sender: "maker", ...contract, amount: "500" },
    { op: "launch_perpetual_market", ...contract, ...fees, ...ratios, ...TICKS },
    { op: "update_derivative_market", market: "PERP", cross_margin: true },
    { ...quote, side: "sell", price: "120" },
    { ...quote, side: "buy", price: "119" },
  );
  const page = await openConsole(t, browser, `${venue.url}/#/markets/PERP`);
  await logOn(page, await venue.addTrader("carol"));
  const activity = panel(page, "Your activity");
  await activity.getByRole("tab", { name: "Positions" }).click();

  await placeOrder(page, { Price: "120", Quantity: "2", Leverage: "5" });
  // At 100 the margin of 48 has lost 40, and the other 8 are 4% of the position's value.
  await expectRows(activity, [{ Side: "Long", Margin: "48.00", "Liquidation price": "100.00" }]);
  await venue.send(
    { op: "relay_price", base: "ETH", quote: "USDT", price: "119" },
    { op: "set_margin_mode", subaccount: "carol/0", mode: "cross" },
  );
  await expectRows(activity.locator("table").last(), [{ "Cross pool": "carol/0 usdt ", Equity: "99,997.856" }]);

  await page.getByRole("radio", { name: "Sell" }).check();
  await page.getByRole("radio", { name: "Market" }).check();
  await page.getByLabel("Reduce only").check();
  await page.getByText("More options").click();
  await page.getByLabel("Trigger", { exact: true }).selectOption("Stop");
  await placeOrder(page, { "Worst price": "105", Quantity: "2", "Trigger price": "110" });
  await activity.getByRole("tab", { name: "Open orders" }).click();
  await expectRows(activity, [{ Type: "Stop at 110, reduce only" }]);
  await activity.getByRole("tab", { name: "Positions" }).click();
  await page.getByLabel("Trigger", { exact: true }).selectOption("None");
  await placeOrder(page, { "Worst price": "", Quantity: "2" });
  await page.getByText("Sold 2 at 119").waitFor();
  await activity.getByText("You have no positions.").waitFor();
});

test("the operator halts a market only after confirming, and reopens it", async (t) => {
  const modeOf = async () => (await venue.send({ op: "state" })).markets.HALT.trading_mode ?? "open";
  await venue.send(launchSpot("HALT", "sol"));
  const visitor = await openConsole(t, browser, `${venue.url}/#/markets/HALT`);
  const page = await openConsole(t, browser, `${venue.url}/#/operator`);
  await logOn(page, venue.operatorKey);
  await panel(page, "Node").getByText("Healthy", { exact: true }).waitFor();

  await page.getByRole("button", { name: "Halt HALT" }).click();
  await page.getByRole("dialog", { name: "Halt HALT?" }).waitFor();
  await photograph(page, "halt", { fullPage: false });
  await page.keyboard.press("Enter"); // The focus starts on Back.
  await page.getByRole("dialog").waitFor({ state: "hidden" });
  assert.equal(await modeOf(), "open");

  await page.getByRole("button", { name: "Halt HALT" }).click();
  await page.getByRole("button", { name: "Halt the market" }).click();
  await visitor.getByText("This market is halted.").waitFor();
  assert.equal(await modeOf(), "halted");

  await page.getByRole("button", { name: "Reopen HALT" }).click();
  await page.getByRole("button", { name: "Reopen the market" }).click();
  await visitor.getByText("This market is in a call auction.").waitFor();
  assert.equal(await modeOf(), "call");
});

test("a key from keygen is refused until it is registered, is remembered on request, and ends when revoked", async (t) => {
  const keyFile = join(venue.directory, "dave.key");
  await uncross("keygen", keyFile);
  const key = { account: "dave", public_key: await publicKeyOf(keyFile) };
  const page = await openConsole(t, browser, `${venue.url}/#/account`);
  await submitKey(page, `${keyFile}.pub`);
  await page.getByText("choose the file without .pub").waitFor();
  await submitKey(page, keyFile);
  await page.getByText(/^Not logged on: .*not registered/).waitFor();
  await photograph(page, "logon");

  await venue.send({ op: "fund", account: "dave", denom: "usdt", amount: "7" }, { op: "register_key", ...key });
  await logOn(page, keyFile, { remember: true });
  await page.reload();
  await page.getByRole("button", { name: "Deposit" }).click();
  await page.getByRole("dialog").getByRole("button", { name: "Deposit" }).click();
  await expectRows(panel(page, "Balances"), [{ Place: "dave/0", Available: "7.00" }]);

  await venue.send({ op: "revoke_key", ...key });
  await page.getByText("You were logged off").waitFor();
  await page.getByText("Log on with your key to see your account.").waitFor();
});

test("the console says when its data is stale or it is disconnected, and carries on by itself", async (t) => {
  const page = await openMarketAs(t, "erin", "OUTAGE", "ada");
  const expectConnection = (/** @type {string} */ state) =>
    eventually(async () => {
      assert.equal(await page.getByRole("status", { name: "Connection" }).textContent(), state);
      assert.equal(await page.getByRole("button", { name: "Place buy order" }).isEnabled(), state === "Live");
    });
  await expectConnection("Live");

  await venue.node?.stop();
  await expectConnection("Stale");
  await page.getByText("The gateway has lost the exchange. What you see is stale").waitFor();
  await venue.startNode();
  await expectConnection("Live");
  await placeOrder(page, { Price: "100", Quantity: "1" });
  await panel(page, "Order book").getByRole("button", { name: "100.00 1.00" }).waitFor();

  // A gateway that hangs keeps its sockets open, so only its silence shows.
  venue.gateway?.signal("SIGSTOP");
  await expectConnection("Disconnected");
  await page.getByText("Disconnected from the gateway. What you see is stale").waitFor();
  await photograph(page, "disconnected");
  venue.gateway?.signal("SIGKILL");
  await venue.gateway?.exitStatus;
  await venue.startGateway({ history: false });
  await expectConnection("Live");
  await placeOrder(page, { Price: "101", Quantity: "1" });
  await expectRows(panel(page, "Your activity"), [{ Price: "101.00" }, { Price: "100.00" }]);
  await venue.send(spotOrder("maker", "OUTAGE", "sell", "1", "101"));
  await page.getByText("Bought 1 at 101").waitFor();
  await page.getByRole("tab", { name: "Fills" }).click();
  await page.getByText("This gateway keeps no history").first().waitFor();
});

test("a plain gateway opens no demo account", async () => {
  const headers = { "Content-Type": "application/json" };
  const body = JSON.stringify({ public_key: await publicKeyOf(venue.operatorKey) });

  assert.equal((await fetch(`${venue.url}/v1/demo/accounts`, { method: "POST", headers, body })).status, 404);
});

/**
 * Lists a spot market, and opens its page for a new trader.
 * @param {TestContext} t
 * @param {string} account
 * @param {string} ticker
 * @param {string} base
 */
async function openMarketAs(t, account, ticker, base) {
  await venue.send(launchSpot(ticker, base));
  const page = await openConsole(t, browser, `${venue.url}/#/markets/${ticker}`);
  await logOn(page, await venue.addTrader(account));
  return page;
}

/**
 * Fills in the ticket by the labels of its fields, and sends it from the keyboard.
 * @param {Page} page
 * @param {Record<string, string>} fields
 */
async function placeOrder(page, fields) {
  const ticket = panel(page, "Place an order");
  await eventually(async () => assert.ok(await ticket.getByRole("button", { name: /^Place/ }).isEnabled()));
  for (const [label, value] of Object.entries(fields)) {
    await ticket.getByLabel(label, { exact: true }).fill(value);
  }
  await page.keyboard.press("Enter");
}
