package io.uncross.perf.recovery;

import static java.util.concurrent.TimeUnit.MICROSECONDS;

import io.uncross.client.Connector;
import io.uncross.client.OrderTicket;
import io.uncross.client.Session;
import io.uncross.client.SessionException;
import io.uncross.client.SessionListener;
import io.uncross.perf.harness.OperatorSession;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.MarketKind;
import io.uncross.protocol.sbe.Side;
import io.uncross.protocol.session.AesGcm;
import io.uncross.protocol.session.SigningKey;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import org.agrona.concurrent.IdleStrategy;
import org.agrona.concurrent.SleepingIdleStrategy;

/**
 * One session of the operator that fills a new exchange's book for 1,000 accounts, and moves orders in it. It keeps a fixed
 * number of orders under way, and times each from its sending to its answer.
 */
final class LargeBookTrader implements SessionListener, AutoCloseable {
    static final int ACCOUNTS = 1000;
    static final int PRICES = 10_000;
    static final int UNDER_WAY_WHILE_GROWING = 256;
    static final int UNDER_WAY_WHILE_MOVING = 16;

    private static final long MIDDLE_PRICE = 1_000_000;

    private final SplittableRandom random = new SplittableRandom(1);
    private final IdleStrategy idle = new SleepingIdleStrategy(MICROSECONDS.toNanos(50));
    private final long[] sentNanos = new long[UNDER_WAY_WHILE_GROWING];
    private final Connector connector;
    private final Session session;
    private final OrderTicket[] tickets = new OrderTicket[ACCOUNTS];

    /** An order's place here also gives its account and its side. */
    private final long[] orderIds;

    private int resting;

    /** Each request gives one order a new id, so a request's number is that id. */
    private long sent;

    private long answered;
    private long worstNanos;
    private ErrorCode refusal = ErrorCode.NONE;

    LargeBookTrader(String address, Path operatorKey, int mostOrders) {
        AesGcm.loadNative();
        orderIds = new long[mostOrders];
        listMarketAndFundAccounts(address, operatorKey);
        connector = new Connector();
        session = connector.open(OperatorSession.options(address, SigningKey.read(operatorKey)), this);
        Arrays.setAll(
                tickets,
                i -> new OrderTicket(session, 1 + i, 1, 0, MarketKind.SPOT)
                        .side(isBuy(i) ? Side.BUY : Side.SELL)
                        .quantity(1, 3));
        while (!session.isConnected()) {
            poll();
        }
    }

    /** Places orders until so many rest, and returns the worst wait. */
    long growTo(int orders) {
        return worstWaitNanos(UNDER_WAY_WHILE_GROWING, () -> resting >= orders, this::place);
    }

    /** Moves orders that it picks at random, and returns the worst wait. */
    long moveUntil(BooleanSupplier done) {
        return worstWaitNanos(UNDER_WAY_WHILE_MOVING, done, this::move);
    }

    @Override
    public void onAnswer(long request, ErrorCode error) {
        worstNanos = Math.max(worstNanos, System.nanoTime() - sentNanos[(int) (answered++ % sentNanos.length)]);
        refusal = error == ErrorCode.NONE ? refusal : error;
    }

    @Override
    public void close() {
        connector.close();
    }

    private long worstWaitNanos(int underWay, BooleanSupplier done, Runnable send) {
        worstNanos = 0;
        while (!done.getAsBoolean()) {
            if (sent - answered < underWay) {
                sentNanos[(int) (sent++ % sentNanos.length)] = System.nanoTime();
                send.run();
            } else {
                poll();
            }
        }
        while (answered < sent) {
            poll();
        }
        return worstNanos;
    }

    private void place() {
        orderIds[resting] = requireTaken(ticketAtRandomPrice(resting++).placeLimit());
    }

    private void move() {
        int order = random.nextInt(resting);
        orderIds[order] = requireTaken(ticketAtRandomPrice(order).replace(orderIds[order]));
    }

    private OrderTicket ticketAtRandomPrice(int order) {
        int distance = 1 + random.nextInt(PRICES / 2);
        return tickets[order % ACCOUNTS].price(MIDDLE_PRICE + (isBuy(order) ? -distance : distance), 2);
    }

    private static boolean isBuy(int order) {
        return order % 2 == 0;
    }

    private static long requireTaken(long request) {
        if (request == Session.FULL) {
            throw new IllegalStateException("the session has no room for the orders under way");
        }
        return request;
    }

    private void poll() {
        idle.idle(connector.poll());
        SessionException failure = session.failure();
        if (failure != null) {
            throw failure;
        }
        if (refusal != ErrorCode.NONE) {
            throw UncrossException.failed(
                    "the node refused an order with " + refusal.name().toLowerCase(Locale.ROOT)
                            + (refusal == ErrorCode.LIMIT_EXCEEDED ? "; a million orders need a heap of 1 GB" : ""));
        }
    }

    private static void listMarketAndFundAccounts(String address, Path operatorKey) {
        try (OperatorSession operator = new OperatorSession(address, operatorKey, new SessionListener() {})) {
            operator.require("{'op':'register_denom','denom':'base','decimals':6}");
            operator.require("{'op':'register_denom','denom':'quote','decimals':6}");
            operator.require(
                    "{'op':'launch_spot_market','ticker':'BASE/QUOTE','base_denom':'base','quote_denom':'quote',"
                            + "'min_price_tick_size':'0.01','min_quantity_tick_size':'0.001'}");
            for (int i = 0; i < ACCOUNTS; i++) {
                String money = "'denom':'" + (isBuy(i) ? "quote" : "base") + "','amount':'1000000'}";
                operator.require("{'op':'fund','account':'trader" + i + "'," + money);
                operator.require("{'op':'deposit','subaccount':'trader" + i + "/1'," + money);
            }
        }
    }
}
