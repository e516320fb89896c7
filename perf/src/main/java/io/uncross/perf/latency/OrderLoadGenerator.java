package io.uncross.perf.latency;

import io.uncross.client.Connector;
import io.uncross.client.MarketListener;
import io.uncross.client.MarketView;
import io.uncross.client.OrderTicket;
import io.uncross.client.Session;
import io.uncross.client.SessionException;
import io.uncross.client.SessionListener;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.Templates;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.FillDecoder;
import io.uncross.protocol.sbe.MarketKind;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.Side;
import io.uncross.protocol.sbe.TradeDecoder;
import io.uncross.transport.Transport;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.agrona.DirectBuffer;

/**
 * A market maker on the client library, with 1,000 quotes around one large offer. Of 16 orders, 15 move a quote and one
 * buys a lot from that offer in the auction. So the nth lot that trades belongs to the nth buy.
 */
final class OrderLoadGenerator implements LoadGenerator, SessionListener, MarketListener {
    private static final int QUOTES = 1000;
    private static final int ORDERS_PER_BUY = 16;
    private static final long OFFER_PRICE = 10_000;
    private static final long OFFER_LOTS = 100_000_000_000L;
    private static final int REACH = 800;
    private static final int PRICE_PLACES = 2;
    private static final int LOT_PLACES = 3;

    private final SplittableRandom random = new SplittableRandom(1);
    private final String[] cids =
            IntStream.range(0, QUOTES).mapToObj(i -> "q" + i).toArray(String[]::new);
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final FillDecoder fill = new FillDecoder();
    private final BenchmarkMarket benchmarkMarket;
    private final Connector connector;
    private final Session session;
    private final MarketView view;
    private final OrderTicket ticket;
    private LatencyRecorder recorder = new LatencyRecorder(1, Long.MAX_VALUE);
    private ErrorCode refusal = ErrorCode.NONE;
    private long snapshotsAtStart;
    private long answers;
    private long buys;
    private long fills;
    private long publicLots;

    OrderLoadGenerator(TargetExchange target) {
        this(target, Transport.LOOPBACK_MTU);
    }

    /** It is settled once its quotes rest. No datagram is longer than the MTU, either way. */
    OrderLoadGenerator(TargetExchange target, int mtu) {
        benchmarkMarket = new BenchmarkMarket(target);
        connector = new Connector();
        session = connector.open(target.options(benchmarkMarket.key).mtu(mtu), this);
        view = session.subscribe(BenchmarkMarket.TICKER, this);
        ticket = new OrderTicket(session, benchmarkMarket.account, 1, benchmarkMarket.market, MarketKind.SPOT);
        ticket.side(Side.SELL)
                .price(OFFER_PRICE, PRICE_PLACES)
                .quantity(OFFER_LOTS, LOT_PLACES)
                .placeLimit();
        ticket.quantity(1, LOT_PLACES);
        for (int quote = 0; quote < QUOTES; quote++) {
            ticket.side(quote % 2 == 0 ? Side.BUY : Side.SELL)
                    .price(priceOf(quote), PRICE_PLACES)
                    .cid(cids[quote]);
            while (ticket.placeLimit() == Session.FULL) {
                connector.poll();
            }
        }
        ticket.side(Side.BUY).cid("");
    }

    @Override
    public void start(LatencyRecorder run) {
        recorder = run;
        snapshotsAtStart = view.snapshots();
        answers = 0;
        buys = 0;
        fills = 0;
        publicLots = 0;
    }

    @Override
    public boolean send(long message) {
        if (message % ORDERS_PER_BUY != 0) {
            int quote = random.nextInt(QUOTES);
            return ticket.price(priceOf(quote), PRICE_PLACES).replace(cids[quote]) != Session.FULL;
        }
        boolean sent = ticket.price(OFFER_PRICE, PRICE_PLACES).placeLimit() != Session.FULL;
        buys += sent ? 1 : 0;
        return sent;
    }

    @Override
    public int poll() {
        int work = connector.poll();
        SessionException failure = session.failure();
        if (failure != null) {
            throw failure;
        }
        if (refusal != ErrorCode.NONE) {
            throw UncrossException.failed(
                    "the node refused an order with " + refusal.name().toLowerCase(Locale.ROOT));
        }
        return work;
    }

    @Override
    public boolean isSettled() {
        return session.unanswered() == 0 && fills == buys && view.isLive() && (publicLots >= buys || hadGap());
    }

    /** Whether the feed left this run out for a while, after which its trades are not timed. */
    boolean hadGap() {
        return view.snapshots() != snapshotsAtStart;
    }

    @Override
    public void onAnswer(long request, ErrorCode error) {
        recorder.record(LatencyKind.ACK, answers++);
        refusal = error == ErrorCode.NONE ? refusal : error;
    }

    @Override
    public void onReport(long request, DirectBuffer buffer, int offset, int length) {
        if (Templates.templateId(buffer, offset) == FillDecoder.TEMPLATE_ID
                && fill.wrapAndApplyHeader(buffer, offset, header).side() == Side.BUY) {
            recorder.record(LatencyKind.FILL, ORDERS_PER_BUY * fills++);
        }
    }

    @Override
    public void onTrade(MarketView market, TradeDecoder trade) {
        for (long lots = Decimals.scaled(trade.quantity(), LOT_PLACES); lots > 0 && !hadGap(); lots--) {
            recorder.record(LatencyKind.MARKET_DATA, ORDERS_PER_BUY * publicLots++);
        }
    }

    @Override
    public void close() {
        boolean reachable = session.isConnected();
        connector.close();
        if (reachable) {
            benchmarkMarket.close();
        }
    }

    private long priceOf(int quote) {
        int distance = 1 + random.nextInt(REACH);
        return OFFER_PRICE + (quote % 2 == 0 ? -distance : distance);
    }
}
