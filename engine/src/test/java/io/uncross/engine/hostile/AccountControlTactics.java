package io.uncross.engine.hostile;

import io.uncross.engine.hostile.ExchangeState.Order;
import io.uncross.protocol.sbe.Place;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;

/** Traders shrink their orders, cancel many at once and set timers. The operator suspends them and pays out the fee pool. */
final class AccountControlTactics {
    private final Session session;
    private final Dice dice;

    AccountControlTactics(Session session) {
        this.session = session;
        dice = session.dice;
    }

    void reduce() {
        dice.any(session.state().orders, any -> true).ifPresent(order -> {
            BigDecimal tick = session.state().markets.get(order.market()).quantityTick();
            BigDecimal part = dice.chance(0.3)
                    ? order.unfilled().subtract(tick)
                    : Numbers.onTick(Numbers.times(order.unfilled(), dice.magnitude(-2, 0.1)), tick, RoundingMode.UP);
            session.send(Command.op("reduce_order")
                    .with("subaccount", order.subaccount())
                    .with("market", order.market())
                    .with("order_id", order.id())
                    .with("quantity", part));
        });
    }

    /** The fields come from a live order, so that some orders fit and others do not. */
    void massCancel() {
        dice.any(session.state().orders, any -> true).ifPresent(order -> {
            Command cancel = Command.op("mass_cancel").by(dice.chance(0.5) ? Command.OPERATOR : ownerOf(order));
            maybe(cancel, "account", dice.chance(0.9) ? ownerOf(order) : session.trader());
            maybe(cancel, "subaccount", order.subaccount());
            maybe(cancel, "market", order.market());
            maybe(cancel, "side", dice.pick("buy", "sell"));
            session.send(cancel);
        });
    }

    void setTimer() {
        session.send(Command.op("cancel_all_after")
                .by(session.trader())
                .with("seconds", dice.pick(List.of(0, 1, 2, 5, 3600))));
    }

    void suspendDuring(Runnable meanwhile) {
        String trader = session.trader();
        session.send(Command.op("suspend_account").with("account", trader));
        meanwhile.run();
        session.send(Command.op("resume_account").with("account", trader));
    }

    /** Takes all of it, so that any rebate that its round had not paid for would overdraw the pool. */
    void emptyFeePool() {
        for (String denom : Session.DENOMS) {
            BigDecimal pool = session.state().money(Place.FEE_POOL, "", denom).total();
            if (pool.signum() > 0) {
                session.send(Command.op("spend_fee_pool")
                        .with("account", session.trader())
                        .with("denom", denom)
                        .with("amount", pool));
            }
        }
    }

    private void maybe(Command command, String field, String value) {
        if (dice.chance(0.5)) {
            command.with(field, value);
        }
    }

    private static String ownerOf(Order order) {
        return Command.ownerOf(order.subaccount());
    }
}
