package io.uncross.engine.accounts;

import io.uncross.engine.store.HeapCounter;
import io.uncross.protocol.sbe.Place;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** A named owner of money. The operator is account 0, and never has any. */
public final class Account {
    public final int id;
    public final String name;
    public final Balances wallet;
    public final Balances stake;

    /** Subaccount 0, which takes fee shares and liquidation rewards. */
    public final Subaccount defaultSubaccount;

    /** Those in use, in the order of their first use. */
    final List<Subaccount> subaccounts = new ArrayList<>(2);

    Account(int id, String name, HeapCounter heap) {
        this.id = id;
        this.name = name;
        wallet = new Balances(Place.WALLET, id, 0, heap);
        stake = new Balances(Place.STAKE, id, 0, heap);
        defaultSubaccount = new Subaccount(this, 0, heap);
    }

    /** Visits the wallet, the stake and the subaccounts, leaving out what is empty. */
    public void forEachBalance(Consumer<LedgerBalance> action) {
        wallet.forEachInUse(action);
        stake.forEachInUse(action);
        subaccounts.forEach(subaccount -> subaccount.balances.forEachInUse(action));
    }
}
