/**
 * A node as a member of an Aeron Cluster. Start at {@link io.uncross.gateway.cluster.ClusterMember}. {@code LogService} runs on Aeron's service thread, and
 * the other classes in this picture on the gateway thread.
 *
 * <pre>
 *   on the leader:    Gateway ─▶ ClusterSequencer ─▶ LeaderTerm ─▶ IngressSession ─▶ the log, on a majority
 *   on every member:  the log ─▶ LogService ─▶ CommittedInputQueue ─▶ ClusterSequencer ─▶ Pipeline ─▶ Gateway
 * </pre>
 *
 * The log counts the exchange's commands, so the nth command in the log is the nth in each member's journal. Behind the
 * log, a member is a single node whose blocks are manual. {@code ConsensusMonitor} runs on the consensus module's thread,
 * {@code LogMaintenance} prunes the log on a thread of its own, and {@code LogSeeder} runs before the module starts.
 */
package io.uncross.gateway.cluster;
