package io.uncross.cli.client;

import io.uncross.cli.options.OptionRange;
import io.uncross.cli.process.StopSignal;
import io.uncross.cli.terminal.Terminal;
import io.uncross.client.Connector;
import io.uncross.client.MarketListener;
import io.uncross.client.MarketView;
import io.uncross.client.Session;
import io.uncross.client.SessionException;
import io.uncross.client.SessionListener;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.sbe.TradeDecoder;
import java.util.concurrent.TimeUnit;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.IdleStrategy;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "watch",
        description = "Shows a market's book and trades as they change, until Ctrl-C. It needs no key.",
        footer = {"", "Examples:", "  uncross watch INJ/USDT", "  uncross watch INJ/USDT --json --depth 1"})
public final class WatchCommand implements Runnable, MarketListener, SessionListener {
    private static final int MAX_DEPTH = 1000;
    private static final long FRAME_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    /** In a pipe each frame stays, so there are fewer. */
    private static final long PIPE_FRAME_NANOS = TimeUnit.SECONDS.toNanos(1);

    @Parameters(paramLabel = "MARKET", description = "The ticker.")
    private String ticker = "";

    @Mixin
    private ConnectOptions connect = new ConnectOptions();

    @Option(names = "--depth", paramLabel = "N", description = "Levels on each side. Default: ${DEFAULT-VALUE}.")
    private int depth = 8;

    @Option(names = "--once", description = "Prints the book once, and exits.")
    private boolean once;

    @Option(
            names = "--json",
            description =
                    "Prints JSON Lines: the terms, trades, mark prices and funding, and the book whenever it changes.")
    private boolean json;

    private final TradeTape tape = new TradeTape();
    private @Nullable MarketLines lines;
    private boolean interactive;
    private boolean changed;
    private boolean unknown;
    private volatile boolean stopped;

    @Override
    public void run() {
        OptionRange.within("--depth", depth, 1, MAX_DEPTH);
        interactive = !once && !json && Terminal.outputIsInteractive();
        lines = json ? new MarketLines(ticker, depth) : null;
        new StopSignal().thenRun(() -> stopped = true);
        try (Connector connector = new Connector();
                MarketScreen screen = new MarketScreen(depth, interactive, tape)) {
            Session session = connector.open(connect.sessionOptions(), this);
            follow(connector, session, subscribe(session), screen);
        }
    }

    @Override
    public void onEvent(MarketView market, DirectBuffer buffer, int offset, int length) {
        if (lines != null && !once) {
            lines.onEvent(market, buffer, offset);
        }
    }

    @Override
    public void onChange(MarketView market) {
        if (lines == null) {
            changed = true;
        } else if (!stopped) {
            lines.onChange(market);
            // The error is that of a pipe whose reader has gone.
            if (once || System.out.checkError()) {
                stopped = true;
            }
        }
    }

    @Override
    public void onTrade(MarketView market, TradeDecoder trade) {
        if (!json) {
            tape.add(market.time(), trade);
        }
    }

    @Override
    public void onUnknownMarket(MarketView market) {
        unknown = true;
    }

    @Override
    public void onDisconnected(String why) {
        changed = interactive;
        if (!interactive) {
            System.err.println("uncross: " + why + "; reconnecting");
        }
    }

    private MarketView subscribe(Session session) {
        try {
            return session.subscribe(ticker, this);
        } catch (IllegalArgumentException tooLong) {
            throw noSuchMarket();
        }
    }

    private void follow(Connector connector, Session session, MarketView market, MarketScreen screen) {
        IdleStrategy idle = connector.idleStrategy();
        long frameNanos = System.nanoTime();
        while (!stopped) {
            idle.idle(connector.poll());
            SessionException failure = session.failure();
            if (failure != null || unknown) {
                throw failure != null ? failure : noSuchMarket();
            }
            screen.printTrades();
            if (changed && market.snapshots() > 0 && System.nanoTime() - frameNanos >= 0) {
                screen.draw(market);
                changed = false;
                frameNanos = System.nanoTime() + (interactive ? FRAME_NANOS : PIPE_FRAME_NANOS);
                if (once) {
                    return;
                }
            }
        }
    }

    private UncrossException noSuchMarket() {
        return UncrossException.unusable("unknown market: no market has the ticker '" + ticker + "'");
    }
}
