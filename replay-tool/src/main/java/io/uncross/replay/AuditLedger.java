package io.uncross.replay;

import io.uncross.protocol.names.Directory;
import io.uncross.protocol.sbe.Place;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Keeps its own balances from the events of a replay, to compare with those that the engine reports. */
final class AuditLedger {
    /** The net changes of balances, and by denom of what was funded less what was paid out. */
    record Changes(Map<BalanceKey, BigDecimal> balances, Map<String, BigDecimal> supplies) {
        Changes() {
            this(new LinkedHashMap<>(), new LinkedHashMap<>());
        }

        BigDecimal of(BalanceKey key) {
            return balances.getOrDefault(key, BigDecimal.ZERO);
        }
    }

    private final Directory names;
    private final Map<BalanceKey, BigDecimal> balances = new LinkedHashMap<>();
    private final Map<String, BigDecimal> supplies = new TreeMap<>();
    private Changes changes = new Changes();

    AuditLedger(Directory names) {
        this.names = names;
    }

    void add(Movement movement) {
        balances.merge(movement.key(), movement.amount(), BigDecimal::add);
        changes.balances().merge(movement.key(), movement.amount(), BigDecimal::add);
        if (movement.reason().equals("fund") || movement.reason().equals("pay_out")) {
            supplies.merge(movement.key().denom(), movement.amount(), BigDecimal::add);
            changes.supplies().merge(movement.key().denom(), movement.amount(), BigDecimal::add);
        }
    }

    BigDecimal balance(BalanceKey key) {
        return balances.getOrDefault(key, BigDecimal.ZERO);
    }

    /** Returns what has changed since the last call. */
    Changes takeChanges() {
        Changes taken = changes;
        changes = new Changes();
        return taken;
    }

    /** Sums up the reported balances, in the order of their denoms. */
    List<Holdings> holdingsOf(Map<BalanceKey, BigDecimal> reported) {
        Map<String, Map<Place, BigDecimal>> byDenom = new TreeMap<>();
        supplies.keySet().forEach(denom -> byDenom.put(denom, new EnumMap<>(Place.class)));
        reported.forEach((key, amount) -> byDenom.computeIfAbsent(key.denom(), denom -> new EnumMap<>(Place.class))
                .merge(key.place(), amount, BigDecimal::add));
        return byDenom.entrySet().stream()
                .map(denom -> new Holdings(
                        denom.getKey(), supplies.getOrDefault(denom.getKey(), BigDecimal.ZERO), denom.getValue()))
                .toList();
    }

    /**
     * Says where the reported balances do not add up to the supply, or differ from the ledger's.
     *
     * @param everyPlace whether markets, funds and pools are compared too, and not only accounts
     */
    List<String> reconcile(Map<BalanceKey, BigDecimal> reported, boolean everyPlace) {
        List<String> faults = new ArrayList<>();
        for (Holdings held : holdingsOf(reported)) {
            if (held.total().compareTo(held.supply()) != 0) {
                faults.add("money is not conserved: " + TextForms.plain(held.total()) + " " + held.denom()
                        + " is held, but " + TextForms.plain(held.supply()) + " was funded and not paid out");
            }
        }
        Map<BalanceKey, BigDecimal> unexplained = new LinkedHashMap<>(reported);
        balances.forEach((key, amount) -> unexplained.merge(key, amount.negate(), BigDecimal::add));
        unexplained.forEach((key, amount) -> {
            if (amount.signum() != 0 && (everyPlace || key.isOfAccount())) {
                String place = key.isOfAccount()
                        ? "a " + TextForms.word(key.place()) + " of " + names.accountName(key.owner())
                        : key.describe(names);
                faults.add("no event explains " + TextForms.plain(amount) + " " + key.denom() + " in " + place);
            }
        });
        return faults;
    }
}
