package io.uncross.engine.orders;

import io.uncross.engine.book.CidCarrier;
import io.uncross.engine.book.Order;
import io.uncross.engine.book.Seat;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.MarginFieldsDecoder;
import io.uncross.protocol.sbe.OptionalBool;
import io.uncross.protocol.sbe.OrderFieldsDecoder;
import io.uncross.protocol.sbe.OrderType;
import io.uncross.protocol.sbe.Side;
import org.jspecify.annotations.Nullable;

/** An order as it was asked for, before any check. It is reused from one order to the next. */
public final class OrderRequest extends CidCarrier {
    public int sender;
    public int account;
    public long number;
    public int marketId;
    public int feeRecipient;
    public boolean isBuy;
    public boolean isMarket;
    public OrderType type = OrderType.NONE;
    public long expirationBlock;
    public final Figure price = new Figure();
    public final Figure quantity = new Figure();
    public final Figure triggerPrice = new Figure();
    public final Figure margin = new Figure();
    public OptionalBool reduceOnly = OptionalBool.NONE;

    /** The live order that this one is to take the place of. The checks take that one as gone. */
    public @Nullable Order replaced;

    public OrderRequest read(int from, OrderFieldsDecoder order, boolean marketOrder) {
        sender = from;
        account = order.subaccount().account();
        number = order.subaccount().number();
        marketId = order.market();
        feeRecipient =
                order.feeRecipient() == OrderFieldsDecoder.feeRecipientNullValue() ? account : order.feeRecipient();
        isBuy = order.side() == Side.BUY;
        isMarket = marketOrder;
        type = order.type();
        expirationBlock =
                order.expirationBlock() == OrderFieldsDecoder.expirationBlockNullValue() ? 0 : order.expirationBlock();
        price.read(order.price());
        quantity.read(order.quantity());
        triggerPrice.read(order.triggerPrice());
        triggerPrice.strip();
        readCid(order.buffer(), order.offset() + OrderFieldsDecoder.cidEncodingOffset());
        replaced = null;
        return this;
    }

    public OrderRequest backedBy(MarginFieldsDecoder backing) {
        margin.read(backing.margin());
        reduceOnly = backing.reduceOnly();
        return this;
    }

    /** Asks for a limit order like this one, with no trigger. The price, the quantity and the margin are left alone. */
    public OrderRequest inheritFrom(Order order) {
        account = order.seat.accountId;
        sender = account;
        number = order.seat.subaccount.number;
        marketId = order.market().id;
        feeRecipient = order.feeRecipient.id;
        isBuy = order.isBuy;
        isMarket = false;
        type = order.type;
        expirationBlock = order.expirationBlock;

        triggerPrice.set(Decimals.ABSENT, 0);
        copyCid(order);
        replaced = null;
        return this;
    }

    /** Asks for a reduce-only market order with no cid, as the engine makes to close a position. */
    public void closing(Seat seat, boolean buy, long worstPrice, long size) {
        feeRecipient = seat.accountId;
        isBuy = buy;
        isMarket = true;
        type = OrderType.NONE;
        expirationBlock = 0;
        reduceOnly = OptionalBool.TRUE;
        price.set(worstPrice, seat.market.priceDecimals);
        quantity.set(size, seat.market.quantityDecimals);
        triggerPrice.set(Decimals.ABSENT, 0);
        clearCid();
    }

    public boolean isPostOnly() {
        return type == OrderType.POST_ONLY;
    }

    public boolean isAtomic() {
        return isMarket && type == OrderType.ATOMIC;
    }

    public boolean isConditional() {
        return type == OrderType.STOP || type == OrderType.TAKE_PROFIT;
    }
}
