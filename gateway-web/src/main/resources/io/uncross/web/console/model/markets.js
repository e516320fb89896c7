import { request } from "../gateway/http.js";
import { decimal, sum } from "../lib/decimal.js";
import { Resource } from "../lib/resource.js";

/** @import { GatewaySocket } from "../gateway/socket.js" */
/** @import { Candle, Market } from "../types.js" */

const LIST_MILLIS = 3000;
const DAY_MILLIS = 20_000;
const DAY_SECONDS = 24 * 3600;
const QUARTER_HOURS_A_DAY = 96;

/** Every market of the exchange. Changes of terms and status come over the socket, and prices by asking. */
export class Markets {
  /** @type {Map<string, Market>} */
  #byTicker = new Map();
  /** @type {Map<string, Resource<Day | undefined>>} */
  #days = new Map();
  #socket;

  list = new Resource(async () => {
    /** @type {{markets: Market[]}} */
    const { markets } = await request("/v1/markets");
    for (const market of markets) {
      // The socket may have brought newer terms meanwhile.
      const { last_price, mark_price } = market;
      this.#byTicker.set(market.ticker, { ...(this.get(market.ticker) ?? market), last_price, mark_price });
    }
    return markets;
  }, LIST_MILLIS);

  /** @param {GatewaySocket} socket */
  constructor(socket) {
    this.#socket = socket;
    socket.on("market", (/** @type {{market: Market}} */ { market }) => this.#byTicker.set(market.ticker, market));
    socket.subscribe({ channel: "markets" });
  }

  /** @param {string} ticker */
  get(ticker) {
    return this.#byTicker.get(ticker);
  }

  all() {
    return [...this.#byTicker.values()].sort((a, b) => (a.ticker < b.ticker ? -1 : 1));
  }

  /**
   * The figures of the last 24 hours, if the market traded in them. They need history.
   * @param {Market} market
   */
  dayOf(market) {
    let day = this.#days.get(market.id);
    if (!day) {
      day = new Resource(async () => {
        const candles = await loadCandles(market, "15m", QUARTER_HOURS_A_DAY);
        return summarise(candles.filter((candle) => candle.time > this.#socket.now() - DAY_SECONDS));
      }, DAY_MILLIS);
      this.#days.set(market.id, day);
    }
    return day.use();
  }
}

/**
 * Oldest first.
 * @param {Market} market
 * @param {string} interval
 * @param {number} limit
 */
export async function loadCandles(market, interval, limit) {
  /** @type {{candles: Candle[]}} */
  const { candles } = await request(`/v1/markets/${market.id}/candles?interval=${interval}&limit=${limit}`);
  return candles.reverse();
}

/**
 * What a market's quantities are counted in.
 * @param {Market} market
 */
export function unitOf(market) {
  return market.base_denom ?? "contracts";
}

/**
 * The word that the ops for this kind of market have in their names.
 * @param {Market} market
 */
export function opFamilyOf(market) {
  return { spot: "spot", perpetual: "derivative", expiry_future: "derivative", binary_option: "binary_options" }[
    market.kind
  ];
}

/** @typedef {NonNullable<ReturnType<typeof summarise>>} Day */

/** @param {Candle[]} candles */
function summarise(candles) {
  const [first, last] = [candles[0], candles.at(-1)];
  if (!first || !last) {
    return undefined;
  }
  return {
    close: last.close,
    change: decimal(last.close).minus(first.open).dividedBy(first.open, 4),
    high: candles.map((candle) => decimal(candle.high)).reduce((a, b) => a.max(b)),
    low: candles.map((candle) => decimal(candle.low)).reduce((a, b) => (a.compare(b) < 0 ? a : b)),
    volume: sum(candles.map((candle) => candle.volume)),
    prices: [first.open, ...candles.map((candle) => candle.close)].map(Number),
  };
}
