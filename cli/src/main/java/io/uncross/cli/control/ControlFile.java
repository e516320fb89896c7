package io.uncross.cli.control;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Says where a running node takes its operator's requests. Only the directory's owner can read it, and so learn the token.
 *
 * @param port on the loopback address
 * @param directory where the node wrote it, so that a copy of the directory does not lead to the original's node
 */
record ControlFile(int port, String token, Path directory) {
    private static final String NAME = "control";
    private static final int TOKEN_BYTES = 32;
    private static final int MAX_PORT = 65_535;
    private static final int MAX_LENGTH = 8192;
    private static final Pattern CONTENT = Pattern.compile("([0-9]{1,5})\n([0-9a-f]{64})\n(/[^\0]*)\n");

    static ControlFile withNewToken(int port, Path directory) throws IOException {
        byte[] token = new byte[TOKEN_BYTES];
        new SecureRandom().nextBytes(token);
        return new ControlFile(port, HexFormat.of().formatHex(token), directory.toRealPath());
    }

    /** Empty unless a node wrote one in this very directory. That node may since have been killed. */
    static Optional<ControlFile> read(Path directory) throws IOException {
        Matcher content;
        try (InputStream in = Files.newInputStream(directory.resolve(NAME))) {
            content = CONTENT.matcher(new String(in.readNBytes(MAX_LENGTH), UTF_8));
        } catch (NoSuchFileException none) {
            return Optional.empty();
        }
        if (!content.matches() || Integer.parseInt(content.group(1)) > MAX_PORT) {
            return Optional.empty();
        }
        ControlFile file =
                new ControlFile(Integer.parseInt(content.group(1)), content.group(2), Path.of(content.group(3)));
        return Files.exists(file.directory) && Files.isSameFile(file.directory, directory)
                ? Optional.of(file)
                : Optional.empty();
    }

    void write() throws IOException {
        delete();
        Path file = Files.createFile(
                directory.resolve(NAME),
                PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
        Files.writeString(file, port + "\n" + token + "\n" + directory + "\n");
    }

    void delete() throws IOException {
        Files.deleteIfExists(directory.resolve(NAME));
    }

    /** The value of the HTTP header {@code Authorization}. */
    String authorization() {
        return "Bearer " + token;
    }
}
