package io.uncross.replay.export;

import io.uncross.journal.History;
import io.uncross.protocol.sbe.Place;
import io.uncross.replay.BalanceKey;
import io.uncross.replay.EventContext;
import io.uncross.replay.Movement;
import io.uncross.replay.MovementReader;
import io.uncross.replay.Progress;
import io.uncross.replay.TextForms;
import io.uncross.replay.export.TableWriter.Cell;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The table of every change to an account's money. For each place and denom the amounts add up to the balance at the
 * end of the period, since a period that starts late starts with the opening balances.
 */
public final class AccountStatement {
    private final EventContext context = new EventContext();
    private final Map<BalanceKey, BigDecimal> balances = new LinkedHashMap<>();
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
            MovementReader movements = new MovementReader(context, this::onMovement);
            context.addObserver((template, buffer, offset) -> {
                if (context.time() < filter.from()) {
                    lastBlockBefore = context.block();
                    lastSequenceBefore = context.sequence();
                } else {
                    writeOpeningBalances();
                }
                movements.onEvent(template, buffer, offset);
            });
            context.play(history, progress);
            context.requireAccount(account);
            filter.requireKnownTo(context);
            writeOpeningBalances();
            table.finish();
        } finally {
            table.flush();
        }
    }

    private void onMovement(Movement movement) {
        if (!movement.key().isOfAccount()
                || movement.key().owner() != context.names().accountId(account)) {
            return;
        }
        BigDecimal balance = balances.merge(movement.key(), movement.amount(), BigDecimal::add);
        if (filter.matches(context.time(), movement.market())) {
            table.write(context, cells(movement, balance));
        }
    }

    /** The lines of one market are only a part of the balance, so they get no opening balances. */
    private void writeOpeningBalances() {
        if (!opened && filter.market() == null) {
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
        boolean subaccount = key.place() == Place.SUBACCOUNT;
        return new Cell[] {
            Cell.of(
                    subaccount
                            ? context.names().subaccountName(key.owner(), key.number())
                            : TextForms.word(key.place())),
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
}
