package io.uncross.engine.command;

import io.uncross.engine.events.EventFields;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;

/** Something that carries a client order id. The id lies in five words here, so that an order is one object. */
public abstract class ClientOrderIdHolder {

    private long word0;
    private long word1;
    private long word2;
    private long word3;
    private long word4;

    public final boolean hasCid() {
        return word0 != 0;
    }

    /** Whether it has more than 36 bytes, which is half of the last word. */
    public final boolean isCidTooLong() {
        return word4 >>> 32 != 0;
    }

    public final boolean hasSameCid(ClientOrderIdHolder other) {
        return word0 == other.word0
                && word1 == other.word1
                && word2 == other.word2
                && word3 == other.word3
                && word4 == other.word4;
    }

    public final void copyCid(ClientOrderIdHolder other) {
        word0 = other.word0;
        word1 = other.word1;
        word2 = other.word2;
        word3 = other.word3;
        word4 = other.word4;
    }

    public final void clearCid() {
        word0 = 0;
        word1 = 0;
        word2 = 0;
        word3 = 0;
        word4 = 0;
    }

    public final void readCid(FieldReader in, int at) {
        word0 = in.getLong(at);
        if (word0 == 0) {
            clearCid();
            return;
        }
        word1 = in.getLong(at + 8);
        word2 = in.getLong(at + 16);
        word3 = in.getLong(at + 24);
        word4 = in.getLong(at + 32);
    }

    public final void writeCid(byte[] out, int at) {
        EventFields.putLong(out, at, word0);
        EventFields.putLong(out, at + 8, word1);
        EventFields.putLong(out, at + 16, word2);
        EventFields.putLong(out, at + 24, word3);
        EventFields.putLong(out, at + 32, word4);
    }

    public final void readCid(StateReader in) {
        boolean present = in.getBoolean();
        word0 = present ? in.getLong() : 0;
        word1 = present ? in.getLong() : 0;
        word2 = present ? in.getLong() : 0;
        word3 = present ? in.getLong() : 0;
        word4 = present ? in.getLong() : 0;
    }

    public final void writeCid(StateWriter out) {
        out.putBoolean(hasCid());
        if (hasCid()) {
            out.putLong(word0).putLong(word1).putLong(word2).putLong(word3).putLong(word4);
        }
    }

    public final int cidHash(long subaccountKey, long seed) {
        long hash = mix(word0 ^ seed, subaccountKey ^ Long.rotateLeft(seed, 29));
        if (word1 != 0) {
            hash = mix(mix(word1 ^ seed, word2 ^ hash) ^ word3, word4 ^ seed) + hash;
        }
        return (int) (hash ^ (hash >>> 32));
    }

    private static long mix(long one, long other) {
        return (one * other) ^ Math.multiplyHigh(one, other);
    }
}
