package io.uncross.gateway.marketdata;

import io.uncross.engine.book.OrderBook;
import io.uncross.protocol.sbe.BookLevelDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.Side;
import io.uncross.transport.MessageBuffer;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.agrona.DirectBuffer;

/**
 * A book that is being read from the engine a page at a time, while trading goes on. Each change of a level that it has
 * read already is applied to it, so after the last page it is the book of that moment. It holds {@code BookLevel} events.
 */
final class BookCopy {
    static final int PAGE_LEVELS = 1024;

    private static final int BODY = MessageHeaderDecoder.ENCODED_LENGTH;
    private static final int LENGTH = BODY + BookLevelDecoder.BLOCK_LENGTH;
    private static final int STRIDE = Integer.BYTES + LENGTH;

    /** With room for some levels that come later. */
    static final int PAGE_BYTES = (PAGE_LEVELS + PAGE_LEVELS / 8) * STRIDE;

    /** Each under the last rank that belongs to it. */
    private final NavigableMap<Long, MessageBuffer> pages = new TreeMap<>();

    private final BookLevelDecoder level = new BookLevelDecoder();
    private long readTo = OrderBook.BEFORE_FIRST_RANK;

    /** The rank after which the next page begins. */
    long readTo() {
        return readTo;
    }

    /** Keeps the page unless it is empty, and tells whether it was the last. */
    boolean addPage(MessageBuffer page) {
        int count = page.size() / STRIDE;
        if (count > 0) {
            readTo = rankAt(page, count - 1);
            pages.put(readTo, page);
        }
        return count < PAGE_LEVELS;
    }

    void onChange(DirectBuffer event, int offset) {
        long rank = rank(event, offset);
        boolean gone = level.quantity().mantissa() == 0;
        Map.Entry<Long, MessageBuffer> entry = pages.ceilingEntry(rank);
        if (entry == null) {
            return;
        }
        MessageBuffer page = entry.getValue();
        int index = firstIndexFrom(page, rank);
        if (page.has(offsetOf(index)) && rankAt(page, index) == rank) {
            page.remove(offsetOf(index));
        }
        if (!gone) {
            page.insert(offsetOf(index), event, offset, LENGTH);
        }
        if (page.size() > 2 * PAGE_LEVELS * STRIDE) {
            split(entry.getKey(), page);
        }
    }

    List<MessageBuffer> pages() {
        return List.copyOf(pages.values());
    }

    /** Keeps the cost of a change bounded, however many levels come between two that it has read. */
    private void split(long lastRank, MessageBuffer page) {
        MessageBuffer first = new MessageBuffer();
        MessageBuffer rest = new MessageBuffer();
        for (int index = 0; page.has(offsetOf(index)); index++) {
            (index < PAGE_LEVELS ? first : rest).add(page.buffer(), offsetOf(index), LENGTH);
        }
        pages.put(rankAt(first, PAGE_LEVELS - 1), first);
        pages.put(lastRank, rest);
    }

    private int firstIndexFrom(MessageBuffer page, long rank) {
        int low = 0;
        int high = page.size() / STRIDE;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (rankAt(page, middle) < rank) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private long rankAt(MessageBuffer page, int index) {
        return rank(page.buffer(), offsetOf(index));
    }

    private long rank(DirectBuffer event, int offset) {
        level.wrap(event, offset + BODY, BookLevelDecoder.BLOCK_LENGTH, BookLevelDecoder.SCHEMA_VERSION);
        return level.side() == Side.BUY
                ? -level.price().mantissa()
                : level.price().mantissa();
    }

    private static int offsetOf(int index) {
        return Integer.BYTES + index * STRIDE;
    }
}
