package io.uncross.engine.governance;

import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;

import io.uncross.engine.command.Command;
import io.uncross.engine.command.Refusal;
import io.uncross.engine.market.ListedMarket;
import io.uncross.engine.market.MarketFamily;
import io.uncross.engine.market.MarketParams;
import io.uncross.engine.market.MarketRegistry;
import io.uncross.engine.market.OrderManager;
import io.uncross.engine.market.WorkingOrder;
import io.uncross.engine.params.RuleChange;
import io.uncross.engine.params.Rules;
import io.uncross.protocol.sbe.MarketStatus;
import io.uncross.protocol.sbe.MarketUpdateFieldsDecoder;
import io.uncross.protocol.sbe.UpdateSpotMarketDecoder;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Checks updates of spot markets at once, and applies them when the block has traded under the old values. */
public final class SpotUpdates {
    private final ListingRules listings;
    private final MarketParamsValidator validator;
    private final MarketRegistry markets;
    private final OrderManager orders;
    private final Refusal refusal;
    private final TickChanges ticks;
    private final Rules rules;

    /** By market id. */
    private final TreeMap<Integer, MarketParams> pending = new TreeMap<>();

    public SpotUpdates(
            ListingRules listings,
            MarketParamsValidator validator,
            MarketRegistry markets,
            OrderManager orders,
            Refusal refusal,
            TickChanges ticks,
            Rules rules) {
        this.listings = listings;
        this.validator = validator;
        this.markets = markets;
        this.orders = orders;
        this.refusal = refusal;
        this.ticks = ticks;
        this.rules = rules;
    }

    void endBlock() {
        if (!pending.isEmpty()) {
            pending.forEach((id, params) -> apply(markets.all().get(id), params));
            pending.clear();
        }
    }

    @Nullable
    Proposal plan(Command command) {
        MarketUpdateFieldsDecoder update =
                command.as(new UpdateSpotMarketDecoder()).update();
        MarketParamsChange change = MarketParamsChange.of(update);
        boolean wellFormed = refusal.check(!change.isEmpty(), INVALID_COMMAND, "op", MarketParamsChange.NOTHING_GIVEN)
                && change.checkRates(validator)
                && change.checkSizes(validator)
                && validator.checkStatus(change.status());
        ListedMarket market = wellFormed && refusal.checkOperator(command)
                ? markets.checkFamily(update.market(), MarketFamily.SPOT)
                : null;
        if (market == null) {
            return null;
        }
        MarketParams params = change.appliedTo(startingPoint(market));
        TickChanges.Scale scale = ticks.checkScale(market, change, params);
        if (scale == null || !listings.checkFeeTest(params, market.quote.name)) {
            return null;
        }
        return new Proposal(() -> {
            ticks.rescaleIfNeeded(market, scale, params);
            pending.put(market.id, params);
        });
    }

    /** What an update is checked against and adds to. In version 1 of the rules it replaces an earlier one of its block. */
    MarketParams startingPoint(ListedMarket market) {
        return rules.has(RuleChange.UPDATES_ADD_UP)
                ? pending.getOrDefault(market.id, market.params())
                : market.params();
    }

    private void apply(ListedMarket market, MarketParams params) {
        if (params.status() == MarketStatus.DEMOLISHED) {
            orders.cancelAll(market);
        }
        orders.cancelCallOrdersIfRateChanges(market, params);
        if (Math.max(0, params.makerRate()) != Math.max(0, market.makerRate())) {
            market.book
                    .bids
                    .toList()
                    .forEach(
                            order -> orders.adjustHold(WorkingOrder.of(order), market.makerRate(), params.makerRate()));
        }
        markets.update(market, params);
    }
}
