package io.uncross.journal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.uncross.engine.pipeline.Pipeline;
import io.uncross.engine.pipeline.PipelineSettings;
import io.uncross.engine.pipeline.ScriptedGateway;
import io.uncross.engine.pipeline.ScriptedGateway.Released;
import io.uncross.engine.pipeline.SpotCommands;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.agrona.DirectBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HistoryTest {
    @TempDir
    Path data;

    @Test
    void anyStretchOfEventsCanBeDerivedAgain() throws IOException {
        List<DirectBuffer> commands = SpotCommands.flow(1, 600);
        int atSnapshot = SpotCommands.flow(1, 300).size();
        List<Released> all = ScriptedGateway.expected(commands);
        try (DataDirectory directory = DataDirectory.open(data, warning -> {})) {
            DataFiles.apply(directory, commands.subList(0, atSnapshot));
            directory.snapshot();
            DataFiles.apply(directory, commands.subList(atSnapshot, commands.size()));
            directory.sync();

            for (int after : new int[] {0, 17, atSnapshot - 1, atSnapshot, atSnapshot + 1, 500}) {
                assertThat(derive(after, 500)).isEqualTo(all.subList(indexOf(all, after + 1), indexOf(all, 501)));
            }
        }
    }

    @Test
    void aReaderBesideABusyNodeSeesAWholeAndGrowingPrefix() throws IOException {
        List<DirectBuffer> commands = SpotCommands.flow(2, 20_000);
        try (DataDirectory directory = DataDirectory.open(data, new StorageSettings(200_000, 300_000), warning -> {});
                Pipeline pipeline = new Pipeline(
                        new PipelineSettings().manualBlocks().ringSlots(4), directory.replica(), directory.journal())) {
            ScriptedGateway gateway = ScriptedGateway.start(pipeline);
            CompletableFuture<Void> sending = CompletableFuture.runAsync(() -> gateway.send(commands));
            long end = 0;
            while (end < commands.size() && pipeline.isRunning()) {
                long released = pipeline.counters().released();
                History history = History.open(data);
                end = history.extent().sequence();
                assertThat(end).isGreaterThanOrEqualTo(released);
                try (Replay replay = history.fromSnapshot(end, replica -> true, end)) {
                    while (replay.next()) {
                        replay.apply();
                    }
                    assertThat(DataFiles.describe(replay.replica())).isEqualTo(DataFiles.unbroken(commands, end));
                }
            }
            sending.join();
        }
    }

    @Test
    void whatIsNotADataDirectoryIsRefusedAndLeftAlone() {
        assertThatThrownBy(() -> History.open(data)).hasMessageContaining("is not a data directory");
        assertThatThrownBy(() -> History.open(data.resolve("absent"))).hasMessageContaining("no such directory");
        assertThat(data).isEmptyDirectory();
    }

    private List<Released> derive(long after, long upTo) throws IOException {
        List<Released> derived = new ArrayList<>();
        History.open(data).replay(after, upTo, new History.Listener() {
            @Override
            public void onCommand(long sequence, DirectBuffer buffer, int offset, int length) {
                derived.add(Released.input(sequence, sequence - 1, buffer, offset, length));
            }

            @Override
            public void onEvent(int audience, DirectBuffer buffer, int offset, int length) {
                derived.add(Released.event(audience, buffer, offset, length));
            }
        });
        return derived;
    }

    private static int indexOf(List<Released> all, long sequence) {
        return all.stream().map(Released::sequence).toList().indexOf(sequence);
    }
}
