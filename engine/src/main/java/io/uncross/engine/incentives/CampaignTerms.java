package io.uncross.engine.incentives;

import static io.uncross.protocol.sbe.ErrorCode.INVALID_CAMPAIGN;

import io.uncross.engine.command.Refusal;
import io.uncross.engine.market.ListedMarket;
import io.uncross.engine.math.Rates;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.Basis;
import io.uncross.protocol.sbe.DecimalDecoder;
import java.util.List;

/** What earns points in a reward campaign, and how long each of its pools runs. */
record CampaignTerms(long duration, EligibleMarkets markets, List<Multiplier> multipliers) {

    /** The two factors have {@link Rates#MULTIPLIER_PLACES}. */
    record Multiplier(String ticker, long maker, long taker) {
        static Multiplier of(String ticker, DecimalDecoder maker, DecimalDecoder taker) {
            return new Multiplier(
                    ticker,
                    Decimals.scaled(maker, Rates.MULTIPLIER_PLACES),
                    Decimals.scaled(taker, Rates.MULTIPLIER_PLACES));
        }
    }

    static CampaignTerms of(
            long duration, Basis basis, List<String> denoms, List<String> disqualified, List<Multiplier> multipliers) {
        return new CampaignTerms(
                duration, new EligibleMarkets(denoms, disqualified, basis == Basis.FEES_PAID), multipliers);
    }

    boolean checkForm(Basis basis, Refusal refusal) {
        return refusal.check(
                        duration > 0 && duration <= Templates.MAX_TIME,
                        INVALID_CAMPAIGN,
                        "duration",
                        "must be above 0 and at most",
                        Templates.MAX_TIME,
                        0)
                && refusal.check(
                        !markets.quoteDenoms().isEmpty(), INVALID_CAMPAIGN, "quote_denoms", "must not be empty")
                && refusal.check(
                        multipliers.stream().allMatch(each -> each.maker > 0 && each.taker > 0),
                        INVALID_CAMPAIGN,
                        "multipliers",
                        "must be above 0 and at most 9000000000, with at most 9 places")
                && markets.checkForm(basis, INVALID_CAMPAIGN, refusal);
    }

    Multiplier multiplierOf(ListedMarket market) {
        long plain = markets.covers(market) ? Rates.MULTIPLIER_ONE : 0;
        return multipliers.stream()
                .filter(each -> each.ticker.equals(market.ticker))
                .findFirst()
                .orElse(new Multiplier(market.ticker, plain, plain));
    }

    void write(StateWriter out) {
        markets.write(out.putLong(duration));
        out.putAll(
                multipliers,
                each -> out.putText(each.ticker).putLong(each.maker).putLong(each.taker));
    }

    static CampaignTerms read(StateReader in) {
        return new CampaignTerms(
                in.getLong(),
                EligibleMarkets.read(in),
                in.getList(() -> new Multiplier(in.getText(), in.getLong(), in.getLong())));
    }
}
