package io.uncross.protocol.io;

import io.uncross.protocol.UncrossException;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/**
 * A text file as people save it: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, plain or gzip, with lines
 * that end in LF, CRLF or CR. It streams in constant memory, and hands on what a pipe delivers without waiting for more.
 *
 * <p>It never guesses a code page. All text before a byte that is not valid is delivered, and then an {@link
 * InputException} names the line. Every other failure is an {@link UncrossException} too.
 */
public final class TextInput extends Reader {
    private static final int BUFFER_SIZE = 64 * 1024;
    private static final int SIGNATURE_LENGTH = 4;
    private static final char BYTE_ORDER_MARK = '\uFEFF';

    private final String name;
    private final long size;
    private final Source source;
    private final ByteBuffer bytes;
    private final CharBuffer chars;
    private final StringBuilder line = new StringBuilder();
    private InputStream in;
    private @Nullable CharsetDecoder decoder;
    private boolean ended;
    private long lineBreaks;
    private long lineNumber;
    private char previous = '\n';
    private Runnable beforeRead = () -> {};

    /** Reads a stream, and closes it when closed. Messages call it by the name. */
    public TextInput(String name, InputStream in) {
        this(name, in, 0, BUFFER_SIZE);
    }

    /** Reads bytes that are in memory, with buffers that are no larger than they need be. */
    public TextInput(String name, byte[] text) {
        this(name, new ByteArrayInputStream(text), text.length, Math.min(BUFFER_SIZE, text.length + SIGNATURE_LENGTH));
    }

    private TextInput(String name, InputStream in, long size, int bufferSize) {
        bytes = ByteBuffer.allocate(bufferSize).limit(0);
        chars = CharBuffer.allocate(bufferSize).limit(0);
        this.name = name;
        this.size = size;
        this.source = new Source(in);
        this.in = source;
    }

    public static TextInput open(Path file) {
        try {
            if (Files.isDirectory(file)) {
                throw UncrossException.unusable("cannot read " + file + ": it is a directory");
            }
            long size = Files.size(file);
            return new TextInput(file.toString(), Files.newInputStream(file), size, BUFFER_SIZE);
        } catch (IOException e) {
            throw UncrossException.unusable("cannot read " + file, e);
        }
    }

    /** Opens what a command line names: a file, or standard input for {@code -}. */
    public static TextInput open(String argument) {
        try {
            return argument.equals("-") ? new TextInput("standard input", System.in) : open(Path.of(argument));
        } catch (InvalidPathException e) {
            throw UncrossException.unusable("cannot read " + argument + ": " + e.getReason());
        }
    }

    public String name() {
        return name;
    }

    /** The file's length in bytes, or 0 if that is not known. */
    public long size() {
        return size;
    }

    /** How many of the file's bytes have been read. */
    public long position() {
        return source.position;
    }

    /** Runs an action before each read of the stream, which may have to wait: the time to flush and show progress. */
    public void beforeRead(Runnable action) {
        beforeRead = action;
    }

    /** The next line without its ending, or null after the last. A longer line than {@code maxLength} is refused. */
    public @Nullable String readLine(int maxLength) {
        line.setLength(0);
        lineNumber++;
        while (chars.hasRemaining() || fill()) {
            char next = chars.get();
            boolean afterReturn = previous == '\r';
            countLines(next);
            if (next == '\r' || (next == '\n' && !afterReturn)) {
                return line.toString();
            }
            if (next != '\n') {
                if (line.length() == maxLength) {
                    throw error("the line is longer than " + maxLength + " characters");
                }
                line.append(next);
            }
        }
        return line.isEmpty() ? null : line.toString();
    }

    /** The number of the line that {@link #readLine} returned last, from 1. */
    public long lineNumber() {
        return lineNumber;
    }

    /** A problem with the line that {@link #readLine} returned last. */
    public InputException error(String problem) {
        return new InputException(name, lineNumber, problem);
    }

