package io.uncross.gateway.marketdata;

import io.uncross.gateway.connection.ClientConnection;
import io.uncross.transport.MessageBuffer;
import java.util.ArrayDeque;
import java.util.List;

/** The buffers for the pages of books. They are used again, or readers would make the collector stop the node. */
final class PagePool {
    /** A book that connections are still sending from. */
    private record SharedBook(List<MessageBuffer> pages, List<ClientConnection> senders) {}

    private static final int MAX_SHARED_BOOKS = 8;

    private final ArrayDeque<MessageBuffer> spare = new ArrayDeque<>();
    private final ArrayDeque<SharedBook> shared = new ArrayDeque<>();
    private final long maxPages;

    PagePool(long maxBytes) {
        maxPages = maxBytes / BookCopy.PAGE_BYTES;
    }

    MessageBuffer acquire() {
        if (spare.isEmpty()) {
            shared.removeIf(this::takeBackIfSent);
        }
        return spare.isEmpty() ? MessageBuffer.withCapacity(BookCopy.PAGE_BYTES) : spare.removeLast();
    }

    void release(MessageBuffer page) {
        if (spare.size() < maxPages) {
            page.clear();
            spare.add(page);
        }
    }

    /** Takes the pages back once all these connections have sent them. Those of a slow reader are left to the collector. */
    void releaseWhenSent(List<MessageBuffer> pages, List<ClientConnection> senders) {
        shared.add(new SharedBook(pages, senders));
        while (shared.size() > MAX_SHARED_BOOKS
                || (!shared.isEmpty() && (long) shared.size() * pages.size() > maxPages)) {
            shared.remove();
        }
    }

    private boolean takeBackIfSent(SharedBook book) {
        for (int i = 0; i < book.senders.size(); i++) {
            if (book.senders.get(i).hasSharedMessages()) {
                return false;
            }
        }
        book.pages.forEach(this::release);
        return true;
    }
}
