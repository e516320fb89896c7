/**
 * The uncross command: its entry point, exit statuses and shell completion. Start at {@link io.uncross.cli.Uncross},
 * which lists the subcommands. It runs on the main thread.
 */
package io.uncross.cli;
