package io.uncross.engine.market;

import io.uncross.engine.command.ClientOrderIdHolder;
import io.uncross.engine.command.Command;
import io.uncross.engine.command.FieldReader;
import io.uncross.engine.math.MutableDecimal;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.MarginFieldsDecoder;
import io.uncross.protocol.sbe.OptionalBool;
import io.uncross.protocol.sbe.OrderFieldsDecoder;
import io.uncross.protocol.sbe.OrderStage;
import io.uncross.protocol.sbe.OrderType;
import io.uncross.protocol.sbe.ReplaceOrderDecoder;
import io.uncross.protocol.sbe.SelfTrade;
import io.uncross.protocol.sbe.Side;
import io.uncross.protocol.sbe.SubaccountIdDecoder;
import io.uncross.protocol.sbe.TimeInForce;
import org.jspecify.annotations.Nullable;

/** An order as it was asked for, before any check. It is reused from one order to the next. */
public final class OrderRequest extends ClientOrderIdHolder {
    private final MutableDecimal price = new MutableDecimal();
    private final MutableDecimal quantity = new MutableDecimal();
    private final MutableDecimal triggerPrice = new MutableDecimal();
    private final MutableDecimal margin = new MutableDecimal();
    private final OrderOptions options = new OrderOptions();
    private final MutableDecimal sentPrice = new MutableDecimal();

    private boolean cutByBand;
    private int sender;
    private int owner;
    private long subaccountNumber;
    private int marketId;
    private int feeRecipient;
    private boolean isBuy;
    private boolean isMarket;
    private OrderType type = OrderType.NONE;
    private long expirationBlock;
    private OptionalBool reduceOnly = OptionalBool.NONE;
    private @Nullable WorkingOrder replaced;

    /** Reads the {@code OrderFields} at an offset. */
    public OrderRequest read(int from, FieldReader in, int at, boolean marketOrder) {
        int subaccount = at + OrderFieldsDecoder.subaccountEncodingOffset();
        int recipient = in.getInt(at + OrderFieldsDecoder.feeRecipientEncodingOffset());
        long expiration = in.getLong(at + OrderFieldsDecoder.expirationBlockEncodingOffset());
        sender = from;
        owner = in.getInt(subaccount + SubaccountIdDecoder.accountEncodingOffset());
        subaccountNumber = in.getUnsignedInt(subaccount + SubaccountIdDecoder.numberEncodingOffset());
        marketId = in.getInt(at + OrderFieldsDecoder.marketEncodingOffset());
        feeRecipient = recipient == OrderFieldsDecoder.feeRecipientNullValue() ? owner : recipient;
        isBuy = Side.get(in.getEnum(at + OrderFieldsDecoder.sideEncodingOffset())) == Side.BUY;
        isMarket = marketOrder;
        type = OrderType.get(in.getEnum(at + OrderFieldsDecoder.typeEncodingOffset()));
        expirationBlock = expiration == OrderFieldsDecoder.expirationBlockNullValue() ? 0 : expiration;
        in.getDecimal(at + OrderFieldsDecoder.priceEncodingOffset(), price);
        in.getDecimal(at + OrderFieldsDecoder.quantityEncodingOffset(), quantity);
        in.getDecimal(at + OrderFieldsDecoder.triggerPriceEncodingOffset(), triggerPrice);
        triggerPrice.stripTrailingZeros();
        readCid(in, at + OrderFieldsDecoder.cidEncodingOffset());
        replaced = null;
        options.clear();
        cutByBand = false;
        return this;
    }

    public OrderRequest withOptions(TimeInForce timeInForce, long expiresAt, SelfTrade selfTrade) {
        options.set(timeInForce, expiresAt, selfTrade);
        return this;
    }

    /** Gives a market order the worst price that the price band allows. */
    public void cutPriceTo(long units, int places) {
        sentPrice.set(price.mantissa(), -price.exponent());
        sentPrice.stripTrailingZeros();
        cutByBand = true;
        price.set(units, places);
    }

