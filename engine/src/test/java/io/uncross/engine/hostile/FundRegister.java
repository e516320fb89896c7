package io.uncross.engine.hostile;

import io.uncross.engine.hostile.ExchangeState.Fund;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Which contract each fund was made for, and by whom, and which fund stands behind each market. It goes by the commands. */
final class FundRegister {
    private final List<Contract> contracts = new ArrayList<>();
    private final List<String> founders = new ArrayList<>();
    private final Map<String, Integer> byTicker = new HashMap<>();

    /** How many funds were made before a raise. Rules 1 store a fund's ticker, denom and id, but no founder or feed. */
    private int inherited;

    void record(Step step) {
        if (step.before().rulesVersion() == 1 && step.after().rulesVersion() > 1) {
            inherited = contracts.size();
        }
        if (step.accepted("create_insurance_fund")) {
            contracts.add(Contract.of(step.command()));
            founders.add(step.command().sender());
        }
        for (Market market : step.after().markets.values()) {
            if (market.isLeveraged() && !step.before().markets.containsKey(market.ticker())) {
                // An update may give the market another feed later, so the fund is looked up now.
                IntStream.range(0, contracts.size())
                        .filter(fund -> contracts
                                .get(fund)
                                .joined()
                                .equals(market.contract().joined()))
                        .filter(fund -> (contracts.get(fund).expiry() == 0) == (market.expiry() == 0))
                        .findFirst()
                        .ifPresent(fund -> byTicker.put(market.ticker(), fund));
            }
        }
    }

    Contract contractOf(Fund fund) {
        return contracts.get(fund.number());
    }

    /** Whether the fund is for this contract, in all that the exchange has stored of it. */
    boolean isFor(Fund fund, Contract contract) {
        Contract own = contractOf(fund);
        return fund.number() < inherited
                ? own.ticker().equals(contract.ticker())
                        && own.denom().equals(contract.denom())
                        && own.id().equals(contract.id())
                : own.equals(contract);
    }

    Optional<Fund> behind(String ticker, ExchangeState state) {
        return Optional.ofNullable(byTicker.get(ticker)).map(state.funds::get);
    }

    /** The fund that a command names: by its market's ticker, by its id, or before the launch by its own ticker. */
    Optional<Fund> named(String name, ExchangeState state) {
        if (state.markets.containsKey(name)) {
            return behind(name, state);
        }
        return state.funds.stream()
                .filter(fund -> name.equals(
                        name.startsWith("0x")
                                ? contractOf(fund).id()
                                : contractOf(fund).ticker()))
                .findFirst();
    }

    long idleFundsOf(String account) {
        return IntStream.range(inherited, founders.size())
                .filter(fund -> founders.get(fund).equals(account) && !byTicker.containsValue(fund))
                .count();
    }
}
