package io.uncross.engine.conformance;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Compares answers with a recording. The reference node keeps 18 places where the ledger keeps a denom's own, so
 * numbers may differ by 0.00001 plus one part in 10^9. An absent amount is zero, and fields that Uncross adds are
 * ignored.
 */
final class Comparison {
    private static final BigDecimal ABSOLUTE = new BigDecimal("1e-5");
    private static final BigDecimal RELATIVE = new BigDecimal("1e-9");
    private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?");

    /** In these sections two levels of keys are names, so one too many is a fault. In the others it is one level. */
    private static final Set<String> KEYED_TWICE =
            Set.of("wallets", "balances", "orders", "positions", "pools", "cross");

    private static final ObjectMapper JSON =
            new ObjectMapper().enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS);

    private static final Comparator<JsonNode> TRADE_ORDER = Comparator.comparing(
                    (JsonNode trade) -> text(trade, "market"))
            .thenComparing(trade -> text(trade, "subaccount"))
            .thenComparing(trade -> text(trade, "cid"))
            .thenComparing(trade -> text(trade, "side"))
            .thenComparing(trade -> new BigDecimal(text(trade, "quantity")))
            .thenComparing(trade -> new BigDecimal(text(trade, "price")));

    private final List<String> faults = new ArrayList<>();

    private Comparison() {}

    static List<String> faults(List<String> recording, List<String> answers) {
        Map<Long, ObjectNode> answersByLine = new HashMap<>();
        for (String line : answers) {
            ObjectNode answer = parse(line);
            answersByLine.put(answer.get("line").asLong(), answer);
        }
        for (String line : recording) {
            ObjectNode want = parse(line);
            ObjectNode got = answersByLine.get(want.get("line").asLong());
            String where = "line " + want.get("line") + " (" + text(want, "op") + ") ";
            if (got == null) {
                return List.of(where + "has no answer");
            }
            Comparison comparison = new Comparison();
            for (String key : keys(want)) {
                comparison.compare(where + key, want.path(key), got.path(key), KEYED_TWICE.contains(key) ? 2 : 1);
            }
            if (!comparison.faults.isEmpty()) {
                return comparison.faults;
            }
        }
        return List.of();
    }

    private void compare(String path, JsonNode want, JsonNode got, int nameLevels) {
        if (want.isObject() || got.isObject()) {
            if (!(want.isObject() || isEmpty(want)) || !(got.isObject() || isEmpty(got))) {
                differ(path, want, got);
                return;
            }
            Set<String> keys = keys(want);
            if (nameLevels > 0 || isAbsent(want)) {
                keys.addAll(keys(got));
            }
            keys.forEach(key -> compare(path + "." + key, want.path(key), got.path(key), nameLevels - 1));
        } else if (want.isArray() || got.isArray()) {
            if (want.size() != got.size() || (want.isEmpty() && !(isEmpty(want) && isEmpty(got)))) {
                differ(path, want, got);
                return;
            }
            for (int i = 0; i < want.size(); i++) {
                compare(path + "[" + i + "]", want.path(i), got.path(i), 0);
            }
        } else if (!sameValue(want, got)) {
            differ(path, want, got);
        }
    }

    private void differ(String path, JsonNode want, JsonNode got) {
        faults.add(path + ": expected " + want + ", got " + got);
    }

    private static boolean sameValue(JsonNode want, JsonNode got) {
        String one = isAbsent(want) ? "0" : want.asText();
        String other = isAbsent(got) ? "0" : got.asText();
        if (!NUMBER.matcher(one).matches() || !NUMBER.matcher(other).matches()) {
            return want.equals(got) || (isEmpty(want) && isEmpty(got));
        }
        BigDecimal wanted = new BigDecimal(one);
        BigDecimal tolerance = ABSOLUTE.add(RELATIVE.multiply(wanted.abs()));
        return wanted.subtract(new BigDecimal(other)).abs().compareTo(tolerance) <= 0;
    }

    private static boolean isAbsent(JsonNode node) {
        return node.isMissingNode() || node.isNull();
    }

    private static boolean isEmpty(JsonNode node) {
        return isAbsent(node)
                || (node.isBoolean()
                        ? !node.asBoolean()
                        : node.isEmpty() && node.asText().isEmpty());
    }

    /** Puts trades in one order, and counts subaccount 0 with its owner's wallet, as the reference node does. */
    private static ObjectNode parse(String line) {
        ObjectNode answer;
        try {
            answer = (ObjectNode) JSON.readTree(line);
        } catch (JsonProcessingException e) {
            throw new AssertionError("not JSON: " + line, e);
        }
        List<JsonNode> trades =
                answer.path("trades").valueStream().sorted(TRADE_ORDER).toList();
        answer.putArray("trades").addAll(trades);
        for (String subaccount : keys(answer.path("balances"))) {
            if (subaccount.endsWith("/0")) {
                String owner = subaccount.substring(0, subaccount.length() - 2);
                ObjectNode wallet = answer.withObjectProperty("wallets").withObjectProperty(owner);
                answer.withObjectProperty("balances").remove(subaccount).forEachEntry((denom, balance) -> {
                    BigDecimal held = new BigDecimal(wallet.path(denom).asText("0"));
                    wallet.put(
                            denom,
                            held.add(new BigDecimal(text(balance, "total"))).toPlainString());
                });
            }
        }
        return answer;
    }

    private static Set<String> keys(JsonNode object) {
        Set<String> keys = new LinkedHashSet<>();
        object.fieldNames().forEachRemaining(keys::add);
        return keys;
    }

    private static String text(JsonNode object, String key) {
        return object.path(key).asText("");
    }
}
