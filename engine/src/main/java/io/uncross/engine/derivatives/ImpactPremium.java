package io.uncross.engine.derivatives;

import io.uncross.engine.book.BookSide;
import io.uncross.engine.book.OrderBook;
import io.uncross.engine.book.PriceLevel;
import io.uncross.engine.math.Decimal;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.math.Rates;
import java.math.BigInteger;

/**
 * The premium of a book over its mark price X: {@code (max(0, bid - X) - max(0, X - ask)) / X}, where the bid and the ask
 * are the mean prices at which a notional would trade against the resting orders. A side that is too thin adds nothing.
 */
final class ImpactPremium {
    private static final BigInteger ONE = BigInteger.valueOf(Rates.ONE);

    private ImpactPremium() {}

    /** Mostly the mark price is inside the spread, and that takes no work. The book is not crossed, so one side counts. */
    static void of(FixedPoint target, DerivativeMarket market, Decimal notional) {
        boolean bids = market.book.bestPrice(true) > market.mark;
        long ask = market.book.bestPrice(false);
        target.set(0);
        if (market.mark != OrderBook.NO_PRICE && (bids || (ask != OrderBook.NO_PRICE && ask < market.mark))) {
            setToMeanPrice(target, market, market.book.resting(bids), notional);
            if (!target.isZero() && target.add(-market.mark).isNegative() != bids) {
                target.timesRatio(1, market.mark);
            } else {
                target.set(0);
            }
        }
    }

    /** Leaves the target alone if the side is too thin. Sums are of prices times quantities, with 18 more places. */
    private static void setToMeanPrice(FixedPoint target, DerivativeMarket market, BookSide side, Decimal notional) {
        BigInteger wanted = notional.toFixedPoint(0)
                .toScaledInteger()
                .multiply(BigInteger.TEN.pow(market.priceDecimals() + market.quantityDecimals()));
        BigInteger left = wanted;
        BigInteger quantity = BigInteger.ZERO;
        for (PriceLevel level = side.best(); level != null; level = BookSide.after(level)) {
            BigInteger price = BigInteger.valueOf(level.price());
            BigInteger size = BigInteger.valueOf(level.quantity()).multiply(ONE);
            if (price.multiply(size).compareTo(left) >= 0) {
                // The mean is wanted / (quantity + left / price).
                BigInteger[] mean = wanted.multiply(price)
                        .multiply(ONE)
                        .divide(quantity.multiply(price).add(left))
                        .divideAndRemainder(ONE);
                target.set(mean[0].longValueExact(), mean[1].longValueExact());
                return;
            }
            left = left.subtract(price.multiply(size));
            quantity = quantity.add(size);
        }
    }
}
