package io.uncross.perf.flow;

import io.uncross.engine.Engine;
import io.uncross.engine.events.EventLog;
import org.agrona.DirectBuffer;

/** An engine that writes every event into memory, where nobody reads it. */
public final class BareEngine implements CommandSink {
    /** About as many orders as a slot of the input ring holds. */
    private static final int BATCH = 128;

    private final EventLog events = new EventLog();
    private final Engine engine = new Engine(events);

    @Override
    public void accept(DirectBuffer buffer, int offset, int length) {
        engine.apply(buffer, offset);
        events.clear();
    }

    /** Plays the commands in batches, and looks ahead in each as a node does. */
    public void play(EncodedCommands encoded) {
        int at = encoded.first();
        while (encoded.has(at)) {
            if (engine.gainsFromPrefetch()) {
                lookAhead(encoded, at);
            }
            at = playBatch(encoded, at);
        }
    }

    private void lookAhead(EncodedCommands encoded, int first) {
        int at = first;
        for (int i = 0; i < BATCH && encoded.has(at); i++, at = encoded.next(at)) {
            engine.expect(encoded.buffer(), at, encoded.length(at));
        }
        engine.prefetch();
    }

    private int playBatch(EncodedCommands encoded, int first) {
        int at = first;
        for (int i = 0; i < BATCH && encoded.has(at); i++, at = encoded.next(at)) {
            accept(encoded.buffer(), at, encoded.length(at));
        }
        return at;
    }
}
