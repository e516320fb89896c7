import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer, request } from "node:http";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { Program, ROOT, run } from "./support/uncross.js";
import { eventually, launchSpot, spotOrder, Venue } from "./support/venue.js";

/** @import { AddressInfo } from "node:net" */

const MARKET = "ETH/USDT";
const PYTHON_BOT = `${ROOT}examples/python-bot/bot.py`;

const venue = new Venue();

before(async () => {
  await venue.start();
  await venue.send(launchSpot(MARKET));
  await venue.addTrader("maker");
  await venue.send(spotOrder("maker", MARKET, "sell", "10", "2000"), spotOrder("maker", MARKET, "buy", "1", "1990"));
  await eventually(async () => {
    const book = await (await fetch(`${venue.url}/v1/markets/${encodeURIComponent(MARKET)}/book`)).json();
    assert.deepEqual([book.bids, book.asks], [[["1990", "1"]], [["2000", "10"]]]);
  });
});

after(() => venue.stop());

test("the Python bot logs on, trades once though it retries, and reads its fill", async (t) => {
  const keyFile = await venue.addTrader("alice");
  const { server, url, commands } = await proxyThatLosesTheFirstAnswer();
  t.after(() => server.close());

  const { stdout, stderr } = await run("python3", "-I", "-S", PYTHON_BOT, url, keyFile, MARKET, "1.5");

  assert.match(stderr, /trying again/);
  assert.deepEqual(commands, ["applied", "replayed"]);
  assert.equal(stdout, "bought 1.5 at 2000, for a fee of 3\n");
  assert.equal((await venue.send({ op: "state" })).balances["alice/0"].eth.total, "101.5");
});

test("the Python bot says why its order was refused", async () => {
  const keyFile = await venue.addTrader("carol");

  await assert.rejects(run("python3", PYTHON_BOT, venue.url, keyFile, MARKET, "0.001"), {
    code: 1,
    stderr: /the order was refused: quantity/,
  });
});

test("the TypeScript bot follows the best bid over the WebSocket until it is filled", async (t) => {
  const keyFile = await venue.addTrader("bob");
  const compile = [
    "--project",
    `${ROOT}web-tests`,
    "--noEmit",
    "false",
    "--rootDir",
    ROOT,
    "--outDir",
    venue.directory,
  ];
  await run(`${ROOT}web-tests/node_modules/.bin/tsc`, ...compile, "--noCheck");
  const script = join(venue.directory, "examples/typescript-bot/bot.mjs");
  const bot = new Program(["--experimental-websocket", script, venue.url, keyFile, MARKET, "2"], process.execPath);
  t.after(() => bot.stop());

  assert.equal(await bot.awaitLine(/^bidding (.*)/), "1990");
  await venue.send(spotOrder("maker", MARKET, "buy", "1", "1995.05"));
  assert.equal(await bot.awaitLine(/^bidding (.*)/), "1995.05");
  await venue.send(spotOrder("maker", MARKET, "sell", "3", "1995.05"));

  assert.equal(await bot.awaitLine(/^bought (.*)/), "2 at 1995.05");
  assert.equal(await bot.exitStatus, 0);
});

/** Passes everything on to the gateway, but hangs up on the first command once the gateway has answered it. */
async function proxyThatLosesTheFirstAnswer() {
  /** @type {string[]} */
  const commands = [];
  const server = createServer((incoming, outgoing) => {
    const headers = { ...incoming.headers, host: new URL(venue.url).host };
    const forwarded = request(venue.url + incoming.url, { method: incoming.method, headers }, (answer) => {
      if (incoming.url === "/v1/commands") {
        commands.push(answer.headers["idempotent-replayed"] ? "replayed" : "applied");
      }
      if (incoming.url === "/v1/commands" && commands.length === 1) {
        answer.destroy();
        outgoing.destroy();
      } else {
        answer.pipe(outgoing.writeHead(answer.statusCode ?? 502, answer.headers));
      }
    });
    incoming.pipe(forwarded);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { server, commands, url: `http://127.0.0.1:${/** @type {AddressInfo} */ (server.address()).port}` };
}
