package io.uncross.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.uncross.protocol.UncrossException;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;

/** The process's standard streams: UTF-8 whatever the locale, and never a write that fails unnoticed. */
public final class Terminal {
    private static final Path OUTPUT = Path.of("/dev/fd/1");
    private static final Path ERROR = Path.of("/dev/fd/2");

    private static final int FILE_TYPE_BITS = 0xF000;
    private static final int PIPE = 0x1000;
    private static final int CHARACTER_DEVICE = 0x2000;
    private static final int SOCKET = 0xC000;

    private Terminal() {}

    /** Whoever read standard output has gone, as {@code head} does. There is nobody left to tell. */
    public static final class PipeClosedException extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    /** Replaces the standard streams. Neither has a buffer, so a command that prints much brings its own. */
    public static void install() {
        System.setOut(new PrintStream(new StandardOutput(), true, UTF_8));
        System.setErr(new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8));
    }

    public static PrintWriter writer(PrintStream stream) {
        return new PrintWriter(stream, true, UTF_8);
    }

    /** Whether standard output may be drawn on with colours and cursor movements. */
    public static boolean outputIsInteractive() {
        return isInteractive(OUTPUT);
    }

    /** Whether standard error may be drawn on. */
    static boolean errorIsInteractive() {
        return isInteractive(ERROR);
    }

    private static boolean isInteractive(Path descriptor) {
        try {
            return !"dumb".equals(System.getenv("TERM"))
                    && fileType(descriptor) == CHARACTER_DEVICE
                    && !Files.isSameFile(descriptor, Path.of("/dev/null"));
        } catch (IOException unknown) {
            return false;
        }
    }

    /** The type bits of a file's mode, or 0 where the system does not tell. */
    private static int fileType(Path descriptor) {
        try {
            return (Integer) Files.getAttribute(descriptor, "unix:mode") & FILE_TYPE_BITS;
        } catch (IOException | UnsupportedOperationException unknown) {
            return 0;
        }
    }

    /** A PrintStream swallows an IOException, so this throws what gets through it. */
    private static final class StandardOutput extends OutputStream {
        private final FileOutputStream out = new FileOutputStream(FileDescriptor.out);

        @Override
        public void write(int value) {
            write(new byte[] {(byte) value}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) {
            try {
                out.write(bytes, offset, length);
            } catch (IOException e) {
                // The exception's own words depend on the locale, so ask what the output is.
                int type = fileType(OUTPUT);
                if (type == PIPE || type == SOCKET) {
                    throw new PipeClosedException();
                }
                throw UncrossException.failed("cannot write the output", e);
            }
        }
    }
}
