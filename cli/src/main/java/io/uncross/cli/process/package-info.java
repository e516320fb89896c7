/**
 * This process's stop signals, and the command lines of its child JVMs. Start at
 * {@link io.uncross.cli.process.StopSignal}. The thread uncross-signals waits for a signal, and the rest runs on the
 * main thread.
 */
package io.uncross.cli.process;