    @Override
    public int read(char[] target, int offset, int length) {
        if (!chars.hasRemaining() && !fill()) {
            return -1;
        }
        int count = Math.min(length, chars.remaining());
        chars.get(target, offset, count);
        for (int i = offset; i < offset + count; i++) {
            countLines(target[i]);
        }
        return count;
    }

    @Override
    public void close() {
        try {
            in.close();
        } catch (IOException e) {
            throw UncrossException.unusable("cannot read " + name, e);
        }
    }

    private void countLines(char next) {
        if (next == '\r' || (next == '\n' && previous != '\r')) {
            lineBreaks++;
        }
        previous = next;
    }

    /** Decodes at least one more character, unless the text has ended. */
    private boolean fill() {
        try {
            if (decoder != null) {
                return decode(decoder);
            }
            decoder = detect().newDecoder();
            if (decode(decoder) && chars.get(0) == BYTE_ORDER_MARK) {
                chars.get();
            }
            return chars.hasRemaining() || decode(decoder);
        } catch (EOFException e) {
            throw new InputException(name, lineBreaks + 1, "the gzip data is cut short");
        } catch (IOException e) {
            throw UncrossException.unusable("cannot read " + name, e);
        }
    }

    private boolean decode(CharsetDecoder using) throws IOException {
        chars.clear();
        CoderResult result = using.decode(bytes, chars, ended);
        while (chars.position() == 0 && result.isUnderflow() && !ended) {
            bytes.compact();
            int count = in.read(bytes.array(), bytes.position(), bytes.remaining());
            ended = count < 0;
            bytes.position(bytes.position() + Math.max(count, 0)).flip();
            result = using.decode(bytes, chars, ended);
        }
        chars.flip();
        if (!chars.hasRemaining() && result.isError()) {
            String found =
                    HexFormat.of().formatHex(bytes.array(), bytes.position(), bytes.position() + result.length());
            throw new InputException(
                    name,
                    lineBreaks + 1,
                    "0x" + found + " is not valid " + using.charset() + " text; save the file as UTF-8");
        }
        return chars.hasRemaining();
    }

    /** Text starts with a byte-order mark or with ASCII, so its first bytes give a wide encoding away. */
    private Charset detect() throws IOException {
        String signature = peek();
        if (signature.startsWith("1f8b")) {
            in = new GZIPInputStream(in, BUFFER_SIZE);
            signature = peek();
        }
        if (signature.startsWith("504b0304")) {
            throw UncrossException.unusable(name + " is a ZIP archive or a spreadsheet; save its text as a file");
        }
        if (signature.equals("fffe0000") || signature.startsWith("000000", 2)) {
            return Charset.forName("UTF-32LE");
        }
        if (signature.equals("0000feff") || signature.startsWith("000000")) {
            return Charset.forName("UTF-32BE");
        }
        if (signature.startsWith("fffe") || signature.startsWith("00", 2)) {
            return StandardCharsets.UTF_16LE;
        }
        return signature.startsWith("feff") || signature.startsWith("00")
                ? StandardCharsets.UTF_16BE
                : StandardCharsets.UTF_8;
    }

    /** The first bytes in hex digits. They stay to be read. */
    private String peek() throws IOException {
        byte[] signature = in.readNBytes(SIGNATURE_LENGTH);
        PushbackInputStream again = new PushbackInputStream(in, SIGNATURE_LENGTH);
        again.unread(signature);
        in = again;
        return HexFormat.of().formatHex(signature);
    }

    private final class Source extends InputStream {
        private final InputStream stream;
        private long position;

        Source(InputStream stream) {
            this.stream = stream;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
        }

        @Override
        public int read(byte[] target, int offset, int length) throws IOException {
            beforeRead.run();
            int count = stream.read(target, offset, length);
            position += Math.max(count, 0);
            return count;
        }

        /** If gzip heard that a slow pipe has nothing, it would take the end of one member for the end of them all. */
        @Override
        public int available() {
            return 1;
        }

        @Override
        public void close() throws IOException {
            stream.close();
        }
    }
}
