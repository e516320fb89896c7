package io.uncross.engine.market;

import static java.util.Objects.requireNonNull;

import io.uncross.engine.command.ClientOrderIdHolder;
import io.uncross.engine.store.HeapCost;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Finds a live order by its id or by its cid. The orders themselves are the chains of two hash tables.
 *
 * <p>The tables grow by linear hashing, so that no order waits for all others to be moved. When they have doubled, a slot of
 * the upper half is still part of its twin in the lower half, and each new order splits a few such pairs.
 */
final class OrderIndex {
    private static final int FIRST_SIZE = 4096;
    private static final int SPLITS_PER_ORDER = 8;

    private final long seed;
    private @Nullable WorkingOrder[] byId = new WorkingOrder[FIRST_SIZE];
    private @Nullable WorkingOrder[] byCid = new WorkingOrder[FIRST_SIZE];
    private int count;

    /** The slots from this one on have yet to be split off. */
    private int slotsInUse = FIRST_SIZE;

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
        if (++count > byId.length || slotsInUse < byId.length) {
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
            linkByCid(order);
        }
    }

    private void linkByCid(WorkingOrder order) {
        int slot = cidSlot(order.account().subaccountKey, order);
        order.nextByCid = byCid[slot];
        byCid[slot] = order;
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
        if (slotsInUse == byId.length) {
            byId = Arrays.copyOf(byId, 2 * slotsInUse);
            byCid = Arrays.copyOf(byCid, 2 * slotsInUse);
        }
        for (int i = 0; i < SPLITS_PER_ORDER; i++) {
            int twin = slotsInUse++ - byId.length / 2;
            split(twin);
        }
    }

    private void split(int slot) {
        WorkingOrder ids = byId[slot];
        byId[slot] = null;
        while (ids != null) {
            WorkingOrder next = ids.nextById;
            linkById(ids);
            ids = next;
        }
        WorkingOrder cids = byCid[slot];
        byCid[slot] = null;
        while (cids != null) {
            WorkingOrder next = cids.nextByCid;
            linkByCid(cids);
            cids = next;
        }
    }

    private int idSlot(long id) {
        return slotOf((int) id);
    }

    private int cidSlot(long subaccountKey, ClientOrderIdHolder cid) {
        return slotOf(cid.cidHash(subaccountKey, seed));
    }

    private int slotOf(int hash) {
        int slot = hash & (byId.length - 1);
        return slot < slotsInUse ? slot : slot - byId.length / 2;
    }
}
