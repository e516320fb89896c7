package io.uncross.perf.flow;

import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.BeginBlockEncoder;
import io.uncross.protocol.sbe.CancelDerivativeOrderEncoder;
import io.uncross.protocol.sbe.CancelSpotOrderEncoder;
import io.uncross.protocol.sbe.CreateDerivativeLimitOrderEncoder;
import io.uncross.protocol.sbe.CreateDerivativeMarketOrderEncoder;
import io.uncross.protocol.sbe.CreateSpotLimitOrderEncoder;
import io.uncross.protocol.sbe.CreateSpotLimitOrderV1Encoder;
import io.uncross.protocol.sbe.CreateSpotMarketOrderEncoder;
import io.uncross.protocol.sbe.CreateSpotMarketOrderV1Encoder;
import io.uncross.protocol.sbe.DepositEncoder;
import io.uncross.protocol.sbe.EndBlockEncoder;
import io.uncross.protocol.sbe.FundEncoder;
import io.uncross.protocol.sbe.MarginFieldsEncoder;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.sbe.OrderFieldsEncoder;
import io.uncross.protocol.sbe.OrderRefFieldsEncoder;
import io.uncross.protocol.sbe.OrderType;
import io.uncross.protocol.sbe.ReduceOrderEncoder;
import io.uncross.protocol.sbe.RelayPriceEncoder;
import io.uncross.protocol.sbe.ReplaceOrderEncoder;
import io.uncross.protocol.sbe.SelfTrade;
import io.uncross.protocol.sbe.Side;
import io.uncross.protocol.sbe.TimeInForce;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.sbe.MessageEncoderFlyweight;

/** Encodes the commands that a flow has many of. Each account trades from its subaccount 1. */
final class CommandWriter {
    static final int SUBACCOUNT = 1;

    /** The order id of a command that names its order by cid, and the cid of an order that has none. */
    static final long NONE = 0;

    private final UnsafeBuffer buffer = new UnsafeBuffer(new byte[512]);
    private final MessageHeaderEncoder header = new MessageHeaderEncoder();
    private final BeginBlockEncoder begin = new BeginBlockEncoder();
    private final EndBlockEncoder end = new EndBlockEncoder();
    private final FundEncoder fund = new FundEncoder();
    private final DepositEncoder deposit = new DepositEncoder();
    private final RelayPriceEncoder relay = new RelayPriceEncoder();
    private final CreateSpotLimitOrderEncoder spotLimit = new CreateSpotLimitOrderEncoder();
    private final CreateSpotMarketOrderEncoder spotMarket = new CreateSpotMarketOrderEncoder();
    private final CancelSpotOrderEncoder spotCancel = new CancelSpotOrderEncoder();
    private final CreateDerivativeLimitOrderEncoder derivativeLimit = new CreateDerivativeLimitOrderEncoder();
    private final CreateDerivativeMarketOrderEncoder derivativeMarket = new CreateDerivativeMarketOrderEncoder();
    private final CancelDerivativeOrderEncoder derivativeCancel = new CancelDerivativeOrderEncoder();
    private final ReplaceOrderEncoder replace = new ReplaceOrderEncoder();
    private final ReduceOrderEncoder reduce = new ReduceOrderEncoder();
    private final CreateSpotLimitOrderV1Encoder guardedLimit = new CreateSpotLimitOrderV1Encoder();
    private final CreateSpotMarketOrderV1Encoder guardedMarket = new CreateSpotMarketOrderV1Encoder();
    private final CommandSink sink;
    private final MarketSpec spec;

    CommandWriter(MarketSpec spec, CommandSink sink) {
        this.spec = spec;
        this.sink = sink;
    }

    void beginBlock(long time) {
        send(begin.wrapAndApplyHeader(buffer, 0, header).time(time));
    }

    void endBlock() {
        send(end.wrapAndApplyHeader(buffer, 0, header));
    }

    /** Funds a wallet with a whole amount. Accounts must come in the order of their ids, since this opens them. */
    void fund(int account, int denom, long amount) {
        fund.wrapAndApplyHeader(buffer, 0, header).account("trader" + account).denom(denom);
        Decimals.put(fund.amount(), amount, 0);
        send(fund);
    }

    void deposit(int account, int denom, long amount) {
        deposit.wrapAndApplyHeader(buffer, 0, header).sender(account).denom(denom);
        deposit.subaccount().account(account).number(SUBACCOUNT);
        Decimals.put(deposit.amount(), amount, 0);
        send(deposit);
    }

    void relayPrice(int feeder, long price) {
        relay.wrapAndApplyHeader(buffer, 0, header).sender(feeder);
        buffer.putStringWithoutLengthAscii(
                relay.offset() + RelayPriceEncoder.baseEncodingOffset(), ExchangeSetup.ORACLE_BASE);
        buffer.putStringWithoutLengthAscii(
                relay.offset() + RelayPriceEncoder.quoteEncodingOffset(), ExchangeSetup.QUOTE);
        Decimals.put(relay.price(), price, spec.pricePlaces());
        send(relay);
    }

    void limitOrder(int account, boolean buy, long price, long quantity, long cid) {
        if (spec.perpetual()) {
            derivativeLimit.wrapAndApplyHeader(buffer, 0, header).sender(account);
            putOrder(derivativeLimit.order(), account, buy, price, quantity, cid);
            putMargin(derivativeLimit.backing(), price, quantity);
            send(derivativeLimit);
        } else {
            spotLimit.wrapAndApplyHeader(buffer, 0, header).sender(account);
            putOrder(spotLimit.order(), account, buy, price, quantity, cid);
            send(spotLimit);
        }
    }

