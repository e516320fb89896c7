package io.uncross.engine.incentives;

import io.uncross.engine.accounts.Accounts;
import io.uncross.engine.store.HeapCost;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import java.util.ArrayList;
import java.util.List;

/** What the incentives remember of each account. One that is blank is no part of the state. */
final class IncentiveAccounts {
    private final Accounts accounts;
    private final List<IncentiveAccount> byAccount = new ArrayList<>();

    private long grants;

    IncentiveAccounts(Accounts accounts) {
        this.accounts = accounts;
    }

    IncentiveAccount of(int account) {
        while (byAccount.size() <= account) {
            byAccount.add(new IncentiveAccount(accounts.get(byAccount.size())));
        }
        return byAccount.get(account);
    }

    List<IncentiveAccount> all() {
        return byAccount;
    }

    void setGrant(IncentiveAccount granter, int grantee, long units) {
        grants -= granter.grants.size();
        if (units == 0) {
            granter.grants.remove(grantee);
        } else {
            granter.grants.put(grantee, units);
        }
        grants += granter.grants.size();
    }

    long heapBytes() {
        return grants * HeapCost.AMOUNT_OF_ACCOUNT;
    }

    void write(StateWriter out) {
        List<IncentiveAccount> inUse =
                byAccount.stream().filter(holder -> !holder.isBlank()).toList();
        out.putAll(inUse, holder -> holder.write(out.putInt(holder.account.id)));
    }

    void read(StateReader in) {
        in.forEach(() -> of(in.getInt()).read(in));
        grants = byAccount.stream().mapToLong(holder -> holder.grants.size()).sum();
    }
}
