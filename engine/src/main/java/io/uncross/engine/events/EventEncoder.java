package io.uncross.engine.events;

import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.Bool;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.sbe.MessageEncoderFlyweight;

/** Starts events in the sink: it writes the header, and the caller writes the fields. */
public final class EventEncoder {
    private static final int HEADER = MessageHeaderEncoder.ENCODED_LENGTH;
    private static final int FIRST_VERSION = 0;

    private final EventSink sink;
    private final UnsafeBuffer buffer = new UnsafeBuffer(new byte[0]);

    /** The array of the latest event. */
    private byte[] bytes = {};

    private boolean answeringQuery;

    public EventEncoder(EventSink sink) {
        this.sink = sink;
    }

    /** Writes the header of an event and points the encoder at its body. The caller sets every field. */
    public <E extends MessageEncoderFlyweight> E start(E encoder, int audience) {
        return start(encoder, audience, 0);
    }

    /** The same, for an event with {@code extra} bytes of groups or text behind its fields. */
    public <E extends MessageEncoderFlyweight> E start(E encoder, int audience, int extra) {
        return point(
                encoder,
                open(encoder.sbeTemplateId(), encoder.sbeSchemaVersion(), encoder.sbeBlockLength(), audience, extra));
    }

    /** Starts an event of version 0 with the encoder of a later version, whose later fields the caller leaves alone. */
    public <E extends MessageEncoderFlyweight> E startInFirstForm(E encoder, int blockLength, int audience) {
        return point(encoder, open(encoder.sbeTemplateId(), blockLength, audience));
    }

    /** Writes the header of an event, and returns where in {@link #bytes()} to write its fields with {@link EventFields}. */
    public int open(int templateId, int blockLength, int audience) {
        return open(templateId, FIRST_VERSION, blockLength, audience, 0);
    }

    public byte[] bytes() {
        return bytes;
    }

    /** A query reuses the messages of events as its rows, which are for its sender alone. */
    public void answeringQuery(boolean answering) {
        answeringQuery = answering;
    }

    public static Bool bool(boolean value) {
        return value ? Bool.TRUE : Bool.FALSE;
    }

    private <E extends MessageEncoderFlyweight> E point(E encoder, int body) {
        buffer.wrap(bytes);
        encoder.wrap(buffer, body);
        return encoder;
    }

    /** The same, for an event of any version, with {@code extra} bytes behind its fields. */
    public int open(int templateId, int version, int blockLength, int audience, int extra) {
        EventSink target = sink;
        int offset = target.claim(answeringQuery ? EventSink.REQUESTER : audience, HEADER + blockLength + extra);
        byte[] out = target.bytes();
        if (bytes != out) {
            bytes = out;
        }
        EventFields.putLong(
                out,
                offset,
                ((long) version << 48)
                        | ((long) MessageHeaderEncoder.SCHEMA_ID << 32)
                        | ((long) templateId << 16)
                        | blockLength);
        if ((version > FIRST_VERSION || !Templates.isEvent(templateId)) && sink instanceof DigestingSink digesting) {
            digesting.onRowOrLaterVersion(offset);
        }
        return offset + HEADER;
    }
}
