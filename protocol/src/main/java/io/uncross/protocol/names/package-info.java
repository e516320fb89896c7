/**
 * The names and order hashes behind the ids of the wire, which only the edges know.
 *
 * <p>Start at {@link io.uncross.protocol.names.Directory}. An instance belongs to the thread that gives it events.
 */
package io.uncross.protocol.names;
