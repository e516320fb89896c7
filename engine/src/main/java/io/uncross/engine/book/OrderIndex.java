package io.uncross.engine.book;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** Finds a live order by its id or by its cid. The orders themselves are the chains of two hash tables. */
final class OrderIndex {
    private static final int FIRST_SIZE = 4096;

    private final long seed;
    private @Nullable Order[] byId = new Order[FIRST_SIZE];
    private @Nullable Order[] byCid = new Order[FIRST_SIZE];
    private int count;

    /** Traders choose cids, so a seed that they cannot know keeps them from filling one chain. */
    OrderIndex(long seed) {
        this.seed = seed;
    }

    @Nullable
    Order withId(long id) {
        Order order = byId[idSlot(id)];
        while (order != null && order.id != id) {
            order = order.nextById;
        }
        return order;
    }

    @Nullable
    Order withCid(long subaccountKey, CidCarrier cid) {
        Order order = byCid[cidSlot(subaccountKey, cid)];
        while (order != null && !(order.hasSameCid(cid) && order.seat.subaccountKey == subaccountKey)) {
            order = order.nextByCid;
        }
        return order;
    }

    void add(Order order) {
        if (++count > byId.length) {
            grow();
        }
        link(order);
    }

    void remove(Order order) {
        count--;
        unlinkById(order);
        if (order.hasCid()) {
            unlinkByCid(order);
        }
    }

    void renumber(Order order, long id) {
        unlinkById(order);
        order.id = id;
        linkById(order);
    }

    private void linkById(Order order) {
        int slot = idSlot(order.id);
        order.nextById = byId[slot];
        byId[slot] = order;
    }

    private void link(Order order) {
        linkById(order);
        if (order.hasCid()) {
            int slot = cidSlot(order.seat.subaccountKey, order);
            order.nextByCid = byCid[slot];
            byCid[slot] = order;
        }
    }

    private void unlinkById(Order order) {
        int slot = idSlot(order.id);
        Order before = byId[slot];
        if (before == order) {
            byId[slot] = order.nextById;
            return;
        }
        while (requireNonNull(before).nextById != order) {
            before = before.nextById;
        }
        before.nextById = order.nextById;
    }

    private void unlinkByCid(Order order) {
        int slot = cidSlot(order.seat.subaccountKey, order);
        Order before = byCid[slot];
        if (before == order) {
            byCid[slot] = order.nextByCid;
            return;
        }
        while (requireNonNull(before).nextByCid != order) {
            before = before.nextByCid;
        }
        before.nextByCid = order.nextByCid;
    }

    private void grow() {
        @Nullable Order[] old = byId;
        byId = new Order[2 * old.length];
        byCid = new Order[2 * old.length];
        for (Order chain : old) {
            Order order = chain;
            while (order != null) {
                Order next = order.nextById;
                link(order);
                order = next;
            }
        }
    }

    private int idSlot(long id) {
        return (int) id & (byId.length - 1);
    }

    private int cidSlot(long subaccountKey, CidCarrier cid) {
        return cid.cidHash(subaccountKey, seed) & (byCid.length - 1);
    }
}
