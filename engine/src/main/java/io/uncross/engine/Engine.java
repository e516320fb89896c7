package io.uncross.engine;

import io.uncross.engine.events.EventSink;
import io.uncross.engine.exchange.CommandDispatcher;
import io.uncross.engine.exchange.CommandRoutes;
import io.uncross.engine.exchange.Exchange;
import io.uncross.engine.exchange.InvariantChecker;
import io.uncross.engine.exchange.SlicedSnapshot;
import io.uncross.engine.exchange.SnapshotCodec;
import io.uncross.engine.params.Rules;
import io.uncross.engine.store.SnapshotHeader;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The exchange as a function: commands in, events out. It reads no clock, file, socket or random source, so the same
 * commands always give the same events. One thread at a time may use it.
 */
public final class Engine {
    /** The newest version of the rules that this release can apply. */
    public static final int RULES_VERSION = Rules.NEWEST;

    /** The seed of an engine that is given none. */
    public static final long DEFAULT_HASH_SEED = 0x9E37_79B9_7F4A_7C15L;

    private final Exchange exchange;
    private final CommandDispatcher dispatcher;
    private final SnapshotCodec snapshots;
    private @Nullable SlicedSnapshot slicedSnapshot;

    /** An empty exchange under the newest rules, which writes its events into the sink. */
    public Engine(EventSink sink) {
        this(sink, DEFAULT_HASH_SEED);
    }

    /**
     * The same, with a seed for the table that finds orders by cid. No result depends on it, but a trader who knew it
     * could choose cids that slow the table down, so a node gives a random one.
     */
    public Engine(EventSink sink, long hashSeed) {
        this(RULES_VERSION, sink, hashSeed);
    }

    private Engine(long rulesVersion, EventSink sink, long hashSeed) {
        exchange = new Exchange(rulesVersion, sink, hashSeed);
        CommandRoutes.install(exchange);
        dispatcher = exchange.dispatcher;
        snapshots = new SnapshotCodec(exchange);
    }

    /** An empty exchange under a version of the rules from 1 to {@link #RULES_VERSION}. */
    public static Engine withRules(long rulesVersion, EventSink sink) {
        return withRules(rulesVersion, sink, DEFAULT_HASH_SEED);
    }

    public static Engine withRules(long rulesVersion, EventSink sink, long hashSeed) {
        return new Engine(rulesVersion, sink, hashSeed);
    }

    /** The exchange that {@link #writeSnapshot} wrote. The snapshot must be the last thing in the stream. */
    public static Engine restore(InputStream snapshot, EventSink sink) {
        return restore(snapshot, sink, DEFAULT_HASH_SEED);
    }

    public static Engine restore(InputStream snapshot, EventSink sink, long hashSeed) {
        StateReader in = new StateReader(snapshot);
        SnapshotHeader header = SnapshotCodec.readHeader(in);
        Engine engine = withRules(header.rulesVersion(), sink, hashSeed);
        engine.snapshots.read(header, in);
        engine.dispatcher.continueAfter(engine.exchange.references.latestSequence());
        return engine;
    }

    /**
     * The same, for a caller that kept the {@link #sequence()} of the snapshot. A snapshot does not hold it, since a refused
     * command changes nothing. Without it, commands count on from the last one that had a reference.
     */
    public static Engine restore(InputStream snapshot, EventSink sink, long hashSeed, long sequence) {
        Engine engine = restore(snapshot, sink, hashSeed);
        engine.dispatcher.continueAfter(sequence);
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

    /**
     * Whether the state has outgrown the processor's cache. A caller that has commands waiting then gains by giving the next
     * few dozen or hundred to {@link #expect}, and calling {@link #prefetch} before it applies them.
     */
    public boolean gainsFromPrefetch() {
        return exchange.lookAhead.isWorthwhile();
    }

    /** Notes a command that will soon be applied. Any bytes will do, and no result depends on them. */
    public void expect(DirectBuffer buffer, int offset, int length) {
        exchange.lookAhead.expect(buffer, offset, length);
    }

    /** Brings what the expected commands will need into the processor's cache. It changes nothing. */
    public void prefetch() {
        exchange.lookAhead.prefetch();
    }

    /** How many commands have been applied, refused ones included. */
    public long sequence() {
        return dispatcher.sequence();
    }

    /** The version of the rules that is in force. */
    public int rulesVersion() {
        return exchange.rules.version();
    }

    /** The height of the latest block, or 0 before the first. */
    public long height() {
        return exchange.block.height();
    }

    /** The time of the latest block, in Unix seconds. */
    public long time() {
        return exchange.block.now();
    }

    public boolean blockOpen() {
        return exchange.block.isOpen();
    }

    /** An estimate, a little high, of the heap that the state takes. It costs constant time and allocates nothing. Equal states may give different figures, so no result of a command depends on it. Pools keep up to 25 MB more for reuse. */
    public long stateBytes() {
        return exchange.heapBytes();
    }

    /** How many positions can be liquidated but wait for another try, as of the last end of a block. It is 0 after a restore. */
    public long waitingPositions() {
        return exchange.waitingPositions();
    }

    /**
     * Writes the whole state, which it can only between blocks. Equal states give equal bytes. From rules 2 on it first
     * runs the {@link #audit()}, and throws rather than store a state that fails it.
     */
    public void writeSnapshot(OutputStream snapshot) {
        StateWriter out = writerBetweenBlocks(snapshot);
        InvariantChecker.requireSound(exchange);
        snapshots.write(out);
    }

    /**
     * Begins a snapshot of the state as it is now, between blocks, and leaves its orders to {@link #continueSnapshot}.
     * Commands may be applied meanwhile. In the end, the head followed by the tail is what {@link #writeSnapshot} would
     * have written now. A command that changes an order may write to the head too, so that stream must never throw.
     */
    public void beginSnapshot(OutputStream head, OutputStream tail) {
        if (slicedSnapshot != null) {
            throw new IllegalStateException("the previous snapshot is not complete");
        }
        slicedSnapshot = snapshots.writeInSlices(writerBetweenBlocks(head), new StateWriter(tail));
    }

    /**
     * Writes up to so many more orders of the snapshot that has begun, and tells whether it is complete. From rules 2 on
     * it throws at the end if the state would have failed the {@link #audit()}, and then the snapshot must not be kept.
     */
    public boolean continueSnapshot(int orders) {
        if (slicedSnapshot != null && slicedSnapshot.writeSlice(orders)) {
            slicedSnapshot = null;
        }
        return slicedSnapshot == null;
    }

    /** Writes the state as a release did that stored it in that version, for comparing the two. */
    public void writeSnapshotAsStoredIn(int version, OutputStream snapshot) {
        snapshots.writeAsStoredIn(version, writerBetweenBlocks(snapshot));
    }

    /** The version in which {@link #writeSnapshot} would write now, which is the lowest that holds the state. */
    public int snapshotVersion() {
        return snapshots.version();
    }

    /**
     * Checks that each denom is conserved, that holds are what live orders need, that no book is crossed, and that
     * longs equal shorts; from rules 2 on, also that nothing is overdrawn.
     * It takes time in proportion to the state.
     *
     * @return what is wrong, in words; empty if all is well
     */
    public List<String> audit() {
        return exchange.audit();
    }

    private StateWriter writerBetweenBlocks(OutputStream snapshot) {
        if (blockOpen()) {
            throw new IllegalStateException("a snapshot can only be taken between blocks");
        }
        return new StateWriter(snapshot);
    }
}
