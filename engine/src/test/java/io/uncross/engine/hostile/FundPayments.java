package io.uncross.engine.hostile;

import static java.math.BigDecimal.ZERO;

import io.uncross.engine.hostile.ExchangeState.BalanceKey;
import io.uncross.engine.hostile.ExchangeState.Fund;
import io.uncross.engine.hostile.ExchangeState.Position;
import io.uncross.engine.hostile.Finding.Kind;
import io.uncross.protocol.sbe.Place;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Invariant 3: a fund pays only for losses of positions in its own market.
 *
 * <p>It may also buy back the shares of an account that gave notice. A loss is what a position owes beyond its margin, funding
 * and a closing fee included. {@code state} does not show the funding that a position owes, so the bound allows the most that
 * any could.
 */
final class FundPayments implements Invariant {
    private final FundRegister funds;
    private final Set<String> notices = new HashSet<>();
    private final Map<String, BigDecimal> leastFunding = new HashMap<>();
    private final Map<String, BigDecimal> mostFunding = new HashMap<>();

    FundPayments(FundRegister funds) {
        this.funds = funds;
    }

    @Override
    public void check(Step step, Report report) {
        step.effects().funding.forEach((ticker, cumulative) -> {
            leastFunding.merge(ticker, cumulative.min(ZERO), BigDecimal::min);
            mostFunding.merge(ticker, cumulative.max(ZERO), BigDecimal::max);
        });
        if (step.accepted("request_redemption")) {
            funds.named(step.command().text("market"), step.before())
                    .ifPresent(fund ->
                            notices.add(fund.number() + " " + step.command().sender()));
        }
        for (Market market : step.after().markets.values()) {
            if (market.isLeveraged() && !step.before().markets.containsKey(market.ticker())) {
                Optional<Fund> insurer = funds.behind(market.ticker(), step.after());
                if (insurer.filter(fund -> funds.isFor(fund, market.contract())).isEmpty()) {
                    report.add(
                            Kind.FUND_OF_ANOTHER_CONTRACT,
                            market.contract() + " was launched on the fund of " + insurer.map(funds::contractOf));
                }
            }
        }
        for (Fund fund : step.before().funds) {
            checkPayments(step, fund, report);
        }
    }

    private void checkPayments(Step step, Fund fund, Report report) {
        BigDecimal posted = ZERO;
        Map<String, BigDecimal> drawn = new HashMap<>();
        for (Effects.FundPayment payment : step.effects().fundPayments) {
            if (payment.fund() != fund.number()) {
                continue;
            }
            BalanceKey to = payment.to();
            posted = posted.add(payment.amount());
            if (to.place() == Place.MARKET
                    && funds.behind(to.owner(), step.before()).equals(Optional.of(fund))) {
                drawn.merge(to.owner(), payment.amount(), BigDecimal::add);
            } else if (step.before().cross.isCross(to) && marketOf(fund, step).isPresent()) {
                drawn.merge(marketOf(fund, step).orElseThrow(), payment.amount(), BigDecimal::add);
            } else if (to.place() != Place.WALLET || !notices.contains(fund.number() + " " + to.owner())) {
                report.add(Kind.FUND_PAID_A_STRANGER, payment.toString());
            }
        }
        if (Numbers.below(
                step.after().funds.get(fund.number()).balance(), fund.balance().subtract(posted))) {
            report.add(Kind.FUND_PAID_A_STRANGER, fund + " fell by more than its postings");
        }
        drawn.forEach((ticker, amount) -> {
            Market market = step.before().markets.get(ticker);
            // LiquidationInvariants checks what a fund pays for the engine's own liquidations.
            BigDecimal losses =
                    losses(step, market).add(step.effects().liquidations.drawnByEngine(ticker));
            // A payment in another denom cannot be compared, and breaks invariant 1.
            if (fund.denom().equals(market.quote()) && Numbers.below(losses, amount)) {
                report.add(
                        Kind.FUND_PAID_BEYOND_LOSSES,
                        "the fund of " + ticker + " paid " + amount.toPlainString() + " for losses of at most "
                                + losses.toPlainString());
            }
        });
    }

    /** A market is below 0 only by losses that it has paid to the winners already, so a fund may always make that good. */
    private BigDecimal losses(Step step, Market market) {
        String ticker = market.ticker();
        BigDecimal losses = step.effects()
                .liquidationPayouts
                .getOrDefault(ticker, ZERO)
                .negate()
                .max(ZERO);
        BigDecimal price = step.effects().settlements.get(ticker);
        if (price != null) {
            for (Position position : step.before().positionsIn(ticker)) {
                losses = losses.add(
                        step.before().cross.isCross(position.subaccount())
                                ? lossOfPool(step, position)
                                : loss(step, position));
            }
        }
        return losses.max(step.before().balanceOf(market).negate());
    }

    /** A share of a pool's loss is at most its debt and the losses of all its positions. */
    private BigDecimal lossOfPool(Step step, Position position) {
        BalanceKey pool = step.before().cross.balanceOf(position);
        BigDecimal debt = step.before()
                .money(pool.place(), pool.owner(), pool.denom())
                .available()
                .negate()
                .max(ZERO);
        return step.before().cross.positionsOn(pool).stream()
                .map(each -> loss(step, each)
                        .max(lossAt(step, each, step.before().marks.get(each.market()))))
                .reduce(debt, BigDecimal::add);
    }

    private BigDecimal loss(Step step, Position position) {
        return lossAt(
                step,
                position,
                step.effects()
                        .settlements
                        .getOrDefault(position.market(), step.before().marks.get(position.market())));
    }

    /** The price tick and the unit allow for the rounding of the entry price and of the payout. */
    private BigDecimal lossAt(Step step, Position position, BigDecimal price) {
        Market market = step.before().markets.get(position.market());
        BigDecimal perContract = mostFunding
                .getOrDefault(market.ticker(), ZERO)
                .subtract(leastFunding.getOrDefault(market.ticker(), ZERO))
                .add(market.expiry() == 0 ? ZERO : price.multiply(market.takerRate()))
                .add(market.priceTick())
                .add(price.movePointLeft(16));
        return perContract
                .multiply(position.quantity())
                .subtract(position.equityAt(price))
                .max(ZERO)
                .add(step.before().unit(market.quote()));
    }

    private Optional<String> marketOf(Fund fund, Step step) {
        return step.before().markets.keySet().stream()
                .filter(ticker -> funds.behind(ticker, step.before()).equals(Optional.of(fund)))
                .findFirst();
    }
}
