package io.uncross.cli.node.warmup;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.uncross.client.CommandSession;
import io.uncross.client.Connector;
import io.uncross.client.MarketListener;
import io.uncross.client.MarketView;
import io.uncross.client.Session;
import io.uncross.client.SessionException;
import io.uncross.client.SessionListener;
import io.uncross.client.SessionOptions;
import io.uncross.protocol.Templates;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.FillDecoder;
import io.uncross.protocol.session.SigningKey;
import io.uncross.protocol.text.TextCommand;
import io.uncross.transport.RouteMtu;
import io.uncross.transport.Transport;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.IdleStrategy;
import org.jspecify.annotations.Nullable;

/** The clients of a scratch node: an operator who lists two markets, and two traders who follow them and trade. */
final class WarmUpClients implements SessionListener, AutoCloseable {
    private static final List<String> ACCOUNTS = List.of("maker", "taker");
    private static final int PERPETUAL_PERCENT = 15;
    private static final int ROUNDS_PER_BURST = 100;
    private static final int BURST = 200;

    private final SplittableRandom random = new SplittableRandom(1);
    private final List<SigningKey> keys =
            ACCOUNTS.stream().map(account -> SigningKey.generate()).toList();
    private final Connector connector = new Connector();
    private final IdleStrategy idle = connector.idleStrategy();
    private final List<Session> sessions = new ArrayList<>();
    private final List<WarmUpTrader> inSpot = new ArrayList<>();
    private final List<WarmUpTrader> inPerpetual = new ArrayList<>();
    private final BooleanSupplier abandoned;
    private @Nullable SessionException failure;
    private long accepted;
    private long refused;
    private long fills;
    private long sent;
    private long rounds;
    private boolean trading;

    record Totals(long accepted, long refused, long fills) {}

    /** @param abandoned ends any wait for the node, with an exception */
    WarmUpClients(BooleanSupplier abandoned) {
        this.abandoned = abandoned;
    }

    /** Like the next, it keeps the traders of an earlier node trading while it waits. */
    void setUp(ScratchNode node) {
        List<ErrorCode> answers = new ArrayList<>();
        SessionListener listener = new SessionListener() {
            @Override
            public void onAnswer(long request, ErrorCode error) {
                answers.add(error);
            }

            @Override
            public void onFailed(SessionException cause) {
                failure = cause;
            }
        };
        try (CommandSession operator = new CommandSession(
                connector,
                SessionOptions.to(node.address()).key(node.operatorKey()),
                OutputStream.nullOutputStream(),
                listener)) {
            for (String line : commandsOfSetUp()) {
                TextCommand command = TextCommand.parse(line);
                pollUntil(() -> operator.offer(command));
            }
            pollUntil(() -> operator.unanswered() == 0);
        }
        if (answers.stream().anyMatch(error -> error != ErrorCode.NONE)) {
            throw UncrossException.failed("the scratch exchange refused its set-up");
        }
    }

    /** Moves the traders to this node. One's datagrams fit a network, and the other's are as long as on loopback. */
    void logOn(ScratchNode node) {
        List<Session> opened = new ArrayList<>();
        List<MarketView> markets = new ArrayList<>();
        for (SigningKey key : keys) {
            int mtu = opened.isEmpty() ? RouteMtu.NETWORK : Transport.LOOPBACK_MTU;
            Session session =
                    connector.open(SessionOptions.to(node.address()).key(key).mtu(mtu), this);
            opened.add(session);
            markets.add(session.subscribe("SPOT", MarketListener.NONE));
            markets.add(session.subscribe("PERP", MarketListener.NONE));
        }
        pollUntil(() -> markets.stream().allMatch(MarketView::isLive));
        logOff();
        for (Session session : opened) {
            sessions.add(session);
            inSpot.add(new WarmUpTrader(session, markets.get(0).terms(), random));
            inPerpetual.add(new WarmUpTrader(session, markets.get(1).terms(), random));
        }
        trading = true;
    }

    /** Trades through one burst, and then until the time. */
    void tradeUntil(long nanoTime) {
        long least = rounds + ROUNDS_PER_BURST;
        pollUntil(() -> rounds >= least && System.nanoTime() - nanoTime >= 0);
    }

    /** Waits for the last answers, and sends the goodbyes. */
    void logOff() {
        trading = false;
        pollUntil(this::isAnswered);
        sessions.forEach(Session::close);
        sessions.clear();
        inSpot.clear();
        inPerpetual.clear();
        pollUntil(() -> connector.poll() == 0);
    }

    Totals totals() {
        return new Totals(accepted, refused, fills);
    }

    @Override
    public void onReport(long request, DirectBuffer buffer, int offset, int length) {
        fills += Templates.templateId(buffer, offset) == FillDecoder.TEMPLATE_ID ? 1 : 0;
    }

    @Override
    public void onAnswer(long request, ErrorCode error) {
        if (error == ErrorCode.NONE) {
            accepted++;
        } else {
            refused++;
        }
    }

    @Override
    public void onFailed(SessionException cause) {
        failure = cause;
    }

    @Override
    public void close() {
        connector.close();
    }

    private boolean isAnswered() {
        return accepted + refused == sent;
    }

    /** Most rounds have one order and some have two. Now and then a burst fills datagrams and batches. */
    private void sendRound() {
        int orders = ++rounds % ROUNDS_PER_BURST == 0 ? BURST : rounds % 4 == 0 ? 2 : 1;
        for (int order = 0; order < orders; order++) {
            List<WarmUpTrader> traders = random.nextInt(100) < PERPETUAL_PERCENT ? inPerpetual : inSpot;
            traders.get(random.nextInt(traders.size())).act();
        }
        sent += orders;
    }

    private void pollUntil(BooleanSupplier done) {
        while (!done.getAsBoolean()) {
            if (failure != null) {
                throw failure;
            }
            if (abandoned.getAsBoolean()) {
                throw UncrossException.failed("the scratch node did not answer in time");
            }
            if (trading && isAnswered()) {
                sendRound();
            }
            idle.idle(connector.poll());
        }
    }

    private List<String> commandsOfSetUp() {
        List<String> commands = new ArrayList<>();
        try (InputStream venue = Objects.requireNonNull(WarmUpClients.class.getResourceAsStream("venue.jsonl"))) {
            new String(venue.readAllBytes(), UTF_8).lines().forEach(commands::add);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        for (int i = 0; i < keys.size(); i++) {
            commands.add("{\"op\":\"register_key\",\"account\":\"" + ACCOUNTS.get(i) + "\",\"public_key\":\""
                    + keys.get(i).publicKey() + "\",\"scope\":\"trading\"}");
        }
        return commands;
    }
}
