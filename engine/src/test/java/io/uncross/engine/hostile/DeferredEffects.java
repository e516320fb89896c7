package io.uncross.engine.hostile;

import io.uncross.engine.hostile.Finding.Kind;
import io.uncross.protocol.sbe.MarketStatus;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Invariant 5, for what waits for the edge of a block: each field of a market update holds once the block has ended, unless a
 * later update named it too, and a forced settlement leaves no position or order once the next has begun.
 *
 * <p>A halt may overrule a status. Updates that rules 1 accepted are not held against rules 2.
 */
final class DeferredEffects implements Invariant {
    private final Map<String, Map<String, String>> updates = new TreeMap<>();
    private final Set<String> closing = new TreeSet<>();

    @Override
    public void check(Step step, Report report) {
        if (!step.accepted()) {
            return;
        }
        Command command = step.command();
        String ticker = command.text("market");
        switch (command.op()) {
            case "update_spot_market", "update_derivative_market" ->
                fieldsOf(step.before().markets.get(ticker)).keySet().stream()
                        .filter(command::has)
                        .forEach(field -> updates.computeIfAbsent(ticker, first -> new TreeMap<>())
                                .put(field, command.text(field)));
            case "admin_update_binary_options_market" -> {
                if (command.has("status")) {
                    closing.add(ticker);
                }
            }
            case "force_settle_market" -> closing.add(ticker);
            case "raise_rules_version" -> {
                updates.clear();
                closing.clear();
            }
            case "end_block" -> {
                updates.forEach((market, fields) ->
                        checkUpdate(step, step.after().markets.get(market), fields, report));
                updates.clear();
            }
            case "begin_block" -> {
                closing.stream()
                        .filter(market -> !step.after().positionsIn(market).isEmpty()
                                || !step.after().ordersIn(market).isEmpty())
                        .forEach(market -> report.add(Kind.UPDATE_LOST, market + " was not settled"));
                closing.clear();
            }
            default -> {}
        }
    }

    private static void checkUpdate(Step step, Market market, Map<String, String> wanted, Report report) {
        Map<String, String> actual = fieldsOf(market);
        boolean mayBeHalted = market.isLeveraged()
                && market.status() == MarketStatus.PAUSED
                && !step.before().positionsIn(market.ticker()).isEmpty();
        wanted.forEach((field, value) -> {
            if (!value.equals(actual.get(field)) && !(field.equals("status") && mayBeHalted)) {
                report.add(
                        Kind.UPDATE_LOST,
                        field + " of " + market.ticker() + " is " + actual.get(field) + ", not " + value);
            }
        });
    }

    /** In the form in which {@link Command} writes them. */
    private static Map<String, String> fieldsOf(Market market) {
        Map<String, String> fields = new HashMap<>();
        market.terms()
                .forEach((name, value) ->
                        fields.put(name, value.stripTrailingZeros().toPlainString()));
        fields.put("status", market.status().name().toLowerCase(Locale.ROOT));
        fields.put("oracle_base", market.oracleBase());
        fields.put("oracle_quote", market.oracleQuote());
        return fields;
    }
}
