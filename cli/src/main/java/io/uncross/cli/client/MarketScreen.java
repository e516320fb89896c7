package io.uncross.cli.client;

import io.uncross.client.Ladder.Level;
import io.uncross.client.MarketView;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.io.ControlCharacters;
import io.uncross.protocol.sbe.FundingUpdateDecoder;
import io.uncross.protocol.sbe.TradingMode;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;

/** Draws a market. On a terminal one frame replaces the last; in a pipe every trade is a line, between plain frames. */
final class MarketScreen implements AutoCloseable {
    private static final String ENTER = "\033[?1049h\033[?25l";
    private static final String LEAVE = "\033[?25h\033[?1049l";
    private static final String HOME = "\033[H";
    private static final String CLEAR_LINE = "\033[K";
    private static final String CLEAR_BELOW = "\033[J";
    private static final String RED = "\033[31m";
    private static final String GREEN = "\033[32m";
    private static final String PLAIN = "\033[0m";
    private static final int BAR_WIDTH = 24;
    private static final int TRADES_SHOWN = 4;

    private final int depth;
    private final boolean interactive;
    private final TradeTape tape;
    private String lastFrame = "";

    /** The numbers of one column, with their points in line. */
    private record NumberColumn(int places, int width) {
        static NumberColumn of(String title, List<Level> levels, Function<Level, BigDecimal> value) {
            int places =
                    levels.stream().map(value).mapToInt(BigDecimal::scale).max().orElse(0);
            int width = levels.stream()
                    .mapToInt(level ->
                            value.apply(level).setScale(places).toPlainString().length())
                    .reduce(title.length(), Math::max);
            return new NumberColumn(places, width);
        }

        String cell(String text) {
            return " ".repeat(2 + width - text.length()) + text;
        }

        String cell(BigDecimal value) {
            return cell(value.setScale(places).toPlainString());
        }
    }

    MarketScreen(int depth, boolean interactive, TradeTape tape) {
        this.depth = depth;
        this.interactive = interactive;
        this.tape = tape;
    }

    void printTrades() {
        if (!interactive && !tape.lines().isEmpty()) {
            System.out.println(String.join("\n", tape.lines()));
        }
        tape.keepLast(interactive ? TRADES_SHOWN : 0);
    }

    void draw(MarketView market) {
        List<String> lines = new ArrayList<>(List.of(title(market)));
        lines.addAll(ladder(market.bids().best(depth), market.asks().best(depth)));
        lines.add("");
        String frame;
        if (interactive) {
            lines.addAll(tape.lines());
            frame = HOME + String.join(CLEAR_LINE + "\n", lines) + CLEAR_BELOW;
        } else {
            frame = String.join("\n", lines) + "\n";
        }
        if (!frame.equals(lastFrame)) {
            System.out.print(interactive && lastFrame.isEmpty() ? ENTER + frame : frame);
            lastFrame = frame;
        }
    }

    @Override
    public void close() {
        if (interactive && !lastFrame.isEmpty()) {
            System.out.print(LEAVE);
        }
    }

    private static String title(MarketView market) {
        StringBuilder title = new StringBuilder(ControlCharacters.escape(market.ticker()))
                .append("  " + word(market.terms().kind()) + ", "
                        + word(market.terms().status()));
        TradingMode mode = market.restrictions().mode();
        title.append(mode == TradingMode.OPEN ? "" : ", " + word(mode));
        market.markPrice()
                .ifPresent(mark ->
                        title.append("  mark " + mark.stripTrailingZeros().toPlainString()));
        FundingUpdateDecoder funding = market.funding();
        if (funding != null) {
            BigDecimal total = Decimals.toBigDecimal(funding.cumulativeFunding());
            title.append("  funding " + total.stripTrailingZeros().toPlainString());
        }
        if (market.height() > 0) {
            title.append("  " + Instant.ofEpochSecond(market.time()));
        }
        return title.append(market.isLive() ? "" : "  (stale: reconnecting)").toString();
    }

    private List<String> ladder(List<Level> bids, List<Level> asks) {
        List<Level> all = Stream.concat(bids.stream(), asks.stream()).toList();
        if (all.isEmpty()) {
            return List.of("the book is empty");
        }
        NumberColumn prices = NumberColumn.of("price", all, Level::price);
        NumberColumn quantities = NumberColumn.of("quantity", all, Level::quantity);
        double most = all.stream()
                .mapToDouble(level -> level.quantity().doubleValue())
                .max()
                .orElseThrow();
        Function<Level, String> row = level -> prices.cell(level.price()) + quantities.cell(level.quantity()) + "  "
                + (interactive ? "█" : "#")
                        .repeat((int) Math.ceil(BAR_WIDTH * level.quantity().doubleValue() / most));
        List<String> lines = new ArrayList<>(List.of("   " + prices.cell("price") + quantities.cell("quantity")));
        // On a terminal blank rows keep the middle of the book in one place.
        for (int i = (interactive ? depth : asks.size()) - 1; i >= 0; i--) {
            lines.add(i < asks.size() ? colour(RED, "ask" + row.apply(asks.get(i))) : "");
        }
        for (int i = 0; i < (interactive ? depth : bids.size()); i++) {
            lines.add(i < bids.size() ? colour(GREEN, "bid" + row.apply(bids.get(i))) : "");
        }
        return lines;
    }

    private String colour(String colour, String text) {
        return interactive ? colour + text + PLAIN : text;
    }

    private static String word(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
