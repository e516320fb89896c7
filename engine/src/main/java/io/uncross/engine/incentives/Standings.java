package io.uncross.engine.incentives;

import io.uncross.engine.accounts.Accounts;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import java.util.ArrayList;
import java.util.List;

/** The standing of each account. One that is blank is no part of the state. */
final class Standings {
    private final Accounts accounts;
    private final List<Standing> byAccount = new ArrayList<>();

    Standings(Accounts accounts) {
        this.accounts = accounts;
    }

    Standing of(int account) {
        while (byAccount.size() <= account) {
            byAccount.add(new Standing(accounts.get(byAccount.size())));
        }
        return byAccount.get(account);
    }

    List<Standing> all() {
        return byAccount;
    }

    void write(StateWriter out) {
        List<Standing> inUse =
                byAccount.stream().filter(standing -> !standing.isBlank()).toList();
        out.putAll(inUse, standing -> standing.write(out.putInt(standing.account.id)));
    }

    void read(StateReader in) {
        in.forEach(() -> of(in.getInt()).read(in));
    }
}
