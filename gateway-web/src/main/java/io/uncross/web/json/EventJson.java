package io.uncross.web.json;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.uncross.protocol.names.Directory;
import io.uncross.protocol.text.MessageWriter;
import java.io.ByteArrayOutputStream;
import org.agrona.DirectBuffer;

/** Gives an event in its text form, with the names that a directory knows. It serves one thread. */
public final class EventJson {
    private final ByteArrayOutputStream text = new ByteArrayOutputStream();
    private final MessageWriter writer;

    public EventJson(Directory directory) {
        writer = new MessageWriter(directory, text);
    }

    public byte[] bytes(DirectBuffer event, int offset) {
        text.reset();
        writer.write(event, offset);
        writer.flush();
        return text.toByteArray();
    }

    /** Its fields alone, without the event's name. */
    public ObjectNode fields(DirectBuffer event, int offset) {
        return JsonValues.read(bytes(event, offset)).without("event");
    }
}
