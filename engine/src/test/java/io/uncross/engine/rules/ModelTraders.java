package io.uncross.engine.rules;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * Seeded traders for the comparison with the {@link LiquidationModel}. They trade only by atomic orders, with ann's asks and
 * ben's bids, so that the state before the end of a block is the one that its liquidations start from.
 */
final class ModelTraders {
    /** How prices drift in each block, how likely a side of a book is to be empty, and how likely a price is to be missed. */
    enum Scenario {
        CRASH(-0.012, 0.1, 0),
        SQUEEZE(0.012, 0.1, 0),
        EMPTY_BOOKS(0, 0.7, 0),
        STALE_FEEDS(0, 0.2, 0.6);

        final double drift;
        final double emptiness;
        final double silence;

        Scenario(double drift, double emptiness, double silence) {
            this.drift = drift;
            this.emptiness = emptiness;
            this.silence = silence;
        }
    }

    private static final List<String> TICKERS = List.of("AAA", "BBB");
    private static final int TRADERS = 12;

    private final TestExchange exchange;
    private final Scenario scenario;
    private final SplittableRandom random;
    private final Map<String, Double> prices = new HashMap<>();
    private long time = TestExchange.START + 10;
    private int cids;

    ModelTraders(TestExchange exchange, Scenario scenario, int seed) {
        this.exchange = exchange;
        this.scenario = scenario;
        random = new SplittableRandom(31L * seed + scenario.name().hashCode());
        exchange.accept(
                "set_params", "default_funding_interval: 5, max_liquidations_per_block: " + pick("1", "2", "32"));
        exchange.spot();
        for (String ticker : TICKERS) {
            prices.put(ticker, 100.0);
            LiquidationVenue.launch(
                    exchange,
                    ticker,
                    pick("1", "40", "2000"),
                    LiquidationVenue.AUTOMATIC,
                    LiquidationVenue.CROSS,
                    "auto_deleverage: " + chance(0.8),
                    "liquidation_fee_rate: " + pick("0", "0.01", "0.03", "0.1"),
                    "min_notional: " + pick("0", "60"),
                    "hourly_interest_rate: 0.002, hourly_funding_rate_cap: 0.003",
                    "max_price_age: " + (scenario.silence > 0 ? 1 : 0));
        }
        exchange.give("ann/1", "usdt", "10000000");
        exchange.give("ben/1", "usdt", "10000000");
        for (int trader = 0; trader < TRADERS; trader++) {
            exchange.give(subaccount(trader), "usdt", "1");
            if (trader % 2 == 0) {
                exchange.accept("set_margin_mode", "subaccount: '" + subaccount(trader) + "', mode: 'cross'");
            }
        }
    }

    /** The traders act on a deep book. Then the prices move, and the makers leave what the scenario allows. */
    void play(int block) {
        TICKERS.forEach(ticker -> quote(ticker, 0));
        for (int trader = 0; trader < TRADERS; trader++) {
            if (chance(block == 0 ? 1 : 0.2)) {
                act(subaccount(trader));
            }
        }
        for (String ticker : TICKERS) {
            double move = scenario.drift + random.nextDouble(-0.03, 0.03) * (chance(0.15) ? 6 : 1);
            if (!chance(scenario.silence)) {
                prices.put(ticker, prices.get(ticker) * (1 + move));
                LiquidationVenue.relay(exchange, ticker, rounded(prices.get(ticker), 4));
            }
            quote(ticker, scenario.emptiness);
            if (chance(0.05)) {
                exchange.update(pick(
                        "maintenance_margin_ratio: 0.04",
                        "maintenance_margin_ratio: 0.06",
                        "auto_liquidation: " + chance(0.7)));
            }
        }
    }

    /** Several blocks may share a second. */
    void beginBlock() {
        time += random.nextInt(3);
        exchange.accept("begin_block", "time: " + time);
    }

    private void act(String subaccount) {
        String ticker = pick(TICKERS.toArray(String[]::new));
        double price = prices.get(ticker);
        double quantity = random.nextDouble(1, 10);
        String margin = "margin: " + rounded(price * quantity * random.nextDouble(0.115, 0.16), 2);
        exchange.give(subaccount, "usdt", rounded(price * quantity * 0.17, 2));
        exchange.in(ticker, "derivative");
        boolean buys = chance(0.5 - 20 * scenario.drift);
        exchange.market(order(subaccount, buys, quantity, price * (buys ? 1.01 : 0.99)), margin, "type: 'atomic'");
        switch (random.nextInt(5)) {
            case 0 ->
                exchange.limit(
                        order(subaccount, true, 0.1, 9000), "margin: 90, type: 'stop', trigger_price: 9000", cid());
            case 1 ->
                exchange.in(TestExchange.SPOT, "spot")
                        .limit(order(subaccount, true, random.nextDouble(1, 30), 1), "type: 'post_only'", cid());
            case 2 ->
                exchange.send(
                        "set_margin_mode",
                        "subaccount: '" + subaccount + "', mode: '" + pick("cross", "isolated") + "'");
            default -> withdrawMost(subaccount);
        }
    }

    private void withdrawMost(String subaccount) {
        for (int amount = 128; amount > 0; amount /= 2) {
            exchange.send("withdraw", "subaccount: '" + subaccount + "', denom: 'usdt', amount: " + amount);
        }
    }

    /** A maker's margin is so large that no price here makes its order invalid, or its position due. */
    private void quote(String ticker, double emptiness) {
        exchange.in(ticker, "derivative");
        for (String maker : List.of("ann/1", "ben/1")) {
            exchange.send("mass_cancel", "subaccount: '" + maker + "', market: '" + ticker + "'");
            boolean buys = maker.equals("ben/1");
            int levels = emptiness == 0 ? 1 : chance(emptiness) ? 0 : 3;
            for (int level = 0; level < levels; level++) {
                double distance = emptiness == 0 ? 0.001 : random.nextDouble(-0.01, 0.02);
                double quantity = emptiness == 0 ? 100 : random.nextDouble(0.7, 9);
                String order = order(maker, buys, quantity, prices.get(ticker) * (buys ? 1 - distance : 1 + distance));
                exchange.limit(order, "type: 'post_only', margin: " + rounded(1000 * quantity, 0), cid());
            }
        }
    }

    private static String order(String subaccount, boolean buys, double quantity, double price) {
        return subaccount + (buys ? " buy " : " sell ") + rounded(quantity, 1) + " @ " + rounded(price, 2);
    }

    private static String subaccount(int trader) {
        return "t" + (10 + trader) + "/1";
    }

    private static String rounded(double number, int places) {
        return BigDecimal.valueOf(number).setScale(places, RoundingMode.HALF_UP).toPlainString();
    }

    private String cid() {
        return "cid: 'o" + ++cids + "'";
    }

    private boolean chance(double probability) {
        return random.nextDouble() < probability;
    }

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
