package io.uncross.engine.incentives;

import static io.uncross.engine.events.RefusedException.require;
import static io.uncross.protocol.sbe.ErrorCode.LIMIT_EXCEEDED;

import io.uncross.engine.accounts.Denoms;
import io.uncross.engine.book.Market;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.Basis;
import io.uncross.protocol.sbe.ErrorCode;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** Which markets count for a schedule or a campaign, and what their fills count for. */
record Qualification(List<String> quoteDenoms, List<String> disqualified, boolean byFeesPaid) {

    /** Checks the form, and refuses with the given error. */
    static Qualification of(List<String> quoteDenoms, List<String> disqualified, Basis basis, ErrorCode error) {
        require(isDistinct(disqualified), error, "disqualified_markets", "must not name a market twice");
        require(basis != Basis.UNRECOGNISED, error, "basis", "must be volume or fees_paid");
        return new Qualification(quoteDenoms, disqualified, basis == Basis.FEES_PAID);
    }

    static boolean isDistinct(List<String> names) {
        return Set.copyOf(names).size() == names.size();
    }

    /** The items of a repeating group, each read while the decoder stands on it. */
    static <G, T> List<T> listOf(Iterable<G> group, Function<G, T> item) {
        List<T> items = new ArrayList<>();
        group.forEach(entry -> items.add(item.apply(entry)));
        require(
                items.size() <= Templates.MAX_BATCH_ITEMS,
                LIMIT_EXCEEDED,
                "op",
                "must have no list longer than",
                Templates.MAX_BATCH_ITEMS,
                0);
        return items;
    }

    void requireRegistered(Denoms denoms) {
        quoteDenoms.forEach(name -> denoms.registered(name, "quote_denoms"));
    }

    boolean covers(Market market) {
        return quoteDenoms.contains(market.quote.name) && !disqualified.contains(market.ticker);
    }

    void write(StateWriter out) {
        out.putAll(quoteDenoms, out::putText).putAll(disqualified, out::putText).putBoolean(byFeesPaid);
    }

    static Qualification read(StateReader in) {
        return new Qualification(in.getList(in::getText), in.getList(in::getText), in.getBoolean());
    }
}
