import assert from "node:assert/strict";
import { existsSync } from "node:fs";

import { test } from "node:test";
import {
  expectRows,
  expectUsable,
  launchChromium,
  logOn,
  NARROW,
  openConsole,
  panel,
  photograph,
  WIDE,
} from "./support/browser.js";
import { Program } from "./support/uncross.js";
import { eventually } from "./support/venue.js";

/** @import { Page } from "playwright-core" */

test("the web demo keeps its bots trading, and gives a visitor a funded account", async (t) => {
  const demo = new Program(["demo", "--web"]);
  const browser = await launchChromium();
  t.after(() => Promise.all([browser.close(), demo.stop()]));
  const url = await demo.awaitLine(/(http:\S+)/);
  const operatorKey = await demo.awaitLine(/ (\/.*operator\.key)/);

  await t.test("and every page is usable, wide and narrow", async (t) => {
    const page = await openConsole(t, browser, url);
    await page.getByText("Your demo account is ready").waitFor();
    await eventually(async () => assert.equal(await page.locator(".sparkline").count(), 6));
    await inspect(page, "markets");

    await page.getByRole("link", { name: "ETH/USDT PERP" }).click();
    const book = panel(page, "Order book");
    await book.getByRole("button").first().waitFor();
    const before = await book.textContent();
    await eventually(async () => assert.notEqual(await book.textContent(), before));
    await page.getByRole("radio", { name: "Market" }).check();
    await page.getByLabel("Quantity").fill("1");
    await page.getByLabel("Leverage").fill("5");
    await page.getByRole("button", { name: "Place buy order" }).click();
    await page.getByRole("tab", { name: "Positions" }).click();
    await expectRows(panel(page, "Your activity"), [{ Market: "ETH/USDT PERP", Side: "Long", Quantity: "1.00" }]);
    await page.getByRole("img", { name: "Candles" }).waitFor();
    await page.getByRole("radio", { name: "Limit" }).check();
    await book.getByRole("group", { name: "Bids" }).getByRole("button").last().click();
    await page.getByLabel("Quantity").fill("2.5");
    assert.match(await page.getByLabel("Price", { exact: true }).inputValue(), /^\d{4}/);
    await inspect(page, "trading");
    for (const chart of ["Depth", "Funding"]) {
      await page.getByRole("tab", { name: chart }).click();
      await page.getByRole("img", { name: chart }).locator(".up, .down").first().waitFor();
      await photograph(page, chart.toLowerCase());
    }

    await page.reload(); // The visitor keeps the account.
    await page.getByRole("link", { name: "Account" }).click();
    await expectRows(panel(page, "History"), [{ Market: "ETH/USDT PERP", Quantity: "1.00" }]);
    await inspect(page, "account");

    await page.getByRole("button", { name: "Log off" }).click();
    await page.getByRole("link", { name: "Operator" }).click();
    await logOn(page, operatorKey);
    await panel(page, "Positions at risk").getByText("visitor-1/0").waitFor();
    // All that was funded: the bots' 105,050,000 and the visitor's 100,000.
    await page.getByRole("heading", { name: "usdt 105,150,000.00" }).waitFor();
    await inspect(page, "operator");

    await page.getByRole("link", { name: "API" }).click();
    await page.getByText("/v1/commands").first().waitFor();
    await photograph(page, "api", { fullPage: false });
    await page.setViewportSize(NARROW);
    await photograph(page, "api-narrow", { fullPage: false });
  });

  assert.equal(await demo.stop(), 0);
  assert.ok(!existsSync(operatorKey), "the demo leaves nothing behind");
});

/**
 * Checks the page on a narrow screen in the light theme, and on a wide one in the dark theme.
 * @param {Page} page
 * @param {string} name
 */
async function inspect(page, name) {
  await page
    .getByRole("log")
    .getByRole("button")
    .evaluateAll((all) => all.map((button) => button.dispatchEvent(new Event("click"))));
  for (const narrow of [true, false]) {
    await page.setViewportSize(narrow ? NARROW : WIDE);
    await page.emulateMedia({ colorScheme: narrow ? "light" : "dark" });
    await expectUsable(page);
    await photograph(page, narrow ? `${name}-narrow` : name);
  }
}
