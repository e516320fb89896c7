package io.uncross.engine.accounts;

import io.uncross.engine.store.HeapCost;
import io.uncross.engine.store.HeapCounter;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.sbe.Place;
import java.util.Arrays;
import java.util.function.Consumer;

/** The balances of one wallet, stake or subaccount, by denom. One that was never touched is zero. */
public final class Balances {
    private static final LedgerBalance[] EMPTY = new LedgerBalance[0];

    private final Place place;
    private final int owner;
    private final long number;
    private final HeapCounter heap;
    private LedgerBalance[] byDenom = EMPTY;

    Balances(Place place, int owner, long number, HeapCounter heap) {
        this.heap = heap;
        this.place = place;
        this.owner = owner;
        this.number = number;
    }

    public LedgerBalance of(Denom denom) {
        if (denom.id >= byDenom.length) {
            heap.add((denom.id + 1L - byDenom.length) * HeapCost.ARRAY_SLOT);
            byDenom = Arrays.copyOf(byDenom, denom.id + 1);
        }
        if (byDenom[denom.id] == null) {
            heap.add(HeapCost.BALANCE);
            byDenom[denom.id] = new LedgerBalance(place, owner, number, denom);
        }
        return byDenom[denom.id];
    }

    public void forEachInUse(Consumer<LedgerBalance> action) {
        for (LedgerBalance balance : byDenom) {
            if (balance != null && !balance.isEmpty()) {
                action.accept(balance);
            }
        }
    }

    void write(StateWriter out) {
        forEachInUse(balance -> balance.write(out.putBoolean(true).putInt(balance.denom.id)));
        out.putBoolean(false);
    }

    void read(StateReader in, Denoms denoms) {
        while (in.getBoolean()) {
            of(denoms.get(in.getInt())).read(in);
        }
    }
}
