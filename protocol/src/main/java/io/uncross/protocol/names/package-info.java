/**
 * The names and order hashes behind the ids of the wire, which clients and tools learn from events.
 *
 * <p>Start at {@link io.uncross.protocol.names.Directory}. An instance belongs to the thread that gives it events.
 */
package io.uncross.protocol.names;
