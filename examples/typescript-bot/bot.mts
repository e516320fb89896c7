// Buys in a spot market without paying the spread: it joins the best bid, and follows it up until the order has filled.
// It stops if it loses its connection, and its order then stays in the book. It needs no package.
//
// Usage: node bot.mts URL KEY_FILE MARKET QUANTITY

import { createPrivateKey, createPublicKey, randomUUID, sign } from "node:crypto";
import { readFileSync } from "node:fs";

type Level = [price: string, quantity: string];

type Report =
  | { event: "fill"; cid: string; price: string; quantity: string; unfilled: string }
  | { event: "order_cancelled"; cid: string; reason: string };

type Message =
  | { type: "book"; snapshot: boolean; sequence: number; bids: Level[] }
  | { type: "answer"; answer: { ok: boolean; error?: string; message?: string } }
  | { type: "report"; report: Report }
  | { type: "authenticated" }
  | { type: "error" | "token_ended"; message: string };

/** The prices at which somebody is bidding. */
class Bids {
  #prices = new Set<string>();
  #sequence = 0;

  apply(snapshot: boolean, sequence: number, levels: Level[]): void {
    if (snapshot) {
      this.#prices.clear();
    } else if (sequence !== this.#sequence + 1) {
      fail("an update of the book is missing");
    }
    this.#sequence = sequence;
    for (const [price, quantity] of levels) {
      quantity === "0" ? this.#prices.delete(price) : this.#prices.add(price);
    }
  }

  /** Floats only put the prices in order. What is sent back is the exchange's own text. */
  best(): string | undefined {
    return [...this.#prices].sort((a, b) => Number(b) - Number(a))[0];
  }
}

class BidFollower {
  #socket: WebSocket;
  #order: { subaccount: string; market: string; cid: string };
  #quantity: string;
  #bids = new Bids();
  #price: string | undefined;
  #requestedPrice: string | undefined;

  constructor(socket: WebSocket, account: string, market: string, quantity: string) {
    this.#socket = socket;
    this.#order = { subaccount: `${account}/0`, market, cid: randomUUID() };
    this.#quantity = quantity;
  }

  onMessage(message: Message): void {
    switch (message.type) {
      case "authenticated":
        this.#send({ type: "subscribe", channel: "reports" });
        this.#send({ type: "subscribe", channel: "book", market: this.#order.market });
        break;
      case "book":
        this.#bids.apply(message.snapshot, message.sequence, message.bids);
        this.#follow();
        break;
      case "answer":
        if (!message.answer.ok) {
          fail(`the order was refused: ${message.answer.message}`);
        }
        [this.#price, this.#requestedPrice] = [this.#requestedPrice, undefined];
        console.log(`bidding ${this.#price}`);
        this.#follow();
        break;
      case "report":
        if (message.report.cid === this.#order.cid) {
          this.#onReport(message.report);
        }
        break;
      case "error":
      case "token_ended":
        fail(message.message);
    }
  }

  /** Has one command under way at a time. A replacement is for what is still unfilled. */
  #follow(): void {
    const price = this.#bids.best();
    if (price === undefined || this.#requestedPrice || Number(price) <= Number(this.#price ?? 0)) {
      return;
    }
    const command = this.#price
      ? { op: "replace_order" }
      : { op: "create_spot_limit_order", side: "buy", quantity: this.#quantity };
    this.#requestedPrice = price;
    this.#send({ type: "command", command: { ...command, ...this.#order, price } });
  }

  #onReport(report: Report): void {
    if (report.event === "fill") {
      console.log(`bought ${report.quantity} at ${report.price}`);
      if (report.unfilled === "0") {
        process.exit(0);
      }
    } else if (report.event === "order_cancelled") {
      fail(`the order was cancelled: ${report.reason}`);
    }
  }

  #send(message: object): void {
    this.#socket.send(JSON.stringify(message));
  }
}

async function logOn(url: URL, keyFile: string): Promise<{ token: string; account: string }> {
  const key = createPrivateKey(readFileSync(keyFile));
  const publicKey = createPublicKey(key).export({ format: "der", type: "spki" }).subarray(-32);
  const logon = await post<{ id: string; sign: string }>(new URL("/v1/logon", url), {
    public_key: publicKey.toString("hex"),
  });
  const message = Buffer.from(logon.sign, "hex");
  if (!message.toString("latin1").startsWith("Uncross logon 2")) {
    fail("the gateway asked to sign something other than a logon");
  }
  return post(new URL(`/v1/logon/${logon.id}`, url), { signature: sign(null, message, key).toString("hex") });
}

async function post<T>(url: URL, body: object): Promise<T> {
  const headers = { "Content-Type": "application/json" };
  const response = await fetch(url, { method: "POST", headers, body: JSON.stringify(body) });
  if (!response.ok) {
    fail(`the gateway answered ${response.status}: ${await response.text()}`);
  }
  return (await response.json()) as T;
}

function fail(reason: string): never {
  console.error(reason);
  process.exit(1);
}

const [url, keyFile, market, quantity] = process.argv.slice(2);
if (!url || !keyFile || !market || !quantity) {
  fail("Usage: node bot.mts URL KEY_FILE MARKET QUANTITY");
}
const { token, account } = await logOn(new URL(url), keyFile).catch((error) => fail(`cannot log on: ${error.message}`));
const socket = new WebSocket(new URL("/v1/ws", url.replace("http", "ws")));
const bot = new BidFollower(socket, account, market, quantity);
socket.onopen = () => socket.send(JSON.stringify({ type: "auth", token }));
socket.onmessage = (event) => bot.onMessage(JSON.parse(event.data));
socket.onclose = () => fail("the connection was lost");
