package io.uncross.web.json;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Supplier;

/** A stream of messages that sockets subscribe to. A message is written once, however many get it. */
public final class Topic {
    /** It must not subscribe or unsubscribe during a call. */
    public interface TopicReader {
        void send(byte[] message);
    }

    private final Set<TopicReader> readers = new LinkedHashSet<>();

    public void add(TopicReader reader) {
        readers.add(reader);
    }

    public void remove(TopicReader reader) {
        readers.remove(reader);
    }

    public boolean hasReaders() {
        return !readers.isEmpty();
    }

    public void publish(byte[] message) {
        readers.forEach(reader -> reader.send(message));
    }

    /** Makes the message only if somebody reads it. */
    public void publish(Supplier<ObjectNode> message) {
        if (hasReaders()) {
            publish(JsonValues.bytes(message.get()));
        }
    }
}
