import { request } from "../gateway/http.js";
import { redraw } from "../lib/redraw.js";
import { Book } from "./book.js";

/** @import { GatewaySocket } from "../gateway/socket.js" */
/** @import { BookMessage, Market, Trade } from "../types.js" */

const TRADES_KEPT = 60;

/** The live book, trades and mark price of one market. */
export class MarketFeed {
  book = new Book();
  /** @type {Trade[]} Newest first. */
  trades = [];
  /** @type {string | undefined} */
  markPrice;

  /**
   * @param {GatewaySocket} socket
   * @param {Market} market
   * @param {AbortSignal} until
   */
  constructor(socket, market, until) {
    /**
     * @template T
     * @param {string} channel
     * @param {string} type
     * @param {(message: T) => void} listener
     */
    const follow = (channel, type, listener) => {
      socket.on(type, (/** @type {T & {market: string}} */ m) => m.market === market.ticker && listener(m), until);
      socket.subscribe({ channel, market: market.ticker }, until);
    };
    follow("book", "book", (/** @type {BookMessage} */ message) => {
      if (!this.book.apply(message) && this.book.loaded) {
        socket.reconnect();
      }
    });
    follow("trades", "trade", (/** @type {Trade} */ trade) => {
      this.trades = [trade, ...this.trades].slice(0, TRADES_KEPT);
    });
    follow("mark", "mark", (/** @type {{price: string}} */ mark) => {
      this.markPrice = mark.price;
    });
    socket.on("live", () => this.#loadEarlierTrades(market), until);
    this.#loadEarlierTrades(market);
  }

  /** @param {Market} market */
  #loadEarlierTrades(market) {
    const known = new Set(this.trades);
    request(`/v1/markets/${market.id}/trades?limit=${TRADES_KEPT}`).then(
      (/** @type {{trades: Trade[]}} */ { trades }) => {
        const meanwhile = this.trades.filter((trade) => !known.has(trade) && !trades.some(isSameAs(trade)));
        this.trades = [...meanwhile, ...trades].slice(0, TRADES_KEPT);
        redraw();
      },
      () => {}, // The list then starts with the next trade.
    );
  }
}

/** @param {Trade} trade */
function isSameAs(trade) {
  return (/** @type {Trade} */ other) =>
    other.time === trade.time && other.price === trade.price && other.quantity === trade.quantity;
}
