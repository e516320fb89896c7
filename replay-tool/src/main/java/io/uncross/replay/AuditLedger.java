package io.uncross.replay;

import static io.uncross.protocol.Decimals.toBigDecimal;

import io.uncross.engine.pipeline.Replica;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.BalanceUpdateDecoder;
import io.uncross.protocol.sbe.InsuranceFundUpdateDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.Place;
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
public final class AuditLedger {
    /**
     * Where one denom is.
     *
     * @param supply what was funded, less what was paid out
     */
    public record Holdings(BigDecimal supply, Map<Place, BigDecimal> byPlace) {
        public BigDecimal total() {
            return byPlace.values().stream().reduce(BigDecimal.ZERO, BigDecimal::add);
        }
    }

    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final EventContext context;
    private final Map<BalanceKey, BigDecimal> balances = new LinkedHashMap<>();
    private final Map<String, BigDecimal> supplies = new TreeMap<>();
    private final SortedMap<String, Holdings> holdings = new TreeMap<>();

    AuditLedger(EventContext context) {
        this.context = context;
    }

    void add(Movement movement) {
        balances.merge(movement.key(), movement.amount(), BigDecimal::add);
        if (movement.reason().equals("fund") || movement.reason().equals("pay_out")) {
            supplies.merge(movement.key().denom(), movement.amount(), BigDecimal::add);
        }
    }

    /** By denom, as of the latest {@link #reconcile}. */
    public SortedMap<String, Holdings> holdings() {
        return holdings;
    }

    /** Asks the replica for its state, and returns what does not agree. The replica then delivers to the scene. */
    List<String> reconcile(Replica replica) {
        holdings.clear();
        supplies.keySet().forEach(this::holdingsOf);
        Map<BalanceKey, BigDecimal> unexplained = new LinkedHashMap<>();
        balances.forEach((key, amount) -> unexplained.put(key, amount.negate()));
        replica.deliverTo((audience, buffer, offset, length) -> onRow(buffer, offset, unexplained));
        OperatorQueries.ask(replica, OperatorQueries.STATE);
        replica.deliverTo(context);

        List<String> faults = new ArrayList<>();
        holdings.forEach((denom, held) -> {
            if (held.total().compareTo(held.supply) != 0) {
                faults.add("money is not conserved: " + TextForms.plain(held.total()) + " " + denom + " is held, but "
                        + TextForms.plain(held.supply) + " was funded and not paid out");
            }
        });
        unexplained.forEach((key, amount) -> {
            if (amount.signum() != 0) {
                faults.add("no event explains " + TextForms.plain(amount) + " " + key.denom() + " in a "
                        + TextForms.word(key.place()) + " of " + context.names().accountName(key.owner()));
            }
        });
        return faults;
    }

    private void onRow(DirectBuffer buffer, int offset, Map<BalanceKey, BigDecimal> unexplained) {
        int template = Templates.templateId(buffer, offset);
        if (template == InsuranceFundUpdateDecoder.TEMPLATE_ID) {
            var fund = new InsuranceFundUpdateDecoder().wrapAndApplyHeader(buffer, offset, header);
            hold(context.names().denomName(fund.denom()), Place.INSURANCE_FUND, toBigDecimal(fund.balance()));
        } else if (template == BalanceUpdateDecoder.TEMPLATE_ID) {
            var balance = new BalanceUpdateDecoder().wrapAndApplyHeader(buffer, offset, header);
            BalanceKey key = BalanceKey.at(balance.at(), context.names().denomName(balance.denom()));
            if (key.isOfAccount()) {
                unexplained.merge(key, toBigDecimal(balance.total()), BigDecimal::add);
            }
            if (key.place() != Place.INSURANCE_FUND) {
                hold(key.denom(), key.place(), toBigDecimal(balance.total()));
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
