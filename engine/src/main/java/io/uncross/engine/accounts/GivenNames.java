package io.uncross.engine.accounts;

import io.uncross.engine.store.HeapCost;
import org.eclipse.collections.api.list.primitive.IntList;
import org.eclipse.collections.impl.list.mutable.primitive.IntArrayList;
import org.eclipse.collections.impl.map.mutable.primitive.IntObjectHashMap;

/**
 * The other accounts that each trader has lately looked up by name, and whose names a query may therefore tell it. Ids
 * count up, so naming an account by its id proves nothing.
 *
 * <p>Lookups are not journaled, so this is no part of the state, and no command may depend on it.
 */
final class GivenNames {
    static final int MAX_PER_TRADER = 256;

    /** Oldest first. */
    private final IntObjectHashMap<IntArrayList> byTrader = new IntObjectHashMap<>();

    private long count;

    void add(int trader, int named) {
        IntArrayList given = byTrader.getIfAbsentPut(trader, IntArrayList::new);
        count -= given.size();
        if (!given.remove(named) && given.size() == MAX_PER_TRADER) {
            given.removeAtIndex(0);
        }
        given.add(named);
        count += given.size();
    }

    IntList of(int trader) {
        IntArrayList given = byTrader.get(trader);
        return given == null ? new IntArrayList() : given;
    }

    long heapBytes() {
        return (long) byTrader.size() * HeapCost.AMOUNT_OF_ACCOUNT + 2 * count * Integer.BYTES;
    }
}
