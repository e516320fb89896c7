package io.uncross.engine.derivatives;

import io.uncross.engine.accounts.Accounts;
import io.uncross.engine.market.MarketRegistry;
import io.uncross.engine.store.SnapshotSection;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import java.util.List;

/**
 * The accounts that a cancel between blocks has marked for the sweep at the end of the next block. The marks decide whether
 * an account is swept, and in which turn.
 */
public final class PendingSweeps implements SnapshotSection {
    private final MarketRegistry markets;
    private final Accounts accounts;

    public PendingSweeps(MarketRegistry markets, Accounts accounts) {
        this.markets = markets;
        this.accounts = accounts;
    }

    @Override
    public String name() {
        return "pending_sweeps";
    }

    @Override
    public boolean isEmpty() {
        return accounts().isEmpty();
    }

    @Override
    public boolean isOmittedByVersion1() {
        return true;
    }

    @Override
    public void write(StateWriter out) {
        out.putAll(
                accounts(),
                account -> out.putInt(account.market().id)
                        .putInt(account.ownerId)
                        .putLong(account.subaccount.number)
                        .putBoolean(account.buys.dirty)
                        .putBoolean(account.sells.dirty));
    }

    @Override
    public void read(StateReader in) {
        in.forEach(() -> {
            DerivativeMarket market = DerivativeMarket.of(markets.all().get(in.getInt()));
            DerivativeAccount account = DerivativeAccount.of(
                    market.accountOf(accounts.useSubaccount(accounts.get(in.getInt()), in.getLong())));
            account.buys.dirty = in.getBoolean();
            account.sells.dirty = in.getBoolean();
            market.dirtyAccounts.add(account);
            market.markDirty();
        });
    }

    private List<DerivativeAccount> accounts() {
        return markets.all().stream()
                .filter(DerivativeMarket.class::isInstance)
                .flatMap(market -> DerivativeMarket.of(market).dirtyAccounts.stream())
                .toList();
    }
}
