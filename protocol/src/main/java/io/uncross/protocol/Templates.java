package io.uncross.protocol;

import io.uncross.protocol.sbe.CloseStreamDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.OpenStreamDecoder;
import io.uncross.protocol.sbe.QueryDecoder;
import io.uncross.protocol.sbe.RefusedRequestDecoder;
import io.uncross.protocol.sbe.RequestDecoder;
import io.uncross.protocol.sbe.ShowBookPageDecoder;
import io.uncross.protocol.sbe.SuspendStreamsDecoder;
import java.nio.ByteOrder;
import org.agrona.DirectBuffer;

/** What every message has in common: its header, and the range of template ids that tells its role. */
public final class Templates {
    /** The account id of the operator. */
    public static final int OPERATOR = 0;

    /** The longest command, in bytes with its header. */
    public static final int MAX_COMMAND_LENGTH = 127 * 1024;

    /** The most items that one command may have, over all its lists. */
    public static final int MAX_BATCH_ITEMS = 1000;

    /** The last second of the year 9999. No time or duration is greater. */
    public static final long MAX_TIME = 253_402_300_799L;

    private Templates() {}

    public static int templateId(DirectBuffer buffer, int offset) {
        int at = offset + MessageHeaderDecoder.templateIdEncodingOffset();
        return Short.toUnsignedInt(buffer.getShort(at, ByteOrder.LITTLE_ENDIAN));
    }

    /** The sender of a command or query, which is always its first field. */
    public static int sender(DirectBuffer buffer, int offset) {
        return buffer.getInt(offset + MessageHeaderDecoder.ENCODED_LENGTH, ByteOrder.LITTLE_ENDIAN);
    }

    /** A command may change state, and is journaled. */
    public static boolean isCommand(int templateId) {
        return templateId >= 1 && templateId < 200;
    }

    /** A query changes nothing, and is not journaled. */
    public static boolean isQuery(int templateId) {
        return templateId >= 200 && templateId < 250;
    }

    /** An envelope carries a session's command or query. It has no text form. */
    public static boolean isEnvelope(int templateId) {
        return templateId == RequestDecoder.TEMPLATE_ID || templateId == QueryDecoder.TEMPLATE_ID;
    }

    /** Whether only a gateway may send it, about its sessions. */
    public static boolean isGatewayOnly(int templateId) {
        return isEnvelope(templateId)
                || templateId == OpenStreamDecoder.TEMPLATE_ID
                || templateId == CloseStreamDecoder.TEMPLATE_ID
                || templateId == SuspendStreamsDecoder.TEMPLATE_ID
                || templateId == ShowBookPageDecoder.TEMPLATE_ID
                || templateId == RefusedRequestDecoder.TEMPLATE_ID;
    }

    /** An event is part of the digest if a command caused it. A row never is. */
    public static boolean isEvent(int templateId) {
        return templateId >= 300 && templateId < 400;
    }
}
