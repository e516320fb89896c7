package io.uncross.engine.derivatives;

import io.uncross.engine.accounts.Accounts;
import io.uncross.engine.accounts.Subaccount;
import io.uncross.engine.market.MarketRegistry;
import io.uncross.engine.params.Parameters;
import io.uncross.engine.store.ListSection;
import io.uncross.engine.store.SnapshotSection;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;

/** What the indexes of all markets share: the filing of pools, which span markets, and their section of a snapshot. */
public final class LiquidationIndexes {
    private final MarketRegistry markets;
    private final DerivativeMarkets derivatives;
    private final Accounts accounts;
    private final CrossPools pools;
    private final PoolValuation valuation;
    private long waitingPositions;

    public LiquidationIndexes(
            MarketRegistry markets,
            DerivativeMarkets derivatives,
            Accounts accounts,
            CrossPools pools,
            Parameters parameters) {
        this.markets = markets;
        this.derivatives = derivatives;
        this.accounts = accounts;
        this.pools = pools;
        valuation = new PoolValuation(parameters);
    }

    /** Files the pools that have changed since they were last filed. A position that waits goes on waiting. */
    public void fileChangedPools() {
        for (CrossPool pool = pools.takeChanged(); pool != null; pool = pools.takeChanged()) {
            valuation.of(pool);
            for (int i = 0; i < pool.size(); i++) {
                DerivativeAccount account = pool.account(i);
                LiquidationIndex index = account.market().liquidationIndex;
                if (account.position.isOpen() && !index.isWaiting(account)) {
                    index.fileCross(account, valuation.equity(), valuation.maintenance());
                }
            }
        }
    }

    /** Ends a look: the position either waits, or is filed again. So is its pool, and each that the look has changed. */
    public void fileAfterLook(DerivativeAccount account, boolean waits, long now) {
        LiquidationIndex index = account.market().liquidationIndex;
        if (waits) {
            index.startWaiting(account, now);
        } else {
            index.remove(account);
            index.update(account);
        }
        if (account.member != null) {
            account.member.pool.markChanged();
        }
        fileChangedPools();
    }

    /** Of all markets, as the last block left them. It is only for monitoring, and no part of the state. */
    public long waitingPositions() {
        return waitingPositions;
    }

    public void setWaitingPositions(long count) {
        waitingPositions = count;
    }

    /** It must be read after the pools and the markets' risk settings, which file the isolated positions. */
    public SnapshotSection section() {
        return new ListSection<>(
                "liquidation_index",
                () -> derivatives.all().stream()
                        .flatMap(market -> market.liquidationIndex.positionsToStore())
                        .toList(),
                this::write,
                this::read);
    }

    private void write(DerivativeAccount account, StateWriter out) {
        out.putInt(account.market().id).putInt(account.ownerId).putLong(account.subaccount.number);
        account.market().liquidationIndex.write(account, out);
    }

    private void read(StateReader in) {
        DerivativeMarket market = DerivativeMarket.of(markets.all().get(in.getInt()));
        Subaccount subaccount = accounts.useSubaccount(accounts.get(in.getInt()), in.getLong());
        market.liquidationIndex.read(DerivativeAccount.of(market.accountOf(subaccount)), in);
    }
}
