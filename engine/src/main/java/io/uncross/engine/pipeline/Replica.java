package io.uncross.engine.pipeline;

import io.uncross.engine.Engine;
import io.uncross.engine.events.EventLog;
import io.uncross.engine.events.EventSink;
import io.uncross.engine.store.SnapshotHeader;
import io.uncross.protocol.OutOfMemory;
import io.uncross.protocol.Templates;
import io.uncross.protocol.UncrossException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteOrder;
import java.security.SecureRandom;
import java.util.List;
import org.agrona.DirectBuffer;

/**
 * An engine, with the count of the commands that it has applied and the digest of their events. All three depend on
 * the commands alone, so a live node, a recovery and an audit arrive at the same. One thread uses it at a time.
 */
public final class Replica {
    /** The digest is kept as a checkpoint after each command whose sequence is a multiple of this. */
    public static final int DIGEST_INTERVAL = 4096;

    private static final int DIGESTS_KEPT = 4096;
    private static final int LOOK_AHEAD_COMMANDS = 256;

    /** No result depends on the seed of the engine's tables, but a trader who knew it could slow them down. */
    private static final SecureRandom SEEDS = new SecureRandom();

    private final EventWriter events;
    private final Engine engine;
    private final long[] checkpointDigests = new long[DIGESTS_KEPT];
    private final long firstSequence;

    private boolean sound = true;

    /** Of the state that is being written in slices. */
    private long stateSequence;

    /** An exchange in which nothing has happened. */
    public Replica() {
        this(Engine.RULES_VERSION);
    }

    /** The same, under these rules. */
    public Replica(long rulesVersion) {
        events = new EventWriter(0);
        engine = Engine.withRules(rulesVersion, events, SEEDS.nextLong());
        firstSequence = 1;
    }

    /** The exchange as {@link #writeState} left it, at that sequence and digest. */
    public Replica(InputStream state, long sequence, long digest) {
        events = new EventWriter(digest);
        engine = Engine.restore(state, events, SEEDS.nextLong(), sequence);
        firstSequence = sequence + 1;
    }

    /** From now on events go to the reader, at the latest on {@link #flush()}. At first they are discarded. */
    public void deliverTo(EventLog.Reader reader) {
        events.connect(
                filled -> {
                    int frame = 0;
                    while (frame < filled.length) {
                        int length = filled.lengthAt(frame);
                        reader.onEvent(filled.audienceAt(frame), filled.buffer, frame + EventBatch.PREFIX, length);
                        frame += EventBatch.PREFIX + length;
                    }
                    return filled;
                },
                new EventBatch());
    }

    /**
     * Applies a well-formed command or query, and tells whether it was accepted.
     *
     * @throws PipelineException if the engine throws, after which its state is in doubt
     */
    public boolean apply(DirectBuffer buffer, int offset) {
        int template = Templates.templateId(buffer, offset);
        boolean command = Templates.isCommand(template);
        long sequence = engine.sequence();
        boolean accepted;
        try {
            events.startInput(command);
            accepted = engine.apply(buffer, offset);
        } catch (RuntimeException | Error e) {
            sound = false;
            OutOfMemory.exitIfCauseOf(e);
            String input = command ? "command " + (sequence + 1) : "a query after command " + sequence;
            int sender = Templates.sender(buffer, offset);
            throw PipelineException.of(
                    "the engine failed on " + input + " (template " + template + ", sender " + sender + ")", e);
        }
        if (command && (sequence + 1) % DIGEST_INTERVAL == 0) {
            checkpointDigests[slotOf(sequence + 1)] = events.updateDigest();
        }
        return accepted;
    }

    /**
     * Brings what the coming commands will need into the processor's cache, if the state is large enough for that to pay.
     * Each command follows its length, as in a record of the journal. Returns the end of those that it has looked at.
     */
    public int lookAhead(DirectBuffer commands, int from, int to) {
        if (!engine.gainsFromPrefetch()) {
            return to;
        }
        int frame = from;
        for (int count = 0; frame < to && count < LOOK_AHEAD_COMMANDS; count++) {
            int length = commands.getInt(frame, ByteOrder.LITTLE_ENDIAN);
            engine.expect(commands, frame + InputBatch.PREFIX, length);
            frame += InputBatch.PREFIX + length;
        }
        engine.prefetch();
        return frame;
    }

