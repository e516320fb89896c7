/**
 * The options and the output of the replay subcommands; the work is in the replay-tool module. Start at
 * {@link io.uncross.cli.replay.ReplayCommand}. They run on the main thread.
 */
package io.uncross.cli.replay;
