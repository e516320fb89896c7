package io.uncross.journal;

import static io.uncross.engine.pipeline.ScriptedGateway.await;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.uncross.engine.Engine;
import io.uncross.engine.pipeline.Pipeline;
import io.uncross.engine.pipeline.PipelineSettings;
import io.uncross.engine.pipeline.Replica;
import io.uncross.engine.pipeline.ScriptedGateway;
import io.uncross.engine.pipeline.SpotCommands;
import io.uncross.engine.store.SnapshotHeader;
import io.uncross.protocol.Templates;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.names.Directory;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.sbe.RequestEncoder;
import io.uncross.protocol.schema.Schema;
import io.uncross.protocol.text.CommandEncoder;
import io.uncross.protocol.text.TextCommand;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Which rules a directory replays under, and when its format rises. */
class VersionsTest {
    private static final int OPERATOR = Templates.OPERATOR;
    private static final int ALICE = SpotCommands.ALICE;
    private static final int STATE_OFFSET = 24;
    private static final RecoveryListener NO_WARNING = message -> {
        throw new AssertionError(message);
    };

    private final List<DirectBuffer> commands = SpotCommands.flow(1, 50);

    @TempDir
    Path data;

    @TempDir
    Path other;

    @Test
    void theNewestFormatHoldsAllThatThisReleaseCanStore() {
        assertThat(StorageFormat.NEWEST.schemaVersion).isEqualTo(Schema.VERSION);
        assertThat(StorageFormat.NEWEST.rulesVersion).isEqualTo(Engine.RULES_VERSION);
        assertThat(StorageFormat.NEWEST.stateVersion).isEqualTo(SnapshotHeader.NEWEST);
    }

    @Test
    void aNewDirectoryHasTheNewestFormatAndRules() throws IOException {
        try (DataDirectory directory = DataDirectory.open(data, NO_WARNING)) {
            assertThat(directory.replica().rulesVersion()).isEqualTo(Engine.RULES_VERSION);
        }
        assertThat(format()).isEqualTo(2);
    }

    @Test
    void anExchangeKeepsItsRulesAndEveryReplayBeginsUnderItsFirst() throws IOException {
        store(data, 1, commands);
        try (DataDirectory directory = open(data, 2)) {
            assertThat(directory.replica().rulesVersion()).isEqualTo(1);
            DataFiles.apply(directory, List.of(raise(OPERATOR, 2)));
        }
        store(data, 2, List.of(SpotCommands.cancelAll(ALICE)));

        try (Replay replay = History.open(data).fromStart(commands.size() + 2)) {
            assertThat(replay.replica().rulesVersion()).isEqualTo(1);
            while (replay.next()) {
                replay.apply();
            }
            newestSnapshot().compareWith(replay.replica());
        }
        DataFiles.delete(data.resolve("snapshots"));
        try (DataDirectory directory = open(data, 1)) {
            assertThat(directory.firstRulesVersion()).isEqualTo(1);
            assertThat(directory.replica().rulesVersion()).isEqualTo(2);
        }
    }

    @Test
    void aDirectoryWithNoCommandIsStillNewEvenAfterASnapshotAndAKill() throws IOException {
        try (DataDirectory directory = open(other, 2);
                Pipeline pipeline =
                        new Pipeline(new PipelineSettings().manualBlocks(), directory.replica(), directory.journal())) {
            ScriptedGateway.start(pipeline);
            Path request = Files.createFile(other.resolve("snapshot.request"));
            await(() -> !Files.exists(request));
            DataFiles.copy(other, data);
        }
        assertThat(DataFiles.segments(data)).hasSize(1);

        store(data, 1, commands);

        assertThat(History.open(data).snapshots()).hasSize(1);
        try (DataDirectory directory = open(data, 2)) {
            assertThat(directory.firstRulesVersion()).isEqualTo(1);
            assertThat(directory.replica().rulesVersion()).isEqualTo(1);
        }
    }

