package io.uncross.cli.node.warmup;

import io.uncross.client.OrderTicket;
import io.uncross.client.Session;
import io.uncross.protocol.sbe.MarketKind;
import io.uncross.protocol.sbe.MarketUpdateDecoder;
import io.uncross.protocol.sbe.Side;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Quotes and trades in one market, with the commands that traders send most. */
final class WarmUpTrader {
    private static final int SUBACCOUNT = 1;
    private static final int QUOTES = 400;
    private static final long MIDDLE = 10_000;
    private static final int REACH = 700;
    private static final int PRICE_PLACES = 2;
    private static final int LOT_PLACES = 3;
    private static final int MAX_LOTS = 3;

    private final SplittableRandom random;
    private final String[] cids = new String[QUOTES];
    private final boolean[] resting = new boolean[QUOTES];
    private final OrderTicket ticket;
    private final boolean needsMargin;

    WarmUpTrader(Session session, MarketUpdateDecoder market, SplittableRandom random) {
        this.random = random;
        ticket = new OrderTicket(session, session.account(), SUBACCOUNT, market.id(), market.kind());
        needsMargin = market.kind() != MarketKind.SPOT;
        Arrays.setAll(cids, quote -> market.id() + "-".repeat(1 + quote % 20) + quote);
    }

    /** Sends one command. Only orders at the middle price trade, so a quote rests until it is cancelled. */
    void act() {
        int quote = random.nextInt(QUOTES);
        Side side = quote % 2 == 0 ? Side.BUY : Side.SELL;
        int choice = random.nextInt(100);
        if (choice < 12) {
            prepare(side, MIDDLE).cid("").placeLimit();
        } else if (choice < 14) {
            prepare(side, MIDDLE).cid("").placeMarket();
        } else if (!resting[quote]) {
            resting[quote] = prepare(side, priceOfQuote(side)).cid(cids[quote]).placeLimit() != Session.FULL;
        } else if (choice < 26) {
            resting[quote] = ticket.cancel(cids[quote]) == Session.FULL;
        } else {
            prepare(side, priceOfQuote(side)).replace(cids[quote]);
        }
    }

    private long priceOfQuote(Side side) {
        int distance = 1 + random.nextInt(REACH);
        return side == Side.BUY ? MIDDLE - distance : MIDDLE + distance;
    }

    private OrderTicket prepare(Side side, long price) {
        long lots = 1L + random.nextInt(MAX_LOTS);
        if (needsMargin) {
            ticket.margin(price * lots, PRICE_PLACES + LOT_PLACES);
        }
        return ticket.side(side).price(price, PRICE_PLACES).quantity(lots, LOT_PLACES);
    }
}
