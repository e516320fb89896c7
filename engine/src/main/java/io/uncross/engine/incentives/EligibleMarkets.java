package io.uncross.engine.incentives;

import io.uncross.engine.accounts.Denoms;
import io.uncross.engine.command.Refusal;
import io.uncross.engine.market.ListedMarket;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.sbe.Basis;
import io.uncross.protocol.sbe.ErrorCode;
import java.util.List;
import java.util.Set;

/** Which markets count for a schedule or a campaign, and what their fills count for. */
record EligibleMarkets(List<String> quoteDenoms, List<String> disqualified, boolean byFeesPaid) {

    boolean checkForm(Basis basis, ErrorCode error, Refusal refusal) {
        return refusal.check(isDistinct(disqualified), error, "disqualified_markets", "must not name a market twice")
                && refusal.check(basis != Basis.UNRECOGNISED, error, "basis", "must be volume or fees_paid");
    }

    static boolean isDistinct(List<String> names) {
        return Set.copyOf(names).size() == names.size();
    }

    boolean checkRegistered(Denoms denoms) {
        return quoteDenoms.stream().allMatch(name -> denoms.checkRegistered(name, "quote_denoms"));
    }

    boolean covers(ListedMarket market) {
        return quoteDenoms.contains(market.quote.name) && !disqualified.contains(market.ticker);
    }

    void write(StateWriter out) {
        out.putAll(quoteDenoms, out::putText).putAll(disqualified, out::putText).putBoolean(byFeesPaid);
    }

    static EligibleMarkets read(StateReader in) {
        return new EligibleMarkets(in.getList(in::getText), in.getList(in::getText), in.getBoolean());
    }
}
