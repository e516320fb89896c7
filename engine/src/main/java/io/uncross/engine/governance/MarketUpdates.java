package io.uncross.engine.governance;

/** The updates of each family of markets, which wait for the end of their block. */
public record MarketUpdates(SpotUpdates spot, DerivativeUpdates derivatives, BinaryOptionUpdates binaryOptions) {
    public void endBlock() {
        spot.endBlock();
        derivatives.endBlock();
        binaryOptions.endBlock();
    }
}