    public OrderRequest withMargin(MarginFieldsDecoder backing) {
        margin.read(backing.margin());
        reduceOnly = backing.reduceOnly();
        return this;
    }

    /** Reads the price, the quantity and the margin with which a live order is to be replaced, and nothing else. */
    public OrderRequest readReplacement(FieldReader in, WorkingOrder old) {
        in.getDecimal(Command.BODY + ReplaceOrderDecoder.priceEncodingOffset(), price);
        in.getDecimal(Command.BODY + ReplaceOrderDecoder.quantityEncodingOffset(), quantity);
        in.getDecimal(Command.BODY + ReplaceOrderDecoder.marginEncodingOffset(), margin);
        if (!quantity.isPresent()) {
            quantity.set(old.unfilled(), old.market().quantityDecimals());
        }
        return this;
    }

    /** Completes a replacement with all that it keeps of the old order. */
    public OrderRequest replacing(WorkingOrder old) {
        inheritFrom(old);
        replaced = old;
        return this;
    }

    /** Asks for the plain order that a conditional one becomes, but for its margin. */
    public OrderRequest triggeredFrom(WorkingOrder conditional, boolean marketOrder) {
        inheritFrom(conditional);
        price.set(conditional.price(), conditional.market().priceDecimals());
        quantity.set(conditional.unfilled(), conditional.market().quantityDecimals());
        type = OrderType.NONE;
        isMarket = marketOrder;
        return this;
    }

    public OrderRequest withMargin(long units, int places) {
        margin.set(units, places);
        return this;
    }

    /** Asks for a reduce-only market order with no cid, as the engine makes to close a position. */
    public OrderRequest closing(MarketAccount account, boolean buy) {
        feeRecipient = account.ownerId;
        isBuy = buy;
        isMarket = true;
        type = OrderType.NONE;
        expirationBlock = 0;
        reduceOnly = OptionalBool.TRUE;
        triggerPrice.set(Decimals.ABSENT, 0);
        clearCid();
        options.clear();
        cutByBand = false;
        return this;
    }

    public int sender() {
        return sender;
    }

    /** The account whose subaccount the order is for. */
    public int owner() {
        return owner;
    }

    public long subaccountNumber() {
        return subaccountNumber;
    }

    public int marketId() {
        return marketId;
    }

    public int feeRecipient() {
        return feeRecipient;
    }

    public boolean isBuy() {
        return isBuy;
    }

    public boolean isMarket() {
        return isMarket;
    }

    public OrderType type() {
        return type;
    }

    public long expirationBlock() {
        return expirationBlock;
    }

    public MutableDecimal price() {
        return price;
    }

    public MutableDecimal quantity() {
        return quantity;
    }

    public MutableDecimal triggerPrice() {
        return triggerPrice;
    }

    public MutableDecimal margin() {
        return margin;
    }

    public OrderOptions options() {
        return options;
    }

    boolean isCutByBand() {
        return cutByBand;
    }

    /** The price before the band cut it. */
    MutableDecimal sentPrice() {
        return sentPrice;
    }

    public OptionalBool reduceOnly() {
        return reduceOnly;
    }

    /** The live order that this one is to take the place of. The checks take that one as gone. */
    public @Nullable WorkingOrder replaced() {
        return replaced;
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

    /** Where the order will wait once it is accepted. */
    public OrderStage stage() {
        if (isConditional()) {
            return OrderStage.CONDITIONAL;
        }
        return isMarket ? OrderStage.MARKET : isPostOnly() ? OrderStage.RESTING : OrderStage.NEW;
    }

    private void inheritFrom(WorkingOrder order) {
        owner = order.account().ownerId;
        sender = owner;
        subaccountNumber = order.account().subaccount.number;
        marketId = order.market().id;
        feeRecipient = order.feeRecipientId();
        isBuy = order.isBuy();
        isMarket = false;
        type = order.type();
        expirationBlock = order.expirationBlock();
        reduceOnly = OptionalBool.NONE;
        triggerPrice.set(Decimals.ABSENT, 0);
        copyCid(order);
        options.copy(order);
        cutByBand = false;
        replaced = null;
    }
}
