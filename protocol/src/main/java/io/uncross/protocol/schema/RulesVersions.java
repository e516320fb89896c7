package io.uncross.protocol.schema;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.RaiseRulesVersionDecoder;
import io.uncross.protocol.sbe.RequestDecoder;
import org.agrona.DirectBuffer;

/**
 * The versions of the rules, and the version of the schema that each came with.
 *
 * <p>A release refuses a raise to rules that it lacks, but journals it, and every later release must refuse those bytes
 * too. So new rules always come with a new version of the schema, and a raise to them counts only if its header has at
 * least that version. No earlier release can have journaled such a header.
 */
public final class RulesVersions {
    public static final int FIRST = 1;
    public static final int NEWEST = 2;

    /** What {@link #askedByOperator} gives for any other message. */
    public static final long NONE = 0;

    /** By version of the rules, from the first. */
    private static final int[] FIRST_SCHEMA = {0, 1};

    private static final int HEADER = MessageHeaderDecoder.ENCODED_LENGTH;
    private static final int ENVELOPE = HEADER + RequestDecoder.BLOCK_LENGTH + RequestDecoder.commandHeaderLength();

    private RulesVersions() {}

    /** The least version in the header of a raise to these rules. It is 0 for rules that this release lacks. */
    public static int schemaOf(long rules) {
        return rules >= FIRST && rules <= NEWEST ? FIRST_SCHEMA[(int) rules - FIRST] : 0;
    }

    /**
     * The rules that a well-formed message asks for, if it is the operator's {@code raise_rules_version}, bare or in the
     * operator's request. Every release refuses anybody else's raise alike.
     */
    public static long askedByOperator(DirectBuffer buffer, int offset) {
        int command = Templates.templateId(buffer, offset) == RequestDecoder.TEMPLATE_ID ? offset + ENVELOPE : offset;
        boolean raises = Templates.templateId(buffer, command) == RaiseRulesVersionDecoder.TEMPLATE_ID
                && Templates.sender(buffer, offset) == Templates.OPERATOR
                && Templates.sender(buffer, command) == Templates.OPERATOR;
        return raises
                ? buffer.getLong(
                        command + HEADER + RaiseRulesVersionDecoder.rulesVersionEncodingOffset(), LITTLE_ENDIAN)
                : NONE;
    }
}
