package io.uncross.engine.incentives;

import io.uncross.engine.accounts.Account;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import java.util.TreeMap;

/** What the incentives remember of one account. */
final class IncentiveAccount {
    static final int NO_TIER = -1;
    static final int NO_GRANTER = -1;

    final Account account;

    /** The cached discount tier, and the last bucket that it serves in. */
    int tier = NO_TIER;

    long tierTtl;

    /** The grants that it has made, by grantee, and their sum. */
    final TreeMap<Integer, Long> grants = new TreeMap<>();

    long granted;

    /** When its grants were last taken as covered by its stake. */
    long coveredAt;

    /** The grant that counts for it. */
    int activeGranter = NO_GRANTER;

    long activeAmount;

    boolean optedOut;

    IncentiveAccount(Account account) {
        this.account = account;
    }

    void write(StateWriter out) {
        out.putInt(tier)
                .putLong(tier == NO_TIER ? 0 : tierTtl)
                .putLong(coveredAt)
                .putBoolean(optedOut);
        out.putInt(activeGranter).putLong(activeAmount);
        out.putAll(grants.entrySet(), grant -> out.putInt(grant.getKey()).putLong(grant.getValue()));
    }

    void read(StateReader in) {
        tier = in.getInt();
        tierTtl = in.getLong();
        coveredAt = in.getLong();
        optedOut = in.getBoolean();
        activeGranter = in.getInt();
        activeAmount = in.getLong();
        in.forEach(() -> grants.put(in.getInt(), in.getLong()));
        granted = grants.values().stream().mapToLong(Long::longValue).sum();
    }

    boolean isBlank() {
        return tier == NO_TIER && coveredAt == 0 && !optedOut && activeGranter == NO_GRANTER && grants.isEmpty();
    }
}
