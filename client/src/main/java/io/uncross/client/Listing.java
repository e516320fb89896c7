package io.uncross.client;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** A market to be listed. It needs its ticks; a derivative also its fees, and a perpetual or a future its margin ratios. Each method gives a new copy. */
public final class Listing {
    /** The word for its kind in the names of the commands that launch it. */
    private final String kind;

    private final Consumer<RequestText> contract;
    private final Map<String, String> terms;

    private Listing(String kind, Consumer<RequestText> contract, Map<String, String> terms) {
        this.kind = kind;
        this.contract = contract;
        this.terms = terms;
    }

    public static Listing spot(String ticker, String baseDenom, String quoteDenom) {
        return of("spot", ticker, quoteDenom, text -> text.text("base_denom", baseDenom));
    }

    public static Listing perpetual(String ticker, String quoteDenom, String oracleBase, String oracleQuote) {
        return of(
                "perpetual",
                ticker,
                quoteDenom,
                text -> text.text("oracle_base", oracleBase).text("oracle_quote", oracleQuote));
    }

    public static Listing expiryFuture(
            String ticker, String quoteDenom, String oracleBase, String oracleQuote, Instant expiry) {
        return of(
                "expiry_futures",
                ticker,
                quoteDenom,
                text -> text.text("oracle_base", oracleBase)
                        .text("oracle_quote", oracleQuote)
                        .time("expiry", expiry));
    }

    public static Listing binaryOption(
            String ticker,
            String quoteDenom,
            String oracleSymbol,
            String oracleProvider,
            Instant expiry,
            Instant settlementTime) {
        return of(
                "binary_options",
                ticker,
                quoteDenom,
                text -> text.text("oracle_symbol", oracleSymbol)
                        .text("oracle_provider", oracleProvider)
                        .time("expiry", expiry)
                        .time("settlement_time", settlementTime));
    }

    public Listing ticks(BigDecimal priceTick, BigDecimal quantityTick) {
        return with("min_price_tick_size", priceTick).with("min_quantity_tick_size", quantityTick);
    }

    public Listing minNotional(BigDecimal notional) {
        return with("min_notional", notional);
    }

    /** A spot market that is launched at once has the default rates, and takes none. */
    public Listing fees(BigDecimal makerRate, BigDecimal takerRate) {
        return with("maker_fee_rate", makerRate).with("taker_fee_rate", takerRate);
    }

    public Listing marginRatios(BigDecimal initial, BigDecimal maintenance) {
        return with("initial_margin_ratio", initial).with("maintenance_margin_ratio", maintenance);
    }

    public Listing reduceMarginRatio(BigDecimal ratio) {
        return with("reduce_margin_ratio", ratio);
    }

    /** The account that may reschedule and settle a binary option. */
    public Listing admin(String account) {
        return with("admin", account);
    }

    String instantOp() {
        return "instant_" + kind + "_market_launch";
    }

    String proposedOp() {
        return "launch_" + kind + "_market";
    }

    RequestText describeContract(RequestText text) {
        contract.accept(text);
        return text;
    }

    void describe(RequestText text) {
        terms.forEach(describeContract(text)::text);
    }

    private static Listing of(String kind, String ticker, String quoteDenom, Consumer<RequestText> underlying) {
        return new Listing(
                kind, text -> underlying.accept(text.text("ticker", ticker).text("quote_denom", quoteDenom)), Map.of());
    }

    private Listing with(String field, BigDecimal value) {
        return with(field, value.toString());
    }

    private Listing with(String field, String value) {
        Map<String, String> changed = new TreeMap<>(terms);
        changed.put(field, requireNonNull(value));
        return new Listing(kind, contract, changed);
    }
}
