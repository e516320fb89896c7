package io.uncross.engine.fuzz;

import io.uncross.engine.Engine;
import io.uncross.engine.conformance.Scenario;
import io.uncross.engine.events.EventLog;
import io.uncross.protocol.names.Directory;
import io.uncross.protocol.text.CommandEncoder;
import io.uncross.protocol.text.TextCommand;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.agrona.ExpandableArrayBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** For Jazzer: the engine stands any messages that the validator lets through. Each follows its 16-bit length. */
public final class WireTarget {
    private WireTarget() {}

    public static void fuzzerInitialize(String[] corpus) throws IOException {
        Seeds.write(Path.of(corpus[0]), seeds());
    }

    public static void fuzzerTestOneInput(byte[] input) {
        UnsafeBuffer frames = new UnsafeBuffer(input);
        EnginePair twins = new EnginePair();
        int at = 0;
        while (at + Short.BYTES <= input.length) {
            int start = at + Short.BYTES;
            at = Math.min(input.length, start + Short.toUnsignedInt(frames.getShort(at, ByteOrder.LITTLE_ENDIAN)));
            UnsafeBuffer message = new UnsafeBuffer(input, start, at - start); // A read past its end throws.
            if (EnginePair.VALIDATOR.isValid(message, 0, message.capacity())) {
                twins.apply(message, 0, (audience, event, offset, length) -> {});
            }
        }
        twins.finish();
    }

    static List<byte[]> seeds() {
        return Seeds.scenarios().stream().map(WireTarget::frames).toList();
    }

    private static byte[] frames(Scenario scenario) {
        EventLog events = new EventLog();
        Engine engine = new Engine(events);
        Directory directory = new Directory();
        CommandEncoder encoder = new CommandEncoder(directory);
        ExpandableArrayBuffer frames = new ExpandableArrayBuffer();
        int end = 0;
        for (TextCommand command : scenario.commands()) {
            int length = encoder.encode(command);
            frames.putShort(end, (short) length, ByteOrder.LITTLE_ENDIAN);
            frames.putBytes(end + Short.BYTES, encoder.buffer(), 0, length);
            end += Short.BYTES + length;
            engine.apply(encoder.buffer(), 0);
            events.drain((audience, event, offset, eventLength) -> directory.onEvent(event, offset));
        }
        return Arrays.copyOf(frames.byteArray(), end);
    }
}
