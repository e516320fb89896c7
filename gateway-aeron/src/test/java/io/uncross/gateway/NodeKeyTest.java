package io.uncross.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.uncross.protocol.session.VerifyingKey;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NodeKeyTest {
    @TempDir
    private Path folder;

    @Test
    void itIsMadeOnceForItsOwnerAloneWhateverAKillLeftBehind() throws IOException {
        Files.writeString(folder.resolve("node.key.partial"), "-----BEGIN");
        Files.writeString(folder.resolve("node.key.pub"), "of a key that never got its name");
        assertThat(NodeKey.find(folder)).isEmpty();

        VerifyingKey key = NodeKey.ensure(folder).publicKey();

        assertThat(NodeKey.ensure(folder).publicKey()).isEqualTo(key);
        assertThat(VerifyingKey.read(folder.resolve("node.key.pub"))).isEqualTo(key);
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("node.key", "node.key.pub");
        assertThat(Files.getPosixFilePermissions(folder.resolve("node.key")))
                .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    }

    @Test
    void aDamagedKeyIsNamedAndNeverReplaced() throws IOException {
        Path file = Files.writeString(folder.resolve("node.key"), "damaged");

        assertThatThrownBy(() -> NodeKey.ensure(folder)).hasMessageContaining(file + " is not");
        assertThat(file).hasContent("damaged");
    }
}
