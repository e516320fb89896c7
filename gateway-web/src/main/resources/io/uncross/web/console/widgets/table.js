import { dateTime, visible } from "../lib/format.js";
import { PagedList } from "../model/paged-list.js";
import { h } from "../vendor/preact.js";
import { button, div, empty, span } from "./elements.js";

/** @import { Resource } from "../lib/resource.js" */
/** @import { ComponentChildren as Children } from "../vendor/preact.js" */

/**
 * @template Row
 * @typedef {[heading: string, cell: (row: Row) => Children, style?: "number" | "action"]} Column
 */

/**
 * On a narrow screen each row becomes a block, in which each cell shows its heading.
 * @template Row
 * @param {Row[]} rows
 * @param {Column<Row>[]} columns
 * @param {{none: string, key?: (row: Row) => string}} options a row that has a button needs a key
 */
export function table(rows, columns, { none, key }) {
  if (rows.length === 0) {
    return empty(none);
  }
  const headings = columns.map(([heading, , style]) =>
    h("th", { scope: "col", class: style }, style === "action" ? span("unseen", heading) : heading),
  );
  const cells = (/** @type {Row} */ row) =>
    columns.map(([heading, cell, style]) => h("td", { class: style, "data-heading": heading }, cell(row)));
  const body = rows.map((row) => h("tr", { key: key?.(row) }, cells(row)));
  return h(
    "div",
    { class: "scroller", tabIndex: 0 },
    h("table", { class: "rows" }, h("thead", null, h("tr", null, headings)), h("tbody", null, body)),
  );
}

/**
 * Shows a resource, or that it is loading, has failed, or is stale.
 * @template T
 * @param {Resource<T>} resource
 * @param {(value: T) => Children} show
 */
export function loaded(resource, show) {
  const value = resource.use();
  const { error } = resource;
  if (value === undefined) {
    return empty(error ? `This could not be loaded: ${error.message}.` : "Loading…");
  }
  return [
    error && div("note warn", `Stale since ${dateTime(resource.loadedAt)}: ${visible(error.message)}.`),
    show(value),
    resource instanceof PagedList && resource.hasMore && more(resource),
  ];
}

/** @param {PagedList<unknown>} list */
function more(list) {
  return div(
    "more",
    list.canShowMore ? button("Show more", () => list.showMore(), { class: "small" }) : "The API has the rest.",
  );
}