    @Test
    void theFirstRulesOutliveTheArchivingOfTheFirstSegment() throws IOException {
        store(data, 1, List.of(raise(OPERATOR, 2)));
        store(data, 2, commands);
        archive(1);

        store(data, 2, List.of(SpotCommands.cancelAll(ALICE)));

        Files.move(other.resolve("1"), Segment.at(new DirectoryLayout(data), 1).directory());
        try (DataDirectory directory = open(data, 2)) {
            assertThat(directory.firstRulesVersion()).isEqualTo(1);
        }
    }

    @Test
    void firstRulesThatNoSegmentTellsAreNotGuessed() throws IOException {
        store(data, 1, List.of(raise(OPERATOR, 2)));
        archive(1);
        Segment neverForced = Segment.at(new DirectoryLayout(data), 2);
        Files.createDirectory(neverForced.directory());
        Files.createFile(neverForced.file());

        assertUnusable(() -> open(data, 2), "under which rules the journal began", "archived");
    }

    @Test
    void segmentsThatDisagreeAboutTheFirstRulesAreDamage() throws IOException {
        for (Path path : List.of(data, other)) {
            store(path, path.equals(data) ? 1 : 2, commands);
            store(path, 2, List.of(SpotCommands.cancelAll(ALICE)));
        }
        Path second = DataFiles.segments(data).get(1);
        Files.write(second, Files.readAllBytes(DataFiles.segments(other).get(1)));

        assertThatThrownBy(() -> open(data, 2))
                .isInstanceOf(DamageException.class)
                .hasMessageContainingAll(second.toString(), "rules version 2", "under version 1");
    }

