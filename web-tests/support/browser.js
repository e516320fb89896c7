import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import axe from "axe-core";
import { chromium } from "playwright-core";
import { PATIENCE_MILLIS } from "./uncross.js";
import { eventually } from "./venue.js";

/** @import { TestContext } from "node:test" */
/** @import { Browser, Locator, Page } from "playwright-core" */

export const WIDE = { width: 1440, height: 960 };
export const NARROW = { width: 375, height: 760 };

export function launchChromium() {
  const executablePath = process.env.PATH?.split(delimiter)
    .map((folder) => join(folder, "chromium"))
    .find(existsSync);
  assert.ok(executablePath, "chromium is not on the PATH");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/**
 * Opens a page in a fresh profile. The test fails on any script error, alert, breach of the content security policy,
 * or request to another origin.
 * @param {TestContext} test
 * @param {Browser} browser
 * @param {string} url
 */
export async function openConsole(test, browser, url) {
  const page = await browser.newPage({ viewport: WIDE, colorScheme: "dark" });
  page.setDefaultTimeout(PATIENCE_MILLIS);
  /** @type {string[]} */
  const problems = [];
  page.on("pageerror", (error) => problems.push(error.stack ?? error.message));
  page.on("dialog", (dialog) => problems.push(`alert: ${dialog.message()}`) && dialog.dismiss());
  page.on("console", (message) => /Content Security Policy/i.test(message.text()) && problems.push(message.text()));
  page.on("request", (request) => request.url().startsWith(new URL(url).origin) || problems.push(request.url()));
  test.after(async () => {
    await page.close();
    assert.deepEqual(problems, []);
  });
  await page.goto(url);
  return page;
}

/**
 * @param {Page} page
 * @param {string} keyFile
 */
export async function submitKey(page, keyFile, { remember = false } = {}) {
  const dialog = page.getByRole("dialog");
  if (!(await dialog.isVisible())) {
    await page.getByRole("banner").getByRole("button", { name: "Log on" }).click();
  }
  await dialog.getByLabel("Key file").setInputFiles(keyFile);
  await dialog.getByLabel("Stay logged on").setChecked(remember);
  await dialog.getByRole("button", { name: "Log on" }).click();
}

/**
 * @param {Page} page
 * @param {string} keyFile
 */
export async function logOn(page, keyFile, { remember = false } = {}) {
  await submitKey(page, keyFile, { remember });
  await page.getByRole("button", { name: "Log off" }).waitFor();
  await page.getByRole("dialog").waitFor({ state: "hidden" });
}

/**
 * @param {Page} page
 * @param {string} name
 */
export function panel(page, name) {
  return page.getByRole("region", { name, exact: true });
}

/**
 * Waits until a table has exactly these rows. Only the columns that are named are compared.
 * @param {Locator} container
 * @param {Record<string, string>[]} expected
 */
export function expectRows(container, expected) {
  const headings = Object.keys(expected[0] ?? {});
  const read = (/** @type {Element[]} */ rows, /** @type {string[]} */ names) =>
    rows.map((row) =>
      Object.fromEntries(names.map((name) => [name, row.querySelector(`[data-heading="${name}"]`)?.textContent])),
    );
  return eventually(async () =>
    assert.deepEqual(await container.locator("tbody tr").evaluateAll(read, headings), expected),
  );
}

/**
 * Fails if the page scrolls sideways, or breaks one of axe's rules of accessibility.
 * @param {Page} page
 */
export async function expectUsable(page) {
  assert.equal(
    await page.evaluate("document.documentElement.scrollWidth - innerWidth"),
    0,
    `${page.url()} is too wide`,
  );
  /** @type {axe.AxeResults} */
  const { violations } = await page.evaluate(`${axe.source}; axe.run({ preload: false, resultTypes: ["violations"] })`);
  assert.deepEqual(
    violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}`)),
    [],
  );
}

/**
 * Leaves a picture in the folder that SCREENSHOTS names, if it is set.
 * @param {Page} page
 * @param {string} name
 */
export async function photograph(page, name, { fullPage = true } = {}) {
  if (process.env.SCREENSHOTS) {
    await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`), fullPage });
  }
}
