import { isKeyRefused, request } from "../gateway/http.js";
import { forgetKey, recallKey, rememberKey } from "../gateway/key-store.js";
import { generateKey } from "../gateway/keys.js";
import { Session } from "../gateway/session.js";
import { GatewaySocket } from "../gateway/socket.js";
import { redraw } from "../lib/redraw.js";
import { Resource } from "../lib/resource.js";
import { Account } from "./account.js";
import { Markets } from "./markets.js";
import { Notices } from "./notices.js";

/** @import { TraderKey } from "../gateway/keys.js" */
/** @import { Health } from "../types.js" */

const HEALTH_MILLIS = 5000;

/** What every page shares: the connection, the markets, and the account that is logged on. */
export class Exchange {
  socket = new GatewaySocket();
  markets = new Markets(this.socket);
  notices = new Notices();
  /** @type {Resource<Health>} */
  health = new Resource(() => request("/v1/health"), HEALTH_MILLIS);
  /** @type {Account | undefined} */
  account;

  constructor() {
    const arrived = new AbortController();
    const arrive = () => {
      arrived.abort();
      this.#logOnByItself().catch((error) => this.notices.add("bad", "Not logged on", error.message));
    };
    this.socket.on("live", arrive, arrived.signal);
  }

  /** Undefined until the gateway has said. */
  get hasHistory() {
    return this.health.use()?.history;
  }

  /**
   * @param {TraderKey} key
   * @param {boolean} remember whether the next visit is to log on with it too
   */
  async logOn(key, remember) {
    const session = await Session.open(this.socket, key, (reason) => {
      this.logOff();
      this.notices.add("bad", "You were logged off", reason);
    });
    await (remember ? rememberKey(key) : forgetKey());
    this.account?.session.close();
    this.account = new Account(session, this.socket, this.notices);
    redraw();
  }

  logOff() {
    this.account?.session.close();
    this.account = undefined;
    void forgetKey();
    redraw();
  }

  /** Only the gateway of `uncross demo --web` has this route. */
  async openDemoAccount() {
    const key = await generateKey();
    await request("/v1/demo/accounts", { body: { public_key: key.publicKey } });
    await this.logOn(key, true);
    this.notices.add("good", "Your demo account is ready", "It has play money. Choose a market, and place an order.");
  }

  async #logOnByItself() {
    /** @type {[TraderKey | undefined, Health]} */
    const [key, health] = await Promise.all([recallKey(), request("/v1/health")]);
    try {
      if (key) {
        await this.logOn(key, true);
      }
    } catch (error) {
      // The key of an earlier demo is unknown to this one.
      if (!(health.demo && isKeyRefused(error))) {
        throw error;
      }
    }
    if (health.demo && !this.account) {
      await this.openDemoAccount();
    }
  }
}
