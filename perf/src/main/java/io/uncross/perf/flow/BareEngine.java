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

    public void play(Script script) {
        DirectBuffer buffer = script.buffer();
        for (int at = script.first(); script.has(at); at = script.next(at)) {
            accept(buffer, at, script.length(at));
        }
    }
}
