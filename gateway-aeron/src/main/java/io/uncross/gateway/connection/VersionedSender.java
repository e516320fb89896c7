package io.uncross.gateway.connection;

import io.uncross.protocol.schema.MessageTranslator;
import io.uncross.protocol.schema.Schema;
import io.uncross.transport.FramedConnection;
import io.uncross.transport.MessageBuffer;
import org.agrona.DirectBuffer;

/** Sends messages to one client as its version of the schema has them. All that follows the challenge passes here. */
final class VersionedSender {
    private final FramedConnection link;
    private final MessageTranslator translator;

    /** Until the logon says more, it is the version that every client reads. */
    private int version;

    VersionedSender(FramedConnection link, MessageTranslator translator) {
        this.link = link;
        this.translator = translator;
    }

    int version() {
        return version;
    }

    void useVersion(int agreed) {
        version = agreed;
    }

    void send(DirectBuffer message, int offset, int length) {
        if (version == Schema.VERSION || translator.isReadableIn(version, message, offset)) {
            link.send(message, offset, length);
            return;
        }
        int translatedLength = translator.translate(version, message, offset);
        if (translatedLength > 0) {
            link.send(translator.buffer(), 0, translatedLength);
        }
    }

    void send(MessageBuffer messages) {
        if (version == Schema.VERSION || areReadable(messages)) {
            link.send(messages);
            return;
        }
        for (int at = messages.first(); messages.has(at); at = messages.next(at)) {
            send(messages.buffer(), at, messages.length(at));
        }
    }

    private boolean areReadable(MessageBuffer messages) {
        for (int at = messages.first(); messages.has(at); at = messages.next(at)) {
            if (!translator.isReadableIn(version, messages.buffer(), at)) {
                return false;
            }
        }
        return true;
    }
}
