package io.uncross.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A snapshot that is written in slices while trading goes on. {@code -Duncross.seeds=N} runs more seeds. */
class SlicedSnapshotTest {
    private static final int COMMANDS = 3000;

    static LongStream seeds() {
        return LongStream.rangeClosed(1, Integer.getInteger("uncross.seeds", 2));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void hasTheBytesOfOneWrittenAtItsStartAndChangesNoEvent(long seed) {
        int rules = seed % 3 == 0 ? 1 : 2;
        RandomCommands commands = new RandomCommands(seed, seed % 2 == 0, rules);
        Random random = new Random(seed);
        RawEngine undisturbed = new RawEngine(rules, (byte) 0, 1);
        RawEngine sliced = new RawEngine(rules, (byte) 0, 1);
        Attempt attempt = null;
        int completed = 0;
        for (int i = 0; i < COMMANDS; i++) {
            String command = commands.next();
            assertThat(Arrays.mismatch(sliced.eventsOf(command), undisturbed.eventsOf(command)))
                    .as("command %d, %s", i, command)
                    .isEqualTo(-1);
            if (attempt != null && sliced.engine().continueSnapshot(random.nextInt(8) == 0 ? random.nextInt(4) : 0)) {
                attempt.assertComplete();
                attempt = null;
                completed++;
            }
            if (attempt == null && !sliced.engine().blockOpen()) {
                attempt = new Attempt(sliced);
            }
        }
        assertThat(completed).isGreaterThan(20);
    }

    /** Few prices and many orders, so that copies wait before, among and behind the orders of one level. */
    @ParameterizedTest
    @MethodSource("seeds")
    void keepsTheQueueOfEachLevelWhileItsOrdersAreFilledMovedAndCancelled(long seed) {
        DeepBook book = new DeepBook(seed);
        Engine engine = book.exchange.engine();
        for (int round = 0; round < 4; round++) {
            book.block(200, book::place);
            Attempt attempt = new Attempt(book.exchange);
            while (!engine.continueSnapshot(book.random.nextInt(10))) {
                book.block(5, book::change);
            }
            attempt.assertComplete();
        }
    }

    /** The orders of a call are older than the snapshot, and join sides that it may not have finished. */
    @ParameterizedTest
    @ValueSource(ints = {0, 500, 1500, 2060})
    void storesTheOrdersOfACallOnceIfTheCallEndsMeanwhile(int writtenBefore) {
        DeepBook book = new DeepBook(1);
        book.block(2000, book::place);
        book.block(1, () -> book.setMode("call"));
        book.block(100, book::place);
        Attempt attempt = new Attempt(book.exchange);
        assertThat(book.exchange.engine().continueSnapshot(writtenBefore)).isFalse();

        book.block(1, () -> book.setMode("open"));
        book.block(20, book::change);

        assertThat(book.exchange.engine().continueSnapshot(Integer.MAX_VALUE)).isTrue();
        attempt.assertComplete();
    }

    @Test
    void cancelsAloneNearlyCompleteItLongBeforeEveryOrderHasBeenCopied() {
        DeepBook book = new DeepBook(1);
        book.block(600, book::place);
        Attempt attempt = new Attempt(book.exchange);
        book.block(100, book::cancelLatest);
        assertThat(book.exchange.engine().continueSnapshot(20)).isTrue();
        attempt.assertComplete();
    }

    @Test
    void oneMustBeCompleteBeforeTheNextBegins() {
        DeepBook book = new DeepBook(1);
        new Attempt(book.exchange);
        assertThatThrownBy(() -> new Attempt(book.exchange)).hasMessage("the previous snapshot is not complete");
    }

    private static final class Attempt {
        private final ByteArrayOutputStream head = new ByteArrayOutputStream();
        private final ByteArrayOutputStream tail = new ByteArrayOutputStream();
        private final byte[] inOnePiece;

        Attempt(RawEngine exchange) {
            inOnePiece = exchange.snapshot();
            exchange.engine().beginSnapshot(head, tail);
        }

        void assertComplete() {
            head.writeBytes(tail.toByteArray());
            assertThat(Arrays.mismatch(head.toByteArray(), inOnePiece))
                    .as("where the snapshots differ")
                    .isEqualTo(-1);
        }
    }
}
