package io.uncross.engine.market;

import io.uncross.engine.math.Decimal;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.sbe.MarketStatus;

/** What an update may change in a market of any kind. A tick is a power of ten, and is kept as its exponent. */
public record MarketParams(
        long makerRate,
        long takerRate,
        long relayerShare,
        int priceTick,
        int quantityTick,
        Decimal minNotional,
        MarketStatus status) {

    public MarketParams withStatus(MarketStatus newStatus) {
        return new MarketParams(makerRate, takerRate, relayerShare, priceTick, quantityTick, minNotional, newStatus);
    }

    public MarketParams withMakerRate(long rate) {
        return new MarketParams(rate, takerRate, relayerShare, priceTick, quantityTick, minNotional, status);
    }

    public MarketParams withTicksOf(MarketParams other) {
        return new MarketParams(
                makerRate, takerRate, relayerShare, other.priceTick, other.quantityTick, minNotional, status);
    }

    void write(StateWriter out) {
        out.putLong(makerRate)
                .putLong(takerRate)
                .putLong(relayerShare)
                .putInt(priceTick)
                .putInt(quantityTick);
        out.putDecimal(minNotional).putByte(status.value());
    }

    static MarketParams read(StateReader in) {
        return new MarketParams(
                in.getLong(),
                in.getLong(),
                in.getLong(),
                in.getInt(),
                in.getInt(),
                in.getDecimal(),
                MarketStatus.get(in.getByte()));
    }
}
