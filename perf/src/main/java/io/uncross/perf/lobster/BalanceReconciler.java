package io.uncross.perf.lobster;

import io.uncross.client.SessionListener;
import io.uncross.perf.harness.OperatorSession;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.BalanceUpdateDecoder;
import io.uncross.protocol.sbe.FillDecoder;
import io.uncross.protocol.sbe.FundDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.TradeDecoder;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;
import org.agrona.DirectBuffer;

/** Compares the money that a node reports with what it was sent from outside, and counts its trades. */
final class BalanceReconciler implements SessionListener {
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final Map<Integer, BigDecimal> unaccounted = new HashMap<>();
    private boolean readingState;
    private long trades;
    private long fills;

    void onSetUp(DirectBuffer buffer, int offset) {
        if (Templates.templateId(buffer, offset) == FundDecoder.TEMPLATE_ID) {
            FundDecoder fund = new FundDecoder().wrapAndApplyHeader(buffer, offset, header);
            unaccounted.merge(fund.denom(), Decimals.toBigDecimal(fund.amount()), BigDecimal::add);
        }
    }

    @Override
    public void onReport(long request, DirectBuffer buffer, int offset, int length) {
        int template = Templates.templateId(buffer, offset);
        trades += template == TradeDecoder.TEMPLATE_ID ? 1 : 0;
        fills += template == FillDecoder.TEMPLATE_ID ? 1 : 0;
        if (readingState && template == BalanceUpdateDecoder.TEMPLATE_ID) {
            BalanceUpdateDecoder balance = new BalanceUpdateDecoder().wrapAndApplyHeader(buffer, offset, header);
            unaccounted.merge(
                    balance.denom(), Decimals.toBigDecimal(balance.total()).negate(), BigDecimal::add);
        }
    }

    /** Asks the node for its state, and tells whether that adds up. Call it once, when every command has its answer. */
    boolean reconcile(OperatorSession node) {
        readingState = true;
        node.require("{'op':'state'}");
        return unaccounted.values().stream().allMatch(amount -> amount.signum() == 0);
    }

    void resetCounts() {
        trades = 0;
        fills = 0;
    }

    long trades() {
        return trades;
    }

    long fills() {
        return fills;
    }
}
