package io.uncross.engine.hostile;

import io.uncross.engine.Engine;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** One seeded run: a small venue, and a few hundred commands from tactics whose weights the seed also chooses. */
final class Simulation {
    /** The rules that a run is under. */
    enum Rules {
        FIRST,
        NEWEST,
        /** The first, until the operator raises them part way. */
        RAISED
    }

    private static final int TACTICS_PER_RUN = 160;

    private final Dice dice;
    private final CheckedExchange exchange;
    private final Session session;
    private final ListingTactics listings;
    private final OperatorTactics operator;
    private final AccountTactics accounts;
    private final OrderTactics orders;
    private final List<Runnable> tactics = new ArrayList<>();

    private Simulation(long seed, int firstRules, Set<Feature> features, Coverage coverage) {
        dice = new Dice(seed);
        exchange = new CheckedExchange(firstRules, coverage);
        session = new Session(dice, exchange, features);
        listings = new ListingTactics(session);
        operator = new OperatorTactics(session);
        accounts = new AccountTactics(session);
        orders = new OrderTactics(session);
        TradingTactics trading = new TradingTactics(session);
        RiskTactics risk = new RiskTactics(session);
        add(12, trading::trade);
        add(6, trading::close, risk::liquidate, session::nextBlock);
        add(4, risk::relay, trading::bothSides, orders::quote, listings::list);
        add(3, orders::placeConditional, operator::reopenMarket, this::passTime);
        add(
                2,
                trading::changeMargin,
                orders::cancelOrReplace,
                risk::underwrite,
                risk::redeem,
                accounts::stake,
                operator::updateMarket,
                operator::setParameter);
        add(
                1,
                orders::placeInBatch,
                orders::fillInParts,
                orders::updateInBatch,
                orders::cancelAll,
                accounts::cashOut,
                accounts::transfer,
                listings::createIdleFund,
                listings::decideBinaryOption);
        add(
                1,
                operator::settleMarket,
                operator::limitFeed,
                operator::setDiscounts,
                operator::payRewards,
                new ProposalTactics(session)::decide);
        add(1, () -> operator.switchOffDuring(() -> play(dice.between(1, 3))));
        if (session.uses(Feature.ORDER_HANDLING)) {
            addOrderHandling();
        }
        if (features.contains(Feature.CROSS_MARGIN) && dice.chance(0.6)) {
            CrossMarginTactics cross = new CrossMarginTactics(session);
            add(6, cross::optIn, cross::spread);
            add(12, cross::squeeze);
            add(3, cross::switchMode, cross::drain);
        }
        if (features.contains(Feature.ACCOUNT_CONTROLS)) {
            AccountControlTactics controls = new AccountControlTactics(session);
            add(2, controls::reduce);
            add(
                    1,
                    controls::massCancel,
                    controls::setTimer,
                    controls::emptyFeePool,
                    () -> controls.suspendDuring(() -> play(dice.between(1, 2))));
        }
    }

    static CheckedExchange run(long seed, Rules rules, Set<Feature> features, Coverage coverage) {
        Simulation simulation =
                new Simulation(seed, rules == Rules.NEWEST ? Engine.RULES_VERSION : 1, features, coverage);
        simulation.run(rules == Rules.RAISED);
        return simulation.exchange;
    }

    private void addOrderHandling() {
        MarketControlTactics controls = new MarketControlTactics(session);
        Runnable playOn = () -> play(dice.between(0, 2));
        add(2, controls::crowdAuction);
        add(1, () -> controls.restrictDuring(playOn), () -> controls.limitDuring(playOn));
    }

    private void run(boolean raises) {
        operator.open();
        for (int left = dice.between(1, 4); left > 0; left--) {
            listings.list();
        }
        int before = dice.between(TACTICS_PER_RUN / 8, TACTICS_PER_RUN * 5 / 8);
        play(before);
        if (raises) {
            session.send(Command.op("raise_rules_version").with("rules_version", Engine.RULES_VERSION));
        }
        play(TACTICS_PER_RUN - before);
        // A flood comes last, because it makes every later state long.
        if (dice.chance(0.1)) {
            accounts.flood();
        }
        session.nextBlock();
        session.endBlock();
    }

    private void play(int count) {
        for (int played = 0; played < count && !exchange.hasFailed(); played++) {
            dice.pick(tactics).run();
        }
    }

    /** Ends the block, does some of what needs none, and moves on by seconds or days. */
    private void passTime() {
        session.endBlock();
        for (int left = dice.between(0, 2); left > 0; left--) {
            dice.pick(List.<Runnable>of(
                            orders::cancelAll,
                            accounts::transfer,
                            accounts::stake,
                            operator::setParameter,
                            listings::createIdleFund))
                    .run();
        }
        session.beginBlock((long) dice.magnitude(0, dice.chance(0.1) ? 5.5 : 3.8));
    }

    /** Each run leaves some tactics out and favours others, which reaches states that an even mix would not. */
    private void add(int weight, Runnable... choices) {
        for (Runnable tactic : choices) {
            for (int left = weight * dice.pick(List.of(weight > 4 ? 1 : 0, 1, 1, 1, 3)); left > 0; left--) {
                tactics.add(tactic);
            }
        }
    }
}
