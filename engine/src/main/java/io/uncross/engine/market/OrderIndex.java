package io.uncross.engine.market;

import static java.util.Objects.requireNonNull;

import io.uncross.engine.command.ClientOrderIdHolder;
import io.uncross.engine.store.HeapCost;
import org.jspecify.annotations.Nullable;

/** Finds a live order by its id or by its cid. The orders themselves are the chains of two hash tables. */
final class OrderIndex {
    private static final int FIRST_SIZE = 4096;

    private final long seed;
    private @Nullable WorkingOrder[] byId = new WorkingOrder[FIRST_SIZE];
    private @Nullable WorkingOrder[] byCid = new WorkingOrder[FIRST_SIZE];
    private int count;

    /** Traders choose cids, so a seed that they cannot know keeps them from filling one chain. */
    OrderIndex(long seed) {
        this.seed = seed;
    }

    @Nullable
    WorkingOrder withId(long id) {
        WorkingOrder order = byId[idSlot(id)];
        while (order != null && order.id() != id) {
            order = order.nextById;
        }
        return order;
    }

    @Nullable
    WorkingOrder withCid(long subaccountKey, ClientOrderIdHolder cid) {
        WorkingOrder order = byCid[cidSlot(subaccountKey, cid)];
        while (order != null && !(order.hasSameCid(cid) && order.account().subaccountKey == subaccountKey)) {
            order = order.nextByCid;
        }
        return order;
    }

    void add(WorkingOrder order) {
        if (++count > byId.length) {
            grow();
        }
        link(order);
    }

    void remove(WorkingOrder order) {
        count--;
        unlinkById(order);
        if (order.hasCid()) {
            unlinkByCid(order);
        }
    }

    void renumber(WorkingOrder order, long id) {
        unlinkById(order);
        order.assignId(id);
        linkById(order);
    }

    long heapBytes() {
        return 2L * byId.length * HeapCost.ARRAY_SLOT;
    }

    private void linkById(WorkingOrder order) {
        int slot = idSlot(order.id());
        order.nextById = byId[slot];
        byId[slot] = order;
    }

    private void link(WorkingOrder order) {
        linkById(order);
        if (order.hasCid()) {
            int slot = cidSlot(order.account().subaccountKey, order);
            order.nextByCid = byCid[slot];
            byCid[slot] = order;
        }
    }

    private void unlinkById(WorkingOrder order) {
        int slot = idSlot(order.id());
        WorkingOrder before = byId[slot];
        if (before == order) {
            byId[slot] = order.nextById;
            return;
        }
        while (requireNonNull(before).nextById != order) {
            before = before.nextById;
        }
        before.nextById = order.nextById;
    }

    private void unlinkByCid(WorkingOrder order) {
        int slot = cidSlot(order.account().subaccountKey, order);
        WorkingOrder before = byCid[slot];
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
        @Nullable WorkingOrder[] old = byId;
        byId = new WorkingOrder[2 * old.length];
        byCid = new WorkingOrder[2 * old.length];
        for (WorkingOrder chain : old) {
            WorkingOrder order = chain;
            while (order != null) {
                WorkingOrder next = order.nextById;
                link(order);
                order = next;
            }
        }
    }

    private int idSlot(long id) {
        return (int) id & (byId.length - 1);
    }

    private int cidSlot(long subaccountKey, ClientOrderIdHolder cid) {
        return cid.cidHash(subaccountKey, seed) & (byCid.length - 1);
    }
}
