package io.uncross.perf.flow;

import org.agrona.collections.Long2LongHashMap;

/** The orders that a flow has resting, in slots from 0, so that it can pick one at random. */
final class RestingQuotes {
    private static final long MISSING = -1;

    final long[] orderIds;
    final long[] cids;
    final int[] accounts;

    /** How far from the middle price each is, in ticks: below it for a buy, and so negative. */
    final int[] offsets;

    private final Long2LongHashMap slots = new Long2LongHashMap(MISSING);
    private int size;

    RestingQuotes(int capacity) {
        orderIds = new long[capacity];
        cids = new long[capacity];
        accounts = new int[capacity];
        offsets = new int[capacity];
    }

    int size() {
        return size;
    }

    boolean isFull() {
        return size == orderIds.length;
    }

    void add(long orderId, long cid, int account, int offset) {
        put(size++, orderId, cid, account, offset);
    }

    void move(int slot, long newOrderId, int offset) {
        slots.remove(orderIds[slot]);
        put(slot, newOrderId, cids[slot], accounts[slot], offset);
    }

    /** Does nothing for an order that is not here. */
    void remove(long orderId) {
        int slot = (int) slots.remove(orderId);
        if (slot != MISSING && slot != --size) {
            put(slot, orderIds[size], cids[size], accounts[size], offsets[size]);
        }
    }

    private void put(int slot, long orderId, long cid, int account, int offset) {
        orderIds[slot] = orderId;
        cids[slot] = cid;
        accounts[slot] = account;
        offsets[slot] = offset;
        slots.put(orderId, slot);
    }
}
