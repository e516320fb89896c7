/**
 * The subcommands that hold an exchange: serve, run and snapshot. Start at {@link io.uncross.cli.node.ServeCommand}.
 * They run on the main thread, which in serve starts the node's threads and waits for them.
 */
package io.uncross.cli.node;
