import { redraw, redrawSoon } from "../lib/redraw.js";

/** The gateway sends a heartbeat every second. */
const SILENCE_MILLIS = 5000;
const FIRST_RETRY_MILLIS = 250;
const LAST_RETRY_MILLIS = 4000;

/** @typedef {"connecting" | "live" | "no_node" | "disconnected"} ConnectionState */
/** @typedef {{channel: string, market?: string}} Subscription */

/** The WebSocket to the gateway. It reconnects and subscribes again by itself, and knows whether its data is live. */
export class GatewaySocket {
  /** @type {ConnectionState} */
  state = "connecting";

  /** When the data was last known to be live, in Unix seconds by the browser's clock. */
  lastLiveAt = 0;

  /** @type {WebSocket | undefined} */
  #socket;
  /** @type {Set<Subscription>} */
  #subscriptions = new Set();
  #messages = new EventTarget();
  #silenceTimer = 0;
  #retryMillis = FIRST_RETRY_MILLIS;
  #clockOffset = 0;

  constructor() {
    this.#connect();
  }

  get live() {
    return this.state === "live";
  }

  /** The gateway's time in Unix seconds, since the browser's clock may be wrong. */
  now() {
    return Date.now() / 1000 + this.#clockOffset;
  }

  /**
   * Listens to one type of message, or to "live" for each time that the connection becomes so.
   * @template T
   * @param {string} type
   * @param {(message: T) => void} listener
   * @param {AbortSignal} [until]
   */
  on(type, listener, until) {
    const pass = (/** @type {Event} */ event) => listener(/** @type {CustomEvent<T>} */ (event).detail);
    this.#messages.addEventListener(type, pass, until && { signal: until });
  }

  /**
   * @param {Subscription} subscription
   * @param {AbortSignal} [until]
   */
  subscribe(subscription, until) {
    this.#subscriptions.add(subscription);
    this.send({ type: "subscribe", ...subscription });
    until?.addEventListener("abort", () => {
      this.#subscriptions.delete(subscription);
      this.send({ type: "unsubscribe", ...subscription });
    });
  }

  /**
   * Drops the message unless the connection is live.
   * @param {object} message
   */
  send(message) {
    if (this.live) {
      this.#socket?.send(JSON.stringify(message));
    }
  }

  /** Starts over with a new connection, which brings new snapshots. */
  reconnect() {
    if (this.#socket) {
      this.#socket.onclose = this.#socket.onmessage = null;
      this.#socket.close();
    }
    clearTimeout(this.#silenceTimer);
    this.state = "disconnected";
    setTimeout(() => this.#connect(), this.#retryMillis * (1 + Math.random()));
    this.#retryMillis = Math.min(2 * this.#retryMillis, LAST_RETRY_MILLIS);
    redraw();
  }

  #connect() {
    this.#socket = new WebSocket(`${location.origin.replace("http", "ws")}/v1/ws`);
    this.#socket.onclose = () => this.reconnect();
    this.#socket.onmessage = (event) => this.#receive(JSON.parse(event.data));
    this.#expectMessage();
  }

  #expectMessage() {
    clearTimeout(this.#silenceTimer);
    this.#silenceTimer = window.setTimeout(() => this.reconnect(), SILENCE_MILLIS);
  }

  /** @param {{type: string, connected: boolean, time: number, error?: string}} message */
  #receive(message) {
    this.#expectMessage();
    if (message.type === "heartbeat") {
      this.#onHeartbeat(message.connected, message.time);
    } else if (message.type === "error" && message.error === "rate_limited") {
      this.reconnect(); // A subscription is missing, so the page is not live.
    }
    this.#messages.dispatchEvent(new CustomEvent(message.type, { detail: message }));
    redrawSoon();
  }

  /**
   * @param {boolean} hasNode
   * @param {number} time
   */
  #onHeartbeat(hasNode, time) {
    const wasLive = this.live;
    this.state = hasNode ? "live" : "no_node";
    this.#retryMillis = FIRST_RETRY_MILLIS;
    this.#clockOffset = time - Date.now() / 1000;
    if (hasNode) {
      this.lastLiveAt = Date.now() / 1000;
    }
    if (hasNode && !wasLive) {
      for (const subscription of this.#subscriptions) {
        this.send({ type: "subscribe", ...subscription });
      }
      this.#messages.dispatchEvent(new CustomEvent("live"));
    }
  }
}
