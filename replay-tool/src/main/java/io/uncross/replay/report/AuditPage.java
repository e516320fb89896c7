package io.uncross.replay.report;

import io.uncross.replay.VerificationResult;
import java.math.BigDecimal;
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
        List<MarketCharts> charts) {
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
        BigDecimal exact = amount.stripTrailingZeros();
        return String.format(Locale.ROOT, "%,." + Math.max(0, exact.scale()) + "f", exact);
    }

    public static String grouped(long count) {
        return grouped(BigDecimal.valueOf(count));
    }
}
