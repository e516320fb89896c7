package io.uncross.replay.report;

import static io.uncross.replay.report.AuditPage.grouped;

import io.uncross.journal.History;
import io.uncross.protocol.sbe.MarketKind;
import io.uncross.protocol.sbe.Place;
import io.uncross.replay.Holdings;
import io.uncross.replay.Progress;
import io.uncross.replay.TextForms;
import io.uncross.replay.VerificationResult;
import io.uncross.replay.Verifier;
import io.uncross.replay.report.AuditPage.DenomTable;
import io.uncross.replay.report.AuditPage.Figure;
import io.uncross.replay.report.AuditPage.MarketCharts;
import io.uncross.replay.report.AuditPage.MarketRow;
import io.uncross.replay.report.AuditPage.Period;
import io.uncross.replay.report.AuditPage.PlaceRow;
import io.uncross.replay.report.MarketActivity.MarketSummary;
import io.uncross.replay.report.TimeSeries.Bucket;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/** A verification as one page of HTML, which has no script and loads nothing. */
public record AuditReport(VerificationResult verdict, String html) {
    private static final int MAX_CHARTED_MARKETS = 40;

    private static final List<Map.Entry<Place, String>> PLACES = List.of(
            Map.entry(Place.WALLET, "Wallets"),
            Map.entry(Place.SUBACCOUNT, "Subaccounts"),
            Map.entry(Place.MARKET, "Derivative markets"),
            Map.entry(Place.INSURANCE_FUND, "Insurance"),
            Map.entry(Place.STAKE, "Stakes"),
            Map.entry(Place.FEE_POOL, "Fee pool"),
            Map.entry(Place.COMMUNITY_POOL, "Community pool"));

    /** Verifies the journal and makes the page, under a title such as the directory's name. */
    public static AuditReport create(History history, String title, Progress progress) throws IOException {
        Verifier verifier = new Verifier(history, progress);
        MarketActivity activity = new MarketActivity(verifier.context());
        verifier.context().addObserver(activity);
        AuditSummary summary = new AuditSummary(verifier);
        VerificationResult verdict = verifier.verify(OptionalLong.empty(), null);

        long lastTime = verifier.context().time();
        Period period = new Period(Instant.ofEpochSecond(activity.firstTime()), Instant.ofEpochSecond(lastTime));
        ChartLayout layout = new ChartLayout(activity.firstTime(), lastTime);
        List<MarketSummary> markets = activity.busiestFirst();
        List<MarketSummary> traded = markets.stream()
                .filter(market -> market.trades > 0 || market.liquidations > 0)
                .toList();
        AuditPage page = new AuditPage(
                title,
                verifier.context().block() > 0 ? Optional.of(period) : Optional.empty(),
                verdict,
                verifier.holdings().stream().map(AuditReport::tableOf).toList(),
                markets.stream().map(AuditReport::rowOf).toList(),
                layout.bucketSeconds(),
                traded.size(),
                traded.stream()
                        .limit(MAX_CHARTED_MARKETS)
                        .map(market -> chartsOf(market, layout))
                        .toList(),
                summary.finish());
        return new AuditReport(verdict, HtmlTemplates.render("audit/page.jte", page));
    }

    private static DenomTable tableOf(Holdings held) {
        List<PlaceRow> rows = new ArrayList<>();
        for (Map.Entry<Place, String> place : PLACES) {
            BigDecimal amount = held.byPlace().getOrDefault(place.getKey(), BigDecimal.ZERO);
            if (amount.signum() != 0) {
                rows.add(new PlaceRow(place.getValue(), amount, percent(amount, held.supply())));
            }
        }
        return new DenomTable(held.denom(), rows, held.total(), held.supply());
    }

    private static double percent(BigDecimal amount, BigDecimal whole) {
        double share =
                whole.signum() > 0 ? amount.divide(whole, MathContext.DECIMAL32).doubleValue() : 0;
        return 100 * Math.max(0, Math.min(1, share));
    }

    private static MarketRow rowOf(MarketSummary market) {
        return new MarketRow(
                market.ticker,
                TextForms.word(market.kind).replace('_', ' '),
                TextForms.word(market.status),
                market.trades,
                market.trades == 0 ? "" : grouped(market.lastPrice),
                grouped(market.volume) + " " + market.quote,
                market.kind == MarketKind.SPOT ? "" : grouped(market.liquidations));
    }

    private static MarketCharts chartsOf(MarketSummary market, ChartLayout layout) {
        List<Figure> figures = new ArrayList<>();
        figures.add(new Figure(
                "Price in " + market.quote + (market.marks.isEmpty() ? "" : "; dashed, the mark price"),
                layout.prices(market.prices, market.marks)));
        figures.add(new Figure("Volume in " + market.quote, layout.bars("Volume", market.volumes, Bucket::sum)));
        if (market.kind == MarketKind.PERPETUAL) {
            figures.add(new Figure(
                    "Funding, % an hour",
                    layout.bars("Funding", market.fundingRates, hours -> 100 * hours.sum() / hours.count())));
        }
        if (market.kind != MarketKind.SPOT) {
            figures.add(new Figure(
                    "Liquidations in " + market.quote, layout.bars("Liquidations", market.liquidated, Bucket::sum)));
        }
        return new MarketCharts(market.ticker, figures);
    }
}
