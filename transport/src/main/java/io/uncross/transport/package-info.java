/**
 * What both ends of a connection share: the embedded Aeron driver, and the framing and authentication of messages. The
 * node and the client library use it; a trading program has no need of it.
 *
 * <p>Start at {@link io.uncross.transport.FramedConnection}. The package starts no thread: a {@link
 * io.uncross.transport.Transport} and its connections belong to the one thread that polls them.
 */
package io.uncross.transport;
