/**
 * Trading on an Uncross node. Start at {@link io.uncross.client.Client}, which has futures and exact decimals. It is
 * built on {@link io.uncross.client.Connector} and {@link io.uncross.client.Session}, which are polled and allocate
 * nothing.
 *
 * <p>A connector and its sessions belong to the thread that polls them. A {@code Client} polls on its own thread,
 * {@code uncross-client}, and calls its listeners on another, so any thread may use it.
 */
package io.uncross.client;
