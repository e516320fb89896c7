package io.uncross.engine.governance;

import static io.uncross.protocol.sbe.ErrorCode.INVALID_TICK_SIZE;

import io.uncross.engine.command.Refusal;
import io.uncross.engine.derivatives.DerivativeMarket;
import io.uncross.engine.derivatives.DerivativeMarkets;
import io.uncross.engine.market.ListedMarket;
import io.uncross.engine.market.MarketParams;
import io.uncross.engine.market.MarketRegistry;
import io.uncross.engine.market.OrderManager;
import io.uncross.engine.params.RuleChange;
import io.uncross.engine.params.Rules;
import org.jspecify.annotations.Nullable;

/** Checks the ticks of an update, and gives the market another scale if they need one. */
public final class TickChanges {
    /** How many places a market keeps of prices and of quantities. */
    record Scale(int priceDecimals, int quantityDecimals) {
        boolean isOf(ListedMarket market) {
            return priceDecimals == market.priceDecimals() && quantityDecimals == market.quantityDecimals();
        }
    }

    private final MarketParamsValidator validator;
    private final MarketRegistry markets;
    private final DerivativeMarkets derivatives;
    private final OrderManager orders;
    private final Rules rules;
    private final Refusal refusal;

    public TickChanges(
            MarketParamsValidator validator,
            MarketRegistry markets,
            DerivativeMarkets derivatives,
            OrderManager orders,
            Rules rules,
            Refusal refusal) {
        this.validator = validator;
        this.markets = markets;
        this.derivatives = derivatives;
        this.orders = orders;
        this.rules = rules;
        this.refusal = refusal;
    }

    /** Returns the scale that the market will have with these parameters, which the change has led to. */
    @Nullable
    Scale checkScale(ListedMarket market, MarketParamsChange change, MarketParams params) {
        boolean mayChange = rules.has(RuleChange.TICK_MAY_CHANGE_THE_SCALE);
        Scale scale = new Scale(
                mayChange && change.priceTick() != null
                        ? MarketScales.priceDecimalsAfter(market, params.priceTick())
                        : market.priceDecimals(),
                mayChange && change.quantityTick() != null
                        ? MarketScales.quantityDecimalsAfter(market, params.quantityTick())
                        : market.quantityDecimals());
        boolean hasPositions = market instanceof DerivativeMarket derivative && derivative.openInterest() > 0;
        return validator.checkTicksFit(params, scale.priceDecimals, scale.quantityDecimals)
                        && refusal.check(
                                scale.isOf(market) || !hasPositions,
                                INVALID_TICK_SIZE,
                                scale.priceDecimals == market.priceDecimals()
                                        ? "min_quantity_tick_size"
                                        : "min_price_tick_size",
                                "needs another scale, which a market can be given only while it has no position")
                ? scale
                : null;
    }

    /** Unlike the rest of an update this happens at once, since a trade later in the block could open a position. */
    void rescaleIfNeeded(ListedMarket market, Scale scale, MarketParams params) {
        if (!scale.isOf(market)) {
            orders.cancelAll(market);
            markets.rescale(market, scale.priceDecimals, scale.quantityDecimals, params);
            if (market instanceof DerivativeMarket derivative) {
                derivatives.rescaleMark(derivative);
            }
        }
    }
}
