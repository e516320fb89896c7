package io.uncross.replay.report;

import io.uncross.replay.VerificationResult;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * What the template {@code audit/page.jte} shows.
 *
 * @param period empty if no block has begun
 * @param bucketSeconds the time that a point or a bar of a chart covers
 * @param tradedMarkets how many markets have something to chart, which may be more than are charted
 */
public record AuditPage(
        String title,
        Optional<Period> period,
        VerificationResult verdict,
        List<DenomTable> denoms,
        List<MarketRow> markets,
        long bucketSeconds,
        int tradedMarkets,
        List<MarketCharts> charts,
        Overview overview) {
    /**
     * What the page leads with.
     *
     * @param stops how often a market stopped trading
     */
    public record Overview(
            List<QuoteTrading> trading,
            long liquidations,
            long stops,
            LatestEntries halts,
            List<ActionRow> actions,
            LatestEntries changes) {
        public long actionCount() {
            return actions.stream().mapToLong(ActionRow::accepted).sum();
        }
    }

    /** The markets of one quote denom. The fees earned are those paid, less the recipients' shares. */
    public record QuoteTrading(
            String denom, BigDecimal volume, BigDecimal feesPaid, BigDecimal feesEarned, List<AccountRow> largest) {}

    /** The balance is that of the wallet, the stake and the subaccounts. */
    public record AccountRow(String account, BigDecimal volume, BigDecimal fees, BigDecimal balance) {}

    /** The operator's commands of one op and key. The key is empty for a command that came through no session. */
    public record ActionRow(String op, String key, long accepted, long refused, String lastUtc) {}

    /** The times of the first block and of the last. */
    public record Period(Instant first, Instant last) {}

    /** Where one denom is. The supply is what was funded less what was paid out. */
    public record DenomTable(String denom, List<PlaceRow> places, BigDecimal total, BigDecimal supply) {}

    /** What one kind of place holds, and its percentage of the supply. */
    public record PlaceRow(String name, BigDecimal amount, double percent) {}

    /** A figure that does not apply to the market is empty. */
    public record MarketRow(
            String ticker,
            String kind,
            String status,
            long trades,
            String lastPrice,
            String volume,
            String liquidations) {}

    public record MarketCharts(String ticker, List<Figure> figures) {}

    /** The chart is empty if there is nothing to draw. */
    public record Figure(String caption, Optional<Chart> chart) {}

    /** Exact, with commas between the thousands. */
    public static String grouped(BigDecimal amount) {
        return grouped(amount, 0);
    }

    /** For a glance: to two places, or to four digits if it is small. */
    public static String brief(BigDecimal amount) {
        return grouped(
                amount.abs().compareTo(BigDecimal.TEN) < 0
                        ? amount.round(new MathContext(4))
                        : amount.setScale(2, RoundingMode.HALF_EVEN),
                2);
    }

    private static String grouped(BigDecimal amount, int fewestPlaces) {
        BigDecimal exact = amount.stripTrailingZeros();
        return String.format(Locale.ROOT, "%,." + Math.max(fewestPlaces, exact.scale()) + "f", exact);
    }

    public static String grouped(long count) {
        return grouped(BigDecimal.valueOf(count));
    }
}
