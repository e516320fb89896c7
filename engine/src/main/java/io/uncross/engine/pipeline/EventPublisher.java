package io.uncross.engine.pipeline;

import org.agrona.DirectBuffer;

/**
 * Takes each input, then its events, in order and only once they may leave the node. It is called on the gateway thread,
 * and buffers are valid only during the call. To push back it returns false, and gets the same call again later.
 */
public interface EventPublisher {
    /**
     * The next input.
     *
     * @param sequence the command's place in the journal; for a query, or a command that the block clock refused, that
     *     of the last command before it
     * @param tag as offered, or {@link Pipeline#CLOCK_TAG}
     */
    boolean onInput(long sequence, long tag, DirectBuffer buffer, int offset, int length);

    /** An event of the latest input. For the audience see {@link io.uncross.engine.events.EventSink}. */
    boolean onEvent(int audience, DirectBuffer buffer, int offset, int length);

    /** Nothing more comes in this duty cycle, so this is the time to send what has been gathered. */
    default void onBatchEnd() {}
}
