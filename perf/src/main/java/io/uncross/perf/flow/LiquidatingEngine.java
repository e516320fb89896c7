package io.uncross.perf.flow;

import io.uncross.engine.Engine;
import io.uncross.engine.events.EventLog;
import io.uncross.protocol.Templates;
import io.uncross.protocol.names.Directory;
import io.uncross.protocol.sbe.MarketUpdateDecoder;
import io.uncross.protocol.sbe.PositionLiquidatedDecoder;
import io.uncross.protocol.sbe.RefusedDecoder;
import io.uncross.protocol.text.CommandEncoder;
import io.uncross.protocol.text.TextCommand;
import org.agrona.DirectBuffer;

/** An engine for a {@link PositionFlow}. It counts the liquidations, and fails if a command is refused. */
public final class LiquidatingEngine implements CommandSink {
    private final EventLog events = new EventLog();
    private final Engine engine = new Engine(events);
    private final Directory markets = new Directory();
    private final EventLog.Reader reader = this::onEvent;
    private long liquidations;

    public long liquidations() {
        return liquidations;
    }

    @Override
    public void accept(DirectBuffer buffer, int offset, int length) {
        engine.apply(buffer, offset);
        events.drain(reader);
    }

    /** Applies a command that names nothing but a market. */
    void send(String json) {
        CommandEncoder encoder = new CommandEncoder(markets);
        int length = encoder.encode(TextCommand.parse(json));
        accept(encoder.buffer(), 0, length);
    }

    private void onEvent(int audience, DirectBuffer buffer, int offset, int length) {
        switch (Templates.templateId(buffer, offset)) {
            case MarketUpdateDecoder.TEMPLATE_ID -> markets.onEvent(buffer, offset);
            case PositionLiquidatedDecoder.TEMPLATE_ID -> liquidations++;
            case RefusedDecoder.TEMPLATE_ID ->
                throw new IllegalStateException("command " + engine.sequence() + " was refused");
            default -> {}
        }
    }
}
