package io.uncross.replay.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.journal.History;
import io.uncross.protocol.io.ControlCharacters;
import io.uncross.replay.Exploits;
import io.uncross.replay.PerpetualFlow;
import io.uncross.replay.Progress;
import io.uncross.replay.TestExchange;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AuditReportTest {
    @TempDir
    Path data;

    @Test
    void thePageHasTheVerdictTheMoneyAndTheChartsAndLoadsNothing() throws IOException {
        TestExchange.store(data, TestExchange.SPOT);

        assertThat(page("data"))
                .contains("<h2>Verified</h2>", "<td>99,999.5</td>", "<td>4,000 usdt</td>")
                .contains("aria-label=\"Prices over time\"", "<title>00:33:20: 4000</title>")
                .doesNotContain("<script", "src=", "href=", "url(", "NaN", "Infinity");
    }

    @Test
    void aHostileTickerCidReferenceOrTitleStaysText() throws IOException {
        String commands = TestExchange.SPOT
                .replace("ETH/USDT", "<img src=x>&")
                .replace("\"a1\"", "\"<b>\"")
                .replace("\"amount\":\"0.5\"", "\"amount\":\"0.5\",\"reference\":\"\\\"><iframe>\"");
        assertThat(TestExchange.store(data, commands))
                .filteredOn(answer -> answer.has("error"))
                .as("only the two refusals of the plain file")
                .hasSize(2);

        assertThat(page("</title><script>\u202e"))
                .contains("<td>&lt;img src=x&gt;&amp;</td>", "<h3>&lt;img src=x&gt;&amp;</h3>")
                .contains("<h1>Audit of &lt;/title&gt;&lt;script&gt;" + ControlCharacters.escape("\u202e") + "</h1>")
                .doesNotContain("<img", "<script", "<b>", "<iframe", "\u202e");
    }

    @Test
    void thePageLeadsWithVolumeFeesAccountsHaltsAndTheOperatorsActions() throws IOException {
        TestExchange.store(data, PerpetualFlow.LIQUIDATED + """
    {"op":"begin_block","time":"2024-01-02T10:00:07Z"}
    {"op":"set_trading_mode","market":"PERP","mode":"halted"}
    {"op":"suspend_account","account":"nobody"}
    {"op":"end_block"}
    """);
        // Fees are 2 + 2 + 0.92, of which the traders get back 0.4 as their own recipients.
        assertThat(page("data").replaceAll("<[^>]*>|\\s", " ").replaceAll(" +", " "))
                .containsSubsequence(
                        "Verified",
                        "Volume in usdt 1,920.00",
                        "Fees earned in usdt 2.952 of 4.92 paid",
                        "Liquidations 1",
                        "Halts and closings 1",
                        "Largest accounts",
                        "alice 1,920.00 2.00 898.80",
                        "2024-01-02T10:00:07Z 4 25 PERP Now halted",
                        "set_trading_mode no session 1 0",
                        "suspend_account no session 0 1",
                        "Where the money is",
                        "2024-01-01 09:30:00: 1000");
    }

    @Test
    void aWarningIsOnThePageAsText() throws IOException {
        TestExchange.store(data, 1, Exploits.LAUNCH_ON_A_FUND_OF_POINTS.replace("\"X", "\"<i>"));

        assertThat(page("data"))
                .contains("<h2>Verified</h2>", "<li>At sequence 10: market &lt;i&gt;pts trades in usdt, but")
                .doesNotContain("<i>");
    }

    @Test
    void aDamagedDirectoryStillGetsAPageThatNamesTheFault() throws IOException {
        TestExchange.store(data, TestExchange.SPOT);
        Files.delete(data.resolve("journal/00000000000000000001/19700101F.cq4"));

        assertThat(page("data")).contains("Verification failed", "at sequence 1: the file is missing");
    }

    @Test
    void aSeriesStaysSmallAndLosesNoValue() {
        TimeSeries series = new TimeSeries();
        for (long second = 0; second < 100_000; second++) {
            series.add(second, (double) (second % 10));
        }

        assertThat(series.by(1)).hasSizeLessThanOrEqualTo(512);
        assertThat(series.by(1 << 20)).containsExactly(new TimeSeries.Bucket(0, 0, 9, 9, 450_000, 100_000));
    }

    private String page(String title) throws IOException {
        return AuditReport.create(History.open(data), title, Progress.NONE).html();
    }
}
