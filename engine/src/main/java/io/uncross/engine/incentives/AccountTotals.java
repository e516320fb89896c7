package io.uncross.engine.incentives;

import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import org.eclipse.collections.impl.list.mutable.primitive.IntArrayList;
import org.eclipse.collections.impl.list.mutable.primitive.LongArrayList;
import org.eclipse.collections.impl.map.mutable.primitive.IntIntHashMap;

/** An amount for each of some accounts, in whole quote, kept in the order that the accounts first came. */
final class AccountTotals {
    private final IntIntHashMap slots = new IntIntHashMap();
    private final IntArrayList accounts = new IntArrayList();
    private final LongArrayList units = new LongArrayList();
    private final LongArrayList fractions = new LongArrayList();
    private final FixedPoint scratch = new FixedPoint();

    int size() {
        return accounts.size();
    }

    int accountAt(int slot) {
        return accounts.get(slot);
    }

    FixedPoint amountAt(FixedPoint target, int slot) {
        return target.set(units.get(slot), fractions.get(slot));
    }

    FixedPoint amountOf(FixedPoint target, int account) {
        int slot = slots.getIfAbsent(account, -1);
        return slot < 0 ? target.set(0) : amountAt(target, slot);
    }

    void add(int account, FixedPoint amount) {
        int slot = slots.getIfAbsentPut(account, accounts.size());
        if (slot == accounts.size()) {
            accounts.add(account);
            units.add(0);
            fractions.add(0);
        }
        store(slot, amountAt(scratch, slot).add(amount));
    }

    void lowerTo(int account, FixedPoint amount) {
        if (amount.isBelow(amountOf(scratch, account))) {
            store(slots.get(account), amount);
        }
    }

    void write(StateWriter out) {
        out.putInt(size());
        for (int slot = 0; slot < size(); slot++) {
            out.putInt(accountAt(slot)).putFixedPoint(amountAt(scratch, slot));
        }
    }

    static AccountTotals read(StateReader in) {
        AccountTotals totals = new AccountTotals();
        in.forEach(() -> totals.add(in.getInt(), in.getFixedPoint()));
        return totals;
    }

    private void store(int slot, FixedPoint amount) {
        units.set(slot, amount.floor());
        fractions.set(slot, amount.fraction());
    }
}
