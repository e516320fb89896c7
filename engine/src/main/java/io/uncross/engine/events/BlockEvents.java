package io.uncross.engine.events;

import io.uncross.protocol.sbe.BlockBeganEncoder;
import io.uncross.protocol.sbe.BlockEndedEncoder;

/** Tells the public that a block has begun or ended. */
public final class BlockEvents {
    private final EventEncoder events;

    public BlockEvents(EventEncoder events) {
        this.events = events;
    }

    public void began(long height, long time) {
        int at = events.open(BlockBeganEncoder.TEMPLATE_ID, BlockBeganEncoder.BLOCK_LENGTH, EventSink.PUBLIC);
        byte[] out = events.bytes();
        EventFields.putLong(out, at + BlockBeganEncoder.heightEncodingOffset(), height);
        EventFields.putLong(out, at + BlockBeganEncoder.timeEncodingOffset(), time);
    }

    public void ended(long height, long time) {
        int at = events.open(BlockEndedEncoder.TEMPLATE_ID, BlockEndedEncoder.BLOCK_LENGTH, EventSink.PUBLIC);
        byte[] out = events.bytes();
        EventFields.putLong(out, at + BlockEndedEncoder.heightEncodingOffset(), height);
        EventFields.putLong(out, at + BlockEndedEncoder.timeEncodingOffset(), time);
    }
}
