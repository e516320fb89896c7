package io.uncross.engine.exchange;

import io.uncross.engine.accounts.LedgerBalance;
import io.uncross.engine.book.BookOrder;
import io.uncross.engine.book.BookSide;
import io.uncross.engine.book.SideSnapshot;
import io.uncross.engine.market.ListedMarket;
import io.uncross.engine.market.OrderManager;
import io.uncross.engine.market.WorkingOrder;
import io.uncross.engine.params.RuleChange;
import io.uncross.engine.store.StateWriter;
import java.io.ByteArrayOutputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * The orders of a snapshot, which are checked and written a slice at a time between commands. The bytes are those that
 * {@link OrderManager#write} would have given at its start. It must be carried to its end before the next one starts.
 */
public final class SlicedSnapshot {
    /**
     * For each order that is copied because it changes, so many more are written. However fast commands change orders,
     * the copies then take a small share of the heap that the orders do.
     */
    private static final int WRITTEN_PER_COPY = 16;

    private final StateWriter out;
    private final boolean mustBeSound;
    private final List<String> faultsBesideOrders;
    private final OrderChecker checker;

    /** For each market that is not yet written, its sides that are not. */
    private final Deque<Deque<SideSnapshot>> markets = new ArrayDeque<>();

    private final ByteArrayOutputStream copyBytes = new ByteArrayOutputStream();
    private final StateWriter copyWriter = new StateWriter(copyBytes);
    private boolean withinCommand;

    SlicedSnapshot(Exchange exchange, StateWriter out) {
        this.out = out;
        mustBeSound = exchange.rules.has(RuleChange.ENGINE_CHECKS_ITSELF);
        faultsBesideOrders = InvariantChecker.faultsBesideOrders(exchange);
        checker = new OrderChecker(exchange);
        long lastId = exchange.orders.lastId();
        out.putLong(lastId);
        SideSnapshot.Target target = new OrderTarget();
        List<SideSnapshot> all = new ArrayList<>();
        for (ListedMarket market : exchange.markets.all()) {
            Deque<SideSnapshot> sides = new ArrayDeque<>(0);
            for (BookSide side : market.sidesBetweenBlocks()) {
                sides.add(new SideSnapshot(side, lastId, target));
            }
            markets.add(sides);
            all.addAll(sides);
        }
        // Last, so that a lack of memory above leaves no side waiting for a snapshot.
        for (int i = 0; i < all.size(); i++) {
            all.get(i).start();
        }
    }

    /**
     * Writes up to so many orders, between two commands, and tells whether the snapshot is complete. Under rules that
     * promise that nothing is wrong, it throws at the end if anything is, and what it wrote must not be stored.
     */
    public boolean writeSlice(int orders) {
        write(orders, false);
        if (!markets.isEmpty()) {
            return false;
        }
        if (mustBeSound) {
            InvariantChecker.requireNone(checker.faults());
            InvariantChecker.requireNone(faultsBesideOrders);
        }
        out.flush();
        return true;
    }

    private void write(int orders, boolean isWithinCommand) {
        withinCommand = isWithinCommand;
        for (int left = orders; left > 0 && !markets.isEmpty(); ) {
            Deque<SideSnapshot> sides = markets.getFirst();
            if (sides.isEmpty()) {
                out.putBoolean(false);
                markets.removeFirst();
            } else if (sides.getFirst().writeNext()) {
                left--;
            } else {
                sides.removeFirst();
            }
        }
    }

    private final class OrderTarget implements SideSnapshot.Target {
        @Override
        public void write(BookOrder order) {
            checker.verify(WorkingOrder.of(order), withinCommand);
            WorkingOrder.of(order).write(out.putBoolean(true));
        }

        @Override
        public Runnable copy(BookOrder original) {
            WorkingOrder order = WorkingOrder.of(original);
            copyBytes.reset();
            order.write(copyWriter.putBoolean(true));
            copyWriter.flush();
            byte[] bytes = copyBytes.toByteArray();
            LedgerBalance heldBalance = order.heldBalance();
            long hold = order.hold();
            String fault = checker.faultOf(order, true);
            return () -> {
                checker.count(heldBalance, hold, fault);
                out.putEncoded(bytes);
            };
        }

        @Override
        public void onCopied() {
            SlicedSnapshot.this.write(WRITTEN_PER_COPY, true);
        }
    }
}
