/**
 * A node as its clients see it. Start at {@link io.uncross.gateway.Gateway}, which joins the packages below into one agent on the gateway
 * thread, {@code uncross-gateway}. {@link io.uncross.gateway.SingleNode} puts that in front of a pipeline and a data directory.
 *
 * <pre>
 *   client ─▶ connection ─▶ requests ─▶ sequencing ─▶ the pipeline, or the cluster's log
 *   client ◀─ connection ◀─ reports, marketdata ◀─ EventDispatcher ◀─ released events
 * </pre>
 */
package io.uncross.gateway;
