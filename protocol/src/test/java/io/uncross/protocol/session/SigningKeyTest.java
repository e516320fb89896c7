package io.uncross.protocol.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SigningKeyTest {
    @TempDir
    private Path folder;

    @Test
    void aKeyIsWrittenForItsOwnerAloneAndNeverOverAnother() throws Exception {
        Path file = folder.resolve("alice.key");
        SigningKey key = SigningKey.generate();

        key.write(file);

        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("rw-------");
        assertThatThrownBy(() -> SigningKey.generate().write(file)).hasMessageContaining("already exists");
        assertThat(SigningKey.read(file).publicKey()).isEqualTo(key.publicKey());
        assertThat(VerifyingKey.read(folder.resolve("alice.key.pub"))).isEqualTo(key.publicKey());
        assertThatThrownBy(() -> SigningKey.read(folder.resolve("alice.key.pub")))
                .hasMessageContaining("without .pub");
    }

    @Test
    void theFirstTestKeyOfRfc8032GivesItsPublicKey() throws Exception {
        byte[] der = HexFormat.of()
                .parseHex("302e020100300506032b657004220420"
                        + "9d61b19deffd5a60ba844af492ec2cc44449c5697b326919703bac031cae7f60");
        Path file = Files.writeString(
                folder.resolve("rfc.key"),
                "-----BEGIN PRIVATE KEY-----\r\n" + Base64.getEncoder().encodeToString(der)
                        + "\r\n-----END PRIVATE KEY-----");

        VerifyingKey key = SigningKey.read(file).publicKey();

        assertThat(key).hasToString("d75a980182b10ab7d54bfed3c964073a0ee172f3daa62325af021a68f707511a");
        assertThat(key.isSound()).isTrue();
        assertThat(VerifyingKey.ANONYMOUS.isSound()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void bothKeysAreReadAsWindowsSavesThem(String encoding) throws Exception {
        Path file = folder.resolve("alice.key");
        SigningKey key = SigningKey.generate();
        key.write(file);
        for (Path each : List.of(file, SigningKey.publicFile(file))) {
            Files.writeString(each, "\uFEFF" + Files.readString(each).replace("\n", "\r\n"), Charset.forName(encoding));
        }

        assertThat(SigningKey.read(file).publicKey()).isEqualTo(key.publicKey());
        assertThat(VerifyingKey.read(SigningKey.publicFile(file))).isEqualTo(key.publicKey());
    }
}
