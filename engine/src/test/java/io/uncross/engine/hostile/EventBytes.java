package io.uncross.engine.hostile;

import io.uncross.engine.events.EventLog;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.agrona.DirectBuffer;

/** The events of one command, each with its audience, to compare two engines by. */
final class EventBytes implements EventLog.Reader {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private final List<Integer> audiences = new ArrayList<>();

    @Override
    public void onEvent(int audience, DirectBuffer buffer, int offset, int length) {
        byte[] event = new byte[length];
        buffer.getBytes(offset, event);
        bytes.writeBytes(event);
        audiences.add(audience);
    }

    boolean isSameAs(EventBytes other) {
        return audiences.equals(other.audiences) && Arrays.equals(bytes.toByteArray(), other.bytes.toByteArray());
    }
}
