package io.uncross.engine;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.uncross.engine.events.EventLog;
import io.uncross.engine.events.EventSink;
import io.uncross.protocol.Templates;
import io.uncross.protocol.names.Directory;
import io.uncross.protocol.sbe.AccountOpenedDecoder;
import io.uncross.protocol.text.CommandEncoder;
import io.uncross.protocol.text.MessageWriter;
import io.uncross.protocol.text.TextCommand;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a trader is told of others. Its commands name accounts by id, as a program that guesses ids would. */
class PrivacyTest {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final List<String> QUERIES =
            List.of("state", "list_names", "list_balances", "list_orders", "list_positions", "list_keys");

    private final EventLog log = new EventLog();
    private final Directory directory = new Directory();
    private final CommandEncoder encoder = new CommandEncoder(directory);
    private final ByteArrayOutputStream text = new ByteArrayOutputStream();
    private final MessageWriter writer = new MessageWriter(directory, text);
    private final Set<String> accounts = new TreeSet<>();
    private Engine engine = new Engine(log);

    /** @param reader the account that gets the event; null for the public */
    private record Delivery(@Nullable String reader, JsonNode event) {}

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void whateverNamesAnAccountOrShowsItsHoldingsGoesToThatAccountAlone(int rules) {
        engine = Engine.withRules(rules, log);
        RandomCommands commands = new RandomCommands(rules, false, rules);
        Set<String> checked = new TreeSet<>();
        for (int i = 1; i <= 2100; i++) {
            List<Delivery> deliveries = apply(commands.next());
            for (String account : i % 300 == 0 ? List.copyOf(accounts) : List.<String>of()) {
                QUERIES.forEach(query -> deliveries.addAll(ask(account, query)));
            }
            for (Delivery delivery : deliveries) {
                String owner = ownerOf(delivery.event);
                if (owner != null && !Directory.OPERATOR.equals(delivery.reader)) {
                    assertThat(delivery.reader)
                            .as("the reader of %s", delivery.event)
                            .isEqualTo(owner);
                    checked.add(delivery.event.get("event").asText());
                }
            }
        }
        assertThat(checked)
                .contains(
                        "account_opened",
                        "balance_update",
                        "posting",
                        "order_accepted",
                        "order_row",
                        "fill",
                        "position_update",
                        "shares_row");
    }

    @Test
    void aFeeRecipientOrAGranteeIsNamedOnlyToATraderWhoHasGivenItsName() {
        accept("{'op':'register_denom','denom':'inj','decimals':8,'native':true}");
        accept("{'op':'register_denom','denom':'usdt','decimals':8}");
        List.of("ann", "broker", "grantee")
                .forEach(name -> accept("{'op':'fund','account':'" + name + "','denom':'inj','amount':'100'}"));
        accept("{'op':'begin_block','time':1704067200}");
        accept(
                "{'op':'launch_spot_market','ticker':'M','base_denom':'inj','quote_denom':'usdt','min_price_tick_size':'1','min_quantity_tick_size':'1'}");
        accept("{'op':'deposit','sender':'ann','denom':'inj','amount':'10'}");
        accept("{'op':'stake','sender':'ann','amount':'10'}");

        accept(
                "{'op':'create_spot_limit_order','subaccount':'ann/0','market':'M','side':'sell','price':'1','quantity':'1','fee_recipient':'broker'}");
        accept("{'op':'authorize_stake_grants','sender':'ann','grants':[{'grantee':'grantee','amount':'1'}]}");
        assertThat(namesToldTo("ann", "state")).containsOnly("ann");
        assertThat(namesToldTo("ann", "list_orders")).isEmpty();
        assertThat(namesToldTo("grantee", "state")).containsOnly("grantee");

        accept("{'op':'find_account','sender':'ann','account':'broker'}");
        accept("{'op':'find_account','sender':'ann','account':'grantee'}");
        assertThat(namesToldTo("ann", "state")).containsOnly("ann", "broker", "grantee");
        assertThat(namesToldTo("ann", "list_orders")).contains("broker");
        assertThat(namesToldTo("grantee", "state")).containsOnly("grantee");
    }

    @Test
    void onlyTheLatestLookupsAreRemembered() {
        accept("{'op':'open_account','account':'ann'}");
        for (int i = 0; i < 300; i++) {
            accept("{'op':'open_account','account':'t" + i + "'}");
            accept("{'op':'find_account','sender':'ann','account':'t" + i + "'}");
            accept("{'op':'find_account','sender':'ann','account':'t0'}");
        }
        assertThat(namesToldTo("ann", "list_orders"))
                .hasSize(256)
                .contains("t0", "t299")
                .doesNotContain("t1");
    }

    private List<String> namesToldTo(String account, String query) {
        return ask(account, query).stream()
                .map(Delivery::event)
                .filter(event -> event.get("event").asText().equals("account_opened"))
                .map(event -> event.get("account").asText())
                .toList();
    }

    /** The account whose name, money, order or position an event shows, if any. */
    private static @Nullable String ownerOf(JsonNode event) {
        if (event.has("place")) {
            return event.get("place").asText().matches("wallet|subaccount|stake")
                    ? event.get("owner").asText()
                    : null;
        }
        return Stream.of("subaccount", "account", "proposer")
                .filter(event::has)
                .map(field -> event.get(field).asText().split("/", -1)[0])
                .findFirst()
                .orElse(null);
    }

    private List<Delivery> ask(String account, String query) {
        return accept("{'op':'" + query + "','sender':'" + account + "'}");
    }

    private List<Delivery> accept(String command) {
        List<Delivery> deliveries = apply(command.replace('\'', '"'));
        assertThat(deliveries.get(deliveries.size() - 1).event.get("event").asText())
                .as("%s", deliveries)
                .isEqualTo("accepted");
        return deliveries;
    }

    private List<Delivery> apply(String command) {
        encoder.encode(TextCommand.parse(command));
        int sender = Templates.sender(encoder.buffer(), 0);
        engine.apply(encoder.buffer(), 0);
        List<Delivery> deliveries = new ArrayList<>();
        log.drain((audience, buffer, offset, length) -> {
            directory.onEvent(buffer, offset);
            if (Templates.templateId(buffer, offset) == AccountOpenedDecoder.TEMPLATE_ID && audience > 0) {
                accounts.add(directory.accountName(audience));
            }
            String reader = audience == EventSink.PUBLIC
                    ? null
                    : directory.accountName(audience == EventSink.REQUESTER ? sender : audience);
            deliveries.add(new Delivery(reader, asJson(buffer, offset)));
        });
        return deliveries;
    }

    private JsonNode asJson(DirectBuffer buffer, int offset) {
        text.reset();
        writer.write(buffer, offset);
        writer.flush();
        try {
            return JSON.readTree(text.toByteArray());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
