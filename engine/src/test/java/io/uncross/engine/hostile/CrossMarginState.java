package io.uncross.engine.hostile;

import io.uncross.engine.hostile.ExchangeState.BalanceKey;
import io.uncross.engine.hostile.ExchangeState.Position;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.MarginModeUpdateDecoder;
import io.uncross.protocol.sbe.MarketUpdateDecoder;
import io.uncross.protocol.sbe.MarketUpdateV1Decoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.OptionalBool;
import io.uncross.protocol.sbe.OrderRowDecoder;
import io.uncross.protocol.sbe.Place;
import io.uncross.protocol.sbe.PoolRowDecoder;
import io.uncross.protocol.sbe.PositionUpdateDecoder;
import io.uncross.protocol.sbe.PositionUpdateV1Decoder;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.agrona.DirectBuffer;

/** What the rows of a {@code state} say of cross margin and of liquidation. */
final class CrossMarginState {
    record Pool(BigDecimal equity, BigDecimal maintenance, BigDecimal free) {}

    record Settings(boolean crossMargin, boolean autoLiquidation, boolean autoDeleverage, BigDecimal feeRate) {
        boolean isInUse() {
            return crossMargin || autoLiquidation || autoDeleverage;
        }
    }

    record Hold(String subaccount, String market, BigDecimal amount) {}

    private record Figures(BigDecimal mark, BigDecimal fundingOwed) {}

    final Set<String> subaccounts = new TreeSet<>();
    final Map<BalanceKey, Pool> pools = new LinkedHashMap<>();
    final Map<String, Settings> settings = new HashMap<>();

    /** Of the orders that hold something. */
    final List<Hold> holds = new ArrayList<>();

    private final IdentityHashMap<Position, Figures> figures = new IdentityHashMap<>();
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final ExchangeState state;

    CrossMarginState(ExchangeState state) {
        this.state = state;
    }

    boolean isCross(String subaccount) {
        return subaccounts.contains(subaccount);
    }

    boolean isCross(BalanceKey key) {
        return key.place() == Place.SUBACCOUNT && isCross(key.owner());
    }

    boolean isInUse() {
        return !subaccounts.isEmpty() || settings.values().stream().anyMatch(Settings::isInUse);
    }

    BalanceKey balanceOf(Position position) {
        return new BalanceKey(
                Place.SUBACCOUNT,
                position.subaccount(),
                state.markets.get(position.market()).quote());
    }

    List<Position> positionsOn(BalanceKey balance) {
        return state.positions.stream()
                .filter(position -> balanceOf(position).equals(balance))
                .toList();
    }

    /** A pool with no position and no order has what is available. */
    BigDecimal equity(BalanceKey pool) {
        return pools.containsKey(pool)
                ? pools.get(pool).equity()
                : state.money(pool.place(), pool.owner(), pool.denom()).available();
    }

    /** As the engine has it, in the market's scale. */
    BigDecimal mark(Position position) {
        return figures.get(position).mark();
    }

    /** Margin and profit at a price, with funding applied. */
    BigDecimal ownEquity(Position position, BigDecimal price) {
        return position.equityAt(price).subtract(figures.get(position).fundingOwed());
    }

    /** The equity of an isolated position, or of the pool of a cross one. */
    BigDecimal equityBehind(Position position) {
        return isCross(position.subaccount()) ? equity(balanceOf(position)) : ownEquity(position, mark(position));
    }

    /** How far a position or its pool is above its maintenance margin. */
    BigDecimal surplus(Position position) {
        BigDecimal ratio = state.markets.get(position.market()).terms().get("maintenance_margin_ratio");
        return equityBehind(position)
                .subtract(
                        isCross(position.subaccount())
                                ? pools.get(balanceOf(position)).maintenance()
                                : ratio.multiply(mark(position)).multiply(position.quantity()));
    }

    /** How far off a figure of a position can be, since its entry price is rounded, and its money to the unit. */
    BigDecimal rounding(Position position) {
        BigDecimal unit = state.unit(balanceOf(position).denom());
        return position.entry().ulp().multiply(position.quantity()).add(unit).add(unit);
    }

    /** Whether a margin is so large that the engine stops counting, which no sum can follow. */
    boolean isAtItsLimit(Position position) {
        BigDecimal limit = state.unit(balanceOf(position).denom()).multiply(BigDecimal.valueOf(1L << 61));
        return !Numbers.below(
                position.margin().subtract(figures.get(position).fundingOwed()).abs(), limit);
    }

    /** Takes each row after the {@link ExchangeState} has. */
    void onRow(DirectBuffer buffer, int offset) {
        switch (Templates.templateId(buffer, offset)) {
            case MarginModeUpdateDecoder.TEMPLATE_ID ->
                subaccounts.add(state.name(new MarginModeUpdateDecoder()
                        .wrapAndApplyHeader(buffer, offset, header)
                        .subaccount()));
            case PoolRowDecoder.TEMPLATE_ID -> {
                var row = new PoolRowDecoder().wrapAndApplyHeader(buffer, offset, header);
                pools.put(
                        state.key(
                                Place.SUBACCOUNT,
                                row.subaccount().account(),
                                row.subaccount().number(),
                                row.denom()),
                        new Pool(Numbers.of(row.equity()), Numbers.of(row.maintenance()), Numbers.of(row.free())));
            }
            case MarketUpdateDecoder.TEMPLATE_ID -> {
                var row = new MarketUpdateV1Decoder().wrapAndApplyHeader(buffer, offset, header);
                settings.put(
                        row.ticker(),
                        new Settings(
                                row.crossMargin() == OptionalBool.TRUE,
                                row.autoLiquidation() == OptionalBool.TRUE,
                                row.autoDeleverage() == OptionalBool.TRUE,
                                row.liquidationFeeRate() != null && Decimals.isPresent(row.liquidationFeeRate())
                                        ? Numbers.orZero(row.liquidationFeeRate())
                                        : new BigDecimal("0.01")));
            }
            case PositionUpdateDecoder.TEMPLATE_ID -> {
                var row = new PositionUpdateV1Decoder().wrapAndApplyHeader(buffer, offset, header);
                figures.put(
                        state.positions.get(state.positions.size() - 1),
                        new Figures(Numbers.orZero(row.markPrice()), Numbers.orZero(row.fundingOwed())));
            }
            case OrderRowDecoder.TEMPLATE_ID -> {
                var row = new OrderRowDecoder().wrapAndApplyHeader(buffer, offset, header);
                if (row.hold().mantissa() != 0) {
                    holds.add(new Hold(
                            state.name(row.order().subaccount()),
                            state.ticker(row.order().market()),
                            Numbers.of(row.hold())));
                }
            }
            default -> {}
        }
    }
}
