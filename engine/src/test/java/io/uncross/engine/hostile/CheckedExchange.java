package io.uncross.engine.hostile;

import io.uncross.engine.hostile.ExchangeState.Fund;
import io.uncross.engine.hostile.Finding.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** An exchange that tests every invariant after every command, and keeps the commands and the first finding of each signature. */
final class CheckedExchange {
    private final List<Command> commands = new ArrayList<>();
    private final Map<String, Finding> findings = new LinkedHashMap<>();
    private final FundRegister funds = new FundRegister();
    private final int firstRules;
    private final Coverage coverage;
    private final ObservedExchange exchange;
    private final List<Invariant> invariants;
    private int rulesInForce;
    private boolean failed;

    CheckedExchange(int firstRules, Coverage coverage) {
        this.firstRules = firstRules;
        this.coverage = coverage;
        exchange = new ObservedExchange(firstRules, this::report);
        AccountCaps caps = new AccountCaps(funds);
        PriceIsolation prices = new PriceIsolation();
        invariants = List.of(
                new Conservation(),
                new Solvency(funds),
                new FundPayments(funds),
                prices,
                new MarketIsolation(funds, caps, prices),
                new ImmediateEffects(funds),
                new DeferredEffects(),
                new PoolInvariants(),
                new LiquidationInvariants(funds),
                new AuctionFairness(),
                new ControlsObeyed(),
                new AccountControlEffects(),
                caps);
    }

    /** Returns whether the command was accepted. Once the engine has failed, nothing more is applied. */
    boolean apply(Command command) {
        if (failed) {
            return false;
        }
        commands.add(command.copy());
        rulesInForce = state().rulesVersion();
        Step step;
        try {
            step = exchange.apply(command, commands.size());
        } catch (RuntimeException | AssertionError e) {
            failed = true;
            report(
                    Kind.ENGINE_FAILED,
                    e + " at " + Arrays.stream(e.getStackTrace()).limit(4).toList());
            return false;
        }
        funds.record(step);
        invariants.forEach(invariant -> invariant.check(step, this::report));
        coverage.count(step);
        return step.accepted();
    }

    boolean hasFailed() {
        return failed;
    }

    int firstRules() {
        return firstRules;
    }

    ExchangeState state() {
        return exchange.state();
    }

    Contract contractOf(Fund fund) {
        return funds.contractOf(fund);
    }

    List<Command> commands() {
        return commands;
    }

    List<Finding> findings() {
        return List.copyOf(findings.values());
    }

    private void report(Kind kind, String detail) {
        Finding finding =
                new Finding(kind, commands.get(commands.size() - 1).op(), commands.size(), rulesInForce, detail);
        findings.putIfAbsent(finding.signature(), finding);
    }
}
