/**
 * The options of the perf subcommands; the measurements are in the perf module. Start at
 * {@link io.uncross.cli.perf.PerfCommand}. They run on the main thread.
 */
package io.uncross.cli.perf;
