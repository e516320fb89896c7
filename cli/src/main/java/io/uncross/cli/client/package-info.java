/**
 * The subcommands of a client: send, watch and keygen. Start at {@link io.uncross.cli.client.SendCommand}. They run on
 * the main thread, and the thread uncross-reader reads the input of send.
 */
package io.uncross.cli.client;
