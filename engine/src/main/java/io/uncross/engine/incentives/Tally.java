package io.uncross.engine.incentives;

import io.uncross.engine.math.Exact;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import org.eclipse.collections.impl.list.mutable.primitive.IntArrayList;
import org.eclipse.collections.impl.list.mutable.primitive.LongArrayList;
import org.eclipse.collections.impl.map.mutable.primitive.IntIntHashMap;

/** An amount for each of some accounts, in whole quote, kept in the order that the accounts first came. */
final class Tally {
    private final IntIntHashMap slots = new IntIntHashMap();
    private final IntArrayList accounts = new IntArrayList();
    private final LongArrayList units = new LongArrayList();
    private final LongArrayList fractions = new LongArrayList();
    private final Exact scratch = new Exact();

    int size() {
        return accounts.size();
    }

    int accountAt(int slot) {
        return accounts.get(slot);
    }

    /** The result is valid until the next call. */
    Exact amountAt(int slot) {
        return scratch.set(units.get(slot), fractions.get(slot));
    }

    Exact amountOf(int account) {
        int slot = slots.getIfAbsent(account, -1);
        return slot < 0 ? scratch.set(0) : amountAt(slot);
    }

    void add(int account, Exact amount) {
        int slot = slots.getIfAbsentPut(account, accounts.size());
        if (slot == accounts.size()) {
            accounts.add(account);
            units.add(0);
            fractions.add(0);
        }
        store(slot, amountAt(slot).add(amount));
    }

    void lowerTo(int account, Exact amount) {
        if (amount.isBelow(amountOf(account))) {
            store(slots.get(account), amount);
        }
    }

    void write(StateWriter out) {
        out.putInt(size());
        for (int slot = 0; slot < size(); slot++) {
            out.putInt(accountAt(slot)).putExact(amountAt(slot));
        }
    }

    static Tally read(StateReader in) {
        Tally tally = new Tally();
        in.forEach(() -> tally.add(in.getInt(), in.getExact()));
        return tally;
    }

    private void store(int slot, Exact amount) {
        units.set(slot, amount.floor());
        fractions.set(slot, amount.fraction());
    }
}
