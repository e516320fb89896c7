package io.uncross.engine.command;

import io.uncross.protocol.sbe.MessageHeaderDecoder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.sbe.MessageDecoderFlyweight;

/** The message being applied. A handler reads it through a decoder of its own. */
public final class Command {
    /** Where the first field is in {@link #fields()}. */
    public static final int BODY = MessageHeaderDecoder.ENCODED_LENGTH;

    private static final DirectBuffer EMPTY = new UnsafeBuffer(new byte[0]);

    private final FieldReader fields = new FieldReader();

    private DirectBuffer buffer = EMPTY;
    private int offset;
    private int templateId;
    private int sender;
    private long sequence;
    private boolean mayShareFees;

    public Command wrap(DirectBuffer buffer, int offset) {
        if (this.buffer != buffer) {
            this.buffer = buffer;
        }
        this.offset = offset;
        templateId = fields.wrap(buffer, offset).getUnsignedShort(MessageHeaderDecoder.templateIdEncodingOffset());
        sender = fields.getInt(BODY);
        mayShareFees = true;
        return this;
    }

    /** Gives it its place in the journal. */
    public Command numbered(long journalSequence) {
        sequence = journalSequence;
        return this;
    }

    /** For a command whose key may name no fee recipient but its own account. */
    public void forbidSharingFees() {
        mayShareFees = false;
    }

    /** Whether an order that it places may pay its fee share to another account than the sender. */
    public boolean mayShareFees() {
        return mayShareFees;
    }

    public int templateId() {
        return templateId;
    }

    /** The version of the schema in its header. */
    public int schemaVersion() {
        return fields.getUnsignedShort(MessageHeaderDecoder.versionEncodingOffset());
    }

    /** Its place in the journal. For a query, that of the last command before it. */
    public long sequence() {
        return sequence;
    }

    public int sender() {
        return sender;
    }

    /** The message from its header on. */
    public FieldReader fields() {
        return fields;
    }

    public <D extends MessageDecoderFlyweight> D as(D decoder) {
        int blockLength = fields.getUnsignedShort(MessageHeaderDecoder.blockLengthEncodingOffset());
        decoder.wrap(buffer, offset + BODY, blockLength, schemaVersion());
        return decoder;
    }

    /** The items of a repeating group, each read while the decoder stands on it. */
    public static <G, T> List<T> listOf(Iterable<G> group, Function<G, T> item) {
        List<T> items = new ArrayList<>();
        group.forEach(entry -> items.add(item.apply(entry)));
        return items;
    }
}
