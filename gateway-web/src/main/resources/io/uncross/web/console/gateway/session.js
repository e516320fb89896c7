import { hasStatus, isKeyRefused, request } from "./http.js";
import { signLogon } from "./keys.js";

/** @import { Answer, Logon } from "../types.js" */
/** @import { TraderKey } from "./keys.js" */
/** @import { GatewaySocket } from "./socket.js" */

/** Whoever ended a token for this reason does not want the console to log on again by itself. */
const ENDED_BY_OPERATOR = "ended_by_operator";

const RETRY_MILLIS = 2000;

/** A key that is logged on. It gets a new token whenever the old one has expired, or was lost in a failover. */
export class Session {
  #socket;
  #key;
  #token;
  #onEnded;
  #ended = new AbortController();
  /** @type {Promise<void> | undefined} */
  #renewal;

  /**
   * @param {GatewaySocket} socket
   * @param {TraderKey} key
   * @param {(reason: string) => void} onEnded is called if the exchange ends the session for good
   */
  static async open(socket, key, onEnded) {
    return new Session(socket, key, await logOn(key), onEnded);
  }

  /**
   * @param {GatewaySocket} socket
   * @param {TraderKey} key
   * @param {Logon} logon
   * @param {(reason: string) => void} onEnded
   */
  constructor(socket, key, logon, onEnded) {
    this.#socket = socket;
    this.#key = key;
    this.#token = logon.token;
    this.#onEnded = onEnded;
    this.account = logon.account;
    this.scope = logon.scope;
    this.ended = this.#ended.signal;

    socket.on("token_ended", this.#onTokenEnded.bind(this), this.ended);
    socket.on("authenticated", () => socket.send({ type: "subscribe", channel: "reports" }), this.ended);
    socket.on("live", () => void this.#resume(), this.ended);
    this.#authenticateSocket();
  }

  /**
   * @template T
   * @param {string} path
   * @returns {Promise<T>}
   */
  get(path) {
    return this.#request(path, {});
  }

  /**
   * Sends a command once, even if its token ends on the way and the request has to be repeated.
   * @param {object} command
   * @returns {Promise<Answer>}
   */
  send(command) {
    return this.#request("/v1/commands", { body: command, headers: { "Idempotency-Key": crypto.randomUUID() } });
  }

  /**
   * @template T
   * @param {object} query
   * @returns {Promise<T>}
   */
  async query(query) {
    /** @type {T & Answer} */
    const answer = await this.#request("/v1/commands", { body: query });
    if (!answer.ok) {
      throw new Error(answer.message ?? answer.error);
    }
    return answer;
  }

  close() {
    this.#ended.abort();
    // A token that cannot be ended now expires by itself.
    request("/v1/logout", { body: {}, headers: { Authorization: `Bearer ${this.#token}` } }).catch(() => {});
  }

  /**
   * @template T
   * @param {string} path
   * @param {{body?: object, headers?: Record<string, string>}} options
   * @returns {Promise<T>}
   */
  async #request(path, options) {
    const attempt = () =>
      request(path, { ...options, headers: { ...options.headers, Authorization: `Bearer ${this.#token}` } });
    const token = this.#token;
    try {
      return await attempt();
    } catch (error) {
      if (!hasStatus(error, 401) || this.ended.aborted) {
        throw error;
      }
      if (token === this.#token) {
        await this.#renew();
      }
      return attempt();
    }
  }

  /** @param {{error: string, message: string}} end */
  #onTokenEnded(end) {
    if (end.error === ENDED_BY_OPERATOR) {
      this.#end(end.message);
    } else if (end.error !== "logged_out") {
      void this.#resume();
    }
  }

  /** Asking for the account renews the token if need be. While the socket is not live, this waits to be called again. */
  async #resume() {
    try {
      await this.get("/v1/account");
      this.#authenticateSocket();
    } catch {
      setTimeout(() => this.#socket.live && !this.ended.aborted && this.#resume(), RETRY_MILLIS);
    }
  }

  #renew() {
    this.#renewal ??= logOn(this.#key)
      .then((logon) => {
        this.#token = logon.token;
        this.#authenticateSocket();
      })
      .catch((error) => {
        if (isKeyRefused(error)) {
          this.#end(error.message);
        }
        throw error;
      })
      .finally(() => {
        this.#renewal = undefined;
      });
    return this.#renewal;
  }

  #authenticateSocket() {
    if (!this.ended.aborted) {
      this.#socket.send({ type: "auth", token: this.#token });
    }
  }

  /** @param {string} reason */
  #end(reason) {
    if (!this.ended.aborted) {
      this.#ended.abort();
      this.#onEnded(reason);
    }
  }
}

/**
 * @param {TraderKey} key
 * @returns {Promise<Logon>}
 */
async function logOn(key) {
  /** @type {{id: string, sign: string}} */
  const challenge = await request("/v1/logon", { body: { public_key: key.publicKey } });
  return request(`/v1/logon/${challenge.id}`, { body: { signature: await signLogon(key, challenge.sign) } });
}
