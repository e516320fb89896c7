/**
 * The demo subcommand, in which bots trade on nodes that it starts. Start at {@link io.uncross.cli.demo.DemoCommand}.
 * It runs on the main thread, and fills arrive on the client's thread.
 */
package io.uncross.cli.demo;
