package io.uncross.engine.accounts;

import io.uncross.engine.math.NumericLimits;
import io.uncross.engine.store.HeapCounter;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.sbe.Place;
import io.uncross.protocol.sbe.SubaccountIdEncoder;

/** A separate set of balances that orders are placed from. */
public final class Subaccount {
    public final Account account;
    public final long number;
    public final Balances balances;
    private long nonce;
    private boolean cross;

    Subaccount(Account account, long number, HeapCounter heap) {
        this.account = account;
        this.number = number;
        balances = new Balances(Place.SUBACCOUNT, account.id, number, heap);
    }

    /** One long that names a subaccount, and sorts by account and then by number. */
    public static long key(int account, long number) {
        return ((long) account << 32) | number;
    }

    public long key() {
        return key(account.id, number);
    }

    /** Whether its margin mode is cross. */
    public boolean isCross() {
        return cross;
    }

    public void setCross(boolean isCross) {
        cross = isCross;
    }

    public boolean hasNonceLeft() {
        return nonce < NumericLimits.NONCE;
    }

    /** Raises the trade nonce and returns it. It stops at its limit, where orders are refused. */
    public long useNonce() {
        return hasNonceLeft() ? ++nonce : nonce;
    }

    public void putInto(SubaccountIdEncoder target) {
        target.account(account.id).number(number);
    }

    void write(StateWriter out) {
        balances.write(out.putLong(nonce));
    }

    void read(StateReader in, Denoms denoms) {
        nonce = in.getLong();
        balances.read(in, denoms);
    }
}
