/**
 * A node as a member of an Aeron Cluster. Start at {@link io.uncross.gateway.cluster.ClusterMember}. {@code LogService} runs on Aeron's service thread, and
 * the other classes in this picture on the gateway thread.
 *
 * <pre>
 *   on the leader:    Gateway ─▶ ClusterSequencer ─▶ LeaderTerm ─▶ IngressSession ─▶ the log, on a majority
 *   on every member:  the log ─▶ LogService ─▶ CommittedInputQueue ─▶ ClusterSequencer ─▶ Pipeline ─▶ Gateway
 * </pre>
 *
 * The log holds every command of the exchange from the first on, so the nth command in the log is the nth in each
 * member's journal. Behind the log, a member is a single node whose blocks are manual.
 */
package io.uncross.gateway.cluster;
