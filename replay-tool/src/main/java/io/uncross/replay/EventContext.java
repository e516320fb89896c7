package io.uncross.replay;

import io.uncross.engine.events.EventLog;
import io.uncross.journal.History;
import io.uncross.journal.Replay;
import io.uncross.protocol.Templates;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.io.InputException;
import io.uncross.protocol.names.Directory;
import io.uncross.protocol.sbe.BlockBeganDecoder;
import io.uncross.protocol.sbe.MarketUpdateDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.agrona.DirectBuffer;

/** Follows events, and knows what is needed to describe the latest: its names, its block and its command. */
public final class EventContext implements EventLog.Reader {
    /** Takes an event that the scene has learnt from. */
    @FunctionalInterface
    public interface Observer {
        void onEvent(int template, DirectBuffer buffer, int offset);
    }

    /** Has the scene apply the current command, and whatever else goes with that. */
    @FunctionalInterface
    public interface Step {
        void take(Replay replay) throws IOException;
    }

    /** The denoms of a market. Only a spot market has a base. */
    record Denoms(String base, String quote) {}

    private final Directory names = new Directory();
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final Map<Integer, Denoms> denoms = new HashMap<>();
    private Observer observer = (template, buffer, offset) -> {};
    private long sequence;
    private long block;
    private long time;

    public void observeWith(Observer next) {
        observer = next;
    }

    /** Shows the observer every event of the journal. */
    public void play(History history, Progress progress) throws IOException {
        play(history, history.extent().sequence(), progress, this::apply);
    }

    public void play(History history, long end, Progress progress, Step step) throws IOException {
        try (Replay replay = history.fromStart(end)) {
            replay.replica().deliverTo(this);
            while (replay.next()) {
                step.take(replay);
                progress.step(sequence, end);
            }
        }
    }

    /** Applies the current command of a replay that delivers to this scene, and tells whether it was accepted. */
    public boolean apply(Replay replay) {
        sequence = replay.sequence();
        boolean accepted = replay.apply();
        replay.replica().flush();
        return accepted;
    }

    @Override
    public void onEvent(int audience, DirectBuffer buffer, int offset, int length) {
        names.onEvent(buffer, offset);
        int template = Templates.templateId(buffer, offset);
        if (template == BlockBeganDecoder.TEMPLATE_ID) {
            BlockBeganDecoder began = new BlockBeganDecoder().wrapAndApplyHeader(buffer, offset, header);
            block = began.height();
            time = began.time();
        } else if (template == MarketUpdateDecoder.TEMPLATE_ID) {
            MarketUpdateDecoder market = new MarketUpdateDecoder().wrapAndApplyHeader(buffer, offset, header);
            denoms.put(market.id(), new Denoms(market.baseDenom(), market.quoteDenom()));
        }
        observer.onEvent(template, buffer, offset);
    }

    public Directory names() {
        return names;
    }

    public long sequence() {
        return sequence;
    }

    /** The latest block that began; 0 before the first. */
    public long block() {
        return block;
    }

    public long time() {
        return time;
    }

    Denoms denomsOf(int market) {
        return Objects.requireNonNull(denoms.get(market), "a market is announced before it is used");
    }

    /** A filter that never matched anything is more likely a slip than a wish for an empty table. */
    public void requireAccount(String name) {
        if (names.accountId(name) == Directory.UNKNOWN) {
            throw unknown("account", name, names.suggestAccount(name));
        }
    }

    public void requireMarket(String ticker) {
        if (names.marketId(ticker) == Directory.UNKNOWN) {
            throw unknown("market", ticker, names.suggestMarket(ticker));
        }
    }

    private static UncrossException unknown(String kind, String name, String suggestion) {
        return UncrossException.unusable("the journal has no " + kind + " " + InputException.quote(name) + suggestion);
    }
}
