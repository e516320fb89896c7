/**
 * A node as a member of an Aeron Cluster.
 *
 * <pre>
 *   gateway ─▶ Leadership ─▶ Ingress ─▶ Raft's log ─▶ LogService ─▶ Handover ─▶ pipeline ─▶ gateway
 *   (on the leader)                     (a majority)  (on every member)
 * </pre>
 *
 * The log holds every command of the exchange from the first on, so the nth command in the log is the nth in each
 * member's journal. Behind the log, a member is a single node whose blocks are manual.
 */
package io.uncross.gateway.cluster;
