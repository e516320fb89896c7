/** @typedef {"down" | "up" | "nearest"} Rounding Down and up are along the number line. A tie goes away from 0. */
/** @typedef {Decimal | string} Amount */

const PLAIN_NUMBER = /^(-?)(\d*)(?:\.(\d*))?$/;

/** An exact decimal number. No price or amount that the console sends or shows passes through a float. */
export class Decimal {
  static ZERO = new Decimal(0n, 0);

  /**
   * @param {bigint} units
   * @param {number} places
   */
  constructor(units, places) {
    while (places > 0 && units % 10n === 0n) {
      units /= 10n;
      places--;
    }
    this.units = units;
    this.places = places;
  }

  /**
   * Reads digits with at most one point. Anything else, such as "1,500", gives undefined.
   * @param {string} text
   */
  static parse(text) {
    const [, sign = "", whole = "", fraction = ""] = PLAIN_NUMBER.exec(text.trim()) ?? [];
    return whole || fraction ? new Decimal(BigInt(sign + whole + fraction), fraction.length) : undefined;
  }

  get sign() {
    return Math.sign(Number(this.units));
  }

  /** @param {Amount} amount */
  plus(amount) {
    const other = decimal(amount);
    const places = Math.max(this.places, other.places);
    return new Decimal(this.#unitsAt(places) + other.#unitsAt(places), places);
  }

  /** @param {Amount} amount */
  minus(amount) {
    return this.plus(decimal(amount).times("-1"));
  }

  /** @param {Amount} amount */
  times(amount) {
    const other = decimal(amount);
    return new Decimal(this.units * other.units, this.places + other.places);
  }

  /**
   * @param {Amount} amount which must be above 0
   * @param {number} places
   * @param {Rounding} rounding
   */
  dividedBy(amount, places, rounding = "nearest") {
    const other = decimal(amount);
    const common = Math.max(this.places, other.places);
    return new Decimal(divide(this.#unitsAt(common + places), other.#unitsAt(common), rounding), places);
  }

  /**
   * @param {Amount} tick
   * @param {Rounding} rounding
   */
  toTick(tick, rounding) {
    return this.dividedBy(tick, 0, rounding).times(tick);
  }

  /** @param {Amount} amount */
  compare(amount) {
    return this.minus(amount).sign;
  }

  /** @param {Amount} amount */
  max(amount) {
    return this.compare(amount) >= 0 ? this : decimal(amount);
  }

  /** @param {number} minPlaces */
  toString(minPlaces = 0) {
    const places = Math.max(this.places, minPlaces);
    const digits = String(this.#unitsAt(places) * BigInt(this.sign)).padStart(places + 1, "0");
    const point = digits.length - places;
    return `${this.sign < 0 ? "-" : ""}${digits.slice(0, point)}${places ? "." : ""}${digits.slice(point)}`;
  }

  toJSON() {
    return this.toString();
  }

  /** For drawing only. */
  toNumber() {
    return Number(this.toString());
  }

  /** @param {number} places at least its own */
  #unitsAt(places) {
    return this.units * 10n ** BigInt(places - this.places);
  }
}

/** @param {Amount} amount */
export function decimal(amount) {
  const parsed = typeof amount === "string" ? Decimal.parse(amount) : amount;
  if (!parsed) {
    throw new RangeError(`${JSON.stringify(amount)} is not a decimal number`);
  }
  return parsed;
}

/** @param {Amount[]} amounts */
export function sum(amounts) {
  return amounts.map(decimal).reduce((total, amount) => total.plus(amount), Decimal.ZERO);
}

/**
 * @param {bigint} dividend
 * @param {bigint} divisor
 * @param {Rounding} rounding
 */
function divide(dividend, divisor, rounding) {
  const towardZero = dividend / divisor;
  const sign = dividend < 0n ? -1n : 1n;
  const rest = (dividend % divisor) * sign;
  const awayFromZero = { down: sign < 0n, up: sign > 0n, nearest: 2n * rest >= divisor }[rounding];
  return rest > 0n && awayFromZero ? towardZero + sign : towardZero;
}
