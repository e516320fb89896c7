package io.uncross.engine.hostile;

import static java.math.BigDecimal.ZERO;

import io.uncross.engine.hostile.ExchangeState.BalanceKey;
import io.uncross.engine.hostile.ExchangeState.Fund;
import io.uncross.engine.hostile.ExchangeState.Position;
import io.uncross.engine.hostile.Finding.Kind;
import io.uncross.protocol.sbe.Place;
import java.math.BigDecimal;

/**
 * Invariant 5, for what takes effect at once: an accepted command did what it said, or its answer says which part it did not.
 *
 * <p>What the manual gives as a command's other outcome counts as done: a reduce-only order is resized, a liquidation fills in
 * part, halts the market or causes a rescue that leaves it nothing to do, shares are rounded down. A refused command changes nothing.
 */
final class ImmediateEffects implements Invariant {
    private final FundRegister funds;

    ImmediateEffects(FundRegister funds) {
        this.funds = funds;
    }

    @Override
    public void check(Step step, Report report) {
        if (!step.accepted()) {
            if (!step.before().isSameAs(step.after())) {
                report.add(Kind.REFUSAL_CHANGED_STATE, step.refusal());
            }
        } else if (!isDone(step) || !OrderEffects.isDone(step)) {
            report.add(Kind.NOT_DONE, step.command() + " was answered " + step.answer());
        }
    }

    private boolean isDone(Step step) {
        Command command = step.command();
        String sender = command.sender();
        String denom = command.has("denom") ? command.text("denom") : Session.NATIVE;
        BalanceKey wallet =
                new BalanceKey(Place.WALLET, command.has("account") ? command.text("account") : sender, denom);
        BalanceKey stake = new BalanceKey(Place.STAKE, sender, denom);
        BalanceKey community = new BalanceKey(Place.COMMUNITY_POOL, "", denom);
        return switch (command.op()) {
            case "fund" -> changed(step, wallet, command.number("amount"));
            case "pay_out" -> changed(step, wallet, command.number("amount").negate());
            case "deposit" -> moved(step, wallet, subaccount(command, "subaccount", denom));
            case "withdraw" -> moved(step, subaccount(command, "subaccount", denom), wallet);
            case "subaccount_transfer", "external_transfer" ->
                moved(step, subaccount(command, "from", denom), subaccount(command, "to", denom));
            case "stake" -> moved(step, wallet, stake);
            case "unstake" -> moved(step, stake, wallet);
            case "fund_community_pool" -> moved(step, wallet, community);
            case "spend_community_pool" -> moved(step, community, wallet);
            case "spend_fee_pool" -> moved(step, new BalanceKey(Place.FEE_POOL, "", denom), wallet);
            case "increase_position_margin" ->
                movedMargin(step, "from", command.number("amount").negate());
            case "decrease_position_margin" -> movedMargin(step, "to", command.number("amount"));
            case "create_insurance_fund" ->
                step.after().funds.size() == step.before().funds.size() + 1
                        && moved(
                                step,
                                new BalanceKey(Place.WALLET, sender, command.text("quote_denom")),
                                new BalanceKey(
                                        Place.INSURANCE_FUND,
                                        Integer.toString(step.before().funds.size()),
                                        command.text("quote_denom")));
            case "underwrite" ->
                funds.named(command.text("market"), step.before())
                        .filter(fund -> moved(
                                step,
                                wallet,
                                new BalanceKey(Place.INSURANCE_FUND, Integer.toString(fund.number()), denom)))
                        .filter(fund -> boughtShares(step, fund))
                        .isPresent();
            case "request_redemption" ->
                funds.named(command.text("market"), step.before())
                        .filter(fund -> Numbers.same(
                                shares(fund, sender).subtract(command.number("shares")),
                                shares(step.after().funds.get(fund.number()), sender)))
                        .isPresent();
            case "relay_price", "relay_provider_price" ->
                step.answer().path("held").asBoolean()
                        || step.effects().prices.stream()
                                .anyMatch(price -> Numbers.same(price, command.number("price")));
            case "liquidate_position" ->
                isHalted(step)
                        || Numbers.below(quantity(step, step.after()), quantity(step, step.before()))
                        || step.answer().path("trades").findValuesAsText("role").contains("deleveraging");
            case "emergency_settle_market" -> isHalted(step);
            case "submit_proposal" ->
                step.after()
                        .proposers
                        .containsKey(step.answer().path("proposal_id").asLong());
            default -> !command.has("ticker") || isListed(step);
        };
    }

    private static boolean isListed(Step step) {
        Command launch = step.command();
        Market market = step.after().markets.get(launch.text("ticker"));
        return market != null
                && market.isActive()
                && !step.before().markets.containsKey(market.ticker())
                && market.quote().equals(launch.text("quote_denom"))
                && market.terms().entrySet().stream()
                        .allMatch(term -> !launch.has(term.getKey())
                                || Numbers.same(term.getValue(), launch.number(term.getKey())));
    }

    /** The sender's shares gain the amount in value, but for the venue's hundredth of an empty fund and a few last places. */
    private static boolean boughtShares(Step step, Fund before) {
        String sender = step.command().sender();
        Fund after = step.after().funds.get(before.number());
        if (before.balance().signum() == 0 || before.totalShares().signum() == 0) {
            return shares(after, sender).signum() > 0;
        }
        BigDecimal had = Numbers.divide(shares(before, sender).multiply(before.balance()), before.totalShares());
        BigDecimal has = shares(after, sender).add(Numbers.tenTo(-11)).multiply(after.balance());
        return !Numbers.below(has, had.add(step.command().number("amount")).multiply(after.totalShares()));
    }

    private static BigDecimal shares(Fund fund, String account) {
        return fund.shares().getOrDefault(account, ZERO);
    }

    private static boolean isHalted(Step step) {
        return !step.after().markets.get(step.command().text("market")).isActive();
    }

    private static BigDecimal quantity(Step step, ExchangeState state) {
        return state.position(step.command().text("subaccount"), step.command().text("market"))
                .map(Position::quantity)
                .orElse(ZERO);
    }

    /** The margin itself is not compared, since the change may also take the funding that it owes. */
    private static boolean movedMargin(Step step, String field, BigDecimal toSubaccount) {
        Market market = step.before().markets.get(step.command().text("market"));
        return changed(step, subaccount(step.command(), field, market.quote()), toSubaccount);
    }

    private static BalanceKey subaccount(Command command, String field, String denom) {
        return new BalanceKey(Place.SUBACCOUNT, command.text(field), denom);
    }

    private static boolean moved(Step step, BalanceKey from, BalanceKey to) {
        BigDecimal amount = from.equals(to) ? ZERO : step.command().number("amount");
        return changed(step, from, amount.negate()) && changed(step, to, amount);
    }

    private static boolean changed(Step step, BalanceKey key, BigDecimal amount) {
        return Numbers.same(step.change(key.place(), key.owner(), key.denom()), amount);
    }
}
