package io.uncross.engine.risk;

import io.uncross.engine.book.OrderBook;
import io.uncross.engine.derivatives.CrossPool;
import io.uncross.engine.derivatives.DerivativeAccount;
import io.uncross.engine.derivatives.DerivativeMarket;
import io.uncross.engine.derivatives.LiquidationIndex;
import io.uncross.engine.derivatives.LiquidationIndexes;
import io.uncross.engine.derivatives.PositionValuation;
import io.uncross.engine.derivatives.RoundOutcome;
import io.uncross.engine.market.DirtyMarkets;
import io.uncross.engine.market.ListedMarket;
import io.uncross.engine.market.MarketRegistry;
import io.uncross.engine.params.CurrentBlock;
import io.uncross.engine.params.Parameter;
import io.uncross.engine.params.Parameters;
import io.uncross.protocol.sbe.StaleReason;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The stage of a block in which the engine liquidates: after the auctions, each market has a budget of looks at its due and
 * its waiting positions. A market with neither costs two comparisons, and only if the block has changed it.
 */
public final class AutoLiquidation {
    private final MarketRegistry markets;
    private final LiquidationIndexes indexes;
    private final PositionValuation valuation;
    private final LiquidationCancels cancels;
    private final PartialLiquidation partial;
    private final Deleveraging deleveraging;
    private final MarketRescue rescue;
    private final Parameters parameters;
    private final CurrentBlock block;

    public AutoLiquidation(
            MarketRegistry markets,
            LiquidationIndexes indexes,
            PositionValuation valuation,
            LiquidationCancels cancels,
            PartialLiquidation partial,
            Deleveraging deleveraging,
            MarketRescue rescue,
            Parameters parameters,
            CurrentBlock block) {
        this.markets = markets;
        this.indexes = indexes;
        this.valuation = valuation;
        this.cancels = cancels;
        this.partial = partial;
        this.deleveraging = deleveraging;
        this.rescue = rescue;
        this.parameters = parameters;
        this.block = block;
    }

    public void run() {
        indexes.fileChangedPools();
        long waiting = 0;
        DirtyMarkets dirty = markets.dirtyDerivatives;
        for (ListedMarket market = dirty.first(); market != null; market = dirty.after(market)) {
            LiquidationIndex index = DerivativeMarket.of(market).liquidationIndex;
            if (index.hasWork()) {
                spendBudget(index);
                waiting += index.waitingCount();
            }
        }
        indexes.setWaitingPositions(waiting);
    }

    private void spendBudget(LiquidationIndex index) {
        long left = parameters.get(Parameter.MAX_LIQUIDATIONS_PER_BLOCK);
        left -= lookAtEach(() -> index.takeNextDue(true, block.height()), left);
        index.endTurn();
        left -= lookAtEach(() -> index.takeNextDue(false, block.height()), left);
        index.endTurn();
        lookAtEach(() -> index.nextWaiting(block.now()), left);
    }

    /** Returns how many looks it took. */
    private long lookAtEach(Supplier<@Nullable DerivativeAccount> next, long most) {
        for (long looks = 0; looks < most; looks++) {
            DerivativeAccount account = next.get();
            if (account == null) {
                return looks;
            }
            look(account);
        }
        return most;
    }

    private void look(DerivativeAccount account) {
        DerivativeMarket market = account.market();
        if (valuation.isLiquidatable(account) && mayTrade(account)) {
            // The spot orders of a pool may hold enough to make it sound. Then neither round has anything to do.
            cancels.cancelOrdersOf(account);
            runRound(market, () -> partial.run(account));
            if (market.isActive()) {
                runRound(market, () -> deleveraging.runIfBeyondCover(account));
            }
        }
        indexes.fileAfterLook(account, valuation.isLiquidatable(account), block.now());
    }

    private void runRound(DerivativeMarket market, Supplier<RoundOutcome> round) {
        rescue.conclude(market, round.get(), rescued -> round.get());
    }

    private boolean mayTrade(DerivativeAccount account) {
        DerivativeMarket market = account.market();
        CrossPool pool = account.pool();
        return market.isActive()
                && market.isOpen()
                && market.mark() != OrderBook.NO_PRICE
                && parameters.isOn(Parameter.DERIVATIVES_EXCHANGE_ENABLED)
                && (pool == null ? market.staleReason(block.now()) == StaleReason.NONE : !pool.isStale(block.now()));
    }
}
