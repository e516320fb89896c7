package io.uncross.engine;

import io.uncross.engine.book.Core;
import io.uncross.engine.events.EventSink;
import io.uncross.engine.exchange.Audit;
import io.uncross.engine.exchange.Dispatcher;
import io.uncross.engine.exchange.Exchange;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import org.agrona.DirectBuffer;

/**
 * The exchange as a function: commands in, events out. It reads no clock, file, socket or random source, so the same
 * commands always give the same events. One thread at a time may use it.
 */
public final class Engine {
    /** The newest version of the rules that this release can apply. */
    public static final int RULES_VERSION = Exchange.RULES_VERSION;

    private static final long DEFAULT_HASH_SEED = 0x9E37_79B9_7F4A_7C15L;

    private final Core core;
    private final Exchange exchange;
    private final Dispatcher dispatcher;

    /** An empty exchange, which writes its events into the sink. */
    public Engine(EventSink sink) {
        this(sink, DEFAULT_HASH_SEED);
    }

    /**
     * The same, with a seed for the table that finds orders by cid. No result depends on it, but a trader who knew it
     * could choose cids that slow the table down, so a node gives a random one.
     */
    public Engine(EventSink sink, long hashSeed) {
        core = new Core(sink, hashSeed);
        exchange = new Exchange(core);
        dispatcher = new Dispatcher(exchange);
    }

    /** The exchange that {@link #writeSnapshot} wrote. The snapshot must be the last thing in the stream. */
    public static Engine restore(InputStream snapshot, EventSink sink) {
        return restore(snapshot, sink, DEFAULT_HASH_SEED);
    }

    public static Engine restore(InputStream snapshot, EventSink sink, long hashSeed) {
        Engine engine = new Engine(sink, hashSeed);
        StateReader in = new StateReader(snapshot);
        engine.exchange.read(in);
        engine.dispatcher.access().read(in);
        return engine;
    }

    /**
     * Applies one command or query, whose events end with an Accepted or a Refused. A refused one changes nothing.
     *
     * <p>The engine judges every value, but trusts the framing: validate bytes from outside first. If it throws, its
     * state is in doubt, and it must not be used again.
     *
     * @return whether the command was accepted
     */
    public boolean apply(DirectBuffer buffer, int offset) {
        return dispatcher.run(buffer, offset);
    }

    /** The height of the latest block, or 0 before the first. */
    public long height() {
        return core.block.height();
    }

    /** The time of the latest block, in Unix seconds. */
    public long time() {
        return core.block.now();
    }

    public boolean blockOpen() {
        return core.block.isOpen();
    }

    /** Writes the whole state, which it can only between blocks. Equal states give equal bytes. */
    public void writeSnapshot(OutputStream snapshot) {
        if (blockOpen()) {
            throw new IllegalStateException("a snapshot can only be taken between blocks");
        }
        StateWriter out = new StateWriter(snapshot);
        exchange.write(out);
        dispatcher.access().write(out);
        out.flush();
    }

    /**
     * Checks that each denom is conserved, that holds are what live orders need, that no book is crossed, and that
     * longs equal shorts. It takes time in proportion to the state.
     *
     * @return what is wrong, in words; empty if all is well
     */
    public List<String> audit() {
        return Audit.of(exchange);
    }
}
