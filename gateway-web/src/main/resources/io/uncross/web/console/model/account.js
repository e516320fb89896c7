import { GatewayError } from "../gateway/http.js";
import * as format from "../lib/format.js";
import { Resource } from "../lib/resource.js";
import { PagedList } from "./paged-list.js";

/** @import { Session } from "../gateway/session.js" */
/** @import { GatewaySocket } from "../gateway/socket.js" */
/** @import { Balance, CrossPool, Fill, Order, Position, Report, StatementEntry } from "../types.js" */
/** @import { Notices } from "./notices.js" */

/** For what changes with no report, as a position's profit does, or comes from history, which lags. */
const OFTEN_MILLIS = 3000;
const RARELY_MILLIS = 30_000;
const LIVE_FILLS_KEPT = 100;

/** What the logged-on account has and has done. Each of its reports makes the lists load again. */
export class Account {
  /** @type {Fill[]} Newest first. */
  #liveFills = [];
  #notices;

  /**
   * @param {Session} session
   * @param {GatewaySocket} socket
   * @param {Notices} notices
   */
  constructor(session, socket, notices) {
    this.session = session;
    this.name = session.account;
    this.#notices = notices;
    /** @type {PagedList<Balance>} */
    this.balances = this.#list("balances", {}, RARELY_MILLIS);
    /** @type {PagedList<Order>} */
    this.openOrders = this.#list("orders", { status: "open" }, RARELY_MILLIS);
    /** @type {PagedList<Position>} */
    this.positions = this.#list("positions", {}, OFTEN_MILLIS);
    /** @type {PagedList<Fill>} */
    this.fills = this.#list("fills", {}, RARELY_MILLIS);
    /** @type {PagedList<Order>} */
    this.pastOrders = this.#list("orders", { status: "all" }, OFTEN_MILLIS);
    /** @type {PagedList<StatementEntry>} */
    this.statement = this.#list("statement", {}, OFTEN_MILLIS);
    this.crossPools = new Resource(() => this.#loadCrossPools(), OFTEN_MILLIS);
    this.denomDecimals = new Resource(() => this.#loadDenomDecimals(), RARELY_MILLIS);

    socket.on("report", (/** @type {{report: Report}} */ { report }) => this.#onReport(report), session.ended);
    // Reports may have been missed while there was no subscription.
    socket.on("authenticated", () => this.#invalidate(this.fills), session.ended);
  }

  get isOperator() {
    return this.name === "operator";
  }

  /**
   * Puts the fills that have been reported since in front of those from history.
   * @param {Fill[]} stored
   */
  withLiveFills(stored) {
    const ids = new Set(stored.map((fill) => fill.fill_id));
    const newest = stored[0]?.time ?? 0;
    return [...this.#liveFills.filter((fill) => !ids.has(fill.fill_id) && fill.time >= newest), ...stored];
  }

  /**
   * Sends a command, and gives the reason if it was not accepted.
   * @param {object} command
   * @returns {Promise<string | undefined>}
   */
  async send(command) {
    try {
      const answer = await this.session.send(command);
      return answer.ok ? undefined : `Refused: ${answer.message ?? answer.error}`;
    } catch (error) {
      const { message } = /** @type {Error} */ (error);
      const refused = error instanceof GatewayError && [400, 403, 413, 429].includes(error.status);
      return refused
        ? `Refused: ${message}`
        : `It may or may not have been applied: ${message}. Check before you repeat it.`;
    } finally {
      this.#invalidate();
    }
  }

  /**
   * Sends a command, and shows a notice of how it went.
   * @param {object} command
   * @param {string} done
   */
  async sendAndNotify(command, done) {
    const failure = await this.send(command);
    this.#notices.add(failure ? "bad" : "good", failure ? "Not confirmed" : done, failure);
  }

  /** @param {Report} report */
  #onReport(report) {
    this.#invalidate();
    if (report.event === "fill") {
      this.#liveFills = [{ ...report, fill_id: `${report.block}-${report.index}` }, ...this.#liveFills].slice(
        0,
        LIVE_FILLS_KEPT,
      );
      const verb = report.side === "buy" ? "Bought" : "Sold";
      this.#notices.add("good", `${verb} ${quantityAtPrice(report)}`, report.market);
    } else if (report.event === "order_cancelled" && report.reason !== "requested") {
      const title = `Order cancelled: ${format.label(report.reason).toLowerCase()}`;
      this.#notices.add("warn", title, `${format.amount(report.unfilled)} unfilled in ${report.market}`);
    } else if (report.event === "position_liquidated" || report.event === "position_deleveraged") {
      this.#notices.add("bad", format.label(report.event), `${quantityAtPrice(report)} in ${report.market}`);
    }
  }

  /** @param {Resource<unknown>[]} others */
  #invalidate(...others) {
    for (const resource of [this.balances, this.openOrders, this.positions, this.crossPools, ...others]) {
      resource.invalidate();
    }
  }

  /**
   * @template Row
   * @param {string} name
   * @param {Record<string, string>} filter
   * @param {number} intervalMillis
   * @returns {PagedList<Row>}
   */
  #list(name, filter, intervalMillis) {
    const path = (/** @type {number} */ limit) =>
      `/v1/${name}?${new URLSearchParams({ ...filter, limit: `${limit}` })}`;
    return new PagedList((limit) => this.session.get(path(limit)), name, intervalMillis);
  }

  async #loadCrossPools() {
    /** @type {{rows: (CrossPool & {event: string})[]}} */
    const { rows } = await this.session.query({ op: "list_pools" });
    return rows.filter((row) => row.event === "pool_row" && row.subaccount.startsWith(`${this.name}/`));
  }

  async #loadDenomDecimals() {
    /** @type {{rows: {event: string, denom: string, decimals: number}[]}} */
    const { rows } = await this.session.query({ op: "list_names" });
    return new Map(rows.filter((row) => row.event === "denom_registered").map((row) => [row.denom, row.decimals]));
  }
}

/** @param {{quantity: string, price: string}} trade */
function quantityAtPrice(trade) {
  return `${format.amount(trade.quantity)} at ${format.amount(trade.price)}`;
}
