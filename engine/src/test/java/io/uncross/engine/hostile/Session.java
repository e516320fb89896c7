package io.uncross.engine.hostile;

import static java.math.BigDecimal.ONE;

import io.uncross.engine.hostile.ExchangeState.Fund;
import io.uncross.engine.hostile.ExchangeState.Position;
import io.uncross.protocol.sbe.Place;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** What the tactics of one run share: the cast, the exchange, the clock, and ways to move money and prices. */
final class Session {
    static final String NATIVE = "inj";

    /** Some of these begin or end with another, so that different texts can join to one id. */
    static final List<String> DENOMS = List.of("usd", "usdt", "tusd", NATIVE);

    static final List<String> TRADERS = List.of("eve", "mal", "ann");
    static final List<Feed> FEEDS = List.of(new Feed("ETH", "USD"), new Feed("ET", "HUSD"), new Feed("tETH", "USD"));

    /** A provider that is named like a feed's quote. */
    static final String PROVIDER = "USD";

    final Dice dice;

    /** How often this run's choices are extreme. */
    final double extremes;

    private final CheckedExchange exchange;
    private final Set<Feature> features;
    private final Map<Feed, BigDecimal> prices = new HashMap<>();
    private long now = 1_704_067_200;
    private int names;

    Session(Dice dice, CheckedExchange exchange, Set<Feature> features) {
        this.dice = dice;
        this.exchange = exchange;
        this.features = features;
        extremes = dice.pick(List.of(0.02, 0.1, 0.25, 0.5));
    }

    boolean send(Command command) {
        return exchange.apply(command);
    }

    ExchangeState state() {
        return exchange.state();
    }

    Contract contractOf(Fund fund) {
        return exchange.contractOf(fund);
    }

    boolean uses(Feature feature) {
        return features.contains(feature);
    }

    boolean extreme() {
        return dice.chance(extremes);
    }

    long now() {
        return now;
    }

    void beginBlock(long secondsLater) {
        now += secondsLater;
        send(Command.op("begin_block").with("time", now));
    }

    void endBlock() {
        send(Command.op("end_block"));
    }

    void nextBlock() {
        endBlock();
        beginBlock(dice.between(0, 2));
    }

    String freshName(String prefix) {
        return prefix + ++names;
    }

    String trader() {
        return dice.pick(TRADERS);
    }

    String subaccount() {
        return subaccountOf(trader());
    }

    /** Low numbers are likelier, so that one subaccount trades in several markets. */
    String subaccountOf(String account) {
        return account + "/" + dice.pick("0", "1", "1", "1", "2", "2", "3");
    }

    /** A subaccount to trade with, which is often of the same owner. */
    String counterpartOf(String subaccount) {
        return dice.chance(0.6) ? subaccountOf(Command.ownerOf(subaccount)) : subaccount();
    }

    Optional<Market> market(Predicate<Market> wanted) {
        boolean anyStatus = dice.chance(0.1);
        return dice.any(state().markets.values(), wanted.and(market -> anyStatus || market.isActive()));
    }

    /** Prefers the position of a subaccount that is overdrawn, if there is one. */
    Optional<Position> position(Predicate<Market> wanted) {
        boolean anyStatus = dice.chance(0.1);
        Predicate<Position> fits = position -> wanted.test(marketOf(position))
                && (anyStatus || marketOf(position).isActive());
        return dice.any(
                        state().positions,
                        fits.and(position -> isOverdrawn(
                                        position.subaccount(),
                                        marketOf(position).quote())
                                && dice.chance(0.7)))
                .or(() -> dice.any(state().positions, fits));
    }

    private boolean isOverdrawn(String subaccount, String denom) {
        return state().money(Place.SUBACCOUNT, subaccount, denom).total().signum() < 0;
    }

    Market marketOf(Position position) {
        return state().markets.get(position.market());
    }

    /** A whole number of units: usually an everyday sum, or else anything from dust to near the supply. */
    BigDecimal amount(String denom) {
        double units = extreme() ? dice.magnitude(dice.chance(0.2) ? 16 : 0, 18) : dice.magnitude(6, 10);
        return inUnits(Numbers.times(state().unit(denom), units), denom);
    }

    BigDecimal inUnits(BigDecimal amount, String denom) {
        return Numbers.onTick(amount, state().unit(denom), RoundingMode.UP);
    }

    /** Deposits just what the subaccount lacks of an amount, so that nothing is left to absorb a loss. */
    void topUp(String subaccount, String denom, BigDecimal needed) {
        BigDecimal lacking = needed.subtract(
                state().money(Place.SUBACCOUNT, subaccount, denom).available());
        // A trader in debt would rather leave it unpaid.
        if (lacking.signum() > 0 && !(isOverdrawn(subaccount, denom) && dice.chance(0.9))) {
            send(Command.op("deposit")
                    .with("subaccount", subaccount)
                    .with("denom", denom)
                    .with("amount", inUnits(lacking, denom)));
        }
    }

    void withdrawAll(String subaccount, String denom) {
        BigDecimal available =
                state().money(Place.SUBACCOUNT, subaccount, denom).available();
        if (available.signum() > 0) {
            send(Command.op("withdraw")
                    .with("subaccount", subaccount)
                    .with("denom", denom)
                    .with("amount", available));
        }
    }

    /** The last price that was sent and accepted, which the feed may have held or ignored. */
    BigDecimal priceOf(Feed feed) {
        return prices.getOrDefault(feed, ONE);
    }

    /** Each feed has one trader as its relayer. */
    static String relayerOf(Feed feed) {
        return TRADERS.get(FEEDS.indexOf(feed));
    }

    void relay(Feed feed, BigDecimal price, String sender) {
        BigDecimal sent = Numbers.onTick(
                price.round(new MathContext(dice.between(4, 12))), Numbers.tenTo(-18), RoundingMode.DOWN);
        if (send(feed.command("relay_price").by(sender).with("price", sent))) {
            prices.put(feed, sent);
        }
    }

    /** Now and then adds a reference, from so few that some come twice. */
    Command referenced(Command command) {
        return uses(Feature.REFERENCES) && dice.chance(0.4)
                ? command.with("reference", "r" + dice.between(1, 12))
                : command;
    }
}
