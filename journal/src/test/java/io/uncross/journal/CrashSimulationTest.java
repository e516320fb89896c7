package io.uncross.journal;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.engine.RandomCommands;
import io.uncross.engine.pipeline.Replica;
import io.uncross.protocol.Templates;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.names.Directory;
import io.uncross.protocol.schema.MessageTranslator;
import io.uncross.protocol.text.CommandEncoder;
import io.uncross.protocol.text.TextCommand;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs random commands through the real journal, in lives that end in a clean stop, a loss of power, or a kill and then
 * rot. After a stop or a loss of power the next start must succeed. After rot it may instead refuse, and change nothing.
 * A start that succeeds must have every acknowledged command, and the state of an unbroken run.
 *
 * <p>The directory starts in format 1, under rules 1. The commands use nothing newer until the operator raises the rules
 * half way, so the format changes among the crashes. It must never be lower than what is stored needs.
 *
 * <p>{@code -Duncross.seeds=1000} runs more seeds.
 */
class CrashSimulationTest {
    private static final int SECTOR = 512;

    /** Making commands costs more than crashing on them, so this many seeds harm the same ones in different ways. */
    private static final int SEEDS_PER_FLOW = 20;

    private static final int COMMANDS_BEFORE_RAISE = 2000;
    private static final String RAISE = "{\"op\":\"raise_rules_version\",\"rules_version\":2}";
    private static final String STATE = "{\"op\":\"state\"}";
    private static final Pattern REFERENCE = Pattern.compile(",\\s*\"reference\":\\s*\"[^\"]*\"");

    private enum Outcome {
        STARTED_IN_FORMAT_1,
        CLEAN_STOP,
        POWER_LOSS,
        TORN_TAIL_DROPPED,
        SNAPSHOT_PASSED_OVER,
        SEGMENT_PASSED_OVER,
        ROT_SURVIVED,
        ROT_REFUSED
    }

    private static final Map<Outcome, Integer> OUTCOMES = new EnumMap<>(Outcome.class);

    private static long flow = -1;
    private static List<DirectBuffer> commands;

    private final Replica unbroken = new Replica(1);
    private Random random;
    private StorageSettings settings;
    private long acknowledged;
    private int copies;

    @TempDir
    Path temp;

    static LongStream seeds() {
        return LongStream.rangeClosed(1, Long.getLong("uncross.seeds", 8));
    }