    static Stream<Arguments> commandsAndTheirFormats() {
        DirectBuffer plain = encode("{\"op\":\"fund\",\"account\":\"al\",\"denom\":\"x\",\"amount\":1}");
        DirectBuffer referenced =
                encode("{\"op\":\"fund\",\"account\":\"al\",\"denom\":\"x\",\"amount\":1,\"reference\":\"r\"}");
        return Stream.of(
                Arguments.of("nothing new", plain, 1),
                Arguments.of("a request with nothing new", request(OPERATOR, plain), 1),
                Arguments.of(
                        "a query of a later schema",
                        encode("{\"op\":\"require_rules_version\",\"rules_version\":1}"),
                        1),
                Arguments.of("a raise to the rules in force", raise(OPERATOR, 1), 1),
                Arguments.of("a raise to unknown rules", raise(OPERATOR, Engine.RULES_VERSION + 1), 1),
                Arguments.of("a trader's raise", raise(ALICE, 2), 1),
                Arguments.of(
                        "a trader's raise in the operator's name", request(ALICE, inSchema0(raise(OPERATOR, 2))), 1),
                Arguments.of("a raise that the first release refuses too", inSchema0(raise(OPERATOR, 2)), 1),
                Arguments.of("the operator's raise in a trader's name", request(OPERATOR, raise(ALICE, 2)), 1),
                Arguments.of("a new field", referenced, 2),
                Arguments.of("a request with a new field", request(ALICE, referenced), 2),
                Arguments.of("the operator's raise", raise(OPERATOR, 2), 2),
                Arguments.of("the operator's raise in a request", request(OPERATOR, raise(OPERATOR, 2)), 2));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("commandsAndTheirFormats")
    void theFormatRisesOnlyForWhatItCannotHold(String what, DirectBuffer command, int expected) throws IOException {
        DataFiles.createInFormat1(data);
        store(data, 1, commands);
        assertThat(format()).isEqualTo(1);

        try (DataDirectory directory = open(data, 2)) {
            DataFiles.apply(directory, List.of(SpotCommands.cancelAll(ALICE), command, SpotCommands.cancelAll(ALICE)));
            directory.sync();
            assertThat(format()).as(what).isEqualTo(expected).isEqualTo(directory.formatVersion());
        }
        assertThat(format()).isEqualTo(expected);
    }

    @Test
    void aPipelineRaisesTheFormatToo() throws IOException {
        DataFiles.createInFormat1(data);
        try (DataDirectory directory = open(data, 1);
                Pipeline pipeline =
                        new Pipeline(new PipelineSettings().manualBlocks(), directory.replica(), directory.journal())) {
            ScriptedGateway gateway = ScriptedGateway.start(pipeline);
            gateway.send(commands);
            await(() -> pipeline.counters().released() == commands.size());
            assertThat(format()).isEqualTo(1);

            gateway.send(List.of(raise(OPERATOR, 2)));
            await(() -> pipeline.counters().released() > commands.size());
            assertThat(format()).isEqualTo(2);
        }
    }

    @Test
    void anEmptyDirectoryOfFormat1RisesBeforeItsJournalBeginsUnderLaterRules() throws IOException {
        DataFiles.createInFormat1(data);
        try (DataDirectory directory = open(data, 2)) {
            assertThat(format()).isEqualTo(1);
            directory.journal();
            assertThat(format()).isEqualTo(2);
        }
    }

    /** A folder in the place of the temporary file stops the change of format before it has begun. */
    @Test
    void whatNeedsAHigherFormatIsNotStoredUnlessTheFormatRose() throws IOException {
        DataFiles.createInFormat1(data);
        store(data, 1, commands);
        Path obstacle = Files.createDirectories(data.resolve("format-version.partial/full"));
        try (DataDirectory directory = open(data, 1)) {
            DataFiles.apply(directory, List.of(raise(OPERATOR, 2)));
            assertThatThrownBy(directory::sync).hasMessageContaining("cannot write command");
        }
        DataFiles.delete(obstacle.getParent());

        assertThat(format()).isEqualTo(1);
        assertThat(History.open(data).extent().sequence()).isEqualTo(commands.size());
        assertThat(newestSnapshot().sequence()).isEqualTo(commands.size());
    }

    /** A kill leaves a part of the temporary file, or all of it, or the new format and not yet the command. */
    @Test
    void aChangeOfFormatSurvivesAKillAtEachOfItsSteps() throws IOException {
        DataFiles.createInFormat1(data);
        store(data, 1, commands);
        List<Map.Entry<String, String>> steps = List.of(
                Map.entry("format-version.partial", ""),
                Map.entry("format-version.partial", "2\n"),
                Map.entry("format-version", "2\n"));
        for (int step = 0; step < steps.size(); step++) {
            Path killed = DataFiles.copy(data, other.resolve("step" + step));
            Files.writeString(
                    killed.resolve(steps.get(step).getKey()), steps.get(step).getValue());

            try (DataDirectory directory = open(killed, 2)) {
                assertThat(directory.formatVersion()).isEqualTo(step < 2 ? 1 : 2);
                assertThat(directory.replica().sequence()).isEqualTo(commands.size());
                assertThat(directory.replica().rulesVersion()).isEqualTo(1);
                DataFiles.apply(directory, List.of(raise(OPERATOR, 2)));
            }
            assertThat(killed.resolve("format-version")).hasContent("2");
            assertThat(killed.resolve("format-version.partial")).doesNotExist();
        }
    }

    @Test
    void aSnapshotOfALaterReleaseIsRefusedByNameAndLeftAlone() throws IOException {
        List<DirectBuffer> all = new ArrayList<>(commands);
        all.add(encode("{\"op\":\"fund\",\"account\":\"al\",\"denom\":\"eth\",\"amount\":1,\"reference\":\"r\"}"));
        store(data, 2, all);
        Replica replayed = new Replica();
        all.forEach(command -> replayed.apply(command, 0));
        Snapshot snapshot = newestSnapshot();
        byte[] whole = Files.readAllBytes(snapshot.file());
        int section = new String(whole, US_ASCII).lastIndexOf("references");
        Map<String, Consumer<ByteBuffer>> laterReleases = Map.of(
                "has version 3", bytes -> bytes.putLong(STATE_OFFSET, new SnapshotHeader(3, 2).bytes()),
                "has rules version 3", bytes -> bytes.putLong(STATE_OFFSET, new SnapshotHeader(2, 3).bytes()),
                "has the section xeferences", bytes -> bytes.put(section, (byte) 'x'));

        for (Map.Entry<String, Consumer<ByteBuffer>> later : laterReleases.entrySet()) {
            ByteBuffer content = ByteBuffer.wrap(whole.clone()).order(LITTLE_ENDIAN);
            later.getValue().accept(content);
            snapshot.store(List.of(content.limit(whole.length - Integer.BYTES)));
            Map<Path, Integer> before = DataFiles.contents(data);

            assertUnusable(() -> open(data, 2), snapshot.file().toString(), later.getKey());
            assertUnusable(() -> snapshot.compareWith(replayed), snapshot.file().toString(), later.getKey());
            assertThat(DataFiles.contents(data)).isEqualTo(before);
        }
    }

    private static void assertUnusable(ThrowingCallable action, String... words) {
        assertThatThrownBy(action)
                .hasMessageContainingAll(words)
                .isInstanceOfSatisfying(
                        UncrossException.class,
                        refusal -> assertThat(refusal.exitStatus()).isEqualTo(UncrossException.UNUSABLE));
    }

    private void archive(long first) throws IOException {
        Path segment = Segment.at(new DirectoryLayout(data), first).directory();
        Files.move(segment, other.resolve(Long.toString(first)));
        Files.createFile(Path.of(segment + ".archived"));
    }

    private int format() throws IOException {
        return History.open(data).formatVersion();
    }

    private Snapshot newestSnapshot() throws IOException {
        return History.open(data).snapshots().get(0);
    }

    private static DataDirectory open(Path path, int rulesIfNew) {
        return DataDirectory.open(path, StorageSettings.DEFAULT.withRulesVersion(rulesIfNew), NO_WARNING);
    }

    private static void store(Path path, int rulesIfNew, List<DirectBuffer> commands) {
        try (DataDirectory directory = open(path, rulesIfNew)) {
            DataFiles.apply(directory, commands);
        }
    }

    /** With the names of {@link SpotCommands#setUp()}. */
    private static DirectBuffer encode(String json) {
        Directory names = new Directory();
        Replica replica = new Replica();
        replica.deliverTo((audience, buffer, offset, length) -> names.onEvent(buffer, offset));
        SpotCommands.setUp().forEach(command -> replica.apply(command, 0));
        replica.flush();
        CommandEncoder encoder = new CommandEncoder(names);
        byte[] bytes = new byte[encoder.encode(TextCommand.parse(json))];
        encoder.buffer().getBytes(0, bytes);
        return new UnsafeBuffer(bytes);
    }

    private static DirectBuffer raise(int sender, long rulesVersion) {
        return encode("{\"op\":\"raise_rules_version\",\"sender\":\"%s\",\"rules_version\":%d}"
                .formatted(sender == OPERATOR ? "operator" : "alice", rulesVersion));
    }

    private static DirectBuffer inSchema0(DirectBuffer raise) {
        new MessageHeaderEncoder().wrap(new UnsafeBuffer(raise), 0).version(0);
        return raise;
    }

    private static DirectBuffer request(int sender, DirectBuffer command) {
        UnsafeBuffer buffer = new UnsafeBuffer(new byte[1024]);
        RequestEncoder request = new RequestEncoder().wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder());
        request.sender(sender).stream(1).number(1).putCommand(command, 0, command.capacity());
        return new UnsafeBuffer(buffer, 0, MessageHeaderEncoder.ENCODED_LENGTH + request.encodedLength());
    }
}
