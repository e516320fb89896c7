package io.uncross.engine;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.uncross.engine.events.EventLog;
import io.uncross.protocol.UncrossException;
import java.io.ByteArrayInputStream;
import java.util.Arrays;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A restored exchange goes on exactly as the one that took the snapshot. {@code -Duncross.seeds=N} runs more seeds. */
class SnapshotTest {
    private static final int COMMANDS = 4000;

    static LongStream seeds() {
        return LongStream.rangeClosed(1, Integer.getInteger("uncross.seeds", 4));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aRestoreAtAnyPlaceOutsideABlockChangesNoEventThatFollows(long seed) {
        int rules = seed % 4 < 2 ? 1 : 2;
        RandomCommands commands = new RandomCommands(seed, seed % 2 == 0, rules).busyBetweenBlocks();
        Random random = new Random(seed);
        RawEngine unbroken = new RawEngine(rules, (byte) 0, 1);
        RawEngine restored = new RawEngine(rules, (byte) 0, 1);
        Set<Integer> versions = new TreeSet<>();
        for (int i = 0; i < COMMANDS; i++) {
            String command = commands.next();
            assertThat(Arrays.mismatch(restored.eventsOf(command), unbroken.eventsOf(command)))
                    .as("command %d, %s", i, command)
                    .isEqualTo(-1);
            if (!unbroken.engine().blockOpen() && random.nextInt(3) == 0) {
                assertThat(Arrays.mismatch(restored.snapshot(), unbroken.snapshot()))
                        .as("the snapshots after command %d", i)
                        .isEqualTo(-1);
                versions.add(restored.engine().snapshotVersion());
                restored.restart();
            }
        }
        assertThat(versions).contains(2);
    }

    @Test
    void anExchangeThatUsesNothingNewWritesVersionOne() {
        RawEngine exchange = new RawEngine(1, (byte) 0, 1);
        exchange.eventsOf("{\"op\":\"register_denom\",\"denom\":\"usdt\",\"decimals\":6}");
        exchange.eventsOf("{\"op\":\"fund\",\"account\":\"ann\",\"denom\":\"usdt\",\"amount\":1}");
        assertThat(exchange.snapshot()).startsWith(1, 0, 0, 0, 0, 0, 0, 0);
        exchange.eventsOf(
                "{\"op\":\"pay_out\",\"account\":\"ann\",\"denom\":\"usdt\",\"amount\":1,\"reference\":\"r\"}");
        assertThat(exchange.snapshot()).startsWith(1, 0, 0, 0, 1, 0, 0, 0);

        byte[] withUnknownSection = new String(exchange.snapshot(), ISO_8859_1)
                .replace("references", "inventions")
                .getBytes(ISO_8859_1);
        assertIsOfALaterRelease(withUnknownSection, "the section inventions");
        assertIsOfALaterRelease(new byte[] {1, 0, 0, 0, 8, 0, 0, 0}, "version 9");
        assertIsOfALaterRelease(new byte[] {9, 0, 0, 0, 1, 0, 0, 0}, "rules version 9");
    }

    private static void assertIsOfALaterRelease(byte[] snapshot, String what) {
        assertThatThrownBy(() -> Engine.restore(new ByteArrayInputStream(snapshot), new EventLog()))
                .hasMessageContaining("the snapshot has " + what + ", which is newer")
                .isInstanceOfSatisfying(
                        UncrossException.class,
                        refusal -> assertThat(refusal.exitStatus()).isEqualTo(UncrossException.UNUSABLE));
    }
}
