package io.uncross.replay.history;

import io.uncross.replay.EventContext;

/**
 * A place in the journal.
 *
 * @param time of the block, in Unix seconds
 * @param block the latest that had begun; 0 before the first
 * @param sequence of the command
 */
public record BlockMoment(long time, long block, long sequence) {
    static BlockMoment of(EventContext context) {
        return new BlockMoment(context.time(), context.block(), context.sequence());
    }
}
