package io.uncross.engine;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.uncross.engine.embedded.EmbeddedExchange;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.DecimalDecoder;
import io.uncross.protocol.sbe.DecimalEncoder;
import io.uncross.protocol.schema.FieldType;
import io.uncross.protocol.schema.Fields;
import io.uncross.protocol.schema.MessageType;
import io.uncross.protocol.schema.Schema;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.agrona.MutableDirectBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What holds whatever the commands. {@code -Duncross.seeds=N} runs more seeds. */
class RandomCommandsTest {
    private static final int SEEDS = Integer.getInteger("uncross.seeds", 6);
    private static final int COMMANDS = 5000;
    private static final String CERTAIN_REFUSAL = "{\"op\":\"end_block\",\"sender\":\"nobody\"}";

    static LongStream seeds() {
        return LongStream.rangeClosed(1, SEEDS);
    }

    /**
     * The twin gets only the commands that were accepted, and is rebuilt from its snapshot now and then. So equal
     * snapshots show that a refusal changes nothing, and that a snapshot leaves nothing out.
     */
    @ParameterizedTest
    @MethodSource("seeds")
    void afterEveryBlockTheInvariantsHoldAndRefusalsHaveLeftNoTrace(long seed) throws IOException {
        RandomCommands commands = new RandomCommands(seed, seed % 2 == 0);
        EmbeddedExchange twin = new EmbeddedExchange();
        for (int i = 0; i < COMMANDS; i++) {
            String command = commands.next();
            if (commands.wasAccepted()) {
                assertThat(twin.apply(command))
                        .as(command)
                        .isEqualTo(commands.answer().toString());
            } else {
                // A reference keeps the sequence of its command, so the twin counts a refusal too.
                twin.apply(CERTAIN_REFUSAL);
                assertThat(commands.answer().path("message").asText())
                        .as(command)
                        .isNotBlank();
            }
            if (command.contains("end_block") && commands.wasAccepted()) {
                assertThat(commands.exchange().audit())
                        .as("after command %d", i)
                        .isEmpty();
                byte[] snapshot = snapshot(twin);
                assertThat(Arrays.mismatch(snapshot, snapshot(commands.exchange())))
                        .as("where the snapshots differ after command %d", i)
                        .isEqualTo(-1);
                twin = i % 5 == 0
                        ? EmbeddedExchange.restore(new ByteArrayInputStream(snapshot), twin.sequence())
                        : twin;
            }
        }
    }

    @Test
    void everyCommandIsAcceptedSoonerOrLater() {
        Set<String> never = Schema.get().ops().stream()
                .filter(op -> Templates.isCommand(op.templateId()))
                .map(MessageType::name)
                .collect(Collectors.toCollection(TreeSet::new));
        assertThat(never).hasSizeGreaterThan(60);
        for (long seed = 1; seed <= 8 && !never.isEmpty(); seed++) {
            RandomCommands commands = new RandomCommands(seed, seed % 2 == 0);
            for (int i = 0; i < COMMANDS && !never.isEmpty(); i++) {
                commands.next();
                if (commands.wasAccepted()) {
                    never.remove(commands.answer().get("op").asText());
                }
            }
        }
        assertThat(never).isEmpty();
    }

    /** An event with a byte left unwritten, or an order that depends on a hash table, would break the digests. */
    @Test
    void theEventsDependOnNothingButTheCommands() {
        RandomCommands commands = new RandomCommands(99);
        RawEngine one = new RawEngine((byte) 0, 1);
        RawEngine other = new RawEngine((byte) -1, 0x1234_5678_9ABCL);
        for (int i = 0; i < COMMANDS; i++) {
            String command = commands.next();
            assertThat(Arrays.mismatch(one.eventsOf(command), other.eventsOf(command)))
                    .as(command)
                    .isEqualTo(-1);
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void neitherEventsNorStateDependOnHowTheWireSpellsANumber(long seed) {
        RandomCommands commands = new RandomCommands(seed, seed % 2 == 0);
        Random random = new Random(seed);
        RawEngine plain = new RawEngine((byte) 0, 1);
        RawEngine other = new RawEngine((byte) 0, 1);
        for (int i = 0; i < COMMANDS / 2; i++) {
            String command = commands.next();
            assertThat(Arrays.mismatch(
                            plain.eventsOf(command), other.eventsOf(command, message -> respell(message, random))))
                    .as(command)
                    .isEqualTo(-1);
            if (!plain.engine().blockOpen()) {
                assertThat(Arrays.mismatch(plain.snapshot(), other.snapshot()))
                        .as("where the snapshots differ after command %d", i)
                        .isEqualTo(-1);
            }
        }
    }

    @Test
    void thePublishedLevelsAddUpToTheRestingOrders() throws IOException {
        RandomCommands commands = new RandomCommands(98);
        RawEngine engine = new RawEngine((byte) 0, 1);
        int compared = 0;
        for (int i = 0; i < COMMANDS; i++) {
            String command = commands.next();
            engine.eventsOf(command);
            if (command.contains("end_block") && commands.wasAccepted() && i % 3 == 0) {
                Map<String, BigDecimal> resting = restingLevels(
                        new ObjectMapper().readTree(commands.exchange().apply("{\"op\":\"state\"}")));
                assertThat(engine.levels).isEqualTo(resting);
                compared += resting.size();
            }
        }
        assertThat(compared).isGreaterThan(1000);
    }

    private static void respell(MutableDirectBuffer message, Random random) {
        Fields.forEach(message, 0, (field, at) -> {
            if (field.type() == FieldType.DECIMAL) {
                DecimalDecoder sent = new DecimalDecoder().wrap(message, at);
                long mantissa = sent.mantissa();
                int exponent = mantissa == 0 || mantissa == Decimals.ABSENT ? random.nextInt() : sent.exponent();
                while (mantissa != Decimals.ABSENT
                        && Math.abs(mantissa) < Long.MAX_VALUE / 10
                        && random.nextInt(12) > 0
                        && exponent > Byte.MIN_VALUE
                        && exponent < Decimals.TOO_MANY_DIGITS) {
                    mantissa *= 10;
                    exponent--;
                }
                new DecimalEncoder().wrap(message, at).mantissa(mantissa).exponent((byte) exponent);
            }
        });
    }

    private static Map<String, BigDecimal> restingLevels(JsonNode state) {
        Map<String, BigDecimal> levels = new TreeMap<>();
        state.get("orders")
                .forEach(orders -> orders.forEach(order -> {
                    if (order.get("stage").asText().equals("resting")) {
                        String level = order.get("market").asText() + " "
                                + order.get("side").asText() + " "
                                + order.get("price").asText();
                        levels.merge(level, new BigDecimal(order.get("unfilled").asText()), BigDecimal::add);
                    }
                }));
        levels.replaceAll((level, quantity) -> quantity.stripTrailingZeros());
        return levels;
    }

    private static byte[] snapshot(EmbeddedExchange exchange) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        exchange.writeSnapshot(out);
        return out.toByteArray();
    }
}
