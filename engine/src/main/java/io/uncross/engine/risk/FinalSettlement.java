package io.uncross.engine.risk;

import io.uncross.engine.accounts.Ledger;
import io.uncross.engine.derivatives.DerivativeAccount;
import io.uncross.engine.derivatives.DerivativeMarket;
import io.uncross.engine.derivatives.DerivativePosition;
import io.uncross.engine.derivatives.PoolCollector;
import io.uncross.engine.derivatives.PositionKeeper;
import io.uncross.engine.events.EventEncoder;
import io.uncross.engine.events.EventSink;
import io.uncross.engine.insurance.InsuranceFund;
import io.uncross.engine.insurance.InsuranceFunds;
import io.uncross.engine.market.OrderEvents;
import io.uncross.engine.market.OrderManager;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.math.Rates;
import io.uncross.engine.params.RuleChange;
import io.uncross.engine.params.Rules;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.MarketSettledEncoder;
import io.uncross.protocol.sbe.PostingReason;
import io.uncross.protocol.sbe.Side;
import java.math.BigInteger;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Closes all positions of a market at one price. A loss that the bankrupt cannot pay falls on the insurance fund, then
 * on the winners' profits, and then on everyone who is still owed something.
 *
 * <p>It is rare, so it works in big integers with 18 places below the unit, and no price is too large for it.
 */
public final class FinalSettlement {
    private static final BigInteger ONE = BigInteger.valueOf(Rates.ONE);

    /** What one position is owed, as the haircuts leave it. */
    private static final class Claim {
        final DerivativeAccount account;
        final BigInteger fee;
        BigInteger margin;
        BigInteger profit;

        Claim(DerivativeAccount account, BigInteger notional, long feeRate) {
            DerivativePosition position = account.fundedPosition();
            BigInteger cost = position.cost(new FixedPoint()).toScaledInteger();
            this.account = account;
            fee = scale(notional, BigInteger.valueOf(feeRate), ONE);
            margin = BigInteger.valueOf(position.margin()).multiply(ONE);
            profit = position.isLong() ? notional.subtract(cost) : cost.subtract(notional);
        }

        BigInteger payout() {
            return margin.add(profit).subtract(fee);
        }

        boolean isWinner() {
            return payout().signum() >= 0 && profit.signum() > 0;
        }
    }

    /** The shares of the winners' profits, and of all payouts, that went to cover what was missing. */
    private record Haircuts(BigInteger ofProfits, BigInteger ofPayouts) {
        static final Haircuts NONE = new Haircuts(BigInteger.ZERO, BigInteger.ZERO);
    }

    private final OrderManager orders;
    private final Ledger ledger;
    private final PositionKeeper positions;
    private final PoolCollector pools;
    private final InsuranceFunds funds;
    private final OrderEvents orderEvents;
    private final EventEncoder events;
    private final Rules rules;

    public FinalSettlement(
            OrderManager orders,
            Ledger ledger,
            PositionKeeper positions,
            PoolCollector pools,
            InsuranceFunds funds,
            OrderEvents orderEvents,
            EventEncoder events,
            Rules rules) {
        this.orders = orders;
        this.ledger = ledger;
        this.positions = positions;
        this.pools = pools;
        this.funds = funds;
        this.orderEvents = orderEvents;
        this.events = events;
        this.rules = rules;
    }

    /** Settles at a price in whole quote, with a closing fee that goes to the fee pool alone. */
    void settle(DerivativeMarket market, FixedPoint price, long feeRate) {
        orders.cancelAll(market);
        pools.collectAll(market, price, feeRate);
        List<Claim> claims = market.holders().stream()
                .map(account -> new Claim(account, notional(market, price, account.position.quantity()), feeRate))
                .toList();
        BigInteger missing =
                sum(claims, claim -> claim.payout().min(BigInteger.ZERO).negate());
        InsuranceFund fund = market.fund();
        if (fund != null) {
            long drawn = funds.draw(fund, units(missing.add(ONE).subtract(BigInteger.ONE)));
            missing = missing.subtract(BigInteger.valueOf(drawn).multiply(ONE)).max(BigInteger.ZERO);
        }
        publish(market, price, missing, missing.signum() > 0 ? socialise(claims, missing) : Haircuts.NONE);
        // The claims add up to the market's money, unless funding has run a margin into its limit.
        BigInteger owed = sum(claims, claim -> claim.payout().max(BigInteger.ZERO));
        BigInteger money =
                BigInteger.valueOf(Math.max(0, market.balance.total())).multiply(ONE);
        for (Claim claim : claims) {
            BigInteger payout = claim.payout().max(BigInteger.ZERO);
            close(
                    claim.account,
                    price,
                    units(claim.fee),
                    units(owed.compareTo(money) > 0 ? scale(payout, money, owed) : payout));
        }
        long fees = units(sum(claims, claim -> claim.fee).add(ONE).subtract(BigInteger.ONE));
        ledger.move(
                PostingReason.CLOSING_FEES,
                market.balance,
                market.quote.feePool,
                Math.min(fees, Math.max(0, market.balance.total())));
        if (rules.has(RuleChange.SETTLEMENT_LEAVES_NOTHING)) {
            clearRemainder(market);
        }
    }

    /** What a market with no position still holds goes to its fund, or with no fund to the fee pool. */
    public void clearRemainder(DerivativeMarket market) {
        InsuranceFund fund = market.fund();
        if (fund == null) {
            market.collectRemainder(ledger);
        } else if (market.openInterest() == 0 && market.balance.total() > 0) {
            ledger.move(PostingReason.MARKET_REMAINDER, market.balance, fund.balance, market.balance.total());
            funds.publish(fund);
        }
    }

