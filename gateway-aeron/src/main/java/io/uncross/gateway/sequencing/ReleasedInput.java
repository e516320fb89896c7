package io.uncross.gateway.sequencing;

import io.uncross.protocol.Templates;
import org.agrona.DirectBuffer;

/** The command or query whose events are being released. It is valid until the next {@link #read}. */
public final class ReleasedInput {
    private int template;
    private boolean command;
    private long sequence;
    private long stream;
    private long number;
    private int sender;
    private int length;

    public void read(long inputSequence, DirectBuffer buffer, int offset, int inputLength) {
        length = inputLength;
        sender = Templates.sender(buffer, offset);
        template = Templates.templateId(buffer, offset);
        command = Templates.isCommand(template);
        sequence = inputSequence;
        stream = RequestEnvelope.stream(buffer, offset);
        number = RequestEnvelope.number(buffer, offset);
    }

    public int template() {
        return template;
    }

    public int sender() {
        return sender;
    }

    public int length() {
        return length;
    }

    public boolean isCommand() {
        return command;
    }

    /** A command's place in the journal. For a query it is that of the last command before it. */
    public long sequence() {
        return sequence;
    }

    /** Whether a session sent it, and not the block clock or the gateway itself. */
    public boolean isRequest() {
        return stream != RequestEnvelope.NO_STREAM;
    }

    public long stream() {
        return stream;
    }

    /** The request's number in its stream. */
    public long number() {
        return number;
    }
}
