package io.uncross.perf.latency;

import io.uncross.perf.harness.ResultTable;
import java.util.Map;

/** Says in words what the name of a distribution or of a stage stands for. */
final class LatencyLabels {
    private static final Map<String, String> MEASURES = Map.of(
            "ack",
            "Order to its answer",
            "fill",
            "Order to its fill",
            "market_data",
            "Order to the public trade",
            "first_second",
            "Order to its answer, in the first second",
            "echo",
            "Bare network echo",
            "cluster_echo",
            "Bare cluster echo",
            "force",
            "Bare write to disk");

    private LatencyLabels() {}

    /** The name without its prefixes, such as ack. */
    static String measureOf(String name) {
        return name.replace(DefaultNodes.PREFIX, "").replace(LatencyBudget.DURABLE, "");
    }

    static String of(String name) {
        return MEASURES.getOrDefault(measureOf(name), name)
                + (name.contains(LatencyBudget.DURABLE) ? ", on disk first" : "");
    }

    /** To three digits or so, in the unit that suits it. */
    static String duration(double micros) {
        if (micros >= 1e6) {
            return ResultTable.number(micros / 1e6, 2) + " s";
        }
        return micros >= 1e3
                ? ResultTable.number(micros / 1e3, micros >= 1e4 ? 1 : 2) + " ms"
                : ResultTable.number(micros, micros >= 100 ? 0 : 1) + " µs";
    }

    static String ofStage(String key) {
        return switch (key) {
            case "due_until_sent" -> "waiting in the sender";
            case "udp_and_aeron_both_ways" -> "UDP and Aeron, both ways";
            case "seals_gateway_engine_and_queues" -> "encryption, gateway, engine and queues";
            case "ack_until_fill" -> "from the answer to the fill";
            case "ack_until_market_data" -> "from the answer to the public trade";
            default -> key.replace('_', ' ');
        };
    }
}
