package io.uncross.replay;

import io.uncross.engine.pipeline.Replica;
import io.uncross.journal.History;
import io.uncross.journal.Replay;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.names.Directory;
import io.uncross.protocol.text.AnswerWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.util.function.Predicate;

/** Finds the exchange as it was at a moment of the past, and writes what a {@code state} command would have been answered. */
public final class PastState {
    private final History history;
    private final Progress progress;
    private final long end;

    public PastState(History history, Progress progress) throws IOException {
        this.history = history;
        this.progress = progress;
        end = history.extent().sequence();
    }

    public Replica atEnd() throws IOException {
        return after(end);
    }

    /** Just after the block ended. Block 0 stands for the set-up before the first. */
    public Replica atBlock(long block) throws IOException {
        if (block == 0) {
            return before(replica -> replica.height() > 0);
        }
        Predicate<Replica> hasEnded = replica -> lastEnded(replica) >= block;
        Replica replica = until(hasEnded, end);
        if (!hasEnded.test(replica)) {
            throw notEnded(block, lastEnded(replica));
        }
        return replica;
    }

    /** After every block whose time is no later than this, in Unix seconds. */
    public Replica atTime(long time) throws IOException {
        return before(replica -> replica.height() > 0 && replica.time() > time);
    }

    /** A replay to the journal's end, from a moment between this block and the one before. The block must be 1 or more. */
    public Replay replayFrom(long block) throws IOException {
        Replay replay = history.fromSnapshot(end, replica -> replica.height() < block, end);
        try {
            advance(replay, replica -> lastEnded(replica) >= block - 1, end);
            return replay;
        } catch (IOException | RuntimeException e) {
            replay.close();
            throw e;
        }
    }

    /** The sequence of the journal's last command. */
    public long end() {
        return end;
    }

    public static long lastEnded(Replica replica) {
        return replica.height() - (replica.blockOpen() ? 1 : 0);
    }

    static UncrossException notEnded(long block, long lastEnded) {
        return UncrossException.unusable(
                "block " + block + " has not ended in this journal; the last that has is " + lastEnded);
    }

    /** Only the engine knows whether a command will be accepted, and it cannot step back, so this replays twice. */
    private Replica before(Predicate<Replica> tooLate) throws IOException {
        Replica replica = until(tooLate, end);
        return tooLate.test(replica) ? after(replica.sequence() - 1) : replica;
    }

    private Replica after(long sequence) throws IOException {
        return until(replica -> false, sequence);
    }

    /** The first state that passes a test which all later ones pass too; failing that, the one at the limit. */
    private Replica until(Predicate<Replica> reached, long limit) throws IOException {
        try (Replay replay = history.fromSnapshot(limit, reached.negate(), limit)) {
            advance(replay, reached, limit);
            return replay.replica();
        }
    }

    private void advance(Replay replay, Predicate<Replica> reached, long limit) throws IOException {
        while (!reached.test(replay.replica()) && replay.next()) {
            replay.apply();
            progress.step(replay.sequence(), limit);
        }
    }

    public static void write(Replica replica, OutputStream out) {
        Directory names = new Directory();
        replica.deliverTo((audience, buffer, offset, length) -> names.onEvent(buffer, offset));
        OperatorQueries.ask(replica, OperatorQueries.NAMES);

        AnswerWriter answer = new AnswerWriter(names, out);
        answer.begin(OperatorQueries.STATE);
        replica.deliverTo((audience, buffer, offset, length) -> {
            names.onEvent(buffer, offset);
            answer.onEvent(buffer, offset);
        });
        OperatorQueries.ask(replica, OperatorQueries.STATE);
        answer.flush();
    }
}
