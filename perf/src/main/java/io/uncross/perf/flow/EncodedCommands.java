package io.uncross.perf.flow;

import io.uncross.protocol.Templates;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.sbe.BeginBlockEncoder;
import io.uncross.protocol.sbe.EndBlockEncoder;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.agrona.BitUtil;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Commands that were encoded beforehand, so that a measurement leaves out the making of them. */
public final class EncodedCommands implements CommandSink {
    /** A command follows its length, and starts on a multiple of this. */
    private static final int PREFIX = Long.BYTES;

    private static final int MAX_BYTES = 1 << 30;

    private final UnsafeBuffer buffer = new UnsafeBuffer(new byte[64 * 1024]);
    private int end;
    private int commands;

    public static EncodedCommands read(Path file) throws IOException {
        EncodedCommands encoded = new EncodedCommands();
        encoded.buffer.wrap(Files.readAllBytes(file));
        encoded.end = encoded.buffer.capacity();
        encoded.forEach(encoded::count);
        return encoded;
    }

    public void write(Path file) throws IOException {
        try (OutputStream out = Files.newOutputStream(file)) {
            out.write(buffer.byteArray(), 0, end);
        }
    }

    @Override
    public void accept(DirectBuffer command, int offset, int length) {
        int frame = end;
        end = frame + PREFIX + BitUtil.align(length, PREFIX);
        if (end > MAX_BYTES) {
            throw UncrossException.unusable("the flow is too long: its commands take more than 1 GiB");
        }
        if (end > buffer.capacity()) {
            buffer.wrap(Arrays.copyOf(buffer.byteArray(), BitUtil.findNextPositivePowerOfTwo(end)));
        }
        buffer.putInt(frame, length);
        buffer.putBytes(frame + PREFIX, command, offset, length);
        count(command, offset, length);
    }

    public void clear() {
        end = 0;
        commands = 0;
    }

    /** How many commands it holds, not counting begin_block and end_block. */
    public int commands() {
        return commands;
    }

    public void forEach(CommandSink sink) {
        for (int at = first(); has(at); at = next(at)) {
            sink.accept(buffer, at, length(at));
        }
    }

    public DirectBuffer buffer() {
        return buffer;
    }

    /** The offset of the first command in {@link #buffer()}. */
    public int first() {
        return PREFIX;
    }

    public boolean has(int offset) {
        return offset < end;
    }

    public int length(int offset) {
        return buffer.getInt(offset - PREFIX);
    }

    public int next(int offset) {
        return offset + BitUtil.align(length(offset), PREFIX) + PREFIX;
    }

    private void count(DirectBuffer command, int offset, int length) {
        int template = Templates.templateId(command, offset);
        if (template != BeginBlockEncoder.TEMPLATE_ID && template != EndBlockEncoder.TEMPLATE_ID) {
            commands++;
        }
    }
}
