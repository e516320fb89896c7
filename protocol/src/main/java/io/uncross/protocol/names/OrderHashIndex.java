package io.uncross.protocol.names;

import io.uncross.protocol.sbe.LiveOrderFieldsDecoder;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.function.Function;
import org.agrona.DirectBuffer;
import org.agrona.collections.Long2ObjectHashMap;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** Live orders by id and by hash. A hash costs microseconds, so none is computed until somebody asks. */
final class OrderHashIndex {
    /** The fields up to the cid, which is no part of the hash. */
    private static final int HASHED_LENGTH = LiveOrderFieldsDecoder.cidEncodingOffset();

    // An order is in one of the first two, never in both.
    private final Long2ObjectHashMap<byte[]> unhashed = new Long2ObjectHashMap<>();
    private final Long2ObjectHashMap<String> hashes = new Long2ObjectHashMap<>();
    private final Map<String, Long> ids = new HashMap<>();

    private final Function<LiveOrderFieldsDecoder, @Nullable OrderTerms> terms;
    private final LiveOrderFieldsDecoder decoder = new LiveOrderFieldsDecoder();
    private final UnsafeBuffer view = new UnsafeBuffer();
    private @Nullable OrderHasher hasher;

    OrderHashIndex(Function<LiveOrderFieldsDecoder, @Nullable OrderTerms> terms) {
        this.terms = terms;
    }

    void add(long id, DirectBuffer buffer, int offset) {
        if (!hashes.containsKey(id)) {
            byte[] fields = new byte[HASHED_LENGTH];
            buffer.getBytes(offset, fields);
            unhashed.put(id, fields);
        }
    }

    void remove(long id) {
        if (unhashed.remove(id) == null) {
            ids.remove(hashes.remove(id));
        }
    }

    void clear() {
        unhashed.clear();
        hashes.clear();
        ids.clear();
    }

    int size() {
        return unhashed.size() + hashes.size();
    }

    @Nullable
    String hash(long id) {
        byte[] fields = unhashed.get(id);
        if (fields != null && index(id, fields)) {
            unhashed.remove(id);
        }
        return hashes.get(id);
    }

    @Nullable
    String hash(LiveOrderFieldsDecoder fields) {
        OrderTerms order = terms.apply(fields);
        if (order == null) {
            return null;
        }
        if (hasher == null) {
            hasher = new OrderHasher();
        }
        return hasher.hash(order);
    }

    long id(String hash) {
        if (!unhashed.isEmpty() && !ids.containsKey(hash)) {
            for (Iterator<Map.Entry<Long, byte[]>> orders = unhashed.entrySet().iterator(); orders.hasNext(); ) {
                Map.Entry<Long, byte[]> order = orders.next();
                if (index(order.getKey(), order.getValue())) {
                    orders.remove();
                }
            }
        }
        return ids.getOrDefault(hash, (long) Directory.UNKNOWN);
    }

    private boolean index(long id, byte[] fields) {
        view.wrap(fields);
        String hash = hash(decoder.wrap(view, 0));
        if (hash == null) {
            return false;
        }
        hashes.put(id, hash);
        ids.put(hash, id);
        return true;
    }
}
