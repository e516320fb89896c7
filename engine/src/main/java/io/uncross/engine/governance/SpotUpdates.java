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

    /** By market id. A later update replaces an earlier one entirely. */
    private final TreeMap<Integer, MarketParams> pending = new TreeMap<>();

    public SpotUpdates(
            ListingRules listings,
            MarketParamsValidator validator,
            MarketRegistry markets,
            OrderManager orders,
            Refusal refusal) {
        this.listings = listings;
        this.validator = validator;
        this.markets = markets;
        this.orders = orders;
        this.refusal = refusal;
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
        MarketParams params = change.appliedTo(market.params());
        return validator.checkTicksFit(params, market.priceDecimals, market.quantityDecimals)
                        && listings.checkFeeTest(params, market.quote.name)
                ? new Proposal(() -> pending.put(market.id, params))
                : null;
    }

    private void apply(ListedMarket market, MarketParams params) {
        if (params.status() == MarketStatus.DEMOLISHED) {
            orders.cancelAll(market);
        }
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
