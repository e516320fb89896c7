package io.uncross.replay.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.uncross.journal.History;
import io.uncross.protocol.io.ControlCharacters;
import io.uncross.protocol.sbe.MarketKind;
import io.uncross.protocol.sbe.Place;
import io.uncross.replay.AuditLedger.Holdings;
import io.uncross.replay.Progress;
import io.uncross.replay.TextForms;
import io.uncross.replay.Verdict;
import io.uncross.replay.Verifier;
import io.uncross.replay.report.MarketActivity.Market;
import io.uncross.replay.report.TimeSeries.Bucket;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.Supplier;

/** A verification as one page of HTML, which has no script and loads nothing. */
public final class AuditReport {
    private static final int MAX_CHARTED_MARKETS = 40;

    private static final List<Map.Entry<Place, String>> PLACES = List.of(
            Map.entry(Place.WALLET, "Wallets"),
            Map.entry(Place.SUBACCOUNT, "Subaccounts"),
            Map.entry(Place.MARKET, "Derivative markets"),
            Map.entry(Place.INSURANCE_FUND, "Insurance"),
            Map.entry(Place.STAKE, "Stakes"),
            Map.entry(Place.FEE_POOL, "Fee pool"),
            Map.entry(Place.COMMUNITY_POOL, "Community pool"));

    private final StringBuilder page = new StringBuilder();
    private final Verifier verifier;
    private final MarketActivity activity;
    private final Verdict verdict;

    /** Verifies the journal and makes the page, under a title such as the directory's name. */
    public AuditReport(History history, String title, Progress progress) throws IOException {
        verifier = new Verifier(history, progress);
        activity = new MarketActivity(verifier.context());
        verifier.addObserver(activity);
        verdict = verifier.verify(OptionalLong.empty(), null);
        addHead(title);
        addVerdict();
        addMoney();
        addMarkets();
        addCharts();
        page.append("</main>\n</body>\n</html>\n");
    }

    public Verdict verdict() {
        return verdict;
    }

    public String html() {
        return page.toString();
    }

    private void addHead(String title) throws IOException {
        try (InputStream style = Objects.requireNonNull(AuditReport.class.getResourceAsStream("report.css"))) {
            page.append("""
                    <!DOCTYPE html>
                    <html lang="en">
                    <head>
                    <meta charset="utf-8">
                    <meta name="viewport" content="width=device-width, initial-scale=1">
                    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
                    """);
            element("title", "Uncross audit: " + title);
            element("style", "", new String(style.readAllBytes(), UTF_8));
        }
        page.append("</head>\n<body>\n<main>\n");
        element("h1", "Audit of " + title);
        if (verifier.context().block() > 0) {
            Instant last = Instant.ofEpochSecond(verifier.context().time());
            note("Blocks from " + Instant.ofEpochSecond(activity.firstTime()) + " to " + last + ". Times are UTC.");
        }
    }

    private void addVerdict() {
        page.append("<section class=\"verdict ")
                .append(verdict.ok() ? "ok" : "failed")
                .append("\">\n");
        element("h2", verdict.ok() ? "Verified" : "Verification failed");
        element(
                "p",
                verdict.ok()
                        ? "Every record is intact, the replay matches every digest and snapshot, and money is conserved."
                        : verdict.fault() + ". This page shows only what came before.");
        page.append("<dl>\n");
        figure("Commands", verdict.commands());
        figure("Of them refused", verdict.refused());
        figure("Blocks", verdict.blocks());
        figure("Rules version", verdict.rulesVersion());
        figure("Digests compared", verdict.digestsCompared());
        figure("Snapshots compared", verdict.snapshotsCompared());
        page.append("</dl>\n");
        element("p", "", "SHA-256 through block " + verdict.hashedBlock() + ": <code>" + verdict.sha256() + "</code>");
        page.append("</section>\n");
    }

    private void addMoney() {
        element("h2", "Where the money is");
        Map<String, Holdings> holdings = verifier.ledger().holdings();
        if (holdings.isEmpty() || !verdict.ok()) {
            note(verdict.ok() ? "Nothing has been funded." : "Not shown, since the journal did not verify.");
            return;
        }
        page.append("<div class=\"denoms\">\n");
        holdings.forEach((denom, held) -> {
            page.append("<table>\n");
            element("caption", denom);
            for (Map.Entry<Place, String> place : PLACES) {
                BigDecimal amount = held.byPlace().getOrDefault(place.getKey(), BigDecimal.ZERO);
                if (amount.signum() != 0) {
                    moneyRow("", place.getValue(), shareBar(amount, held.supply()), amount);
                }
            }
            moneyRow("total", "Held in all", "", held.total());
            moneyRow("", "Funded less paid out", "", held.supply());
            page.append("</table>\n");
        });
        page.append("</div>\n");
    }

