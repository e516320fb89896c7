import { Resource } from "../lib/resource.js";
import { moneyByDenom } from "../model/money.js";
import { positionColumns } from "../panels/columns.js";
import { marketControlsPanel } from "../panels/market-controls.js";
import { logonPrompt } from "../panels/needs.js";
import { healthPanels, sessionsPanel } from "../panels/node-health.js";
import { fundsPanel, moneyPanel } from "../panels/venue-money.js";
import { card, div, pageHead } from "../widgets/elements.js";
import { loaded, table } from "../widgets/table.js";

/** @import { Account } from "../model/account.js" */
/** @import { Exchange } from "../model/exchange.js" */
/** @import { ExchangeState, OperatorHealth, Position } from "../types.js" */
/** @import { Page } from "./router.js" */

const HEALTH_MILLIS = 2000;

/** The query reads every position on the engine's thread. */
const RISK_MILLIS = 10_000;

/**
 * @param {Exchange} exchange
 * @returns {Page}
 */
export function operatorPage(exchange) {
  /** @type {ReturnType<typeof resourcesOf> | undefined} */
  let resources;
  const content = () => {
    const { account } = exchange;
    if (!account?.isOperator) {
      return div("card", logonPrompt(exchange, "Log on with a key of the operator to see this page."));
    }
    if (resources?.operator !== account) {
      resources = resourcesOf(account);
    }
    const { health, venue, atRisk } = resources;
    const riskTable = (/** @type {{rows: Position[]}} */ { rows }) =>
      table(rows, positionColumns(exchange.markets), { none: "No position is at risk." });
    return [
      healthPanels(exchange, health),
      moneyPanel(venue),
      card("Positions at risk", { aside: div("muted", "Nearest to liquidation first") }, loaded(atRisk, riskTable)),
      div("two-up", marketControlsPanel(exchange, account), div("stack", fundsPanel(venue), sessionsPanel(health))),
    ];
  };
  const view = () => div("page", pageHead("Operator", "The venue's health, money and risk."), content());
  return { section: "operator", title: "Operator", view };
}

/** @param {Account} operator */
function resourcesOf(operator) {
  const { session } = operator;
  /** @type {Resource<OperatorHealth>} */
  const health = new Resource(() => session.get("/v1/operator/health"), HEALTH_MILLIS);
  /** @type {Resource<{rows: Position[]}>} */
  const atRisk = new Resource(() => session.query({ op: "list_positions_at_risk" }), RISK_MILLIS);
  // The whole state may be large, so it is read again only on request.
  const venue = new Resource(async () => {
    /** @type {ExchangeState} */
    const state = await session.query({ op: "state" });
    const funds = Object.entries(state.insurance).map(([ticker, fund]) => ({ ticker, ...fund }));
    return { denoms: moneyByDenom(state), funds };
  });
  return { operator, health, atRisk, venue };
}
