package io.uncross.replay;

import io.uncross.engine.events.EventLog;
import io.uncross.engine.pipeline.Replica;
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
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.agrona.DirectBuffer;

/** Keeps what is needed to describe the latest event of a replay: the names, the block and the sequence. */
public final class EventContext implements EventLog.Reader {
    /** Takes each event, after the context has been updated from it. */
    @FunctionalInterface
    public interface Observer {
        void onEvent(int template, DirectBuffer buffer, int offset);

        /** Takes each row of the state that a replay starts from, unless it starts from nothing. */
        default void onStateRow(int template, DirectBuffer buffer, int offset) {}
    }

    /** Handles the current command, which includes calling {@link EventContext#apply}. */
    @FunctionalInterface
    public interface CommandVisitor {
        void visit(Replay replay) throws IOException;
    }

    /** The denoms of a market. Only a spot market has a base. */
    public record MarketDenoms(String base, String quote) {}

    private final Directory names = new Directory();
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final Map<Integer, MarketDenoms> denoms = new HashMap<>();
    private final List<Observer> observers = new ArrayList<>();
    private long sequence;
    private long block;
    private long time;

    public void addObserver(Observer observer) {
        observers.add(observer);
    }

    /**
     * Shows the observers every event from a time on, and some before. It starts at the last snapshot before that time.
     *
     * @param isDone is asked before each command
     */
    public void playFrom(long from, History history, Progress progress, BooleanSupplier isDone) throws IOException {
        long end = history.extent().sequence();
        try (Replay replay = history.fromSnapshot(from > 0 ? end : 0, replica -> replica.time() < from, end)) {
            attachTo(replay.replica());
            while (!isDone.getAsBoolean() && replay.next()) {
                apply(replay);
                progress.step(sequence, end);
            }
        }
    }

    public void play(History history, long end, Progress progress, CommandVisitor visitor) throws IOException {
        try (Replay replay = history.fromStart(end)) {
            replay.replica().deliverTo(this);
            while (replay.next()) {
                visitor.visit(replay);
                progress.step(sequence, end);
            }
        }
    }

    /** Takes a replica's events from now on, and first learns from its state what the earlier ones would have told. */
    public void attachTo(Replica replica) {
        sequence = replica.sequence();
        block = replica.height();
        time = replica.time();
        if (sequence > 0) {
            replica.flush();
            replica.deliverTo((audience, buffer, offset, length) -> {
                int template = learn(buffer, offset);
                observers.forEach(observer -> observer.onStateRow(template, buffer, offset));
            });
            OperatorQueries.ask(replica, OperatorQueries.STATE);
            OperatorQueries.ask(replica, OperatorQueries.KEYS);
        }
        replica.deliverTo(this);
    }

    /** Applies the current command of a replay that delivers to this context, and tells whether it was accepted. */
    public boolean apply(Replay replay) {
        return apply(replay.replica(), replay.buffer(), replay.offset());
    }

    /** The same for a command from anywhere. */
    public boolean apply(Replica replica, DirectBuffer buffer, int offset) {
        sequence = replica.sequence() + 1;
        boolean accepted = replica.apply(buffer, offset);
        replica.flush();
        return accepted;
    }

    @Override
    public void onEvent(int audience, DirectBuffer buffer, int offset, int length) {
        int template = learn(buffer, offset);
        for (Observer observer : observers) {
            observer.onEvent(template, buffer, offset);
        }
    }

    /** Returns the message's template. */
    private int learn(DirectBuffer buffer, int offset) {
        names.onEvent(buffer, offset);
        int template = Templates.templateId(buffer, offset);
        if (template == BlockBeganDecoder.TEMPLATE_ID) {
            BlockBeganDecoder began = new BlockBeganDecoder().wrapAndApplyHeader(buffer, offset, header);
            block = began.height();
            time = began.time();
        } else if (template == MarketUpdateDecoder.TEMPLATE_ID) {
            MarketUpdateDecoder market = new MarketUpdateDecoder().wrapAndApplyHeader(buffer, offset, header);
            denoms.put(market.id(), new MarketDenoms(market.baseDenom(), market.quoteDenom()));
        }
        return template;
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

    public MarketDenoms denomsOf(int market) {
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
