package io.uncross.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.gateway.cluster.MemberAddresses;
import java.io.IOException;
import java.net.InetAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Holds the shipped alert rules and the manual against what a member of a cluster really serves. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class MonitoringTest {
    private static final Pattern SELECTOR = Pattern.compile("(uncross_\\w+)(?:\\{(\\w+)=~?\"([^\"]+)\"})?");
    private static final Pattern QUOTED_NAME = Pattern.compile("`(\\w+)[{`]");

    private static String page;
    private static String status;

    @BeforeAll
    static void askAMember(@TempDir Path folder) throws Exception {
        String address = MemberAddresses.onHost(InetAddress.getLoopbackAddress(), 1);
        try (ServedCluster cluster = new ServedCluster(folder, address, member -> List.of())) {
            cluster.start(0);
            String ready = cluster.process(0).inputReader(UTF_8).readLine();
            URI metrics = URI.create(ready.substring(ready.indexOf("http")));
            for (page = Cli.get(metrics); !page.contains("\nuncross_healthy 1.0\n"); page = Cli.get(metrics)) {
                Thread.sleep(50);
            }
            status = Cli.output("status", cluster.directory(0).toString());
        }
    }

    @Test
    void everySeriesThatAnAlertNamesIsServed() throws IOException {
        List<String> series = new ArrayList<>();
        SELECTOR.matcher(Files.readString(Path.of("src/dist/prometheus/alerts.yml")))
                .results()
                .forEach(selector -> {
                    if (selector.group(2) == null) {
                        series.add("\n" + selector.group(1) + "[ {]");
                    } else {
                        for (String value : selector.group(3).split("\\|", -1)) {
                            series.add("\n" + selector.group(1) + "\\{" + selector.group(2) + "=\"" + value + "\"");
                        }
                    }
                });
        assertThat(series).hasSizeGreaterThan(20);
        assertThat(Set.copyOf(series))
                .filteredOn(each -> !Pattern.compile(each).matcher(page).find())
                .isEmpty();
    }

    @Test
    void everyMetricInTheManualIsServed() throws IOException {
        String manual = Files.readString(Path.of("../docs/monitoring.md"));
        List<String> names = manual.substring(manual.indexOf("## Metrics"), manual.indexOf("## Alerts"))
                .lines()
                .filter(line -> line.startsWith("| `"))
                .flatMap(row -> QUOTED_NAME.matcher(row.split("\\|", -1)[1]).results())
                .map(name -> name.group(1))
                .toList();
        assertThat(names).hasSizeGreaterThan(30);
        assertThat(names)
                .filteredOn(name -> !page.contains("# TYPE uncross_" + name + " "))
                .isEmpty();
    }

    @Test
    void aMembersStatusHasItsRoleTermAndLag() {
        assertThat(status)
                .contains("role      leader, member 0, term 0\n")
                .containsPattern("lag +\\d+ B, \\d+\\.\\d s");
    }
}
