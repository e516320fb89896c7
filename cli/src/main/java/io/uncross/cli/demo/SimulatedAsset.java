package io.uncross.cli.demo;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** An asset of the web demo. Its price wanders around where it began, and the bots trade its two markets at that price. */
final class SimulatedAsset {
    /** The standard deviation of the price's move in a second, as a share of the price. */
    private static final double VOLATILITY = 0.00008;

    /** How long the price takes to lose most of its distance from the start, so that no bot runs out of money. */
    private static final double REVERSION_SECONDS = 3 * 3600;

    private static final int TICKS_BETWEEN_LEVELS = 5;
    private static final int TAKEN_LOTS_A_SECOND = 200;
    private static final int GAMBLED_LOTS = 500;
    private static final int VISITOR_LOTS = 1000;
    private static final int BOT_LOTS = 1_000_000;

    private final BotCommands commands;
    private final BigDecimal tick;
    private final double start;
    private final SplittableRandom random;
    private double fairPrice;

    SimulatedAsset(String symbol, double price, String tick, String lot) {
        this.tick = new BigDecimal(tick);
        commands = new BotCommands(
                symbol, this.tick.multiply(BigDecimal.valueOf(TICKS_BETWEEN_LEVELS)), new BigDecimal(lot));
        random = new SplittableRandom(symbol.hashCode());
        start = price;
        fairPrice = price;
    }

    String denom() {
        return commands.symbol().toLowerCase(Locale.ROOT);
    }

    BigDecimal visitorFunds() {
        return commands.lot().multiply(BigDecimal.valueOf(VISITOR_LOTS));
    }

    /** The operator's commands that list both markets, and give the bots their stock. */
    List<String> listing() throws IOException {
        return DemoOperator.commandsIn("web-asset.jsonl").stream()
                .map(command -> command.replace("$symbol", commands.symbol())
                        .replace("$denom", denom())
                        .replace("$price", price().toPlainString())
                        .replace("$tick", tick.toPlainString())
                        .replace("$lot", commands.lot().toPlainString())
                        .replace(
                                "$stock",
                                commands.lot()
                                        .multiply(BigDecimal.valueOf(BOT_LOTS))
                                        .toPlainString()))
                .toList();
    }

    /** Lets time pass, and gives the feeder's command for the new price. */
    String move(double seconds) {
        fairPrice += (start - fairPrice) * seconds / REVERSION_SECONDS
                + start * VOLATILITY * Math.sqrt(seconds) * random.nextGaussian();
        return commands.relay(price());
    }

    /** The maker's command. Each level can fill what the taker sends in that time. */
    String requote(int levels, double seconds) {
        int most = mostTakenLots(seconds);
        return commands.requote(price(), levels, level -> most + random.nextInt(most * level));
    }

    /** The taker's commands, one for each market. */
    List<String> take(double seconds) {
        return Stream.of(commands.spot(), commands.perpetual())
                .map(market ->
                        take("taker", market, 1 + (int) (mostTakenLots(seconds) * Math.pow(random.nextDouble(), 3)), 1))
                .toList();
    }

    /** Opens a position on thin margin, for the operator's page to show. */
    String gamble() {
        return take("gambler", commands.perpetual(), GAMBLED_LOTS, random.nextInt(10, 19));
    }

    private String take(String account, String market, int lots, int leverage) {
        return random.nextBoolean()
                ? commands.take(account, market, "buy", price().add(commands.spacing()), lots, leverage)
                : commands.take(account, market, "sell", price().subtract(commands.spacing()), lots, leverage);
    }

    private static int mostTakenLots(double seconds) {
        return (int) (TAKEN_LOTS_A_SECOND * seconds);
    }

    private BigDecimal price() {
        return BigDecimal.valueOf(fairPrice).setScale(tick.scale(), RoundingMode.HALF_UP);
    }
}
