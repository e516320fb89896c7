package io.uncross.gateway.marketdata;

import io.uncross.gateway.connection.BacklogLimit;
import io.uncross.gateway.connection.ClientConnection;
import io.uncross.gateway.limits.GatewayLimits;
import io.uncross.gateway.sequencing.InputEncoder;
import io.uncross.gateway.sequencing.RequestEnvelope;
import io.uncross.protocol.sbe.BookLevelDecoder;
import io.uncross.transport.MessageBuffer;
import io.uncross.transport.MessageQueue;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.agrona.DirectBuffer;
import org.agrona.collections.Int2ObjectHashMap;
import org.agrona.collections.IntHashSet;
import org.agrona.collections.Long2LongHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Reads whole books from the engine for all who wait for one, a page at a time, so that no order waits for more than a page.
 * The gateway keeps no books of its own: the pages take their places in the same stream as the changes, and so cannot
 * disagree with them. The markets take turns, and a pause after each page leaves most of the engine's time to trading.
 */
public final class BookScanner {
    private static final long PAUSE_NANOS_PER_BYTE = 15;

    /** Each page is a query, which a cluster writes to its log. */
    private static final long LEAST_PAUSE_NANOS = 100_000;

    private static final int MAX_PAGES_IN_FLIGHT = 4;

    private static final class Scan {
        final int market;

        /** Those who asked before the latest page did, which therefore shows what their earlier commands have done. */
        final List<BookReader> readers = new ArrayList<>();

        final List<BookReader> newReaders = new ArrayList<>();

        @Nullable
        BookCopy copy;

        Scan(int market) {
            this.market = market;
        }
    }

    private final InputEncoder inputs;
    private final BacklogLimit backlogs;
    private final Int2ObjectHashMap<Scan> scans = new Int2ObjectHashMap<>();
    private final ArrayDeque<Scan> due = new ArrayDeque<>();
    private final ArrayDeque<Scan> inFlight = new ArrayDeque<>();
    private final IntHashSet largeBooks = new IntHashSet();
    private final Long2LongHashMap servedNanosByAccount = new Long2LongHashMap(-1);
    private final PagePool pool;
    private final MessageBuffer terms = new MessageBuffer();
    private MessageBuffer levels;
    private long nextPageNanos;

    public BookScanner(InputEncoder inputs, BacklogLimit backlogs, GatewayLimits limits) {
        pool = new PagePool(limits.totalBacklog() / 2);
        levels = pool.acquire();
        this.inputs = inputs;
        this.backlogs = backlogs;
    }

    /** The market must exist. */
    public void read(int market, BookReader reader) {
        Scan scan = scans.get(market);
        if (scan == null) {
            scan = new Scan(market);
            scans.put(market, scan);
            due.add(scan);
        }
        scan.newReaders.add(reader);
    }

    /** Asks the engine for the next page that is due. */
    public void poll(long nowNanos) {
        if (due.isEmpty() || nowNanos < nextPageNanos || inFlight.size() == MAX_PAGES_IN_FLIGHT) {
            return;
        }
        Scan scan = due.remove();
        scan.readers.addAll(scan.newReaders);
        scan.newReaders.clear();
        scan.readers.removeIf(
                reader -> !reader.isWaiting() || !reader.connection().isOpen());
        if (scan.readers.isEmpty()) {
            scans.remove(scan.market);
            return;
        }
        if (scan.copy == null && scan.readers.stream().anyMatch(reader -> mayHave(reader, scan.market, nowNanos))) {
            scan.copy = new BookCopy();
        }
        boolean asked = scan.copy != null && inputs.showBookPage(scan.market, scan.copy.readTo(), BookCopy.PAGE_LEVELS);
        (asked ? inFlight : due).add(scan);
    }

    /** Queries may be lost with the leadership, and so are all readers. */
    public void clear() {
        scans.clear();
        due.clear();
        inFlight.clear();
    }

    /** A row of a page, or its answer. */
    public void onRow(int template, DirectBuffer buffer, int offset, int length, long nowNanos) {
        if (!RequestEnvelope.isAnswer(template)) {
            (template == BookLevelDecoder.TEMPLATE_ID ? levels : terms).add(buffer, offset, length);
            return;
        }
        nextPageNanos = Math.max(nextPageNanos, nowNanos) + LEAST_PAUSE_NANOS + levels.size() * PAUSE_NANOS_PER_BYTE;
        Scan scan = inFlight.poll();
        MessageBuffer page = levels;
        levels = page.size() == 0 ? page : pool.acquire();
        if (scan != null) {
            BookCopy copy = Objects.requireNonNull(scan.copy);
            if (copy.addPage(page)) {
                MessageBuffer accepted = new MessageBuffer();
                accepted.add(buffer, offset, length);
                deliver(scan, copy.pages(), accepted, nowNanos);
            }
            due.add(scan);
        }
        terms.clear();
    }

    /** A {@code BookLevel} of a command. */
    void onChange(int market, DirectBuffer event, int offset) {
        Scan scan = scans.isEmpty() ? null : scans.get(market);
        if (scan != null && scan.copy != null) {
            scan.copy.onChange(event, offset);
        }
    }

    /** A large book may have room for only a few, so the account that has waited longest comes first. */
    private void deliver(Scan scan, List<MessageBuffer> pages, MessageBuffer accepted, long nowNanos) {
        MessageQueue rows = new MessageQueue();
        rows.add(terms);
        scan.copy = null;
        // A small book is copied, so that a reader cannot hold a whole page for each few bytes that count against it.
        boolean large = pages.stream().mapToLong(MessageBuffer::size).sum() > BacklogLimit.LARGE_ANSWER_BYTES;
        pages.forEach(large ? rows::addShared : rows::add);
        if (large) {
            largeBooks.add(scan.market);
        } else {
            largeBooks.remove(scan.market);
        }

        List<ClientConnection> served = new ArrayList<>();

        List<BookReader> readers = new ArrayList<>(scan.readers);
        readers.sort(Comparator.comparingLong(
                reader -> servedNanosByAccount.get(reader.connection().account())));
        scan.readers.clear();
        for (BookReader reader : readers) {
            if (reader.isWaiting() && reader.connection().isOpen() && mayHave(reader, scan.market, nowNanos)) {
                servedNanosByAccount.put(reader.connection().account(), nowNanos);
                reader.onBook(rows, accepted);
                served.add(reader.connection());
            } else {
                scan.readers.add(reader);
            }
        }
        if (large) {
            pool.releaseWhenSent(pages, served);
        } else {
            pages.forEach(pool::release);
        }
    }

    private boolean mayHave(BookReader reader, int market, long nowNanos) {
        int account = reader.connection().account();
        return reader.hasRoom()
                && (!largeBooks.contains(market)
                        || (backlogs.isWithinShare(account) && backlogs.admitLargeAnswer(account, nowNanos)));
    }
}
