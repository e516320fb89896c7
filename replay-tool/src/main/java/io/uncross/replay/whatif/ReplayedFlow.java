package io.uncross.replay.whatif;

import static io.uncross.protocol.Decimals.toBigDecimal;

import io.uncross.engine.pipeline.Replica;
import io.uncross.protocol.names.Directory;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.PositionUpdateV1Decoder;
import io.uncross.replay.EventContext;
import io.uncross.replay.OperatorQueries;
import io.uncross.replay.RefusalReader;
import io.uncross.replay.TextForms;
import io.uncross.replay.TradingTotals;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.agrona.DirectBuffer;

/** One of the two exchanges that are compared, and what is noted of its events. */
final class ReplayedFlow {
    final Replica replica;
    final EventContext context = new EventContext();
    final TradingTotals totals = new TradingTotals(context);
    final IdChanges ids = new IdChanges();
    private final RefusalReader refusals = new RefusalReader();

    /** The context is still to be attached. */
    ReplayedFlow(Replica replica) {
        this.replica = replica;
        List.of(totals, ids, refusals).forEach(context::addObserver);
    }

    List<RefusalReader.RefusedPart> apply(DirectBuffer buffer, int offset) {
        ids.clear();
        context.apply(replica, buffer, offset);
        return refusals.take();
    }

    /** Where the money is now. */
    ClosingBalances closingBalances() {
        ClosingBalances closing =
                new ClosingBalances(new TreeMap<>(), new TreeMap<>(), new TreeMap<>(), new TreeMap<>());
        Directory names = context.names();
        OperatorQueries.balances(replica, context).forEach((key, amount) -> {
            switch (key.place()) {
                case INSURANCE_FUND ->
                    closing.insuranceFunds.merge(names.fundTicker(key.owner()), amount, BigDecimal::add);
                case FEE_POOL -> closing.feePool.put(key.denom(), amount);
                case COMMUNITY_POOL -> closing.communityPool.put(key.denom(), amount);
                case WALLET, SUBACCOUNT, STAKE -> closing.add(key.denom(), names.accountName(key.owner()), amount);
                default -> {} // A market's balance belongs to its positions.
            }
        });
        OperatorQueries.state(replica, context, (template, buffer, offset) -> {
            if (template == PositionUpdateV1Decoder.TEMPLATE_ID) {
                var position =
                        new PositionUpdateV1Decoder().wrapAndApplyHeader(buffer, offset, new MessageHeaderDecoder());
                BigDecimal worth = toBigDecimal(position.margin())
                        .add(TextForms.orZero(position.unrealisedProfit()))
                        .subtract(TextForms.orZero(position.fundingOwed()));
                closing.add(
                        context.denomsOf(position.market()).quote(),
                        names.accountName(position.subaccount().account()),
                        worth);
            }
        });
        return closing;
    }

    /**
     * The funds by ticker, the pools by denom, and the accounts.
     *
     * @param accounts by denom and name: the wallet, the stake, the subaccounts, and the positions at the mark price
     */
    record ClosingBalances(
            Map<String, BigDecimal> insuranceFunds,
            Map<String, BigDecimal> feePool,
            Map<String, BigDecimal> communityPool,
            Map<String, Map<String, BigDecimal>> accounts) {
        private void add(String denom, String account, BigDecimal amount) {
            accounts.computeIfAbsent(denom, first -> new TreeMap<>()).merge(account, amount, BigDecimal::add);
        }
    }
}
