/**
 * Options that several groups of subcommands share, and the parsing of their values. Start at
 * {@link io.uncross.cli.options.ClusterOptions}. It runs on the main thread.
 */
package io.uncross.cli.options;
