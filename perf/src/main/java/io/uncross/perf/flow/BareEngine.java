package io.uncross.perf.flow;

import io.uncross.engine.Engine;
import io.uncross.engine.events.EventLog;
import org.agrona.DirectBuffer;

/** An engine that writes every event into memory, where nobody reads it. */
public final class BareEngine implements CommandSink {
    private final EventLog events = new EventLog();
    private final Engine engine = new Engine(events);

    @Override
    public void accept(DirectBuffer buffer, int offset, int length) {
        engine.apply(buffer, offset);
        events.clear();
    }

    public void play(EncodedCommands encoded) {
        DirectBuffer buffer = encoded.buffer();
        for (int at = encoded.first(); encoded.has(at); at = encoded.next(at)) {
            accept(buffer, at, encoded.length(at));
        }
    }
}
