package io.uncross.transport;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.uncross.protocol.sbe.MessageHeaderEncoder;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.agrona.DirectBuffer;
import org.agrona.UnsafeApi;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The short form of a message in an encrypted session. Much of a usual message is zeros, which are left out.
 *
 * <pre>
 * | block length: uint8 | template id: 12 bits, version: 4 bits | a bit for each word | the words that are not 0 | rest |
 * </pre>
 *
 * <p>A word is four bytes of the block, and the rest is the up to three that follow the last. Each message is packed by
 * itself: if it were compared with others, the length of a batch would tell an observer whether two orders are alike.
 *
 * <p>Both directions take a row of eight words at a time, and have no branch on their values.
 */
final class MessagePacker {
    /** In place of a block length: the message follows as it is, after its length. */
    static final int UNPACKED = 0xFF;

    static final int NOT_PACKABLE = -1;

    private static final int HEADER = MessageHeaderEncoder.ENCODED_LENGTH;
    private static final int WORD = Integer.BYTES;
    private static final int ROW = Byte.SIZE * WORD;
    private static final int TYPE = 1;
    private static final int BITMAP = TYPE + Short.BYTES;
    private static final int TEMPLATE_BITS = 12;
    private static final int MAX_TEMPLATE = (1 << TEMPLATE_BITS) - 1;
    private static final int MAX_VERSION = (1 << (Short.SIZE - TEMPLATE_BITS)) - 1;

    /** Room for a packable message in either form, and for what is read or written past its end on the way. */
    static final int ROOM = HEADER + UNPACKED + ROW + Long.BYTES;

    private static final VarHandle INT16 = MethodHandles.byteArrayViewVarHandle(short[].class, LITTLE_ENDIAN);
    private static final VarHandle INT64 = MethodHandles.byteArrayViewVarHandle(long[].class, LITTLE_ENDIAN);

    private MessagePacker() {}

    static boolean hasPackableLength(int length) {
        return length >= HEADER && length - HEADER < UNPACKED;
    }

    /** Whether {@link #pack} can take a message where it lies, since it reads up to a row past the end. */
    static boolean isReadableInPlace(DirectBuffer message, int offset, int length) {
        return offset >= 0 && length + ROW <= message.capacity() - offset;
    }

    /**
     * Writes a message in its short form where there is {@link #ROOM}. It checks the bounds once, and not for each word.
     *
     * @return where that ends, or {@link #NOT_PACKABLE} if the message is more than a usual header and its block
     */
    static int pack(DirectBuffer message, int offset, int length, UnsafeBuffer target, int start) {
        if (!hasPackableLength(length) || !isReadableInPlace(message, offset, length)) {
            throw new IndexOutOfBoundsException("cannot pack " + length + " bytes at " + offset);
        }
        target.boundsCheck(start, ROOM);
        byte[] from = message.byteArray();
        byte[] to = target.byteArray();
        long block = message.addressOffset() + offset + HEADER;
        long packed = target.addressOffset() + start;

        // On a big-endian machine no header passes this test.
        long header = UnsafeApi.getLong(from, block - HEADER);
        int blockLength = length - HEADER;
        int type = typeOf(header);
        if (header != header(blockLength, type)) {
            return NOT_PACKABLE;
        }
        UnsafeApi.putInt(to, packed, blockLength | type << Byte.SIZE);

        int words = blockLength / WORD;
        long bitmap = packed + BITMAP;
        long end = bitmap + rows(blockLength);
        long row = block;
        for (long withinBlock = (1L << words) - 1; withinBlock != 0; withinBlock >>>= Byte.SIZE) {
            int bits = packRow(from, row, to, end) & (int) withinBlock;
            UnsafeApi.putByte(to, bitmap++, (byte) bits);
            end += (long) Integer.bitCount(bits) * WORD;
            row += ROW;
        }
        UnsafeApi.putInt(to, end, UnsafeApi.getInt(from, block + (long) words * WORD));
        return start + (int) (end - packed) + blockLength % WORD;
    }

    /** The length of the packed message that begins here, or 0 if not all of it is there before the end. */
    static int packedLength(byte[] bytes, int start, int end) {
        int blockLength = Byte.toUnsignedInt(bytes[start]);
        int words = Long.bitCount(bitmap(bytes, start, blockLength));
        int length = BITMAP + rows(blockLength) + words * WORD + blockLength % WORD;
        return length <= end - start ? length : 0;
    }

    /**
     * Writes a packed message as SBE at the start of an array that has {@link #ROOM}, and returns its length. Like
     * {@link #packedLength}, it reads some bytes past the end, where the trailer of the batch was, and ignores them.
     */
    static int unpack(byte[] bytes, int start, byte[] target) {
        int blockLength = Byte.toUnsignedInt(bytes[start]);
        INT64.set(target, 0, header(blockLength, Short.toUnsignedInt((short) INT16.get(bytes, start + TYPE))));
        int rows = rows(blockLength);
        int next = start + BITMAP + rows;
        long bitmap = bitmap(bytes, start, blockLength);
        for (int row = 0; row < rows; row++) {
            for (int pair = 0; pair < ROW; pair += Long.BYTES) {
                long words = (long) INT64.get(bytes, next);
                long low = bitmap & 1;
                long high = (bitmap >>> 1) & 1;
                long first = words & 0xFFFF_FFFFL & -low;
                long second = (words >>> (low * Integer.SIZE) << Integer.SIZE) & -high;
                INT64.set(target, HEADER + row * ROW + pair, first | second);
                next += (int) (low + high) * WORD;
                bitmap >>>= 2;
            }
        }
        INT64.set(target, HEADER + blockLength - blockLength % WORD, (long) INT64.get(bytes, next));
        return HEADER + blockLength;
    }

    /** Copies those of eight words that are not 0, and returns their bits. */
    private static int packRow(byte @Nullable [] from, long row, byte @Nullable [] to, long start) {
        long end = start;
        int bits = 0;
        for (int i = 0; i < Byte.SIZE; i++) {
            int word = UnsafeApi.getInt(from, row + (long) i * WORD);
            UnsafeApi.putInt(to, end, word);
            int kept = (word | -word) >>> (Integer.SIZE - 1);
            end += (long) kept * WORD;
            bits |= kept << i;
        }
        return bits;
    }

    /** Bits for words that the block lacks count as 0. */
    private static long bitmap(byte[] bytes, int start, int blockLength) {
        return (long) INT64.get(bytes, start + BITMAP) & ((1L << (blockLength / WORD)) - 1);
    }

    private static int rows(int blockLength) {
        return (blockLength / WORD + Byte.SIZE - 1) / Byte.SIZE;
    }

    private static long header(int blockLength, int type) {
        long template = type & MAX_TEMPLATE;
        long version = (long) type >>> TEMPLATE_BITS;
        return blockLength | template << 16 | (long) MessageHeaderEncoder.SCHEMA_ID << 32 | version << 48;
    }

    private static int typeOf(long header) {
        return ((int) (header >>> 16) & MAX_TEMPLATE) | ((int) (header >>> 48) & MAX_VERSION) << TEMPLATE_BITS;
    }
}
