package io.uncross.replay;

import io.uncross.protocol.MarketIds;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.ContractFieldsDecoder;
import io.uncross.protocol.sbe.CreateInsuranceFundDecoder;
import io.uncross.protocol.sbe.InsuranceFundUpdateDecoder;
import io.uncross.protocol.sbe.MarketUpdateDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.RequestDecoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Knows which insurance fund backs which market. No event says so: a fund backs the market whose id the command that
 * created the fund spells.
 */
final class InsuredMarkets implements EventContext.Observer {
    /** A market and its fund, each by its number. */
    record Pair(int market, int fund, int fundDenom) {}

    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final List<Integer> fundDenoms = new ArrayList<>();
    private final Map<String, Integer> fundsByMarketId = new HashMap<>();
    private final List<Pair> pairs = new ArrayList<>();
    private final Map<Integer, Pair> byMarket = new HashMap<>();
    private final Map<Integer, Pair> byFund = new HashMap<>();

    @Override
    public void onEvent(int template, DirectBuffer buffer, int offset) {
        if (template == InsuranceFundUpdateDecoder.TEMPLATE_ID) {
            var fund = new InsuranceFundUpdateDecoder().wrapAndApplyHeader(buffer, offset, header);
            if (fund.fund() == fundDenoms.size()) {
                fundDenoms.add(fund.denom());
            }
        } else if (template == MarketUpdateDecoder.TEMPLATE_ID) {
            onMarket(new MarketUpdateDecoder().wrapAndApplyHeader(buffer, offset, header));
        }
    }

    /** Takes each command after its events, which have shown whether it created a fund. */
    void afterCommand(DirectBuffer buffer, int offset) {
        if (fundsByMarketId.size() == fundDenoms.size()) {
            return;
        }
        int template = Templates.templateId(buffer, offset);
        if (template == RequestDecoder.TEMPLATE_ID) {
            UnsafeBuffer command = new UnsafeBuffer();
            new RequestDecoder().wrapAndApplyHeader(buffer, offset, header).wrapCommand(command);
            afterCommand(command, 0);
        } else if (template == CreateInsuranceFundDecoder.TEMPLATE_ID) {
            var create = new CreateInsuranceFundDecoder().wrapAndApplyHeader(buffer, offset, header);
            fundsByMarketId.put(marketIdOf(create), fundDenoms.size() - 1);
        }
    }

    /** In the order of the launches. */
    List<Pair> pairs() {
        return pairs;
    }

    @Nullable
    Pair ofMarket(int market) {
        return byMarket.get(market);
    }

    @Nullable
    Pair ofFund(int fund) {
        return byFund.get(fund);
    }

    private void onMarket(MarketUpdateDecoder market) {
        byte[] id = new byte[MarketUpdateDecoder.hashLength()];
        market.getHash(id, 0, id.length);
        Integer fund = fundsByMarketId.get("0x" + HexFormat.of().formatHex(id));
        if (fund != null && !byMarket.containsKey(market.id())) {
            Pair pair = new Pair(market.id(), fund, fundDenoms.get(fund));
            pairs.add(pair);
            byMarket.put(market.id(), pair);
            byFund.put(fund, pair);
        }
    }

    private static String marketIdOf(CreateInsuranceFundDecoder create) {
        ContractFieldsDecoder contract = create.contract();
        return create.expiry() == CreateInsuranceFundDecoder.expiryNullValue()
                ? MarketIds.perpetual(
                        contract.ticker(), contract.quoteDenom(), contract.oracleBase(), contract.oracleQuote())
                : MarketIds.expiryFuture(
                        contract.ticker(),
                        contract.quoteDenom(),
                        contract.oracleBase(),
                        contract.oracleQuote(),
                        create.expiry());
    }
}
