// The operator's view of where the money is.

import * as format from "../lib/format.js";
import { h } from "../vendor/preact.js";
import { button, card, div, empty, span, userText } from "../widgets/elements.js";
import { loaded, table } from "../widgets/table.js";
import { DENOM, money } from "./columns.js";

/** @import { Resource } from "../lib/resource.js" */
/** @import { DenomMoney } from "../model/money.js" */
/** @import { Column } from "../widgets/table.js" */

/** @typedef {{ticker: string, denom: string, balance: string, total_shares: string}} Fund */
/** @typedef {Resource<{denoms: DenomMoney[], funds: Fund[]}>} VenueMoney */

/** @param {VenueMoney} venue */
export function moneyPanel(venue) {
  const aside = div(
    "muted inline",
    venue.loadedAt > 0 && `As of ${format.time(venue.loadedAt)}`,
    button("Refresh", () => venue.invalidate(), { class: "small" }),
  );
  return card(
    "Where the money is",
    { aside },
    loaded(venue, ({ denoms }) =>
      denoms.length ? div("denoms", denoms.map(denomView)) : empty("No denom is registered."),
    ),
  );
}

/** @param {VenueMoney} venue */
export function fundsPanel(venue) {
  /** @type {Column<Fund>[]} */
  const columns = [
    ["Fund", (fund) => span("ticker", userText(fund.ticker))],
    DENOM,
    money("Balance", "balance"),
    money("Shares", "total_shares"),
  ];
  return card(
    "Insurance funds",
    { aside: venue.loadedAt > 0 && div("muted", `As of ${format.time(venue.loadedAt)}`) },
    loaded(venue, ({ funds }) => table(funds, columns, { none: "There is no insurance fund." })),
  );
}

/** @param {DenomMoney} denomMoney */
function denomView({ denom, total, places }) {
  const used = places
    .map((place, index) => ({ ...place, colour: `colour-${index}` }))
    .filter((place) => place.amount.sign);
  const digits = Math.max(2, ...used.map((place) => place.amount.places));
  const share = (/** @type {(typeof used)[number]} */ place) =>
    h("span", {
      class: place.colour,
      style: { flexGrow: Math.max(0, (100 * place.amount.toNumber()) / total.toNumber()) },
    });
  const line = (/** @type {(typeof used)[number]} */ place) =>
    div(
      "",
      h("dt", null, span(`swatch ${place.colour}`), place.name),
      h("dd", null, format.amount(place.amount, digits)),
    );
  return div(
    "denom",
    h("h3", null, userText(denom), span("", format.amount(total, 2))),
    div("shares", used.map(share)),
    h("dl", { class: "summary" }, used.map(line)),
  );
}
