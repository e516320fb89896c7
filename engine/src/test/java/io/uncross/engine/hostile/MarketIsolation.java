package io.uncross.engine.hostile;

import static java.math.BigDecimal.ONE;
import static java.math.BigDecimal.ZERO;

import io.uncross.engine.hostile.Finding.Kind;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;

/**
 * Invariant 4, for orders, liquidations and underwriting.
 *
 * <p>It is read from both sides. A listing, a new fund or a relayed price changes nothing in a market that it is not about. And
 * a refusal for a shared cause, such as a limit, must be explained by the sender's own account or the market's own state. Taking
 * a ticker or an id first is no fault: the rules refuse the second.
 */
final class MarketIsolation implements Invariant {
    private static final BigDecimal LARGE = BigDecimal.valueOf(1L << 58);

    /** A finer lot can give a market another scale, and with it a lower limit on quantities. */
    private final Map<String, BigDecimal> finestLots = new HashMap<>();

    private final FundRegister funds;
    private final AccountCaps caps;
    private final PriceIsolation prices;

    MarketIsolation(FundRegister funds, AccountCaps caps, PriceIsolation prices) {
        this.funds = funds;
        this.caps = caps;
        this.prices = prices;
    }

    @Override
    public void check(Step step, Report report) {
        Command command = step.command();
        String op = command.op();
        step.after()
                .markets
                .forEach((ticker, market) -> finestLots.merge(ticker, market.quantityTick(), BigDecimal::min));
        if (step.accepted()) {
            if (op.contains("launch")
                    || op.startsWith("relay_")
                    || op.equals("create_insurance_fund")
                    || op.equals("submit_proposal")) {
                checkOthersUnchanged(step, report);
            }
        } else if (op.equals("underwrite")
                && step.before().isBlockOpen()
                && !step.before().suspended.contains(command.sender())) {
            checkUnderwriting(step, report);
        } else if ((op.startsWith("create_") && op.endsWith("_order")) || op.equals("liquidate_position")) {
            Market market = step.before().markets.get(command.text("market"));
            if (market != null && !isExplained(step, market)) {
                report.add(Kind.TRADING_REFUSED, step.refusal());
            }
        }
    }

    private static void checkOthersUnchanged(Step step, Report report) {
        ExchangeState before = step.before();
        ExchangeState after = step.after();
        if (!before.orders.equals(after.orders)
                || !before.positions.equals(after.positions)
                || !after.funds.containsAll(before.funds)) {
            report.add(Kind.OTHER_MARKET_CHANGED, "an order, a position or a fund changed");
        }
        for (Market market : before.markets.values()) {
            String ticker = market.ticker();
            boolean sameMark =
                    Numbers.same(before.marks.getOrDefault(ticker, ZERO), after.marks.getOrDefault(ticker, ZERO));
            if (!market.equals(after.markets.get(ticker)) || (!sameMark && !isPriceOf(market, step.command()))) {
                report.add(Kind.OTHER_MARKET_CHANGED, ticker + " changed");
            }
        }
    }

    private static boolean isPriceOf(Market market, Command relay) {
        return market.feed()
                .equals(market.isBinary() ? new Feed(relay.text("symbol"), relay.text("provider")) : Feed.of(relay));
    }

    /** A fund takes any whole amount of its denom that the sender has. */
    private void checkUnderwriting(Step step, Report report) {
        Command command = step.command();
        ExchangeState state = step.before();
        String denom = command.text("denom");
        BigDecimal amount = command.number("amount");
        Market market = state.markets.get(command.text("market"));
        // A fund that rules 1 put behind a market of another denom has no right answer.
        if (funds.named(command.text("market"), state)
                        .filter(fund -> fund.denom().equals(denom))
                        .isPresent()
                && (market == null || market.quote().equals(denom))
                && amount.signum() > 0
                && amount.remainder(state.unit(denom)).signum() == 0
                && !Numbers.below(state.wallet(command.sender(), denom), amount)) {
            report.add(Kind.UNDERWRITING_REFUSED, step.refusal());
        }
    }

    private boolean isExplained(Step step, Market market) {
        Command order = step.command().has("order") ? step.command().nested("order") : step.command();
        return switch (step.error()) {
            case "unknown_market" -> !market.isActive() || prices.mayHaveOverflowed(market);
            case "limit_exceeded" ->
                order.has("quantity")
                        && (caps.mayBeAtCap(order.text("subaccount"), step.before())
                                || isLarge(order, market, step.before()));
            default -> true;
        };
    }

    /** Whether the order, with the market's open interest, comes near a limit on notional or quantity. */
    private boolean isLarge(Command order, Market market, ExchangeState state) {
        BigDecimal quantity = order.number("quantity").add(state.openInterest(market.ticker()));
        BigDecimal price =
                order.number("price").max(market.isBinary() ? ONE : state.marks.getOrDefault(market.ticker(), ZERO));
        return Numbers.below(LARGE.multiply(state.unit(market.quote())), quantity.multiply(price))
                || Numbers.below(LARGE, quantity)
                || Numbers.below(finestLots.get(market.ticker()).movePointRight(12), quantity);
    }
}
