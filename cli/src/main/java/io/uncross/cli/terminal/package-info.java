/**
 * Standard output and standard error, and the progress bar. Start at {@link io.uncross.cli.terminal.Terminal}. It runs
 * on the thread that prints.
 */
package io.uncross.cli.terminal;
