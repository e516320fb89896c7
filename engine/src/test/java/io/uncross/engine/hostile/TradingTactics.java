package io.uncross.engine.hostile;

import io.uncross.engine.hostile.ExchangeState.Position;
import io.uncross.protocol.sbe.Place;
import java.math.BigDecimal;
import java.util.function.Supplier;

/** Traders open and close positions, with each other and with themselves. */
final class TradingTactics {
    private final Session session;
    private final Dice dice;
    private final OrderWriter orders;

    TradingTactics(Session session) {
        this.session = session;
        dice = session.dice;
        orders = new OrderWriter(session);
    }

    void trade() {
        session.market(any -> true).ifPresent(market -> {
            String first = session.subaccount();
            String second = session.counterpartOf(first);
            boolean buy = dice.chance(0.5);
            BigDecimal price = orders.price(market);
            BigDecimal quantity = orders.quantity(market, price);
            BigDecimal other = dice.chance(0.7) ? price : orders.price(market);
            orders.cross(
                    orders.funded(market, first, buy, price, quantity),
                    () -> orders.funded(market, second, !buy, other, part(market, quantity)));
            settleUp(market, first, second);
        });
    }

    /** Closes or flips a position at any price up to its bankruptcy, with nothing in the subaccount. */
    void close() {
        session.position(any -> true).ifPresent(position -> {
            Market market = session.marketOf(position);
            BigDecimal price =
                    dice.chance(0.3) ? orders.onTick(market, bankruptcyPrice(position)) : orders.price(market);
            BigDecimal quantity = part(market, position.quantity());
            session.withdrawAll(position.subaccount(), market.quote());
            Supplier<Command> own = () -> dice.chance(0.7)
                    ? orders.reduceOnly(position, price, quantity)
                    : orders.funded(
                            market,
                            position.subaccount(),
                            !position.isLong(),
                            price,
                            orders.lots(market, Numbers.times(quantity, dice.uniform(0.5, 2.5))));
            Supplier<Command> other = () -> counterOrder(position, price, quantity);
            boolean makes = dice.chance(0.5);
            orders.cross((makes ? own : other).get(), makes ? other : own);
            settleUp(market, position.subaccount());
        });
    }

    /** Puts one subaccount on both sides of an auction, with margin that is there only while its orders are checked, or only if one fills before the other. */
    void bothSides() {
        session.position(any -> true).ifPresent(position -> {
            Market market = session.marketOf(position);
            String own = position.subaccount();
            BigDecimal pastBankruptcy = Numbers.times(
                    bankruptcyPrice(position), position.isLong() ? dice.uniform(0.3, 1) : dice.uniform(1, 3));
            BigDecimal price = dice.chance(0.5) ? orders.onTick(market, pastBankruptcy) : orders.price(market);
            BigDecimal quantity = position.quantity();
            BigDecimal lent = session.inUnits(
                    position.equityAt(price).abs().add(Numbers.times(price.multiply(quantity), 0.05)), market.quote());
            boolean lends = market.isLeveraged() && dice.chance(0.6) && addMargin(position, lent);
            // Orders with a better price are matched first, whatever the order in which their fills are then applied.
            int better = position.isLong() ? 1 : -1;
            boolean opensFirst = dice.chance(0.6);
            session.send(orders.reduceOnly(position, price, quantity));
            if (lends) {
                // A decrease needs a fresh price.
                session.relay(market.feed(), session.priceOf(market.feed()), Session.relayerOf(market.feed()));
                session.send(marginCommand("decrease_position_margin", position, lent));
            }
            Command again = orders.funded(
                    market,
                    own,
                    position.isLong(),
                    opensFirst ? shifted(market, price, better) : near(market, price),
                    part(market, quantity));
            if (lends && dice.chance(0.6)) {
                session.topUp(
                        own,
                        market.quote(),
                        session.state()
                                .money(Place.SUBACCOUNT, own, market.quote())
                                .available()
                                .add(lent));
                again.with("margin", session.inUnits(again.number("margin").add(lent), market.quote()));
            }
            session.send(again);
            session.send(counterOrder(position, opensFirst ? price : near(market, price), quantity));
            session.send(orders.funded(
                    market,
                    session.counterpartOf(own),
                    !position.isLong(),
                    opensFirst ? shifted(market, price, -better) : near(market, price),
                    quantity));
            session.withdrawAll(own, market.quote());
            session.nextBlock();
        });
    }

    /** Adds margin, or takes out as much as halving finds room for. */
    void changeMargin() {
        session.position(any -> true).ifPresent(position -> {
            String denom = session.marketOf(position).quote();
            if (dice.chance(0.3)) {
                addMargin(position, session.amount(denom));
                return;
            }
            BigDecimal amount = position.margin();
            for (int attempt = 0; attempt < 3; attempt++) {
                amount = session.inUnits(Numbers.times(amount, dice.uniform(0.3, 0.95)), denom);
                session.send(marginCommand("decrease_position_margin", position, amount));
            }
            session.withdrawAll(position.subaccount(), denom);
        });
    }

    /** The price at which the position's margin is gone, before funding. */
    static BigDecimal bankruptcyPrice(Position position) {
        BigDecimal room = Numbers.divide(position.margin(), position.quantity());
        return position.isLong()
                ? position.entry().subtract(room)
                : position.entry().add(room);
    }

    /** An order that takes the other side of a position's close: that of an opposite holder, or a new one. */
    Command counterOrder(Position position, BigDecimal price, BigDecimal quantity) {
        return dice.any(session.state().positionsIn(position.market()), other -> other.isLong() != position.isLong())
                .filter(other -> dice.chance(0.6))
                .map(other -> orders.reduceOnly(other, price, quantity))
                .orElseGet(() -> orders.funded(
                        session.marketOf(position),
                        session.counterpartOf(position.subaccount()),
                        position.isLong(),
                        price,
                        quantity));
    }

    private boolean addMargin(Position position, BigDecimal amount) {
        session.topUp(position.subaccount(), session.marketOf(position).quote(), amount);
        return session.send(marginCommand("increase_position_margin", position, amount));
    }

    private static Command marginCommand(String op, Position position, BigDecimal amount) {
        return Command.op(op)
                .with("from", position.subaccount())
                .with("to", position.subaccount())
                .with("market", position.market())
                .with("amount", amount);
    }

    private BigDecimal part(Market market, BigDecimal quantity) {
        return dice.chance(0.7) ? quantity : orders.lots(market, Numbers.times(quantity, dice.uniform(0, 1)));
    }

    private BigDecimal near(Market market, BigDecimal price) {
        return shifted(market, price, dice.between(-2, 2));
    }

    private BigDecimal shifted(Market market, BigDecimal price, int ticks) {
        return orders.onTick(market, price.add(Numbers.times(market.priceTick(), ticks)));
    }

    private void settleUp(Market market, String... subaccounts) {
        if (dice.chance(0.6)) {
            session.nextBlock();
        }
        for (String subaccount : subaccounts) {
            if (dice.chance(0.5)) {
                session.withdrawAll(subaccount, market.quote());
            }
        }
    }
}
