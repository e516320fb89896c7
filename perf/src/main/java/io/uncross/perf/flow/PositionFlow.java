package io.uncross.perf.flow;

import java.util.SplittableRandom;

/** A perpetual that liquidates and deleverages by itself, with many positions, and the blocks that move its price. */
public final class PositionFlow {
    private static final MarketSpec SPEC = new MarketSpec(true, 1, 2, 0);

    /** In ticks, as are all prices here, and the margin of a contract too. */
    private static final long MARK = 100_000;

    /** The initial ratio is 5% and the maintenance ratio 2%, so margins from 6% to 7% are all due at a fall of 5.5%. */
    private static final long LEAST_MARGIN = 6000;

    private static final long MARGIN_SPREAD = 1000;
    private static final long CRASHED = 94_500;
    private static final int LONGS_PER_BLOCK = 500;

    private final SplittableRandom random = new SplittableRandom(1);
    private final int longs;
    private final int longsPerShort;

    /** The last account has no position, and bids for those that are liquidated. */
    private final int bidder;

    /** Each long is of one contract, and each short is against so many of them. */
    public PositionFlow(int longs, int longsPerShort) {
        this.longs = longs;
        this.longsPerShort = longsPerShort;
        bidder = longs + longs / longsPerShort + 1;
    }

    /** Opens each position in an account of its own, with a margin at random. */
    public LiquidatingEngine setUp() {
        LiquidatingEngine engine = new LiquidatingEngine();
        new ExchangeSetup(SPEC, bidder, engine).open(MARK);
        engine.send("""
            {"op":"update_derivative_market","market":"%s","auto_liquidation":true,"auto_deleverage":true}""".formatted(ExchangeSetup.ticker(0)));
        CommandWriter writer = new CommandWriter(SPEC, engine);
        for (int account = 1; account <= longs; account++) {
            writer.marginedOrder(account, true, MARK, 1, margin());
            if (account % longsPerShort == 0) {
                writer.marginedOrder(
                        longs + account / longsPerShort, false, MARK, longsPerShort, longsPerShort * margin());
            }
            if (account % LONGS_PER_BLOCK == 0) {
                writer.endBlock();
                writer.beginBlock(ExchangeSetup.START);
            }
        }
        writer.endBlock();
        return engine;
    }

    /** Blocks that each have a new mark price, within 1% of the first, and nothing else. */
    public void movePrice(int blocks, CommandSink sink) {
        CommandWriter writer = new CommandWriter(SPEC, sink);
        for (int block = 0; block < blocks; block++) {
            priceBlock(writer, MARK + random.nextLong(-MARK / 100, MARK / 100));
        }
    }

    /** A block in which a bid for all the longs comes to rest, at the price of the crash. */
    public void bid(CommandSink sink) {
        CommandWriter writer = new CommandWriter(SPEC, sink);
        writer.beginBlock(ExchangeSetup.START);
        writer.marginedOrder(bidder, true, CRASHED, longs, LEAST_MARGIN * longs);
        writer.endBlock();
    }

    /** A block at the price at which every long is due. */
    public void crash(CommandSink sink) {
        priceBlock(new CommandWriter(SPEC, sink), CRASHED);
    }

    private long margin() {
        return LEAST_MARGIN + random.nextLong(MARGIN_SPREAD);
    }

    private static void priceBlock(CommandWriter writer, long price) {
        writer.beginBlock(ExchangeSetup.START);
        writer.relayPrice(ExchangeSetup.FEEDER, price);
        writer.endBlock();
    }
}
