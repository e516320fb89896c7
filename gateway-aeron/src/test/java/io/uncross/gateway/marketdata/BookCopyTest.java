package io.uncross.gateway.marketdata;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.protocol.sbe.BookLevelEncoder;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.sbe.Side;
import io.uncross.transport.MessageBuffer;
import io.uncross.transport.MessageQueue;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;

class BookCopyTest {
    private final NavigableMap<Long, Long> book = new TreeMap<>();
    private final BookCopy copy = new BookCopy();

    @Test
    void pagesAndTheChangesBetweenThemGiveTheLastBook() {
        Random random = new Random(7);
        for (int i = 0; i < 5000; i++) {
            book.put(rank(random, 1_000_000), 1L);
        }
        MessageBuffer page;
        do {
            for (int i = 0; i < 3000 && book.size() < 20_000; i++) {
                Long existing = book.ceilingKey(rank(random, 1_000_000));
                change(
                        i % 4 == 0 && existing != null ? existing : -999_000 + random.nextLong(20_000),
                        random.nextInt(3));
            }
            page = new MessageBuffer();
            for (long rank : book.tailMap(copy.readTo(), false).keySet().stream()
                    .limit(BookCopy.PAGE_LEVELS)
                    .toList()) {
                DirectBuffer level = level(rank, book.get(rank));
                page.add(level, 0, level.capacity());
            }
        } while (!copy.addPage(page));

        MessageQueue rows = new MessageQueue();
        copy.pages().forEach(rows::addShared);
        List<DirectBuffer> copied = new ArrayList<>();
        while (!rows.isEmpty()) {
            MessageBuffer piece = rows.remove();
            for (int at = piece.first(); piece.has(at); at = piece.next(at)) {
                copied.add(new UnsafeBuffer(piece.buffer(), at, piece.length(at)));
            }
        }
        assertThat(copied.equals(book.entrySet().stream()
                        .map(entry -> level(entry.getKey(), entry.getValue()))
                        .toList()))
                .isTrue();
    }

    private void change(long rank, long quantity) {
        if (quantity == 0) {
            book.remove(rank);
        } else {
            book.put(rank, quantity);
        }
        copy.onChange(level(rank, quantity), 0);
    }

    private static long rank(Random random, long highestPrice) {
        return random.nextLong(1, highestPrice) * (random.nextBoolean() ? 1 : -1);
    }

    private static DirectBuffer level(long rank, long quantity) {
        UnsafeBuffer buffer =
                new UnsafeBuffer(new byte[MessageHeaderEncoder.ENCODED_LENGTH + BookLevelEncoder.BLOCK_LENGTH]);
        BookLevelEncoder level = new BookLevelEncoder()
                .wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder())
                .side(rank < 0 ? Side.BUY : Side.SELL);
        level.price().mantissa(Math.abs(rank));
        level.quantity().mantissa(quantity);
        return buffer;
    }
}
