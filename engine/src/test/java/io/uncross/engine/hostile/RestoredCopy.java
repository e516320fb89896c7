package io.uncross.engine.hostile;

import io.uncross.engine.Engine;
import io.uncross.engine.events.EventLog;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import org.agrona.DirectBuffer;

/**
 * Invariant 7: an engine that was restored from a snapshot writes the same events, byte for byte, and comes to the same snapshot.
 * It has another hash seed, on which no result may depend.
 */
final class RestoredCopy {
    private static final long HASH_SEED = 0x1234_5678_9ABC_DEF1L;

    private final EventLog events = new EventLog();
    private final Engine engine;
    private final int line;

    RestoredCopy(Engine original, int line) {
        this.engine =
                Engine.restore(new ByteArrayInputStream(snapshotOf(original)), events, HASH_SEED, original.sequence());
        this.line = line;
    }

    boolean writesSameEvents(DirectBuffer command, int offset, EventBytes expected) {
        EventBytes actual = new EventBytes();
        engine.apply(command, offset);
        events.drain(actual);
        return actual.isSameAs(expected);
    }

    boolean hasSameSnapshot(Engine original) {
        return Arrays.equals(snapshotOf(engine), snapshotOf(original));
    }

    @Override
    public String toString() {
        return "the exchange that was restored after command " + line;
    }

    private static byte[] snapshotOf(Engine engine) {
        ByteArrayOutputStream snapshot = new ByteArrayOutputStream();
        engine.writeSnapshot(snapshot);
        return snapshot.toByteArray();
    }
}
