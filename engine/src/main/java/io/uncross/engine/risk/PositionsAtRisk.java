package io.uncross.engine.risk;

import io.uncross.engine.command.Command;
import io.uncross.engine.command.Refusal;
import io.uncross.engine.derivatives.DerivativeAccount;
import io.uncross.engine.derivatives.DerivativeMarket;
import io.uncross.engine.derivatives.PositionFigures;
import io.uncross.engine.derivatives.PositionKeeper;
import io.uncross.engine.market.ListedMarket;
import io.uncross.engine.market.MarketRegistry;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.ListPositionsAtRiskDecoder;
import java.util.Comparator;
import java.util.NavigableSet;
import java.util.TreeSet;

/** Answers the operator's query for the positions that are nearest to liquidation. It reads every position once. */
public final class PositionsAtRisk {
    private static final int DEFAULT_LIMIT = 20;
    private static final int MAX_LIMIT = 1000;

    private record RankedPosition(long distance, DerivativeAccount holder) {}

    private static final Comparator<RankedPosition> NEAREST_FIRST = Comparator.comparingLong(RankedPosition::distance)
            .thenComparingInt(ranked -> ranked.holder.market().id)
            .thenComparingLong(ranked -> ranked.holder.subaccount.key());

    private final MarketRegistry markets;

    private final PositionKeeper positions;
    private final Refusal refusal;
    private final PositionFigures figures = new PositionFigures();

    public PositionsAtRisk(MarketRegistry markets, PositionKeeper positions, Refusal refusal) {
        this.markets = markets;
        this.positions = positions;
        this.refusal = refusal;
    }

    public boolean list(Command query) {
        long given = query.as(new ListPositionsAtRiskDecoder()).count();
        long limit = given == ListPositionsAtRiskDecoder.countNullValue() ? DEFAULT_LIMIT : given;
        if (!(refusal.check(
                        limit >= 1 && limit <= MAX_LIMIT,
                        ErrorCode.INVALID_COMMAND,
                        "count",
                        "must be from 1 to " + MAX_LIMIT)
                && refusal.checkOperator(query))) {
            return false;
        }
        NavigableSet<RankedPosition> nearest = new TreeSet<>(NEAREST_FIRST);
        for (ListedMarket market : markets.all()) {
            if (market instanceof DerivativeMarket derivative && PositionFigures.existIn(derivative)) {
                market.forEachAccount(account -> consider(DerivativeAccount.of(account), nearest, limit));
            }
        }
        nearest.forEach(ranked -> positions.report(ranked.holder));
        return true;
    }

    private void consider(DerivativeAccount holder, NavigableSet<RankedPosition> nearest, long limit) {
        if (!holder.position.isOpen()) {
            return;
        }
        long distance = figures.distanceToLiquidation(holder);
        if (nearest.size() < limit || distance <= nearest.last().distance) {
            nearest.add(new RankedPosition(distance, holder));
            if (nearest.size() > limit) {
                nearest.pollLast();
            }
        }
    }
}
