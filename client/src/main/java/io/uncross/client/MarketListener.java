package io.uncross.client;

import io.uncross.protocol.sbe.TradeDecoder;
import org.agrona.DirectBuffer;

/** Called on the polling thread. The view and the trade may be read only there. */
public interface MarketListener {
    /** For a program that only reads the view. */
    MarketListener NONE = new MarketListener() {};

    /** A snapshot or a whole update has been applied. */
    default void onChange(MarketView market) {}

    /** Comes before the {@link #onChange} of its update. Trades that fall into a gap are not repeated. */
    default void onTrade(MarketView market, TradeDecoder trade) {}

    /** Each SBE event of a snapshot or an update, before the view has it. It is valid only during the call. */
    default void onEvent(MarketView market, DirectBuffer buffer, int offset, int length) {}

    /** No market has the ticker, and the subscription has ended. */
    default void onUnknownMarket(MarketView market) {}
}
