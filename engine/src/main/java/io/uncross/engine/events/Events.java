package io.uncross.engine.events;

import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.AcceptedEncoder;
import io.uncross.protocol.sbe.Bool;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.ExplanationEncoder;
import io.uncross.protocol.sbe.ItemList;
import io.uncross.protocol.sbe.ItemResultEncoder;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.sbe.RefusedEncoder;
import java.nio.ByteOrder;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.sbe.MessageEncoderFlyweight;

/** Starts events in the sink, and ends each command with its answer. */
public final class Events {
    private static final int HEADER = MessageHeaderEncoder.ENCODED_LENGTH;
    private static final int FIRST_VERSION = 0;

    private final EventSink sink;
    private final UnsafeBuffer buffer = new UnsafeBuffer(new byte[0]);
    private final RefusedEncoder refused = new RefusedEncoder();
    private final ItemResultEncoder itemResult = new ItemResultEncoder();
    private final ExplanationEncoder explanation = new ExplanationEncoder();
    private boolean answeringQuery;

    public Events(EventSink sink) {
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

    /** Writes the header of an event, and returns where in {@link #bytes()} to write its fields with {@link Wire}. */
    public int open(int templateId, int blockLength, int audience) {
        return open(templateId, FIRST_VERSION, blockLength, audience, 0);
    }

    public byte[] bytes() {
        return sink.bytes();
    }

    /** A query reuses the messages of events as its rows, which are for its sender alone. */
    public void answeringQuery(boolean answering) {
        answeringQuery = answering;
    }

    public void accepted() {
        open(AcceptedEncoder.TEMPLATE_ID, AcceptedEncoder.BLOCK_LENGTH, EventSink.REQUESTER);
    }

    public void refused(Refusal refusal) {
        explain(refusal);
        start(refused, EventSink.REQUESTER).error(refusal.error);
    }

    public void itemDone(ItemList list, int index, long orderId) {
        itemResult(list, index, ErrorCode.NONE, orderId);
    }

    public void itemFailed(ItemList list, int index, Refusal refusal) {
        refusal.locate(list, index);
        explain(refusal);
        itemResult(list, index, refusal.error, 0);
    }

    public static Bool bool(boolean value) {
        return value ? Bool.TRUE : Bool.FALSE;
    }

    private <E extends MessageEncoderFlyweight> E point(E encoder, int body) {
        buffer.wrap(sink.bytes());
        encoder.wrap(buffer, body);
        return encoder;
    }

    private int open(int templateId, int version, int blockLength, int audience, int extra) {
        int offset = sink.claim(answeringQuery ? EventSink.REQUESTER : audience, HEADER + blockLength + extra);
        Wire.putLong(
                sink.bytes(),
                offset,
                ((long) version << 48)
                        | ((long) MessageHeaderEncoder.SCHEMA_ID << 32)
                        | ((long) templateId << 16)
                        | blockLength);
        return offset + HEADER;
    }

    private void itemResult(ItemList list, int index, ErrorCode error, long orderId) {
        start(itemResult, EventSink.REQUESTER)
                .list(list)
                .index(index)
                .error(error)
                .orderId(orderId);
    }

    private void explain(Refusal refusal) {
        int texts = 2 * Short.BYTES + refusal.field.length() + refusal.rule.length();
        start(explanation, EventSink.REQUESTER, texts).list(refusal.list).index(refusal.index);
        Decimals.put(explanation.bound(), refusal.bound, refusal.boundPlaces);
        putAscii(refusal.rule, putAscii(refusal.field, explanation.limit()));
    }

    /** The generated encoder would allocate the text's bytes, and refusals are common. */
    private int putAscii(String text, int offset) {
        explanation.buffer().putShort(offset, (short) text.length(), ByteOrder.LITTLE_ENDIAN);
        return offset + Short.BYTES + explanation.buffer().putStringWithoutLengthAscii(offset + Short.BYTES, text);
    }
}
