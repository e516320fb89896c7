import { Resource } from "../lib/resource.js";

const PAGE_ROWS = 50;
const MAX_ROWS = 1000;

/**
 * The first rows of one of the gateway's lists, and more of them on request.
 * @template Row
 * @extends {Resource<Row[]>}
 */
export class PagedList extends Resource {
  #limit = PAGE_ROWS;
  hasMore = false;

  /**
   * @param {(limit: number) => Promise<Record<string, unknown>>} loadPage
   * @param {string} name of the list in a page
   * @param {number} intervalMillis
   */
  constructor(loadPage, name, intervalMillis) {
    super(async () => {
      const page = await loadPage(this.#limit);
      this.hasMore = Boolean(page.next);
      return /** @type {Row[]} */ (page[name]);
    }, intervalMillis);
  }

  get canShowMore() {
    return this.hasMore && this.#limit < MAX_ROWS;
  }

  showMore() {
    this.#limit = Math.min(2 * this.#limit, MAX_ROWS);
    this.invalidate();
  }
}