    private void addMarkets() {
        element("h2", "Markets");
        if (activity.busiestFirst().isEmpty()) {
            note("No market has been launched, so there are no prices, volume, funding or liquidations.");
            return;
        }
        page.append("<div class=\"wide\"><table class=\"markets\">\n");
        row("th", "Market", "Kind", "Status", "Trades", "Last price", "Volume", "Liquidations");
        for (Market market : activity.busiestFirst()) {
            row(
                    "td",
                    market.ticker,
                    TextForms.word(market.kind).replace('_', ' '),
                    TextForms.word(market.status),
                    grouped(BigDecimal.valueOf(market.trades)),
                    market.trades == 0 ? "" : grouped(market.lastPrice),
                    grouped(market.volume) + " " + market.quote,
                    market.kind == MarketKind.SPOT ? "" : grouped(BigDecimal.valueOf(market.liquidations)));
        }
        page.append("</table></div>\n");
    }

    private void addCharts() {
        ChartLayout chart =
                new ChartLayout(activity.firstTime(), verifier.context().time());
        List<Market> traded = activity.busiestFirst().stream()
                .filter(market -> market.trades > 0 || market.liquidations > 0)
                .toList();
        if (traded.isEmpty()) {
            return;
        }
        element("h2", "Prices, volume, funding and liquidations");
        note("Each point or bar covers " + grouped(BigDecimal.valueOf(chart.bucketSeconds())) + " s."
                + (traded.size() > MAX_CHARTED_MARKETS
                        ? " The " + MAX_CHARTED_MARKETS + " busiest markets are drawn."
                        : ""));
        traded.stream().limit(MAX_CHARTED_MARKETS).forEach(market -> addCharts(market, chart));
    }

    private void addCharts(Market market, ChartLayout chart) {
        element("h3", market.ticker);
        page.append("<div class=\"charts\">\n");
        String prices = "Price in " + market.quote + (market.marks.isEmpty() ? "" : "; dashed, the mark price");
        chart(prices, market.prices, () -> chart.prices(market.prices, market.marks));
        chart("Volume in " + market.quote, market.volumes, () -> chart.bars("Volume", market.volumes, Bucket::sum));
        if (market.kind == MarketKind.PERPETUAL) {
            chart(
                    "Funding, % an hour",
                    market.fundingRates,
                    () -> chart.bars("Funding", market.fundingRates, hours -> 100 * hours.sum() / hours.count()));
        }
        if (market.kind != MarketKind.SPOT) {
            chart(
                    "Liquidations in " + market.quote,
                    market.liquidated,
                    () -> chart.bars("Liquidations", market.liquidated, Bucket::sum));
        }
        page.append("</div>\n");
    }

    private void chart(String caption, TimeSeries series, Supplier<String> svg) {
        page.append("<figure>");
        element("figcaption", caption);
        page.append(series.isEmpty() ? "<p class=\"note\">None.</p>" : svg.get())
                .append("</figure>\n");
    }

    private void figure(String name, long value) {
        element("div", "", "<dt>" + name + "</dt><dd>" + grouped(BigDecimal.valueOf(value)) + "</dd>");
    }

    private void moneyRow(String style, String name, String bar, BigDecimal amount) {
        element(
                "tr",
                style,
                "<th>" + name + "</th><td class=\"share\">" + bar + "</td><td>" + grouped(amount) + "</td>");
    }

    private void row(String cell, String... texts) {
        page.append("<tr>");
        for (String text : texts) {
            element(cell, text);
        }
        page.append("</tr>\n");
    }

    private void note(String text) {
        element("p", "note", escape(text));
    }

    /** Whatever a user chose comes onto the page through here. */
    private void element(String tag, String text) {
        element(tag, "", escape(text));
    }

    private void element(String tag, String style, String markup) {
        page.append('<').append(tag).append(style.isEmpty() ? "" : " class=\"" + style + "\"");
        page.append('>').append(markup).append("</").append(tag).append(">\n");
    }

    private static String shareBar(BigDecimal amount, BigDecimal whole) {
        double share =
                whole.signum() > 0 ? amount.divide(whole, MathContext.DECIMAL32).doubleValue() : 0;
        return String.format(
                Locale.ROOT, "<span style=\"width:%.1f%%\"></span>", 100 * Math.max(0, Math.min(1, share)));
    }

    private static String grouped(BigDecimal amount) {
        BigDecimal exact = amount.stripTrailingZeros();
        return String.format(Locale.ROOT, "%,." + Math.max(0, exact.scale()) + "f", exact);
    }

    private static String escape(String text) {
        return ControlCharacters.escape(text)
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;")
                .replace("'", "&#39;");
    }
}
