package io.uncross.protocol.io;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads the small files whose content is ASCII, such as keys and certificates, however an editor or a shell saved them. */
public final class AsciiFiles {
    private static final int MAX_BYTES = 1 << 20;

    private AsciiFiles() {}

    /** Leaves out every byte that is 0 or not ASCII, and so a byte-order mark, and the padding of UTF-16 and UTF-32. */
    public static String read(Path file) throws IOException {
        StringBuilder text = new StringBuilder();
        try (InputStream in = Files.newInputStream(file)) {
            for (byte next : in.readNBytes(MAX_BYTES)) {
                if (next > 0) {
                    text.append((char) next);
                }
            }
        }
        return text.toString();
    }
}
