package io.uncross.transport;

import io.uncross.protocol.sbe.Bool;
import io.uncross.protocol.sbe.CaughtUpEncoder;
import io.uncross.protocol.sbe.GoodbyeEncoder;
import io.uncross.protocol.sbe.GoodbyeReason;
import io.uncross.protocol.sbe.HeartbeatEncoder;
import io.uncross.protocol.sbe.KeyScope;
import io.uncross.protocol.sbe.MarketDataEndEncoder;
import io.uncross.protocol.sbe.MarketDataGapEncoder;
import io.uncross.protocol.sbe.MarketListEndEncoder;
import io.uncross.protocol.sbe.MarketListedEncoder;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.sbe.NextRequestEncoder;
import io.uncross.protocol.sbe.PastReportsEndEncoder;
import io.uncross.protocol.sbe.ReportsEndEncoder;
import io.uncross.protocol.sbe.ReportsPageEndEncoder;
import io.uncross.protocol.sbe.ReportsSinceEncoder;
import io.uncross.protocol.sbe.ReportsStatus;
import io.uncross.protocol.sbe.SubscribeEncoder;
import io.uncross.protocol.sbe.UnknownMarketEncoder;
import io.uncross.protocol.sbe.UnsubscribeEncoder;
import io.uncross.protocol.sbe.WatchMarketsEncoder;
import io.uncross.protocol.sbe.WelcomeV1Encoder;
import io.uncross.protocol.schema.Schema;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.sbe.MessageEncoderFlyweight;

/** Writes the session messages that follow a logon. */
public final class SessionWriter {
    /** Takes a message, which is valid only during the call. */
    @FunctionalInterface
    public interface MessageSink {
        void send(DirectBuffer message, int offset, int length);
    }

    /** Subscriptions are numbered from 0 up to this. */
    public static final int MAX_SUBSCRIPTIONS = 1024;

    /** More would let one connection multiply the work of each update. */
    public static final int MAX_SUBSCRIPTIONS_PER_MARKET = 4;

    private final MessageSink target;
    private final UnsafeBuffer buffer = new UnsafeBuffer(new byte[256]);
    private final MessageHeaderEncoder header = new MessageHeaderEncoder();
    private final WelcomeV1Encoder welcome = new WelcomeV1Encoder();
    private final CaughtUpEncoder caughtUp = new CaughtUpEncoder();
    private final HeartbeatEncoder heartbeat = new HeartbeatEncoder();
    private final GoodbyeEncoder goodbye = new GoodbyeEncoder();
    private final NextRequestEncoder nextRequest = new NextRequestEncoder();
    private final ReportsEndEncoder reportsEnd = new ReportsEndEncoder();
    private final SubscribeEncoder subscribe = new SubscribeEncoder();
    private final UnsubscribeEncoder unsubscribe = new UnsubscribeEncoder();
    private final MarketDataEndEncoder marketDataEnd = new MarketDataEndEncoder();

    public SessionWriter(MessageSink target) {
        this.target = target;
    }

    public void welcome(int account, KeyScope scope, long position, long lastNumber) {
        send(welcome.wrapAndApplyHeader(buffer, 0, header)
                .account(account)
                .scope(scope)
                .position(position)
                .lastNumber(lastNumber)
                .schemaVersion(Schema.VERSION));
    }

    public void caughtUp() {
        send(caughtUp.wrapAndApplyHeader(buffer, 0, header));
    }

    public void heartbeat(long position) {
        send(heartbeat.wrapAndApplyHeader(buffer, 0, header).position(position));
    }

    public void goodbye(GoodbyeReason reason) {
        send(goodbye.wrapAndApplyHeader(buffer, 0, header).reason(reason));
    }

    public void nextRequest(long number) {
        send(nextRequest.wrapAndApplyHeader(buffer, 0, header).number(number));
    }

    public void reportsEnd(long position, long number) {
        send(reportsEnd.wrapAndApplyHeader(buffer, 0, header).position(position).number(number));
    }

    public void reportsSince(long position, long time) {
        send(new ReportsSinceEncoder()
                .wrapAndApplyHeader(buffer, 0, header)
                .position(position)
                .time(time));
    }

    public void pastReportsEnd(long position) {
        send(new PastReportsEndEncoder().wrapAndApplyHeader(buffer, 0, header).position(position));
    }

    public void reportsPageEnd(ReportsStatus status, long position) {
        send(new ReportsPageEndEncoder()
                .wrapAndApplyHeader(buffer, 0, header)
                .status(status)
                .position(position));
    }

    public void subscribe(int subscription, String ticker) {
        send(subscribe
                .wrapAndApplyHeader(buffer, 0, header)
                .subscription(subscription)
                .ticker(ticker));
    }

    public void unsubscribe(int subscription) {
        send(unsubscribe.wrapAndApplyHeader(buffer, 0, header).subscription(subscription));
    }

    public void marketDataEnd(int subscription, boolean snapshot, long sequence, long height, long time) {
        send(marketDataEnd
                .wrapAndApplyHeader(buffer, 0, header)
                .subscription(subscription)
                .snapshot(snapshot ? Bool.TRUE : Bool.FALSE)
                .sequence(sequence)
                .height(height)
                .time(time));
    }

    public void marketDataGap(int subscription) {
        send(new MarketDataGapEncoder().wrapAndApplyHeader(buffer, 0, header).subscription(subscription));
    }

    public void unknownMarket(int subscription) {
        send(new UnknownMarketEncoder().wrapAndApplyHeader(buffer, 0, header).subscription(subscription));
    }

    public void watchMarkets() {
        send(new WatchMarketsEncoder().wrapAndApplyHeader(buffer, 0, header));
    }

    public void marketListed(int market, String ticker) {
        send(new MarketListedEncoder()
                .wrapAndApplyHeader(buffer, 0, header)
                .market(market)
                .ticker(ticker));
    }

    public void marketListEnd() {
        send(new MarketListEndEncoder().wrapAndApplyHeader(buffer, 0, header));
    }

    private void send(MessageEncoderFlyweight message) {
        target.send(buffer, 0, MessageHeaderEncoder.ENCODED_LENGTH + message.encodedLength());
    }
}