    /** Returns the margins of a binary option, so far as its money goes. */
    void refund(DerivativeMarket market) {
        orders.cancelAll(market);
        List<DerivativeAccount> holders = market.holders();
        BigInteger money = BigInteger.valueOf(Math.max(0, market.balance.total()));
        BigInteger margins = sum(holders, account -> BigInteger.valueOf(account.position.margin()));
        BigInteger shortBy = margins.subtract(money).max(BigInteger.ZERO);

        // Each margin is paid times kept / outOf. Version 1 of the rules cuts too deep, and strands the difference.
        boolean sharesAll = rules.has(RuleChange.SETTLEMENT_LEAVES_NOTHING);
        BigInteger kept = sharesAll ? money : money.subtract(shortBy).max(BigInteger.ZERO);
        BigInteger outOf = sharesAll ? margins : money;
        BigInteger haircut = shortBy.signum() == 0 ? BigInteger.ZERO : ONE.subtract(scale(ONE, kept, outOf));
        publish(market, null, shortBy.multiply(ONE), new Haircuts(BigInteger.ZERO, haircut));
        for (DerivativeAccount account : holders) {
            DerivativePosition position = account.position;
            long amount = shortBy.signum() == 0
                    ? position.margin()
                    : scale(BigInteger.valueOf(position.margin()), kept, outOf).longValueExact();
            FixedPoint price = market.priceOf(new FixedPoint(), new FixedPoint().set(amount), position.quantity())
                    .shift(-market.priceDecimals());
            close(account, position.isLong() ? price : price.negate().add(1), 0, amount);
        }
        if (sharesAll || shortBy.signum() == 0) {
            clearRemainder(market);
        }
    }

    /** Takes what is missing out of the claims. */
    private static Haircuts socialise(List<Claim> claims, BigInteger missing) {
        BigInteger profitHaircut = BigInteger.ZERO;
        BigInteger payoutHaircut = BigInteger.ZERO;
        List<Claim> winners = claims.stream().filter(Claim::isWinner).toList();
        BigInteger profits =
                sum(winners, claim -> claim.profit.subtract(claim.fee).add(claim.margin.min(BigInteger.ZERO)));
        BigInteger payouts = sum(claims, claim -> claim.payout().max(BigInteger.ZERO));
        if (profits.signum() > 0) {
            BigInteger kept = profits.subtract(missing).max(BigInteger.ZERO);
            profitHaircut = ONE.subtract(scale(ONE, kept, profits));
            for (Claim winner : winners) {
                winner.profit = scale(winner.profit, kept, profits);
                winner.margin = winner.margin.max(winner.profit.negate());
            }
        }
        if (missing.compareTo(profits) > 0) {
            BigInteger kept = payouts.subtract(missing).max(BigInteger.ZERO);
            BigInteger exposed = payouts.subtract(profits);
            payoutHaircut = ONE.subtract(scale(ONE, kept, exposed));
            for (Claim claim : claims) {
                if (claim.payout().signum() > 0) {
                    claim.margin = scale(claim.margin, kept, exposed);
                    claim.profit = scale(claim.profit, kept, exposed);
                }
            }
        }
        return new Haircuts(profitHaircut, payoutHaircut);
    }

    private void close(DerivativeAccount account, FixedPoint price, long fee, long payout) {
        ledger.credit(account.market().balance, -payout);
        ledger.credit(account.quote, payout);
        orderEvents.settled(
                account,
                account.position.isLong() ? Side.SELL : Side.BUY,
                account.position.quantity(),
                price,
                fee,
                payout);
        positions.close(account);
    }

    private void publish(DerivativeMarket market, @Nullable FixedPoint price, BigInteger missing, Haircuts haircuts) {
        MarketSettledEncoder event =
                events.start(new MarketSettledEncoder(), EventSink.PUBLIC).market(market.id);
        if (price == null) {
            Decimals.putAbsent(event.price());
        } else {
            price.putInto(event.price());
        }
        Decimals.put(event.missing(), units(missing), market.quote.decimals);
        Decimals.put(event.profitHaircut(), haircuts.ofProfits.longValueExact(), Rates.PLACES);
        Decimals.put(event.payoutHaircut(), haircuts.ofPayouts.longValueExact(), Rates.PLACES);
    }

    private static BigInteger notional(DerivativeMarket market, FixedPoint price, long quantity) {
        BigInteger product = price.toScaledInteger().multiply(BigInteger.valueOf(quantity));
        return scale(product, BigInteger.TEN.pow(market.quote.decimals), BigInteger.TEN.pow(market.quantityDecimals()));
    }

    /** Multiplies by a ratio. A ratio whose numerator is 0 is 0, whatever is below it. */
    private static BigInteger scale(BigInteger value, BigInteger numerator, BigInteger denominator) {
        return numerator.signum() == 0
                ? BigInteger.ZERO
                : value.multiply(numerator).divide(denominator);
    }

    /** Whole units, rounded down, of an amount that is not negative; or the most that a ledger could hold. */
    private static long units(BigInteger fine) {
        return fine.divide(ONE).min(BigInteger.valueOf(Long.MAX_VALUE)).longValueExact();
    }

    private static <T> BigInteger sum(List<T> items, Function<T, BigInteger> amount) {
        return items.stream().map(amount).reduce(BigInteger.ZERO, BigInteger::add);
    }
}
