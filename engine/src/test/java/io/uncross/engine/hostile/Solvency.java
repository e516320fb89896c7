package io.uncross.engine.hostile;

import static java.math.BigDecimal.ZERO;

import io.uncross.engine.hostile.ExchangeState.Fund;
import io.uncross.engine.hostile.ExchangeState.Money;
import io.uncross.engine.hostile.Finding.Kind;
import io.uncross.protocol.sbe.Place;
import java.math.BigDecimal;

/**
 * Invariant 2: nothing is below 0, and a market is below 0 by no more than its fund has. What is available counts as well as
 * the total: below 0, orders hold money that is not there, and above the total, more could be withdrawn than there is.
 */
final class Solvency implements Invariant {
    private final FundRegister funds;

    Solvency(FundRegister funds) {
        this.funds = funds;
    }

    @Override
    public void check(Step step, Report report) {
        step.after().balances.forEach((key, now) -> {
            Money was = step.before().balances.getOrDefault(key, Money.NONE);
            // A cross balance may be below 0, and PoolInvariants says when.
            if (key.place() == Place.MARKET || step.after().cross.isCross(key)) {
                return;
            }
            if (fellBelowZero(was.total(), now.total())) {
                report.add(kindOf(key.place()), key + " went from " + was + " to " + now);
            } else if (fellBelowZero(was.available(), now.available()) || Numbers.below(now.total(), now.available())) {
                report.add(Kind.AVAILABLE_OUT_OF_RANGE, key + " went from " + was + " to " + now);
            }
        });
        for (Market market : step.before().markets.values()) {
            BigDecimal cover = cover(market, step.after());
            if (fellBelowZero(cover(market, step.before()), cover)) {
                boolean isForeign = funds.behind(market.ticker(), step.after())
                        .filter(fund -> !fund.denom().equals(market.quote()))
                        .isPresent();
                report.add(
                        isForeign ? Kind.MARKET_SHORT_ON_OTHER_DENOM : Kind.MARKET_SHORT_BEYOND_FUND,
                        market.ticker() + " and its fund have " + cover.toPlainString());
            }
        }
    }

    /** A fund of another denom covers nothing. */
    private BigDecimal cover(Market market, ExchangeState state) {
        return state.balanceOf(market)
                .add(funds.behind(market.ticker(), state)
                        .filter(fund -> fund.denom().equals(market.quote()))
                        .map(Fund::balance)
                        .orElse(ZERO));
    }

    private static boolean fellBelowZero(BigDecimal was, BigDecimal now) {
        return now.signum() < 0 && Numbers.below(now, was);
    }

    private static Kind kindOf(Place place) {
        return switch (place) {
            case SUBACCOUNT -> Kind.SUBACCOUNT_BELOW_ZERO;
            case FEE_POOL, COMMUNITY_POOL -> Kind.POOL_BELOW_ZERO;
            default -> Kind.WALLET_OR_FUND_BELOW_ZERO;
        };
    }
}
