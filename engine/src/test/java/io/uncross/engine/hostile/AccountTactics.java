package io.uncross.engine.hostile;

import static java.math.BigDecimal.ZERO;

import io.uncross.engine.hostile.ExchangeState.BalanceKey;
import io.uncross.protocol.sbe.Place;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.Supplier;

/** Traders move money, stake and grant, take out all that they can, and try to make the engine keep too much. */
final class AccountTactics {
    private final Session session;
    private final Dice dice;

    AccountTactics(Session session) {
        this.session = session;
        dice = session.dice;
    }

    /** Empties a trader's subaccounts, and asks the operator for some or all of one wallet. */
    void cashOut() {
        String trader = session.trader();
        for (BalanceKey key : session.state().balances.keySet()) {
            if (key.place() == Place.SUBACCOUNT && Command.ownerOf(key.owner()).equals(trader)) {
                session.withdrawAll(key.owner(), key.denom());
            }
        }
        String denom = dice.pick(Session.DENOMS);
        BigDecimal amount = dice.chance(0.5) ? session.state().wallet(trader, denom) : session.amount(denom);
        Command payment =
                Command.item().with("account", trader).with("denom", denom).with("amount", amount);
        if (session.send(session.referenced(payment.copy().with("op", "pay_out")))) {
            session.send(session.referenced(payment.copy().with("op", "fund")));
        }
    }

    void transfer() {
        String from = session.subaccount();
        String denom = dice.pick(Session.DENOMS);
        BigDecimal amount = session.amount(denom);
        if (dice.chance(0.8)) {
            session.topUp(from, denom, amount);
        }
        Command transfer =
                Command.item().with("from", from).with("denom", denom).with("amount", amount);
        session.send(
                dice.chance(0.5)
                        ? transfer.with("op", "subaccount_transfer")
                                .with("to", session.subaccountOf(Command.ownerOf(from)))
                        : session.referenced(
                                transfer.with("op", "external_transfer").with("to", session.subaccount())));
    }

    void stake() {
        String trader = session.trader();
        BigDecimal staked =
                session.state().money(Place.STAKE, trader, Session.NATIVE).total();
        Command grant =
                Command.item().with("grantee", session.trader()).with("amount", dice.chance(0.7) ? staked : ZERO);
        Command command = switch (dice.between(0, 9)) {
            case 0, 1, 2, 3 -> Command.op("stake").with("amount", dice.between(1, 200));
            case 4, 5 -> Command.op("unstake").with("amount", staked);
            case 6, 7 -> Command.op("authorize_stake_grants").add("grants", grant);
            case 8 -> Command.op("activate_stake_grant").with("granter", session.trader());
            default -> Command.op("opt_out_of_rewards");
        };
        session.send(command.by(trader));
    }

    /** One trader repeats a command that costs next to nothing, with a new name each time, until it is refused or past any cap. */
    void flood() {
        String trader = "mal";
        Supplier<Command> next = dice.pick(List.<Supplier<Command>>of(
                () -> new Contract(session.freshName("F"), "usd", Session.FEEDS.get(0), 0)
                        .command("create_insurance_fund")
                        .with("amount", session.state().unit("usd")),
                () -> Command.op("submit_proposal")
                        .with("proposal", Command.op("enable_exchange").with("exchange", "spot")),
                () -> Command.op("deposit")
                        .with("subaccount", session.freshName(dice.pick("mal/1", "ann/1")))
                        .with("denom", "usd")
                        .with("amount", session.state().unit("usd")),
                () -> Command.op("relay_provider_price")
                        .with("provider", Session.PROVIDER)
                        .with("symbol", session.freshName("S"))
                        .with("price", "1")));
        Command command = next.get();
        int most = command.is("relay_provider_price") ? AccountCaps.UNNAMED_CAP : 100;
        for (int sent = 0; sent <= most && session.send(command.by(trader)); sent++) {
            command = next.get();
        }
    }
}
