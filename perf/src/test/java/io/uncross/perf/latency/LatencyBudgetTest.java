package io.uncross.perf.latency;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.uncross.protocol.UncrossException;
import io.uncross.protocol.io.TextInput;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LatencyBudgetTest {
    private static List<String> read(String file) {
        TextInput input = new TextInput("budget", new ByteArrayInputStream(file.getBytes(StandardCharsets.UTF_16)));
        return LatencyBudget.read(input, 50_000).stream()
                .map(LatencyBudget::describe)
                .toList();
    }

    @Test
    void aBudgetIsTheSameHoweverItWasSaved() {
        List<String> files = List.of(
                "market_data,p99.9,200us,50000",
                "Rate,Note,Limit,Measure,Percentile\n,ours,200us,market_data,p99.9",
                "# Ours\r\nMeasure;Percentile;Limit;Rate\r\n\r\n Market Data ; P99.90 ; 0.2 MS ; 5e4 \r\n",
                "market_data  99.9%  200µs\n",
                "\"market-data\"\t99.9\t2e5ns\t\n");

        assertThat(files)
                .allSatisfy(file -> assertThat(read(file))
                        .containsExactly("market_data p99.9 within 200 µs at 50,000 orders a second"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ack,p99,200           | limit "200" must be a number above 0 with no comma, and a unit
            ack,p99,"1,500us"     | limit "1,500us" must be
            ack,p99,200us,50,000  | a budget must have 3 or 4 fields
            ack;p99;200us;50,000  | rate "50,000" is ambiguous
            ack;p99;200us;50.000  | rate "50.000" is ambiguous
            ack,0.99,200us        | percentile "0.99" must be above 1
            ack,p999,200us        | percentile "p999" must be above 1 and at most 100
            fil,p99,200us         | measure "fil" must be one of
            measure,share,limit   | has no budgets
            """)
    void whatIsUnclearIsRefusedWithItsFieldAndCause(String file, String problem) {
        assertThatThrownBy(() -> read(file))
                .isInstanceOf(UncrossException.class)
                .hasMessageContaining(problem);
    }
}
