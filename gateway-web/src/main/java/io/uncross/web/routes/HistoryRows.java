package io.uncross.web.routes;

import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.uncross.replay.history.BlockMoment;
import io.uncross.replay.history.OrderRecord;
import io.uncross.web.json.JsonValues;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;

/** The JSON form of the history's rows, and its schema. Both follow the records' components, so they gain what a table gains. */
final class HistoryRows {
    private HistoryRows() {}

    static ObjectNode json(Record row) {
        ObjectNode json = JsonValues.object();
        for (RecordComponent component : row.getClass().getRecordComponents()) {
            Object value = valueOf(component, row);
            if (value instanceof BlockMoment moment) {
                json.setAll(json(moment));
            } else if (value instanceof Long number) {
                json.put(name(component), number);
            } else {
                json.put(
                        name(component),
                        value instanceof BigDecimal amount
                                ? amount.stripTrailingZeros().toPlainString()
                                : String.valueOf(value));
            }
        }
        return json;
    }

    static ObjectNode shape(Class<? extends Record> type) {
        ObjectNode schema = Shapes.object();
        for (RecordComponent component : type.getRecordComponents()) {
            Class<?> kind = component.getType();
            if (kind == BlockMoment.class) {
                schema.withObjectProperty("properties")
                        .setAll(shape(BlockMoment.class).withObjectProperty("properties"));
            } else {
                Shapes.with(
                        schema,
                        name(component),
                        Shapes.of(kind == long.class ? "integer" : kind == BigDecimal.class ? "decimal" : "string"));
            }
        }
        return schema;
    }

    private static String name(RecordComponent component) {
        return component.getDeclaringRecord() == OrderRecord.class
                        && component.getName().equals("id")
                ? "order_id"
                : PropertyNamingStrategies.SnakeCaseStrategy.INSTANCE.translate(component.getName());
    }

    private static Object valueOf(RecordComponent component, Record row) {
        try {
            return component.getAccessor().invoke(row);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("a row's component cannot be read", e);
        }
    }
}