    /** Hands over the events that are still held. */
    public void flush() {
        events.flush();
    }

    /** How many commands have been applied, refused ones included. */
    public long sequence() {
        return engine.sequence();
    }

    /** The version of the rules that is in force. */
    public int rulesVersion() {
        return engine.rulesVersion();
    }

    /** The digest of the events of all commands so far. */
    public long digest() {
        return events.updateDigest();
    }

    /** Whether {@link #digestAt} knows this sequence: the current one, and the latest multiples of the interval. */
    public boolean remembersDigestAt(long past) {
        long age = sequence() - past;
        boolean checkpoint = past % DIGEST_INTERVAL == 0 && past >= firstSequence;
        return age == 0 || (checkpoint && age > 0 && age < (long) DIGESTS_KEPT * DIGEST_INTERVAL);
    }

    public long digestAt(long past) {
        return past == sequence() ? digest() : checkpointDigest(past);
    }

    /** False once an input was left half applied, or a snapshot found an invariant broken. Such a state must never be stored. */
    public boolean isSound() {
        return sound;
    }

    public long height() {
        return engine.height();
    }

    public long time() {
        return engine.time();
    }

    public boolean blockOpen() {
        return engine.blockOpen();
    }

    /** See {@link Engine#waitingPositions()}. */
    public long waitingPositions() {
        return engine.waitingPositions();
    }

    /** See {@link Engine#stateBytes()}. */
    public long stateBytes() {
        return engine.stateBytes();
    }

    /** The invariants that are broken; none in a sound exchange. */
    public List<String> audit() {
        return engine.audit();
    }

    /**
     * Between blocks only. Equal states give equal bytes.
     *
     * @throws PipelineException if the engine finds an invariant broken, after which the replica is not sound
     */
    public void writeState(OutputStream out) {
        try {
            engine.writeSnapshot(out);
        } catch (IllegalStateException e) {
            if (blockOpen()) {
                throw e;
            }
            throw notStored(sequence(), e);
        }
    }

    /** The same in slices: see {@link Engine#beginSnapshot}. */
    public void beginState(OutputStream head, OutputStream tail) {
        engine.beginSnapshot(head, tail);
        stateSequence = sequence();
    }

    /**
     * Writes up to so many more orders of the state that has begun, and tells whether it is complete.
     *
     * @throws PipelineException as {@link #writeState(OutputStream)} does
     */
    public boolean continueState(int orders) {
        try {
            return engine.continueSnapshot(orders);
        } catch (IllegalStateException e) {
            throw notStored(stateSequence, e);
        }
    }

    /** Writes the state as a release did that stored it in that version, for comparing the two. */
    public void writeState(OutputStream out, int storedVersion) {
        engine.writeSnapshotAsStoredIn(storedVersion, out);
    }

    /** The version in which {@link #writeState(OutputStream)} would write now. */
    public int stateVersion() {
        return engine.snapshotVersion();
    }

    /** The version of a stored state, from its first eight bytes as a little-endian number. */
    public static int stateVersionOf(long firstBytes) {
        return SnapshotHeader.of(firstBytes).version();
    }

    /** Safe on another thread, once that has seen the engine pass the sequence. */
    long checkpointDigest(long past) {
        return checkpointDigests[slotOf(past)];
    }

    EventWriter events() {
        return events;
    }

    /** Starts an input that the block clock refuses and the engine never sees, and gives the place for its answer. */
    EventSink startClockRefusal() {
        events.startInput(false);
        return events;
    }

    private PipelineException notStored(long sequence, IllegalStateException brokenInvariant) {
        sound = false;
        return new PipelineException(
                "the state after command " + sequence + " is not stored",
                UncrossException.failed(String.valueOf(brokenInvariant.getMessage())));
    }

    private static int slotOf(long sequence) {
        return (int) (sequence / DIGEST_INTERVAL % DIGESTS_KEPT);
    }
}
