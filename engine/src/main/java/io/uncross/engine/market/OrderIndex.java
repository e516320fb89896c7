package io.uncross.engine.market;

import io.uncross.engine.command.ClientOrderIdHolder;
import org.jspecify.annotations.Nullable;

/** Finds a live order by its id or by its cid. */
final class OrderIndex {
    /** Each order that a search passes over may be a cache miss, so this table is at most half full. */
    private static final class IdTable extends OrderTable {
        IdTable() {
            super(2);
        }

        @Override
        int hashOf(WorkingOrder order) {
            return (int) order.id();
        }

        @Override
        @Nullable
        WorkingOrder next(WorkingOrder order) {
            return order.nextById;
        }

        @Override
        void setNext(WorkingOrder order, @Nullable WorkingOrder next) {
            order.nextById = next;
        }
    }

    private static final class CidTable extends OrderTable {
        final long seed;

        CidTable(long seed) {
            super(1);
            this.seed = seed;
        }

        @Override
        int hashOf(WorkingOrder order) {
            return order.cidHash(order.account().subaccountKey, seed);
        }

        @Override
        @Nullable
        WorkingOrder next(WorkingOrder order) {
            return order.nextByCid;
        }

        @Override
        void setNext(WorkingOrder order, @Nullable WorkingOrder next) {
            order.nextByCid = next;
        }
    }

    private final IdTable byId = new IdTable();
    private final CidTable byCid;

    /** Traders choose cids, so a seed that they cannot know keeps them from filling one chain. */
    OrderIndex(long seed) {
        byCid = new CidTable(seed);
    }

    int count() {
        return byId.count();
    }

    @Nullable
    WorkingOrder withId(long id) {
        WorkingOrder order = chainOfId(id);
        while (order != null && order.id() != id) {
            order = order.nextById;
        }
        return order;
    }

    @Nullable
    WorkingOrder withCid(long subaccountKey, ClientOrderIdHolder cid) {
        WorkingOrder order = chainOfCid(subaccountKey, cid);
        while (order != null && !(order.hasSameCid(cid) && order.account().subaccountKey == subaccountKey)) {
            order = order.nextByCid;
        }
        return order;
    }

    @Nullable
    WorkingOrder chainOfId(long id) {
        return byId.chainOf((int) id);
    }

    @Nullable
    WorkingOrder chainOfCid(long subaccountKey, ClientOrderIdHolder cid) {
        return byCid.chainOf(cid.cidHash(subaccountKey, byCid.seed));
    }

    void add(WorkingOrder order) {
        byId.add(order);
        if (order.hasCid()) {
            byCid.add(order);
        }
    }

    void remove(WorkingOrder order) {
        byId.remove(order);
        if (order.hasCid()) {
            byCid.remove(order);
        }
    }

    void renumber(WorkingOrder order, long id) {
        byId.unlink(order);
        order.assignId(id);
        byId.link(order);
    }

    long heapBytes() {
        return byId.heapBytes() + byCid.heapBytes();
    }
}
