package io.uncross.gateway;

import io.uncross.gateway.marketdata.MarketDataPublisher;
import io.uncross.gateway.sequencing.InputEncoder;
import io.uncross.gateway.sequencing.RequestEnvelope;
import io.uncross.gateway.sequencing.Sequencer;
import io.uncross.gateway.session.DisconnectTimers;
import io.uncross.gateway.session.KeyCache;
import io.uncross.protocol.sbe.KeyUpdateDecoder;
import io.uncross.protocol.sbe.ListKeysDecoder;
import io.uncross.protocol.sbe.ListNamesDecoder;
import io.uncross.protocol.sbe.MarketUpdateDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.StreamOpenedDecoder;
import org.agrona.DirectBuffer;

/**
 * Asks the engine for what a new leader's gateway has not seen happen: the markets, the keys and the open streams. The
 * gateway is ready once it has them.
 */
final class StateLoader {
    private final Sequencer sequencer;
    private final InputEncoder inputs;
    private final KeyCache keys;
    private final MarketDataPublisher marketData;
    private final DisconnectTimers disconnectTimers;
    private boolean requested;
    private volatile boolean ready;

    StateLoader(
            Sequencer sequencer,
            InputEncoder inputs,
            KeyCache keys,
            MarketDataPublisher marketData,
            DisconnectTimers disconnectTimers) {
        this.sequencer = sequencer;
        this.inputs = inputs;
        this.keys = keys;
        this.marketData = marketData;
        this.disconnectTimers = disconnectTimers;
    }

    /** Any thread may ask. */
    boolean isReady() {
        return ready;
    }

    /** Sends the two queries, unless they have been sent since the last reset. */
    void request() {
        if (!requested) {
            requested = inputs.listNames() && inputs.listKeys();
        }
    }

    void reset() {
        requested = false;
        ready = false;
    }

    /** Takes a row of either query, or its answer. */
    void onRow(int query, int row, DirectBuffer buffer, int offset, long nowNanos) {
        if (query == ListNamesDecoder.TEMPLATE_ID && row == MarketUpdateDecoder.TEMPLATE_ID) {
            marketData.registerMarket(buffer, offset);
        } else if (row == KeyUpdateDecoder.TEMPLATE_ID) {
            keys.update(buffer, offset);
        } else if (row == StreamOpenedDecoder.TEMPLATE_ID) {
            StreamOpenedDecoder opened =
                    new StreamOpenedDecoder().wrapAndApplyHeader(buffer, offset, new MessageHeaderDecoder());
            disconnectTimers.startForInherited(opened.stream(), nowNanos);
        } else if (query == ListKeysDecoder.TEMPLATE_ID && RequestEnvelope.isAnswer(row)) {
            ready = sequencer.isLeader();
        }
    }
}
