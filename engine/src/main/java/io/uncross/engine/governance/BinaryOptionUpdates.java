package io.uncross.engine.governance;

import static io.uncross.protocol.sbe.ErrorCode.INVALID_EXPIRY;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_MARKET_STATUS;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_PRICE;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_SETTLEMENT;
import static io.uncross.protocol.sbe.ErrorCode.UNAUTHORIZED;

import io.uncross.engine.command.Command;
import io.uncross.engine.command.Refusal;
import io.uncross.engine.derivatives.DerivativeMarket;
import io.uncross.engine.derivatives.PendingSettlements;
import io.uncross.engine.market.MarketEvents;
import io.uncross.engine.market.MarketFamily;
import io.uncross.engine.market.MarketRegistry;
import io.uncross.engine.math.Decimal;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.math.Rates;
import io.uncross.engine.params.CurrentBlock;
import io.uncross.engine.params.RuleChange;
import io.uncross.engine.params.Rules;
import io.uncross.engine.risk.MarketLifecycle;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.AdminUpdateBinaryOptionsMarketDecoder;
import io.uncross.protocol.sbe.MarketStatus;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What the admin of a binary option, or the operator, asks for: new times, or a settlement, at the end of the block. */
public final class BinaryOptionUpdates {
    private static final long NOT_GIVEN = AdminUpdateBinaryOptionsMarketDecoder.expiryNullValue();
    private static final long REFUND = -Rates.ONE;

    /** The times that the market will have, and whether it is settled, at this price. */
    private record SettlementTerms(long expiry, long settlementTime, boolean demolishes, long settlementPrice) {}

    private final MarketRegistry markets;
    private final MarketEvents marketEvents;
    private final MarketLifecycle lifecycle;
    private final PendingSettlements settlements;
    private final CurrentBlock block;
    private final Refusal refusal;
    private final Rules rules;

    /** By market id. */
    private final TreeMap<Integer, SettlementTerms> pending = new TreeMap<>();

    public BinaryOptionUpdates(
            MarketRegistry markets,
            MarketEvents marketEvents,
            MarketLifecycle lifecycle,
            PendingSettlements settlements,
            CurrentBlock block,
            Refusal refusal,
            Rules rules) {
        this.markets = markets;
        this.marketEvents = marketEvents;
        this.lifecycle = lifecycle;
        this.settlements = settlements;
        this.block = block;
        this.refusal = refusal;
        this.rules = rules;
    }

    void endBlock() {
        if (!pending.isEmpty()) {
            pending.forEach(
                    (id, outcome) -> apply(DerivativeMarket.of(markets.all().get(id)), outcome));
            pending.clear();
        }
    }

    @Nullable
    Proposal plan(Command command) {
        AdminUpdateBinaryOptionsMarketDecoder update = command.as(new AdminUpdateBinaryOptionsMarketDecoder());
        long price = MarketParamsChange.rateOrElse(Decimal.of(update.settlementPrice()), REFUND);
        if (!(checkForm(update, price)
                && markets.checkFamily(update.market(), MarketFamily.BINARY_OPTION)
                        instanceof DerivativeMarket market)) {
            return null;
        }
        SettlementTerms now = startingPoint(market);
        SettlementTerms next = new SettlementTerms(
                update.expiry() == NOT_GIVEN ? now.expiry : update.expiry(),
                update.settlementTime() == NOT_GIVEN ? now.settlementTime : update.settlementTime(),
                update.status() == MarketStatus.DEMOLISHED,
                price);
        return checkSender(command, market)
                        && refusal.check(!now.demolishes, INVALID_MARKET_STATUS, "market", "must not be demolished")
                        && checkTimes(update, market, next)
                ? new Proposal(() -> pending.put(market.id, next))
                : null;
    }

    private boolean checkForm(AdminUpdateBinaryOptionsMarketDecoder update, long price) {
        return refusal.check(
                        update.expiry() == NOT_GIVEN
                                || update.settlementTime() == NOT_GIVEN
                                || update.expiry() < update.settlementTime(),
                        INVALID_EXPIRY,
                        "expiry",
                        "must be before the settlement_time")
                && refusal.check(
                        price == REFUND || (price >= 0 && price <= Rates.ONE),
                        INVALID_PRICE,
                        "settlement_price",
                        "must be from 0 to 1, or -1 for a refund")
                && refusal.check(
                        update.status() == MarketStatus.DEMOLISHED
                                || (update.status() == MarketStatus.NONE
                                        && !Decimals.isPresent(update.settlementPrice())),
                        INVALID_MARKET_STATUS,
                        "status",
                        "must be demolished if it, or a settlement_price, is given");
    }

    private boolean checkSender(Command command, DerivativeMarket market) {
        return refusal.check(
                command.sender() == market.maturity.admin() || command.sender() == Templates.OPERATOR,
                UNAUTHORIZED,
                "sender",
                "must be the market's admin or the operator");
    }

    /** What an update is checked against and adds to. In version 1 of the rules it replaces an earlier one of its block. */
    private SettlementTerms startingPoint(DerivativeMarket market) {
        SettlementTerms present = new SettlementTerms(
                market.maturity.expiry(),
                market.maturity.settlementTime(),
                market.params().status() == MarketStatus.DEMOLISHED,
                REFUND);
        return rules.has(RuleChange.UPDATES_ADD_UP) ? pending.getOrDefault(market.id, present) : present;
    }

    private boolean checkTimes(
            AdminUpdateBinaryOptionsMarketDecoder update, DerivativeMarket market, SettlementTerms next) {
        if (update.expiry() != NOT_GIVEN && !(next.expiry > block.now() && market.isActive())) {
            return refusal.because(
                    INVALID_EXPIRY, "expiry", "must be after the time of this block, in a market that is still active");
        }
        return update.settlementTime() == NOT_GIVEN
                ? refusal.check(
                        next.expiry < next.settlementTime,
                        INVALID_EXPIRY,
                        "expiry",
                        "must be before the settlement time",
                        next.settlementTime,
                        0)
                : refusal.check(
                        next.settlementTime > Math.max(block.now(), next.expiry)
                                && next.settlementTime <= Templates.MAX_TIME,
                        INVALID_SETTLEMENT,
                        "settlement_time",
                        "must be after both the time of this block and the expiry");
    }

    private void apply(DerivativeMarket market, SettlementTerms outcome) {
        market.maturity.setTimes(outcome.expiry, outcome.settlementTime);
        if (outcome.demolishes) {
            settlements.schedule(
                    market,
                    outcome.settlementPrice == REFUND
                            ? null
                            : new FixedPoint().setProduct(outcome.settlementPrice, 1, -Rates.PLACES));
        }
        lifecycle.schedule(market);
        marketEvents.updated(market);
    }
}
