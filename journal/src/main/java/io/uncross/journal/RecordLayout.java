package io.uncross.journal;

import org.agrona.BitUtil;

/**
 * The layout of a record, which is one Chronicle document. Little endian, and padded with zeros to four bytes.
 *
 * <pre>
 *   0 CRC32C of all that follows   4 kind   8 sequence   16 value   24 length of the body   28 body
 *
 *   kind       sequence                   value                         body
 *   START      the segment's first        the journal's first rules     none
 *   COMMANDS   the first command's        the count of commands         each command after its int32 length
 *   DIGEST     of an earlier command      the event digest after it     none
 * </pre>
 */
final class RecordLayout {
    static final int START = 1;
    static final int COMMANDS = 2;
    static final int DIGEST = 3;

    static final int CHECKSUM = 0;
    static final int KIND = CHECKSUM + Integer.BYTES;
    static final int SEQUENCE = KIND + Integer.BYTES;
    static final int VALUE = SEQUENCE + Long.BYTES;
    static final int BODY_LENGTH = VALUE + Long.BYTES;
    static final int BODY = BODY_LENGTH + Integer.BYTES;

    static final int MAX_LENGTH = 256 * 1024;

    /** What comes before each command in a body. */
    static final int COMMAND_PREFIX = Integer.BYTES;

    /** What Chronicle puts before each document, and aligns documents to. */
    static final int DOCUMENT_HEADER = Integer.BYTES;

    private RecordLayout() {}

    static int align(int length) {
        return BitUtil.align(length, DOCUMENT_HEADER);
    }
}
