package io.uncross.cli;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.uncross.client.Client;
import io.uncross.client.SessionOptions;
import io.uncross.engine.pipeline.SpotCommands;
import io.uncross.journal.Backup;
import io.uncross.journal.DataDirectory;
import io.uncross.journal.History;
import io.uncross.journal.StorageSettings;
import io.uncross.replay.PastState;
import io.uncross.replay.Progress;
import io.uncross.replay.Verifier;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.OptionalLong;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.AnnotatedElementContext;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.io.TempDirFactory;

/** {@code backup} and {@code archive} beside a real node, whose journal has many segments. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class StorageCommandsTest {
    private static final String PAY = "{\"op\":\"fund\",\"account\":\"ann\",\"denom\":\"usdt\",\"amount\":\"7\"}";

    @TempDir
    Path folder;

    /** In memory where the machine allows, so that the segments move to another file system. */
    @TempDir(factory = OtherFileSystem.class)
    Path cold;

    @Test
    void aNodeStartsDespiteOldDamageWhichABackupMendsAndIsThenArchivedWhileItRuns() throws Exception {
        Path data = folder.resolve("data");
        Path backup = folder.resolve("backup");
        try (DataDirectory directory =
                DataDirectory.open(data, new StorageSettings(20_000, 30_000), Assertions::fail)) {
            SpotCommands.flow(1, 3000).forEach(command -> directory.apply(command, 0, command.capacity()));
        }
        Backup.copy(data, backup, Assertions::fail);
        Path first = Path.of("journal", "00000000000000000001", "19700101F.cq4");
        byte[] bytes = Files.readAllBytes(data.resolve(first));
        bytes[bytes.length / 2] ^= 1;
        Files.write(data.resolve(first), bytes);

        try (ServedNode node = new ServedNode(data, "127.0.0.1:0");
                Client client = Client.connect(SessionOptions.to(node.address.toString())
                        .key(node.operatorKey)
                        .connectTimeout(Duration.ofMinutes(1)))) {
            assertThat(client.send(PAY).join().ok()).isTrue();
            assertThat(faultOf(data)).contains(data.resolve(first).toString(), "checksum");
            Files.copy(backup.resolve(first), data.resolve(first), REPLACE_EXISTING);

            assertThat(Cli.output("archive", data.toString(), cold.toString()))
                    .contains(cold.toRealPath().resolve("00000000000000000001").toString());
            assertThat(client.send(PAY).join().ok()).isTrue();
            assertThat(Cli.output("backup", data.toString(), backup.toString()))
                    .contains("is a verified copy")
                    .doesNotContain("archived");
        }

        assertThat(folder.resolve("serve.log")).content().contains("damaged segment: " + data.resolve(first));
        assertThat(data.resolve(first)).doesNotExist();
        assertThat(faultOf(backup)).isNull();
        assertThat(backup.resolve("operator.key")).hasSameBinaryContentAs(data.resolve("operator.key"));
        assertThat(backup.resolve("node.key")).hasSameBinaryContentAs(data.resolve("node.key"));
        ByteArrayOutputStream state = new ByteArrayOutputStream();
        PastState.write(new PastState(History.open(backup), Progress.NONE).atEnd(), state);
        assertThat(new ObjectMapper()
                        .readTree(state.toByteArray())
                        .at("/wallets/ann/usdt")
                        .asLong())
                .isEqualTo(14);
    }

    private static String faultOf(Path directory) throws IOException {
        return new Verifier(History.open(directory), Progress.NONE)
                .verify(OptionalLong.empty(), null)
                .fault();
    }

    static final class OtherFileSystem implements TempDirFactory {
        @Override
        public Path createTempDirectory(AnnotatedElementContext element, ExtensionContext context) throws IOException {
            Path memory = Path.of("/dev/shm");
            return Files.isWritable(memory)
                    ? Files.createTempDirectory(memory, "archive")
                    : Files.createTempDirectory("archive");
        }
    }
}
