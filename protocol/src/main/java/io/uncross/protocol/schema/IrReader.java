package io.uncross.protocol.schema;

import io.uncross.protocol.schema.BlockLayout.Data;
import io.uncross.protocol.schema.BlockLayout.Group;
import io.uncross.protocol.schema.BlockLayout.Shape;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import uk.co.real_logic.sbe.PrimitiveType;
import uk.co.real_logic.sbe.ir.Signal;
import uk.co.real_logic.sbe.ir.Token;

/** Turns SBE's flat list of tokens into a {@link MessageType}, by the conventions that head types.xml. */
final class IrReader {
    private static final String OPTIONAL = "Optional";
    private static final Pattern FALLBACK = Pattern.compile("Older sessions get (\\w+)\\.");

    private IrReader() {}

    static MessageType message(List<Token> tokens) {
        Token head = tokens.get(0);
        BlockLayout body = block(head.encodedLength(), children(tokens));
        int lastExtended = body.allFields().mapToInt(Field::since).reduce(head.version(), Math::max);
        return new MessageType(
                head.id(), snakeCase(head.name()), head.description(), body, head.version(), lastExtended);
    }

    private static BlockLayout block(int length, List<List<Token>> members) {
        List<Field> fields = new ArrayList<>();
        List<Group> groups = new ArrayList<>();
        List<Data> data = new ArrayList<>();
        for (List<Token> member : members) {
            Token head = member.get(0);
            List<List<Token>> parts = children(member);
            switch (head.signal()) {
                case BEGIN_FIELD -> addFields(fields, head.name(), parts.get(0), 0, head.version());
                case BEGIN_GROUP -> {
                    BlockLayout item = block(head.encodedLength(), parts.subList(1, parts.size()));
                    groups.add(new Group(snakeCase(head.name()), shape(member.get(1)), item));
                }
                case BEGIN_VAR_DATA ->
                    data.add(new Data(
                            snakeCase(head.name()), member.get(1).name().equals("Nested")));
                default -> throw new IllegalStateException("unexpected token " + head);
            }
        }
        return new BlockLayout(length, List.copyOf(fields), List.copyOf(groups), List.copyOf(data));
    }

    private static Shape shape(Token dimensions) {
        return switch (dimensions.name()) {
            case "ListSize" -> Shape.LIST;
            case "MapSize" -> Shape.MAP;
            case "OptionalSize" -> Shape.OPTIONAL;
            default -> Shape.OBJECTS;
        };
    }

    private static void addFields(List<Field> fields, String name, List<Token> type, int base, int since) {
        Token head = type.get(0);
        String typeName = head.applicableTypeName();
        int offset = base + head.offset();
        if (head.signal() == Signal.BEGIN_COMPOSITE && typeName.endsWith("Fields")) {
            for (List<Token> member : children(type)) {
                addFields(fields, member.get(0).name(), member, offset, since);
            }
            return;
        }
        Map<String, Integer> words = head.signal() == Signal.BEGIN_ENUM ? words(type) : Map.of();
        FieldType fieldType = fieldType(typeName.replace(OPTIONAL, ""), head);
        boolean optional = typeName.startsWith(OPTIONAL)
                || typeName.equals("Cid")
                || fieldType == FieldType.ORDER
                || fieldType == FieldType.REFERENCE
                || words.containsKey(Field.NONE);
        PrimitiveType primitive = head.encoding().primitiveType();
        boolean signed = primitive == null || !PrimitiveType.isUnsigned(primitive);
        String textName = name.equals("isNative") ? "native" : snakeCase(name);
        fields.add(new Field(
                textName,
                fieldType,
                offset,
                head.encodedLength(),
                signed,
                optional,
                words,
                since,
                words.isEmpty() ? List.of() : laterValues(type, words)));
    }

    private static FieldType fieldType(String typeName, Token head) {
        return switch (typeName) {
            case "Time" -> FieldType.TIME;
            case "Decimal" -> FieldType.DECIMAL;
            case "Text", "Cid", "Title", "Description" -> FieldType.TEXT;
            case "Reference" -> FieldType.REFERENCE;
            case "Hash" -> FieldType.HASH;
            case "Bool" -> FieldType.BOOLEAN;
            case "AccountId" -> FieldType.ACCOUNT;
            case "SubaccountId" -> FieldType.SUBACCOUNT;
            case "DenomId" -> FieldType.DENOM;
            case "MarketId" -> FieldType.MARKET;
            case "OrderId" -> FieldType.ORDER;
            default ->
                switch (head.signal()) {
                    case BEGIN_ENUM -> FieldType.WORD;
                    case ENCODING -> head.arrayLength() > 1 ? FieldType.BYTES : FieldType.INTEGER;
                    default -> throw new IllegalStateException("the type " + typeName + " has no text form");
                };
        };
    }

    private static Map<String, Integer> words(List<Token> type) {
        Map<String, Integer> words = new LinkedHashMap<>();
        for (Token value : type.subList(1, type.size() - 1)) {
            long number = value.encoding().constValue().longValue();
            words.put(value.name().toLowerCase(Locale.ROOT), (int) number);
        }
        return Collections.unmodifiableMap(words);
    }

    private static List<Field.LaterValue> laterValues(List<Token> type, Map<String, Integer> words) {
        return type.subList(1, type.size() - 1).stream()
                .filter(value -> value.version() > 0)
                .map(value -> new Field.LaterValue(
                        (int) value.encoding().constValue().longValue(), value.version(), fallbackOf(value, words)))
                .toList();
    }

    private static int fallbackOf(Token value, Map<String, Integer> words) {
        Matcher named = FALLBACK.matcher(String.valueOf(value.description()));
        Integer fallback = named.find() ? words.get(named.group(1).toLowerCase(Locale.ROOT)) : null;
        if (fallback == null) {
            throw new IllegalStateException("the value " + value.name() + " must say which value older sessions get");
        }
        return fallback;
    }

    /** The runs of tokens between an opening token and its closing one. */
    private static List<List<Token>> children(List<Token> tokens) {
        List<List<Token>> children = new ArrayList<>();
        int next = 1;
        while (next < tokens.size() - 1) {
            int end = next + tokens.get(next).componentTokenCount();
            children.add(tokens.subList(next, end));
            next = end;
        }
        return children;
    }

    private static String snakeCase(String name) {
        StringBuilder snake = new StringBuilder();
        for (int i = 0; i < name.length(); i++) {
            char letter = name.charAt(i);
            if (i > 0 && Character.isUpperCase(letter)) {
                snake.append('_');
            }
            snake.append(Character.toLowerCase(letter));
        }
        return snake.toString();
    }
}
