// The operator's view of the node and the gateway.

import * as format from "../lib/format.js";
import { badge, card, div, empty, facts, userText } from "../widgets/elements.js";
import { loaded, table } from "../widgets/table.js";

/** @import { Resource } from "../lib/resource.js" */
/** @import { Exchange } from "../model/exchange.js" */
/** @import { NodeSession, OperatorHealth } from "../types.js" */
/** @import { Column } from "../widgets/table.js" */

/**
 * @param {Exchange} exchange
 * @param {Resource<OperatorHealth>} health
 */
export function healthPanels(exchange, health) {
  const lag = exchange.health.use()?.history_lag;
  const nodeBadge = (/** @type {OperatorHealth["node"]} */ node) => {
    if (!exchange.socket.live) {
      return badge("bad", "Out of reach");
    }
    return node?.healthy === false ? badge("bad", "Unhealthy") : badge("good", node ? "Healthy" : "Connected");
  };
  const nodeFacts = (/** @type {OperatorHealth} */ { node }) =>
    node
      ? facts("figures", [
          ["Role", format.label(node.role)],
          ["Commands", format.count(node.commands)],
          ["Not yet on disk", format.count(node.unforced_commands)],
          ["Free disk", format.bytes(node.disk_free_bytes)],
          ["State", format.bytes(node.state_bytes)],
          ["Release", node.release],
        ])
      : empty("The node's figures need a gateway that has its data directory.");
  const latencyFacts = (/** @type {OperatorHealth} */ { latency_micros: latency }) =>
    facts("figures pairs", [
      ["Median", format.micros(latency.p50)],
      ["99th percentile", format.micros(latency.p99)],
      ["Slowest", format.micros(latency.max)],
      ["Requests", format.count(latency.count)],
    ]);
  const gatewayFacts = (/** @type {OperatorHealth} */ { gateway }) =>
    facts("figures pairs", [
      ["WebSockets", format.count(gateway.sockets)],
      ["Logons", format.count(gateway.tokens)],
      ["Node sessions", format.count(gateway.sessions)],
      ["Not yet in history", typeof lag === "number" ? format.count(lag) : format.ABSENT],
    ]);
  return div(
    "three-up",
    card("Node", { aside: nodeBadge(health.use()?.node) }, loaded(health, nodeFacts)),
    card("Latency", { aside: div("muted", "Gateway to node, last minute") }, loaded(health, latencyFacts)),
    card("Gateway", {}, loaded(health, gatewayFacts)),
  );
}

/** @param {Resource<OperatorHealth>} health */
export function sessionsPanel(health) {
  /** @type {Column<NodeSession>[]} */
  const columns = [
    ["Account", (session) => userText(session.account ?? "No key")],
    ["Address", (session) => session.address],
    ["Requests a second", (session) => format.count(Math.round(session.requests_per_second)), "number"],
    ["Age", (session) => format.duration(session.age_seconds), "number"],
  ];
  const show = (/** @type {OperatorHealth} */ { node }) =>
    table(node?.sessions ?? [], columns, { none: "The node has listed no sessions." });
  return card("Sessions", {}, loaded(health, show));
}
