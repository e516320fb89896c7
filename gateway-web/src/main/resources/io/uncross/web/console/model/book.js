import { Decimal, decimal } from "../lib/decimal.js";

/** @import { BookMessage, Level } from "../types.js" */

/** @typedef {{price: Decimal, quantity: Decimal}} BookLevel */
/** @typedef {BookLevel & {total: Decimal}} DepthLevel The total is of this level and the better ones. */

/** A market's resting orders by price, kept from a snapshot and its updates. Each side has its best price first. */
export class Book {
  /** @type {BookLevel[]} */
  bids = [];
  /** @type {BookLevel[]} */
  asks = [];
  /** @type {number | undefined} */
  #sequence;

  get loaded() {
    return this.#sequence !== undefined;
  }

  /**
   * Returns false, and changes nothing, if an update before this one is missing.
   * @param {BookMessage} message
   */
  apply(message) {
    if (message.snapshot) {
      this.bids = [];
      this.asks = [];
    } else if (this.#sequence === undefined || message.sequence !== this.#sequence + 1) {
      return false;
    }
    this.#sequence = message.sequence;
    update(this.bids, message.bids, -1);
    update(this.asks, message.asks, 1);
    return true;
  }

  get spread() {
    return this.bids[0] && this.asks[0]?.price.minus(this.bids[0].price);
  }
}

/**
 * @param {BookLevel[]} side
 * @param {number} levels how many of the best
 * @returns {DepthLevel[]}
 */
export function depthOf(side, levels) {
  let total = Decimal.ZERO;
  return side.slice(0, levels).map((level) => {
    total = total.plus(level.quantity);
    return { ...level, total };
  });
}

/**
 * @param {BookLevel[]} side
 * @param {Level[]} changes
 * @param {1 | -1} direction in which prices get worse
 */
function update(side, changes, direction) {
  for (const [price, quantity] of changes) {
    const level = { price: decimal(price), quantity: decimal(quantity) };
    const index = firstNoBetter(side, level.price, direction);
    const replaced = side[index]?.price.compare(level.price) === 0 ? 1 : 0;
    side.splice(index, replaced, ...(level.quantity.sign ? [level] : []));
  }
}

/**
 * @param {BookLevel[]} side
 * @param {Decimal} price
 * @param {1 | -1} direction
 */
function firstNoBetter(side, price, direction) {
  let low = 0;
  let high = side.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (side[middle]?.price.compare(price) === -direction) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}
