package io.uncross.engine.controls;

import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_EXPIRY;

import io.uncross.engine.book.OrderBook;
import io.uncross.engine.command.Command;
import io.uncross.engine.command.Refusal;
import io.uncross.engine.market.ListedMarket;
import io.uncross.engine.market.MarketEvents;
import io.uncross.engine.market.MarketRegistry;
import io.uncross.engine.market.OrderManager;
import io.uncross.engine.market.WorkingOrder;
import io.uncross.engine.params.CurrentBlock;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.CancelReason;
import io.uncross.protocol.sbe.SetTradingModeDecoder;
import io.uncross.protocol.sbe.TradingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Sets the trading mode of a market, and ends each call when it is due. */
public final class TradingModes {
    private final MarketRegistry markets;
    private final OrderManager orders;
    private final MarketEvents events;
    private final CurrentBlock block;
    private final Refusal refusal;

    /** The markets that are in a call, in launch order. */
    private final List<ListedMarket> inCall = new ArrayList<>();

    public TradingModes(
            MarketRegistry markets, OrderManager orders, MarketEvents events, CurrentBlock block, Refusal refusal) {
        this.markets = markets;
        this.orders = orders;
        this.events = events;
        this.block = block;
        this.refusal = refusal;
    }

    public boolean set(Command command) {
        SetTradingModeDecoder request = command.as(new SetTradingModeDecoder());
        TradingMode mode = request.mode();
        long until = request.until();
        ListedMarket market =
                checkForm(mode, until) && refusal.checkOperator(command) ? markets.checkExists(request.market()) : null;
        if (market == null
                || !refusal.check(
                        mode != TradingMode.CALL || (until >= block.now() && until <= Templates.MAX_TIME),
                        INVALID_EXPIRY,
                        "until",
                        "must be in Unix seconds, and not before the time of this block",
                        block.now(),
                        0)) {
            return false;
        }

        if (mode == TradingMode.OPEN && market.tradingMode() == TradingMode.CALL) {
            market.useControls().setMode(TradingMode.CALL, block.now());
        } else {
            enter(market, mode, until);
        }
        announce(market);
        return true;
    }

    /** Opens each active market whose call is due. Its orders then wait for this block's auction. */
    public void endCalls() {
        for (int i = 0; i < inCall.size(); ) {
            ListedMarket market = inCall.get(i);
            if (market.isActive() && block.now() >= market.useControls().until()) {
                inCall.remove(i);
                market.book.reopen();
                market.useControls().setMode(TradingMode.OPEN, 0);
                announce(market);
            } else {
                i++;
            }
        }
    }

    /** Has a market's new orders wait from block to block. */
    void beginCall(ListedMarket market) {
        market.book.beginCall();
        if (!inCall.contains(market)) {
            inCall.add(market);
            inCall.sort(Comparator.comparingInt(called -> called.id));
        }
    }

    private boolean checkForm(TradingMode mode, long until) {
        boolean hasUntil = until != SetTradingModeDecoder.untilNullValue();
        return refusal.check(
                        mode != TradingMode.NONE && mode != TradingMode.UNRECOGNISED,
                        INVALID_COMMAND,
                        "mode",
                        "must be open, call, post_only, cancel_only or halted")
                && refusal.check(
                        hasUntil == (mode == TradingMode.CALL),
                        INVALID_COMMAND,
                        "until",
                        "must be given with the mode call, and with no other");
    }

    private void enter(ListedMarket market, TradingMode mode, long until) {
        OrderBook book = market.book;
        if (mode != TradingMode.OPEN) {
            orders.cancelAll(book.marketBuys, CancelReason.RESTRICTED);
            orders.cancelAll(book.marketSells, CancelReason.RESTRICTED);
            book.listNewOrders().stream()
                    .filter(order -> mode != TradingMode.CALL || order.isImmediate())
                    .forEach(order -> orders.cancel(WorkingOrder.of(order), CancelReason.RESTRICTED));
            if (mode == TradingMode.CALL) {
                beginCall(market);
            } else {
                inCall.remove(market);
                book.callOffAuction();
            }
        }
        if (mode == TradingMode.HALTED) {
            orders.cancelAll(book.bids, CancelReason.RESTRICTED);
            orders.cancelAll(book.asks, CancelReason.RESTRICTED);
        }
        market.useControls().setMode(mode, until);
    }

    /** The end of the block has to look at the market, since its conditional orders may now trigger. */
    private void announce(ListedMarket market) {
        market.dropControlsIfEmpty();
        market.markDirty();
        events.updated(market);
    }
}
