package io.uncross.replay.export;

import io.uncross.journal.History;
import io.uncross.replay.BalanceKey;
import io.uncross.replay.EventContext;
import io.uncross.replay.Movement;
import io.uncross.replay.Progress;
import io.uncross.replay.StatementReader;
import io.uncross.replay.export.TableWriter.Cell;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;
import org.agrona.DirectBuffer;

/**
 * The table of every change to an account's money. For each place and denom the amounts add up to the balance at the
 * end of the period, since a period that starts late starts with the opening balances.
 */
public final class AccountStatement {
    private static final Comparator<BalanceKey> BY_PLACE = Comparator.comparing(BalanceKey::place)
            .thenComparingLong(BalanceKey::number)
            .thenComparing(BalanceKey::denom);

    private final EventContext context = new EventContext();
    private final StatementReader lines = new StatementReader(context, this::onLine);
    private final String account;
    private final RowFilter filter;
    private final TableWriter table;
    private boolean opened;
    private long lastBlockBefore;
    private long lastSequenceBefore;

    public AccountStatement(String account, RowFilter filter, TableFormat format, OutputStream out) throws IOException {
        this.account = account;
        this.filter = filter;
        table = new TableWriter(
                format,
                out,
                "place",
                "denom",
                "amount",
                "balance",
                "reason",
                "market",
                "cid",
                "counterpart",
                "reference");
    }

    public void write(History history, Progress progress) throws IOException {
        try {

            context.addObserver(new PeriodStart());
            context.addObserver(lines);
            context.playFrom(filter.from(), history, progress, () -> filter.isPast(context, account));
            context.requireAccount(account);
            filter.requireKnownTo(context);
            writeOpeningBalances();
            table.finish();
        } finally {
            table.flush();
        }
    }

    private void onLine(Movement movement, BigDecimal balance) {
        if (isOwn(movement.key()) && filter.matches(context.time(), movement.market())) {
            table.write(context, cells(movement, balance));
        }
    }

    private boolean isOwn(BalanceKey key) {
        return key.owner() == context.names().accountId(account);
    }

    /** The lines of one market are only a part of the balance, so they get no opening balances. */
    private void writeOpeningBalances() {
        if (!opened && filter.market() == null) {
            Map<BalanceKey, BigDecimal> balances = new TreeMap<>(BY_PLACE);
            lines.balances().forEach((key, balance) -> {
                if (isOwn(key)) {
                    balances.put(key, balance);
                }
            });
            balances.forEach((key, balance) -> {
                if (balance.signum() != 0) {
                    Movement opening = new Movement(key, balance, "opening_balance");
                    table.write(filter.from(), lastBlockBefore, lastSequenceBefore, cells(opening, balance));
                }
            });
        }
        opened = true;
    }

    private Cell[] cells(Movement movement, BigDecimal balance) {
        BalanceKey key = movement.key();

        return new Cell[] {
            Cell.of(key.placeName(context.names())),
            Cell.of(key.denom()),
            Cell.of(movement.amount()),
            Cell.of(balance),
            Cell.of(movement.reason()),
            Cell.of(movement.market()),
            Cell.of(movement.cid()),
            Cell.of(movement.counterpart()),
            Cell.of(movement.reference())
        };
    }

    /** Writes the opening balances just before the period's first event. */
    private final class PeriodStart implements EventContext.Observer {
        @Override
        public void onStateRow(int template, DirectBuffer buffer, int offset) {
            onEvent(template, buffer, offset);
        }

        @Override
        public void onEvent(int template, DirectBuffer buffer, int offset) {
            if (context.time() < filter.from()) {
                lastBlockBefore = context.block();
                lastSequenceBefore = context.sequence();
            } else {
                writeOpeningBalances();
            }
        }
    }
}