    /** A limit order in a perpetual, with a margin in ticks of the notional. */
    void marginedOrder(int account, boolean buy, long price, long quantity, long margin) {
        derivativeLimit.wrapAndApplyHeader(buffer, 0, header).sender(account);
        putOrder(derivativeLimit.order(), account, buy, price, quantity, NONE);
        putMargin(derivativeLimit.backing(), margin, 1);
        send(derivativeLimit);
    }

    void marketOrder(int account, boolean buy, long worstPrice, long quantity, OrderType type) {
        if (spec.perpetual()) {
            derivativeMarket.wrapAndApplyHeader(buffer, 0, header).sender(account);
            putOrder(derivativeMarket.order().type(type), account, buy, worstPrice, quantity, NONE);
            putMargin(derivativeMarket.backing(), worstPrice, quantity);
            send(derivativeMarket);
        } else {
            spotMarket.wrapAndApplyHeader(buffer, 0, header).sender(account);
            putOrder(spotMarket.order().type(type), account, buy, worstPrice, quantity, NONE);
            send(spotMarket);
        }
    }

    /** A spot limit order with self-trade prevention. */
    void guardedLimitOrder(int account, boolean buy, long price, long quantity, TimeInForce timeInForce) {
        guardedLimit
                .wrapAndApplyHeader(buffer, 0, header)
                .sender(account)
                .timeInForce(timeInForce)
                .expiresAt(CreateSpotLimitOrderV1Encoder.expiresAtNullValue())
                .selfTrade(SelfTrade.CANCEL_OLDEST);
        putOrder(guardedLimit.order(), account, buy, price, quantity, NONE);
        send(guardedLimit);
    }

    void guardedAtomicOrder(int account, boolean buy, long worstPrice, long quantity) {
        guardedMarket
                .wrapAndApplyHeader(buffer, 0, header)
                .sender(account)
                .expiresAt(CreateSpotMarketOrderV1Encoder.expiresAtNullValue())
                .selfTrade(SelfTrade.CANCEL_OLDEST);
        putOrder(guardedMarket.order().type(OrderType.ATOMIC), account, buy, worstPrice, quantity, NONE);
        send(guardedMarket);
    }

    void cancel(int account, long orderId, long cid) {
        if (spec.perpetual()) {
            derivativeCancel.wrapAndApplyHeader(buffer, 0, header).sender(account);
            putOrderRef(derivativeCancel.order(), account, orderId, cid);
            send(derivativeCancel);
        } else {
            spotCancel.wrapAndApplyHeader(buffer, 0, header).sender(account);
            putOrderRef(spotCancel.order(), account, orderId, cid);
            send(spotCancel);
        }
    }

    /** @param quantity {@link Decimals#ABSENT} keeps what is unfilled */
    void replace(int account, long orderId, long cid, long price, long quantity) {
        replace.wrapAndApplyHeader(buffer, 0, header).sender(account);
        putOrderRef(replace.order(), account, orderId, cid);
        Decimals.put(replace.price(), price, spec.pricePlaces());
        Decimals.put(replace.quantity(), quantity, quantity == Decimals.ABSENT ? 0 : spec.quantityPlaces());
        Decimals.putAbsent(replace.margin());
        send(replace);
    }

    void reduce(int account, long cid, long quantity) {
        reduce.wrapAndApplyHeader(buffer, 0, header).sender(account);
        putOrderRef(reduce.order(), account, NONE, cid);
        Decimals.put(reduce.quantity(), quantity, spec.quantityPlaces());
        send(reduce);
    }

    private void putOrder(OrderFieldsEncoder order, int account, boolean buy, long price, long quantity, long cid) {
        order.subaccount().account(account).number(SUBACCOUNT);
        order.market(spec.marketOf(account))
                .side(buy ? Side.BUY : Side.SELL)
                .feeRecipient(OrderFieldsEncoder.feeRecipientNullValue())
                .expirationBlock(OrderFieldsEncoder.expirationBlockNullValue());
        Decimals.put(order.price(), price, spec.pricePlaces());
        Decimals.put(order.quantity(), quantity, spec.quantityPlaces());
        Decimals.putAbsent(order.triggerPrice());
        putCid(order.offset() + OrderFieldsEncoder.cidEncodingOffset(), cid);
    }

    /** With the whole notional as margin, no position of the flow comes near liquidation. */
    private void putMargin(MarginFieldsEncoder backing, long price, long quantity) {
        Decimals.put(backing.margin(), price * quantity, spec.pricePlaces() + spec.quantityPlaces());
    }

    private void putOrderRef(OrderRefFieldsEncoder order, int account, long orderId, long cid) {
        order.subaccount().account(account).number(SUBACCOUNT);
        order.market(spec.marketOf(account)).orderId(orderId);
        putCid(order.offset() + OrderRefFieldsEncoder.cidEncodingOffset(), cid);
    }

    private void putCid(int offset, long cid) {
        if (cid != NONE) {
            buffer.putNaturalLongAscii(offset, cid);
        }
    }

    /** Leaves the buffer zeroed, which stands for the operator as sender, for NONE, and for the padding of text. */
    private void send(MessageEncoderFlyweight message) {
        int length = MessageHeaderEncoder.ENCODED_LENGTH + message.encodedLength();
        sink.accept(buffer, 0, length);
        buffer.setMemory(0, length, (byte) 0);
    }
}
