package io.uncross.replay;

import static io.uncross.protocol.Decimals.toBigDecimal;

import io.uncross.engine.pipeline.Replica;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.BalanceUpdateDecoder;
import io.uncross.protocol.sbe.InsuranceFundUpdateDecoder;
import io.uncross.protocol.sbe.Place;
import io.uncross.replay.Movements.Movement;
import io.uncross.replay.Movements.Purse;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.agrona.DirectBuffer;

/** Keeps books of its own from the events, and holds the engine's balances against them. */
final class Accounting {
    /**
     * Where one denom is.
     *
     * @param supply what was funded, less what was paid out
     */
    record Holdings(BigDecimal supply, Map<Place, BigDecimal> byPlace) {
        BigDecimal total() {
            return byPlace.values().stream().reduce(BigDecimal.ZERO, BigDecimal::add);
        }
    }

    private final Scene scene;
    private final Map<Purse, BigDecimal> purses = new LinkedHashMap<>();
    private final Map<String, BigDecimal> supplies = new TreeMap<>();
    private final SortedMap<String, Holdings> holdings = new TreeMap<>();

    Accounting(Scene scene) {
        this.scene = scene;
    }

    void add(Movement movement) {
        purses.merge(movement.purse(), movement.amount(), BigDecimal::add);
        if (movement.reason().equals("fund") || movement.reason().equals("pay_out")) {
            supplies.merge(movement.purse().denom(), movement.amount(), BigDecimal::add);
        }
    }

    /** By denom, as of the latest {@link #reconcile}. */
    SortedMap<String, Holdings> holdings() {
        return holdings;
    }

    /** Asks the replica for its state, and returns what does not agree. The replica then delivers to the scene. */
    List<String> reconcile(Replica replica) {
        holdings.clear();
        supplies.keySet().forEach(this::holdingsOf);
        Map<Purse, BigDecimal> unexplained = new LinkedHashMap<>();
        purses.forEach((purse, amount) -> unexplained.put(purse, amount.negate()));
        replica.deliverTo((audience, buffer, offset, length) -> onRow(buffer, offset, unexplained));
        Queries.ask(replica, Queries.STATE);
        replica.deliverTo(scene);

        List<String> faults = new ArrayList<>();
        holdings.forEach((denom, held) -> {
            if (held.total().compareTo(held.supply) != 0) {
                faults.add("money is not conserved: " + Table.plain(held.total()) + " " + denom + " is held, but "
                        + Table.plain(held.supply) + " was funded and not paid out");
            }
        });
        unexplained.forEach((purse, amount) -> {
            if (amount.signum() != 0) {
                faults.add("no event explains " + Table.plain(amount) + " " + purse.denom() + " in a "
                        + Trades.word(purse.place()) + " of " + scene.names.accountName(purse.owner()));
            }
        });
        return faults;
    }

    private void onRow(DirectBuffer buffer, int offset, Map<Purse, BigDecimal> unexplained) {
        int template = Templates.templateId(buffer, offset);
        if (template == InsuranceFundUpdateDecoder.TEMPLATE_ID) {
            var fund = new InsuranceFundUpdateDecoder().wrapAndApplyHeader(buffer, offset, scene.header);
            hold(scene.names.denomName(fund.denom()), Place.INSURANCE_FUND, toBigDecimal(fund.balance()));
        } else if (template == BalanceUpdateDecoder.TEMPLATE_ID) {
            var balance = new BalanceUpdateDecoder().wrapAndApplyHeader(buffer, offset, scene.header);
            Purse purse = Purse.at(balance.at(), scene.names.denomName(balance.denom()));
            if (purse.isOfAccount()) {
                unexplained.merge(purse, toBigDecimal(balance.total()), BigDecimal::add);
            }
            if (purse.place() != Place.INSURANCE_FUND) {
                hold(purse.denom(), purse.place(), toBigDecimal(balance.total()));
            }
        }
    }

    private void hold(String denom, Place place, BigDecimal amount) {
        holdingsOf(denom).byPlace.merge(place, amount, BigDecimal::add);
    }

    private Holdings holdingsOf(String denom) {
        return holdings.computeIfAbsent(
                denom,
                first -> new Holdings(supplies.getOrDefault(denom, BigDecimal.ZERO), new EnumMap<>(Place.class)));
    }
}
