package io.uncross.replay;

import io.uncross.protocol.Templates;
import io.uncross.protocol.names.Directory;
import io.uncross.protocol.sbe.BeginBlockDecoder;
import io.uncross.protocol.sbe.EndBlockDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.RequestDecoder;
import io.uncross.protocol.schema.MessageType;
import io.uncross.protocol.schema.Schema;
import org.agrona.DirectBuffer;

/**
 * What a command of the journal is, and who sent it, with a session's envelope taken off.
 *
 * @param offset of the command itself in its buffer
 * @param sender the account in whose name it acts
 * @param session the account of the key that sent it; with no session, the sender
 */
public record JournalCommand(int template, int offset, int sender, int session) {
    public static JournalCommand at(DirectBuffer buffer, int offset) {
        int inner = offset;
        if (Templates.templateId(buffer, offset) == RequestDecoder.TEMPLATE_ID) {
            inner = new RequestDecoder()
                            .wrapAndApplyHeader(buffer, offset, new MessageHeaderDecoder())
                            .limit()
                    + RequestDecoder.commandHeaderLength();
        }
        return new JournalCommand(
                Templates.templateId(buffer, inner),
                inner,
                Templates.sender(buffer, inner),
                Templates.sender(buffer, offset));
    }

    public String op() {
        MessageType type = Schema.get().message(template);
        return type == null ? "#" + template : type.name();
    }

    public boolean isBlockBoundary() {
        return template == BeginBlockDecoder.TEMPLATE_ID || template == EndBlockDecoder.TEMPLATE_ID;
    }

    /** Who sent it, in words, such as "the operator for alice". */
    public String describeSender(Directory names) {
        if (session != Templates.OPERATOR) {
            return names.accountName(session);
        }
        return sender == Templates.OPERATOR ? "the operator" : "the operator for " + names.accountName(sender);
    }
}
