package io.uncross.replay;

import io.uncross.journal.History;
import io.uncross.protocol.sbe.Place;
import io.uncross.replay.Movements.Movement;
import io.uncross.replay.Movements.Purse;
import io.uncross.replay.Table.Cell;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The table of every change to an account's money. For each place and denom the amounts add up to the balance at the
 * end of the period, since a period that starts late starts with the opening balances.
 */
public final class Statement {
    private final Scene scene = new Scene();
    private final Map<Purse, BigDecimal> balances = new LinkedHashMap<>();
    private final String account;
    private final Selection selection;
    private final Table table;
    private boolean opened;
    private long lastBlockBefore;
    private long lastSequenceBefore;

    public Statement(String account, Selection selection, TableFormat format, OutputStream out) throws IOException {
        this.account = account;
        this.selection = selection;
        table = new Table(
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
            Movements movements = new Movements(scene, this::onMovement);
            scene.observeWith((template, buffer, offset) -> {
                if (scene.time() < selection.from()) {
                    lastBlockBefore = scene.block();
                    lastSequenceBefore = scene.sequence();
                } else {
                    open();
                }
                movements.onEvent(template, buffer, offset);
            });
            scene.play(history, progress);
            scene.requireAccount(account);
            selection.requireKnownTo(scene);
            open();
            table.finish();
        } finally {
            table.flush();
        }
    }

    private void onMovement(Movement movement) {
        if (movement.purse().owner() != scene.names.accountId(account)) {
            return;
        }
        BigDecimal balance = balances.merge(movement.purse(), movement.amount(), BigDecimal::add);
        if (selection.takes(scene.time(), movement.market())) {
            table.write(scene, cells(movement, balance));
        }
    }

    /** The lines of one market are only a part of the story, so they get no opening balances. */
    private void open() {
        if (!opened && selection.market() == null) {
            balances.forEach((purse, balance) -> {
                if (balance.signum() != 0) {
                    Movement opening = new Movement(purse, balance, "opening_balance", "", "", "", "");
                    table.write(selection.from(), lastBlockBefore, lastSequenceBefore, cells(opening, balance));
                }
            });
        }
        opened = true;
    }

    private Cell[] cells(Movement movement, BigDecimal balance) {
        Purse purse = movement.purse();
        boolean subaccount = purse.place() == Place.SUBACCOUNT;
        return new Cell[] {
            Cell.of(
                    subaccount
                            ? scene.names.subaccountName(purse.owner(), purse.number())
                            : Trades.word(purse.place())),
            Cell.of(purse.denom()),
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
