package io.uncross.protocol.text;

import io.uncross.protocol.io.InputException;
import io.uncross.protocol.names.Directory;
import io.uncross.protocol.names.Spelling;
import io.uncross.protocol.schema.BlockLayout;
import io.uncross.protocol.schema.Field;
import io.uncross.protocol.schema.FieldType;
import io.uncross.protocol.text.Json.Members;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Words a refusal. The engine names the field and the rule; only the sender knows the value as it was typed. */
final class RefusalMessages {
    private final Directory directory;

    RefusalMessages(Directory directory) {
        this.directory = directory;
    }

    /** An object of the command, and where it is. */
    private record Scope(String path, BlockLayout block, Members typed) {}

    /** For example: {@code orders[1].price "0.015" must be a multiple of the price tick 0.01}. */
    String message(TextCommand command, Members explanation) {
        String field = explanation.text("field");
        String rule = (explanation.text("rule") + " " + explanation.text("bound")).strip();
        List<Scope> scopes = new ArrayList<>();
        addScopes(scopes, new Scope("", command.type().body(), command.fields()), explanation);
        for (Scope scope : scopes) {
            String key = typedKey(scope, field);
            if (scope.typed.get(key) instanceof Json.Scalar value && !field.equals(ReservedKeys.UNKNOWN_NAME)) {
                return scope.path + key + " " + InputException.quote(value.text()) + " " + rule
                        + suggestion(scope.block.field(field), field, value.text());
            }
        }
        if (field.equals(ReservedKeys.UNKNOWN_NAME)) {
            return unknownName(scopes.get(0), rule);
        }
        if (field.equals(ReservedKeys.SENDER)) {
            String sender = CommandEncoder.impliedSender(command.fields());
            return sender == null
                    ? "sender (not given) " + rule
                    : "sender " + InputException.quote(sender) + " " + rule + directory.suggestAccount(sender);
        }
        for (Scope scope : scopes) {
            String subject = subject(scope, field);
            if (subject != null) {
                return scope.path + subject + " " + rule;
            }
        }
        return (field + " " + rule).strip();
    }

    /** A field with no single value: one that was left out, a list, or one that each item of a list has. */
    private static @Nullable String subject(Scope scope, String field) {
        if (scope.block.field(field) != null) {
            return field + " (not given)";
        }
        for (BlockLayout.Group group : scope.block.groups()) {
            Json typed = scope.typed.get(group.name());
            if (group.name().equals(field)) {
                return field + " " + (typed == null ? "(not given)" : excerpt(typed));
            }
            if (typed != null && group.item().field(field) != null) {
                Json.Items values = new Json.Items();
                for (Json item : GroupShapes.items(group, typed)) {
                    values.items().add(Json.string(GroupShapes.object(item).text(field)));
                }
                return group.name() + "[]." + field + " " + excerpt(values);
            }
        }
        return null;
    }

    private static String excerpt(Json value) {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        JsonLines lines = new JsonLines(text);
        lines.writeLine(value);
        lines.flush();
        return InputException.shorten(text.toString(StandardCharsets.UTF_8).strip());
    }

    /** The objects in which to look for the field: the item that is meant, a proposal, and last the command. */
    private static void addScopes(List<Scope> scopes, Scope scope, Members explanation) {
        for (BlockLayout.Group group : scope.block.groups()) {
            if (group.name().equals(explanation.text("list"))) {
                List<Json> items = GroupShapes.items(group, scope.typed.get(group.name()));
                int index = Integer.parseInt(explanation.text("index"));
                if (index < items.size()) {
                    String place = group.shape() == BlockLayout.Shape.OPTIONAL ? "." : "[" + index + "].";
                    scopes.add(new Scope(group.name() + place, group.item(), GroupShapes.object(items.get(index))));
                }
            }
        }
        boolean aboutSender = explanation.text("field").equals(ReservedKeys.SENDER);
        for (BlockLayout.Data data : scope.block.data()) {
            if (scope.typed.get(data.name()) instanceof Members nested && !aboutSender) {
                Members fields = nested.folded();
                scopes.add(
                        new Scope(data.name() + ".", TextCommand.typeOf(fields).body(), fields));
            }
        }
        scopes.add(scope);
    }

    /** The engine knows an order by its id, whichever way it was typed. */
    private static String typedKey(Scope scope, String name) {
        boolean aboutOrder = name.equals("order_id") || name.equals(ReservedKeys.ORDER_HASH);
        if (!aboutOrder || scope.typed.get(name) != null) {
            return name;
        }
        return scope.typed.get(ReservedKeys.ORDER_HASH) != null ? ReservedKeys.ORDER_HASH : "order_id";
    }

    private static String unknownName(Scope scope, String rule) {
        Set<String> keys = ReservedKeys.of(scope.block);
        String name = scope.typed.members().keySet().stream()
                .filter(key -> !keys.contains(key))
                .findFirst()
                .orElse(scope.typed.text(ReservedKeys.UNKNOWN_NAME));
        return "name " + InputException.quote(name) + " " + rule + Spelling.suggestion(name, keys);
    }

    private String suggestion(@Nullable Field field, String name, String typed) {
        if (name.equals(ReservedKeys.MARKET)) {
            return directory.suggestMarket(typed);
        }
        if (name.equals("account") && field != null && field.type() == FieldType.TEXT) {
            return directory.suggestAccount(typed);
        }
        if (name.equals(ReservedKeys.SUBACCOUNT) || (field != null && field.type() == FieldType.SUBACCOUNT)) {
            return directory.suggestAccount(FieldEncoder.owner(typed));
        }
        if (field == null) {
            return "";
        }
        return switch (field.type()) {
            case ACCOUNT -> directory.suggestAccount(typed);
            case DENOM -> directory.suggestDenom(typed);
            case TEXT -> name.endsWith("_denom") ? directory.suggestDenom(typed) : "";
            case WORD, BOOLEAN ->
                field.words().containsKey(Json.fold(typed))
                        ? ""
                        : Spelling.suggestion(typed, FieldEncoder.typableWords(field));
            default -> "";
        };
    }
}
