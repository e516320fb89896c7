package io.uncross.engine.derivatives;

import io.uncross.engine.accounts.Accounts;
import io.uncross.engine.book.Markets;
import io.uncross.engine.store.SnapshotSection;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import java.util.List;

/**
 * The seats that a cancel between blocks has marked for the sweep at the end of the next block. The marks decide whether
 * a seat is swept, and in which turn.
 */
public final class PendingSweeps implements SnapshotSection {
    private final Markets markets;
    private final Accounts accounts;

    public PendingSweeps(Markets markets, Accounts accounts) {
        this.markets = markets;
        this.accounts = accounts;
    }

    @Override
    public String name() {
        return "pending_sweeps";
    }

    @Override
    public boolean isEmpty() {
        return seats().isEmpty();
    }

    @Override
    public boolean isOmittedByVersion1() {
        return true;
    }

    @Override
    public void write(StateWriter out) {
        out.putAll(
                seats(),
                seat -> out.putInt(seat.market.id)
                        .putInt(seat.accountId)
                        .putLong(seat.subaccount.number)
                        .putBoolean(seat.buys.stirred)
                        .putBoolean(seat.sells.stirred));
    }

    @Override
    public void read(StateReader in) {
        in.forEach(() -> {
            DerivativeMarket market = DerivativeMarket.of(markets.all().get(in.getInt()));
            DerivativeSeat seat =
                    DerivativeSeat.of(market.seatOf(accounts.subaccount(accounts.get(in.getInt()), in.getLong())));
            seat.buys.stirred = in.getBoolean();
            seat.sells.stirred = in.getBoolean();
            market.stirredSeats.add(seat);
            market.touch();
        });
    }

    private List<DerivativeSeat> seats() {
        return markets.all().stream()
                .filter(DerivativeMarket.class::isInstance)
                .flatMap(market -> DerivativeMarket.of(market).stirredSeats.stream())
                .toList();
    }
}
