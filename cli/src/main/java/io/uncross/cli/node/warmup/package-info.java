/**
 * Has the JVM compile an order's way before a node takes its first, by trading on a scratch exchange.
 *
 * <p>Start at {@link io.uncross.cli.node.warmup.WarmUp}. The traders run on the thread that starts the node.
 */
package io.uncross.cli.node.warmup;
