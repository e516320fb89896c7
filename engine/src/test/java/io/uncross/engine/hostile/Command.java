package io.uncross.engine.hostile;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.List;

/** One line of a command file. */
final class Command {
    static final String OPERATOR = "operator";
    static final ObjectMapper JSON = new ObjectMapper();

    private final ObjectNode fields;

    private Command(ObjectNode fields) {
        this.fields = fields;
    }

    static Command op(String op) {
        return item().with("op", op);
    }

    /** An object inside a command, such as an order of a batch. */
    static Command item() {
        return new Command(JSON.createObjectNode());
    }

    Command with(String field, String text) {
        fields.put(field, text);
        return this;
    }

    Command with(String field, BigDecimal number) {
        return with(field, number.stripTrailingZeros().toPlainString());
    }

    Command with(String field, long number) {
        fields.put(field, number);
        return this;
    }

    Command with(String field, boolean flag) {
        fields.put(field, flag);
        return this;
    }

    Command with(String field, Command nested) {
        fields.set(field, nested.fields);
        return this;
    }

    Command add(String list, Command item) {
        fields.withArrayProperty(list).add(item.fields);
        return this;
    }

    Command add(String list, String item) {
        fields.withArrayProperty(list).add(item);
        return this;
    }

    Command by(String sender) {
        return with("sender", sender);
    }

    Command without(String... names) {
        fields.remove(List.of(names));
        return this;
    }

    Command copy() {
        return new Command(fields.deepCopy());
    }

    String op() {
        return text("op");
    }

    boolean is(String op) {
        return op().equals(op);
    }

    boolean has(String field) {
        return fields.has(field);
    }

    /** The empty text if the field is left out. */
    String text(String field) {
        return fields.path(field).asText();
    }

    BigDecimal number(String field) {
        return new BigDecimal(text(field));
    }

    JsonNode list(String field) {
        return fields.path(field);
    }

    Command nested(String field) {
        return new Command((ObjectNode) fields.get(field));
    }

    String sender() {
        if (has("sender")) {
            return text("sender");
        }
        String subaccount = has("subaccount") ? text("subaccount") : text("from");
        return subaccount.isEmpty() ? OPERATOR : ownerOf(subaccount);
    }

    static String ownerOf(String subaccount) {
        return subaccount.substring(0, subaccount.indexOf('/'));
    }

    @Override
    public String toString() {
        return fields.toString();
    }
}
