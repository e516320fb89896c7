import assert from "node:assert/strict";
import { createPublicKey, generateKeyPairSync, sign } from "node:crypto";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { PATIENCE_MILLIS, Program } from "./uncross.js";

/** What each trader starts with. A pair of denoms can have only one spot market. */
const FUNDS = { usdt: "100000", eth: "100", btc: "100", sol: "100", ada: "100" };

/** A real node and a real gateway on free ports of the loopback, in a temporary directory. */
export class Venue {
  directory = "";
  url = "http://127.0.0.1:0";
  /** @type {Program | undefined} */
  node;
  /** @type {Program | undefined} */
  gateway;
  #nodeAddress = "127.0.0.1:0";
  #token = "";

  get operatorKey() {
    return join(this.directory, "data", "operator.key");
  }

  async start() {
    this.directory = await mkdtemp(join(tmpdir(), "uncross-web-test-"));
    await this.startNode();
    await this.startGateway();
    await this.send(...Object.keys(FUNDS).map((denom) => ({ op: "register_denom", denom, decimals: 6 })));
  }

  /** On the port that it had before, if any. */
  async startNode() {
    this.node = new Program([
      "serve",
      "--warm-up=0",
      "--data",
      join(this.directory, "data"),
      "--listen",
      this.#nodeAddress,
    ]);
    this.#nodeAddress = await this.node.awaitLine(/^ready on (\S+)/);
  }

  /** On the port that it had before, if any. */
  async startGateway({ history = true } = {}) {
    const data = history ? ["--data", join(this.directory, "data")] : [];
    this.gateway = new Program(["web", "--connect", this.#nodeAddress, "--listen", new URL(this.url).host, ...data]);
    this.url = await this.gateway.awaitLine(/^ready on (\S+)/);
  }

  async stop() {
    await Promise.all([this.gateway?.stop(), this.node?.stop()]);
    await rm(this.directory, { recursive: true, force: true });
  }

  /**
   * Sends commands as the operator, each of which must be accepted, and gives the last answer.
   * @param {object[]} commands
   */
  async send(...commands) {
    let answer;
    for (const command of commands) {
      answer = await this.#post("/v1/commands", command);
      if (answer.status === 401) {
        await this.#logOn();
        answer = await this.#post("/v1/commands", command);
      }
      assert.ok(answer.ok, `${JSON.stringify(command)}: ${answer.message}`);
    }
    return answer;
  }

  /**
   * Opens an account with funds in its subaccount 0, and gives the file of its key.
   * @param {string} account
   */
  async addTrader(account) {
    for (const [denom, amount] of Object.entries(FUNDS)) {
      await this.send(
        { op: "fund", account, denom, amount },
        { op: "deposit", subaccount: `${account}/0`, denom, amount },
      );
    }
    const keyFile = join(this.directory, `${account}.key`);
    const key = generateKeyPairSync("ed25519").privateKey.export({ format: "pem", type: "pkcs8" });
    await writeFile(keyFile, key);
    await this.send({ op: "register_key", account, public_key: await publicKeyOf(keyFile) });
    return keyFile;
  }

  async #logOn() {
    const logon = await this.#post("/v1/logon", { public_key: await publicKeyOf(this.operatorKey) });
    const signature = sign(null, Buffer.from(logon.sign, "hex"), await readFile(this.operatorKey)).toString("hex");
    this.#token = (await this.#post(`/v1/logon/${logon.id}`, { signature })).token;
  }

  /**
   * @param {string} path
   * @param {object} body
   */
  async #post(path, body) {
    const headers = { "Content-Type": "application/json", Authorization: `Bearer ${this.#token}`, Connection: "close" };
    const response = await fetch(this.url + path, { method: "POST", headers, body: JSON.stringify(body) });
    return { ...(await response.json()), status: response.status };
  }
}

/** @param {string} keyFile */
export async function publicKeyOf(keyFile) {
  return createPublicKey(await readFile(keyFile))
    .export({ format: "der", type: "spki" })
    .subarray(-32)
    .toString("hex");
}

export const TICKS = { min_price_tick_size: "0.01", min_quantity_tick_size: "0.01" };

/** @param {string} ticker */
export function launchSpot(ticker, base = "eth") {
  return { op: "launch_spot_market", ticker, base_denom: base, quote_denom: "usdt", ...TICKS };
}

/**
 * @param {string} account
 * @param {string} market
 * @param {"buy" | "sell"} side
 * @param {string} quantity
 * @param {string} price
 */
export function spotOrder(account, market, side, quantity, price) {
  return { op: "create_spot_limit_order", subaccount: `${account}/0`, market, side, quantity, price };
}

/**
 * Waits until the check passes, and fails with its last error if it never does.
 * @param {() => Promise<void>} check
 */
export async function eventually(check) {
  const deadline = performance.now() + PATIENCE_MILLIS;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (performance.now() > deadline) {
        throw error;
      }
      await setTimeout(50);
    }
  }
}
