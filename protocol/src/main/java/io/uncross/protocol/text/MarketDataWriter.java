package io.uncross.protocol.text;

import io.uncross.protocol.Templates;
import io.uncross.protocol.names.Directory;
import io.uncross.protocol.schema.Schema;
import io.uncross.protocol.text.Json.Members;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.util.List;
import org.agrona.DirectBuffer;

/** Writes one market's data as JSON Lines. Each line has an {@code event}, and the {@code height} and {@code time} of its block. */
public final class MarketDataWriter {
    /** The resting quantity at a price. */
    public record PriceAndQuantity(BigDecimal price, BigDecimal quantity) {}

    private final Directory directory = new Directory();
    private final MessageDecoder decoder = new MessageDecoder(directory);
    private final String ticker;
    private final JsonLines out;

    public MarketDataWriter(String ticker, OutputStream out) {
        this.ticker = ticker;
        this.out = new JsonLines(out);
    }

    /** Writes a public event. The first must be the market's {@code MarketUpdate}, as in a snapshot. */
    public void event(long height, long time, DirectBuffer buffer, int offset) {
        directory.onEvent(buffer, offset);
        if (Schema.get().message(Templates.templateId(buffer, offset)) != null) {
            write(decoder.decode(buffer, offset), height, time);
        }
    }

    /** The levels are best first. */
    public void book(long height, long time, List<PriceAndQuantity> bids, List<PriceAndQuantity> asks) {
        write(head("book").put("bids", levels(bids)).put("asks", levels(asks)), height, time);
    }

    /** Says that updates were missed before the snapshot that follows. */
    public void gap(long height, long time) {
        write(head("gap"), height, time);
    }

    public void flush() {
        out.flush();
    }

    private Members head(String event) {
        return new Members().put("event", Json.string(event)).put(ReservedKeys.MARKET, Json.string(ticker));
    }

    private void write(Members line, long height, long time) {
        out.writeLine(line.put(ReservedKeys.MARKET, Json.string(ticker))
                .put("height", Json.number(height))
                .put("time", Literals.formatTime(time)));
    }

    private static Json levels(List<PriceAndQuantity> levels) {
        return new Json.Items(levels.stream()
                .<Json>map(level -> new Members()
                        .put("price", Json.string(level.price.toPlainString()))
                        .put("quantity", Json.string(level.quantity.toPlainString())))
                .toList());
    }
}
