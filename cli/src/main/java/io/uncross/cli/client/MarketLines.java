package io.uncross.cli.client;

import io.uncross.client.Book;
import io.uncross.client.Ladder;
import io.uncross.client.MarketView;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.BookLevelDecoder;
import io.uncross.protocol.text.MarketDataWriter;
import java.util.List;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** Prints a market as JSON Lines: each public event but the levels, and the best levels whenever they have changed. */
final class MarketLines {
    private final MarketDataWriter out;
    private final int depth;
    private @Nullable Book printed;
    private long snapshots;

    MarketLines(String ticker, int depth) {
        out = new MarketDataWriter(ticker, System.out);
        this.depth = depth;
    }

    void onEvent(MarketView market, DirectBuffer buffer, int offset) {
        if (market.snapshots() > snapshots) {
            if (snapshots > 0) {
                out.gap(market.height(), market.time());
            }
            snapshots = market.snapshots();
            printed = null;
        }
        if (Templates.templateId(buffer, offset) != BookLevelDecoder.TEMPLATE_ID) {
            out.event(market.height(), market.time(), buffer, offset);
        }
    }

    void onChange(MarketView market) {
        Book book = new Book(market.bids().best(depth), market.asks().best(depth));
        if (!book.equals(printed)) {
            out.book(market.height(), market.time(), levels(book.bids()), levels(book.asks()));
            printed = book;
        }
        out.flush();
    }

    private static List<MarketDataWriter.PriceAndQuantity> levels(List<Ladder.Level> levels) {
        return levels.stream()
                .map(level -> new MarketDataWriter.PriceAndQuantity(level.price(), level.quantity()))
                .toList();
    }
}
