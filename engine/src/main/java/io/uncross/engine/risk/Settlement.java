package io.uncross.engine.risk;

import io.uncross.engine.book.Core;
import io.uncross.engine.derivatives.DerivativeMarket;
import io.uncross.engine.derivatives.DerivativeSeat;
import io.uncross.engine.derivatives.Position;
import io.uncross.engine.events.EventSink;
import io.uncross.engine.insurance.InsuranceFunds;
import io.uncross.engine.math.Exact;
import io.uncross.engine.math.Rates;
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
final class Settlement {
    private static final BigInteger ONE = BigInteger.valueOf(Rates.ONE);

    /** What one position is owed, as the haircuts leave it. */
    private static final class Claim {
        final DerivativeSeat seat;
        final BigInteger fee;
        BigInteger margin;
        BigInteger profit;

        Claim(DerivativeSeat seat, BigInteger notional, long feeRate) {
            Position position = seat.contract().applyFunding(new Position().copy(seat.position));
            this.seat = seat;
            fee = scale(notional, BigInteger.valueOf(feeRate), ONE);
            margin = BigInteger.valueOf(position.margin).multiply(ONE);
            profit = position.isLong
                    ? notional.subtract(position.cost.toFine())
                    : position.cost.toFine().subtract(notional);
        }

        BigInteger payout() {
            return margin.add(profit).subtract(fee);
        }

        boolean isWinner() {
            return payout().signum() >= 0 && profit.signum() > 0;
        }
    }

    private final Core core;
    private final InsuranceFunds funds;
    private final DerivativeMarket market;
    private BigInteger missing = BigInteger.ZERO;
    private BigInteger profitHaircut = BigInteger.ZERO;
    private BigInteger payoutHaircut = BigInteger.ZERO;

    Settlement(Core core, InsuranceFunds funds, DerivativeMarket market) {
        this.core = core;
        this.funds = funds;
        this.market = market;
    }

    /** Settles at a price in whole quote, with a closing fee that goes to the fee pool alone. */
    void at(Exact price, long feeRate) {
        core.orders.cancelAll(market);
        List<Claim> claims = market.holders().stream()
                .map(seat -> new Claim(seat, notional(price, seat.position.quantity), feeRate))
                .toList();
        missing = sum(claims, claim -> claim.payout().min(BigInteger.ZERO).negate());
        if (market.fund != null) {
            long drawn = funds.draw(market.fund, units(missing.add(ONE).subtract(BigInteger.ONE)));
            missing = missing.subtract(BigInteger.valueOf(drawn).multiply(ONE)).max(BigInteger.ZERO);
        }
        if (missing.signum() > 0) {
            socialise(claims);
        }
        publish(price);
        // The claims add up to the market's money, unless funding has run a margin into its limit.
        BigInteger owed = sum(claims, claim -> claim.payout().max(BigInteger.ZERO));
        BigInteger money =
                BigInteger.valueOf(Math.max(0, market.balance.total())).multiply(ONE);
        for (Claim claim : claims) {
            BigInteger payout = claim.payout().max(BigInteger.ZERO);
            close(
                    claim.seat,
                    price,
                    units(claim.fee),
                    units(owed.compareTo(money) > 0 ? scale(payout, money, owed) : payout));
        }
        long fees = units(sum(claims, claim -> claim.fee).add(ONE).subtract(BigInteger.ONE));
        core.ledger.move(
                PostingReason.CLOSING_FEES,
                market.balance,
                market.quote.feePool,
                Math.min(fees, Math.max(0, market.balance.total())));
    }

    /** Returns the margins of a binary option, so far as its money goes. */
    void refund() {
        core.orders.cancelAll(market);
        List<DerivativeSeat> holders = market.holders();
        BigInteger money = BigInteger.valueOf(Math.max(0, market.balance.total()));
        BigInteger margins = sum(holders, seat -> BigInteger.valueOf(seat.position.margin));
        BigInteger shortBy = margins.subtract(money).max(BigInteger.ZERO);
        missing = shortBy.multiply(ONE);
        BigInteger kept = money.subtract(shortBy).max(BigInteger.ZERO);
        payoutHaircut = shortBy.signum() == 0 ? BigInteger.ZERO : ONE.subtract(scale(ONE, kept, money));
        publish(null);
        for (DerivativeSeat seat : holders) {
            Position position = seat.position;
            long amount = shortBy.signum() == 0
                    ? position.margin
                    : scale(BigInteger.valueOf(position.margin), kept, money).longValueExact();
            Exact price = new Exact()
                    .set(market.priceOf(new Exact().set(amount), position.quantity))
                    .shift(-market.priceDecimals);
            close(seat, position.isLong ? price : price.negate().add(1), 0, amount);
        }
        if (shortBy.signum() == 0) {
            core.ledger.move(
                    PostingReason.MARKET_REMAINDER,
                    market.balance,
                    market.quote.feePool,
                    Math.max(0, market.balance.total()));
        }
    }

    private void socialise(List<Claim> claims) {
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
    }

    private void close(DerivativeSeat seat, Exact price, long fee, long payout) {
        core.ledger.credit(market.balance, -payout);
        core.ledger.credit(seat.quote, payout);
        core.orderEvents.settled(
                seat, seat.position.isLong ? Side.SELL : Side.BUY, seat.position.quantity, price, fee, payout);
        market.setPosition(seat, new Position());
    }

    private void publish(@Nullable Exact price) {
        MarketSettledEncoder event =
                core.events.start(new MarketSettledEncoder(), EventSink.PUBLIC).market(market.id);
        if (price == null) {
            Decimals.putAbsent(event.price());
        } else {
            price.putInto(event.price());
        }
        Decimals.put(event.missing(), units(missing), market.quote.decimals);
        Decimals.put(event.profitHaircut(), profitHaircut.longValueExact(), Rates.PLACES);
        Decimals.put(event.payoutHaircut(), payoutHaircut.longValueExact(), Rates.PLACES);
    }

    private BigInteger notional(Exact price, long quantity) {
        BigInteger product = price.toFine().multiply(BigInteger.valueOf(quantity));
        return scale(product, BigInteger.TEN.pow(market.quote.decimals), BigInteger.TEN.pow(market.quantityDecimals));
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