    @AfterAll
    static void everyOutcomeCameUp() {
        System.err.println("Crash simulation: " + OUTCOMES);
        assertThat(OUTCOMES).containsOnlyKeys(Outcome.values());
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void everyStartHasTheRightStateOrRefuses(long seed) throws IOException {
        random = new Random(seed);
        if (flow != seed / SEEDS_PER_FLOW) {
            flow = seed / SEEDS_PER_FLOW;
            commands = randomCommands(flow);
        }
        settings = new StorageSettings(30_000 + random.nextInt(300_000), 30_000 + random.nextInt(300_000), 1);
        Path data = temp.resolve("first");
        DataFiles.createInFormat1(data);
        while (acknowledged < commands.size()) {
            data = live(data);
        }
        open(data).close();
        assertThat(unbroken.rulesVersion()).isEqualTo(2);
    }

    /** Enough to pass a sequence at which a digest is recorded. */
    private static List<DirectBuffer> randomCommands(long seed) {
        RandomCommands generator = new RandomCommands(seed, false, 1);
        Directory names = new Directory();
        CommandEncoder encoder = new CommandEncoder(names);
        Replica replica = new Replica(1);
        replica.deliverTo((audience, buffer, offset, length) -> names.onEvent(buffer, offset));
        MessageTranslator versions = new MessageTranslator();
        List<DirectBuffer> encoded = new ArrayList<>();
        while (encoded.size() < Replica.DIGEST_INTERVAL + 400) {
            String line = encoded.size() == COMMANDS_BEFORE_RAISE ? RAISE : generator.next();
            if (encoded.size() < COMMANDS_BEFORE_RAISE) {
                line = line.contains("raise_rules_version")
                        ? STATE
                        : REFERENCE.matcher(line).replaceAll("");
            }
            byte[] command = new byte[encoder.encode(TextCommand.parse(line))];
            encoder.buffer().getBytes(0, command);
            boolean tooNew =
                    encoded.size() < COMMANDS_BEFORE_RAISE && versions.requiredVersion(encoder.buffer(), 0) > 0;
            if (!tooNew && Templates.isCommand(Templates.templateId(encoder.buffer(), 0))) {
                encoded.add(new UnsafeBuffer(command));
                replica.apply(encoder.buffer(), 0);
                replica.flush();
            }
        }
        return encoded;
    }

    /** Returns the directory for the next life. */
    private Path live(Path data) throws IOException {
        try (DataDirectory directory = open(data)) {
            List<byte[]> marks = new ArrayList<>();
            for (int round = random.nextInt(4); round >= 0; round--) {
                marks.add(Files.readAllBytes(data.resolve("durable")));
                applySome(directory, 400);
                directory.sync();
                acknowledged = directory.replica().sequence();
                if (!directory.replica().blockOpen()) {
                    directory.snapshot();
                }
            }
            marks.add(Files.readAllBytes(data.resolve("durable")));
            return switch (random.nextInt(5)) {
                case 0 -> count(Outcome.CLEAN_STOP, data);
                case 1, 2 -> count(Outcome.POWER_LOSS, losePower(directory, pick(marks)));
                default -> rot(data);
            };
        }
    }

    /** Whatever was written after the last force may be on the disk or not, sector by sector, and the mark may lag. */
    private Path losePower(DataDirectory directory, byte[] mark) throws IOException {
        Path before = copy(directory.path());
        applySome(directory, 1000);
        Path after = copy(directory.path());
        long forced = DurableMark.read(after.resolve("durable")).sequence();
        if (forced > acknowledged) {
            // A snapshot fell due, and forced the journal.
            acknowledged = forced;
            return after;
        }
        Map<Path, Long> forcedBytes = new HashMap<>();
        for (Path file : DataFiles.segments(before)) {
            forcedBytes.put(before.relativize(file), DataFiles.endOfRecords(file));
        }
        for (Path file : DataFiles.segments(after)) {
            tear(file, forcedBytes.getOrDefault(after.relativize(file), 0L));
        }
        Files.write(after.resolve("durable"), mark);
        Files.write(
                Files.createDirectories(after.resolve("snapshots")).resolve("00000000000000999999.snapshot.partial"),
                noise(100));
        return after;
    }

    private void tear(Path file, long from) throws IOException {
        long size = Files.size(file);
        if (from == 0 && random.nextInt(4) == 0) {
            DataFiles.delete(random.nextBoolean() ? file : file.getParent());
            return;
        }
        for (int tears = random.nextInt(4); tears > 0 && from < size; tears--) {
            long position = random.nextLong(from, size);
            switch (random.nextInt(3)) {
                case 0 -> DataFiles.truncate(file, position);
                case 1 -> DataFiles.overwrite(file, position, new byte[SECTOR]);
                default -> DataFiles.overwrite(file, position, noise(SECTOR));
            }
        }
    }

    private Path rot(Path data) throws IOException {
        Path backup = copy(data);
        Path rotten = copy(data);
        for (int faults = 1 + random.nextInt(2); faults > 0; faults--) {
            harm(pick(DataFiles.files(rotten).stream()
                    .filter(file -> file.toFile().length() > 0 && !file.endsWith("metadata.cq4t"))
                    .toList()));
        }
        Map<Path, Integer> contents = DataFiles.contents(rotten);
        try {
            open(rotten).close();
            return count(Outcome.ROT_SURVIVED, rotten);
        } catch (UncrossException refusal) {
            assertThat(refusal).hasMessageContaining(rotten.toString());
            assertThat(DataFiles.contents(rotten)).isEqualTo(contents);
            return count(Outcome.ROT_REFUSED, backup);
        }
    }

    private void harm(Path file) throws IOException {
        long position = random.nextLong(Files.size(file));
        switch (random.nextInt(6)) {
            case 0 -> Files.delete(file);
            case 1 -> DataFiles.truncate(file, position);
            case 2 -> DataFiles.overwrite(file, position / SECTOR * SECTOR, new byte[SECTOR]);
            default -> DataFiles.flip(file, position, random.nextInt(Byte.SIZE));
        }
    }

    private DataDirectory open(Path data) {
        DataDirectory directory = DataDirectory.open(
                data,
                settings,
                warning -> count(
                        warning.startsWith("dropped")
                                ? Outcome.TORN_TAIL_DROPPED
                                : warning.startsWith("damaged segment")
                                        ? Outcome.SEGMENT_PASSED_OVER
                                        : Outcome.SNAPSHOT_PASSED_OVER,
                        data));
        long recovered = directory.replica().sequence();
        assertThat(recovered).isGreaterThanOrEqualTo(acknowledged);
        while (unbroken.sequence() < recovered) {
            unbroken.apply(commands.get((int) unbroken.sequence()), 0);
        }
        assertThat(DataFiles.describe(directory.replica())).isEqualTo(DataFiles.describe(unbroken));
        if (directory.formatVersion() == 1) {
            assertThat(recovered).isLessThanOrEqualTo(COMMANDS_BEFORE_RAISE);
            if (recovered > 0) {
                count(Outcome.STARTED_IN_FORMAT_1, data);
            }
        }
        acknowledged = recovered;
        return directory;
    }

    private void applySome(DataDirectory directory, int bound) {
        int from = (int) directory.replica().sequence();
        DataFiles.apply(directory, commands.subList(from, Math.min(commands.size(), from + random.nextInt(bound))));
    }

    private Path copy(Path data) throws IOException {
        return DataFiles.copy(data, temp.resolve("copy" + copies++));
    }

    private byte[] noise(int length) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        return bytes;
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private static Path count(Outcome outcome, Path next) {
        OUTCOMES.merge(outcome, 1, Integer::sum);
        return next;
    }
}
