package io.uncross.engine.market;

import io.uncross.engine.accounts.Subaccount;
import io.uncross.engine.book.PriceLevel;
import io.uncross.engine.command.ClientOrderIdHolder;
import io.uncross.engine.command.FieldReader;
import io.uncross.engine.math.MutableDecimal;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.OrderFieldsDecoder;
import io.uncross.protocol.sbe.OrderRefFieldsDecoder;
import io.uncross.protocol.sbe.Side;
import io.uncross.protocol.sbe.SubaccountIdDecoder;
import org.jspecify.annotations.Nullable;

/** What a coming command says of an order, unchecked, and what {@link OrderPrefetcher} has found for it so far. */
public final class ExpectedOrder extends ClientOrderIdHolder {
    final MutableDecimal price = new MutableDecimal();

    int marketId;
    int owner;
    long subaccountNumber;
    long orderId;
    boolean isNew;
    boolean isBuy;

    @Nullable
    ListedMarket market;

    @Nullable
    MarketAccount account;

    /** The live order that the command names, or else that its new order would trade with first. */
    @Nullable
    WorkingOrder order;

    /** The level that the order will join. */
    @Nullable
    PriceLevel level;

    /** Reads the {@code OrderFields} at an offset. */
    public void readNew(FieldReader in, int at) {
        readSubaccount(in, at + OrderFieldsDecoder.subaccountEncodingOffset());
        marketId = in.getInt(at + OrderFieldsDecoder.marketEncodingOffset());
        isNew = true;
        isBuy = in.getEnum(at + OrderFieldsDecoder.sideEncodingOffset()) == Side.BUY.value();
        in.getDecimal(at + OrderFieldsDecoder.priceEncodingOffset(), price);
        readCid(in, at + OrderFieldsDecoder.cidEncodingOffset());
    }

    /** Reads the {@code OrderRefFields} at an offset. */
    public void readCancelled(FieldReader in, int at) {
        readSubaccount(in, at + OrderRefFieldsDecoder.subaccountEncodingOffset());
        marketId = in.getInt(at + OrderRefFieldsDecoder.marketEncodingOffset());
        orderId = in.getLong(at + OrderRefFieldsDecoder.orderIdEncodingOffset());
        isNew = false;
        price.set(Decimals.ABSENT, 0);
        readCid(in, at + OrderRefFieldsDecoder.cidEncodingOffset());
    }

    /** The same, and the order's new price at another. */
    public void readReplaced(FieldReader in, int at, int priceAt) {
        readCancelled(in, at);
        in.getDecimal(priceAt, price);
    }

    long subaccountKey() {
        return Subaccount.key(owner, subaccountNumber);
    }

    void forget() {
        market = null;
        account = null;
        order = null;
        level = null;
    }

    private void readSubaccount(FieldReader in, int at) {
        owner = in.getInt(at + SubaccountIdDecoder.accountEncodingOffset());
        subaccountNumber = in.getUnsignedInt(at + SubaccountIdDecoder.numberEncodingOffset());
    }
}
