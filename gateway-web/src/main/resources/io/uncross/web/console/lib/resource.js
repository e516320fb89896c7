import { redraw } from "./redraw.js";

const MIN_GAP_MILLIS = 400;
const RETRY_MILLIS = 3000;

/**
 * Something that is read from the gateway, and read again for as long as a page shows it.
 * @template T
 */
export class Resource {
  /** @type {T | undefined} */
  #value;
  #load;
  #intervalMillis;
  #loading = false;
  #outdated = true;
  #finishedAt = Number.NEGATIVE_INFINITY;

  /** @type {Error | undefined} Why the last attempt failed. Any value is then stale. */
  error;

  /** In Unix seconds. */
  loadedAt = 0;

  /**
   * @param {() => Promise<T>} load
   * @param {number} intervalMillis
   */
  constructor(load, intervalMillis = Number.POSITIVE_INFINITY) {
    this.#load = load;
    this.#intervalMillis = intervalMillis;
  }

  /** Gives the latest value, and starts to load a newer one if that is due. So what no page shows costs nothing. */
  use() {
    const interval = this.error ? RETRY_MILLIS : this.#outdated ? MIN_GAP_MILLIS : this.#intervalMillis;
    if (!this.#loading && performance.now() - this.#finishedAt >= interval) {
      void this.#reload();
    }
    return this.#value;
  }

  invalidate() {
    this.#outdated = true;
    redraw();
  }

  async #reload() {
    this.#loading = true;
    this.#outdated = false;
    try {
      this.#value = await this.#load();
      this.error = undefined;
      this.loadedAt = Date.now() / 1000;
    } catch (error) {
      this.error = /** @type {Error} */ (error);
    }
    this.#loading = false;
    this.#finishedAt = performance.now();
    redraw();
  }
}
