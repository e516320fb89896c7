package io.uncross.gateway;

import io.uncross.gateway.marketdata.MarketDataPublisher;
import io.uncross.gateway.sequencing.InputEncoder;
import io.uncross.gateway.sequencing.ReleasedInput;
import io.uncross.gateway.sequencing.RequestEnvelope;
import io.uncross.gateway.sequencing.Sequencer;
import io.uncross.gateway.session.DisconnectTimers;
import io.uncross.gateway.session.HistoryCheck;
import io.uncross.gateway.session.KeyCache;
import io.uncross.protocol.sbe.AcceptedDecoder;
import io.uncross.protocol.sbe.KeyUpdateDecoder;
import io.uncross.protocol.sbe.ListNamesDecoder;
import io.uncross.protocol.sbe.MarketUpdateDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.RequireRulesVersionDecoder;
import io.uncross.protocol.sbe.StreamOpenedDecoder;
import org.agrona.DirectBuffer;

/**
 * Asks the engine for what a new leader's gateway has not seen happen: the markets, the rules, the keys and the open
 * streams. The gateway is ready once it has them, and has told the engine that those streams have lost their sessions.
 */
final class StateLoader {
    private enum Step {
        LIST_NAMES,
        ASK_FOR_RULES,
        LIST_KEYS,
        AWAIT_ANSWERS,
        SUSPEND_STREAMS,
        DONE
    }

    private final Sequencer sequencer;
    private final InputEncoder inputs;
    private final KeyCache keys;
    private final MarketDataPublisher marketData;
    private final DisconnectTimers disconnectTimers;
    private final HistoryCheck history;
    private Step step = Step.LIST_NAMES;
    private boolean inheritsStreams;
    private volatile boolean ready;

    StateLoader(
            Sequencer sequencer,
            InputEncoder inputs,
            KeyCache keys,
            MarketDataPublisher marketData,
            DisconnectTimers disconnectTimers,
            HistoryCheck history) {
        this.sequencer = sequencer;
        this.inputs = inputs;
        this.keys = keys;
        this.marketData = marketData;
        this.disconnectTimers = disconnectTimers;
        this.history = history;
    }

    /** Any thread may ask. */
    boolean isReady() {
        return ready;
    }

    /** While it leads. It offers whatever is due and has found no room so far. */
    void poll() {
        if (step == Step.LIST_NAMES && inputs.listNames()) {
            step = Step.ASK_FOR_RULES;
        }
        if (step == Step.ASK_FOR_RULES && inputs.requireRulesVersion(1)) {
            step = Step.LIST_KEYS;
        }
        if (step == Step.LIST_KEYS && inputs.listKeys()) {
            step = Step.AWAIT_ANSWERS;
        }
        if (step == Step.SUSPEND_STREAMS
                && (!inheritsStreams || !history.engineChecks() || inputs.suspendStreams(history.startSequence()))) {
            step = Step.DONE;
            ready = true;
        }
    }

    void reset() {
        step = Step.LIST_NAMES;
        inheritsStreams = false;
        ready = false;
    }

    /** Takes a row of one of its queries, or the answer. */
    void onRow(ReleasedInput query, int row, DirectBuffer buffer, int offset, long nowNanos) {
        if (RequestEnvelope.isAnswer(row)) {
            onAnswer(query, row == AcceptedDecoder.TEMPLATE_ID);
        } else if (row == MarketUpdateDecoder.TEMPLATE_ID) {
            marketData.registerMarket(buffer, offset);
        } else if (row == KeyUpdateDecoder.TEMPLATE_ID) {
            keys.update(buffer, offset);
        } else if (row == StreamOpenedDecoder.TEMPLATE_ID) {
            StreamOpenedDecoder opened =
                    new StreamOpenedDecoder().wrapAndApplyHeader(buffer, offset, new MessageHeaderDecoder());
            disconnectTimers.startForInherited(opened.stream(), nowNanos);
            inheritsStreams = true;
        }
    }

    private void onAnswer(ReleasedInput query, boolean accepted) {
        if (query.template() == ListNamesDecoder.TEMPLATE_ID) {
            history.onStart(query.sequence());
        } else if (query.template() == RequireRulesVersionDecoder.TEMPLATE_ID) {
            history.setEngineChecks(!accepted);
        } else if (step == Step.AWAIT_ANSWERS && sequencer.isLeader()) {
            step = Step.SUSPEND_STREAMS;
        }
    }
}
